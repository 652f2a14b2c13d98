//! The std and outside types that are modeled, and their text forms.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::net::{IpAddr, Ipv6Addr, SocketAddr, SocketAddrV6};
use std::num::{NonZero, Wrapping};
use std::ops::Bound;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use beans::ErrorKind::*;
use beans::prelude::*;
use beans::{Value, compare, display, equal, hash, set, set_str};
use chrono::{DateTime, FixedOffset, Utc};
use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;
use serde::{Serialize, de::DeserializeOwned};

use super::{assert_refused, error};

fn parse<T: Modeled>(text: &str) -> beans::Result<T> {
    Value::from(text).to()
}

#[track_caller]
fn assert_text<T: Modeled + PartialEq + Debug>(value: T, text: &str) {
    assert_eq!(display(&value).to_string(), text);
    assert_eq!(parse::<T>(text).unwrap(), value);
}

#[track_caller]
fn assert_unparsed<T: Modeled>(texts: &[&str]) {
    for text in texts {
        assert_eq!(
            parse::<T>(text).err().map(|error| error.kind()),
            Some(Conversion),
            "{text}"
        );
    }
}

/// The texts are in ascending order, and are what serde writes.
#[track_caller]
fn assert_as_serde<T: Modeled + Serialize + DeserializeOwned>(texts: &[&str]) {
    let theirs = |text: &&str| serde_json::from_value::<T>((*text).into()).unwrap();
    let values: Vec<T> = texts.iter().map(theirs).collect();
    for (i, (value, text)) in values.iter().zip(texts).enumerate() {
        assert_eq!(serde_json::to_value(value).unwrap(), *text);
        assert_eq!(display(value).to_string(), *text);
        assert_eq!(hash(value), hash(&Value::of(value)));
        for (j, other) in texts.iter().enumerate() {
            let other = parse::<T>(other).unwrap();
            assert_eq!(
                (compare(value, &other), equal(value, &other)),
                (i.cmp(&j), i == j),
                "{i} and {j}"
            );
        }
    }
    assert_unparsed::<T>(&["", "?", "é"]);
}

#[test]
fn addresses_are_written_as_serde_writes_them_and_ordered_by_number() {
    assert_as_serde::<IpAddr>(&["9.0.0.1", "10.0.0.1", "::1"]);
    assert_as_serde::<SocketAddr>(&["10.0.0.1:9", "10.0.0.1:10", "[fe80::1%2]:80"]);
}

#[test]
fn chrono_types_are_written_as_serde_writes_them() {
    assert_as_serde::<chrono::NaiveDate>(&["-0001-12-31", "2024-02-29", "+12345-01-01"]);
    assert_as_serde::<chrono::NaiveTime>(&["09:30:00", "09:30:00.500", "23:59:60"]);
    assert_as_serde::<chrono::NaiveDateTime>(&["2024-02-29T09:30:00.000001"]);
    assert_as_serde::<DateTime<Utc>>(&["2024-02-29T09:30:00Z", "2024-02-29T09:30:00.250Z"]);
    assert_as_serde::<DateTime<FixedOffset>>(&[
        "2024-01-01T12:00:00+05:30",
        "2024-01-01T09:00:00Z",
        "2024-01-01T10:00:00+01:00",
    ]);
    assert_as_serde::<chrono::Weekday>(&["Mon", "Fri"]);
    assert_as_serde::<chrono::Month>(&["January", "April"]);
    assert_text(chrono::TimeDelta::milliseconds(-1500), "-PT1.5S");
    assert_text(chrono::TimeDelta::MIN, "-PT2562047788015H12M55.807S");
}

#[test]
fn jiff_types_are_written_as_serde_writes_them() {
    use jiff::civil;
    assert_as_serde::<civil::Date>(&["-000001-12-31", "2024-02-29"]);
    assert_as_serde::<civil::Time>(&["09:30:00", "09:30:00.5"]);
    assert_as_serde::<civil::DateTime>(&["2024-02-29T09:30:00"]);
    assert_as_serde::<civil::ISOWeekDate>(&["2024-W09-4"]);
    assert_as_serde::<jiff::Timestamp>(&["1969-12-31T23:59:59Z", "1969-12-31T23:59:59.5Z"]);
    assert_as_serde::<jiff::SignedDuration>(&["-PT1S", "PT9S", "PT10S"]);
    assert_as_serde::<jiff::Span>(&["P1M", "P30D"]);
    assert_as_serde::<jiff::ZonedDateTime>(&[
        "2024-01-01T09:00:00+00:00[UTC]",
        "2024-01-01T10:00:00+01:00[+01:00]",
    ]);
}

#[test]
fn uuids_urls_and_decimals_are_written_as_serde_writes_them() {
    assert_as_serde::<uuid::Uuid>(&["67e55044-10b1-426f-9247-bb680e5fe0c8"]);
    assert_as_serde::<url::Url>(&["https://example.org/", "https://example.org/a?b=%20"]);
    assert_as_serde::<Decimal>(&["-10", "9.5", "9.50", "79228162514264337593543950335"]);
}

#[test]
fn a_decimal_is_read_exactly_or_not_at_all() {
    assert_eq!(parse::<Decimal>("1.5E3").unwrap(), Decimal::from(1500));
    assert!(equal(&parse("-0.0").unwrap(), &-Decimal::new(0, 1)));
    assert_unparsed::<Decimal>(&[
        "0.12345678901234567890123456789012",
        "1e99",
        "1e-99",
        &"0".repeat(1_000_000),
    ]);
}

#[test]
fn non_zero_integers_are_numbers_that_refuse_zero() {
    let mut number = NonZero::<i16>::MAX;
    set(&mut number, "", -3).unwrap();
    assert_eq!((number.get(), Value::of(&number)), (-3, Value::from(-3)));
    assert_refused(set(&mut number, "", 0), Conversion, "");
    assert_unparsed::<NonZero<u8>>(&["0", "256", "-1"]);
}

#[test]
fn a_duration_is_written_as_java_writes_it() {
    assert_text(Duration::ZERO, "PT0S");
    assert_text(Duration::from_millis(1500), "PT1.5S");
    assert_text(Duration::from_secs(10), "PT10S");
    assert_text(Duration::from_secs(48 * 3600), "PT48H");
    assert_text(Duration::new(3660, 1), "PT1H1M0.000000001S");
    assert_text(Duration::MAX, "PT5124095576030431H15.999999999S");
    assert!(compare(&Duration::from_secs(9), &Duration::from_secs(10)).is_lt());
}

#[test]
fn a_duration_is_also_read_as_people_write_it() {
    for (text, millis) in [
        ("90s", 90_000),
        ("500ms", 500),
        ("2h", 7_200_000),
        ("1h 30m", 5_400_000),
        ("0.25 s", 250),
        ("1000us", 1),
        ("P1DT1S", 86_401_000),
        ("pt1m", 60_000),
    ] {
        assert_eq!(
            parse::<Duration>(text).unwrap(),
            Duration::from_millis(millis),
            "{text}"
        );
    }
    assert_unparsed::<Duration>(&[
        "",
        "5",
        "s",
        "-1s",
        "1M",
        "1s1h",
        "1s1s",
        "1..5s",
        "0.5ns",
        "P",
        "PT",
        "P1M",
        "P1DT",
        "18446744073709551615d",
    ]);
}

#[test]
fn a_system_time_is_rfc_3339_also_before_1970() {
    let epoch = SystemTime::UNIX_EPOCH;
    assert_text(epoch, "1970-01-01T00:00:00Z");
    assert_text(
        epoch - Duration::from_millis(500),
        "1969-12-31T23:59:59.500Z",
    );
    assert_text(
        epoch + Duration::from_secs(253_402_300_800),
        "+10000-01-01T00:00:00Z",
    );
    assert_eq!(
        parse::<SystemTime>("1970-01-01 01:30:00+01:30").unwrap(),
        epoch
    );
    assert_unparsed::<SystemTime>(&[
        "",
        "1970-01-01",
        "1970-01-01T00:00:00",
        "2023-02-29T00:00:00Z",
        "1900-02-29T00:00:00Z",
        "1970-00-01T00:00:00Z",
        "1970-01-00T00:00:00Z",
        "1970-01-01T24:00:00Z",
        "1970-01-01T00:00:001Z",
        "1970-01-01T00:00:00.Z",
        "1970-01-01T00:00:00+01:00x",
        "1970-+1-01T00:00:00Z",
        "1970-1é-01T00:00:00Z",
        "9223372036854775807-01-01T00:00:00Z",
    ]);
}

#[test]
fn system_times_agree_with_chronos_calendar() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let nanos = [0, 250_000_000, 1_000, 100][random.usize(..4)];
        let theirs =
            DateTime::from_timestamp(random.i64(-11_000_000_000..400_000_000_000), nanos).unwrap();
        assert_text(SystemTime::from(theirs), &display(&theirs).to_string());
    }
}

#[test]
fn a_path_buf_is_a_string_that_keeps_its_spelling() {
    let mut path = PathBuf::new();
    set(&mut path, "", "a//b").unwrap();
    assert_text(path.clone(), "a//b");
    assert!(!equal(&path, &"a/b".into()));
}

#[test]
fn a_value_that_its_text_cannot_hold_does_not_come_back_as_another() {
    #[track_caller]
    fn assert_lossy<T: Modeled>(value: T) {
        assert!(
            error(Value::of(&value).to::<T>())
                .to_string()
                .contains("no exact text form")
        );
    }
    assert_lossy(SocketAddr::V6(SocketAddrV6::new(
        Ipv6Addr::LOCALHOST,
        80,
        5,
        0,
    )));
    assert_lossy(DateTime::UNIX_EPOCH.with_timezone(&FixedOffset::east_opt(61).unwrap()));
    assert_lossy(DateTime::<Utc>::MAX_UTC.with_timezone(&FixedOffset::east_opt(3600).unwrap()));
    #[cfg(unix)]
    assert_lossy(PathBuf::from(
        <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"a\xff"),
    ));
}

#[test]
fn an_index_map_keeps_its_order_but_is_not_compared_by_it() {
    let mut map = IndexMap::from([("b".to_string(), 1), ("a".to_string(), 2)]);
    set(&mut map, "0", 3).unwrap();
    assert_eq!(display(&map).to_string(), r#"{"b": 1, "a": 2, "0": 3}"#);
    let back: IndexMap<String, i32> = Value::of(&map).to().unwrap();
    assert!(back.keys().eq(map.keys()));
    let (a, b) = (IndexSet::from([1, 2]), IndexSet::from([2, 1]));
    assert!(equal(&a, &b) && hash(&a) == hash(&b));
    assert_eq!(
        display(&Value::of(&b).to::<IndexSet<i32>>().unwrap()).to_string(),
        "{2, 1}"
    );
}

#[test]
fn the_plain_records_of_std_are_beans_and_enums() {
    type Records = (
        Vec<Result<u8, String>>,
        std::ops::Range<u8>,
        std::ops::RangeInclusive<u8>,
        VecDeque<Bound<u8>>,
        Wrapping<u8>,
    );
    let mut records: Records = (
        vec![Ok(1), Err("no".into())],
        1..2,
        3..=4,
        [Bound::Excluded(5)].into(),
        Wrapping(6),
    );
    set(&mut records, "[1].end", 9).unwrap();
    set(&mut records, "[4]", 7).unwrap();
    assert_refused(set(&mut records, "[2].end", 9), ReadOnly, "[2].end");
    assert_eq!(
        display(&records).to_string(),
        r#"([Ok(1), Err("no")], Range { start: 1, end: 9 }, RangeInclusive { start: 3, end: 4 }, [Excluded(5)], 7)"#
    );
    set_str(&mut records, "[3][0]", "Unbounded").unwrap();
    assert_eq!(Value::of(&records).to::<Records>().unwrap(), records);
}

#[test]
fn a_refused_patch_leaves_an_index_map_in_its_order() {
    #[derive(Bean, Clone, Debug)]
    #[bean(validate = |both| if both.0.len() == 3 { Ok(()) } else { Err("three") })]
    struct Both(IndexMap<u8, u8>, IndexSet<u8>);

    let before = Both([(3, 0), (1, 0), (2, 0)].into(), [3, 1, 2].into());
    let after = Both([(1, 1), (4, 0)].into(), [1, 4].into());
    let (patch, mut value) = (beans::diff(&before, &after).to_patch(), before.clone());
    assert_refused(patch.apply(&mut value), Invalid, "");
    assert_eq!(format!("{value:?}"), format!("{before:?}"));
}

#[test]
fn a_patch_carries_text_leaves_and_the_records_of_std() {
    let value = |n: u8| {
        let shared: std::rc::Rc<[u8]> = (0..n).collect();
        let price = Decimal::new(10_i64.pow(n.into()), n.into());
        (
            shared,
            0..=n,
            price,
            Duration::from_secs(n.into()),
            n.checked_sub(2).ok_or(n),
        )
    };
    let mut patched = value(1);
    beans::diff(&value(1), &value(2))
        .to_patch()
        .apply(&mut patched)
        .unwrap();
    assert_eq!(format!("{patched:?}"), format!("{:?}", value(2)));
}
