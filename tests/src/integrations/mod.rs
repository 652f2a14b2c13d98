//! Each integration, against the real crate.

mod bson;
mod bson_updates;
mod minijinja;
mod postcard;
mod samples;
mod schema;
mod serde;
