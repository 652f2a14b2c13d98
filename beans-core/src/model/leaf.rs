//! The model of a value that has a text form and no parts.

use alloc::string::String;
use core::any::Any;
use core::cmp::Ordering;

use super::{Scalar, Shared, Slot, View};

/// Which [`Scalar`] a leaf gives and takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "most are named after their Rust type")]
pub enum Primitive {
    Bool,
    I8,
    I16,
    I32,
    I64,
    I128,
    Isize,
    U8,
    U16,
    U32,
    U64,
    U128,
    Usize,
    F32,
    F64,
    Char,
    /// A string of any kind: every text is a value.
    String,
    /// A type that is parsed from text.
    Text,
}

impl Primitive {
    /// Whether this is an integer of some width.
    pub fn is_integer(self) -> bool {
        !self.is_float() && !self.is_text() && self != Self::Bool
    }

    /// Whether this is a float of some width.
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Whether documents hold this as a string.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Char | Self::String | Self::Text)
    }
}

/// The model of a leaf.
pub struct Leaf {
    pub(crate) primitive: Primitive,
    pub(crate) ops: Shared<dyn LeafOps>,
}

impl Leaf {
    /// Which scalar it gives and takes.
    #[inline]
    pub fn primitive(&self) -> Primitive {
        self.primitive
    }

    /// Whether it is written as text and read from a number too, by that number's digits.
    pub fn is_decimal(&self) -> bool {
        self.ops.is_decimal()
    }
}

/// What only the leaf's own type can do.
pub(crate) trait LeafOps: Send + Sync {
    /// The contents of `value`.
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a>;

    /// Fills `slot` from text, or from a scalar of the leaf's own family: any integer for an
    /// integer, any number for a float. The error says why not, and may be empty.
    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String>;

    /// What is shown in place of the text, for a value that has parts after all.
    fn stands_for<'a>(&self, _value: &'a dyn Any) -> Option<View<'a>> {
        None
    }

    /// Whether its text is a number's digits.
    fn is_decimal(&self) -> bool {
        false
    }

    /// Whether `fill` can ever succeed.
    fn has_parser(&self) -> bool {
        true
    }

    /// The order of two values, where it is not that of their scalars. `b` may be of any type.
    fn compare(&self, _a: &dyn Any, _b: &dyn Any) -> Option<Ordering> {
        None
    }

    /// Whether `compare` may call values equal although their scalars differ. Such a leaf adds
    /// nothing to a hash.
    fn is_coarse(&self) -> bool {
        false
    }

    /// Fills `slot` with a clone, where the way through the scalar is slower or loses something.
    fn clone_to(&self, _value: &dyn Any, _slot: &mut dyn Slot) -> bool {
        false
    }
}
