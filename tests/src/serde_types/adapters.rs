//! `opaque`, and the functions that serde's attributes name.

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::serde::Serde;
use beans::{ErrorKind, Value, json};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;

use super::samples::{Even, Foreign, adopted, as_text};

fn foreign(major: u32) -> Foreign {
    Foreign { major, label: None }
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Package {
    #[bean(opaque)]
    version: Foreign,
    #[bean(opaque)]
    even: Even,
    extra: serde_json::Value,
}

fn package() -> Package {
    Package {
        version: foreign(1),
        even: Even { half: 1 },
        extra: json!({"a": [1]}),
    }
}

#[test]
fn an_opaque_value_is_shown_reached_and_diffed_as_what_it_serializes_to() {
    let (old, mut new) = (package(), package());
    assert_eq!(
        beans::display(&old).to_string(),
        "Package { version: {major: 1, label: None}, even: 2, extra: {a: [1]} }"
    );
    beans::set(&mut new, "version.major", 2).unwrap();
    beans::set(&mut new, "extra.b", json!({"c": null})).unwrap();
    beans::set_str(&mut new, "even", "8").unwrap();
    assert_eq!(
        (&new.version, &new.extra, &new.even),
        (
            &foreign(2),
            &json!({"a": [1], "b": {"c": null}}),
            &Even { half: 4 }
        )
    );
    assert_eq!(beans::get(&new, "extra.a[0]").unwrap().to_string(), "1");
    assert_eq!(
        beans::get_as::<Foreign>(&new, "version").unwrap(),
        &foreign(2)
    );
    let diff = beans::diff(&old, &new);
    let paths: Vec<_> = diff
        .changes()
        .map(|change| change.path().to_string())
        .collect();
    assert_eq!(paths, ["version.major", "even", "extra.b"]);
    Package::meta().version().set(&mut new, foreign(5)).unwrap();
    assert_eq!(Package::meta().version().get(&new), &foreign(5));
}

#[test]
fn every_change_to_an_opaque_value_goes_through_its_deserialize() {
    let mut value = package();
    for refused in [
        beans::set(&mut value, "even", 3),
        beans::set(&mut value, "version.major", "many"),
        json::apply_merge_patch(&mut value, r#"{"extra": 1, "version": {"major": null}}"#),
        json::apply_patch(
            &mut value,
            r#"[{"op": "replace", "path": "/even", "value": 5}]"#,
        ),
    ] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Conversion);
    }
    assert_eq!(value, package());
}

#[test]
fn edits_to_different_parts_of_an_opaque_value_merge() {
    let [base, mut ours, mut theirs] = [(); 3].map(|()| package());
    (ours.version.major, theirs.version.label) = (2, Some("b".into()));
    let merged = beans::merge(&base, &ours, &theirs).unwrap();
    assert_eq!(
        merged.version,
        Foreign {
            major: 2,
            label: Some("b".into())
        }
    );
}

#[test]
fn a_type_can_be_opaque_and_generic() {
    #[derive(Serialize, Deserialize, Bean, Debug, PartialEq)]
    #[bean(opaque)]
    struct Wrapped<T>(T, std::cell::Cell<u8>);

    #[derive(Bean, Debug, PartialEq)]
    struct Holder<T> {
        #[bean(opaque)]
        items: Vec<T>,
        wrapped: Vec<Wrapped<Foreign>>,
    }

    let text = r#"{"items":[{"major":1,"label":null}],"wrapped":[[{"major":2,"label":null},3]]}"#;
    assert_eq!(
        json::to_string(&json::from_str::<Holder<Foreign>>(text).unwrap()).unwrap(),
        text
    );
}

#[test]
fn a_change_inside_a_try_from_type_goes_through_try_from() {
    let mut evens = vec![Even { half: 1 }];
    let stored = beans::diff(&evens, &vec![Even { half: 600 }]).to_patch();
    let built = Even::meta_bean()
        .builder()
        .set("half", 600)
        .unwrap()
        .build::<Even>();
    let bytes = beans::postcard::to_vec(&Even { half: 600 }).unwrap();
    for refused in [
        beans::set(&mut evens, "[0].half", 600),
        stored.apply(&mut evens),
        json::apply_patch(
            &mut evens,
            r#"[{"op": "replace", "path": "/0", "value": 1200}]"#,
        ),
        built.map(drop),
        beans::postcard::from_slice::<Even>(&bytes).map(drop),
    ] {
        let error = refused.unwrap_err();
        assert_eq!(
            (error.kind(), error.violations()[0].message()),
            (ErrorKind::Invalid, "1200 is odd or large")
        );
    }
    assert_eq!(evens, [Even { half: 1 }]);
}

#[test]
fn try_from_tidies_a_change_and_keeps_the_checks() {
    adopted! {
        #[serde(try_from = "String")]
        struct Mail(#[bean(not_blank)] String);
    }

    impl TryFrom<String> for Mail {
        type Error = &'static str;

        fn try_from(text: String) -> Result<Self, &'static str> {
            if text.contains('!') {
                Err("no shouting")
            } else {
                Ok(Self(text.to_lowercase()))
            }
        }
    }

    let mut mail: Mail = json::from_str(r#""Ann""#).unwrap();
    beans::set(&mut mail, "[0]", "BOB").unwrap();
    assert_eq!(mail.0, "bob");
    assert!(beans::set(&mut mail, "[0]", "hi!").is_err());
    assert_eq!(
        json::from_str::<Mail>(r#"" ""#).unwrap_err().kind(),
        ErrorKind::Invalid
    );
    let keyed: BTreeMap<String, Mail> = json::from_str(r#"{"a": "Cy"}"#).unwrap();
    assert_eq!(keyed["a"].0, "cy");
}

fn both<S: Serializer>(a: &u32, b: &u32, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(&format_args!("{a}x{b}"))
}

fn apart<'de, D: Deserializer<'de>>(from: D) -> Result<(u32, u32), D::Error> {
    let text = String::deserialize(from)?;
    let parsed = text
        .split_once('x')
        .and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    parsed.ok_or_else(|| serde::de::Error::custom("no size"))
}

fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}

adopted! {
    enum Size {
        #[serde(serialize_with = "both", deserialize_with = "apart")]
        Both { width: u32, height: u32 },
        #[serde(with = "as_text")]
        Square(u32),
        #[serde(skip)]
        Draft,
    }

    struct Event<T> {
        #[serde(with = "chrono::serde::ts_seconds")]
        at: DateTime<Utc>,
        #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
        #[serde(bound(deserialize = "T: Deserialize<'de>"))]
        note: Option<Option<T>>,
        #[serde(deserialize_with = "present")]
        needed: Option<u8>,
        #[serde(rename(serialize = "out", deserialize = "in"))]
        sizes: Vec<Size>,
    }
}

#[test]
fn the_functions_are_called_on_every_route_of_documents() {
    let given = r##"{"at":60,"note":null,"needed":1,"in":[{"Both":"2x3"},{"Square":"#4"}]}"##;
    let event: Event<u8> = serde_json::from_str(given).unwrap();
    let written = serde_json::to_string(&event).unwrap();
    assert_eq!(json::from_str::<Event<u8>>(given).unwrap(), event);
    assert_eq!(
        serde_json::from_str::<Serde<Event<u8>>>(given).unwrap().0,
        event
    );
    assert_eq!(
        json::from_str::<Value>(given)
            .unwrap()
            .to::<Event<u8>>()
            .unwrap(),
        event
    );
    assert_eq!(json::to_string(&event).unwrap(), written);
    assert_eq!(
        serde_json::to_string(&Serde(event.clone())).unwrap(),
        written
    );
    assert_eq!(
        beans::bson::to_document(&event)
            .unwrap()
            .get_i64("at")
            .unwrap(),
        60
    );
    let page = minijinja::Environment::new().render_str(
        "{{ at }} {{ out[0].Both }}",
        beans::minijinja::object(event.clone()),
    );
    assert_eq!(page.unwrap(), "60 2x3");

    let mut patched = event.clone();
    json::apply_patch(&mut patched, r#"[{"op":"replace","path":"/at","value":61},{"op":"replace","path":"/out/0/Both","value":"5x6"}]"#).unwrap();
    assert_eq!(
        (patched.at.timestamp(), &patched.sizes[0]),
        (
            61,
            &Size::Both {
                width: 5,
                height: 6
            }
        )
    );
}

#[test]
fn what_serde_would_refuse_is_refused() {
    let error = json::from_str::<Event<u8>>(r#"{"at":60,"out":[]}"#).unwrap_err();
    let missing: Vec<_> = error
        .violations()
        .iter()
        .map(|v| v.path().to_string())
        .collect();
    assert_eq!(missing, ["needed", "out"]);
    assert!(json::from_str::<Size>(r#""Draft""#).is_err());
    assert_eq!(
        json::to_string(&vec![Size::Draft]).unwrap_err().to_string(),
        "[0]: the variant Size::Draft is skipped and cannot be written"
    );
    assert!(serde_json::to_string(&Serde(Size::Draft)).is_err());
}

#[test]
fn a_function_meets_the_format_itself_where_that_is_positional() {
    let sizes = vec![
        Size::Square(4),
        Size::Both {
            width: 1,
            height: 2,
        },
    ];
    let bytes = postcard::to_allocvec(&sizes).unwrap();
    assert_eq!(postcard::to_allocvec(&Serde(sizes.clone())).unwrap(), bytes);
    assert_eq!(
        postcard::from_bytes::<Serde<Vec<Size>>>(&bytes).unwrap().0,
        sizes
    );
}

#[test]
fn an_opaque_value_that_is_flattened_takes_only_its_own_members() {
    adopted! {
        struct Manifest {
            name: String,
            #[bean(opaque)]
            #[serde(flatten)]
            version: Foreign,
            #[serde(flatten)]
            rest: serde_json::Map<String, serde_json::Value>,
        }
    }

    let text = r#"{"name":"n","major":1,"label":null,"x":[1]}"#;
    let mut manifest: Manifest = json::from_str(text).unwrap();
    assert_eq!(manifest, serde_json::from_str(text).unwrap());
    assert_eq!(json::to_string(&manifest).unwrap(), text);
    json::apply_merge_patch(&mut manifest, r#"{"major":2,"x":null,"y":3}"#).unwrap();
    assert_eq!(
        json::to_string(&manifest).unwrap(),
        r#"{"name":"n","major":2,"label":null,"y":3}"#
    );
}
