//! A hash of a value's contents. It is stored, so no byte or step in this file may ever change.

use core::fmt::{self, Write};

use crate::model::{Scalar, Shape, View};

/// 64-bit FNV-1a, which also counts what it is given.
#[derive(Clone, Copy)]
pub(super) struct Digest {
    pub(super) hash: u64,
    /// About the number of bytes in the value.
    pub(super) size: usize,
}

impl Digest {
    pub(super) const START: Self = Self {
        hash: 0xcbf2_9ce4_8422_2325,
        size: 0,
    };

    /// The same for a typed value and for its copy as a `Value`. Unlike [`View::hash`] it covers a
    /// property that has `compare_with`.
    pub(super) fn of(value: View<'_>) -> Self {
        Self::START.value(value)
    }

    pub(super) fn bytes(mut self, bytes: &[u8]) -> Self {
        for byte in bytes {
            self.hash = (self.hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
        }
        self.size += bytes.len();
        self
    }

    pub(super) fn number(self, number: u64) -> Self {
        self.bytes(&number.to_le_bytes())
    }

    pub(super) fn text(self, text: &str) -> Self {
        self.number(text.len() as u64).bytes(text.as_bytes())
    }

    pub(super) fn value(self, value: View<'_>) -> Self {
        // Entries and properties are summed, so that their order does not count.
        let mut sum = Self { hash: 0, size: 0 };
        let mut add = |part: Self| {
            sum.hash = sum.hash.wrapping_add(part.mixed());
            sum.size += part.size;
        };
        let mut whole = match value.present() {
            Shape::None => return self.bytes(b"n"),
            Shape::Some(inner) => return self.bytes(b"s").value(inner),
            Shape::Leaf(leaf) => return self.leaf(&leaf.scalar()),
            Shape::List(list) => {
                let mut digest = self.bytes(b"l").number(list.len() as u64);
                list.each(|element| digest = digest.value(element));
                return digest;
            }
            Shape::Map(map) => {
                map.each_unordered(|key, value| match map.is_set() {
                    true => add(Self::of(key)),
                    false => add(Self::of(key).value(value)),
                });
                self.bytes(b"m")
            }
            Shape::Bean(bean) => {
                for at in bean.compared() {
                    add(Self::START.text(bean.name(at)).value(bean.get(at).view()));
                }
                let variant = bean.variant().map_or("", |variant| variant.name);
                self.bytes(b"b").text(variant)
            }
        };
        whole.size += sum.size;
        whole.number(sum.hash)
    }

    fn leaf(self, scalar: &Scalar<'_>) -> Self {
        match (scalar, scalar.float_bits()) {
            (Scalar::Bytes(bytes), _) => self.bytes(b"x").number(bytes.len() as u64).bytes(bytes),
            (_, Some(bits)) => self.bytes(b"f").number(bits),
            _ => scalar.with_text(|text| match text {
                Some(text) => self.bytes(b"t").text(text),
                None => {
                    let mut digest = self.bytes(b"i");
                    // Neither a number nor a digest fails to write.
                    let _ = write!(digest, "{scalar};");
                    digest
                }
            }),
        }
    }

    /// The finalizer of SplitMix64. FNV's last steps are so nearly linear that a plain sum would
    /// often be the same for two properties that have swapped their values.
    fn mixed(self) -> u64 {
        let hash = (self.hash ^ self.hash >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let hash = (hash ^ hash >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        hash ^ hash >> 31
    }
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.bytes(text.as_bytes());
        Ok(())
    }
}
