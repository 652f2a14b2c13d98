//! Java's spellings of dates, times and spans.

use chrono::{DateTime, FixedOffset, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use jiff::{SignedDuration, Span, Timestamp, ToSpan, ZonedDateTime, civil};

use super::declared::{assert_written, holder, read, read_both, unwritable};
use crate::formats::Holder;

/// Asserts that Java's text is read with no declaration, and written back with one.
macro_rules! assert_spelt {
    ($java:literal, $type:ty, $text:literal, $own:literal) => {{
        let json = concat!('"', $text, '"');
        let read: Holder<$type> = read_both(&format!("{{\"held\":{json}}}")).unwrap();
        assert_eq!(beans::display(&read.held).to_string(), $own);
        assert_written!($java, $type, read.held, json, concat!("<v>", $text, "</v>"));
    }};
}

#[test]
fn seconds_are_left_out_and_a_fraction_has_three_six_or_nine_digits() {
    assert_spelt!("LocalTime", NaiveTime, "07:15", "07:15:00");
    assert_spelt!("LocalTime", civil::Time, "07:15:00.250", "07:15:00.25");
    assert_spelt!(
        "LocalDateTime",
        NaiveDateTime,
        "+12000-01-02T03:04",
        "+12000-01-02T03:04:00"
    );
    assert_spelt!("LocalDate", civil::Date, "-0044-03-15", "-000044-03-15");
    assert_spelt!(
        "Instant",
        Timestamp,
        "2001-02-03T04:05:00.000100Z",
        "2001-02-03T04:05:00.0001Z"
    );
    assert_spelt!(
        "Date",
        DateTime<Utc>,
        "2001-02-03T04:05:00.000+00:00",
        "2001-02-03T04:05:00Z"
    );
}

#[test]
fn an_offset_needs_no_zone() {
    assert_spelt!(
        "OffsetDateTime",
        DateTime<FixedOffset>,
        "2001-02-03T04:05-00:30",
        "2001-02-03T04:05:00-00:30"
    );
    assert_spelt!(
        "ZonedDateTime",
        ZonedDateTime,
        "2001-02-03T04:05+01:00",
        "2001-02-03T04:05:00+01:00[+01:00]"
    );
    assert_spelt!(
        "ZonedDateTime",
        ZonedDateTime,
        "2001-02-03T04:05Z",
        "2001-02-03T04:05:00+00:00[UTC]"
    );
    assert_spelt!(
        "ZonedDateTime",
        ZonedDateTime,
        "1800-01-01T00:00-00:01:15[Europe/London]",
        "1800-01-01T00:00:00-00:01[Europe/London]"
    );
}

#[test]
fn a_space_may_stand_between_date_and_time() {
    let time = read!(
        "OffsetDateTime",
        ZonedDateTime,
        r#""2001-02-03 04:05+01:00""#
    )
    .unwrap();
    assert_eq!(time.to_string(), "2001-02-03T04:05:00+01:00[+01:00]");
}

#[test]
fn the_region_utc_goes_back_as_it_came() {
    let text = "2001-02-03T04:05Z[UTC]";
    let json = format!(r#""{text}""#);
    let time = read!("ZonedDateTime", ZonedDateTime, json).unwrap();
    assert_eq!(time.to_string(), "2001-02-03T04:05:00+00:00[UTC]");
    assert_written!(
        "ZonedDateTime",
        ZonedDateTime,
        time,
        &json,
        &format!("<v>{text}</v>")
    );

    let json = format!(r#"{{"@type":"java.time.ZonedDateTime","value":{json}}}"#);
    let xml = format!(r#"<v type="java.time.ZonedDateTime">{text}</v>"#);
    let time = read!("Object", Option<ZonedDateTime>, json).unwrap();
    assert_written!("Object", Option<ZonedDateTime>, time, &json, &xml);

    let error = read!(
        "ZonedDateTime",
        ZonedDateTime,
        r#""2001-02-30T04:05Z[UTC]""#
    )
    .unwrap_err();
    assert_eq!(error.path().to_string(), "v");
}

#[test]
fn each_part_of_a_span_has_its_own_sign() {
    assert_spelt!("Period", Span, "P-1Y-10D", "-P1Y10D");
    assert_spelt!("Period", Span, "P0D", "PT0S");
    assert_spelt!("Duration", TimeDelta, "PT-1M-0.5S", "-PT1M0.5S");
    assert_spelt!("Duration", SignedDuration, "PT-26H", "-PT26H");
    assert_spelt!("Duration", Span, "PT2H", "PT2H");
}

#[test]
fn days_and_months_are_in_capitals() {
    assert_spelt!("DayOfWeek", chrono::Weekday, "THURSDAY", "Thu");
    assert_spelt!("DayOfWeek", civil::Weekday, "TUESDAY", "Tuesday");
    assert_spelt!("Month", chrono::Month, "MAY", "May");
}

#[test]
fn weeks_are_days_and_an_instant_is_in_utc() {
    holder!(Tenor, "Period", Span);
    assert!(
        beans::joda_json::to_string(&Tenor {
            v: 2.weeks().days(1)
        })
        .unwrap()
        .contains("\"P15D\"")
    );
    holder!(Stamp, "Instant", DateTime<FixedOffset>);
    let stamp = Stamp {
        v: "2001-01-01T00:30:00+01:00".parse().unwrap(),
    };
    assert!(
        beans::joda_json::to_string(&stamp)
            .unwrap()
            .contains("\"2000-12-31T23:30:00Z\"")
    );
}

#[test]
fn what_one_side_cannot_hold_is_an_error() {
    assert!(
        read!("Period", Span, r#""P1Y-2M""#)
            .unwrap_err()
            .to_string()
            .contains("one sign")
    );
    assert!(read!("Duration", std::time::Duration, r#""PT-1S""#).is_err());
    assert!(
        read!("OffsetDateTime", Timestamp, r#""2001-02-03T04:05+01:00""#)
            .unwrap_err()
            .to_string()
            .contains("keeps no offset")
    );
    assert!(
        read!(
            "ZonedDateTime",
            DateTime<FixedOffset>,
            r#""2001-02-03T04:05Z[Europe/London]""#
        )
        .is_err()
    );
    assert!(
        read!(
            "OffsetDateTime",
            DateTime<FixedOffset>,
            r#""2001-02-03T04:05+01:02:03""#
        )
        .unwrap_err()
        .to_string()
        .contains("whole minutes")
    );
    assert!(unwritable!("Period", Span, 1.day().hours(1)).contains("`Period` can hold"));
    assert!(unwritable!("Duration", Span, 1.month()).contains("`Duration` can hold"));
    assert!(
        unwritable!("Date", Timestamp, Timestamp::new(0, 1).unwrap()).contains("`Date` can hold")
    );
    assert!(
        unwritable!("LocalTime", NaiveTime, "23:59:60".parse().unwrap())
            .contains("`LocalTime` can hold")
    );
}

#[test]
fn text_that_is_nearly_a_time_is_refused() {
    for text in [
        "",
        "07:15:",
        "07:15:00.",
        "07:15+",
        "07:15+é1:0",
        "é:15",
        "T",
        "P-",
        "25:00",
        "07:15[",
        "07:15Z",
    ] {
        assert!(
            read_both::<Holder<NaiveTime>>(&format!("{{\"held\":\"{text}\"}}")).is_err(),
            "{text}"
        );
    }
}
