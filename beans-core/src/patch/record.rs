//! Turns a diff into the lines of a patch.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::Patch;
use super::change::{Edit, Literal, Name, Op, Segment, Trail};
use crate::Modeled;
use crate::diff::{ChildAddress, Diff, DiffKind, Identity, Scope, Status};
use crate::model::{BeanView, Flags, Ref, Shape, Structure, Style, View};
use crate::path::Path;
use crate::value::Value;

impl Diff<'_> {
    /// The patch that turns the left value into the right one. What is added, removed or replaced
    /// is copied whole, with its ignored and secret properties. A bean in which a `read_only`
    /// property differs is replaced whole.
    ///
    /// ```
    /// let patch = beans::diff(&(4..9), &(4..12)).to_patch();
    /// assert_eq!(patch.to_string(), "replace `end`: 9 -> 12");
    /// ```
    pub fn to_patch(&self) -> Patch {
        let mut recorder = Recorder::default();
        recorder.trail.secret_at = self.is_secret().then_some(0);
        recorder.record(self.clone());
        let side = self.left.as_ref().or(self.right.as_ref());
        Patch::new(side.map_or(Value::model(), Ref::model), recorder.edits)
    }
}

#[derive(Default)]
pub(super) struct Recorder {
    pub(super) trail: Trail,
    pub(super) edits: Vec<Edit>,
}

impl Recorder {
    /// Notes the changes of `diff`, which is where the trail ends.
    pub(super) fn record(&mut self, diff: Diff<'_>) {
        let op = match (&diff.left, &diff.right) {
            (None, _) => Op::Add,
            (_, None) => Op::Remove,
            _ if !self.is_at_limit() && !is_replaced_whole(&diff) => return self.parts(diff),
            _ if diff.status() == Status::Unchanged => return,
            _ => Op::Replace,
        };
        self.push(
            op,
            [diff.left, diff.right].map(|side| Some(side?.to_value())),
        );
    }

    pub(super) fn is_at_limit(&self) -> bool {
        self.trail.segments.len() >= Path::MAX_STEPS
    }

    fn parts(&mut self, diff: Diff<'_>) {
        let (start, mut is_spliced) = (self.edits.len(), false);
        for part in diff.clone().parts(Scope::Changed) {
            let is_moved = part.moved_from().is_some();
            is_spliced |= is_moved || part.left.is_none() || part.right.is_none();
            self.inside(segment(&part), part.is_secret(), |recorder| {
                if is_moved {
                    recorder.push(Op::Move, [None, None]);
                }
                recorder.part(&diff, part);
            });
        }
        if let (true, (Shape::List(old), Shape::List(new))) = (is_spliced, diff.shapes()) {
            self.lengths(start, old.len(), new.len());
        }
    }

    /// As [`record`](Self::record), for a part of `whole`.
    pub(super) fn part(&mut self, whole: &Diff<'_>, part: Diff<'_>) {
        let is_member = matches!(part.place, ChildAddress::Entry(_))
            && matches!(whole.shapes().0, Shape::Map(map) if map.is_set());
        match (&part.left, &part.right) {
            // The trail has the member already.
            (None, _) if is_member => self.push(Op::Add, [None, None]),
            (_, None) if is_member => self.push(Op::Remove, [None, None]),
            _ => self.record(part),
        }
    }

    pub(super) fn inside(&mut self, segment: Segment, secret: bool, work: impl FnOnce(&mut Self)) {
        self.trail.push(segment, secret);
        work(self);
        self.trail.pop();
    }

    pub(super) fn push(&mut self, op: Op, values: [Option<Value>; 2]) {
        let [old, new] = values.map(|value| value.map(Literal));
        let trail = self.trail.clone();
        self.edits.push(Edit {
            op,
            trail,
            old,
            new,
        });
    }

    /// Puts the lengths of the list here in front of its lines, the first of which is at `start`.
    pub(super) fn lengths(&mut self, start: usize, old: usize, new: usize) {
        // An `i32` is stored with no suffix.
        let number = |len: usize| i32::try_from(len).map_or_else(|_| Value::from(len), Value::from);
        self.push(Op::Length, [old, new].map(|len| Some(number(len))));
        self.edits[start..].rotate_right(1);
    }
}

/// Whether a change has to replace the value, since it has no parts or one that cannot be changed.
pub(super) fn is_replaced_whole(diff: &Diff<'_>) -> bool {
    let is_fixed = |part: Diff<'_>| {
        let ChildAddress::Property(owner, index) = &part.place else {
            return false;
        };
        let flags = owner.view().as_bean().map(|bean| bean.flags(*index));
        match (flags.unwrap_or_default(), &part.left, &part.right) {
            (flags, Some(_), Some(_)) => {
                flags.has(Flags::READ_ONLY) && part.status() == Status::Modified
            }
            // A `Value` that gains a property would not get its attributes.
            (flags, ..) => flags != Flags::NONE,
        }
    };
    match diff.own_kind() {
        DiffKind::Simple => true,
        _ if diff
            .left
            .as_ref()
            .is_some_and(|left| is_sealed(left.view())) =>
        {
            true
        }
        DiffKind::Bean => diff.clone().parts(Scope::Changed).any(is_fixed),
        DiffKind::List | DiffKind::Map => false,
    }
}

/// Whether the way to the value's parts leads through a `transparent` type's `read_only` field.
fn is_sealed(value: View<'_>) -> bool {
    let is_read_only = |view: View<'_>| {
        matches!(view.model().structure(), Structure::Bean(meta)
            if meta.style() == Style::Transparent && meta.stored()[0].is_read_only())
    };
    core::iter::successors(Some(value), |view| view.inner()).any(is_read_only)
}

/// The way from its parent to a part.
pub(super) fn segment(part: &Diff<'_>) -> Segment {
    match &part.place {
        ChildAddress::Property(owner, index) if let Some(bean) = owner.view().as_bean() => {
            property(bean, *index)
        }
        ChildAddress::Element { old, new, .. } => element(
            part,
            old.or(*new).unwrap_or_default(),
            new.or(*old).unwrap_or_default(),
        ),
        ChildAddress::Entry(key) => Segment::Key(key.to_value()),
        _ => unreachable!("a part is a stored property, an element or an entry"),
    }
}

fn property(bean: BeanView<'_>, index: usize) -> Segment {
    let (variant, name): (Option<Name>, Name) = match bean {
        BeanView::Typed { active, .. } => (
            bean.variant().map(|_| active.name().into()),
            active.stored()[index].name().into(),
        ),
        BeanView::Dynamic(_) => (
            bean.variant()
                .map(|variant| variant.name.to_string().into()),
            bean.name(index).to_string().into(),
        ),
    };
    match variant {
        Some(variant) if bean.has_payload() => Segment::Payload(variant),
        variant => Segment::Property { variant, name },
    }
}

/// The way to an element, with its id if both sides of `part` have the same.
pub(super) fn element(part: &Diff<'_>, old: usize, new: usize) -> Segment {
    let [left, right] = [&part.left, &part.right].map(|side| Identity::of(side.as_ref()?.view()));
    let id = match (left, right) {
        (Some(left), Some(right)) if left.compare(right).is_eq() => {
            let parts = left.places().map(|at| left.bean.get(at).to_value());
            parts.collect()
        }
        _ => Box::default(),
    };
    Segment::Element { old, new, id }
}
