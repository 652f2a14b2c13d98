//! A `Value` with nothing left out, for formats that do not describe themselves.
//!
//! Each part is the tuple `(tag, type name, contents)`. This is a stored format: the tables below
//! may grow at their ends, and nothing else may change.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde_core::ser::{Serialize, Serializer};

use super::plain::table;

use crate::error::{Error, ErrorKind, Result};
use crate::impls::model_of_primitive;
use crate::model::{Flags, Header, Primitive, Scalar, Style};
use crate::serde::level::Level;
use crate::serde::reader::Reader;
use crate::serde::scalars::ask_for;
use crate::value::{Data, Row, Table, Value};

#[derive(Clone, Copy, PartialEq)]
enum Tag {
    Null,
    Some,
    List,
    Set,
    Map,
    Bean,
    Bytes,
    Leaf(Primitive),
}

#[rustfmt::skip]
const TAGS: [Tag; 24] = {
    use Primitive::*;
    use Tag::Leaf;
    [
        Tag::Null, Tag::Some, Tag::List, Tag::Set, Tag::Map, Tag::Bean, Tag::Bytes,
        Leaf(String), Leaf(Bool), Leaf(Char), Leaf(F32), Leaf(F64),
        Leaf(I8), Leaf(I16), Leaf(I32), Leaf(I64), Leaf(I128), Leaf(Isize),
        Leaf(U8), Leaf(U16), Leaf(U32), Leaf(U64), Leaf(U128), Leaf(Usize),
    ]
};
const STYLES: [Style; 4] = [Style::Named, Style::Tuple, Style::Newtype, Style::Unit];
const FLAGS: [Flags; 4] = [Flags::ID, Flags::IGNORE, Flags::SECRET, Flags::READ_ONLY];

/// A bean's style, variant, version, and whether its properties are in definition order.
type Head<Text> = (u8, Option<(Text, usize)>, u32, bool);

fn code<T: PartialEq>(table: &[T], entry: T) -> u8 {
    table.iter().take_while(|other| **other != entry).count() as u8
}

pub(super) struct Out<'a>(pub(super) &'a Value, pub(super) Level<'a>);

impl Serialize for Out<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(value, level) = *self;
        let tag = match &value.data {
            Data::Null => Tag::Null,
            Data::Some(_) => Tag::Some,
            Data::List(_) => Tag::List,
            Data::Set(_) => Tag::Set,
            Data::Map(_) => Tag::Map,
            Data::Bean(_) => Tag::Bean,
            Data::Leaf(Scalar::Bytes(_)) => Tag::Bytes,
            Data::Leaf(scalar) => Tag::Leaf(scalar.primitive()),
        };
        (code(&TAGS, tag), value.name(), Contents(&value.data, level)).serialize(to)
    }
}

struct Contents<'a>(&'a Data, Level<'a>);

impl Serialize for Contents<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(data, level) = *self;
        match data {
            Data::Null => to.serialize_unit(),
            Data::Leaf(scalar) => level.scalar(scalar, to),
            Data::Some(inner) => Out(inner, level.deeper()?).serialize(to),
            Data::List(elements) => {
                let level = level.deeper()?;
                to.collect_seq(elements.iter().map(|element| Out(element, level)))
            }
            Data::Set(table) | Data::Map(table) => Rows(table, level.deeper()?).serialize(to),
            Data::Bean(bean) => {
                let (header, table) = &**bean;
                let variant = header
                    .variant
                    .as_ref()
                    .map(|(name, place)| (&**name, *place));
                let head: Head<&str> = (
                    code(&STYLES, header.style),
                    variant,
                    header.version,
                    header.declared,
                );
                (head, Rows(table, level.deeper()?)).serialize(to)
            }
        }
    }
}

struct Rows<'a>(&'a Table, Level<'a>);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.0.rows().map(|row| {
            let bits = (0..)
                .zip(FLAGS)
                .map(|(bit, flag)| u8::from(row.flags.has(flag)) << bit);
            (
                Out(&row.key, self.1),
                Out(&row.value, self.1.of(row.flags)),
                bits.sum::<u8>(),
            )
        }))
    }
}

/// Defines a seed that asks for a tuple or a sequence and reads it with the given code.
macro_rules! seed {
    ($vis:vis $name:ident -> $type:ty, $ask:ident($($len:literal)?), |$reader:ident, $seq:ident| $body:expr) => {
        $vis struct $name<'r>($vis &'r Reader);

        impl<'de> DeserializeSeed<'de> for $name<'_> {
            type Value = $type;

            fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<$type, D::Error> {
                from.$ask($($len,)? self)
            }
        }

        impl<'de> Visitor<'de> for $name<'_> {
            type Value = $type;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.expecting(EXPECTED, f)
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut $seq: A) -> Result<$type, A::Error> {
                let $reader = self.0;
                $body
            }
        }
    };
}

const EXPECTED: &str = "a `Value` as this library writes it";

#[cold]
fn malformed<E: de::Error>(reader: &Reader) -> E {
    reader.fail(Error::expected(
        ErrorKind::Syntax,
        EXPECTED,
        "something else",
    ))
}

fn given<T, E: de::Error>(reader: &Reader, part: Option<T>) -> Result<T, E> {
    part.ok_or_else(|| malformed(reader))
}

seed!(pub(in crate::serde) In -> Value, deserialize_tuple(3), |reader, seq| {
    let tag: u8 = given(reader, seq.next_element()?)?;
    let tag = *given(reader, TAGS.get(usize::from(tag)))?;
    let name: Option<String> = given(reader, seq.next_element()?)?;
    let data = given(reader, seq.next_element_seed(ContentsIn(reader, tag))?)?;
    Ok(Value::from(data).named(name.map(Cow::Owned)))
});

seed!(ListIn -> Vec<Value>, deserialize_seq(), |reader, seq| {
    core::iter::from_fn(|| seq.next_element_seed(In(reader)).transpose()).collect()
});

seed!(RowsIn -> Table, deserialize_seq(), |reader, seq| {
    let mut rows = Vec::new();
    while let Some(row) = seq.next_element_seed(RowIn(reader))? {
        rows.push(row);
    }
    table(rows).map_err(|error| reader.fail(error))
});

seed!(RowIn -> Row, deserialize_tuple(3), |reader, seq| {
    let key = given(reader, seq.next_element_seed(In(reader))?)?;
    let value = given(reader, seq.next_element_seed(In(reader))?)?;
    let bits: u8 = given(reader, seq.next_element()?)?;
    if bits >> FLAGS.len() != 0 {
        return Err(malformed(reader));
    }
    let on = (0..).zip(FLAGS).filter(|(bit, _)| bits >> bit & 1_u8 == 1);
    Ok(Row { key, value, flags: on.fold(Flags::NONE, |all, (_, flag)| all.union(flag)) })
});

seed!(BeanIn -> Data, deserialize_tuple(2), |reader, seq| {
    let (style, variant, version, declared): Head<String> = given(reader, seq.next_element()?)?;
    let style = *given(reader, STYLES.get(usize::from(style)))?;
    let table = given(reader, seq.next_element_seed(RowsIn(reader))?)?;
    if version == 0 || table.rows().any(|row| row.key.as_str().is_none()) {
        return Err(malformed(reader));
    }
    let variant = variant.map(|(name, place)| (name.into(), place));
    Ok(Data::Bean(Box::new((Header { style, variant, version, declared }, table))))
});

struct ContentsIn<'r>(&'r Reader, Tag);

impl<'de> DeserializeSeed<'de> for ContentsIn<'_> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Data, D::Error> {
        let Self(reader, tag) = self;
        match tag {
            Tag::Null => <()>::deserialize(from).map(|()| Data::Null),
            Tag::Bytes => from
                .deserialize_byte_buf(super::plain::In(reader))
                .map(|bytes| bytes.data),
            Tag::Leaf(primitive) => leaf(reader, primitive, from),
            Tag::Some => reader.nested(|| {
                In(reader)
                    .deserialize(from)
                    .map(|inner| Value::some(inner).data)
            }),
            Tag::List => reader.nested(|| ListIn(reader).deserialize(from).map(Data::List)),
            Tag::Set => reader.nested(|| {
                RowsIn(reader)
                    .deserialize(from)
                    .map(Box::new)
                    .map(Data::Set)
            }),
            Tag::Map => reader.nested(|| {
                RowsIn(reader)
                    .deserialize(from)
                    .map(Box::new)
                    .map(Data::Map)
            }),
            Tag::Bean => reader.nested(|| BeanIn(reader).deserialize(from)),
        }
    }
}

fn leaf<'de, D: Deserializer<'de>>(
    reader: &Reader,
    primitive: Primitive,
    from: D,
) -> Result<Data, D::Error> {
    let model = given(reader, model_of_primitive(primitive))?;
    let Data::Leaf(leaf) = ask_for(primitive, from, super::plain::In(reader))?.data else {
        return Err(malformed(reader));
    };
    // A format may give a number in another width than it was written in.
    let made = Value::made_as(model, |target| target.scalar(&leaf));
    made.map(|leaf| leaf.data)
        .map_err(|error| reader.fail(error))
}
