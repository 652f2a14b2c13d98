//! A patch that is addressed to a later value.

use std::collections::BTreeMap;

use beans::{ErrorKind, Modeled, Patch, Value, assert_same, json};
use fastrand::Rng;

use super::patch;
use crate::diff::samples::{Person, World, address, people, person};

fn rebased<T: Modeled>(patch: &Patch, mut now: T) -> T {
    let stored = json::to_string(&patch.rebase(&now).unwrap()).unwrap();
    json::from_str::<Patch>(&stored)
        .unwrap()
        .apply(&mut now)
        .unwrap();
    now
}

fn conflict<T: Modeled>(patch: &Patch, now: T) -> String {
    let error = patch.rebase(&now).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
    error.to_string()
}

/// Person 2 has this age.
fn aged<const N: usize>(ids: [u64; N], age: u32) -> [Person; N] {
    ids.map(|id| Person {
        age: if id == 2 { age } else { 30 },
        ..person(id)
    })
}

#[test]
fn an_undo_finds_its_element_in_a_list_that_was_reordered() {
    let undo = patch(&aged([1, 2, 3], 30).to_vec(), &aged([1, 2, 3], 31).to_vec()).invert();
    assert!(undo.apply(&mut aged([2, 3, 1], 31).to_vec()).is_err());
    assert_eq!(
        rebased(&undo, aged([2, 3, 1], 31).to_vec()),
        people([2, 3, 1])
    );
    assert_eq!(rebased(&undo, aged([2], 31).to_vec()), people([2]));
    assert_eq!(conflict(&undo, people([1, 3])), "[id=2]: is gone");
    assert_eq!(
        conflict(&undo, people([2, 1, 2])),
        "[id=2]: is there more than once"
    );
}

#[test]
fn ids_are_followed_at_every_level_and_in_arrays_maps_and_values() {
    #[derive(beans::Bean)]
    struct Team(#[bean(id)] char, [Person; 2]);

    let teams = |age| vec![Team('a', aged([1, 2], age))];
    let later = |age| vec![Team('b', aged([1, 2], 30)), Team('a', aged([2, 1], age))];
    let edit = patch(&teams(30), &teams(31));
    assert_same!(rebased(&edit, later(30)), later(31));
    assert_same!(rebased(&edit, Value::of(&later(30))), Value::of(&later(31)));
    let desks = |ids, age| BTreeMap::from_iter(['a', 'b'].into_iter().zip(aged(ids, age)));
    let edit = patch(&desks([1, 2], 30), &desks([1, 2], 31));
    assert_eq!(rebased(&edit, desks([2, 1], 30)), desks([2, 1], 31));
    assert_eq!(conflict(&edit, desks([1, 3], 30)), "[\"b\"]: is gone");
    assert_eq!(
        conflict(
            &patch(
                &aged([2], 30).first().cloned(),
                &aged([2], 31).first().cloned()
            ),
            Some(person(3))
        ),
        "is gone"
    );
}

#[test]
fn removals_and_moves_go_by_id_and_arrivals_keep_their_index_or_the_end() {
    for (after, now, result) in [
        (vec![1, 3], vec![2, 9, 3, 1], vec![9, 3, 1]),
        (
            vec![1, 2, 3, 4],
            vec![3, 9, 2, 1, 8],
            vec![3, 9, 2, 1, 8, 4],
        ),
        (vec![4, 1, 2, 3], vec![3], vec![4, 3]),
        (vec![1, 2, 4, 5, 3], vec![], vec![4, 5]),
        (vec![2, 3, 1], vec![9, 1, 2, 3], vec![9, 2, 3, 1]),
    ] {
        let patch = patch(&people([1, 2, 3]), &people(after));
        assert_eq!(rebased(&patch, people(now)), people(result));
    }
    let addition = patch(&people([1]), &people([1, 2]));
    assert_eq!(
        conflict(&addition, people([2, 1])),
        "[id=2]: is there already"
    );
    assert_eq!(conflict(&addition.invert(), people([1])), "[id=2]: is gone");
}

#[test]
fn what_has_no_id_keeps_its_index() {
    let addition = patch(&vec![1], &vec![1, 2]);
    assert_eq!(rebased(&addition, vec![5]), [5, 2]);
    assert_eq!(
        conflict(&addition, vec![1, 2]),
        "has another length, and no id says where the change goes"
    );
    let error = addition.rebase(&address("a", "b", 1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TypeMismatch);
}

#[test]
fn on_its_own_base_a_patch_stays_as_it_is_and_on_any_other_it_stays_well_formed() {
    let (mut rng, mut applied) = (Rng::with_seed(16), 0);
    for round in 0..300 {
        let left = World::random(&mut rng);
        let right = left.changed(&mut rng, round % 20);
        let patch = patch(&left, &right);
        assert_eq!(patch.rebase(&left).unwrap(), patch);
        assert_eq!(patch.invert().rebase(&right).unwrap(), patch.invert());
        let mut other = left.changed(&mut rng, 3);
        match patch
            .rebase(&other)
            .and_then(|patch| patch.apply(&mut other))
        {
            Ok(()) => applied += 1,
            Err(error) => assert_eq!(error.kind(), ErrorKind::Conflict, "{error}"),
        }
    }
    assert!(applied > 50, "{applied}");
}
