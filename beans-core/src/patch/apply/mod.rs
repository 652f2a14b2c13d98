//! Carries out the lines of a patch, which may have come from anywhere.

mod keyed;
mod list;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use super::change::{Edit, Literal, Op, Segment, shown};
use crate::build::{Gate, Stack};
use crate::edit::{Cursor, Mode, edit};
use crate::error::{Error, ErrorKind, Excerpt, MASK, Result, Violation};
use crate::limits::MAX_CONFLICTS;
use crate::model::{Comparator, Kind, Model, Owned, Shape, View, ViewMut};
use crate::path::{Path, Step, too_long};
use crate::value::{Value, check_depth};

pub(super) fn apply(edits: &[Edit], root: ViewMut<'_>) -> Result<()> {
    edits.iter().try_for_each(check_size)?;
    if edits.is_empty() {
        return Ok(());
    }
    edit(root, Mode::Rebuild, |cursor| {
        let mut conflicts = Vec::new();
        let mut at = At {
            edits,
            depth: 0,
            secret_at: None,
            stack: Stack::default(),
            conflicts: &mut conflicts,
        };
        at.apply(cursor, None)?;
        match conflicts.is_empty() {
            true => Ok(()),
            false => Err(Error::from_violations(ErrorKind::Conflict, conflicts)),
        }
    })
}

/// Bounds the depth of the recursion, and that of a `Value` which is patched again and again.
fn check_size(edit: &Edit) -> Result<()> {
    let segments = &edit.trail.segments;
    if segments.len() > Path::MAX_STEPS {
        return Err(too_long());
    }
    let on_the_way = segments.iter().flat_map(|segment| match segment {
        Segment::Key(key) => core::slice::from_ref(key),
        Segment::Element { id, .. } => id,
        Segment::Property { .. } | Segment::Payload(_) => &[],
    });
    let values = [&edit.old, &edit.new].into_iter().flatten();
    values
        .map(|Literal(value)| value)
        .chain(on_the_way)
        .try_for_each(|value| check_depth(value, segments.len()))
        .map_err(|error| error.under(shown(segments, edit.trail.secret_at).raw()))
}

/// The lines whose trails share their first `depth` segments. There is at least one.
struct At<'p> {
    edits: &'p [Edit],
    depth: usize,
    /// As in a trail, but by what the target says, which no tampering can change.
    secret_at: Option<usize>,
    stack: Stack,
    conflicts: &'p mut Vec<Violation>,
}

impl<'p> At<'p> {
    fn apply(&mut self, cursor: &mut Cursor<'_>, order: Option<Comparator>) -> Result<()> {
        match self.only() {
            _ if self.conflicts.len() >= MAX_CONFLICTS => Ok(()),
            Some(edit) if edit.op != Op::Length => self.replace(cursor, edit, order),
            _ => self.parts(cursor),
        }
    }

    fn replace(
        &mut self,
        cursor: &mut Cursor<'_>,
        edit: &Edit,
        order: Option<Comparator>,
    ) -> Result<()> {
        let (Op::Replace, Some(old), Some(new)) = (edit.op, &edit.old, &edit.new) else {
            return Err(malformed());
        };
        if self.expect(&old.0, cursor.view(), order)? {
            cursor.replace_with(|target, _| target.value(&new.0))?;
        }
        Ok(())
    }

    fn parts(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let view = cursor.view();
        if view.unwrapped().is_some() || matches!(view.shape(), Shape::Some(_)) {
            return cursor.inner(&mut |inner| self.parts(inner));
        }
        let (wanted, fits) = match (self.edits[0].trail.segments.get(self.depth), view.shape()) {
            (None | Some(Segment::Element { .. }), shape) => {
                ("a list", matches!(shape, Shape::List(_)))
            }
            (Some(Segment::Key(_)), shape) => ("a map", matches!(shape, Shape::Map(_))),
            (Some(_), shape) => ("a bean", matches!(shape, Shape::Bean(_))),
        };
        match view.shape() {
            Shape::List(_) if fits => return self.list(cursor),
            _ if fits => return self.keyed(cursor),
            Shape::None => self.conflict(wanted, "None"),
            _ if view.model().kind() == Kind::Dynamic => self.conflict(wanted, view.describe()),
            _ => {
                return Err(Error::expected(
                    ErrorKind::TypeMismatch,
                    wanted,
                    view.describe(),
                ));
            }
        }
        Ok(())
    }

    /// The one line, if it ends here.
    fn only(&self) -> Option<&'p Edit> {
        match self.edits {
            [edit] if edit.trail.segments.len() == self.depth => Some(edit),
            _ => None,
        }
    }

    /// Whether the lines work on the parts of the value here.
    fn is_visit(&self) -> bool {
        self.only().is_none_or(|edit| edit.op == Op::Length)
    }

    /// The runs of lines that go on with the same segment, or with none.
    fn groups(&self) -> impl Iterator<Item = (Option<&'p Segment>, &'p [Edit])> + use<'p> {
        let depth = self.depth;
        let next = move |edit: &'p Edit| edit.trail.segments.get(depth);
        // What is added or removed stands alone, even where another line has the same segment.
        let is_alone = move |edit: &Edit| {
            matches!(edit.op, Op::Add | Op::Remove) && edit.trail.segments.len() == depth + 1
        };
        let is_together = move |a: &Edit, b: &Edit| {
            !is_alone(a)
                && !is_alone(b)
                && a.trail.segments.get(depth) == b.trail.segments.get(depth)
        };
        let groups = self.edits.chunk_by(is_together);
        groups.map(move |group| (next(&group[0]), group))
    }

    /// Moves on to one of the [`groups`](Self::groups).
    fn deeper<'q>(&'q mut self, edits: &'q [Edit]) -> At<'q> {
        At {
            edits,
            depth: self.depth + 1,
            secret_at: self.secret_at,
            stack: self.stack,
            conflicts: self.conflicts,
        }
    }

    /// Whether the target has the value that the patch expects; notes a conflict if not.
    fn expect(
        &mut self,
        expected: &Value,
        found: View<'_>,
        order: Option<Comparator>,
    ) -> Result<bool> {
        let is_there = holds(found, expected, order, self.stack)?;
        if !is_there {
            self.conflict(show(View::of(expected)), show(found));
        }
        Ok(is_there)
    }

    fn first_secret(&self) -> Option<usize> {
        let both = [self.secret_at, self.edits[0].trail.secret_at];
        both.into_iter()
            .flatten()
            .min()
            .filter(|at| *at <= self.depth)
    }

    fn conflict(&mut self, expected: impl Display, found: impl Display) {
        if self.conflicts.len() < MAX_CONFLICTS {
            let secret_at = self.first_secret();
            let message = match secret_at {
                Some(_) => format!("expected {MASK}, found {MASK}"),
                None => format!("expected {expected}, found {found}"),
            };
            let path = shown(&self.edits[0].trail.segments[..self.depth], secret_at);
            self.conflicts.push(Violation::conflict(path, message));
        }
    }
}

/// Whether `found` equals a value that was copied from its type.
fn holds(
    found: View<'_>,
    expected: &Value,
    order: Option<Comparator>,
    stack: Stack,
) -> Result<bool> {
    if View::of(expected).equal(found) {
        return Ok(true);
    }
    // Only the type knows its comparators, aliases and migrations. What is merely compared need
    // not pass any check.
    let model = found.model();
    match Gate::trusting()
        .since(stack)
        .make_owned(model, |target| target.value(expected))
    {
        Ok(typed) => {
            let typed = View::in_slot(&*typed, model);
            Ok(typed.is_some_and(|typed| typed.equal_by(order, found)))
        }
        // A model that was built by hand may have no way to make a value.
        Err(error) if error.kind() == ErrorKind::ReadOnly => Ok(false),
        Err(error) => Err(error),
    }
}

/// Converts `value` to the part that `step` will lead to.
fn make(
    cursor: &mut Cursor<'_>,
    model: &Model,
    value: &Value,
    step: impl FnOnce() -> Step<'static>,
) -> Result<Owned> {
    cursor.make(model, || Some(step()), |target| target.value(value))
}

fn show(value: View<'_>) -> String {
    Excerpt(format_args!("{value:?}")).to_string()
}

fn malformed() -> Error {
    let message = "the patch is malformed: this change does not fit its place or its values";
    Error::new(ErrorKind::Syntax, message)
}
