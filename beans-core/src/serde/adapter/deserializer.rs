//! Deserializes from a `Value` that is a plain document.

use serde_core::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde_core::de::{Deserializer, Error as _, IntoDeserializer, Unexpected, Visitor};

use super::Fault;
use crate::model::{Integer, Offer, Scalar};
use crate::value::{Data, Row, Value};

#[derive(Clone, Copy)]
pub(in crate::serde) struct ValueDeserializer<'de> {
    value: &'de Value,
    offer: &'de Offer<'de>,
    /// Whether text is only text. That of a key never is.
    is_exact: bool,
    /// Whether this is the rest of an object, of which a struct or an enum takes only its own part.
    is_flattened: bool,
    is_human_readable: bool,
}

impl<'de> ValueDeserializer<'de> {
    pub(in crate::serde) fn new(offer: &'de Offer<'de>) -> Self {
        Self {
            value: offer.value,
            offer,
            is_exact: offer.is_exact,
            is_flattened: offer.is_flattened,
            is_human_readable: true,
        }
    }

    /// The same, for a value that a binary format gave.
    pub(in crate::serde) fn binary(self) -> Self {
        Self {
            is_human_readable: false,
            ..self
        }
    }

    fn part(self, value: &'de Value) -> Self {
        Self {
            value,
            is_exact: self.offer.is_exact,
            is_flattened: false,
            ..self
        }
    }

    fn rows(self) -> impl Iterator<Item = &'de Row> {
        self.value
            .table()
            .into_iter()
            .flat_map(|table| table.rows())
    }

    fn members(
        self,
        rows: impl Iterator<Item = &'de Row>,
    ) -> MapDeserializer<'de, impl Iterator<Item = (Self, Self)>, Fault> {
        MapDeserializer::new(rows.map(move |row| {
            (
                Self {
                    is_exact: false,
                    ..self.part(&row.key)
                },
                self.part(&row.value),
            )
        }))
    }

    /// The rows that have one of `keys`.
    fn ask(self, keys: &'static [&'static str]) -> impl Iterator<Item = &'de Row> {
        self.offer.asked.set(Some(keys));
        self.rows()
            .filter(|row| row.key.as_str().is_some_and(|key| keys.contains(&key)))
    }

    fn parsed<T: core::str::FromStr>(self) -> Option<T> {
        self.value.as_str().filter(|_| !self.is_exact)?.parse().ok()
    }
}

impl<'de> IntoDeserializer<'de, Fault> for ValueDeserializer<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! parsing {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            match self.parsed() {
                Some(parsed) => visitor.$visit(parsed),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for ValueDeserializer<'de> {
    type Error = Fault;

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.value.data {
            _ if let Some(shown) = self
                .value
                .dialect
                .and_then(|dialect| dialect.for_functions?(self.value)) =>
            {
                Shown(shown).deserialize_any(visitor)
            }
            Data::Null | Data::Some(_) => visitor.visit_unit(),
            Data::Leaf(scalar) => leaf(scalar, visitor),
            Data::List(elements) => {
                SeqDeserializer::new(elements.iter().map(|element| self.part(element)))
                    .deserialize_any(visitor)
            }
            Data::Set(members) => {
                SeqDeserializer::new(members.rows().map(|row| self.part(&row.key)))
                    .deserialize_any(visitor)
            }
            Data::Map(_) | Data::Bean(_) => self.members(self.rows()).deserialize_any(visitor),
        }
    }

    parsing! {
        deserialize_bool visit_bool, deserialize_f32 visit_f32, deserialize_f64 visit_f64,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.value.data {
            _ if self.is_flattened => visitor.visit_some(self),
            Data::Null => visitor.visit_none(),
            Data::Some(inner) => visitor.visit_some(self.part(inner)),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if let Some(structs) = &self.offer.structs {
            let object = core::ptr::from_ref(self.value).addr();
            structs.borrow_mut().insert(object, (name, keys));
        }
        match self.is_flattened {
            true => visitor.visit_map(self.members(self.ask(keys))),
            false => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let row = match self.value.as_str() {
            Some(name) => return visitor.visit_enum(name.into_deserializer()),
            None if self.is_flattened => self.ask(names).next(),
            None => self.rows().next().filter(|_| self.rows().nth(1).is_none()),
        };
        let row = row.ok_or_else(|| {
            Fault::invalid_type(Unexpected::Other("something else"), &"a variant")
        })?;
        visitor.visit_enum(MapAccessDeserializer::new(self.members([row].into_iter())))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.value.as_str() {
            Some(text) => visitor.visit_borrowed_str(text),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    serde_core::forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}

/// Numbers are given as serde_json gives them, in 64 bits where they fit.
fn leaf<'de, V: Visitor<'de>>(scalar: &'de Scalar<'_>, visitor: V) -> Result<V::Value, Fault> {
    match (scalar, scalar.integer()) {
        (_, Some(n)) if let Some(n) = n.fit() => visitor.visit_u64(n),
        (_, Some(n)) if let Some(n) = n.fit() => visitor.visit_i64(n),
        (_, Some(Integer::Natural(n))) => visitor.visit_u128(n),
        (_, Some(Integer::Negative(n))) => visitor.visit_i128(n),
        (Scalar::Bool(yes), _) => visitor.visit_bool(*yes),
        (Scalar::F32(x), _) => visitor.visit_f32(*x),
        (Scalar::F64(x), _) => visitor.visit_f64(*x),
        (Scalar::Char(c), _) => visitor.visit_char(*c),
        (Scalar::Text(text), _) => visitor.visit_borrowed_str(text),
        (Scalar::Bytes(bytes), _) => visitor.visit_borrowed_bytes(bytes),
        (lossy, _) => Err(Fault::custom(lossy)),
    }
}

/// Text, or an object of such, that a dialect has made and that nothing can borrow from.
struct Shown(Value);

impl<'de> IntoDeserializer<'de, Fault> for Shown {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Shown {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let members = self
            .0
            .entries()
            .map(|(key, value)| (Self(key.clone()), Self(value.clone())));
        match self.0.as_str() {
            Some(text) => visitor.visit_str(text),
            None => MapDeserializer::new(members).deserialize_any(visitor),
        }
    }

    serde_core::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
