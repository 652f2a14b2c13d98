//! Numbers elements, so that those which stand for the same thing have the same number.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::Chosen;
use crate::diff::identity::Identity;
use crate::model::View;
use crate::ops::sort;

/// A token for each chosen element of two lists.
pub(crate) struct Tokens {
    /// Those of the left, then those of the right.
    all: Vec<usize>,
    left_len: usize,
    /// For each token, whether it stands for an id and not for contents.
    is_id: Vec<bool>,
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

    /// Shows `visit` each class of the items that it does not tell apart. It sorts, where a hash
    /// table could be made slow by chosen input or by `compare_with`.
    fn each_class(self, items: &[usize], view: ViewOf<'_, '_>, visit: &mut dyn FnMut(&[usize])) {
        let hashed = items.iter().map(|item| (self.hash(view(*item)), *item));
        let mut hashed: Vec<_> = hashed.collect();
        hashed.sort_unstable();
        let order = |a: usize, b: usize| self.compare(view(a), view(b));
        let mut class = Vec::new();
        for run in hashed.chunk_by(|a, b| a.0 == b.0) {
            class.clear();
            class.extend(run.iter().map(|(_, item)| *item));
            if class[1..].iter().all(|item| order(class[0], *item).is_eq()) {
                visit(&class);
            } else {
                let sorted = sort(class.clone(), order);
                sorted
                    .chunk_by(|a, b| order(*a, *b).is_eq())
                    .for_each(&mut *visit);
            }
        }
    }
}

type ViewOf<'f, 'e> = &'f dyn Fn(usize) -> View<'e>;

/// For each id among `count` values, shows `visit` the numbers of those that have it.
pub(crate) fn each_id(count: usize, view: ViewOf<'_, '_>, visit: &mut dyn FnMut(&[usize])) {
    let with_id = (0..count).filter(|item| Identity::of(view(*item)).is_some());
    Criterion::Id.each_class(&with_id.collect::<Vec<_>>(), view, visit);
}

impl Tokens {
    pub(crate) fn of<'e>((left, olds): Chosen<'e>, (right, news): Chosen<'e>) -> Self {
        let view = |item: usize| match item.checked_sub(olds.len()) {
            None => left.view(olds[item]),
            Some(item) => right.view(news[item]),
        };
        let mut tokens = Self {
            all: vec![0; olds.len() + news.len()],
            left_len: olds.len(),
            is_id: Vec::new(),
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
        self.is_id.len()
    }

    /// Whether elements with this token share an id that tells them apart. If not, they are equal.
    pub(crate) fn is_id(&self, token: usize) -> bool {
        self.is_id[token]
    }

    fn classify(&mut self, items: &[usize], by: Criterion, view: ViewOf<'_, '_>) {
        by.each_class(items, view, &mut |class| self.assign(class, by, view));
    }

    fn assign(&mut self, class: &[usize], by: Criterion, view: ViewOf<'_, '_>) {
        let on_left = class.iter().filter(|item| **item < self.left_len).count();
        let is_ambiguous = class.len() > 2 && on_left != 0 && on_left != class.len();
        match by {
            Criterion::Id if is_ambiguous => self.classify(class, Criterion::Kind, view),
            Criterion::Kind if is_ambiguous => self.classify(class, Criterion::Contents, view),
            _ => {
                class
                    .iter()
                    .for_each(|item| self.all[*item] = self.is_id.len());
                self.is_id.push(by != Criterion::Contents);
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
        let (mut first, mut next) = (vec![None; self.count()], vec![None; self.left_len]);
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
