//! Takes JSON apart, one token at a time, as the reader asks for them.

use alloc::borrow::Cow;
use alloc::format;

use beans_core::__private::formats::{Excerpt, Place, Token};

use crate::{Error, ErrorKind, ReadOptions, Result};

/// A place in a JSON text. A copy of it looks ahead.
///
/// [`peek`](Self::peek) tells what the next value is, and the method for that token takes it. After
/// [`open`](Self::open), call [`next_element`](Self::next_element) or [`next_key`](Self::next_key)
/// before each value, until it reports the end. Every error has its byte offset.
#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    depth: usize,
    max_depth: usize,
    /// Whether the last token opened a list or an object, so that no comma is due.
    pub(super) just_opened: bool,
    trailing_comma: bool,
}

impl<'a> Lexer<'a> {
    /// A lexer for RFC 8259, and for one comma before `]` or `}` too if `trailing_comma`.
    pub(crate) fn new(text: &'a str, options: &ReadOptions, trailing_comma: bool) -> Self {
        Self {
            text,
            at: 0,
            depth: 0,
            max_depth: options.max_depth,
            just_opened: false,
            trailing_comma,
        }
    }

    /// How many bytes have been taken. After `peek`, this is where the value starts.
    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    /// Where it is.
    #[inline]
    pub(crate) fn place(&self) -> Place<'a> {
        Place {
            node: &(),
            at: self.at,
            depth: self.depth as u32,
            is_first: self.just_opened,
        }
    }

    /// Goes to where it has been.
    #[inline]
    pub(crate) fn go(&mut self, place: Place<'_>) {
        (self.at, self.depth, self.just_opened) = (place.at, place.depth as usize, place.is_first);
    }

    /// The same lexer, before the value at `offset`.
    #[cfg(feature = "api")]
    pub(crate) fn at(self, offset: usize) -> Self {
        Self { at: offset, ..self }
    }

    /// Passes over white space, and tells what the next value is.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<Token> {
        Ok(match self.significant() {
            Some(b'"') => Token::String,
            Some(b'-' | b'0'..=b'9') => Token::Number,
            Some(b'{') => Token::Object,
            Some(b'[') => Token::List,
            Some(b'n') => Token::Null,
            Some(b't' | b'f') => Token::Bool,
            _ => return Err(self.unexpected("a value")),
        })
    }

    /// Takes the `null` that `peek` has found.
    #[inline]
    pub(crate) fn null(&mut self) -> Result<()> {
        self.word("null")
    }

    /// Takes the `true` or `false` that `peek` has found.
    #[inline]
    pub(crate) fn bool(&mut self) -> Result<bool> {
        match self.byte() {
            Some(b't') => self.word("true").map(|()| true),
            _ => self.word("false").map(|()| false),
        }
    }

    /// Enters the list or object that `peek` has found.
    #[inline]
    pub(crate) fn open(&mut self) -> Result<()> {
        if self.depth == self.max_depth {
            return Err(Error::too_deep(self.max_depth).at(self.at));
        }
        self.depth += 1;
        self.at += 1;
        self.just_opened = true;
        Ok(())
    }

    /// Moves to a list's next element, or leaves the list and gives `false`.
    #[inline]
    pub(crate) fn next_element(&mut self) -> Result<bool> {
        self.next_before(b']')
    }

    /// Moves to an object's next key, or leaves the object and gives `false`.
    #[inline]
    pub(crate) fn next_member(&mut self) -> Result<bool> {
        self.next_before(b'}')
    }

    /// Takes the key that `next_member` has moved to, and its colon.
    #[inline(never)]
    pub(crate) fn key(&mut self) -> Result<Cow<'a, str>> {
        if self.byte() != Some(b'"') {
            return Err(self.unexpected("a name in double quotes"));
        }
        let key = self.string()?;
        if self.significant() != Some(b':') {
            return Err(self.unexpected("`:`"));
        }
        self.at += 1;
        Ok(key)
    }

    /// [`next_member`](Self::next_member) and [`key`](Self::key) together.
    #[inline]
    pub(crate) fn next_key(&mut self) -> Result<Option<Cow<'a, str>>> {
        self.next_member()?.then(|| self.key()).transpose()
    }

    /// Passes over the next value, which must be well formed and within the depth limit.
    pub(crate) fn skip(&mut self) -> Result<()> {
        self.scan(&mut |_, _, _| {})
    }

    /// As `skip`, and gives the text of the value.
    pub(crate) fn next_text(&mut self) -> Result<&'a str> {
        self.peek()?;
        let start = self.at;
        self.skip().map(|()| &self.text[start..self.at])
    }

    /// As `skip`, and shows `member` the offset of each object inside, each of its keys, and the
    /// lexer at that key's value.
    pub(crate) fn scan(
        &mut self,
        member: &mut impl FnMut(usize, Cow<'a, str>, &Self),
    ) -> Result<()> {
        match self.peek()? {
            Token::Null => self.null()?,
            Token::Bool => _ = self.bool()?,
            Token::Number => _ = self.number()?,
            Token::String => _ = self.string()?,
            Token::List => {
                self.open()?;
                while self.next_element()? {
                    self.scan(member)?;
                }
            }
            Token::Object => {
                let object = self.at;
                self.open()?;
                while let Some(key) = self.next_key()? {
                    member(object, key, self);
                    self.scan(member)?;
                }
            }
        }
        Ok(())
    }

    /// Refuses anything but white space after the document's value.
    pub(crate) fn finish(&mut self) -> Result<()> {
        match self.significant() {
            None => Ok(()),
            Some(_) => Err(self.unexpected("the end of the document")),
        }
    }

    /// The error for a next value that is not what the reader needs: "expected u32, found a list".
    /// If that value is malformed, this is its `Syntax` error instead.
    #[cold]
    pub(crate) fn mismatch(mut self, expected: impl core::fmt::Display) -> Error {
        self.significant();
        let start = self.at;
        let found = self.peek().and_then(|token| match token {
            Token::Null => self.null().map(|()| "null".into()),
            Token::Bool => self.bool().map(|value| format!("{value}")),
            Token::Number => self
                .number()
                .map(|number| format!("{}", Excerpt(number.text))),
            Token::String => self.string().map(|text| format!("\"{}\"", Excerpt(text))),
            Token::List => Ok("a list".into()),
            Token::Object => Ok("an object".into()),
        });
        match found {
            Ok(found) => Error::expected(ErrorKind::TypeMismatch, expected, found).at(start),
            Err(malformed) => malformed,
        }
    }

    #[inline]
    fn next_before(&mut self, close: u8) -> Result<bool> {
        match self.text.as_bytes().get(self.at..) {
            Some([byte, ..]) if *byte == close => {
                (self.at, self.depth, self.just_opened) = (self.at + 1, self.depth - 1, false);
                return Ok(false);
            }
            Some([0x21..=0xFF, ..]) if self.just_opened => self.just_opened = false,
            Some([b',', next @ 0x21..=0xFF, ..]) if *next != close => self.at += 1,
            _ => return self.next_after_space(close),
        }
        Ok(true)
    }

    #[inline(never)]
    fn next_after_space(&mut self, close: u8) -> Result<bool> {
        let first = core::mem::take(&mut self.just_opened);
        match self.significant() {
            Some(b',') if !first => {
                let comma = self.at;
                self.at += 1;
                if self.significant() != Some(close) {
                    return Ok(true);
                } else if !self.trailing_comma {
                    let message = "JSON does not allow a trailing comma";
                    return Err(Error::new(ErrorKind::Syntax, message).at(comma));
                }
            }
            Some(byte) if byte == close => {}
            Some(_) if first => return Ok(true),
            _ if close == b']' => return Err(self.unexpected("`,` or `]`")),
            _ => return Err(self.unexpected("`,` or `}`")),
        }
        self.at += 1;
        self.depth -= 1;
        Ok(false)
    }

    #[inline]
    fn word(&mut self, word: &str) -> Result<()> {
        if !self.rest().starts_with(word.as_bytes()) {
            return Err(self.unexpected("a value"));
        }
        self.at += word.len();
        Ok(())
    }

    /// Passes over white space, and shows the byte after it.
    #[inline]
    pub(super) fn significant(&mut self) -> Option<u8> {
        loop {
            match self.byte() {
                Some(byte @ 0x21..) => return Some(byte),
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.at += 1,
                other => return other,
            }
        }
    }

    #[inline]
    pub(super) fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.byte() == Some(byte);
        if found {
            self.at += 1;
        }
        found
    }

    /// Shows at most one character of the text, since the rest could be part of a secret.
    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let rest = self.text.get(self.at..).unwrap_or_default();
        let starts = |starts: &[&str]| starts.iter().any(|start| rest.starts_with(start));
        let found = match rest.chars().next() {
            None => "the end of the document".into(),
            _ if starts(&["//", "/*", "#"]) => "a comment, which JSON does not allow".into(),
            _ if starts(&["NaN", "Infinity"]) => {
                "NaN or an infinity, which JSON does not have".into()
            }
            Some('\'' | '‘' | '’' | '“' | '”') => "a quote other than `\"`".into(),
            Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => format!("`{c}`"),
            Some(c) => format!("the character U+{:04X}", u32::from(c)),
        };
        Error::expected(ErrorKind::Syntax, expected, found).at(self.at)
    }
}
