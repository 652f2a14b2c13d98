//! Patches that add and remove a great many keys of a map that keeps its order.

use std::cell::Cell;

use beans::{Bean, ErrorKind, Model, Modeled, Value, json};
use indexmap::{IndexMap, IndexSet};

use super::patch;

const KEYS: usize = 2_000;

/// Keys in no order, and the same with two in three replaced by new ones at the end.
fn before_and_after() -> [IndexMap<String, u64>; 2] {
    let mut keys: Vec<String> = (0..KEYS).map(|n| format!("k{n}")).collect();
    fastrand::Rng::with_seed(8).shuffle(&mut keys);
    let (old, new) = keys.split_at(KEYS / 2);
    let entry = |key: &String| (key.clone(), 1);
    let after = old.iter().step_by(3).chain(new);
    [old.iter().map(entry).collect(), after.map(entry).collect()]
}

fn text<T: Modeled>(value: &T) -> String {
    json::to_string(value).unwrap()
}

fn applies_or_is_taken_back<T: Modeled + Clone>(before: T, after: T) {
    let patch = patch(&(before.clone(), 1), &(after.clone(), 2));
    let mut stale = (before.clone(), 3);
    assert_eq!(
        patch.apply(&mut stale).unwrap_err().kind(),
        ErrorKind::Conflict
    );
    assert!(text(&stale.0) == text(&before), "the order is put back");
    stale.1 = 1;
    patch.apply(&mut stale).unwrap();
    assert!(beans::equal(&stale.0, &after));
}

#[test]
fn a_refused_patch_leaves_every_key_in_its_place() {
    let [before, after] = before_and_after();
    applies_or_is_taken_back(Value::of(&before), Value::of(&after));
    let members = |map: &IndexMap<String, u64>| map.keys().cloned().collect::<IndexSet<_>>();
    applies_or_is_taken_back(members(&before), members(&after));
    applies_or_is_taken_back(before, after);
}

#[test]
fn a_merge_patch_keeps_the_order_of_what_stays() {
    let [before, after] = before_and_after();
    let gone = before.keys().filter(|key| !after.contains_key(*key));
    let mut changes: IndexMap<_, _> = gone.map(|key| (key.clone(), None)).collect();
    changes.extend(after.iter().map(|(key, n)| (key.clone(), Some(*n))));
    let mut value: Value = json::from_str(&text(&before)).unwrap();
    json::apply_merge_patch(&mut value, &text(&changes)).unwrap();
    assert!(text(&value) == text(&after));
    for key in changes.keys() {
        assert_eq!(value.get(key).is_some(), after.contains_key(key), "{key}");
    }
}

/// A map that is built by hand is made anew in each pass over it, so those can be counted.
#[test]
fn keys_are_removed_in_one_pass_and_not_in_one_each() {
    thread_local!(static PASSES: Cell<usize> = const { Cell::new(0) });

    #[derive(Bean, Clone)]
    struct Counted {
        #[bean(model = Model::map_with(
            Model::of(),
            Model::of(),
            |map: &IndexMap<String, u64>| Box::new(map.iter()),
            |entries| {
                PASSES.set(PASSES.get() + 1);
                Ok(entries.into_iter().collect())
            },
        ))]
        map: IndexMap<String, u64>,
    }

    let [map, _] = before_and_after();
    let nulls: IndexMap<_, _> = map.keys().map(|key| (key.clone(), ())).collect();
    let (full, empty) = (
        Counted { map },
        Counted {
            map: IndexMap::new(),
        },
    );
    let (stored, pointers) = (
        patch(&full, &empty),
        json::make_patch(&full, &empty).unwrap(),
    );
    type Route<'a> = &'a dyn Fn(&mut Counted) -> beans::Result<()>;
    let routes: [Route<'_>; 3] = [
        &|target| stored.apply(target),
        &|target| json::apply_patch(target, &pointers),
        &|target| json::apply_merge_patch(target, &format!(r#"{{"map":{}}}"#, text(&nulls))),
    ];
    for apply in routes {
        let mut target = full.clone();
        PASSES.set(0);
        apply(&mut target).unwrap();
        assert!(
            target.map.is_empty() && (1..=3).contains(&PASSES.get()),
            "{}",
            PASSES.get()
        );
    }
}

#[test]
fn a_value_finds_its_keys_between_insertions_and_removals() {
    let rng = &mut fastrand::Rng::with_seed(8);
    let (mut value, mut model) = (Value::bean(""), IndexMap::new());
    for turn in 0..5000_u32 {
        let key = rng.u32(..3000).to_string();
        let (old, expected) = match rng.u8(..10) {
            0 => (value.remove(&key), model.shift_remove(&key)),
            _ => (value.insert(&key, turn).unwrap(), model.insert(key, turn)),
        };
        assert_eq!(old, expected.map(Value::from));
    }
    assert_eq!(text(&value), text(&model));
}
