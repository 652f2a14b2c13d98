//! Leaves that are printed and parsed, but ordered and copied as their own type.

use alloc::string::{String, ToString};
use core::any::Any;
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::str::FromStr;

use crate::Modeled;
use crate::generated::own_model;
use crate::model::{
    Leaf, LeafOps, Model, Primitive, Scalar, Shared, Slot, Structure, cast, clone_to, put,
};

/// A type with a text form.
pub(super) trait Parsed: Any + Clone {
    const PRIMITIVE: Primitive = Primitive::Text;
    /// Whether its text is a number's digits.
    const IS_DECIMAL: bool = false;

    fn print(&self) -> String;

    fn parse(text: &str) -> Result<Self, String>;

    /// The type's own order. It is `Equal` only for values that print alike, since the hash is
    /// that of the text.
    fn order(&self, other: &Self) -> Ordering;

    /// Whether the text parses back to this very value.
    fn is_exact(&self) -> bool {
        true
    }
}

pub(super) fn from_str<T: FromStr<Err: ToString>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|why: T::Err| why.to_string())
}

struct Ops<T>(PhantomData<fn() -> T>);

impl<T: Parsed> LeafOps for Ops<T> {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        let value = cast::<T>(value);
        match value.is_exact() {
            true => Scalar::Text(value.print().into()),
            false => Scalar::Lossy(value.print().into()),
        }
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        scalar.read_text(T::parse).map(|parsed| put(slot, parsed))
    }

    fn is_decimal(&self) -> bool {
        T::IS_DECIMAL
    }

    fn compare(&self, a: &dyn Any, b: &dyn Any) -> Option<Ordering> {
        Some(cast::<T>(a).order(b.downcast_ref()?))
    }

    fn clone_to(&self, value: &dyn Any, slot: &mut dyn Slot) -> bool {
        clone_to::<T>(value, slot)
    }
}

pub(super) const fn parsed_model<T: Parsed + Modeled>() -> Model {
    let leaf = Leaf {
        primitive: T::PRIMITIVE,
        ops: Shared::Static(&Ops::<T>(PhantomData)),
    };
    own_model::<T>(Structure::Leaf(leaf))
}

/// Implements `Parsed` with the given items, and `Modeled`. With `native`, `order` is exactly the
/// type's own `Eq` and `Ord`. With `as`, that format prints it and its `FromStr` parses it.
macro_rules! parsed {
    (impl [$($generics:tt)*] $type:ty where [$($bounds:tt)*], native: $native:expr, $($item:item)*) => {
        impl<$($generics)*> $crate::impls::parsed::Parsed for $type where $($bounds)* {
            $($item)*
        }

        impl<$($generics)*> $crate::Modeled for $type where $($bounds)* {
            $crate::no_steps!();
            const __NATIVE_ORDER: bool = $native;

            #[inline]
            fn model() -> &'static $crate::Model {
                const { &$crate::impls::parsed::parsed_model::<Self>() }
            }

            #[inline]
            fn __walk<Z: $crate::lockstep::Lockstep>(&self, other: &Self) -> Z::Out {
                Z::leaf(self, other)
            }
        }

        impl<$($generics)*> $crate::lockstep::TypedLeaf for $type where $($bounds)* {
            #[inline]
            fn order(&self, other: &Self) -> core::cmp::Ordering {
                $crate::impls::parsed::Parsed::order(self, other)
            }
        }
    };
    ($type:ty as $format:literal, native: $native:expr, $($item:item)*) => {
        $crate::impls::parsed::parsed!($type, native: $native,
            #[inline]
            fn print(&self) -> alloc::string::String {
                alloc::format!($format, self)
            }

            #[inline]
            fn parse(text: &str) -> Result<Self, alloc::string::String> {
                $crate::impls::parsed::from_str(text)
            }

            $($item)*
        );
    };
    ($type:ty, native: $native:expr, $($item:item)*) => {
        $crate::impls::parsed::parsed!(impl [] $type where [], native: $native, $($item)*);
    };
}

/// As `parsed!`, for a type whose `Ord` and `FromStr` serve as they are. `$format` prints it.
macro_rules! ordered {
    ($format:literal: $type:ty $(, $item:item)?) => {
        $crate::impls::parsed::parsed!($type as $format, native: true,
            #[inline]
            fn order(&self, other: &Self) -> core::cmp::Ordering {
                Ord::cmp(self, other)
            }

            $($item)?
        );
    };
}
pub(super) use {ordered, parsed};
