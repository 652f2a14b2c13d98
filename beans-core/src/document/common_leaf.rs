//! The shortcut for the few types that most leaves have, past the way through a [`Scalar`].
//!
//! All of it is inlined, so that a caller's own `match` on a [`CommonLeaf`] folds away. Trying the
//! types in turn takes branches that a processor predicts far better than the jump of a `match`.

use alloc::borrow::Cow;
use alloc::string::String;
use core::any::Any;

use crate::build::Target;
use crate::model::{Model, Primitive, Scalar, Structure};

/// A `String`, an integer of 32 or 64 bits, an `f64` or a `bool`. `T` holds the text.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "they are named after what they hold")]
pub enum CommonLeaf<T> {
    Text(T),
    Unsigned(u64),
    Signed(i64),
    Double(f64),
    Bool(bool),
}

impl<'a, T: Into<Cow<'a, str>> + Into<String>> CommonLeaf<T> {
    /// Puts it in, or gives it back if the target is of another type or too narrow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(self, target: Target<'_>) -> Result<(), Self> {
        let Some(LeafType(kind)) = LeafType::of(target.model()) else {
            return Err(self);
        };
        let is_put = match self {
            Self::Text(text) => {
                let slot: &mut dyn Any = target.slot;
                if kind == Primitive::String
                    && let Some(slot) = slot.downcast_mut()
                {
                    *slot = Some(Into::<String>::into(text));
                    return Ok(());
                }
                return Err(Self::Text(text));
            }
            Self::Unsigned(n) => put_integer(target.slot, kind, n.into()),
            Self::Signed(n) => put_integer(target.slot, kind, n.into()),
            Self::Double(x) => kind == Primitive::F64 && put(target.slot, Some(x)),
            Self::Bool(yes) => kind == Primitive::Bool && put(target.slot, Some(yes)),
        };
        if is_put { Ok(()) } else { Err(self) }
    }

    /// The same, for the general way.
    #[inline(always)]
    pub fn scalar(self) -> Scalar<'a> {
        match self {
            Self::Text(text) => Scalar::Text(text.into()),
            Self::Unsigned(n) => Scalar::U64(n),
            Self::Signed(n) => Scalar::I64(n),
            Self::Double(x) => Scalar::F64(x),
            Self::Bool(yes) => Scalar::Bool(yes),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn put_integer(slot: &mut dyn Any, kind: Primitive, n: i128) -> bool {
    match kind {
        Primitive::U8 => put(slot, u8::try_from(n).ok()),
        Primitive::U16 => put(slot, u16::try_from(n).ok()),
        Primitive::U32 => put(slot, u32::try_from(n).ok()),
        Primitive::U64 => put(slot, u64::try_from(n).ok()),
        Primitive::Usize => put(slot, usize::try_from(n).ok()),
        Primitive::I32 => put(slot, i32::try_from(n).ok()),
        Primitive::I64 => put(slot, i64::try_from(n).ok()),
        _ => false,
    }
}

/// Fills `slot` if there is a value and it is for a `T`, and says whether it has.
#[inline(always)]
fn put<T: Any>(slot: &mut dyn Any, value: Option<T>) -> bool {
    match (value, slot.downcast_mut()) {
        (value @ Some(_), Some(slot)) => *slot = value,
        _ => return false,
    }
    true
}

/// The kind of a leaf that is modeled out of the box.
#[derive(Clone, Copy)]
pub struct LeafType(pub(crate) Primitive);

impl LeafType {
    /// That of `model`, if it is such a leaf.
    #[inline(always)]
    pub fn of(model: &Model) -> Option<Self> {
        match model.structure() {
            Structure::Leaf(leaf) if model.is_own => Some(Self(leaf.primitive())),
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
    pub fn text(self, value: &dyn Any) -> Option<&String> {
        self.get(Primitive::String, value)
    }

    /// `value`, which is of this kind, if its type is a common one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn common(self, value: &dyn Any) -> Option<CommonLeaf<&str>> {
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
