//! Deserializes a value over its model, through the gate.

mod beans;
mod relay;
mod seed;

use alloc::string::{String, ToString};
use core::cell::Cell;

use serde_core::de::{self, DeserializeSeed, Deserializer};

use relay::Blame;
pub(super) use relay::Relay;
pub(super) use seed::{TargetSeed, visit_scalars};

use crate::Modeled;
use crate::build::Gate;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_EMPTY_ELEMENTS;
use crate::limits::MAX_SERDE_DEPTH;

/// Deserializes a `T`.
pub fn read<'de, T: Modeled, D: Deserializer<'de>>(
    from: D,
    gate: Gate,
    max_depth: usize,
) -> Result<T, Refusal<D::Error>> {
    let reader = Reader {
        is_human_readable: from.is_human_readable(),
        max_depth: max_depth.min(MAX_SERDE_DEPTH),
        ..Reader::default()
    };
    let relay = Relay::new(&reader);
    let made = gate.make(T::model(), |target| {
        relay.lift(TargetSeed::new(&reader, target).deserialize(from))
    });
    made.map_err(|ours| Refusal {
        ours,
        theirs: relay.into_held(),
        blame: reader.blame.take(),
    })
}

/// Why nothing was read, in this library's terms and in the format's.
pub struct Refusal<E> {
    ours: Error,
    theirs: Option<E>,
    blame: Blame,
}

impl<E: de::Error> Refusal<E> {
    /// The error with its kind, path and violations.
    pub fn into_ours(self) -> Error {
        self.ours
    }

    /// The format's own error if the input was malformed, so that its category and place survive.
    /// Otherwise a new one, because the format's may quote the input.
    pub(super) fn into_theirs(self) -> E {
        let place = match (self.blame, self.theirs) {
            (Blame::Format, Some(theirs)) => return theirs,
            (Blame::Value(anchor), Some(theirs)) => place_after(&anchor, &theirs.to_string()),
            _ => String::new(),
        };
        E::custom(format_args!("{}{place}", self.ours))
    }
}

/// What a format has added to the end of a message, such as " at line 3 column 9".
fn place_after(anchor: &str, message: &str) -> String {
    let rest = message.rsplit_once(anchor).map_or("", |(_, rest)| rest);
    rest.lines().next().unwrap_or_default().into()
}

/// The state of one read, which every seed and visitor shares.
#[derive(Default)]
pub(super) struct Reader {
    /// Whether the format is taken to describe itself, which serde has no way to ask.
    pub(super) is_human_readable: bool,
    max_depth: usize,
    depth: Cell<usize>,
    /// The error that waits while the format's own unwinds.
    fault: Cell<Option<Error>>,
    blame: Cell<Blame>,
    /// What a visitor said that it expects. A format asks only to report a mismatch.
    expected: Cell<Option<String>>,
    in_secret: Cell<bool>,
    /// Set by whatever takes at least one byte in every format.
    has_advanced: Cell<bool>,
    empty_elements: Cell<usize>,
}

impl Reader {
    /// Runs `read` one level down.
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
    fn element(&self, read: impl FnOnce() -> Result<bool>) -> Result<bool> {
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
