//! Asks a format for a leaf, and takes what it gives.

use serde_core::de::{Deserializer, Visitor};

use crate::build::Target;
use crate::document::CommonLeaf;
use crate::model::{Primitive, Scalar};

/// Writes a visitor's methods for leaves, each of which calls `self.scalar`.
macro_rules! visit_scalars {
    () => {
        visit_scalars! {
            visit_bool(bool) Bool, visit_char(char) Char, visit_f32(f32) F32, visit_f64(f64) F64,
            visit_i8(i8) I8, visit_i16(i16) I16, visit_i32(i32) I32, visit_i64(i64) I64,
            visit_u8(u8) U8, visit_u16(u16) U16, visit_u32(u32) U32, visit_u64(u64) U64,
            visit_i128(i128) I128, visit_u128(u128) U128, visit_str(&str) Text,
            visit_bytes(&[u8]) Bytes
        }
    };
    ($($method:ident($type:ty) $variant:ident),*) => {$(
        #[inline]
        fn $method<E: serde_core::de::Error>(self, value: $type) -> Result<Self::Value, E> {
            self.scalar($crate::model::Scalar::$variant(value.into()))
        }
    )*};
}
pub(super) use visit_scalars;

/// Puts in a scalar that takes no conversion to speak of, and says whether it has. It is inlined
/// where the kind of the scalar is known, so that one arm is left.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_common(target: Target<'_>, scalar: &Scalar<'_>) -> bool {
    let leaf = match *scalar {
        Scalar::Text(ref text) => CommonLeaf::Text(&**text),
        Scalar::Bool(yes) => CommonLeaf::Bool(yes),
        Scalar::F64(x) => CommonLeaf::Double(x),
        Scalar::U8(n) => CommonLeaf::Unsigned(n.into()),
        Scalar::U32(n) => CommonLeaf::Unsigned(n.into()),
        Scalar::U64(n) => CommonLeaf::Unsigned(n),
        Scalar::I32(n) => CommonLeaf::Signed(n.into()),
        Scalar::I64(n) => CommonLeaf::Signed(n),
        _ => return false,
    };
    leaf.put(target).is_ok()
}

/// Makes the call that serde's own impl for the primitive would make.
pub(super) fn ask_for<'de, D: Deserializer<'de>, V: Visitor<'de>>(
    primitive: Primitive,
    from: D,
    visitor: V,
) -> Result<V::Value, D::Error> {
    match primitive {
        Primitive::Bool => from.deserialize_bool(visitor),
        Primitive::I8 => from.deserialize_i8(visitor),
        Primitive::I16 => from.deserialize_i16(visitor),
        Primitive::I32 => from.deserialize_i32(visitor),
        Primitive::I64 | Primitive::Isize => from.deserialize_i64(visitor),
        Primitive::I128 => from.deserialize_i128(visitor),
        Primitive::U8 => from.deserialize_u8(visitor),
        Primitive::U16 => from.deserialize_u16(visitor),
        Primitive::U32 => from.deserialize_u32(visitor),
        Primitive::U64 | Primitive::Usize => from.deserialize_u64(visitor),
        Primitive::U128 => from.deserialize_u128(visitor),
        Primitive::F32 => from.deserialize_f32(visitor),
        Primitive::F64 => from.deserialize_f64(visitor),
        Primitive::Char => from.deserialize_char(visitor),
        Primitive::String | Primitive::Text => from.deserialize_string(visitor),
    }
}
