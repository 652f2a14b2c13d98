//! Writing and then reading gives the same value, for values from a seeded generator.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use beans::{Bean, Value};
use fastrand::Rng;

use super::{ALL, JODA};

#[derive(Bean)]
#[bean(name = "com.example.Tree")]
struct Tree {
    text: String,
    letter: Option<char>,
    numbers: (i64, u64, i128, f64, f32),
    bytes: Vec<u8>,
    tags: BTreeSet<String>,
    by_name: HashMap<String, Option<Node>>,
    by_pair: BTreeMap<(i8, String), Vec<bool>>,
    children: Vec<Node>,
}

#[derive(Bean)]
enum Node {
    End,
    Text(String),
    Pair(i16, Option<String>),
    Fields {
        item: Option<String>,
        next: Option<Box<Node>>,
    },
    List(Vec<Node>),
    #[bean(default)]
    Tree(Box<Tree>),
}

fn text(rng: &mut Rng) -> String {
    const PIECES: [&str; 22] = [
        "a", "Z", "0", " ", "\t", "\n", "\r", "<", ">", "&", "\"", "'", "\\", "é", "😀", "]]>",
        "@bean", "@type", "value", "item", "entry", "End",
    ];
    some(rng, |rng| PIECES[rng.usize(..PIECES.len())])
}

fn some<T, C: FromIterator<T>>(rng: &mut Rng, mut make: impl FnMut(&mut Rng) -> T) -> C {
    (0..rng.usize(..4)).map(|_| make(rng)).collect()
}

fn maybe<T>(rng: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    rng.bool().then(|| make(rng))
}

fn integer(rng: &mut Rng) -> i64 {
    rng.i64(..) >> rng.u32(..64)
}

fn tree(rng: &mut Rng, depth: u8) -> Tree {
    let double = Some(f64::from_bits(rng.u64(..))).filter(|x| x.is_finite() && rng.bool());
    let float = Some(f32::from_bits(rng.u32(..))).filter(|x| x.is_finite());
    Tree {
        text: text(rng),
        letter: text(rng).chars().next(),
        numbers: (
            integer(rng),
            rng.u64(..) >> rng.u32(..64),
            rng.i128(..) >> rng.u32(..128),
            double.unwrap_or_else(|| rng.f64() * 1e4),
            float.unwrap_or_default(),
        ),
        bytes: some(rng, |rng| rng.u8(..)),
        tags: some(rng, text),
        by_name: some(rng, |rng| (text(rng), maybe(rng, |rng| node(rng, depth)))),
        by_pair: some(rng, |rng| ((rng.i8(..), text(rng)), some(rng, Rng::bool))),
        children: some(rng, |rng| node(rng, depth)),
    }
}

fn node(rng: &mut Rng, depth: u8) -> Node {
    match rng.u8(..if depth == 0 { 3 } else { 6 }) {
        0 => Node::End,
        1 => Node::Text(text(rng)),
        2 => Node::Pair(rng.i16(..), maybe(rng, text)),
        3 => Node::Fields {
            item: maybe(rng, text),
            next: maybe(rng, |rng| Box::new(node(rng, depth - 1))),
        },
        4 => Node::List(some(rng, |rng| node(rng, depth - 1))),
        _ => Node::Tree(Box::new(tree(rng, depth - 1))),
    }
}

fn value(rng: &mut Rng, depth: u8) -> Value {
    let part = |rng: &mut Rng| value(rng, depth - 1);
    match rng.u8(..if depth == 0 { 8 } else { 14 }) {
        0 => Value::null(),
        1 => text(rng).into(),
        2 => integer(rng).into(),
        3 => (rng.u128(..) >> rng.u32(..128)).into(),
        4 => [rng.f64(), f64::NAN, 3.0][rng.usize(..3)].into(),
        5 => rng.f32().into(),
        6 => rng.bool().into(),
        7 => Value::of(&Some(text(rng).chars().next())),
        8 => some(rng, part),
        9 => Value::of(&some::<_, BTreeSet<_>>(rng, part)),
        10 => Value::of(&some::<_, BTreeMap<_, _>>(rng, |rng| {
            (part(rng), part(rng))
        })),
        11 => Value::of(&some::<_, BTreeMap<_, _>>(rng, |rng| {
            (text(rng), part(rng))
        })),
        _ => {
            const NAMES: [&str; 8] = [
                "",
                "",
                "Leg",
                "leg",
                "a.Leg",
                "b.Leg",
                "b.Swap$Leg",
                "a.Long",
            ];
            let mut bean = Value::bean(NAMES[rng.usize(..NAMES.len())]);
            for _ in 0..rng.usize(..4) {
                bean.insert(&text(rng).replace('@', ""), part(rng)).unwrap();
            }
            bean
        }
    }
}

#[test]
fn typed_values_come_back_in_every_format() {
    for seed in 0..150 {
        let tree = tree(&mut Rng::with_seed(seed), 3);
        ALL.iter().for_each(|format| format.assert_keeps(&tree));
    }
}

#[test]
fn dynamic_values_come_back_in_the_joda_formats() {
    for seed in 0..1500 {
        let value = value(&mut Rng::with_seed(seed), 4);
        super::assert_kept_by(&JODA, value);
    }
}

#[test]
fn damaged_documents_give_a_value_or_an_error_with_a_place() {
    let rng = &mut Rng::with_seed(1);
    for format in JODA {
        let whole = format.write(&tree(&mut Rng::with_seed(3), 2)).unwrap();
        for _ in 0..600 {
            let mut document = whole.clone();
            let at = rng.usize(..document.len());
            match rng.u8(..4) {
                0 => document.truncate(at),
                1 => document[at] = rng.u8(..),
                2 => document[at] = whole[rng.usize(..whole.len())],
                _ => drop(document.drain(at..whole.len().min(at + rng.usize(..20)))),
            }
            let errors = [
                format.read::<Tree>(&document).err(),
                format.read::<Value>(&document).err(),
            ];
            for error in errors.into_iter().flatten() {
                assert!(error.location().is_some(), "{format:?}: {error}");
            }
        }
    }
}
