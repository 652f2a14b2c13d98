//! Changes that outlive their diff: applied, inverted, stored and merged.

mod apply;
mod change;
mod digest;
mod id;
mod log;
mod merge;
mod rebase;
mod record;
mod recorded;
mod stored;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use log::LogEntry;
pub use merge::merge;

use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::model::{Model, Writable};
use change::Edit;

/// The changes of a [`Diff`](crate::Diff), with copies of their old and new values.
///
/// Needs the feature `diff`.
///
/// It is [`Modeled`](crate::Modeled), so every format can store it. The stored form holds secrets
/// as they are. `Display` writes one change a line; it masks them, and so does `Debug`.
///
/// ```
/// let (before, after) = (vec![1, 2, 3], vec![0, 1, 3]);
/// let patch = beans::diff(&before, &after).to_patch();
///
/// let mut list = before.clone();
/// patch.apply(&mut list)?;
/// assert_eq!(list, after);
/// assert_eq!(patch.apply(&mut list).unwrap_err().kind(), beans::ErrorKind::Conflict);
/// patch.invert().apply(&mut list)?;
/// assert_eq!(list, before);
/// # Ok::<(), beans::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a patch does nothing until it is applied"]
pub struct Patch {
    format: stored::Format,
    /// The type that it was made for.
    target: String,
    /// Those below one place stand together, so that applying them visits it once.
    edits: Vec<Edit>,
}

impl Patch {
    fn new(target: &Model, edits: Vec<Edit>) -> Self {
        Self {
            format: stored::Format::CURRENT,
            target: stored::type_label(target),
            edits,
        }
    }

    fn lines(&self) -> impl Iterator<Item = &Edit> {
        self.edits.iter().filter(|edit| edit.op.is_change())
    }

    /// The number of changes. A bean that is replaced whole is one.
    pub fn len(&self) -> usize {
        self.lines().count()
    }

    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.lines().next().is_none()
    }

    /// The patch that takes this one back.
    ///
    /// ```
    /// let patch = beans::diff(&1, &2).to_patch();
    /// assert_eq!(patch.invert(), beans::diff(&2, &1).to_patch());
    /// ```
    pub fn invert(&self) -> Self {
        let mut inverse = self.clone();
        inverse.edits.iter_mut().for_each(Edit::invert);
        inverse
    }

    /// Makes every change, or none. Each bean above a change passes its `pre_build` and its checks
    /// once, on the result; immutable beans too.
    ///
    /// # Errors
    ///
    /// `Conflict`, with a violation for each place, if an old value, the id or version of a bean on
    /// the way, or the length of a list that gains, loses or moves elements is not what the patch
    /// expects, or if an edited element with no id may have changed its place. `Invalid` if the
    /// result fails a check. `TypeMismatch` if the patch was made for another type. A stored patch
    /// that was tampered with may also give any error of [`set`](crate::set).
    ///
    /// ```
    /// let mut range = 0..9;
    /// beans::diff(&(4..9), &(4..12)).to_patch().apply(&mut range)?;
    /// assert_eq!(range, 0..12);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn apply<T: Writable + ?Sized>(&self, value: &mut T) -> Result<()> {
        let root = value.__view_mut();
        self.check_type(root.model)?;
        apply::apply(&self.edits, self.format, root)
    }

    fn check_type(&self, model: &Model) -> Result<()> {
        let own = stored::type_label(model);
        if own != self.target && own != stored::ANY_TYPE && self.target != stored::ANY_TYPE {
            return Err(Error::expected(
                ErrorKind::TypeMismatch,
                format_args!("a patch for {own}"),
                format_args!("one for {}", Excerpt(&self.target)),
            ));
        }
        Ok(())
    }
}

impl PartialEq for Patch {
    fn eq(&self, other: &Self) -> bool {
        crate::equal(self, other)
    }
}

impl Eq for Patch {}

impl fmt::Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines().enumerate().try_for_each(|(line, change)| {
            write!(f, "{}{change:?}", if line == 0 { "" } else { "\n" })
        })
    }
}

impl fmt::Debug for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Patch")
            .field("type", &self.target)
            .field("changes", &self.edits)
            .finish()
    }
}
