//! Looks for signs that an element with no id was moved as well as edited.
//!
//! A trait is a leaf together with where it stands in its element. One that an element loses and
//! another gains may have travelled, and then the two may be one element. This can only make a
//! merge clash, or order what both sides add at one place: it never moves an edit.

use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ops::Range;

use crate::diff::Elements;
use crate::model::{Shape, View};
use crate::patch::digest::Digest;
use crate::sort::Sort;

/// The weight of a trait that only one element has.
const WHOLE: u64 = 1 << 32;

/// The traits of the elements that one side changed.
pub(super) struct Clues<'a> {
    base: &'a Elements<'a>,
    side: &'a Elements<'a>,
    /// Those that they had in the base.
    had: Traits,
    lost: Traits,
    gained: Traits,
    /// Those of all the elements of the base.
    in_base: OnceCell<Traits>,
}

impl<'a> Clues<'a> {
    /// `changed` has the indices of each changed element, in the base and on the side.
    pub(super) fn new(
        base: &'a Elements<'a>,
        side: &'a Elements<'a>,
        changed: impl Iterator<Item = (Option<usize>, Option<usize>)>,
    ) -> Self {
        let [mut had, mut lost, mut gained] = [(); 3].map(|()| Vec::new());
        for (old, new) in changed {
            let old = Traits::of(old.map(|old| base.view(old)));
            let new = Traits::of(new.map(|new| side.view(new)));
            lost.extend(old.without(&new));
            gained.extend(new.without(&old));
            had.extend(old.0);
        }
        Self {
            base,
            side,
            had: Traits::new(had),
            lost: Traits::new(lost),
            gained: Traits::new(gained),
            in_base: OnceCell::new(),
        }
    }

    /// Whether as much speaks for either of a pair being another changed element as for their being
    /// one.
    pub(super) fn has_rival(&self, old: usize, new: usize) -> bool {
        let [old, new] = [self.base.view(old), self.side.view(new)].map(|own| Traits::of([own]));
        let own = old
            .0
            .iter()
            .filter(|own| new.count(**own) > 0 && self.had.count(**own) == 1);
        let travelled = |own: u64| match (self.lost.count(own), self.gained.count(own)) {
            (0, _) | (_, 0) => 0,
            (lost, gained) => WHOLE / lost.max(gained) as u64,
        };
        let left: u64 = old.without(&new).map(travelled).sum();
        let came: u64 = new.without(&old).map(travelled).sum();
        left.max(came) >= (own.count() as u64 * WHOLE).max(1)
    }

    /// Whether something that only this element had turns up in another.
    pub(super) fn has_heir(&self, old: usize) -> bool {
        self.first_with_heir([old], 0..0).is_some()
    }

    /// The first of `olds` that has an heir, if a trait that is still `within` this stretch of the
    /// side does not count.
    pub(super) fn first_with_heir(
        &self,
        olds: impl IntoIterator<Item = usize>,
        within: Range<usize>,
    ) -> Option<usize> {
        let all = || Traits::of((0..self.base.len()).map(|at| self.base.view(at)));
        let within = Traits::of(within.map(|at| self.side.view(at)));
        olds.into_iter().find(|old| {
            Traits::of([self.base.view(*old)])
                .without(&within)
                .any(|own| {
                    self.gained.count(own) > 0 && self.in_base.get_or_init(all).count(own) == 1
                })
        })
    }
}

/// The sorted hashes of some traits.
struct Traits(Vec<u64>);

impl Traits {
    fn new(mut hashes: Vec<u64>) -> Self {
        hashes.order();
        Self(hashes)
    }

    fn of<'a>(elements: impl IntoIterator<Item = View<'a>>) -> Self {
        let mut hashes = Vec::new();
        for element in elements {
            collect(element, Digest::START, &mut hashes);
        }
        Self::new(hashes)
    }

    fn count(&self, hash: u64) -> usize {
        self.0.partition_point(|own| *own <= hash) - self.0.partition_point(|own| *own < hash)
    }

    fn without(&self, other: &Self) -> impl Iterator<Item = u64> {
        self.0.iter().copied().filter(|own| other.count(*own) == 0)
    }
}

fn collect(value: View<'_>, place: Digest, hashes: &mut Vec<u64>) {
    match value.present() {
        Shape::Bean(bean) if !bean.is_empty() => {
            for at in bean.compared() {
                collect(bean.get(at).view(), place.text(bean.name(at)), hashes);
            }
        }
        Shape::List(list) => {
            for (at, element) in (0..).zip(list.to_vec()) {
                collect(element, place.number(at), hashes);
            }
        }
        Shape::Map(map) => {
            map.each_unordered(|key, value| collect(value, place.value(key), hashes))
        }
        _ => hashes.push(place.value(value).hash),
    }
}
