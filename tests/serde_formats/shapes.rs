//! Every shape: as it is, with a version, and with a `version_field`.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::Duration;

use beans::{Bean, Modeled, Ref, Value};
use rust_decimal::Decimal;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use uuid::Uuid;

#[derive(Bean, Serialize, Deserialize)]
enum Side {
    Buy,
    Limit(u8),
}

#[derive(Bean, Serialize, Deserialize)]
struct Point {
    x: i32,
    label: String,
}

fn point() -> Point {
    Point {
        x: -1,
        label: "top".into(),
    }
}

/// Nothing that the table writes is old.
pub(crate) const MIGRATED: &str = "a current document was migrated";

fn never(_: &mut Value, _: u32) -> Result<(), &'static str> {
    Err(MIGRATED)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Version {
    None,
    Key,
    Field,
}

type PeerRead = fn(&mut dyn erased_serde::Deserializer<'_>) -> erased_serde::Result<Value>;

pub(crate) struct Sample {
    pub(crate) shape: &'static str,
    pub(crate) version: Version,
    pub(crate) value: Ref<'static>,
    /// Converts to the type, and back.
    pub(crate) convert: fn(&Value) -> beans::Result<Value>,
    /// What serde's derive writes and reads, for a sample with no version.
    pub(crate) peer: Option<(&'static dyn erased_serde::Serialize, PeerRead)>,
}

impl Sample {
    fn of<T: Modeled>(shape: &'static str, version: Version, value: &'static T) -> Self {
        let convert = |value: &Value| value.to::<T>().map(|typed| Value::of(&typed));
        Self {
            shape,
            version,
            value: value.into(),
            convert,
            peer: None,
        }
    }

    fn with_peer<T: Modeled + Serialize + DeserializeOwned>(
        shape: &'static str,
        version: Version,
        value: &'static T,
    ) -> Self {
        let read: PeerRead = |from| T::deserialize(from).map(|typed| Value::of(&typed));
        Self {
            peer: Some((value, read)),
            ..Self::of(shape, version, value)
        }
    }

    /// Whether its version stands in an object around it.
    pub(crate) fn has_envelope(&self) -> bool {
        self.version != Version::None
            && ["Newtype", "Tuple", "Unit", "External", "Untagged"].contains(&self.shape)
    }

    /// Reads its type through the bridge.
    pub(crate) fn read<'de, D: Deserializer<'de>>(&self, from: D) -> Result<Value, D::Error> {
        match self.version {
            Version::None => plain::read(self.shape, from),
            Version::Key => keyed::read(self.shape, from),
            Version::Field => fielded::read(self.shape, from),
        }
    }
}

macro_rules! samples {
    ($sample:ident, $version:expr; $($type:ident: $($value:expr),+;)*) => {
        pub(super) fn samples() -> Vec<Sample> {
            vec![$($(Sample::$sample(stringify!($type), $version, Box::leak(Box::new($value)))),+),*]
        }

        pub(super) fn read<'de, D: Deserializer<'de>>(shape: &str, from: D) -> Result<Value, D::Error> {
            match shape {
                $(stringify!($type) => match beans::serde::deserialize::<$type, D>(from) {
                    Ok(typed) => Ok(Value::of(&typed)),
                    Err(error) => Err(error),
                })*
                _ => unreachable!(),
            }
        }
    };
}

macro_rules! shapes {
    ($module:ident, $sample:ident, $version:expr, $has_peer:meta, $attribute:meta) => {
        mod $module {
            use super::*;

            #[derive(Bean)]
            #[$attribute]
            struct Row { id: u32, code: String, note: Option<u8>, ratio: f64, is_on: bool, side: Side }

            #[derive(Bean)]
            #[$attribute]
            struct Nested { point: Point, sides: Vec<Side>, pair: (u8, char), counts: BTreeMap<String, u8> }

            #[derive(Bean)]
            #[$attribute]
            struct Leaves { price: Decimal, day: chrono::NaiveDate, id: Uuid, host: IpAddr }

            #[derive(Bean)]
            #[$attribute]
            struct Dynamic { extra: Value }

            #[derive(Bean)]
            #[$attribute]
            struct Newtype(u32);

            #[derive(Bean)]
            #[$attribute]
            struct Tuple(u8, String);

            #[derive(Bean)]
            #[$attribute]
            struct Unit;

            #[derive(Bean)]
            #[$attribute]
            enum External { Cash, Card(u32), Split(u8, u8), Bank { code: String } }

            #[derive(Bean)]
            #[$attribute]
            #[bean(tag = "kind")]
            #[cfg_attr($has_peer, serde(tag = "kind"))]
            enum Internal { Cash, At(Point), Bank { code: u8, side: Side }, Timed { id: Uuid, wait: Duration } }

            #[derive(Bean)]
            #[$attribute]
            #[bean(tag = "kind", content = "of")]
            #[cfg_attr($has_peer, serde(tag = "kind", content = "of"))]
            enum Adjacent { Cash, Card(u32), Split(u8, u8), Bank { side: Side } }

            #[derive(Bean)]
            #[$attribute]
            #[bean(untagged)]
            #[cfg_attr($has_peer, serde(untagged))]
            enum Untagged { Count(u32), Id(Uuid), Name(String), At(Point), Priced { price: Decimal }, Other { extra: Value } }

            #[derive(Bean)]
            #[$attribute]
            struct Flat {
                id: u8,
                #[bean(flatten)]
                #[cfg_attr($has_peer, serde(flatten))]
                point: Point,
                #[bean(flatten)]
                #[cfg_attr($has_peer, serde(flatten))]
                rest: BTreeMap<String, String>,
            }

            samples! { $sample, $version;
                Row: Row { id: 7, code: "007".into(), note: None, ratio: 0.1, is_on: true, side: Side::Buy };
                Nested: Nested {
                    point: point(),
                    sides: vec![Side::Buy, Side::Limit(3)],
                    pair: (1, 'é'),
                    counts: [("a".into(), 1)].into(),
                };
                Leaves: Leaves {
                    price: Decimal::new(950, 2),
                    day: "2024-05-01".parse().unwrap(),
                    id: Uuid::from_u128(u128::MAX / 7),
                    host: [10, 0, 0, 1].into(),
                };
                Dynamic: Dynamic { extra: "gift".into() }, Dynamic { extra: Value::from_iter([1, 2]) };
                Newtype: Newtype(250);
                Tuple: Tuple(1, "one".into());
                Unit: Unit;
                External: External::Cash, External::Card(7), External::Split(1, 2), External::Bank { code: "x".into() };
                Internal: Internal::Cash, Internal::At(point()), Internal::Bank { code: 1, side: Side::Buy },
                    Internal::Timed { id: Uuid::max(), wait: Duration::from_millis(1500) };
                Adjacent: Adjacent::Cash, Adjacent::Card(7), Adjacent::Split(1, 2), Adjacent::Bank { side: Side::Limit(3) };
                Untagged: Untagged::Count(7), Untagged::Id(Uuid::max()), Untagged::Name("Ann".into()), Untagged::At(point()),
                    Untagged::Priced { price: Decimal::new(950, 2) }, Untagged::Other { extra: "gift".into() };
                Flat: Flat { id: 1, point: point(), rest: [("more".into(), "yes".into())].into() };
            }
        }
    };
}

shapes!(
    plain,
    with_peer,
    Version::None,
    all(),
    derive(Serialize, Deserialize)
);
shapes!(
    keyed,
    of,
    Version::Key,
    any(),
    bean(version = 2, migrate = never)
);
shapes!(
    fielded,
    of,
    Version::Field,
    any(),
    bean(version = 2, version_field = "v", migrate = never)
);

/// Each value three times, first with no version.
pub(crate) fn samples() -> Vec<[Sample; 3]> {
    let versioned = keyed::samples().into_iter().zip(fielded::samples());
    let all = plain::samples().into_iter().zip(versioned);
    all.map(|(plain, (keyed, fielded))| [plain, keyed, fielded])
        .collect()
}
