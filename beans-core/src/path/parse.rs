//! Reads the text form of a path, a step at a time.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use super::{Path, Step, as_index};
use crate::error::{Error, ErrorKind, Excerpt, Result};

/// Gives the steps of a path, and allocates only for a key with escapes.
#[derive(Clone, Copy)]
pub(crate) struct Parser<'a> {
    text: &'a str,
    at: usize,
    steps: usize,
}

/// The two commonest steps, with nothing to drop.
#[derive(Clone, Copy)]
pub(crate) enum Plain<'a> {
    Name(&'a str),
    Index(usize),
}

/// The place of the first byte from `start` on that ends a name. It looks at eight at a time, since
/// a loop over single bytes would be most of a short path's cost.
#[inline(always)]
fn name_end(text: &[u8], start: usize) -> usize {
    let mut at = start;
    while let Some(rest @ [_, ..]) = text.get(at..) {
        let word = match (rest.first_chunk(), text.last_chunk()) {
            (Some(word), _) => u64::from_le_bytes(*word),
            (None, Some(last)) => u64::from_le_bytes(*last) >> (64 - 8 * rest.len()),
            (None, None) => rest
                .iter()
                .rfold(0, |word, byte| word << 8 | u64::from(*byte)),
        };
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        // A byte that is zero borrows, which sets its top bit. Only later bytes can be marked wrongly.
        let marks = b".[]\"".iter().fold(0, |marks, end| {
            let zeroed = word ^ (ONES * u64::from(*end));
            marks | (zeroed.wrapping_sub(ONES) & !zeroed & ONES << 7)
        });
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    text.len()
}

#[cold]
pub(crate) fn too_long() -> Error {
    let message = format!("a path may have at most {} steps", Path::MAX_STEPS);
    Error::new(ErrorKind::Limit, message)
}

impl<'a> Parser<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            steps: 0,
        }
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    /// Takes the next step if it is a name or an index. After `None` the parser is of no more use.
    #[inline(always)]
    pub(crate) fn plain(&mut self) -> Option<Plain<'a>> {
        self.steps += 1;
        if self.steps > Path::MAX_STEPS {
            return None;
        }
        if self.eat(b'[') {
            return self.index().filter(|_| self.eat(b']')).map(Plain::Index);
        }
        (self.at == 0 || self.eat(b'.'))
            .then(|| self.name())?
            .map(Plain::Name)
    }

    fn step(&mut self) -> Result<Step<'a>> {
        self.steps += 1;
        if self.steps > Path::MAX_STEPS {
            return Err(too_long());
        }
        if self.eat(b'[') {
            return self.bracket();
        }
        if self.at > 0 && !self.eat(b'.') {
            return Err(self.expected("`.` or `[`"));
        }
        self.name()
            .map(Step::from)
            .ok_or_else(|| self.expected("a name"))
    }

    /// The digits that come next, unless they are too many or start with a needless zero.
    #[inline]
    fn index(&mut self) -> Option<usize> {
        let (start, mut index) = (self.at, 0_usize);
        while let Some(digit @ b'0'..=b'9') = self.text.as_bytes().get(self.at) {
            if index == 0 && self.at > start {
                return None;
            }
            index = index
                .checked_mul(10)?
                .checked_add(usize::from(digit - b'0'))?;
            self.at += 1;
        }
        (self.at > start).then_some(index)
    }

    #[inline(always)]
    fn name(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at = name_end(self.text.as_bytes(), start);
        self.text
            .get(start..self.at)
            .filter(|name| !name.is_empty())
    }

    fn bracket(&mut self) -> Result<Step<'a>> {
        let quoted = self.rest().starts_with('"');
        let word = self.word("an index, a key or `*`")?;
        let step = if self.eat(b'=') {
            Step::Where(word, self.word("a value")?)
        } else if quoted {
            Step::Key(word)
        } else if word == "*" {
            Step::All
        } else {
            as_index(&word).map_or(Step::Key(word), Step::Index)
        };
        if self.eat(b']') {
            Ok(step)
        } else {
            Err(self.expected("`]`"))
        }
    }

    fn word(&mut self, what: &str) -> Result<Cow<'a, str>> {
        if self.eat(b'"') {
            return self.quoted();
        }
        match self.until(|byte| matches!(byte, b'[' | b']' | b'=' | b'"')) {
            "" => Err(self.expected(what)),
            word => Ok(word.into()),
        }
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>> {
        let special = |byte| matches!(byte, b'"' | b'\\');
        let mut text = Cow::Borrowed(self.until(special));
        while self.eat(b'\\') {
            let escaped = self
                .escape()
                .ok_or_else(|| self.expected("an escape such as `\\\"`, `\\\\` or `\\u{7f}`"))?;
            let text: &mut String = text.to_mut();
            text.push(escaped);
            text.push_str(self.until(special));
        }
        if self.eat(b'"') {
            Ok(text)
        } else {
            Err(self.expected("a closing `\"`"))
        }
    }

    /// The escapes of a Rust string, which is how keys are printed.
    fn escape(&mut self) -> Option<char> {
        if let Some((digits, _)) = self
            .rest()
            .strip_prefix("u{")
            .and_then(|rest| rest.split_once('}'))
        {
            let escaped = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            self.at += digits.len() + "u{}".len();
            return Some(escaped);
        }
        let escaped = match self.rest().chars().next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            itself @ ('"' | '\'' | '\\') => itself,
            _ => return None,
        };
        self.at += 1;
        Some(escaped)
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        if self.text.as_bytes().get(self.at) != Some(&byte) {
            return false;
        }
        self.at += 1;
        true
    }

    #[inline]
    fn until(&mut self, stop: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.bytes().position(stop).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        let found = match self.rest().chars().next() {
            Some(c) => format!("`{}`", Excerpt(c)),
            None => "the end".into(),
        };
        let column = self.text[..self.at].chars().count() + 1;
        let what = format!(
            "{what} at character {column} of the path `{}`",
            Excerpt(self.text)
        );
        Error::expected(ErrorKind::Syntax, what, found)
    }
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<Step<'a>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done() {
            return None;
        }
        let step = self.step();
        if step.is_err() {
            self.at = self.text.len();
        }
        Some(step)
    }
}
