//! Turns any value into BSON.

use alloc::vec::Vec;

use beans_core::__private::formats::{
    Absent, Adapted, BeanView, Excerpt, List, ListView, MAX_BSON_DEPTH, MAX_READER_STACK, MapView,
    Member, MemberSink, Object, Outline, Primitive, Scalar, Shape, Stack, Style, Tagging, View,
};
use bson::spec::BinarySubtype;
use bson::{Binary, Bson, Document};

use super::native::{self, Native};
use crate::map_keys;
use crate::{Error, ErrorKind, Result, Step};

/// The key of a null that may be put first in the document of a map that keeps its
/// order. No other key has a NUL.
pub(super) const ORDERED: &str = "\0";

/// How far the writer has come.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// The documents and arrays around this place.
    depth: usize,
    /// Options, pointers and newtypes take no level, and still take stack.
    stack: Stack,
    marks_order: bool,
}

impl Level {
    /// With `marks_order`, each map that keeps its order has the key [`ORDERED`].
    pub(super) fn top(marks_order: bool) -> Self {
        Self {
            depth: 0,
            stack: Stack::default(),
            marks_order,
        }
    }

    fn deeper(mut self) -> Result<Self> {
        self.depth += 1;
        match self.depth > MAX_BSON_DEPTH {
            true => Err(Error::too_deep(MAX_BSON_DEPTH)),
            false => Ok(self),
        }
    }
}

pub(super) fn value(mut view: View<'_>, level: Level) -> Result<Bson> {
    if level.stack.used() > MAX_READER_STACK {
        return Err(Error::too_deep(level.depth));
    }
    let mut is_some = false;
    let written = loop {
        match view.shape() {
            _ if let Some(inner) = view.unwrapped() => view = inner,
            Shape::Some(inner) => (view, is_some) = (inner, true),
            Shape::None => break Ok(Bson::Null),
            Shape::Leaf(leaf) => break scalar(leaf.scalar(), view),
            Shape::List(elements) => break list(elements, level),
            Shape::Map(entries) => break map(entries, level),
            Shape::Bean(bean) => break laid_out(&Outline::of(bean), level),
        }
    };
    match written {
        Ok(Bson::Null) if is_some => Err(some_null()),
        written => written,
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

fn list(list: ListView<'_>, level: Level) -> Result<Bson> {
    if is_bytes(list.list) {
        let mut bytes = Vec::with_capacity(list.len());
        list.each(|byte| bytes.extend(byte.any().downcast_ref::<u8>()));
        return Ok(binary(bytes));
    }
    let (elements, level) = (list.to_vec().into_iter().enumerate(), level.deeper()?);
    elements
        .map(|(index, part)| value(part, level).map_err(|error| error.within(Step::Index(index))))
        .collect()
}

fn map(map: MapView<'_>, level: Level) -> Result<Bson> {
    let level = level.deeper()?;
    let is_document = !map.is_set() && map_keys::is_object(map);
    let (mut document, mut array) = (Document::new(), Vec::new());
    if level.marks_order && map.map.keeps_order() {
        document.insert(ORDERED, Bson::Null);
    }
    let mut add = |key: View<'_>, entry: View<'_>| match key.key_scalar() {
        Some(lossy @ Scalar::Lossy(_)) => Err(map_keys::unwritable(&lossy)),
        Some(name) if is_document => insert(&mut document, &name.into_text(), value(entry, level)?),
        _ if map.is_set() => value(key, level).map(|member| array.push(member)),
        _ => {
            let level = level.deeper()?;
            array.push(Bson::Array(alloc::vec![
                value(key, level)?,
                value(entry, level)?
            ]));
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

/// The arms are functions, so that their locals are not on the stack at every level.
fn laid_out(outline: &Outline<'_>, level: Level) -> Result<Bson> {
    match *outline {
        Outline::Null => Ok(Bson::Null),
        Outline::Name(name) => Ok(name.into()),
        Outline::Version(version) => Ok(i64::from(version).into()),
        Outline::Property(bean, index) => {
            value(bean.get(index).view(), level).map_err(|error| bean.within(index, error))
        }
        Outline::Part(ref part) => value(part.view(), level),
        Outline::Adapted(adapted) => through(adapted, level),
        Outline::Positions(bean) => positions(bean, level),
        Outline::Object(object) => members(object, level),
    }
}

fn through(adapted: Adapted<'_>, mut level: Level) -> Result<Bson> {
    // A function does not say whether the order of what it writes means anything.
    level.marks_order = false;
    value(View::of(&adapted.to_value()?), level)
        .map(native::from_extended)
        .map_err(|error| adapted.within(error))
}

fn positions(bean: BeanView<'_>, level: Level) -> Result<Bson> {
    let level = level.deeper()?;
    Outline::positions(bean)
        .map(|part| laid_out(&part, level))
        .collect()
}

fn members(object: Object<'_>, level: Level) -> Result<Bson> {
    let mut members = Members(Document::new(), level.deeper()?);
    object.give(&mut members, false)?;
    Ok(members.0.into())
}

/// A document so far, and the level of its members.
struct Members(Document, Level);

impl<'a> MemberSink<'a> for Members {
    fn member(&mut self, member: Member<'a>) -> Result<()> {
        laid_out(&member.value, self.1).and_then(|bson| add_member(&mut self.0, &member, bson))
    }
}

fn add_member(document: &mut Document, member: &Member<'_>, bson: Bson) -> Result<()> {
    match (&bson, &member.value) {
        (Bson::Null, &Outline::Property(bean, index)) if is_none_when_absent(bean, index) => Ok(()),
        (_, &Outline::Property(bean, index)) => insert(document, &member.key, bson)
            .map_err(|error| error.under(bean.step(index).as_slice())),
        _ => insert(document, &member.key, bson),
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
