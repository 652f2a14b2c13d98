//! The longest common subsequence of two lists of tokens, at a bounded cost.
//!
//! The diff crates bound their cost by a clock or by rules made for lines of text. A patch has to
//! be the same on every machine, and the shortest wherever elements are distinct.

use alloc::vec;
use alloc::vec::Vec;

/// Up to this many equal pairs for each element, all of them are tried.
const PAIRS_PER_ELEMENT: usize = 4;
/// The most edits that one search looks through. Its memory is half the square of this.
const MOST_EDITS: usize = 2048;
/// The fewest edits that a search looks through, however long the lists are.
const FEWEST_EDITS: usize = 16;
/// About how many steps may be spent beyond those that follow the lengths.
const STEPS: usize = 1 << 24;

/// Rising pairs of places with equal tokens, which are below `count`. It is the longest such list
/// if tokens seldom repeat or [`MOST_EDITS`] are enough, and otherwise a long one.
pub(crate) fn common_subsequence(a: &[usize], b: &[usize], count: usize) -> Vec<(usize, usize)> {
    let tally = |tokens: &[usize]| {
        let mut tally = vec![0_usize; count];
        tokens.iter().for_each(|token| tally[*token] += 1);
        tally
    };
    let in_b = tally(b);
    let pairs = a.iter().map(|token| in_b[*token]);
    if pairs.fold(0, usize::saturating_add) <= PAIRS_PER_ELEMENT * (a.len() + b.len()) {
        return by_pairs(a, b, in_b);
    }
    // A token that only one side has would use up edits.
    let shared = |tokens: &[usize], other: &[usize]| -> (Vec<usize>, Vec<usize>) {
        let numbered = tokens.iter().copied().enumerate();
        numbered.filter(|(_, token)| other[*token] > 0).unzip()
    };
    let ((a_places, a), (b_places, b)) = (shared(a, &in_b), shared(b, &tally(a)));
    let found = by_edits(&a, &b).into_iter();
    found.map(|(x, y)| (a_places[x], b_places[y])).collect()
}

/// Hunt and Szymanski's method: the longest rising chain among all the equal pairs.
fn by_pairs(a: &[usize], b: &[usize], mut starts: Vec<usize>) -> Vec<(usize, usize)> {
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    starts.push(total);
    // The places of each token in `b`, falling, so that no chain takes two for one place in `a`.
    let mut places = vec![0; b.len()];
    for (y, token) in b.iter().enumerate() {
        starts[*token] -= 1;
        places[starts[*token]] = y;
    }
    // Each pair with the one before it, and for each length the chain that ends soonest in `b`.
    let mut chains: Vec<(usize, usize, Option<usize>)> = Vec::new();
    let mut ends: Vec<usize> = Vec::new();
    for (x, token) in a.iter().enumerate() {
        for &y in &places[starts[*token]..starts[token + 1]] {
            let len = ends.partition_point(|end| chains[*end].1 < y);
            match ends.get_mut(len) {
                Some(end) if chains[*end].1 == y => continue,
                Some(end) => *end = chains.len(),
                None => ends.push(chains.len()),
            }
            chains.push((x, y, len.checked_sub(1).map(|before| ends[before])));
        }
    }
    let longest = core::iter::successors(ends.last().copied(), |link| chains[*link].2);
    let mut found: Vec<_> = longest
        .map(|link| (chains[link].0, chains[link].1))
        .collect();
    found.reverse();
    found
}

/// Myers's method. A search that runs out keeps the way to the farthest point that it reached, and
/// a shorter one starts from there.
fn by_edits(a: &[usize], b: &[usize]) -> Vec<(usize, usize)> {
    let (mut found, mut x, mut y, mut edits) = (Vec::new(), 0, 0, MOST_EDITS);
    while x < a.len() && y < b.len() {
        let start = found.len();
        let (far_x, far_y) = search(&a[x..], &b[y..], edits, &mut |at_x, at_y| {
            found.push((x + at_x, y + at_y));
        });
        found[start..].reverse();
        (x, y) = (x + far_x, y + far_y);
        edits = (STEPS / (a.len() + b.len())).clamp(FEWEST_EDITS, MOST_EDITS);
    }
    found
}

/// Gives the farthest point within `most` edits, and shows the equal pairs on the way to it to
/// `visit`, the last first.
fn search(
    a: &[usize],
    b: &[usize],
    most: usize,
    visit: &mut dyn FnMut(usize, usize),
) -> (usize, usize) {
    // Row `edits` has, for each number of removals among those edits, how far in `a` they get.
    let mut reach: Vec<Option<usize>> = Vec::new();
    let cell = |edits: usize, removals: usize| edits * (edits + 1) / 2 + removals;
    let y_of = |x: usize, edits: usize, removals: usize| x + edits - 2 * removals;
    // Where the last edit ends, and the number of removals before it.
    let arrival = |reach: &[Option<usize>], edits: usize, removals: usize| {
        let Some(before) = edits.checked_sub(1) else {
            return Some((0, 0));
        };
        let added = (removals <= before)
            .then(|| Some((reach[cell(before, removals)]?, removals)))
            .flatten()
            .filter(|(x, _)| y_of(*x, edits, removals) <= b.len());
        let removed = removals
            .checked_sub(1)
            .and_then(|fewer| Some((reach[cell(before, fewer)]? + 1, fewer)))
            .filter(|(x, _)| *x <= a.len());
        added.max(removed)
    };
    let (mut steps, mut best) = (0, (0, 0, 0, 0));
    for edits in 0..=most {
        for removals in 0..=edits {
            let far = arrival(&reach, edits, removals).map(|(x, _)| {
                let y = y_of(x, edits, removals);
                let run = a[x..]
                    .iter()
                    .zip(&b[y..])
                    .take_while(|(a, b)| a == b)
                    .count();
                steps += run;
                best = best.max((x + y + 2 * run, x + run, edits, removals));
                x + run
            });
            reach.push(far);
        }
        if best.0 == a.len() + b.len() || steps > STEPS + FEWEST_EDITS * (a.len() + b.len()) {
            break;
        }
    }
    let (distance, far_x, last, mut removals) = best;
    for edits in (0..=last).rev() {
        if let Some(end) = reach[cell(edits, removals)]
            && let Some((start, before)) = arrival(&reach, edits, removals)
        {
            (start..end)
                .rev()
                .for_each(|x| visit(x, y_of(x, edits, removals)));
            removals = before;
        }
    }
    (far_x, distance - far_x)
}
