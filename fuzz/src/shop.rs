//! The typed value of every fuzzer: one of each shape and attribute.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::net::IpAddr;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, SystemTime};

use beans::{Bean, Value};
use indexmap::{IndexMap, IndexSet};

/// What the secrets of [`SAMPLE`] hold, and so no message may.
pub(crate) const SECRETS: [&str; 2] = ["hunter2", "48151623"];

/// A shop in which every property has something.
pub(crate) static SAMPLE: LazyLock<Shop> = LazyLock::new(Shop::sample);
/// The same as a `Value`.
pub(crate) static SAMPLE_VALUE: LazyLock<Value> = LazyLock::new(|| Value::of(&*SAMPLE));

/// Every property has a default, so that a short document gets as far as the checks.
#[derive(Bean, Clone, Debug, Default)]
#[bean(name = "fuzz.Shop", default, derived(stock: usize), validate = Self::check)]
pub(crate) struct Shop {
    #[bean(read_only)]
    pub(crate) id: u32,
    #[bean(not_blank, alias = "title")]
    name: Option<String>,
    items: Vec<Item>,
    shapes: Vec<Shape>,
    address: Option<Arc<Address>>,
    tags: BTreeSet<String>,
    prices: IndexMap<String, f64>,
    years: BTreeMap<i16, Vec<u8>>,
    sides: BTreeMap<Side, Option<Code>>,
    grid: BTreeMap<(u8, bool), char>,
    numbers: (u64, i128, f32),
    pair: [i8; 2],
    maybe: Option<Option<bool>>,
    leaves: Option<(Duration, SystemTime, IpAddr)>,
    aisles: HashMap<String, HashSet<i8>>,
    spots: HashSet<(u8, Option<char>)>,
    outside: Option<Box<Outside>>,
    login: Option<Login>,
    #[bean(ignore)]
    note: String,
    extra: Value,
    branch: Option<Box<Shop>>,
}

/// The leaves and the set of other crates.
#[derive(Bean, Clone, Debug, Default)]
#[bean(default)]
struct Outside {
    day: Option<chrono::NaiveDate>,
    hour: Option<chrono::NaiveTime>,
    local: Option<chrono::NaiveDateTime>,
    utc: Option<chrono::DateTime<chrono::Utc>>,
    offset: Option<chrono::DateTime<chrono::FixedOffset>>,
    delta: Option<chrono::TimeDelta>,
    names: Option<(chrono::Weekday, chrono::Month)>,
    date: Option<jiff::civil::Date>,
    time: Option<jiff::civil::Time>,
    civil: Option<jiff::civil::DateTime>,
    week: Option<jiff::civil::ISOWeekDate>,
    instant: Option<jiff::Timestamp>,
    zoned: Option<jiff::ZonedDateTime>,
    signed: Option<jiff::SignedDuration>,
    span: Option<jiff::Span>,
    amount: Option<rust_decimal::Decimal>,
    rates: HashMap<rust_decimal::Decimal, u8>,
    link: Option<url::Url>,
    keys: IndexSet<uuid::Uuid>,
}

const OUTSIDE: &str = r#"{
    "day": "2024-02-29", "hour": "23:59:60.5", "local": "2024-02-29T01:02:03",
    "utc": "2024-02-29T01:02:03.250Z", "offset": "2024-02-29T01:02:03+05:30",
    "delta": "-PT1.5S", "names": ["Mon", "May"],
    "date": "2024-02-29", "time": "01:02:03.5", "civil": "2024-02-29T01:02:03",
    "week": "2024-W09-4", "instant": "1969-12-31T23:59:59Z",
    "zoned": "2024-02-29T01:02:03+01:00[+01:00]", "signed": "-PT1H2M", "span": "P1Y2M3DT4H",
    "amount": "9.50", "rates": {"1.0": 1, "-2": 2}, "link": "https://example.org/a?b#c",
    "keys": ["67e55044-10b1-426f-9247-bb680e5fe0c8"]
}"#;

#[derive(Bean, Clone, Debug)]
#[bean(name = "fuzz.Item")]
struct Item {
    #[bean(id)]
    id: u8,
    #[bean(range = 1..=99, default = 1)]
    count: u8,
    #[bean(read_only)]
    serial: Option<u8>,
    #[bean(default)]
    words: Vec<String>,
}

#[derive(Bean, Clone, Debug)]
enum Shape {
    Dot,
    Long(i64),
    Line(u8, u8),
    #[bean(alias = "Box")]
    Rect {
        #[bean(range = 1..)]
        width: u8,
        label: Option<String>,
    },
    Group(Vec<Shape>),
    Place(Address),
    #[bean(default)]
    Item(Item),
}

#[derive(Bean, Clone, Debug)]
#[bean(name = "other.Address", immutable, pre_build = Self::tidy)]
struct Address {
    #[bean(not_empty)]
    city: String,
    zip: Option<Code>,
}

#[derive(Bean, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Buy,
    Sell,
}

#[derive(Bean, Clone, Debug)]
struct Code(#[bean(range = ..1000)] u16);

#[derive(Bean, Clone, Debug, Default)]
#[bean(default, version = 2, migrate = Self::rename_user)]
struct Login {
    user: String,
    #[bean(secret)]
    password: String,
    #[bean(secret)]
    pins: BTreeMap<u32, Vec<Code>>,
}

impl Address {
    fn tidy(&mut self) {
        self.city.make_ascii_lowercase();
    }
}

impl Login {
    fn rename_user(login: &mut Value, _from: u32) -> beans::Result<()> {
        match login.remove("account") {
            Some(user) => login.insert("user", user).map(drop),
            None => Ok(()),
        }
    }
}

impl Shop {
    fn stock(&self) -> usize {
        self.items.len()
    }

    fn check(&self) -> Result<(), &'static str> {
        match self.pair[0] <= self.pair[1] {
            true => Ok(()),
            false => Err("the pair must be in order"),
        }
    }

    /// Whether no `Value` in it holds anything.
    pub(crate) fn is_all_typed(&self) -> bool {
        self.extra.is_null() && self.branch.as_deref().is_none_or(Self::is_all_typed)
    }

    fn sample() -> Self {
        let item = |id| Item {
            id,
            count: 2,
            serial: Some(id),
            words: vec!["a".into(), "b".into()],
        };
        let address = Address {
            city: "leeds".into(),
            zip: Some(Code(7)),
        };
        let pin = SECRETS[1].parse().expect("it is a number");
        Self {
            id: 7,
            name: Some("corner".into()),
            items: vec![item(1), item(2), item(3)],
            shapes: vec![
                Shape::Dot,
                Shape::Long(-1),
                Shape::Rect {
                    width: 1,
                    label: None,
                },
                Shape::Group(vec![Shape::Line(1, 2)]),
                Shape::Place(address.clone()),
                Shape::Item(item(4)),
            ],
            address: Some(Arc::new(address)),
            tags: ["new".into(), "a.b".into()].into(),
            prices: [("tea".into(), 2.5), ("a/~".into(), -0.0)].into(),
            years: [(-1, vec![]), (2024, vec![1, 2])].into(),
            sides: [(Side::Buy, Some(Code(1))), (Side::Sell, None)].into(),
            grid: [((1, true), 'x')].into(),
            numbers: (9, -9, 0.1),
            pair: [1, 2],
            maybe: Some(Some(true)),
            leaves: Some((
                Duration::from_secs(90),
                SystemTime::UNIX_EPOCH,
                [10, 0, 0, 1].into(),
            )),
            aisles: [("a".into(), [1, -2].into()), ("7".into(), [].into())].into(),
            spots: [(1, Some('x')), (1, None)].into(),
            outside: beans::json::from_str(OUTSIDE).expect("each leaf parses"),
            login: Some(Login {
                user: "ann".into(),
                password: SECRETS[0].into(),
                pins: [(pin, vec![Code(1)])].into(),
            }),
            note: "note".into(),
            extra: beans::json::from_str(r#"{"a":[1,null,{"b":"c"}]}"#).expect("it is JSON"),
            branch: Some(Box::default()),
        }
    }
}

/// Only this workspace builds jiff with no time zone database.
#[test]
fn utc_is_read_back_with_no_time_zone_database() {
    let zoned = jiff::ZonedDateTime::new(jiff::Timestamp::UNIX_EPOCH, jiff::tz::TimeZone::UTC);
    assert!(zoned.to_string().parse::<jiff::ZonedDateTime>().is_err());
    assert_eq!(
        Value::of(&zoned).to::<jiff::ZonedDateTime>().unwrap(),
        zoned
    );
}
