//! An error's size, and the work of making it, follow the size of the input.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, json};

#[derive(Bean, Debug)]
struct Item {
    #[bean(not_empty)]
    name: String,
}

#[test]
fn a_long_key_is_not_copied_into_thousands_of_violations() {
    let (key, items) = ("k".repeat(100_000), ["{}"; 5_000].join(","));
    let document = format!(r#"{{"{key}": [{items}]}}"#);
    let patch = format!(r#"[{{"op": "add", "path": "/{key}/0", "value": [{items}]}}]"#);
    let mut lists = BTreeMap::from([(key, Vec::<Vec<Item>>::new())]);
    for error in [
        json::from_str::<BTreeMap<String, Vec<Item>>>(&document).unwrap_err(),
        json::apply_patch(&mut lists, &patch).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Invalid);
        assert!((1..10).contains(&error.violations().len()));
    }
}

#[test]
fn a_large_secret_is_not_searched_for_in_thousands_of_violations() {
    #[derive(Bean, Debug)]
    struct Vault {
        #[bean(secret)]
        items: Vec<Item>,
    }

    let items = [r#"{"name": ""}"#; 500].join(",");
    let error = json::from_str::<Vault>(&format!(r#"{{"items": [{items}]}}"#)).unwrap_err();
    let messages: Vec<_> = error.violations().iter().map(|v| v.message()).collect();
    assert_eq!(
        (messages[0], messages[499]),
        ("must not be empty", "must not be empty")
    );
}
