//! `Duration`, as ISO 8601 text.

use alloc::format;
use alloc::string::String;
use core::cmp::Ordering;
use core::time::Duration;

use super::parsed::parsed;

/// In nanoseconds.
pub(super) const SECOND: u128 = 1_000_000_000;
const MINUTE: u128 = 60 * SECOND;
const HOUR: u128 = 60 * MINUTE;
const DAY: u128 = 24 * HOUR;

/// The units that may be used, largest first.
type Units = &'static [(&'static str, u128)];

const ISO_DATE: Units = &[("d", DAY)];
const ISO_TIME: Units = &[("h", HOUR), ("m", MINUTE), ("s", SECOND)];
const SHORT: Units = &[
    ("d", DAY),
    ("h", HOUR),
    ("m", MINUTE),
    ("s", SECOND),
    ("ms", 1_000_000),
    ("us", 1_000),
    ("µs", 1_000),
    ("ns", 1),
];

const MALFORMED: &str = "write it as `PT1M30S`, or as `90s`, `500ms` or `1h30m`";
const TOO_LONG: &str = "out of range";

parsed!(Duration, native: true,
    /// As `java.time.Duration` prints it: `PT26H3M0.5S`.
    fn print(&self) -> String {
        let (seconds, mut text) = (self.as_secs(), String::from("PT"));
        for (count, unit) in [(seconds / 3600, 'H'), (seconds / 60 % 60, 'M')] {
            if count > 0 {
                text += &format!("{count}{unit}");
            }
        }
        if seconds % 60 > 0 || self.subsec_nanos() > 0 || seconds == 0 {
            let exact = format!("{}.{:09}", seconds % 60, self.subsec_nanos());
            text += exact.trim_end_matches('0').trim_end_matches('.');
            text.push('S');
        }
        text
    }

    fn parse(text: &str) -> Result<Self, String> {
        let nanos = nanoseconds(text)?;
        let seconds = u64::try_from(nanos / SECOND).map_err(|_| TOO_LONG)?;
        Ok(Self::new(seconds, (nanos % SECOND) as u32))
    }

    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
);

fn nanoseconds(text: &str) -> Result<u128, &'static str> {
    // The short form is lower case only, since `1M` could as well be a month.
    let Some(iso) = text.strip_prefix(['P', 'p']) else {
        return sum(text, SHORT);
    };
    let iso = iso.to_ascii_lowercase();
    match iso.split_once('t') {
        None => sum(&iso, ISO_DATE),
        Some(("", time)) => sum(time, ISO_TIME),
        Some((date, time)) => Ok(sum(date, ISO_DATE)? + sum(time, ISO_TIME)?),
    }
}

/// Adds up one or more numbers, each followed by a smaller unit than the one before.
fn sum(mut text: &str, units: Units) -> Result<u128, &'static str> {
    let (mut total, mut units) = (0, units.iter());
    loop {
        let number = take_while(&mut text, |c| c.is_ascii_digit() || c == '.');
        take_while(&mut text, |c| c == ' ');
        let name = take_while(&mut text, char::is_alphabetic);
        let (_, unit) = units.find(|(own, _)| *own == name).ok_or(MALFORMED)?;
        total += times(number, *unit)?;
        if text.is_empty() {
            return Ok(total);
        }
        take_while(&mut text, |c| c == ' ');
    }
}

/// A decimal number of `unit`s, exactly.
pub(super) fn times(number: &str, unit: u128) -> Result<u128, &'static str> {
    const TOO_FINE: &str = "it is finer than a nanosecond";
    /// No unit makes whole nanoseconds of more decimal places, and these cannot overflow.
    const MOST_PLACES: usize = 18;
    let (whole, fraction) = number.split_once('.').unwrap_or((number, "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if !is_digits(whole) || !is_digits(fraction) {
        return Err(MALFORMED);
    }
    let fraction = fraction.trim_end_matches('0');
    if fraction.len() > MOST_PLACES {
        return Err(TOO_FINE);
    }
    let part = fraction.parse::<u128>().unwrap_or(0) * unit;
    let scale = 10_u128.pow(fraction.len() as u32);
    if !part.is_multiple_of(scale) {
        return Err(TOO_FINE);
    }
    let whole = whole.parse::<u64>().map_err(|_| TOO_LONG)?;
    Ok(u128::from(whole) * unit + part / scale)
}

pub(super) fn take_while<'a>(text: &mut &'a str, keep: impl Fn(char) -> bool) -> &'a str {
    let (taken, rest) = text.split_at(text.find(|c| !keep(c)).unwrap_or(text.len()));
    *text = rest;
    taken
}
