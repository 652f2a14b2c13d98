//! Changes in place that happen whole or not at all. `set`, `with`, setters and patches are all
//! made of these.

mod converted;
mod cursor;
mod journal;
mod resize;
mod setter;

pub use cursor::{Cursor, Mode, edit};

pub use setter::{copy_of, set_and_pre_build};
