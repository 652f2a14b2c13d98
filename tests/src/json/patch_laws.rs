//! Patches on typed values do what the standards say of their JSON.

use beans::{Value, json, prelude::*};
use fastrand::Rng;
use serde_json::{Value as Json, json};

use super::specimen::{Extras, Specimen};

/// RFC 6902 on a plain tree, for well-formed operations.
fn carry_out(document: &mut Json, operation: &Json) -> Option<()> {
    fn split(pointer: &str) -> Option<(&str, String)> {
        let (parent, last) = pointer.rsplit_once('/')?;
        Some((parent, last.replace("~1", "/").replace("~0", "~")))
    }
    fn take(document: &mut Json, pointer: &str) -> Option<Json> {
        let (parent, last) = split(pointer)?;
        match document.pointer_mut(parent)? {
            Json::Array(list) => last
                .parse()
                .ok()
                .filter(|at| *at < list.len())
                .map(|at| list.remove(at)),
            other => other.as_object_mut()?.remove(&last),
        }
    }
    let (path, from) = (operation["path"].as_str()?, operation["from"].as_str());
    let new = match operation["op"].as_str()? {
        "remove" => return take(document, path).map(drop),
        "test" => return (document.pointer(path)? == &operation["value"]).then_some(()),
        "replace" => {
            return document
                .pointer_mut(path)
                .map(|old| *old = operation["value"].clone());
        }
        "copy" => document.pointer(from?)?.clone(),
        "move" if path.starts_with(&format!("{}/", from?)) => return None,
        "move" => take(document, from?)?,
        _ => operation["value"].clone(),
    };
    let (parent, last) = split(path)?;
    match document.pointer_mut(parent)? {
        Json::Array(list) => list.insert(last.parse().ok().filter(|at| *at <= list.len())?, new),
        other => drop(other.as_object_mut()?.insert(last, new)),
    }
    Some(())
}

fn tree<T: Modeled>(value: &T) -> Json {
    serde_json::from_str(&json::to_string(value).unwrap()).unwrap()
}

/// A pointer to some part under `start`.
fn pointer(rng: &mut Rng, document: &Json, start: &str) -> String {
    let keys: Vec<String> = match document.pointer(start) {
        Some(Json::Array(list)) => (0..list.len()).map(|at| at.to_string()).collect(),
        Some(Json::Object(members)) => members
            .keys()
            .map(|key| key.replace('~', "~0").replace('/', "~1"))
            .collect(),
        _ => Vec::new(),
    };
    match rng.choice(keys).map(|key| format!("{start}/{key}")) {
        Some(deeper) if rng.u8(..3) == 0 => pointer(rng, document, &deeper),
        Some(deeper) => deeper,
        None => start.into(),
    }
}

#[test]
fn a_patch_on_a_typed_value_is_the_patch_on_its_json() {
    let (mut rng, mut applied) = (Rng::with_seed(4), 0);
    let places = [
        "/maybe",
        "/shapes",
        "/items",
        "/grid",
        "/array",
        "/tags",
        "/by_name",
        "/by_number",
        "/by_code",
        "/shared",
        "/single",
    ];
    for _ in 0..1500 {
        let (before, donor) = (
            Specimen::random(&mut rng, 0),
            tree(&Specimen::random(&mut rng, 0)),
        );
        let (mut document, mut operations, mut is_possible) = (tree(&before), Vec::new(), true);
        let place = rng.choice(places).unwrap();
        for _ in 0..rng.usize(1..4) {
            let op = rng
                .choice(["add", "remove", "replace", "move", "copy", "test"])
                .unwrap();
            let (path, from) = (
                pointer(&mut rng, &document, place),
                pointer(&mut rng, &document, place),
            );
            let value = if op == "test" {
                document.pointer(&from)
            } else {
                donor.pointer(&path)
            };
            let operation = json!({"op": op, "path": path, "from": from, "value": value});
            is_possible &= carry_out(&mut document, &operation).is_some();
            operations.push(operation);
        }
        let patch = Json::from(operations).to_string();
        let expected = json::from_str::<Specimen>(&document.to_string())
            .ok()
            .filter(|_| is_possible);
        let mut edited = before.clone();
        let result = json::apply_patch(&mut edited, &patch);
        assert_eq!(
            result.is_ok(),
            expected.is_some(),
            "{patch} on {}: {result:?}",
            tree(&before)
        );
        applied += usize::from(result.is_ok());
        let field = &place[1..];
        assert_eq!(
            tree(&edited)[field],
            tree(&expected.unwrap_or(before.clone()))[field],
            "{patch}"
        );

        let mut untyped = Value::of(&before);
        assert_eq!(
            json::apply_patch(&mut untyped, &patch).is_ok(),
            is_possible,
            "{patch}"
        );
        assert_eq!(
            tree(&untyped),
            if is_possible { document } else { tree(&before) },
            "{patch}"
        );
    }
    assert!(applied > 300, "{applied}");
}

#[test]
fn applying_the_patch_between_two_values_gives_the_second() {
    fn check<T: Modeled + Clone>(left: &T, right: &T) {
        let patch = json::make_patch(left, right).unwrap();
        let mut edited = left.clone();
        json::apply_patch(&mut edited, &patch).unwrap();
        assert_eq!(tree(&edited), tree(right), "{patch}");
        let mut document = tree(left);
        for operation in serde_json::from_str::<Vec<Json>>(&patch).unwrap() {
            carry_out(&mut document, &operation).unwrap();
        }
        assert_eq!(document, tree(right));
        assert_eq!(json::make_patch(left, left).unwrap(), "[]");
    }
    let mut rng = Rng::with_seed(5);
    for _ in 0..100 {
        let (left, right) = (Specimen::random(&mut rng, 1), Specimen::random(&mut rng, 1));
        check(&left, &right);
        check(&Value::of(&left), &Value::of(&right));
        let untyped = |typed| json::from_str::<Value>(&json::to_string(typed).unwrap()).unwrap();
        check(&untyped(&left), &untyped(&right));
        check(&Extras::random(&mut rng), &Extras::random(&mut rng));
        let mut cells = || (0..4).map(|_| ((rng.u8(..3), 0_u8), rng.u8(..2))).collect();
        check::<std::collections::BTreeMap<_, _>>(&cells(), &cells());
    }
}

#[test]
fn a_reordering_is_the_fewest_moves() {
    #[derive(Bean)]
    struct Row {
        #[bean(id)]
        id: u8,
        done: bool,
    }
    let rows = |ids: [u8; 5], done| {
        ids.map(|id| Row {
            id,
            done: id == done,
        })
        .into_iter()
        .collect::<Vec<_>>()
    };
    assert_eq!(
        json::make_patch(&rows([1, 2, 3, 4, 5], 0), &rows([2, 3, 4, 1, 5], 1)).unwrap(),
        r#"[{"op":"replace","path":"/0/done","value":true},{"op":"move","from":"/0","path":"/3"}]"#
    );
}
