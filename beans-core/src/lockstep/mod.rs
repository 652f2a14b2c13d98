//! The operations that are too quick to go through a table: `equal`, `compare`, `hash`, and whether
//! a value passes its checks.
//!
//! Each type says once how two of its values are walked side by side, in `Modeled::__walk`. A
//! [`Lockstep`] makes an operation of that walk, which is compiled only for the types that it is used
//! on. One that has a single value walks it beside itself. Each gives the results of the algorithm
//! over models, and hands over to that where a type has no walk.

mod hash;
mod order;
mod passes;
mod same;

use core::cmp::Ordering;

pub(crate) use hash::Hash;
pub(crate) use order::Order;
pub use passes::Passes;
pub(crate) use same::Same;

use crate::Modeled;
use crate::impls::{Keyed, Sequence};
use crate::model::{Checked, Fields, Scalar, View};

/// What an operation makes of each kind of pair.
pub trait Lockstep {
    /// Its result.
    type Out;
    /// The result for a struct, before any field.
    const START: Self::Out;
    /// The result for two pointers to one value, if that is known without a look.
    const SHARED: Option<Self::Out> = None;
    /// Whether it looks into the fields that have `ignore` or `compare_with`.
    const SEES_ALL: bool = false;

    /// The result for a variant, before any field.
    #[inline]
    fn variant(_name: &str) -> Self::Out {
        Self::START
    }

    /// Adds a field's result to that of its bean, and says whether to go on.
    fn field(all: &mut Self::Out, name: &str, own: Self::Out) -> bool;

    /// As [`field`](Self::field), for one that has `compare_with`.
    #[inline]
    fn ordered(_all: &mut Self::Out, _order: impl FnOnce() -> Ordering) -> bool {
        true
    }

    /// The result for a bean that has checks, given that of its fields.
    #[inline]
    fn checked<T: Checked>(_bean: &T, all: Self::Out) -> Self::Out {
        all
    }

    /// Two different variants.
    #[inline]
    fn unlike<T: Fields>(_a: &T, _b: &T) -> Self::Out {
        Self::START
    }

    /// Two leaves.
    fn leaf<T: TypedLeaf>(a: &T, b: &T) -> Self::Out;
    /// Two options.
    fn option<T: Modeled>(a: &Option<T>, b: &Option<T>) -> Self::Out;
    /// Two lists.
    fn list<L: Sequence + Modeled>(a: &L, b: &L) -> Self::Out;
    /// Two maps or sets.
    fn map<M: Keyed + Modeled>(a: &M, b: &M) -> Self::Out;
    /// Two values that are known only by their model.
    fn views(a: View<'_>, b: View<'_>) -> Self::Out;
}

/// A leaf that is modeled out of the box.
pub trait TypedLeaf: Modeled {
    /// The order of `compare`.
    fn order(&self, other: &Self) -> Ordering;

    /// Whether that is `Equal`.
    #[inline]
    fn same(&self, other: &Self) -> bool {
        self.order(other).is_eq()
    }

    /// Its contents, if they take no printing.
    #[inline]
    fn scalar(&self) -> Option<Scalar<'_>> {
        None
    }
}
