//! An edit follows an id wherever the bean stands.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use beans::{Value, assert_same, merge, prelude::*};

use super::{clashes, merged};

#[derive(Bean, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Guest {
    #[bean(id)]
    id: Option<u32>,
    vegan: bool,
    table: u8,
}

#[derive(Bean, Clone, Debug)]
struct Seat {
    guest: Guest,
}

fn guest(id: u32, vegan: bool, table: u8) -> Guest {
    let id = Some(id);
    Guest { id, vegan, table }
}

#[test]
fn an_edit_never_lands_on_the_bean_that_took_the_place_of_its_own() {
    fn check<T: Modeled + Clone + Debug>(place: fn(Guest) -> T) {
        let base = place(guest(2, false, 0));
        let [edited, other] = [guest(2, true, 0), guest(3, false, 0)].map(place);
        assert_eq!(
            clashes(base.clone(), edited.clone(), other.clone()).len(),
            1
        );
        assert_eq!(
            clashes(
                base.clone(),
                place(guest(3, true, 0)),
                place(guest(3, false, 1))
            )
            .len(),
            1
        );
        assert_same!(merged(base.clone(), base.clone(), other.clone()), other);
        assert_same!(
            merged(base, edited, place(guest(2, false, 1))),
            place(guest(2, true, 1))
        );
    }

    check(|guest| Seat { guest });
    check(Some);
    check(|guest| (Some(Box::new(guest)),));
    check(Ok::<Guest, u8>);
    check(|guest| [guest]);
    check(|guest| vec![guest]);
    check(|guest| BTreeMap::from([('a', guest)]));
    check(|guest| BTreeSet::from([guest]));
    check(|guest| Value::of(&Seat { guest }));
}

#[test]
fn an_edit_follows_a_bean_that_changes_places_in_an_array() {
    #[derive(Bean, Clone, Copy, Debug, PartialEq)]
    struct Runner(#[bean(id)] u8, bool, #[bean(skip)] u8);

    // Every way to fill three places from four ids, and to mark one id or none.
    let all = (0..64).map(|n| [n % 4, n / 4 % 4, n / 16]);
    let runners = |ids: [u8; 3], marked, cache| ids.map(|id| Runner(id, id == marked, cache * id));
    for ids in all.filter(|[a, b, c]| a != b && b != c && a != c) {
        for marked in 0..3 {
            let [base, moved, edited] = [([0, 1, 2], 9), (ids, 9), ([0, 1, 2], marked)];
            for (ours, theirs) in [(moved, edited), (edited, moved)] {
                let [base, ours, theirs] = [(base, 0), (ours, 7), (theirs, 0)]
                    .map(|((ids, marked), cache)| runners(ids, marked, cache));
                match merge(&base, &ours, &theirs) {
                    Ok(result) if ids.contains(&3) => assert_same!(result, runners(ids, marked, 0)),
                    Ok(result) => assert_eq!(result, runners(ids, marked, 7)),
                    Err(_) => assert!(ids.contains(&3) && ids[marked as usize] != marked),
                }
            }
        }
    }
    let [base, ours, theirs] = [[0, 1, 2], [1, 0, 2], [0, 2, 1]].map(|ids| runners(ids, 9, 0));
    assert_eq!(clashes(base, ours, theirs), ["[1]"]);
}

#[test]
fn the_root_is_whatever_the_caller_gives() {
    let result = merged(guest(2, false, 0), guest(2, true, 0), guest(3, false, 0));
    assert_eq!(result, guest(3, true, 0));
}

#[test]
fn a_bean_that_is_given_its_id_keeps_the_edit_of_the_other_side() {
    let unsaved = |vegan| Guest {
        id: None,
        ..guest(0, vegan, 0)
    };
    let sides = [unsaved(false), unsaved(true), guest(5, false, 0)];
    let [base, ours, theirs] = sides.map(|guest| (Seat { guest }, vec![guest]));
    let (seat, list) = merged(base, ours, theirs);
    assert_eq!([seat.guest, list[0]], [guest(5, true, 0); 2]);
}

#[test]
fn a_bean_with_another_id_inherits_nothing() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    struct Session(#[bean(id)] u8, #[bean(ignore)] u8, #[bean(skip)] u8);

    let result = merge(
        &Some(Session(1, 0, 0)),
        &Some(Session(1, 7, 7)),
        &Some(Session(2, 3, 3)),
    );
    assert_eq!(result.unwrap(), Some(Session(2, 3, 0)));
}

#[test]
fn no_merge_gives_two_members_or_keys_one_id() {
    let tables = [None, Some(0), Some(1), Some(2)];
    for choice in 0..64 {
        let [base, ours, theirs] = [1, 4, 16].map(|unit| tables[choice / unit % 4]);
        let expected = match (base, ours, theirs) {
            _ if ours == base => Some(theirs),
            _ => (theirs == base || theirs == ours).then_some(ours),
        };
        let keys = |table: Option<u8>, more: &[u32]| {
            let more = more.iter().map(|id| guest(*id, false, 0));
            BTreeSet::from_iter(more.chain(table.map(|table| guest(1, false, table))))
        };
        let sets = [keys(base, &[]), keys(ours, &[0]), keys(theirs, &[2])];
        let expected = expected.map(|table| keys(table, &[0, 2]));
        assert_eq!(
            merge(&sets[0], &sets[1], &sets[2]).ok(),
            expected,
            "{sets:?}"
        );
        let maps = sets.map(|set| BTreeMap::from_iter(set.into_iter().zip(std::iter::repeat(0))));
        let result = merge(&maps[0], &maps[1], &maps[2]).ok();
        assert_eq!(
            result.map(|map| map.into_keys().collect()),
            expected,
            "{maps:?}"
        );
    }
}

#[test]
fn an_edit_is_not_merged_into_a_document_of_another_version() {
    let [base, ours, theirs] = [
        r#"{"delay": 0, "tries": 1}"#,
        r#"{"delay": 5, "tries": 1}"#,
        r#"{"@version": 2, "delay": 0, "tries": 1}"#,
    ]
    .map(|text| beans::json::from_str::<Value>(text).unwrap());
    assert_eq!(clashes(base, ours, theirs), [""]);
}
