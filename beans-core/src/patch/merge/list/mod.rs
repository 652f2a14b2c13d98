//! The three-way merge of a list.
//!
//! Each side is aligned with the base, and keeps a note of where another alignment would do as
//! well. As in diff3, a change that is in doubt is taken only if the other side leaves all of that
//! stretch alone or changes it in the same way. What is left is woven into one list.

mod clues;
mod contest;
mod repeats;
mod side;
mod weave;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::LazyCell;

use super::Merger;
use crate::diff::{Diff, Elements, Identity};
use crate::model::{Shape, View};
use clues::Clues;
use side::Side;
use weave::Weave;

const OURS: usize = 0;
const THEIRS: usize = 1;

impl Merger {
    /// With no `base`, ours is as the base was.
    pub(super) fn list(&mut self, base: Option<View<'_>>, views: [View<'_>; 2]) {
        let [old, ours, theirs] = [base.unwrap_or(views[OURS]), views[OURS], views[THEIRS]]
            .map(|list| Elements::of(Some(&list.into())));
        let has_one_length = old.len() == ours.len() && old.len() == theirs.len();
        if old.is_array() && has_one_length {
            return self.in_place(&old, [&ours, &theirs]);
        }
        let clashes = self.clashes.len();
        let weave = self.weave(old, [ours, theirs], base.is_some());
        // Equal elements can make edits in place look like shifts, so that reading has to agree.
        if base.is_some()
            && has_one_length
            && let Some(reading) = InPlace::of(&weave)
            && !(self.clashes.len() == clashes && reading.is_result_of(&weave))
        {
            if reading.is_certain {
                self.clashes.truncate(clashes);
                return self.in_place(
                    &weave.base,
                    weave.sides.each_ref().map(|side| &side.elements),
                );
            } else if self.clashes.len() == clashes {
                self.doubt();
            }
        }
        weave.record(self);
    }

    // Its frame must not stay on the stack while the elements are merged.
    #[inline(never)]
    fn weave<'a>(
        &mut self,
        base: Elements<'a>,
        [ours, theirs]: [Elements<'a>; 2],
        is_ours_changed: bool,
    ) -> Box<Weave<'a>> {
        let ours = match is_ours_changed {
            true => Side::aligned(&base, ours),
            false => Side::unchanged(ours),
        };
        let sides = [ours, Side::aligned(&base, theirs)];
        let clashed = contest::report(self, &base, &sides);
        Box::new(Weave::new(self, base, sides, clashed))
    }

    /// Merges lists of one length place by place.
    fn in_place(&mut self, base: &Elements<'_>, sides: [&Elements<'_>; 2]) {
        let is_changed = |side: usize, at: usize| !base.view(at).equal(sides[side].view(at));
        let clues = [OURS, THEIRS].map(|side| {
            LazyCell::new(move || {
                let changed = (0..base.len()).filter(|at| is_changed(side, *at));
                Box::new(Clues::new(
                    base,
                    sides[side],
                    changed.map(|at| (Some(at), Some(at))),
                ))
            })
        });
        for at in (0..base.len()).filter(|at| is_changed(THEIRS, *at)) {
            let (was, both) = (
                base.view(at),
                Diff::new(sides[OURS].part(at), sides[THEIRS].part(at)),
            );
            let is_in_doubt = has_parts(was)
                && Identity::of(was).is_none()
                && is_changed(OURS, at)
                && !sides[OURS].view(at).equal(sides[THEIRS].view(at))
                && clues.iter().any(|clues| clues.has_rival(at, at));
            self.at_index(at, |merger| match is_in_doubt {
                true => merger.doubt(),
                false => merger.merge(Some(was), None, both),
            });
        }
    }
}

/// The reading in which both sides only put other elements in some places, and do not clash.
struct InPlace {
    /// For each place, the side that has its element.
    sources: Vec<usize>,
    /// Whether no place is changed twice, and each that is changed held an element like no other.
    /// Each edit is then on the right element by any reading.
    is_certain: bool,
}

impl InPlace {
    fn of(Weave { base, sides, .. }: &Weave<'_>) -> Option<Self> {
        let (mut sources, mut is_certain) = (Vec::new(), true);
        for at in 0..base.len() {
            let [was, ours, theirs] =
                [base, &sides[OURS].elements, &sides[THEIRS].elements].map(|list| list.view(at));
            let changed = [ours, theirs].map(|side| !was.equal(side));
            sources.push(if changed[THEIRS] { THEIRS } else { OURS });
            if changed == [false; 2] {
                continue;
            }
            let has_id = [was, ours, theirs]
                .iter()
                .any(|element| Identity::of(*element).is_some());
            if has_id || (changed == [true; 2] && !ours.equal(theirs)) {
                return None;
            }
            is_certain &= changed != [true; 2] && sides[THEIRS].evidence[at].is_unique;
        }
        Some(Self {
            sources,
            is_certain,
        })
    }

    fn is_result_of(&self, weave: &Weave<'_>) -> bool {
        let mut places = weave.result().zip(self.sources.iter().enumerate());
        weave.result().len() == self.sources.len()
            && places.all(|(woven, (at, side))| {
                woven.is_some_and(|woven| woven.equal(weave.sides[*side].elements.view(at)))
            })
    }
}

/// Whether an element can be edited, and not just replaced.
fn has_parts(element: View<'_>) -> bool {
    match element.present() {
        Shape::None | Shape::Some(_) | Shape::Leaf(_) => false,
        Shape::Bean(bean) => !bean.is_empty(),
        Shape::List(_) | Shape::Map(_) => true,
    }
}
