//! The setters that attributes ask for: `adder`, `maybe`, and `into` on an `Option`.
//!
//! The leaf of a field with an adder starts as a [`Defaultable`], which an adder leaves of the same
//! type, so that it can be called in a loop.

use core::any::Any;
use core::iter::once;
use core::marker::PhantomData;

use super::builder_state::{
    Defaultable, Empty, FieldMarker, Full, Open, Prefilled, Put, Set, Unset,
};
use crate::model::{Fields, cast_mut};

impl<F, C> Open<F> for Defaultable<C> {}

impl<C> Put<(), C> for Defaultable<C> {
    type Then = Full<C>;

    #[inline]
    fn put(self, _index: usize, value: C) -> Full<C> {
        Full(value)
    }
}

/// A state in which an `Item` can be added to the field `F`, which is a `C`.
#[diagnostic::on_unimplemented(
    message = "the field `{F}` cannot take a `{Item}`",
    note = "`adder` needs a collection that is `Default` and `Extend<{Item}>`"
)]
pub trait CanAdd<F, C, Item> {
    /// Adds to the field, which [`Fields`] gives at `index`.
    fn add(self, index: usize, item: Item) -> Self;
}

#[diagnostic::do_not_recommend]
impl<S: Put<F::LeafPath, Item, Adding<C>, Then = S>, F: FieldMarker, C, Item> CanAdd<F, C, Item>
    for S
{
    #[inline]
    fn add(self, index: usize, item: Item) -> S {
        self.put(index, item)
    }
}

/// How an adder treats its field, which is a `C`.
#[derive(Debug)]
pub struct Adding<C>(PhantomData<C>);

impl<C: Default + Extend<Item>, Item> Put<(), Item, Adding<C>> for Defaultable<C> {
    type Then = Self;

    #[inline]
    fn put(self, _index: usize, item: Item) -> Self {
        let mut all = self.into_option().unwrap_or_default();
        all.extend(once(item));
        Set(all)
    }
}

impl<C: Default + Extend<Item>, Item> Put<(), Item, Adding<C>> for Full<Defaultable<C>> {
    type Then = Self;

    #[inline]
    fn put(self, index: usize, item: Item) -> Self {
        Full(Put::<(), Item, Adding<C>>::put(self.0, index, item))
    }
}

impl<C: Extend<Item>, Item> Put<(), Item, Adding<C>> for Full<C> {
    type Then = Self;

    #[inline]
    fn put(mut self, _index: usize, item: Item) -> Self {
        self.0.extend(once(item));
        self
    }
}

impl<P, C: Any + Extend<Item>, Item, B: Fields> Put<P, Item, Adding<C>> for Prefilled<B> {
    type Then = Self;

    #[inline]
    fn put(mut self, index: usize, item: Item) -> Self {
        if let Some(field) = self.0.__field_mut(index) {
            cast_mut::<C>(field).extend(once(item));
        }
        self
    }
}

/// How `maybe_x` treats a field that has a default: `None` is as if it were not called.
#[derive(Debug)]
pub enum Perhaps {}

impl<T> Put<(), Option<T>, Perhaps> for Defaultable<T> {
    type Then = Full<Self>;

    #[inline]
    fn put(self, _index: usize, value: Option<T>) -> Full<Self> {
        Full(value.map_or(self, Set))
    }
}

impl<T> Put<(), Option<T>, Perhaps> for Empty {
    type Then = Full<Defaultable<T>>;

    #[inline]
    fn put(self, _index: usize, value: Option<T>) -> Self::Then {
        Full(value.map_or(Unset, Set))
    }
}

/// It exists so that a second call gives one error, that of `CanSet`.
impl<T, Old> Put<(), Option<T>, Perhaps> for Full<Old> {
    type Then = Self;

    fn put(self, _index: usize, _value: Option<T>) -> Self {
        self
    }
}

impl<P, T: Any, B: Fields> Put<P, Option<T>, Perhaps> for Prefilled<B> {
    type Then = Self;

    #[inline]
    fn put(self, index: usize, value: Option<T>) -> Self {
        match value {
            Some(value) => Put::<P, T>::put(self, index, value),
            None => self,
        }
    }
}

/// What `set_x` takes for an `Option<T>` with `into`: that, or whatever converts into a `T`. The
/// compiler finds the `Way`, which only keeps the two apart.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` is no `Option<{T}>` and does not convert into a `{T}`"
)]
pub trait IntoOption<T, Way> {
    /// The field's new value.
    fn into_option(self) -> Option<T>;
}

impl<T> IntoOption<T, Option<()>> for Option<T> {
    #[inline]
    fn into_option(self) -> Self {
        self
    }
}

impl<T, V: Into<T>> IntoOption<T, ()> for V {
    #[inline]
    fn into_option(self) -> Option<T> {
        Some(self.into())
    }
}
