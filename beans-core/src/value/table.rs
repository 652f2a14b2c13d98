//! The rows of a dynamic bean, map or set: in order, and quick to find.

use alloc::vec::{self, Vec};
use core::cmp::Ordering;

use super::{Data, Value};
use crate::model::{Flags, Leaving, Scalar};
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
    rows: Vec<Row>,
    /// The places of the rows, as two runs that are each in the order of the keys; empty while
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

    /// The rows.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The rows.
    pub fn into_rows(self) -> Vec<Row> {
        self.rows
    }

    /// The value of a row.
    pub fn value_mut(&mut self, position: usize) -> Option<&mut Value> {
        self.rows.get_mut(position).map(|row| &mut row.value)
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
        let find = |run: &[usize]| {
            let found = run.binary_search_by(|place| order(&self.rows[*place].key));
            found.ok().map(|rank| run[rank])
        };
        let (settled, recent) = self.index.split_at(self.settled);
        find(settled).or_else(|| find(recent))
    }

    /// Adds a row whose key is new.
    pub(crate) fn push(&mut self, row: Row) {
        let place = self.rows.len();
        self.rows.push(row);
        if self.index.is_empty() {
            *self = Self::new(core::mem::take(&mut self.rows));
            return;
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

    /// Takes out rows in one pass.
    pub(crate) fn remove(&mut self, leaving: &Leaving) -> vec::IntoIter<Row> {
        let stays = |place: &&usize| leaving.after(**place).is_some();
        self.settled = self.index[..self.settled].iter().filter(stays).count();
        self.index
            .retain_mut(|place| leaving.after(*place).map(|new| *place = new).is_some());
        let mut leaves = leaving.picker();
        let gone: Vec<Row> = self.rows.extract_if(.., |_| leaves()).collect();
        gone.into_iter()
    }
}
