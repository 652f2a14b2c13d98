//! A date, a time or both, taken apart so that it can be spelt again.

use alloc::format;
use alloc::string::String;

use beans_core::__private::formats::View;

pub(super) struct Moment<'a> {
    /// The year, and `-02-29`.
    date: Option<(i32, &'a str)>,
    /// `11:00`, the second and the nanosecond.
    time: Option<(&'a str, u32, u32)>,
    /// In seconds east of UTC.
    pub(super) offset: Option<i32>,
    /// What stands in brackets.
    zone: Option<&'a str>,
}

impl<'a> Moment<'a> {
    /// Takes a text apart. Whether there is such a day or hour is for the type's own parser to say.
    #[inline]
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (text, zone) = match text.split_once('[') {
            Some((text, zone)) => (text, Some(zone.strip_suffix(']')?)),
            None => (text, None),
        };
        let (date, time) = match text.split_once(['T', ' ']) {
            Some((date, time)) => (Some(date), Some(time)),
            None if text.contains(':') => (None, Some(text)),
            None => (Some(text), None),
        };
        let mut moment = Self {
            date: None,
            time: None,
            offset: None,
            zone,
        };
        if let Some(date) = date {
            let (year, rest) = date.split_at_checked(date.len().checked_sub(6)?)?;
            let is_whole = year.trim_start_matches(['+', '-']).len() >= 4 && rest.starts_with('-');
            moment.date = Some((year.parse().ok().filter(|_| is_whole)?, rest));
        }
        if let Some(time) = time {
            let (time, offset) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
            moment.time = Some(clock(time)?);
            moment.offset = match offset.split_at_checked(1) {
                None => None,
                Some(("Z", "")) => Some(0),
                Some((sign @ ("+" | "-"), size)) => {
                    let (minute, second, _) = clock(size).filter(|size| size.2 == 0)?;
                    let minutes = digits(minute.get(..2)?)? * 60 + digits(minute.get(3..)?)?;
                    let size = (minutes * 60 + second).cast_signed();
                    Some(if sign == "-" { -size } else { size })
                }
                _ => return None,
            };
        }
        Some(moment)
    }

    /// With what the text of a value leaves out. jiff prints an offset in whole minutes, which Java
    /// would take for another instant, and prints the offset zero as the zone `UTC`.
    #[inline]
    pub(super) fn exactly(self, view: View<'_>) -> Self {
        match view.any() {
            #[cfg(feature = "jiff")]
            any if let Some(zoned) = any.downcast_ref::<super::jiff::ZonedDateTime>() => Self {
                offset: Some(zoned.offset().seconds()),
                zone: self
                    .zone
                    .filter(|_| super::utc::is_region(zoned.time_zone())),
                ..self
            },
            _ => self,
        }
    }

    /// Whether its offset has seconds, and there is no region to tell them.
    #[inline]
    pub(super) fn has_odd_offset(&self) -> bool {
        self.zone.is_none() && self.offset.is_some_and(|offset| offset % 60 != 0)
    }

    /// As every Rust type reads it: with seconds, and with six digits for a year that has a sign.
    #[inline]
    pub(super) fn in_full(&self, needs_zone: bool) -> String {
        let offset = self.offset.map(numeric).unwrap_or_default();
        let zone = self.zone.or(needs_zone.then_some(&offset));
        let zone = zone.map(|zone| format!("[{zone}]")).unwrap_or_default();
        self.wall(7, |second, nanos| {
            format!(":{second:02}{}", fraction(nanos))
        }) + &offset
            + &zone
    }

    /// What the clock shows, as an instant in UTC.
    #[inline]
    pub(super) fn as_if_utc(&self) -> String {
        Self {
            offset: Some(0),
            zone: None,
            ..*self
        }
        .in_full(false)
    }

    /// As a `LocalDate`, a `LocalTime` or a `LocalDateTime`. Java has no leap second.
    #[inline]
    pub(super) fn as_local(&self) -> Option<String> {
        let seconds = |second, nanos| match (second, nanos) {
            (0, 0) => String::new(),
            _ => format!(":{second:02}{}", fraction(nanos)),
        };
        self.time
            .is_none_or(|time| time.1 < 60)
            .then(|| self.wall(5, seconds))
    }

    #[inline]
    pub(super) fn as_offset(&self) -> Option<String> {
        Some(match self.offset? {
            0 => self.as_local()? + "Z",
            offset => self.as_local()? + &numeric(offset),
        })
    }

    #[inline]
    pub(super) fn as_zoned(&self) -> Option<String> {
        match self.zone.filter(|zone| !zone.starts_with(['+', '-'])) {
            Some(region) => Some(format!("{}[{region}]", self.as_offset()?)),
            None => self.as_offset(),
        }
    }

    /// As a `java.util.Date`, which is read only in a form of 29 characters.
    #[inline]
    pub(super) fn as_legacy(&self) -> Option<String> {
        const MILLI: u32 = 1_000_000;
        self.time
            .filter(|(_, second, nanos)| *second < 60 && nanos.is_multiple_of(MILLI))?;
        let wall = self.wall(5, |second, nanos| {
            format!(":{second:02}.{:03}", nanos / MILLI)
        });
        Some(wall + &numeric(self.offset?)).filter(|text| text.len() == 29)
    }

    /// The date and the time. A year with a sign is `width` wide.
    fn wall(&self, width: usize, seconds: impl FnOnce(u32, u32) -> String) -> String {
        let date = self.date.map(|(year, rest)| match year {
            0..=9999 => format!("{year:04}{rest}"),
            _ => format!("{year:+0width$}{rest}"),
        });
        let time = self
            .time
            .map(|(minute, second, nanos)| format!("{minute}{}", seconds(second, nanos)));
        match (date, time) {
            (Some(date), Some(time)) => format!("{date}T{time}"),
            (date, time) => date.or(time).unwrap_or_default(),
        }
    }
}

#[inline]
fn digits(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// `11:00`, `11:00:05` or `11:00:05.25`.
#[inline]
fn clock(text: &str) -> Option<(&str, u32, u32)> {
    let (minute, rest) = text
        .split_at_checked(5)
        .filter(|_| text.as_bytes()[2] == b':')?;
    if rest.is_empty() {
        return Some((minute, 0, 0));
    }
    let rest = rest.strip_prefix(':')?;
    let (second, fraction) = rest.split_once('.').unwrap_or((rest, "0"));
    let scale = 10_u32.pow(9_usize.checked_sub(fraction.len())?.try_into().ok()?);
    Some((
        minute,
        digits(second).filter(|_| second.len() == 2)?,
        digits(fraction)? * scale,
    ))
}

/// With none, 3, 6 or 9 digits.
#[inline]
fn fraction(nanos: u32) -> String {
    format!(".{nanos:09}")
        .trim_end_matches("000")
        .trim_end_matches('.')
        .into()
}

/// `+05:30`, with seconds if it has any.
#[inline]
fn numeric(offset: i32) -> String {
    let (sign, size) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
    let minutes = format!("{sign}{:02}:{:02}", size / 3600, size / 60 % 60);
    match size % 60 {
        0 => minutes,
        seconds => format!("{minutes}:{seconds:02}"),
    }
}
