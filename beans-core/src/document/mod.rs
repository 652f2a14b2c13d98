//! A value as a self-describing document. The formats supply only their tokens.

mod outline;
mod version;

pub use outline::{Object, Outline};
