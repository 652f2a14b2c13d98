//! A type with every shape that serde's derive has, and random values of it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::marker::PhantomData;
use std::net::IpAddr;
use std::num::NonZeroU16;
use std::ops::Range;
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use beans::prelude::*;
use fastrand::Rng;
use serde::{Deserialize, Serialize};

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Specimen {
    integers: (i8, u8, i32, u32, i64, u64),
    floats: (f32, f64),
    flag: bool,
    letter: char,
    text: String,
    maybe: Option<Box<Shape>>,
    shapes: Vec<Shape>,
    items: Vec<Item>,
    grid: VecDeque<Vec<String>>,
    array: [i16; 3],
    tags: BTreeSet<u8>,
    by_name: BTreeMap<String, Vec<u8>>,
    by_number: BTreeMap<i32, Item>,
    by_side: BTreeMap<Side, bool>,
    by_code: BTreeMap<Code, Option<u8>>,
    by_flag: BTreeMap<bool, char>,
    units: (Unit, (), PhantomData<u8>, Empty, NoFields),
    single: (Code,),
    shared: Rc<Point>,
    others: (NonZeroU16, IpAddr, Range<u8>, Result<u8, String>),
    children: Vec<Specimen>,
}

/// What a `Value` does not write as its source does, or `serde_json::Value` cannot hold.
#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Extras {
    wide: (i128, u128),
    timeout: Duration,
    started: SystemTime,
}

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
enum Shape {
    Dot,
    Circle(u8),
    Boxed(Item),
    Line(Point, Point),
    Rect { width: u8, label: Option<String> },
    Blank {},
    Nothing(),
}

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[bean(rename_all = "camelCase")]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Item {
    #[bean(id)]
    id: u8,
    #[bean(ignore)]
    last_note: String,
    #[bean(rename = "a/\"b\"~\\n")]
    #[serde(rename = "a/\"b\"~\\n")]
    odd: u8,
}

#[derive(Bean, Serialize, Deserialize, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Buy,
    Sell,
}

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Code(u8);

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Point(u8, u8);

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Unit;

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Empty {}

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
struct NoFields();

fn some<T, C: FromIterator<T>>(
    rng: &mut Rng,
    most: usize,
    mut make: impl FnMut(&mut Rng) -> T,
) -> C {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}

fn letter(rng: &mut Rng) -> char {
    match rng.u8(..8) {
        0 => rng.char('\0'..=' '),
        1 => rng
            .choice("\"\\/~\u{7f}\u{2028}é😀".chars().collect::<Vec<_>>())
            .unwrap(),
        2 => rng.char(..),
        _ => rng.alphanumeric(),
    }
}

fn text(rng: &mut Rng) -> String {
    let most = if rng.bool() { 2 } else { 30 };
    some(rng, most, letter)
}

fn item(rng: &mut Rng) -> Item {
    Item {
        id: rng.u8(..10),
        last_note: text(rng),
        odd: rng.u8(..2),
    }
}

fn point(rng: &mut Rng) -> Point {
    Point(rng.u8(..3), rng.u8(..3))
}

fn shape(rng: &mut Rng) -> Shape {
    match rng.u8(..7) {
        0 => Shape::Dot,
        1 => Shape::Circle(rng.u8(..3)),
        2 => Shape::Boxed(item(rng)),
        3 => Shape::Line(point(rng), point(rng)),
        4 => Shape::Rect {
            width: rng.u8(..3),
            label: rng.bool().then(|| text(rng)),
        },
        5 => Shape::Blank {},
        _ => Shape::Nothing(),
    }
}

fn floats(rng: &mut Rng) -> (f32, f64) {
    let (narrow, wide) = (f32::from_bits(rng.u32(..)), f64::from_bits(rng.u64(..)));
    match rng.bool() && narrow.is_finite() && wide.is_finite() {
        true => (narrow, wide),
        false => (f32::from(rng.i16(..)) / 8.0, 10_f64.powi(rng.i32(-9..25))),
    }
}

impl Specimen {
    pub(super) fn random(rng: &mut Rng, depth: usize) -> Self {
        Self {
            integers: (
                rng.i8(..),
                rng.u8(..),
                rng.i32(..),
                rng.u32(..),
                rng.i64(..),
                rng.u64(..),
            ),
            floats: floats(rng),
            flag: rng.bool(),
            letter: letter(rng),
            text: text(rng),
            maybe: rng.bool().then(|| Box::new(shape(rng))),
            shapes: some(rng, 5, shape),
            items: some(rng, 9, item),
            grid: some(rng, 3, |rng| some(rng, 2, text)),
            array: [rng.i16(-2..2), rng.i16(-2..2), rng.i16(-2..2)],
            tags: some(rng, 5, |rng| rng.u8(..8)),
            by_name: some(rng, 3, |rng| (text(rng), some(rng, 3, |rng| rng.u8(..4)))),
            by_number: some(rng, 3, |rng| (rng.i32(-2..3), item(rng))),
            by_side: some(rng, 2, |rng| {
                (if rng.bool() { Side::Buy } else { Side::Sell }, rng.bool())
            }),
            by_code: some(rng, 3, |rng| (Code(rng.u8(..4)), rng.bool().then_some(1))),
            by_flag: some(rng, 2, |rng| (rng.bool(), letter(rng))),
            units: (Unit, (), PhantomData, Empty {}, NoFields()),
            single: (Code(rng.u8(..2)),),
            shared: Rc::new(point(rng)),
            others: (
                NonZeroU16::new(rng.u16(1..)).unwrap(),
                IpAddr::from([10, 0, 0, rng.u8(..)]),
                0..rng.u8(..),
                if rng.bool() { Ok(1) } else { Err(text(rng)) },
            ),
            children: some(rng, depth, |rng| Self::random(rng, depth - 1)),
        }
    }
}

impl Extras {
    pub(super) fn random(rng: &mut Rng) -> Self {
        let mut span = || Duration::new(rng.u64(..1 << 33), rng.u32(..10_000_000) * 100);
        Self {
            timeout: span(),
            started: SystemTime::UNIX_EPOCH + span(),
            wide: (rng.i128(..), rng.u128(..)),
        }
    }
}
