//! The three-way merge of a list.
//!
//! Each side is aligned with the base. An element that both leave in place stays; between those,
//! each side has runs of elements that leave and elements that arrive, by being added or moved.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Merger;
use crate::diff::{Diff, Elements, Identity, Link, Tokens, align, common_subsequence};
use crate::model::View;
use crate::patch::change::{Op, Segment};
use crate::patch::record::element;

const OURS: usize = 0;
const THEIRS: usize = 1;

/// What one side did to the list.
struct Side<'a> {
    elements: Elements<'a>,
    /// For each element of the base, its index here.
    fates: Vec<Option<usize>>,
    /// For each element here, its index in the base.
    origins: Vec<Option<usize>>,
    hunks: Vec<Hunk>,
    /// For each element that arrives, what it is; the same on both sides for the same element.
    tokens: Vec<usize>,
}

/// Elements of the base that leave their place, and elements of a side that arrive there.
#[derive(Clone)]
struct Hunk {
    leaving: Range<usize>,
    arriving: Range<usize>,
}

/// An element of the result: a side, and its index there.
type ElementOrigin = (usize, usize);

impl<'a> Side<'a> {
    fn new(base: &Elements<'_>, list: View<'a>) -> Self {
        let elements = Elements::of(Some(&list.into()));
        let (mut fates, mut origins) = (vec![None; base.len()], vec![None; elements.len()]);
        let (mut hunks, mut next) = (Vec::new(), (0, 0));
        let (old, new) = (base.len(), elements.len());
        for link in align(base, &elements)
            .into_iter()
            .chain([Link::Same { old, new, len: 0 }])
        {
            let (old, new, len, moved) = match link {
                Link::Same { old, new, len } => (old, new, len, false),
                Link::Paired { old, new, moved } => (old, new, 1, moved),
                Link::Removed(_) | Link::Added(_) => continue,
            };
            for n in 0..len {
                (fates[old + n], origins[new + n]) = (Some(new + n), Some(old + n));
            }
            if !moved {
                let (leaving, arriving) = (next.0..old, next.1..new);
                hunks.extend((next != (old, new)).then_some(Hunk { leaving, arriving }));
                next = (old + len, new + len);
            }
        }
        for (old, new) in moved_without_id((base, &fates), (&elements, &origins)) {
            (fates[old], origins[new]) = (Some(new), Some(old));
        }
        let tokens = origins
            .iter()
            .map(|origin| origin.unwrap_or_default())
            .collect();
        Self {
            elements,
            fates,
            origins,
            hunks,
            tokens,
        }
    }
}

/// The places that are linked to nothing.
fn unlinked(links: &[Option<usize>]) -> Vec<usize> {
    (0..links.len()).filter(|at| links[*at].is_none()).collect()
}

/// A diff shows an element that has no id and moves as removed and added. Merged so, it would come
/// back where the other side removes it, and be doubled where that moves it too.
fn moved_without_id(
    (base, fates): (&Elements<'_>, &[Option<usize>]),
    (side, origins): (&Elements<'_>, &[Option<usize>]),
) -> Vec<(usize, usize)> {
    let (removed, added) = (unlinked(fates), unlinked(origins));
    let pairs = Tokens::of((base, &removed), (side, &added)).strays(&[]);
    let places = pairs
        .into_iter()
        .map(|(old, new)| (removed[old], added[new]));
    places
        .filter(|(old, _)| Identity::of(base.view(*old)).is_none())
        .collect()
}

/// The state of one list's merge.
struct Weave<'m, 'a> {
    merger: &'m mut Merger,
    base: Elements<'a>,
    sides: [Side<'a>; 2],
    merged: Vec<ElementOrigin>,
    /// For each token, the side on which it has arrived alone, if it is one of a kind.
    placed: Vec<Option<ElementOrigin>>,
}

impl Merger {
    pub(super) fn list(&mut self, base: View<'_>, ours: View<'_>, theirs: View<'_>) {
        let base = Elements::of(Some(&base.into()));
        let mut sides = [ours, theirs].map(|list| Side::new(&base, list));
        let added = sides.each_ref().map(|side| unlinked(&side.origins));
        let tokens = Tokens::of(
            (&sides[OURS].elements, &added[OURS]),
            (&sides[THEIRS].elements, &added[THEIRS]),
        );
        for ((side, added), tokens) in sides
            .iter_mut()
            .zip(added)
            .zip([tokens.left(), tokens.right()])
        {
            for (at, token) in added.into_iter().zip(tokens) {
                side.tokens[at] = base.len() + token;
            }
        }
        let mut weave = Weave {
            merger: self,
            placed: vec![None; base.len() + tokens.count()],
            merged: Vec::new(),
            base,
            sides,
        };
        weave.arrange();
        weave.record();
    }
}

impl Weave<'_, '_> {
    fn view(&self, (side, at): ElementOrigin) -> View<'_> {
        self.sides[side].elements.view(at)
    }

    /// Whether the result may hold it only once: it has an id, or comes from the base.
    fn is_one_of_a_kind(&self, source @ (side, at): ElementOrigin) -> bool {
        self.sides[side].origins[at].is_some() || Identity::of(self.view(source)).is_some()
    }

    /// Works out which elements the result has, and in what order.
    fn arrange(&mut self) {
        let of_side = |side: usize| {
            self.sides[side]
                .hunks
                .iter()
                .map(move |hunk| (side, hunk.clone()))
        };
        let mut hunks: Vec<_> = of_side(OURS).chain(of_side(THEIRS)).collect();
        hunks.sort_by_key(|(_, hunk)| (hunk.leaving.start, hunk.leaving.end));
        let (mut hunks, mut done) = (hunks.into_iter().peekable(), 0);
        while let Some(first) = hunks.next() {
            self.keep(done..first.1.leaving.start);
            done = first.1.leaving.end;
            let mut group = vec![first];
            // Hunks that overlap are settled together, and so is an insertion with one that it
            // touches, since both may bring the same element.
            while let Some(next) = hunks.next_if(|(_, next)| {
                let is_insertion =
                    next.leaving.is_empty() || group[group.len() - 1].1.leaving == (done..done);
                next.leaving.start < done || (next.leaving.start == done && is_insertion)
            }) {
                done = done.max(next.1.leaving.end);
                group.push(next);
            }
            self.settle(&group);
        }
        self.keep(done..self.base.len());
    }

    fn keep(&mut self, in_base: Range<usize>) {
        let fates = self.sides[OURS].fates[in_base].iter().flatten();
        self.merged.extend(fates.map(|at| (OURS, *at)));
    }

    /// Weaves together what arrives on both sides of one stretch of the base.
    fn settle(&mut self, group: &[(usize, Hunk)]) {
        // Each arrival with its hunk, but for one that moved here and that the other side removed.
        let arrivals = [OURS, THEIRS].map(|side| {
            let hunks = group.iter().filter(|(own, _)| *own == side);
            let arrivals =
                hunks.flat_map(|(_, hunk)| hunk.arriving.clone().map(move |at| (at, hunk)));
            let (origins, fates) = (&self.sides[side].origins, &self.sides[1 - side].fates);
            let is_alive = |at: usize| origins[at].is_none_or(|origin| fates[origin].is_some());
            arrivals.filter(|(at, _)| is_alive(*at)).collect::<Vec<_>>()
        });
        let tokens = [OURS, THEIRS].map(|side| {
            let tokens = arrivals[side]
                .iter()
                .map(|(at, _)| self.sides[side].tokens[*at]);
            tokens.collect::<Vec<_>>()
        });
        let ends = (arrivals[OURS].len(), arrivals[THEIRS].len());
        let (mut next, mut rivals) = ((0, 0), Vec::new());
        for (a, b) in shared(tokens).into_iter().chain([ends]) {
            let ours = arrivals[OURS][next.0..a]
                .iter()
                .map(|(at, hunk)| ((OURS, *at), *hunk));
            let theirs = arrivals[THEIRS][next.1..b]
                .iter()
                .map(|(at, hunk)| ((THEIRS, *at), *hunk));
            let mut alone: Vec<_> = ours.chain(theirs).collect();
            alone.sort_by_key(|(_, hunk)| (hunk.leaving.start, hunk.leaving.end));
            for (source, hunk) in alone {
                self.arrive(source, hunk);
                if !self.is_one_of_a_kind(source) && !hunk.leaving.is_empty() {
                    rivals.push((source, hunk));
                }
            }
            if let (Some((ours, hunk)), Some((theirs, _))) =
                (arrivals[OURS].get(a), arrivals[THEIRS].get(b))
            {
                let (ours, theirs) = ((OURS, *ours), (THEIRS, *theirs));
                let is_new = self.sides[OURS].origins[ours.1].is_none();
                if is_new && !self.view(ours).equal(self.view(theirs)) {
                    self.clash(hunk.leaving.start, false, Some(ours), Some(theirs));
                }
                self.merged.push(ours);
            }
            next = (a + 1, b + 1);
        }
        self.find_rivals(rivals);
    }

    /// Notes where both sides replaced the same element, each by something of its own.
    fn find_rivals(&mut self, mut rivals: Vec<(ElementOrigin, &Hunk)>) {
        rivals.sort_by_key(|(source, hunk)| (hunk.leaving.start, *source));
        rivals.dedup_by_key(|((side, _), hunk)| (*side, hunk.leaving.start));
        let mut last: [Option<(ElementOrigin, &Hunk)>; 2] = [None, None];
        for (source, hunk) in rivals {
            last[source.0] = Some((source, hunk));
            if let [Some(ours), Some(theirs)] = last
                && hunk.leaving.start < ours.1.leaving.end.min(theirs.1.leaving.end)
            {
                self.clash(hunk.leaving.start, true, Some(ours.0), Some(theirs.0));
            }
        }
    }

    /// Takes an element that only one side puts here.
    fn arrive(&mut self, source @ (side, at): ElementOrigin, hunk: &Hunk) {
        self.merged.push(source);
        if !self.is_one_of_a_kind(source) {
            return;
        }
        let placed = self.placed[self.sides[side].tokens[at]].replace(source);
        if let Some(other) = placed.filter(|other| other.0 != side) {
            let [ours, theirs] = if side == OURS {
                [source, other]
            } else {
                [other, source]
            };
            let element = self.merger.show(Some(self.view(ours)));
            let message = format!(
                "ours puts {element} at [{}], and theirs at [{}]",
                ours.1, theirs.1
            );
            let in_base = self.sides[side].origins[at].unwrap_or(hunk.leaving.start);
            self.merger
                .inside(index(0), index(in_base), false, |merger| {
                    merger.note(message)
                });
        }
    }

    fn clash(
        &mut self,
        in_base: usize,
        was_there: bool,
        ours: Option<ElementOrigin>,
        theirs: Option<ElementOrigin>,
    ) {
        let sides = [ours, theirs]
            .map(|source| source.map(|(side, at)| self.sides[side].elements.view(at)));
        let base = was_there.then(|| self.base.view(in_base));
        self.merger
            .inside(index(0), index(in_base), false, |merger| {
                merger.clash(base, sides)
            });
    }

    /// Writes the lines that turn our list into the result, and merges the elements.
    fn record(&mut self) {
        let (start, mut is_spliced) = (self.merger.patch.edits.len(), false);
        for in_base in 0..self.base.len() {
            let [ours, theirs] =
                [OURS, THEIRS].map(|side| Some((side, self.sides[side].fates[in_base]?)));
            let ((Some(left), None) | (None, Some(left))) = (ours, theirs) else {
                continue;
            };
            if !self.base.view(in_base).equal(self.view(left)) {
                self.clash(in_base, true, ours, theirs);
            } else if let Some((_, at)) = ours {
                let old = Some(self.view(left).to_value());
                self.merger.patch.inside(index(at), false, |patch| {
                    patch.push(Op::Remove, [old, None])
                });
                is_spliced = true;
            }
        }
        let [ours, theirs] = &self.sides;
        for (new, &(side, at)) in self.merged.iter().enumerate() {
            is_spliced |= side == THEIRS;
            let Some(in_base) = self.sides[side].origins[at] else {
                if side == THEIRS {
                    let added = Some(theirs.elements.view(at).to_value());
                    self.merger.patch.inside(index(new), false, |patch| {
                        patch.push(Op::Add, [None, added])
                    });
                }
                continue;
            };
            let (Some(old), Some(other)) = (ours.fates[in_base], theirs.fates[in_base]) else {
                continue;
            };
            let base = self.base.view(in_base);
            if side == THEIRS || !base.equal(theirs.elements.view(other)) {
                let sides = Diff::new(ours.elements.part(old), theirs.elements.part(other));
                self.merger
                    .inside(element(&sides, old, new), index(in_base), false, |merger| {
                        if side == THEIRS {
                            merger.patch.push(Op::Move, [None, None]);
                        }
                        merger.merge(Some(base), None, sides);
                    });
            }
        }
        if is_spliced {
            self.merger
                .patch
                .lengths(start, ours.elements.len(), self.merged.len());
        }
    }
}

fn index(at: usize) -> Segment {
    Segment::Element {
        old: at,
        new: at,
        id: Box::default(),
    }
}

/// The places of what arrives on both sides in the same order.
fn shared(tokens: [Vec<usize>; 2]) -> Vec<(usize, usize)> {
    // They are numbered afresh, so that the cost follows the hunks and not the list.
    let mut known = tokens.concat();
    known.sort_unstable();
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
