//! The three-way merge. It works out the patch that brings their changes into our value.

mod list;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::apply::apply;
use super::change::{Segment, shown};
use super::record::{Recorder, is_replaced_whole, segment};
use crate::Modeled;
use crate::diff::{ChildAddress, Diff, DiffKind, Scope, Status};
use crate::error::{Error, ErrorKind, Excerpt, MASK, Result, Violation};
use crate::model::{Ref, Shape, View, ViewMut};

/// Combines what `ours` and `theirs` each changed in `base`.
///
/// Needs the feature `diff`.
///
/// Changes to different properties, keys and elements combine, also where one side moved an
/// element that the other edited. The same change on both sides is one change. Ignored and skipped
/// fields are those of `ours`, except in a bean that theirs adds or replaces whole.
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
    merge_into(ViewMut::new(&mut merged, T::model()), base.into(), sides)?;
    Ok(merged)
}

fn merge_into(merged: ViewMut<'_>, base: Ref<'_>, sides: Diff<'_>) -> Result<()> {
    let mut merger = Merger::default();
    merger.merge(Some(base.view()), None, sides);
    if !merger.clashes.is_empty() {
        return Err(Error::from_violations(ErrorKind::Conflict, merger.clashes));
    }
    let ViewMut { value, model } = merged;
    apply(&merger.patch.edits, ViewMut::new(value, model))?;
    // The patch checks only what it changes, and our side may never have been checked.
    crate::validate(&Ref::from(View::new(value, model)))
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
        let from_base = |side: &Option<Ref<'_>>| match (base, side) {
            (Some(base), Some(side)) => base.equal_by(sides.order, side.view()),
            (base, side) => base.is_none() && side.is_none(),
        };
        if from_base(&sides.right) {
            return;
        }
        if from_base(&sides.left) {
            return match whole {
                Some(whole) => self.patch.part(whole, sides),
                None => self.patch.record(sides),
            };
        }
        if sides.status() == Status::Unchanged {
            return;
        }
        let views = [&sides.left, &sides.right].map(|side| side.as_ref().map(Ref::view));
        let (Some(base), [Some(ours), Some(theirs)]) = (base, views) else {
            return self.clash(base, views);
        };
        let kind = Diff::new(base.into(), ours.into()).own_kind();
        match kind {
            _ if kind != sides.own_kind()
                || is_replaced_whole(&sides)
                || self.patch.is_at_limit() =>
            {
                self.clash(Some(base), views);
            }
            DiffKind::List => self.list(base, ours, theirs),
            _ => self.keyed(base, &sides),
        }
    }

    fn keyed(&mut self, base: View<'_>, sides: &Diff<'_>) {
        let mut sorted = None;
        for part in sides.clone().parts(Scope::Changed) {
            let was = match (&part.place, base.present()) {
                (ChildAddress::Property(owner, index), Shape::Bean(base)) => {
                    let name = owner.view().as_bean().map(|bean| bean.name(*index));
                    name.and_then(|name| base.position(name))
                        .map(|at| base.get(at))
                }
                // By the model's order, which the diff goes by, and not by the key's own `Eq`.
                (ChildAddress::Entry(key), Shape::Map(base)) => {
                    let entries = sorted.get_or_insert_with(|| base.sorted());
                    let found = entries.binary_search_by(|entry| entry.0.compare(key.view()));
                    let own = base
                        .get(key.view().any())
                        .filter(|own| own.0.equal(key.view()));
                    let entry = own.or(found.ok().map(|at| entries[at]));
                    entry.map(|(key, value)| if base.is_set() { key } else { value }.into())
                }
                _ => None,
            };
            let way = segment(&part);
            self.inside(way.clone(), way, part.is_secret(), |merger| {
                merger.merge(was.as_ref().map(Ref::view), Some(sides), part);
            });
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

    fn clash(&mut self, base: Option<View<'_>>, [ours, theirs]: [Option<View<'_>>; 2]) {
        let [base, ours, theirs] = [base, ours, theirs].map(|side| self.show(side));
        self.note(format!(
            "was {base}; ours is {ours}, and theirs is {theirs}"
        ));
    }

    fn show(&self, value: Option<View<'_>>) -> String {
        match value {
            None => "absent".into(),
            Some(_) if self.patch.trail.secret_at.is_some() => MASK.into(),
            Some(value) => Excerpt(format_args!("{value:?}")).to_string(),
        }
    }

    fn note(&mut self, message: String) {
        let path = shown(&self.in_base, self.patch.trail.secret_at);
        self.clashes.push(Violation::conflict(path, message));
    }
}
