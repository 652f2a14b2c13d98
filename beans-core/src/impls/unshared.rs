//! Finds the entries in which two maps differ, where the keys' own equality and order are the model's.

use super::maps::{Keyed, erase};
use crate::Modeled;
use crate::lockstep::{self, Same};
use crate::model::{Mismatch, Order, Pair};

type Visit<'a, 'v> = &'v mut dyn FnMut([Option<Pair<'a>>; 2], Mismatch);

/// `known` is what a comparison of the two has found.
pub(super) fn each<'a, M: Keyed>(maps: [&'a M; 2], known: Mismatch, visit: Visit<'a, '_>) {
    if const { matches!(M::ORDER, Order::Sorted) } {
        side_by_side(maps, known, visit);
    } else {
        by_looking_up(maps, visit);
    }
}

fn side_by_side<'a, M: Keyed>([a, b]: [&'a M; 2], known: Mismatch, visit: Visit<'a, '_>) {
    let (mut left, mut right) = (a.entries(), b.entries());
    if let Some((equal, own)) = known.step() {
        visit(
            [left.nth(equal).map(erase), right.nth(equal).map(erase)],
            own,
        );
    }
    let (mut old, mut new) = (left.next(), right.next());
    loop {
        let order = match (old, new) {
            (Some(old), Some(new)) => old.0.__walk::<lockstep::Order>(new.0),
            (None, None) => return,
            _ => old.is_none().cmp(&new.is_none()),
        };
        let sides = [old.filter(|_| order.is_le()), new.filter(|_| order.is_ge())];
        let own = match sides {
            [Some(old), Some(new)] => old.1.__walk::<Same>(new.1),
            _ => Mismatch::SOMEWHERE,
        };
        if own.is_found() {
            visit([sides[0].map(erase), sides[1].map(erase)], own);
        }
        if order.is_le() {
            old = left.next();
        }
        if order.is_ge() {
            new = right.next();
        }
    }
}

fn by_looking_up<'a, M: Keyed>([a, b]: [&'a M; 2], visit: Visit<'a, '_>) {
    // Mostly the smaller has no key of its own, and so needs no pass.
    let is_turned = a.entries().len() < b.entries().len();
    let (larger, smaller) = if is_turned { (b, a) } else { (a, b) };
    let mut visit = |mut sides: [Option<Pair<'a>>; 2], own| {
        if is_turned {
            sides.reverse();
        }
        visit(sides, own);
    };
    let mut unseen = smaller.entries().len();
    for entry in larger.entries() {
        let Some(peer) = smaller.entry_of(entry.0) else {
            visit([Some(erase(entry)), None], Mismatch::SOMEWHERE);
            continue;
        };
        unseen = unseen.saturating_sub(1);
        let own = entry.1.__walk::<Same>(peer.1);
        if own.is_found() {
            visit([Some(erase(entry)), Some(erase(peer))], own);
        }
    }
    let lone = smaller
        .entries()
        .filter(|(key, _)| larger.entry_of(key).is_none());
    for entry in lone.take(unseen) {
        visit([None, Some(erase(entry))], Mismatch::SOMEWHERE);
    }
}
