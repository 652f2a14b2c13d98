//! Any number of removals, moves and additions in a list, done in one pass.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;

use super::{Owned, Slot, take};
use crate::error::{Error, ErrorKind, Result};
use crate::sort::Sort;

/// A change to which elements a list has. Old indices are from before it, new ones from after it.
/// The elements that it does not mention keep their order and fill the other places.
#[derive(Default)]
pub struct Splice {
    /// The old indices of elements that go.
    pub removed: Vec<usize>,
    /// The old and new indices of elements that move.
    pub moved: Vec<(usize, usize)>,
    /// New elements and their new indices.
    pub added: Vec<(usize, Owned)>,
}

impl Splice {
    /// Refuses an index that is out of range or is used twice.
    pub(crate) fn check(&self, len: usize) -> Result<()> {
        let old = self
            .removed
            .iter()
            .copied()
            .chain(self.moved.iter().map(|(old, _)| *old));
        distinct_below(old.collect(), len)?;
        let new = self
            .added
            .iter()
            .map(|(new, _)| *new)
            .chain(self.moved.iter().map(|(_, new)| *new));
        distinct_below(new.collect(), len - self.removed.len() + self.added.len())
    }

    /// Carries out a splice that has been checked, and gives the one that takes it back.
    pub(crate) fn apply(mut self, list: &mut dyn Elements) -> Self {
        self.removed.order();
        let removed = self.added.iter().map(|(new, _)| *new).collect();
        let moved = self.moved.iter().map(|(old, new)| (*new, *old)).collect();
        let added = if self.removed.len() + self.moved.len() + self.added.len() <= FEW {
            self.one_by_one(list)
        } else {
            self.by_swapping(list)
        };
        Self {
            removed,
            moved,
            added,
        }
    }

    /// As [`apply`](Self::apply), for a list of `len` whose elements can only change places.
    pub(crate) fn apply_to_array(
        mut self,
        len: usize,
        swap: &mut dyn FnMut(usize, usize),
    ) -> Result<Self> {
        if !(self.removed.is_empty() && self.added.is_empty()) {
            let message = "an array cannot gain or lose elements";
            return Err(Error::new(ErrorKind::TypeMismatch, message));
        }
        let mut places = vec![None; len];
        for (old, new) in &mut self.moved {
            places[*old] = Some(*new);
            core::mem::swap(old, new);
        }
        swap_into(&places, swap);
        Ok(self)
    }

    /// Gives the removed elements under their old indices.
    fn one_by_one(self, list: &mut dyn Elements) -> Vec<(usize, Owned)> {
        let moving = self.moved.iter().map(|(old, new)| (*old, Some(*new)));
        let mut leaving: Vec<_> = self.removed.iter().map(|old| (*old, None)).collect();
        leaving.extend(moving);
        leaving.order();
        let (mut arriving, mut gone) = (self.added, Vec::new());
        for (before, (old, new)) in leaving.into_iter().enumerate() {
            let element = list.take_at(old - before);
            match new {
                Some(new) => arriving.push((new, element)),
                None => gone.push((old, element)),
            }
        }
        arriving.order_by_key(|(new, _)| *new);
        for (new, mut element) in arriving {
            list.put_at(new, &mut *element);
        }
        gone
    }

    /// Appends the new elements, swaps each element to its place and the removed ones to the end,
    /// and gives those under their old indices.
    fn by_swapping(self, list: &mut dyn Elements) -> Vec<(usize, Owned)> {
        let mut places = vec![None; list.count()];
        for (new, mut element) in self.added {
            list.put_at(places.len(), &mut *element);
            places.push(Some(new));
        }
        for (old, new) in self.moved {
            places[old] = Some(new);
        }
        let kept = places.len() - self.removed.len();
        for (old, end) in self.removed.iter().zip(kept..) {
            places[*old] = Some(end);
        }
        swap_into(&places, &mut |a, b| list.swap_at(a, b));
        let ends = self.removed.into_iter().enumerate().rev();
        let mut gone: Vec<_> = ends
            .map(|(nth, old)| (old, list.take_at(kept + nth)))
            .collect();
        gone.reverse();
        gone
    }
}

/// Swaps each element to its place. Those that have none fill the others in order.
fn swap_into(places: &[Option<usize>], swap: &mut dyn FnMut(usize, usize)) {
    let mut is_free = vec![true; places.len()];
    places
        .iter()
        .flatten()
        .for_each(|new| is_free[*new] = false);
    let mut free = (0..places.len()).filter(|new| is_free[*new]);
    let places = places.iter().filter_map(|new| new.or_else(|| free.next()));
    let mut places: Vec<usize> = places.collect();
    for here in 0..places.len() {
        while places[here] != here {
            let there = places[here];
            swap(here, there);
            places.swap(here, there);
        }
    }
}

/// Up to this many changes, shifting the tail for each beats moving every element once.
const FEW: usize = 8;

/// What a splice needs of a `Vec<T>`. It is compiled for every element type, so it is kept small.
pub(crate) trait Elements {
    fn count(&self) -> usize;
    fn take_at(&mut self, index: usize) -> Owned;
    fn put_at(&mut self, index: usize, element: &mut dyn Slot);
    fn swap_at(&mut self, a: usize, b: usize);
}

impl<T: Any> Elements for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn take_at(&mut self, index: usize) -> Owned {
        Box::new(Some(self.remove(index)))
    }

    fn put_at(&mut self, index: usize, element: &mut dyn Slot) {
        if let Some(element) = take(element) {
            self.insert(index, element);
        }
    }

    fn swap_at(&mut self, a: usize, b: usize) {
        self.swap(a, b);
    }
}

fn distinct_below(mut indices: Vec<usize>, len: usize) -> Result<()> {
    indices.order();
    if let Some(pair) = indices.windows(2).find(|pair| pair[0] == pair[1]) {
        let error = Error::new(ErrorKind::NoSuchElement, "two changes claim this element");
        return Err(error.within(pair[0].into()));
    }
    match indices.last() {
        Some(last) if *last >= len => Err(Error::no_element(*last, len)),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_changes_and_many_give_the_same_list_and_are_taken_back() {
        // Each block of five loses its second element, gains one in front, and has its last moved up.
        for blocks in 0..6 {
            let before: Vec<usize> = (0..5 * blocks).collect();
            let (mut splice, mut after) = (Splice::default(), Vec::new());
            for start in before.iter().copied().step_by(5).rev() {
                splice.removed.push(start + 1);
                splice.moved.push((start + 4, start + 2));
                splice.added.push((start, Box::new(Some(100 + start))));
                after.splice(..0, [100 + start, start, start + 4, start + 2, start + 3]);
            }
            let mut list = before.clone();
            let back = splice.apply(&mut list);
            assert_eq!(list, after);
            back.apply(&mut list);
            assert_eq!(list, before);
        }
    }
}
