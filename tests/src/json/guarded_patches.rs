//! What a patch from outside may neither change nor learn.

use std::collections::{BTreeMap, BTreeSet};

use beans::{ErrorKind, Result, Value, json, prelude::*};

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(derived(shout: String), version = 2)]
struct Account {
    #[bean(read_only, alias = "number")]
    id: u32,
    name: String,
    #[bean(secret, not_blank)]
    password: String,
    #[bean(secret)]
    codes: BTreeMap<String, u8>,
    #[bean(read_only)]
    history: Vec<u8>,
    cards: Vec<Card>,
    badges: BTreeSet<Badge>,
    token: Token,
    login: Login,
}

impl Account {
    fn shout(&self) -> String {
        self.password.to_uppercase()
    }
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Card {
    #[bean(id, read_only)]
    serial: u8,
    #[bean(secret)]
    pin: String,
    label: String,
}

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Badge(u8, #[bean(read_only)] u8);

#[derive(Bean, Clone, Debug, PartialEq)]
struct Token(#[bean(secret)] String);

#[derive(Bean, Clone, Debug, PartialEq)]
struct Login(String, #[bean(secret)] String);

fn card(serial: u8) -> Card {
    Card {
        serial,
        pin: "hunter2".into(),
        label: "card".into(),
    }
}

fn account() -> Account {
    Account {
        id: 1,
        name: "Ann".into(),
        password: "hunter2".into(),
        codes: [("hunter2".into(), 1)].into(),
        history: vec![1],
        cards: vec![card(1), card(2), card(3)],
        badges: [Badge(1, 2)].into(),
        token: Token("hunter2".into()),
        login: Login("ann".into(), "hunter2".into()),
    }
}

#[track_caller]
fn refused(kind: ErrorKind, patch: &str, apply: fn(&mut Account, &str) -> Result<()>) {
    let mut edited = account();
    let error = apply(&mut edited, patch).expect_err(patch);
    assert_eq!(error.kind(), kind, "{patch}: {error}");
    assert!(
        !format!("{error:?}").to_lowercase().contains("hunter"),
        "{error}"
    );
    assert_eq!(edited, account());
}

#[test]
fn read_only_and_derived_properties_are_refused_at_any_depth() {
    for operations in [
        r#"{"op":"replace","path":"/id","value":2}"#,
        r#"{"op":"add","path":"/number","value":2}"#,
        r#"{"op":"remove","path":"/id"},{"op":"add","path":"/id","value":2}"#,
        r#"{"op":"move","from":"/id","path":"/spare"}"#,
        r#"{"op":"copy","from":"/history/0","path":"/id"}"#,
        r#"{"op":"add","path":"/history/-","value":2}"#,
        r#"{"op":"replace","path":"/cards/1/serial","value":9}"#,
        r#"{"op":"replace","path":"/badges/0/1","value":9}"#,
        r#"{"op":"remove","path":"/badges/0/0"},{"op":"add","path":"/badges/0/-","value":9}"#,
        r#"{"op":"replace","path":"/@version","value":1}"#,
        r#"{"op":"add","path":"/shout","value":"A"}"#,
        r#"{"op":"copy","from":"/shout","path":"/name"}"#,
    ] {
        refused(
            ErrorKind::ReadOnly,
            &format!("[{operations}]"),
            json::apply_patch,
        );
    }
    for patch in [
        r#"{"id":2}"#,
        r#"{"number":null}"#,
        r#"{"id":{}}"#,
        r#"{"history":[]}"#,
        r#"{"shout":null}"#,
    ] {
        refused(ErrorKind::ReadOnly, patch, json::apply_merge_patch);
    }
}

#[test]
fn a_merge_patch_may_repeat_what_is_read_only() {
    let mut edited = account();
    let all = json::to_string(&Account {
        name: "Bea".into(),
        ..account()
    })
    .unwrap();
    json::apply_merge_patch(&mut edited, &all).unwrap();
    assert_eq!(edited.name, "Bea");
}

fn replacing<T: Modeled>(path: &str, new: &T) -> String {
    format!(
        r#"[{{"op":"replace","path":"{path}","value":{}}}]"#,
        json::to_string(new).unwrap()
    )
}

#[test]
fn a_bean_may_be_replaced_whole_but_the_root_keeps_what_is_read_only() {
    let mut edited = account();
    json::apply_patch(&mut edited, &replacing("/cards/0", &card(9))).unwrap();
    assert_eq!(edited.cards[0].serial, 9);
    json::apply_patch(&mut edited, &replacing("", &account())).unwrap();
    assert_eq!(edited, account());
    refused(
        ErrorKind::ReadOnly,
        &replacing("", &Account { id: 2, ..account() }),
        json::apply_patch,
    );

    #[derive(Bean)]
    enum Holder {
        Card(Box<Card>),
        Empty,
    }
    let mut holder = Some(Holder::Card(Box::new(card(1))));
    for patch in [
        replacing("/Card", &card(2)),
        replacing("", &Holder::Empty),
        replacing("", &()),
    ] {
        assert_eq!(
            json::apply_patch(&mut holder, &patch).unwrap_err().kind(),
            ErrorKind::ReadOnly
        );
    }
    assert_eq!(
        json::apply_merge_patch(&mut holder, "null")
            .unwrap_err()
            .kind(),
        ErrorKind::ReadOnly
    );
}

#[test]
fn nothing_that_holds_a_secret_can_be_copied_moved_or_tested() {
    for from in [
        "/password",
        "/codes/hunter2",
        "/codes/guess",
        "/cards/0/pin",
        "/cards/0",
        "/cards",
        "/token",
        "/login/1",
        "/login",
        "",
    ] {
        for operation in [
            format!(r#"{{"op":"copy","from":"{from}","path":"/name"}}"#),
            format!(r#"{{"op":"move","from":"{from}","path":"/name"}}"#),
            format!(r#"{{"op":"test","path":"{from}","value":"hunter2"}}"#),
        ] {
            refused(
                ErrorKind::ReadOnly,
                &format!("[{operation}]"),
                json::apply_patch,
            );
            let edit = r#"{"op":"replace","path":"/cards/0/label","value":"x"}"#;
            refused(
                ErrorKind::ReadOnly,
                &format!("[{edit},{operation}]"),
                json::apply_patch,
            );
            let untyped = json::apply_patch(&mut Value::of(&account()), &format!("[{operation}]"));
            assert_eq!(untyped.unwrap_err().kind(), ErrorKind::ReadOnly);
        }
    }
    let shift = r#"[{"op":"remove","path":"/login/0"},{"op":"add","path":"/login/-","value":"x"}]"#;
    refused(ErrorKind::ReadOnly, shift, json::apply_patch);
}

#[test]
fn a_secret_can_be_set_and_does_not_show_when_that_fails() {
    let mut edited = account();
    json::apply_merge_patch(&mut edited, r#"{"password":"new","codes":{"b":2}}"#).unwrap();
    assert_eq!((&*edited.password, edited.codes.len()), ("new", 2));
    refused(
        ErrorKind::TypeMismatch,
        r#"{"codes":{"hunter3":"hunter4"}}"#,
        json::apply_merge_patch,
    );
    refused(
        ErrorKind::TypeMismatch,
        r#"{"codes":"hunter3"}"#,
        json::apply_merge_patch,
    );
    refused(
        ErrorKind::NoSuchElement,
        r#"[{"op":"remove","path":"/codes/hunter3"}]"#,
        json::apply_patch,
    );
}

#[test]
fn a_read_only_secret_cannot_be_guessed_by_repeating_it() {
    #[derive(Bean)]
    struct Key {
        #[bean(read_only, secret)]
        bits: u8,
    }
    for guess in [1, 2] {
        let merge =
            json::apply_merge_patch(&mut Key { bits: 1 }, &format!(r#"{{"bits":{guess}}}"#));
        let replace = json::apply_patch(&mut Key { bits: 1 }, &replacing("", &Key { bits: guess }));
        assert_eq!(
            [merge, replace].map(|result| result.unwrap_err().kind()),
            [ErrorKind::ReadOnly; 2]
        );
    }
}

#[test]
fn make_patch_writes_only_what_apply_patch_allows() {
    let mut after = account();
    after.cards = vec![card(3), card(1), card(4)];
    after.badges = [Badge(1, 3)].into();
    (after.token.0, after.login.1) = ("t".into(), "l".into());
    let mut edited = account();
    json::apply_patch(&mut edited, &json::make_patch(&account(), &after).unwrap()).unwrap();
    assert_eq!(edited, after);

    let patch = json::make_patch(&(card(1),), &(card(2),)).unwrap();
    assert_eq!(patch, replacing("/0", &card(2)));
}
