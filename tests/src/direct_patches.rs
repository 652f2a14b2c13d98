//! A patch that is applied with no draft does what the draft would.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;
use std::time::Duration;

use beans::{Bean, Value, json};
use fastrand::Rng;
use indexmap::IndexMap;

#[derive(Bean, Clone, Debug)]
#[bean(pre_build = |shop: &mut Shop| shop.changes += 1)]
#[bean(validate = |shop: &Shop| if shop.staff > 2 && shop.tills.len() == 1 { Err("too many") } else { Ok(()) })]
struct Shop {
    #[bean(skip)]
    changes: u32,
    #[bean(range = ..=3)]
    staff: u8,
    #[bean(read_only)]
    opened: i64,
    motto: Option<String>,
    #[bean(default = Some(7))]
    floors: Option<u32>,
    #[bean(secret)]
    pin: u8,
    main: Box<Till>,
    shared: Rc<Till>,
    maybe: Option<Till>,
    #[bean(length = ..=3)]
    tills: Vec<Till>,
    queue: VecDeque<u8>,
    pair: [u8; 2],
    days: BTreeSet<u8>,
    #[bean(default, skip_serializing_if = Vec::is_empty)]
    notes: Vec<Option<u8>>,
    by_name: BTreeMap<String, Till>,
    ordered: IndexMap<String, IndexMap<String, Option<u8>>>,
    nested: Option<Option<u8>>,
    state: State,
    wait: Duration,
    extra: Option<Value>,
}

#[derive(Bean, Clone, Debug)]
#[bean(serde)]
struct Till {
    #[bean(range = ..9)]
    a: u8,
    #[serde(default)]
    b: Vec<u8>,
    #[serde(skip)]
    mark: u8,
}

#[derive(Bean, Clone, Debug)]
enum State {
    #[bean(rename = "ab")]
    Shut,
    #[bean(rename = "a")]
    Busy(u8),
}

fn shop(random: &mut Rng) -> Shop {
    let till = |a| Till {
        a,
        b: vec![1],
        mark: 5,
    };
    let counts = || IndexMap::from([("b".into(), Some(1)), ("0".into(), None)]);
    Shop {
        changes: 0,
        staff: random.u8(1..=3),
        opened: 1,
        motto: random.bool().then(|| "ab".into()),
        floors: Some(1),
        pin: 1,
        main: till(1).into(),
        shared: till(2).into(),
        maybe: random.bool().then(|| till(3)),
        tills: (1..random.u8(1..5)).map(till).collect(),
        queue: [1, 2].into(),
        pair: [1, 2],
        days: [1, 2].into(),
        notes: vec![None; random.usize(..2)],
        by_name: [("a".into(), till(1))].into(),
        ordered: [("b".into(), counts()), ("a".into(), counts())].into(),
        nested: random.choice([None, Some(None), Some(Some(1))]).unwrap(),
        state: random.choice([State::Shut, State::Busy(1)]).unwrap(),
        wait: Duration::from_secs(1),
        extra: random.bool().then(|| 1.into()),
    }
}

const PROPERTIES: &str = "staff opened motto floors pin main shared maybe tills tills queue pair days \
    notes by_name by_name ordered ordered nested state wait extra nope";
const STEPS: &str = "a a a b b c 0 0 1 2 01 - secs";
const VALUES: &str = r#"1 1 2 3 9 1.0 null null "ab" "PT1S" [] [1,2] [null] [{"a":1}] {} {"a":2}
    {"a":2} {"a":null} {"c":1,"a":1} {"a":1,"z":1,"z":2} {"b":[2]} [[[[[[[[[[1]]]]]]]]]]"#;

fn one_of(random: &mut Rng, words: &'static str) -> &'static str {
    random
        .choice(Vec::from_iter(words.split_whitespace()))
        .unwrap()
}

/// A merge patch and a JSON Patch, each of up to three changes that often meet.
fn patches(random: &mut Rng) -> [String; 2] {
    let (mut members, mut operations) = (Vec::new(), Vec::new());
    let mut property = one_of(random, PROPERTIES);
    for _ in 0..random.usize(1..=3) {
        if random.bool() {
            property = one_of(random, PROPERTIES);
        }
        let steps = (0..random.usize(..3)).map(|_| one_of(random, STEPS));
        let path = Vec::from_iter([property].into_iter().chain(steps));
        let (op, value) = (
            one_of(random, "add add replace remove test"),
            one_of(random, VALUES),
        );
        let nest = |inner, key| format!(r#"{{"{key}":{inner}}}"#);
        let nested = path.iter().rev().fold(value.to_owned(), nest);
        members.push(nested[1..nested.len() - 1].to_owned());
        let path = path.join("/");
        operations.push(format!(
            r#"{{"op":"{op}","path":"/{path}","value": {value}}}"#
        ));
    }
    [
        format!("{{{}}}", members.join(",")),
        format!("[{}]", operations.join(",")),
    ]
}

type Apply = fn(&mut Shop, &str) -> beans::Result<()>;

/// Whether it applies. A byte-order mark keeps a patch from the shortcut, and is otherwise passed over.
fn applies_alike(shop: &Shop, apply: Apply, patch: &str) -> bool {
    let [direct, drafted] = ["", "\u{feff}"].map(|mark| {
        let mut shop = shop.clone();
        let result = apply(&mut shop, &format!("{mark}{patch}"));
        let result = result.map_err(|error| (error.kind(), error.to_string()));
        (result, format!("{shop:?}"))
    });
    assert_eq!(direct, drafted, "{patch}");
    direct.0.is_ok()
}

#[test]
fn any_patch_has_the_result_of_the_draft() {
    let (random, mut applied) = (&mut Rng::with_seed(4), [0; 2]);
    for _ in 0..12_000 {
        let (shop, [merge, operations]) = (shop(random), patches(random));
        applied[0] += u32::from(applies_alike(&shop, json::apply_merge_patch, &merge));
        applied[1] += u32::from(applies_alike(&shop, json::apply_patch, &operations));
    }
    assert!(applied.iter().all(|count| *count > 400), "{applied:?}");
}

#[test]
fn changes_that_meet_in_one_container_have_the_result_of_the_draft() {
    let shop = shop(&mut Rng::with_seed(1));
    let merge = r#"{"ordered":{"a":{"y":1,"b":null,"x":2},"z":{"q":1},"b":{"x":3,"y":4,"0":5}}}"#;
    assert!(applies_alike(&shop, json::apply_merge_patch, merge));
    for operations in [
        "add /queue/0, replace /queue/0",
        "remove /queue/0, remove /queue/0",
        "replace /queue/1, add /queue/-, add /main/b/0",
        "add /ordered/a/y, add /ordered/b/x, add /ordered/b/y, remove /ordered/b/b",
        "remove /ordered/a/b, add /ordered/a/b",
        "test /main/a, replace /shared/a, test /shared/a",
    ] {
        let operation = |text: &str| {
            let (op, path) = text.split_once(' ').unwrap();
            format!(r#"{{"op":"{op}","path":"{path}","value":1}}"#)
        };
        let patch = format!(
            "[{}]",
            Vec::from_iter(operations.split(", ").map(operation)).join(",")
        );
        assert!(applies_alike(&shop, json::apply_patch, &patch), "{patch}");
    }
}
