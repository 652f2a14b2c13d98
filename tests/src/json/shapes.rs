//! The form that each shape has, and that it comes back as itself.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Debug;
use std::time::{Duration, SystemTime};

use beans::{ErrorKind, Model, Value, json, prelude::*};
use fastrand::Rng;

use super::specimen::{Extras, Specimen};
use super::{refusal, round_trip};

fn agrees_with_serde<T: Modeled + serde::Serialize + PartialEq + Debug>(value: &T) {
    let compact = serde_json::to_string(value).unwrap();
    let pretty = serde_json::to_string_pretty(value).unwrap();
    assert_eq!(json::to_string(value).unwrap(), compact);
    assert_eq!(json::to_string_pretty(value).unwrap(), pretty);
    assert_eq!(&json::from_str::<T>(&compact).unwrap(), value);
    assert_eq!(&json::from_slice::<T>(pretty.as_bytes()).unwrap(), value);
    let untyped: Value = json::from_str(&compact).unwrap();
    assert_eq!(&untyped.to::<T>().unwrap(), value);
}

#[test]
fn every_shape_is_written_as_serde_writes_it_and_read_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        agrees_with_serde(&Specimen::random(&mut rng, 2));
        agrees_with_serde(&Extras::random(&mut rng));
    }
}

#[test]
fn a_value_made_from_a_typed_one_is_written_as_that_is() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let typed = Specimen::random(&mut rng, 1);
        let written = json::to_string_pretty(&Value::of(&typed)).unwrap();
        assert_eq!(written, json::to_string_pretty(&typed).unwrap());
    }
}

#[test]
fn any_document_survives_as_a_value() {
    let text = r#"{"z":[1,-2,2.5,-0.0,340282366920938463463374607431768211455],"@version":"1","":{"a":null,"b":[[],{}]},"t":true}"#;
    let value: Value = json::from_str(text).unwrap();
    assert_eq!(json::to_string(&value).unwrap(), text);
    assert_eq!(beans::get_as::<i64>(&value, "z[1]").unwrap(), &-2);
}

#[test]
fn empty_things_come_back_as_themselves() {
    round_trip(&None::<String>, "null");
    round_trip(&Some(String::new()), r#""""#);
    round_trip(&Some(Vec::<u8>::new()), "[]");
    round_trip(&vec![vec![], vec![String::new()]], r#"[[],[""]]"#);
    round_trip(&Some(vec![None::<u8>]), "[null]");
    round_trip(&Some(Some(1_u8)), "1");
}

#[test]
fn a_some_that_would_read_back_as_none_is_refused() {
    let error = json::to_string(&vec![None, Some(None::<u8>)]).unwrap_err();
    assert_eq!(
        (error.kind(), error.path().to_string()),
        (ErrorKind::Conversion, "[1]".into())
    );
    assert!(json::to_string(&Some(())).is_err());
    assert!(json::to_string(&Some(Box::new(Value::null()))).is_err());
    assert!(json::to_string(&Value::of(&Some(None::<u8>))).is_err());
}

#[test]
fn numbers_are_exact() {
    round_trip(
        &(u64::MAX, i128::MIN),
        "[18446744073709551615,-170141183460469231731687303715884105728]",
    );
    round_trip(
        &(-0.0_f64, 5e-324_f64, f32::MAX),
        "[-0.0,5e-324,3.4028235e+38]",
    );
    assert_eq!(
        json::from_str::<(f64, f64, i8)>("[1.0E7,3,-0]").unwrap(),
        (1e7, 3.0, 0)
    );
    assert!(json::from_str::<f64>("-0").unwrap().is_sign_negative());
    // By way of `f64` this would be rounded twice, to 1.0.
    assert_eq!(
        json::from_str::<f32>("1.00000005960464477539062501").unwrap(),
        1.000_000_1
    );
}

#[test]
fn a_number_that_does_not_fit_is_refused() {
    for error in [
        refusal::<u8>("256"),
        refusal::<u32>("-1"),
        refusal::<u64>("18446744073709551616"),
        refusal::<f64>("1e309"),
        refusal::<f32>("1e39"),
        refusal::<std::num::NonZeroU32>("0"),
        refusal::<Value>("1e309"),
        refusal::<Value>(&"9".repeat(40)),
    ] {
        assert_eq!(error.kind(), ErrorKind::Conversion, "{error}");
    }
}

#[test]
fn what_json_cannot_hold_is_refused_with_its_path() {
    for number in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let error = json::to_string(&BTreeMap::from([("a".to_owned(), vec![number])])).unwrap_err();
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (ErrorKind::Conversion, r#"["a"][0]"#.into())
        );
    }
    let early = SystemTime::UNIX_EPOCH - Duration::from_secs(1);
    assert_eq!(
        json::to_string(&(1, early)).unwrap_err().path().to_string(),
        "[1]"
    );
}

#[cfg(unix)]
#[test]
fn a_path_that_is_not_text_is_refused() {
    use std::os::unix::ffi::OsStrExt;
    let path = std::path::PathBuf::from(std::ffi::OsStr::from_bytes(b"a\xff"));
    assert_eq!(
        json::to_string(&path).unwrap_err().kind(),
        ErrorKind::Conversion
    );
    assert!(json::to_string(&BTreeMap::from([(path, 1)])).is_err());
}

#[test]
fn hash_maps_and_sets_are_sorted() {
    round_trip(
        &HashMap::from([(10_u8, 'a'), (9, 'b'), (1, 'c')]),
        r#"{"1":"c","9":"b","10":"a"}"#,
    );
    round_trip(&HashSet::from([3_u8, 1, 2]), "[1,2,3]");
}

#[derive(Bean, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Plain,
    At { x: u8 },
}

#[test]
fn a_map_whose_keys_are_not_text_is_a_list_of_pairs() {
    round_trip(&BTreeMap::from([((1_u8, 2_u8), true)]), "[[[1,2],true]]");
    round_trip(&BTreeMap::from([(Key::Plain, 0_u8)]), r#"{"Plain":0}"#);
    let mixed = BTreeMap::from([(Key::Plain, 0_u8), (Key::At { x: 1 }, 1)]);
    round_trip(&mixed, r#"[["Plain",0],[{"At":{"x":1}},1]]"#);
    round_trip(
        &BTreeMap::from([(None, 0_u8), (Some(1_u8), 1)]),
        "[[null,0],[1,1]]",
    );
    let untyped = BTreeMap::from([(Value::from(1), 0_u8), (Value::from("1"), 1)]);
    round_trip(&untyped, r#"[[1,0],["1",1]]"#);

    type ByPair = BTreeMap<(u8, u8), bool>;
    assert_eq!(json::to_string(&ByPair::new()).unwrap(), "[]");
    assert!(json::from_str::<ByPair>("{}").unwrap().is_empty());
    for not_pairs in ["[[[1,2]]]", "[[[1,2],true,true]]", "[[]]", "[1]"] {
        assert_eq!(refusal::<ByPair>(not_pairs).kind(), ErrorKind::TypeMismatch);
    }
}

#[test]
fn skipped_fields_leave_the_others_in_place() {
    #[derive(Bean)]
    enum Event {
        Tuple(u8, #[bean(skip)] u8, u8),
        Named {
            a: u8,
            #[bean(skip)]
            b: u8,
            c: u8,
        },
    }
    let events = vec![Event::Tuple(1, 2, 3), Event::Named { a: 4, b: 5, c: 6 }];
    let text = r#"[{"Tuple":[1,3]},{"Named":{"a":4,"c":6}}]"#;
    round_trip(&events, text);
    let read: Vec<Event> = json::from_str(text).unwrap();
    assert!(matches!(
        read[..],
        [Event::Tuple(1, 0, 3), Event::Named { a: 4, b: 0, c: 6 }]
    ));
}

#[test]
fn a_duration_is_also_read_from_its_text_and_a_converter_replaces_its_object() {
    #[derive(Bean)]
    struct Timeout {
        #[bean(model = Model::text(|d: &Duration| d.as_secs().to_string(), |s| s.parse().map(Duration::from_secs)))]
        after: Duration,
    }
    round_trip(
        &Timeout {
            after: Duration::from_secs(5),
        },
        r#"{"after":"5"}"#,
    );
    let text = json::to_string(&Value::of(&Duration::from_millis(1500))).unwrap();
    assert_eq!(
        json::from_str::<Duration>(&text).unwrap(),
        Duration::from_millis(1500)
    );
    assert_eq!(
        refusal::<Duration>(r#"{"secs":1}"#).path().to_string(),
        "nanos"
    );
    let too_long = format!(r#"{{"secs":{},"nanos":1000000000}}"#, u64::MAX);
    assert_eq!(refusal::<Duration>(&too_long).kind(), ErrorKind::Conversion);
}

#[test]
fn a_model_built_by_hand_is_written_with_its_computed_properties() {
    let model = Model::bean::<(String, u8)>("Postal")
        .property("number", |postal| &postal.1)
        .computed("city", |postal| postal.0.to_uppercase())
        .build();
    let postal = ("Leeds".to_owned(), 7);
    assert_eq!(
        json::to_string(model.view(&postal)).unwrap(),
        r#"{"number":7,"city":"LEEDS"}"#
    );
}

#[test]
fn a_writer_gets_the_document_in_pieces_and_its_errors_come_back() {
    struct Pieces(Vec<Vec<u8>>);
    impl std::io::Write for Pieces {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.push(bytes.to_vec());
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let (numbers, mut pieces) = ((0..100_000).collect::<Vec<u32>>(), Pieces(Vec::new()));
    json::to_writer(&mut pieces, &numbers).unwrap();
    assert!(pieces.0.iter().all(|piece| piece.len() < 64 * 1024));
    assert_eq!(
        json::from_reader::<Vec<u32>>(&*pieces.0.concat()).unwrap(),
        numbers
    );
    assert_eq!(
        json::to_writer(&mut [0; 9][..], &numbers)
            .unwrap_err()
            .kind(),
        ErrorKind::Io
    );
}

#[test]
fn an_escape_is_found_at_every_place_of_a_string_of_any_length() {
    for len in 1..50 {
        for (at, special) in
            (0..len).flat_map(|at| ["\"", "\\", "\u{1f}", "\0", " ", "é"].map(|c| (at, c)))
        {
            let text = format!("{}{special}{}", "a".repeat(at), "#".repeat(len - at - 1));
            agrees_with_serde(&BTreeMap::from([
                (text.clone(), text),
                ("~".to_owned(), String::new()),
            ]));
        }
    }
}

#[test]
fn keys_are_right_in_a_long_list_and_one_wrong_letter_is_noticed() {
    #[derive(Bean, serde::Serialize, Debug, PartialEq, Clone, Default)]
    struct Names {
        a: u8,
        abc: u8,
        abcdefg: u8,
        abcdefghijklmnop: u8,
        abcdefghijklmnopq: u8,
    }
    #[derive(Bean, serde::Serialize, Debug, PartialEq, Clone, Default)]
    struct Long {
        a_name_that_is_much_longer_than_any_that_is_copied_in_one_move: Names,
    }
    agrees_with_serde(&vec![Long::default(); 100]);
    let text = json::to_string(&Names::default()).unwrap();
    for (at, _) in text.match_indices(char::is_alphabetic) {
        let misspelt = format!("{}z{}", &text[..at], &text[at + 1..]);
        assert_eq!(
            refusal::<Names>(&misspelt).kind(),
            ErrorKind::UnknownProperty
        );
    }
}

#[test]
fn a_variant_whose_one_field_is_skipped_is_its_name() {
    #[derive(Bean, serde::Serialize, Debug, PartialEq)]
    enum State {
        Cached(
            #[serde(skip)]
            #[bean(skip)]
            u8,
        ),
    }
    agrees_with_serde(&State::Cached(0));
}
