//! Logs, Java's types, serde's shapes and `version_field` as they are stored, which every release
//! must open. Add to the files; never change one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use beans::{Bean, DynBean, LogEntry, Modeled, Result, Value};
use bson::oid::ObjectId;
use jiff::{SignedDuration, Span, Timestamp, ToSpan, ZonedDateTime, civil};

use super::Format;

/// The formats that a value can be stored in, by the extensions of their fixtures.
pub(crate) const EXTENSIONS: [&str; 6] = [
    "joda.json",
    "xml",
    "joda.bin",
    "json",
    "bson",
    "postcard.bin",
];

fn format(extension: &str) -> Format {
    match extension {
        "json" => Format::Json,
        "joda.json" => Format::JodaJson,
        "xml" => Format::Xml,
        "joda.bin" => Format::Binary,
        other => panic!("no format has the extension {other}"),
    }
}

fn bytes(name: &str, extension: &str) -> Vec<u8> {
    let file = format!("fixtures/{name}.{extension}");
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(&file)).expect(&file)
}

/// What `tests/fixtures/NAME.EXTENSION` holds.
pub(crate) fn open<T: Modeled>(name: &str, extension: &str) -> T {
    let stored = &bytes(name, extension)[..];
    let opened = match extension {
        "bson" => beans::bson::from_document(&bson::Document::from_reader(stored).unwrap()),
        "postcard.bin" => beans::postcard::from_slice(stored),
        other => format(other).read(stored),
    };
    opened.unwrap_or_else(|error| panic!("{name}.{extension}: {error}"))
}

fn write<T: Modeled>(extension: &str, value: &T) -> Result<Vec<u8>> {
    match extension {
        "bson" => Ok(beans::bson::to_document(value)?.to_vec().unwrap()),
        "postcard.bin" => beans::postcard::to_vec(value),
        other => format(other).write_pretty(value),
    }
}

#[track_caller]
pub(crate) fn assert_written_as<T: Modeled>(name: &str, extension: &str, value: &T) {
    assert_eq!(
        write(extension, value).unwrap().escape_ascii().to_string(),
        bytes(name, extension).escape_ascii().to_string(),
        "{name}.{extension}"
    );
}

#[track_caller]
fn assert_stored<T: Modeled>(name: &str, extensions: &[&str], value: &T) {
    for extension in extensions {
        assert_written_as(name, extension, value);
        beans::assert_same!(&open::<T>(name, extension), value, "{name}.{extension}");
    }
}

#[derive(Bean)]
struct Hall {
    seats: Vec<Seat>,
    prices: BTreeMap<String, f64>,
    #[bean(secret)]
    pin: u16,
}

#[derive(Bean)]
struct Seat {
    #[bean(id)]
    number: u32,
    guest: Option<String>,
}

#[derive(Bean)]
struct Log {
    entries: Vec<LogEntry>,
}

#[test]
fn a_log_has_every_kind_of_entry() {
    let hall = |numbers: [u32; 4], guest: Option<&str>, price, pin| Hall {
        seats: Vec::from(numbers.map(|number| Seat {
            number,
            guest: guest.filter(|_| number == 3).map(String::from),
        })),
        prices: [("front row".into(), price)].into(),
        pin,
    };
    let before = hall([1, 2, 3, 4], None, 9.5, 1);
    let after = hall([4, 1, 3, 5], Some("Zoë"), 12.25, 2);
    let log = Log {
        entries: beans::diff(&before, &after).to_log(),
    };
    assert_stored(
        "log/hall",
        &["joda.json", "xml", "joda.bin", "postcard.bin"],
        &log,
    );

    // These have no type names, so a seat comes back as a map of its properties.
    for extension in ["json", "bson"] {
        assert_written_as("log/hall", extension, &log);
        assert_written_as("log/hall", extension, &open::<Log>("log/hall", extension));
    }
}

trait Shape: DynBean {}

#[derive(Bean)]
#[bean(name = "com.example.Point")]
struct Point {
    x: i32,
}

#[derive(Bean)]
#[bean(name = "com.example.round.Circle")]
struct Circle {
    radius: f64,
}

impl Shape for Point {}
impl Shape for Circle {}
beans::implementors!(dyn Shape: Point, Circle);

fn shapes() -> Vec<Box<dyn Shape>> {
    vec![Box::new(Point { x: 1 }), Box::new(Circle { radius: 0.5 })]
}

#[derive(Bean)]
#[bean(name = "com.example.Declared")]
struct Declared {
    #[bean(flatten)]
    superclass: Point,
    #[bean(java = "double[]")]
    rates: Vec<f64>,
    #[bean(java = "boolean[]")]
    flags: Vec<bool>,
    #[bean(java = "char[]")]
    letters: Vec<char>,
    #[bean(java = "byte[]")]
    raw: Vec<i8>,
    #[bean(java = "String[][]")]
    rows: Vec<Vec<String>>,
    #[bean(java = "Point[]")]
    points: Vec<Point>,
    #[bean(java = "List<Byte>")]
    bytes: Vec<u8>,
    #[bean(java = "Optional<List<String>>")]
    notes: Option<Vec<String>>,
    #[bean(java = "Object")]
    id: i64,
    #[bean(java = "Locatable")]
    origin: Point,
    #[bean(java = "List<Shape>")]
    shapes: Vec<Box<dyn Shape>>,
    #[bean(java = "LocalDateTime")]
    local: civil::DateTime,
    #[bean(java = "Instant")]
    instant: Timestamp,
    #[bean(java = "Date")]
    date: Timestamp,
    #[bean(java = "ZonedDateTime")]
    zoned: ZonedDateTime,
    #[bean(java = "Period")]
    tenor: Span,
    #[bean(java = "Duration")]
    lag: SignedDuration,
    #[bean(java = "DayOfWeek")]
    day: civil::Weekday,
}

#[test]
fn java_declarations_decide_the_joda_documents() {
    let instant = "2024-02-29T11:00:00.25Z".parse().unwrap();
    let declared = Declared {
        superclass: Point { x: 7 },
        rates: vec![0.01, 1e7],
        flags: vec![true, false],
        letters: vec!['a', 'é'],
        raw: vec![-1, 2],
        rows: vec![vec!["a".into(), "b".into()], vec![]],
        points: vec![Point { x: 2 }],
        bytes: vec![1, 255],
        notes: Some(vec!["first".into()]),
        id: 7,
        origin: Point { x: 0 },
        shapes: shapes(),
        local: civil::date(2024, 2, 29).at(11, 0, 0, 0),
        instant,
        date: instant,
        zoned: "2024-02-29T11:00+05:30[+05:30]".parse().unwrap(),
        tenor: (-1).years().months(2),
        lag: SignedDuration::from_mins(-90),
        day: civil::Weekday::Saturday,
    };
    assert_stored("java/declared", &EXTENSIONS[..3], &declared);
}

#[derive(Bean)]
#[bean(name = "com.example.Guava")]
struct Guava {
    #[bean(java = "Multiset<String>")]
    counts: BTreeMap<String, u32>,
    #[bean(java = "ListMultimap<String, Integer>")]
    lists: BTreeMap<String, Vec<i32>>,
    #[bean(java = "SetMultimap<String, Integer>")]
    sets: BTreeMap<String, BTreeSet<i32>>,
    #[bean(java = "BiMap<String, Integer>")]
    codes: BTreeMap<String, i32>,
    #[bean(java = "Table<String, Integer, Boolean>")]
    table: BTreeMap<String, BTreeMap<i32, bool>>,
    #[bean(java = "Grid<Integer>")]
    dense: Vec<Vec<Option<i32>>>,
    #[bean(java = "List<Grid<Long>>")]
    sparse: Vec<Vec<Vec<Option<i64>>>>,
}

#[test]
fn each_guava_collection_has_its_form() {
    let guava = Guava {
        counts: [("a".into(), 2), ("b".into(), 1)].into(),
        lists: [("a".into(), vec![2, 2]), ("b".into(), vec![1])].into(),
        sets: [("a".into(), [1, 2].into())].into(),
        codes: [("a".into(), 1), ("b".into(), 2)].into(),
        table: [("row".into(), [(1, true), (2, false)].into())].into(),
        dense: vec![vec![Some(1), None], vec![Some(3), Some(4)]],
        sparse: vec![vec![vec![None; 4], vec![None, None, Some(7), None]]],
    };
    assert_stored("java/guava", &EXTENSIONS[..3], &guava);
}

#[derive(Bean)]
#[bean(serde)]
#[serde(rename_all = "camelCase")]
struct Job {
    #[serde(flatten)]
    base: Point,
    steps: Vec<Step>,
    events: Vec<Event>,
    limits: Vec<Limit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(with = "chrono::serde::ts_seconds")]
    started_at: chrono::DateTime<chrono::Utc>,
    #[bean(opaque)]
    tool: Release,
    extra: serde_json::Value,
    shapes: Vec<Box<dyn Shape>>,
    #[serde(flatten)]
    labels: BTreeMap<String, String>,
}

#[derive(Bean)]
#[bean(tag = "type")]
enum Step {
    Run { command: String },
    Draw(Circle),
    Wait,
}

#[derive(Bean)]
#[bean(tag = "t", content = "c")]
enum Event {
    Moved(i32, i32),
    Said(String),
    Left,
}

#[derive(Bean)]
#[bean(untagged)]
enum Limit {
    Count(u32),
    Named(String),
    Between { low: u32, high: u32 },
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Release {
    major: u32,
    label: String,
}

#[test]
fn tags_flattening_and_functions_shape_each_document() {
    let job = Job {
        base: Point { x: 7 },
        steps: vec![
            Step::Run {
                command: "make".into(),
            },
            Step::Draw(Circle { radius: 1.5 }),
            Step::Wait,
        ],
        events: vec![Event::Moved(1, -2), Event::Said("hi".into()), Event::Left],
        limits: vec![
            Limit::Count(3),
            Limit::Named("none".into()),
            Limit::Between { low: 1, high: 2 },
        ],
        notes: vec![],
        started_at: chrono::DateTime::from_timestamp(1_709_204_400, 0).unwrap(),
        tool: Release {
            major: 2,
            label: "beta".into(),
        },
        extra: serde_json::json!({ "retries": [1, 2.5, null, true] }),
        shapes: shapes(),
        labels: [("x-team".into(), "core".into())].into(),
    };
    assert_stored("shapes/job", &EXTENSIONS, &job);
}

#[derive(Bean)]
#[bean(version = 2, version_field = "v", migrate = to_pence)]
struct Price {
    amount: i64,
    pay: Pay,
}

#[derive(Bean)]
#[bean(version = 3, version_field = "v")]
enum Pay {
    Card(u32),
}

fn to_pence(price: &mut Value, _from: u32) -> Result<()> {
    let pounds: i64 = price.get("amount").cloned().unwrap_or_default().to()?;
    price.insert("amount", pounds * 100).map(drop)
}

#[test]
fn a_version_field_is_a_property_and_an_older_one_is_migrated() {
    #[derive(Bean)]
    #[bean(name = "Price", version = 1, version_field = "v")]
    struct InPounds {
        amount: i64,
        pay: Pay,
    }
    let price = Price {
        amount: 500,
        pay: Pay::Card(7),
    };
    assert_stored("versions/price-v2", &EXTENSIONS, &price);

    // Postcard has no names, so it cannot migrate.
    for extension in &EXTENSIONS[..5] {
        let older = InPounds {
            amount: 5,
            pay: Pay::Card(7),
        };
        assert_written_as("versions/price-v1", extension, &older);
        beans::assert_same!(open::<Price>("versions/price-v1", extension), price);
    }
}

#[test]
fn what_the_bson_crate_serializes_has_bsons_own_types() {
    #[derive(Bean)]
    struct Native {
        #[bean(opaque, rename = "_id")]
        id: ObjectId,
        #[bean(opaque)]
        seen: bson::DateTime,
        #[bean(opaque)]
        total: bson::Decimal128,
    }
    let native = Native {
        id: ObjectId::from_bytes(*b"twelve bytes"),
        seen: bson::DateTime::from_millis(1_709_204_400_250),
        total: "9.50".parse().unwrap(),
    };
    assert_stored("bson/native", &["bson"], &native);
    assert_eq!(
        bson::Document::from_reader(&bytes("bson/native", "bson")[..]).unwrap(),
        bson::doc! { "_id": native.id, "seen": native.seen, "total": native.total }
    );
}
