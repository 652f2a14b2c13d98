//! Finds the elements that their id does not tell apart.

use alloc::vec::Vec;
use core::cell::OnceCell;

use super::align::{Elements, each_id, order_hashed};
use super::{ChildAddress, Diff, Identity};
use crate::sort::Sort;

/// The ids that either side of a list has more than once. They are looked for at the first question.
pub(crate) struct RepeatedIds<'a> {
    lists: [Elements<'a>; 2],
    /// The sorted indices of their elements, on the left and on the right.
    found: OnceCell<[Vec<usize>; 2]>,
}

impl<'a> RepeatedIds<'a> {
    pub(super) fn new(lists: [Elements<'a>; 2]) -> Self {
        let found = OnceCell::new();
        Self { lists, found }
    }

    /// Whether this element of the list has such an id.
    pub(crate) fn has(&self, element: &Diff<'_>) -> bool {
        let ChildAddress::Element { old, new, .. } = element.place else {
            return false;
        };
        let mut sides = self
            .found
            .get_or_init(|| self.find())
            .iter()
            .zip([old, new]);
        sides.any(|(found, index)| index.is_some_and(|index| found.binary_search(&index).is_ok()))
    }

    fn find(&self) -> [Vec<usize>; 2] {
        let [left, right] = &self.lists;
        if !(may_repeat(left) || may_repeat(right)) {
            return Default::default();
        }
        let view = |item: usize| match item.checked_sub(left.len()) {
            None => left.view(item),
            Some(index) => right.view(index),
        };
        let mut old = Vec::new();
        each_id(left.len() + right.len(), &view, &mut |items| {
            let on_left = items.iter().filter(|item| **item < left.len()).count();
            if on_left > 1 || items.len() - on_left > 1 {
                old.extend(items);
            }
        });
        old.order();
        let new = old.split_off(old.partition_point(|item| *item < left.len()));
        [old, new.iter().map(|item| item - left.len()).collect()]
    }
}

/// Settles the usual case with no comparison of ids.
fn may_repeat(list: &Elements<'_>) -> bool {
    let ids = (0..list.len()).filter_map(|at| Identity::of(list.view(at)));
    let mut hashes: Vec<_> = ids.map(|id| (id.hash(), 0)).collect();
    order_hashed(&mut hashes);
    !hashes.is_sorted_by(|a, b| a < b)
}
