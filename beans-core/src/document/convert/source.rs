//! A `Value` as a document that beans are read from.

use alloc::borrow::Cow;
use core::ptr;

use crate::build::Target;
use crate::document::read::{Place, Reading, Source, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaBean, Scalar, View, cast};
use crate::value::{Data, Value};

pub(in crate::document) struct ValueSource<'v, 'r> {
    next: &'v Value,
    reading: &'r mut Reading,
}

impl<'v, 'r> ValueSource<'v, 'r> {
    pub(in crate::document) fn new(next: &'v Value, reading: &'r mut Reading) -> Self {
        Self { next, reading }
    }
}

impl Token {
    /// What a `Value` is in a document.
    pub fn of(value: &Value) -> Self {
        match &value.data {
            Data::Null | Data::Some(_) => Self::Null,
            Data::Leaf(Scalar::Bool(_)) => Self::Bool,
            Data::Leaf(Scalar::Text(_) | Scalar::Char(_) | Scalar::Lossy(_)) => Self::String,
            Data::List(_) | Data::Set(_) | Data::Leaf(Scalar::Bytes(_)) => Self::List,
            Data::Leaf(_) => Self::Number,
            Data::Map(_) | Data::Bean(_) => Self::Object,
        }
    }
}

impl<'v> Source<'v> for ValueSource<'v, '_> {
    fn erased(&mut self) -> &mut dyn Source<'v> {
        self
    }

    fn place(&self) -> Place<'v> {
        Place::of(self.next)
    }

    fn go(&mut self, place: Place<'v>) {
        self.next = cast(place.node);
    }

    fn identity(&self) -> usize {
        ptr::from_ref(self.next).addr()
    }

    fn offset(&self) -> Option<usize> {
        None
    }

    fn reading(&mut self) -> &mut Reading {
        self.reading
    }

    fn peek(&mut self) -> Result<Token> {
        Ok(Token::of(self.next))
    }

    fn read(&mut self, target: Target<'_>) -> Result<()> {
        target.document(self.next, self.reading)
    }

    fn skip(&mut self) -> Result<()> {
        Ok(())
    }

    fn text(&mut self) -> Result<Cow<'v, str>> {
        Ok(View::of(self.next).key_text())
    }

    fn value(&mut self) -> Result<Cow<'v, Value>> {
        Ok(Cow::Borrowed(self.next))
    }

    fn version(&mut self, meta: &MetaBean) -> Result<u32> {
        meta.version_in(self.next, self.reading.is_exact)
    }

    fn mismatch(&self, expected: &str) -> Error {
        Error::expected(
            ErrorKind::TypeMismatch,
            expected,
            View::of(self.next).describe(),
        )
    }

    fn open(&mut self) -> Result<Place<'v>> {
        match self.next.data {
            Data::Leaf(_) => Err(self.mismatch("a list")),
            _ => Ok(self.place()),
        }
    }

    fn next_element(&mut self, parts: &mut Place<'v>) -> Result<bool> {
        let list: &Value = cast(parts.node);
        let element = match &list.data {
            Data::Set(members) => members.get(parts.at).map(|row| &row.key),
            _ => list.as_list().and_then(|elements| elements.get(parts.at)),
        };
        parts.at += 1;
        Ok(element.map(|element| self.next = element).is_some())
    }

    fn next_member(&mut self, parts: &mut Place<'v>) -> Result<bool> {
        let object: &Value = cast(parts.node);
        let row = object.table().and_then(|table| table.get(parts.at));
        parts.at += 1;
        Ok(row.map(|row| self.next = &row.value).is_some())
    }

    fn key(&mut self, parts: &Place<'v>) -> Result<Cow<'v, str>> {
        let object: &Value = cast(parts.node);
        let row = object.table().and_then(|table| table.get(parts.at - 1));
        Ok(row
            .map(|row| View::of(&row.key).key_text())
            .unwrap_or_default())
    }
}
