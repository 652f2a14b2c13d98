//! `equal`. Diffs spend most of their time here.

use core::cmp::Ordering;

use super::{Lockstep, TypedLeaf};
use crate::Modeled;
use crate::impls::{Keyed, Sequence};
use crate::model::{Fields, Order, View};

pub(crate) enum Same {}

impl Lockstep for Same {
    type Out = bool;
    const START: bool = true;
    const SHARED: Option<bool> = Some(true);

    #[inline]
    fn field(all: &mut bool, _: &str, own: bool) -> bool {
        *all = own;
        own
    }

    #[inline]
    fn ordered(all: &mut bool, order: impl FnOnce() -> Ordering) -> bool {
        Self::field(all, "", order().is_eq())
    }

    #[inline]
    fn unlike<T: Fields>(_: &T, _: &T) -> bool {
        false
    }

    #[inline]
    fn leaf<T: TypedLeaf>(a: &T, b: &T) -> bool {
        a.same(b)
    }

    #[inline]
    fn option<T: Modeled>(a: &Option<T>, b: &Option<T>) -> bool {
        match (a, b) {
            (Some(a), Some(b)) => a.__walk::<Self>(b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }

    #[inline]
    fn list<L: Sequence + Modeled>(a: &L, b: &L) -> bool {
        let (a, b) = (a.elements(), b.elements());
        a.len() == b.len() && a.zip(b).all(|(a, b)| a.__walk::<Self>(b))
    }

    #[inline]
    fn map<M: Keyed + Modeled>(a: &M, b: &M) -> bool {
        if a.entries().len() != b.entries().len() {
            return false;
        }
        let is_native = M::Key::__NATIVE_ORDER;
        let natively = if matches!(M::ORDER, Order::Sorted) {
            a.entries()
                .zip(b.entries())
                .all(|(a, b)| a.0.__walk::<Self>(b.0) && a.1.__walk::<Self>(b.1))
        } else {
            a.entries().all(|a| {
                b.entry_of(a.0).is_some_and(|b| {
                    (is_native || a.0.__walk::<Self>(b.0)) && a.1.__walk::<Self>(b.1)
                })
            })
        };
        // Keys that the type tells apart can still be equal to the model.
        natively || (!is_native && View::of(a).compare(View::of(b)).is_eq())
    }

    /// Not `equal`, which would come back to the walk.
    #[inline]
    fn views(a: View<'_>, b: View<'_>) -> bool {
        a.compare(b).is_eq()
    }
}
