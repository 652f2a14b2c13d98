//! Which slots of a table are empty, so that a row can leave without shifting those behind it.

use alloc::vec::Vec;

/// Converts between a row's slot and its position among the rows that are left, in logarithmic time.
#[derive(Clone, Default)]
pub(super) struct Gaps {
    is_gap: Vec<bool>,
    /// A Fenwick tree: entry `i` counts the rows in the `span(i + 1)` slots that end with slot `i`.
    rows: Vec<usize>,
    count: usize,
}

fn span(end: usize) -> usize {
    end & end.wrapping_neg()
}

impl Gaps {
    /// For so many slots, all taken.
    pub(super) fn among(slots: usize) -> Self {
        Self {
            is_gap: alloc::vec![false; slots],
            rows: (1..=slots).map(span).collect(),
            count: 0,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// For each slot, whether it is empty.
    pub(super) fn marks(&self) -> &[bool] {
        &self.is_gap
    }

    /// Adds a slot that is taken.
    pub(super) fn push(&mut self) {
        let slot = self.rows.len();
        let start = slot + 1 - span(slot + 1);
        self.rows.push(self.before(slot) - self.before(start) + 1);
        self.is_gap.push(false);
    }

    pub(super) fn vacate(&mut self, slot: usize) {
        (self.is_gap[slot], self.count) = (true, self.count + 1);
        let mut end = slot + 1;
        while let Some(rows) = self.rows.get_mut(end - 1) {
            *rows -= 1;
            end += span(end);
        }
    }

    /// The position of the row in a slot, if it has one.
    pub(super) fn position(&self, slot: usize) -> Option<usize> {
        (!self.is_gap[slot]).then(|| self.before(slot))
    }

    fn before(&self, mut end: usize) -> usize {
        let mut rows = 0;
        while end > 0 {
            rows += self.rows[end - 1];
            end -= span(end);
        }
        rows
    }

    /// The slot of the row at a position, or one past the last.
    pub(super) fn slot(&self, mut position: usize) -> usize {
        let (mut slot, mut step) = (0, self.rows.len().next_power_of_two());
        while step > 0 {
            if let Some(rows) = self.rows.get(slot + step - 1).filter(|n| **n <= position) {
                (slot, position) = (slot + step, position - rows);
            }
            step /= 2;
        }
        slot
    }
}
