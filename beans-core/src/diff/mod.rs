//! What differs between two values: the tree, its changes and their printed form.

mod align;
mod changes;
mod children;
mod close;
mod find;
mod print;
mod repeated_ids;
mod twins;
mod visitor;

use core::any::Any;

pub(crate) use align::{
    Elements, Gap, Tokens, common_subsequence, each_id, order_hashed, pair_alike,
};
pub use changes::{Change, ChangeKind};
pub(crate) use children::{ChildAddress, Parts, Scope};
pub use close::not_close;
pub(crate) use identity::{IdProperty, Identity, step_by_id};
pub use print::not_same;
pub(crate) use print::{masked, place};
pub use visitor::DiffVisitor;

use crate::manual::ModelOf;
use crate::model::{Comparator, Mismatch, Readable, Ref};
use crate::ops::identity;
use crate::path::Step;

/// Compares two values. The result borrows both, and works out each part when it is asked for.
///
/// Needs the feature `diff`.
///
/// ```
/// let (before, after) = (vec![1, 2, 3], vec![0, 1, 3]);
/// let diff = beans::diff(&before, &after);
/// assert_eq!(diff.changes().count(), 2);
/// assert_eq!(diff.to_string(), "[0]: added 0\n[1]: removed 2");
/// ```
pub fn diff<'a, T: Readable + ?Sized>(left: &'a T, right: &'a T) -> Diff<'a> {
    Diff::new(left.into(), right.into())
}

impl<T: Any> ModelOf<T> {
    /// Compares two values: see [`diff`].
    ///
    /// Needs the feature `diff`.
    ///
    /// ```
    /// let model = beans::Model::bean::<(u8, u8)>("Size").property("width", |size| &size.0).build();
    /// assert_eq!(model.diff(&(1, 2), &(3, 4)).to_string(), "width: 1 -> 3");
    /// ```
    pub fn diff<'a>(&'a self, left: &'a T, right: &'a T) -> Diff<'a> {
        Diff::new(self.view(left), self.view(right))
    }
}

/// Two values, or the two sides of one of their parts. [`diff`] makes it.
///
/// Needs the feature `diff`.
///
/// `Display` writes one change a line, with secrets masked and long values shortened; `{:#}`
/// shortens nothing. Nothing is kept between calls, so each call compares again.
///
/// ```
/// use beans::{DiffKind, Status};
///
/// let (before, after) = ((1, 'a'), (1, 'b'));
/// let diff = beans::diff(&before, &after);
/// assert_eq!((diff.kind(), diff.status()), (DiffKind::Bean, Status::Modified));
/// let parts: Vec<_> = diff.children().map(|part| part.status()).collect();
/// assert_eq!(parts, [Status::Unchanged, Status::Modified]);
/// ```
// It holds nothing whose drop uses `'a`, so a value can be changed while its diff is in scope.
#[derive(Clone)]
#[must_use]
pub struct Diff<'a> {
    pub(crate) left: Option<Ref<'a>>,
    pub(crate) right: Option<Ref<'a>>,
    pub(crate) place: ChildAddress<'a>,
    secret: bool,
    /// A property's own order, which makes it a leaf.
    pub(crate) order: Option<Comparator>,
    /// What pairing the sides has shown of how they differ. It is noted only in [`Scope::Changed`].
    mismatch: Mismatch,
}

/// How the two sides of a [`Diff`] relate.
///
/// Needs the feature `diff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It is only on the right.
    Added,
    /// It is only on the left.
    Removed,
    /// Both sides are equal.
    Unchanged,
    /// The sides differ.
    Modified,
}

/// What the children of a [`Diff`] are.
///
/// Needs the feature `diff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiffKind {
    /// It has none: a leaf, a property with `compare_with`, or sides of different shapes, such as
    /// `None` and `Some` or two variants.
    Simple,
    /// Elements.
    List,
    /// A map's entries or a set's members.
    Map,
    /// Properties.
    Bean,
}

impl<'a> Diff<'a> {
    pub(crate) fn new(left: Ref<'a>, right: Ref<'a>) -> Self {
        Self {
            left: Some(left),
            right: Some(right),
            place: ChildAddress::Root,
            secret: false,
            order: None,
            mismatch: Mismatch::NONE,
        }
    }

    /// How the sides relate. An `Option` is on both sides even where it is `None`.
    pub fn status(&self) -> Status {
        let (left, right) = match (&self.left, &self.right) {
            (None, _) => return Status::Added,
            (_, None) => return Status::Removed,
            _ if self.mismatch.is_found() => return Status::Modified,
            (Some(left), Some(right)) => (left.view(), right.view()),
        };
        match left.equal_by(self.order, right) {
            true => Status::Unchanged,
            false => Status::Modified,
        }
    }

    /// Whether it has no [changes](Self::changes).
    pub fn is_empty(&self) -> bool {
        self.changes().next().is_none()
    }

    /// What its children are. `Some`, pointers and a variant that holds one value are looked
    /// through.
    pub fn kind(&self) -> DiffKind {
        self.contents().own_kind()
    }

    /// The value on the left, unless it was added. It is not masked.
    pub fn left(&self) -> Option<Ref<'a>> {
        self.left.clone()
    }

    /// The value on the right, unless it was removed. It is not masked.
    pub fn right(&self) -> Option<Ref<'a>> {
        self.right.clone()
    }

    /// The step from its parent: for an element, its index on the right, or on the left if it was
    /// removed. The root has none.
    pub fn step(&self) -> Option<Step<'static>> {
        self.place.step()
    }

    /// The index on the left, if this is an element that moved.
    pub fn moved_from(&self) -> Option<usize> {
        match self.place {
            ChildAddress::Element { old, moved, .. } if moved => old,
            _ => None,
        }
    }

    /// The indices on the left and on the right, if this is an element that both have.
    #[doc(hidden)]
    pub fn indices(&self) -> Option<(usize, usize)> {
        match self.place {
            ChildAddress::Element { old, new, .. } => old.zip(new),
            _ => None,
        }
    }

    /// The id that both sides have, or that of the only side.
    pub(crate) fn identity(&self) -> Option<Identity<'_>> {
        let own = Identity::of(self.right.as_ref().or(self.left.as_ref())?.view())?;
        match (&self.left, &self.right) {
            (Some(left), Some(_)) => Identity::of(left.view())?
                .compare(own)
                .is_eq()
                .then_some(own),
            _ => Some(own),
        }
    }

    /// Whether it is a `secret` property or lies inside one, so that its values and keys should
    /// not be shown.
    pub fn is_secret(&self) -> bool {
        self.secret
    }

    /// Its parts, the unchanged ones too: properties in definition order, without the ignored
    /// ones; elements in order, the removed before the added; entries in the order of their keys.
    pub fn children(&self) -> impl Iterator<Item = Diff<'a>> + use<'a> {
        self.contents().parts(Scope::All)
    }
}
