//! The shortcut for bytes that are sound: the model says what comes next, so nothing has to be asked
//! through serde's visitors. It gives up on any fault, which the serde bridge then finds and reports.

use beans_core::__private::formats::serde::Deserialize;
use beans_core::__private::formats::{
    CommonLeaf, MAX_SERDE_DEPTH, Primitive, Properties, Structure, Style, Target, read_part,
};

use crate::{Error, ErrorKind, Result};

pub(super) fn document(bytes: &[u8], target: Target<'_>, max_depth: usize) -> Result<()> {
    let levels = max_depth.min(MAX_SERDE_DEPTH);
    let mut reader = Reader { bytes, levels };
    reader.value(target)?;
    reader.bytes.is_empty().then_some(()).ok_or_else(give_up)
}

struct Reader<'a> {
    bytes: &'a [u8],
    /// How many more may be entered.
    levels: usize,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn take<T: Deserialize<'a>>(&mut self) -> Result<T> {
        let (value, rest) = postcard::take_from_bytes(self.bytes).map_err(|_| give_up())?;
        self.bytes = rest;
        Ok(value)
    }

    /// Takes the next value if it is a common leaf, and otherwise nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn common_leaf(&mut self, target: Target<'_>) -> bool {
        macro_rules! leaf {
            ($variant:ident($type:ty)) => {
                match postcard::take_from_bytes::<$type>(self.bytes) {
                    Ok((leaf, rest))
                        if CommonLeaf::<&str>::$variant(leaf.into())
                            .put(target)
                            .is_ok() =>
                    {
                        rest
                    }
                    _ => return false,
                }
            };
        }
        let Structure::Leaf(leaf) = target.structure() else {
            return false;
        };
        self.bytes = match leaf.primitive() {
            Primitive::String => leaf!(Text(&str)),
            Primitive::Bool => leaf!(Bool(bool)),
            Primitive::F64 => leaf!(Double(f64)),
            Primitive::U8 => leaf!(Unsigned(u8)),
            Primitive::U32 => leaf!(Unsigned(u32)),
            Primitive::U64 => leaf!(Unsigned(u64)),
            Primitive::I32 => leaf!(Signed(i32)),
            Primitive::I64 => leaf!(Signed(i64)),
            _ => return false,
        };
        true
    }

    #[inline(always)]
    fn value(&mut self, target: Target<'_>) -> Result<()> {
        match target.structure() {
            Structure::Leaf(_) => self.leaf(target),
            _ => self.composite(target),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, mut target: Target<'_>) -> Result<()> {
        match self.common_leaf(target.reborrow()) {
            true => Ok(()),
            false => self.bridged(target),
        }
    }

    /// Has the bridge read the next value.
    #[inline(never)]
    fn bridged(&mut self, target: Target<'_>) -> Result<()> {
        let mut from = postcard::Deserializer::from_bytes(self.bytes);
        let is_read = read_part(&mut from, target, self.levels);
        let rest = from.finalize().ok().filter(|_| is_read);
        self.bytes = rest.ok_or_else(give_up)?;
        Ok(())
    }

    fn properties(&mut self, properties: &mut Properties<'_, '_>) -> Result<()> {
        loop {
            properties.read_leaves(|_, target| self.common_leaf(target));
            if properties.has_all() {
                return Ok(());
            }
            properties.read(properties.next(), |target| self.value(target))?;
        }
    }

    fn composite(&mut self, target: Target<'_>) -> Result<()> {
        let levels = self.levels;
        let read = match target.structure() {
            Structure::Optional(_) if !self.take::<bool>()? => return target.none(),
            Structure::Optional(_) | Structure::Pointer(_) => {
                return target.inner(|inner| self.value(inner));
            }
            Structure::Leaf(_) | Structure::Dynamic(_) => return self.bridged(target),
            _ if levels == 0 => return Err(give_up()),
            Structure::List(list) => {
                let mut left = list.fixed_len().map_or_else(|| self.take(), Ok)?;
                self.levels -= 1;
                target.list(|element| self.part(&mut left, |reader| reader.value(element)))
            }
            Structure::Map(map) => {
                let mut left = self.take()?;
                self.levels -= 1;
                target.map(|entry| {
                    self.part(&mut left, |reader| {
                        reader.value(entry.key())?;
                        match map.is_set() {
                            true => Ok(()),
                            false => reader.value(entry.value()),
                        }
                    })
                })
            }
            Structure::Bean(meta) => {
                let active = match meta.style() {
                    Style::Enum => meta.variants().nth(self.take::<u32>()? as usize),
                    _ => Some(meta),
                };
                self.levels -= 1;
                target.bean(active.ok_or_else(give_up)?, |properties| {
                    self.properties(properties)
                })
            }
        };
        self.levels = levels;
        read
    }

    /// Reads one of the parts that are `left`. Those that take no bytes are for the bridge to limit.
    #[inline(always)]
    fn part(
        &mut self,
        left: &mut usize,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<bool> {
        let Some(later) = left.checked_sub(1) else {
            return Ok(false);
        };
        let before = self.bytes.len();
        *left = later;
        read(self)?;
        (self.bytes.len() < before)
            .then_some(true)
            .ok_or_else(give_up)
    }
}

/// An error that nobody reads.
#[cold]
fn give_up() -> Error {
    Error::new(ErrorKind::Syntax, "")
}
