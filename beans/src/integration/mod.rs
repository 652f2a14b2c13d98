//! Bridges to other crates, each behind its feature.

#[cfg(feature = "bson")]
pub mod bson;

mod implement;
#[cfg(any(feature = "bson", feature = "schema"))]
mod meaning;
#[cfg(feature = "minijinja")]
pub mod minijinja;
#[cfg(feature = "postcard")]
pub mod postcard;
#[cfg(feature = "schema")]
pub mod schema;
#[cfg(feature = "serde")]
pub mod serde;
