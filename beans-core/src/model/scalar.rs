//! The contents of a leaf, apart from its Rust type.

use alloc::borrow::Cow;
use alloc::string::ToString;
use core::any::Any;
use core::cmp::Ordering;
use core::fmt;

use super::{Primitive, Slot, put};

macro_rules! scalars {
    (integers: $($int:ident($int_type:ty)),*; others: $($other:ident($other_type:ty)),*) => {
        /// The contents of a leaf.
        #[derive(Clone, Debug)]
        pub enum Scalar<'a> {
            $(#[doc = concat!("A `", stringify!($int_type), "`.")] $int($int_type),)*
            $(#[doc = concat!("A `", stringify!($other_type), "`.")] $other($other_type),)*
            /// A string, or the text form of any other leaf.
            Text(Cow<'a, str>),
            /// Bytes from a binary document. Only a `Value` holds these: a `Vec<u8>` is a list.
            Bytes(Cow<'a, [u8]>),
            /// Text that shows a value but would not read back as it, as for a path that is not
            /// UTF-8. Writers refuse it.
            Lossy(Cow<'a, str>),
        }

        impl<'a> Scalar<'a> {
            /// The scalar of a number, `bool`, `char`, `String` or `&str`.
            pub fn of_any(value: &'a dyn Any) -> Option<Self> {
                if let Some(text) = value.downcast_ref::<&'static str>() {
                    return Some(Self::Text(Cow::Borrowed(text)));
                }
                if let Some(text) = value.downcast_ref::<alloc::string::String>() {
                    return Some(Self::Text(Cow::Borrowed(text)));
                }
                $(if let Some(n) = value.downcast_ref() { return Some(Self::$int(*n)); })*
                $(if let Some(x) = value.downcast_ref() { return Some(Self::$other(*x)); })*
                None
            }

            /// The same contents, borrowed.
            pub fn borrowed(&self) -> Scalar<'_> {
                match self {
                    $(Self::$int(n) => Scalar::$int(*n),)*
                    $(Self::$other(x) => Scalar::$other(*x),)*
                    Self::Text(text) => Scalar::Text(Cow::Borrowed(text)),
                    Self::Bytes(bytes) => Scalar::Bytes(Cow::Borrowed(bytes)),
                    Self::Lossy(text) => Scalar::Lossy(Cow::Borrowed(text)),
                }
            }

            /// The same contents, owned.
            pub fn into_owned(self) -> Scalar<'static> {
                match self {
                    $(Self::$int(n) => Scalar::$int(n),)*
                    $(Self::$other(x) => Scalar::$other(x),)*
                    Self::Text(text) => Scalar::Text(text.into_owned().into()),
                    Self::Bytes(bytes) => Scalar::Bytes(bytes.into_owned().into()),
                    Self::Lossy(text) => Scalar::Lossy(text.into_owned().into()),
                }
            }

            /// The value of an integer of any width.
            #[inline]
            pub fn integer(&self) -> Option<Integer> {
                match *self {
                    $(Self::$int(n) => Some(match u128::try_from(n) {
                        Ok(n) => Integer::Natural(n),
                        Err(_) => Integer::Negative(n as i128),
                    }),)*
                    _ => None,
                }
            }

            /// The kind of leaf that holds such contents.
            pub fn primitive(&self) -> Primitive {
                match self {
                    $(Self::$int(_) => Primitive::$int,)*
                    $(Self::$other(_) => Primitive::$other,)*
                    Self::Text(_) => Primitive::String,
                    Self::Bytes(_) | Self::Lossy(_) => Primitive::Text,
                }
            }
        }

        impl Scalar<'static> {
            /// Takes a number, a `bool`, a `char` or a `String` out of a slot.
            #[inline]
            pub(crate) fn take_from<T: Any>(slot: &mut Option<T>) -> Option<Self> {
                let slot: &mut dyn Any = slot;
                $(if let Some(n) = slot.downcast_mut::<Option<$int_type>>() { return n.take().map(Self::$int); })*
                $(if let Some(x) = slot.downcast_mut::<Option<$other_type>>() { return x.take().map(Self::$other); })*
                Some(Self::Text(Cow::Owned(slot.downcast_mut::<Option<alloc::string::String>>()?.take()?)))
            }

            /// Moves what [`take_from`](Self::take_from) gave into a slot of the same type.
            #[inline(always)]
            pub(crate) fn put_in(self, slot: &mut dyn Slot) {
                match self {
                    $(Self::$int(n) => put(slot, n),)*
                    $(Self::$other(x) => put(slot, x),)*
                    Self::Text(text) | Self::Lossy(text) => put(slot, text.into_owned()),
                    Self::Bytes(bytes) => put(slot, bytes.into_owned()),
                }
            }

            /// The Rust value inside, for downcasting.
            pub(crate) fn as_any(&self) -> &dyn Any {
                match self {
                    $(Self::$int(n) => n,)*
                    $(Self::$other(x) => x,)*
                    Self::Text(Cow::Owned(text)) => text,
                    Self::Bytes(Cow::Owned(bytes)) => bytes,
                    _ => self,
                }
            }
        }

        /// The text form, which parses back to the same leaf.
        impl fmt::Display for Scalar<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$int(n) => n.fmt(f),)*
                    Self::F32(x) => fmt::Debug::fmt(x, f),
                    Self::F64(x) => fmt::Debug::fmt(x, f),
                    Self::Bool(x) => x.fmt(f),
                    Self::Char(x) => x.fmt(f),
                    Self::Text(text) | Self::Lossy(text) => text.fmt(f),
                    Self::Bytes(bytes) => fmt::Debug::fmt(bytes, f),
                }
            }
        }
    };
}

scalars! {
    integers: I32(i32), I64(i64), U32(u32), U64(u64), Usize(usize), U8(u8), U16(u16), I8(i8),
        I16(i16), Isize(isize), I128(i128), U128(u128);
    others: F64(f64), F32(f32), Bool(bool), Char(char)
}

/// An integer of any width, ordered by value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Integer {
    /// Below zero.
    Negative(i128),
    /// Zero or above.
    Natural(u128),
}

impl Integer {
    /// The value as a `T`, if it fits.
    #[inline]
    pub fn fit<T: TryFrom<i128> + TryFrom<u128>>(self) -> Option<T> {
        match self {
            Self::Negative(n) => T::try_from(n).ok(),
            Self::Natural(n) => T::try_from(n).ok(),
        }
    }
}

impl<'a> Scalar<'a> {
    /// The value of a float of either width.
    #[inline]
    pub fn float(&self) -> Option<f64> {
        match *self {
            Self::F32(x) => Some(x.into()),
            Self::F64(x) => Some(x),
            _ => None,
        }
    }

    /// The text form.
    pub fn into_text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) | Self::Lossy(text) => text,
            other => other.to_string().into(),
        }
    }

    /// Lends the text of a string or a `char` to `read`.
    pub(crate) fn with_text<R>(&self, read: impl FnOnce(Option<&str>) -> R) -> R {
        match self {
            Self::Text(text) | Self::Lossy(text) => read(Some(text)),
            Self::Char(c) => read(Some(c.encode_utf8(&mut [0; 4]))),
            _ => read(None),
        }
    }

    /// As [`with_text`](Self::with_text), with the empty string for anything else.
    pub(crate) fn read_text<R>(&self, read: impl FnOnce(&str) -> R) -> R {
        self.with_text(|text| read(text.unwrap_or_default()))
    }

    /// The total order: `bool`s, integers, floats, texts, bytes. Widths do not count.
    pub fn compare(&self, other: &Scalar<'_>) -> Ordering {
        match (self, other) {
            (Self::Text(a), Scalar::Text(b)) => return a.cmp(b),
            (Self::Bool(a), Scalar::Bool(b)) => return a.cmp(b),
            (Self::Bytes(a), Scalar::Bytes(b)) => return a.cmp(b),
            _ => {}
        }
        if let (Some(a), Some(b)) = (self.integer(), other.integer()) {
            return a.cmp(&b);
        }
        if let (Some(a), Some(b)) = (self.float(), other.float()) {
            return float_order(a, b);
        }
        let by_text = || self.with_text(|a| other.with_text(|b| a.cmp(&b)));
        self.rank().cmp(&other.rank()).then_with(by_text)
    }

    /// The bits of a float, the same for every NaN.
    #[inline]
    pub(crate) fn float_bits(&self) -> Option<u64> {
        self.float().map(|x| one_nan(x).to_bits())
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Bool(_) => 0,
            Self::F32(_) | Self::F64(_) => 2,
            Self::Char(_) | Self::Text(_) | Self::Lossy(_) => 3,
            Self::Bytes(_) => 4,
            _ => 1,
        }
    }
}

/// The total order, with every NaN equal to every other and last.
#[inline]
pub(crate) fn float_order(a: f64, b: f64) -> Ordering {
    one_nan(a).total_cmp(&one_nan(b))
}

#[inline]
fn one_nan(x: f64) -> f64 {
    if x.is_nan() { f64::NAN.abs() } else { x }
}
