//! Finds the elements of a gap that were edited rather than replaced.

use alloc::vec;
use alloc::vec::Vec;

use super::Chosen;
use crate::diff::identity::Identity;
use crate::diff::twins::Twins;
use crate::model::{BeanView, Mismatch, Shape, Structure, View};

/// The likeness of equal values.
const WHOLE: usize = 1 << 12;
/// The least likeness of a pair.
const HALF: usize = WHOLE / 2;
/// How many levels are looked into. Two beans, lists or maps below that count as half alike.
const LEVELS: usize = 6;
/// Up to this many possible pairs, the best choice among them is found.
const MOST_PAIRS: usize = 1 << 12;
/// Up to this many, it is first asked whether there is a choice to make.
const FEW_PAIRS: usize = 64;

/// How alike two elements are, or 0 if they are not to be paired.
fn of_elements(a: View<'_>, b: View<'_>) -> usize {
    match (Identity::of(a), Identity::of(b)) {
        (Some(x), Some(y)) if x.compare(y).is_ne() => 0,
        (Some(_), Some(_)) => HALF + of_parts(a, b, LEVELS) / 2,
        _ if told_by_fields(a, b, Mismatch::NONE) == Some(false) => 0,
        _ => Some(of_parts(a, b, LEVELS))
            .filter(|likeness| *likeness >= HALF)
            .unwrap_or(0),
    }
}

/// Whether the likeness of two elements is not 0.
pub(super) fn are_alike(a: View<'_>, b: View<'_>, known: Mismatch) -> bool {
    match Identity::of(a).and_then(|x| Some((x, Identity::of(b)?))) {
        Some((x, y)) => x.compare(y).is_eq(),
        None => told_by_fields(a, b, known).unwrap_or_else(|| of_parts(a, b, LEVELS) >= HALF),
    }
}

/// Whether two beans of one type are at least half alike, if it is enough to know which of their
/// fields are equal. Leaves take the least time and can also say no, so they are asked first.
fn told_by_fields(a: View<'_>, b: View<'_>, known: Mismatch) -> Option<bool> {
    let all = Twins::of(a, b, known)?;
    let count = all.compared();
    let (mut equal, mut unequal) = (known.step().unwrap_or_default().0, 0);
    let (mut twins, mut asks_leaves) = (all.clone(), true);
    while 2 * equal < count.max(1) {
        let Some(twin) = twins.next() else {
            (twins, asks_leaves) = asks_leaves.then(|| (all.clone(), false))?;
            continue;
        };
        if matches!(twin.property.model().structure(), Structure::Leaf(_)) == asks_leaves {
            match twins.unless_equal(&twin) {
                None => equal += 1,
                Some((_, mismatch)) if asks_leaves && mismatch.is_found() => unequal += 1,
                Some(_) => {}
            }
        }
        if 2 * unequal > count {
            return Some(false);
        }
    }
    Some(true)
}

fn of_values(a: View<'_>, b: View<'_>, levels: usize) -> usize {
    if a.equal(b) {
        WHOLE
    } else {
        of_parts(a, b, levels)
    }
}

/// The mean likeness of the parts of two values that differ.
fn of_parts(a: View<'_>, b: View<'_>, levels: usize) -> usize {
    let (sum, count) = match (a.present(), b.present()) {
        (Shape::Bean(a), Shape::Bean(b)) if a.compare_identity(b).is_ne() => return 0,
        (Shape::Bean(_), Shape::Bean(_))
        | (Shape::List(_), Shape::List(_))
        | (Shape::Map(_), Shape::Map(_))
            if levels == 0 =>
        {
            return HALF;
        }
        (Shape::Bean(a), Shape::Bean(b)) => of_properties(a, b, levels - 1),
        (Shape::List(a), Shape::List(b)) => {
            let (a, b) = (a.to_vec(), b.to_vec());
            let from_end = a.iter().rev().zip(b.iter().rev());
            let end = from_end.take_while(|(a, b)| a.equal(**b)).count();
            let rest = a[..a.len() - end].iter().zip(&b[..b.len() - end]);
            let sum: u64 = rest
                .map(|(a, b)| of_values(*a, *b, levels - 1) as u64)
                .sum();
            (sum + end as u64 * WHOLE as u64, a.len().max(b.len()))
        }
        (Shape::Map(a), Shape::Map(b)) => {
            let mut sum = 0;
            a.each_unordered(|key, value| {
                let peer = b.get(key.any());
                sum += peer.map_or(0, |peer| of_values(value, peer.1, levels - 1) as u64);
            });
            (sum, a.len().max(b.len()))
        }
        _ => return 0,
    };
    (sum / count.max(1) as u64) as usize
}

fn of_properties(a: BeanView<'_>, b: BeanView<'_>, levels: usize) -> (u64, usize) {
    let lines_up = a.lines_up_with(b);
    let likeness = |at: usize| {
        let peer = if lines_up {
            at
        } else {
            b.position(a.name(at))?
        };
        let (mine, theirs) = (a.get(at), b.get(peer));
        Some(match a.comparator(at) {
            None => of_values(mine.view(), theirs.view(), levels),
            order => WHOLE * usize::from(mine.view().equal_by(order, theirs.view())),
        } as u64)
    };
    let count = a.compared().count().max(b.compared().count());
    (a.compared().filter_map(likeness).sum(), count)
}

type Likeness<'f> = &'f dyn Fn(usize, usize) -> usize;

/// Rising pairs of places among the chosen elements, whose likeness is not 0.
pub(crate) fn pair_alike(
    (left, olds): Chosen<'_>,
    (right, news): Chosen<'_>,
) -> Vec<(usize, usize)> {
    let likeness = &|a: usize, b: usize| of_elements(left.view(olds[a]), right.view(news[b]));
    let is_alike =
        &|a: usize, b: usize| are_alike(left.view(olds[a]), right.view(news[b]), Mismatch::NONE);
    let (olds, news) = (olds.len(), news.len());
    match olds.saturating_mul(news) {
        0 => Vec::new(),
        1..=FEW_PAIRS if let Some(pairs) = unrivalled_pairs(olds, news, is_alike) => pairs,
        1..=MOST_PAIRS => best_pairs(olds, news, likeness),
        _ => near_pairs(olds, news, likeness),
    }
}

/// All the pairs that are alike, unless two stand in each other's way. How alike they are, which
/// takes a look at all of each, then plays no part.
fn unrivalled_pairs(
    olds: usize,
    news: usize,
    is_alike: &dyn Fn(usize, usize) -> bool,
) -> Option<Vec<(usize, usize)>> {
    let mut pairs: Vec<(usize, usize)> = Vec::new();
    for (a, b) in (0..olds).flat_map(|a| (0..news).map(move |b| (a, b))) {
        match pairs.last() {
            _ if !is_alike(a, b) => {}
            Some(last) if last.0 == a || last.1 >= b => return None,
            _ => pairs.push((a, b)),
        }
    }
    Some(pairs)
}

/// The pairs with the greatest sum of likenesses.
fn best_pairs(olds: usize, news: usize, likeness: Likeness<'_>) -> Vec<(usize, usize)> {
    let cell = |a: usize, b: usize| a * (news + 1) + b;
    // The greatest sum from each two places on, and whether it starts by pairing them.
    let mut best = vec![(0, false); cell(olds, news) + 1];
    for a in (0..olds).rev() {
        for b in (0..news).rev() {
            let own = likeness(a, b);
            let without = best[cell(a + 1, b)].0.max(best[cell(a, b + 1)].0);
            best[cell(a, b)] = (own + best[cell(a + 1, b + 1)].0, own > 0).max((without, false));
        }
    }
    let (mut pairs, mut a, mut b) = (Vec::new(), 0, 0);
    while a < olds && b < news {
        if best[cell(a, b)].1 {
            pairs.push((a, b));
            (a, b) = (a + 1, b + 1);
        } else if best[cell(a + 1, b)].0 == best[cell(a, b)].0 {
            a += 1;
        } else {
            b += 1;
        }
    }
    pairs
}

/// Goes through both sides in linear time, taking the best pair close by. It looks further each
/// time that it has gone twice as long without one.
fn near_pairs(olds: usize, news: usize, likeness: Likeness<'_>) -> Vec<(usize, usize)> {
    let (mut pairs, mut a, mut b, mut misses) = (Vec::new(), 0, 0, 0_usize);
    while a < olds && b < news {
        let reach = match misses {
            0 => 1,
            _ if misses.is_power_of_two() => misses,
            _ => 0,
        };
        let aside = (1..=reach).flat_map(|skip| [(a + skip, b), (a, b + skip)]);
        let near = aside.filter(|(a, b)| *a < olds && *b < news);
        let (best, found) = near.fold((likeness(a, b), (a, b)), |best, (a, b)| {
            let own = likeness(a, b);
            if own > best.0 { (own, (a, b)) } else { best }
        });
        if best > 0 {
            pairs.push(found);
            (a, b, misses) = (found.0 + 1, found.1 + 1, 0);
        } else {
            // The side with more to go is the one that has elements with no peer.
            let (old_rest, new_rest) = (olds - a, news - b);
            a += usize::from(old_rest >= new_rest);
            b += usize::from(new_rest >= old_rest);
            misses += 1;
        }
    }
    pairs
}
