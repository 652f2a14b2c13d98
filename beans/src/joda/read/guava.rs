//! Gives multisets, multimaps, tables and grids the shapes of the Rust collections that stand for
//! them. It works on a `Value`, since the parts of one key or row may come in any order.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, MAX_EMPTY_CELLS, Row, Table, View};

use super::gathered::{given_twice, set, step_to};
use super::not_a_pair;
use crate::joda::java::{Collection, numbered};
use crate::joda::{mismatch, syntax};
use crate::{Error, ErrorKind, Result, Step, Value};

/// What the reshaping of one document needs to know.
pub(in crate::joda) struct Reshaper<'a> {
    /// Whether the format has grids that give every cell.
    pub(in crate::joda) has_dense_grids: bool,
    /// How many cells have been made that the document does not spell.
    pub(in crate::joda) empty_cells: &'a mut usize,
}

impl Reshaper<'_> {
    /// A collection of this `kind`, from the lists and maps that a document has for it.
    #[inline]
    pub(super) fn collection(&mut self, value: Value, kind: Collection) -> Result<Data> {
        match kind {
            Collection::Multiset => multiset(value),
            Collection::Table => table(value),
            Collection::Grid => self.grid(value),
            _ => multimap(grouped(into_pairs(value)?), kind),
        }
    }

    #[inline]
    fn grid(&mut self, value: Value) -> Result<Data> {
        let parts = into_items(value)?;
        // It is a list of rows already.
        if parts.first().is_none_or(|first| first.as_list().is_some()) {
            return Ok(Data::List(parts));
        }
        let mut parts = parts.into_iter();
        let mut size = || natural(&parts.next().unwrap_or_default(), "the size of a grid");
        let (height, width) = (size()?, size()?);
        let cells = height.saturating_mul(width);
        if height == 0 && width > 0 && parts.len() == 0 {
            return Ok(Data::List(vec![0.into(), (width as i32).into()]));
        }
        let is_dense = self.has_dense_grids && parts.len() == cells && cells > 0;
        let empty = cells.max(height).saturating_sub(parts.len());
        *self.empty_cells = self.empty_cells.saturating_add(empty);
        if *self.empty_cells > MAX_EMPTY_CELLS {
            let message = format_args!(
                "the grids of a document may have {MAX_EMPTY_CELLS} empty cells in all"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        if is_dense {
            return Ok(Data::List(
                (0..height)
                    .map(|_| parts.by_ref().take(width).collect())
                    .collect(),
            ));
        }
        let mut rows: Vec<_> = (0..height).map(|_| vec![Value::null(); width]).collect();
        for cell in parts {
            let [row, column, value] = into_cell(cell)?;
            let (row, column) = (natural(&row, "a row")?, natural(&column, "a column")?);
            let error = match rows.get_mut(row).and_then(|row| row.get_mut(column)) {
                Some(cell) if cell.is_null() => {
                    *cell = value;
                    continue;
                }
                Some(_) => Error::new(ErrorKind::Syntax, "the cell is given twice"),
                None => syntax(
                    format_args!("a cell of a grid of {height} by {width}"),
                    "one outside it",
                ),
            };
            return Err(error.under(&[Step::Index(row), Step::Index(column)]));
        }
        Ok(Data::List(rows.into_iter().map(Value::from_iter).collect()))
    }
}

/// A map from each element to its count. Those of a repeated element add up, as in Java.
#[inline]
fn multiset(value: Value) -> Result<Data> {
    // XML has the elements alone where all counts are 1. Its leaves are text unless they are named.
    let is_counted = |item: &Value| matches!(item.as_list(), Some([_, count]) if count.as_str().is_none() && count.as_list().is_none() && count.type_name().is_none());
    let pairs = match value.as_list() {
        Some(items) if !items.iter().all(is_counted) => into_items(value)?
            .into_iter()
            .map(|item| (item, 1.into()))
            .collect(),
        _ => into_pairs(value)?,
    };
    let mut rows = Vec::new();
    for (element, counts) in grouped(pairs) {
        let sum = counts.iter().try_fold(0_i32, |sum, count| {
            let sum = sum.checked_add(natural(count, "a count")? as i32);
            sum.ok_or_else(|| syntax("a count that Java's `int` holds", "a larger one"))
        });
        match sum.map_err(|error| error.within(step_to(&element)))? {
            0 => {}
            sum => rows.push((element, sum.into())),
        }
    }
    map_of(rows)
}

/// A map from each key to the list or the set of its values.
#[inline]
pub(super) fn multimap(groups: Vec<(Value, Vec<Value>)>, kind: Collection) -> Result<Data> {
    let rows = groups.into_iter().map(|(key, values)| {
        if kind != Collection::SetMultimap {
            return Ok((key, Data::List(values).into()));
        }
        let members = grouped(values.into_iter().map(|value| (value, ())).collect());
        match set(members.into_iter().map(|(member, _)| member).collect()) {
            Ok(members) => Ok((key, Data::Set(Box::new(members)).into())),
            Err(error) => Err(error.within(step_to(&key))),
        }
    });
    map_of(rows.collect::<Result<_>>()?)
}

/// A map from each row to the map of its cells.
#[inline]
fn table(value: Value) -> Result<Data> {
    let mut cells = Vec::new();
    if value.entries().next().is_some() {
        // It is a map of maps already.
        return map_of(into_pairs(value)?);
    }
    for cell in into_items(value)? {
        let [row, column, value] = into_cell(cell)?;
        cells.push((row, (column, value)));
    }
    let rows = grouped(cells)
        .into_iter()
        .map(|(row, cells)| match map_of(cells) {
            Ok(cells) => Ok((row, cells.into())),
            Err(error) => Err(error.within(step_to(&row))),
        });
    map_of(rows.collect::<Result<_>>()?)
}

#[inline]
pub(super) fn map_of(pairs: Vec<(Value, Value)>) -> Result<Data> {
    let table = Table::new(
        pairs
            .into_iter()
            .map(|(key, value)| Row::new(key, value))
            .collect(),
    );
    match table.duplicate() {
        Some(index) => Err(given_twice(&table, index)),
        None => Ok(Data::Map(Box::new(table))),
    }
}

/// Each key once, in the order of their first appearance, with all that stands under it.
pub(super) fn grouped<T>(pairs: Vec<(Value, T)>) -> Vec<(Value, Vec<T>)> {
    // Keys that only Java tells apart stay apart, so that they are refused and not merged.
    let places: Vec<usize> = numbered(pairs.iter().map(|(key, _)| key)).collect();
    let mut groups: Vec<(Value, Vec<T>)> = Vec::new();
    for ((key, value), place) in pairs.into_iter().zip(places) {
        match groups.get_mut(place) {
            Some(group) => group.1.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}

/// The entries of a map in any of its forms. A multimap has one for each value.
#[inline]
pub(super) fn into_pairs(value: Value) -> Result<Vec<(Value, Value)>> {
    let is_multimap = Collection::of_value(value.type_name()).is_some_and(Collection::is_multimap);
    let is_bean = value.type_name().is_some();
    let rows = match value.data() {
        Data::Map(_) | Data::Bean(_) => match value.into_data() {
            Data::Map(table) => table.into_rows(),
            Data::Bean(bean) if !is_bean => bean.1.into_rows(),
            _ => return Err(mismatch("a collection", "a bean")),
        },
        _ => {
            let pair = |(index, pair)| {
                let pair = into_items(pair)
                    .ok()
                    .and_then(|pair| <[Value; 2]>::try_from(pair).ok());
                pair.map(<(Value, Value)>::from)
                    .ok_or_else(|| not_a_pair().within(Step::Index(index)))
            };
            return into_items(value)?
                .into_iter()
                .enumerate()
                .map(pair)
                .collect();
        }
    };
    let mut pairs = Vec::with_capacity(rows.len());
    for Row { key, value, .. } in rows {
        match is_multimap {
            true => pairs.extend(
                into_items(value)?
                    .into_iter()
                    .map(|value| (key.clone(), value)),
            ),
            false => pairs.push((key, value)),
        }
    }
    Ok(pairs)
}

/// The elements of a list or a set in any of its forms.
#[inline]
pub(super) fn into_items(value: Value) -> Result<Vec<Value>> {
    match value.data() {
        Data::List(_) | Data::Set(_) => {}
        Data::Map(_) | Data::Bean(_) if value.entries().next().is_none() => {}
        _ if value.is_blank() => {}
        _ => return Err(mismatch("a collection", View::of(&value).describe())),
    }
    Ok(match value.into_data() {
        Data::List(items) => items,
        Data::Set(table) => table.into_rows().into_iter().map(|row| row.key).collect(),
        _ => Vec::new(),
    })
}

#[inline]
fn into_cell(cell: Value) -> Result<[Value; 3]> {
    let cell = into_items(cell).ok().and_then(|cell| cell.try_into().ok());
    cell.ok_or_else(|| {
        Error::new(
            ErrorKind::TypeMismatch,
            "a cell needs a row, a column and a value",
        )
    })
}

/// A number that Java's `int` holds and that is not negative.
#[inline]
fn natural(value: &Value, what: &str) -> Result<usize> {
    let number = value
        .to::<i32>()
        .ok()
        .and_then(|number| number.try_into().ok());
    number.ok_or_else(|| {
        syntax(
            format_args!("a number from 0 up as {what}"),
            View::of(value).describe(),
        )
    })
}
