//! The wire formats of Joda-Beans. They share one walk for reading, one for writing and one table
//! of type names; each adds only its tokens, as a `NodeSource` and a `Sink`.
//!
//! Most programs with the feature `json` never use Joda JSON, and should not compile it. So the
//! functions here are generic or `#[inline]`, which leaves them to the crate that calls them, and no
//! `static` names one. XML and binary have features of their own, and are compiled with this crate.
#![cfg_attr(
    not(all(feature = "binary", feature = "json", feature = "xml")),
    allow(dead_code, reason = "each format uses a part of the shared vocabulary")
)]

#[cfg(feature = "binary")]
pub mod binary;
mod dialect;
mod java;
#[cfg(feature = "json")]
pub mod json;
mod names;
mod read;
mod spelling;
mod superclass;
mod write;
#[cfg(feature = "xml")]
pub mod xml;

use core::fmt::Display;

use crate::{Error, ErrorKind};

/// The element of a list's member in XML.
const ITEM: &str = "item";
/// The element of a map's entry in XML.
const ENTRY: &str = "entry";
/// The attribute of a multiset's element in XML.
const COUNT: &str = "count";
/// The attributes of a table's or a grid's cell in XML.
const ROW: &str = "row";
const COLUMN: &str = "col";
/// The attributes of a grid in XML.
const SIZE: [&str; 2] = ["rows", "cols"];
/// The key of a bean's version in JSON and binary.
const VERSION: &str = beans_core::__private::formats::VERSION_KEY;
/// The keys that JSON keeps for itself.
const JSON_MARKS: [&str; 4] = ["@bean", "@type", "@meta", VERSION];
/// The type name of a `Some` that has to be told from the `None` inside it.
const SOME: &str = "@some";
/// The one property of a [`SOME`], and the key of what JSON's `@type` and `@meta` describe.
const VALUE: &str = "value";

/// The document is not of the format.
#[cold]
fn syntax(expected: impl Display, found: impl Display) -> Error {
    Error::expected(ErrorKind::Syntax, expected, found)
}

/// The document is not of the type.
#[cold]
fn mismatch(expected: impl Display, found: impl Display) -> Error {
    Error::expected(ErrorKind::TypeMismatch, expected, found)
}

/// The value has no such form.
#[cold]
fn unfit(expected: impl Display, found: impl Display) -> Error {
    Error::expected(ErrorKind::Conversion, expected, found)
}

#[cold]
#[inline]
fn repeated_in_bimap() -> Error {
    Error::new(
        ErrorKind::Conversion,
        "a `BiMap` has each value once, and another key has this one",
    )
}
