//! Tuples, `()` and `PhantomData`: beans with no name.

use core::any::Any;
use core::marker::PhantomData;

use crate::Modeled;
use crate::generated::{bean_model, field, meta_bean, own_model};
use crate::lockstep::Lockstep;
use crate::model::{BeanSpec, Fields, Fill, Model, PropertySpec, Slot, Structure, Style, put};

macro_rules! unit {
    ([$($generics:tt)*] $type:ty, $value:expr) => {
        impl<$($generics)*> Modeled for $type {
            $crate::no_steps!();
            const __NATIVE_ORDER: bool = true;

            fn model() -> &'static Model {
                const {
                    let spec = BeanSpec {
                        style: Style::Unit,
                        model: Some(Self::model),
                        construct: Some(|out, fill| {
                            fill(&mut []);
                            put::<Self>(out, $value);
                        }),
                        ..BeanSpec::PLAIN
                    };
                    &own_model::<Self>(Structure::Bean(meta_bean(spec, &[], 0)))
                }
            }

            #[inline]
            fn __walk<Z: Lockstep>(&self, _other: &Self) -> Z::Out {
                Z::START
            }
        }
    };
}

unit!([](), ());
unit!([T: ?Sized + 'static] PhantomData<T>, PhantomData);

macro_rules! tuple {
    ($($index:tt $type:ident)*) => {
        impl<$($type: Modeled),*> Fields for ($($type,)*) {
            const __MODEL: &'static Model = {
                let spec = BeanSpec {
                    style: Style::Tuple,
                    model: Some(Self::model),
                    construct: Some(|out: &mut dyn Slot, fill: Fill<'_>| {
                        let mut slots = ($(None::<$type>,)*);
                        fill(&mut [$(&mut slots.$index),*]);
                        if let Some(tuple) = (|| Some(($(slots.$index?,)*)))() {
                            put(out, tuple);
                        }
                    }),
                    ..BeanSpec::PLAIN
                };
                let properties = const {
                    &[$(field::<Self>($index, stringify!($index), "", $type::model, &PropertySpec::PLAIN)),*]
                };
                &bean_model::<Self>(meta_bean(spec, properties, properties.len()))
            };

            fn __field(&self, index: usize) -> Option<&dyn Any> {
                match index {
                    $($index => Some(&self.$index),)*
                    _ => None,
                }
            }

            fn __field_mut(&mut self, index: usize) -> Option<&mut dyn Any> {
                match index {
                    $($index => Some(&mut self.$index),)*
                    _ => None,
                }
            }
        }

        impl<$($type: Modeled),*> Modeled for ($($type,)*) {
            $crate::no_steps!();
            const __NATIVE_ORDER: bool = $($type::__NATIVE_ORDER)&&*;

            fn model() -> &'static Model {
                Self::__MODEL
            }

            #[inline]
            fn __walk<Z: Lockstep>(&self, other: &Self) -> Z::Out {
                let mut all = Z::START;
                let _ = $(self.$index.__walk_field::<Z>(&other.$index, stringify!($index), &mut all))&&*;
                all
            }
        }
    };
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $index:tt $type:ident $($rest:tt)*) => {
        tuple!($($done)* $index $type);
        tuples!([$($done)* $index $type] $($rest)*);
    };
}

tuples!([] 0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L);
