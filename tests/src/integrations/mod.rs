//! Each integration, against the real crate.

mod bson;
mod bson_store;
mod bson_updates;
mod decimals;
mod minijinja;
mod postcard;
mod samples;
mod schema;
mod serde;
