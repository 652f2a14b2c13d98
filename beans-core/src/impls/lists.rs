//! `Vec`, `VecDeque`, arrays, and slices behind a pointer.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;
use core::mem;

use crate::Modeled;
use crate::error::{Error, ErrorKind, Result};
use crate::generated::own_model;
use crate::lockstep::Lockstep;
use crate::model::{
    List, ListOps, Model, ModelRef, Modify, Shared, Slot, Splice, Structure, cast, cast_mut, put,
};
use crate::query::ListSteps;

/// A std list, as the model and typed queries need it.
pub trait Sequence: Any + Sized {
    /// The type of the elements.
    type Element: Modeled;
    /// Goes through the elements.
    type Elements<'a>: ExactSizeIterator<Item = &'a Self::Element> + DoubleEndedIterator;
    /// The length of an array.
    const FIXED_LEN: Option<usize> = None;

    /// The elements.
    fn elements(&self) -> Self::Elements<'_>;
    /// One element.
    fn element_mut(&mut self, index: usize) -> Option<&mut Self::Element>;
    /// A list of these elements.
    fn from_vec(elements: Vec<Self::Element>) -> Result<Self>;
    /// Takes the elements out, unless the list cannot be empty.
    fn take_vec(&mut self) -> Option<Vec<Self::Element>>;
    /// Exchanges two elements of a list that cannot be empty.
    fn exchange(&mut self, _a: usize, _b: usize) {}
}

struct Ops<L>(PhantomData<fn() -> L>);

impl<L: Sequence> ListOps for Ops<L> {
    fn len(&self, list: &dyn Any) -> usize {
        cast::<L>(list).elements().len()
    }

    fn get<'a>(&self, list: &'a dyn Any, index: usize) -> Option<&'a dyn Any> {
        Some(cast::<L>(list).elements().nth(index)?)
    }

    fn each<'a>(&self, list: &'a dyn Any, visit: &mut dyn FnMut(&'a dyn Any) -> bool) {
        for element in cast::<L>(list).elements() {
            if !visit(element) {
                break;
            }
        }
    }

    #[cfg(feature = "diff")]
    fn equal_run(
        &self,
        [a, b]: [(&dyn Any, usize); 2],
        most: usize,
        backward: bool,
    ) -> Option<(usize, crate::model::Mismatch)> {
        use crate::lockstep::Same;

        let back = if backward { most } else { 0 };
        let left = window(a.0.downcast_ref::<L>()?.elements(), a.1 - back, most);
        let right = window(b.0.downcast_ref::<L>()?.elements(), b.1 - back, most);
        let pairs = left.zip(right);
        let found = match backward {
            true => Same::run(pairs.rev()),
            false => Same::run(pairs),
        };
        Some(found.unwrap_or((most, Default::default())))
    }

    fn build(
        &self,
        out: &mut dyn Slot,
        next: &mut dyn FnMut(&mut dyn Slot) -> Result<bool>,
    ) -> Result<()> {
        put(out, L::from_vec(collect(next)?)?);
        Ok(())
    }

    fn modify(&self, list: &mut dyn Any, index: usize, change: Modify<'_>) -> Result<()> {
        match cast_mut::<L>(list).element_mut(index) {
            Some(element) => change(element),
            None => Ok(()),
        }
    }

    fn splice(&self, list: &mut dyn Any, splice: Splice) -> Result<Splice> {
        let list = cast_mut::<L>(list);
        let Some(mut elements) = list.take_vec() else {
            let len = list.elements().len();
            return splice.apply_to_array(len, &mut |a, b| list.exchange(a, b));
        };
        let back = splice.apply(&mut elements);
        *list = L::from_vec(elements)?;
        Ok(back)
    }
}

/// `len` of the elements, from `start` on. Going backward, `skip` and `take` would do their sums
/// again for each.
#[cfg(feature = "diff")]
#[inline]
fn window<I: ExactSizeIterator + DoubleEndedIterator>(mut all: I, start: usize, len: usize) -> I {
    if let Some(last) = (all.len() - start - len).checked_sub(1) {
        all.nth_back(last);
    }
    if let Some(last) = start.checked_sub(1) {
        all.nth(last);
    }
    all
}

/// Gathers the elements of [`ListOps::build`].
pub(crate) fn collect<T: Any>(
    next: &mut dyn FnMut(&mut dyn Slot) -> Result<bool>,
) -> Result<Vec<T>> {
    let (mut elements, mut slot) = (Vec::new(), None::<T>);
    while next(&mut slot)? {
        if let Some(element) = slot.take() {
            elements.push(element);
        }
    }
    Ok(elements)
}

macro_rules! list {
    ([$($generics:tt)*] $list:ty, $iter:ty, $($rest:item)*) => {
        impl<$($generics)*> Sequence for $list {
            type Element = T;
            type Elements<'a> = $iter;

            #[inline]
            fn elements(&self) -> Self::Elements<'_> {
                self.iter()
            }

            $($rest)*
        }

        impl<$($generics)*> Modeled for $list {
            type Steps<Q> = ListSteps<Q>;
            const __NATIVE_ORDER: bool = T::__NATIVE_ORDER;

            #[inline]
            fn model() -> &'static Model {
                const {
                    &own_model::<Self>(Structure::List(List {
                        is_indexed: true,
                        element: ModelRef::Static(T::model),
                        fixed_len: Self::FIXED_LEN,
                        ops: Shared::Static(&Ops::<Self>(PhantomData)),
                    }))
                }
            }

            #[inline]
            fn steps<Q>(route: Q) -> ListSteps<Q> {
                ListSteps(route)
            }

            #[inline]
            fn __walk<Z: Lockstep>(&self, other: &Self) -> Z::Out {
                Z::list(self, other)
            }
        }
    };
}

macro_rules! growable {
    ($($list:ty, $iter:ty;)*) => {$(
        list!([T: Modeled] $list, $iter,
            fn element_mut(&mut self, index: usize) -> Option<&mut T> {
                self.get_mut(index)
            }

            fn from_vec(elements: Vec<T>) -> Result<Self> {
                Ok(elements.into())
            }

            fn take_vec(&mut self) -> Option<Vec<T>> {
                Some(mem::take(self).into())
            }
        );
    )*};
}

growable! {
    Vec<T>, core::slice::Iter<'a, T>;
    VecDeque<T>, alloc::collections::vec_deque::Iter<'a, T>;
    Box<[T]>, core::slice::Iter<'a, T>;
}

list!([T: Modeled, const N: usize] [T; N], core::slice::Iter<'a, T>,
    const FIXED_LEN: Option<usize> = Some(N);

    fn element_mut(&mut self, index: usize) -> Option<&mut T> {
        self.get_mut(index)
    }

    fn from_vec(elements: Vec<T>) -> Result<Self> {
        elements.try_into().map_err(|other: Vec<T>| {
            Error::expected(ErrorKind::TypeMismatch, format_args!("{N} elements"), other.len())
        })
    }

    fn take_vec(&mut self) -> Option<Vec<T>> {
        None
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.swap(a, b);
    }
);

/// A write through a shared slice copies it first.
macro_rules! shared {
    ($($pointer:ident),*) => {$(
        list!([T: Modeled + Clone] $pointer<[T]>, core::slice::Iter<'a, T>,
            fn element_mut(&mut self, index: usize) -> Option<&mut T> {
                $pointer::make_mut(self).get_mut(index)
            }

            fn from_vec(elements: Vec<T>) -> Result<Self> {
                Ok(elements.into())
            }

            fn take_vec(&mut self) -> Option<Vec<T>> {
                Some(self.to_vec())
            }
        );
    )*};
}

shared!(Rc, Arc);
