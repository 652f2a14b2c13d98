//! Beans with arrays, dates, declared types and Guava, as Joda-Beans 2 and 3 wrote them.

use std::collections::{BTreeMap, BTreeSet};

use beans::{Bean, Modeled, Value};

use super::file;
use crate::formats::{Format, JODA};
use crate::joda::declared::{Boxed, Point, Rounding, Rule, Shift, Step};

/// Reads every file of one bean, checks that those of version 2 are written back as they are, and
/// gives the bean.
#[track_caller]
fn read_and_write_back<T: Modeled>(name: &str, version_3: &[&str]) -> T {
    let document = |extension: &str| file(&format!("joda-typed/{name}.{extension}"));
    let originals = [
        (Format::Xml, "xml"),
        (Format::JodaJson, "json"),
        (Format::Binary, "bin"),
    ];
    let shown = |bytes: Vec<u8>| bytes.escape_ascii().to_string();
    for extension in ["xml", "json", "bin"].iter().chain(version_3) {
        let value: Value = beans::from_slice(&document(extension)).unwrap();
        JODA.iter().for_each(|format| format.assert_keeps(&value));
        for read in [beans::from_slice::<T>(&document(extension)), value.to()] {
            let read = read.unwrap_or_else(|error| panic!("{name}.{extension}: {error}"));
            for (format, original) in originals {
                let written = shown(format.write(&read).unwrap());
                assert_eq!(
                    written,
                    shown(document(original)),
                    "from {name}.{extension}"
                );
            }
        }
    }
    for (format, extension) in originals {
        let value: Value = format.read(document(extension)).unwrap();
        assert_eq!(
            shown(format.write(&value).unwrap()),
            shown(document(extension)),
            "as a Value"
        );
    }
    beans::from_slice(&document("xml")).unwrap()
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Samples")]
struct Samples {
    #[bean(java = "double[]")]
    doubles: Vec<f64>,
    #[bean(java = "double[]")]
    empty: Vec<f64>,
    #[bean(java = "double[]")]
    odd: [f64; 4],
    #[bean(java = "float[]")]
    floats: Vec<f32>,
    #[bean(java = "int[]")]
    ints: Vec<i32>,
    #[bean(java = "long[]")]
    longs: Vec<i64>,
    #[bean(java = "short[]")]
    shorts: Vec<i16>,
    #[bean(java = "boolean[]")]
    flags: Vec<bool>,
    #[bean(java = "char[]")]
    chars: Vec<char>,
    #[bean(java = "byte[]")]
    bytes: Vec<i8>,
    #[bean(java = "double[][]")]
    matrix: Vec<Vec<f64>>,
    #[bean(java = "int[][]")]
    counts: Vec<Vec<u8>>,
    #[bean(java = "List<double[]>")]
    rows: Vec<Vec<f64>>,
    #[bean(java = "Map<String, int[]>")]
    named: BTreeMap<String, Vec<i32>>,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn arrays() {
    let samples: Samples = read_and_write_back("arrays", &["v3.json", "v3.bin"]);
    assert_eq!(samples.doubles, [1.0, -2.5, 1e7, 1e-4]);
    assert_eq!(samples.chars, ['a', ',', '<', 'é']);
    assert_eq!(samples.bytes, [1, 2, -1]);
    assert_eq!(samples.counts, [vec![1], vec![2, 3]]);
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Times", rename_all = "camelCase")]
struct Times<Date, Time: Ord, Local, Offset, Instant, Duration, Day> {
    #[bean(java = "LocalDate")]
    date: Date,
    #[bean(java = "LocalTime")]
    time: Time,
    #[bean(java = "List<LocalTime>")]
    times: Vec<Time>,
    #[bean(java = "LocalDateTime")]
    local: Local,
    #[bean(java = "OffsetDateTime")]
    offset: Offset,
    #[bean(java = "OffsetDateTime")]
    offset_utc: Instant,
    #[bean(java = "ZonedDateTime")]
    zoned: jiff::ZonedDateTime,
    #[bean(java = "ZonedDateTime")]
    zoned_offset: Offset,
    #[bean(java = "ZonedDateTime")]
    zoned_utc: Offset,
    #[bean(java = "Instant")]
    instant: Instant,
    #[bean(java = "java.util.Date")]
    legacy: Instant,
    #[bean(java = "List<Period>")]
    periods: Vec<jiff::Span>,
    #[bean(java = "List<Duration>")]
    durations: Vec<Duration>,
    #[bean(java = "DayOfWeek")]
    day: Day,
    #[bean(java = "Month")]
    month: chrono::Month,
    #[bean(java = "Map<LocalTime, DayOfWeek>")]
    by_time: BTreeMap<Time, Day>,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn times() {
    use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
    use jiff::{SignedDuration, Timestamp, ZonedDateTime, civil};
    type Chrono = Times<
        NaiveDate,
        NaiveTime,
        NaiveDateTime,
        DateTime<FixedOffset>,
        DateTime<Utc>,
        TimeDelta,
        chrono::Weekday,
    >;
    type Jiff = Times<
        civil::Date,
        civil::Time,
        civil::DateTime,
        ZonedDateTime,
        Timestamp,
        SignedDuration,
        civil::Weekday,
    >;
    let times: Chrono = read_and_write_back("times", &[]);
    assert_eq!(times.durations[3], TimeDelta::milliseconds(-5_430_250));
    assert_eq!(times.day, chrono::Weekday::Sat);
    let times: Jiff = read_and_write_back("times", &[]);
    assert_eq!(times.periods[0].get_months(), -3);
    assert_eq!(times.zoned_offset.offset().seconds(), -5 * 3600);
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Holder", rename_all = "camelCase")]
struct Holder {
    #[bean(java = "Object")]
    text: String,
    #[bean(java = "Object")]
    whole: i32,
    #[bean(java = "Object")]
    wide: i64,
    #[bean(java = "Object")]
    real: f64,
    #[bean(java = "Object")]
    single: f32,
    #[bean(java = "Object")]
    flag: bool,
    #[bean(java = "Object")]
    date: chrono::NaiveDate,
    #[bean(java = "Object")]
    list: Vec<i64>,
    #[bean(java = "Object")]
    point: Point,
    boxed_long: Boxed<i64>,
    boxed_text: Boxed<String>,
    #[bean(java = "Box<LocalDate>")]
    boxed_date: Boxed<jiff::civil::Date>,
    boxed_point: Boxed<Point>,
    #[bean(java = "Rounding")]
    rounding: Rounding,
    #[bean(java = "Rule")]
    rule: Rounding,
    #[bean(java = "List<Rule>")]
    rules: Vec<Rule>,
    #[bean(java = "Map<Object, Double>")]
    by_text: BTreeMap<String, f64>,
    #[bean(java = "Map<Object, String>")]
    by_number: BTreeMap<i32, String>,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn declared() {
    let holder: Holder = read_and_write_back("declared", &[]);
    assert_eq!(
        holder.rules[1..3],
        [Rule::Shift(Shift::None), Rule::Step(Step { size: 5 })]
    );
    assert_eq!(holder.boxed_long.content, 9);
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Nested", rename_all = "camelCase")]
struct Nested {
    #[bean(java = "List<Byte>")]
    bytes: Vec<u8>,
    longs: Vec<i64>,
    #[bean(java = "String[]")]
    words: Vec<Option<String>>,
    #[bean(java = "String[][]")]
    cells: Vec<Vec<String>>,
    #[bean(java = "Point[]")]
    points: Vec<Point>,
    #[bean(java = "Collection<String>")]
    any_kind: Vec<String>,
    #[bean(java = "Optional<List<String>>")]
    tags: Option<Vec<String>>,
    #[bean(java = "Optional<List<String>>")]
    no_tags: Option<Vec<String>>,
    #[bean(java = "List<List<Long>>")]
    two: Vec<Vec<i64>>,
    #[bean(java = "List<List<List<Long>>>")]
    three: Vec<Vec<Vec<i64>>>,
    #[bean(java = "Map<String, Map<String, Set<Integer>>>")]
    deep: BTreeMap<String, BTreeMap<String, BTreeSet<i32>>>,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn nested() {
    let nested: Nested = read_and_write_back("nested", &["v3.json", "v3.bin"]);
    assert_eq!(nested.bytes, [1, 255, 127]);
    assert_eq!(nested.words, [Some("a".into()), None, Some(String::new())]);
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Stock", rename_all = "camelCase")]
struct Stock {
    #[bean(java = "Multiset<String>")]
    counts: BTreeMap<String, usize>,
    #[bean(java = "Multiset<String>")]
    no_counts: BTreeMap<String, u8>,
    #[bean(java = "ListMultimap<String, Integer>")]
    lists: BTreeMap<String, Vec<i32>>,
    #[bean(java = "SetMultimap<Integer, String>")]
    sets: BTreeMap<i32, BTreeSet<String>>,
    #[bean(java = "ListMultimap<Point, String>")]
    by_point: BTreeMap<Point, Vec<String>>,
    #[bean(java = "BiMap<String, Integer>")]
    codes: BTreeMap<String, i32>,
    #[bean(java = "Table<String, Integer, Double>")]
    table: BTreeMap<String, BTreeMap<i32, f64>>,
    hidden_counts: Value,
    #[bean(java = "Object")]
    hidden_lists: Value,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn guava() {
    let stock: Stock = read_and_write_back("guava", &["v3.json", "v3.bin"]);
    assert_eq!(stock.counts, [("a".into(), 3), ("b".into(), 1)].into());
    assert_eq!(stock.lists["a"], [2, 1, 2]);
    assert_eq!(stock.table["s"][&1], 2.5);
    assert_eq!(stock.hidden_counts.get("z"), Some(&2.into()));
}

type Grid<T> = Vec<Vec<Option<T>>>;

#[derive(Bean)]
#[bean(name = "com.example.typed.Board")]
struct Board {
    #[bean(java = "Grid<String>")]
    dense: Grid<String>,
    #[bean(java = "Grid<Double>")]
    sparse: Grid<f64>,
    #[bean(java = "Grid<Integer>")]
    quarter: Grid<i32>,
    #[bean(java = "Grid<Point>")]
    points: Grid<Point>,
    #[bean(java = "Grid<String>")]
    blank: Grid<String>,
    #[bean(java = "Grid<String>")]
    zero: Grid<String>,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn grid() {
    let board: Board = read_and_write_back("grid", &[]);
    assert_eq!(board.sparse[2], [None, None, None, Some(1.5)]);
    assert_eq!(board.blank, [[None, None, None], [None, None, None]]);
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Numbers", rename_all = "camelCase")]
struct Numbers {
    nan: f64,
    #[bean(java = "double")]
    low: f64,
    high: f32,
    #[bean(java = "long")]
    plain: i64,
    #[bean(java = "Double")]
    boxed_nan: f64,
    boxed_long: Option<i64>,
    #[bean(java = "Short")]
    boxed_short: i16,
    #[bean(java = "Float")]
    boxed_float: f32,
    doubles: Vec<f64>,
    totals: BTreeMap<String, i64>,
    #[bean(java = "Object")]
    any_nan: f64,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn numbers() {
    let numbers: Numbers = read_and_write_back("numbers", &["v3.json"]);
    assert!(numbers.any_nan.is_nan());
    assert_eq!((numbers.boxed_long, numbers.boxed_short), (Some(4), 5));
}
