//! The rows of a dynamic bean, map or set: in order, and quick to find.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Data, Value};
use crate::model::{Flags, Scalar};
use crate::ops::sort;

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
    /// The places of the rows in the order of their keys; empty while there are few.
    index: Vec<usize>,
}

impl Table {
    /// Takes rows as they are. A reader asks [`duplicate`](Self::duplicate) next.
    pub fn new(rows: Vec<Row>) -> Self {
        let places = if rows.len() > FEW {
            (0..rows.len()).collect()
        } else {
            Vec::new()
        };
        let index = sort(places, |a, b| rows[a].key.cmp(&rows[b].key));
        Self { rows, index }
    }

    /// The place of a row whose key an earlier row has too.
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
        let found = self
            .index
            .binary_search_by(|place| order(&self.rows[*place].key));
        found.ok().map(|rank| self.index[rank])
    }

    /// Adds a row whose key is new, at `position` or else last.
    pub fn insert(&mut self, position: Option<usize>, row: Row) {
        let len = self.rows.len();
        let position = position.map_or(len, |position| position.min(len));
        if self.index.is_empty() {
            self.rows.insert(position, row);
            *self = Self::new(core::mem::take(&mut self.rows));
            return;
        }
        let rank = self
            .index
            .partition_point(|place| self.rows[*place].key < row.key);
        if position < len {
            self.index
                .iter_mut()
                .for_each(|place| *place += usize::from(*place >= position));
        }
        self.index.insert(rank, position);
        self.rows.insert(position, row);
    }

    /// Takes out the row at a place that [`position`](Self::position) gave.
    pub fn remove(&mut self, position: usize) -> Row {
        self.index.retain(|place| *place != position);
        self.index
            .iter_mut()
            .for_each(|place| *place -= usize::from(*place > position));
        self.rows.remove(position)
    }
}
