//! Whether every bean in a value passes its checks. What is wrong is for the gate to find out.

use super::{Lockstep, TypedLeaf};
use crate::Modeled;
use crate::build::{can_fail, passes};
use crate::impls::{Keyed, Sequence, is_primitive};
use crate::model::{Checked, Report, View};

/// A collection of up to this many parts is walked in less time than it takes to ask its model
/// whether any of them can fail.
const FEW: usize = 16;

/// The operation.
pub enum Passes {}

impl Lockstep for Passes {
    type Out = bool;
    const START: bool = true;
    const SEES_ALL: bool = true;

    #[inline]
    fn field(all: &mut bool, _: &str, own: bool) -> bool {
        *all = own;
        own
    }

    #[inline]
    fn checked<T: Checked>(bean: &T, all: bool) -> bool {
        all && Report::is_clean(|report| T::__check(Some(bean), report))
    }

    #[inline]
    fn leaf<T: TypedLeaf>(_: &T, _: &T) -> bool {
        true
    }

    #[inline]
    fn option<T: Modeled>(a: &Option<T>, _: &Option<T>) -> bool {
        a.as_ref().is_none_or(|a| a.__walk::<Self>(a))
    }

    #[inline]
    fn list<L: Sequence + Modeled>(a: &L, _: &L) -> bool {
        is_primitive::<L::Element>()
            || (a.elements().len() > FEW && !can_fail(L::model()))
            || a.elements().all(|a| a.__walk::<Self>(a))
    }

    #[inline]
    fn map<M: Keyed + Modeled>(a: &M, _: &M) -> bool {
        (is_primitive::<M::Key>() && (M::IS_SET || is_primitive::<M::Value>()))
            || (a.entries().len() > FEW && !can_fail(M::model()))
            || a.entries()
                .all(|(key, value)| key.__walk::<Self>(key) && value.__walk::<Self>(value))
    }

    #[inline]
    fn views(a: View<'_>, _: View<'_>) -> bool {
        passes(a)
    }
}
