//! What one side did to a list, and how certain that is.
//!
//! An element is known by its id, by being equal, or by standing in the same place between the same
//! neighbours. Likeness only says which changes are worth merging part by part.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{has_parts, repeats};
use crate::diff::{Elements, Gap, Tokens, common_subsequence, pair_alike};
use crate::limits::MAX_MERGE_EDITS;
use crate::sort::Sort;

/// What became of an element of the base, with an index on the side.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Kept(usize),
    Edited(usize),
    /// One that has an id may be edited as well.
    Moved(usize),
    /// Another that is not like it took its place.
    Replaced(usize),
    Removed,
}

/// What the fate of an element rests on.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    /// It has an id that tells it from the others.
    pub(super) has_id: bool,
    /// The base has no other like it.
    pub(super) is_unique: bool,
    /// It left its place, and one of several that are equal to it moved.
    pub(super) has_moved_twin: bool,
    /// It left its place, and nothing arrived there.
    pub(super) leaves_hole: bool,
}

/// A stretch that could be aligned in another way.
pub(super) struct Doubt {
    pub(super) gap: Gap,
    /// Whether something may have been added at either end, or just as well further in.
    pub(super) is_open: bool,
}

pub(super) struct Side<'a> {
    pub(super) elements: Elements<'a>,
    /// One for each element of the base.
    pub(super) fates: Vec<Fate>,
    /// One for each element of the base.
    pub(super) evidence: Vec<Evidence>,
    /// For each element here, its index in the base.
    pub(super) origins: Vec<Option<usize>>,
    /// For each element here, whether the base has its equal.
    pub(super) is_known: Vec<bool>,
    /// In the order of where they start and end in the base.
    pub(super) doubts: Vec<Doubt>,
}

impl Fate {
    /// Where the element itself is now.
    pub(super) fn index(self) -> Option<usize> {
        match self {
            Self::Kept(at) | Self::Edited(at) | Self::Moved(at) => Some(at),
            Self::Replaced(_) | Self::Removed => None,
        }
    }

    /// Where the element is, or what took its place.
    pub(super) fn successor(self) -> Option<usize> {
        match self {
            Self::Replaced(at) => Some(at),
            other => other.index(),
        }
    }
}

impl<'a> Side<'a> {
    pub(super) fn unchanged(elements: Elements<'a>) -> Self {
        let all = 0..elements.len();
        Self {
            fates: all.clone().map(Fate::Kept).collect(),
            evidence: vec![Evidence::default(); all.len()],
            is_known: vec![true; all.len()],
            origins: all.map(Some).collect(),
            doubts: Vec::new(),
            elements,
        }
    }

    pub(super) fn aligned(base: &Elements<'_>, elements: Elements<'a>) -> Self {
        let all: Vec<usize> = (0..base.len().max(elements.len())).collect();
        let tokens = Tokens::unordered(
            (base, &all[..base.len()]),
            (&elements, &all[..elements.len()]),
        );
        let mut counts = vec![[0_usize; 2]; tokens.count()];
        tokens
            .left()
            .iter()
            .for_each(|token| counts[*token][0] += 1);
        tokens
            .right()
            .iter()
            .for_each(|token| counts[*token][1] += 1);
        let evidence = |token: &usize| Evidence {
            has_id: tokens.is_id(*token),
            is_unique: counts[*token][0] == 1,
            ..Evidence::default()
        };
        let mut aligner = Aligner {
            side: Self {
                fates: vec![Fate::Removed; base.len()],
                evidence: tokens.left().iter().map(evidence).collect(),
                origins: vec![None; elements.len()],
                is_known: tokens
                    .right()
                    .iter()
                    .map(|token| counts[*token][0] > 0)
                    .collect(),
                doubts: Vec::new(),
                elements,
            },
            base,
            tokens,
            counts,
            trusts_leaves: true,
        };
        aligner.run();
        aligner.side
    }

    /// Where elements of the base leave their places and others arrive. Each that is replaced is a
    /// hunk of its own, so that the other side can add an element between two of them.
    pub(super) fn hunks(&self) -> Vec<Gap> {
        let in_place = self
            .fates
            .iter()
            .enumerate()
            .filter_map(|(old, fate)| match fate {
                Fate::Kept(new) | Fate::Edited(new) | Fate::Replaced(new) => Some((old, *new)),
                Fate::Moved(_) | Fate::Removed => None,
            });
        let mut hunks = gaps_between(in_place, self.fates.len(), self.elements.len());
        for (old, fate) in self.fates.iter().enumerate() {
            if let Fate::Replaced(new) = *fate {
                let (old, new) = (old..old + 1, new..new + 1);
                hunks.push(Gap { old, new });
            }
        }
        hunks
    }
}

/// What lies between rising pairs of places in lists of these lengths.
fn gaps_between(pairs: impl Iterator<Item = (usize, usize)>, olds: usize, news: usize) -> Vec<Gap> {
    let (mut gaps, mut next) = (Vec::new(), (0, 0));
    for (old, new) in pairs.chain([(olds, news)]) {
        gaps.extend((next != (old, new)).then_some(Gap {
            old: next.0..old,
            new: next.1..new,
        }));
        next = (old + 1, new + 1);
    }
    gaps
}

struct Aligner<'b, 'a> {
    base: &'b Elements<'b>,
    side: Side<'a>,
    tokens: Tokens,
    /// How often the base and the side have each token.
    counts: Vec<[usize; 2]>,
    /// Whether a leaf that occurs once is taken for one element. Where values repeat, it may be
    /// alone by chance.
    trusts_leaves: bool,
}

impl Aligner<'_, '_> {
    fn run(&mut self) {
        let stays = self.stays();
        for &(old, new) in &stays {
            let is_equal = !self.side.evidence[old].has_id
                || self.base.view(old).equal(self.side.elements.view(new));
            self.link(old, if is_equal { Fate::Kept } else { Fate::Edited }(new));
        }
        let gaps = gaps_between(
            stays.iter().copied(),
            self.base.len(),
            self.side.elements.len(),
        );
        self.moves(&stays, &gaps);
        gaps.into_iter().for_each(|gap| self.fill(gap));
        self.side
            .doubts
            .order_by_key(|doubt| (doubt.gap.old.start, doubt.gap.old.end));
    }

    fn link(&mut self, old: usize, fate: Fate) {
        self.side.fates[old] = fate;
        if let Some(new) = fate.index() {
            self.side.origins[new] = Some(old);
        }
    }

    fn is_repeated(&self, old: usize) -> bool {
        self.counts[self.tokens.left()[old]]
            .iter()
            .any(|count| *count > 1)
    }

    /// Whether finding its equal on the side says little of where an element went.
    fn is_common(&self, old: usize) -> bool {
        self.is_repeated(old) || !(self.trusts_leaves || has_parts(self.base.view(old)))
    }

    /// The elements that keep their places. Those that are like no other hold the rest in place.
    fn stays(&mut self) -> Vec<(usize, usize)> {
        let (left, right) = (self.tokens.left(), self.tokens.right());
        let longest = common_subsequence(left, right, self.tokens.count());
        // Lists that are too far apart to be aligned whole need all the anchors that they have.
        self.trusts_leaves = left.len() + right.len() - 2 * longest.len() > MAX_MERGE_EDITS
            || !(0..left.len()).any(|old| self.is_repeated(old));
        let (loose, mut stays): (Vec<_>, Vec<_>) = longest
            .into_iter()
            .partition(|(old, _)| self.is_common(*old));
        for gap in gaps_between(stays.iter().copied(), left.len(), right.len()) {
            let [start, end] = [gap.old.start, gap.old.end]
                .map(|bound| loose.partition_point(|(old, _)| *old < bound));
            if start == end {
                continue;
            }
            let (x, y) = (gap.old.start, gap.new.start);
            let Some(found) = repeats::align(&left[gap.old.clone()], &right[gap.new.clone()])
            else {
                stays.extend(&loose[start..end]);
                self.side.doubts.push(Doubt { gap, is_open: true });
                continue;
            };
            stays.extend(found.kept.iter().map(|(old, new)| (x + old, y + new)));
            self.side
                .doubts
                .extend(found.doubts.into_iter().map(|Gap { old, new }| Doubt {
                    is_open: new.len() >= old.len(),
                    gap: Gap {
                        old: x + old.start..x + old.end,
                        new: y + new.start..y + new.end,
                    },
                }));
        }
        stays.order();
        stays
    }

    /// An element that leaves one place and arrives in another has moved. Merged as removed and
    /// added, it would come back where the other side removes it, and be doubled where that moves
    /// it too.
    fn moves(&mut self, stays: &[(usize, usize)], gaps: &[Gap]) {
        let is_even = |at: usize, range: fn(&Gap) -> &Range<usize>| {
            let gap = &gaps[gaps.partition_point(|gap| range(gap).end <= at)];
            gap.old.len() == gap.new.len()
        };
        let mut has_moved_twin = vec![false; self.tokens.count()];
        for (old, new) in self.tokens.strays(stays) {
            // A common value that is set here and unset there says nothing of a move.
            let is_set_in_place = self.is_common(old)
                && !has_parts(self.base.view(old))
                && (is_even(old, |gap| &gap.old) || is_even(new, |gap| &gap.new));
            if !is_set_in_place {
                has_moved_twin[self.tokens.left()[old]] = self.is_repeated(old);
                self.link(old, Fate::Moved(new));
            }
        }
        for gap in gaps {
            for old in gap.old.clone() {
                self.side.evidence[old].has_moved_twin = has_moved_twin[self.tokens.left()[old]];
                self.side.evidence[old].leaves_hole = gap.new.is_empty();
            }
        }
    }

    /// Decides what became of the elements of a gap that did not move.
    fn fill(&mut self, gap: Gap) {
        let Side {
            elements,
            fates,
            evidence,
            origins,
            ..
        } = &self.side;
        let olds: Vec<_> = gap
            .old
            .clone()
            .filter(|old| fates[*old] == Fate::Removed)
            .collect();
        let news: Vec<_> = gap
            .new
            .clone()
            .filter(|new| origins[*new].is_none())
            .collect();
        let alike = pair_alike((self.base, &olds), (elements, &news)).into_iter();
        let alike: Vec<_> = alike.map(|(old, new)| (olds[old], news[new])).collect();
        // A new id is no edit of anything, unless it is given to an element that had none.
        let may_be_edit = |new: &usize| {
            !self.tokens.is_id(self.tokens.right()[*new])
                || alike.binary_search_by_key(new, |pair| pair.1).is_ok()
        };
        let may_be_edited = |old: &usize| {
            !evidence[*old].has_id || alike.binary_search_by_key(old, |pair| pair.0).is_ok()
        };
        let news: Vec<_> = news.into_iter().filter(may_be_edit).collect();
        if news.is_empty() {
            return;
        }
        let olds = match olds.iter().any(may_be_edited) {
            true => olds.into_iter().filter(may_be_edited).collect(),
            false => olds,
        };
        let is_in_line =
            |(old, new): &(usize, usize)| olds.binary_search(old) == news.binary_search(new);
        let is_leaf = |old: usize| !has_parts(self.base.view(old));
        if olds.len() == news.len() && alike.iter().all(is_in_line) {
            for (old, new) in olds.into_iter().zip(news) {
                self.link(old, Fate::Replaced(new));
            }
        } else if !olds.is_empty() || gap.old.clone().any(is_leaf) {
            // A leaf that seems to have moved away may as well have been set.
            self.side.doubts.push(Doubt {
                gap,
                is_open: false,
            });
        }
        for (old, new) in alike {
            self.link(old, Fate::Edited(new));
        }
    }
}
