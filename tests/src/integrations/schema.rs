//! Schemas, judged by the `jsonschema` crate against the JSON writer and reader.

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::{Value, json};
use jsonschema::Validator;
use serde_json::{Value as Json, json};

use super::samples::*;

fn as_json<T: Modeled>(value: &T) -> Json {
    serde_json::from_str(&json::to_string(value).unwrap()).unwrap()
}

fn schema<T: Modeled>() -> Json {
    as_json(&beans::schema::of::<T>().unwrap())
}

fn validator<T: Modeled>() -> Validator {
    assert!(jsonschema::draft202012::meta::is_valid(&schema::<T>()));
    jsonschema::draft202012::new(&schema::<T>()).unwrap()
}

fn assert_both_take<T: Modeled>(accepted: &[Json], refused: &[Json]) {
    let validator = validator::<T>();
    for (documents, is_good) in [(accepted, true), (refused, false)] {
        for document in documents {
            assert_eq!(
                json::from_str::<T>(&document.to_string()).is_ok(),
                is_good,
                "reader: {document}"
            );
            assert_eq!(validator.is_valid(document), is_good, "schema: {document}");
        }
    }
}

#[test]
fn what_the_writer_writes_is_accepted() {
    fn check<T: Modeled>(values: impl IntoIterator<Item = T>) {
        assert_both_take::<T>(
            &values
                .into_iter()
                .map(|value| as_json(&value))
                .collect::<Vec<_>>(),
            &[],
        );
    }
    check((0..50).map(everything));
    check([order()]);
    check([chain(1), chain(5)]);
    check([Renamed {
        last_name: "Lee".into(),
    }]);
    check([Switch::Enabled, Switch::Dimmed(1)]);
    check([Figure::Dot, Figure::Circle(1)].map(|key| BTreeMap::from([(key, 1)])));
    check([BTreeMap::from([((1, 2), vec![Value::null()])])]);
    check([(f32::MAX, u64::MAX, i64::MIN, BTreeMap::from([(true, 'x')]))]);
}

/// The pointer to every part of a document.
fn pointers(json: &Json, at: String, all: &mut Vec<String>) {
    match json {
        Json::Array(list) => (0..)
            .zip(list)
            .for_each(|(i, part)| pointers(part, format!("{at}/{i}"), all)),
        Json::Object(object) => object
            .iter()
            .for_each(|(key, part)| pointers(part, format!("{at}/{key}"), all)),
        _ => {}
    }
    all.push(at);
}

#[test]
fn schema_and_reader_agree_on_documents_with_one_part_changed() {
    let validator = validator::<Everything>();
    let others = [
        json!(null),
        json!(true),
        json!(0),
        json!(-1),
        json!(256),
        json!(70000),
        json!(0.5),
    ];
    let others = [
        &others[..],
        &[
            json!("no"),
            json!("Dot"),
            json!([]),
            json!([1]),
            json!({"no": 1}),
        ],
    ]
    .concat();
    for document in (0..4).map(|seed| as_json(&everything(seed))) {
        let mut all = Vec::new();
        pointers(&document, String::new(), &mut all);
        for (pointer, other) in all
            .iter()
            .flat_map(|pointer| others.iter().map(move |other| (pointer, other)))
        {
            // A schema does not state the grammar of a leaf.
            let is_parsed = ["/addresses/", "/uuid"]
                .iter()
                .any(|start| pointer.starts_with(start));
            let mut changed = document.clone();
            *changed.pointer_mut(pointer).unwrap() = other.clone();
            let is_read = json::from_str::<Everything>(&changed.to_string()).is_ok();
            let is_expected = is_read || (is_parsed && other.is_string());
            assert_eq!(
                validator.is_valid(&changed),
                is_expected,
                "{pointer}: {other}"
            );
        }
    }
}

#[test]
fn checks_are_stated() {
    #[derive(Bean)]
    struct Checked {
        #[bean(not_blank)]
        name: Option<String>,
        #[bean(not_empty)]
        label: Option<Label>,
        #[bean(not_empty)]
        list: Option<Vec<u8>>,
        #[bean(not_empty)]
        map: Option<BTreeMap<u8, u8>>,
        #[bean(range = 1..9)]
        count: Option<u8>,
        #[bean(range = 0.1..=f32::INFINITY)]
        share: Option<f32>,
    }
    assert_both_take::<Checked>(
        &[
            json!({"name": null, "label": null, "list": null, "map": null, "count": null}),
            json!({"name": " a", "label": " ", "list": [0], "map": {"1": 1}, "count": 8, "share": 0.1}),
        ],
        &[
            json!({"label": ""}),
            json!({"list": []}),
            json!({"map": {}}),
            json!({"map": {"-1": 1}}),
            json!({"count": 0}),
            json!({"count": 9}),
            json!({"share": 0.09}),
        ],
    );
    let letters = ('\0'..='\u{3001}')
        .chain(['\u{feff}'])
        .map(|c| (c.is_whitespace(), json!({"name": c})));
    let (blank, other): (Vec<_>, Vec<_>) = letters.partition(|(is_blank, _)| *is_blank);
    let documents =
        |all: Vec<(bool, Json)>| all.into_iter().map(|(_, json)| json).collect::<Vec<_>>();
    assert_both_take::<Checked>(&documents(other), &documents(blank));
}

#[test]
fn names_aliases_and_versions_are_stated() {
    #[derive(Bean)]
    #[bean(version = 2)]
    struct Aliased {
        #[bean(alias = "a0")]
        a: u8,
        #[bean(alias = "b0", default)]
        b: u8,
    }
    assert_both_take::<Aliased>(
        &[json!({"a": 1}), json!({"a0": 1, "b0": 1, "@version": 1})],
        &[
            json!({"b": 1}),
            json!({"a": 1, "a0": 1}),
            json!({"a": 1, "b": 1, "b0": 1}),
            json!({"a": 1, "c": 1}),
            json!({"a": 1, "@version": 3}),
        ],
    );
    assert_both_take::<Renamed>(&[], &[json!({"last_name": "Lee"})]);
    assert_both_take::<Chain>(&[json!({"next": {}})], &[json!({"next": {"next": 1}})]);
}

#[test]
fn docs_defaults_and_read_only_are_shown() {
    /// A door.
    #[derive(Bean)]
    #[bean(default)]
    struct Door {
        /// Its number.
        #[bean(read_only)]
        number: u8,
        #[bean(default = Figure::Circle(2))]
        knob: Figure,
    }
    impl Default for Door {
        fn default() -> Self {
            Self {
                number: 7,
                knob: Figure::Dot,
            }
        }
    }
    let door = schema::<Door>();
    assert_eq!(
        (&door["title"], &door["description"]),
        (&json!("Door"), &json!("A door."))
    );
    let number = json!({"type": "integer", "minimum": 0, "maximum": 255,
        "description": "Its number.", "default": 7, "readOnly": true});
    let knob = json!({"$ref": "#/$defs/Figure", "default": {"Circle": 2}});
    assert_eq!(door["properties"], json!({"number": number, "knob": knob}));
    assert_eq!(door.get("required"), None);
}

#[test]
fn no_default_shows_a_secret() {
    #[derive(Bean)]
    struct Token {
        #[bean(default = 777_777)]
        number: u32,
    }
    #[derive(Bean)]
    struct Vault {
        #[bean(secret, default = 777_777)]
        pin: u32,
        #[bean(default = vec![bad_account()])]
        accounts: Vec<Account>,
        #[bean(secret)]
        token: Token,
    }
    assert!(schema::<Token>().to_string().contains("777"));
    assert!(!schema::<Vault>().to_string().contains("777"));
}

#[test]
fn types_of_one_name_keep_their_own_definitions() {
    #[derive(Bean)]
    #[bean(name = "com.example.A/B")]
    struct Holder<T>(T);
    assert_both_take::<(Holder<u8>, Holder<bool>)>(
        &[json!([1, true])],
        &[json!([1, 1]), json!([true, true])],
    );
}

#[test]
fn not_empty_is_stated_for_a_newtype_around_a_collection() {
    #[derive(Bean)]
    struct Hosts(Vec<u8>);
    #[derive(Bean)]
    struct Pool(#[bean(not_empty)] Hosts);
    assert_both_take::<Pool>(&[json!([1])], &[json!([])]);
}
