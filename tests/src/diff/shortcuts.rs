//! A diff of derived values follows what their comparison has found. One of `Value`s cannot.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};

use beans::ChangeKind::{Added, Modified, Moved, Removed};
use beans::{Ref, Value, prelude::*};
use fastrand::Rng;

use super::changes;
use super::samples::{address, people, stir};

#[derive(Bean, Clone)]
struct Tree {
    #[bean(ignore)]
    visits: u8,
    size: u8,
    below: Below,
    #[bean(ignore)]
    cache: u8,
    note: Option<(u8, u8)>,
}

#[derive(Bean, Clone)]
enum Below {
    Numbers(Vec<u8>),
    Boxed(Option<Box<Tree>>),
    Listed { count: u8, trees: Vec<Tree> },
    Named(Directory),
}

#[derive(Bean, Clone)]
#[bean(transparent)]
struct Directory(BTreeMap<u8, Tree>);

/// Its lists are long enough, and it is deep enough, that the way to a change takes several words.
fn tree(rng: &mut Rng, depth: u8) -> Tree {
    let below = match (depth, rng.u8(..3)) {
        (0, _) => Below::Numbers(vec![0; 130]),
        (_, 0) => Below::Boxed(Some(tree(rng, depth - 1).into())),
        (_, 1) => Below::Listed {
            count: 0,
            trees: [0, 1, depth]
                .map(|own| tree(rng, own.min(depth - 1)))
                .into(),
        },
        _ => Below::Named(Directory(
            [(0, tree(rng, 0)), (1, tree(rng, depth - 1))].into(),
        )),
    };
    Tree {
        visits: rng.u8(..),
        size: rng.u8(..3),
        below,
        cache: 0,
        note: Some((0, 0)),
    }
}

fn edit(rng: &mut Rng, tree: &mut Tree) {
    tree.cache = rng.u8(..);
    match (&mut tree.below, rng.u8(..24)) {
        (_, 0) => tree.size = rng.u8(..3),
        (_, 1) => tree.note = rng.bool().then(|| (0, rng.u8(..2))),
        (Below::Listed { count, .. }, 2) => *count += 1,
        (Below::Listed { trees, .. }, 3) => trees.rotate_left(1),
        (Below::Named(named), 3) => drop(named.0.pop_first()),
        (Below::Numbers(numbers), _) => numbers[rng.usize(124..130)] += 1,
        (Below::Boxed(inner), _) => inner.iter_mut().for_each(|inner| edit(rng, inner)),
        (Below::Listed { trees, .. }, _) => {
            let at = rng.usize(..trees.len());
            edit(rng, &mut trees[at]);
        }
        (Below::Named(named), _) => named.0.values_mut().for_each(|inner| edit(rng, inner)),
    }
}

#[test]
fn a_deep_tree_has_the_changes_of_its_value() {
    let (mut rng, mut count) = (Rng::with_seed(1), 0);
    for _ in 0..150 {
        let left = tree(&mut rng, 6);
        let mut right = left.clone();
        (0..rng.u8(1..4)).for_each(|_| edit(&mut rng, &mut right));
        let (found, values) = (beans::diff(&left, &right), [&left, &right].map(Value::of));
        assert_eq!(
            changes(&found),
            changes(&beans::diff(&values[0], &values[1]))
        );
        count += found.changes().count();
    }
    assert!(count > 300, "{count}");
}

/// A list beside a `Value` is aligned by tokens alone, once its gaps hold more than a few elements.
#[test]
fn many_edits_in_place_are_aligned_as_by_tokens() {
    let mut rng = Rng::with_seed(2);
    let row = |rng: &mut Rng| (rng.u8(..3), rng.u8(..30), vec![rng.u8(..2)]);
    for _ in 0..300 {
        let left: Vec<_> = (0..60).map(|_| row(&mut rng)).collect();
        let mut right = left.clone();
        right.iter_mut().step_by(7).for_each(|row| row.2[0] ^= 1);
        stir(&mut rng, &mut right, row, |_, row| row.0 += 1);
        let value = Value::of(&right);
        assert_eq!(
            changes(&beans::diff(&left, &right)),
            changes(&beans::diff(&Ref::from(&left), &Ref::from(&value)))
        );
    }
}

#[test]
fn elements_that_change_places_among_edits_are_not_taken_for_edits() {
    let kinds = |diff: beans::Diff<'_>| {
        let count = |kind| diff.changes().filter(|own| own.kind() == kind).count();
        [Added, Removed, Modified, Moved].map(count)
    };
    let left = people(0..200);
    let mut right = left.clone();
    right.iter_mut().step_by(20).for_each(|own| own.age += 1);
    right.swap(10, 190);
    assert_eq!(kinds(beans::diff(&left, &right)), [0, 0, 10, 2]);

    let left: Vec<_> = (0..200).map(|n| address("High", "York", n)).collect();
    let mut right = left.clone();
    for n in (0..200).step_by(20) {
        right[n] = address("Low", "York", n as u32);
    }
    right.swap(10, 11);
    assert_eq!(kinds(beans::diff(&left, &right)), [1, 1, 10, 0]);
}

#[test]
fn what_comes_before_a_change_is_compared_once_for_all_the_levels_above_it() {
    thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });

    #[derive(Bean, Clone)]
    struct Counted(#[bean(compare_with = counting)] u8);

    fn counting(a: &u8, b: &u8) -> std::cmp::Ordering {
        LOOKS.set(LOOKS.get() + 1);
        a.cmp(b)
    }

    let [left, right] = [1, 2].map(|last| {
        let rows = vec![(0, 0, vec![Counted(0); 100], last)];
        vec![(0, BTreeMap::from([('a', vec![(0, rows)])]))]
    });
    assert_eq!(changes(&beans::diff(&left, &right)).len(), 1);
    assert_eq!(LOOKS.get(), 100);
}

#[test]
fn maps_whose_keys_tie_are_equal_in_any_order() {
    #[derive(Bean, PartialEq, Eq, PartialOrd, Ord, Hash)]
    struct Key(#[bean(ignore)] u8, u8);

    let entries = |values: [u8; 2]| [(Key(0, 7), values[0]), (Key(1, 7), values[1])];
    for (other, is_equal) in [([2, 1], true), ([1, 2], true), ([2, 2], false)] {
        let sorted = [[1, 2], other].map(|values| BTreeMap::from(entries(values)));
        assert_eq!(beans::equal(&sorted[0], &sorted[1]), is_equal);
        let hashed = [[1, 2], other].map(|values| HashMap::from(entries(values)));
        assert_eq!(beans::equal(&hashed[0], &hashed[1]), is_equal);
    }
}

#[test]
fn a_hash_map_has_the_changes_of_its_value() {
    let rng = &mut Rng::with_seed(9);
    for _ in 0..300 {
        let [old, new] = [(); 2].map(|()| {
            let (len, mut number) = (rng.usize(..40), || rng.u8(..6));
            let entry = |_| ((number(), number().to_string()), vec![number() / 4]);
            HashMap::<_, _>::from_iter((0..len).map(entry))
        });
        let copies = [&old, &new].map(Value::of);
        assert_eq!(
            beans::diff(&old, &new).to_string(),
            beans::diff(&copies[0], &copies[1]).to_string()
        );
    }
}
