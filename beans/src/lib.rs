//! Static metadata for Rust types, and a runtime built on it.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod format;
mod integration;

pub use beans_core::*;
#[cfg(feature = "derive")]
pub use beans_derive::Bean;
pub use format::ReadOptions;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub use format::detect::{from_slice, from_slice_with};
#[cfg(feature = "binary")]
pub use format::joda::binary;
#[cfg(feature = "json")]
pub use format::joda::json as joda_json;
#[cfg(feature = "xml")]
pub use format::joda::xml;
#[cfg(feature = "json")]
pub use format::json;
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
