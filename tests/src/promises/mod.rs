//! What holds whichever route makes or changes a value.

mod constructors;
mod every_violation;
mod panics;
mod pointers;
mod secret_messages;
mod valid_results;

use beans::{Bean, Error, Result, Value, json};

/// Makes a `T` of a document, or changes one by it.
type Route<T> = (&'static str, fn(&T, &str) -> Result<T>);

fn by_serde<T: Bean>(text: &str) -> Result<T> {
    beans::serde::from_deserializer(&mut serde_json::Deserializer::from_str(text))
}

fn value(text: &str) -> Value {
    json::from_str(text).unwrap()
}

/// The routes that make a `T` of a whole document.
fn readers<T: Bean + Clone>() -> Vec<Route<T>> {
    vec![
        ("plain JSON", |_, text| json::from_str(text)),
        ("Joda JSON", |_, text| beans::joda_json::from_str(text)),
        ("serde", |_, text| by_serde(text)),
        ("Value::to", |_, text| value(text).to()),
        ("BSON", |_, text| {
            beans::bson::from_bson(&beans::bson::to_bson(&value(text))?)
        }),
        ("with", |old, text| beans::with(old, "", value(text))),
        ("JSON Patch at the root", |old, text| {
            let patch = format!(r#"[{{"op": "replace", "path": "", "value": {text}}}]"#);
            changed(old, |new| json::apply_patch(new, &patch))
        }),
    ]
}

/// The routes that change the properties that an object names, and remove those that are null.
fn patchers<T: Bean + Clone>() -> Vec<Route<T>> {
    vec![
        ("merge patch", |old, text| {
            changed(old, |new| json::apply_merge_patch(new, text))
        }),
        ("JSON Patch", |old, text| {
            let mut operations = Vec::new();
            let patch = serde_json::from_str(text).unwrap();
            list_operations(&patch, String::new(), &mut operations);
            let patch = serde_json::to_string(&operations).unwrap();
            changed(old, |new| json::apply_patch(new, &patch))
        }),
    ]
}

fn list_operations(patch: &serde_json::Value, path: String, all: &mut Vec<serde_json::Value>) {
    use serde_json::{Value, json};
    match patch {
        Value::Null => all.push(json!({"op": "remove", "path": path})),
        Value::Object(members) => members
            .iter()
            .for_each(|(key, part)| list_operations(part, format!("{path}/{key}"), all)),
        value => all.push(json!({"op": "replace", "path": path, "value": value})),
    }
}

/// A changed copy. A refusal must leave that as it was.
fn changed<T: beans::Modeled + Clone>(
    old: &T,
    change: impl FnOnce(&mut T) -> Result<()>,
) -> Result<T> {
    let mut new = old.clone();
    let result = change(&mut new);
    assert!(result.is_ok() || beans::equal(old, &new));
    result.map(|()| new)
}

/// `path code` for each violation.
fn faults(error: &Error) -> Vec<String> {
    assert_eq!(error.kind(), beans::ErrorKind::Invalid, "{error}");
    let all = error.violations().iter();
    all.map(|v| format!("{} {}", v.path(), v.code())).collect()
}

#[track_caller]
fn assert_faults<T: Bean>(routes: Vec<Route<T>>, old: &T, text: &str, expected: &[&str]) {
    for (name, route) in routes {
        let Err(error) = route(old, text) else {
            panic!("{name} takes {text}");
        };
        assert_eq!(faults(&error), expected, "{name}: {text}");
    }
}
