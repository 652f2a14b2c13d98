//! Each integration, against the real crate.

mod samples;
mod serde;
