//! Documents that an older or a newer version of a type wrote.

use std::collections::BTreeMap;
use std::time::Duration;

use beans::{ErrorKind, ReadOptions, Value, json, prelude::*};

use super::{refusal, round_trip};

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 3, migrate = upgrade)]
struct Folder {
    #[bean(not_blank)]
    title: String,
    #[bean(default, alias = "kids")]
    children: Vec<Folder>,
    #[bean(default)]
    counts: BTreeMap<String, u8>,
    timeout: Option<Duration>,
}

/// Version 1 had `name`, and version 2 `label`.
fn upgrade(folder: &mut Value, from: u32) -> Result<(), String> {
    let old = folder
        .remove(if from == 1 { "name" } else { "label" })
        .ok_or("it has no name")?;
    folder
        .insert("title", old)
        .map(drop)
        .map_err(|why| why.to_string())
}

fn folder(title: &str, children: Vec<Folder>) -> Folder {
    Folder {
        title: title.into(),
        children,
        counts: BTreeMap::new(),
        timeout: None,
    }
}

#[test]
fn the_version_is_written_first() {
    let text = r#"{"@version":3,"title":"a","children":[],"counts":{},"timeout":null}"#;
    round_trip(&folder("a", vec![]), text);
}

#[test]
fn each_bean_is_migrated_from_its_own_version_wherever_that_stands() {
    let inner = r#"[{"name":"b"},{"label":"c","@version":2},{"title":"d","@version":3},{"@version":1,"name":"e"}]"#;
    let expected = folder(
        "a",
        ["b", "c", "d", "e"]
            .map(|title| folder(title, vec![]))
            .into(),
    );
    for outer in [
        r#""name":"a""#,
        r#""label":"a","@version":2"#,
        r#""@version":3,"title":"a""#,
    ] {
        let text = format!(r#"{{"kids":{inner},{outer}}}"#);
        assert_eq!(json::from_str::<Folder>(&text).unwrap(), expected);
        assert_eq!(
            json::from_str::<Value>(&text)
                .unwrap()
                .to::<Folder>()
                .unwrap(),
            expected
        );
    }
}

#[test]
fn a_migration_keeps_durations_and_a_map_key_that_looks_like_a_version() {
    let text = r#"{"name":"a","counts":{"@version":2},"timeout":{"secs":1,"nanos":2}}"#;
    let read: Folder = json::from_str(text).unwrap();
    assert_eq!(
        (read.counts["@version"], read.timeout),
        (2, Some(Duration::new(1, 2)))
    );
}

#[test]
fn a_migrated_bean_is_checked_and_its_faults_have_their_paths() {
    for (child, kind, path) in [
        (r#"{"name":" "}"#, ErrorKind::Invalid, "children[0].title"),
        (r#"{}"#, ErrorKind::Conversion, "children[0]"),
        (
            r#"{"name":"b","x":1}"#,
            ErrorKind::UnknownProperty,
            "children[0].x",
        ),
        (
            r#"{"name":"b","counts":[1,]}"#,
            ErrorKind::Syntax,
            "children[0].counts",
        ),
    ] {
        let error = refusal::<Folder>(&format!(
            "{{\"@version\":3,\"title\":\"a\",\"children\":[\n{child}]}}"
        ));
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (kind, path.into())
        );
        assert_eq!(error.location().unwrap().line(), Some(2));
    }
}

#[derive(Bean, Debug)]
struct Plain {
    a: u8,
}

#[test]
fn a_newer_or_malformed_version_is_refused_even_where_unknown_properties_are_not() {
    let lenient = ReadOptions::new().ignore_unknown();
    for version in [
        "4",
        "0",
        "-1",
        "2.5",
        "\"3\"",
        "null",
        "99999999999",
        r#"3,"@version":3"#,
    ] {
        let text = format!(r#"{{"title":"a","a":1,"@version":{version}}}"#);
        for error in [
            json::from_str_with::<Folder>(&text, &lenient).unwrap_err(),
            json::from_str_with::<Plain>(&text, &lenient).unwrap_err(),
        ] {
            assert!(error.to_string().contains("version"), "{error}");
        }
    }
    assert_eq!(
        json::from_str::<Plain>(r#"{"a":1,"@version":1}"#)
            .unwrap()
            .a,
        1
    );
}

#[test]
fn unknown_properties_can_be_ignored_at_any_depth() {
    let text = r#"{"@version":3,"x":[{"y":"\""}],"title":"a","kids":[{"name":"b","z":null}]}"#;
    assert_eq!(refusal::<Folder>(text).kind(), ErrorKind::UnknownProperty);
    let read = json::from_str_with::<Folder>(text, &ReadOptions::new().ignore_unknown());
    assert_eq!(read.unwrap(), folder("a", vec![folder("b", vec![])]));
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, migrate = from_metres)]
struct Centimetres(u32);

fn from_metres(length: &mut Value, _: u32) -> beans::Result<()> {
    *length = Value::from(length.to::<u32>()? * 100);
    Ok(())
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, migrate = from_on)]
enum Light {
    Off,
    Level(u8),
}

fn from_on(light: &mut Value, _: u32) -> beans::Result<()> {
    if light.as_str() == Some("On") {
        *light = json::from_str(r#"{"Level":255}"#)?;
    }
    Ok(())
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2)]
struct Pair(u8, u8);

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2)]
struct Outer(Centimetres);

#[test]
fn a_versioned_type_without_named_fields_is_wrapped_under_its_name() {
    round_trip(&Centimetres(7), r#"{"@version":2,"Centimetres":7}"#);
    round_trip(&Light::Off, r#"{"@version":2,"Light":"Off"}"#);
    round_trip(&Light::Level(1), r#"{"@version":2,"Light":{"Level":1}}"#);
    round_trip(&Pair(1, 2), r#"{"@version":2,"Pair":[1,2]}"#);

    fn read<T: Modeled + PartialEq + std::fmt::Debug>(text: &str, expected: T) {
        assert_eq!(json::from_str::<T>(text).unwrap(), expected);
        assert_eq!(
            json::from_str::<Value>(text).unwrap().to::<T>().unwrap(),
            expected
        );
    }
    read("7", Centimetres(700));
    read(r#"{"Centimetres":7,"@version":2}"#, Centimetres(7));
    read(
        r#"["On","Off",{"Level":3}]"#,
        [Light::Level(255), Light::Off, Light::Level(3)],
    );
    read("[1,2]", Pair(1, 2));
    read(r#"{"@version":2,"Centimetres":7}"#, Outer(Centimetres(7)));
    assert!(
        refusal::<Light>(r#"{"@version":3,"Light":"Off"}"#)
            .to_string()
            .contains("version 3")
    );
    assert_eq!(
        refusal::<Pair>(r#"{"@version":2,"Pair":[1,2],"x":1}"#).kind(),
        ErrorKind::TypeMismatch
    );
}

#[test]
fn nested_migrations_change_one_copy() {
    thread_local!(static SEEN: std::cell::RefCell<Vec<usize>> = const { std::cell::RefCell::new(Vec::new()) });

    #[derive(Bean)]
    #[bean(version = 2, migrate = note_innermost)]
    struct Level {
        next: Option<Box<Level>>,
        text: Option<String>,
    }
    fn note_innermost(level: &mut Value, _: u32) -> Result<(), String> {
        let innermost = std::iter::successors(Some(&*level), |level| level.get("next")).last();
        let text = innermost
            .and_then(|level| level.get("text")?.as_str())
            .ok_or("no text")?;
        SEEN.with_borrow_mut(|seen| seen.push(text.as_ptr().addr()));
        Ok(())
    }
    json::from_str::<Level>(r#"{"next":{"next":{"next":{"text":"large"}}}}"#).unwrap();
    let seen = SEEN.take();
    assert_eq!(seen, [seen[0]; 4]);
}
