//! `Option`, `Box`, `Rc` and `Arc`.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::any::Any;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::Modeled;
use crate::error::Result;
use crate::generated::own_model;
use crate::lockstep::Lockstep;
use crate::model::{
    Model, ModelRef, Slot, Structure, View, Wrapper, WrapperOps, cast, cast_mut, put,
};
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
    fn __walk<Z: Lockstep>(&self, other: &Self) -> Z::Out {
        Z::option(self, other)
    }
}

macro_rules! pointer {
    ($pointer:ident, get_mut: $get_mut:expr $(, share: $share:expr)?) => {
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
    };
}

pointer!(Box, get_mut: |boxed| Some(boxed));
pointer!(Rc, get_mut: Rc::get_mut, share: Rc::clone);
pointer!(Arc, get_mut: Arc::get_mut, share: Arc::clone);

const fn pointer_model<P: Modeled, T: Modeled>() -> Model
where
    Wraps<P>: WrapperOps,
{
    own_model::<P>(Structure::Pointer(wrapper::<T>(&Wraps::<P>(PhantomData))))
}

impl<T: Modeled> Modeled for Box<T> {
    type Steps<Q> = T::Steps<Then<Q, Pointee<Self>>>;
    const __NATIVE_ORDER: bool = T::__NATIVE_ORDER;

    #[inline]
    fn model() -> &'static Model {
        const { &pointer_model::<Self, T>() }
    }

    #[inline]
    fn steps<Q>(route: Q) -> Self::Steps<Q> {
        T::steps(Then::new(route, Pointee::NEW))
    }

    #[inline]
    fn __walk<Z: Lockstep>(&self, other: &Self) -> Z::Out {
        T::__walk::<Z>(self, other)
    }
}

/// What an `Rc` or an `Arc` can point to: a modeled type, or a trait object whose implementors are
/// listed. A user's crate may implement `Modeled` for a `Box` of its own type, but not for those.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no model",
    label = "this type needs a model",
    note = "if the type is yours, add `#[derive(Bean)]` to it; for a trait object, list its beans with `beans::implementors!`"
)]
pub trait SharedTarget: 'static {
    /// As [`Modeled::Steps`], for the pointer `P`.
    type Steps<Q, P>;
    /// As [`Modeled::__NATIVE_ORDER`].
    const NATIVE_ORDER: bool = false;

    /// As [`Modeled::steps`].
    fn steps<Q, P>(route: Q) -> Self::Steps<Q, P>;
    /// The model of `Rc<Self>`.
    fn in_rc() -> &'static Model;
    /// The model of `Arc<Self>`.
    fn in_arc() -> &'static Model;

    /// As [`Modeled::__walk`].
    fn walk<Z: Lockstep, P: Modeled + Deref<Target = Self>>(a: &P, b: &P) -> Z::Out {
        Z::views(View::of(a), View::of(b))
    }
}

impl<T: Modeled> SharedTarget for T {
    type Steps<Q, P> = <T as Modeled>::Steps<Then<Q, Pointee<P>>>;
    const NATIVE_ORDER: bool = T::__NATIVE_ORDER;

    #[inline]
    fn steps<Q, P>(route: Q) -> <Self as SharedTarget>::Steps<Q, P> {
        <T as Modeled>::steps(Then::new(route, Pointee::NEW))
    }

    #[inline]
    fn in_rc() -> &'static Model {
        const { &pointer_model::<Rc<T>, T>() }
    }

    #[inline]
    fn in_arc() -> &'static Model {
        const { &pointer_model::<Arc<T>, T>() }
    }

    #[inline]
    fn walk<Z: Lockstep, P: Deref<Target = T>>(a: &P, b: &P) -> Z::Out {
        T::__walk::<Z>(a, b)
    }
}

macro_rules! shared {
    ($pointer:ident, $model:ident) => {
        impl<T: SharedTarget + ?Sized> Modeled for $pointer<T> {
            type Steps<Q> = T::Steps<Q, Self>;
            const __NATIVE_ORDER: bool = T::NATIVE_ORDER;

            #[inline]
            fn model() -> &'static Model {
                T::$model()
            }

            #[inline]
            fn steps<Q>(route: Q) -> <Self as Modeled>::Steps<Q> {
                T::steps(route)
            }

            #[inline]
            fn __walk<Z: Lockstep>(&self, other: &Self) -> Z::Out {
                match Z::SHARED {
                    Some(known) if $pointer::ptr_eq(self, other) => known,
                    _ => T::walk::<Z, Self>(self, other),
                }
            }
        }
    };
}

shared!(Rc, in_rc);
shared!(Arc, in_arc);
