//! `hash`.

use super::{Lockstep, TypedLeaf};
use crate::Modeled;
use crate::impls::{Keyed, Sequence};
use crate::model::{Shape, View};
use crate::ops::hash::{KEYED, LIST, mix, of_property, of_scalar, of_variant};

pub(crate) enum Hash {}

impl Lockstep for Hash {
    type Out = u64;
    const START: u64 = KEYED;

    #[inline(always)]
    fn variant(name: &str) -> u64 {
        of_variant(name)
    }

    /// It is inlined so that the name is hashed at compile time.
    #[inline(always)]
    fn field(all: &mut u64, name: &str, own: u64) -> bool {
        *all = all.wrapping_add(of_property(name, own));
        true
    }

    #[inline]
    fn leaf<T: TypedLeaf>(a: &T, _: &T) -> u64 {
        match a.scalar() {
            Some(scalar) => of_scalar(&scalar),
            None => View::of(a).hash(),
        }
    }

    #[inline]
    fn option<T: Modeled>(a: &Option<T>, _: &Option<T>) -> u64 {
        match a {
            Some(a) if !matches!(View::of(a).shape(), Shape::None | Shape::Some(_)) => {
                a.__walk::<Self>(a)
            }
            _ => View::of(a).hash(),
        }
    }

    #[inline]
    fn list<L: Sequence + Modeled>(a: &L, _: &L) -> u64 {
        a.elements()
            .fold(LIST, |all, a| mix(all, a.__walk::<Self>(a)))
    }

    #[inline]
    fn map<M: Keyed + Modeled>(a: &M, _: &M) -> u64 {
        a.entries().fold(KEYED, |all, (key, value)| {
            all.wrapping_add(mix(key.__walk::<Self>(key), value.__walk::<Self>(value)))
        })
    }

    #[inline]
    fn views(a: View<'_>, _: View<'_>) -> u64 {
        a.hash()
    }
}
