//! Any modeled value in any serde format, with its checks.
//!
//! Needs the feature `serde`.
//!
//! | for | use |
//! |---|---|
//! | a type of yours | `#[bean(implement(Serialize, Deserialize))]` |
//! | a field of a type that derives serde's traits | `#[serde(with = "beans::serde")]` |
//! | any other value | the wrapper [`Serde`]; a [`Ref`](crate::Ref) is `Serialize` as it is |
//! | an [`Error`](crate::Error) with its kind, path and violations | [`from_deserializer`] |
//!
//! A type may derive both `Bean` and serde's traits, but **serde's own derive does not run
//! `pre_build` or the checks**, and knows nothing of `#[bean(…)]`.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean, Debug)]
//! #[bean(implement(Serialize, Deserialize))]
//! struct Server {
//!     #[bean(range = 1024..)]
//!     port: u16,
//! }
//!
//! assert_eq!(serde_json::to_string(&Server { port: 8080 })?, r#"{"port":8080}"#);
//! let error = serde_json::from_str::<Server>(r#"{"port":80}"#).unwrap_err();
//! assert_eq!(error.to_string(), "port: must be at least 1024, found 80");
//! # Ok::<(), serde_json::Error>(())
//! ```

/// Reads any modeled value, as `#[serde(with = "beans::serde")]` does.
///
/// ```
/// let mut json = serde_json::Deserializer::from_str("[7, 9]");
/// let numbers: Vec<u8> = beans::serde::deserialize(&mut json)?;
/// assert_eq!(numbers, [7, 9]);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
#[doc(inline)]
pub use beans_core::__private::formats::deserialize;
use beans_core::__private::formats::serde::{Deserialize, Deserializer, Serialize, Serializer};
/// Writes any modeled value, as `#[serde(with = "beans::serde")]` does.
///
/// ```
/// let json = beans::serde::serialize(&(4..9), serde_json::value::Serializer)?;
/// assert_eq!(json["end"], 9);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
#[doc(inline)]
pub use beans_core::__private::formats::serialize;
use beans_core::__private::formats::{Refusal, read};

use crate::{Modeled, ReadOptions, Readable, Result};

/// Gives serde's traits to any modeled type.
///
/// ```
/// use beans::{prelude::*, serde::Serde};
///
/// #[derive(Bean)]
/// struct Point {
///     x: i32,
/// }
///
/// let Serde(point): Serde<Point> = serde_json::from_str(r#"{"x":1}"#)?;
/// assert_eq!(serde_json::to_string(&Serde(point))?, r#"{"x":1}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Serde<T>(pub T);

impl<T: Readable> Serialize for Serde<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(&self.0, serializer)
    }
}

impl<'de, T: Modeled> Deserialize<'de> for Serde<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize(deserializer).map(Self)
    }
}

/// As [`deserialize`], with this library's error in the place of the format's.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean, Debug)]
/// struct Point {
///     x: i32,
///     y: i32,
/// }
///
/// let mut json = serde_json::Deserializer::from_str("{}");
/// let error = beans::serde::from_deserializer::<Point>(&mut json).unwrap_err();
/// assert_eq!(error.violations().len(), 2);
/// ```
///
/// # Errors
///
/// `Syntax` for whatever the format itself refuses, `TypeMismatch`, `Conversion`,
/// `UnknownProperty`, `Limit`, and `Invalid` with every missing property and failed check.
pub fn from_deserializer<'de, T: Modeled>(deserializer: impl Deserializer<'de>) -> Result<T> {
    from_deserializer_with(deserializer, &ReadOptions::new())
}

/// As [`from_deserializer`], with options. `max_depth` can only lower the limit of 128, and
/// `max_bytes` has no effect, since only the format sees the input.
///
/// # Errors
///
/// As for [`from_deserializer`].
///
/// ```
/// let mut json = serde_json::Deserializer::from_str(r#"{"start": 4, "end": 9, "step": 2}"#);
/// let options = beans::ReadOptions::new().ignore_unknown();
/// let range: std::ops::Range<u8> = beans::serde::from_deserializer_with(&mut json, &options)?;
/// assert_eq!(range, 4..9);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn from_deserializer_with<'de, T: Modeled>(
    deserializer: impl Deserializer<'de>,
    options: &ReadOptions,
) -> Result<T> {
    read(deserializer, false, options.gate(), options.max_depth).map_err(Refusal::into_ours)
}
