//! Puts the entries of a map in an order that does not depend on its hasher.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use core::cmp::Ordering;
use core::{mem, ptr};

use super::Comparison;
use crate::model::{MapView, Order, Structure, View, cast};
use crate::sort::Sort;

type Entries<'a> = Vec<(View<'a>, View<'a>)>;

/// The maps that a comparison has sorted inside the keys of another. A sort looks at a key many
/// times, so without these the time would be exponential in the depth of sets in sets.
#[derive(Default)]
pub(super) struct Sorts<'a> {
    pub(super) is_under_way: bool,
    /// By the addresses of the map and of its model. Few comparisons need it.
    done: Option<BTreeMap<[usize; 2], Entries<'a>>>,
}

impl<'a> Sorts<'a> {
    /// Takes back what [`Comparison::take_sorted`] gave.
    pub(super) fn keep(&mut self, map: MapView<'a>, entries: Entries<'a>) {
        if self.is_under_way && entries.len() > 1 {
            let done = self.done.get_or_insert_default();
            done.insert(map.addresses(), entries);
        }
    }
}

impl<'a> Comparison<'a> {
    /// Sorts `items` by an order that asks this comparison.
    pub(crate) fn sort<T: Copy>(
        &mut self,
        mut items: Vec<T>,
        order: impl Fn(&mut Self, T, T) -> Ordering,
    ) -> Vec<T> {
        let before = mem::replace(&mut self.sorts.is_under_way, true);
        items.order_by(|a, b| order(self, *a, *b));
        self.sorts.is_under_way = before;
        items
    }

    /// The entries of `map` in this order.
    pub(super) fn take_sorted(&mut self, map: MapView<'a>) -> Entries<'a> {
        let done = self.sorts.done.as_mut();
        let kept = done.and_then(|done| done.get_mut(&map.addresses()));
        if let Some(entries) = kept.filter(|entries| !entries.is_empty()) {
            return mem::take(entries);
        }
        let (mut entries, keys) = (Vec::with_capacity(map.len()), map.map.key());
        map.each_unordered(|key, value| entries.push((key, value)));
        let has_leaf_keys = matches!(keys.structure(), Structure::Leaf(_));
        if map.order() == Order::Sorted && (has_leaf_keys || !self.by_name) {
            return entries;
        }
        if keys.is_own_leaf::<String>() {
            entries.sort_unstable_by_key(|(key, _)| cast::<String>(key.any()));
            return entries;
        }
        self.sort(entries, Self::entries)
    }
}

impl<'a> MapView<'a> {
    fn addresses(self) -> [usize; 2] {
        let (value, map) = (ptr::from_ref(self.value), ptr::from_ref(self.map));
        [value.addr(), map.addr()]
    }

    /// The entries in the order of `compare`.
    pub(crate) fn sorted(self) -> Entries<'a> {
        Comparison::default().take_sorted(self)
    }

    /// Shows each entry to `visit` in the order for people and documents, up to the first error:
    /// the container's own if it has one, and otherwise sorted.
    #[inline]
    pub fn try_each<E>(
        self,
        mut visit: impl FnMut(View<'a>, View<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.order() == Order::Arbitrary && self.len() > 1 {
            self.sorted()
                .into_iter()
                .try_for_each(|(key, value)| visit(key, value))
        } else {
            self.try_each_unordered(visit)
        }
    }

    /// The entries in the order of [`try_each`](Self::try_each).
    pub fn to_vec(self) -> Entries<'a> {
        if self.order() == Order::Arbitrary {
            return self.sorted();
        }
        let mut entries = Vec::with_capacity(self.len());
        self.each_unordered(|key, value| entries.push((key, value)));
        entries
    }
}
