//! `Duration` and `SystemTime` as serde has them: seconds and nanoseconds under two names.

use core::any::Any;
use core::time::Duration;
#[cfg(feature = "std")]
use std::time::SystemTime;

use crate::build::Target;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Model, View, cast};
use crate::value::Value;

/// A leaf that plain JSON holds as an object.
#[derive(Clone, Copy, Debug)]
pub enum Clock {
    /// A `Duration`.
    Duration,
    /// A `SystemTime`, as the time since 1970.
    #[cfg(feature = "std")]
    SystemTime,
}

impl Clock {
    /// Which of them `model` describes, unless it gives the type a text form of its own.
    #[inline]
    pub fn of(model: &Model) -> Option<Self> {
        #[cfg(feature = "std")]
        if model.is_own_leaf::<SystemTime>() {
            return Some(Self::SystemTime);
        }
        model.is_own_leaf::<Duration>().then_some(Self::Duration)
    }

    /// The names of the seconds and of the nanoseconds.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Duration => ["secs", "nanos"],
            #[cfg(feature = "std")]
            Self::SystemTime => ["secs_since_epoch", "nanos_since_epoch"],
        }
    }

    /// The seconds and nanoseconds of `value`. A time before 1970 has none.
    pub fn parts(self, value: &dyn Any) -> Result<[u64; 2]> {
        let duration = match self {
            Self::Duration => *cast::<Duration>(value),
            #[cfg(feature = "std")]
            Self::SystemTime => cast::<SystemTime>(value)
                .duration_since(SystemTime::UNIX_EPOCH)
                .map_err(|_| {
                    Error::expected(ErrorKind::Conversion, "a time after 1970", "an earlier one")
                })?,
        };
        Ok([duration.as_secs(), duration.subsec_nanos().into()])
    }

    /// Makes the leaf from an object that has the two names.
    pub(super) fn fill(self, target: Target<'_>, object: &Value) -> Result<()> {
        let names = self.names();
        let mut keys = object.entries().map(|(key, _)| View::of(key).key_text());
        if let Some(other) = keys.find(|key| !names.contains(&&**key)) {
            let bean = target.model().short_name();
            return Err(Error::unknown_property(&bean, &other, names.into_iter()));
        }
        let part = |name: &'static str| {
            let part = object.get(name).unwrap_or(const { &Value::null() });
            let mismatch =
                || Error::expected(ErrorKind::TypeMismatch, "u64", View::of(part).describe());
            part.whole_number()
                .ok_or_else(|| mismatch().within(name.into()))
        };
        let seconds = Duration::from_secs(part(names[0])?);
        let out_of_range = || Error::new(ErrorKind::Conversion, "the time is out of range");
        let duration = seconds
            .checked_add(Duration::from_nanos(part(names[1])?))
            .ok_or_else(out_of_range)?;
        match self {
            Self::Duration => target.put(duration),
            #[cfg(feature = "std")]
            Self::SystemTime => {
                let time = SystemTime::UNIX_EPOCH.checked_add(duration);
                target.put(time.ok_or_else(out_of_range)?);
            }
        }
        Ok(())
    }
}
