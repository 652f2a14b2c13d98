//! Reading and writing along a path.

mod compiled;
mod defaults;
mod jump;
mod locate;
mod property;
mod read;
mod write;

pub use compiled::CompiledPath;
pub use locate::{Hop, locate};
pub use property::{Property, set_field};
pub use read::{get, get_as, select};
pub(crate) use write::{New, changed_copy};
pub use write::{set, set_str, set_str_with, with, with_str};
