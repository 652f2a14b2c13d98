//! Turns a diff into the lines of a patch.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::Patch;
use super::change::{Edit, Literal, Name, Op, Segment, Trail, Way};
use super::digest::Digest;
use super::id::RecordedId;
use super::recorded::version;
use crate::Modeled;
use crate::diff::{ChildAddress, Diff, DiffKind, Identity, Parts, Scope, Status};
use crate::limits::MAX_COPIED_ELEMENT_BYTES;
use crate::model::{BeanView, Flags, Ref, Shape, Structure, Style, View};
use crate::path::Path;
use crate::value::{Value, check_depth};

impl Diff<'_> {
    /// The patch that turns the left value into the right one. What is added, removed or replaced
    /// is copied whole, with its ignored and secret properties. A bean in which a `read_only`
    /// property differs is replaced whole, and so is one below the root whose id differs.
    ///
    /// ```
    /// let patch = beans::diff(&(4..9), &(4..12)).to_patch();
    /// assert_eq!(patch.to_string(), "replace `end`: 9 -> 12");
    /// ```
    pub fn to_patch(&self) -> Patch {
        let mut recorder = Recorder::default();
        recorder.trail.secret_at = self.is_secret().then_some(0);
        let side = self.left.as_ref().or(self.right.as_ref());
        let is_root_bean = |side: &Ref<'_>| matches!(side.view().shape(), Shape::Bean(bean) if Identity::own(bean).is_some());
        if self.left.is_some() && self.right.is_some() && !side.is_some_and(is_root_bean) {
            recorder.trail.id = RecordedId::of(self.identity());
        }
        recorder.record(None, self);
        Patch::new(side.map_or(Value::model(), Ref::model), recorder.edits)
    }
}

#[derive(Default)]
pub(super) struct Recorder {
    pub(super) trail: Trail,
    pub(super) edits: Vec<Edit>,
}

impl Recorder {
    /// Notes the changes of `diff`, which is where the trail ends, and is a part of `parent`.
    pub(super) fn record(&mut self, parent: Option<&Diff<'_>>, diff: &Diff<'_>) {
        match self.enters(diff) {
            true => self.parts(diff),
            false => self.whole(parent, diff),
        }
    }

    /// As [`record`](Self::record), for a value that is not changed part by part.
    fn whole(&mut self, parent: Option<&Diff<'_>>, diff: &Diff<'_>) {
        let op = match diff.status() {
            Status::Added => Op::Add,
            Status::Removed => Op::Remove,
            Status::Unchanged => return,
            Status::Modified => Op::Replace,
        };
        // The trail has a set's member already.
        let is_member = op != Op::Replace
            && parent.is_some_and(|set| matches!(set.shapes().0, Shape::Map(map) if map.is_set()));
        let copy = |side: &Option<Ref<'_>>| match side {
            Some(side) if !is_member => Some(side.view().to_value()),
            _ => None,
        };
        self.push(op, [copy(&diff.left), copy(&diff.right)]);
    }

    /// Whether the value here is changed part by part.
    pub(super) fn enters(&self, diff: &Diff<'_>) -> bool {
        diff.left.is_some()
            && diff.right.is_some()
            && self.trail.segments.len() < Path::MAX_STEPS
            && !is_replaced_whole(diff)
            && !(has_other_id(diff) && self.goes_by_id(diff) && can_be_made(diff))
    }

    /// Whether an id says which bean stands here. The root is whatever the caller gives, and a
    /// flattened bean is a part of the one around it.
    pub(super) fn goes_by_id(&self, diff: &Diff<'_>) -> bool {
        match &diff.left {
            Some(root) if self.trail.segments.is_empty() => {
                matches!(root.view().shape(), Shape::Some(_))
            }
            _ => !flags(diff).has(Flags::FLATTEN),
        }
    }

    fn parts(&mut self, diff: &Diff<'_>) {
        let (start, mut is_spliced) = (self.edits.len(), false);
        let mut parts = diff.parts(Scope::Changed);
        while let Some(part) = parts.next() {
            let is_moved = part.moved_from().is_some();
            is_spliced |= is_moved || part.left.is_none() || part.right.is_none();
            let segment = segment(&part, &mut parts);
            let is_unnamed = matches!(segment.way, Way::Element { is_repeated, .. }
                if is_repeated || segment.id.is_empty());
            self.inside(segment, part.is_secret(), |recorder| {
                let is_entered = recorder.enters(&part);
                if is_unnamed && (is_moved || is_entered) {
                    recorder.expect(diff, &part);
                }
                if is_moved {
                    recorder.push(Op::Move, [None, None]);
                }
                match is_entered {
                    true => recorder.parts(&part),
                    false => recorder.whole(Some(diff), &part),
                }
            });
        }
        if is_spliced && let (Shape::List(old), Shape::List(new)) = diff.shapes() {
            self.lengths(start, old.len(), new.len());
        }
    }

    /// Notes what an element is known by where it has no id of its own. A copy follows aliases and
    /// migrations, but one of a large element would swell the patch, and one with a secret would
    /// store a secret that has not changed.
    fn expect(&mut self, list: &Diff<'_>, element: &Diff<'_>) {
        let ((Shape::List(old), Shape::List(new)), Some(left), Some(right)) =
            (list.shapes(), &element.left, &element.right)
        else {
            return;
        };
        let sides = [left.view(), right.view()];
        let digests = sides.map(Digest::of);
        let copy = |side: usize| {
            let is_plain = digests[side].size <= MAX_COPIED_ELEMENT_BYTES
                && self.trail.secret_at.is_none()
                && !sides[side].holds_secret();
            let copy = is_plain.then(|| sides[side].to_value())?;
            check_depth(&copy, self.trail.segments.len() + 1).ok()?;
            Some(copy)
        };
        let (op, [before, after]) = match (copy(0), copy(1)) {
            (Some(before), Some(after)) => (Op::Expect, [before, after]),
            _ => (Op::Digest, digests.map(|digest| digest.hash.into())),
        };
        let with_length = |len, value| Some(Value::from_iter([Literal::length(len).0, value]));
        self.push(
            op,
            [
                with_length(old.len(), before),
                with_length(new.len(), after),
            ],
        );
    }

    pub(super) fn inside(&mut self, segment: Segment, secret: bool, work: impl FnOnce(&mut Self)) {
        self.trail.push(segment, secret);
        work(self);
        self.trail.pop();
    }

    pub(super) fn push(&mut self, op: Op, [old, new]: [Option<Value>; 2]) {
        let trail = self.trail.clone();
        self.edits.push(Edit {
            op,
            trail,
            old: old.map(Literal),
            new: new.map(Literal),
        });
    }

    /// Puts the lengths of the list here in front of its lines, the first of which is at `start`.
    pub(super) fn lengths(&mut self, start: usize, old: usize, new: usize) {
        self.push(
            Op::Length,
            [old, new].map(|len| Some(Literal::length(len).0)),
        );
        self.edits[start..].rotate_right(1);
    }
}

/// The attributes of the property that `part` is, if it is one.
fn flags(part: &Diff<'_>) -> Flags {
    match &part.place {
        ChildAddress::Property(owner, at) if let Some(bean) = owner.view().as_bean() => {
            bean.flags(*at)
        }
        _ => Flags::NONE,
    }
}

/// Whether a change has to replace the value, since it has no parts, has one that cannot be
/// changed, or gets another version.
pub(super) fn is_replaced_whole(diff: &Diff<'_>) -> bool {
    let is_fixed = |part: Diff<'_>| match (flags(&part), &part.left, &part.right) {
        (flags, Some(_), Some(_)) => {
            flags.has(Flags::READ_ONLY) && part.status() == Status::Modified
        }
        // A `Value` that gains a property would not get its attributes.
        (flags, ..) => flags != Flags::NONE,
    };
    let is_sealed = |left: &Ref<'_>| is_sealed(left.view());
    if diff.own_kind() == DiffKind::Simple || diff.left.as_ref().is_some_and(is_sealed) {
        return true;
    }
    match diff.shapes() {
        (Shape::Bean(left), Shape::Bean(right)) => {
            let may_be_fixed = match (left, right) {
                (BeanView::Typed { active, .. }, BeanView::Typed { active: other, .. }) => {
                    !core::ptr::eq(active, other) || active.flags.has(Flags::READ_ONLY)
                }
                _ => true,
            };
            version(left) != version(right)
                || (may_be_fixed && diff.parts(Scope::Changed).any(is_fixed))
        }
        _ => false,
    }
}

/// Whether the sides are two beans with different ids, so that nothing of one belongs to the other.
pub(super) fn has_other_id(diff: &Diff<'_>) -> bool {
    let (Shape::Bean(left), Shape::Bean(right)) = diff.shapes() else {
        return false;
    };
    let ids = Identity::own(left).and_then(|left| Some((left, Identity::own(right)?)));
    ids.is_some_and(|(left, right)| left.compare(right).is_ne())
}

/// A model that was built by hand may have setters and no constructor.
fn can_be_made(diff: &Diff<'_>) -> bool {
    !matches!(diff.shapes().0, Shape::Bean(BeanView::Typed { active, .. })
        if active.custom.as_ref().is_some_and(|custom| custom.construct.is_none()))
}

/// Whether the way to the value's parts leads through a `transparent` type's `read_only` field.
fn is_sealed(value: View<'_>) -> bool {
    let is_read_only = |view: View<'_>| {
        matches!(view.model().structure(), Structure::Bean(meta)
            if meta.style() == Style::Transparent && meta.stored()[0].is_read_only())
    };
    core::iter::successors(Some(value), |view| view.inner()).any(is_read_only)
}

/// The way from its parent to a part, with the id that both sides of it have.
fn segment(part: &Diff<'_>, siblings: &mut Parts<'_>) -> Segment {
    let mut segment = Segment::from(way(part));
    // The id of a variant's value or of a flattened bean is that of the bean around it.
    let is_within = matches!(
        segment.way,
        Way::Payload {
            variant: Some(_),
            ..
        }
    ) || flags(part).has(Flags::FLATTEN);
    let identity = if is_within { None } else { part.identity() };
    if let Way::Element { is_repeated, .. } = &mut segment.way {
        *is_repeated =
            identity.is_some() && siblings.repeated_ids().is_some_and(|ids| ids.has(part));
    }
    // What is added or removed has its id in its value.
    segment.id = RecordedId::of(identity.filter(|_| part.left.is_some() && part.right.is_some()));
    segment
}

/// The way from its parent to a part.
pub(super) fn way(part: &Diff<'_>) -> Way {
    match &part.place {
        ChildAddress::Property(owner, index) if let Some(bean) = owner.view().as_bean() => {
            property(bean, *index)
        }
        ChildAddress::Element { old, new, .. } => Way::Element {
            old: old.or(*new).unwrap_or_default(),
            new: new.or(*old).unwrap_or_default(),
            is_repeated: false,
        },
        ChildAddress::Entry(key) => Way::Key(key.view().to_value()),
        _ => unreachable!("a part is a stored property, an element or an entry"),
    }
}

fn property(bean: BeanView<'_>, index: usize) -> Way {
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
    let version = version(bean);
    match bean.has_payload() || bean.is_opaque() {
        true => Way::Payload { version, variant },
        false => Way::Property {
            version,
            variant,
            name,
        },
    }
}
