//! Finds the elements that both sides change in ways which do not go together, or may not.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::mem::discriminant;

use super::clues::Clues;
use super::side::{Doubt, Fate, Side};
use super::{OURS, THEIRS, has_parts};
use crate::diff::{Elements, Gap};
use crate::patch::merge::Merger;
use crate::sort::Sort;

/// From the mildest to the most definite.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Fine,
    Doubt,
    Clash,
}

struct Contest<'a> {
    base: &'a Elements<'a>,
    sides: &'a [Side<'a>; 2],
    clues: [OnceCell<Clues<'a>>; 2],
}

/// What the weaving needs to know.
pub(super) struct Findings {
    /// For each element of the base, whether a clash has been noted for it.
    pub(super) clashed: Vec<bool>,
    /// The places in the base, in order, at which what theirs adds goes before what ours adds.
    pub(super) theirs_first: Vec<usize>,
}

/// Notes each clash.
pub(super) fn report(merger: &mut Merger, base: &Elements<'_>, sides: &[Side<'_>; 2]) -> Findings {
    let clues = Default::default();
    let contest = Contest { base, sides, clues };
    let mut verdicts = vec![None; base.len()];
    let (mut touched, mut theirs_first) = (Vec::new(), Vec::new());
    for side in [OURS, THEIRS] {
        contest.stretches(side, &mut verdicts, &mut touched);
        contest.additions(side, &mut touched, &mut theirs_first);
    }
    theirs_first.order();
    touched
        .into_iter()
        .for_each(|at| verdicts[at] = Some(Verdict::Doubt));
    let report = |(at, verdict): (usize, Option<Verdict>)| {
        let of = |side| contest.verdict(side, at);
        let verdict = verdict.unwrap_or_else(|| of(OURS).max(of(THEIRS)));
        let views = sides
            .each_ref()
            .map(|side| Some(side.elements.view(side.fates[at].successor()?)));
        match verdict {
            Verdict::Fine => {}
            Verdict::Doubt => merger.at_index(at, Merger::doubt),
            Verdict::Clash => {
                merger.at_index(at, |merger| merger.clash(Some(base.view(at)), views))
            }
        }
        verdict != Verdict::Fine
    };
    Findings {
        clashed: verdicts.into_iter().enumerate().map(report).collect(),
        theirs_first,
    }
}

impl<'a> Contest<'a> {
    /// Goes through the stretches that are in doubt on one side. Those that the other side changes
    /// in the same way are fine, unless an element may have left. For any other that it changes,
    /// `touched` gets the first place.
    fn stretches(&self, side: usize, verdicts: &mut [Option<Verdict>], touched: &mut Vec<usize>) {
        let (own, other) = (&self.sides[side], &self.sides[1 - side]);
        if own.doubts.is_empty() {
            return;
        }
        let mut is_changed: Vec<_> = other
            .fates
            .iter()
            .map(|fate| !matches!(fate, Fate::Kept(_)))
            .collect();
        for doubt in &other.doubts {
            is_changed[doubt.gap.old.clone()].fill(true);
        }
        let mut is_added_before = vec![false; self.base.len() + 1];
        for hunk in other.hunks().iter().filter(|hunk| hunk.old.is_empty()) {
            is_added_before[hunk.old.start] = true;
        }
        for doubt in &own.doubts {
            let old = doubt.gap.old.clone();
            if is_shared(doubt, own, other) {
                verdicts[old].fill(Some(Verdict::Fine));
                touched.extend(self.emigrant(side, &doubt.gap));
                continue;
            }
            let is_touched = |at: &usize| {
                is_changed[*at]
                    || (is_added_before[*at] && (doubt.is_open || *at > old.start))
                    || (is_added_before[at + 1] && doubt.is_open)
            };
            touched.extend(old.clone().find(is_touched));
        }
    }

    /// Looks at where the other side adds something beside an element that this one changes, if that
    /// may have become another than the one in its place. Between two changed elements, there is no
    /// telling where the addition belongs. Beside one, it goes beyond all that this side has there,
    /// which is right whichever of those is the old element.
    fn additions(&self, side: usize, touched: &mut Vec<usize>, theirs_first: &mut Vec<usize>) {
        let own = &self.sides[side];
        let changed = |at: usize| match own.fates.get(at)? {
            Fate::Edited(new) | Fate::Replaced(new) if !own.evidence[at].has_id => Some((at, *new)),
            _ => None,
        };
        let has_rival =
            |(old, new)| has_parts(self.base.view(old)) && self.clues(side).has_rival(old, new);
        let hunks = self.sides[1 - side].hunks().into_iter();
        for at in hunks.filter_map(|hunk| hunk.old.is_empty().then_some(hunk.old.start)) {
            match (at.checked_sub(1).and_then(changed), changed(at), side) {
                (Some(before), Some(after), _) if has_rival(before) || has_rival(after) => {
                    touched.push(at);
                }
                (Some(beside), None, THEIRS) | (None, Some(beside), OURS) if has_rival(beside) => {
                    theirs_first.push(at);
                }
                _ => {}
            }
        }
    }

    /// The first element of a stretch that may live on outside it, where the two sides need not
    /// agree.
    fn emigrant(&self, side: usize, Gap { old, new }: &Gap) -> Option<usize> {
        let own = &self.sides[side];
        let may_have_left = |at: &usize| {
            !matches!(own.fates[*at], Fate::Kept(_) | Fate::Moved(_))
                && !own.evidence[*at].has_id
                && has_parts(self.base.view(*at))
        };
        let mut olds = old.clone().filter(may_have_left).peekable();
        olds.peek()?;
        self.clues(side).first_with_heir(olds, new.clone())
    }

    /// Whether what one side did to an element goes with what the other did.
    fn verdict(&self, side: usize, at: usize) -> Verdict {
        let (own, other) = (&self.sides[side], &self.sides[1 - side]);
        let evidence = own.evidence[at];
        let unless = |is_wrong, verdict| if is_wrong { verdict } else { Verdict::Fine };
        match (own.fates[at], other.fates[at]) {
            (Fate::Kept(_), _) | (_, Fate::Kept(_)) => Verdict::Fine,
            (Fate::Edited(a), Fate::Edited(b)) | (Fate::Replaced(a), Fate::Replaced(b))
                if own.elements.view(a).equal(other.elements.view(b)) =>
            {
                Verdict::Fine
            }
            (Fate::Edited(new), Fate::Edited(_) | Fate::Moved(_)) => unless(
                !evidence.has_id && self.clues(side).has_rival(at, new),
                Verdict::Doubt,
            ),
            // A leaf is nothing but its value, so replacing it removes it, wherever it has gone.
            (Fate::Replaced(_), Fate::Moved(_)) => {
                let is_plain = other.evidence[at].leaves_hole && !has_parts(self.base.view(at));
                unless(!is_plain, Verdict::Doubt)
            }
            (Fate::Edited(_) | Fate::Replaced(_), _) => Verdict::Clash,
            (Fate::Moved(_), Fate::Moved(_)) => Verdict::Fine,
            (Fate::Moved(new), Fate::Removed | Fate::Replaced(_))
                if !self.base.view(at).equal(own.elements.view(new)) =>
            {
                Verdict::Clash
            }
            (Fate::Removed, Fate::Removed | Fate::Moved(_))
                if !evidence.has_id
                    && has_parts(self.base.view(at))
                    && self.clues(side).has_heir(at) =>
            {
                Verdict::Doubt
            }
            (Fate::Moved(_) | Fate::Removed, _) => unless(evidence.has_moved_twin, Verdict::Doubt),
        }
    }

    fn clues(&self, side: usize) -> &Clues<'a> {
        let own = &self.sides[side];
        self.clues[side].get_or_init(|| {
            let mut is_added: Vec<_> = own.origins.iter().map(Option::is_none).collect();
            let mut changed = Vec::new();
            for (old, fate) in own.fates.iter().enumerate() {
                if let Fate::Edited(_) | Fate::Replaced(_) | Fate::Removed = fate {
                    fate.successor()
                        .into_iter()
                        .for_each(|new| is_added[new] = false);
                    changed.push((Some(old), fate.successor()));
                }
            }
            let added = (0..is_added.len()).filter(|new| is_added[*new]);
            let changed = changed
                .into_iter()
                .chain(added.map(|new| (None, Some(new))));
            Clues::new(self.base, &own.elements, changed)
        })
    }
}

/// Whether `other` has made the same of a stretch, so that it does not matter how it is aligned.
fn is_shared(doubt: &Doubt, own: &Side<'_>, other: &Side<'_>) -> bool {
    let ends = |doubt: &Doubt| (doubt.gap.old.start, doubt.gap.old.end);
    let found = other.doubts.binary_search_by_key(&ends(doubt), ends);
    found.is_ok_and(|found| {
        let (mine, theirs) = (doubt.gap.new.clone(), other.doubts[found].gap.new.clone());
        let has_one_fate =
            |at: usize| discriminant(&own.fates[at]) == discriminant(&other.fates[at]);
        mine.len() == theirs.len()
            && mine
                .zip(theirs)
                .all(|(a, b)| own.elements.view(a).equal(other.elements.view(b)))
            && doubt.gap.old.clone().all(has_one_fate)
    })
}
