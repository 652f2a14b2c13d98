//! The merge of lists that keep their length, place by place.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::LazyCell;

use super::clues::Clues;
use super::weave::Weave;
use super::{OURS, THEIRS, has_parts};
use crate::diff::{Diff, Elements, Identity, Tokens};
use crate::patch::change::{Op, Segment};
use crate::patch::merge::Merger;
use crate::sort::Sort;

/// For each element of the base, its place in ours, in theirs and in the result.
pub(super) struct Places(Vec<[usize; 3]>);

impl Places {
    pub(super) fn fixed(len: usize) -> Self {
        Self((0..len).map(|at| [at; 3]).collect())
    }

    /// Those of an array whose beans change places among themselves, if both sides can have their
    /// way. Beans with no id count only if ours is unchanged, so that no edit goes with them.
    pub(super) fn exchanged(
        base: &Elements<'_>,
        sides: [&Elements<'_>; 2],
        is_ours_changed: bool,
    ) -> Option<Self> {
        let all: Vec<usize> = (0..base.len()).collect();
        let can_move = |at: &usize| match is_ours_changed {
            true => Identity::of(base.view(*at)).is_some(),
            false => has_parts(base.view(*at)),
        };
        all.iter().find(|at| can_move(at))?;
        // Each element's place on a side, unless another stands in its own.
        let [ours, theirs] = sides.map(|side| {
            let tokens = Tokens::unordered((base, &all), (side, &all));
            let stays = |at: &usize| tokens.left()[*at] == tokens.right()[*at];
            let mut places: Vec<_> = all.iter().map(|at| stays(at).then_some(*at)).collect();
            let kept: Vec<_> = places.iter().flatten().map(|at| (*at, *at)).collect();
            for (old, new) in tokens.strays(&kept) {
                let is_known = !is_ours_changed || tokens.is_id(tokens.left()[old]);
                places[old] = is_known.then_some(new);
            }
            places
        });
        let places = |at: usize| match (ours[at], theirs[at]) {
            (Some(ours), Some(theirs)) if ours == at || ours == theirs => {
                Some([ours, theirs, theirs])
            }
            (Some(ours), Some(theirs)) => (theirs == at).then_some([ours, theirs, ours]),
            (ours, theirs) => ours
                .or(theirs)
                .is_none_or(|own| own == at)
                .then_some([at; 3]),
        };
        let places: Vec<_> = (0..base.len()).map(places).collect::<Option<_>>()?;
        let is_whole = |list: usize| {
            let mut taken: Vec<_> = places.iter().map(|places| places[list]).collect();
            taken.order();
            taken == all
        };
        (0..3).all(is_whole).then_some(Self(places))
    }
}

impl Merger {
    pub(super) fn in_place(
        &mut self,
        base: &Elements<'_>,
        sides: [&Elements<'_>; 2],
        Places(places): &Places,
    ) {
        let view = |side: usize, at: usize| sides[side].view(places[at][side]);
        let is_changed = |side: usize, at: usize| !base.view(at).equal(view(side, at));
        let clues = [OURS, THEIRS].map(|side| {
            LazyCell::new(move || {
                let changed = (0..base.len()).filter(|at| is_changed(side, *at));
                let changed = changed.map(|at| (Some(at), Some(places[at][side])));
                Box::new(Clues::new(base, sides[side], changed))
            })
        });
        let (start, mut has_moves) = (self.patch.edits.len(), false);
        for (at, &[ours, theirs, merged]) in places.iter().enumerate() {
            if ours == merged && !is_changed(THEIRS, at) {
                continue;
            }
            let was = base.view(at);
            let is_in_doubt = has_parts(was)
                && Identity::of(was).is_none()
                && is_changed(OURS, at)
                && !view(OURS, at).equal(view(THEIRS, at))
                && (clues[OURS].has_rival(at, ours) || clues[THEIRS].has_rival(at, theirs));
            let both = Diff::new(sides[OURS].part(ours), sides[THEIRS].part(theirs));
            let in_base = Segment::element(at, at);
            self.inside(Segment::element(ours, merged), in_base, false, |merger| {
                if ours != merged {
                    merger.patch.push(Op::Move, [None, None]);
                    has_moves = true;
                }
                match is_in_doubt {
                    true => merger.doubt(),
                    false => merger.merge(Some(was), None, both),
                }
            });
        }
        if has_moves {
            self.patch.lengths(start, base.len(), base.len());
        }
    }
}

/// The reading in which both sides only put other elements in some places, and do not clash.
pub(super) struct InPlace {
    /// For each place, the side that has its element.
    sources: Vec<usize>,
    /// Whether no place is changed twice, and each that is changed held an element like no other.
    /// Each edit is then on the right element by any reading.
    pub(super) is_certain: bool,
}

impl InPlace {
    pub(super) fn of(Weave { base, sides, .. }: &Weave<'_>) -> Option<Self> {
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

    pub(super) fn is_result_of(&self, weave: &Weave<'_>) -> bool {
        let mut places = weave.result().zip(self.sources.iter().enumerate());
        !weave.has_tie
            && weave.result().len() == self.sources.len()
            && places.all(|(woven, (at, side))| {
                woven.is_some_and(|woven| woven.equal(weave.sides[*side].elements.view(at)))
            })
    }
}
