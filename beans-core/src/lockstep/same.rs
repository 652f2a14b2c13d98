//! `equal`, and where two values first differ. Diffs spend most of their time here.

use core::cmp::Ordering;
use core::ptr;

use super::{Lockstep, TypedLeaf};
use crate::Modeled;
use crate::impls::{Keyed, Sequence};
use crate::model::{Fields, Mismatch, Order, View};

pub(crate) enum Same {}

impl Same {
    /// How many pairs are equal before one is not, and how that one differs.
    #[inline]
    pub(crate) fn run<'a, T: Modeled>(
        pairs: impl Iterator<Item = (&'a T, &'a T)>,
    ) -> Option<(usize, Mismatch)> {
        for (equal, (a, b)) in pairs.enumerate() {
            let own = a.__walk::<Self>(b);
            if own.is_found() {
                return Some((equal, own));
            }
        }
        None
    }
}

impl Lockstep for Same {
    type Out = Mismatch;
    const START: Mismatch = Mismatch::NONE;
    const SHARED: Option<Mismatch> = Some(Mismatch::NONE);

    #[inline]
    fn field(all: &mut Mismatch, _: &str, own: Mismatch) -> bool {
        all.then(own)
    }

    #[inline]
    fn ordered(all: &mut Mismatch, order: impl FnOnce() -> Ordering) -> bool {
        all.then(Mismatch::unless(order().is_eq()))
    }

    #[inline]
    fn unlike<T: Fields>(_: &T, _: &T) -> Mismatch {
        Mismatch::SOMEWHERE
    }

    #[inline]
    fn leaf<T: TypedLeaf>(a: &T, b: &T) -> Mismatch {
        Mismatch::unless(a.same(b))
    }

    #[inline]
    fn option<T: Modeled>(a: &Option<T>, b: &Option<T>) -> Mismatch {
        match (a, b) {
            (Some(a), Some(b)) => a.__walk::<Self>(b),
            (a, b) => Mismatch::unless(a.is_none() && b.is_none()),
        }
    }

    #[inline]
    fn list<L: Sequence + Modeled>(a: &L, b: &L) -> Mismatch {
        let (a, b) = (a.elements(), b.elements());
        if a.len() != b.len() {
            return Mismatch::SOMEWHERE;
        }
        match Self::run(a.zip(b)) {
            Some((equal, own)) => own.after(equal),
            None => Mismatch::NONE,
        }
    }

    #[inline]
    fn map<M: Keyed + Modeled>(a: &M, b: &M) -> Mismatch {
        let mut others = b.entries();
        if a.entries().len() != others.len() {
            return Mismatch::SOMEWHERE;
        }
        let (is_native, is_sorted) = (M::Key::__NATIVE_ORDER, matches!(M::ORDER, Order::Sorted));
        for (equal, (key, value)) in a.entries().enumerate() {
            let has_key = |other: &M::Key| !key.__walk::<Self>(other).is_found();
            let peer = match is_sorted {
                true => others.next(),
                false => b.entry_of(key),
            };
            let peer = peer.filter(|peer| (is_native && !is_sorted) || has_key(peer.0));
            let own = match peer {
                Some(peer) => value.__walk::<Self>(peer.1),
                None => Mismatch::SOMEWHERE,
            };
            if !own.is_found() {
                continue;
            }
            // Keys that the type tells apart can still be equal to the model.
            let is_peer = |other: &M::Key| peer.is_some_and(|peer| ptr::eq(peer.0, other));
            return if is_native && is_sorted && peer.is_some() {
                own.after(equal)
            } else if !is_native
                && b.entries()
                    .any(|(other, _)| !is_peer(other) && has_key(other))
            {
                Self::views(View::of(a), View::of(b))
            } else {
                Mismatch::SOMEWHERE
            };
        }
        Mismatch::NONE
    }

    /// Not `equal`, which would come back to the walk.
    #[inline]
    fn views(a: View<'_>, b: View<'_>) -> Mismatch {
        Mismatch::unless(a.compare(b).is_eq())
    }
}
