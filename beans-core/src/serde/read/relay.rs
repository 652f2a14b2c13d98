//! Carries errors through a format's code. The format's error type cannot hold a path or a kind,
//! and this library's cannot hold the format's, so the two travel side by side.

use alloc::format;
use alloc::string::{String, ToString};
use core::cell::Cell;
use core::fmt::{self, Display};

use serde_core::de;

use super::Reader;
use crate::error::{Error, ErrorKind, Excerpt, Result};

/// The text of the format's error while the real one waits in the reader.
const STAND_IN: &str = "the value is refused";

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
pub(in crate::serde) struct Relay<'r, E> {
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
    pub(in crate::serde) fn lift<T>(&self, result: Result<T, E>) -> Result<T> {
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
    pub(in crate::serde) fn relay<T, E: de::Error>(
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
    pub(in crate::serde) fn fail<E: de::Error>(&self, ours: Error) -> E {
        self.fault.set(Some(ours));
        self.blame.set(Blame::Value(STAND_IN.into()));
        E::custom(STAND_IN)
    }

    /// The body of a visitor's `expecting`.
    pub(in crate::serde) fn expecting(
        &self,
        what: impl Display,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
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
