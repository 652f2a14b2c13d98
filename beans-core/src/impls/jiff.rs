//! The dates, times and spans of `jiff`.

use alloc::string::{String, ToString};
use core::cmp::Ordering;

use jiff::civil::{Date, DateTime, ISOWeekDate, Time};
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
