//! Carries out the lines of a patch, which may have come from anywhere.

mod keyed;
mod list;

use alloc::format;
use alloc::vec::Vec;
use core::fmt::Display;

pub(super) use keyed::find_key;

use super::change::{Edit, Literal, Op, Way, shown};
use super::id::{IdMismatch, RecordedId};
use super::recorded::{holds, holds_migrated};
use super::stored::Format;
use crate::build::Stack;
use crate::edit::{Cursor, Mode, edit};
use crate::error::{Error, ErrorKind, MASK, Result, Violation};
use crate::limits::MAX_CONFLICTS;
use crate::model::{Comparator, Kind, Model, Owned, Shape, View, ViewMut};
use crate::path::{Path, Step, too_long};
use crate::value::{Value, check_depth};

pub(super) fn apply(edits: &[Edit], format: Format, root: ViewMut<'_>) -> Result<()> {
    edits.iter().try_for_each(check_size)?;
    if edits.is_empty() {
        return Ok(());
    }
    edit(root, Mode::Rebuild, |cursor| {
        let mut conflicts = Vec::new();
        let mut at = At {
            edits,
            format,
            depth: 0,
            secret_at: None,
            stack: Stack::default(),
            conflicts: &mut conflicts,
        };
        at.enter(cursor, None)?;
        match conflicts.is_empty() {
            true => Ok(()),
            false => Err(Error::from_violations(ErrorKind::Conflict, conflicts)),
        }
    })
}

/// Bounds the depth of the recursion, and that of a `Value` which is patched again and again.
pub(super) fn check_size(edit: &Edit) -> Result<()> {
    let segments = &edit.trail.segments;
    if segments.len() > Path::MAX_STEPS {
        return Err(too_long());
    }
    let check = |value: &Value| check_depth(value, segments.len());
    let check_id = |id: &RecordedId| id.0.iter().try_for_each(|part| check(&part.value));
    let check_all = || {
        for Literal(value) in [&edit.old, &edit.new].into_iter().flatten() {
            check(value)?;
        }
        for segment in segments {
            if let Way::Key(key) = &segment.way {
                check(key)?;
            }
            check_id(&segment.id)?;
        }
        check_id(&edit.trail.id)
    };
    check_all().map_err(|error| error.under(shown(segments, edit.trail.secret_at).raw()))
}

/// The lines whose trails share their first `depth` segments. There is at least one.
struct At<'p> {
    edits: &'p [Edit],
    format: Format,
    depth: usize,
    /// As in a trail, but by what the target says, which no tampering can change.
    secret_at: Option<usize>,
    stack: Stack,
    conflicts: &'p mut Vec<Violation>,
}

enum Holder {
    Wrapper,
    List,
    Keyed,
}

impl<'p> At<'p> {
    /// As [`apply`](Self::apply), if the value here has the id that is expected.
    fn enter(&mut self, cursor: &mut Cursor<'_>, order: Option<Comparator>) -> Result<()> {
        match self.expect_id(cursor.view(), ["a bean", "bean"]) {
            true => self.apply(cursor, order),
            false => Ok(()),
        }
    }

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
        match self.holder(cursor.view())? {
            Some(Holder::Wrapper) => cursor.inner(&mut |inner| self.parts(inner)),
            Some(Holder::List) => self.list(cursor),
            Some(Holder::Keyed) => self.keyed(cursor),
            None => Ok(()),
        }
    }

    /// How the value holds the parts that the lines lead to; notes a conflict if it has none. It is
    /// apart from [`parts`](Self::parts), so that its locals are not on the stack at every level.
    fn holder(&mut self, view: View<'_>) -> Result<Option<Holder>> {
        if view.unwrapped().is_some() || matches!(view.shape(), Shape::Some(_)) {
            return Ok(Some(Holder::Wrapper));
        }
        let next = self.edits[0].trail.segments.get(self.depth);
        let (wanted, fits) = match (next.map(|next| &next.way), view.shape()) {
            (None | Some(Way::Element { .. }), shape) => {
                ("a list", matches!(shape, Shape::List(_)))
            }
            (Some(Way::Key(_)), shape) => ("a map", matches!(shape, Shape::Map(_))),
            (Some(_), shape) => ("a bean", matches!(shape, Shape::Bean(_))),
        };
        match view.shape() {
            Shape::List(_) if fits => return Ok(Some(Holder::List)),
            _ if fits => return Ok(Some(Holder::Keyed)),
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
        Ok(None)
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
    fn groups(&self) -> impl Iterator<Item = (Option<&'p Way>, &'p [Edit])> + use<'p> {
        let depth = self.depth;
        let groups = self.edits.chunk_by(move |a, b| a.goes_with(b, depth));
        groups.map(move |group| {
            (
                group[0].trail.segments.get(depth).map(|next| &next.way),
                group,
            )
        })
    }

    /// Moves on to one of the [`groups`](Self::groups).
    fn deeper<'q>(&'q mut self, edits: &'q [Edit]) -> At<'q> {
        At {
            edits,
            format: self.format,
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
        let is_there = match self.format {
            Format::FIRST => holds(found, expected, order, self.stack)?,
            _ => holds_migrated(found, expected, order, self.stack)?,
        };
        if !is_there {
            self.conflict(View::of(expected).excerpt(), found.excerpt());
        }
        Ok(is_there)
    }

    /// As [`expect`](Self::expect), for the id of the bean here, which a message calls `noun`, with its article or without.
    #[inline]
    fn expect_id(&mut self, found: View<'_>, noun: [&str; 2]) -> bool {
        let id = self.edits[0].trail.id_at(self.depth);
        if id.is_empty() {
            return true;
        }
        let mismatch = id.mismatch(found, self.stack);
        mismatch
            .map(|mismatch| self.wrong_id(mismatch, found, noun))
            .is_none()
    }

    #[cold]
    fn wrong_id(&mut self, mismatch: IdMismatch<'_>, found: View<'_>, [a_noun, noun]: [&str; 2]) {
        let IdMismatch::Other(expected, own) = mismatch else {
            return self.conflict(format_args!("{a_noun} with an id"), found.describe());
        };
        // The patch may have been made for another variant, whose id is a secret.
        let is_secret = own.is_secret || (expected.name.is_none() && self.format != Format::FIRST);
        let name = |value| {
            let value = if is_secret {
                MASK.into()
            } else {
                View::excerpt(value)
            };
            format!("the {noun} with {}={value}", own.name())
        };
        self.conflict(name(View::of(&expected.value)), name(own.value().view()));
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

/// Converts `value` to the part that `step` will lead to.
fn make(
    cursor: &mut Cursor<'_>,
    model: &Model,
    value: &Value,
    step: impl FnOnce() -> Step<'static>,
) -> Result<Owned> {
    cursor.make(model, || Some(step()), |target| target.value(value))
}

pub(super) fn malformed() -> Error {
    let message = "the patch is malformed: this change does not fit its place or its values";
    Error::new(ErrorKind::Syntax, message)
}
