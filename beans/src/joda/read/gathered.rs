//! The parts of a node that is read as a `Value`.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Row, Table, View};

use super::{Label, Layout, not_a_pair};
use crate::joda::dialect::TEXT;
use crate::joda::java::{Collection, first_repeat};
use crate::joda::{ENTRY, ITEM, mismatch, syntax};
use crate::{Error, ErrorKind, Result, Step, Value};

/// The parts of a node, before it is known what they make up.
#[derive(Default)]
pub(super) struct Gathered {
    values: Vec<Value>,
    /// The key of each part and where it stands. The members of an array have neither.
    pub(super) keys: Vec<(Value, usize)>,
    /// How many were XML elements with no `key`.
    elements: usize,
    /// The XML items that have a count, by their places.
    counts: Vec<(usize, i32)>,
    /// How many were XML items with a row and a column.
    cells: usize,
}

impl Gathered {
    #[inline]
    pub(super) fn label(&mut self, label: &Label<'_>, offset: usize) {
        match label {
            Label::Element(name) => {
                self.elements += 1;
                self.keys.push(((*name).into(), offset));
            }
            Label::Key(key) => self.keys.push((text(key), offset)),
            Label::Counted(_) | Label::Cell(_) => self.label(&Label::Element(ITEM), offset),
            Label::Item | Label::Node => {}
        }
    }

    #[inline]
    pub(super) fn push(&mut self, label: Label<'_>, mut value: Value) {
        match label {
            Label::Counted(count) => self.counts.push((self.values.len(), count)),
            Label::Cell(place) => {
                self.cells += 1;
                value = Value::from_iter([text(&place[0]), text(&place[1]), value]);
            }
            _ => {}
        }
        self.values.push(value);
    }

    /// The collection that the attributes of XML show it to be.
    #[inline]
    pub(super) fn shown(&self, size: &[Option<String>; 2]) -> Result<Option<Collection>> {
        let is_grid = size.iter().any(Option::is_some);
        match self.cells {
            0 if !is_grid => Ok((!self.counts.is_empty()).then_some(Collection::Multiset)),
            cells if cells < self.values.len() => {
                Err(syntax("`row` and `col` on every item", "one without"))
            }
            _ => Ok(Some(if is_grid {
                Collection::Grid
            } else {
                Collection::Table
            })),
        }
    }

    /// The lists or the map that JSON or binary has for a collection of this `kind`.
    #[inline]
    pub(super) fn into_wire_form(
        mut self,
        layout: Layout,
        kind: Collection,
        size: [Option<String>; 2],
    ) -> Result<Value> {
        if layout == Layout::Map || (layout == Layout::Elements && !self.all_are(ITEM)) {
            return Ok(Data::Map(Box::new(self.into_entries()?.into_rows().0)).into());
        }
        if kind == Collection::Multiset && layout == Layout::Elements {
            let mut counts = self.counts.into_iter().peekable();
            let counted = self.values.into_iter().enumerate().map(|(place, element)| {
                let count = counts
                    .next_if(|count| count.0 == place)
                    .map_or(1, |count| count.1);
                Value::from(Data::List(vec![element, count.into()]))
            });
            return Ok(counted.collect());
        }
        if size != [None, None] {
            self.values.splice(
                ..0,
                size.map(|size| size.map_or(Value::null(), Value::from)),
            );
        }
        Ok(Data::List(self.values).into())
    }

    #[inline]
    pub(super) fn into_collection(self, kind: Collection) -> Result<Data> {
        Ok(match kind {
            Collection::Set => Data::Set(Box::new(set(self.into_items()?)?)),
            _ if kind.is_keyed() => Data::Map(Box::new(self.into_entries()?.into_table()?)),
            _ => Data::List(self.into_items()?),
        })
    }

    /// The step to the part that is being read.
    #[cold]
    #[inline]
    pub(super) fn step(&self, label: &Label<'_>) -> Step<'static> {
        match self.keys.last() {
            Some((key, _))
                if !label.is(ITEM)
                    && !label.is(ENTRY)
                    && !matches!(label, Label::Counted(_) | Label::Cell(_)) =>
            {
                step_to(key)
            }
            _ => Step::Index(self.values.len()),
        }
    }

    #[inline]
    pub(super) fn all_are(&self, element: &str) -> bool {
        self.elements == self.keys.len()
            && self
                .keys
                .iter()
                .all(|(key, _)| key.as_str() == Some(element))
    }

    /// The collection that parts with no type make up, or `None` for a bean.
    #[inline]
    pub(super) fn guess(&self, layout: Layout) -> Option<Collection> {
        let is_pair = |value: &Value| {
            value.type_name().is_none() && value.as_list().is_some_and(|pair| pair.len() == 2)
        };
        let is_map = match layout {
            Layout::List => return Some(Collection::List),
            Layout::Elements if self.all_are(ITEM) => return Some(Collection::List),
            Layout::Elements => {
                self.elements == 0 || (self.all_are(ENTRY) && self.values.iter().all(is_pair))
            }
            _ => self
                .keys
                .iter()
                .any(|(key, _)| key.type_name().is_some() || key.as_str().is_none()),
        };
        is_map.then_some(Collection::Map)
    }

    #[inline]
    fn into_items(self) -> Result<Vec<Value>> {
        if !self.all_are(ITEM) {
            return Err(mismatch("the items of a list", "named parts"));
        }
        Ok(self.values)
    }

    /// Takes apart the entries of a map that are pairs.
    #[inline]
    pub(super) fn into_entries(self) -> Result<Self> {
        if !self.all_are(ENTRY) {
            return Ok(self);
        }
        let mut entries = Self::default();
        for (index, pair) in self.values.into_iter().enumerate() {
            let Data::List(pair) = pair.into_data() else {
                return Err(not_a_pair().within(Step::Index(index)));
            };
            let [key, value] = pair
                .try_into()
                .map_err(|_| not_a_pair().within(Step::Index(index)))?;
            entries
                .keys
                .push((key, self.keys.get(index).map_or(0, |(_, offset)| *offset)));
            entries.values.push(value);
        }
        Ok(entries)
    }

    #[inline]
    pub(super) fn into_table(self) -> Result<Table> {
        let (table, twice) = self.into_rows();
        twice.map_or(Ok(table), Err)
    }

    /// The rows, and the error for a key that two of them have.
    #[inline]
    pub(super) fn into_rows(self) -> (Table, Option<Error>) {
        let (keys, offsets): (Vec<_>, Vec<_>) = self.keys.into_iter().unzip();
        let table = Table::new(
            keys.into_iter()
                .zip(self.values)
                .map(|(key, value)| Row::new(key, value))
                .collect(),
        );
        let twice =
            table
                .duplicate()
                .map(|index| match (given_twice(&table, index), offsets[index]) {
                    (error, 0) => error,
                    (error, offset) => error.at(offset),
                });
        (table, twice)
    }
}

/// A key, which may stand for any leaf.
#[inline]
fn text(key: &str) -> Value {
    Value::from(key).in_dialect(&TEXT)
}

#[cold]
#[inline]
pub(super) fn given_twice(table: &Table, index: usize) -> Error {
    repeated(table, "the property or key").within(step_to(&table[index].key))
}

/// The error for a table that has equal keys.
#[cold]
#[inline]
fn repeated(table: &Table, what: &str) -> Error {
    let how = match first_repeat(table.rows().map(|row| &row.key)) {
        Some(_) => "is given twice",
        None => "differs from another only in its Java class, which is not supported here",
    };
    Error::new(ErrorKind::Syntax, format_args!("{what} {how}"))
}

#[inline]
pub(super) fn step_to(key: &Value) -> Step<'static> {
    match key.as_str() {
        Some(name) => String::from(name).into(),
        None => View::of(key).key_step(),
    }
}

#[inline]
pub(super) fn set(members: Vec<Value>) -> Result<Table> {
    let table = Table::new(
        members
            .into_iter()
            .map(|member| Row::new(member, Value::null()))
            .collect(),
    );
    match table.duplicate() {
        Some(index) => Err(repeated(&table, "the member").within(Step::Index(index))),
        None => Ok(table),
    }
}
