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

    pub(crate) fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    /// Takes the next step if it is a name or an index. After `None` the parser is of no more use.
    #[inline]
    pub(crate) fn plain(&mut self) -> Option<Plain<'a>> {
        self.steps += 1;
        if self.steps > Path::MAX_STEPS {
            return None;
        }
        if self.eat(b'[') {
            let index = as_index(self.until(|byte| !byte.is_ascii_digit()))?;
            return self.eat(b']').then_some(Plain::Index(index));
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

    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        // One load for each byte, where four comparisons would be most of a short path's cost.
        static ENDS_NAME: [bool; 256] = {
            let mut ends = [false; 256];
            (ends[b'.' as usize], ends[b'"' as usize]) = (true, true);
            (ends[b'[' as usize], ends[b']' as usize]) = (true, true);
            ends
        };
        Some(self.until(|byte| ENDS_NAME[usize::from(byte)])).filter(|name| !name.is_empty())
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
        let found = self.text.as_bytes().get(self.at) == Some(&byte);
        self.at += usize::from(found);
        found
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
