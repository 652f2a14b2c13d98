//! Places for values whose type is known only to their model.

use alloc::boxed::Box;
use core::any::{Any, type_name};
use core::mem;

/// An `Option<T>` with its type erased. Values are built in slots on the stack, so reading a
/// document boxes nothing.
pub trait Slot: Any {
    /// The value, if there is one.
    fn value(&self) -> Option<&dyn Any>;
    /// The value, if there is one.
    fn value_mut(&mut self) -> Option<&mut dyn Any>;
    /// Swaps with `other`, which is a slot of the same type or, if this one is full, a `T`.
    /// Gives `false`, and changes nothing, for anything else.
    fn exchange(&mut self, other: &mut dyn Any) -> bool;
}

/// A slot on the heap.
pub type Owned = Box<dyn Slot>;

impl<T: Any> Slot for Option<T> {
    fn value(&self) -> Option<&dyn Any> {
        match self {
            Some(value) => Some(value),
            None => None,
        }
    }

    fn value_mut(&mut self) -> Option<&mut dyn Any> {
        match self {
            Some(value) => Some(value),
            None => None,
        }
    }

    #[expect(
        clippy::mem_replace_option_with_none,
        reason = "`take` and `swap` would each be compiled for every type, and `swap` is large"
    )]
    fn exchange(&mut self, other: &mut dyn Any) -> bool {
        if let Some(slot) = other.downcast_mut::<Self>() {
            *self = mem::replace(slot, mem::replace(self, None));
        } else if let Some(theirs) = other.downcast_mut::<T>()
            && let Some(mine) = mem::replace(self, None)
        {
            *self = Some(mem::replace(theirs, mine));
        } else {
            return false;
        }
        true
    }
}

pub(super) fn empty<T: Any>() -> Owned {
    Box::new(None::<T>)
}

/// Fills a slot that was made for a `T`.
#[inline]
pub fn put<T: Any>(slot: &mut dyn Slot, value: T) {
    *cast_mut::<Option<T>>(slot) = Some(value);
}

/// Fills a slot with a clone of a `T`, and says that it could.
pub(crate) fn clone_to<T: Any + Clone>(value: &dyn Any, slot: &mut dyn Slot) -> bool {
    put(slot, cast::<T>(value).clone());
    true
}

/// Empties a slot that was made for a `T`.
#[inline]
pub(crate) fn take<T: Any>(slot: &mut dyn Slot) -> Option<T> {
    cast_mut::<Option<T>>(slot).take()
}

/// Recovers the type of a value that travels with the model of `T`.
#[inline]
pub fn cast<T: Any>(value: &dyn Any) -> &T {
    match value.downcast_ref() {
        Some(value) => value,
        None => wrong_model(type_name::<T>()),
    }
}

/// Recovers the type of a value that travels with the model of `T`.
#[inline]
pub fn cast_mut<T: Any>(value: &mut dyn Any) -> &mut T {
    match value.downcast_mut() {
        Some(value) => value,
        None => wrong_model(type_name::<T>()),
    }
}

/// No input leads here: only an `impl Modeled` that breaks its contract does.
#[cold]
fn wrong_model(described: &str) -> ! {
    panic!("an `impl Modeled` for another type returned the model of `{described}`")
}
