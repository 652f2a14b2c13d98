//! What passes between the gate and a bean's checks.

use alloc::vec::Vec;
use core::any::Any;

use crate::error::Violation;

/// Runs the checks of the fields in order, then the type's own. It is given no bean where a
/// property is missing, and then checks the [`Damage::parts`].
pub(crate) type Check = fn(Option<&dyn Any>, &mut Report<'_>);

/// A derived type that has checks. The typed builder calls them with no pointer in between.
pub trait Checked: Any {
    /// See `Check`.
    fn __check(bean: Option<&Self>, report: &mut Report<'_>);
}

/// The `Check` of a `T`.
pub fn check<T: Checked>(bean: Option<&dyn Any>, report: &mut Report<'_>) {
    T::__check(bean.map(super::cast), report);
}

/// The checks that one bean failed.
#[derive(Default)]
pub struct Report<'a> {
    pub(crate) findings: Vec<Finding>,
    /// What is wrong inside the bean, if anything is.
    pub(crate) damage: Option<&'a Damage<'a>>,
}

impl Report<'_> {
    /// Whether `check` finds nothing.
    #[inline(always)]
    pub(crate) fn is_clean(check: impl FnOnce(&mut Self)) -> bool {
        let mut report = Self::default();
        check(&mut report);
        // A list that was never added to owns nothing, and the call to drop it would not be inlined.
        match report.findings.capacity() {
            0 => core::mem::forget(report),
            _ => return report.findings.is_empty(),
        }
        true
    }
}

/// One failed check, with a path from the value that the check was given.
pub(crate) struct Finding {
    /// The place of that property in the struct or variant; none for a check of the whole bean.
    pub(crate) place: Option<usize>,
    pub(crate) violation: Violation,
}

/// What went wrong in a bean's properties before its own checks run.
pub(crate) struct Damage<'a> {
    /// The state of each stored property.
    pub(crate) states: Vec<Soundness>,
    /// If there is no bean, the complete fields, each after its index in the type.
    pub(crate) parts: Vec<(usize, &'a dyn Any)>,
}

impl<'a> Damage<'a> {
    #[cold]
    pub(crate) fn part(&self, index: usize) -> Option<&'a dyn Any> {
        let found = self.parts.binary_search_by_key(&index, |part| part.0);
        Some(self.parts[found.ok()?].1)
    }
}

/// The worst that is known of a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Soundness {
    Sound,
    /// A bean in it fails a check.
    Invalid,
    /// It, or a bean in it, could not be made. What stands for it must not be checked.
    Incomplete,
}
