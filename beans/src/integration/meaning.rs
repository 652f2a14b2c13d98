//! What the text of a leaf stands for, where another system has a type for that.

#[cfg(feature = "chrono")]
use beans_core::__private::formats::chrono;
#[cfg(feature = "jiff")]
use beans_core::__private::formats::jiff;

use crate::Model;

#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(dead_code, reason = "which of these occur depends on the features")]
pub(super) enum Meaning {
    /// A time in UTC, as RFC 3339 spells it.
    Instant,
    /// A day of the calendar, as RFC 3339 spells it.
    Day,
    Uuid,
    Decimal,
}

impl Meaning {
    pub(super) fn of(model: &Model) -> Option<Self> {
        type Test = fn(&Model) -> bool;
        let known: &[(Test, Self)] = &[
            (Model::is_own_leaf::<std::time::SystemTime>, Self::Instant),
            #[cfg(feature = "chrono")]
            (
                Model::is_own_leaf::<chrono::DateTime<chrono::Utc>>,
                Self::Instant,
            ),
            #[cfg(feature = "chrono")]
            (Model::is_own_leaf::<chrono::NaiveDate>, Self::Day),
            #[cfg(feature = "jiff")]
            (Model::is_own_leaf::<jiff::Timestamp>, Self::Instant),
            #[cfg(feature = "jiff")]
            (Model::is_own_leaf::<jiff::civil::Date>, Self::Day),
            #[cfg(feature = "uuid")]
            (
                Model::is_own_leaf::<beans_core::__private::formats::uuid::Uuid>,
                Self::Uuid,
            ),
            #[cfg(feature = "rust_decimal")]
            (
                Model::is_own_leaf::<beans_core::__private::formats::rust_decimal::Decimal>,
                Self::Decimal,
            ),
        ];
        known
            .iter()
            .find_map(|(is, meaning)| is(model).then_some(*meaning))
    }
}
