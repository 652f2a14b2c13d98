//! The dates and times of `chrono`.

use alloc::format;
use alloc::string::{String, ToString};
use core::cmp::Ordering;
use core::str::FromStr;
use core::time::Duration;

use chrono::{
    DateTime, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, Offset, SecondsFormat,
    TimeDelta, TimeZone, Weekday,
};

use super::parsed::{from_str, ordered, parsed};

// `Debug` is their ISO 8601 form.
ordered!("{:?}": NaiveDate);
ordered!("{:?}": NaiveTime);
ordered!("{:?}": NaiveDateTime);
ordered!("{:?}": Month);

fn offset<Tz: TimeZone>(time: &DateTime<Tz>) -> FixedOffset {
    time.offset().fix()
}

fn has_local_time<Tz: TimeZone>(time: &DateTime<Tz>) -> bool {
    time.naive_utc().checked_add_offset(offset(time)).is_some()
}

// Generic, so that `Local` is covered for those who have it.
parsed!(impl [Tz: TimeZone + 'static] DateTime<Tz> where [Self: FromStr<Err: ToString>], native: false,
    fn print(&self) -> String {
        match has_local_time(self) {
            true => self.to_rfc3339_opts(SecondsFormat::AutoSi, true),
            false => format!("{self:?}"),
        }
    }

    fn parse(text: &str) -> Result<Self, String> {
        from_str(text)
    }

    /// `Ord` alone calls the same instant at two offsets equal.
    fn order(&self, other: &Self) -> Ordering {
        let east = |time| offset(time).local_minus_utc();
        self.cmp(other).then_with(|| east(self).cmp(&east(other)))
    }

    /// RFC 3339 has offsets in whole minutes only.
    fn is_exact(&self) -> bool {
        offset(self).local_minus_utc() % 60 == 0 && has_local_time(self)
    }
);

parsed!(Weekday as "{}", native: true,
    fn order(&self, other: &Self) -> Ordering {
        self.num_days_from_monday().cmp(&other.num_days_from_monday())
    }
);

parsed!(TimeDelta, native: true,
    fn print(&self) -> String {
        let sign = if *self < Self::zero() { "-" } else { "" };
        format!("{sign}{}", self.abs().to_std().unwrap_or_default().print())
    }

    fn parse(text: &str) -> Result<Self, String> {
        let size = Duration::parse(text.strip_prefix('-').unwrap_or(text))?;
        let size = Self::from_std(size).map_err(|_| "out of range")?;
        Ok(if text.starts_with('-') { -size } else { size })
    }

    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
);
