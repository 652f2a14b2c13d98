//! Adapters for the functions and expressions that users write in attributes.

use alloc::string::{String, ToString};
use core::any::Any;
use core::fmt::Display;
use core::ops::{Bound, RangeBounds};

/// Calls a closure, and so tells it the type of its parameter.
#[inline]
pub fn call<A, R>(argument: A, function: impl FnOnce(A) -> R) -> R {
    function(argument)
}

/// Calls a closure, and so tells it the types of its parameters.
#[inline]
pub fn call2<A, B, R>(first: A, second: B, function: impl FnOnce(A, B) -> R) -> R {
    function(first, second)
}

/// Turns the error of a `migrate` into text.
pub fn with_message<E: Display>(result: Result<(), E>) -> Result<(), String> {
    result.map_err(|error| error.to_string())
}

/// The two ends of a `range`.
#[inline]
pub fn ends<T>(range: &impl RangeBounds<T>) -> (Bound<&T>, Bound<&T>) {
    (range.start_bound(), range.end_bound())
}

/// The two ends of a `length`.
#[inline]
pub fn counts(range: impl RangeBounds<usize>) -> (Bound<usize>, Bound<usize>) {
    (range.start_bound().cloned(), range.end_bound().cloned())
}

/// Whether `value` lies between the ends. A NaN does not.
#[inline]
pub fn within<T: PartialOrd>(ends: (Bound<&T>, Bound<&T>), value: &T) -> bool {
    RangeBounds::<T>::contains(&ends, value)
}

type ShowEnds<'a> = dyn FnMut(Bound<&dyn Any>, Bound<&dyn Any>) + 'a;

/// The body of a `RuleSpec::Range`.
pub fn show_ends<T: Any>((start, end): (Bound<&T>, Bound<&T>), show: &mut ShowEnds<'_>) {
    show(start.map(|start| start as _), end.map(|end| end as _));
}

/// Keeps the value of an expression for good. It is made on first use.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __annotation {
    ($value:expr) => {
        || {
            static __VALUE: $crate::__private::generated::LazyAnnotation =
                $crate::__private::generated::LazyLock::new(|| {
                    $crate::__private::generated::Box::new($value)
                });
            &**__VALUE
        }
    };
}

/// Keeps the value of an expression for good. With no lock to be had, it has to be a constant.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __annotation {
    ($value:expr) => {
        || const { &$value }
    };
}

/// Where an annotation is kept.
#[cfg(feature = "std")]
pub type LazyAnnotation = std::sync::LazyLock<alloc::boxed::Box<dyn Any + Send + Sync>>;

/// The `&'static Model` for `model = …`.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __given_model {
    ($ty:ty, $model:expr) => {{
        static __GIVEN: $crate::__private::generated::LazyLock<$crate::ModelOf<$ty>> =
            $crate::__private::generated::LazyLock::new(|| $model);
        &**__GIVEN
    }};
}

/// The `&'static Model` for `model = …`.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __given_model {
    ($ty:ty, $model:expr) => {
        ::core::compile_error!(
            "`model = …` needs the `std` feature of beans; without it, implement `Modeled` for a newtype"
        )
    };
}
