//! The indices of a list's elements between one operation of a patch and the next.

use alloc::vec;
use alloc::vec::Vec;

/// An element that is on both sides.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) old: usize,
    pub(super) new: usize,
    pub(super) moved: bool,
}

/// The index that an element has at some moment while others are moved and added around it.
///
/// Each place that an element leaves or comes to is a seat, in one row that agrees with both the old
/// order and the new. An index is the number of taken seats in front, from a Fenwick tree.
pub(super) struct RunningIndices {
    old: Vec<usize>,
    new: Vec<usize>,
    taken: Vec<isize>,
}

impl RunningIndices {
    /// `from` has the link of each new element, and `to` that of each old one that stays.
    pub(super) fn new(from: &[Option<Link>], to: &[Option<Link>]) -> Self {
        let mut seats = Self {
            old: vec![0; to.len()],
            new: vec![0; from.len()],
            taken: vec![0; to.len() + from.len() + 1],
        };
        let (mut seat, mut seated) = (1, 0);
        for link in to.iter().flatten() {
            while !link.moved && seated <= link.new {
                seats.new[seated] = seat;
                (seat, seated) = (seat + 1, seated + 1);
            }
            seats.old[link.old] = seat;
            seats.add(seat, 1);
            seat += 1;
        }
        for (new, seat) in seats.new[seated..].iter_mut().zip(seat..) {
            *new = seat;
        }
        seats
    }

    /// Takes an old element out, and gives the index that it had.
    pub(super) fn leave(&mut self, old: usize) -> usize {
        self.add(self.old[old], -1);
        self.in_front_of(self.old[old])
    }

    /// Puts a new element in, and gives the index that it gets.
    pub(super) fn arrive(&mut self, new: usize) -> usize {
        self.add(self.new[new], 1);
        self.in_front_of(self.new[new])
    }

    fn add(&mut self, mut seat: usize, change: isize) {
        while let Some(count) = self.taken.get_mut(seat) {
            *count += change;
            seat += seat & seat.wrapping_neg();
        }
    }

    fn in_front_of(&self, seat: usize) -> usize {
        let spans = core::iter::successors(Some(seat - 1), |end| Some(end & end.checked_sub(1)?));
        spans
            .map(|end| self.taken[end])
            .sum::<isize>()
            .unsigned_abs()
    }
}
