//! Static metadata for Rust types, and a runtime built on it.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub use beans_core::*;

/// The traits and macros that most programs need.
pub mod prelude {
    pub use crate::{Bean, Modeled, Query, path};
}
