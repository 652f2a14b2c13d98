//! One `#[derive(Bean)]` gives a type static metadata. On that, this crate builds typed queries,
//! paths, validated builders, diff, patch, merge and serialization. A bean's checks hold on every
//! route by which it makes or changes one.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean, Clone, Debug)]
//! #[bean(immutable)]
//! struct Server {
//!     host: String,
//!     #[bean(range = 1024..)]
//!     port: u16,
//! }
//!
//! let server = Server::builder().host("example.org").port(8080).build()?;
//! let moved = Server::meta().port().with(&server, 8443)?;
//! assert_eq!(beans::diff(&server, &moved).to_string(), "port: 8080 -> 8443");
//!
//! let error = beans::with_str(&server, "port", "80").unwrap_err();
//! assert_eq!(error.to_string(), "port: must be at least 1024, found 80");
//! # Ok::<(), beans::Error>(())
//! ```
//!
//! | to | start at |
//! |---|---|
//! | describe a type | `#[derive(Bean)]`; [`ModelOf`] for one that you do not own |
//! | read or change a part | [`Query`], [`Path`], [`get`], [`set`], [`with`] |
//! | work on any bean | [`MetaBean`], [`DynBean`], [`Registry`], [`Value`], [`ModelVisitor`] |
//! | work on a whole value | [`equal`], [`compare`], [`hash`], [`display`], [`walk`], [`validate`] |
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | models for `HashMap`, `HashSet`, `SystemTime` and `PathBuf` |
//! | `derive` (default) | `#[derive(Bean)]` |
//! | `diff` (default) | `diff`, `Diff`, `Patch`, `merge` and `assert_same!` |
//! | `regex` | the check `pattern` |
//! | `json` | the modules `json` and `joda_json` |
//! | `config` | `Layers`, which loads configuration from files, variables and arguments |
//! | `xml`, `binary` | the modules of those names; any of the three formats adds `from_slice` |
//! | `api`, `serde`, `schema`, `minijinja`, `bson`, `postcard` | the modules of those names |
//! | `chrono`, `jiff`, `uuid`, `rust_decimal`, `url`, `indexmap`, `serde_json` | models for those crates' types |
//! | `full` | all of them |
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "api")]
pub mod api;
#[cfg(feature = "config")]
mod config;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
mod detect;
mod integration;
mod io;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
mod joda;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "json")]
mod json_patch;
#[cfg(feature = "json")]
mod json_tokens;
#[cfg(any(feature = "json", feature = "bson"))]
mod map_keys;
#[cfg(any(
    feature = "json",
    feature = "xml",
    feature = "binary",
    all(feature = "postcard", feature = "std")
))]
mod per_type;

pub use beans_core::*;
/// Needs the feature `derive`.
///
/// ```
/// #[derive(beans::Bean)]
/// #[bean(immutable, rename_all = "camelCase")]
/// struct Pool {
///     #[bean(range = 1..=64, default = 8)]
///     max_size: u8,
/// }
///
/// let pool = Pool::builder().build()?;
/// assert_eq!(beans::display(&pool).to_string(), "Pool { maxSize: 8 }");
/// assert!(pool.to_builder().max_size(0).build().is_err());
/// # Ok::<(), beans::Error>(())
/// ```
///
#[cfg(feature = "derive")]
#[doc(inline)]
pub use beans_derive::Bean;
#[cfg(feature = "config")]
pub use config::Layers;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub use detect::{from_slice, from_slice_with};
pub use io::ReadOptions;
#[cfg(feature = "binary")]
pub use joda::binary;
#[cfg(feature = "json")]
pub use joda::json as joda_json;
#[cfg(feature = "xml")]
pub use joda::xml;

#[cfg(feature = "bson")]
pub use integration::bson;
#[cfg(feature = "minijinja")]
pub use integration::minijinja;
#[cfg(feature = "postcard")]
pub use integration::postcard;
#[cfg(feature = "schema")]
pub use integration::schema;
#[cfg(feature = "serde")]
pub use integration::serde;

/// The traits and macros that most programs need.
pub mod prelude {
    pub use crate::{Bean, Modeled, Query, path};
}
