//! `compare`.

use core::cmp::Ordering;

use super::{Lockstep, TypedLeaf};
use crate::Modeled;
use crate::edit::constant;
use crate::impls::{Keyed, Sequence};
use crate::model::{self, Fields, View};

pub(crate) enum Order {}

impl Lockstep for Order {
    type Out = Ordering;
    const START: Ordering = Ordering::Equal;

    #[inline]
    fn field(all: &mut Ordering, _: &str, own: Ordering) -> bool {
        *all = own;
        own.is_eq()
    }

    #[inline]
    fn ordered(all: &mut Ordering, order: impl FnOnce() -> Ordering) -> bool {
        Self::field(all, "", order())
    }

    #[inline]
    fn unlike<T: Fields>(a: &T, b: &T) -> Ordering {
        let place = |bean: &T| Some(constant::<T>()?.spec.variant_of?(bean));
        place(a).cmp(&place(b))
    }

    #[inline]
    fn leaf<T: TypedLeaf>(a: &T, b: &T) -> Ordering {
        a.order(b)
    }

    #[inline]
    fn option<T: Modeled>(a: &Option<T>, b: &Option<T>) -> Ordering {
        match (a, b) {
            (Some(a), Some(b)) => a.__walk::<Self>(b),
            (a, b) => a.is_some().cmp(&b.is_some()),
        }
    }

    #[inline]
    fn list<L: Sequence + Modeled>(a: &L, b: &L) -> Ordering {
        by_parts(a.elements(), b.elements(), |a, b| a.__walk::<Self>(b))
    }

    #[inline]
    fn map<M: Keyed + Modeled>(a: &M, b: &M) -> Ordering {
        if !(matches!(M::ORDER, model::Order::Sorted) && M::Key::__NATIVE_ORDER) {
            return Self::views(View::of(a), View::of(b));
        }
        by_parts(a.entries(), b.entries(), |a, b| {
            a.0.__walk::<Self>(b.0)
                .then_with(|| a.1.__walk::<Self>(b.1))
        })
    }

    #[inline]
    fn views(a: View<'_>, b: View<'_>) -> Ordering {
        a.compare(b)
    }
}

#[inline]
fn by_parts<I: ExactSizeIterator>(
    a: I,
    b: I,
    order: impl Fn(I::Item, I::Item) -> Ordering,
) -> Ordering {
    let lengths = a.len().cmp(&b.len());
    for (a, b) in a.zip(b) {
        match order(a, b) {
            Ordering::Equal => {}
            other => return other,
        }
    }
    lengths
}
