//! Any number of removals, moves and additions in a list, done in one pass.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use super::{Owned, take};
use crate::error::{Error, ErrorKind, Result};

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
    pub(crate) fn apply<T: Any>(self, list: &mut Vec<T>) -> Self {
        let Self {
            removed,
            moved,
            added,
        } = self;
        let mut back = Self {
            removed: added.iter().map(|(new, _)| *new).collect(),
            moved: moved.iter().map(|(old, new)| (*new, *old)).collect(),
            added: Vec::with_capacity(removed.len()),
        };
        let mut leaving: Vec<(usize, Option<usize>)> =
            removed.iter().map(|old| (*old, None)).collect();
        leaving.extend(moved.iter().map(|(old, new)| (*old, Some(*new))));
        leaving.sort_unstable();
        let mut arriving: Vec<(usize, T)> = Vec::with_capacity(added.len() + moved.len());
        for ((old, new), element) in leaving.iter().zip(take_out(list, &leaving)) {
            match new {
                Some(new) => arriving.push((*new, element)),
                None => back.added.push((*old, Box::new(Some(element)))),
            }
        }
        arriving.extend(
            added
                .into_iter()
                .filter_map(|(new, mut slot)| Some((new, take(&mut *slot)?))),
        );
        arriving.sort_unstable_by_key(|(new, _)| *new);
        put_in(list, arriving);
        back
    }
}

/// Up to this many elements, shifting the tail for each beats moving every element once.
const FEW: usize = 4;

fn take_out<T>(list: &mut Vec<T>, leaving: &[(usize, Option<usize>)]) -> Vec<T> {
    let indices = leaving.iter().map(|(old, _)| *old);
    if leaving.len() <= FEW {
        return indices
            .enumerate()
            .map(|(gone, old)| list.remove(old - gone))
            .collect();
    }
    let (mut indices, mut places) = (indices.peekable(), 0..);
    list.extract_if(.., |_| {
        places
            .next()
            .is_some_and(|place| indices.next_if_eq(&place).is_some())
    })
    .collect()
}

fn put_in<T>(list: &mut Vec<T>, arriving: Vec<(usize, T)>) {
    if arriving.len() <= FEW {
        return arriving
            .into_iter()
            .for_each(|(new, element)| list.insert(new, element));
    }
    let mut staying = list.split_off(arriving[0].0).into_iter();
    list.reserve(staying.len() + arriving.len());
    for (new, element) in arriving {
        list.extend(staying.by_ref().take(new - list.len()));
        list.push(element);
    }
    list.extend(staying);
}

fn distinct_below(mut indices: Vec<usize>, len: usize) -> Result<()> {
    indices.sort_unstable();
    if let Some(pair) = indices.windows(2).find(|pair| pair[0] == pair[1]) {
        let error = Error::new(ErrorKind::NoSuchElement, "two changes claim this element");
        return Err(error.within(pair[0].into()));
    }
    match indices.last() {
        Some(last) if *last >= len => Err(Error::no_element(*last, len)),
        _ => Ok(()),
    }
}
