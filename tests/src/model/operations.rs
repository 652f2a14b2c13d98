//! `equal`, `compare`, `hash`, `display`, `walk` and `validate`.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use beans::prelude::*;
use beans::{Value, compare, display, equal, hash, validate, walk};

use super::{Address, Person, address, ann, error};

#[track_caller]
fn assert_ascending<T: Modeled>(values: &[T]) {
    for (i, a) in values.iter().enumerate() {
        for (j, b) in values.iter().enumerate() {
            assert_eq!(
                compare(a, b),
                i.cmp(&j),
                "{} and {}",
                display(a),
                display(b)
            );
            assert_eq!(
                compare(&Value::of(a), &Value::of(b)),
                i.cmp(&j),
                "values {i} and {j}"
            );
            assert_eq!(
                (equal(a, b), hash(a) == hash(b)),
                (i == j, i == j),
                "{i} and {j}"
            );
        }
    }
}

#[track_caller]
fn assert_alike<T: Modeled>(a: &T, b: &T) {
    assert!(equal(a, b) && compare(a, b).is_eq() && hash(a) == hash(b));
}

#[test]
fn none_sorts_first_at_every_level() {
    assert_ascending(&[None, Some(None), Some(Some(-1)), Some(Some(0))]);
    assert_ascending(&[
        None,
        Some(vec![]),
        Some(vec![None]),
        Some(vec![Some(String::new())]),
    ]);
}

#[test]
fn floats_use_their_total_order_with_one_nan() {
    assert_ascending(&[
        f64::NEG_INFINITY,
        -1.0,
        -0.0,
        0.0,
        5e-324,
        f64::INFINITY,
        f64::NAN,
    ]);
    assert_alike(
        &vec![f64::NAN],
        &vec![-f64::from_bits(f64::NAN.to_bits() | 1)],
    );
    assert_alike(&f32::NAN, &-f32::NAN);
}

#[test]
fn properties_and_variants_compare_in_definition_order() {
    #[derive(Bean)]
    enum Mark {
        Zebra { z: u8, a: u8 },
        Apple,
    }
    assert_ascending(&[
        Mark::Zebra { z: 1, a: 9 },
        Mark::Zebra { z: 2, a: 0 },
        Mark::Apple,
    ]);
}

#[test]
fn collections_compare_element_by_element() {
    assert_ascending(&[
        vec![],
        vec![vec![]],
        vec![vec![], vec![1]],
        vec![vec![1]],
        vec![vec![1], vec![]],
    ]);
    assert_ascending(&[
        HashSet::from([1]),
        HashSet::from([2, 1]),
        HashSet::from([2]),
    ]);
    assert_ascending(&[
        HashMap::from([(1, 2)]),
        HashMap::from([(1, 2), (2, 1)]),
        HashMap::from([(2, 1)]),
    ]);
}

#[test]
fn the_order_inside_a_hash_map_never_shows() {
    let entries = || (0..200).map(|n| (n * 7 % 200, HashSet::from([n, n + 1, n + 2])));
    let (a, b): (HashMap<_, _>, HashMap<_, _>) = (entries().collect(), entries().rev().collect());
    let sorted: BTreeMap<_, BTreeSet<_>> = entries()
        .map(|(k, v)| (k, v.into_iter().collect()))
        .collect();
    assert_alike(&a, &b);
    assert_eq!(hash(&a), hash(&sorted));
    assert_eq!(display(&a).to_string(), format!("{sorted:?}"));
    assert_eq!(Value::of(&a).to_string(), format!("{sorted:?}"));
}

fn caseless(a: &str, b: &str) -> Ordering {
    a.to_lowercase().cmp(&b.to_lowercase())
}

#[derive(Bean, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Tag {
    #[bean(compare_with = |a, b| caseless(a, b))]
    name: String,
    #[bean(ignore)]
    seen: u32,
}

fn tag(name: &str, seen: u32) -> Tag {
    Tag {
        name: name.into(),
        seen,
    }
}

#[test]
fn ignore_and_compare_with_hold_inside_keys_too() {
    assert_alike(&tag("a", 1), &tag("A", 2));
    assert!(compare(&tag("a", 0), &tag("B", 0)).is_lt());
    let (a, b) = ([tag("a", 1), tag("B", 1)], [tag("A", 2), tag("b", 2)]);
    assert_alike(&HashSet::from(a.clone()), &HashSet::from(b.clone()));
    assert_alike(&BTreeSet::from(a), &BTreeSet::from(b));
}

#[test]
fn display_is_one_line_or_indented() {
    let home = Address {
        unit: Some("a\nb".into()),
        ..address("York", 1)
    };
    assert_eq!(
        display(&home).to_string(),
        r#"Address { street: "High St", city: "York", number: 1, unit: "a\nb" }"#
    );
    assert_eq!(
        format!("{:#}", display(&vec![tag("a", 1)])),
        "[\n    Tag {\n        name: \"a\",\n        seen: 1,\n    },\n]"
    );
}

#[test]
fn a_secret_is_masked_at_any_depth_and_still_compared() {
    #[derive(Bean)]
    enum Login {
        Token(#[bean(secret)] String),
        Keys {
            #[bean(secret)]
            keys: Vec<u8>,
        },
    }
    let logins = vec![Login::Token("a".into()), Login::Keys { keys: vec![1] }];
    assert_eq!(
        display(&logins).to_string(),
        "[Token(***), Keys { keys: *** }]"
    );
    assert_eq!(
        format!("{:?}", Value::of(&logins)),
        "[Token(***), Keys { keys: *** }]"
    );
    assert!(!equal(&logins[0], &Login::Token("b".into())));
}

#[test]
fn walk_gives_every_bean_depth_first() {
    let label = |bean: beans::Ref<'_>| {
        bean.get("name")
            .or_else(|_| bean.get("city"))
            .unwrap()
            .to_string()
    };
    let expected = [
        "Ann Lee", "Leeds", "York", "Hull", "Bo", "Leeds", "York", "Hull",
    ];
    assert_eq!(walk(&ann()).map(label).collect::<Vec<_>>(), expected);
    assert_eq!(
        walk(&Value::of(&ann())).map(label).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(
        walk(&ann())
            .filter(|bean| bean.downcast_ref::<Person>().is_some())
            .count(),
        2
    );
    assert_eq!(walk(&(1, vec![2])).count(), 0);
}

#[test]
fn validate_finds_every_violation_in_the_whole_value() {
    let mut ann = ann();
    validate(&ann).unwrap();
    ann.name.clear();
    ann.manager.as_mut().unwrap().previous[1].number = 0;
    let refusal = error(validate(&HashMap::from([(7, ann)])));
    let paths: Vec<_> = refusal
        .violations()
        .iter()
        .map(|v| v.path().to_string())
        .collect();
    assert_eq!(paths, ["[7].name", "[7].manager.previous[1].number"]);
}

#[test]
fn a_value_can_change_while_what_borrowed_it_is_in_scope() -> beans::Result<()> {
    let (mut ann, before) = (super::ann(), super::ann());
    ann.id = 2;
    let found = beans::get(&ann, "id")?;
    let diff = beans::diff(&before, &ann);
    let child = diff.get("id")?;
    let changes: Vec<beans::Change<'_>> = diff.changes().collect();
    let children: Vec<beans::Diff<'_>> = diff.children().collect();
    let selected: Vec<_> = beans::select(&ann, "scores[*]")?.collect();
    let shown = beans::display(&ann);
    assert_eq!(
        (found.to_string(), child.to_string()),
        ("2".into(), "(root): 1 -> 2".into())
    );
    assert_eq!((changes.len(), children.len(), selected.len()), (1, 6, 1));
    assert!(shown.to_string().starts_with("Person { id: 2,"));
    ann.id = 3;
    assert_eq!(beans::get_as::<u64>(&ann, "id")?, &3);
    Ok(())
}
