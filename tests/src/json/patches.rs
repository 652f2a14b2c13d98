//! What JSON Patch and JSON Merge Patch do to untyped and typed values.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::Duration;

use beans::{ErrorKind, Value, json, prelude::*};

use super::on_small_stack;

fn value(text: &str) -> Value {
    json::from_str(text).unwrap()
}

#[test]
fn the_examples_of_rfc_7386_hold() {
    for (before, patch, after) in [
        (r#"{"a":"b"}"#, r#"{"a":"c"}"#, r#"{"a":"c"}"#),
        (r#"{"a":"b"}"#, r#"{"b":"c"}"#, r#"{"a":"b","b":"c"}"#),
        (r#"{"a":"b"}"#, r#"{"a":null}"#, "{}"),
        (r#"{"a":"b","b":"c"}"#, r#"{"a":null}"#, r#"{"b":"c"}"#),
        (r#"{"a":["b"]}"#, r#"{"a":"c"}"#, r#"{"a":"c"}"#),
        (r#"{"a":"c"}"#, r#"{"a":["b"]}"#, r#"{"a":["b"]}"#),
        (
            r#"{"a":{"b":"c"}}"#,
            r#"{"a":{"b":"d","c":null}}"#,
            r#"{"a":{"b":"d"}}"#,
        ),
        (r#"{"a":[{"b":"c"}]}"#, r#"{"a":[1]}"#, r#"{"a":[1]}"#),
        (r#"["a","b"]"#, r#"["c","d"]"#, r#"["c","d"]"#),
        (r#"{"a":"b"}"#, r#"["c"]"#, r#"["c"]"#),
        (r#"{"a":"foo"}"#, "null", "null"),
        (r#"{"a":"foo"}"#, r#""bar""#, r#""bar""#),
        (r#"{"e":null}"#, r#"{"a":1}"#, r#"{"e":null,"a":1}"#),
        ("[1,2]", r#"{"a":"b","c":null}"#, r#"{"a":"b"}"#),
        ("{}", r#"{"a":{"bb":{"ccc":null}}}"#, r#"{"a":{"bb":{}}}"#),
    ] {
        let mut document = value(before);
        json::apply_merge_patch(&mut document, patch).unwrap();
        assert_eq!(json::to_string(&document).unwrap(), after);
    }
}

#[test]
fn test_compares_numbers_by_value_and_members_in_any_order() {
    let passes = |document: &str, expected: &str| {
        let patch = format!(r#"[{{"op":"test","path":"","value":{expected}}}]"#);
        json::apply_patch(&mut value(document), &patch).is_ok()
    };
    assert!(passes(
        r#"{"a":1,"b":[100.0,0,0.5]}"#,
        r#"{"b":[1e2,-0.0,5E-1],"a":1.0}"#
    ));
    assert!(!passes("9007199254740993", "9007199254740992"));
    assert!(!passes("9007199254740993", "9007199254740992.0"));
    assert!(!passes(r#"{"a":1}"#, r#"{"b":1}"#));
    assert!(json::apply_patch(&mut 0.1_f32, r#"[{"op":"test","path":"","value":0.1}]"#).is_ok());
}

/// Not `Clone`, and with a field that no document has.
#[derive(Bean, Debug, Default)]
struct Task {
    #[bean(not_blank, alias = "name")]
    title: String,
    #[bean(default = 3, range = 1..=5)]
    priority: u8,
    note: Option<String>,
    #[bean(skip)]
    handle: u8,
}

#[derive(Bean, Debug, Default)]
struct Board {
    tasks: Vec<Task>,
    by_owner: BTreeMap<u32, Task>,
    by_cell: BTreeMap<(u8, u8), Task>,
    labels: BTreeSet<String>,
    timeout: Duration,
    score: f64,
}

fn task(title: &str, handle: u8) -> Task {
    Task {
        title: title.into(),
        priority: 1,
        note: Some("n".into()),
        handle,
    }
}

fn board() -> Board {
    Board {
        tasks: vec![task("a", 1), task("b", 2), task("c", 3)],
        by_owner: [(7, task("d", 4))].into(),
        by_cell: [((0, 1), task("e", 5))].into(),
        ..Board::default()
    }
}

#[test]
fn parts_that_are_edited_or_reordered_keep_their_skipped_fields() {
    let mut board = Board {
        score: f64::NAN,
        ..board()
    };
    let patch = r#"[
        {"op":"move","from":"/tasks/0","path":"/tasks/-"},
        {"op":"replace","path":"/tasks/2/name","value":"A"},
        {"op":"add","path":"/tasks/0","value":{"title":"new"}},
        {"op":"remove","path":"/tasks/2"},
        {"op":"copy","from":"/tasks/1/title","path":"/by_owner/7/note"},
        {"op":"replace","path":"/by_cell/0/1/priority","value":5},
        {"op":"add","path":"/by_cell/-","value":[[2,2],{"title":"f"}]},
        {"op":"add","path":"/labels/-","value":"x"},
        {"op":"replace","path":"/timeout/secs","value":9}
    ]"#;
    json::apply_patch(&mut board, patch).unwrap();
    let tasks: Vec<_> = board
        .tasks
        .iter()
        .map(|task| (&*task.title, task.handle))
        .collect();
    assert_eq!(tasks, [("new", 0), ("b", 2), ("A", 1)]);
    assert_eq!(
        (
            board.by_owner[&7].note.as_deref(),
            board.by_owner[&7].handle
        ),
        (Some("b"), 4)
    );
    assert_eq!(
        (
            board.by_cell[&(0, 1)].priority,
            board.by_cell[&(0, 1)].handle
        ),
        (5, 5)
    );
    assert_eq!(
        (
            board.by_cell.len(),
            board.labels.len(),
            board.timeout.as_secs()
        ),
        (2, 1, 9)
    );
    assert!(board.score.is_nan());
}

#[test]
fn a_removed_property_takes_its_default() {
    let mut edited = task("a", 9);
    json::apply_merge_patch(&mut edited, r#"{"priority":null,"note":null}"#).unwrap();
    assert_eq!((edited.priority, edited.note, edited.handle), (3, None, 9));

    #[derive(Bean)]
    #[bean(default)]
    struct Limits {
        most: u8,
    }
    impl Default for Limits {
        fn default() -> Self {
            Self { most: 8 }
        }
    }
    let mut limits = Limits { most: 1 };
    json::apply_patch(&mut limits, r#"[{"op":"remove","path":"/most"}]"#).unwrap();
    assert_eq!(limits.most, 8);
}

#[test]
fn only_the_result_has_to_be_valid() {
    let mut edited = task("a", 9);
    let swap = r#"[{"op":"move","from":"/title","path":"/spare"},
        {"op":"move","from":"/note","path":"/title"},{"op":"move","from":"/spare","path":"/note"}]"#;
    json::apply_patch(&mut edited, swap).unwrap();
    assert_eq!(
        (&*edited.title, edited.note.as_deref(), edited.handle),
        ("n", Some("a"), 9)
    );
}

#[test]
fn a_refused_patch_changes_nothing_and_says_where_it_failed() {
    use ErrorKind::*;
    for (last, kind, path) in [
        (
            r#"{"op":"test","path":"/tasks/0/title","value":"a"}"#,
            Conflict,
            "tasks[0].title",
        ),
        (
            r#"{"op":"replace","path":"/tasks/1/priority","value":9}"#,
            Invalid,
            "tasks[1].priority",
        ),
        (
            r#"{"op":"replace","path":"/score","value":"9"}"#,
            TypeMismatch,
            "score",
        ),
        (
            r#"{"op":"remove","path":"/by_owner/7/title"}"#,
            Invalid,
            "by_owner[7].title",
        ),
        (
            r#"{"op":"add","path":"/by_owner/x","value":{"title":"t"}}"#,
            Conversion,
            r#"by_owner["x"]"#,
        ),
        (
            r#"{"op":"add","path":"/by_owner/8","value":{"title":" "}}"#,
            Invalid,
            "by_owner[8].title",
        ),
        (
            r#"{"op":"add","path":"/tasks/-","value":{}}"#,
            Invalid,
            "tasks[2].title",
        ),
        (
            r#"{"op":"add","path":"/tasks/0/titel","value":1}"#,
            UnknownProperty,
            "tasks[0].titel",
        ),
        (
            r#"{"op":"replace","path":"/taks","value":[]}"#,
            UnknownProperty,
            "taks",
        ),
        (
            r#"{"op":"remove","path":"/tasks/2"}"#,
            NoSuchElement,
            "tasks[2]",
        ),
        (
            r#"{"op":"move","from":"/tasks","path":"/tasks/0"}"#,
            Syntax,
            "",
        ),
        (r#"{"op":"add","op":"remove","path":"/score"}"#, Syntax, ""),
        (r#"{"op":"add","path":"score","value":1}"#, Syntax, ""),
    ] {
        let mut edited = board();
        let patch = format!("[{{\"op\":\"remove\",\"path\":\"/tasks/0\"}},\n{last}]");
        let error = json::apply_patch(&mut edited, &patch).unwrap_err();
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (kind, path.into()),
            "{error}"
        );
        assert_eq!(
            error.location().and_then(|at| at.line()),
            Some(2),
            "{error}"
        );
        assert_eq!(format!("{edited:?}"), format!("{:?}", board()));
    }
}

#[test]
fn an_immutable_bean_is_rebuilt_once_and_other_owners_see_nothing() {
    #[derive(Bean, Clone)]
    #[bean(immutable, pre_build = count, validate = ordered)]
    struct Span {
        low: u8,
        high: u8,
        builds: u8,
    }
    fn count(span: &mut Span) {
        span.builds += 1;
    }
    fn ordered(span: &Span) -> Result<(), &'static str> {
        (span.low <= span.high)
            .then_some(())
            .ok_or("it ends before it starts")
    }
    let first = Rc::new(Span {
        low: 1,
        high: 2,
        builds: 0,
    });
    let mut second = first.clone();
    let patch =
        r#"[{"op":"replace","path":"/low","value":5},{"op":"replace","path":"/high","value":6}]"#;
    json::apply_patch(&mut second, patch).unwrap();
    assert_eq!((first.low, second.low, second.builds), (1, 5, 1));
    assert_eq!(
        json::apply_merge_patch(&mut second, r#"{"low":7}"#)
            .unwrap_err()
            .kind(),
        ErrorKind::Invalid
    );
    json::apply_patch(&mut second, r#"[{"op":"test","path":"/low","value":5}]"#).unwrap();
    assert_eq!(second.builds, 1);
}

#[test]
fn repeated_copies_cannot_grow_or_deepen_a_value_without_bound() {
    on_small_stack(|| {
        for operation in [
            r#"{"op":"copy","from":"/list","path":"/list/-"}"#,
            r#"{"op":"copy","from":"","path":"/deep"}"#,
            r#"{"op":"copy","from":"/text","path":"/list/-"}"#,
            r#"{"op":"add","path":"/new","value":[]},{"op":"move","from":"/list","path":"/new/0"},{"op":"move","from":"/new","path":"/list"}"#,
        ] {
            let before = value(&format!(
                r#"{{"list":[1],"text":"{}"}}"#,
                "x".repeat(10_000)
            ));
            let mut document = before.clone();
            let error =
                json::apply_patch(&mut document, &format!("[{}]", [operation; 1000].join(",")));
            assert_eq!(error.unwrap_err().kind(), ErrorKind::Limit);
            assert_eq!(document, before);
        }
    });
}

#[test]
fn a_large_value_may_be_copied() {
    let mut large = vec!["x".repeat(3 << 20)];
    json::apply_patch(&mut large, r#"[{"op":"copy","from":"/0","path":"/-"}]"#).unwrap();
    assert_eq!(large.len(), 2);
}

#[test]
fn a_deep_value_is_patched_or_refused_but_never_overflows_the_stack() {
    #[derive(Bean)]
    struct Chain {
        next: Option<Box<Chain>>,
        end: bool,
    }
    fn chain(levels: usize, end: bool) -> Chain {
        (1..levels).fold(Chain { next: None, end }, |next, _| Chain {
            next: Some(Box::new(next)),
            end: false,
        })
    }
    fn patched<T: Modeled>(mut left: T, right: T) -> beans::Result<bool> {
        let patch = json::make_patch(&left, &right)?;
        json::apply_patch(&mut left, &patch).map(|()| beans::equal(&left, &right))
    }
    on_small_stack(|| {
        assert!(patched(chain(128, false), chain(128, true)).unwrap());
        assert!(patched(chain(1, false), chain(100, true)).unwrap());
        let [left, right] = [false, true].map(|end| chain(Value::MAX_DEPTH, end));
        assert!(patched(Value::of(&left), Value::of(&right)).unwrap());
        assert_eq!(patched(left, right).unwrap_err().kind(), ErrorKind::Limit);
    });
}

#[test]
fn every_violation_of_a_patch_is_reported_at_the_last_change_to_its_bean() {
    let patch = r#"[{"op":"replace","path":"/tasks/2/title","value":" "},
        {"op":"add","path":"/tasks/-","value":{"title":""}},
        {"op":"replace","path":"/by_owner/7/priority","value":0}]"#;
    let error = json::apply_patch(&mut board(), patch).unwrap_err();
    let mut found: Vec<_> = (error.violations().iter())
        .map(|v| (v.location().unwrap().line().unwrap(), v.path().to_string()))
        .collect();
    found.sort();
    let paths = ["tasks[2].title", "tasks[3].title", "by_owner[7].priority"];
    assert_eq!(
        found,
        (1..).zip(paths.map(String::from)).collect::<Vec<_>>()
    );
}

#[test]
fn a_value_that_was_measured_and_then_deepened_is_still_limited() {
    let deep = format!("{}{}", "[".repeat(126), "]".repeat(126));
    let patch = format!(
        r#"[{{"op":"move","from":"/a","path":"/b"}},{{"op":"add","path":"/b/-","value":{deep}}},{{"op":"move","from":"/b","path":"/c/0"}}]"#
    );
    let error = json::apply_patch(&mut value(r#"{"a":[],"c":[]}"#), &patch).unwrap_err();
    assert_eq!(
        (error.kind(), error.location().unwrap().offset()),
        (ErrorKind::Limit, patch.rfind('{').unwrap())
    );
}

#[test]
fn a_merge_patch_that_leaves_two_variants_says_how_to_change_one() {
    #[derive(Bean, Debug, PartialEq)]
    enum State {
        Blocked(u8),
        Closed { reason: String },
    }
    let mut states = std::collections::BTreeMap::from([(1, State::Blocked(3))]);
    let refused = json::apply_merge_patch(&mut states, r#"{"1": {"Closed": {"reason": "x"}}}"#);
    assert_eq!(
        refused.unwrap_err().to_string(),
        "[\"1\"]: an enum holds one variant; to change it, also set the old one to null (at line 1, column 7)"
    );
    let patch = r#"{"1": {"Closed": {"reason": "x"}, "Blocked": null}}"#;
    json::apply_merge_patch(&mut states, patch).unwrap();
    assert_eq!(states[&1], State::Closed { reason: "x".into() });
}

#[test]
fn a_copy_between_two_models_of_one_type_goes_by_the_json() {
    fn radix(base: u32, print: fn(&u32) -> String) -> beans::ModelOf<u32> {
        beans::Model::text(print, move |text| u32::from_str_radix(text, base))
    }
    #[derive(Bean)]
    struct Masks {
        #[bean(model = radix(16, |n| format!("{n:x}")))]
        hex: u32,
        #[bean(model = radix(8, |n| format!("{n:o}")))]
        octal: u32,
        plain: u32,
    }
    let mut masks: Masks = json::from_str(r#"{"hex":"10","octal":"0","plain":0}"#).unwrap();
    let mut copy_to = |path: &str| {
        let patch = format!(r#"[{{"op":"copy","from":"/hex","path":"{path}"}}]"#);
        json::apply_patch(&mut masks, &patch)
    };
    copy_to("/octal").unwrap();
    assert_eq!(
        copy_to("/plain").unwrap_err().kind(),
        ErrorKind::TypeMismatch
    );
    assert_eq!((masks.octal, masks.plain), (8, 0));
}

#[test]
fn a_merge_patch_s_null_is_the_value_of_a_required_property_that_can_be_null() {
    #[derive(Bean, Debug, PartialEq)]
    struct Nick(Option<String>);

    #[derive(Bean, Debug, PartialEq)]
    struct User {
        nick: Nick,
        marker: std::marker::PhantomData<u8>,
        age: u8,
    }

    let user = |nick: Option<&str>| User {
        nick: Nick(nick.map(String::from)),
        marker: std::marker::PhantomData,
        age: 1,
    };
    let own_json = json::to_string(&user(None)).unwrap();
    for mut target in [user(None), user(Some("ann"))] {
        json::apply_merge_patch(&mut target, &own_json).unwrap();
        assert_eq!(target, user(None));
    }
    let error = json::apply_merge_patch(&mut user(None), r#"{"age":null}"#).unwrap_err();
    assert!(error.to_string().starts_with("age: missing"), "{error}");
}
