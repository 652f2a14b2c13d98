//! Follows a path through a diff.

use super::children::{ChildAddress, Scope};
use super::{Diff, DiffKind};
use crate::access::{Hop, locate};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Ref, Shape};
use crate::path::{AsPath, Step};

/// The side whose indices a path uses.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

impl<'a> Diff<'a> {
    /// The diff at `path`, in which an index is a place on the right. What is only on the left is
    /// found by its key, its name or `[id=7]`.
    ///
    /// # Errors
    ///
    /// As for [`get`](crate::get), if neither side has the path.
    ///
    /// ```
    /// let (before, after) = (4..9, 4..12);
    /// assert_eq!(beans::diff(&before, &after).get("start")?.status(), beans::Status::Unchanged);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn get(&self, path: impl AsPath) -> Result<Self> {
        self.follow(path.__source().into_path()?.raw(), Side::Right)
    }

    /// As [`get`](Self::get), where an index is a place on the left.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    pub fn get_left(&self, path: impl AsPath) -> Result<Self> {
        self.follow(path.__source().into_path()?.raw(), Side::Left)
    }

    fn follow(&self, steps: &[Step<'_>], side: Side) -> Result<Self> {
        let mut numbered = steps.iter().enumerate();
        numbered.try_fold(self.clone(), |diff, (done, step)| {
            let found = diff.take(step, side);
            found.map_err(|error| error.masked_if(diff.secret).under(&steps[..done]))
        })
    }

    fn side(&self, side: Side) -> Option<&Ref<'a>> {
        match side {
            Side::Left => self.left.as_ref(),
            Side::Right => self.right.as_ref(),
        }
    }

    fn take(&self, step: &Step<'_>, side: Side) -> Result<Self> {
        let other = match side {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        };
        let is_index =
            step.index().is_some() && matches!(self.contents().own_kind(), DiffKind::List);
        let first = self.take_on(step, side);
        let found = match first {
            Some(Ok(_)) => first,
            Some(Err(_)) if is_index => first,
            Some(Err(error)) => Some(self.take_on(step, other).and_then(Result::ok).ok_or(error)),
            None => self.take_on(step, other),
        };
        found.unwrap_or_else(|| Err(not_there(step)))
    }

    /// Takes the step as one side understands it, if that side is there.
    fn take_on(&self, step: &Step<'_>, side: Side) -> Option<Result<Self>> {
        let mut view = self.side(side)?.view();
        let hop = loop {
            match locate(view, step) {
                Ok(Hop::Through(inner)) => view = inner,
                Ok(hop) => break hop,
                Err(error) => return Some(Err(error)),
            }
        };
        let contents = self.contents();
        let found = match hop {
            Hop::Through(_) | Hop::Variant(_) => Some(self.clone()),
            Hop::Derived(property, _) => {
                let [left, right] =
                    [&self.left, &self.right].map(|side| side.as_ref()?.step(step).ok());
                let mut child = contents.child(ChildAddress::Derived(property.name()), left, right);
                child.secret |= property.is_secret();
                Some(child)
            }
            _ if contents.own_kind() == DiffKind::Simple => {
                return Some(self.take_apart(step, side));
            }
            Hop::Inside(_, index) => {
                return contents
                    .property(Some(index), Some(index))
                    .take_on(step, side);
            }
            Hop::Property(bean, index) => match contents.shapes() {
                (Shape::Bean(a), Shape::Bean(b)) => {
                    let name = bean.name(index);
                    Some(contents.property(a.position(name), b.position(name)))
                }
                _ => None,
            },
            Hop::Element(index, _) => contents.parts(Scope::All).find(|child| {
                matches!(child.place, ChildAddress::Element { old, new, .. }
                    if Some(index) == if side == Side::Left { old } else { new })
            }),
            Hop::Entry(key, _) => contents.parts(Scope::All).find(
                |child| matches!(&child.place, ChildAddress::Entry(own) if own.view().equal(key)),
            ),
        };
        Some(found.ok_or_else(|| not_there(step)))
    }

    /// Takes the step on each side alone, where they are not compared part by part.
    fn take_apart(&self, step: &Step<'_>, side: Side) -> Result<Self> {
        if self.order.is_none() && (self.left.is_none() || self.right.is_none()) {
            // A variant's value that has `compare_with`, or a bean with no parts.
            let mut contents = self.contents();
            return match contents.order.take() {
                Some(_) => contents.take(step, side),
                None => Err(not_there(step)),
            };
        }
        let alone = |left, right| self.child(ChildAddress::Root, left, right).take(step, side);
        match (alone(self.left(), None), alone(None, self.right())) {
            (Ok(left), Ok(right)) => Ok(Self {
                left: left.left,
                secret: left.secret || right.secret,
                ..right
            }),
            (Ok(only), Err(_)) | (Err(_), Ok(only)) => Ok(only),
            (Err(_), Err(error)) => Err(error),
        }
    }
}

fn not_there(step: &Step<'_>) -> Error {
    Error::new(ErrorKind::NoSuchElement, "neither side has this").within(step.clone().into_owned())
}
