//! `Modeled` for std types, a file for each family, and for outside types, a file for each crate.

#[cfg(feature = "chrono")]
mod chrono;
mod duration;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(feature = "jiff")]
mod jiff;
mod lists;
mod maps;
mod net;
mod non_zero;
mod parsed;
mod path;
#[cfg(feature = "std")]
mod path_buf;
mod primitives;
mod records;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;
#[cfg(feature = "serde_json")]
mod serde_json;
#[cfg(feature = "std")]
mod system_time;
mod text;
mod tuples;
#[cfg(feature = "diff")]
mod unshared;
#[cfg(feature = "url")]
mod url;
#[cfg(feature = "uuid")]
mod uuid;
mod wrappers;

pub(crate) use lists::{Sequence, collect};
pub(crate) use maps::{Keyed, duplicate_key, value_slot};
pub(crate) use primitives::{is_primitive, leaf_of_primitive, model_of_primitive};
pub use text::as_string_model;
#[cfg(feature = "std")]
pub use wrappers::SharedTarget;
pub(crate) use wrappers::Wraps;

/// Implements `Modeled` for a leaf, given its `Primitive`, its `LeafOps`, its scalar, its equality
/// and its order. Its own `Eq` and `Ord`, if it has them, agree with the model.
///
/// A `static` model is compiled here, once for all. A `const` one, for a type that few use, is
/// compiled by those who do.
macro_rules! leaf {
    (@static $model:expr) => {{
        static MODEL: $crate::Model = $model;
        &MODEL
    }};
    (@const $model:expr) => {
        const { &$model }
    };
    ($kept:ident $type:ty, $primitive:ident, $ops:expr, $scalar:expr, $same:expr, $order:expr) => {
        impl $crate::lockstep::TypedLeaf for $type {
            #[inline]
            fn order(&self, other: &Self) -> core::cmp::Ordering {
                let order: fn(&Self, &Self) -> core::cmp::Ordering = $order;
                order(self, other)
            }

            #[inline]
            fn same(&self, other: &Self) -> bool {
                let same: fn(&Self, &Self) -> bool = $same;
                same(self, other)
            }

            #[inline]
            fn scalar(&self) -> Option<$crate::model::Scalar<'_>> {
                let scalar: fn(&Self) -> $crate::model::Scalar<'_> = $scalar;
                Some(scalar(self))
            }
        }

        impl $crate::Modeled for $type {
            $crate::no_steps!();
            const __NATIVE_ORDER: bool = true;

            #[inline]
            fn model() -> &'static $crate::Model {
                $crate::impls::leaf!(@$kept $crate::generated::own_model::<$type>(
                    $crate::model::Structure::Leaf($crate::model::Leaf {
                        primitive: $crate::model::Primitive::$primitive,
                        ops: $crate::model::Shared::Static(&$ops),
                    }),
                ))
            }

            #[inline]
            fn __walk<Z: $crate::lockstep::Lockstep>(&self, other: &Self) -> Z::Out {
                Z::leaf(self, other)
            }
        }
    };
}
use leaf;
