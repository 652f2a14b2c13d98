//! Decides which element on the left is which on the right.
//!
//! Both lists are first walked in step, which compares most elements once and hashes none. Only
//! what that leaves over is given tokens. If none of it could be matched across a part that the
//! walk has matched, no alignment is better; otherwise the work starts again from tokens alone.

mod lcs;
mod likeness;
mod tokens;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use lcs::common_subsequence;
pub(crate) use likeness::pair_alike;
pub(crate) use tokens::{Tokens, each_id};

use super::identity::Identity;
use crate::model::{ListView, Ref, Shape, View};
use crate::sort::Sort;

/// One piece of an alignment.
#[derive(Clone, Copy)]
pub(crate) enum Link {
    /// A run of equal elements.
    Same {
        old: usize,
        new: usize,
        len: usize,
    },
    /// One element that was edited, moved or both.
    Paired {
        old: usize,
        new: usize,
        moved: bool,
    },
    Removed(usize),
    Added(usize),
}

/// The elements of a list, by index.
pub(crate) enum Elements<'a> {
    Indexed(ListView<'a>),
    /// Those of a list that is computed or was modeled by hand, which has no quick way to an index.
    Collected(Vec<Ref<'a>>),
}

impl<'a> Elements<'a> {
    pub(crate) fn of(list: Option<&Ref<'a>>) -> Self {
        match list.and_then(Ref::borrowed).map(View::present) {
            Some(Shape::List(view)) if view.list.is_indexed => Self::Indexed(view),
            _ => Self::Collected(list.map(Ref::present_parts).unwrap_or_default()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Indexed(list) => list.len(),
            Self::Collected(parts) => parts.len(),
        }
    }

    #[inline]
    pub(crate) fn view(&self, index: usize) -> View<'_> {
        match self {
            Self::Indexed(list) => element(*list, index),
            Self::Collected(parts) => parts[index].view(),
        }
    }

    pub(crate) fn part(&self, index: usize) -> Ref<'a> {
        match self {
            Self::Indexed(list) => element(*list, index).into(),
            Self::Collected(parts) => parts[index].clone(),
        }
    }

    pub(crate) fn is_array(&self) -> bool {
        matches!(self, Self::Indexed(view) if view.list.fixed_len().is_some())
    }
}

/// Some of a list's elements.
type Chosen<'e> = (&'e Elements<'e>, &'e [usize]);

#[inline]
fn element(list: ListView<'_>, index: usize) -> View<'_> {
    match list.get(index) {
        Some(element) => element,
        None => unreachable!("an alignment has only indices below the length"),
    }
}

/// Elements on both sides that stand between the same two matches.
#[derive(Clone)]
pub(crate) struct Gap {
    pub(crate) old: Range<usize>,
    pub(crate) new: Range<usize>,
}

/// What tokens found among the elements of the gaps, as old and new indices.
#[derive(Default)]
struct Matches {
    kept: Vec<(usize, usize)>,
    /// In the order of the new indices.
    moved: Vec<(usize, usize)>,
    /// Whether some token is left over on both sides.
    has_strays: bool,
}

/// Links that cover both lists, in the order of the right one.
pub(crate) fn align(left: &Elements<'_>, right: &Elements<'_>) -> Vec<Link> {
    let mut aligner = Aligner {
        left,
        right,
        links: Vec::new(),
    };
    if left.is_array() && left.len() == right.len() {
        (0..left.len()).for_each(|index| aligner.keep(index, index));
    } else {
        aligner.run();
    }
    aligner.links
}

struct Aligner<'e> {
    left: &'e Elements<'e>,
    right: &'e Elements<'e>,
    links: Vec<Link>,
}

impl Aligner<'_> {
    #[inline]
    fn equal(&self, old: usize, new: usize) -> bool {
        self.left.view(old).equal(self.right.view(new))
    }

    /// How many of the first `most` pairs are equal, from these indices on or `backward` before them.
    fn equal_run(&self, old: usize, new: usize, most: usize, backward: bool) -> usize {
        if let (Elements::Indexed(left), Elements::Indexed(right)) = (self.left, self.right)
            && let sides = [(left.value, old), (right.value, new)]
            && let Some(run) = left.list.ops.equal_run(sides, most, backward)
        {
            return run;
        }
        let is_equal = |n: &usize| match backward {
            true => self.equal(old - n - 1, new - n - 1),
            false => self.equal(old + n, new + n),
        };
        (0..most).take_while(is_equal).count()
    }

    fn run(&mut self) {
        let middle = self.middle();
        // With one element on each side, all that is left to ask is whether it is the same one.
        if let (1, 1, Gap { old, new }) = (middle.old.len(), middle.new.len(), &middle) {
            self.same(0, 0, old.start);
            self.one_for_one(old.start, new.start);
            return self.same(old.end, new.end, self.left.len() - old.end);
        }
        let mut gaps = self.walk(&middle).unwrap_or_else(|| vec![middle.clone()]);
        let mut matches = self.matches(&gaps);
        let in_one_gap = |(old, new): &(usize, usize)| {
            gaps[gaps.partition_point(|gap| gap.old.end <= *old)]
                .new
                .contains(new)
        };
        if gaps.len() > 1 && (matches.has_strays || !matches.kept.iter().all(in_one_gap)) {
            gaps = vec![middle];
            matches = self.matches(&gaps);
        }
        let mut left_behind: Vec<usize> = matches.moved.iter().map(|(old, _)| *old).collect();
        left_behind.order();
        let mut kept = matches.kept.into_iter().peekable();
        let (mut old, mut new) = (0, 0);
        for gap in gaps {
            self.same(old, new, gap.old.start - old);
            (old, new) = (gap.old.start, gap.new.start);
            while let Some(next) = kept.next_if(|next| next.0 < gap.old.end) {
                self.fill(old..next.0, new..next.1, &left_behind, &matches.moved);
                self.keep(next.0, next.1);
                (old, new) = (next.0 + 1, next.1 + 1);
            }
            self.fill(
                old..gap.old.end,
                new..gap.new.end,
                &left_behind,
                &matches.moved,
            );
            (old, new) = (gap.old.end, gap.new.end);
        }
        self.same(old, new, self.left.len() - old);
    }

    /// What lies between the equal starts and the equal ends.
    fn middle(&self) -> Gap {
        let (old, new) = (self.left.len(), self.right.len());
        let shorter = old.min(new);
        let start = self.equal_run(0, 0, shorter, false);
        // In lists of one length, the last pair has been compared already.
        let most = (shorter - start).saturating_sub(usize::from(old == new));
        let end = self.equal_run(old, new, most, true);
        Gap {
            old: start..old - end,
            new: start..new - end,
        }
    }

    /// The gaps of a walk in step that goes on from the nearest equal pair after each difference,
    /// unless looking for those takes more than a few comparisons for each element.
    fn walk(&self, middle: &Gap) -> Option<Vec<Gap>> {
        let Gap { mut old, mut new } = middle.clone();
        let (mut gaps, mut budget) = (Vec::new(), old.len() + new.len());
        while !old.is_empty() || !new.is_empty() {
            let (mut skip_old, mut skip_new) = (old.len(), new.len());
            let is_open = !old.is_empty() && !new.is_empty();
            let farthest = if is_open {
                old.len() + new.len() - 2
            } else {
                0
            };
            'search: for distance in 1..=farthest {
                for a in distance.saturating_sub(new.len() - 1)..=distance.min(old.len() - 1) {
                    budget = budget.checked_sub(1)?;
                    if self.equal(old.start + a, new.start + distance - a) {
                        (skip_old, skip_new) = (a, distance - a);
                        break 'search;
                    }
                }
            }
            gaps.push(Gap {
                old: old.start..old.start + skip_old,
                new: new.start..new.start + skip_new,
            });
            (old.start, new.start) = (old.start + skip_old, new.start + skip_new);
            // The search has found the first pair equal.
            let run = match old.len().min(new.len()) {
                0 => 0,
                most => 1 + self.equal_run(old.start + 1, new.start + 1, most - 1, false),
            };
            (old.start, new.start) = (old.start + run, new.start + run);
        }
        Some(gaps)
    }

    fn matches(&self, gaps: &[Gap]) -> Matches {
        if gaps.iter().all(|gap| gap.old.is_empty()) || gaps.iter().all(|gap| gap.new.is_empty()) {
            return Matches::default();
        }
        let olds: Vec<usize> = gaps.iter().flat_map(|gap| gap.old.clone()).collect();
        let news: Vec<usize> = gaps.iter().flat_map(|gap| gap.new.clone()).collect();
        let tokens = Tokens::unordered((self.left, &olds), (self.right, &news));
        let kept = common_subsequence(tokens.left(), tokens.right(), tokens.count());
        let strays = tokens.strays(&kept);
        let indices = |(a, b): (usize, usize)| (olds[a], news[b]);
        let has_id = |(old, _): &(usize, usize)| Identity::of(self.left.view(*old)).is_some();
        Matches {
            has_strays: !strays.is_empty(),
            kept: kept.into_iter().map(indices).collect(),
            moved: strays.into_iter().map(indices).filter(has_id).collect(),
        }
    }

    /// Links the elements between two matches, apart from those that moved away.
    fn fill(
        &mut self,
        old: Range<usize>,
        new: Range<usize>,
        left_behind: &[usize],
        moved: &[(usize, usize)],
    ) {
        if old.is_empty() && new.is_empty() {
            return;
        }
        let origin = |new: usize| {
            let found = moved.binary_search_by_key(&new, |(_, new)| *new);
            found.ok().map(|at| moved[at].0)
        };
        let olds: Vec<usize> = old
            .filter(|old| left_behind.binary_search(old).is_err())
            .collect();
        let news: Vec<usize> = new.clone().filter(|new| origin(*new).is_none()).collect();
        let pairs = pair_alike((self.left, &olds), (self.right, &news));
        let (mut next_old, mut next_new) = (0, new.start);
        for pair in pairs.into_iter().map(Some).chain([None]) {
            let (old_end, new_end) = pair.map_or((olds.len(), new.end), |(a, b)| (a, news[b]));
            let removed = olds[next_old..old_end].iter().copied();
            self.links.extend(removed.map(Link::Removed));
            self.links
                .extend((next_new..new_end).map(|new| match origin(new) {
                    Some(old) => Link::Paired {
                        old,
                        new,
                        moved: true,
                    },
                    None => Link::Added(new),
                }));
            self.links.extend(pair.map(|(a, b)| Link::Paired {
                old: olds[a],
                new: news[b],
                moved: false,
            }));
            (next_old, next_new) = (old_end + 1, new_end + 1);
        }
    }

    /// Links two elements that differ.
    fn one_for_one(&mut self, old: usize, new: usize) {
        if likeness::are_alike(self.left.view(old), self.right.view(new)) {
            let moved = false;
            self.links.push(Link::Paired { old, new, moved });
        } else {
            self.links.extend([Link::Removed(old), Link::Added(new)]);
        }
    }

    /// Links an element that kept its place.
    fn keep(&mut self, old: usize, new: usize) {
        if self.equal(old, new) {
            self.same(old, new, 1);
        } else {
            let moved = false;
            self.links.push(Link::Paired { old, new, moved });
        }
    }

    fn same(&mut self, old: usize, new: usize, len: usize) {
        match self.links.last_mut() {
            _ if len == 0 => {}
            Some(Link::Same {
                old: start,
                len: run,
                ..
            }) if *start + *run == old => *run += len,
            _ => self.links.push(Link::Same { old, new, len }),
        }
    }
}
