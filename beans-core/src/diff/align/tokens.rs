//! Numbers elements, so that those which stand for the same thing have the same number.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::Elements;
use crate::diff::identity::Identity;
use crate::model::View;
use crate::ops::sort;

/// A token for each chosen element of two lists.
pub(crate) struct Tokens {
    /// Those of the left, then those of the right.
    all: Vec<usize>,
    left_len: usize,
    count: usize,
}

/// What tells elements apart. Where one leaves several on a side, the next is asked.
#[derive(Clone, Copy, PartialEq)]
enum Criterion {
    Id,
    /// The type or variant, since each may count its ids by itself.
    Kind,
    Contents,
}

impl Criterion {
    fn hash(self, element: View<'_>) -> u64 {
        match self {
            Self::Id => Identity::of(element).map_or(0, Identity::hash),
            Self::Kind => 0,
            Self::Contents => element.hash(),
        }
    }

    fn compare(self, a: View<'_>, b: View<'_>) -> Ordering {
        match self {
            Self::Id => Identity::of(a)
                .zip(Identity::of(b))
                .map(|(a, b)| a.compare(b)),
            Self::Kind => a
                .as_bean()
                .zip(b.as_bean())
                .map(|(a, b)| a.compare_identity(b)),
            Self::Contents => (!a.equal(b)).then(|| a.compare(b)),
        }
        .unwrap_or(Ordering::Equal)
    }
}

type Chosen<'e> = (&'e Elements<'e>, &'e [usize]);

impl Tokens {
    pub(crate) fn of<'e>((left, olds): Chosen<'e>, (right, news): Chosen<'e>) -> Self {
        let view = |item: usize| match item.checked_sub(olds.len()) {
            None => left.view(olds[item]),
            Some(item) => right.view(news[item]),
        };
        let mut tokens = Self {
            all: vec![0; olds.len() + news.len()],
            left_len: olds.len(),
            count: 0,
        };
        let (with_id, without): (Vec<usize>, Vec<usize>) =
            (0..tokens.all.len()).partition(|item| Identity::of(view(*item)).is_some());
        tokens.classify(&with_id, Criterion::Id, &view);
        tokens.classify(&without, Criterion::Contents, &view);
        tokens
    }

    pub(crate) fn left(&self) -> &[usize] {
        &self.all[..self.left_len]
    }

    pub(crate) fn right(&self) -> &[usize] {
        &self.all[self.left_len..]
    }

    /// Every token is below this.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Sorts, where a hash table could be made slow by chosen input or by `compare_with`.
    fn classify<'e>(&mut self, items: &[usize], by: Criterion, view: &impl Fn(usize) -> View<'e>) {
        let hashed = items.iter().map(|item| (by.hash(view(*item)), *item));
        let mut hashed: Vec<_> = hashed.collect();
        hashed.sort_unstable();
        let order = |a: usize, b: usize| by.compare(view(a), view(b));
        let mut class = Vec::new();
        for run in hashed.chunk_by(|a, b| a.0 == b.0) {
            class.clear();
            class.extend(run.iter().map(|(_, item)| *item));
            if class[1..].iter().all(|item| order(class[0], *item).is_eq()) {
                self.assign(&class, by, view);
            } else {
                for class in sort(class.clone(), order).chunk_by(|a, b| order(*a, *b).is_eq()) {
                    self.assign(class, by, view);
                }
            }
        }
    }

    fn assign<'e>(&mut self, class: &[usize], by: Criterion, view: &impl Fn(usize) -> View<'e>) {
        let on_left = class.iter().filter(|item| **item < self.left_len).count();
        let is_ambiguous = class.len() > 2 && on_left != 0 && on_left != class.len();
        match by {
            Criterion::Id if is_ambiguous => self.classify(class, Criterion::Kind, view),
            Criterion::Kind if is_ambiguous => self.classify(class, Criterion::Contents, view),
            _ => {
                class.iter().for_each(|item| self.all[*item] = self.count);
                self.count += 1;
            }
        }
    }

    /// Pairs the places outside `kept` that have the same token, in the order of the right side.
    pub(crate) fn strays(&self, kept: &[(usize, usize)]) -> Vec<(usize, usize)> {
        let mut is_kept = vec![false; self.all.len()];
        for (a, b) in kept {
            (is_kept[*a], is_kept[self.left_len + b]) = (true, true);
        }
        // For each token, a chain of its free places on the left.
        let (mut first, mut next) = (vec![None; self.count], vec![None; self.left_len]);
        for a in (0..self.left_len).rev().filter(|a| !is_kept[*a]) {
            next[a] = first[self.all[a]].replace(a);
        }
        let free = self.right().iter().enumerate();
        free.filter(|(b, _)| !is_kept[self.left_len + b])
            .filter_map(|(b, token)| {
                let a = first[*token]?;
                first[*token] = next[a];
                Some((a, b))
            })
            .collect()
    }
}
