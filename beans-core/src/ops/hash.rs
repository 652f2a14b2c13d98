//! A hash that agrees with `equal`.

use crate::model::{BeanView, Integer, Readable, Scalar, Shape, View};

/// A hash of the contents: equal values hash alike.
///
/// It is the same in every run, so it is no defence against chosen collisions, and it may change
/// between releases, so it is not for storing. A property with `compare_with` adds nothing to it.
///
/// ```
/// assert_eq!(beans::hash(&vec![1, 2]), beans::hash(&beans::Value::of(&vec![1, 2])));
/// ```
#[must_use]
pub fn hash<T: Readable + ?Sized>(value: &T) -> u64 {
    value.__hash().unwrap_or_else(|| value.__view().hash())
}

// Each shape starts from a seed of its own.
const NONE: u64 = 1;
const SOME: u64 = 2;
const BOOL: u64 = 3;
const NATURAL: u64 = 4;
const NEGATIVE: u64 = 5;
const FLOAT: u64 = 6;
const TEXT: u64 = 7;
const BYTES: u64 = 8;
pub(crate) const LIST: u64 = 9;
pub(crate) const KEYED: u64 = 10;

impl View<'_> {
    /// See [`hash`].
    pub fn hash(self) -> u64 {
        match self.present() {
            Shape::None => NONE,
            Shape::Some(inner) => mix(SOME, inner.hash()),
            Shape::Leaf(leaf) if leaf.leaf.ops.is_coarse() => TEXT,
            Shape::Leaf(leaf) => of_scalar(&leaf.scalar()),
            Shape::List(list) => {
                let mut hash = LIST;
                list.each(|element| hash = mix(hash, element.hash()));
                hash
            }
            // Entries are summed, so that their order does not count and need not be fixed.
            Shape::Map(map) => {
                let mut sum = KEYED;
                map.each_unordered(|key, value| {
                    sum = sum.wrapping_add(mix(key.hash(), value.hash()))
                });
                sum
            }
            Shape::Bean(view) => bean(view),
        }
    }
}

fn bean(bean: BeanView<'_>) -> u64 {
    let start = bean
        .variant()
        .map_or(KEYED, |variant| of_variant(variant.name));
    bean.compared()
        .filter(|index| bean.comparator(*index).is_none())
        .map(|index| of_property(bean.name(index), bean.get(index).view().hash()))
        .fold(start, u64::wrapping_add)
}

#[inline(always)]
pub(crate) fn of_variant(name: &str) -> u64 {
    words(KEYED, name.as_bytes())
}

#[inline(always)]
pub(crate) fn of_property(name: &str, value: u64) -> u64 {
    mix(words(TEXT, name.as_bytes()), value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn of_scalar(scalar: &Scalar<'_>) -> u64 {
    let wide = |seed: u64, bits: u128| mix(mix(seed, bits as u64), (bits >> 64) as u64);
    match (scalar, scalar.integer(), scalar.float_bits()) {
        (_, Some(Integer::Natural(n)), _) => wide(NATURAL, n),
        (_, Some(Integer::Negative(n)), _) => wide(NEGATIVE, n.unsigned_abs()),
        (_, _, Some(bits)) => mix(FLOAT, bits),
        (Scalar::Bool(flag), ..) => mix(BOOL, u64::from(*flag)),
        (Scalar::Text(text), ..) => bytes(TEXT, text.as_bytes()),
        (Scalar::Bytes(data), ..) => bytes(BYTES, data),
        _ => scalar.with_text(|text| bytes(TEXT, text.unwrap_or_default().as_bytes())),
    }
}

fn bytes(seed: u64, data: &[u8]) -> u64 {
    words(seed, data)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn words(seed: u64, data: &[u8]) -> u64 {
    let (words, rest) = data.as_chunks::<8>();
    let last = rest
        .iter()
        .fold(data.len() as u64, |word, byte| word << 8 | u64::from(*byte));
    let hash = words
        .iter()
        .fold(seed, |hash, word| mix(hash, u64::from_le_bytes(*word)));
    mix(hash, last)
}

/// Each step is one-to-one in either argument, so no input wipes out what came before.
#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (hash.wrapping_add(1).wrapping_mul(ODD).rotate_left(29) ^ word).wrapping_mul(ODD);
    mixed ^ mixed >> 32
}
