//! Types that combine serde's attributes, and seeded values of them.

use std::collections::BTreeMap;

use beans::Bean;
use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// Gives each type serde's derives and the one line that adopts beans.
macro_rules! adopted {
    ($($item:item)*) => {$(
        #[derive(serde::Serialize, serde::Deserialize, beans::Bean, Clone, Debug, PartialEq)]
        #[bean(serde)]
        $item
    )*};
}
pub(super) use adopted;

pub(super) trait Sample: Sized {
    fn sample(rng: &mut Rng) -> Self;
}

pub(super) fn any<T: Sample>(rng: &mut Rng) -> T {
    T::sample(rng)
}

macro_rules! samples {
    ($rng:ident; $($type:ty => $($value:expr),+;)*) => {$(
        impl Sample for $type {
            fn sample($rng: &mut Rng) -> Self {
                let makers: &[fn(&mut Rng) -> Self] = &[$(|$rng| { let _ = &$rng; $value }),+];
                makers[$rng.usize(..makers.len())]($rng)
            }
        }
    )*};
}

impl<T: Sample> Sample for Option<T> {
    fn sample(rng: &mut Rng) -> Self {
        rng.bool().then(|| any(rng))
    }
}

impl<T: Sample> Sample for Vec<T> {
    fn sample(rng: &mut Rng) -> Self {
        (0..rng.usize(..3)).map(|_| any(rng)).collect()
    }
}

impl<T: Sample> Sample for BTreeMap<String, T> {
    fn sample(rng: &mut Rng) -> Self {
        let entry = |rng: &mut Rng| (format!("x-{}", rng.u8(..4)), any(rng));
        (0..rng.usize(..3)).map(|_| entry(rng)).collect()
    }
}

/// It has serde's traits and no model.
#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(super) struct Foreign {
    pub(super) major: u32,
    pub(super) label: Option<String>,
}

pub(super) mod as_text {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(in super::super) fn serialize<S: Serializer>(n: &u32, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(&format_args!("#{n}"))
    }

    pub(in super::super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<u32, D::Error> {
        let text = String::deserialize(from)?;
        let digits = text
            .strip_prefix('#')
            .and_then(|digits| digits.parse().ok());
        digits.ok_or_else(|| D::Error::custom(format!("{text} is no number")))
    }
}

fn seven() -> u32 {
    7
}

adopted! {
    #[serde(rename_all = "camelCase")]
    pub(super) struct Entity {
        #[bean(id)]
        pub(super) entity_id: u32,
        #[serde(alias = "title", skip_serializing_if = "Option::is_none")]
        pub(super) display_name: Option<String>,
    }

    #[serde(deny_unknown_fields)]
    pub(super) struct Strict {
        pub(super) x: u32,
        #[serde(default = "seven")]
        pub(super) y: u32,
    }

    #[serde(rename_all = "snake_case")]
    pub(super) enum External {
        Idle,
        #[serde(alias = "count")]
        OneOf(u32),
        Pair(u32, String),
        #[serde(rename_all = "UPPERCASE")]
        Named { size: u32, #[serde(default, skip_serializing_if = "Vec::is_empty")] tags: Vec<String> },
        Flat { flag: bool, #[serde(flatten)] entity: Entity },
    }

    #[serde(tag = "type", rename_all = "kebab-case", rename_all_fields = "camelCase")]
    pub(super) enum Step {
        NoOp,
        Run { command_line: String, retries: Option<u32> },
        Held(Entity),
        Closed(Strict),
        Table(BTreeMap<String, u32>),
        Flat { flag: bool, #[serde(flatten)] entity: Entity },
        #[serde(other)]
        Unknown,
    }

    #[serde(tag = "t", content = "c")]
    pub(super) enum Adjacent {
        Unit,
        Maybe(Option<u32>),
        Pair(u32, String),
        Named { size: u32 },
        Inner(Step),
    }

    #[serde(untagged)]
    pub(super) enum Loose {
        Nothing,
        Number(u32),
        Text(String),
        Pair(u32, bool),
        Closed(Strict),
        Named { size: u32, unit: String },
        Sized { size: u32 },
        List(Vec<Loose>),
    }

    #[serde(tag = "kind")]
    pub(super) enum Mixed {
        Known { size: u32 },
        #[serde(untagged)]
        Text(String),
        #[serde(untagged)]
        Rest { other: bool },
    }

    #[serde(untagged)]
    pub(super) enum RefOr<T> {
        Reference { #[serde(rename = "$ref")] target: String },
        Item(T),
    }

    #[serde(untagged)]
    pub(super) enum Either {
        Left { left: u32 },
        Right { right: String, weight: Option<u32> },
    }

    #[serde(rename_all = "lowercase")]
    pub(super) enum Source {
        Url(String),
        File { path: String },
    }

    pub(super) struct Paging {
        pub(super) limit: u32,
        pub(super) offset: u32,
    }

    pub(super) struct Flats {
        pub(super) before: bool,
        #[serde(flatten)]
        pub(super) entity: Entity,
        #[serde(flatten)]
        pub(super) source: Source,
        #[serde(flatten)]
        pub(super) paging: Option<Paging>,
        pub(super) after: u32,
        #[serde(flatten)]
        pub(super) rest: BTreeMap<String, Loose>,
    }

    pub(super) struct FlatEnums {
        pub(super) name: String,
        #[serde(flatten)]
        pub(super) tagged: Adjacent,
        #[serde(flatten)]
        pub(super) either: Either,
        #[serde(flatten)]
        pub(super) mixed: Option<Kind>,
    }

    #[serde(tag = "kind")]
    pub(super) enum Kind {
        Small,
        Large { volume: u32 },
    }

    #[serde(try_from = "u32", into = "u32")]
    pub(super) struct Even {
        pub(super) half: u32,
    }

    #[serde(transparent)]
    pub(super) struct Label {
        pub(super) text: String,
    }

    #[serde(tag = "struct", rename = "Job", rename_all = "camelCase")]
    pub(super) struct Job {
        #[serde(flatten)]
        pub(super) base: Entity,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub(super) steps: Vec<Step>,
        #[serde(with = "as_text")]
        pub(super) ticket: u32,
        #[bean(opaque)]
        pub(super) version: Foreign,
        #[bean(opaque)]
        pub(super) minimum: Option<Foreign>,
        pub(super) extra: serde_json::Value,
        pub(super) even: Even,
        pub(super) labels: BTreeMap<String, Label>,
        pub(super) links: Vec<RefOr<External>>,
        #[serde(skip)]
        pub(super) cache: u32,
    }
}

impl TryFrom<u32> for Even {
    type Error = String;

    fn try_from(whole: u32) -> Result<Self, String> {
        match whole.is_multiple_of(2) && whole < 1000 {
            true => Ok(Self { half: whole / 2 }),
            false => Err(format!("{whole} is odd or large")),
        }
    }
}

impl From<Even> for u32 {
    fn from(even: Even) -> Self {
        even.half * 2
    }
}

/// Only its way in is serde's.
#[derive(Deserialize, Bean, Debug, PartialEq)]
#[bean(serde)]
#[serde(default = "Limits::usual")]
pub(super) struct Limits {
    pub(super) low: u32,
    pub(super) high: u32,
}

impl Limits {
    fn usual() -> Self {
        Self { low: 1, high: 9 }
    }
}

samples! { rng;
    bool => rng.bool();
    u32 => rng.u32(..4);
    String => "a".into(), "7".into(), "idle".into(), String::new();
    Foreign => Foreign { major: any(rng), label: any(rng) };
    serde_json::Value => 1.into(), "s".into(), serde_json::json!({"a": [1, -2.5], "b": {"c": true}}), serde_json::json!({"a": [1]});
    Entity => Entity { entity_id: any(rng), display_name: any(rng) };
    Strict => Strict { x: any(rng), y: any(rng) };
    Paging => Paging { limit: any(rng), offset: any(rng) };
    Label => Label { text: any(rng) };
    Even => Even { half: any(rng) };
    Kind => Kind::Small, Kind::Large { volume: any(rng) };
    Source => Source::Url(any(rng)), Source::File { path: any(rng) };
    Either => Either::Left { left: any(rng) }, Either::Right { right: any(rng), weight: any(rng) };
    External => External::Idle, External::OneOf(any(rng)), External::Pair(any(rng), any(rng)),
        External::Named { size: any(rng), tags: any(rng) }, External::Flat { flag: any(rng), entity: any(rng) };
    Step => Step::NoOp, Step::Run { command_line: any(rng), retries: any(rng) }, Step::Held(any(rng)),
        Step::Closed(any(rng)), Step::Table(any(rng)), Step::Flat { flag: any(rng), entity: any(rng) }, Step::Unknown;
    Adjacent => Adjacent::Unit, Adjacent::Maybe(any(rng)), Adjacent::Pair(any(rng), any(rng)),
        Adjacent::Named { size: any(rng) }, Adjacent::Inner(any(rng));
    Loose => Loose::Nothing, Loose::Number(any(rng)), Loose::Text(any(rng)), Loose::Pair(any(rng), any(rng)),
        Loose::Closed(any(rng)), Loose::Named { size: any(rng), unit: any(rng) }, Loose::Sized { size: any(rng) },
        Loose::List(vec![Loose::Text(any(rng)), any(rng)]);
    Mixed => Mixed::Known { size: any(rng) }, Mixed::Text(any(rng)), Mixed::Rest { other: any(rng) };
    RefOr<External> => RefOr::Reference { target: any(rng) }, RefOr::Item(any(rng));
    Flats => Flats { before: any(rng), entity: any(rng), source: any(rng), paging: any(rng), after: any(rng), rest: any(rng) };
    FlatEnums => FlatEnums { name: any(rng), tagged: any(rng), either: any(rng), mixed: any(rng) };
    Job => Job { base: any(rng), steps: any(rng), ticket: any(rng), version: any(rng), minimum: any(rng),
        extra: any(rng), even: any(rng), labels: any(rng), links: any(rng), cache: 0 };
}
