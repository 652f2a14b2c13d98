//! Java tells the region `UTC` from the offset zero, and jiff's `TimeZone::UTC` is both.
//!
//! That zone is taken for the offset. The region is a zone of the same name and rules that is made
//! here, so that it goes back to Java as it came.

use alloc::string::String;

use beans_core::__private::formats::Target;
use beans_core::__private::formats::jiff::{ZonedDateTime, tz::TimeZone};

use super::parse;
use crate::Model;

/// Ends the text of a time in the region on its way to [`put`]. No parser takes it.
const MARK: &str = "[the region UTC]";

/// A TZif file of version 1 with no transitions and one type of local time.
const RULES: &[u8; 54] = b"TZif\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\
    \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01\0\0\0\x04\
    \0\0\0\0\0\0UTC\0";

/// Whether a type has room for the region.
#[inline]
pub(in crate::joda) fn is_kept_by(model: &Model) -> bool {
    model.is_own_leaf::<ZonedDateTime>()
}

/// The text to read in place of one that Java wrote, if that is in the region.
#[inline]
pub(in crate::joda) fn marked(text: &str) -> Option<String> {
    Some(String::from(text.trim_ascii().strip_suffix("Z[UTC]")?) + MARK)
}

/// Makes the time of a text that is [`marked`], and says whether it was one.
#[inline]
pub(in crate::joda) fn put(target: Target<'_>, text: &str) -> bool {
    let time = text
        .strip_suffix(MARK)
        .filter(|_| is_kept_by(target.model()))
        .and_then(|wall| Some(super::Moment::parse(wall)?.as_if_utc() + "[UTC]"))
        .and_then(|text| parse::<ZonedDateTime>(&text));
    let made = time.and_then(|time| Some(time.with_time_zone(TimeZone::tzif("UTC", RULES).ok()?)));
    made.map(|time| target.put(time)).is_some()
}

/// Whether the name of a zone, if it has one, stands for a region.
#[inline]
pub(super) fn is_region(zone: &TimeZone) -> bool {
    *zone != TimeZone::UTC
}
