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
    _mark: u8,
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
        _mark: 5,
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

fn path(random: &mut Rng) -> Vec<&'static str> {
    let property = one_of(random, PROPERTIES);
    let steps = (0..random.usize(..3)).map(|_| one_of(random, STEPS));
    [property].into_iter().chain(steps).collect()
}

fn member(random: &mut Rng) -> String {
    let (path, value) = (path(random), one_of(random, VALUES).to_owned());
    let nest = |inner, key| format!(r#"{{"{key}":{inner}}}"#);
    let nested = path.iter().rev().fold(value, nest);
    nested[1..nested.len() - 1].to_owned()
}

fn operation(random: &mut Rng) -> String {
    let (path, value) = (path(random).join("/"), one_of(random, VALUES));
    let op = one_of(random, "add add replace remove test");
    format!(r#"{{"path":"/{path}","op":"{op}","value": {value}}}"#)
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

/// Tries single changes, and then those that apply by twos and threes, often on one property.
fn agrees_with_the_draft(apply: Apply, change: fn(&mut Rng) -> String, [open, close]: [char; 2]) {
    let random = &mut Rng::with_seed(4);
    let applies = |random: &mut Rng, changes: &str| {
        applies_alike(&shop(random), apply, &format!("{open}{changes}{close}"))
    };
    let mut good = Vec::from_iter((0..8000).map(|_| change(random)));
    good.retain(|change| applies(random, change));
    good.sort();
    let mut applied = 0;
    for _ in 0..3000 {
        let (first, reach) = (
            random.usize(..good.len()),
            random.choice([20, 999]).unwrap(),
        );
        let near =
            (0..random.usize(2..=3)).map(|_| &*good[(first + random.usize(..reach)) % good.len()]);
        let changes = Vec::from_iter(near).join(",");
        applied += u32::from(applies(random, &changes));
    }
    assert!(
        good.len() > 500 && applied > 700,
        "{} {applied}",
        good.len()
    );
}

#[test]
fn a_merge_patch_has_the_result_of_the_draft() {
    agrees_with_the_draft(json::apply_merge_patch, member, ['{', '}']);
}

#[test]
fn a_json_patch_has_the_result_of_the_draft() {
    agrees_with_the_draft(json::apply_patch, operation, ['[', ']']);
}

#[test]
fn changes_that_meet_in_one_container_have_the_result_of_the_draft() {
    let shop = Shop {
        staff: 1,
        ..shop(&mut Rng::with_seed(1))
    };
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
