//! The shortcut for a leaf that is spelt in the usual way. It takes all of it or nothing, and
//! leaves every error to the reader.

use alloc::string::String;

use beans_core::__private::formats::{Primitive, Structure, Target};

use super::Lexer;
use super::string::{plain_len, starts_with_key};

/// So many digits fit any integer of 64 bits.
const MOST_DIGITS: usize = 18;

impl Lexer<'_> {
    /// Takes the next member of an object, if it is `name` and [`leaf`](Self::leaf) takes its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leaf_member(&mut self, name: &str, target: Target<'_>) -> bool {
        if !matches!(
            target.structure(),
            Structure::Leaf(_) | Structure::Optional(_)
        ) {
            return false;
        }
        let start = self.at;
        if self.just_opened || self.eat(b',') {
            self.significant();
            if starts_with_key(self.rest(), name) {
                self.at += name.len() + 3;
                self.significant();
                if self.leaf(target) {
                    self.just_opened = false;
                    return true;
                }
            }
        }
        self.at = start;
        false
    }

    /// Puts in the value that starts here, if the target is a `String`, an `Option` of one, a `bool`
    /// or a common number, and says whether it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leaf(&mut self, target: Target<'_>) -> bool {
        let rest = self.rest();
        let primitive = match target.structure() {
            Structure::Leaf(leaf) => leaf.primitive(),
            Structure::Optional(_) => return self.optional_text(target),
            _ => return false,
        };
        // No closure holds any of the work, since one that two readers share is not inlined.
        macro_rules! integer {
            ($type:ty) => {
                match integer(rest) {
                    Some((n, len)) if let Some(n) = narrowed::<$type>(n) => {
                        target.put_if_own(n).then_some(len)
                    }
                    _ => None,
                }
            };
        }
        let taken = match primitive {
            Primitive::String if let Some(text) = self.plain_text() => target
                .put_if_own(String::from(text))
                .then_some(text.len() + 2),
            Primitive::U8 => integer!(u8),
            Primitive::U16 => integer!(u16),
            Primitive::U32 => integer!(u32),
            Primitive::U64 => integer!(u64),
            Primitive::Usize => integer!(usize),
            Primitive::I32 => integer!(i32),
            Primitive::I64 => integer!(i64),
            Primitive::F64 => self.double(target),
            Primitive::Bool if rest.starts_with(b"true") => target.put_if_own(true).then_some(4),
            Primitive::Bool if rest.starts_with(b"false") => target.put_if_own(false).then_some(5),
            _ => None,
        };
        taken.map(|len| self.at += len).is_some()
    }

    /// The string that starts here, unless it has an escape.
    #[inline(always)]
    fn plain_text(&self) -> Option<&str> {
        let [b'"', rest @ ..] = self.rest() else {
            return None;
        };
        let (start, len) = (self.at + 1, plain_len(rest));
        (rest.get(len) == Some(&b'"')).then_some(&self.text[start..start + len])
    }

    #[inline(never)]
    fn optional_text(&mut self, target: Target<'_>) -> bool {
        if target.model().described_type() != core::any::TypeId::of::<Option<String>>() {
            return false;
        }
        let (text, len) = match self.plain_text() {
            Some(text) => (Some(text), text.len() + 2),
            None if self.rest().starts_with(b"null") => (None, 4),
            None => return false,
        };
        let is_put = target.put_if_own(text.map(String::from));
        self.at += if is_put { len } else { 0 };
        is_put
    }

    #[inline(never)]
    fn double(mut self, target: Target<'_>) -> Option<usize> {
        self.byte()
            .filter(|byte| matches!(byte, b'-' | b'0'..=b'9'))?;
        let text = self.number().ok()?.text;
        let number = text.parse().ok().filter(|x: &f64| x.is_finite())?;
        target.put_if_own(number).then_some(text.len())
    }
}

#[inline(always)]
fn narrowed<T: TryFrom<i64>>(integer: i64) -> Option<T> {
    integer.try_into().ok()
}

/// The short integer that `bytes` start with, and its length.
#[inline(always)]
fn integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let (digits, mut size, mut count) = (&bytes[sign..], 0_i64, 0);
    while let Some(digit @ b'0'..=b'9') = digits.get(count) {
        size = size.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        count += 1;
    }
    let is_plain = (1..=MOST_DIGITS).contains(&count)
        && (count == 1 || digits[0] != b'0')
        && !matches!(digits.get(count), Some(b'.' | b'e' | b'E'));
    is_plain.then(|| (if sign == 1 { -size } else { size }, sign + count))
}
