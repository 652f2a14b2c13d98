//! The changes of a diff, as a flat list.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::OnceCell;

use super::children::{ChildAddress, Parts, Scope};
use super::{Diff, DiffKind, Identity, RepeatedIds, Status};
use crate::model::Ref;
use crate::path::Path;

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
    /// The elements on the way that are no part of a secret, whose ids say where it is.
    pub(super) elements: Vec<Waypoint<'a>>,
}

/// An element on the way to a change.
#[derive(Clone)]
pub(super) struct Waypoint<'a> {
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
        for on_way in &self.elements {
            if let Some(by_id) = on_way.element.identity().and_then(Identity::step)
                && !on_way.repeated.has(&on_way.element)
            {
                steps[on_way.step] = by_id;
            }
        }
        Path::from_raw(steps)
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
        }
    }
}

/// Walks with a stack of its own, so that depth costs none of the thread's.
struct Changes<'a> {
    /// A diff whose contents are still to be looked at.
    next: Option<Diff<'a>>,
    open: Vec<Level<'a>>,
}

struct Level<'a> {
    diff: Diff<'a>,
    /// Whether its parts are in a secret.
    hides_parts: bool,
    parts: Parts<'a>,
    /// Made for the first change in a list.
    repeated: OnceCell<Rc<RepeatedIds<'a>>>,
}

impl<'a> Iterator for Changes<'a> {
    type Item = Change<'a>;

    fn next(&mut self) -> Option<Change<'a>> {
        loop {
            let Some(diff) = self.next.take() else {
                let Some(part) = self.open.last_mut()?.parts.next() else {
                    self.open.pop();
                    continue;
                };
                let moved = part.moved_from();
                let moved = moved.map(|_| self.change(ChangeKind::Moved, part.clone()));
                self.next = Some(part);
                if moved.is_some() {
                    return moved;
                }
                continue;
            };
            let contents = diff.contents();
            let is_paired = diff.left.is_some() && diff.right.is_some();
            if is_paired && contents.own_kind() != DiffKind::Simple {
                self.open.push(Level {
                    diff,
                    hides_parts: contents.secret,
                    parts: contents.parts(Scope::Changed),
                    repeated: OnceCell::new(),
                });
                continue;
            }
            let kind = match contents.status() {
                Status::Unchanged => continue,
                Status::Added => ChangeKind::Added,
                Status::Removed => ChangeKind::Removed,
                Status::Modified => ChangeKind::Modified,
            };
            return Some(self.change(kind, diff));
        }
    }
}

impl<'a> Changes<'a> {
    fn change(&self, kind: ChangeKind, diff: Diff<'a>) -> Change<'a> {
        let below_root = self.open.iter().map(|level| &level.diff).chain([&diff]);
        let way = below_root.skip(1).zip(&self.open);
        let (mut steps, mut open_steps, mut elements) =
            (Vec::with_capacity(self.open.len()), 0, Vec::new());
        for (part, parent) in way {
            steps.extend(part.step());
            if !parent.hides_parts {
                open_steps = steps.len();
                if let ChildAddress::Element { .. } = part.place {
                    let of_list = || Rc::new(RepeatedIds::new(parent.diff.contents()));
                    elements.push(Waypoint {
                        element: part.clone(),
                        step: steps.len() - 1,
                        repeated: Rc::clone(parent.repeated.get_or_init(of_list)),
                    });
                }
            }
        }
        Change {
            kind,
            path: Path::from_raw(steps),
            diff,
            open_steps,
            elements,
        }
    }
}
