//! The spellings that Java does not have. Add to the fixtures; never change one.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, Modeled, ReadOptions, Value, joda_json};

use crate::formats::{Format, JODA, assert_kept_by};

#[derive(Bean)]
#[bean(name = "com.example.Spellings")]
struct Spellings {
    tuples: ((u8, bool), Pair, ()),
    newtype: Id,
    variants: Vec<Event>,
    lights: Vec<Light>,
    absent: Vec<Option<Option<Option<u8>>>>,
    #[bean(default = Some(1))]
    limit: Option<u8>,
    unpackaged: Value,
    #[bean(rename = "no name")]
    odd: u8,
    versioned: (Cents, Span),
    marks: BTreeMap<String, u8>,
}

#[derive(Bean)]
struct Pair(u8, u8);

#[derive(Bean)]
struct Id(u8);

#[derive(Bean)]
enum Event {
    Moved(i8, i8),
    Batch(Vec<u16>),
    // The name `Point` would select neither of these.
    From(Point),
    To(Point),
}

#[derive(Bean)]
struct Point {
    x: i8,
}

#[derive(Bean)]
#[bean(name = "com.example.Light", version = 2)]
enum Light {
    Off,
    Dim { percent: u8 },
}

#[derive(Bean)]
#[bean(name = "com.example.Cents", version = 2)]
struct Cents(u32);

#[derive(Bean)]
#[bean(name = "com.example.Span", version = 3)]
struct Span(u8, u8);

fn spellings() -> Spellings {
    Spellings {
        tuples: ((1, true), Pair(2, 3), ()),
        newtype: Id(4),
        variants: vec![
            Event::Moved(-1, 1),
            Event::Batch(vec![5]),
            Event::From(Point { x: 6 }),
            Event::To(Point { x: 7 }),
        ],
        lights: vec![Light::Off, Light::Dim { percent: 8 }],
        absent: vec![None, Some(None), Some(Some(None)), Some(Some(Some(9)))],
        limit: None,
        unpackaged: Value::of(&Point { x: 10 }),
        odd: 11,
        versioned: (Cents(12), Span(13, 14)),
        marks: [("@bean".into(), 15)].into(),
    }
}

/// The documents of a name, in the order of [`JODA`].
macro_rules! fixtures {
    ($name:literal) => {
        [
            include_bytes!(concat!("../../fixtures/joda/", $name, ".json")),
            include_bytes!(concat!("../../fixtures/joda/", $name, ".xml")),
            include_bytes!(concat!("../../fixtures/joda/", $name, ".bin")),
        ]
    };
}

#[track_caller]
fn assert_stored_as<T: Modeled>(value: &T, documents: [&[u8]; 3]) {
    for (format, document) in JODA.into_iter().zip(documents) {
        beans::assert_same!(beans::from_slice::<T>(document).unwrap(), *value);
        let untyped: Value = format.read(document).unwrap();
        beans::assert_same!(untyped.to::<T>().unwrap(), *value);
        let written = format.write_pretty(value).unwrap();
        assert_eq!(
            written.escape_ascii().to_string(),
            document.escape_ascii().to_string()
        );
    }
}

#[test]
fn each_spelling_opens_and_is_what_the_writer_gives() {
    assert_stored_as(&spellings(), fixtures!("spellings"));
    assert_stored_as(&vec![1_i32, 2], fixtures!("root-list"));
    assert_stored_as(&7_i64, fixtures!("root-leaf"));
}

#[test]
fn type_names_that_start_with_an_at_sign_are_reserved() {
    #[derive(Bean)]
    enum Odd {
        #[bean(rename = "@next")]
        Next { x: i8 },
    }

    let document = r#"{"@bean": "@next", "x": 1}"#;
    for error in [
        Format::JodaJson.refusal::<Point>(document),
        Format::JodaJson.refusal::<Value>(document),
        Format::Xml.refusal::<Point>(r#"<bean type="@next"><x>1</x></bean>"#),
        Format::Binary.write(&Value::bean("@next")).unwrap_err(),
    ] {
        assert!(error.to_string().contains("reserved"), "{error}");
    }
    let passed_over = format!(r#"{{"x": 1, "later": {document}}}"#);
    joda_json::from_str_with::<Point>(&passed_over, &ReadOptions::new().ignore_unknown()).unwrap();
    assert_kept_by(&JODA, Odd::Next { x: 1 });
}

#[test]
fn a_value_is_not_written_under_a_name_that_means_a_variant() {
    for format in JODA {
        let error = format.write(&Value::bean("shop::Order")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conversion);
    }
}

#[test]
fn no_spelling_depends_on_the_case_of_a_letter_outside_ascii() {
    let document = r#"{"@bean":"a.Root","x":[{"@bean":"Été"},{"@bean":"a.Été"},{"@bean":".été"}]}"#;
    let value: Value = joda_json::from_str(document).unwrap();
    assert_eq!(
        joda_json::to_string(&value).unwrap(),
        document.replace("\"Été", "\"a.Été")
    );
}
