//! Turns any value into BSON.

use alloc::vec::Vec;

use beans_core::__private::formats::{
    Absent, BeanView, Excerpt, List, ListView, MAX_BSON_DEPTH, MapView, Member, Outline, Primitive,
    Scalar, Shape, Structure, Style, Tagging, View,
};
use bson::spec::BinarySubtype;
use bson::{Binary, Bson, Document};

use super::native::{self, Native};
use crate::map_keys;
use crate::{Error, ErrorKind, Result, Step};

pub(super) fn value(view: View<'_>, depth: usize) -> Result<Bson> {
    let deeper = || match depth < MAX_BSON_DEPTH {
        true => Ok(depth + 1),
        false => Err(Error::too_deep(MAX_BSON_DEPTH)),
    };
    if let Some(inner) = view.unwrapped() {
        return match view.model().structure() {
            Structure::Bean(_) => value(inner, deeper()?),
            _ => value(inner, depth),
        };
    }
    match view.shape() {
        Shape::None => Ok(Bson::Null),
        Shape::Some(inner) => match value(inner, depth)? {
            Bson::Null => Err(some_null()),
            held => Ok(held),
        },
        Shape::Leaf(leaf) => scalar(leaf.scalar(), view),
        Shape::List(elements) => list(elements, deeper()?),
        Shape::Map(entries) => map(entries, deeper()?),
        Shape::Bean(bean) => laid_out(Outline::of(bean), deeper()?),
    }
}

fn some_null() -> Error {
    let message = "BSON cannot tell this `Some` from `None`, since what it holds is null";
    Error::new(ErrorKind::Conversion, message)
}

fn scalar(scalar: Scalar<'_>, view: View<'_>) -> Result<Bson> {
    use Primitive::{I8, I16, I32, U8, U16};
    if let Some(integer) = scalar.integer() {
        // The width goes by the type, so that a field has the same one in every document.
        let stored = match scalar.primitive() {
            I8 | I16 | I32 | U8 | U16 => integer.fit().map(Bson::Int32),
            _ => integer.fit().map(Bson::Int64),
        };
        let expected = "an integer that fits BSON's 64 signed bits";
        return stored.ok_or_else(|| Error::expected(ErrorKind::Conversion, expected, scalar));
    }
    match scalar {
        Scalar::Bool(x) => Ok(x.into()),
        Scalar::Bytes(bytes) => Ok(binary(bytes.into_owned())),
        Scalar::Lossy(_) => Err(map_keys::unwritable(&scalar)),
        _ if let Some(number) = scalar.float() => Ok(number.into()),
        _ if let Some(native) = Native::of(view) => native.parse(&scalar.into_text()),
        _ => Ok(scalar.into_text().into_owned().into()),
    }
}

fn binary(bytes: Vec<u8>) -> Bson {
    let subtype = BinarySubtype::Generic;
    Binary { subtype, bytes }.into()
}

/// Whether a list is stored as one binary value.
pub(super) fn is_bytes(list: &List) -> bool {
    list.element().is_own_leaf::<u8>()
}

fn list(list: ListView<'_>, depth: usize) -> Result<Bson> {
    if is_bytes(list.list) {
        let mut bytes = Vec::with_capacity(list.len());
        list.each(|byte| bytes.extend(byte.any().downcast_ref::<u8>()));
        return Ok(binary(bytes));
    }
    let elements = list.to_vec().into_iter().enumerate();
    elements
        .map(|(index, part)| value(part, depth).map_err(|error| error.within(Step::Index(index))))
        .collect()
}

fn map(map: MapView<'_>, depth: usize) -> Result<Bson> {
    let is_document = !map.is_set() && map_keys::is_object(map);
    let (mut document, mut array) = (Document::new(), Vec::new());
    let mut add = |key: View<'_>, entry: View<'_>| match key.key_scalar() {
        Some(lossy @ Scalar::Lossy(_)) => Err(map_keys::unwritable(&lossy)),
        Some(name) if is_document => insert(&mut document, &name.into_text(), value(entry, depth)?),
        _ => {
            let key = value(key, depth)?;
            array.push(match map.is_set() {
                true => key,
                false => Bson::Array(alloc::vec![key, value(entry, depth)?]),
            });
            Ok(())
        }
    };
    map.try_each(|key, entry| {
        add(key, entry).map_err(|error| match error.kind() {
            // A key that is too deep to write is too deep to show.
            ErrorKind::Limit => error,
            _ => error.masked_if(key.holds_secret()).within(key.key_step()),
        })
    })?;
    Ok(if is_document {
        document.into()
    } else {
        Bson::Array(array)
    })
}

fn insert(document: &mut Document, key: &str, value: Bson) -> Result<()> {
    if key.contains('\0') {
        let found = format_args!("\"{}\"", Excerpt(key));
        return Err(Error::expected(
            ErrorKind::Conversion,
            "a key with no NUL in it",
            found,
        ));
    }
    match document.insert(key, value) {
        None => Ok(()),
        Some(_) => Err(Error::new(
            ErrorKind::Conversion,
            "two keys have the same text",
        )),
    }
}

fn laid_out(outline: Outline<'_>, depth: usize) -> Result<Bson> {
    match outline {
        Outline::Null => Ok(Bson::Null),
        Outline::Name(name) => Ok(name.into()),
        Outline::Version(version) => Ok(i64::from(version).into()),
        Outline::Property(bean, index) => {
            value(bean.get(index).view(), depth).map_err(|error| bean.within(index, error))
        }
        Outline::Part(part) => value(part.view(), depth),
        Outline::Adapted(adapted) => value(View::of(&adapted.to_value()?), depth)
            .map(native::from_extended)
            .map_err(|error| adapted.within(error)),
        Outline::Positions(bean) => Outline::positions(bean)
            .map(|part| laid_out(part, depth))
            .collect(),
        Outline::Object(object) => {
            let mut document = Document::new();
            let mut add = |Member { key, value, .. }: Member<'_>| match (
                laid_out(value.clone(), depth)?,
                value,
            ) {
                (Bson::Null, Outline::Property(bean, index))
                    if is_none_when_absent(bean, index) =>
                {
                    Ok(())
                }
                (bson, Outline::Property(bean, index)) => insert(&mut document, &key, bson)
                    .map_err(|error| error.under(bean.step(index).as_slice())),
                (bson, _) => insert(&mut document, &key, bson),
            };
            object.give(&mut add, false)?;
            Ok(document.into())
        }
    }
}

/// Whether a null can be left out. Serde's attributes say for themselves what is.
fn is_none_when_absent(bean: BeanView<'_>, index: usize) -> bool {
    let BeanView::Typed { meta, active, .. } = bean else {
        return false;
    };
    let spec = active.form().spec;
    // Which members it has may tell an untagged variant from another.
    let is_free =
        !spec.follows_serde && spec.tagging != Tagging::Untagged && active.style() == Style::Named;
    is_free && matches!(meta.absent(&active.stored()[index]), Absent::None)
}
