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
    ($type:ty, $order:expr) => {
        parsed!($type, native: false,
            fn print(&self) -> String {
                self.to_string()
            }

            fn parse(text: &str) -> Result<Self, String> {
                from_str(text)
            }

            fn order(&self, other: &Self) -> Ordering {
                $order(self, other).then_with(|| self.print().cmp(&other.print()))
            }
        );
    };
}

then_by_text!(ZonedDateTime, Ord::cmp);
// Whether a month is longer than thirty days depends on the date.
then_by_text!(Span, |_, _| Ordering::Equal);
