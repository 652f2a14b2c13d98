//! Aligns tokens that repeat, and finds where more than one alignment is the shortest.
//!
//! Adding, removing and replacing an element each count as one edit. Every shortest alignment lies
//! between the one that removes as late as it can and the one that adds as late as it can, so what
//! those two agree on is certain.

use alloc::vec;
use alloc::vec::Vec;

use crate::diff::Gap;
use crate::limits::{MAX_MERGE_EDITS, MAX_MERGE_STEPS};

pub(super) struct Alignment {
    /// The equal pairs of one shortest alignment.
    pub(super) kept: Vec<(usize, usize)>,
    pub(super) doubts: Vec<Gap>,
}

/// Gives nothing if the lists are too far apart.
pub(super) fn align(a: &[usize], b: &[usize]) -> Option<Alignment> {
    let reach = Reach::of(a, b)?;
    let [one, other] = [true, false].map(|removes_late| reach.partners(a, b, removes_late));
    let kept_by = |partners: &[Option<usize>], x: usize| partners[x].filter(|y| a[x] == b[*y]);
    let agreed = (0..a.len()).filter_map(|x| Some((x, one[x].filter(|_| one[x] == other[x])?)));
    let (mut doubts, mut next) = (Vec::new(), (0, 0));
    for (x, y) in agreed.chain([(a.len(), b.len())]) {
        let (old, new) = (next.0..x, next.1..y);
        // Where no alignment keeps anything, the repeats play no part.
        if old
            .clone()
            .any(|x| kept_by(&one, x).or(kept_by(&other, x)).is_some())
        {
            doubts.push(Gap { old, new });
        }
        next = (x + 1, y + 1);
    }
    let kept = (0..a.len()).filter_map(|x| Some((x, kept_by(&one, x)?)));
    let kept = kept.collect();
    Some(Alignment { kept, doubts })
}

/// Ukkonen's table. Row `edits` has, for each diagonal `y + edits - x`, the farthest `x` in `a`
/// that so many edits get to.
struct Reach(Vec<Vec<Option<usize>>>);

impl Reach {
    fn of(a: &[usize], b: &[usize]) -> Option<Self> {
        let (mut reach, mut steps) = (Self(Vec::new()), MAX_MERGE_STEPS + a.len() + b.len());
        for edits in 0..=MAX_MERGE_EDITS {
            let before =
                |diagonal: usize, back: usize| *reach.0.last()?.get(diagonal.checked_sub(back)?)?;
            let mut row = vec![None; 2 * edits + 1];
            for (diagonal, far) in row.iter_mut().enumerate() {
                let [removed, replaced] = [0, 1].map(|back| before(diagonal, back).map(|x| x + 1));
                let start = removed.max(replaced).max(before(diagonal, 2));
                let start = start.or((edits == 0).then_some(0));
                let Some((start, end)) = start.zip((b.len() + edits).checked_sub(diagonal)) else {
                    continue;
                };
                let x = start.min(end).min(a.len());
                let Some(y) = (x + diagonal).checked_sub(edits) else {
                    continue;
                };
                let run = a[x..]
                    .iter()
                    .zip(&b[y..])
                    .take_while(|(a, b)| a == b)
                    .count();
                steps = steps.checked_sub(run)?;
                *far = Some(x + run);
            }
            reach.0.push(row);
            if reach.gets_to(edits, a.len(), b.len()) {
                return Some(reach);
            }
        }
        None
    }

    fn gets_to(&self, edits: usize, x: usize, y: usize) -> bool {
        let far = (y + edits)
            .checked_sub(x)
            .and_then(|diagonal| *self.0[edits].get(diagonal)?);
        far.is_some_and(|far| far >= x)
    }

    /// For each place in `a`, the place in `b` that keeps or replaces it.
    fn partners(&self, a: &[usize], b: &[usize], removes_late: bool) -> Vec<Option<usize>> {
        let mut partners = vec![None; a.len()];
        let (mut x, mut y, mut edits) = (a.len(), b.len(), self.0.len() - 1);
        while x > 0 && y > 0 {
            let is_one_less = |x, y| edits > 0 && self.gets_to(edits - 1, x, y);
            let is_equal = a[x - 1] == b[y - 1];
            let (late, early) = match removes_late {
                true => ((x - 1, y), (x, y - 1)),
                false => ((x, y - 1), (x - 1, y)),
            };
            if is_one_less(late.0, late.1) {
                ((x, y), edits) = (late, edits - 1);
            } else if is_equal || is_one_less(x - 1, y - 1) {
                (x, y, edits) = (x - 1, y - 1, edits - usize::from(!is_equal));
                partners[x] = Some(y);
            } else {
                ((x, y), edits) = (early, edits - 1);
            }
        }
        partners
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every alignment, with its number of edits.
    fn all(a: &[usize], b: &[usize], y: usize) -> Vec<(usize, Vec<Option<usize>>)> {
        let Some((first, rest)) = a.split_first() else {
            return vec![(b.len() - y, Vec::new())];
        };
        let mut found = Vec::new();
        for partner in (y..b.len()).map(Some).chain([None]) {
            let (own, next) =
                partner.map_or((1, y), |to| (to - y + usize::from(b[to] != *first), to + 1));
            for (edits, mut partners) in all(rest, b, next) {
                partners.insert(0, partner);
                found.push((own + edits, partners));
            }
        }
        found
    }

    #[test]
    fn what_is_kept_outside_the_doubts_is_kept_by_every_shortest_alignment() {
        let bits = |n: usize| (0..n.ilog2()).map(|bit| n >> bit & 1).collect::<Vec<_>>();
        for (a, b) in (1..64).flat_map(|a| (1..64).map(move |b| (bits(a), bits(b)))) {
            let mut shortest = all(&a, &b, 0);
            let fewest = shortest.iter().map(|(edits, _)| *edits).min();
            shortest.retain(|(edits, _)| Some(*edits) == fewest);
            let Alignment { kept, doubts } = align(&a, &b).unwrap();
            for x in 0..a.len() {
                let partner = shortest[0].1[x].filter(|y| a[x] == b[*y]);
                let certain = partner.filter(|_| shortest.iter().all(|(_, own)| own[x] == partner));
                let is_in_doubt = doubts.iter().any(|doubt| doubt.old.contains(&x));
                let found = kept.iter().find(|pair| pair.0 == x && !is_in_doubt);
                assert_eq!(found.map(|pair| pair.1), certain, "{a:?} {b:?} {x}");
            }
        }
    }
}
