//! `Option`, `Box`, `Rc` and `Arc`.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::any::Any;
use core::marker::PhantomData;

use crate::Modeled;
use crate::error::Result;
use crate::generated::own_model;
use crate::model::{Model, ModelRef, Slot, Structure, Wrapper, WrapperOps, cast, cast_mut, put};
use crate::query::{OptionSteps, Pointee, Then};

pub(crate) struct Wraps<W>(pub(crate) PhantomData<fn() -> W>);

type Fill<'f> = &'f mut dyn FnMut(&mut dyn Slot) -> Result<()>;

const fn wrapper<T: Modeled>(ops: &'static dyn WrapperOps) -> Wrapper {
    let inner = ModelRef::Static(T::model);
    Wrapper { inner, ops }
}

impl<T: Any> WrapperOps for Wraps<Option<T>> {
    fn get<'a>(&self, wrapper: &'a dyn Any) -> Option<&'a dyn Any> {
        cast::<Option<T>>(wrapper).value()
    }

    fn get_mut<'a>(&self, wrapper: &'a mut dyn Any) -> Option<&'a mut dyn Any> {
        cast_mut::<Option<T>>(wrapper).value_mut()
    }

    fn build(&self, out: &mut dyn Slot, fill: Fill<'_>) -> Result<()> {
        // An option is a slot, so its value is built where it will stay.
        fill(cast_mut::<Option<Option<T>>>(out).insert(None))
    }
}

impl<T: Modeled> Modeled for Option<T> {
    type Steps<Q> = OptionSteps<Q>;
    const __NATIVE_ORDER: bool = T::__NATIVE_ORDER;

    #[inline]
    fn model() -> &'static Model {
        const {
            &own_model::<Self>(Structure::Optional(wrapper::<T>(&Wraps::<Self>(
                PhantomData,
            ))))
        }
    }

    #[inline]
    fn steps<Q>(route: Q) -> OptionSteps<Q> {
        OptionSteps(route)
    }

    #[inline]
    fn __same(&self, other: &Self) -> bool {
        match (self, other) {
            (Some(a), Some(b)) => a.__same(b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

macro_rules! pointer {
    ($pointer:ident, get_mut: $get_mut:expr $(, share: $share:expr, identical: $identical:expr)?) => {
        impl<T: Any> WrapperOps for Wraps<$pointer<T>> {
            fn get<'a>(&self, wrapper: &'a dyn Any) -> Option<&'a dyn Any> {
                Some(&**cast::<$pointer<T>>(wrapper))
            }

            fn get_mut<'a>(&self, wrapper: &'a mut dyn Any) -> Option<&'a mut dyn Any> {
                let get_mut: fn(&mut $pointer<T>) -> Option<&mut T> = $get_mut;
                Some(get_mut(cast_mut(wrapper))?)
            }

            $(fn share(&self, wrapper: &dyn Any, slot: &mut dyn Slot) -> bool {
                put(slot, $share(cast::<$pointer<T>>(wrapper)));
                true
            })?

            fn build(&self, out: &mut dyn Slot, fill: Fill<'_>) -> Result<()> {
                let mut inner = None::<T>;
                fill(&mut inner)?;
                *cast_mut(out) = inner.map($pointer::new);
                Ok(())
            }
        }

        impl<T: Modeled> Modeled for $pointer<T> {
            type Steps<Q> = T::Steps<Then<Q, Pointee<Self>>>;
            const __NATIVE_ORDER: bool = T::__NATIVE_ORDER;

            #[inline]
            fn model() -> &'static Model {
                const { &own_model::<Self>(Structure::Pointer(wrapper::<T>(&Wraps::<Self>(PhantomData)))) }
            }

            #[inline]
            fn steps<Q>(route: Q) -> Self::Steps<Q> {
                T::steps(Then::new(route, Pointee::NEW))
            }

            #[inline]
            fn __same(&self, other: &Self) -> bool {
                $($identical(self, other) ||)? T::__same(self, other)
            }
        }
    };
}

pointer!(Box, get_mut: |boxed| Some(boxed));
pointer!(Rc, get_mut: Rc::get_mut, share: Rc::clone, identical: Rc::ptr_eq);
pointer!(Arc, get_mut: Arc::get_mut, share: Arc::clone, identical: Arc::ptr_eq);
