//! One line of a patch.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::{fmt, mem};

use super::id::RecordedId;
use crate::diff::masked;
use crate::error::MASK;
use crate::model::View;
use crate::path::{Path, Step, as_index};
use crate::value::Value;

/// A change, or something that changes count on.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) op: Op,
    pub(super) trail: Trail,
    pub(super) old: Option<Literal>,
    pub(super) new: Option<Literal>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Op {
    Replace,
    Add,
    Remove,
    Move,
    /// The length of a list that gains, loses or moves elements.
    Length,
    /// The length of a list, and a copy of an edited element that no id identifies.
    Expect,
    /// As `Expect`, with a digest for the copy.
    Digest,
}

/// A value that is stored as one piece of text.
#[derive(Clone)]
pub(super) struct Literal(pub(super) Value);

/// A path that also says what it expects on the way, and leads to the same part before and after
/// the patch.
#[derive(Clone, Default)]
pub(super) struct Trail {
    /// That of a bean which the root holds in a `Some` or a variant.
    pub(super) id: RecordedId,
    pub(super) segments: Vec<Segment>,
    /// How many segments lead to the first secret.
    pub(super) secret_at: Option<usize>,
}

pub(super) type Name = Cow<'static, str>;

/// The way to a part, and the id that the part must have.
#[derive(Clone, PartialEq)]
pub(super) struct Segment {
    pub(super) way: Way,
    pub(super) id: RecordedId,
}

#[derive(Clone, PartialEq)]
pub(super) enum Way {
    /// A property of a bean of this version.
    Property {
        version: u32,
        variant: Option<Name>,
        name: Name,
    },
    /// The one value of a variant, or what an opaque value serializes to.
    Payload {
        version: u32,
        variant: Option<Name>,
    },
    /// An element that is added or removed has its one index twice.
    Element {
        old: usize,
        new: usize,
        /// Whether another element of the list had its id.
        is_repeated: bool,
    },
    Key(Value),
}

impl Op {
    pub(super) fn is_change(self) -> bool {
        matches!(self, Self::Replace | Self::Add | Self::Remove | Self::Move)
    }
}

impl Edit {
    pub(super) fn invert(&mut self) {
        mem::swap(&mut self.old, &mut self.new);
        self.op = match self.op {
            Op::Add => Op::Remove,
            Op::Remove => Op::Add,
            other => other,
        };
        for segment in &mut self.trail.segments {
            if let Way::Element { old, new, .. } = &mut segment.way {
                mem::swap(old, new);
            }
        }
    }

    /// What it does, if its trail has just `depth` segments.
    pub(super) fn op_at(&self, depth: usize) -> Option<Op> {
        (self.trail.segments.len() == depth).then_some(self.op)
    }

    /// Whether both go on with the same segment after the first `depth`, or with none. What is
    /// added or removed stands alone, even where another line has the same segment.
    pub(super) fn goes_with(&self, next: &Self, depth: usize) -> bool {
        let is_alone = |edit: &Self| matches!(edit.op_at(depth + 1), Some(Op::Add | Op::Remove));
        !is_alone(self)
            && !is_alone(next)
            && self.trail.segments.get(depth) == next.trail.segments.get(depth)
    }
}

impl Literal {
    /// The length of a list. An `i32` is stored with no suffix.
    pub(super) fn length(len: usize) -> Self {
        Self(i32::try_from(len).map_or_else(|_| Value::from(len), Value::from))
    }
}

impl Trail {
    pub(super) fn push(&mut self, segment: Segment, secret: bool) {
        self.segments.push(segment);
        self.secret_at = self.secret_at.or(secret.then_some(self.segments.len()));
    }

    pub(super) fn pop(&mut self) {
        self.segments.pop();
        self.secret_at.take_if(|at| *at > self.segments.len());
    }

    /// The id that is expected after the first `depth` segments.
    pub(super) fn id_at(&self, depth: usize) -> &RecordedId {
        let last = depth.checked_sub(1);
        last.map_or(&self.id, |last| &self.segments[last].id)
    }
}

impl From<Way> for Segment {
    fn from(way: Way) -> Self {
        let id = RecordedId::default();
        Self { way, id }
    }
}

impl Segment {
    pub(super) fn element(old: usize, new: usize) -> Self {
        let is_repeated = false;
        Self::from(Way::Element {
            old,
            new,
            is_repeated,
        })
    }

    /// The step to it before the patch.
    pub(super) fn step(&self) -> Option<Step<'static>> {
        match &self.way {
            Way::Property { name, .. } => {
                Some(as_index(name).map_or_else(|| Step::Name(name.clone()), Step::Index))
            }
            Way::Payload { .. } => None,
            Way::Element { old, .. } => Some(Step::Index(*old)),
            Way::Key(key) => Some(View::of(key).key_step()),
        }
    }
}

/// How many steps of the path of `segments` are no part of a secret.
pub(super) fn open_steps(segments: &[Segment], secret_at: Option<usize>) -> usize {
    let open = segments.iter().take(secret_at.unwrap_or(usize::MAX));
    open.filter(|segment| !matches!(segment.way, Way::Payload { .. }))
        .count()
}

/// The path of `segments` for people, who do not see what follows the first `secret_at`.
pub(super) fn shown(segments: &[Segment], secret_at: Option<usize>) -> Path {
    let steps: Vec<_> = segments.iter().filter_map(Segment::step).collect();
    masked(&steps, open_steps(segments, secret_at))
}

impl fmt::Debug for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (segments, secret_at) = (&self.trail.segments, self.trail.secret_at);
        write!(f, "{} `{}`", self.op, shown(segments, secret_at))?;
        match (self.op, segments.last().map(|last| &last.way), secret_at) {
            (Op::Move, Some(Way::Element { new, .. }), None) => write!(f, " to [{new}]")?,
            // A short secret could be found by trying each against the digest.
            (Op::Digest, ..) => return Ok(()),
            _ => {}
        }
        let values = [&self.old, &self.new].into_iter().flatten();
        values
            .zip([": ", " -> "])
            .try_for_each(|(Literal(value), lead)| match secret_at {
                Some(_) => write!(f, "{lead}{MASK}"),
                None => write!(f, "{lead}{value:?}"),
            })
    }
}
