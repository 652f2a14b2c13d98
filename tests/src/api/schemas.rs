//! The schema of each body agrees with the function that takes or gives it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use beans::api::{self, Body};
use beans::{ErrorKind, Registry, Value};
use serde_json::{Value as Json, json};

use super::*;

stored! {
    struct Key { #[bean(id)] name: String, #[bean(secret)] token: String }

    #[bean(tag = "type")]
    enum Plan { Free, Paid { seats: u8 } }

    /// Someone who can sign in.
    #[bean(version = 2)]
    struct User {
        #[bean(id, server_owned)] id: u64,
        #[bean(read_only)] login: String,
        #[bean(secret, length = 3..)] password: String,
        #[bean(default = -1)] rank: i8,
        bio: Option<String>,
        #[bean(default)] keys: Vec<Key>,
        #[bean(default, length = ..=1)] quotas: BTreeMap<String, u8>,
        plan: Plan,
        #[bean(default = 1..2)] hours: std::ops::Range<u8>,
    }
}

fn tree(value: &Value) -> Json {
    serde_json::from_str(&beans::json::to_string(value).unwrap()).unwrap()
}

fn schema<T: Modeled>(body: Body) -> Json {
    tree(&api::schema::<T>(body).unwrap())
}

#[test]
fn each_schema_takes_what_its_function_takes() {
    let user = User {
        id: 7,
        login: "ann".into(),
        password: "abc".into(),
        rank: 1,
        bio: None,
        keys: vec![Key {
            name: "k".into(),
            token: "t".into(),
        }],
        quotas: [("a".into(), 1)].into(),
        plan: Plan::Paid { seats: 1 },
        hours: 1..2,
    };
    let shown: Json = serde_json::from_str(&api::to_string(&user).unwrap()).unwrap();
    let bodies = [
        shown.clone(),
        json!({}),
        json!({"login": "ann", "password": "abc", "plan": {"type": "Free"}}),
        json!({"login": "ann", "password": "ab", "plan": {"type": "Paid", "seats": 2}}),
        json!({"login": "ann", "plan": {"type": "Paid", "seats": 2}, "keys": [{"name": "k"}]}),
        json!({"login": "ann", "password": "abc", "plan": {"type": "Paid", "seats": 2}, "@version": 2}),
        json!({"plan": {"seats": 3}, "rank": null, "bio": null, "quotas": {"a": null, "b": 2}}),
        json!({"plan": {"type": "Free", "seats": null}}),
        json!({"keys": [{"token": "t"}]}),
        json!({"password": null}),
    ];
    let components = tree(&api::components(Registry::new().register::<User>()).unwrap());
    for (body, name) in [
        (Body::Response, "User"),
        (Body::Create, "UserCreate"),
        (Body::Replace, "UserReplace"),
        (Body::MergePatch, "UserMergePatch"),
    ] {
        let shared = json!({"$ref": format!("#/components/schemas/{name}"), "components": {"schemas": components}});
        let validators = [schema::<User>(body), shared]
            .map(|schema| jsonschema::validator_for(&schema).unwrap());
        for (number, document) in bodies.iter().enumerate() {
            let text = document.to_string();
            let is_taken = match body {
                Body::Create => api::create::<User>(&text, |user| user.set("id", 8)).is_ok(),
                Body::Replace => user.after(Put(&text)).is_ok(),
                // A schema cannot know that the stored variant has a member which has to go.
                Body::MergePatch => number == 2 || user.after(Merge(&text)).is_ok(),
                _ => *document == shown,
            };
            assert_eq!(
                validators.each_ref().map(|one| one.is_valid(document)),
                [is_taken; 2],
                "{name}: {text}"
            );
        }
    }
}

#[test]
fn a_response_has_no_secret_and_a_creation_nothing_of_the_servers() {
    let [response, create, replace] =
        [Body::Response, Body::Create, Body::Replace].map(schema::<User>);
    assert!(!response.to_string().contains("password") && !response.to_string().contains("token"));
    assert_eq!(response["properties"]["id"]["readOnly"], true);
    assert_eq!(create["properties"]["id"], Json::Null);
    assert_eq!(create["properties"]["password"]["writeOnly"], true);
    assert_eq!(create["required"], json!(["login", "password", "plan"]));
    assert_eq!(replace["required"], json!(["login", "plan"]));
    assert_eq!(create["description"], "Someone who can sign in.");
}

#[test]
fn only_a_literal_or_default_is_stated_and_no_other_is_evaluated() {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    stored! {
        struct Ticket {
            #[bean(default = NEXT.fetch_add(1, Ordering::Relaxed))] id: u64,
            #[bean(default = "open")] state: String,
            #[bean(default)] votes: u8,
        }
    }
    for body in [Body::Response, Body::Create, Body::Replace] {
        let defaults = ["id", "state", "votes"]
            .map(|name| schema::<Ticket>(body)["properties"][name]["default"].clone());
        assert_eq!(defaults, [Json::Null, json!("open"), json!(0)]);
    }
    assert_eq!(schema::<Ticket>(Body::Create)["required"], Json::Null);
    assert!(
        !schema::<Ticket>(Body::MergePatch)
            .to_string()
            .contains("default")
    );
    api::components(Registry::new().register::<Ticket>()).unwrap();
    assert_eq!(NEXT.load(Ordering::Relaxed), 1);
}

#[test]
fn a_response_passes_a_validator_that_asserts_formats() {
    stored! { struct Contact { #[bean(each(email))] mails: Vec<String> } }
    let validator = jsonschema::options()
        .should_validate_formats(true)
        .build(&schema::<Contact>(Body::Response))
        .unwrap();
    let odd = json!({"mails": ["a.@b"]});
    api::create::<Contact>(odd.to_string(), Ok).unwrap();
    assert!(validator.is_valid(&odd) && !validator.is_valid(&json!({"mails": ["a"]})));
}

fn takes<T: Modeled>(body: Body, document: &Json) -> bool {
    jsonschema::is_valid(&schema::<T>(body), document)
}

#[test]
fn elements_that_differ_only_in_what_a_body_leaves_out_may_look_alike() {
    stored! {
        struct Login { name: String, #[bean(secret)] pin: u8 }
        struct Team { #[bean(unique)] logins: Vec<Login>, #[bean(unique)] seats: Vec<u8> }
    }
    let team = |pin, seat| json!({"logins": [{"name": "a", "pin": 1}, {"name": "a", "pin": pin}], "seats": [1, seat]});
    let made: Team = api::create(team(2, 2).to_string(), Ok).unwrap();
    let mut shown: Json = serde_json::from_str(&api::to_string(&made).unwrap()).unwrap();
    assert!(made.after(Put(&shown.to_string())).is_ok());
    assert!(takes::<Team>(Body::Response, &shown) && takes::<Team>(Body::Replace, &shown));
    assert!(takes::<Team>(Body::Create, &team(2, 2)) && !takes::<Team>(Body::Create, &team(1, 2)));
    shown["seats"] = json!([1, 1]);
    assert!(!takes::<Team>(Body::Response, &shown));
}

#[test]
fn a_merge_patch_may_give_a_part_of_any_object_outside_a_list() {
    stored! {
        struct Plan {
            #[bean(each(length = 1..=1))] by_name: BTreeMap<String, BTreeMap<String, u8>>,
            #[bean(each(length = 1..=1))] listed: Vec<BTreeMap<String, u8>>,
            pause: std::time::Duration,
        }
    }
    let body = r#"{"by_name":{"a":{"x":1}},"listed":[],"pause":{"secs":1,"nanos":0}}"#;
    let plan: Plan = api::create(body, Ok).unwrap();
    for (patch, is_taken) in [
        (json!({"by_name": {"a": {"x": null, "y": 2}}}), true),
        (json!({"by_name": {"a": {}}}), true),
        (json!({"pause": {"secs": 2}}), true),
        (json!({"listed": [{}]}), false),
    ] {
        let by_function = plan.after(Merge(&patch.to_string())).is_ok();
        let by_schema = takes::<Plan>(Body::MergePatch, &patch);
        assert_eq!([by_function, by_schema], [is_taken; 2], "{patch}");
    }
}

#[test]
fn two_components_of_one_name_are_an_error() {
    stored! {
        struct UserCreate { n: u8 }
        struct Page<T> { items: Vec<T> }
    }
    let error =
        api::components(Registry::new().register::<User>().register::<UserCreate>()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Conflict && error.to_string().contains("`UserCreate`"),
        "{error}"
    );
    assert!(api::components(Registry::new().register::<(Page<u8>, Page<bool>)>()).is_err());
}
