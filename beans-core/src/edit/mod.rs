//! Changes in place that happen whole or not at all. `set`, `with`, setters and patches are all
//! made of these.

mod cursor;
mod journal;

pub use cursor::{Cursor, Mode, edit};
