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

#[test]
fn thousands_of_operations_in_the_middle_of_a_list_give_what_a_vec_does() {
    let (mut list, mut plain): (Vec<usize>, Vec<usize>) =
        ((0..5_000).collect(), (0..5_000).collect());
    let operation = |n: usize| {
        let at = plain.len() / 2;
        if n < 5_000 {
            plain.insert(at, n);
            format!(r#"{{"op":"add","path":"/{at}","value":{n}}}"#)
        } else {
            plain.remove(at / 2);
            format!(r#"{{"op":"remove","path":"/{}"}}"#, at / 2)
        }
    };
    let patch: Vec<_> = (0..10_000).map(operation).collect();
    json::apply_patch(&mut list, &format!("[{}]", patch.join(","))).unwrap();
    assert_eq!(list, plain);
}
