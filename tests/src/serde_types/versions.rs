//! Versions in the shapes that attributes give, and `version_field`.

use std::fmt::Debug;

use beans::serde::Serde;
use beans::{Bean, Modeled, Value, json};

fn to_pence(value: &mut Value, _: u32) -> beans::Result<()> {
    let pounds: i64 = value.get("amount").cloned().unwrap_or_default().to()?;
    value.insert("amount", pounds * 100).map(drop)
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(version = 2, version_field = "v", migrate = to_pence)]
struct Price {
    amount: i64,
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(tag = "type", version = 2, migrate = to_pence)]
enum Fee {
    Fixed { amount: i64 },
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(version = 3, version_field = "v")]
enum Pay {
    Card(u32),
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(version = 5)]
struct Order {
    id: u8,
    #[bean(flatten)]
    price: Price,
}

fn assert_reads<T: Modeled + Clone + Debug + PartialEq>(value: T, written: &str, older: &[&str]) {
    assert_eq!(json::to_string(&value).unwrap(), written);
    assert_eq!(
        serde_json::to_string(&Serde(value.clone())).unwrap(),
        written
    );
    assert_eq!(Value::of(&value).to::<T>().unwrap(), value);
    assert_eq!(
        beans::postcard::from_slice::<T>(&beans::postcard::to_vec(&value).unwrap()).unwrap(),
        value
    );
    assert_eq!(
        beans::bson::from_document::<T>(&beans::bson::to_document(&value).unwrap()).unwrap(),
        value
    );
    let schema = serde_json::to_value(beans::schema::of::<T>().unwrap()).unwrap();
    assert!(
        jsonschema::is_valid(&schema, &serde_json::from_str(written).unwrap()),
        "{schema}"
    );
    for text in older.iter().chain([&written]) {
        assert_eq!(json::from_str::<T>(text).unwrap(), value, "{text}");
        assert_eq!(
            json::from_str::<Value>(text).unwrap().to::<T>().unwrap(),
            value,
            "{text}"
        );
        assert_eq!(
            serde_json::from_str::<Serde<T>>(text).unwrap().0,
            value,
            "{text}"
        );
    }
}

#[test]
fn a_version_field_is_the_first_property_and_the_released_forms_still_open() {
    let older = [
        r#"{"amount":3}"#,
        r#"{"amount":3,"v":1}"#,
        r#"{"@version":1,"amount":3}"#,
        r#"{"amount":300,"@version":2}"#,
    ];
    assert_reads(Price { amount: 300 }, r#"{"v":2,"amount":300}"#, &older);
    assert_reads(
        Pay::Card(7),
        r#"{"v":3,"Pay":{"Card":7}}"#,
        &[r#"{"Card":7}"#, r#"{"@version":3,"Pay":{"Card":7}}"#],
    );
    assert!(json::from_str::<Price>(r#"{"v":3,"amount":3}"#).is_err());
}

#[test]
fn a_version_stands_beside_an_internal_tag() {
    assert_reads(
        Fee::Fixed { amount: 300 },
        r#"{"@version":2,"type":"Fixed","amount":300}"#,
        &[r#"{"amount":3,"type":"Fixed"}"#],
    );
}

#[test]
fn a_flattened_bean_is_migrated_by_its_own_version() {
    let order = Order {
        id: 1,
        price: Price { amount: 300 },
    };
    assert_reads(
        order,
        r#"{"@version":5,"id":1,"v":2,"amount":300}"#,
        &[
            r#"{"id":1,"amount":3}"#,
            r#"{"@version":5,"id":1,"amount":3}"#,
        ],
    );
}

#[test]
fn a_version_field_is_stored_in_a_binary_format_too() {
    let bytes = postcard::to_allocvec(&Serde((Price { amount: 3 }, Pay::Card(7)))).unwrap();
    assert_eq!(bytes, [2, 6, 3, 0, 7]);
    assert_eq!(
        postcard::from_bytes::<Serde<(Price, Pay)>>(&bytes)
            .unwrap()
            .0,
        (Price { amount: 3 }, Pay::Card(7))
    );
    assert!(postcard::from_bytes::<Serde<Price>>(&[1, 6]).is_err());
}
