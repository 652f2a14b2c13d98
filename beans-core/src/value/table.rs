//! The rows of a dynamic bean, map or set: in order, and quick to find.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Index;
use core::slice;

use super::gaps::Gaps;
use super::{Data, Value};
use crate::model::{Flags, Scalar};
use crate::ops::Comparison;

/// Up to this many rows are searched one by one.
const FEW: usize = 8;

/// A property, an entry or a member.
#[derive(Clone)]
pub struct Row {
    /// The name, key or member.
    pub key: Value,
    /// The value.
    pub value: Value,
    /// The attributes of the property that it was made from.
    pub flags: Flags,
}

impl Row {
    /// A row with no attributes.
    pub fn new(key: Value, value: Value) -> Self {
        Self {
            key,
            value,
            flags: Flags::NONE,
        }
    }
}

/// Rows in the order in which they were added.
#[derive(Clone, Default)]
pub struct Table {
    /// A row that has left keeps its slot and its key, which the index may still compare.
    rows: Vec<Row>,
    gaps: Option<Box<Gaps>>,
    /// The slots of the rows, as two runs that are each in the order of the keys; empty while
    /// there are few. A new row joins the second, which is kept short so that little has to shift.
    index: Vec<usize>,
    /// The length of the first run.
    settled: usize,
}

impl Table {
    /// Takes rows as they are. A reader asks [`duplicate`](Self::duplicate) next.
    pub fn new(rows: Vec<Row>) -> Self {
        let places = if rows.len() > FEW {
            (0..rows.len()).collect()
        } else {
            Vec::new()
        };
        let index = Comparison::by_name().sort(places, |order, a, b| {
            order.values(&rows[a].key, &rows[b].key)
        });
        let settled = index.len();
        Self {
            rows,
            gaps: None,
            index,
            settled,
        }
    }

    /// The place of a row whose key an earlier row has too, in a table that is new.
    pub fn duplicate(&self) -> Option<usize> {
        let same = |a: usize, b: usize| self.rows[a].key == self.rows[b].key;
        if self.index.is_empty() {
            return (1..self.rows.len())
                .find(|later| (0..*later).any(|earlier| same(earlier, *later)));
        }
        self.index
            .windows(2)
            .find(|pair| same(pair[0], pair[1]))
            .map(|pair| pair[1])
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.rows.len() - self.gaps.as_ref().map_or(0, |gaps| gaps.count())
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rows.
    #[inline]
    pub fn rows(&self) -> Rows<'_> {
        // Whoever takes out the first row again and again must not pass all the gaps each time.
        let first = self.slot(0);
        Rows {
            slots: self.rows[first..].iter(),
            is_gap: self
                .gaps
                .as_deref()
                .map_or(&[][..], |gaps| &gaps.marks()[first..])
                .iter(),
            len: self.len(),
        }
    }

    /// The rows.
    pub fn into_rows(mut self) -> Vec<Row> {
        if let Some(gaps) = self.gaps {
            let mut is_gap = gaps.marks().iter();
            self.rows.retain(|_| is_gap.next() != Some(&true));
        }
        self.rows
    }

    #[inline]
    fn slot(&self, position: usize) -> usize {
        self.gaps
            .as_ref()
            .map_or(position, |gaps| gaps.slot(position))
    }

    /// The row at a place.
    #[inline]
    pub fn get(&self, position: usize) -> Option<&Row> {
        self.rows.get(self.slot(position))
    }

    /// The row, if there is just one.
    pub fn only(&self) -> Option<&Row> {
        self.get(0).filter(|_| self.len() == 1)
    }

    /// The value of a row.
    pub fn value_mut(&mut self, position: usize) -> Option<&mut Value> {
        let slot = self.slot(position);
        self.rows.get_mut(slot).map(|row| &mut row.value)
    }

    /// The place of the row with this key.
    pub fn position(&self, key: &Value) -> Option<usize> {
        self.search(|own| own.cmp(key))
    }

    /// The place of the row whose key is this text.
    pub fn position_of_text(&self, text: &str) -> Option<usize> {
        self.search(|own| match &own.data {
            Data::Leaf(own) => own.compare(&Scalar::Text(text.into())),
            Data::Null | Data::Some(_) => Ordering::Less,
            _ => Ordering::Greater,
        })
    }

    fn search(&self, order: impl Fn(&Value) -> Ordering) -> Option<usize> {
        if self.index.is_empty() {
            return self.rows.iter().position(|row| order(&row.key).is_eq());
        }
        let slot = self.index[self.in_index(order)?];
        self.gaps
            .as_ref()
            .map_or(Some(slot), |gaps| gaps.position(slot))
    }

    /// Where the index has a key, also that of a row that has left.
    fn in_index(&self, order: impl Fn(&Value) -> Ordering) -> Option<usize> {
        let find = |run: &[usize]| {
            run.binary_search_by(|slot| order(&self.rows[*slot].key))
                .ok()
        };
        let (settled, recent) = self.index.split_at(self.settled);
        find(settled).or_else(|| Some(self.settled + find(recent)?))
    }

    /// Adds a row whose key is new.
    pub(crate) fn push(&mut self, row: Row) {
        let place = self.rows.len();
        self.rows.push(row);
        if self.index.is_empty() {
            *self = Self::new(core::mem::take(&mut self.rows));
            return;
        }
        if let Some(gaps) = &mut self.gaps {
            gaps.push();
            if let Some(rank) = self.in_index(|own| own.cmp(&self.rows[place].key)) {
                self.index[rank] = place;
                return;
            }
        }
        let recent = &self.index[self.settled..];
        let (rank, shifts) = (self.rank(recent, place), recent.len());
        self.index.insert(self.settled + rank, place);
        // From here on, shifting the second run for each row costs more than merging the two.
        if shifts > 16 * place.isqrt() {
            self.settle();
        }
    }

    /// How many rows of `run` have a key before that of the row at `place`.
    fn rank(&self, run: &[usize], place: usize) -> usize {
        run.partition_point(|other| self.rows[*other].key < self.rows[place].key)
    }

    fn settle(&mut self) {
        let (mut settled, recent) = self.index.split_at(self.settled);
        let mut merged = Vec::with_capacity(self.index.capacity());
        for place in recent {
            let (before, after) = settled.split_at(self.rank(settled, *place));
            merged.extend(before);
            merged.push(*place);
            settled = after;
        }
        merged.extend(settled);
        self.settled = merged.len();
        self.index = merged;
    }

    /// Takes out the row at a place, and gives its value.
    pub(crate) fn remove(&mut self, position: usize) -> Value {
        if self.index.is_empty() {
            return self.rows.remove(position).value;
        }
        let (slot, slots) = (self.slot(position), self.rows.len());
        let value = core::mem::take(&mut self.rows[slot].value);
        let gaps = self
            .gaps
            .get_or_insert_with(|| Box::new(Gaps::among(slots)));
        gaps.vacate(slot);
        if gaps.count() > slots / 2 {
            *self = Self::new(core::mem::take(self).into_rows());
        }
        value
    }
}

impl Index<usize> for Table {
    type Output = Row;

    #[inline]
    fn index(&self, position: usize) -> &Row {
        &self.rows[self.slot(position)]
    }
}

/// The rows of a table, in order.
#[derive(Clone)]
pub struct Rows<'a> {
    slots: slice::Iter<'a, Row>,
    is_gap: slice::Iter<'a, bool>,
    len: usize,
}

impl<'a> Iterator for Rows<'a> {
    type Item = &'a Row;

    #[inline]
    fn next(&mut self) -> Option<&'a Row> {
        self.len = self.len.checked_sub(1)?;
        self.slots.find(|_| self.is_gap.next() != Some(&true))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl ExactSizeIterator for Rows<'_> {}
