//! Where a writer puts its bytes.

use alloc::vec::Vec;
use std::io::Write;

use super::room;
use crate::Result;

/// How much is gathered before it goes to a stream.
const CHUNK: usize = 32 * 1024;

/// A buffer that is either the whole document or on its way to a stream.
///
/// Appending cannot fail, which keeps it cheap. A writer calls [`drain`](Self::drain) between the
/// elements of a collection, and only there does it meet the stream's errors.
pub(crate) struct Output<'w> {
    /// What has not been passed on yet. It is only ever appended to.
    pub(crate) bytes: Vec<u8>,
    stream: Option<&'w mut dyn Write>,
    full: usize,
}

impl Output<'_> {
    /// The bytes that `write` puts out.
    pub(crate) fn collect(write: impl FnOnce(&mut Output<'_>) -> Result<()>) -> Result<Vec<u8>> {
        let mut output = Output {
            bytes: room::start(),
            stream: None,
            full: usize::MAX,
        };
        write(&mut output)?;
        Ok(room::trimmed(output.bytes))
    }

    /// The text that `write` puts out.
    #[cfg(any(feature = "json", feature = "xml"))]
    pub(crate) fn collect_text(
        write: impl FnOnce(&mut Output<'_>) -> Result<()>,
    ) -> Result<alloc::string::String> {
        alloc::string::String::from_utf8(Self::collect(write)?)
            .map_err(|why| crate::Error::new(crate::ErrorKind::Conversion, why))
    }

    /// Sends what `write` puts out to `stream`, and flushes that.
    pub(crate) fn stream(
        stream: &mut dyn Write,
        write: impl FnOnce(&mut Output<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut output = Output {
            bytes: Vec::new(),
            stream: Some(&mut *stream),
            full: CHUNK,
        };
        write(&mut output)?;
        output.pass_on()?;
        // A `BufWriter` that was given by value would otherwise lose its last error when dropped.
        Ok(stream.flush()?)
    }

    /// Appends one byte.
    #[inline]
    pub(crate) fn push(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    /// Appends bytes or text.
    #[inline]
    pub(crate) fn extend(&mut self, bytes: impl AsRef<[u8]>) {
        self.bytes.extend_from_slice(bytes.as_ref());
    }

    /// Passes the buffer on, if there is a stream and enough for it.
    #[inline]
    pub(crate) fn drain(&mut self) -> Result<()> {
        if self.bytes.len() < self.full {
            return Ok(());
        }
        self.pass_on()
    }

    #[cold]
    fn pass_on(&mut self) -> Result<()> {
        if let Some(stream) = &mut self.stream {
            stream.write_all(&self.bytes)?;
            self.bytes.clear();
        }
        Ok(())
    }
}

/// Bytes that are written again and again.
#[cfg(any(feature = "json", feature = "binary"))]
pub(crate) struct Spelt {
    /// The first of them, ready to be copied with one move of a fixed size.
    padded: [u8; Self::SHORT],
    bytes: Vec<u8>,
}

#[cfg(any(feature = "json", feature = "binary"))]
impl Spelt {
    const SHORT: usize = 32;

    pub(crate) fn new(mut bytes: Vec<u8>) -> Self {
        bytes.shrink_to_fit();
        let padded = core::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0));
        Self { padded, bytes }
    }

    /// The first of them, or 0.
    #[cfg(feature = "json")]
    #[inline]
    pub(crate) fn first(&self) -> u8 {
        self.padded[0]
    }

    #[inline(always)]
    pub(crate) fn write(&self, out: &mut Output<'_>) {
        let (start, len) = (out.bytes.len(), self.bytes.len());
        if len > Self::SHORT || out.bytes.capacity() - start < Self::SHORT {
            return self.write_from(out, 0);
        }
        out.extend(self.padded);
        out.bytes.truncate(start + len);
    }

    /// Writes all but the first so many. It is apart, or the optimiser would make one call of both
    /// copies.
    #[inline(never)]
    pub(crate) fn write_from(&self, out: &mut Output<'_>, skip: usize) {
        out.extend(&self.bytes[skip..]);
    }
}
