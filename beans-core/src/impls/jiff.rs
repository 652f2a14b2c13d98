//! The dates, times and spans of `jiff`.

use alloc::string::{String, ToString};
use core::cmp::Ordering;

use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime};

use super::parsed::{from_str, ordered, parsed};

ordered!("{}": Date);
ordered!("{}": DateTime);
ordered!("{}": ISOWeekDate);
ordered!("{}": SignedDuration);
ordered!("{}": Time);
ordered!("{}": Timestamp);

/// For a type whose own order, `$order`, leaves ties between values that print differently.
macro_rules! then_by_text {
    ($type:ty, $order:expr, $parse:expr) => {
        parsed!($type, native: false,
            fn print(&self) -> String {
                self.to_string()
            }

            fn parse(text: &str) -> Result<Self, String> {
                $parse(text)
            }

            fn order(&self, other: &Self) -> Ordering {
                $order(self, other).then_with(|| self.print().cmp(&other.print()))
            }
        );
    };
}

/// jiff prints the zone of offset zero as `UTC`, and cannot find that name if it has no database.
fn zoned(text: &str) -> Result<ZonedDateTime, String> {
    from_str(text).or_else(|why| match text.strip_suffix("[UTC]") {
        Some(time) => from_str(&alloc::format!("{time}[+00:00]")),
        None => Err(why),
    })
}

then_by_text!(ZonedDateTime, Ord::cmp, zoned);
// Whether a month is longer than thirty days depends on the date.
then_by_text!(Span, |_, _| Ordering::Equal, from_str);

parsed!(Weekday, native: true,
    fn print(&self) -> String {
        alloc::format!("{self:?}")
    }

    /// The English name or its first three letters, in any case.
    fn parse(text: &str) -> Result<Self, String> {
        let is_called = |day: &Self| {
            let name = day.print();
            name.eq_ignore_ascii_case(text) || name[..3].eq_ignore_ascii_case(text)
        };
        let mut week = Self::Monday.cycle_forward().take(7);
        week.find(is_called).ok_or_else(|| "write a day such as `Monday`".into())
    }

    fn order(&self, other: &Self) -> Ordering {
        self.to_monday_zero_offset().cmp(&other.to_monday_zero_offset())
    }
);
