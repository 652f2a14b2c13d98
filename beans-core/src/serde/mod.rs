//! The bridge between models and serde. It is here, and not with the other integrations, because
//! only this crate may implement serde's traits for `Value`, `Path` and `Patch`.

mod adapter;
mod dialects;
mod format;
mod level;
mod native;
mod read;
mod reader;
mod scalars;
mod value;
mod write;

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

pub use adapter::{Reads, Through, Writes, opaque};

pub use native::native_name;
pub use read::{Refusal, read, read_part};

pub use write::write;

use crate::build::Gate;
use crate::limits::MAX_SERDE_DEPTH;
use crate::model::{Readable, Ref};
use crate::{Modeled, Path, Value};

/// Serializes any modeled value with the calls that serde's derive would make.
///
/// # Errors
///
/// The format's own, and for a value that nests deeper than 128 or has no exact
/// text form, such as a path that is not UTF-8.
pub fn serialize<T: Readable + ?Sized, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    write(value.__view(), false, serializer)
        .map_err(|(theirs, ours)| ours.map_or(theirs, serde_core::ser::Error::custom))
}

/// Deserializes any modeled value, through `pre_build` and every check.
///
/// # Errors
///
/// Malformed input gives the format's own error. Anything else gives one that holds the text of an
/// [`Error`](crate::Error): an unknown property, nesting deeper than 128, or every violation.
pub fn deserialize<'de, T: Modeled, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    read(deserializer, false, Gate::new(), MAX_SERDE_DEPTH).map_err(Refusal::into_theirs)
}

impl Serialize for Ref<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(self, serializer)
    }
}

macro_rules! through_the_model {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize(self, serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize(deserializer)
            }
        }
    )*};
}

through_the_model!(Path, Value);
#[cfg(feature = "diff")]
through_the_model!(crate::LogEntry, crate::Patch);
