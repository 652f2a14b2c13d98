//! Writes multisets, multimaps, tables and grids, from the Rust collections that stand for them.
//!
//! Java has no key without a value, so a count of 0, an empty list and an empty row are not written.

use alloc::string::ToString;
use alloc::vec::Vec;

use beans_core::__private::formats::{CommonLeaf, Shape, View};

use super::collection::{entries, key_texts, members, within_key};
use super::expected::{Expected, Opened};
use super::{Form, Group, Position, Sink, Writer, bare};
use crate::joda::java::held;
use crate::joda::{COLUMN, COUNT, ROW, mismatch, unfit};
use crate::{Result, Step};

impl<S: Sink> Writer<S> {
    pub(super) fn multiset(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        opened: Opened<'_>,
    ) -> Result<()> {
        let mut counted = Vec::new();
        for (element, count) in entries(view)? {
            let unfit = || {
                within_key(
                    unfit("a count from 0 to 2147483647", count.describe()),
                    element,
                )
            };
            counted.extend(
                Some((element, natural(count).ok_or_else(unfit)?)).filter(|pair| pair.1 > 0),
            );
        }
        let form = if S::HAS_ATTRIBUTES {
            Form::List
        } else {
            S::map_form(|| false)
        };
        let is_shown = S::HAS_ATTRIBUTES && counted.iter().any(|pair| pair.1 > 1);
        let each = opened.inside.part(0);
        self.group(
            place,
            &Group::new(form, opened.metatype_unless(is_shown), counted.len()),
            |writer| {
                counted.into_iter().try_for_each(|(element, count)| {
                    let written = match (form, count) {
                        (Form::List, 1) => writer.declared(Position::Item, element, each),
                        (Form::List, _) => writer.declared(
                            Position::Annotated(&[(COUNT, &count.to_string())]),
                            element,
                            each,
                        ),
                        _ => writer.pair(form, |writer| {
                            writer.declared(Position::Item, element, each)?;
                            writer.number(count)
                        }),
                    };
                    written.map_err(|error| within_key(error, element))
                })
            },
        )
    }

    pub(super) fn multimap(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        opened: Opened<'_>,
    ) -> Result<()> {
        let mut pairs = Vec::new();
        for (key, values) in entries(view)? {
            if is_none(values) && values.model().is_optional() {
                return Err(within_key(unfit("the values of a multimap", "None"), key));
            }
            pairs.extend(members(values).into_iter().map(|value| (key, value)));
        }
        self.pairs(place, view, &pairs, opened, opened.inside.part(1).part(0))
    }

    pub(super) fn table(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        opened: Opened<'_>,
    ) -> Result<()> {
        let mut cells = Vec::new();
        for (row, columns) in entries(view)? {
            let columns = entries(columns).map_err(|error| within_key(error, row))?;
            cells.extend(
                columns
                    .into_iter()
                    .map(|(column, value)| [row, column, value]),
            );
        }
        let (inside, model) = (opened.inside, view.model());
        let expected = [
            inside.part(0),
            inside.part(1).part(0),
            inside.part(1).part(1),
        ];
        let texts = match S::HAS_ATTRIBUTES {
            true => {
                let models = [model.key(), model.value().and_then(|row| held(row).key())];
                let texts = |at: usize| {
                    key_texts(cells.iter().map(|cell| cell[at]), models[at], expected[at])
                };
                texts(0)?.zip(texts(1)?)
            }
            false => None,
        };
        let metatype = opened.metatype_unless(texts.is_some() && !cells.is_empty());
        self.group(
            place,
            &Group::new(Form::List, metatype, cells.len()),
            |writer| {
                cells.iter().enumerate().try_for_each(|(index, cell)| {
                    let written = match &texts {
                        Some((rows, columns)) => {
                            let attributes = [(ROW, &*rows[index]), (COLUMN, &*columns[index])];
                            writer.declared(Position::Annotated(&attributes), cell[2], expected[2])
                        }
                        None => writer.triple(|writer| {
                            (0..3).try_for_each(|at| {
                                writer.declared(Position::Item, cell[at], expected[at])
                            })
                        }),
                    };
                    written.map_err(|error| within_key(within_key(error, cell[1]), cell[0]))
                })
            },
        )
    }

    pub(super) fn grid(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        opened: Opened<'_>,
    ) -> Result<()> {
        let (rows, width) = rows_of(view)?;
        let cells = rows.iter().enumerate().flat_map(|(row, cells)| {
            cells
                .iter()
                .enumerate()
                .map(move |(column, cell)| (row, column, *cell))
        });
        let filled = cells.clone().filter(|cell| !is_none(cell.2)).count();
        let is_dense = S::is_dense(filled, rows.len() * width);
        let len = if is_dense { rows.len() * width } else { filled };
        let metatype = opened.metatype_unless(S::HAS_ATTRIBUTES);
        let group = match S::HAS_ATTRIBUTES {
            true => Group {
                size: Some(&[rows.len(), width]),
                ..Group::new(Form::List, metatype, len)
            },
            false => Group::new(Form::List, metatype, len + 2),
        };
        let each = opened.inside.part(0).part(0);
        self.group(place, &group, |writer| {
            if !S::HAS_ATTRIBUTES {
                writer.number(rows.len())?;
                writer.number(width)?;
            }
            cells
                .filter(|cell| is_dense || !is_none(cell.2))
                .try_for_each(|(row, column, cell)| {
                    let written = match is_dense {
                        true => writer.declared(Position::Item, cell, each),
                        false => writer.cell([row, column], cell, each),
                    };
                    written.map_err(|error| error.under(&[Step::Index(row), Step::Index(column)]))
                })
        })
    }

    fn cell(
        &mut self,
        [row, column]: [usize; 2],
        cell: View<'_>,
        expected: Expected<'_>,
    ) -> Result<()> {
        if S::HAS_ATTRIBUTES {
            let (row, column) = (row.to_string(), column.to_string());
            return self.declared(
                Position::Annotated(&[(ROW, &row), (COLUMN, &column)]),
                cell,
                expected,
            );
        }
        self.triple(|writer| {
            writer.number(row)?;
            writer.number(column)?;
            writer.declared(Position::Item, cell, expected)
        })
    }

    fn triple(&mut self, items: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.group(Position::Item, &Group::new(Form::List, None, 3), items)
    }

    fn number(&mut self, number: usize) -> Result<()> {
        self.sink
            .common(Position::Item, CommonLeaf::Unsigned(number as u64))
    }
}

#[inline]
fn is_none(view: View<'_>) -> bool {
    matches!(bare(view).shape(), Shape::None)
}

/// An integer that Java's `int` holds and that is not negative.
#[inline]
fn natural(view: View<'_>) -> Option<usize> {
    match bare(view).shape() {
        Shape::Leaf(leaf) => leaf.scalar().integer()?.fit::<i32>()?.try_into().ok(),
        _ => None,
    }
}

/// The rows of a grid, and how long each is. A `Value` has `[0, columns]` for one with no rows.
#[inline]
fn rows_of(grid: View<'_>) -> Result<(Vec<Vec<View<'_>>>, usize)> {
    let rows = members(grid);
    if let [height, width] = rows[..]
        && let (Some(0), Some(width)) = (natural(height), natural(width))
    {
        return Ok((Vec::new(), width));
    }
    let mut width = None;
    let rows = rows.into_iter().enumerate().map(|(index, row)| {
        let cells = match bare(row).shape() {
            Shape::List(cells) if cells.len() == *width.get_or_insert(cells.len()) => {
                Ok(cells.to_vec())
            }
            Shape::List(cells) => Err(unfit(
                "a row as long as the grid's first",
                format_args!("one of {}", cells.len()),
            )),
            _ => Err(mismatch("a list as the row of a grid", row.describe())),
        };
        cells.map_err(|error| error.within(Step::Index(index)))
    });
    Ok((rows.collect::<Result<_>>()?, width.unwrap_or_default()))
}
