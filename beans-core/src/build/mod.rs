//! Construction and checks: the one gate that every route passes through.

mod admit;
mod adopt;
mod assign;
mod attempt;
mod builder;
mod checks;
mod claim;
mod constructor;
mod copy;
mod erased;
mod faults;
mod gate;
mod properties;
mod refusal;
mod rules;
mod secrets;
mod seen;
#[cfg(feature = "api")]
mod sketch;
mod stack;
mod target;
mod validate;
mod ways;

pub use admit::admit;
pub(crate) use assign::Given;
pub use builder::BeanBuilder;
pub use gate::Gate;
pub use properties::Properties;
pub use refusal::verdict;
pub(crate) use refusal::words;
#[cfg(feature = "api")]
pub use sketch::{Part, Sketch};
pub use stack::Stack;
pub use target::{Entry, Target};
pub use validate::validate;
pub(crate) use validate::{can_fail, passes};

pub use rules::Rule;
