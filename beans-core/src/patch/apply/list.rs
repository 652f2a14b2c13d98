//! The lines of a patch that change one list.

use alloc::vec::Vec;

use super::{At, make, malformed};
use crate::diff::Elements;
use crate::edit::Cursor;
use crate::error::Result;
use crate::model::{Splice, Structure, View};
use crate::patch::change::{Edit, Op, Way};
use crate::patch::digest::Digest;
use crate::patch::recorded::{converted, holds_migrated};
use crate::path::Step;
use crate::sort::Sort;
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
    /// The sorted digests of the elements, once one is not as it was recorded.
    digests: Option<Vec<u64>>,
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
                (Some(Way::Element { old, new, .. }), _) => self
                    .deeper(edits)
                    .element(&elements, (*old, *new), edits, &mut plan)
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
        (old, new): (usize, usize),
        mut edits: &'e [Edit],
        plan: &mut Plan<'e>,
    ) -> Result<()> {
        let first = &edits[0];
        if let (Some(Op::Add), None, Some(value)) =
            (first.op_at(self.depth), &first.old, &first.new)
        {
            plan.added.push((new, &value.0));
            return Ok(());
        }
        if old >= elements.len() {
            self.conflict("an element", format_args!("a list of {}", elements.len()));
            return Ok(());
        }
        let has_id = self.expect_id(elements.view(old), ["an element", "element"]);
        if let (Some(Op::Expect | Op::Digest), [_, rest @ ..]) = (first.op_at(self.depth), edits) {
            if has_id {
                self.expect_element(first, elements, old, &mut plan.digests)?;
            }
            edits = rest;
        }
        let first = edits.first().ok_or_else(malformed)?;
        match (first.op_at(self.depth), &first.old, &first.new) {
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

    /// Notes a conflict if an element with no id may not be the one that `line` has recorded. One
    /// that differs was edited in place, unless the list has changed its length or has the recorded
    /// one elsewhere.
    fn expect_element(
        &mut self,
        line: &Edit,
        elements: &Elements<'_>,
        index: usize,
        digests: &mut Option<Vec<u64>>,
    ) -> Result<()> {
        let Some([len, recorded]) = line.old.as_ref().and_then(|old| old.0.as_list()) else {
            return Err(malformed());
        };
        let found = elements.view(index);
        let wanted = match line.op {
            Op::Digest => recorded.to()?,
            _ if holds_migrated(found, recorded, None, self.stack).unwrap_or(false) => {
                return Ok(());
            }
            _ => {
                let typed = converted(recorded, found.model(), self.stack).ok();
                let typed = typed
                    .as_ref()
                    .and_then(|slot| View::in_slot(&**slot, found.model()));
                Digest::of(typed.unwrap_or(View::of(recorded))).hash
            }
        };
        if Digest::of(found).hash == wanted {
            return Ok(());
        }
        let (len, now): (usize, usize) = (len.to()?, elements.len());
        if len != now {
            let expected = format_args!("the recorded element in a list of {len}");
            self.conflict(expected, format_args!("another in one of {now}"));
            return Ok(());
        }
        let digests = digests.get_or_insert_with(|| {
            let mut all: Vec<_> = (0..now)
                .map(|at| Digest::of(elements.view(at)).hash)
                .collect();
            all.order();
            all
        });
        if digests.binary_search(&wanted).is_ok() {
            self.conflict("the recorded element", "that it stands elsewhere");
        }
        Ok(())
    }
}

impl Plan<'_> {
    /// Each visit to an element may take a pass over all of it.
    fn edits_each_once(&self) -> bool {
        self.edited.is_sorted_by(|a, b| a.0 < b.0) || {
            let mut indices: Vec<_> = self.edited.iter().map(|(index, _)| *index).collect();
            indices.order();
            indices.is_sorted_by(|a, b| a < b)
        }
    }

    /// Whether the splice takes each edited element from its old index to its new one. If not, an
    /// edit would land on another element than the one whose id was checked.
    fn keeps_its_indices(&self, depth: usize) -> bool {
        let moved = &self.splice.moved;
        let sorted = |mut indices: Vec<usize>| {
            indices.order();
            indices
        };
        let leaving = self.splice.removed.iter().copied();
        let leaving = sorted(leaving.chain(moved.iter().map(|(old, _)| *old)).collect());
        let arriving = self.added.iter().map(|(new, _)| *new);
        let arriving = sorted(arriving.chain(moved.iter().map(|(_, new)| *new)).collect());
        let mut moved = moved.clone();
        moved.order();
        // An element that stays has as many that stay in front of it before and after.
        let rank = |others: &[usize], index: usize| {
            let before = others.binary_search(&index).err()?;
            index.checked_sub(before)
        };
        self.edited
            .iter()
            .all(|(_, edits)| match edits[0].trail.segments[depth].way {
                Way::Element { old, new, .. } => match rank(&leaving, old) {
                    None => moved.binary_search(&(old, new)).is_ok(),
                    stays => stays == rank(&arriving, new),
                },
                _ => false,
            })
    }
}
