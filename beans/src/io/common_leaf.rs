//! The shortcut for the few types that most leaves have, past the way through a [`Scalar`].
//!
//! All of it is inlined, so that a caller's own `match` on a [`CommonLeaf`] folds away. Trying the
//! types in turn takes branches that a processor predicts far better than the jump of a `match`.

use alloc::borrow::Cow;
use alloc::string::String;
use core::any::Any;

use beans_core::__private::formats::{Primitive, Scalar, Structure, Target};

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

/// The kind of a leaf that is modeled out of the box.
#[derive(Clone, Copy)]
pub(crate) struct LeafType(Primitive);

impl LeafType {
    #[inline(always)]
    pub(crate) fn of(model: &Model) -> Option<Self> {
        match model.structure() {
            Structure::Leaf(leaf) if model.id().own_type().is_some() => {
                Some(Self(leaf.primitive()))
            }
            _ => None,
        }
    }

    /// `value`, which is of this kind, if that is `kind` and its type is `T`.
    #[inline(always)]
    fn get<T: Any>(self, kind: Primitive, value: &dyn Any) -> Option<&T> {
        if self.0 == kind {
            value.downcast_ref()
        } else {
            None
        }
    }

    /// `value`, which is of this kind, if it is a `String`.
    #[inline(always)]
    pub(crate) fn text(self, value: &dyn Any) -> Option<&String> {
        self.get(Primitive::String, value)
    }

    /// `value`, which is of this kind, if its type is a common one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn common(self, value: &dyn Any) -> Option<CommonLeaf<&str>> {
        Some(if let Some(text) = self.text(value) {
            CommonLeaf::Text(text)
        } else if let Some(n) = self.get::<u32>(Primitive::U32, value) {
            CommonLeaf::Unsigned((*n).into())
        } else if let Some(n) = self.get(Primitive::U64, value) {
            CommonLeaf::Unsigned(*n)
        } else if let Some(x) = self.get(Primitive::F64, value) {
            CommonLeaf::Double(*x)
        } else if let Some(yes) = self.get(Primitive::Bool, value) {
            CommonLeaf::Bool(*yes)
        } else if let Some(n) = self.get::<i32>(Primitive::I32, value) {
            CommonLeaf::Signed((*n).into())
        } else {
            CommonLeaf::Signed(*self.get(Primitive::I64, value)?)
        })
    }
}
