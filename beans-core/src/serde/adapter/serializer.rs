//! Serializes to a `Value`, in the shapes that a self-describing format would have.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use serde_core::ser::{self, Error as _, Serialize, Serializer};

use super::Fault;
use crate::error::Error;
use crate::limits::MAX_SERDE_DEPTH;
use crate::model::Scalar;
use crate::serde::dialects::JSON_NUMBER;
use crate::value::{Data, Row, Table, Value};

#[derive(Clone, Copy)]
pub(super) struct ValueSerializer {
    depth: usize,
}

impl ValueSerializer {
    pub(super) const TOP: Self = Self { depth: 0 };

    fn deeper(self) -> Result<Self, Fault> {
        match self.depth {
            MAX_SERDE_DEPTH => Err(Fault::custom(Error::too_deep(MAX_SERDE_DEPTH))),
            depth => Ok(Self { depth: depth + 1 }),
        }
    }

    fn parts(self, variant: Option<&'static str>) -> Result<Parts, Fault> {
        Ok(Parts {
            inner: self.deeper()?,
            variant,
            rows: Vec::new(),
        })
    }
}

macro_rules! leaves {
    ($($method:ident($type:ty)),*) => {$(
        fn $method(self, value: $type) -> Result<Value, Fault> {
            Ok(value.into())
        }
    )*};
}

impl Serializer for ValueSerializer {
    type Ok = Value;
    type Error = Fault;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    leaves! {
        serialize_bool(bool), serialize_char(char), serialize_str(&str),
        serialize_f32(f32), serialize_f64(f64), serialize_i128(i128), serialize_u128(u128),
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Value, Fault> {
        Ok(Value::leaf(Scalar::Bytes(bytes.into())))
    }

    fn serialize_none(self) -> Result<Value, Fault> {
        Ok(Value::null())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value, Fault> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Value, Fault> {
        Ok(Value::null())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Value, Fault> {
        Ok(Value::null())
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
    ) -> Result<Value, Fault> {
        Ok(name.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<Value, Fault> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<Value, Fault> {
        Ok(under(Some(name), value.serialize(self.deeper()?)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts, Fault> {
        self.parts(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts, Fault> {
        self.parts(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Parts, Fault> {
        self.parts(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Parts, Fault> {
        self.parts(Some(name))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts, Fault> {
        self.parts(None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Parts, Fault> {
        self.parts(None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Parts, Fault> {
        self.parts(Some(name))
    }
}

fn under(variant: Option<&'static str>, value: Value) -> Value {
    match variant {
        Some(name) => Value::object(Table::new(alloc::vec![Row::new(name.into(), value)])),
        None => value,
    }
}

/// The parts of a list or an object so far.
pub(super) struct Parts {
    inner: ValueSerializer,
    variant: Option<&'static str>,
    rows: Vec<Row>,
}

impl Parts {
    fn push<T: Serialize + ?Sized>(&mut self, key: Value, value: &T) -> Result<(), Fault> {
        self.rows.push(Row::new(key, value.serialize(self.inner)?));
        Ok(())
    }

    fn list(self) -> Result<Value, Fault> {
        Ok(under(
            self.variant,
            self.rows.into_iter().map(|row| row.value).collect(),
        ))
    }

    fn object(self) -> Result<Value, Fault> {
        if let [only] = &*self.rows
            && only.key.as_str() == Some(JSON_NUMBER)
        {
            return number(&only.value.to_string());
        }
        let has_text_keys = self.rows.iter().all(|row| row.key.as_str().is_some());
        let table = Table::new(self.rows);
        if table.duplicate().is_some() {
            return Err(Fault::custom("a key is given twice"));
        }
        Ok(under(
            self.variant,
            match has_text_keys {
                true => Value::object(table),
                false => Data::Map(Box::new(table)).into(),
            },
        ))
    }
}

fn number(digits: &str) -> Result<Value, Fault> {
    let whole = digits
        .parse::<i64>()
        .map(Value::from)
        .or_else(|_| digits.parse::<i128>().map(Value::from))
        .or_else(|_| digits.parse::<u128>().map(Value::from));
    whole
        .or_else(|_| digits.parse::<f64>().map(Value::from))
        .map_err(Fault::custom)
}

macro_rules! compound {
    ($($name:ident, $method:ident($($key:ident)?), $end:ident;)*) => {$(
        impl ser::$name for Parts {
            type Ok = Value;
            type Error = Fault;

            fn $method<T>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Fault>
            where
                T: Serialize + ?Sized,
            {
                self.push(None$(.or(Some($key.into())))?.unwrap_or_default(), value)
            }

            fn end(self) -> Result<Value, Fault> {
                self.$end()
            }
        }
    )*};
}

compound! {
    SerializeSeq, serialize_element(), list;
    SerializeTuple, serialize_element(), list;
    SerializeTupleStruct, serialize_field(), list;
    SerializeTupleVariant, serialize_field(), list;
    SerializeStruct, serialize_field(key), object;
    SerializeStructVariant, serialize_field(key), object;
}

impl ser::SerializeMap for Parts {
    type Ok = Value;
    type Error = Fault;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Fault> {
        self.push(key.serialize(self.inner)?, &())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Fault> {
        let row = self
            .rows
            .last_mut()
            .ok_or_else(|| Fault::custom("a value has no key"))?;
        row.value = value.serialize(self.inner)?;
        Ok(())
    }

    fn end(self) -> Result<Value, Fault> {
        self.object()
    }
}
