//! What a typed builder holds, with a type that says which fields are set.
//!
//! A state is a tuple with a leaf for each field. A bean of more than twelve fields has a tuple of
//! tuples, and a place is the way to a leaf: `In<1, In<4, ()>>`. The code for a builder therefore
//! grows with its fields and not with their square. A field that is not set takes no room, so
//! nothing is left to test or to drop at run time. Pairs alone would need fewer impls, but the
//! optimiser leaves copies of nested ones.

use core::any::Any;
use core::marker::PhantomData;

use crate::model::{Fields, cast_mut};

pub use Defaultable::{Set, Unset};

/// This field is not set.
#[derive(Debug)]
pub struct Empty;

/// This field is set.
#[derive(Debug)]
pub struct Full<T>(pub T);

/// The state of a typed builder that came from `to_builder`: `AddressBuilder<Prefilled<Address>>`.
/// Every field has a value and may be given another, and the builder's type stays the same.
#[derive(Debug)]
pub struct Prefilled<B>(pub(super) B);

/// Starts from `bean`, which is held whole so that the state names no private type of a field.
#[inline]
pub fn prefilled<B>(bean: B) -> Prefilled<B> {
    Prefilled(bean)
}

/// The place `P` in element `INDEX` of a tuple.
#[derive(Debug)]
pub struct In<const INDEX: usize, P>(PhantomData<P>);

/// A marker that is named after a field.
pub trait FieldMarker {
    /// The way to the field's leaf.
    type LeafPath;
}

/// A state in which the field `F` is set.
#[diagnostic::on_unimplemented(
    message = "the required field `{F}` is not set",
    label = "call its setter before `build`"
)]
pub trait IsSet<F> {}

#[diagnostic::do_not_recommend]
impl<S: LeafAt<F::LeafPath, Leaf: Given<F>>, F: FieldMarker> IsSet<F> for S {}

/// A state in which the field `F` may be set to a `T`.
#[diagnostic::on_unimplemented(
    message = "the field `{F}` is set twice",
    label = "it is already set here; remove one of the two calls"
)]
pub trait CanSet<F, T, How = Replacing>: With<F, T, How> {}

#[diagnostic::do_not_recommend]
impl<S, F: FieldMarker, T, How> CanSet<F, T, How> for S where
    S: LeafAt<F::LeafPath, Leaf: Open<F>> + Put<F::LeafPath, T, How>
{
}

/// Holds whether or not `F` is set already. If a setter's return type could fail to exist, the
/// compiler would say that there is no such method, in place of the message of [`CanSet`].
pub trait With<F, T, How> {
    /// The state once `F` is set.
    type Next;
    /// Sets the field, which [`Fields`] gives at `index`.
    fn with(self, index: usize, value: T) -> Self::Next;
}

impl<S: Put<F::LeafPath, T, How>, F: FieldMarker, T, How> With<F, T, How> for S {
    type Next = S::Then;

    #[inline]
    fn with(self, index: usize, value: T) -> S::Then {
        self.put(index, value)
    }
}

/// Finds the leaf at the place `P`.
pub trait LeafAt<P> {
    /// [`Empty`], [`Full`] or [`Prefilled`].
    type Leaf;
}

impl<S> LeafAt<()> for S {
    type Leaf = S;
}

impl<const INDEX: usize, P, B> LeafAt<In<INDEX, P>> for Prefilled<B> {
    type Leaf = Self;
}

/// A leaf that has a value. Without the field `F`, the compiler would take two missing fields for
/// one error, and name only the first.
pub trait Given<F> {}

impl<F, T> Given<F> for Full<T> {}
impl<F, B> Given<F> for Prefilled<B> {}

/// A leaf that may be given a value.
pub trait Open<F> {}

impl<F> Open<F> for Empty {}
impl<F, B> Open<F> for Prefilled<B> {}

/// How a setter treats what its field has.
#[derive(Debug)]
pub enum Replacing {}

/// Puts a `T` at the place `P`.
pub trait Put<P, T, How = Replacing> {
    /// The new state.
    type Then;
    /// See [`With::with`].
    fn put(self, index: usize, value: T) -> Self::Then;
}

impl<T> Put<(), T> for Empty {
    type Then = Full<T>;

    #[inline]
    fn put(self, _index: usize, value: T) -> Full<T> {
        Full(value)
    }
}

impl<T, Old> Put<(), T> for Full<Old> {
    type Then = Full<T>;

    #[inline]
    fn put(self, _index: usize, value: T) -> Full<T> {
        Full(value)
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
pub enum Defaultable<T> {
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

/// Gives a state the shape `F`, which has a [`Full`] for a required field, an `Option` for one that
/// is that, and a [`Defaultable`] for one that has a default.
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
    <T> Full<T> => Defaultable<T>, |Full(value)| Set(value);
    <T> Full<Option<T>> => Option<T>, |Full(option)| option;
    <B, F> Prefilled<B> => F, |_| unreachable!("the state holds the bean whole");
    <T> Empty => Defaultable<T>, |_| Unset;
    <T> Defaultable<T> => Defaultable<T>, |added| added;
    <T> Full<Defaultable<T>> => Defaultable<T>, |Full(perhaps)| perhaps;
    <T> Empty => Option<T>, |_| None;
    // It exists so that a missing field gives one error, that of `IsSet`.
    <T> Empty => Full<T>, |_| unreachable!("`build` asks that every required field is set");
}

/// Implements `LeafAt` and `Put` for each element after those in brackets.
macro_rules! elements {
    ([$($before:ident $b:ident)*]) => {};
    ([$($before:ident $b:ident)*] $this:ident $t:ident $($after:ident $a:ident)*) => {
        const _: () = {
            const INDEX: usize = <[&str]>::len(&[$(stringify!($b)),*]);

            impl<P, $($before,)* $this: LeafAt<P>, $($after),*> LeafAt<In<INDEX, P>>
                for ($($before,)* $this, $($after,)*)
            {
                type Leaf = $this::Leaf;
            }

            impl<P, T, How, $($before,)* $this: Put<P, T, How>, $($after),*> Put<In<INDEX, P>, T, How>
                for ($($before,)* $this, $($after,)*)
            {
                type Then = ($($before,)* $this::Then, $($after,)*);

                #[inline]
                fn put(self, index: usize, value: T) -> Self::Then {
                    let ($($b,)* $t, $($a,)*) = self;
                    ($($b,)* $t.put(index, value), $($a,)*)
                }
            }
        };
        elements!([$($before $b)* $this $t] $($after $a)*);
    };
}

/// Implements the traits for a tuple and for each shorter one.
macro_rules! tuples {
    (@one $($state:ident $field:ident $part:ident)*) => {
        elements!([] $($state $part)*);

        impl<B, F, $($state),*> Finish<B, F> for ($($state,)*) where Self: Spread<F> {}

        impl<$($field, $state: Spread<$field>),*> Spread<($($field,)*)> for ($($state,)*) {
            #[inline]
            #[allow(clippy::unused_unit, reason = "a bean may have no fields")]
            fn spread(self) -> ($($field,)*) {
                let ($($part,)*) = self;
                ($($part.spread(),)*)
            }
        }
    };
    () => { tuples!(@one); };
    ($state:ident $field:ident $part:ident $($rest:ident)*) => {
        tuples!(@one $state $field $part $($rest)*);
        tuples!($($rest)*);
    };
}

tuples! {
    S1 F1 a S2 F2 b S3 F3 c S4 F4 d S5 F5 e S6 F6 f S7 F7 g S8 F8 h S9 F9 i S10 F10 j S11 F11 k S12 F12 l
}

impl<T> Defaultable<T> {
    /// The value, if there is one.
    #[inline]
    pub fn into_option(self) -> Option<T> {
        match self {
            Set(value) => Some(value),
            Unset => None,
        }
    }
}
