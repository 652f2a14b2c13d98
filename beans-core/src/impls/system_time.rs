//! `SystemTime`, as RFC 3339 text.

use alloc::format;
use alloc::string::String;
use core::cmp::Ordering;
use core::time::Duration;
use std::time::SystemTime;

use super::duration::{SECOND, take_while, times};
use super::parsed::parsed;

const NANOS: i128 = SECOND as i128;
const DAY: i128 = 24 * 60 * 60;

parsed!(SystemTime, native: true,
    /// In UTC. A year past four digits has a sign, as in ISO 8601.
    fn print(&self) -> String {
        let nanos = match self.duration_since(Self::UNIX_EPOCH) {
            Ok(after) => after.as_nanos().cast_signed(),
            Err(before) => -before.duration().as_nanos().cast_signed(),
        };
        let (seconds, nanos) = (nanos.div_euclid(NANOS), nanos.rem_euclid(NANOS));
        let (year, month, day) = date_of(seconds.div_euclid(DAY));
        let time = seconds.rem_euclid(DAY);
        let year = match year {
            0..=9999 => format!("{year:04}"),
            _ => format!("{year:+05}"),
        };
        let fraction = format!(".{nanos:09}");
        let fraction = fraction.trim_end_matches("000").trim_end_matches('.');
        let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
        format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z")
    }

    fn parse(text: &str) -> Result<Self, String> {
        let nanos = nanoseconds(text).ok_or("write a valid time such as `2024-02-29T12:30:00Z`")?;
        let seconds = u64::try_from(nanos.unsigned_abs() / SECOND).ok();
        let distance = seconds.map(|whole| Duration::new(whole, (nanos.unsigned_abs() % SECOND) as u32));
        let time = distance.and_then(|distance| match nanos {
            0.. => Self::UNIX_EPOCH.checked_add(distance),
            _ => Self::UNIX_EPOCH.checked_sub(distance),
        });
        time.ok_or_else(|| "out of range".into())
    }

    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
);

/// The nanoseconds from 1970 to the time that `text` gives.
fn nanoseconds(text: &str) -> Option<i128> {
    let mut rest = text.strip_prefix(['+', '-']).unwrap_or(text);
    let digits = take_while(&mut rest, |c| c.is_ascii_digit());
    let year: i64 = digits.parse().ok().filter(|_| digits.len() >= 4)?;
    let year = i128::from(if text.starts_with('-') { -year } else { year });
    let month = two_digits(&mut rest, "-", 12).filter(|month| *month > 0)?;
    let day = two_digits(&mut rest, "-", 31)?;
    let days = days_before(year, month) + day - 1;
    if date_of(days) != (year, month, day) {
        return None;
    }
    let time = hours_and_minutes(&mut rest, "Tt ")? + two_digits(&mut rest, ":", 59)?;
    let fraction = match take_while(&mut rest, |c| c.is_ascii_digit() || c == '.') {
        "" => 0,
        fraction if fraction.starts_with('.') => times(&format!("0{fraction}"), SECOND).ok()?,
        _ => return None,
    };
    let offset = match rest {
        "Z" | "z" => 0,
        _ => {
            let sign = if rest.starts_with('-') { -1 } else { 1 };
            sign * hours_and_minutes(&mut rest, "+-").filter(|_| rest.is_empty())?
        }
    };
    Some((days * DAY + time - offset) * NANOS + fraction.cast_signed())
}

/// Takes `12:30` after one of `separators`, as seconds.
fn hours_and_minutes(text: &mut &str, separators: &str) -> Option<i128> {
    Some(two_digits(text, separators, 23)? * 3600 + two_digits(text, ":", 59)? * 60)
}

fn two_digits(text: &mut &str, separators: &str, most: i128) -> Option<i128> {
    let (digits, rest) = text
        .strip_prefix(|c| separators.contains(c))?
        .split_at_checked(2)?;
    *text = rest;
    let number = digits.parse().ok()?;
    (!digits.starts_with(['+', '-']) && number <= most).then_some(number)
}

/// The days from 1970 to the first of a month, in the Gregorian calendar.
fn days_before(year: i128, month: i128) -> i128 {
    const BEFORE_MONTH: [i128; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    let leap_days =
        |until: i128| until.div_euclid(4) - until.div_euclid(100) + until.div_euclid(400);
    let last_february = if month > 2 { year } else { year - 1 };
    (year - 1970) * 365 + leap_days(last_february) - leap_days(1969)
        + BEFORE_MONTH[month as usize - 1]
}

/// The year, month and day that is `days` from 1970.
fn date_of(days: i128) -> (i128, i128, i128) {
    const DAYS_IN_400_YEARS: i128 = 146_097;
    // The mean length of a year gives a guess that is at most one year off.
    let mut year = 1971 + (days * 400).div_euclid(DAYS_IN_400_YEARS);
    while days_before(year, 1) > days {
        year -= 1;
    }
    let month = (2..=12)
        .rfind(|month| days_before(year, *month) <= days)
        .unwrap_or(1);
    (year, month, days - days_before(year, month) + 1)
}
