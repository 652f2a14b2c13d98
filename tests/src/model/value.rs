//! `Value`, the dynamic bean.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use beans::ErrorKind::*;
use beans::prelude::*;
use beans::{Value, get_as, set, set_str};

use super::{Address, address, ann, assert_refused, error};

#[track_caller]
fn assert_comes_back<T: Modeled + PartialEq + Debug>(value: T) {
    assert_eq!(Value::of(&value).to::<T>().unwrap(), value);
}

#[test]
fn every_shape_comes_back_from_a_value() {
    #[derive(Bean, Debug, PartialEq)]
    struct Id(Option<u8>);
    #[derive(Bean, Debug, PartialEq)]
    struct Outer(Id);
    #[derive(Bean, Debug, PartialEq)]
    enum Any {
        Unit,
        One(Option<Box<Any>>),
        Two(u8, ()),
        Named {},
    }
    assert_comes_back(ann());
    assert_comes_back(vec![None, Some(None), Some(Some(()))]);
    assert_comes_back((Some(String::new()), Some(Vec::<u8>::new()), [0_u8; 0]));
    assert_comes_back(vec![None, Some(Outer(Id(None))), Some(Outer(Id(Some(1))))]);
    assert_comes_back(vec![
        Any::One(None),
        Any::One(Some(Box::new(Any::Unit))),
        Any::Two(1, ()),
        Any::Named {},
    ]);
    assert_comes_back(BTreeMap::from([((1, 'a'), BTreeSet::from([u128::MAX]))]));
    assert_comes_back(Some(Value::null()));
}

#[test]
fn a_value_keeps_type_names_and_the_order_of_properties() {
    let value = Value::of(&address("York", 1));
    let names: Vec<_> = value.entries().map(|(name, _)| name.to_string()).collect();
    assert_eq!(
        (value.type_name(), names.join(" ")),
        (Some("Address"), "street city number unit".into())
    );
    assert_eq!(get_as::<u32>(&value, "number").unwrap(), &1);
}

#[test]
fn setting_a_property_that_a_value_lacks_adds_it() {
    let mut value = Value::bean("Address");
    set(&mut value, "number", 1).unwrap();
    set_str(&mut value, "city", "York").unwrap();
    set(&mut value, "street", "High St").unwrap();
    assert_eq!(value.to::<Address>().unwrap(), address("York", 1));
    assert_refused(set_str(&mut value, "number", "x"), Conversion, "number");
    assert_refused(set(&mut value, "no.such", 1), UnknownProperty, "no");
}

#[test]
fn setting_below_an_object_that_a_document_lacks_adds_the_objects_on_the_way() {
    let json = |value: &Value| beans::json::to_string(value).unwrap();
    let mut settings: Value = beans::json::from_str(r#"{"log": {}, "port": 1}"#).unwrap();
    set_str(&mut settings, "server.tls.cert", "a.pem").unwrap();
    set(&mut settings, r#"log.levels["a.b"]"#, 2).unwrap();
    let filled = r#"{"log":{"levels":{"a.b":2}},"port":1,"server":{"tls":{"cert":"a.pem"}}}"#;
    assert_eq!(json(&settings), filled);

    assert_refused(set(&mut settings, "a.b[0]", 1), UnknownProperty, "a");
    assert_refused(set(&mut settings, "port.a.b", 1), UnknownProperty, "port.a");
    let refused = beans::set_str_with(&mut settings, "a.b.c", "x", str::parse::<u8>);
    assert_refused(refused, Conversion, "a.b.c");
    let longest: beans::Path = ["a"; beans::Path::MAX_STEPS].into_iter().collect();
    let too_deep = set(&mut settings, &longest, Value::from_iter([1]));
    assert_eq!(error(too_deep).kind(), Limit);
    assert_eq!(json(&settings), filled);
    set(&mut settings, &longest, 1).unwrap();
    assert_eq!(get_as::<i32>(&settings, &longest).unwrap(), &1);
}

#[test]
fn an_object_in_place_of_a_leaf_is_called_one() {
    let message = error(Value::bean("").to::<u8>()).to_string();
    assert_eq!(message, "expected u8, found an object");
}

#[test]
fn a_value_can_be_a_fields_type() {
    #[derive(Bean, Debug, PartialEq)]
    struct Event {
        payload: Value,
    }
    let mut event = Event {
        payload: Value::of(&ann()),
    };
    set(&mut event, "payload.previous[0].city", "Bath").unwrap();
    assert_eq!(
        get_as::<String>(&event, "payload.previous[0].city").unwrap(),
        "Bath"
    );
    assert_comes_back(event);
}

#[test]
fn converting_a_value_runs_every_check_and_names_what_does_not_fit() {
    let changed =
        |path, new: Value| beans::with(&Value::of(&vec![address("York", 1)]), path, new).unwrap();
    let convert = |value: Value| value.to::<Vec<Address>>();
    assert_refused(
        convert(changed("[0].number", 0.into())),
        Invalid,
        "[0].number",
    );
    assert_refused(
        convert(changed("[0].number", Value::null())),
        TypeMismatch,
        "[0].number",
    );
    assert_refused(
        convert(changed("[0].number", (-1).into())),
        Conversion,
        "[0].number",
    );
    assert_refused(
        convert(changed("[0].floor", 1.into())),
        UnknownProperty,
        "[0].floor",
    );
    assert_eq!(error(Value::bean("").to::<Address>()).violations().len(), 3);
}
