//! The shortcut for a leaf that is spelt in the usual way. It takes all of it or nothing, and
//! leaves every error to the reader.

use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{CommonLeaf, Primitive, Structure, Target, same_bytes};

use super::Lexer;
use super::string::plain_len;

/// So many digits fit any integer of 64 bits.
const MOST_DIGITS: usize = 18;

type Common = CommonLeaf<&'static str>;

/// `"name":`, ready to be compared.
pub(crate) struct Key {
    text: Vec<u8>,
    /// The text as one number, and the bits of that which it fills. A long one matches nothing.
    head: u128,
    mask: u128,
}

impl Key {
    /// That of `name`, unless it needs an escape.
    pub(crate) fn of(name: &str) -> Option<Self> {
        let text = alloc::format!("\"{name}\":").into_bytes();
        let (head, mask) = match text.len() {
            17.. => (1, 0),
            len => {
                let add = |head: u128, byte: &u8| head << 8 | u128::from(*byte);
                (text.iter().rfold(0, add), u128::MAX >> (128 - 8 * len))
            }
        };
        (plain_len(name.as_bytes()) == name.len()).then_some(Self { text, head, mask })
    }

    /// Whether `bytes` have all of it at their start.
    #[inline(always)]
    fn starts(&self, bytes: &[u8; 16]) -> bool {
        u128::from_le_bytes(*bytes) & self.mask == self.head
    }
}

impl Lexer<'_> {
    /// Moves to the next member of an object and takes its key, if that is `key`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_key_is(&mut self, key: &Key) -> bool {
        let start = match self.just_opened {
            true => self.at,
            false if self.byte() == Some(b',') => self.at + 1,
            false => return false,
        };
        let bytes = self.text.as_bytes();
        let end = match bytes.get(start..).and_then(<[u8]>::first_chunk) {
            Some(head) if key.starts(head) => start + key.text.len(),
            _ => match self.after_key(start, key) {
                Some(end) => end,
                None => return false,
            },
        };
        (self.at, self.just_opened) = (end, false);
        true
    }

    /// As [`next_key_is`](Self::next_key_is), in an object that has just been opened. It may be tried
    /// with many keys, so it passes by any that is not quick to tell.
    #[inline(always)]
    pub(crate) fn first_key_is(&mut self, key: &Key) -> bool {
        let found = self
            .rest()
            .first_chunk()
            .is_some_and(|head| key.starts(head));
        if found {
            (self.at, self.just_opened) = (self.at + key.text.len(), false);
        }
        found
    }

    /// The test for a long key, and one after white space or near the end of the text.
    #[inline(never)]
    fn after_key(&self, at: usize, key: &Key) -> Option<usize> {
        let mut ahead = *self;
        ahead.at = at;
        ahead.significant();
        let found = ahead.rest().get(..key.text.len())?;
        same_bytes(found, &key.text).then_some(ahead.at + found.len())
    }

    /// Puts in the next value, if the target is a `String`, an `Option` of one, a `bool` or a common
    /// number, and says whether it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leaf(&mut self, target: Target<'_>) -> bool {
        let primitive = match target.structure() {
            Structure::Leaf(leaf) => leaf.primitive(),
            Structure::Optional(_) => return self.optional_text(target),
            _ => return false,
        };
        self.significant();
        let rest = self.rest();
        // No closure holds any of the work, since one that two readers share is not inlined.
        let (is_put, len) = match primitive {
            Primitive::String => match self.plain_text() {
                Some(text) => (CommonLeaf::Text(text).put(target).is_ok(), text.len() + 2),
                None => return false,
            },
            Primitive::F64 => return self.double(target),
            Primitive::Bool => {
                let yes = rest.starts_with(b"true");
                let is_bool = yes || rest.starts_with(b"false");
                let is_put = is_bool && Common::Bool(yes).put(target).is_ok();
                (is_put, if yes { 4 } else { 5 })
            }
            _ => match integer(rest) {
                Some((n, len)) => (Common::Signed(n).put(target).is_ok(), len),
                None => return false,
            },
        };
        if is_put {
            self.at += len;
        }
        is_put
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
        if target.model().id().own_type() != Some(core::any::TypeId::of::<Option<String>>()) {
            return false;
        }
        self.significant();
        let (text, len) = match self.plain_text() {
            Some(text) => (Some(text), text.len() + 2),
            None if self.rest().starts_with(b"null") => (None, 4),
            None => return false,
        };
        target.put(text.map(String::from));
        self.at += len;
        true
    }

    #[inline(never)]
    fn double(&mut self, target: Target<'_>) -> bool {
        let mut ahead = *self;
        if matches!(ahead.byte(), Some(b'-' | b'0'..=b'9'))
            && let Ok(number) = ahead.number()
            && let Ok(x) = number.text.parse::<f64>()
            && x.is_finite()
            && Common::Double(x).put(target).is_ok()
        {
            self.at = ahead.at;
            return true;
        }
        false
    }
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
