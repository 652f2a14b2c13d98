//! What a typed builder holds, with a type that says which fields are set.
//!
//! A state is a binary tree of pairs with a leaf for each field, and a place is the way to a leaf:
//! `Left<Right<()>>`. The code for a builder therefore grows with its fields and not with their
//! square, and the compiler's work for each call with their logarithm. A field that is not set
//! takes no room, so nothing is left to test or to drop at run time.

use core::any::Any;
use core::marker::PhantomData;

use crate::model::{Fields, cast_mut};

pub use Held::{Set, Unset};

/// No field below here is set.
#[derive(Debug)]
pub struct Empty;

/// This field is set.
#[derive(Debug)]
pub struct Full<T>(pub T);

/// The state of a typed builder that came from `to_builder`: `AddressBuilder<Prefilled<Address>>`.
/// Every field has a value and may be given another, and the builder's type stays the same.
#[derive(Debug)]
pub struct Prefilled<B>(B);

/// Starts from `bean`, which is held whole so that the state names no private type of a field.
#[inline]
pub fn prefilled<B>(bean: B) -> Prefilled<B> {
    Prefilled(bean)
}

/// The place `P` in the left half.
#[derive(Debug)]
pub struct Left<P>(PhantomData<P>);

/// The place `P` in the right half.
#[derive(Debug)]
pub struct Right<P>(PhantomData<P>);

/// A marker that is named after a field.
pub trait Placed {
    /// The way to the field's leaf.
    type Place;
}

/// A state in which the field `F` is set.
#[diagnostic::on_unimplemented(
    message = "the required field `{F}` is not set",
    label = "call its setter before `build`"
)]
pub trait IsSet<F> {}

#[diagnostic::do_not_recommend]
impl<S: Has<F::Place>, F: Placed> IsSet<F> for S {}

/// A state in which the field `F` may be set to a `T`.
#[diagnostic::on_unimplemented(
    message = "the field `{F}` is set twice",
    label = "it is already set here; remove one of the two calls"
)]
pub trait CanSet<F, T>: With<F, T> {}

#[diagnostic::do_not_recommend]
impl<S: Lacks<F::Place> + Put<F::Place, T>, F: Placed, T> CanSet<F, T> for S {}

/// Holds whether or not `F` is set already. If a setter's return type could fail to exist, the
/// compiler would say that there is no such method, in place of the message of [`CanSet`].
pub trait With<F, T> {
    /// The state once `F` is set.
    type Next;
    /// Sets the field, which [`Fields`] gives at `index`.
    fn with(self, index: usize, value: T) -> Self::Next;
}

impl<S: Put<F::Place, T>, F: Placed, T> With<F, T> for S {
    type Next = S::Then;

    #[inline]
    fn with(self, index: usize, value: T) -> S::Then {
        self.put(index, value)
    }
}

/// A state in which the field at `P` is set.
pub trait Has<P> {}

impl<T> Has<()> for Full<T> {}
impl<P, B> Has<P> for Prefilled<B> {}
impl<P, L: Has<P>, R> Has<Left<P>> for (L, R) {}
impl<P, L, R: Has<P>> Has<Right<P>> for (L, R) {}

/// A state in which the field at `P` may be set.
pub trait Lacks<P> {}

impl<P> Lacks<P> for Empty {}
impl<P, B> Lacks<P> for Prefilled<B> {}
impl<P, L: Lacks<P>, R> Lacks<Left<P>> for (L, R) {}
impl<P, L, R: Lacks<P>> Lacks<Right<P>> for (L, R) {}

/// Puts a `T` at the place `P`.
pub trait Put<P, T> {
    /// The new state.
    type Then;
    /// See [`With::with`].
    fn put(self, index: usize, value: T) -> Self::Then;
}

macro_rules! put {
    ($(<$($param:ident $(: $bound:path)?),*> $place:ty, $state:ty => $then:ty,
        |$old:pat_param, $index:pat_param, $value:ident| $body:expr;)*) => {$(
        impl<T, $($param $(: $bound)?),*> Put<$place, T> for $state {
            type Then = $then;

            #[inline]
            fn put(self, $index: usize, $value: T) -> $then {
                let $old = self;
                $body
            }
        }
    )*};
}

put! {
    <> (), Empty => Full<T>, |_, _, value| Full(value);
    <> (), Full<T> => Full<T>, |_, _, value| Full(value);
    <P, L: Put<P, T>, R> Left<P>, (L, R) => (L::Then, R), |(l, r), i, value| (l.put(i, value), r);
    <P, L, R: Put<P, T>> Right<P>, (L, R) => (L, R::Then), |(l, r), i, value| (l, r.put(i, value));
}

impl<P, T> Put<Left<P>, T> for Empty
where
    Self: Put<P, T>,
{
    type Then = (<Self as Put<P, T>>::Then, Self);

    #[inline]
    fn put(self, index: usize, value: T) -> Self::Then {
        (Put::<P, T>::put(self, index, value), Self)
    }
}

impl<P, T> Put<Right<P>, T> for Empty
where
    Self: Put<P, T>,
{
    type Then = (Self, <Self as Put<P, T>>::Then);

    #[inline]
    fn put(self, index: usize, value: T) -> Self::Then {
        (Self, Put::<P, T>::put(self, index, value))
    }
}

impl<P, T: Any, B: Fields> Put<P, T> for Prefilled<B> {
    type Then = Self;

    #[inline]
    fn put(mut self, index: usize, value: T) -> Self {
        if let Some(field) = self.0.__field_mut(index) {
            *cast_mut(field) = value;
        }
        self
    }
}

/// A state from which a `B` is made: it holds that whole, or else its fields. A closure or an enum
/// would say so too, but leave copies of the fields that the optimiser does not remove.
pub trait Finish<B, F>: Spread<F> + Sized {
    /// Whether to call `whole` in place of `spread`.
    const IS_WHOLE: bool = false;

    /// The bean.
    fn whole(self) -> B {
        unreachable!("the state holds fields")
    }
}

/// A field that has a default. An `Option` would hide its tag in spare bits of the value, where
/// the optimiser loses track of it; this one's tag folds away.
#[repr(usize)]
pub enum Held<T> {
    /// It was not given.
    Unset,
    /// It was given.
    Set(T),
}

impl<B, F> Finish<B, F> for Prefilled<B> {
    const IS_WHOLE: bool = true;

    #[inline]
    fn whole(self) -> B {
        self.0
    }
}

impl<B, F> Finish<B, F> for Empty where Self: Spread<F> {}
impl<B, F, T> Finish<B, F> for Full<T> where Self: Spread<F> {}
impl<B, F, L, R> Finish<B, F> for (L, R) where Self: Spread<F> {}

/// Gives a state the shape `F`, which has a [`Full`] for a required field, an `Option` for one that
/// is that, and a [`Held`] for one that has a default.
pub trait Spread<F> {
    /// The fields.
    fn spread(self) -> F;
}

macro_rules! spread {
    ($(<$($param:ident $(: $bound:path)?),*> $state:ty => $fields:ty, |$old:pat_param| $body:expr;)*) => {$(
        impl<$($param $(: $bound)?),*> Spread<$fields> for $state {
            #[inline]
            fn spread(self) -> $fields {
                let $old = self;
                $body
            }
        }
    )*};
}

spread! {
    <T> Full<T> => Full<T>, |full| full;
    <T> Full<T> => Held<T>, |Full(value)| Set(value);
    <T> Full<Option<T>> => Option<T>, |Full(option)| option;
    <B, F> Prefilled<B> => F, |_| unreachable!("the state holds the bean whole");
    <> Empty => (), |_| ();
    <T> Empty => Held<T>, |_| Unset;
    <T> Empty => Option<T>, |_| None;
    // It exists so that a missing field gives one error, that of `IsSet`.
    <T> Empty => Full<T>, |_| unreachable!("`build` asks that every required field is set");
    <X, Y, L: Spread<X>, R: Spread<Y>> (L, R) => (X, Y), |(l, r)| (l.spread(), r.spread());
}

impl<X, Y> Spread<(X, Y)> for Empty
where
    Self: Spread<X> + Spread<Y>,
{
    #[inline]
    fn spread(self) -> (X, Y) {
        (Self.spread(), Self.spread())
    }
}

impl<T> Held<T> {
    /// The value, if there is one.
    #[inline]
    pub fn into_option(self) -> Option<T> {
        match self {
            Set(value) => Some(value),
            Unset => None,
        }
    }
}
