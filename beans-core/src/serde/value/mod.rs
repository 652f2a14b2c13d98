//! A `Value` in serde: as plain data where the format is for people, and with a tag on every part
//! where it is not, since such a format may be unable to say what comes next.

mod plain;
mod tagged;

use alloc::vec::Vec;

use serde_core::de::{DeserializeSeed, Deserializer};
use serde_core::ser::{Serialize, Serializer};

pub(super) use plain::{object, row};

use super::read::Reader;
use super::write::Level;
use crate::error::Result;
use crate::impls::duplicate_key;
use crate::model::View;
use crate::value::{Row, Table, Value};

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

fn table(rows: Vec<Row>) -> Result<Table> {
    let table = Table::new(rows);
    match table.duplicate() {
        None => Ok(table),
        Some(place) => Err(duplicate_key(View::of(&table.rows()[place].key))),
    }
}
