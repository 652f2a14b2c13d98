//! Bridges to other crates, each behind its feature.

mod implement;
#[cfg(feature = "serde")]
pub mod serde;
