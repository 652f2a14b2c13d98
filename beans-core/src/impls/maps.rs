//! `BTreeMap`, `BTreeSet`, `HashMap` and `HashSet`, and what other maps need to join them.

use alloc::collections::{BTreeMap, BTreeSet, btree_map, btree_set};
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;

use crate::Modeled;
use crate::error::{Error, Result};
use crate::generated::own_model;
use crate::model::{
    Map, MapOps, Model, ModelRef, Modify, NextEntry, Order, Owned, Pair, Removed, Shared, Slot,
    Structure, View, cast, cast_mut, put, take_pair,
};

/// A map, or a set with `()` for values, as the model and typed queries need it.
pub trait Keyed: Any + Default {
    /// The type of the keys or members.
    type Key: Modeled;
    /// The type of the values.
    type Value: Modeled;
    /// What a query finds: a map's value, a set's member.
    type Found: Modeled;
    /// Goes through the entries.
    type Entries<'a>: ExactSizeIterator<Item = (&'a Self::Key, &'a Self::Value)>;
    /// Whether it is a set.
    const IS_SET: bool;
    /// What its order means. `Sorted` is by the key's own `Ord`.
    const ORDER: Order;

    /// What a query finds at an entry.
    fn found<'a>(entry: (&'a Self::Key, &'a Self::Value)) -> &'a Self::Found;
    /// The entries.
    fn entries(&self) -> Self::Entries<'_>;
    /// One entry.
    fn entry_of(&self, key: &Self::Key) -> Option<(&Self::Key, &Self::Value)>;
    /// One entry, found with no allocation; the outer `None` unless the keys are `String`s.
    fn entry_of_text(&self, key: &str) -> Option<Option<Pair<'_>>>;
    /// One value of a map.
    fn value_mut(&mut self, key: &Self::Key) -> Option<&mut Self::Value>;
    /// Adds an entry. If a map has the key already, this changes nothing and gives the error.
    fn add(&mut self, key: Self::Key, value: Self::Value) -> Result<()>;
    /// As [`MapOps::remove`].
    fn take_out(&mut self, keys: &[Owned]) -> Vec<Removed>;

    /// As [`MapOps::restore`]. A map that keeps its order has its own.
    fn put_back(&mut self, entries: Vec<Removed>) -> Result<()> {
        for entry in entries {
            if let Some((key, value)) = entry.into_pair() {
                self.add(key, value)?;
            }
        }
        Ok(())
    }
}

/// [`Keyed::take_out`] for a map that has no positions. It is compiled only once.
fn take_each(keys: &[Owned], take: &mut dyn FnMut(&dyn Any) -> Option<Removed>) -> Vec<Removed> {
    keys.iter().filter_map(|key| take(key.value()?)).collect()
}

#[cold]
pub(crate) fn duplicate_key(key: View<'_>) -> Error {
    Error::repeated_key().within(key.key_step())
}

struct Ops<M>(PhantomData<fn() -> M>);

pub(super) fn erase<'a, K: Any, V: Any>((key, value): (&'a K, &'a V)) -> Pair<'a> {
    (key, value)
}

/// The slot of a set's value, which readers leave alone, or an empty one.
#[inline]
pub(crate) fn value_slot<V: Any>(is_set: bool) -> Option<V> {
    let mut slot = None;
    if is_set {
        put(&mut slot, ());
    }
    slot
}

impl<M: Keyed> MapOps for Ops<M> {
    fn len(&self, map: &dyn Any) -> usize {
        cast::<M>(map).entries().len()
    }

    fn each<'a>(&self, map: &'a dyn Any, visit: &mut dyn FnMut(Pair<'a>) -> bool) {
        for entry in cast::<M>(map).entries() {
            if !visit(erase(entry)) {
                break;
            }
        }
    }

    fn get<'a>(&self, map: &'a dyn Any, key: &dyn Any) -> Option<Pair<'a>> {
        cast::<M>(map).entry_of(key.downcast_ref()?).map(erase)
    }

    #[cfg(feature = "diff")]
    fn each_unshared<'a>(
        &self,
        [a, b]: [&'a dyn Any; 2],
        known: crate::model::Mismatch,
        visit: &mut dyn FnMut([Option<Pair<'a>>; 2], crate::model::Mismatch),
    ) -> bool {
        match (a.downcast_ref::<M>(), b.downcast_ref::<M>()) {
            (Some(a), Some(b)) if const { M::Key::__NATIVE_ORDER } => {
                super::unshared::each([a, b], known, visit);
                true
            }
            _ => false,
        }
    }

    fn find<'a>(
        &self,
        map: &'a dyn Any,
        text: &str,
        parse: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<Option<Pair<'a>>> {
        let map = cast::<M>(map);
        if let Some(found) = map.entry_of_text(text) {
            return Ok(found);
        }
        let mut key = None;
        parse(&mut key)?;
        Ok(key.and_then(|key| map.entry_of(&key)).map(erase))
    }

    fn build(&self, out: &mut dyn Slot, next: NextEntry<'_>) -> Result<()> {
        let map = cast_mut::<Option<M>>(out).insert(M::default());
        loop {
            let (mut key, mut value) = (None, value_slot::<M::Value>(M::IS_SET));
            if !next(&mut key, &mut value)? {
                return Ok(());
            }
            if let (Some(key), Some(value)) = (key, value) {
                map.add(key, value)?;
            }
        }
    }

    fn modify(&self, map: &mut dyn Any, key: &dyn Any, change: Modify<'_>) -> Result<()> {
        match cast_mut::<M>(map).value_mut(cast(key)) {
            Some(value) => change(value),
            None => Ok(()),
        }
    }

    fn insert(&self, map: &mut dyn Any, key: Owned, value: Owned) -> Result<()> {
        match take_pair(key, value, M::IS_SET) {
            Some((key, value)) => cast_mut::<M>(map).add(key, value),
            None => Ok(()),
        }
    }

    fn remove(&self, map: &mut dyn Any, keys: &[Owned]) -> Result<Vec<Removed>> {
        Ok(cast_mut::<M>(map).take_out(keys))
    }

    fn restore(&self, map: &mut dyn Any, entries: Vec<Removed>) -> Result<()> {
        cast_mut::<M>(map).put_back(entries)
    }
}

pub(super) const fn keyed_model<M: Keyed + Modeled>() -> Model {
    let map = Map {
        is_rebuilt: false,
        key: ModelRef::Static(M::Key::model),
        value: ModelRef::Static(M::Value::model),
        is_set: M::IS_SET,
        order: match M::ORDER {
            Order::Sorted if !M::Key::__NATIVE_ORDER => Order::Kept,
            order => order,
        },
        ops: Shared::Static(&Ops::<M>(PhantomData)),
    };
    own_model::<M>(Structure::Map(map))
}

/// Implements `Modeled` for a type that is `Keyed`.
macro_rules! keyed {
    ([$($generics:tt)*] $map:ty) => {
        impl<$($generics)*> $crate::Modeled for $map {
            type Steps<Q> = $crate::query::MapSteps<Q>;

            #[inline]
            fn model() -> &'static $crate::Model {
                const { &$crate::impls::maps::keyed_model::<Self>() }
            }

            #[inline]
            fn steps<Q>(route: Q) -> Self::Steps<Q> {
                $crate::query::MapSteps(route)
            }

            #[inline]
            fn __walk<Z: $crate::lockstep::Lockstep>(&self, other: &Self) -> Z::Out {
                Z::map(self, other)
            }
        }
    };
}

/// Implements `Keyed` and `Modeled` for a map with std's methods. `$text` is the same map with
/// `String` keys, and `$rest` is the methods that add and take out.
macro_rules! map {
    ([$($generics:tt)*] $map:ty, $text:ty, $iter:ty, $order:ident, $($rest:item)*) => {
        impl<$($generics)*> $crate::impls::maps::Keyed for $map {
            type Key = K;
            type Value = V;
            type Found = V;
            type Entries<'a> = $iter;
            const IS_SET: bool = false;
            const ORDER: $crate::model::Order = $crate::model::Order::$order;

            fn found<'a>((_, value): (&'a K, &'a V)) -> &'a V {
                value
            }

            #[inline]
            fn entries(&self) -> Self::Entries<'_> {
                self.iter()
            }

            fn entry_of(&self, key: &K) -> Option<(&K, &V)> {
                self.get_key_value(key)
            }

            fn entry_of_text(&self, key: &str) -> Option<Option<$crate::model::Pair<'_>>> {
                let map = (self as &dyn core::any::Any).downcast_ref::<$text>()?;
                Some(map.get_key_value(key).map(|(key, value)| (key as _, value as _)))
            }

            fn value_mut(&mut self, key: &K) -> Option<&mut V> {
                self.get_mut(key)
            }

            $($rest)*
        }

        $crate::impls::maps::keyed!([$($generics)*] $map);
    };
}

/// As `map!`, for a set.
macro_rules! set {
    ([$($generics:tt)*] $set:ty, $text:ty, $iter:ty, $order:ident, $($rest:item)*) => {
        impl<$($generics)*> $crate::impls::maps::Keyed for $set {
            type Key = K;
            type Value = ();
            type Found = K;
            type Entries<'a> = core::iter::Map<$iter, fn(&'a K) -> (&'a K, &'a ())>;
            const IS_SET: bool = true;
            const ORDER: $crate::model::Order = $crate::model::Order::$order;

            fn found<'a>((member, ()): (&'a K, &'a ())) -> &'a K {
                member
            }

            #[inline]
            fn entries(&self) -> Self::Entries<'_> {
                self.iter().map(|member| (member, &()))
            }

            fn entry_of(&self, key: &K) -> Option<(&K, &())> {
                Some((self.get(key)?, &()))
            }

            fn entry_of_text(&self, key: &str) -> Option<Option<$crate::model::Pair<'_>>> {
                let set = (self as &dyn core::any::Any).downcast_ref::<$text>()?;
                Some(set.get(key).map(|member| (member as _, &() as _)))
            }

            fn value_mut(&mut self, _key: &K) -> Option<&mut ()> {
                None
            }

            $($rest)*
        }

        $crate::impls::maps::keyed!([$($generics)*] $set);
    };
}
pub(super) use {keyed, map, set};

macro_rules! std_map {
    ([$($generics:tt)*] $map:ty, $text:ty, $module:ident, $order:ident) => {
        self::map!([$($generics)*] $map, $text, $module::Iter<'a, K, V>, $order,
            fn add(&mut self, key: K, value: V) -> Result<()> {
                match self.entry(key) {
                    $module::Entry::Occupied(taken) => return Err(duplicate_key(View::of(taken.key()))),
                    $module::Entry::Vacant(free) => free.insert(value),
                };
                Ok(())
            }

            fn take_out(&mut self, keys: &[Owned]) -> Vec<Removed> {
                take_each(keys, &mut |key| Some(Removed::new(0, self.remove_entry(cast::<K>(key))?)))
            }
        );
    };
}

macro_rules! std_set {
    ([$($generics:tt)*] $set:ty, $text:ty, $module:ident, $order:ident) => {
        self::set!([$($generics)*] $set, $text, $module::Iter<'a, K>, $order,
            fn add(&mut self, member: K, (): ()) -> Result<()> {
                self.insert(member);
                Ok(())
            }

            fn take_out(&mut self, keys: &[Owned]) -> Vec<Removed> {
                take_each(keys, &mut |key| Some(Removed::new(0, (self.take(cast::<K>(key))?, ()))))
            }
        );
    };
}

std_map!([K: Modeled + Ord, V: Modeled] BTreeMap<K, V>, BTreeMap<String, V>, btree_map, Sorted);
std_set!([K: Modeled + Ord] BTreeSet<K>, BTreeSet<String>, btree_set, Sorted);

#[cfg(feature = "std")]
mod hashed {
    use core::hash::{BuildHasher, Hash};
    use std::collections::{HashMap, HashSet, hash_map, hash_set};

    use super::{
        Modeled, Owned, Removed, Result, String, Vec, View, cast, duplicate_key, map, set,
        take_each,
    };

    std_map!([K: Modeled + Eq + Hash, V: Modeled, S: BuildHasher + Default + 'static]
        HashMap<K, V, S>, HashMap<String, V, S>, hash_map, Arbitrary);
    std_set!([K: Modeled + Eq + Hash, S: BuildHasher + Default + 'static]
        HashSet<K, S>, HashSet<String, S>, hash_set, Arbitrary);
}
