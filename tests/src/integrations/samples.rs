//! Types that several integrations are tested on.

use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;
use std::net::{IpAddr, SocketAddr};
use std::num::NonZero;
use std::ops::Range;
use std::time::{Duration, SystemTime};

use beans::Value;
use beans::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Figure {
    Dot,
    Circle(u16),
    Line(i8, i8),
    Box { wide: u32, label: Option<String> },
}

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Marker;

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Meters(pub(super) f64);

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[bean(transparent)]
#[serde(transparent)]
pub(super) struct Label(String);

#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Gapped(
    u8,
    #[bean(skip)]
    #[serde(skip)]
    u8,
    pub(super) u8,
);

/// One of every shape, with serde's derive beside the model.
#[derive(Bean, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Everything {
    #[bean(alias = "old")]
    #[serde(alias = "old")]
    pub(super) text: String,
    numbers: (i8, u16, i64, usize, f32, NonZero<u32>),
    letter: char,
    flag: bool,
    units: ((), Marker, PhantomData<u8>),
    pub(super) meters: Meters,
    label: Label,
    pub(super) gapped: Gapped,
    pub(super) figures: Vec<Figure>,
    pub(super) maybe: Option<Box<Figure>>,
    array: [u8; 3],
    pub(super) by_year: BTreeMap<u32, Vec<String>>,
    set: BTreeSet<i16>,
    range: Range<u8>,
    outcome: Result<u8, String>,
    wait: Duration,
    since: SystemTime,
    addresses: (IpAddr, SocketAddr),
    uuid: uuid::Uuid,
}

fn figure(rng: &mut fastrand::Rng) -> Figure {
    match rng.u8(..4) {
        0 => Figure::Dot,
        1 => Figure::Circle(rng.u16(..)),
        2 => Figure::Line(rng.i8(..), rng.i8(..)),
        _ => Figure::Box {
            wide: rng.u32(..),
            label: rng.bool().then(|| word(rng)),
        },
    }
}

fn word(rng: &mut fastrand::Rng) -> String {
    several(rng, |rng| rng.choice(['a', 'é', '"', '.', '$']).unwrap())
}

pub(super) fn several<T, C: FromIterator<T>>(
    rng: &mut fastrand::Rng,
    mut make: impl FnMut(&mut fastrand::Rng) -> T,
) -> C {
    (0..rng.usize(..4)).map(|_| make(rng)).collect()
}

pub(super) fn everything(seed: u64) -> Everything {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let one_up = NonZero::new(rng.u32(1..)).unwrap();
    Everything {
        text: word(rng),
        numbers: (
            rng.i8(..),
            rng.u16(..),
            rng.i64(..),
            rng.usize(..999),
            rng.f32(),
            one_up,
        ),
        letter: rng.char('a'..='\u{1F600}'),
        flag: rng.bool(),
        units: ((), Marker, PhantomData),
        meters: Meters(f64::from(rng.i32(..)) / 8.0),
        label: Label(word(rng)),
        gapped: Gapped(rng.u8(..), 0, rng.u8(..)),
        figures: several(rng, figure),
        maybe: rng.bool().then(|| Box::new(figure(rng))),
        array: [rng.u8(..), 0, 255],
        by_year: several(rng, |rng| (rng.u32(2020..2024), several(rng, word))),
        set: several(rng, |rng| rng.i16(-3..3)),
        range: 1..rng.u8(..),
        outcome: if rng.bool() { Ok(1) } else { Err(word(rng)) },
        wait: Duration::from_nanos(rng.u64(..)),
        since: SystemTime::UNIX_EPOCH + Duration::from_millis(rng.u64(..1 << 41)),
        addresses: ([10, 0, 0, rng.u8(..)].into(), "[::1]:80".parse().unwrap()),
        uuid: uuid::Uuid::from_u128(rng.u128(..)),
    }
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(implement(Serialize, Deserialize))]
pub(super) struct Account {
    #[bean(not_blank)]
    pub(super) name: String,
    #[bean(secret, range = 1000..=9999)]
    pub(super) pin: u32,
    pub(super) limits: Vec<Limit>,
}

#[derive(Bean, Clone, Debug, PartialEq)]
pub(super) struct Limit {
    #[bean(range = 1..)]
    pub(super) amount: u32,
}

/// It breaks three checks.
pub(super) fn bad_account() -> Account {
    Account {
        name: " ".into(),
        pin: 777_777,
        limits: vec![Limit { amount: 1 }, Limit { amount: 0 }],
    }
}

pub(super) fn assert_refuses_bad_account(error: &beans::Error) {
    let found: Vec<_> = error.violations().iter().map(ToString::to_string).collect();
    let expected = [
        "name: must not be blank",
        "pin: must be at least 1000 and at most 9999, found ***",
        "limits[1].amount: must be at least 1, found 0",
    ];
    assert_eq!(found, expected);
}

/// Version 1 called its property `surname`. Migrating a current document fails.
#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(version = 2, migrate = rename, implement(Serialize, Deserialize))]
pub(super) struct Renamed {
    pub(super) last_name: String,
}

fn rename(old: &mut Value, _from: u32) -> Result<(), &'static str> {
    let name = old.remove("surname").ok_or("it has no surname")?;
    old.insert("last_name", name)
        .map(drop)
        .or(Err("it is no bean"))
}

/// Version 1 called its variant `On`.
#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(version = 2, migrate = enable, implement(Serialize, Deserialize))]
pub(super) enum Switch {
    Enabled,
    Dimmed(u8),
}

fn enable(old: &mut Value, _from: u32) -> Result<(), &'static str> {
    old.as_str()
        .filter(|name| *name == "On")
        .ok_or("it was never that")?;
    *old = "Enabled".into();
    Ok(())
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(implement(Serialize, Deserialize))]
pub(super) struct Chain {
    pub(super) next: Option<Box<Chain>>,
}

pub(super) fn chain(links: usize) -> Chain {
    (1..links).fold(Chain { next: None }, |next, _| Chain {
        next: Some(Box::new(next)),
    })
}

/// What the files under `tests/fixtures` hold. They stand for data that users have stored, so this
/// type and those files never change.
#[derive(Bean, Debug, PartialEq)]
pub(super) struct Order {
    id: uuid::Uuid,
    placed: SystemTime,
    price: rust_decimal::Decimal,
    count: u64,
    note: Option<String>,
    digest: Vec<u8>,
    figures: (Figure, Figure),
    extra: Value,
    parts: Vec<Order>,
}

pub(super) fn order() -> Order {
    let mut extra = Value::bean("");
    extra.insert("gift", true).unwrap();
    Order {
        id: uuid::Uuid::from_u128(7),
        placed: SystemTime::UNIX_EPOCH + Duration::from_millis(1_700_000_000_250),
        price: "12.50".parse().unwrap(),
        count: 300,
        note: None,
        digest: vec![1, 255],
        figures: (Figure::Dot, Figure::Line(-1, 2)),
        extra,
        parts: Vec::new(),
    }
}
