//! Update documents. `tests/mongodb` runs this file too, against a server.

use std::collections::BTreeMap;

use beans::bson::{from_document, to_document, update};
use beans::prelude::*;
use beans::{ErrorKind, diff};
use bson::{Document, doc};
use indexmap::IndexMap;

use super::bson_store::apply;
use super::samples::*;

fn checked<T: Modeled>(left: &T, right: &T) -> Document {
    let update = update(&diff(left, right)).unwrap();
    let stored = apply(to_document(left).unwrap(), &update);
    assert_eq!(stored, to_document(right).unwrap(), "{update}");
    // Unlike equality, the text shows the order of an `IndexMap`.
    let back: T = from_document(&stored).unwrap();
    assert_eq!(
        beans::display(&back).to_string(),
        beans::display(right).to_string(),
        "{update}"
    );
    update
}

#[derive(Bean, Clone)]
struct Line {
    #[bean(id)]
    id: i32,
    count: i32,
    #[bean(ignore)]
    seen: i32,
}

#[derive(Bean, Clone)]
enum Payment {
    Open,
    Card(Vec<Line>),
    Cash { coins: i32 },
}

#[derive(Bean, Clone)]
struct Cart {
    lines: Vec<Line>,
    tags: Vec<i32>,
    counts: BTreeMap<String, i32>,
    note: Option<Line>,
    payment: Payment,
}

fn line(id: i32) -> Line {
    Line {
        id,
        count: 1,
        seen: 0,
    }
}

fn cart() -> Cart {
    Cart {
        lines: vec![line(1), line(2)],
        tags: vec![1, 2, 3],
        counts: BTreeMap::from([("a".into(), 1), ("x.y".into(), 2)]),
        note: Some(line(3)),
        payment: Payment::Card(vec![line(4), line(5)]),
    }
}

fn update_for(change: impl FnOnce(&mut Cart)) -> Document {
    let mut changed = cart();
    change(&mut changed);
    checked(&cart(), &changed)
}

fn set_by(change: impl FnOnce(&mut Cart)) -> Vec<String> {
    let update = update_for(change);
    assert_eq!(update.len(), 1);
    update
        .get_document("$set")
        .unwrap()
        .keys()
        .cloned()
        .collect()
}

#[test]
fn only_what_differs_is_named() {
    assert_eq!(update_for(|_| {}), doc! {});
    assert_eq!(set_by(|cart| cart.lines[1].count = 2), ["lines.1.count"]);
    assert_eq!(set_by(|cart| cart.tags[1] = 9), ["tags.1"]);
    assert_eq!(set_by(|cart| cart.tags.push(9)), ["tags.3"]);
    assert_eq!(set_by(|cart| cart.tags = vec![7, 8, 9]), ["tags"]);
    assert_eq!(
        set_by(|cart| cart.counts.extend([("b".into(), 1)])),
        ["counts.b"]
    );
    assert_eq!(
        set_by(|cart| cart.payment = Payment::Cash { coins: 1 }),
        ["payment"]
    );
    let update = update_for(|cart| {
        cart.note = None;
        cart.counts.remove("a");
    });
    assert_eq!(update, doc! { "$unset": { "counts.a": "", "note": "" } });
}

#[test]
fn an_array_whose_positions_moved_is_replaced_whole() {
    assert_eq!(set_by(|cart| cart.lines.reverse()), ["lines"]);
    assert_eq!(set_by(|cart| cart.lines.insert(0, line(9))), ["lines"]);
    assert_eq!(set_by(|cart| cart.tags.swap(0, 1)), ["tags"]);
    assert_eq!(set_by(|cart| cart.tags.truncate(2)), ["tags"]);
    assert_eq!(
        set_by(|cart| cart.payment = Payment::Card(vec![line(5), line(4)])),
        ["payment.Card"]
    );
}

#[test]
fn an_ignored_property_is_still_stored() {
    assert_eq!(set_by(|cart| cart.lines[0].seen = 1), ["lines.0.seen"]);
}

#[test]
fn a_key_that_is_no_field_name_replaces_its_map() {
    for key in ["x.y", "$inc", "$", ""] {
        assert_eq!(
            set_by(|cart| cart.counts.extend([(key.into(), 9)])),
            ["counts"]
        );
    }
    assert_eq!(
        set_by(|cart| cart.counts.retain(|key, _| key == "a")),
        ["counts"]
    );
    let error = update(&diff(&cart().counts, &BTreeMap::new())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);
}

#[test]
fn a_new_property_of_a_struct_is_set_alone_wherever_it_stands() {
    #[derive(Bean)]
    struct Addr {
        flat: Option<i32>,
        city: String,
    }
    let with = |flat| {
        BTreeMap::from([(
            "addr".to_owned(),
            Addr {
                flat,
                city: "York".into(),
            },
        )])
    };
    assert_eq!(
        checked(&with(None), &with(Some(2))),
        doc! { "$set": { "addr.flat": 2 } }
    );
}

#[derive(Bean)]
struct Ranking {
    by: IndexMap<String, i32>,
    #[bean(ignore)]
    earlier: Vec<IndexMap<String, i32>>,
}

fn ranked(keys: &[&str]) -> IndexMap<String, i32> {
    keys.iter().map(|key| (key.to_string(), 1)).collect()
}

#[test]
fn a_map_that_keeps_its_order_is_set_whole_where_that_would_be_lost() {
    let with = |keys: &[&str]| Ranking {
        by: ranked(keys),
        earlier: Vec::new(),
    };
    let to = |keys: &[&str]| checked(&with(&["a", "b"]), &with(keys));
    assert_eq!(
        to(&["b", "a"]),
        doc! { "$set": { "by": { "b": 1, "a": 1 } } }
    );
    for keys in [["a", "c", "b"], ["a", "z", "y"], ["a", "10", "9"]] {
        assert_eq!(
            to(&keys),
            doc! { "$set": { "by": to_document(&ranked(&keys)).unwrap() } }
        );
    }
    assert_eq!(
        to(&["b", "c", "d"]),
        doc! { "$set": { "by.c": 1, "by.d": 1 }, "$unset": { "by.a": "" } }
    );
    let error = update(&diff(&ranked(&["a", "b"]), &ranked(&["b", "a"]))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);

    let any_map = |rng: &mut fastrand::Rng| {
        let keys: Vec<_> = several(rng, |rng| {
            rng.choice(["a", "B", "é", "9", "10", "1a", "-", "x.y"])
                .unwrap()
        });
        ranked(&keys)
    };
    let any = |rng: &mut fastrand::Rng| Ranking {
        by: any_map(rng),
        earlier: several(rng, any_map),
    };
    let rng = &mut fastrand::Rng::with_seed(5);
    for _ in 0..500 {
        checked(&any(rng), &any(rng));
    }
}

#[test]
fn an_array_in_which_much_differs_is_set_whole() {
    let with = |tags: Vec<i32>| Cart { tags, ..cart() };
    let paths = |left: Vec<i32>, right: Vec<i32>| {
        checked(&with(left), &with(right))
            .get_document("$set")
            .unwrap()
            .len()
    };
    assert_eq!(paths(vec![0], (0..=100_000).collect()), 1);
    assert_eq!(paths((0..500).collect(), (0..500).map(|n| -n).collect()), 1);
    assert_eq!(paths((0..500).collect(), (0..503).collect()), 3);
}

#[test]
fn floats_differ_as_they_do_in_a_diff() {
    let with = |x: f64| BTreeMap::from([("x".to_owned(), x)]);
    assert!(
        update(&diff(&with(f64::NAN), &with(f64::NAN)))
            .unwrap()
            .is_empty()
    );
    assert!(!update(&diff(&with(0.0), &with(-0.0))).unwrap().is_empty());
}

#[test]
fn an_update_gives_the_document_of_the_right_side() {
    fn any_line(rng: &mut fastrand::Rng) -> Line {
        Line {
            id: rng.i32(0..3),
            count: rng.i32(0..2),
            seen: rng.i32(0..2),
        }
    }
    fn any_cart(rng: &mut fastrand::Rng) -> Cart {
        let key = |rng: &mut fastrand::Rng| {
            rng.choice(["a", "0", "a.b", "$set", ""])
                .unwrap()
                .to_owned()
        };
        Cart {
            lines: several(rng, any_line),
            tags: several(rng, |rng| rng.i32(0..3)),
            counts: several(rng, |rng| (key(rng), rng.i32(0..2))),
            note: rng.bool().then(|| any_line(rng)),
            payment: match rng.u8(..3) {
                0 => Payment::Open,
                1 => Payment::Card(several(rng, any_line)),
                _ => Payment::Cash {
                    coins: rng.i32(0..2),
                },
            },
        }
    }
    let rng = &mut fastrand::Rng::with_seed(3);
    for _ in 0..1000 {
        checked(&any_cart(rng), &any_cart(rng));
    }
    for seed in 0..100 {
        checked(&everything(seed), &everything(seed + 1));
    }
    checked(&Payment::Cash { coins: 1 }, &Payment::Card(Vec::new()));
}
