//! One line of a patch.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{fmt, mem};

use crate::diff::masked;
use crate::error::MASK;
use crate::model::View;
use crate::path::{Path, Step, as_index};
use crate::value::Value;

/// A change, or the length that a list's changes count on.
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
    Length,
}

/// A value that is stored as one piece of text.
#[derive(Clone)]
pub(super) struct Literal(pub(super) Value);

/// A path that also says what it expects on the way, and leads to the same part before and after
/// the patch.
#[derive(Clone, Default)]
pub(super) struct Trail {
    pub(super) segments: Vec<Segment>,
    /// How many segments lead to the first secret.
    pub(super) secret_at: Option<usize>,
}

pub(super) type Name = Cow<'static, str>;

#[derive(Clone, PartialEq)]
pub(super) enum Segment {
    Property {
        variant: Option<Name>,
        name: Name,
    },
    /// The one value of this variant.
    Payload(Name),
    /// An element that is added or removed has its one index twice.
    Element {
        old: usize,
        new: usize,
        id: Box<[Value]>,
    },
    Key(Value),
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
            if let Segment::Element { old, new, .. } = segment {
                mem::swap(old, new);
            }
        }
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
}

impl Segment {
    /// The step to it before the patch.
    pub(super) fn step(&self) -> Option<Step<'static>> {
        match self {
            Self::Property { name, .. } => {
                Some(as_index(name).map_or_else(|| Step::Name(name.clone()), Step::Index))
            }
            Self::Payload(_) => None,
            Self::Element { old, .. } => Some(Step::Index(*old)),
            Self::Key(key) => Some(View::of(key).key_step()),
        }
    }
}

/// The path of `segments` for people, who do not see what follows the first `secret_at`.
pub(super) fn shown(segments: &[Segment], secret_at: Option<usize>) -> Path {
    let steps: Vec<_> = segments.iter().filter_map(Segment::step).collect();
    let open = segments.iter().take(secret_at.unwrap_or(usize::MAX));
    masked(&steps, open.filter_map(Segment::step).count())
}

impl fmt::Debug for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trail {
            segments,
            secret_at,
        } = &self.trail;
        write!(f, "{} `{}`", self.op, shown(segments, *secret_at))?;
        if let (Op::Move, Some(Segment::Element { new, .. }), None) =
            (self.op, segments.last(), secret_at)
        {
            write!(f, " to [{new}]")?;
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
