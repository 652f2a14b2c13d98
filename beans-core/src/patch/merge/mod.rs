//! The three-way merge. It works out the patch that brings their changes into our value.

mod keyed;
mod list;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::apply::apply;
use super::change::{Segment, shown};
use super::record::Recorder;
use super::recorded::version;
use super::stored::Format;
use crate::Modeled;
use crate::diff::{Diff, DiffKind, Identity, Status};
use crate::error::{Error, ErrorKind, MASK, Result, Violation};
use crate::model::{Ref, View, ViewMut};

/// Combines what `ours` and `theirs` each changed in `base`.
///
/// Needs the feature `diff`.
///
/// Changes to different properties, keys and elements combine, also where one side moved an
/// element that the other edited. The same change on both sides is one change. Where it is not
/// certain which element an edit was made to, the two sides clash. Ignored and skipped fields are
/// those of `ours`, except in a bean that theirs adds or replaces whole.
///
/// # Errors
///
/// `Conflict`, with a violation for each clash, whose indices are those of `base`. `Invalid` if
/// the result fails a check.
///
/// ```
/// let merged = beans::merge(&vec![1, 2, 3], &vec![0, 1, 2, 3], &vec![1, 3])?;
/// assert_eq!(merged, [0, 1, 3]);
///
/// let clash = beans::merge(&(1, 'a'), &(2, 'a'), &(3, 'b')).unwrap_err();
/// assert_eq!(clash.to_string(), "[0]: was 1; ours is 2, and theirs is 3");
/// # Ok::<(), beans::Error>(())
/// ```
pub fn merge<T: Modeled + Clone>(base: &T, ours: &T, theirs: &T) -> Result<T> {
    let mut merged = ours.clone();
    let sides = Diff::new(ours.into(), theirs.into());
    merge_into(ViewMut::new(&mut merged, T::model()), View::of(base), sides)?;
    // The patch checks only what it changes, and our side may never have been checked.
    crate::validate(&merged)?;
    Ok(merged)
}

/// `merged` starts as a copy of our side.
fn merge_into(merged: ViewMut<'_>, base: View<'_>, sides: Diff<'_>) -> Result<()> {
    let mut merger = Merger::default();
    merger.merge(Some(base), None, sides);
    if !merger.clashes.is_empty() {
        return Err(Error::from_violations(ErrorKind::Conflict, merger.clashes));
    }
    apply(&merger.patch.edits, Format::CURRENT, merged)
}

#[derive(Default)]
struct Merger {
    patch: Recorder,
    /// The patch's trail, with the indices of the base.
    in_base: Vec<Segment>,
    clashes: Vec<Violation>,
}

impl Merger {
    /// `sides` has ours on the left and theirs on the right, and is a part of `whole`.
    fn merge(&mut self, base: Option<View<'_>>, whole: Option<&Diff<'_>>, sides: Diff<'_>) {
        let views = [&sides.left, &sides.right].map(|side| side.as_ref().map(Ref::view));
        let is_base = |side: Option<View<'_>>| match (base, side) {
            (Some(base), Some(side)) => base.equal_by(sides.order, side),
            (base, side) => base.is_none() && side.is_none(),
        };
        if is_base(views[1]) {
            return;
        }
        let is_theirs_alone = is_base(views[0]);
        match (base, views) {
            // Even then a list is merged, since a patch would not see an element with no id move.
            (_, [Some(ours), Some(theirs)]) if is_theirs_alone && self.patch.enters(&sides) => {
                self.parts(None, [ours, theirs], &sides);
            }
            _ if is_theirs_alone => self.patch.record(whole, &sides),
            _ if sides.status() == Status::Unchanged => {}
            (Some(base), [Some(ours), Some(theirs)]) if self.is_one_thing(base, &sides) => {
                self.parts(Some(base), [ours, theirs], &sides);
            }
            _ => self.clash(base, views),
        }
    }

    /// Whether both sides have edited the parts of `base`, and neither has put another in its place.
    fn is_one_thing(&self, base: View<'_>, sides: &Diff<'_>) -> bool {
        let id = base.as_bean().and_then(Identity::own);
        let id = id.filter(|_| self.patch.goes_by_id(sides));
        let is_edit = |side: &Ref<'_>| {
            let bean = side.view().as_bean();
            let has = |id| {
                bean.and_then(Identity::own)
                    .is_some_and(|own| own.compare(id).is_eq())
            };
            Diff::new(base.into(), side.clone()).own_kind() == sides.own_kind()
                && bean.map(version) == base.as_bean().map(version)
                && id.is_none_or(has)
        };
        self.patch.enters(sides) && sides.left.iter().chain(&sides.right).all(is_edit)
    }

    /// With no `base`, ours is as the base was.
    fn parts(&mut self, base: Option<View<'_>>, views: [View<'_>; 2], sides: &Diff<'_>) {
        match sides.own_kind() {
            DiffKind::List => self.list(base, views),
            _ => self.keyed(base, sides),
        }
    }

    fn inside(
        &mut self,
        way: Segment,
        in_base: Segment,
        secret: bool,
        work: impl FnOnce(&mut Self),
    ) {
        self.patch.trail.push(way, secret);
        self.in_base.push(in_base);
        work(self);
        self.in_base.pop();
        self.patch.trail.pop();
    }

    /// Goes to an element by its index in the base.
    fn at_index(&mut self, index: usize, work: impl FnOnce(&mut Self)) {
        let way = Segment::element(index, index);
        self.inside(way.clone(), way, false, work);
    }

    fn clash(&mut self, base: Option<View<'_>>, [ours, theirs]: [Option<View<'_>>; 2]) {
        let [base, ours, theirs] = [base, ours, theirs].map(|side| self.show(side));
        self.note(format!(
            "was {base}; ours is {ours}, and theirs is {theirs}"
        ));
    }

    /// Notes a clash between two readings of the same changes.
    fn doubt(&mut self) {
        let why = "both sides change the list here, and it is not certain which element is which";
        self.note(why.into());
    }

    fn show(&self, value: Option<View<'_>>) -> String {
        match value {
            None => "absent".into(),
            Some(_) if self.patch.trail.secret_at.is_some() => MASK.into(),
            Some(value) => value.excerpt(),
        }
    }

    fn note(&mut self, message: String) {
        let path = shown(&self.in_base, self.patch.trail.secret_at);
        self.clashes.push(Violation::conflict(path, message));
    }
}
