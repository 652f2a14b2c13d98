//! Documents that are malformed, do not fit or are too large.

use std::collections::BTreeMap;

use beans::{ErrorKind, ReadOptions, Value, json, prelude::*};
use fastrand::Rng;

use super::specimen::Specimen;
use super::{on_small_stack, refusal};

#[derive(Bean, Debug)]
struct Order {
    #[bean(range = 1..)]
    id: u32,
    price: f64,
    #[bean(default)]
    lines: Vec<Line>,
    #[bean(secret, default)]
    pins: BTreeMap<String, u8>,
}

#[derive(Bean, Debug)]
enum Line {
    Free,
    Part {
        #[bean(not_blank)]
        name: String,
    },
    Pair(u8, Option<u8>),
}

#[test]
fn an_error_says_where_it_is_and_what_was_expected() {
    for (text, message) in [
        (
            r#"{"id":1,"price":null}"#,
            "price: expected f64, found null (at line 1, column 17)",
        ),
        (
            r#"{"id":"1"}"#,
            r#"id: expected u32, found "1" (at line 1, column 7)"#,
        ),
        (
            r#"{"id":1.0}"#,
            "id: expected u32, found 1.0 (at line 1, column 7)",
        ),
        (
            "{\r\n \"prise\":1}",
            "prise: Order has no property `prise`; did you mean `price`? (at line 2, column 2)",
        ),
        (
            r#"{"id":1,"id":1}"#,
            "id: the property `id` is given twice (at line 1, column 9)",
        ),
        (
            r#"{"id":1}"#,
            "price: missing; expected f64 (at line 1, column 1)",
        ),
        (
            r#"{"lines":["Free",{"Part":{"name":7}}]}"#,
            "lines[1].name: expected String, found 7 (at line 1, column 34)",
        ),
        (
            r#"{"lines":["Fre"]}"#,
            "lines[0]: expected a variant of Line, found `Fre`; did you mean `Free`? (at line 1, column 11)",
        ),
        (
            r#"{"lines":[{"Pair":[1]}]}"#,
            "lines[0]: expected 2 elements, found 1 (at line 1, column 11)",
        ),
        (
            r#"{"lines":[{"Free":null,"Pair":[1,2]}]}"#,
            "lines[0]: expected an object with one variant of Line, found a second member (at line 1, column 24)",
        ),
        (
            r#"{"lines":["Free" "Free"]}"#,
            "lines: expected `,` or `]`, found `\"` (at line 1, column 18)",
        ),
        (
            r#"{"id":1,}"#,
            "JSON does not allow a trailing comma (at line 1, column 8)",
        ),
        (
            "// é\n{}",
            "expected a value, found a comment, which JSON does not allow (at line 1, column 1)",
        ),
        (
            r#"{"id":01}"#,
            "id: a number must not have a leading zero (at line 1, column 7)",
        ),
        (
            r#"{"id":1,"price":2} {}"#,
            "expected the end of the document, found `{` (at line 1, column 20)",
        ),
        (
            "[1,2]",
            "expected Order, found a list (at line 1, column 1)",
        ),
        (
            "",
            "expected a value, found the end of the document (at line 1, column 1)",
        ),
    ] {
        assert_eq!(refusal::<Order>(text).to_string(), message);
    }
}

#[test]
fn every_violation_is_reported_in_definition_order_with_its_line() {
    let error =
        refusal::<Order>("{\"lines\":[\n{\"Part\":{\"name\":\" \"}}],\"id\":0,\"price\":1}");
    let found: Vec<_> = (error.violations().iter())
        .map(|v| (v.path().to_string(), v.location().unwrap().line().unwrap()))
        .collect();
    assert_eq!(found, [("id".into(), 1), ("lines[0].name".into(), 2)]);
}

#[test]
fn a_key_that_is_given_twice_is_refused() {
    let text = "{\"a\":1,\n\"b\":2,\n\"\\u0061\":3}";
    for error in [
        refusal::<Value>(text),
        refusal::<BTreeMap<String, u8>>(text),
    ] {
        assert_eq!(
            error.to_string(),
            r#"["a"]: the key is given twice (at line 3, column 1)"#
        );
    }
}

#[test]
fn a_secret_does_not_show_in_an_error() {
    for pins in [
        r#""hunter2""#,
        r#"{"hunter2":"hunter2"}"#,
        r#"{"hunter2":1,"hunter2":1}"#,
        r#"{"a":4242}"#,
    ] {
        let error = format!("{:?}", refusal::<Order>(&format!(r#"{{"pins":{pins}}}"#)));
        assert!(
            error.contains("pins") && !error.contains("hunter2") && !error.contains("4242"),
            "{error}"
        );
    }
}

#[test]
fn malformed_tokens_are_syntax_errors_also_where_they_are_ignored() {
    let lenient = ReadOptions::new().ignore_unknown();
    for token in [
        "-",
        "1.",
        ".5",
        "+1",
        "1e",
        "0x1",
        "NaN",
        "nul",
        "True",
        "'a'",
        "[1,,2]",
        "[,]",
        "{,}",
        "{1:2}",
        r#"{"a" 1}"#,
        r#""\x""#,
        r#""\u12""#,
        r#""\u+123""#,
        r#""\ud800""#,
        r#""\ud800\u0041""#,
        r#""\udc00""#,
        "\"a\nb\"",
        "\"open",
        "[1}",
    ] {
        assert_eq!(refusal::<Value>(token).kind(), ErrorKind::Syntax, "{token}");
        let text = format!(r#"{{"id":1,"price":1,"other":{token}}}"#);
        assert_eq!(
            json::from_str_with::<Order>(&text, &lenient)
                .unwrap_err()
                .kind(),
            ErrorKind::Syntax
        );
    }
}

#[test]
fn a_damaged_document_is_read_only_if_serde_reads_the_same_from_it() {
    let (mut rng, mut accepted) = (Rng::with_seed(3), 0);
    for _ in 0..3000 {
        let mut bytes = json::to_vec(&Specimen::random(&mut rng, 0)).unwrap();
        let (at, byte) = (
            rng.usize(..bytes.len()),
            *rng.choice(b"\"\\{}[],: .e07ntu\0\xff").unwrap(),
        );
        match rng.u8(..4) {
            0 => bytes.truncate(at),
            1 => drop(bytes.remove(at)),
            2 => bytes.insert(at, byte),
            _ => bytes[at] = byte,
        }
        let theirs = serde_json::from_slice::<serde_json::Value>(&bytes);
        match json::from_slice::<Value>(&bytes) {
            Ok(_) => assert!(theirs.is_ok()),
            Err(error) => assert!(
                theirs.is_err() || error.to_string().contains("twice"),
                "{error}"
            ),
        }
        match json::from_slice::<Specimen>(&bytes) {
            // serde refuses a leading zero in a key, and rounds floats less exactly.
            Ok(ours) if let Ok(theirs) = serde_json::from_slice::<Specimen>(&bytes) => {
                let changes: Vec<_> = beans::diff(&ours, &theirs)
                    .changes()
                    .map(|c| c.path().to_string())
                    .collect();
                assert!(
                    changes.iter().all(|path| path.starts_with("floats")),
                    "{changes:?}"
                );
                accepted += 1;
            }
            Ok(_) => assert!(theirs.is_ok()),
            Err(error) => assert!(
                error.location().and_then(|at| at.line()).is_some(),
                "{error}"
            ),
        }
    }
    assert!(accepted > 100);
}

#[test]
fn input_past_the_size_limit_is_refused_without_being_read() {
    let small = ReadOptions::new().max_bytes(3);
    assert_eq!(json::from_str_with::<u16>("123", &small).unwrap(), 123);
    assert_eq!(
        json::from_str_with::<u16>("1234", &small)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        json::from_slice_with::<u16>(b"1234", &small)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    let endless = json::from_reader_with::<u16>(std::io::repeat(b' '), &small);
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::Limit);
}

fn nested(open: &str, middle: &str, close: &str, levels: usize) -> String {
    format!("{}{middle}{}", open.repeat(levels), close.repeat(levels))
}

#[test]
fn nesting_is_limited_to_128_levels_unless_the_options_say_otherwise() {
    assert!(json::from_str::<Value>(&nested("[", "", "]", 128)).is_ok());
    let deeper = nested("[", "", "]", 129);
    assert_eq!(refusal::<Value>(&deeper).kind(), ErrorKind::Limit);
    assert!(json::from_str_with::<Value>(&deeper, &ReadOptions::new().max_depth(129)).is_ok());
    assert!(json::from_str_with::<Value>("[[]]", &ReadOptions::new().max_depth(1)).is_err());
}

#[derive(Bean, Debug)]
struct Chain {
    next: Option<Link>,
}

#[derive(Bean, Debug)]
struct Link(Box<Chain>);

#[derive(Bean, Debug)]
#[bean(version = 2, migrate = unchanged)]
struct OldChain {
    next: Option<Box<OldChain>>,
}

fn unchanged(_: &mut Value, _: u32) -> Result<(), String> {
    Ok(())
}

#[test]
fn no_depth_setting_overflows_the_stack() {
    /// Past `sure` levels, a debug build may reach the limit on the stack first.
    fn check<T: Modeled>(sure: usize) {
        let unlimited = ReadOptions::new().max_depth(usize::MAX).ignore_unknown();
        for levels in [sure, Value::MAX_DEPTH] {
            let deep = nested(r#"{"next":"#, "null", "}", levels);
            match json::from_str_with::<T>(&deep, &unlimited)
                .and_then(|read| json::to_string(&read))
            {
                Ok(text) => assert_eq!(text.matches("next").count(), levels),
                Err(error) => assert!(levels > sure && error.kind() == ErrorKind::Limit),
            }
        }
        for key in [r#"{"next":"#, r#"{"other":"#] {
            let error = json::from_str_with::<T>(&key.repeat(100_000), &unlimited)
                .err()
                .unwrap();
            assert_eq!(error.kind(), ErrorKind::Limit);
        }
    }
    on_small_stack(|| {
        check::<Value>(Value::MAX_DEPTH);
        check::<Chain>(160);
        check::<OldChain>(160);
    });
}

#[test]
fn a_type_or_a_value_without_end_is_refused() {
    #[derive(Bean)]
    struct Loop(Option<Box<Loop>>);
    on_small_stack(|| {
        assert_eq!(refusal::<Loop>("1").kind(), ErrorKind::Limit);
        let mut chain = Chain { next: None };
        for _ in 0..2000 {
            chain = Chain {
                next: Some(Link(Box::new(chain))),
            };
        }
        assert_eq!(
            json::to_string(&chain).unwrap_err().kind(),
            ErrorKind::Limit
        );
    });
}
