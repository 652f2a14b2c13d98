//! For each format, a patch with every construct of its notation, which every release must open in every format.
//! Add to the files; never change one.

use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddrV6;

use beans::{Bean, Modeled, Patch, Value, json, postcard, xml};

use crate::formats::fixtures::{EXTENSIONS, assert_written_as, open};

#[derive(Bean, Clone)]
struct Depot {
    crates: Vec<Crate>,
    shapes: (Shape, Shape, Shape),
    #[bean(rename = "it's scored")]
    scores: BTreeMap<String, f64>,
    tags: BTreeSet<(u8, char)>,
    #[bean(secret)]
    pins: BTreeMap<u32, String>,
    forms: Option<Forms>,
    extra: Vec<Value>,
}

#[derive(Bean, Clone)]
struct Crate {
    #[bean(id)]
    row: u8,
    #[bean(id)]
    bay: String,
    #[bean(read_only, secret)]
    seal: u16,
    #[bean(ignore)]
    note: String,
    weight: i32,
}

#[derive(Bean, Clone)]
enum Shape {
    Dot,
    Circle(f32),
    Line(i8, i8),
    Rect { width: u32 },
}

#[derive(Bean, Clone)]
#[bean(name = "com.example.Forms", version = 2)]
struct Forms {
    signed: (i8, i16, i32, i64, i128, isize),
    unsigned: (u8, u16, u32, u64, u128, usize),
    doubles: Vec<f64>,
    floats: Vec<f32>,
    flags: [bool; 2],
    text: String,
    absent: Vec<Option<Option<Option<u8>>>>,
    sets: [BTreeSet<u8>; 2],
    maps: [BTreeMap<char, Vec<u8>>; 2],
    short: (Id, Pair, Marker, (u8,), ()),
    shapes: Vec<Shape>,
}

#[derive(Bean, Clone)]
struct Id(u8);

#[derive(Bean, Clone)]
struct Pair(u8, u8);

#[derive(Bean, Clone)]
struct Marker;

fn crates<const N: usize>(rows_and_weights: [(u8, i32); N]) -> Vec<Crate> {
    let one = |(row, weight)| Crate {
        row,
        bay: "A".into(),
        seal: 7,
        note: "fragile".into(),
        weight,
    };
    rows_and_weights.map(one).into()
}

fn before() -> Depot {
    Depot {
        crates: crates([(1, 10), (2, 20), (3, 30), (4, 40)]),
        shapes: (Shape::Circle(1.0), Shape::Rect { width: 1 }, Shape::Dot),
        scores: [("art".into(), 1.0), ("maths".into(), 2.0)].into(),
        tags: [(1, 'a')].into(),
        pins: [(1, "old".into())].into(),
        forms: None,
        extra: Vec::new(),
    }
}

fn after() -> Depot {
    let forms = Forms {
        signed: (i8::MIN, -2, i32::MIN, -4, i128::MIN, -6),
        unsigned: (1, 2, 3, u64::MAX, u128::MAX, 6),
        doubles: vec![
            -0.0,
            9.5,
            0.0001,
            1.5e-5,
            1e15,
            1e16,
            f64::NAN,
            f64::INFINITY,
        ],
        floats: vec![0.1, f32::MAX, f32::NAN, f32::NEG_INFINITY],
        flags: [true, false],
        text: "'\\\"\n\0\u{85}\u{2028}\u{ffff} <é🫘>".into(),
        absent: vec![None, Some(None), Some(Some(None)), Some(Some(Some(1)))],
        sets: [[].into(), [1, 2].into()],
        maps: [[].into(), [('a', vec![]), ('\'', vec![1])].into()],
        short: (Id(1), Pair(1, 2), Marker, (1,), ()),
        shapes: vec![Shape::Circle(0.5), Shape::Rect { width: 2 }],
    };
    let document = r#"<bean type="a.B"><n type="Long">7</n><bytes type="[B">AP8=</bytes><empty/>
        <list metatype="List"><item>x</item></list><v type="E::V" version="3"/></bean>"#;
    Depot {
        crates: crates([(4, 41), (1, 10), (3, 31), (5, 50), (6, 60)]),
        shapes: (
            Shape::Circle(2.0),
            Shape::Rect { width: 2 },
            Shape::Line(-1, 1),
        ),
        scores: [("maths".into(), 2.5), ("music".into(), 3.0)].into(),
        tags: [(2, 'b')].into(),
        pins: [(1, "new".into())].into(),
        forms: Some(forms),
        extra: vec![
            xml::from_str(document).unwrap(),
            json::from_str(r#"{"": 1}"#).unwrap(),
            lossy(),
        ],
    }
}

fn lossy() -> Value {
    Value::of(&SocketAddrV6::new([0; 16].into(), 1, 1, 0))
}

/// Has what format 2 adds.
#[derive(Bean, Clone)]
#[bean(version = 3)]
struct Yard {
    #[bean(id)]
    code: char,
    depot: Depot,
    owner: Owner,
    #[bean(secret)]
    keys: BTreeMap<u8, Key>,
    twins: Vec<Key>,
    points: Vec<(u8, u8)>,
    archive: Vec<(Depot, u8)>,
    #[bean(opaque)]
    span: std::ops::Range<u8>,
    gate: Option<Gate>,
}

#[derive(Bean, Clone)]
struct Gate {
    #[bean(flatten)]
    key: Key,
}

#[derive(Bean, Clone)]
#[bean(version = 2)]
enum Owner {
    Known(Key),
}

#[derive(Bean, Clone)]
struct Key {
    #[bean(id)]
    row: u8,
    #[bean(id, secret)]
    cut: u8,
    uses: u8,
}

fn yard(depot: Depot, n: u8) -> Option<Yard> {
    let key = |uses| Key {
        row: 1,
        cut: 2,
        uses,
    };
    Some(Yard {
        code: 'y',
        depot,
        owner: Owner::Known(key(n)),
        keys: [(1, key(n))].into(),
        twins: (0..=n).map(|nth| key(n + nth)).collect(),
        points: vec![(1, n)],
        // Its digest is taken of every kind of value.
        archive: vec![(after(), n)],
        span: 0..n,
        gate: (n > 0).then(|| Gate { key: key(n) }),
    })
}

fn yards() -> [Option<Yard>; 2] {
    [yard(before(), 0), yard(after(), 1)]
}

#[test]
fn each_fixture_applies_and_is_taken_back() {
    fn check<T: Modeled + Clone>(patch: Patch, [before, after]: [T; 2]) {
        let mut value = before.clone();
        patch.apply(&mut value).unwrap();
        beans::assert_same!(value, after);
        // This shows what is not compared: ignored properties, and the types of leaves.
        assert_eq!(super::patch(&before, &value), super::patch(&before, &after));
        patch.invert().apply(&mut value).unwrap();
        beans::assert_same!(value, before);
    }

    for extension in EXTENSIONS {
        check(open("patch/depot", extension), [before(), after()]);
        check(open("patch/yard", extension), yards());
    }
}

#[test]
fn each_fixture_is_what_the_writer_gives() {
    let [before, after] = yards();
    for extension in EXTENSIONS {
        let of_format_1: Patch = open("patch/depot", extension);
        assert_written_as("patch/depot", extension, &of_format_1);
        assert_written_as("patch/yard", extension, &super::patch(&before, &after));
    }
}

/// Postcard has its own form for a `Value`, with a tag for each kind of part.
#[test]
fn a_stored_value_has_every_kind_of_part() {
    let mut depot = after();
    depot.extra.retain(|value| *value != lossy());
    let (value, stored) = (
        Value::of(&depot),
        include_bytes!("../../fixtures/postcard/value.bin"),
    );
    let read: Value = postcard::from_slice(stored).unwrap();
    let added = |value| super::patch(&Value::null(), value);
    assert_eq!(added(&read), added(&value));
    assert_eq!(postcard::to_vec(&value).unwrap(), stored);
}
