//! Which fields of a typed builder are set, as a type.
//!
//! A state is a binary tree of pairs with a leaf for each field, and a place is the way to a leaf:
//! `Left<Right<()>>`. The code for a builder therefore grows with its fields and not with their
//! square, and the compiler's work for each call with their logarithm.

use core::marker::PhantomData;

pub use Held::{Set, Unset};

/// A field's value in a builder. An `Option` would hide its tag in spare bits of the value, where
/// the optimiser loses track of it; this one's tag folds away.
#[repr(usize)]
pub enum Held<T> {
    /// No value.
    Unset,
    /// A value.
    Set(T),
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

/// A state in which the field `F` may be set.
#[diagnostic::on_unimplemented(
    message = "the field `{F}` is set twice",
    label = "it is already set here; remove one of the two calls"
)]
pub trait CanSet<F>: With<F> {}

#[diagnostic::do_not_recommend]
impl<S: Lacks<F::Place> + Put<F::Place>, F: Placed> CanSet<F> for S {}

/// Holds whether or not `F` is set already. If a setter's return type could fail to exist, the
/// compiler would say that there is no such method, in place of the message of [`CanSet`].
pub trait With<F> {
    /// The state once `F` is set.
    type Next;
}

impl<S: Put<F::Place>, F: Placed> With<F> for S {
    type Next = S::Then;
}

/// No field below here is set.
#[derive(Debug)]
pub enum Empty {}

/// This field is set.
#[derive(Debug)]
pub enum Full {}

/// Every field has a value, and may be given another: the state after `to_builder`.
#[derive(Debug)]
pub enum Prefilled {}

/// The place `P` in the left half.
#[derive(Debug)]
pub struct Left<P>(PhantomData<P>);

/// The place `P` in the right half.
#[derive(Debug)]
pub struct Right<P>(PhantomData<P>);

/// A state in which the field at `P` is set.
pub trait Has<P> {}

impl Has<()> for Full {}
impl<P> Has<P> for Prefilled {}
impl<P, L: Has<P>, R> Has<Left<P>> for (L, R) {}
impl<P, L, R: Has<P>> Has<Right<P>> for (L, R) {}

/// A state in which the field at `P` may be set.
pub trait Lacks<P> {}

impl<P> Lacks<P> for Empty {}
impl<P> Lacks<P> for Prefilled {}
impl<P, L: Lacks<P>, R> Lacks<Left<P>> for (L, R) {}
impl<P, L, R: Lacks<P>> Lacks<Right<P>> for (L, R) {}

/// Marks the field at `P` as set.
pub trait Put<P> {
    /// The new state.
    type Then;
}

impl Put<()> for Full {
    type Then = Self;
}

impl Put<()> for Empty {
    type Then = Full;
}

impl<P> Put<P> for Prefilled {
    type Then = Self;
}

impl<P> Put<Left<P>> for Empty
where
    Self: Put<P>,
{
    type Then = (<Self as Put<P>>::Then, Self);
}

impl<P> Put<Right<P>> for Empty
where
    Self: Put<P>,
{
    type Then = (Self, <Self as Put<P>>::Then);
}

impl<P, L: Put<P>, R> Put<Left<P>> for (L, R) {
    type Then = (L::Then, R);
}

impl<P, L, R: Put<P>> Put<Right<P>> for (L, R) {
    type Then = (L, R::Then);
}

/// Where `build` would go if a field that the state [`Has`] were empty.
#[cold]
pub fn incomplete() -> ! {
    unreachable!("the builder's state says that every required field is set")
}
