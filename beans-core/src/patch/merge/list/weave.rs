//! Puts the elements of both sides in one order.
//!
//! An element that both leave in place stays. Between those, each side has hunks: runs of elements
//! that leave, and of elements that arrive by being added or moved.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::contest::Findings;
use super::side::{Fate, Side};
use super::{OURS, THEIRS};
use crate::diff::{Diff, Elements, Gap, Identity, Tokens, common_subsequence};
use crate::model::View;
use crate::patch::change::{Op, Segment};
use crate::patch::merge::Merger;
use crate::sort::Sort;

/// An element of the result: a side, and its index there.
type ElementOrigin = (usize, usize);

/// The result of one list's merge.
pub(super) struct Weave<'a> {
    pub(super) base: Elements<'a>,
    pub(super) sides: [Side<'a>; 2],
    findings: Findings,
    /// For each element of each side, what it is; the same on both sides for the same element.
    tokens: [Vec<usize>; 2],
    /// For each token, the side on which it has arrived alone, if it is one of a kind.
    placed: Vec<Option<ElementOrigin>>,
    merged: Vec<ElementOrigin>,
    /// Whether the order depends on which side is ours.
    pub(super) has_tie: bool,
}

impl<'a> Weave<'a> {
    pub(super) fn new(
        merger: &mut Merger,
        base: Elements<'a>,
        sides: [Side<'a>; 2],
        findings: Findings,
    ) -> Self {
        let added = sides.each_ref().map(|Side { origins, .. }| {
            (0..origins.len())
                .filter(|at| origins[*at].is_none())
                .collect::<Vec<_>>()
        });
        let of_added = Tokens::of(
            (&sides[OURS].elements, &added[OURS]),
            (&sides[THEIRS].elements, &added[THEIRS]),
        );
        let tokens = [(OURS, of_added.left()), (THEIRS, of_added.right())].map(|(side, added)| {
            let mut added = added.iter().map(|token| base.len() + token);
            let origins = sides[side].origins.iter();
            origins
                .filter_map(|origin| origin.or_else(|| added.next()))
                .collect()
        });
        let mut weave = Self {
            placed: vec![None; base.len() + of_added.count()],
            merged: Vec::new(),
            has_tie: false,
            base,
            sides,
            findings,
            tokens,
        };
        weave.arrange(merger);
        weave
    }

    fn view(&self, (side, at): ElementOrigin) -> View<'_> {
        self.sides[side].elements.view(at)
    }

    /// The elements of the result, with `None` for one that is yet to be merged from two edits.
    pub(super) fn result(&self) -> impl ExactSizeIterator<Item = Option<View<'_>>> {
        self.merged.iter().map(|&(side, at)| {
            let own = self.view((side, at));
            let Some(in_base) = self.sides[side].origins[at] else {
                return Some(own);
            };
            let other = self.view((1 - side, self.sides[1 - side].fates[in_base].index()?));
            match self.base.view(in_base) {
                base if base.equal(own) => Some(other),
                base => (base.equal(other) || own.equal(other)).then_some(own),
            }
        })
    }

    /// Works out which elements the result has, and in what order.
    fn arrange(&mut self, merger: &mut Merger) {
        let of_side = |side: usize| {
            self.sides[side]
                .hunks()
                .into_iter()
                .map(move |hunk| (side, hunk))
        };
        let mut hunks: Vec<_> = of_side(OURS).chain(of_side(THEIRS)).collect();
        hunks.order_by_key(|(_, hunk)| (hunk.old.start, hunk.old.end));
        let (mut hunks, mut done) = (hunks.into_iter().peekable(), 0);
        while let Some(first) = hunks.next() {
            self.keep(done..first.1.old.start);
            done = first.1.old.end;
            let mut group = vec![first];
            // Hunks that overlap are settled together, and so is an insertion with one that it
            // touches, since both may bring the same element.
            while let Some(next) = hunks.next_if(|(_, next)| {
                let is_insertion =
                    next.old.is_empty() || group[group.len() - 1].1.old == (done..done);
                next.old.start < done || (next.old.start == done && is_insertion)
            }) {
                done = done.max(next.1.old.end);
                group.push(next);
            }
            self.settle(merger, &group);
        }
        self.keep(done..self.base.len());
    }

    fn keep(&mut self, in_base: Range<usize>) {
        let fates = self.sides[OURS].fates[in_base].iter();
        self.merged
            .extend(fates.filter_map(|fate| Some((OURS, fate.index()?))));
    }

    /// Weaves together what arrives on both sides of one stretch of the base.
    fn settle(&mut self, merger: &mut Merger, group: &[(usize, Gap)]) {
        // Each arrival with its hunk, but for one that moved here and that the other side removed.
        let arrivals = [OURS, THEIRS].map(|side| {
            let hunks = group.iter().filter(|(own, _)| *own == side);
            let arrivals =
                hunks.flat_map(|(_, hunk)| hunk.new.clone().map(move |at| ((side, at), hunk)));
            let (origins, fates) = (&self.sides[side].origins, &self.sides[1 - side].fates);
            let is_alive =
                |at: usize| origins[at].is_none_or(|origin| fates[origin].index().is_some());
            arrivals
                .filter(|((_, at), _)| is_alive(*at))
                .collect::<Vec<_>>()
        });
        let tokens = arrivals.each_ref().map(|arrivals| {
            arrivals
                .iter()
                .map(|((side, at), _)| self.tokens[*side][*at])
                .collect()
        });
        let [ours, theirs] = arrivals;
        let mut next = (0, 0);
        for (a, b) in shared(tokens)
            .into_iter()
            .chain([(ours.len(), theirs.len())])
        {
            let mut alone = [&ours[next.0..a], &theirs[next.1..b]].concat();
            alone.order_by_key(|((side, _), Gap { old, .. })| {
                let is_turned = self.findings.theirs_first.binary_search(&old.start).is_ok();
                let is_second = (*side == OURS) == (is_turned && old.is_empty());
                (old.start, old.end, is_second)
            });
            self.has_tie |= alone
                .windows(2)
                .any(|pair| pair[0].0.0 != pair[1].0.0 && pair[0].1.old == pair[1].1.old);
            for (source, hunk) in alone {
                self.arrive(merger, source, hunk);
            }
            if let (Some(&(ours, hunk)), Some(&(theirs, other))) = (ours.get(a), theirs.get(b)) {
                let views = [self.view(ours), self.view(theirs)];
                let is_new = self.sides[OURS].origins[ours.1].is_none();
                if is_new && !views[OURS].equal(views[THEIRS]) {
                    merger.at_index(hunk.old.start, |merger| merger.clash(None, views.map(Some)));
                } else if is_new && hunk.old != other.old && self.sides[OURS].is_known[ours.1] {
                    // A common value may be added beside a place and set in it by chance.
                    merger.at_index(hunk.old.start.min(other.old.start), Merger::doubt);
                }
                self.merged.push(ours);
            }
            next = (a + 1, b + 1);
        }
    }

    /// Takes an element that only one side puts here.
    fn arrive(&mut self, merger: &mut Merger, source @ (side, at): ElementOrigin, hunk: &Gap) {
        self.merged.push(source);
        let origin = self.sides[side].origins[at];
        // The result may hold it only once if it has an id or comes from the base.
        if origin.is_none() && Identity::of(self.view(source)).is_none() {
            return;
        }
        let placed = self.placed[self.tokens[side][at]].replace(source);
        if let Some(other) = placed.filter(|other| other.0 != side) {
            let [ours, theirs] = [source.min(other), source.max(other)];
            let element = merger.show(Some(self.view(ours)));
            let message = format!(
                "ours puts {element} at [{}], and theirs at [{}]",
                ours.1, theirs.1
            );
            merger.at_index(origin.unwrap_or(hunk.old.start), |merger| {
                merger.note(message)
            });
        }
    }

    /// Writes the lines that turn our list into the result, and merges the elements.
    pub(super) fn record(&self, merger: &mut Merger) {
        let start = merger.patch.edits.len();
        let is_spliced = self.record_removals_and_additions(merger);
        let [ours, theirs] = &self.sides;
        for (new, &(side, at)) in self.merged.iter().enumerate() {
            if let Some(in_base) = self.sides[side].origins[at]
                && let Some(old) = ours.fates[in_base].index()
                && let Some(other) = theirs.fates[in_base].index()
                && !self.findings.clashed[in_base]
                && (side == THEIRS || !matches!(theirs.fates[in_base], Fate::Kept(_)))
            {
                let sides = Diff::new(ours.elements.part(old), theirs.elements.part(other));
                let way_in_base = Segment::element(in_base, in_base);
                merger.inside(Segment::element(old, new), way_in_base, false, |merger| {
                    if side == THEIRS {
                        merger.patch.push(Op::Move, [None, None]);
                    }
                    merger.merge(Some(self.base.view(in_base)), None, sides);
                });
            }
        }
        if is_spliced {
            merger
                .patch
                .lengths(start, ours.elements.len(), self.merged.len());
        }
    }

    /// Says whether our list gains, loses or moves anything.
    fn record_removals_and_additions(&self, merger: &mut Merger) -> bool {
        let [ours, theirs] = &self.sides;
        let mut is_spliced = false;
        let mut line = |op, at, values| {
            merger
                .patch
                .inside(Segment::element(at, at), false, |patch| {
                    patch.push(op, values)
                });
        };
        for (own, other) in ours.fates.iter().zip(&theirs.fates) {
            if let (Some(at), None) = (own.index(), other.index()) {
                line(
                    Op::Remove,
                    at,
                    [Some(ours.elements.view(at).to_value()), None],
                );
                is_spliced = true;
            }
        }
        for (new, &(side, at)) in self.merged.iter().enumerate() {
            is_spliced |= side == THEIRS;
            if side == THEIRS && theirs.origins[at].is_none() {
                line(
                    Op::Add,
                    new,
                    [None, Some(theirs.elements.view(at).to_value())],
                );
            }
        }
        is_spliced
    }
}

/// The places of what arrives on both sides in the same order.
fn shared(tokens: [Vec<usize>; 2]) -> Vec<(usize, usize)> {
    // They are numbered afresh, so that the cost follows the hunks and not the list.
    let mut known = tokens.concat();
    known.order();
    known.dedup();
    let [ours, theirs] = tokens.map(|tokens| {
        let ranks = tokens
            .iter()
            .map(|token| known.partition_point(|own| own < token));
        ranks.collect::<Vec<_>>()
    });
    // Where several are as long, the choice must not depend on which side is ours.
    if ours <= theirs {
        return common_subsequence(&ours, &theirs, known.len());
    }
    let flipped = common_subsequence(&theirs, &ours, known.len());
    flipped.into_iter().map(|(b, a)| (a, b)).collect()
}
