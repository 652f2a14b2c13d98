//! What a reader accepts.

use beans_core::__private::formats::{DEFAULT_BYTES, DEFAULT_DEPTH, Gate, MAX_DEPTH};

use crate::{Error, ErrorKind};

/// What a reader accepts. The `_with` twin of each reader takes one.
///
/// ```
/// use beans::ReadOptions;
///
/// const FROM_CLIENTS: ReadOptions = ReadOptions::new().ignore_unknown().max_bytes(64 * 1024);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadOptions {
    pub(crate) ignore_unknown: bool,
    pub(crate) max_depth: usize,
    pub(crate) max_bytes: usize,
}

impl ReadOptions {
    /// Refuses unknown properties, nesting deeper than 128 and input over 1 GiB.
    pub const fn new() -> Self {
        Self {
            ignore_unknown: false,
            max_depth: DEFAULT_DEPTH,
            max_bytes: DEFAULT_BYTES,
        }
    }

    /// Passes over properties that a bean does not have. They must still be well formed.
    #[must_use]
    pub const fn ignore_unknown(mut self) -> Self {
        self.ignore_unknown = true;
        self
    }

    /// Refuses, with `Limit`, a document whose beans and collections nest deeper than `levels`.
    ///
    /// A number above [`Value::MAX_DEPTH`](crate::Value::MAX_DEPTH) counts as that, so that no
    /// setting lets a document overflow the stack.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.max_depth = if levels < MAX_DEPTH {
            levels
        } else {
            MAX_DEPTH
        };
        self
    }

    /// Refuses, with `Limit`, input of more than `bytes`. A stream is read at most one byte further.
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }
}

#[allow(dead_code, reason = "which of these are used depends on the features")]
impl ReadOptions {
    /// The gate through which a document's values are made.
    pub(crate) fn gate(&self) -> Gate {
        Gate::new().ignoring_unknown(self.ignore_unknown)
    }

    /// Refuses input of `len` bytes if that is too long.
    pub(crate) fn check_size(&self, len: usize) -> crate::Result<()> {
        if len <= self.max_bytes {
            return Ok(());
        }
        let limit = self.max_bytes;
        let message = format_args!("the input is longer than the limit of {limit} bytes");
        Err(Error::new(ErrorKind::Limit, message).at(limit))
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
