//! Any container as a list, a set or a map.

use std::collections::{BTreeMap, BTreeSet, LinkedList};

use beans::ErrorKind::*;
use beans::{Kind, Model, ModelOf, Value};

use super::{assert_refused, error};

type Pairs = Vec<(u8, String)>;

fn pairs(all: &[(u8, &str)]) -> Pairs {
    all.iter()
        .map(|(key, value)| (*key, value.to_string()))
        .collect()
}

fn pairs_model() -> ModelOf<Pairs> {
    Model::map_with(
        Model::of(),
        Model::of(),
        |all: &Pairs| Box::new(all.iter().map(|(k, v)| (k, v))),
        Ok,
    )
}

#[test]
fn a_list_with_no_constructor_is_only_read() {
    let model = Model::list(Model::of::<u8>(), |list: &LinkedList<u8>| {
        Box::new(list.iter().filter(|n| **n > 0))
    });
    let mut list = LinkedList::from([1, 0, 2]);
    assert_eq!(model.kind(), Kind::List);
    assert_eq!(model.hash(&list), beans::hash(&vec![1, 2]));
    assert!(model.compare(&list, &[1, 2, 3].into()).is_lt());
    assert_refused(model.get(&list, "[2]"), NoSuchElement, "[2]");
    assert_refused(model.set(&mut list, "[0]", 5), ReadOnly, "[0]");
    assert_refused(model.read(&Value::of(&vec![1])), ReadOnly, "");
}

#[test]
fn a_list_is_made_anew_for_a_change() {
    let model = Model::list_with(
        Model::of::<u8>(),
        |list: &LinkedList<u8>| Box::new(list.iter()),
        |elements| match elements.iter().sum::<u8>() {
            ..10 => Ok(elements.into_iter().collect()),
            _ => Err("too much".into()),
        },
    );
    let mut list = model.read(&Value::of(&[1, 2])).unwrap();
    model.set(&mut list, "[1]", 5).unwrap();
    assert_eq!(
        error(model.set(&mut list, "[0]", 5)).to_string(),
        "[0]: too much"
    );
    assert_eq!(list, [1, 5].into());
}

#[test]
fn a_change_that_the_container_would_reorder_or_drop_is_refused() {
    let model = Model::list_with(
        Model::of::<u8>(),
        |set: &BTreeSet<u8>| Box::new(set.iter()),
        |all| Ok(all.into_iter().collect()),
    );
    let mut sorted = BTreeSet::from([1, 5]);
    model.set(&mut sorted, "[0]", 2).unwrap();
    assert_refused(model.set(&mut sorted, "[0]", 9), Invalid, "[0]");
    assert_refused(model.set(&mut sorted, "[0]", 5), Invalid, "[0]");
    assert_eq!(sorted, [2, 5].into());
}

#[test]
fn the_order_of_a_maps_container_never_shows() {
    let (model, a, b) = (
        pairs_model(),
        pairs(&[(10, "x"), (9, "y")]),
        pairs(&[(9, "y"), (10, "x")]),
    );
    assert!(model.equal(&a, &b));
    assert_eq!(model.hash(&a), beans::hash(&BTreeMap::from_iter(b)));
    assert_eq!(model.display(&a).to_string(), r#"{9: "y", 10: "x"}"#);
}

#[test]
fn a_maps_entries_are_changed_and_created() {
    let (model, mut map) = (pairs_model(), pairs(&[(10, "x")]));
    model.set(&mut map, "[10]", "y").unwrap();
    model.set(&mut map, "[2]", "z").unwrap();
    assert_refused(model.set(&mut map, "[300]", "z"), Conversion, "[300]");
    assert_eq!(map, pairs(&[(10, "y"), (2, "z")]));
}

#[test]
fn a_key_that_is_given_twice_is_refused_and_a_member_counts_once() {
    let document = beans::json::from_str(r#"[[1, "x"], [2, "y"], [1, "z"]]"#).unwrap();
    assert_refused(pairs_model().read(&document), Syntax, "[1]");
    let set = Model::set_with(Model::of::<u8>(), |all: &Vec<u8>| Box::new(all.iter()), Ok);
    assert_eq!(set.read(&Value::of(&[3, 1, 3, 3, 2])).unwrap(), [3, 1, 2]);
}

#[test]
fn a_member_is_found_as_its_model_compares() {
    let caseless = Model::value_by(|a: &String, b| a.to_lowercase().cmp(&b.to_lowercase()));
    let set = Model::set(caseless, |all: &Vec<String>| Box::new(all.iter()));
    let members = vec!["B".to_string(), "a".to_string()];
    assert_eq!(
        (set.kind(), set.display(&members).to_string()),
        (Kind::Set, r#"{"a", "B"}"#.into())
    );
    assert_eq!(set.get(&members, "b").unwrap().to_string(), "B");
    assert_refused(set.get(&members, "c"), NoSuchElement, "c");
}

#[test]
fn a_refused_patch_puts_entries_back_in_their_places() {
    let before = pairs(&[(3, "x"), (1, "y"), (2, "z")]);
    let after = pairs(&[(1, "changed"), (4, "new")]);
    let model = Model::bean::<Pairs>("Frozen")
        .property_with("pairs", |pairs| pairs, pairs_model())
        .mutable(|pairs| pairs)
        .validate(|pairs| {
            if pairs.len() == 3 {
                Ok(())
            } else {
                Err("three")
            }
        })
        .build();
    let (patch, mut value) = (model.diff(&before, &after).to_patch(), before.clone());
    assert_refused(patch.apply(&mut model.view_mut(&mut value)), Invalid, "");
    assert_eq!(value, before);
}
