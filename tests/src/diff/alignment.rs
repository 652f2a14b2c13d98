//! Which element on the left is which on the right.

use beans::ChangeKind::{Added, Modified, Moved, Removed};
use beans::prelude::*;
use fastrand::Rng;

use super::changes;
use super::samples::{Person, Shape, address, people, person, stir};

/// The length of the longest common subsequence, by the full table.
fn longest<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    let mut row = vec![0; right.len() + 1];
    for a in left {
        let above = row.clone();
        for (at, b) in right.iter().enumerate() {
            row[at + 1] = if a == b {
                above[at] + 1
            } else {
                row[at].max(above[at + 1])
            };
        }
    }
    row[right.len()]
}

/// The number of changes, once their patch has been seen to work in both directions.
fn count<T: Modeled + Clone>(left: &T, right: &T) -> usize {
    let (patch, mut value) = (beans::diff(left, right).to_patch(), left.clone());
    patch.apply(&mut value).unwrap();
    assert!(beans::equal(&value, right));
    patch.invert().apply(&mut value).unwrap();
    assert!(beans::equal(&value, left));
    patch.len()
}

#[test]
fn order_and_repeats_count() {
    assert_eq!(count(&vec!['a', 'b'], &vec!['b', 'a']), 2);
    let diff = changes(&beans::diff(&vec!['a', 'a', 'b'], &vec!['a', 'b']));
    assert_eq!(diff, [(Removed, "[1]".into())]);
}

#[test]
fn one_element_in_front_of_a_thousand_is_one_change() {
    let one = [(Added, "[0]".to_string())];
    let numbers = |from| (from..=1000).collect::<Vec<u32>>();
    let addresses = |from| {
        Some(
            (from..=1000)
                .map(|n| address("a", "b", n))
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(changes(&beans::diff(&numbers(1), &numbers(0))), one);
    assert_eq!(changes(&beans::diff(&addresses(1), &addresses(0))), one);
    assert_eq!(
        changes(&beans::diff(&people(1..=1000), &people(0..=1000))),
        one
    );
}

#[test]
fn leaves_have_the_fewest_changes() {
    let mut rng = Rng::with_seed(3);
    for round in 0..1500 {
        let (most, kinds) = [(8, 2), (8, 6), (40, 2), (40, 30), (150, 3)][round % 5];
        let list = |rng: &mut Rng| {
            (0..rng.usize(..most))
                .map(|_| rng.u8(..kinds))
                .collect::<Vec<_>>()
        };
        let left = list(&mut rng);
        let mut right = left.clone();
        match rng.bool() {
            true => right = list(&mut rng),
            false => stir(
                &mut rng,
                &mut right,
                |rng| rng.u8(..kinds),
                |_, n| *n += 100,
            ),
        }
        let fewest = left.len() + right.len() - 2 * longest(&left, &right);
        assert_eq!(count(&left, &right), fewest, "{left:?} {right:?}");
    }
}

#[test]
fn beans_with_ids_have_the_fewest_moves() {
    let mut rng = Rng::with_seed(4);
    for round in 0..1000 {
        let left = people(0..rng.u64(..20));
        let mut right = left.clone();
        stir(
            &mut rng,
            &mut right,
            |rng| person(rng.u64(100..)),
            |_, p| p.age += 1,
        );
        if round % 3 == 0 {
            rng.shuffle(&mut right);
        }
        let [old, new] = [&left, &right].map(|list| list.iter().map(|p| p.id).collect::<Vec<_>>());
        let kept: Vec<_> = right.iter().filter(|p| old.contains(&p.id)).collect();
        let edited = kept.iter().filter(|p| p.age != 30).count();
        let fewest = old.len() + new.len() - kept.len() - longest(&old, &new) + edited;
        assert_eq!(count(&left, &right), fewest, "{old:?} {new:?}");
    }
}

#[test]
fn an_edit_inside_a_moved_bean_is_reported_too() {
    let (left, mut right) = (people([1, 2, 3]), people([3, 1, 2]));
    right[0].age = 9;
    let diff = beans::diff(&left, &right);
    assert_eq!(
        changes(&diff),
        [(Moved, "[0]".into()), (Modified, "[0].age".into())]
    );
    assert_eq!(diff.changes().next().unwrap().moved_from(), Some(2));
}

#[test]
fn ids_are_found_in_variants_and_pointers_and_may_be_composite() {
    #[derive(Bean, Clone)]
    struct Line {
        #[bean(id)]
        book: char,
        #[bean(id)]
        number: u8,
    }

    let lines = |keys: [(char, u8); 3]| {
        keys.map(|(book, number)| Box::new(Line { book, number }))
            .to_vec()
    };
    let (left, right) = (
        lines([('a', 1), ('a', 2), ('b', 1)]),
        lines([('b', 1), ('a', 1), ('a', 2)]),
    );
    assert_eq!(
        changes(&beans::diff(&left, &right)),
        [(Moved, "[0]".into())]
    );

    // Each variant counts its ids by itself.
    let owner = |age| Shape::Owner(Box::new(Person { age, ..person(1) }));
    let guests = [1, 2].map(|id| Shape::Guest(person(id)));
    let (left, right) = (
        [&[owner(1)], &guests[..]].concat(),
        [&guests[..], &[owner(2)]].concat(),
    );
    assert_eq!(
        changes(&beans::diff(&left, &right)),
        [(Moved, "[2]".into()), (Modified, "[2].age".into())]
    );
    assert_eq!(
        changes(&beans::diff(&vec![owner(30)], &guests[..1].to_vec())),
        [(Modified, "[0]".into())]
    );
}

#[test]
fn a_repeated_id_is_told_apart_by_contents() {
    let twins = |ages: &[u32]| {
        ages.iter()
            .map(|&age| Person { age, ..person(1) })
            .collect::<Vec<_>>()
    };
    assert_eq!(count(&twins(&[1, 2, 3]), &twins(&[2])), 2);
    assert_eq!(count(&twins(&[1, 2, 3]), &twins(&[3, 1, 2])), 1);
    assert_eq!(count(&twins(&[1, 2, 3]), &twins(&[4, 2, 5])), 2);
}

#[test]
fn beans_without_ids_are_paired_only_if_mostly_alike() {
    let left = vec![address("High St", "Leeds", 1)];
    let right = vec![
        address("Low St", "Leeds", 2),
        address("High St", "Leeds", 3),
    ];
    assert_eq!(
        changes(&beans::diff(&left, &right)),
        [(Added, "[0]".into()), (Modified, "[1].number".into())]
    );
    assert_eq!(
        changes(&beans::diff(&left, &right[..1].to_vec())),
        [(Removed, "[0]".into()), (Added, "[0]".into())]
    );
}

#[test]
fn a_long_run_of_edited_beans_stays_paired_across_insertions() {
    let list = |city, skipped: std::ops::Range<u32>| -> Vec<_> {
        let numbers = (0..500).filter(|n| !skipped.contains(n));
        numbers
            .map(|n| address(&format!("street {n}"), city, n))
            .collect()
    };
    assert_eq!(count(&list("Leeds", 100..130), &list("York", 0..0)), 500);
}

#[test]
fn an_array_is_compared_place_by_place() {
    assert_eq!(
        changes(&beans::diff(&[1, 2, 3], &[2, 3, 3])),
        [(Modified, "[0]".into()), (Modified, "[1]".into())]
    );
}

/// The search keeps a cell for each step, so the bytes that it allocates count them.
#[test]
fn long_lists_of_the_worst_kinds_are_aligned_in_less_than_quadratic_work() {
    let kinds: [fn(usize); 5] = [
        |len| {
            assert_eq!(
                count(&Vec::from_iter(0..len), &(len..2 * len).collect()),
                2 * len
            )
        },
        |len| {
            assert_eq!(
                count(&Vec::from_iter(0..len), &(0..len).rev().collect()),
                2 * len - 2
            )
        },
        |len| assert_eq!(count(&vec![7; len], &vec![7; len / 2]), len / 2),
        |len| {
            let ids = 0..len as u64 / 3;
            assert_eq!(count(&people(ids.clone()), &people(ids.rev())), len / 3 - 1);
        },
        |len| {
            let mut rng = Rng::with_seed(5);
            let [left, right] = [(); 2].map(|()| (0..len).map(|_| rng.bool()).collect::<Vec<_>>());
            assert!(count(&left, &right) < len / 2);
        },
    ];
    for (kind, align) in kinds.into_iter().enumerate() {
        let [short, long] =
            [15_000, 60_000].map(|len| allocation_counter::measure(|| align(len)).bytes_total);
        assert!(long < 6 * short, "kind {kind}: {short} bytes, then {long}");
    }
}
