//! The shortcut for the few types that most leaves have, past the way through a [`Scalar`].
//!
//! All of it is inlined, so that a caller's own `match` on a [`CommonLeaf`] folds away. Trying the
//! types in turn takes branches that a processor predicts far better than the jump of a `match`.

use alloc::borrow::Cow;
use alloc::string::String;
use core::any::{Any, TypeId};

use beans_core::__private::formats::{Scalar, Target};

use crate::Model;

/// A `String`, an integer of 32 or 64 bits, an `f64` or a `bool`. `T` holds the text.
#[derive(Clone, Copy)]
pub(crate) enum CommonLeaf<T> {
    Text(T),
    Unsigned(u64),
    Signed(i64),
    Double(f64),
    Bool(bool),
}

impl<'a, T: Into<Cow<'a, str>>> CommonLeaf<T> {
    /// Puts it in, or gives it back if the target is of another type or too narrow.
    #[inline(always)]
    pub(crate) fn put(self, target: Target<'_>) -> Result<(), Self> {
        let model = target.model();
        match self {
            Self::Text(text) if model.is_own_leaf::<String>() => {
                target.put(text.into().into_owned())
            }
            Self::Unsigned(n @ ..=0xFFFF_FFFF) if model.is_own_leaf::<u32>() => {
                target.put(n as u32)
            }
            Self::Unsigned(n) if model.is_own_leaf::<u64>() => target.put(n),
            Self::Signed(n @ -0x8000_0000..=0x7FFF_FFFF) if model.is_own_leaf::<i32>() => {
                target.put(n as i32)
            }
            Self::Signed(n) if model.is_own_leaf::<i64>() => target.put(n),
            Self::Double(x) if model.is_own_leaf::<f64>() => target.put(x),
            Self::Bool(yes) if model.is_own_leaf::<bool>() => target.put(yes),
            other => return Err(other),
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn scalar(self) -> Scalar<'a> {
        match self {
            Self::Text(text) => Scalar::Text(text.into()),
            Self::Unsigned(n) => Scalar::U64(n),
            Self::Signed(n) => Scalar::I64(n),
            Self::Double(x) => Scalar::F64(x),
            Self::Bool(yes) => Scalar::Bool(yes),
        }
    }
}

/// The type of a leaf that is modeled out of the box.
#[derive(Clone, Copy)]
pub(crate) struct LeafType(TypeId);

impl LeafType {
    #[inline(always)]
    pub(crate) fn of(model: &Model) -> Option<Self> {
        model.own_leaf().map(Self)
    }

    /// `value`, which has this type, if that is `T`.
    #[inline(always)]
    pub(crate) fn get<T: Any>(self, value: &dyn Any) -> Option<&T> {
        if self.0 == TypeId::of::<T>() {
            value.downcast_ref()
        } else {
            None
        }
    }

    /// `value`, which has this type, if that is a common one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn common(self, value: &dyn Any) -> Option<CommonLeaf<&str>> {
        Some(if let Some(text) = self.get::<String>(value) {
            CommonLeaf::Text(text)
        } else if let Some(n) = self.get::<u32>(value) {
            CommonLeaf::Unsigned((*n).into())
        } else if let Some(n) = self.get(value) {
            CommonLeaf::Unsigned(*n)
        } else if let Some(x) = self.get(value) {
            CommonLeaf::Double(*x)
        } else if let Some(yes) = self.get(value) {
            CommonLeaf::Bool(*yes)
        } else if let Some(n) = self.get::<i32>(value) {
            CommonLeaf::Signed((*n).into())
        } else {
            CommonLeaf::Signed(*self.get(value)?)
        })
    }
}
