//! The changes of a diff, as a flat list.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::iter;

use super::children::{ChildAddress, Parts, Scope};
use super::repeated_ids::RepeatedIds;
use super::{Diff, Identity, Status};
use crate::model::Ref;
use crate::path::{Path, Step};

/// One thing that differs. `Display` writes its line of the printed diff.
///
/// Needs the feature `diff`.
#[derive(Clone)]
pub struct Change<'a> {
    kind: ChangeKind,
    path: Path,
    pub(crate) diff: Diff<'a>,
    /// How many steps of the path are no part of a secret.
    pub(crate) open_steps: usize,
    /// The last element on the way that may have an id and is no part of a secret.
    waypoint: Option<Rc<Waypoint<'a>>>,
}

/// An element on the way to a change, whose id says where that is.
pub(super) struct Waypoint<'a> {
    outer: Option<Rc<Waypoint<'a>>>,
    pub(super) element: Diff<'a>,
    /// Which step of the path leads to it.
    step: usize,
    /// Shared by the changes in its list.
    repeated: Rc<RepeatedIds<'a>>,
}

/// The kinds of [`Change`].
///
/// Needs the feature `diff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// An element, an entry, a member or a `Value`'s property is only on the right.
    Added,
    /// One is only on the left.
    Removed,
    /// A value was replaced: a leaf by another, `None` by `Some`, one variant by another.
    Modified,
    /// An element that has an id changed its place. An edit inside it is a change of its own.
    Moved,
}

impl<'a> Change<'a> {
    /// Where it is, by places on the right. A removed element's last index is its old one.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// As [`path`](Self::path), with each element selected by its id, so that it stays right when
    /// the list is reordered. An element keeps its index if its id is composite, secret, `None` or
    /// repeated on either side.
    ///
    /// ```
    /// #[derive(beans::Bean)]
    /// struct Seat {
    ///     #[bean(id)]
    ///     number: u32,
    ///     taken: bool,
    /// }
    ///
    /// let [free, taken] = [false, true].map(|taken| vec![Seat { number: 7, taken }]);
    /// let change = beans::diff(&free, &taken).changes().next().unwrap();
    /// assert_eq!(change.id_path().to_string(), "[number=7].taken");
    /// ```
    pub fn id_path(&self) -> Path {
        let mut steps = self.path.raw().to_vec();
        for on_way in self.waypoints() {
            if let Some(by_id) = on_way.element.identity().and_then(Identity::step)
                && !on_way.repeated.has(&on_way.element)
            {
                steps[on_way.step] = by_id;
            }
        }
        Path::from_raw(steps)
    }

    /// From the innermost.
    pub(super) fn waypoints(&self) -> impl Iterator<Item = &Waypoint<'a>> {
        iter::successors(self.waypoint.as_deref(), |inner| inner.outer.as_deref())
    }

    /// What happened.
    pub fn kind(&self) -> ChangeKind {
        self.kind
    }

    /// The value on the left, unless it was added. It is not masked.
    pub fn left(&self) -> Option<Ref<'a>> {
        self.diff.left()
    }

    /// The value on the right, unless it was removed. It is not masked.
    pub fn right(&self) -> Option<Ref<'a>> {
        self.diff.right()
    }

    /// The index on the left, if the change is a move.
    pub fn moved_from(&self) -> Option<usize> {
        let from = self.diff.moved_from();
        from.filter(|_| self.kind == ChangeKind::Moved)
    }

    /// Whether it is in a `secret` property, so that its values and the keys in its path should
    /// not be shown.
    pub fn is_secret(&self) -> bool {
        self.diff.secret
    }
}

impl<'a> Diff<'a> {
    /// What differs, as deep as it goes, in the order of [`children`](Self::children). Paths
    /// start at this diff.
    ///
    /// ```
    /// let (before, after) = (vec![7], vec![7, 9]);
    /// let change = beans::diff(&before, &after).changes().next().unwrap();
    /// assert_eq!(change.kind(), beans::ChangeKind::Added);
    /// assert_eq!(change.path().to_string(), "[1]");
    /// ```
    pub fn changes(&self) -> impl Iterator<Item = Change<'a>> + use<'a> {
        Changes {
            next: Some(self.clone()),
            open: Vec::new(),
            steps: Vec::new(),
        }
    }
}

struct Changes<'a> {
    /// A diff whose contents are still to be looked at.
    next: Option<Diff<'a>>,
    open: Vec<Level<'a>>,
    /// They start with those of each level's way.
    steps: Vec<Step<'static>>,
}

struct Level<'a> {
    way: Way<'a>,
    parts: Parts<'a>,
}

/// The way from the root to a part.
#[derive(Clone, Default)]
struct Way<'a> {
    steps: usize,
    /// As in a [`Change`].
    open_steps: usize,
    waypoint: Option<Rc<Waypoint<'a>>>,
}

impl<'a> Iterator for Changes<'a> {
    type Item = Change<'a>;

    fn next(&mut self) -> Option<Change<'a>> {
        loop {
            let diff = match self.next.take() {
                Some(diff) => diff,
                None => match self.open.last_mut()?.parts.next() {
                    Some(part) if part.moved_from().is_some() => {
                        self.next = Some(part.clone());
                        return Some(self.change(ChangeKind::Moved, part));
                    }
                    Some(part) => part,
                    None => {
                        self.open.pop();
                        continue;
                    }
                },
            };
            let kind = match (&diff.left, &diff.right) {
                (None, _) => ChangeKind::Added,
                (_, None) => ChangeKind::Removed,
                _ if diff.is_changed_leaf() => ChangeKind::Modified,
                _ => {
                    let (mut parts, mut payloads) = (diff.parts(Scope::Changed), None);
                    if parts.may_be_payload()
                        && let Some(held) = diff.payloads()
                    {
                        parts = payloads.insert(held).parts(Scope::Changed);
                    }
                    if !parts.is_nothing() {
                        let way = self.way_to(&diff);
                        self.open.push(Level { way, parts });
                        continue;
                    } else if payloads.as_ref().unwrap_or(&diff).status() == Status::Unchanged {
                        continue;
                    }
                    ChangeKind::Modified
                }
            };
            return Some(self.change(kind, diff));
        }
    }
}

impl<'a> Changes<'a> {
    /// The way to the root or to a part of the last level, with which `steps` then end.
    fn way_to(&mut self, part: &Diff<'a>) -> Way<'a> {
        let Some(level) = self.open.last_mut() else {
            return Way::default();
        };
        let mut way = level.way.clone();
        while self.steps.len() > way.steps {
            self.steps.pop();
        }
        if let Some(step) = part.step() {
            self.steps.push(step);
        }
        way.steps = self.steps.len();
        if level.parts.secret {
            return way;
        }
        way.open_steps = way.steps;
        if let ChildAddress::Element { .. } = part.place
            && let Some(element) = part.right.as_ref().or(part.left.as_ref())
            && Identity::may_be_in(element.view())
            && let Some(repeated) = level.parts.repeated_ids()
        {
            way.waypoint = Some(Rc::new(Waypoint {
                outer: way.waypoint,
                element: part.clone(),
                step: way.steps - 1,
                repeated: Rc::clone(repeated),
            }));
        }
        way
    }

    fn change(&mut self, kind: ChangeKind, diff: Diff<'a>) -> Change<'a> {
        let way = self.way_to(&diff);
        Change {
            kind,
            path: Path::from_raw(self.steps.clone()),
            diff,
            open_steps: way.open_steps,
            waypoint: way.waypoint,
        }
    }
}
