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
        match self.indent {
            0 => self.compact_key(key),
            _ => self.key_on_new_line(key),
        }
    }

    #[inline(never)]
    fn compact_key(&mut self, key: &str) -> Result<()> {
        write_quoted::<true>(self.out, !core::mem::take(&mut self.just_opened), key);
        self.out.drain()
    }

    /// Spells `,"name":`.
    pub(crate) fn spell(out: &mut Output<'_>, key: &str) -> Result<()> {
        write_quoted::<true>(out, true, key);
        Ok(())
    }

    /// Writes text with no white space that opens so many `levels`. It `is_open` if it ends in a
    /// bracket. With no levels it goes on in the object that is open, as for [`resume`](Self::resume).
    #[inline(always)]
    pub(crate) fn enter(&mut self, start: &Spelt, levels: usize, is_open: bool) -> Result<()> {
        self.depth += levels;
        if self.depth > self.deepest {
            if self.depth > MAX_DEPTH {
                return Err(Error::too_deep(MAX_DEPTH));
            }
            self.deepest = self.depth;
        }
        if levels == 0 {
            self.resume(start);
        } else {
            self.just_opened = is_open;
            self.spelt(start);
        }
        Ok(())
    }

    /// Writes what stands after a value.
    #[inline(always)]
    pub(crate) fn spelt(&mut self, text: &Spelt) {
        text.write(self.out);
    }

    /// Writes what stands after any number of members, without its first comma if none is due.
    #[inline(always)]
    pub(crate) fn resume(&mut self, text: &Spelt) {
        match self.just_opened && text.first() == b',' {
            true => {
                self.just_opened = false;
                text.write_from(self.out, 1);
            }
            false => self.spelt(text),
        }
    }

    /// Notes that the text has closed so many `levels`.
    #[inline(always)]
    pub(crate) fn leave(&mut self, levels: usize) {
        self.depth -= levels;
        self.just_opened = false;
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

    /// As [`integer`](Self::integer). Most have at most eight digits, which are worked out side by
    /// side in one word and take no call to copy.
    #[inline]
    pub(crate) fn unsigned(&mut self, n: u64) {
        if n >= 100_000_000 {
            return self.long(n);
        }
        // Each step halves the groups of digits. The products stand for divisions by 100 and 10.
        let fours = (n / 10_000) | (n % 10_000) << 32;
        let hundreds = (fours * 10_486) >> 20 & 0x0000_007F_0000_007F;
        let twos = hundreds | (fours - hundreds * 100) << 16;
        let tens = (twos * 103) >> 10 & 0x000F_000F_000F_000F;
        let digits = tens | (twos - tens * 10) << 8;
        let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (zeros * 8);
        let end = self.out.bytes.len() + 8 - zeros;
        self.out.extend(text.to_le_bytes());
        self.out.bytes.truncate(end);
    }

    #[inline(never)]
    fn long(&mut self, n: u64) {
        self.integer(n);
    }

    /// As [`unsigned`](Self::unsigned).
    pub(crate) fn signed(&mut self, n: i64) {
        if n < 0 {
            self.out.push(b'-');
        }
        self.unsigned(n.unsigned_abs());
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
