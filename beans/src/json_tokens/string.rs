//! JSON strings: finding their ends, and escapes in both directions.

use alloc::borrow::Cow;
use alloc::string::String;

use beans_core::__private::formats::same_bytes;

use super::Lexer;
use crate::io::output::Output;
use crate::{Error, ErrorKind, Result};

/// A word whose lowest set bit is in the first byte of `word` that is a quote, a backslash or a
/// control character.
#[inline]
fn special_bytes(word: u64) -> u64 {
    // A subtraction sets the top bit of each byte that was too small for it. A borrow can spoil
    // only later bytes. Flipping bit 1 turns the quote into a space, just above the controls.
    const ONES: u64 = u64::MAX / 255;
    let control_or_quote = (word ^ (ONES * 2)).wrapping_sub(ONES * 0x21);
    let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
    (control_or_quote | backslash) & !word & (ONES << 7)
}

/// How many bytes come before the first quote, backslash or control character.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain_len(bytes: &[u8]) -> usize {
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let found = special_bytes(u64::from_le_bytes(*word));
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    let plain = |byte: &&u8| !matches!(**byte, ..0x20 | b'"' | b'\\');
    words.len() * 8 + rest.iter().take_while(plain).count()
}

/// The longest string that is copied with moves of a fixed size, and not by a call.
const SHORT: usize = 32;

/// Writes `text` in quotes. For a key, `comma` puts one in front, and a colon follows.
#[inline(always)]
pub(super) fn write_quoted<const IS_KEY: bool>(out: &mut Output<'_>, comma: bool, text: &str) {
    let (start, len, lead) = (out.bytes.len(), text.len(), usize::from(comma));
    // More room than is needed is taken and then cut back, so that the capacity is checked once.
    out.extend([b'"'; SHORT + 16]);
    if len <= SHORT
        && let Some(room) = out.bytes[start..].first_chunk_mut::<{ SHORT + 16 }>()
        && copy_plain(text.as_bytes(), &mut room[lead + 1..][..len])
    {
        if IS_KEY {
            room[0] = if comma { b',' } else { b'"' };
            room[lead + len + 2] = b':';
        }
        out.bytes
            .truncate(start + lead + len + 2 + usize::from(IS_KEY));
    } else {
        out.bytes.truncate(start);
        write_long(out, comma, text, IS_KEY);
    }
}

/// Copies up to `SHORT` bytes as two pieces that may overlap, and says whether none needs an escape.
#[inline(always)]
fn copy_plain(text: &[u8], room: &mut [u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(text: &[u8], room: &mut [u8]) -> Option<[[u8; N]; 2]> {
        let (first, last) = (*text.first_chunk()?, *text.last_chunk()?);
        *room.first_chunk_mut()? = first;
        *room.last_chunk_mut()? = last;
        Some([first, last])
    }
    let special = |word| special_bytes(u64::from_le_bytes(word));
    let joined =
        |low, high| u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << 32;
    0 == if text.len() < 8 {
        if let Some([first, last]) = ends::<4>(text, room) {
            special_bytes(joined(first, last))
        } else if let Some([[a, b], [c, d]]) = ends::<2>(text, room) {
            special([a, b, c, d, b' ', b' ', b' ', b' '])
        } else {
            ends::<1>(text, room).map_or(0, |[[byte], _]| special([byte; 8]))
        }
    } else if text.len() <= 16 {
        let [first, last] = ends::<8>(text, room).unwrap_or_default();
        special(first) | special(last)
    } else {
        let words = ends::<16>(text, room).unwrap_or_default();
        words
            .as_flattened()
            .as_chunks()
            .0
            .iter()
            .fold(0, |found, word| found | special(*word))
    }
}

#[inline(never)]
fn write_long(out: &mut Output<'_>, comma: bool, text: &str, is_key: bool) {
    out.extend(if comma { ",\"" } else { "\"" });
    write_with_escapes(out, text.as_bytes());
    out.extend(if is_key { "\":" } else { "\"" });
}

fn write_with_escapes(out: &mut Output<'_>, mut bytes: &[u8]) {
    let hex = |digit: u8| b"0123456789abcdef"[usize::from(digit)];
    loop {
        let (plain, rest) = bytes.split_at(plain_len(bytes));
        out.extend(plain);
        let [byte, rest @ ..] = rest else { return };
        match *byte {
            b'"' | b'\\' => out.extend([b'\\', *byte]),
            0x08 => out.extend("\\b"),
            0x0C => out.extend("\\f"),
            b'\n' => out.extend("\\n"),
            b'\r' => out.extend("\\r"),
            b'\t' => out.extend("\\t"),
            _ => out.extend([b'\\', b'u', b'0', b'0', hex(byte >> 4), hex(byte & 15)]),
        }
        bytes = rest;
    }
}

impl<'a> Lexer<'a> {
    /// Takes the string that [`peek`](Self::peek) has found. It is borrowed unless it has escapes.
    #[inline(always)]
    pub(crate) fn string(&mut self) -> Result<Cow<'a, str>> {
        self.at += 1;
        let plain = self.plain_run();
        if self.eat(b'"') {
            return Ok(Cow::Borrowed(plain));
        }
        self.string_with_escapes(plain).map(Cow::Owned)
    }

    /// Takes the key that `next_member` has moved to, and its colon, if the text there is exactly
    /// `"name":`. Otherwise it takes nothing, and [`key`](Self::key) has to tell.
    pub(crate) fn key_is(&mut self, name: &str) -> bool {
        let found = match self.rest().get(..name.len() + 3) {
            Some([b'"', key @ .., b'"', b':']) => {
                same_bytes(key, name.as_bytes()) && plain_len(&self.rest()[1..]) == name.len()
            }
            _ => false,
        };
        if found {
            self.at += name.len() + 3;
        }
        found
    }

    #[inline(always)]
    fn plain_run(&mut self) -> &'a str {
        let start = self.at;
        self.at += plain_len(self.rest());
        &self.text[start..self.at]
    }

    #[inline(never)]
    fn string_with_escapes(&mut self, start: &str) -> Result<String> {
        let opening = self.at - start.len() - 1;
        let mut text = String::from(start);
        while !self.eat(b'"') {
            match self.byte() {
                Some(b'\\') => text.push(self.escape()?),
                Some(_) => {
                    return Err(malformed(
                        "a line break or control character in a string must be escaped",
                        self.at,
                    ));
                }
                None => return Err(malformed("the string has no closing quote", opening)),
            }
            text.push_str(self.plain_run());
        }
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let c = match self.rest().get(1) {
            Some(byte @ (b'"' | b'\\' | b'/')) => char::from(*byte),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(b'u') => return self.unicode_escape(),
            _ => {
                return Err(malformed(
                    "unknown escape; a backslash is written `\\\\`",
                    self.at,
                ));
            }
        };
        self.at += 2;
        Ok(c)
    }

    fn unicode_escape(&mut self) -> Result<char> {
        let start = self.at;
        let first = self
            .code_unit()
            .ok_or_else(|| malformed("`\\u` needs four hexadecimal digits", start))?;
        let units = core::iter::once(first).chain(core::iter::from_fn(|| self.code_unit()));
        let decoded = char::decode_utf16(units).next().and_then(Result::ok);
        decoded.ok_or_else(|| malformed("the escape is only half of a surrogate pair", start))
    }

    fn code_unit(&mut self) -> Option<u16> {
        let digits = self.rest().strip_prefix(b"\\u")?.get(..4)?;
        let unit = digits.iter().try_fold(0, |unit, digit| {
            Some(unit * 16 + char::from(*digit).to_digit(16)?)
        })?;
        self.at += 6;
        unit.try_into().ok()
    }
}

#[cold]
fn malformed(why: &str, offset: usize) -> Error {
    Error::new(ErrorKind::Syntax, why).at(offset)
}
