//! Numbers elements, so that those which stand for the same thing have the same number.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use super::{Chosen, Elements};
use crate::diff::identity::Identity;
use crate::diff::twins::derived;
use crate::model::{Structure, View};
use crate::ops::hash::{mix, of_variant};
use crate::sort::Sort;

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
    /// The contents as well, but with little of them hashed.
    Glance,
    Contents,
}

/// Up to this many elements are compared each with each, which is quicker than hashing all of each.
pub(super) const FEW: usize = 12;
/// How many leaves of a bean a [`glance`] takes in.
const LEAVES: usize = 3;

/// Whether all the elements of both lists have one model, so that equal ones have one [`glance`].
pub(super) fn have_one_model(left: &Elements<'_>, right: &Elements<'_>) -> bool {
    matches!((left, right), (Elements::Indexed(left), Elements::Indexed(right))
        if left.list.element().id() == right.list.element().id())
}

/// A hash that looks only at the first leaves of a derived bean. Those tell most elements apart,
/// and comparing two takes a tenth of the time that hashing all of one does.
pub(super) fn glance(element: View<'_>) -> u64 {
    let Some((View { value, .. }, bean)) = derived(element) else {
        return element.hash();
    };
    let properties = bean.stored().iter();
    let plain = properties.filter(|own| !own.is_ignored() && own.spec.compare.is_none());
    let (mut hash, mut leaves) = (of_variant(bean.name()), 0);
    for property in plain {
        if (bean.stored().len() == 1 || matches!(property.model().structure(), Structure::Leaf(_)))
            && let Some(field) = property.field(value)
        {
            (hash, leaves) = (mix(hash, glance(field)), leaves + 1);
            if leaves == LEAVES {
                break;
            }
        }
    }
    hash
}

/// The elements to be told apart.
struct Items<'e> {
    /// Each with its id.
    all: Vec<(View<'e>, Option<Identity<'e>>)>,
}

impl<'e> Items<'e> {
    fn new(count: usize, view: ViewOf<'_, 'e>) -> Self {
        let views = (0..count).map(view);
        let all = views.map(|view| (view, Identity::of(view))).collect();
        Self { all }
    }

    /// The numbers of those that have an id, and of the others.
    fn by_id(&self) -> (Vec<usize>, Vec<usize>) {
        (0..self.all.len()).partition(|item| self.all[*item].1.is_some())
    }

    fn hash(&self, by: Criterion, item: usize) -> u64 {
        let (view, id) = self.all[item];
        match by {
            Criterion::Id => id.map_or(0, Identity::hash),
            Criterion::Kind => 0,
            Criterion::Glance => glance(view),
            Criterion::Contents => view.hash(),
        }
    }

    fn compare(&self, by: Criterion, a: usize, b: usize) -> Ordering {
        let ((a, a_id), (b, b_id)) = (self.all[a], self.all[b]);
        match by {
            Criterion::Id => a_id.zip(b_id).map(|(a, b)| a.compare(b)),
            Criterion::Kind => a
                .as_bean()
                .zip(b.as_bean())
                .map(|(a, b)| a.compare_identity(b)),
            Criterion::Glance | Criterion::Contents => (!a.equal(b)).then(|| a.compare(b)),
        }
        .unwrap_or(Ordering::Equal)
    }

    /// Shows `visit` each class of the `chosen` that `by` does not tell apart. It sorts, where a hash
    /// table could be made slow by chosen input or by `compare_with`.
    fn each_class(&self, by: Criterion, chosen: &[usize], visit: &mut dyn FnMut(&[usize])) {
        let mut class = Vec::new();
        if by == Criterion::Glance && chosen.len() <= FEW {
            return self.each_equal(chosen.to_vec(), visit);
        }
        let mut hashed: Vec<_> = chosen
            .iter()
            .map(|item| (self.hash(by, *item), *item))
            .collect();
        order_hashed(&mut hashed);
        let order = |a: usize, b: usize| self.compare(by, a, b);
        for run in hashed.chunk_by(|a, b| a.0 == b.0) {
            class.clear();
            class.extend(run.iter().map(|(_, item)| *item));
            let is_as_first = |item: &usize| match by {
                Criterion::Glance => self.all[class[0]].0.equal(self.all[*item].0),
                _ => order(class[0], *item).is_eq(),
            };
            if class[1..].iter().all(is_as_first) {
                visit(&class);
            } else if by == Criterion::Glance && class.len() <= FEW {
                self.each_equal(class.clone(), visit);
            } else if by == Criterion::Glance {
                self.each_class(Criterion::Contents, &class, visit);
            } else {
                class.order_by(|a, b| order(*a, *b));
                class
                    .chunk_by(|a, b| order(*a, *b).is_eq())
                    .for_each(&mut *visit);
            }
        }
    }

    /// Shows `visit` each class of equal elements, by comparing each with each.
    fn each_equal(&self, mut rest: Vec<usize>, visit: &mut dyn FnMut(&[usize])) {
        while let Some(&first) = rest.first() {
            let is_equal =
                |item: &mut usize| *item == first || self.all[first].0.equal(self.all[*item].0);
            visit(&rest.extract_if(.., is_equal).collect::<Vec<_>>());
        }
    }
}

/// Sorts items that have hashes. Those are spread evenly, so dealing the items out by the first bits
/// leaves little to compare.
pub(crate) fn order_hashed(items: &mut Vec<(u64, usize)>) {
    if items.len() <= FEW {
        return items.order();
    }
    let bits = items.len().ilog2();
    let pile = |(hash, _): &(u64, usize)| (hash >> (u64::BITS - bits)) as usize;
    let mut starts = vec![0; (1 << bits) + 1];
    items.iter().for_each(|item| starts[pile(item) + 1] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    for item in mem::replace(items, vec![(0, 0); items.len()]) {
        items[starts[pile(&item)]] = item;
        starts[pile(&item)] += 1;
    }
    items
        .chunk_by_mut(|a, b| pile(a) == pile(b))
        .for_each(Sort::order);
}

type ViewOf<'f, 'e> = &'f dyn Fn(usize) -> View<'e>;

/// For each id among `count` values, shows `visit` the numbers of those that have it.
pub(crate) fn each_id(count: usize, view: ViewOf<'_, '_>, visit: &mut dyn FnMut(&[usize])) {
    let items = Items::new(count, view);
    items.each_class(Criterion::Id, &items.by_id().0, visit);
}

impl Tokens {
    /// Tokens whose order does not depend on where the elements stand.
    pub(crate) fn of<'e>(left: Chosen<'e>, right: Chosen<'e>) -> Self {
        Self::new(left, right, Criterion::Contents)
    }

    /// Tokens in any order.
    pub(crate) fn unordered<'e>(left: Chosen<'e>, right: Chosen<'e>) -> Self {
        match have_one_model(left.0, right.0) {
            true => Self::new(left, right, Criterion::Glance),
            false => Self::new(left, right, Criterion::Contents),
        }
    }

    fn new<'e>((left, olds): Chosen<'e>, (right, news): Chosen<'e>, by: Criterion) -> Self {
        let view = |item: usize| match item.checked_sub(olds.len()) {
            None => left.view(olds[item]),
            Some(item) => right.view(news[item]),
        };
        let mut tokens = Self {
            all: vec![0; olds.len() + news.len()],
            left_len: olds.len(),
            is_id: Vec::new(),
        };
        let items = &Items::new(tokens.all.len(), &view);
        let (with_id, without) = items.by_id();
        tokens.classify(&with_id, Criterion::Id, items);
        tokens.classify(&without, by, items);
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

    fn classify(&mut self, chosen: &[usize], by: Criterion, items: &Items<'_>) {
        items.each_class(by, chosen, &mut |class| self.assign(class, by, items));
    }

    fn assign(&mut self, class: &[usize], by: Criterion, items: &Items<'_>) {
        let on_left = class.iter().filter(|item| **item < self.left_len).count();
        let is_ambiguous = class.len() > 2 && on_left != 0 && on_left != class.len();
        match by {
            Criterion::Id if is_ambiguous => self.classify(class, Criterion::Kind, items),
            Criterion::Kind if is_ambiguous => self.classify(class, Criterion::Contents, items),
            _ => {
                class
                    .iter()
                    .for_each(|item| self.all[*item] = self.is_id.len());
                self.is_id
                    .push(matches!(by, Criterion::Id | Criterion::Kind));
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
