//! Checks, secrets, `read_only` and what serde skips hold through every shape.

use std::collections::BTreeMap;

use beans::serde::Serde;
use beans::{Bean, ErrorKind, Value, json};

use super::samples::adopted;

adopted! {
    struct Base {
        #[bean(id, read_only)]
        id: u32,
        #[bean(range = 1..)]
        rank: u32,
        #[bean(secret)]
        token: String,
    }

    #[serde(tag = "type")]
    enum Plan {
        Free,
        Paid { #[bean(range = 1..)] seats: u32, #[serde(skip)] cache: u32 },
    }

    #[serde(untagged)]
    enum Limit {
        Count(#[bean(range = 1..)] u32),
        Any(f64),
    }

    struct Account {
        #[serde(flatten)]
        base: Base,
        plan: Plan,
        limit: Limit,
        #[serde(skip_serializing)]
        password: String,
        #[serde(skip_deserializing)]
        is_admin: bool,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
}

const TEXT: &str = r#"{"id":1,"rank":2,"token":"t0ken","plan":{"seats":3,"type":"Paid"},"limit":4,"password":"hunter2"}"#;

fn account() -> Account {
    let plan = Plan::Paid { seats: 3, cache: 7 };
    Account {
        plan,
        is_admin: true,
        ..json::from_str(TEXT).unwrap()
    }
}

fn paths(error: beans::Error) -> Vec<String> {
    error
        .violations()
        .iter()
        .map(|v| v.path().to_string())
        .collect()
}

#[test]
fn every_check_is_reported_on_every_route_and_never_picks_another_variant() {
    let bad = TEXT
        .replace(":2,", ":0,")
        .replace(":3,", ":0,")
        .replace(":4,", ":0,");
    let patch = r#"{"rank":0,"plan":{"seats":0},"limit":0}"#;
    for error in [
        json::from_str::<Account>(&bad).unwrap_err(),
        json::from_str::<Value>(&bad)
            .unwrap()
            .to::<Account>()
            .unwrap_err(),
        beans::serde::from_deserializer::<Account>(&mut serde_json::Deserializer::from_str(&bad))
            .unwrap_err(),
        json::apply_merge_patch(&mut account(), patch).unwrap_err(),
    ] {
        assert_eq!(paths(error), ["base.rank", "plan.seats", "limit"]);
    }
}

#[test]
fn a_field_that_serde_never_writes_is_in_no_document() {
    let (old, new) = (
        account(),
        Account {
            password: "hunter3".into(),
            limit: Limit::Any(0.5),
            ..account()
        },
    );
    let template = minijinja::Environment::new().render_str(
        "{{ it }} {{ it.password }}",
        minijinja::context! { it => beans::minijinja::object(new.clone()) },
    );
    for text in [
        json::to_string(&new).unwrap(),
        json::to_string(&Value::of(&new)).unwrap(),
        serde_json::to_string(&Serde(new.clone())).unwrap(),
        json::make_patch(&old, &new).unwrap(),
        json::make_patch(&vec![], &vec![new.clone()]).unwrap(),
        beans::bson::to_document(&new).unwrap().to_string(),
        beans::display(&new).to_string(),
        beans::diff(&old, &new).to_string(),
        template.unwrap(),
    ] {
        assert!(!text.contains("hunter"), "{text}");
    }
    let mut patched = old.clone();
    beans::diff(&old, &new)
        .to_patch()
        .apply(&mut patched)
        .unwrap();
    assert_eq!(patched, new);
    assert_eq!(
        beans::postcard::from_slice::<Account>(&beans::postcard::to_vec(&new).unwrap())
            .unwrap()
            .password,
        "hunter3"
    );
}

#[test]
fn a_patch_keeps_what_it_does_not_name() {
    let mut value = account();
    json::apply_merge_patch(
        &mut value,
        r#"{"rank":5,"plan":{"type":"Paid","seats":6},"is_admin":false,"note":"n"}"#,
    )
    .unwrap();
    assert_eq!(
        (value.base.rank, &value.plan),
        (5, &Plan::Paid { seats: 6, cache: 7 })
    );
    assert_eq!(
        (&*value.password, value.is_admin, &*value.rest["note"]),
        ("hunter2", true, "n")
    );
    json::apply_merge_patch(&mut value, r#"{"password":"new","plan":{"type":"Free"}}"#).unwrap();
    assert_eq!((&*value.password, &value.plan), ("new", &Plan::Free));
}

#[test]
fn a_document_cannot_set_a_field_that_serde_never_reads() {
    adopted! {
        struct User {
            #[serde(skip_deserializing)]
            is_admin: bool,
        }
    }

    let text = r#"{"is_admin":true}"#;
    assert!(!json::from_str::<User>(text).unwrap().is_admin);
    assert!(
        !serde_json::from_str::<Serde<User>>(text)
            .unwrap()
            .0
            .is_admin
    );
    assert!(
        !Value::of(&User { is_admin: true })
            .to::<User>()
            .unwrap()
            .is_admin
    );
    let mut user = User { is_admin: false };
    json::apply_patch(
        &mut user,
        r#"[{"op":"replace","path":"/is_admin","value":true}]"#,
    )
    .unwrap();
    assert!(!user.is_admin);
}

#[test]
fn what_is_read_only_or_secret_stays_so_when_it_is_flattened() {
    let whole = TEXT.replace(r#""id":1"#, r#""id":9"#);
    for patch in [
        r#"[{"op":"replace","path":"/id","value":9}]"#,
        r#"[{"op":"copy","from":"/token","path":"/leak"}]"#,
        r#"[{"op":"copy","from":"/password","path":"/leak"}]"#,
        r#"[{"op":"test","path":"/password","value":"hunter2"}]"#,
        &format!(r#"[{{"op":"replace","path":"","value":{whole}}}]"#),
    ] {
        assert_eq!(
            json::apply_patch(&mut account(), patch).unwrap_err().kind(),
            ErrorKind::ReadOnly,
            "{patch}"
        );
    }
    assert_eq!(
        beans::set(&mut account(), "id", 9).unwrap_err().kind(),
        ErrorKind::ReadOnly
    );
    assert!(!Value::of(&account()).to_string().contains("t0ken"));
    let error = json::from_str::<Account>(&TEXT.replace(r#""t0ken""#, "48151623")).unwrap_err();
    assert!(!error.to_string().contains("4815"), "{error}");
}

#[test]
fn a_part_of_a_converted_type_that_is_read_only_cannot_be_patched() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Raw {
        number: u32,
        name: String,
    }

    #[derive(Bean, Clone)]
    #[bean(serde)]
    #[serde(from = "Raw", into = "Raw")]
    struct Order {
        #[bean(read_only)]
        id: u32,
        name: String,
    }

    impl From<Raw> for Order {
        fn from(raw: Raw) -> Self {
            Self {
                id: raw.number,
                name: raw.name,
            }
        }
    }

    impl From<Order> for Raw {
        fn from(order: Order) -> Self {
            Self {
                number: order.id,
                name: order.name,
            }
        }
    }

    let mut orders = vec![Order {
        id: 1,
        name: "a".into(),
    }];
    json::apply_patch(
        &mut orders,
        r#"[{"op":"replace","path":"/0/name","value":"b"}]"#,
    )
    .unwrap();
    let error = json::apply_patch(
        &mut orders,
        r#"[{"op":"replace","path":"/0/number","value":2}]"#,
    )
    .unwrap_err();
    assert_eq!(
        (error.kind(), orders[0].id, &*orders[0].name),
        (ErrorKind::ReadOnly, 1, "b")
    );
}
