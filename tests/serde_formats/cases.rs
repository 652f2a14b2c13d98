//! Documents that a format has and the bridge does not write: older ones, and those of people.

use std::collections::BTreeMap;
use std::fmt::Debug;

use beans::serde::Serde;
use beans::{Bean, Modeled, Value};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::formats::Format::{self, *};
use crate::formats::Outcome;

fn read<T: Modeled>(format: Format, text: &str) -> Outcome<T> {
    format.read(text.as_bytes()).map(|Serde(value)| value)
}

fn text<T: Modeled>(format: Format, value: &T) -> Outcome<String> {
    Ok(String::from_utf8(format.write(&beans::Ref::from(value))?)?)
}

#[track_caller]
fn assert_says<T: Debug>(outcome: Outcome<T>, part: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
}

fn to_pence(old: &mut Value, _: u32) -> beans::Result<()> {
    let pounds: i64 = old.get("amount").cloned().unwrap_or_default().to()?;
    old.insert("amount", pounds * 100).map(drop)
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, migrate = to_pence, implement(Serialize, Deserialize))]
struct Price {
    amount: i64,
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, version_field = "v", migrate = to_pence, implement(Serialize, Deserialize))]
struct Marked {
    amount: i64,
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2)]
enum Pay {
    Cash,
    Card(u32),
}

#[test]
fn only_a_version_field_keeps_serdes_buffer_from_migrating_binary_again() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "t")]
    enum Event {
        Sale { price: Price, marked: Marked },
    }
    for format in [Cbor, MessagePack, Bson] {
        let (price, marked) = (Price { amount: 250 }, Marked { amount: 250 });
        let bytes = format.write(&Event::Sale { price, marked }).unwrap();
        let Event::Sale { price, marked } = format.read(&bytes).unwrap();
        assert_eq!((price.amount, marked.amount), (25000, 250));
    }
}

#[test]
fn a_row_with_no_header_is_never_shifted() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(version = 2)]
    struct Line {
        amount: i64,
        count: u8,
    }
    #[derive(Bean, Debug)]
    #[bean(version = 2)]
    struct Open {
        amount: i64,
        rest: Vec<i64>,
    }
    let line = Line {
        amount: 250,
        count: 7,
    };
    assert_eq!(text(HeaderlessCsv, &line).unwrap(), "2,250,7\n");
    assert_says(read::<Line>(HeaderlessCsv, "2,250,7"), "version_field");
    assert_says(read::<Open>(HeaderlessCsv, "2,250,7"), "version_field");
    assert_eq!(read::<Line>(HeaderlessCsv, "250,7").unwrap(), line);
    // It would be taken for the current version.
    assert_says(read::<Price>(HeaderlessCsv, "250"), "version_field");
    assert_eq!(read::<Marked>(HeaderlessCsv, "2,250").unwrap().amount, 250);
    assert_says(read::<Marked>(HeaderlessCsv, "1,250"), "cannot be migrated");
}

#[test]
fn an_alias_brings_an_older_name_through_serdes_flatten() {
    fn rename(old: &mut Value, _: u32) -> beans::Result<()> {
        let pounds: i64 = old.remove("pounds").unwrap_or_default().to()?;
        old.insert("pence", pounds * 100).map(drop)
    }
    #[derive(Bean)]
    #[bean(version = 2, migrate = rename, implement(Deserialize))]
    struct Fee {
        #[bean(alias = "pounds")]
        pence: i64,
    }
    #[derive(Deserialize)]
    struct Order {
        id: u8,
        #[serde(flatten)]
        fee: Fee,
    }
    let order: Order = serde_json::from_str(r#"{"id":1,"pounds":3}"#).unwrap();
    assert_eq!((order.id, order.fee.pence), (1, 300));
}

#[test]
fn csv_and_query_strings_have_versions() {
    for (format, current, others) in [
        (
            Csv,
            "@version,amount\n2,250\n",
            [
                "amount\n250",
                "amount,@version\n250,1",
                "amount,@version\n25000,2",
            ],
        ),
        (
            Query,
            "%40version=2&amount=250",
            [
                "amount=250",
                "amount=250&%40version=1",
                "amount=25000&%40version=2",
            ],
        ),
    ] {
        assert_eq!(text(format, &Price { amount: 250 }).unwrap(), current);
        assert_eq!(read::<Price>(format, current).unwrap().amount, 250);
        for other in others {
            assert_eq!(read::<Price>(format, other).unwrap().amount, 25000);
        }
        assert_says(
            read::<Price>(format, &current.replacen('2', "3", 1)),
            "found version 3",
        );
    }
    assert_eq!(
        read::<Pay>(Query, "%40version=2&Pay=Cash").unwrap(),
        Pay::Cash
    );
}

#[test]
fn a_migrated_row_keeps_the_text_of_its_cells() {
    #[derive(Bean, Debug)]
    #[bean(version = 2, migrate = to_pence)]
    struct Old {
        amount: i64,
        code: String,
        word: String,
        blank: String,
        absent: Option<u8>,
        price: Decimal,
        is_on: bool,
    }
    let old: Old = read(
        Csv,
        "amount,code,word,blank,absent,price,is_on\n3,007,true,,,9.50,true",
    )
    .unwrap();
    assert_eq!(
        format!("{old:?}"),
        r#"Old { amount: 300, code: "007", word: "true", blank: "", absent: None, price: 9.50, is_on: true }"#
    );
}

#[test]
fn an_envelope_is_read_from_ron_and_yaml_as_it_is_written() {
    for (format, written) in [
        (Ron, r#"{"@version":2,"Pay":Card(7)}"#),
        (Yaml, "'@version': 2\nPay: !Card 7\n"),
    ] {
        assert_eq!(text(format, &Pay::Card(7)).unwrap(), written);
        assert_eq!(read::<Pay>(format, written).unwrap(), Pay::Card(7));
    }
    for other in ["!Card 7", "Pay: !Card 7\n'@version': 2"] {
        assert_eq!(read::<Pay>(Yaml, other).unwrap(), Pay::Card(7));
    }
    assert_says(
        read::<Pay>(Ron, r#"{"@version":2,"Pay":Cash,"x":1}"#),
        "another member",
    );
    assert_says(
        read::<Pay>(Ron, r#"{"@version":3,"Pay":Cash}"#),
        "found version 3",
    );
}

#[test]
fn ron_needs_a_version_field_and_the_error_says_so() {
    assert_says(
        text(Ron, &Price { amount: 250 }),
        "give Price a `version_field`",
    );
    assert_eq!(
        text(Ron, &Marked { amount: 250 }).unwrap(),
        "(v:2,amount:250)"
    );
    assert_eq!(read::<Marked>(Ron, "(amount:250)").unwrap().amount, 25000);
}

#[test]
fn ron_hides_a_variant_from_a_flattened_bean_and_that_is_an_error() {
    #[derive(Bean, Debug)]
    struct Inner {
        method: Result<u8, u8>,
    }
    #[derive(Bean, Debug)]
    struct Outer {
        #[bean(flatten)]
        inner: Inner,
    }
    let written = text(
        Ron,
        &Outer {
            inner: Inner { method: Ok(7) },
        },
    )
    .unwrap();
    assert_says(read::<Outer>(Ron, &written), "method: expected Result");
}

#[test]
fn an_envelope_from_which_toml_leaves_out_none_is_current() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(version = 2, migrate = to_pence)]
    struct Nick(Option<String>);
    let written = text(Toml, &Value::of(&Nick(None))).unwrap();
    assert_eq!(written, "\"@version\" = 2\n");
    assert_eq!(read::<Nick>(Toml, &written).unwrap(), Nick(None));
}

#[test]
fn a_syntax_error_in_a_ron_map_is_not_reported_as_a_mismatch() {
    let mut from = ron::Deserializer::from_str(r#"{"a": 1 "b": 2}"#).unwrap();
    let error = beans::serde::from_deserializer::<BTreeMap<String, u8>>(&mut from).unwrap_err();
    assert_eq!(error.kind(), beans::ErrorKind::Syntax, "{error}");
}

#[test]
fn a_type_passes_over_a_column_with_ignore_unknown() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(ignore_unknown)]
    struct Point {
        x: i32,
        y: i32,
    }
    assert_eq!(
        read::<Point>(Csv, "x,note,y\n1,hi,2").unwrap(),
        Point { x: 1, y: 2 }
    );
}

#[test]
fn a_toml_date_is_a_leaf() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(implement(Deserialize))]
    struct Times {
        day: NaiveDate,
        at: Vec<jiff::Timestamp>,
        #[bean(opaque)]
        own: toml::value::Datetime,
    }
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        times: Times,
    }
    let given = "at = [2024-05-01T09:30:00Z]\nday = 2024-05-01\nown = 09:30:00\n";
    let times = Times {
        day: "2024-05-01".parse().unwrap(),
        at: vec!["2024-05-01T09:30:00Z".parse().unwrap()],
        own: "09:30:00".parse().unwrap(),
    };
    let value: Value = read(Toml, given).unwrap();
    assert_eq!(value.get("day").unwrap().as_str(), Some("2024-05-01"));
    assert_eq!(value.to::<Times>().unwrap(), times);
    assert_eq!(text(Toml, &value).unwrap(), given);
    assert_eq!(read::<Times>(Toml, given).unwrap(), times);
    assert_eq!(toml::from_str::<Outer>(given).unwrap().times, times);
    let short = read::<BTreeMap<String, chrono::DateTime<chrono::Utc>>>(
        Toml,
        "at = 2024-05-01 09:30+02:00",
    );
    assert_eq!(short.unwrap()["at"].to_string(), "2024-05-01 07:30:00 UTC");
    assert_says(
        read::<Times>(Toml, "day = { a = 1 }"),
        "day: expected NaiveDate, found a map",
    );
}

#[test]
fn yaml_tags_and_empty_sections_convert_as_they_read() {
    #[derive(Bean, Debug, PartialEq)]
    enum Method {
        Cash,
        Card(u32),
        Split(u8, u8),
        Bank { code: u8 },
    }
    #[derive(Bean, Debug, PartialEq)]
    struct Log {
        #[bean(default = 3)]
        level: u8,
    }
    #[derive(Bean, Debug, PartialEq)]
    struct Shop {
        methods: Vec<Method>,
        log: Log,
        tags: Vec<String>,
        limits: BTreeMap<String, u8>,
        audit: Option<Log>,
    }
    let given = "methods: [!Card 7, Cash, !Cash , !Split [1, 2], !Bank {code: 4}]\nlog:\ntags:\nlimits:\naudit:\n";
    let shop: Shop = read(Yaml, given).unwrap();
    assert_eq!(
        (&shop.methods[0], shop.log.level, &shop.audit),
        (&Method::Card(7), 3, &None)
    );
    assert_eq!(
        read::<Value>(Yaml, given).unwrap().to::<Shop>().unwrap(),
        shop
    );
    // No other format's null is a section.
    assert!(read::<Value>(Json, "null").unwrap().to::<Log>().is_err());
}

#[derive(Bean, Debug)]
#[bean(implement(Deserialize))]
struct Item {
    price: Decimal,
}

#[test]
fn a_decimal_is_read_from_a_number_in_every_format() {
    #[derive(Serialize)]
    struct Number<T> {
        price: T,
    }
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        item: Item,
    }
    for format in Format::ALL.into_iter().filter(|format| *format != Postcard) {
        // The last is an `f32` too, whose shortest digits are fewer.
        let floats = [9.5, -0.1, 2_097_152.25]
            .map(|price| (format.write(&Number { price }), price.to_string()));
        let whole = (format.write(&Number { price: 9 }), "9".into());
        for (bytes, digits) in floats.into_iter().chain([whole]) {
            let bytes = bytes.unwrap();
            let item: Item = format.read(&bytes).unwrap();
            assert_eq!(item.price.to_string(), digits, "{format:?}");
            if !matches!(format, HeaderlessCsv | CompactMessagePack | Ron) {
                let outer: Outer = format.read(&bytes).unwrap();
                assert_eq!(outer.item.price.to_string(), digits, "{format:?}");
            }
        }
    }
    let by_value = read::<Value>(Ron, "(price: 2097152.25)")
        .unwrap()
        .to::<Item>();
    assert_eq!(by_value.unwrap().price.to_string(), "2097152.25");
}

#[test]
fn a_decimal_keeps_the_digits_that_a_format_has() {
    const LONG: &str = "0.12345678901234567890";
    for digits in ["9.50", LONG] {
        for (format, given) in [
            (Yaml, format!("price: {digits}")),
            (Csv, format!("price\n{digits}")),
            (Query, format!("price={digits}")),
            // As serde_json passes a number if it has `arbitrary_precision`.
            (
                Json,
                format!(r#"{{"price":{{"$serde_json::private::Number":"{digits}"}}}}"#),
            ),
        ] {
            assert_eq!(
                read::<Item>(format, &given).unwrap().price.to_string(),
                digits
            );
        }
    }
    for unfit in ["1e-30", "1e30", "nan", "inf", "true"] {
        assert_says(
            read::<Item>(Toml, &format!("price = {unfit}")),
            "price: expected Decimal",
        );
    }
}

#[test]
fn a_decimal_is_read_from_bsons_own() {
    let both = |digits: &str| {
        let stored = bson::doc! { "price": bson::Bson::Decimal128(digits.parse().unwrap()) };
        let raw = bson::deserialize_from_slice(&stored.to_vec().unwrap());
        [raw, bson::deserialize_from_document(stored)]
            .map(|read| read.ok().map(|item: Item| item.price.to_string()))
    };
    for digits in [
        "9.50",
        "-0.0000000100",
        "0",
        "79228162514264337593543950335",
    ] {
        assert_eq!(
            both(digits),
            [digits; 2].map(|digits| Some(digits.to_owned()))
        );
    }
    for unfit in ["NaN", "-Infinity", "1E+40", "1E-40"] {
        assert_eq!(both(unfit), [None, None]);
    }
}
