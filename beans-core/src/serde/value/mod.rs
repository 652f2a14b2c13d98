//! A `Value` in serde: as plain data where the format is for people, and with a tag on every part
//! where it is not, since such a format may be unable to say what comes next.

mod plain;
mod tagged;

use serde_core::de::{DeserializeSeed, Deserializer};
use serde_core::ser::{Serialize, Serializer};

pub(super) use plain::{In, object, of_rows, row};

use super::level::Level;
use super::reader::Reader;

use crate::value::Value;

pub(super) fn write<S: Serializer>(
    value: &Value,
    level: Level<'_>,
    to: S,
) -> Result<S::Ok, S::Error> {
    if to.is_human_readable() {
        plain::Out(value, level).serialize(to)
    } else {
        tagged::Out(value, level).serialize(to)
    }
}

pub(super) fn read<'de, D: Deserializer<'de>>(reader: &Reader, from: D) -> Result<Value, D::Error> {
    if from.is_human_readable() {
        plain::In(reader).deserialize(from)
    } else {
        tagged::In(reader).deserialize(from)
    }
}
