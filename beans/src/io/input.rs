//! From a stream to bytes, and from bytes to text.

use alloc::vec::Vec;
use std::io::Read;

use super::ReadOptions;
use crate::Result;

#[cfg(any(feature = "json", feature = "xml"))]
pub(crate) use text::{decode, without_mark};

/// Reads a stream to its end, or to one byte past the limit.
pub(crate) fn read_all(reader: &mut dyn Read, options: &ReadOptions) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = u64::try_from(options.max_bytes).map_or(u64::MAX, |most| most.saturating_add(1));
    reader.take(most).read_to_end(&mut bytes)?;
    options.check_size(bytes.len())?;
    Ok(bytes)
}

#[cfg(any(feature = "json", feature = "xml"))]
mod text {
    use alloc::borrow::Cow;
    use alloc::string::String;

    use crate::{Error, ErrorKind, Result};

    /// The text after any byte-order marks. Tools that add one do not always look for one first.
    pub(crate) fn without_mark(text: &str) -> &str {
        text.trim_start_matches('\u{feff}')
    }

    /// Decodes UTF-8, UTF-16 or UTF-32, and keeps a byte-order mark. Without a mark the zero bytes
    /// tell which it is, since JSON and XML both start with an ASCII character.
    pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
        let owned = match bytes {
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
            [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
            _ => return utf8(bytes).map(Cow::Borrowed),
        };
        owned.map(Cow::Owned)
    }

    fn utf8(bytes: &[u8]) -> Result<&str> {
        str::from_utf8(bytes).map_err(|error| {
            let before = str::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default();
            undecodable("UTF-8", before)
        })
    }

    fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
        let (units, rest) = bytes.as_chunks();
        let chars = char::decode_utf16(units.iter().copied().map(unit));
        collect("UTF-16", chars.map(Result::ok), rest)
    }

    fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
        let (units, rest) = bytes.as_chunks();
        let chars = units.iter().copied().map(unit).map(char::from_u32);
        collect("UTF-32", chars, rest)
    }

    fn collect(
        encoding: &str,
        chars: impl Iterator<Item = Option<char>>,
        rest: &[u8],
    ) -> Result<String> {
        let mut text = String::with_capacity(chars.size_hint().0);
        for c in chars {
            text.push(c.ok_or_else(|| undecodable(encoding, &text))?);
        }
        match rest {
            [] => Ok(text),
            _ => Err(undecodable(encoding, &text)),
        }
    }

    #[cold]
    fn undecodable(encoding: &str, before: &str) -> Error {
        let before = without_mark(before);
        let message = format_args!(
            "the text is not valid {encoding}; if it is in another encoding, save it as UTF-8"
        );
        Error::new(ErrorKind::Syntax, message)
            .at(before.len())
            .in_text(before.as_bytes())
    }
}
