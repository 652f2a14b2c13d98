//! Changes in place that happen whole or not at all. `set`, `with`, setters and patches are all
//! made of these.

#[cfg(feature = "api")]
mod client;
mod converted;
mod cursor;
mod journal;
mod resize;
mod setter;
mod swap;

pub use cursor::{Cursor, Mode, edit};

pub use setter::{copy_of, set_and_pre_build};
pub(crate) use swap::{constant, holds, open_field, try_swap};
