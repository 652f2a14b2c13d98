//! A `Value` in serde: as plain data where the format is for people, and with a tag on every part
//! where it is not, since such a format may be unable to say what comes next.

mod plain;
mod tagged;

use serde_core::de::{DeserializeSeed, Deserializer};
use serde_core::ser::{Serialize, Serializer};

pub(super) use plain::{In, key, member, object, of_rows, row};
pub(super) use tagged::In as Tagged;

use super::level::Level;
use super::reader::Reader;

use crate::build::Target;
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

pub(super) fn read<'de, D: Deserializer<'de>>(
    reader: &Reader,
    target: Target<'_>,
    from: D,
) -> Result<(), D::Error> {
    if !from.is_human_readable() {
        return tagged::In(reader)
            .deserialize(from)
            .map(|value| target.put(value));
    }
    // Its dialect knows the tagged form, which may come through serde's buffer.
    let value = plain::In(reader).deserialize(from)?;
    target.own_value(value).map_err(|error| reader.fail(error))
}
