//! Turns BSON into a `Value`, whose conversion to a type knows every shape that was written.

use alloc::vec::Vec;

use beans_core::__private::formats::{Row, Scalar, Table};
use bson::spec::BinarySubtype;
use bson::{Bson, Document};

use super::native::{NATIVE, Native};
use crate::{Error, ErrorKind, ReadOptions, Result, Step, Value};

pub(super) fn value(bson: &Bson, depth: usize, options: &ReadOptions) -> Result<Value> {
    match bson {
        Bson::Document(members) => document(members, depth, options),
        Bson::Array(elements) => {
            let depth = deeper(depth, options)?;
            let element = |(index, element)| {
                value(element, depth, options).map_err(|error| error.within(Step::Index(index)))
            };
            elements.iter().enumerate().map(element).collect()
        }
        _ => leaf(bson, options),
    }
}

pub(super) fn document(members: &Document, depth: usize, options: &ReadOptions) -> Result<Value> {
    let depth = deeper(depth, options)?;
    let mut rows = Vec::with_capacity(members.len());
    for (key, member) in members {
        let member = value(member, depth, options)
            .map_err(|error| error.within(Step::from(key).into_owned()))?;
        rows.push(Row::new(key.as_str().into(), member));
    }
    Ok(Value::object(Table::new(rows)))
}

fn deeper(depth: usize, options: &ReadOptions) -> Result<usize> {
    match depth < options.max_depth {
        true => Ok(depth + 1),
        false => Err(Error::too_deep(options.max_depth)),
    }
}

fn leaf(bson: &Bson, options: &ReadOptions) -> Result<Value> {
    Ok(match bson {
        Bson::Null => Value::null(),
        Bson::Boolean(x) => (*x).into(),
        Bson::Int32(n) => (*n).into(),
        Bson::Int64(n) => (*n).into(),
        Bson::Double(x) => (*x).into(),
        Bson::String(text) => text.as_str().into(),
        Bson::Binary(binary) if binary.subtype == BinarySubtype::Generic => {
            Value::leaf(Scalar::Bytes(binary.bytes.as_slice().into()))
        }
        _ if let Some((native, text)) = Native::print(bson) => Value::from(text)
            .named(Some(native.name().into()))
            .in_dialect(&NATIVE),
        // It may be in a property that is passed over. Every leaf refuses such text, and so does
        // every writer if it ends up in a `Value`.
        _ if options.ignore_unknown => Value::leaf(Scalar::Lossy(
            alloc::format!("{:?}", bson.element_type()).into(),
        )),
        _ => {
            let message = format_args!("no model holds this BSON {:?}", bson.element_type());
            return Err(Error::new(ErrorKind::Conversion, message));
        }
    })
}
