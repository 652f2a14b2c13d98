//! A `Value` in the shapes that the value it was made from would have.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_core::ser::{Serialize, SerializeStruct, Serializer};

use crate::document::Outline;
use crate::error::Result;
use crate::impls::duplicate_key;
use crate::model::{BeanView, Scalar, View, cast};
use crate::path::Step;
use crate::serde::dialects::{self, BINARY, SECTION, TOML_DATE};
use crate::serde::format::Format;
use crate::serde::level::Level;
use crate::serde::reader::{Reader, Relay};
use crate::serde::scalars::visit_scalars;
use crate::sort::Sort;
use crate::value::{Data, Row, Table, Value};

pub(super) struct Out<'a>(pub(super) &'a Value, pub(super) Level<'a>);

impl Serialize for Out<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(value, outer) = *self;
        let level = match &value.data {
            Data::Null | Data::Leaf(_) => outer,
            _ => outer.deeper()?,
        };
        let part = |value| Out(value, level);
        match &value.data {
            Data::Null => to.serialize_none(),
            Data::Leaf(Scalar::Text(text))
                if dialects::is_toml_date(value) && Format::of::<S::Error>() == Format::Toml =>
            {
                let mut date = to.serialize_struct(TOML_DATE[0], 1)?;
                date.serialize_field(TOML_DATE[1], &**text)?;
                date.end()
            }
            Data::Leaf(scalar) => level.scalar(scalar, to),
            Data::Some(inner) => to.serialize_some(&part(inner)),
            Data::List(elements) => to.collect_seq(elements.iter().map(part)),
            Data::Set(members) => to.collect_seq(members.rows().map(|row| part(&row.key))),
            Data::Map(entries) => {
                let rows = entries.rows();
                match key_texts(entries) {
                    Some(keys) => to.collect_map(
                        keys.iter()
                            .map(|key| &**key)
                            .zip(rows.map(|row| part(&row.value))),
                    ),
                    None => to.collect_seq(rows.map(|row| (part(&row.key), part(&row.value)))),
                }
            }
            Data::Bean(_) => Laid(Outline::of(BeanView::Dynamic(value)), level).serialize(to),
        }
    }
}

/// The keys as text, if each has an exact text that no other has.
fn key_texts(table: &Table) -> Option<Vec<Cow<'_, str>>> {
    let texts = table.rows().map(|row| match row.key.data {
        Data::Leaf(Scalar::Lossy(_) | Scalar::Bytes(_)) => None,
        _ => View::of(&row.key).text(),
    });
    let texts: Vec<_> = texts.collect::<Option<_>>()?;
    let mut sorted: Vec<&str> = texts.iter().map(|text| &**text).collect();
    sorted.order();
    sorted.is_sorted_by(|a, b| a != b).then_some(texts)
}

/// A bean inside a `Value`, or a part of one.
struct Laid<'a>(Outline<'a>, Level<'a>);

impl Serialize for Laid<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let level = self.1;
        match self.0 {
            Outline::Null => to.serialize_unit(),
            Outline::Name(name) => to.serialize_str(name),
            Outline::Version(version) => to.serialize_u32(version),
            Outline::Property(bean, index) => Out(
                cast(bean.get(index).view().any()),
                level.of(bean.flags(index)),
            )
            .serialize(to),
            Outline::Positions(bean) => {
                to.collect_seq(Outline::positions(bean).map(|part| Laid(part, level)))
            }
            Outline::Object(object) => {
                let members = object.to_vec(false).map_err(|error| level.fail(error))?;
                to.collect_map(
                    members
                        .into_iter()
                        .map(|member| (member.key, Laid(member.value, level))),
                )
            }
            Outline::Part(_) | Outline::Adapted(_) => {
                unreachable!("a `Value` has no attributes that reshape it")
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(in crate::serde) struct In<'r>(pub(in crate::serde) &'r Reader);

impl In<'_> {
    pub(in crate::serde) fn scalar<E>(self, scalar: Scalar<'_>) -> Result<Value, E> {
        Ok(match scalar {
            // RON gives any float that an `f32` holds as one, whose shortest digits are fewer.
            Scalar::F32(x) if self.0.format == Format::Ron => f64::from(x).into(),
            Scalar::Bytes(_) => self.marked(Value::leaf(scalar)),
            _ => Value::leaf(scalar),
        })
    }

    /// Notes on bytes, a list or a map that it may be the binary form of something else.
    fn marked(self, value: Value) -> Value {
        match self.0.may_be_binary() {
            true => value.in_dialect(&BINARY),
            false => value,
        }
    }
}

impl<'de> DeserializeSeed<'de> for In<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Value, D::Error> {
        if !self.0.is_direct(Format::Csv) {
            return from.deserialize_any(self);
        }
        let given = from.deserialize_str(self)?;
        Ok(given.as_str().map(dialects::cell).unwrap_or(given))
    }
}

impl<'de> Visitor<'de> for In<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting("a leaf, a list or a map", f)
    }

    visit_scalars!();

    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        self.visit_unit()
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Ok(match self.0.format {
            Format::Yaml => Value::null().in_dialect(&SECTION),
            _ => Value::null(),
        })
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<Value, D::Error> {
        self.0.nested(|| self.deserialize(from)).map(Value::some)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<Value, D::Error> {
        self.0.nested(|| self.deserialize(from))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Value, A::Error> {
        let read = |relay: &Relay<'_, A::Error>| {
            let mut elements = Vec::new();
            loop {
                match relay.lift(seq.next_element_seed(self)) {
                    Ok(Some(element)) => elements.push(element),
                    Ok(None) => return Ok(self.marked(Data::List(elements).into())),
                    Err(error) => return Err(error.within(Step::Index(elements.len()))),
                }
            }
        };
        self.0.nested(|| self.0.relay(read))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let read = |relay: &Relay<'_, A::Error>| object(self.0, Vec::new(), &mut map, relay);
        self.0.nested(|| self.0.relay(read))
    }

    /// A tag of YAML becomes the one key of an object, as a variant is in JSON.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Value, A::Error> {
        if self.0.may_be_binary() {
            return Err(de::Error::invalid_type(de::Unexpected::Enum, &self));
        }
        let read = |relay: &Relay<'_, A::Error>| {
            let (key, contents) = relay.lift(tagged.variant_seed(self))?;
            match relay.lift(contents.newtype_variant_seed(self)) {
                Ok(value) => of_rows(alloc::vec![Row::new(key, value)]),
                Err(error) => Err(error.within(View::of(&key).key_step())),
            }
        };
        self.0.nested(|| self.0.relay(read))
    }
}

/// Reads the next key of a map, unless it is at its end.
pub(in crate::serde) fn key<'de, A: MapAccess<'de>>(
    reader: &Reader,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<Option<Value>> {
    let key = relay.lift(map.next_key_seed(In(reader)))?;
    Ok(key.map(|key| match &key.data {
        // CSV gives its header as bytes.
        Data::Leaf(Scalar::Bytes(bytes))
            if reader.format == Format::Csv
                && let Ok(text) = str::from_utf8(bytes) =>
        {
            text.into()
        }
        _ => key,
    }))
}

/// Reads the value that follows `key`.
pub(in crate::serde) fn member<'de, A: MapAccess<'de>>(
    reader: &Reader,
    key: Value,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<Row> {
    match relay.lift(map.next_value_seed(In(reader))) {
        Ok(value) => Ok(Row::new(key, value)),
        Err(error) => Err(error.within(View::of(&key).key_step())),
    }
}

/// Reads one entry of a map, unless it is at its end.
pub(in crate::serde) fn row<'de, A: MapAccess<'de>>(
    reader: &Reader,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<Option<Row>> {
    let key = key(reader, map, relay)?;
    key.map(|key| member(reader, key, map, relay)).transpose()
}

/// Reads what a map has after `rows`. It becomes a bean with no name if all its keys are text.
pub(in crate::serde) fn object<'de, A: MapAccess<'de>>(
    reader: &Reader,
    mut rows: Vec<Row>,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<Value> {
    while let Some(row) = row(reader, map, relay)? {
        rows.push(row);
    }
    match &rows[..] {
        [only] if let Some(leaf) = dialects::unwrapped(reader.format, only) => Ok(leaf),
        _ => of_rows(rows).map(|object| In(reader).marked(object)),
    }
}

pub(in crate::serde) fn of_rows(rows: Vec<Row>) -> Result<Value> {
    if rows.iter().any(|row| row.key.as_str().is_none()) {
        return Ok(Data::Map(Box::new(table(rows)?)).into());
    }
    table(rows).map(Value::object)
}

pub(super) fn table(rows: Vec<Row>) -> Result<Table> {
    let table = Table::new(rows);
    match table.duplicate() {
        None => Ok(table),
        Some(place) => Err(duplicate_key(View::of(&table[place].key))),
    }
}
