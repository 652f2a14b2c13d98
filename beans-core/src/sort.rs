//! One sort for all types. Each use of a sort from std adds several KiB to a program, and may panic
//! on an order that is not total, which a user's comparator need not be.

use alloc::vec::Vec;

use core::cmp::Ordering;

/// Up to this many items are sorted in place, by insertion.
const FEW: usize = 12;

/// Stable sorts that share their code.
pub trait Sort<T> {
    /// Sorts by `compare`.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Sorts by what `key` gives.
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Sorts by the items' own order.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > 1 {
            sort(self.len(), &mut (self, compare));
        }
    }
}

/// Items of any type, by their places.
trait Places {
    fn compare(&mut self, a: usize, b: usize) -> Ordering;
    fn swap(&mut self, a: usize, b: usize);
}

impl<T, F: FnMut(&T, &T) -> Ordering> Places for (&mut [T], F) {
    fn compare(&mut self, a: usize, b: usize) -> Ordering {
        (self.1)(&self.0[a], &self.0[b])
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.0.swap(a, b);
    }
}

fn sort(len: usize, items: &mut dyn Places) {
    if len <= FEW {
        for mut at in 1..len {
            while at > 0 && items.compare(at - 1, at).is_gt() {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
    } else if (1..len).any(|at| items.compare(at - 1, at).is_gt()) {
        let mut sources = sorted_places(len, &mut |a, b| items.compare(a, b));
        for start in 0..len {
            let mut at = start;
            loop {
                let source = core::mem::replace(&mut sources[at], at);
                if source == start || source == at {
                    break;
                }
                items.swap(at, source);
                at = source;
            }
        }
    }
}

/// The places `0..len`, sorted by a stable merge.
pub(crate) fn sorted_places(
    len: usize,
    compare: &mut dyn FnMut(usize, usize) -> Ordering,
) -> Vec<usize> {
    let (mut places, mut merged): (Vec<usize>, _) = ((0..len).collect(), Vec::with_capacity(len));
    let mut run = 1;
    while run < len {
        for pair in places.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                let side = if compare(*a, *b).is_gt() {
                    &mut right
                } else {
                    &mut left
                };
                merged.extend(side.split_off_first());
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        core::mem::swap(&mut places, &mut merged);
        merged.clear();
        run *= 2;
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pairs of a key, with many repeats, and a first place.
    fn scattered(len: usize) -> Vec<(usize, usize)> {
        (0..len).map(|at| (at * 7919 % 31 % 11, at)).collect()
    }

    #[test]
    fn every_length_is_sorted_as_by_the_stable_sort_of_std() {
        for len in 0..200 {
            let (mut ours, mut theirs) = (scattered(len), scattered(len));
            ours.order_by_key(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }

    #[test]
    fn an_order_that_contradicts_itself_loses_no_item() {
        for len in 0..200 {
            let (mut items, mut calls) = (scattered(len), 0_usize);
            items.order_by(|_, _| {
                calls += 1;
                (calls * calls % 7).cmp(&2)
            });
            items.sort_by_key(|item| item.1);
            assert_eq!(items, scattered(len));
        }
    }
}
