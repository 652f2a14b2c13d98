//! Numbers, `bool` and `char`.

use alloc::string::{String, ToString};
use core::any::{Any, TypeId};
use core::marker::PhantomData;

use super::leaf;
use super::parsed::from_str;
use crate::Modeled;
use crate::model::{
    Integer, Leaf, LeafOps, Model, Primitive, Scalar, Slot, Structure, cast, float_order, put,
};

pub(super) struct Ops<T>(pub(super) PhantomData<fn() -> T>);

macro_rules! primitive {
    ($type:ty, $variant:ident, $convert:expr, $same:expr, $order:expr) => {
        impl LeafOps for Ops<$type> {
            fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
                Scalar::$variant(*cast::<$type>(value))
            }

            fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
                let convert: fn(&Scalar<'_>) -> Result<$type, String> = $convert;
                put(
                    slot,
                    match scalar {
                        Scalar::$variant(same) => *same,
                        other => convert(other)?,
                    },
                );
                Ok(())
            }
        }

        leaf!(
            static $type,
            $variant,
            Ops::<$type>(PhantomData),
            |x| Scalar::$variant(*x),
            $same,
            $order
        );
    };
}

fn parse<T: core::str::FromStr<Err: ToString>>(scalar: &Scalar<'_>) -> Result<T, String> {
    scalar.read_text(from_str)
}

macro_rules! integers {
    ($($type:ty: $variant:ident),*) => {
        $(primitive!($type, $variant, |scalar| match scalar.integer() {
            Some(integer) => integer.fit().ok_or_else(|| "out of range".into()),
            None => parse(scalar),
        }, PartialEq::eq, Ord::cmp);)*

        /// The model of the Rust type of a number, `bool`, `char` or string.
        pub(crate) fn model_of_primitive(primitive: Primitive) -> Option<&'static Model> {
            Some(match primitive {
                $(Primitive::$variant => <$type>::model(),)*
                Primitive::F32 => f32::model(),
                Primitive::F64 => f64::model(),
                Primitive::Bool => bool::model(),
                Primitive::Char => char::model(),
                Primitive::String => String::model(),
                Primitive::Text => return None,
            })
        }

        /// The leaf of the type `id`, if it is one of those types.
        pub(crate) fn leaf_of_primitive(id: TypeId) -> Option<&'static Leaf> {
            let models = [$(<$type>::model(),)* f32::model(), f64::model(), bool::model(), char::model(), String::model()];
            match models.into_iter().find(|model| Model::described_type(model) == id)?.structure() {
                Structure::Leaf(leaf) => Some(leaf),
                _ => None,
            }
        }

        /// Whether `T` is one of those types, which have no checks. The compiler works it out.
        #[inline]
        pub(crate) fn is_primitive<T: Any>() -> bool {
            let id = TypeId::of::<T>();
            $(id == TypeId::of::<$type>() ||)* id == TypeId::of::<f32>() || id == TypeId::of::<f64>()
                || id == TypeId::of::<bool>() || id == TypeId::of::<char>() || id == TypeId::of::<String>()
        }
    };
}

integers!(i8: I8, i16: I16, i32: I32, i64: I64, i128: I128, isize: Isize,
    u8: U8, u16: U16, u32: U32, u64: U64, u128: U128, usize: Usize);

macro_rules! floats {
    ($($type:ty: $variant:ident),*) => {$(
        primitive!($type, $variant, |scalar| {
            let (number, was_finite): ($type, bool) = match (scalar.integer(), scalar.float()) {
                (Some(integer), _) => {
                    let (sign, size) = match integer {
                        Integer::Natural(n) => (1.0, n),
                        Integer::Negative(n) => (-1.0, n.unsigned_abs()),
                    };
                    let digits = (128 - size.leading_zeros()).saturating_sub(size.trailing_zeros());
                    if digits > <$type>::MANTISSA_DIGITS {
                        return Err("it would be rounded".into());
                    }
                    (sign * size as $type, true)
                }
                (_, Some(float)) => (float as $type, float.is_finite()),
                _ => (parse(scalar)?, scalar.read_text(|text| text.ends_with(|c: char| !c.is_alphabetic()))),
            };
            if was_finite && number.is_infinite() { Err("out of range".into()) } else { Ok(number) }
        }, |a, b| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
        |a, b| float_order((*a).into(), (*b).into()));
    )*};
}

floats!(f32: F32, f64: F64);
primitive!(bool, Bool, parse, PartialEq::eq, Ord::cmp);
primitive!(char, Char, parse, PartialEq::eq, Ord::cmp);
