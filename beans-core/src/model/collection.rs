//! The models of types that hold other values: options, pointers, lists, sets and maps.

use alloc::vec::Vec;
use core::any::Any;

use super::{Model, ModelRef, Owned, Removed, Shared, Slot, Splice};
use crate::error::Result;

/// Changes a part of a value. It is a callback because some parts are reached only through a copy
/// and a setter.
pub(crate) type Modify<'f> = &'f mut dyn FnMut(&mut dyn Any) -> Result<()>;

/// The model of an option or a pointer.
pub struct Wrapper {
    pub(crate) inner: ModelRef,
    pub(crate) ops: &'static dyn WrapperOps,
}

impl Wrapper {
    /// The model of what it holds.
    #[inline]
    pub fn inner(&self) -> &Model {
        self.inner.get()
    }
}

/// What only the wrapper's own type can do.
pub(crate) trait WrapperOps: Send + Sync {
    /// What it holds.
    fn get<'a>(&self, wrapper: &'a dyn Any) -> Option<&'a dyn Any>;
    /// What it holds, unless that is nothing or has other owners.
    fn get_mut<'a>(&self, wrapper: &'a mut dyn Any) -> Option<&'a mut dyn Any>;
    /// Fills `slot` with another owner of the same value, if this kind of pointer has those.
    fn share(&self, _wrapper: &dyn Any, _slot: &mut dyn Slot) -> bool {
        false
    }
    /// Wraps what `fill` makes. An option whose slot is left empty is `None`.
    fn build(
        &self,
        out: &mut dyn Slot,
        fill: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<()>;
}

/// The model of a list.
pub struct List {
    pub(crate) element: ModelRef,
    pub(crate) fixed_len: Option<usize>,
    /// Whether its elements are all that the container holds, and `get` takes constant time.
    pub(crate) is_indexed: bool,
    pub(crate) ops: Shared<dyn ListOps>,
}

impl List {
    /// The model of the elements.
    #[inline]
    pub fn element(&self) -> &Model {
        self.element.get()
    }

    /// Whether the elements are `u8`, so that a format may hold the list as bytes.
    #[inline]
    pub fn holds_bytes(&self) -> bool {
        self.is_indexed && self.element().is_own_leaf::<u8>()
    }

    /// The length of an array. Nothing can be taken out of one or inserted into it.
    pub fn fixed_len(&self) -> Option<usize> {
        self.fixed_len
    }
}

/// What only the list's own type can do. The caller has checked every index.
pub(crate) trait ListOps: Send + Sync {
    /// The number of elements.
    fn len(&self, list: &dyn Any) -> usize;
    /// One element. This walks from the start if the list was modeled by hand.
    fn get<'a>(&self, list: &'a dyn Any, index: usize) -> Option<&'a dyn Any>;
    /// Shows each element to `visit`, until that gives `false`.
    fn each<'a>(&self, list: &'a dyn Any, visit: &mut dyn FnMut(&'a dyn Any) -> bool);
    /// How many of the first `most` pairs are equal, going on from these indices or, `backward`,
    /// down from before them, and how the next differs. It is `None` if there is no quicker way than to ask for each.
    #[cfg(feature = "diff")]
    fn equal_run(
        &self,
        _sides: [(&dyn Any, usize); 2],
        _most: usize,
        _backward: bool,
    ) -> Option<(usize, super::Mismatch)> {
        None
    }
    /// Collects what `next` makes, until that gives `false`. Empty slots are passed over.
    fn build(
        &self,
        out: &mut dyn Slot,
        next: &mut dyn FnMut(&mut dyn Slot) -> Result<bool>,
    ) -> Result<()>;
    /// Changes one element.
    fn modify(&self, list: &mut dyn Any, index: usize, change: Modify<'_>) -> Result<()>;
    /// Carries out a splice that has been checked, and gives the one that takes it back.
    fn splice(&self, list: &mut dyn Any, splice: Splice) -> Result<Splice>;
}

/// What the order in which a map gives its entries means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// It is the order of `compare` on the keys.
    Sorted,
    /// It is worth showing, but plays no part in comparing.
    Kept,
    /// Nothing, so it must never show.
    Arbitrary,
}

/// The model of a map, or of a set, whose members are keys with `()` for a value.
pub struct Map {
    pub(crate) key: ModelRef,
    pub(crate) value: ModelRef,
    pub(crate) is_set: bool,
    pub(crate) order: Order,
    /// Whether a change makes the container anew, so that its entries get other addresses.
    #[cfg_attr(not(feature = "diff"), expect(dead_code, reason = "only a patch asks"))]
    pub(crate) is_rebuilt: bool,
    pub(crate) ops: Shared<dyn MapOps>,
}

impl Map {
    /// The model of the keys or members.
    #[inline]
    pub fn key(&self) -> &Model {
        self.key.get()
    }

    /// The model of the values.
    #[inline]
    pub fn value(&self) -> &Model {
        self.value.get()
    }

    /// Whether it is a set.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.is_set
    }

    /// Whether its entries stay in the order in which they were added.
    pub fn keeps_order(&self) -> bool {
        self.order == Order::Kept
    }
}

/// A key and its value.
pub(crate) type Pair<'a> = (&'a dyn Any, &'a dyn Any);

/// Fills the slots of a key and a value, or gives `false` at the end.
pub(crate) type NextEntry<'f> = &'f mut dyn FnMut(&mut dyn Slot, &mut dyn Slot) -> Result<bool>;

/// What only the map's own type can do.
pub(crate) trait MapOps: Send + Sync {
    /// The number of entries.
    fn len(&self, map: &dyn Any) -> usize;
    /// Shows each entry to `visit`, until that gives `false`.
    fn each<'a>(&self, map: &'a dyn Any, visit: &mut dyn FnMut(Pair<'a>) -> bool);
    /// The entry under `key`, which has the map's key type.
    fn get<'a>(&self, map: &'a dyn Any, key: &dyn Any) -> Option<Pair<'a>>;
    /// Shows `visit` the entries that are not equal in both maps, and says whether it could. Those
    /// of a sorted map come in its order.
    #[cfg(feature = "diff")]
    fn each_unshared<'a>(
        &self,
        _maps: [&'a dyn Any; 2],
        _known: super::Mismatch,
        _visit: &mut dyn FnMut([Option<Pair<'a>>; 2], super::Mismatch),
    ) -> bool {
        false
    }
    /// The entry whose key is spelt `text`. `parse` makes the key where the text is not one.
    fn find<'a>(
        &self,
        map: &'a dyn Any,
        text: &str,
        parse: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<Option<Pair<'a>>>;
    /// Collects what `next` makes. Entries with an empty slot are passed over; a set's value slot
    /// is not looked at. A key that a map already has is an error.
    fn build(&self, out: &mut dyn Slot, next: NextEntry<'_>) -> Result<()>;
    /// Changes the value under a key that is there.
    fn modify(&self, map: &mut dyn Any, key: &dyn Any, change: Modify<'_>) -> Result<()>;
    /// Adds an entry whose key is not there. It goes last in a map that keeps its order.
    fn insert(&self, map: &mut dyn Any, key: Owned, value: Owned) -> Result<()>;
    /// Takes out the entries under those of `keys` that are there, in the order of their positions.
    fn remove(&self, map: &mut dyn Any, keys: &[Owned]) -> Result<Vec<Removed>>;
    /// Puts back what `remove` gave.
    fn restore(&self, map: &mut dyn Any, entries: Vec<Removed>) -> Result<()>;
}
