//! `flatten` as the superclass, and what else of a type's plain JSON shows in a Joda document.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, Modeled, ReadOptions, Value};
use serde::{Deserialize, Serialize};

use super::declared::read_both;
use crate::formats::{Format, JODA};

/// Asserts what JSON has for a value, and that every format gives `expected` back on both routes.
#[track_caller]
fn assert_trip<T: Modeled>(value: &T, json: &str, expected: &T) {
    assert_eq!(beans::joda_json::to_string(value).unwrap(), json);
    for format in JODA {
        let document = format.write_pretty(value).unwrap();
        let converted = format.read::<Value>(&document).unwrap().to();
        for read in [format.read::<T>(&document), converted] {
            beans::assert_same!(&read.unwrap(), expected, "{format:?}");
        }
    }
}

#[track_caller]
fn assert_kept_as<T: Modeled>(value: T, json: &str) {
    assert_trip(&value, json, &value);
}

#[derive(Bean, Debug)]
struct Entity {
    #[bean(range = 1.., alias = "key")]
    id: u32,
    note: Option<String>,
}

#[derive(Bean, Debug)]
struct Trade {
    #[bean(flatten)]
    entity: Box<Entity>,
    #[bean(java = "double[]")]
    rates: Vec<f64>,
}

#[derive(Bean, Debug)]
#[bean(name = "a.Swap")]
struct Swap {
    #[bean(flatten)]
    trade: Trade,
    legs: Vec<Swap>,
}

fn swap(id: u32, legs: Vec<Swap>) -> Swap {
    let entity = Box::new(Entity { id, note: None });
    Swap {
        trade: Trade {
            entity,
            rates: vec![0.5],
        },
        legs,
    }
}

#[test]
fn the_properties_of_a_superclass_stand_in_line() {
    assert_kept_as(
        swap(1, vec![swap(2, vec![])]),
        r#"{"@bean":"a.Swap","id":1,"rates":"0.5","legs":[{"id":2,"rates":"0.5","legs":[]}]}"#,
    );
    let many = swap(1, (1..200).map(|id| swap(id, vec![])).collect());
    assert!(!beans::xml::to_string(&many).unwrap().contains("trade"));
    beans::assert_same!(Format::Binary.convert::<Swap>(&many).unwrap(), many);
}

#[test]
fn they_are_read_in_any_order_and_through_their_checks() {
    beans::assert_same!(
        read_both::<Swap>(r#"{"legs":[],"key":3,"rates":"0.5"}"#).unwrap(),
        swap(3, vec![])
    );
    let error = read_both::<Swap>(r#"{"id":0,"legs":[]}"#).unwrap_err();
    let paths: Vec<_> = error
        .violations()
        .iter()
        .map(|violation| violation.path().to_string())
        .collect();
    assert_eq!(paths, ["trade.entity.id", "trade.rates"]);
    let error = Format::Xml.refusal::<Swap>("<bean>\n<legs/>\n<id>x</id></bean>");
    assert_eq!(
        error.location().and_then(|location| location.line()),
        Some(3)
    );
    assert!(read_both::<Swap>(r#"{"id":1,"key":1,"rates":"","legs":[]}"#).is_err());
}

#[test]
fn a_name_that_no_class_has_is_unknown() {
    for name in ["nite", "trade"] {
        let document = format!(r#"{{"id":1,"rates":"0.5","legs":[],"{name}":{{}}}}"#);
        assert_eq!(
            Format::JodaJson.refusal::<Swap>(&document).kind(),
            ErrorKind::UnknownProperty
        );
        assert!(
            Format::JodaJson
                .read::<Value>(&document)
                .unwrap()
                .to::<Swap>()
                .is_err()
        );
        let read = Format::JodaJson
            .read_with::<Swap>(document.as_bytes(), &ReadOptions::new().ignore_unknown());
        beans::assert_same!(read.unwrap(), swap(1, vec![]));
    }
}

#[derive(Bean)]
struct Notes {
    note: Option<String>,
}

#[derive(Bean)]
struct Noted {
    #[bean(flatten)]
    notes: Notes,
}

#[derive(Bean)]
struct Clash {
    #[bean(flatten)]
    notes: Notes,
    note: Option<u8>,
}

#[test]
fn a_bean_may_have_nothing_but_its_superclass_and_no_name_twice() {
    assert_kept_as(
        vec![Noted {
            notes: Notes { note: None },
        }],
        r#"{"@meta":"List","value":[{}]}"#,
    );
    let clash = Clash {
        notes: Notes {
            note: Some("x".into()),
        },
        note: None,
    };
    assert!(
        Format::Xml
            .write(&clash)
            .unwrap_err()
            .to_string()
            .contains("`note`")
    );
}

#[derive(Bean)]
#[bean(tag = "type")]
enum Side {
    Buy {
        #[bean(flatten)]
        notes: Notes,
        size: u8,
    },
}

#[derive(Bean)]
struct Order {
    #[bean(flatten)]
    side: Side,
    #[bean(flatten)]
    notes: Option<Notes>,
    #[bean(flatten)]
    extra: BTreeMap<String, u8>,
    #[bean(skip_serializing_if = Vec::is_empty)]
    fills: Vec<u16>,
}

#[test]
fn anything_else_that_is_flattened_is_an_ordinary_property() {
    let notes = || Notes {
        note: Some("x".into()),
    };
    assert_kept_as(
        Order {
            side: Side::Buy {
                notes: notes(),
                size: 1,
            },
            notes: Some(notes()),
            extra: [("k".into(), 2)].into(),
            fills: vec![],
        },
        r#"{"@bean":"Order","side":{"@bean":"Buy","note":"x","size":1},"notes":{"note":"x"},"extra":{"k":2},"fills":[]}"#,
    );
}

#[derive(Bean, Serialize, Deserialize)]
#[bean(serde)]
struct Account {
    #[serde(skip_serializing, default)]
    password: String,
    #[serde(skip_deserializing)]
    is_admin: bool,
    #[serde(with = "chrono::serde::ts_seconds")]
    since: chrono::DateTime<chrono::Utc>,
    pair: Pair,
}

#[derive(Bean, Serialize, Deserialize)]
#[bean(serde)]
struct Pair(#[serde(skip_deserializing)] u8, u8);

#[derive(Bean, Serialize, Deserialize)]
#[bean(serde)]
struct Hidden(#[serde(skip_serializing, default)] u8, #[serde(default)] u8);

#[test]
fn a_skipped_property_is_not_written_or_not_set() {
    let account = |password: &str, is_admin, first| Account {
        password: password.into(),
        is_admin,
        since: chrono::DateTime::UNIX_EPOCH,
        pair: Pair(first, 2),
    };
    assert_trip(
        &account("hunter2", true, 1),
        r#"{"@bean":"Account","is_admin":true,"since":"1970-01-01T00:00:00Z","pair":[1,2]}"#,
        &account("", false, 0),
    );
    assert_trip(&Hidden(1, 2), r#"{"@bean":"Hidden","1":2}"#, &Hidden(0, 2));
}

#[derive(Serialize, Deserialize)]
struct Foreign {
    numbers: Vec<u64>,
    label: Option<String>,
}

#[derive(Bean)]
struct Carrier {
    #[bean(opaque)]
    foreign: Foreign,
    #[bean(opaque)]
    nothing: Option<std::cell::Cell<u8>>,
    blank: Option<Blank>,
}

#[derive(Bean, Serialize, Deserialize)]
#[bean(opaque)]
struct Blank;

#[test]
fn an_opaque_value_is_what_it_serializes_to() {
    let carrier = Carrier {
        foreign: Foreign {
            numbers: vec![1],
            label: Some(" ".into()),
        },
        nothing: None,
        blank: Some(Blank),
    };
    for format in JODA {
        let document = format.write(&carrier).unwrap();
        let value: Value = format.read(&document).unwrap();
        assert_eq!(
            beans::get(&value, "foreign.numbers[0]")
                .unwrap()
                .to_string(),
            "1"
        );
        beans::assert_same!(format.read::<Carrier>(&document).unwrap(), carrier);
        beans::assert_same!(value.to::<Carrier>().unwrap(), carrier);
    }
}

fn double_size(bean: &mut Value, _from: u32) -> beans::Result<()> {
    let size: u32 = bean.remove("size").unwrap_or_default().to()?;
    bean.insert("size", 2 * size).map(drop)
}

#[derive(Bean, Debug)]
#[bean(version = 2, migrate = double_size)]
struct Sized2 {
    size: u32,
}

#[derive(Bean, Debug)]
#[bean(version = 2, version_field = "v", migrate = double_size)]
struct Numbered {
    size: u32,
}

#[derive(Bean, Debug)]
struct Subclass<T> {
    #[bean(flatten)]
    base: T,
    own: u8,
}

#[test]
fn a_version_field_is_the_first_property() {
    assert_kept_as(
        Numbered { size: 4 },
        r#"{"@bean":"Numbered","v":2,"size":4}"#,
    );
    for (json, size) in [
        (r#"{"size":4,"v":1}"#, 8),
        (r#"{"size":4}"#, 8),
        (r#"{"@version":2,"size":4}"#, 4),
    ] {
        assert_eq!(read_both::<Numbered>(json).unwrap().size, size, "{json}");
    }
    assert!(read_both::<Numbered>(r#"{"size":4,"v":3}"#).is_err());
}

#[test]
fn the_version_of_a_superclass_is_that_of_the_bean() {
    assert_kept_as(
        Subclass {
            base: Sized2 { size: 4 },
            own: 1,
        },
        r#"{"@bean":"Subclass","@version":2,"size":4,"own":1}"#,
    );
    assert_kept_as(
        Subclass {
            base: Numbered { size: 4 },
            own: 1,
        },
        r#"{"@bean":"Subclass","v":2,"size":4,"own":1}"#,
    );
    assert_eq!(
        read_both::<Subclass<Sized2>>(r#"{"size":4,"own":1}"#)
            .unwrap()
            .base
            .size,
        8
    );
    assert_eq!(
        read_both::<Subclass<Numbered>>(r#"{"size":4,"own":1,"v":1}"#)
            .unwrap()
            .base
            .size,
        8
    );
    assert!(read_both::<Subclass<Sized2>>(r#"{"@version":3,"size":4,"own":1}"#).is_err());
    assert!(read_both::<Subclass<Entity>>(r#"{"@version":2,"id":4,"own":1}"#).is_err());
}
