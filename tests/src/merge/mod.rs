//! The three-way merge.

mod certainty;
mod ids;
pub(crate) mod laws;
pub(crate) mod scripts;

use std::collections::{BTreeMap, BTreeSet};

use beans::{ErrorKind, assert_same, merge, prelude::*};
use fastrand::Rng;

use crate::diff::samples::{Person, Shape, World, address, login, people, person, stir};

/// The result, which must be the same whichever side is ours.
fn merged<T: Modeled + Clone>(base: T, ours: T, theirs: T) -> T {
    let merged = merge(&base, &ours, &theirs).unwrap();
    assert_same!(merge(&base, &theirs, &ours).unwrap(), merged);
    merged
}

/// The paths of the clashes, which must be as many whichever side is ours.
fn clashes<T: Modeled + Clone + std::fmt::Debug>(base: T, ours: T, theirs: T) -> Vec<String> {
    let error = merge(&base, &ours, &theirs).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
    assert_eq!(
        merge(&base, &theirs, &ours).unwrap_err().violations().len(),
        error.violations().len()
    );
    error
        .violations()
        .iter()
        .map(|clash| clash.path().to_string())
        .collect()
}

fn letters(text: &str) -> Vec<char> {
    text.chars().collect()
}

fn aged(ids: &[u64], id: u64, age: u32) -> Vec<Person> {
    let age = |own| if own == id { age } else { 30 };
    ids.iter()
        .map(|&own| Person {
            age: age(own),
            ..person(own)
        })
        .collect()
}

#[test]
fn a_change_on_one_side_or_on_both_is_the_result() {
    let mut rng = Rng::with_seed(9);
    for round in 0..150 {
        let base = World::random(&mut rng);
        let changed = base.changed(&mut rng, round % 30);
        assert_same!(merged(base.clone(), changed.clone(), base.clone()), changed);
        assert_same!(merge(&base, &changed, &changed).unwrap(), changed);
    }
}

#[test]
fn any_two_changes_combine_or_clash_whichever_side_is_ours() {
    let (mut rng, mut combined) = (Rng::with_seed(10), 0);
    for _ in 0..400 {
        let base = World::random(&mut rng);
        let [ours, theirs] = [(); 2].map(|()| base.changed(&mut rng, 5));
        let kinds = [merge(&base, &ours, &theirs), merge(&base, &theirs, &ours)]
            .map(|result| result.err().map(|e| e.kind()));
        assert!(
            kinds == [None; 2] || kinds == [Some(ErrorKind::Conflict); 2],
            "{kinds:?}"
        );
        combined += usize::from(kinds[0].is_none());
    }
    assert!(combined > 100, "{combined}");
}

#[test]
fn a_merged_list_has_every_addition_removal_and_edit_once() {
    let (mut rng, mut combined) = (Rng::with_seed(11), 0);
    for _ in 0..1500 {
        let base = people(0..rng.u64(..8));
        let (mut ours, mut theirs) = (base.clone(), base.clone());
        stir(
            &mut rng,
            &mut ours,
            |rng| person(rng.u64(100..)),
            |_, p| p.age += 1,
        );
        stir(
            &mut rng,
            &mut theirs,
            |rng| person(rng.u64(100..)),
            |_, p| p.name.push('x'),
        );
        let mut result = match merge(&base, &ours, &theirs) {
            Ok(result) => result,
            Err(error) => {
                let text = error.to_string();
                assert!(
                    text.contains("is absent") || text.contains("ours puts"),
                    "{text}"
                );
                continue;
            }
        };
        let both = ours.iter().filter_map(|mine| {
            let other = theirs.iter().find(|other| other.id == mine.id)?;
            Some(Person {
                age: mine.age,
                ..other.clone()
            })
        });
        let added = ours.iter().chain(&theirs).filter(|p| p.id >= 100).cloned();
        let mut expected: Vec<_> = both.chain(added).collect();
        expected.sort_by_key(|p| p.id);
        result.sort_by_key(|p| p.id);
        assert_eq!(result, expected);
        combined += 1;
    }
    assert!(combined > 1000, "{combined}");
}

#[test]
fn different_properties_keys_and_members_combine() {
    let base = address("High St", "Leeds", 1);
    assert_eq!(
        merged(
            base,
            address("Low St", "Leeds", 2),
            address("High St", "York", 2)
        ),
        address("Low St", "York", 2)
    );
    let map = |entries: &[(u8, u8)]| entries.iter().copied().collect::<BTreeMap<_, _>>();
    assert_eq!(
        merged(
            map(&[(1, 1), (2, 2)]),
            map(&[(2, 2), (3, 3)]),
            map(&[(1, 1), (2, 9)])
        ),
        map(&[(2, 9), (3, 3)])
    );
    let set = |text: &str| text.chars().collect::<BTreeSet<_>>();
    assert_eq!(merged(set("abc"), set("bcx"), set("abxy")), set("bxy"));
}

#[test]
fn different_elements_combine_and_the_same_change_is_made_once() {
    for (base, ours, theirs, result) in [
        ("abc", "xabc", "abcy", "xabcy"),
        ("abcd", "axcd", "abyd", "axyd"),
        ("abcd", "axcd", "abxd", "axxd"),
        ("abc", "axbc", "axb", "axb"),
        ("abc", "ac", "acy", "acy"),
        ("abcd", "axyd", "axcd", "axyd"),
        ("abc", "axbc", "axc", "axc"),
        ("aaa", "xaa", "aay", "xay"),
    ] {
        assert_eq!(
            merged(letters(base), letters(ours), letters(theirs)),
            letters(result)
        );
    }
}

#[test]
fn additions_at_one_place_put_ours_first() {
    assert_eq!(
        merge(&people([1]), &people([1, 3]), &people([1, 2])).unwrap(),
        people([1, 3, 2])
    );
}

#[test]
fn an_element_that_one_side_moved_keeps_the_edit_of_the_other() {
    assert_eq!(
        merged(people([1, 2, 3]), people([3, 1, 2]), aged(&[1, 2, 3], 3, 9)),
        aged(&[3, 1, 2], 3, 9)
    );
    assert_eq!(
        merged(people([1, 2, 3]), people([3, 1, 2]), people([3, 1, 2, 4])),
        people([3, 1, 2, 4])
    );
    assert_eq!(
        merged(people([1, 2, 3]), people([3, 1, 2]), people([1, 2])),
        people([1, 2])
    );
}

#[test]
fn every_clash_is_reported_with_its_path() {
    assert_eq!(clashes(person(1), person(2), person(3)), ["id", "name"]);
    assert_eq!(
        clashes(people([1, 2]), aged(&[0, 1, 2], 2, 8), aged(&[1, 2], 2, 9)),
        ["[1].age"]
    );
    assert_eq!(
        clashes(people([1, 2]), people([1]), aged(&[1, 2], 2, 9)),
        ["[1]"]
    );
    assert_eq!(
        clashes(people([1]), aged(&[1, 2], 2, 8), aged(&[1, 2], 2, 9)),
        ["[1]"]
    );
    assert_eq!(
        clashes(people([1]), people([2, 1]), people([1, 2])),
        ["[1]"]
    );
    assert_eq!(
        clashes(
            people(0..6),
            people([1, 2, 0, 3, 4, 5]),
            people([1, 2, 3, 4, 5, 0])
        ),
        ["[0]"]
    );
    assert_eq!(
        clashes(letters("abc"), letters("axc"), letters("ayc")),
        ["[1]"]
    );
    assert_eq!(
        clashes(Shape::Line(1, 1), Shape::Line(1, 2), Shape::Dot),
        [""]
    );
    assert_eq!(clashes(None, Some(person(1)), Some(person(2))), [""]);
    assert_eq!(clashes(1..=5, 2..=5, 1..=6), [""]);
    let map = |value| BTreeMap::from([(7, value)]);
    assert_eq!(clashes(map(1), BTreeMap::new(), map(2)), ["[7]"]);
    assert_eq!(clashes(BTreeMap::new(), map(1), map(2)), ["[7]"]);
}

#[test]
fn a_clash_shows_no_secret() {
    let error = merge(&login("a", 4711), &login("b", 4711), &login("c", 4711)).unwrap_err();
    let clash = "was ***; ours is ***, and theirs is ***";
    assert_eq!(
        error.to_string(),
        format!("2 conflicts:\n  password: {clash}\n  tokens[\"***\"]: {clash}")
    );
}

#[test]
fn the_result_must_pass_its_checks() {
    #[derive(Bean, Clone, Debug)]
    #[bean(validate = |s: &Split| if s.a + s.b <= 10 { Ok(()) } else { Err("too much") })]
    struct Split {
        a: u8,
        b: u8,
    }

    let split = |a, b| vec![Split { a, b }];
    for (ours, theirs) in [(split(7, 1), split(1, 7)), (split(10, 1), split(1, 1))] {
        let error = merge(&split(1, 1), &ours, &theirs).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string()),
            (ErrorKind::Invalid, "[0]: too much".into())
        );
    }
}

#[test]
fn an_element_with_no_id_that_moves_is_neither_restored_nor_doubled() {
    let [base, last, second] = ["abc", "bca", "bac"].map(letters);
    assert_eq!(
        merged(base.clone(), last.clone(), letters("bc")),
        letters("bc")
    );
    assert_eq!(
        merged(base.clone(), last.clone(), letters("zbc")),
        letters("zbc")
    );
    assert_eq!(clashes(base, last, second), ["[0]"]);
}

#[test]
fn shuffles_and_removals_of_distinct_leaves_keep_just_what_both_sides_keep() {
    let (mut rng, mut combined) = (Rng::with_seed(12), 0);
    let base = letters("abcdefgh");
    for _ in 0..2000 {
        let [ours, theirs] = [(); 2].map(|()| {
            let mut side = base.clone();
            for _ in 0..rng.usize(1..4) {
                let taken = side.remove(rng.usize(..side.len()));
                if rng.bool() {
                    side.insert(rng.usize(..=side.len()), taken);
                }
            }
            side
        });
        match merge(&base, &ours, &theirs) {
            Ok(mut result) => {
                let mut kept = base.clone();
                kept.retain(|letter| ours.contains(letter) && theirs.contains(letter));
                result.sort_unstable();
                assert_eq!(result, kept, "{ours:?} {theirs:?}");
                combined += 1;
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Conflict, "{error}"),
        }
    }
    assert!(combined > 1500, "{combined}");
}

#[test]
fn lists_with_equal_leaves_combine_or_clash_whichever_side_is_ours() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..5000 {
        let [base, ours, theirs] =
            [(); 3].map(|()| Vec::from_iter((0..rng.usize(..6)).map(|_| rng.u8(..4))));
        let [one, other] = [(&ours, &theirs), (&theirs, &ours)].map(|(ours, theirs)| {
            let mut result = merge(&base, ours, theirs).map_err(|error| error.kind())?;
            result.sort_unstable();
            Ok(result)
        });
        assert_eq!(one, other, "{base:?} {ours:?} {theirs:?}");
        assert!(matches!(one, Ok(_) | Err(ErrorKind::Conflict)), "{one:?}");
    }
}
