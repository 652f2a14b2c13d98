//! What the text of a leaf stands for, where another system has a type for that.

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
        macro_rules! known {
    ($($feature:literal $($type:ident)::+ $(<$zone:ident>)? => $meaning:ident,)*) => {$(
        #[cfg(feature = $feature)]
        if model.is_own_leaf::<beans_core::__private::formats::$($type)::+$(<$zone>)?>() {
            return Some(Self::$meaning);
        }
    )*};
}
        #[cfg(feature = "chrono")]
        use beans_core::__private::formats::chrono::Utc;
        known! {
            "chrono" chrono::DateTime<Utc> => Instant,
            "chrono" chrono::NaiveDate => Day,
            "jiff" jiff::Timestamp => Instant,
            "jiff" jiff::civil::Date => Day,
            "uuid" uuid::Uuid => Uuid,
            "rust_decimal" rust_decimal::Decimal => Decimal,
        }
        model
            .is_own_leaf::<std::time::SystemTime>()
            .then_some(Self::Instant)
    }
}
