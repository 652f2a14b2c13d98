//! The printed form.

use beans::{Value, prelude::*};

use super::samples::{Shape, login, people, person};

#[test]
fn each_change_is_a_line_with_its_path_its_values_and_the_ids_on_the_way() {
    let (left, mut right) = (people([1, 2, 3, 4]), people([4, 1, 3, 5]));
    right[2].name = "two\nlines".into();
    assert_eq!(
        beans::diff(&left, &right).to_string(),
        r#"[0]: moved from [3] (id=4)
[1]: removed Person { id: 2, name: "p2", age: 30 } (id=2)
[2].name: "p3" -> "two\nlines" (id=3)
[3]: added Person { id: 5, name: "p5", age: 30 } (id=5)"#
    );
    assert_eq!(beans::diff(&left, &left).to_string(), "");
    assert_eq!(
        beans::diff(&Shape::Circle(1.0), &Shape::Circle(2.5)).to_string(),
        "(root): Circle(1.0) -> Circle(2.5)"
    );
}

#[test]
fn colour_is_only_for_those_who_ask() {
    let diff = beans::diff(&1, &2);
    assert_eq!(diff.to_string(), "(root): 1 -> 2");
    assert_eq!(
        diff.colored().to_string(),
        "(root): \x1b[31m1\x1b[0m -> \x1b[32m2\x1b[0m"
    );
}

#[test]
fn long_values_are_cut_down_to_where_they_differ() {
    let [left, right] = ["LEFT", "RIGHT"].map(|word| format!("{0}{word}{0}", "é".repeat(500)));
    let diff = beans::diff(&left, &right);
    let line = diff.to_string();
    assert!(
        line.contains("LEFT") && line.contains("RIGHT") && line.chars().count() < 300,
        "{line}"
    );
    assert!(format!("{diff:#}").contains(&left));
}

#[test]
fn secrets_and_the_keys_inside_them_never_show() {
    let (left, right) = (login("hunter2", 4711), login("swordfish", 4812));
    assert_eq!(
        beans::diff(&left, &right).to_string(),
        "password: *** -> ***\ntokens[\"***\"]: removed ***\ntokens[\"***\"]: added ***"
    );
    let (none, some) = (vec![], vec![left.clone()]);
    let values = [&left, &right].map(Value::of);
    let whole = beans::diff(&left, &right);
    for diff in [
        whole.get("password").unwrap(),
        whole.get("tokens").unwrap(),
        beans::diff(&none, &some),
        beans::diff(&values[0], &values[1]),
        whole,
    ] {
        let (changes, patch) = (diff.changes().collect::<Vec<_>>(), diff.to_patch());
        let text = format!(
            "{diff} {diff:#} {diff:?} {changes:?} {patch:?} {}",
            beans::display(&patch)
        );
        assert!(
            ["hunter2", "swordfish", "4711", "4812"]
                .iter()
                .all(|secret| !text.contains(secret)),
            "{text}"
        );
    }
}

#[test]
fn a_secret_id_and_a_secret_variant_value_are_masked() {
    #[derive(Bean)]
    enum Key {
        Pin(#[bean(secret)] Vec<u32>),
    }

    #[derive(Bean)]
    struct Card {
        #[bean(id, secret)]
        number: u32,
        key: Key,
    }

    let [left, right] = [vec![], vec![1234]].map(|pin| {
        vec![Card {
            number: 4711,
            key: Key::Pin(pin),
        }]
    });
    assert_eq!(
        beans::diff(&left, &right).to_string(),
        "[0].key[\"***\"]: added *** (number=***)"
    );
}

#[test]
fn assert_same_takes_values_and_references_and_moves_nothing() {
    let list = people([1]);
    beans::assert_same!(list, people([1]));
    beans::assert_same!(&list, &list, "with {}", "a message");
    beans::assert_same!(list[0], person(1),);
}

#[test]
#[should_panic(expected = "the values differ:\n[1]: removed 2")]
fn assert_same_panics_with_the_printed_diff() {
    beans::assert_same!(vec![1, 2], vec![1]);
}
