//! Between Java's spellings of dates and times and those of the Rust types.
//!
//! Both are ISO 8601 with different choices, so this works on the text and needs neither crate.

use alloc::format;
use alloc::string::{String, ToString};
use core::any::Any;
use core::time::Duration;
use std::time::SystemTime;

#[cfg(feature = "chrono")]
use beans_core::__private::formats::chrono;
#[cfg(feature = "jiff")]
use beans_core::__private::formats::jiff;
use beans_core::__private::formats::{Excerpt, Gate, Primitive, Scalar, Structure, View};

use self::moment::Moment;
use crate::joda::unfit;
use crate::{Model, Modeled, Result};

mod moment;
#[cfg(feature = "jiff")]
pub(in crate::joda) mod utc;

/// The classes that have a Rust counterpart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Temporal {
    LocalDate,
    LocalTime,
    LocalDateTime,
    OffsetDateTime,
    ZonedDateTime,
    Instant,
    Date,
    Period,
    Duration,
    DayOfWeek,
    Month,
}

const DAYS: [&str; 7] = [
    "MONDAY",
    "TUESDAY",
    "WEDNESDAY",
    "THURSDAY",
    "FRIDAY",
    "SATURDAY",
    "SUNDAY",
];

impl Temporal {
    /// The class that is nearest to a Rust type.
    #[inline]
    fn of(model: &Model) -> Option<Self> {
        type Test = fn(&Model) -> bool;
        let known: &[&[(Test, Self)]] = &[
            &[
                (Model::is_own_leaf::<SystemTime>, Self::Instant),
                (Model::is_own_leaf::<Duration>, Self::Duration),
            ],
            #[cfg(feature = "chrono")]
            {
                use chrono::{DateTime, FixedOffset, NaiveDateTime, Utc};
                &[
                    (Model::is_own_leaf::<chrono::NaiveDate>, Self::LocalDate),
                    (Model::is_own_leaf::<chrono::NaiveTime>, Self::LocalTime),
                    (Model::is_own_leaf::<NaiveDateTime>, Self::LocalDateTime),
                    (
                        Model::is_own_leaf::<DateTime<FixedOffset>>,
                        Self::OffsetDateTime,
                    ),
                    (Model::is_own_leaf::<DateTime<Utc>>, Self::Instant),
                    (Model::is_own_leaf::<chrono::TimeDelta>, Self::Duration),
                    (Model::is_own_leaf::<chrono::Weekday>, Self::DayOfWeek),
                    (Model::is_own_leaf::<chrono::Month>, Self::Month),
                ]
            },
            #[cfg(feature = "jiff")]
            {
                use jiff::{ZonedDateTime, civil};
                &[
                    (Model::is_own_leaf::<civil::Date>, Self::LocalDate),
                    (Model::is_own_leaf::<civil::Time>, Self::LocalTime),
                    (Model::is_own_leaf::<civil::DateTime>, Self::LocalDateTime),
                    (Model::is_own_leaf::<ZonedDateTime>, Self::ZonedDateTime),
                    (Model::is_own_leaf::<jiff::Timestamp>, Self::Instant),
                    (Model::is_own_leaf::<jiff::Span>, Self::Period),
                    (Model::is_own_leaf::<jiff::SignedDuration>, Self::Duration),
                    (Model::is_own_leaf::<civil::Weekday>, Self::DayOfWeek),
                ]
            },
        ];
        let mut known = known.iter().copied().flatten();
        known.find_map(|(is, time)| is(model).then_some(*time))
    }

    /// The class for a Rust value where none is declared. A span of hours is a `Duration`.
    #[inline]
    pub(super) fn standing_for(model: &Model, scalar: &Scalar<'_>) -> Option<Self> {
        match (Self::of(model)?, scalar) {
            (Self::Period, Scalar::Text(span)) if period(span).is_none() => Some(Self::Duration),
            (time, _) => Some(time),
        }
    }

    #[inline]
    fn is_instant(self) -> bool {
        matches!(
            self,
            Self::OffsetDateTime | Self::ZonedDateTime | Self::Instant | Self::Date
        )
    }

    /// Whether a Rust type that is written as text can stand for it.
    #[inline]
    pub(super) fn fits(self, model: &Model) -> bool {
        Self::of(model).is_none_or(|own| {
            own == self
                || (own.is_instant() && self.is_instant())
                || (own, self) == (Self::Period, Self::Duration)
        })
    }

    /// Whether Java's `equals` looks at an offset for which the Rust type has no room.
    #[inline]
    pub(super) fn loses_offset_in(self, model: &Model) -> bool {
        matches!(self, Self::OffsetDateTime | Self::ZonedDateTime)
            && Self::of(model) == Some(Self::Instant)
    }

    /// Java's spelling for the `text` of a Rust value, unless the class cannot hold that.
    #[inline]
    pub(super) fn spell(self, view: View<'_>, text: &str) -> Option<String> {
        let is_parsed = matches!(view.model().structure(), Structure::Leaf(leaf) if leaf.primitive() == Primitive::Text);
        // chrono's `DateTime` has as many types as there are time zones.
        let is_known = Self::of(view.model()).is_some()
            || (is_parsed && self.is_instant() && Moment::parse(text).is_some());
        let moment = || Moment::parse(text).map(|moment| moment.exactly(view));
        match self {
            _ if !is_known => Some(text.into()),
            Self::LocalDate | Self::LocalTime | Self::LocalDateTime => moment()?.as_local(),
            Self::OffsetDateTime => moment()?.as_offset(),
            Self::ZonedDateTime => moment()?.as_zoned(),
            Self::Instant => {
                let moment = moment()?;
                let (wall, offset) = (parse::<SystemTime>(&moment.as_if_utc())?, moment.offset?);
                let shift = Duration::from_secs(offset.unsigned_abs().into());
                let instant = if offset < 0 {
                    wall.checked_add(shift)
                } else {
                    wall.checked_sub(shift)
                };
                Some(View::of(&instant?).to_string())
            }
            Self::Date => moment()?.as_legacy(),
            Self::Period => period(text),
            Self::Duration => {
                let size: Duration = parse(text.trim_start_matches('-'))?;
                let size = View::of(&size).to_string();
                let parts = size.strip_prefix("PT")?.split_inclusive(['H', 'M', 'S']);
                let sign = if text.starts_with('-') { "-" } else { "" };
                Some(parts.fold("PT".into(), |whole: String, part| whole + sign + part))
            }
            Self::DayOfWeek => {
                let start = text.to_ascii_uppercase();
                DAYS.into_iter()
                    .find(|day| day.starts_with(&start))
                    .map(String::from)
            }
            Self::Month => Some(text.to_ascii_uppercase()),
        }
    }
}

fn parse<T: Modeled + Any>(text: &str) -> Option<T> {
    Gate::new()
        .make(T::model(), |target| target.text(text))
        .ok()
}

/// A span as a `Period`, which has a sign on each part, and neither weeks nor a time.
#[inline]
fn period(span: &str) -> Option<String> {
    let sign = if span.starts_with('-') { -1 } else { 1 };
    let parts = span.trim_start_matches(['-', 'P']);
    let (mut whole, mut days) = (String::from("P"), 0);
    for part in parts
        .strip_suffix("T0S")
        .unwrap_or(parts)
        .split_inclusive(char::is_alphabetic)
    {
        let (count, unit) = part.split_at_checked(part.len() - 1)?;
        let count = sign * count.parse::<i64>().ok()?;
        match unit {
            "Y" | "M" => whole += &format!("{count}{unit}"),
            "W" => days += 7 * count,
            "D" => days += count,
            _ => return None,
        }
    }
    if days != 0 || whole.len() == 1 {
        whole += &format!("{days}D");
    }
    Some(whole)
}

/// What the parser of `model` takes for a `text` that Java wrote, if it is a date, a time or a span.
#[inline]
pub(in crate::joda) fn respelt(model: &Model, text: &str) -> Option<Result<String>> {
    model.own_leaf()?;
    if !text.starts_with('P') {
        let needs_zone = Temporal::of(model) == Some(Temporal::ZonedDateTime);
        return Moment::parse(text).map(|moment| match moment.has_odd_offset() {
            false => Ok(moment.in_full(needs_zone)),
            true => Err(unfit(
                format_args!("{}, whose offset is in whole minutes", model.short_name()),
                format_args!("\"{}\"", Excerpt(text)),
            )),
        });
    }
    let signs = text.matches('-').count();
    Temporal::of(model).filter(|_| signs > 0)?;
    Some(
        match signs == text.matches(['Y', 'M', 'W', 'D', 'H', 'S']).count() {
            true => Ok(format!("-{}", text.replace('-', ""))),
            false => {
                let expected =
                    format_args!("{}, whose parts all have one sign", model.short_name());
                Err(unfit(expected, format_args!("\"{}\"", Excerpt(text))))
            }
        },
    )
}
