//! Inputs that users of similar libraries have tripped over.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, Value};

use super::{ALL, Format, Holder, JODA, assert_kept, assert_kept_by};

#[derive(Bean, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    x: i32,
    y: i32,
}

#[test]
fn absent_and_empty_values_come_back_as_themselves() {
    assert_kept(None::<String>);
    assert_kept(Some(String::new()));
    assert_kept(None::<Vec<String>>);
    assert_kept(Some(Vec::<String>::new()));
    assert_kept(Vec::<String>::new());
    assert_kept(Some(BTreeMap::<String, u8>::new()));
    assert_kept(Some(Vec::<u8>::new()));
    assert_kept(Some(Holder { held: None::<u8> }));
}

#[test]
fn null_for_a_float_is_an_error_with_its_path() {
    for format in ALL {
        let document = format
            .write(&Holder {
                held: vec![Some(1.5), None],
            })
            .unwrap();
        let error = format.refusal::<Holder<Vec<f64>>>(document);
        assert_eq!(error.kind(), ErrorKind::TypeMismatch, "{format:?}");
        assert_eq!(error.path().to_string(), "held[1]");

        let mut bean = Value::bean("");
        bean.insert("held", Value::null()).unwrap();
        let error = format.convert::<Holder<f64>>(&bean).unwrap_err();
        assert!(
            error.to_string().contains("held: expected f64, found null"),
            "{error}"
        );
    }
}

#[test]
fn collections_in_collections_come_back_whole() {
    assert_kept(vec![vec!["a".to_owned()], vec![], vec![String::new()]]);
    assert_kept(BTreeMap::from([
        ("a".to_owned(), vec![1, 2]),
        ("b".to_owned(), vec![]),
    ]));
    assert_kept(BTreeMap::from([
        (Point { x: 1, y: 2 }, 'a'),
        (Point { x: 3, y: 4 }, 'b'),
    ]));
}

#[test]
fn two_types_with_one_short_name_are_each_read_as_themselves() {
    macro_rules! beans_named {
        ($($type:ident = $name:literal),*) => {$(
            #[derive(Bean, Clone)]
            #[bean(name = $name)]
            struct $type {
                n: u8,
            }
        )*};
    }
    beans_named!(
        A = "com.a.Leg",
        B = "com.b.Leg",
        Own = "com.root.Leg",
        Bare = "Leg"
    );

    #[derive(Bean, Clone)]
    enum Leg {
        A(A),
        B(B),
        Own(Own),
        Bare(Bare),
    }

    #[derive(Bean)]
    #[bean(name = "com.root.Swap")]
    struct Swap {
        legs: Vec<Leg>,
    }

    let kinds = [
        Leg::A(A { n: 1 }),
        Leg::B(B { n: 1 }),
        Leg::Own(Own { n: 1 }),
        Leg::Bare(Bare { n: 1 }),
    ];
    for order in 0..4 * 4 * 4 {
        let first = [order % 4, order / 4 % 4, order / 16].map(|kind| kinds[kind].clone());
        let legs = [&first[..], &kinds].concat();
        for format in ALL {
            format.assert_keeps(&legs);
            format.assert_keeps(&Swap { legs: legs.clone() });
        }
    }
}

#[test]
fn a_skipped_field_in_a_variant_leaves_the_others_their_values() {
    #[derive(Bean, Debug, PartialEq)]
    enum Event {
        Named {
            a: u8,
            #[bean(skip)]
            cache: u8,
            b: u8,
        },
        Tuple(u8, #[bean(skip)] u8, u8),
    }

    let events = vec![
        Event::Named {
            a: 1,
            cache: 2,
            b: 3,
        },
        Event::Tuple(4, 5, 6),
    ];
    for format in ALL {
        format.assert_keeps(&events);
        let read: Vec<Event> = format.convert(&events).unwrap();
        assert_eq!(
            read,
            [
                Event::Named {
                    a: 1,
                    cache: 0,
                    b: 3
                },
                Event::Tuple(4, 0, 6)
            ]
        );
    }
}

#[test]
fn extreme_numbers_are_exact() {
    assert_kept((u64::MAX, i64::MIN, i128::MIN, u128::MAX));
    assert_kept([-0.0, 1.0E7, 5e-324, f64::MAX, 0.001, 9.999e-4, 0.1 + 0.2]);
    assert_kept([-0.0, f32::MIN_POSITIVE, f32::MAX, 3.4]);
    // By way of an `f64` this one would be rounded twice.
    for format in ALL {
        assert_eq!(
            format.convert::<Vec<f32>>(&[7.038531e-26_f32]).unwrap(),
            [7.038531e-26]
        );
    }
    assert_kept_by(&JODA, [f64::INFINITY, f64::NEG_INFINITY, f64::NAN]);
    assert_kept_by(&JODA, [f32::INFINITY, f32::NEG_INFINITY, f32::NAN]);
    for edge in [7, 8, 15, 16, 31, 32, 5].map(|bits| 1_i64 << bits) {
        assert_kept([edge - 2, edge - 1, edge, 1 - edge, -edge, -edge - 1]);
    }
}

#[test]
fn a_number_that_does_not_fit_is_an_error_and_not_another_number() {
    let error = Format::Json
        .write(&Holder {
            held: f64::INFINITY,
        })
        .unwrap_err();
    assert_eq!(error.path().to_string(), "held");
    for format in ALL {
        let errors = [
            format
                .convert::<Holder<i64>>(&Holder { held: u64::MAX })
                .unwrap_err(),
            format
                .convert::<Holder<u8>>(&Holder { held: -1 })
                .unwrap_err(),
            format
                .convert::<Holder<i32>>(&Holder { held: 1.5 })
                .unwrap_err(),
            format
                .convert::<Holder<f32>>(&Holder { held: 1e300 })
                .unwrap_err(),
        ];
        assert!(
            errors
                .iter()
                .all(|error| error.path().to_string() == "held"),
            "{errors:?}"
        );
    }
}

#[test]
fn a_property_whose_name_is_no_xml_name_comes_back() {
    #[derive(Bean)]
    struct Odd {
        #[bean(rename = "1st <name> & \"more\"")]
        first: u8,
        #[bean(rename = "ns:größe")]
        second: Vec<u16>,
        größe: u8,
    }

    assert_kept(Odd {
        first: 1,
        second: vec![2],
        größe: 3,
    });
}

#[test]
fn a_control_character_comes_back_or_is_refused_with_its_path() {
    for text in ["a\u{0}b", "\u{1b}[0m", "\u{ffff}"] {
        assert_kept_by(
            &[Format::Json, Format::JodaJson, Format::Binary],
            text.to_owned(),
        );
        let error = Format::Xml
            .write(&Holder {
                held: vec![text.to_owned()],
            })
            .unwrap_err();
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (ErrorKind::Conversion, "held[0]".into())
        );
        assert!(
            Format::Xml
                .write(&BTreeMap::from([(text.to_owned(), 1)]))
                .is_err()
        );
    }
}

#[test]
fn the_same_property_twice_is_an_error_that_names_it() {
    let documents: [(Format, &[u8]); 4] = [
        (Format::Json, br#"{"x": 1, "y": 2, "x": 3}"#),
        (Format::JodaJson, br#"{"x": 1, "y": 2, "x": 3}"#),
        (Format::Xml, b"<bean><x>1</x><y>2</y><x>3</x></bean>"),
        (Format::Binary, b"\x92\x01\x83\xa1x\x01\xa1y\x02\xa1x\x03"),
    ];
    for (format, document) in documents {
        let errors = [
            format.refusal::<Point>(document),
            format.refusal::<Value>(document),
            format.refusal::<BTreeMap<String, u8>>(document),
        ];
        for error in errors {
            assert_eq!(
                error.path().to_string().trim_matches(['[', '"', ']']),
                "x",
                "{format:?}: {error}"
            );
            assert!(error.location().is_some(), "{format:?}: {error}");
        }
    }
}

#[test]
fn every_format_has_the_same_functions() -> beans::Result<()> {
    let value = super::Holder {
        held: vec![1_u32, 2],
    };
    type Held = super::Holder<Vec<u32>>;
    let options = beans::ReadOptions::new()
        .ignore_unknown()
        .max_depth(9)
        .max_bytes(1 << 20);
    macro_rules! bytes {
        ($($format:ident),*) => {$(
            let mut bytes = Vec::new();
            beans::$format::to_writer(&mut bytes, &value)?;
            beans::assert_same!(beans::$format::from_slice::<Held>(&bytes)?, value);
            beans::assert_same!(beans::$format::from_slice_with::<Held>(&bytes, &options)?, value);
            beans::assert_same!(beans::$format::from_reader::<Held>(&bytes[..])?, value);
            beans::assert_same!(beans::$format::from_reader_with::<Held>(&bytes[..], &options)?, value);
            beans::assert_same!(beans::from_slice::<Held>(&bytes)?, value);
            beans::assert_same!(beans::from_slice::<beans::Value>(&bytes)?.to::<Held>()?, value);
        )*};
    }
    macro_rules! text {
        ($($format:ident),*) => {$(
            let text = beans::$format::to_string(&value)?;
            let (whole, unique) = (beans::get(&value, "")?, &mut super::Holder { held: vec![1_u32, 2] });
            assert_eq!(beans::$format::to_string(&whole)?, text);
            assert_eq!(beans::$format::to_string(whole)?, text);
            assert_eq!(beans::$format::to_string(unique)?, text);
            beans::assert_same!(beans::$format::from_str::<Held>(&text)?, value);
            let pretty = beans::$format::to_string_pretty(&value)?;
            beans::assert_same!(beans::$format::from_str_with::<Held>(&pretty, &options)?, value);
        )*};
    }
    bytes!(json, joda_json, xml, binary);
    text!(json, joda_json, xml);
    Ok(())
}
