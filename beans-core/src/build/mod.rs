//! Construction and checks: the one gate that every route passes through.

mod assign;
mod builder;
mod checks;
mod copy;
mod erased;
mod gate;
mod properties;
mod secrets;
mod stack;
mod target;
mod validate;

pub(crate) use assign::Given;
pub use builder::BeanBuilder;
pub use gate::Gate;
pub use properties::{Key, Properties};
pub use stack::Stack;
pub use target::{Entry, Target};
pub use validate::{admit, validate};
