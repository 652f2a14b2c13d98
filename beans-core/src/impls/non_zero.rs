//! The `NonZero` integers, which are written and read as their integers are.

use alloc::string::String;
use core::any::Any;
use core::marker::PhantomData;
use core::num::NonZero;

use super::leaf;
use super::primitives::Ops as Plain;
use crate::model::{LeafOps, Scalar, Slot, cast, put};

struct Ops<T>(PhantomData<fn() -> T>);

macro_rules! non_zero {
    ($($type:ty: $variant:ident),*) => {$(
        impl LeafOps for Ops<$type> {
            #[inline]
            fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
                Scalar::$variant(cast::<NonZero<$type>>(value).get())
            }

            #[inline]
            fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
                let mut number = None::<$type>;
                Plain::<$type>(PhantomData).fill(&mut number, scalar)?;
                put(slot, number.and_then(NonZero::new).ok_or("it must not be zero")?);
                Ok(())
            }
        }

        leaf!(const NonZero<$type>, $variant, Ops::<$type>(PhantomData),
            |n| Scalar::$variant(n.get()), PartialEq::eq, Ord::cmp);
    )*};
}

non_zero!(i8: I8, i16: I16, i32: I32, i64: I64, i128: I128, isize: Isize,
    u8: U8, u16: U16, u32: U32, u64: U64, u128: U128, usize: Usize);
