//! Deserializes a value over its model, through the gate.

mod ahead;
mod beans;
mod fields;
mod variants;

mod seed;

use alloc::string::{String, ToString};

use serde_core::de::{self, DeserializeSeed, Deserializer};

use seed::TargetSeed;

use super::format::{Format, is_buffer};
use super::reader::{Blame, Reader, Relay};

use crate::Modeled;
use crate::build::{Gate, Target};
use crate::error::{Error, Result};

/// Deserializes a `T`, from what `write` gives with the same `follows_structure`.
pub fn read<'de, T: Modeled, D: Deserializer<'de>>(
    from: D,
    follows_structure: bool,
    gate: Gate,
    max_depth: usize,
) -> Result<T, Refusal<D::Error>> {
    let mut reader = Reader::new(
        Format::of::<D::Error>(),
        from.is_human_readable(),
        max_depth,
    );
    (reader.follows_structure, reader.is_buffered) = (follows_structure, is_buffer::<D>());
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

/// Deserializes a part of a value, whole and as it is in Rust, from a binary format. It says only
/// whether it could.
pub fn read_part<'de, D: Deserializer<'de>>(from: D, target: Target<'_>, max_depth: usize) -> bool {
    let mut reader = Reader::new(Format::of::<D::Error>(), false, max_depth);
    reader.follows_structure = true;
    TargetSeed::new(&reader, target).deserialize(from).is_ok()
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
