//! Paths by id, and the entries of an audit log.

use std::collections::{BTreeMap, BTreeSet};

use beans::{ChangeKind, LogEntry, Patch, Value, json, prelude::*};
use fastrand::Rng;

use crate::diff::samples::{Person, Shape, World, login, people, person};

/// The log's lines, once a stored patch has been seen to give the same and each path to be the
/// change's.
fn lines<T: Modeled>(left: &T, right: &T) -> Vec<String> {
    let diff = beans::diff(left, right);
    let (log, stored) = (diff.to_log(), json::to_string(&diff.to_patch()).unwrap());
    assert_eq!(json::from_str::<Patch>(&stored).unwrap().changes(), log);
    assert_eq!(log.len(), diff.changes().count(), "{diff}\n{log:#?}");
    for (entry, change) in log.iter().zip(diff.changes()) {
        assert_eq!(entry.kind(), change.kind());
        assert!(
            change.is_secret() || *entry.path() == change.id_path(),
            "{entry}: {}",
            change.id_path()
        );
    }
    log.iter().map(LogEntry::to_string).collect()
}

#[test]
fn a_log_names_each_element_by_its_id() {
    let mut right = people([4, 1, 3, 5]);
    right[2].age = 31;
    assert_eq!(
        lines(&people([1, 2, 3, 4]), &right),
        [
            "[id=4]: moved from [3] to [0]",
            r#"[id=2]: removed Person { id: 2, name: "p2", age: 30 }"#,
            "[id=3].age: 30 -> 31",
            r#"[id=5]: added Person { id: 5, name: "p5", age: 30 }"#,
        ]
    );
}

#[test]
fn an_element_keeps_its_index_where_its_id_is_composite_secret_absent_or_repeated() {
    #[derive(Bean)]
    enum Entry {
        Plain(#[bean(id)] String, u8),
        Composite(#[bean(id)] u8, #[bean(id)] u8, u8),
        Secret(#[bean(id, secret)] u8, u8),
        Absent(#[bean(id)] Option<u8>, u8),
    }

    let [left, right] = [0, 1].map(|n| {
        let plain = |id: &str| Entry::Plain(id.into(), n);
        vec![
            plain("a b"),
            Entry::Composite(1, 1, n),
            Entry::Secret(2, n),
            Entry::Absent(None, n),
            plain("c"),
            plain("c"),
        ]
    });
    let paths = lines(&left, &right).join(" ").replace(": 0 -> 1", "");
    assert_eq!(paths, r#"[0="a b"][1] [1][2] [2][1] [3][1] [4][1] [5][1]"#);
    assert!(lines(&people([1]), &people([1, 1]))[0].starts_with("[1]: added"));
}

#[test]
fn a_path_by_id_leads_to_its_value_and_a_log_has_each_change() {
    let (mut rng, mut by_id) = (Rng::with_seed(17), 0);
    for round in 0..300 {
        let left = World::random(&mut rng);
        let right = left.changed(&mut rng, round % 30);
        lines(&left, &right);
        lines(&Value::of(&left), &Value::of(&right));
        for change in beans::diff(&left, &right).changes() {
            if let (Some(value), true) = (change.right(), change.id_path() != *change.path()) {
                beans::assert_same!(beans::get(&right, change.id_path()).unwrap(), value);
                by_id += 1;
            }
        }
    }
    assert!(by_id > 100, "{by_id}");
}

#[test]
fn what_a_patch_replaces_whole_is_logged_as_the_diff_shows_it() {
    #[derive(Bean)]
    struct Tags(#[bean(compare_with = |a: &Vec<u8>, b: &Vec<u8>| a.len().cmp(&b.len()))] Vec<u8>);

    assert_eq!(lines(&(1..=2), &(1..=3)), ["end: 2 -> 3"]);
    assert_eq!(
        lines(&Tags(vec![1]), &Tags(vec![2, 3])),
        ["[0]: [1] -> [2, 3]"]
    );
    let other = Person { id: 2, ..person(1) };
    assert_eq!(lines(&[person(1)], &[other]), ["[0].id: 1 -> 2"]);
    assert_eq!(
        lines(&Shape::Circle(1.0), &Shape::Circle(2.0)),
        ["(root): 1.0 -> 2.0"]
    );
    assert_eq!(
        lines(&BTreeSet::new(), &BTreeSet::from([7])),
        ["[7]: added 7"]
    );
}

#[test]
fn a_log_holds_no_secret_in_any_form() {
    #[derive(Bean, PartialEq, Eq, PartialOrd, Ord)]
    enum Key {
        Pin(#[bean(secret)] u32),
        Sealed(#[bean(read_only, secret)] u32, #[bean(secret)] Vec<u32>),
    }

    let [left, right] = [login("hunter2", 4711), login("swordfish", 4812)];
    assert_eq!(
        lines(&left, &right),
        [
            "password: *** -> ***",
            "tokens[\"***\"]: removed ***",
            "tokens[\"***\"]: added ***"
        ]
    );
    let keys = || [Key::Pin(4711), Key::Pin(4812)];
    let whole = Some((
        vec![left.clone()],
        BTreeSet::from(keys()),
        BTreeMap::from(keys().map(|key| (key, 1))),
    ));
    let [sealed, resealed] = [4711, 4812].map(|n| Key::Sealed(n, vec![n]));
    for log in [
        beans::diff(&left, &right).get("tokens").unwrap().to_log(),
        beans::diff(&None, &whole).to_log(),
        beans::diff(&Value::of(&whole), &Value::null()).to_log(),
        beans::diff(&keys()[0], &keys()[1]).to_log(),
        beans::diff(&sealed, &resealed).to_log(),
        beans::diff(&BTreeSet::new(), &BTreeSet::from(keys())).to_log(),
    ] {
        let stored = json::to_string(&log).unwrap();
        let text = format!("{stored} {log:?}");
        assert!(stored.contains("***"), "{stored}");
        assert!(
            ["hunter2", "swordfish", "4711", "4812"]
                .iter()
                .all(|secret| !text.contains(secret)),
            "{text}"
        );
        assert_eq!(
            json::from_str::<Vec<LogEntry>>(&stored).unwrap().len(),
            log.len()
        );
    }
}

#[test]
fn a_log_is_stored_with_plain_values() {
    let [left, right] = [30, 31].map(|age| vec![Person { age, ..person(2) }]);
    let log = beans::diff(&(left, vec![]), &(right, vec![None::<u8>])).to_log();
    let text = concat!(
        r#"[{"path":"[0][id=2].age","kind":"modified","left":30,"right":31},"#,
        r#"{"path":"[1][0]","kind":"added","left":null,"right":null}]"#
    );
    assert_eq!(json::to_string(&log).unwrap(), text);
    assert_eq!(json::from_str::<Vec<LogEntry>>(text).unwrap(), log);
    assert_eq!(
        beans::postcard::from_slice::<Vec<LogEntry>>(&beans::postcard::to_vec(&log).unwrap())
            .unwrap(),
        log
    );
    assert_eq!(serde_json::to_string(&log).unwrap(), text);
    let added = (log[1].kind(), log[1].left(), log[1].right());
    assert_eq!(added, (ChangeKind::Added, None, Some(&Value::null())));
}

#[test]
fn a_patch_of_format_1_is_logged_by_index() {
    let patch: Patch = json::from_slice(include_bytes!("../../fixtures/patch/depot.json")).unwrap();
    let log = patch.changes();
    assert_eq!(log[1].to_string(), "crates[0].weight: 40 -> 41");
    let text = json::to_string(&super::patch(&people([]), &people([7]))).unwrap();
    let patch: Patch = json::from_str(&text.replace(r#""format":2"#, r#""format":1"#)).unwrap();
    assert_eq!(patch.changes()[0].path().to_string(), "[0]");
}

#[test]
fn a_stored_move_of_what_is_no_element_is_logged_and_refused() {
    let stored = beans::json::to_string(&beans::diff(&(1..2), &(1..3)).to_patch()).unwrap();
    let (start, _) = stored.split_once(r#""changes""#).unwrap();
    let tampered = format!(r#"{start}"changes":[{{"op":"move","path":"$.end"}}]}}"#);
    let patch: beans::Patch = beans::json::from_str(&tampered).unwrap();
    let kinds: Vec<_> = patch.changes().iter().map(|entry| entry.kind()).collect();
    assert_eq!(kinds, [beans::ChangeKind::Moved]);
    assert!(patch.apply(&mut (1..2)).is_err());
}
