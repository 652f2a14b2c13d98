//! Which of a bean's properties have been given.

use alloc::vec::Vec;

/// A set of places. They mostly come in order, so it keeps the ones that were passed over, and
/// allocates only if one of those is past the first 64.
#[derive(Default)]
pub(super) struct Seen {
    /// The place after the highest.
    pub(super) end: usize,
    /// How many places before that are not in it.
    passed: usize,
    /// A bit for each of those.
    first: u64,
    rest: Vec<u64>,
}

impl Seen {
    /// Whether it has every place below `len`.
    #[inline]
    pub(super) fn is_all(&self, len: usize) -> bool {
        self.end == len && self.passed == 0
    }

    #[inline]
    pub(super) fn contains(&self, index: usize) -> bool {
        let word = (index / 64)
            .checked_sub(1)
            .map_or(Some(&self.first), |word| self.rest.get(word));
        index < self.end && word.is_none_or(|word| word & 1 << (index % 64) == 0)
    }

    /// Says whether the place is new.
    #[inline]
    pub(super) fn insert(&mut self, index: usize) -> bool {
        if index != self.end {
            return self.insert_out_of_order(index);
        }
        self.end += 1;
        true
    }

    #[inline(never)]
    fn insert_out_of_order(&mut self, index: usize) -> bool {
        if index > self.end {
            (self.end..index).for_each(|passed| self.flip(passed));
            self.passed += index - self.end;
            self.end = index + 1;
        } else if self.contains(index) {
            return false;
        } else {
            self.flip(index);
            self.passed -= 1;
        }
        true
    }

    #[inline]
    fn flip(&mut self, index: usize) {
        *match (index / 64).checked_sub(1) {
            None => &mut self.first,
            Some(word) => self.later_word(word),
        } ^= 1 << (index % 64);
    }

    #[cold]
    fn later_word(&mut self, word: usize) -> &mut u64 {
        self.rest.resize(self.rest.len().max(word + 1), 0);
        &mut self.rest[word]
    }
}
