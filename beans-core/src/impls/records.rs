//! The structs and enums of std that are plain data, in the shapes that serde gives them.

use core::any::Any;
use core::cmp::Reverse;
use core::num::{Saturating, Wrapping};
use core::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo};

use crate::Modeled;
use crate::generated::{bean_model, field, meta_bean};
use crate::model::{BeanSpec, Fields, Fill, Flags, Model, PropertySpec, Slot, Style, put};

/// The meta-bean of a struct or a variant. `$make` builds it of variables named after its fields.
macro_rules! described {
    ($spec:expr, $flags:ident, [$($index:literal $name:literal $field:ident: $type:ty),*] => $make:expr) => {{
        let spec = BeanSpec {
            names: &[$($name),*],
            model: Some(Self::model),
            construct: Some(|out: &mut dyn Slot, fill: Fill<'_>| {
                $(let mut $field = None::<$type>;)*
                fill(&mut [$(&mut $field),*]);
                $(let Some($field) = $field else { return };)*
                put::<Self>(out, $make);
            }),
            ..$spec
        };
        let properties: &[_] = const {
            &[$(field::<Self>($index, $name, "", <$type>::model, &PropertySpec {
                flags: Flags::$flags,
                ..PropertySpec::PLAIN
            })),*]
        };
        meta_bean(spec, properties, properties.len())
    }};
}

/// Implements `Modeled` with the meta-bean `$meta`. `$get` and `$get_mut` find a field of `$bean`
/// by `$index`.
macro_rules! record {
    ($type:ident<$($parameter:ident),*>, $meta:expr, |$bean:ident, $index:ident| $get:expr, $get_mut:expr) => {
        impl<$($parameter: Modeled),*> Fields for $type<$($parameter),*> {
            const __MODEL: &'static Model = &bean_model::<Self>($meta);

            fn __field(&self, $index: usize) -> Option<&dyn Any> {
                let $bean = self;
                $get
            }

            fn __field_mut(&mut self, $index: usize) -> Option<&mut dyn Any> {
                let $bean = self;
                $get_mut
            }
        }

        impl<$($parameter: Modeled),*> Modeled for $type<$($parameter),*> {
            $crate::no_steps!();

            fn model() -> &'static Model {
                Self::__MODEL
            }
        }
    };
}

const fn spec(name: &'static str, style: Style, position: usize) -> BeanSpec {
    BeanSpec {
        name,
        style,
        position,
        is_std: true,
        ..BeanSpec::PLAIN
    }
}

/// A struct whose fields are public and all of type `T`.
macro_rules! open_struct {
    ($type:ident, $style:ident, $($index:literal $name:literal $member:tt $field:ident),*) => {
        record!($type<T>,
            described!(spec(stringify!($type), Style::$style, 0), NONE,
                [$($index $name $field: T),*] => Self { $($member: $field),* }),
            |bean, index| match index {
                $($index => Some(&bean.$member),)*
                _ => None,
            },
            match index {
                $($index => Some(&mut bean.$member),)*
                _ => None,
            }
        );
    };
}

open_struct!(Range, Named, 0 "start" start first, 1 "end" end last);
open_struct!(RangeFrom, Named, 0 "start" start first);
open_struct!(RangeTo, Named, 0 "end" end last);
open_struct!(Reverse, Transparent, 0 "0" 0 inner);
open_struct!(Saturating, Transparent, 0 "0" 0 inner);
open_struct!(Wrapping, Transparent, 0 "0" 0 inner);

// Its ends are private, so it is only ever replaced whole.
record!(
    RangeInclusive<T>,
    described!(spec("RangeInclusive", Style::Named, 0), READ_ONLY,
        [0 "start" start: T, 1 "end" end: T] => start..=end),
    |range, index| [range.start(), range.end()].get(index).map(|end| *end as _),
    {
        let _ = (range, index);
        None
    }
);

/// An enum whose variants hold one value or none.
macro_rules! enumeration {
    ($type:ident<$($parameter:ident),*>, $($position:literal $variant:ident $(($held:ident: $of:ty))? $style:ident),*) => {
        record!($type<$($parameter),*>,
            meta_bean(BeanSpec {
                model: Some(Self::model),
                names: &[$(stringify!($variant)),*],
                variant_of: Some(|bean| match crate::model::cast::<Self>(bean) {
                    $(Self::$variant { .. } => $position,)*
                }),
                variants: const {
                    &[$(described!(spec(stringify!($variant), Style::$style, $position), NONE,
                        [$($position "0" $held: $of)?] => Self::$variant $(($held))?)),*]
                },
                ..spec(stringify!($type), Style::Enum, 0)
            }, &[], 0),
            |bean, index| match (bean, index) {
                $($((Self::$variant($held), $position) => Some($held),)?)*
                _ => None,
            },
            match (bean, index) {
                $($((Self::$variant($held), $position) => Some($held),)?)*
                _ => None,
            }
        );
    };
}

enumeration!(Result<T, E>, 0 Ok(value: T) Newtype, 1 Err(error: E) Newtype);
enumeration!(Bound<T>, 0 Unbounded Unit, 1 Included(end: T) Newtype, 2 Excluded(end: T) Newtype);
