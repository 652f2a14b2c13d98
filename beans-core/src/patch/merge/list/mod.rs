//! The three-way merge of a list.
//!
//! Each side is aligned with the base, and keeps a note of where another alignment would do as
//! well. As in diff3, a change that is in doubt is taken only if the other side leaves all of that
//! stretch alone or changes it in the same way. What is left is woven into one list.

mod clues;
mod contest;
mod in_place;
mod repeats;
mod side;
mod weave;

use alloc::boxed::Box;

use super::Merger;
use crate::diff::Elements;
use crate::model::{Shape, View};
use in_place::{InPlace, Places};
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
            let places = Places::exchanged(&old, [&ours, &theirs], base.is_some());
            let places = places.unwrap_or_else(|| Places::fixed(old.len()));
            return self.in_place(&old, [&ours, &theirs], &places);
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
                let sides = weave.sides.each_ref().map(|side| &side.elements);
                return self.in_place(&weave.base, sides, &Places::fixed(weave.base.len()));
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
        let findings = contest::report(self, &base, &sides);
        Box::new(Weave::new(self, base, sides, findings))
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
