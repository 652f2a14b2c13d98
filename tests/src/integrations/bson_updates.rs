//! Update documents, applied by a model of what MongoDB's manual says of `$set` and `$unset`.

use std::collections::BTreeMap;

use beans::bson::{to_document, update};
use beans::prelude::*;
use beans::{ErrorKind, diff};
use bson::{Bson, Document, doc};

use super::samples::*;

/// Panics where a server would refuse the update, or would have to make up a parent or a gap.
fn apply(stored: Document, update: &Document) -> Document {
    let mut stored = Bson::from(stored);
    let mut touched: Vec<Vec<&str>> = Vec::new();
    for (operator, fields) in update {
        assert!(!fields.as_document().unwrap().is_empty());
        for (name, value) in fields.as_document().unwrap() {
            let steps: Vec<_> = name.split('.').collect();
            assert!(
                steps
                    .iter()
                    .all(|step| !step.is_empty() && !step.starts_with('$')),
                "{name}"
            );
            assert!(
                touched
                    .iter()
                    .all(|other| !other.starts_with(&steps) && !steps.starts_with(other))
            );
            let (last, way) = steps.split_last().unwrap();
            let parent = way.iter().fold(&mut stored, |at, step| match at {
                Bson::Array(array) => &mut array[step.parse::<usize>().unwrap()],
                _ => at.as_document_mut().unwrap().get_mut(step).unwrap(),
            });
            match (operator.as_str(), parent) {
                ("$set", Bson::Document(document)) => drop(document.insert(*last, value)),
                ("$unset", Bson::Document(document)) => drop(document.remove(last).unwrap()),
                ("$set", Bson::Array(array)) => match last.parse::<usize>().unwrap() {
                    end if end == array.len() => array.push(value.clone()),
                    index => array[index] = value.clone(),
                },
                (_, parent) => panic!("{operator} of {name} in {parent}"),
            }
            touched.push(steps);
        }
    }
    stored.as_document().unwrap().clone()
}

fn checked<T: Modeled>(left: &T, right: &T) -> Document {
    let update = update(&diff(left, right)).unwrap();
    assert_eq!(
        apply(to_document(left).unwrap(), &update),
        to_document(right).unwrap(),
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
