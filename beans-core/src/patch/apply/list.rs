//! The lines of a patch that change one list.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{At, holds, make, malformed, show};
use crate::diff::{Elements, Identity};
use crate::edit::Cursor;
use crate::error::{MASK, Result};
use crate::model::{Flags, Splice, Structure, View};
use crate::patch::change::{Edit, Op, Segment};
use crate::path::Step;
use crate::value::Value;

/// What is to be done to a list that is as the patch expects.
#[derive(Default)]
struct Plan<'p> {
    splice: Splice,
    added: Vec<(usize, &'p Value)>,
    /// The new index of each element that is edited, and its lines.
    edited: Vec<(usize, &'p [Edit])>,
    /// The length after the splice, if there is one.
    len: Option<usize>,
}

impl<'p> At<'p> {
    pub(super) fn list(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let Some(mut plan) = self.plan(cursor.view())? else {
            return Ok(());
        };
        if plan.len.is_some() {
            let model = match cursor.model().structure() {
                Structure::List(list) => list.element(),
                _ => cursor.model(),
            };
            for (index, value) in plan.added {
                let element = make(cursor, model, value, || Step::Index(index))?;
                plan.splice.added.push((index, element));
            }
            cursor.splice(plan.splice)?;
        }
        plan.edited.into_iter().try_for_each(|(index, edits)| {
            cursor.element(index, &mut |element| {
                self.deeper(edits).apply(element, None)
            })
        })
    }

    /// Checks the lines against the list, and gives nothing if there is a conflict.
    fn plan(&mut self, list: View<'_>) -> Result<Option<Plan<'p>>> {
        let elements = Elements::of(Some(&list.into()));
        let (mut plan, conflicts) = (Plan::default(), self.conflicts.len());
        for (segment, edits) in self.groups() {
            match (segment, edits) {
                (
                    None,
                    [
                        Edit {
                            op: Op::Length,
                            old: Some(old),
                            new: Some(new),
                            ..
                        },
                    ],
                ) => {
                    let old: usize = old.0.to()?;
                    if old != elements.len() {
                        self.conflict(
                            format_args!("a list of {old}"),
                            format_args!("one of {}", elements.len()),
                        );
                        return Ok(None);
                    }
                    plan.len = Some(new.0.to()?);
                }
                (Some(Segment::Element { old, new, id }), _) => self
                    .deeper(edits)
                    .element(&elements, (*old, *new, id), edits, &mut plan)
                    .map_err(|error| error.within(Step::Index(*old)))?,
                _ => return Err(malformed()),
            }
        }
        if self.conflicts.len() > conflicts || self.conflicts.len() >= crate::limits::MAX_CONFLICTS
        {
            return Ok(None);
        }
        let Splice { removed, moved, .. } = &plan.splice;
        let is_whole = match plan.len {
            Some(len) => len.checked_add(removed.len()) == Some(elements.len() + plan.added.len()),
            None => removed.is_empty() && moved.is_empty() && plan.added.is_empty(),
        };
        match is_whole && plan.edits_each_once() && plan.keeps_its_indices(self.depth) {
            true => Ok(Some(plan)),
            false => Err(malformed()),
        }
    }

    fn element<'e>(
        &mut self,
        elements: &Elements<'_>,
        (old, new, id): (usize, usize, &[Value]),
        edits: &'e [Edit],
        plan: &mut Plan<'e>,
    ) -> Result<()> {
        let first = &edits[0];
        let op = (first.trail.segments.len() == self.depth).then_some(first.op);
        if let (Some(Op::Add), None, Some(value)) = (op, &first.old, &first.new) {
            plan.added.push((new, &value.0));
            return Ok(());
        }
        if old >= elements.len() {
            self.conflict("an element", format_args!("a list of {}", elements.len()));
            return Ok(());
        }
        self.expect_id(id, elements.view(old));
        match (op, &first.old, &first.new) {
            (Some(Op::Remove), Some(value), None) => {
                self.expect(&value.0, elements.view(old), None)?;
                plan.splice.removed.push(old);
            }
            (Some(Op::Move), None, None) => {
                plan.splice.moved.push((old, new));
                plan.edited
                    .extend((edits.len() > 1).then(|| (new, &edits[1..])));
            }
            _ => plan.edited.push((new, edits)),
        }
        Ok(())
    }

    fn expect_id(&mut self, id: &[Value], element: View<'_>) {
        if id.is_empty() {
            return;
        }
        let Some(found) = Identity::of(element).filter(|found| found.places().count() == id.len())
        else {
            self.conflict("an element with an id", element.describe());
            return;
        };
        for (at, expected) in found.places().zip(id) {
            let (bean, own) = (found.bean, found.bean.get(at));
            let is_secret = found.secret || bean.flags(at).has(Flags::SECRET);
            // Another variant may have another type of id.
            if !holds(own.view(), expected, bean.comparator(at), self.stack).unwrap_or(false) {
                let name = |value| {
                    let value: String = if is_secret { MASK.into() } else { show(value) };
                    format!("the element with {}={value}", bean.name(at))
                };
                self.conflict(name(View::of(expected)), name(own.view()));
                break;
            }
        }
    }
}

impl Plan<'_> {
    /// Each visit to an element may take a pass over all of it.
    fn edits_each_once(&self) -> bool {
        self.edited.is_sorted_by(|a, b| a.0 < b.0) || {
            let indices = self.edited.iter().map(|(index, _)| index);
            indices.collect::<BTreeSet<_>>().len() == self.edited.len()
        }
    }

    /// Whether the splice takes each edited element from its old index to its new one. If not, an
    /// edit would land on another element than the one whose id was checked.
    fn keeps_its_indices(&self, depth: usize) -> bool {
        let moved = &self.splice.moved;
        let sorted = |mut indices: Vec<usize>| {
            indices.sort_unstable();
            indices
        };
        let leaving = self.splice.removed.iter().copied();
        let leaving = sorted(leaving.chain(moved.iter().map(|(old, _)| *old)).collect());
        let arriving = self.added.iter().map(|(new, _)| *new);
        let arriving = sorted(arriving.chain(moved.iter().map(|(_, new)| *new)).collect());
        let mut moved = moved.clone();
        moved.sort_unstable();
        // An element that stays has as many that stay in front of it before and after.
        let rank = |others: &[usize], index: usize| {
            let before = others.binary_search(&index).err()?;
            index.checked_sub(before)
        };
        self.edited
            .iter()
            .all(|(_, edits)| match edits[0].trail.segments[depth] {
                Segment::Element { old, new, .. } => match rank(&leaving, old) {
                    None => moved.binary_search(&(old, new)).is_ok(),
                    stays => stays == rank(&arriving, new),
                },
                _ => false,
            })
    }
}
