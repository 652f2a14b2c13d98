//! A list that takes an insertion or a removal anywhere in logarithmic time.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

/// The most items or branches that stand side by side, and so the most that one step shifts.
const WIDTH: usize = 64;

/// A B-tree whose branches know their lengths. Short branches are never joined, so its height
/// follows the number of items that it has ever had, which the size of a patch bounds.
#[derive(Clone)]
pub(super) enum Sequence<T> {
    Items(Vec<T>),
    /// Never none, and each with its length.
    Branches(Vec<(usize, Sequence<T>)>),
}

impl<T> Sequence<T> {
    pub(super) const fn new() -> Self {
        Self::Items(Vec::new())
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Items(items) => items.len(),
            Self::Branches(branches) => branches.iter().map(|(len, _)| len).sum(),
        }
    }

    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        (index < self.len()).then(|| &mut self[index])
    }

    pub(super) fn push_back(&mut self, item: T) {
        self.insert(self.len(), item);
    }

    /// `index` is at most the length.
    pub(super) fn insert(&mut self, index: usize, item: T) {
        if let Some(back) = self.insert_or_split(index, item) {
            let front = core::mem::replace(self, Self::new());
            *self = Self::Branches(vec![(front.len(), front), (back.len(), back)]);
        }
    }

    /// Gives away its back half if it has grown too wide.
    fn insert_or_split(&mut self, index: usize, item: T) -> Option<Self> {
        match self {
            Self::Items(items) => {
                items.insert(index, item);
                (items.len() > WIDTH).then(|| Self::Items(items.split_off(WIDTH / 2)))
            }
            Self::Branches(branches) => {
                let (nth, index) = locate(branches, index);
                let (len, branch) = &mut branches[nth];
                *len += 1;
                let back = branch.insert_or_split(index, item)?;
                *len -= back.len();
                branches.insert(nth + 1, (back.len(), back));
                (branches.len() > WIDTH).then(|| Self::Branches(branches.split_off(WIDTH / 2)))
            }
        }
    }

    pub(super) fn remove(&mut self, index: usize) -> Option<T> {
        match self {
            Self::Items(items) => (index < items.len()).then(|| items.remove(index)),
            Self::Branches(branches) => {
                let (nth, index) = locate(branches, index);
                let (len, branch) = &mut branches[nth];
                let item = branch.remove(index)?;
                *len -= 1;
                Some(item)
            }
        }
    }

    pub(super) fn iter(&self) -> vec::IntoIter<&T> {
        let mut all = Vec::with_capacity(self.len());
        self.lend_to(&mut all);
        all.into_iter()
    }

    fn lend_to<'s>(&'s self, all: &mut Vec<&'s T>) {
        match self {
            Self::Items(items) => all.extend(items),
            Self::Branches(branches) => branches.iter().for_each(|(_, part)| part.lend_to(all)),
        }
    }

    pub(super) fn iter_mut(&mut self) -> vec::IntoIter<&mut T> {
        let mut all = Vec::with_capacity(self.len());
        self.lend_mut_to(&mut all);
        all.into_iter()
    }

    fn lend_mut_to<'s>(&'s mut self, all: &mut Vec<&'s mut T>) {
        match self {
            Self::Items(items) => all.extend(items),
            Self::Branches(branches) => branches
                .iter_mut()
                .for_each(|(_, part)| part.lend_mut_to(all)),
        }
    }
}

/// The branch that has an index, and the index in it. What lies past the end is in the last.
fn locate<T>(branches: &[(usize, T)], mut index: usize) -> (usize, usize) {
    let mut nth = 0;
    while nth + 1 < branches.len() && index >= branches[nth].0 {
        index -= branches[nth].0;
        nth += 1;
    }
    (nth, index)
}

impl<T> Index<usize> for Sequence<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        match self {
            Self::Items(items) => &items[index],
            Self::Branches(branches) => {
                let (nth, index) = locate(branches, index);
                &branches[nth].1[index]
            }
        }
    }
}

impl<T> IndexMut<usize> for Sequence<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        match self {
            Self::Items(items) => &mut items[index],
            Self::Branches(branches) => {
                let (nth, index) = locate(branches, index);
                &mut branches[nth].1[index]
            }
        }
    }
}

impl<T> FromIterator<T> for Sequence<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::new();
        for (index, item) in items.into_iter().enumerate() {
            all.insert(index, item);
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The most items and branches that one operation can pass over or shift.
    fn steps<T>(list: &Sequence<T>) -> usize {
        match list {
            Sequence::Items(items) => items.len(),
            Sequence::Branches(branches) => {
                let below = branches.iter().map(|(_, branch)| steps(branch));
                branches.len() + below.max().unwrap()
            }
        }
    }

    #[test]
    fn it_agrees_with_a_vec_while_it_grows_empties_and_grows_again() {
        let (mut list, mut plain) = (Sequence::new(), Vec::new());
        for turn in 0..30_000_usize {
            let index = turn.wrapping_mul(2_654_435_761) % (plain.len() + 1);
            if (turn % 8 == 0) != (8_000..22_000).contains(&turn) {
                let expected = (index < plain.len()).then(|| plain.remove(index));
                assert_eq!(list.remove(index), expected);
            } else {
                list.insert(index, turn);
                plain.insert(index, turn);
                assert_eq!(list[index], turn);
            }
            assert_eq!(list.get_mut(index), plain.get_mut(index));
            if turn % 1_000 == 0 {
                assert!(list.iter().eq(&plain) && list.iter_mut().eq(&mut plain));
            }
        }
    }

    #[test]
    fn an_operation_on_a_long_list_takes_few_steps() {
        for place in [|_| 0, |len| len / 2, |len| len] {
            let mut list: Sequence<usize> = (0..50_000).collect();
            for len in 50_000..100_000 {
                list.insert(place(len), len);
            }
            assert!(steps(&list) <= 4 * WIDTH, "{}", steps(&list));
        }
    }
}
