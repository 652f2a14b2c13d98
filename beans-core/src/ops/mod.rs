//! Operations on whole values, a file for each.

mod compare;
mod display;
pub(crate) mod hash;
#[cfg_attr(
    not(feature = "diff"),
    expect(dead_code, reason = "`unique` needs only a part")
)]
pub(crate) mod identity;
mod iter;
mod parts;
mod secrets;
mod sort;
mod spelling;
mod visit;
mod walk;

pub(crate) use compare::Comparison;
pub use compare::{compare, equal};
pub use display::display;
pub use hash::hash;
pub use iter::Parts;
pub use visit::{BeanRef, ModelVisitor, PropertyRef, visit};
pub use walk::walk;
