//! A `Value` in the shapes that the value it was made from would have.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_core::ser::{Serialize, Serializer};

use crate::document::Outline;
use crate::error::Result;
use crate::impls::duplicate_key;
use crate::model::{BeanView, Scalar, View, cast};
use crate::path::Step;
use crate::serde::level::Level;
use crate::serde::reader::{Reader, Relay};
use crate::serde::scalars::visit_scalars;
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
            Data::Leaf(scalar) => level.scalar(scalar, to),
            Data::Some(inner) => to.serialize_some(&part(inner)),
            Data::List(elements) => to.collect_seq(elements.iter().map(part)),
            Data::Set(members) => to.collect_seq(members.rows().iter().map(|row| part(&row.key))),
            Data::Map(entries) => {
                let rows = entries.rows().iter();
                match key_texts(entries.rows()) {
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
fn key_texts(rows: &[Row]) -> Option<Vec<Cow<'_, str>>> {
    let texts = rows.iter().map(|row| match row.key.data {
        Data::Leaf(Scalar::Lossy(_) | Scalar::Bytes(_)) => None,
        _ => View::of(&row.key).text(),
    });
    let texts: Vec<_> = texts.collect::<Option<_>>()?;
    (BTreeSet::from_iter(&texts).len() == texts.len()).then_some(texts)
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
    fn scalar<E>(self, scalar: Scalar<'_>) -> Result<Value, E> {
        Ok(Value::leaf(scalar))
    }
}

impl<'de> DeserializeSeed<'de> for In<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Value, D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for In<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting("a leaf, a list or a map", f)
    }

    visit_scalars!();

    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::null())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::null())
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
                    Ok(None) => return Ok(Data::List(elements).into()),
                    Err(error) => return Err(error.within(Step::Index(elements.len()))),
                }
            }
        };
        self.0.nested(|| self.0.relay(read))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let read = |relay: &Relay<'_, A::Error>| object(self.0, None, &mut map, relay);
        self.0.nested(|| self.0.relay(read))
    }
}

/// Reads one entry of a map, unless it is at its end.
pub(in crate::serde) fn row<'de, A: MapAccess<'de>>(
    reader: &Reader,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<Option<Row>> {
    let Some(key) = relay.lift(map.next_key_seed(In(reader)))? else {
        return Ok(None);
    };
    match relay.lift(map.next_value_seed(In(reader))) {
        Ok(value) => Ok(Some(Row::new(key, value))),
        Err(error) => Err(error.within(View::of(&key).key_step())),
    }
}

/// Reads the rest of a map. It becomes a bean with no name if all its keys are text.
pub(in crate::serde) fn object<'de, A: MapAccess<'de>>(
    reader: &Reader,
    first: Option<Row>,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<Value> {
    let mut rows = Vec::from_iter(first);
    while let Some(row) = row(reader, map, relay)? {
        rows.push(row);
    }
    of_rows(rows)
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
        Some(place) => Err(duplicate_key(View::of(&table.rows()[place].key))),
    }
}
