//! Puts JSON together, one token at a time.

use super::string::write_quoted;
use crate::io::output::{Output, Spelt};
use crate::{Error, Result};
use beans_core::__private::formats::MAX_DEPTH;

/// Writes JSON's tokens with the commas and white space between them.
///
/// After [`open`](Self::open), call [`element`](Self::element) or [`key`](Self::key) before each
/// value.
pub(crate) struct Emitter<'o, 'w> {
    out: &'o mut Output<'w>,
    /// The spaces for each level, or 0 for no white space at all.
    indent: usize,
    depth: usize,
    /// The most levels that have been open at once.
    pub(crate) deepest: usize,
    /// Whether the last token opened a list or an object, so that no comma is due.
    just_opened: bool,
}

impl<'o, 'w> Emitter<'o, 'w> {
    /// With an `indent` above 0, each element and member has its own line.
    pub(crate) fn new(out: &'o mut Output<'w>, indent: usize) -> Self {
        Self {
            out,
            indent,
            depth: 0,
            deepest: 0,
            just_opened: false,
        }
    }

    /// Starts a list with `[` or an object with `{`, unless no reader would go that deep.
    #[inline]
    pub(crate) fn open(&mut self, bracket: u8) -> Result<()> {
        if self.depth == self.deepest {
            if self.depth == MAX_DEPTH {
                return Err(Error::too_deep(self.depth));
            }
            self.deepest += 1;
        }
        self.depth += 1;
        self.just_opened = true;
        self.out.push(bracket);
        Ok(())
    }

    /// Ends a list with `]` or an object with `}`.
    #[inline]
    pub(crate) fn close(&mut self, bracket: u8) {
        self.depth -= 1;
        if !core::mem::take(&mut self.just_opened) && self.indent > 0 {
            self.new_line();
        }
        self.out.push(bracket);
    }

    /// Starts an element.
    #[inline]
    pub(crate) fn element(&mut self) -> Result<()> {
        if !core::mem::take(&mut self.just_opened) {
            self.out.push(b',');
        }
        if self.indent > 0 {
            self.new_line();
        }
        self.out.drain()
    }

    /// Starts a member.
    #[inline]
    pub(crate) fn key(&mut self, key: &str) -> Result<()> {
        if self.indent > 0 {
            return self.key_on_new_line(key);
        }
        write_quoted::<true>(self.out, !core::mem::take(&mut self.just_opened), key);
        self.out.drain()
    }

    /// Spells `,"name":`.
    pub(crate) fn spell(out: &mut Output<'_>, key: &str) -> Result<()> {
        write_quoted::<true>(out, true, key);
        Ok(())
    }

    /// Writes text with no white space that opens so many `levels`.
    #[inline(always)]
    pub(crate) fn spelt_start(
        &mut self,
        start: &Spelt,
        levels: usize,
        needs_comma: bool,
    ) -> Result<()> {
        self.depth += levels;
        if self.depth > self.deepest {
            if self.depth > MAX_DEPTH {
                return Err(Error::too_deep(MAX_DEPTH));
            }
            self.deepest = self.depth;
        }
        self.just_opened = !needs_comma;
        start.write(self.out, false);
        Ok(())
    }

    /// Writes what stands before a value after that. It starts with a comma, which may not be due.
    #[inline(always)]
    pub(crate) fn spelt_lead(&mut self, lead: &Spelt) {
        lead.write(self.out, core::mem::take(&mut self.just_opened));
    }

    /// Writes the brackets that close those levels.
    #[inline(always)]
    pub(crate) fn spelt_end(&mut self, end: &Spelt) {
        self.depth -= end.len();
        self.just_opened = false;
        end.write(self.out, false);
    }

    /// Whether there is no white space.
    pub(crate) fn is_compact(&self) -> bool {
        self.indent == 0
    }

    #[inline(never)]
    fn key_on_new_line(&mut self, key: &str) -> Result<()> {
        self.element()?;
        self.string(key);
        self.out.extend(": ");
        Ok(())
    }

    /// Writes a string.
    #[inline]
    pub(crate) fn string(&mut self, text: &str) {
        write_quoted::<false>(self.out, false, text);
    }

    /// Writes `null`, `true`, `false` or a number that is already spelt.
    #[inline]
    pub(crate) fn raw(&mut self, token: &str) {
        self.out.extend(token);
    }

    /// Writes an integer.
    #[inline]
    pub(crate) fn integer(&mut self, integer: impl itoa::Integer) {
        self.raw(itoa::Buffer::new().format(integer));
    }

    /// Writes a finite float with the fewest digits that read back as it.
    #[inline]
    pub(crate) fn float(&mut self, float: impl zmij::Float) {
        self.raw(zmij::Buffer::new().format_finite(float));
    }

    /// Passes what has been written on to the stream, as `element` and `key` do.
    #[inline]
    pub(crate) fn drain(&mut self) -> Result<()> {
        self.out.drain()
    }

    fn new_line(&mut self) {
        self.out.push(b'\n');
        let end = self.out.bytes.len() + self.depth * self.indent;
        self.out.bytes.resize(end, b' ');
    }
}

#[cfg(feature = "api")]
impl Emitter<'_, '_> {
    /// Where the next value starts, in a document that is not streamed.
    pub(crate) fn offset(&self) -> usize {
        self.out.bytes.len()
    }
}
