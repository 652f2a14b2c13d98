//! Puts the entries of a map in an order that does not depend on its hasher.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::TypeId;
use core::cmp::Ordering;

use crate::model::{MapView, Order, View, cast};

impl<'a> MapView<'a> {
    /// The entries in the order of `compare`.
    pub(crate) fn sorted(self) -> Vec<(View<'a>, View<'a>)> {
        let mut entries = Vec::with_capacity(self.len());
        self.each_unordered(|key, value| entries.push((key, value)));
        if self.order() == Order::Sorted {
            return entries;
        }
        if self.map.key().type_id() == TypeId::of::<String>() && self.map.key().same.is_some() {
            entries.sort_unstable_by_key(|(key, _)| cast::<String>(key.any()));
            return entries;
        }
        // Keys can tie, through `ignore` or `compare_with`.
        sort(entries, |a, b| {
            a.0.compare(b.0).then_with(|| a.1.compare(b.1))
        })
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
    pub fn to_vec(self) -> Vec<(View<'a>, View<'a>)> {
        if self.order() == Order::Arbitrary {
            return self.sorted();
        }
        let mut entries = Vec::with_capacity(self.len());
        self.each_unordered(|key, value| entries.push((key, value)));
        entries
    }
}

/// A stable merge sort. The standard sorts may panic on an order that is not total, and a user's
/// comparator need not be one.
pub(crate) fn sort<T: Copy>(mut items: Vec<T>, compare: impl Fn(T, T) -> Ordering) -> Vec<T> {
    let mut merged = Vec::with_capacity(items.len());
    let mut run = 1;
    while run < items.len() {
        for pair in items.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                let side = if compare(*a, *b).is_le() {
                    &mut left
                } else {
                    &mut right
                };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        core::mem::swap(&mut items, &mut merged);
        merged.clear();
        run *= 2;
    }
    items
}
