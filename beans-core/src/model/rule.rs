//! The checks that can be stated as data.

use core::any::Any;
use core::ops::Bound;

/// Shows the two ends of a `range` to a callback. They have the checked type, inside any `Option`.
pub(crate) type Ends = fn(&mut dyn FnMut(Bound<&dyn Any>, Bound<&dyn Any>));

/// Gives the two ends of a `length`.
pub(crate) type Counts = fn() -> (Bound<usize>, Bound<usize>);

/// A check as the derive describes it. `BeanSpec::check` runs it.
#[derive(Clone, Copy)]
pub enum RuleSpec {
    /// `not_empty`.
    NotEmpty,
    /// `not_blank`.
    NotBlank,
    /// `range`.
    Range(Ends),
    /// `length`.
    Length(Counts),
    /// `pattern`.
    Pattern(&'static str),
    /// `email`.
    Email,
    /// `unique`.
    Unique,
    /// `each`.
    Each(&'static [RuleSpec]),
}
