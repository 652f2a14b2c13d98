//! JSON strings: finding their ends, and escapes in both directions.

use alloc::borrow::Cow;
use alloc::string::String;

use super::Lexer;
use crate::format::output::Output;
use crate::{Error, ErrorKind, Result};

/// How many bytes come before the first quote, backslash or control character.
#[inline]
fn plain_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        // A subtraction sets the top bit of each byte that was too small for it. A borrow can
        // spoil only later bytes, so the lowest bit is right.
        let word = u64::from_le_bytes(*word);
        let control = word.wrapping_sub(ONES * 0x20);
        let quote = (word ^ (ONES * u64::from(b'"'))).wrapping_sub(ONES);
        let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        let found = (control | quote | backslash) & !word & (ONES << 7);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    let plain = |byte: &&u8| !matches!(**byte, ..0x20 | b'"' | b'\\');
    words.len() * 8 + rest.iter().take_while(plain).count()
}

/// Writes what stands between the quotes.
#[inline]
pub(super) fn write_escaped(out: &mut Output<'_>, text: &str) {
    match plain_len(text.as_bytes()) {
        len if len == text.len() => out.extend(text),
        _ => write_with_escapes(out, text.as_bytes()),
    }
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
    #[inline]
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
    #[inline]
    pub(crate) fn key_is(&mut self, name: &str) -> bool {
        let [b'"', rest @ ..] = self.rest() else {
            return false;
        };
        let len = name.len();
        let found = rest.get(len..len + 2) == Some(b"\":")
            && plain_len(rest) == len
            && rest[..len] == *name.as_bytes();
        if found {
            self.at += len + 3;
        }
        found
    }

    #[inline]
    fn plain_run(&mut self) -> &'a str {
        let start = self.at;
        self.at += plain_len(self.rest());
        &self.text[start..self.at]
    }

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
