//! Every format honours a field's own model, and carries the std and outside types.

use std::collections::{BTreeMap, LinkedList};
use std::fmt::Debug;
use std::num::{NonZero, Wrapping};
use std::ops::{Bound, Range, RangeInclusive};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use beans::prelude::*;
use beans::{Model, ModelOf, Value, binary, joda_json, json, xml};

#[track_caller]
fn assert_comes_back<T: Modeled + PartialEq + Debug>(value: &T) {
    let bridged = serde_json::to_string(&beans::serde::Serde(beans::Ref::from(value))).unwrap();
    let results: [(&str, beans::Result<T>); 6] = [
        ("Value", Value::of(value).to()),
        (
            "JSON",
            json::to_string(value).and_then(|text| json::from_str(&text)),
        ),
        (
            "Joda JSON",
            joda_json::to_string(value).and_then(|text| joda_json::from_str(&text)),
        ),
        (
            "XML",
            xml::to_string(value).and_then(|text| xml::from_str(&text)),
        ),
        (
            "binary",
            binary::to_vec(value).and_then(|bytes| binary::from_slice(&bytes)),
        ),
        (
            "serde",
            beans::serde::from_deserializer(&mut serde_json::Deserializer::from_str(&bridged)),
        ),
    ];
    for (format, result) in results {
        assert_eq!(
            result.as_ref().map_err(ToString::to_string),
            Ok(value),
            "{format}"
        );
    }
}

fn backwards() -> ModelOf<String> {
    let reverse = |text: &str| text.chars().rev().collect::<String>();
    Model::text(
        move |text: &String| reverse(text),
        move |text| Ok::<_, &str>(reverse(text)),
    )
}

fn hex() -> ModelOf<u8> {
    Model::text(
        |byte| format!("{byte:x}"),
        |text| u8::from_str_radix(text, 16),
    )
}

fn last_first(element: ModelOf<u8>) -> ModelOf<Vec<u8>> {
    Model::list_with(
        element,
        |all: &Vec<u8>| Box::new(all.iter().rev()),
        |all| Ok(all.into_iter().rev().collect()),
    )
}

/// Each field has a type that some format has a shortcut for.
#[derive(Bean, Debug, PartialEq)]
struct Viewed {
    #[bean(model = backwards())]
    text: String,
    #[bean(model = Model::optional(hex()))]
    number: Option<u8>,
    #[bean(model = last_first(Model::of()))]
    bytes: Vec<u8>,
    #[bean(model = last_first(hex()))]
    digits: Vec<u8>,
    #[bean(model = Model::map_with(backwards(), hex(), |all: &LinkedList<(String, u8)>| Box::new(all.iter().map(|(k, v)| (k, v))), |all| Ok(all.into_iter().collect())))]
    pairs: LinkedList<(String, u8)>,
    #[bean(model = Model::text(|id: &uuid::Uuid| id.as_u128().to_string(), |text| text.parse().map(uuid::Uuid::from_u128)))]
    id: uuid::Uuid,
}

#[test]
fn a_fields_own_model_goes_before_what_a_format_knows_of_its_type() {
    let viewed = Viewed {
        text: "abc".into(),
        number: Some(255),
        bytes: vec![1, 2],
        digits: vec![10, 16],
        pairs: [("ab".into(), 17)].into(),
        id: uuid::Uuid::from_u128(7),
    };
    assert_eq!(
        json::to_string(&viewed).unwrap(),
        r#"{"text":"cba","number":"ff","bytes":[2,1],"digits":["10","a"],"pairs":{"ba":"11"},"id":"7"}"#
    );
    assert_comes_back(&viewed);
}

#[test]
fn the_records_of_std_have_serdes_shapes() {
    #[derive(Bean, Debug, PartialEq, serde::Serialize)]
    struct Records {
        results: Vec<Result<u8, String>>,
        bounds: [Bound<u8>; 2],
        ranges: (Range<u8>, RangeInclusive<u8>),
        wrapping: Wrapping<u8>,
        shared: Arc<[NonZero<u8>]>,
        path: std::path::PathBuf,
    }
    let records = Records {
        results: vec![Ok(1), Err("no".into())],
        bounds: [Bound::Unbounded, Bound::Included(2)],
        ranges: (3..4, 5..=6),
        wrapping: Wrapping(7),
        shared: [NonZero::<u8>::MAX].into(),
        path: "a/b".into(),
    };
    assert_eq!(
        json::to_string(&records).unwrap(),
        serde_json::to_string(&records).unwrap()
    );
    assert_comes_back(&records);
}

#[test]
fn text_leaves_come_back_as_values_and_as_keys() {
    #[derive(Bean, Debug, PartialEq)]
    struct Log {
        wait: (SystemTime, Duration),
        prices: indexmap::IndexMap<jiff::civil::Date, rust_decimal::Decimal>,
        peers: BTreeMap<NonZero<u16>, std::net::SocketAddr>,
    }
    assert_comes_back(&Log {
        wait: (
            SystemTime::UNIX_EPOCH + Duration::from_secs(1),
            Duration::MAX,
        ),
        prices: [(
            jiff::civil::date(2024, 2, 29),
            rust_decimal::Decimal::new(950, 2),
        )]
        .into(),
        peers: [(NonZero::<u16>::MIN, "[::1]:80".parse().unwrap())].into(),
    });
}
