//! Beans in a `Value` that have a definition order, together with those that have none.

use std::collections::{BTreeMap, BTreeSet};

use beans::{Bean, Value, joda_json};

/// Its definition order is the opposite of the order of its names.
#[derive(Bean, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Point { y: u8, x: u8 },
    Far,
}

fn places() -> Vec<Place> {
    let point = |n| Place::Point { y: n, x: 20 - n };
    (0..12).map(point).chain([Place::Far]).collect()
}

fn read_back(value: &Value) -> Value {
    joda_json::from_str(&joda_json::to_string(value).unwrap()).unwrap()
}

#[test]
fn ord_is_total_wherever_the_values_came_from() {
    let made = places().into_iter().map(|place| Value::of(&place));
    let all: Vec<_> = made.flat_map(|made| [read_back(&made), made]).collect();
    for a in &all {
        for b in &all {
            assert_eq!(a.cmp(b).is_eq(), beans::equal(a, b));
            for c in all.iter().filter(|c| a <= b && b <= *c) {
                assert!(a <= c, "{a} <= {b} <= {c}");
            }
        }
    }
}

#[test]
fn compare_keeps_to_the_definition_order() {
    for pair in places().windows(2) {
        assert!(beans::compare(&Value::of(&pair[0]), &Value::of(&pair[1])).is_lt());
    }
}

#[test]
fn a_set_or_a_map_of_beans_equals_itself_read_from_a_document() {
    let set: BTreeSet<_> = places().into_iter().collect();
    let map: BTreeMap<_, _> = places().into_iter().zip(0..).collect::<BTreeMap<_, i32>>();
    for made in [Value::of(&set), Value::of(&map)] {
        let read = read_back(&made);
        assert_eq!(made, read);
        assert!(beans::equal(&made, &read) && beans::compare(&read, &made).is_eq());
        let diff = beans::diff(&made, &read);
        assert!(diff.is_empty(), "{diff}");
        assert_eq!(diff.children().count(), set.len());
    }
}
