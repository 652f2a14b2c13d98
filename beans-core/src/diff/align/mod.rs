//! Decides which element on the left is which on the right.
//!
//! Both lists are first walked in step, which compares most elements once and hashes none. Only
//! what that leaves over is given tokens. If none of it could be matched across a part that the
//! walk has matched, no alignment is better; otherwise the work starts again from tokens alone.

mod in_place;
mod lcs;
mod likeness;
mod tokens;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use lcs::common_subsequence;
pub(crate) use likeness::pair_alike;
pub(crate) use tokens::{Tokens, each_id, order_hashed};

use super::Scope;
use super::identity::Identity;
use crate::model::{ListView, Mismatch, Ref, Shape, View};
use crate::sort::Sort;

/// One piece of an alignment: an element that was removed, added, edited or moved, or a run of
/// equal ones.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) old: Option<usize>,
    pub(super) new: Option<usize>,
    pub(super) len: usize,
    pub(super) moved: bool,
    pub(super) mismatch: Mismatch,
}

impl Link {
    fn new(old: Option<usize>, new: Option<usize>) -> Self {
        Self {
            old,
            new,
            len: 1,
            moved: false,
            mismatch: Mismatch::NONE,
        }
    }

    /// Takes the first pair off a run.
    pub(super) fn split_first(&mut self) -> Self {
        let first = Self::new(self.old, self.new);
        (self.old, self.new) = (self.old.map(|at| at + 1), self.new.map(|at| at + 1));
        self.len -= 1;
        first
    }
}

/// The elements of a list, by index.
#[derive(Clone)]
pub(crate) enum Elements<'a> {
    Indexed(ListView<'a>),
    /// Those of a list that is computed or was modeled by hand, which has no quick way to an index.
    Collected(Vec<Ref<'a>>),
}

impl<'a> Elements<'a> {
    #[inline]
    pub(crate) fn of(list: Option<&Ref<'a>>) -> Self {
        match list.and_then(Ref::borrowed).map(View::present) {
            Some(Shape::List(view)) if view.list.is_indexed => Self::Indexed(view),
            _ => Self::Collected(list.map(|list| list.present().parts()).unwrap_or_default()),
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

    #[inline]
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

/// Links in the order of the right list, which differs from the left as far as is `known`.
pub(super) fn align(
    left: &Elements<'_>,
    right: &Elements<'_>,
    known: Mismatch,
    scope: Scope,
) -> Vec<Link> {
    let mut aligner = Aligner {
        left,
        right,
        scope,
        links: Vec::new(),
        ends: Default::default(),
        passed: Vec::new(),
    };
    let lens = (left.len(), right.len());
    let middle = aligner.middle(lens, known);
    let (start, ends) = (middle.old.start, (middle.old.end, middle.new.end));
    aligner.same(0, 0, start);
    match (middle.old.len(), middle.new.len()) {
        _ if left.is_array() && lens.0 == lens.1 => middle.old.for_each(|at| aligner.keep(at, at)),
        (1, 1) => aligner.one_for_one(start, start),
        _ => aligner.run(middle),
    }
    aligner.same(ends.0, ends.1, lens.0 - ends.0);
    aligner.links
}

/// An old and a new index, and how their elements differ.
type Compared = (usize, usize, Mismatch);

/// A number of equal pairs, and how the next differs.
type Run = (usize, Mismatch);

struct Aligner<'e> {
    left: &'e Elements<'e>,
    right: &'e Elements<'e>,
    scope: Scope,
    links: Vec<Link>,
    /// The first and the last pair of the middle.
    ends: [Compared; 2],
    /// The pairs that the walk has found to stand in each other's place, in order. They are likely
    /// to be one element, and then take the longest to tell apart.
    passed: Vec<Compared>,
}

impl Aligner<'_> {
    /// Compares two elements, unless they are known to differ.
    fn mismatch(&self, old: usize, new: usize) -> Mismatch {
        let is_it = |known: &&Compared| (known.0, known.1) == (old, new) && known.2.is_found();
        let passed = || {
            self.passed
                .get(self.passed.partition_point(|known| known.0 < old))
        };
        let known = self.ends.iter().find(is_it);
        match known.or_else(|| passed().filter(is_it)) {
            Some(known) => known.2,
            None => self.equal_run(old, new, 1, false).1,
        }
    }

    /// That of the first `most` pairs, from these indices on or `backward` before them.
    #[inline]
    fn equal_run(&self, old: usize, new: usize, most: usize, backward: bool) -> Run {
        if most > 0
            && let (Elements::Indexed(left), Elements::Indexed(right)) = (self.left, self.right)
            && let sides = [(left.value, old), (right.value, new)]
            && let Some(run) = left.list.ops.equal_run(sides, most, backward)
        {
            return run;
        }
        self.equal_run_by_views(old, new, most, backward)
    }

    #[inline(never)]
    fn equal_run_by_views(&self, old: usize, new: usize, most: usize, backward: bool) -> Run {
        for n in 0..most {
            let (old, new) = match backward {
                true => (old - n - 1, new - n - 1),
                false => (old + n, new + n),
            };
            let own = self.left.view(old).mismatch(self.right.view(new));
            if own.is_found() {
                return (n, own);
            }
        }
        (most, Mismatch::NONE)
    }

    // Its frame is large, and most lists need none of it.
    #[inline(never)]
    fn run(&mut self, middle: Gap) {
        let (mut old, mut new, end) = (middle.old.start, middle.new.start, middle.old.end);
        let mut gaps = self.walk(&middle).unwrap_or_else(|| vec![middle.clone()]);
        let matches = self.matches(&mut gaps, middle);
        let mut left_behind: Vec<usize> = matches.moved.iter().map(|(old, _)| *old).collect();
        left_behind.order();
        let mut kept = matches.kept.into_iter().peekable();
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
        self.same(old, new, end - old);
    }

    /// What lies between the equal starts and the equal ends.
    fn middle(&mut self, (old, new): (usize, usize), known: Mismatch) -> Gap {
        let shorter = old.min(new);
        let (start, first) = known
            .step()
            .unwrap_or_else(|| self.equal_run(0, 0, shorter, false));
        // In lists of one length, the last pair has been compared already.
        let most = (shorter - start).saturating_sub(usize::from(old == new));
        let (end, last) = self.equal_run(old, new, most, true);
        self.ends[0] = (start, start, first);
        if last.is_found() {
            self.ends[1] = (old - end - 1, new - end - 1, last);
        }
        Gap {
            old: start..old - end,
            new: start..new - end,
        }
    }

    /// The gaps of a walk in step that goes on from the nearest equal pair after each difference,
    /// unless looking for those takes more than a few comparisons for each element.
    fn walk(&mut self, middle: &Gap) -> Option<Vec<Gap>> {
        let Gap { mut old, mut new } = middle.clone();
        let (mut gaps, mut budget) = (Vec::new(), old.len() + new.len());
        while !old.is_empty() || !new.is_empty() {
            let (skipped, (run, next)) = self.search(&old, &new, &mut budget)?;
            gaps.push(Gap {
                old: old.start..old.start + skipped.0,
                new: new.start..new.start + skipped.1,
            });
            (old.start, new.start) = (old.start + skipped.0, new.start + skipped.1);
            while self.passed.pop_if(|known| known.0 >= old.start).is_some() {}
            (old.start, new.start) = (old.start + run, new.start + run);
            self.passed.push((old.start, new.start, next));
        }
        Some(gaps)
    }

    /// How many elements of each side come before the nearest equal pair, and the run from there.
    #[inline]
    fn search(
        &mut self,
        old: &Range<usize>,
        new: &Range<usize>,
        budget: &mut usize,
    ) -> Option<((usize, usize), Run)> {
        let (olds, news) = (old.len(), new.len());
        let too_far = if olds.min(news) > 0 {
            olds + news - 1
        } else {
            0
        };
        for distance in 1..too_far {
            for a in distance.saturating_sub(news - 1)..distance.min(olds - 1) + 1 {
                *budget = budget.checked_sub(1)?;
                let b = distance - a;
                let mut most = (olds - a).min(news - b);
                if olds - a == news - b && self.ends[1].2.is_found() {
                    most -= 1;
                }
                let pair = (old.start + a, new.start + b);
                match self.equal_run(pair.0, pair.1, most, false) {
                    (0, own) if a == b => self.passed.push((pair.0, pair.1, own)),
                    (0, _) => {}
                    run => return Some(((a, b), run)),
                }
            }
        }
        Some(((olds, news), Run::default()))
    }

    /// Those of the gaps, unless one would cross the walk. Then `middle` becomes the one gap.
    fn matches(&self, gaps: &mut Vec<Gap>, middle: Gap) -> Matches {
        if gaps.iter().all(|gap| gap.old.is_empty()) || gaps.iter().all(|gap| gap.new.is_empty()) {
            return Matches::default();
        }
        if let Some(kept) = self.matches_in_place(gaps) {
            return Matches {
                kept,
                ..Matches::default()
            };
        }
        let matches = self.matches_by_tokens(gaps);
        let in_one_gap = |(old, new): &(usize, usize)| {
            gaps[gaps.partition_point(|gap| gap.old.end <= *old)]
                .new
                .contains(new)
        };
        if gaps.len() > 1 && (matches.has_strays || !matches.kept.iter().all(in_one_gap)) {
            *gaps = vec![middle];
            return self.matches_by_tokens(gaps);
        }
        matches
    }

    fn matches_by_tokens(&self, gaps: &[Gap]) -> Matches {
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
        match (old.len(), new.len()) {
            (0, 0) => return,
            (1, 1) if moved.is_empty() => return self.one_for_one(old.start, new.start),
            _ => {}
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
            for old in &olds[next_old..old_end] {
                self.links.push(Link::new(Some(*old), None));
            }
            for new in next_new..new_end {
                let link = Link::new(origin(new), Some(new));
                let moved = link.old.is_some();
                self.links.push(Link { moved, ..link });
            }
            if let Some((a, b)) = pair {
                self.edit(olds[a], news[b], self.mismatch(olds[a], news[b]));
            }
            (next_old, next_new) = (old_end + 1, new_end + 1);
        }
    }

    /// Links two elements that are no match. All that is left to ask is whether they are alike.
    fn one_for_one(&mut self, old: usize, new: usize) {
        let mismatch = self.mismatch(old, new);
        if likeness::are_alike(self.left.view(old), self.right.view(new), mismatch) {
            self.edit(old, new, mismatch);
        } else {
            self.links.push(Link::new(Some(old), None));
            self.links.push(Link::new(None, Some(new)));
        }
    }

    /// Links an element that kept its place.
    fn keep(&mut self, old: usize, new: usize) {
        match self.mismatch(old, new) {
            mismatch if mismatch.is_found() => self.edit(old, new, mismatch),
            _ => self.same(old, new, 1),
        }
    }

    fn edit(&mut self, old: usize, new: usize, mismatch: Mismatch) {
        let mut link = Link::new(Some(old), Some(new));
        if self.scope == Scope::Changed {
            link.mismatch = mismatch;
        }
        self.links.push(link);
    }

    #[inline]
    fn same(&mut self, old: usize, new: usize, len: usize) {
        if len > 0 && self.scope == Scope::All {
            let link = Link::new(Some(old), Some(new));
            self.links.push(Link { len, ..link });
        }
    }
}
