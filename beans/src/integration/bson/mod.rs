//! BSON documents, field names for filters and update documents, for MongoDB.
//!
//! Needs the feature `bson`.
//!
//! ```
//! use beans::prelude::*;
//! use bson::doc;
//!
//! #[derive(Bean)]
//! struct Stock {
//!     item: String,
//!     counts: Vec<i32>,
//! }
//!
//! let stored = doc! { "item": "nail", "counts": [4, 9] };
//! let stock: Stock = beans::bson::from_document(&stored)?;
//! assert_eq!(beans::bson::to_document(&stock)?, stored);
//! assert_eq!(beans::bson::field(Stock::meta().counts().at(1))?, "counts.1");
//! # Ok::<(), beans::Error>(())
//! ```
//!
//! Values have the shapes of plain JSON, with these exceptions:
//!
//! | Rust | BSON |
//! |---|---|
//! | `i8` to `i32`, `u8`, `u16` | 32-bit integer |
//! | other integers | 64-bit integer; an error where that is too small |
//! | `SystemTime`, `DateTime<Utc>`, `Timestamp` | date; an error unless it is a whole millisecond in the years 0 to 9999 |
//! | `Uuid`; a list of `u8` | binary, of subtype 4 and 0 |
//! | `Decimal` | 128-bit decimal |
//! | `ObjectId`, given a text model | object id |
//! | a property that is `None` | left out, or null if it has a default |

mod field;
mod id;
mod native;
mod read;
#[cfg(feature = "diff")]
mod update;
mod write;

use beans_core::__private::formats::Reading;
use bson::{Bson, Document};

pub use field::field;
#[cfg(feature = "diff")]
pub use update::update;

use crate::{Error, ErrorKind, Modeled, ReadOptions, Ref, Result, Step, Value};
use read::Reader;
use write::Level;

/// Converts a `&T` or a [`Ref`], such as the value for a filter.
///
/// # Errors
///
/// `Conversion` for what BSON cannot hold: a number or a time, a key with a NUL in it, or
/// `Some(None)`. Also for a key that starts with `$` in the outermost document, where MongoDB would
/// take it for an operator. `Limit` for more than 100 levels of documents and arrays.
///
/// ```
/// assert_eq!(beans::bson::to_bson(&vec![7, 9])?, bson::bson!([7, 9]));
/// # Ok::<(), beans::Error>(())
/// ```
pub fn to_bson<'a>(value: impl Into<Ref<'a>>) -> Result<Bson> {
    written(&value.into(), Level::top(false))
}

fn written(value: &Ref<'_>, level: Level) -> Result<Bson> {
    let bson = write::value(value.view(), level)?;
    let mut keys = bson.as_document().into_iter().flat_map(Document::keys);
    if let Some(key) = keys.find(|key| key.starts_with('$')) {
        let message = "MongoDB would take this key for an operator";
        let error =
            Error::new(ErrorKind::Conversion, message).within(Step::Key(key.clone().into()));
        // A newtype's one property may be a secret, and has no step in this path.
        return Err(error.masked_if(value.view().holds_secret()));
    }
    Ok(bson)
}

/// Converts a bean or a map to a document.
///
/// # Errors
///
/// As for [`to_bson`], and `TypeMismatch` for a value of another shape.
///
/// ```
/// let stock = std::collections::BTreeMap::from([("nails".to_owned(), 4)]);
/// assert_eq!(beans::bson::to_document(&stock)?, bson::doc! { "nails": 4 });
/// # Ok::<(), beans::Error>(())
/// ```
pub fn to_document<'a>(value: impl Into<Ref<'a>>) -> Result<Document> {
    written_document(&value.into(), Level::top(false))
}

fn written_document(value: &Ref<'_>, level: Level) -> Result<Document> {
    match written(value, level)? {
        Bson::Document(document) => Ok(document),
        _ => Err(Error::expected(
            ErrorKind::TypeMismatch,
            "a value that is stored as a document",
            value.model().short_name(),
        )),
    }
}

/// Reads a `T`, through `migrate`, `pre_build` and every check. The `_id` that a server adds is
/// passed over, unless `T` stores a property or an entry of that name.
///
/// # Errors
///
/// `TypeMismatch` or `Conversion` for a part that does not fit, `UnknownProperty`, `Limit`, and
/// `Invalid` with every missing property and failed check.
///
/// ```
/// let stored = bson::doc! { "_id": 1, "start": 4, "end": 9 };
/// assert_eq!(beans::bson::from_document::<std::ops::Range<u8>>(&stored)?, 4..9);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn from_document<T: Modeled>(document: &Document) -> Result<T> {
    from_document_with(document, &ReadOptions::new())
}

/// As [`from_document`], with options. `max_bytes` has no effect.
///
/// # Errors
///
/// As for [`from_document`].
///
/// ```
/// let stored = bson::doc! { "start": 4, "end": 9, "step": 2 };
/// let options = beans::ReadOptions::new().ignore_unknown();
/// let range: std::ops::Range<u8> = beans::bson::from_document_with(&stored, &options)?;
/// assert_eq!(range, 4..9);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn from_document_with<T: Modeled>(document: &Document, options: &ReadOptions) -> Result<T> {
    let members = document
        .iter()
        .filter(|(key, id)| *key != id::KEY || id::is_own(T::model(), document, id));
    convert(
        Reader::new(T::model(), options).document(members, 0),
        options,
    )
}

fn convert<T: Modeled>(read: Result<Value>, options: &ReadOptions) -> Result<T> {
    let (value, gate) = (
        read.map_err(|error| T::model().mask_unread(error))?,
        options.gate(),
    );
    gate.make(T::model(), |target| {
        target.own_document(value, &mut Reading::default())
    })
}

/// Reads a `T` from a value of any shape, such as one field of a projection.
///
/// # Errors
///
/// As for [`from_document`].
///
/// ```
/// assert_eq!(beans::bson::from_bson::<Vec<u32>>(&bson::bson!([7, 9]))?, [7, 9]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn from_bson<T: Modeled>(bson: &Bson) -> Result<T> {
    let options = ReadOptions::new();
    convert(Reader::new(T::model(), &options).value(bson, 0), &options)
}

/// Whether a key means itself in a dotted field name.
fn is_addressable(key: &str) -> bool {
    !key.is_empty() && !key.starts_with('$') && !key.contains(['.', '\0'])
}
