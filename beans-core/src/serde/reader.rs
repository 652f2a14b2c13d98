//! The state of one read.
//!
//! It carries errors through a format's code. The format's error type cannot hold a path or a kind,
//! and this library's cannot hold the format's, so the two travel side by side.

use alloc::format;
use alloc::string::{String, ToString};
use core::cell::Cell;
use core::fmt::{self, Display};

use serde_core::de;

use super::format::Format;
use crate::document::Reading;
use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::limits::{MAX_EMPTY_ELEMENTS, MAX_SERDE_DEPTH};

/// The text of the format's error while the real one waits in the reader.
const STAND_IN: &str = "the value is refused";

/// The state of one read, which every seed and visitor shares.
#[derive(Default)]
pub(super) struct Reader {
    pub(super) format: Format,
    /// Whether serde's buffer stands between the format and this read.
    pub(super) is_buffered: bool,
    /// Whether the format is taken to describe itself, which serde has no way to ask.
    pub(super) is_human_readable: bool,
    /// Whether beans were written whole and as they are in Rust.
    pub(super) follows_structure: bool,
    max_depth: usize,
    depth: Cell<usize>,
    /// The error that waits while the format's own unwinds.
    fault: Cell<Option<Error>>,
    pub(super) blame: Cell<Blame>,
    /// What a visitor said that it expects. A format asks only to report a mismatch.
    expected: Cell<Option<String>>,
    pub(super) in_secret: Cell<bool>,
    /// Set by whatever takes at least one byte in every format.
    pub(super) has_advanced: Cell<bool>,
    empty_elements: Cell<usize>,
}

impl Reader {
    pub(super) fn new(format: Format, is_human_readable: bool, max_depth: usize) -> Self {
        Self {
            format,
            is_human_readable,
            max_depth: max_depth.min(MAX_SERDE_DEPTH),
            ..Self::default()
        }
    }

    /// How to read a `Value` that has been taken from the format.
    pub(super) fn reading(&self, is_exact: bool) -> Reading {
        let mut reading = Reading::default();
        reading.is_exact = is_exact && self.format != Format::Query;
        reading.is_current = !self.is_human_readable;
        reading.is_by_place = self.may_be_binary() || self.is_direct(Format::Csv);
        reading
    }

    /// Whether the writer may have been told that the format is binary.
    pub(super) fn may_be_binary(&self) -> bool {
        !self.is_human_readable || (self.is_buffered && self.format.can_be_buffered_binary())
    }

    /// Whether it reads `format` itself, and not by way of serde's buffer.
    pub(super) fn is_direct(&self, format: Format) -> bool {
        self.format == format && !self.is_buffered
    }

    /// Starts on a map. RON has asked what is expected, though nothing is wrong.
    pub(super) fn enter_map(&self) {
        self.expected.set(None);
    }

    /// Runs `read` one level down.
    #[inline]
    pub(super) fn nested<T, E: de::Error>(
        &self,
        read: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let depth = self.depth.get();
        if depth >= self.max_depth {
            return Err(self.fail(Error::too_deep(self.max_depth)));
        }
        self.depth.set(depth + 1);
        let result = read();
        self.depth.set(depth);
        result
    }

    /// Reads an element of a collection, or gives `false` at the end.
    #[inline]
    pub(super) fn element(&self, read: impl FnOnce() -> Result<bool>) -> Result<bool> {
        let before = self.has_advanced.replace(false);
        let more = read()?;
        if more && !self.has_advanced.get() && !self.is_human_readable {
            self.empty_elements.update(|count| count + 1);
            if self.empty_elements.get() > MAX_EMPTY_ELEMENTS {
                let message = format_args!("more than {MAX_EMPTY_ELEMENTS} elements hold no data");
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        self.has_advanced.update(|now| now || before);
        Ok(more)
    }
}

/// Who found the fault.
#[derive(Default)]
pub(super) enum Blame {
    /// Nothing in the format's error is to be shown.
    #[default]
    Unshown,
    /// The format found the input malformed, outside any secret.
    Format,
    /// A value does not fit. In the format's message, its place follows this text.
    Value(String),
}

/// Holds the format's error while this library's passes up through the gate.
pub(super) struct Relay<'r, E> {
    reader: &'r Reader,
    held: Cell<Option<E>>,
}

impl<'r, E: de::Error> Relay<'r, E> {
    pub(super) fn new(reader: &'r Reader) -> Self {
        Self {
            reader,
            held: Cell::new(None),
        }
    }

    pub(super) fn into_held(self) -> Option<E> {
        self.held.into_inner()
    }

    /// Turns the result of a call into the format into one of this library's.
    #[inline]
    pub(super) fn lift<T>(&self, result: Result<T, E>) -> Result<T> {
        result.map_err(|theirs| {
            let ours = self.reader.explain(&theirs);
            self.held.set(Some(theirs));
            ours
        })
    }
}

impl Reader {
    /// Does `work` on behalf of the format.
    #[inline]
    pub(super) fn relay<T, E: de::Error>(
        &self,
        work: impl FnOnce(&Relay<'_, E>) -> Result<T>,
    ) -> Result<T, E> {
        let relay = Relay::new(self);
        work(&relay).map_err(|ours| match relay.into_held() {
            Some(theirs) => {
                self.fault.set(Some(ours));
                theirs
            }
            None => self.fail(ours),
        })
    }

    /// Hands the format an error that stands for `ours`.
    #[cold]
    pub(super) fn fail<E: de::Error>(&self, ours: Error) -> E {
        self.fault.set(Some(ours));
        self.blame.set(Blame::Value(STAND_IN.into()));
        E::custom(STAND_IN)
    }

    /// The body of a visitor's `expecting`.
    pub(super) fn expecting(&self, what: impl Display, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expected.set(Some(what.to_string()));
        what.fmt(f)
    }

    /// The error that a format's error stands for.
    #[cold]
    fn explain(&self, theirs: &dyn Display) -> Error {
        if let Some(ours) = self.fault.take() {
            return ours;
        }
        let message = theirs.to_string();
        if let Some(expected) = self.expected.take() {
            let anchor = format!(", expected {expected}");
            let found = found_in(&message, &anchor);
            let error = Error::expected(ErrorKind::TypeMismatch, expected, Excerpt(found));
            self.blame.set(Blame::Value(anchor));
            return error;
        }
        if self.in_secret.get() {
            return Error::new(ErrorKind::Syntax, "the format cannot read this secret");
        }
        self.blame.set(Blame::Format);
        Error::new(ErrorKind::Syntax, message.trim_end())
    }
}

/// `string "x"`, out of serde's `invalid type: string "x", expected u32`.
fn found_in<'m>(message: &'m str, anchor: &str) -> &'m str {
    let before = message
        .rsplit_once(anchor)
        .map_or(message, |(before, _)| before);
    let line = before.lines().last().unwrap_or_default();
    ["invalid type: ", "invalid value: "]
        .into_iter()
        .find_map(|start| line.split_once(start))
        .map_or(line, |(_, found)| found)
}
