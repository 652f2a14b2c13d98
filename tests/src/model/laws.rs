//! Laws, on seeded random data.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::LazyLock;

use beans::prelude::*;
use beans::{Model, ModelOf, Path, Ref, Step, Value, visit};
use fastrand::Rng;

use super::visitor::Lisp;

/// Text made of what means something in a path.
fn awkward(random: &mut Rng) -> String {
    const PIECES: [&str; 22] = [
        "a", "0", "1", "-", ".", "[", "]", "\"", "\\", "*", "=", "/", "~", " ", "\n", "\0", "'",
        "é", "\u{301}", "😀", "u{41}", "next",
    ];
    (0..random.usize(..5))
        .map(|_| PIECES[random.usize(..PIECES.len())])
        .collect()
}

#[test]
fn a_printed_path_parses_back_to_itself() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..5000 {
        let path: Path = (0..random.usize(..4))
            .map(|_| match random.u8(..6) {
                0 => Step::Index(random.usize(..) >> random.u32(..usize::BITS)),
                1 => Step::Key(awkward(random).into()),
                2 => Step::Name(random.char(..).to_string().into()),
                3 => Step::Where(awkward(random).into(), awkward(random).into()),
                4 => Step::All,
                _ => Step::Name(awkward(random).into()),
            })
            .collect();
        assert_eq!(Path::parse(&path.to_string()).unwrap(), path);
        if path.steps().all(|step| step.text().is_some()) {
            assert_eq!(Path::from_pointer(&path.to_pointer()).unwrap(), path);
        }
    }
}

#[test]
fn every_key_is_reached_by_the_path_that_select_prints() {
    let random = &mut Rng::with_seed(2);
    let map: BTreeMap<String, usize> = (0..1000).map(|n| (awkward(random), n)).collect();
    let value = Value::of(&map);
    let paths = beans::select(&map, "[*]")
        .unwrap()
        .map(|(path, _)| path.to_string());
    assert_eq!(paths.len(), map.len());
    for (path, n) in paths.zip(map.values()) {
        assert_eq!(beans::get_as::<usize>(&map, &path).unwrap(), n, "{path}");
        assert_eq!(beans::get_as::<usize>(&value, &path).unwrap(), n, "{path}");
    }
}

#[derive(Bean, Clone, Debug)]
struct Item {
    #[bean(id)]
    id: u8,
    #[bean(ignore)]
    seen: u8,
    #[bean(secret)]
    weight: f64,
    note: Option<Option<bool>>,
    tags: HashSet<u8>,
    sizes: HashMap<String, u8>,
    parts: Vec<Item>,
}

/// The same description, with no help from the derive.
static BY_HAND: LazyLock<ModelOf<Item>> = LazyLock::new(|| {
    let tags = Model::set_with(
        Model::of(),
        |tags: &HashSet<u8>| Box::new(tags.iter()),
        |all| Ok(all.into_iter().collect()),
    );
    let sizes = Model::map_with(
        Model::of(),
        Model::of(),
        |sizes: &HashMap<String, u8>| Box::new(sizes.iter()),
        |all| Ok(all.into_iter().collect()),
    );
    let parts = Model::list_with(
        Model::lazy(|| &BY_HAND),
        |parts: &Vec<Item>| Box::new(parts.iter()),
        Ok,
    );
    Model::bean::<Item>("Item")
        .computed("id", |item| item.id)
        .setter(|item, id| item.id = id)
        .id()
        .property("seen", |item| &item.seen)
        .mutable(|item| &mut item.seen)
        .ignore()
        .property("weight", |item| &item.weight)
        .mutable(|item| &mut item.weight)
        .secret()
        .property_with(
            "note",
            |item| &item.note,
            Model::optional(Model::optional(Model::of())),
        )
        .mutable(|item| &mut item.note)
        .property_with("tags", |item| &item.tags, tags)
        .mutable(|item| &mut item.tags)
        .computed_with("sizes", |item| item.sizes.clone(), sizes)
        .setter(|item, sizes| item.sizes = sizes)
        .property_with("parts", |item| &item.parts, parts)
        .setter(|item, parts| item.parts = parts)
        .constructor(|given| {
            Ok(Item {
                id: given.take("id")?,
                seen: given.take("seen")?,
                weight: given.take("weight")?,
                note: given.take("note")?,
                tags: given.take("tags")?,
                sizes: given.take("sizes")?,
                parts: given.take("parts")?,
            })
        })
        .build()
});

/// Most choices are the first, so that many items are equal or differ only deep inside.
fn item(random: &mut Rng, depth: usize) -> Item {
    let mut pick = |count: usize| {
        if random.u8(..4) == 0 {
            random.usize(..count)
        } else {
            0
        }
    };
    Item {
        id: pick(3) as u8,
        seen: pick(9) as u8,
        weight: [f64::NAN, -f64::NAN, 0.0, -0.0][pick(4)],
        note: [None, Some(None), Some(Some(true))][pick(3)],
        tags: (0..2 + pick(2)).map(|n| (n + pick(3)) as u8).collect(),
        sizes: (0..2 - pick(2))
            .map(|n| (n.to_string(), pick(2) as u8))
            .collect(),
        parts: (0..random.usize(..=depth))
            .map(|_| item(random, depth - 1))
            .collect(),
    }
}

fn items(seed: u64, count: usize) -> Vec<Item> {
    let random = &mut Rng::with_seed(seed);
    (0..count).map(|n| item(random, n % 3)).collect()
}

fn views<'a>(item: &'a Item, value: &'a Value) -> [Ref<'a>; 3] {
    [item.into(), BY_HAND.view(item), value.into()]
}

#[test]
fn equal_compare_hash_and_diff_agree_for_every_kind_of_model() {
    let mut items = items(3, 90);
    items.sort_by(beans::compare);
    let values: Vec<Value> = items.iter().map(Value::of).collect();
    // Each item's place among the distinct ones: a total order gives exactly the order of these.
    let mut ranks = vec![0];
    for pair in items.windows(2) {
        ranks.push(ranks[ranks.len() - 1] + usize::from(!beans::equal(&pair[0], &pair[1])));
    }
    assert!(
        (30..85).contains(&ranks[89]),
        "the data should have both equal and unequal items"
    );
    for (i, j) in (0..90).flat_map(|i| (0..90).map(move |j| (i, j))) {
        let (order, is_equal) = (ranks[i].cmp(&ranks[j]), ranks[i] == ranks[j]);
        for (a, b) in views(&items[i], &values[i])
            .iter()
            .zip(&views(&items[j], &values[j]))
        {
            assert_eq!(
                (beans::compare(a, b), beans::equal(a, b)),
                (order, is_equal),
                "{a} and {b}"
            );
            assert_eq!(
                beans::hash(a) == beans::hash(&items[j]),
                is_equal,
                "{a} and {b}"
            );
            assert_eq!(
                beans::diff(a, b).changes().next().is_none(),
                is_equal,
                "{a} and {b}"
            );
        }
    }
}

#[test]
fn a_derived_model_a_hand_built_one_and_a_value_read_alike() {
    let results = |view: Ref<'_>| {
        let selected = [
            "parts[*].parts[*].id",
            "sizes[*]",
            "tags[*]",
            "parts[*].note",
        ]
        .map(|path| beans::select(&view, path).unwrap().collect::<Vec<_>>());
        let found = view
            .get("parts[id=0].sizes.1")
            .map_err(|error| error.to_string());
        let walked: Vec<_> = beans::walk(&view).collect();
        format!(
            "{view:#} {selected:?} {found:?} {walked:?} {}",
            visit(&view, &mut Lisp)
        )
    };
    for item in items(4, 150) {
        let value = Value::of(&item);
        let [derived, by_hand, dynamic] = views(&item, &value).map(results);
        assert_eq!(derived, by_hand);
        assert_eq!(derived, dynamic);
        assert!(beans::equal(&BY_HAND.read(&value).unwrap(), &item));
        assert!(beans::equal(
            &BY_HAND.view(&item).to_value().to().unwrap(),
            &item
        ));
    }
}

#[test]
fn a_derived_model_a_hand_built_one_and_a_value_differ_alike() {
    for pair in items(7, 200).windows(2) {
        let values = [Value::of(&pair[0]), Value::of(&pair[1])];
        let [derived, by_hand, dynamic] = [0, 1, 2].map(|kind| {
            let [left, right] = [0, 1].map(|side| views(&pair[side], &values[side])[kind].clone());
            beans::diff(&left, &right).to_string()
        });
        assert_eq!(derived, by_hand);
        assert_eq!(derived, dynamic);
    }
}

#[test]
fn a_patch_applies_and_inverts_through_a_hand_built_model_or_changes_nothing() {
    let mut refused = 0;
    for three in items(8, 300).windows(3) {
        let patch = BY_HAND.diff(&three[0], &three[1]).to_patch();
        let mut value = three[0].clone();
        patch.apply(&mut BY_HAND.view_mut(&mut value)).unwrap();
        assert!(beans::equal(&value, &three[1]));
        patch
            .invert()
            .apply(&mut BY_HAND.view_mut(&mut value))
            .unwrap();
        assert!(beans::equal(&value, &three[0]));

        let (mut derived, mut by_hand) = (three[2].clone(), three[2].clone());
        let is_refused = patch.apply(&mut derived).is_err();
        assert_eq!(
            patch.apply(&mut BY_HAND.view_mut(&mut by_hand)).is_err(),
            is_refused
        );
        assert!(beans::equal(
            &by_hand,
            if is_refused { &three[2] } else { &derived }
        ));
        refused += usize::from(is_refused);
    }
    assert!((30..290).contains(&refused), "{refused}");
}

#[test]
fn a_derived_model_a_hand_built_one_and_a_value_change_alike() {
    let random = &mut Rng::with_seed(5);
    let mut refused = 0;
    for mut derived in items(5, 300) {
        let (mut by_hand, mut value) = (derived.clone(), Value::of(&derived));
        let start = ["", "parts[0].", "parts[id=0].parts[0]."][random.usize(..3)];
        let path = start.to_string() + ["id", "seen", "weight", "sizes.0"][random.usize(..4)];
        let text = ["7", "7", "x"][random.usize(..3)];
        let outcome = |result: beans::Result<()>| result.map_err(|error| error.to_string());
        let expected = outcome(beans::set_str(&mut derived, &path, text));
        assert_eq!(
            outcome(BY_HAND.set_str(&mut by_hand, &path, text)),
            expected
        );
        assert_eq!(outcome(beans::set_str(&mut value, &path, text)), expected);
        assert!(beans::equal(&by_hand, &derived) && value == Value::of(&derived));
        refused += usize::from(expected.is_err());
    }
    assert!((50..250).contains(&refused));
}

#[test]
fn no_text_as_a_path_panics_or_half_changes_a_value() {
    let random = &mut Rng::with_seed(6);
    let original = item(&mut Rng::with_seed(1), 2);
    for _ in 0..5000 {
        let path = ["", "sizes", "parts", "tags", "note"][random.usize(..5)].to_string()
            + &awkward(random)
            + &awkward(random);
        let mut changed = original.clone();
        match beans::set_str(&mut changed, &path, "7") {
            Ok(()) => assert_eq!(beans::get(&changed, &path).unwrap().to_string(), "7"),
            Err(_) => assert!(beans::equal(&changed, &original), "{path}"),
        }
        let selected = beans::select(&original, &path).is_ok();
        assert!(selected || beans::get(&original, &path).is_err(), "{path}");
    }
}
