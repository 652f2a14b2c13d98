//! Links between the parts of a model: static where it is derived, counted where it is built by
//! hand, so that a model made at run time is freed like any other value.

use alloc::sync::Arc;
use core::ops::Deref;

use super::Model;

/// Data that is static or shared.
pub(crate) enum Shared<T: ?Sized + 'static> {
    /// Made at compile time.
    Static(&'static T),
    /// Made at run time.
    Counted(Arc<T>),
}

impl<T: ?Sized> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Self::Static(data) => data,
            Self::Counted(data) => data,
        }
    }
}

/// A link to another model.
#[derive(Clone)]
pub(crate) enum ModelRef {
    /// Reached through a function, which lets a type hold itself.
    Static(fn() -> &'static Model),
    /// Built by hand.
    Counted(Arc<Model>),
}

impl ModelRef {
    /// The model at the other end.
    #[inline]
    pub(crate) fn get(&self) -> &Model {
        match self {
            Self::Static(model) => model(),
            Self::Counted(model) => model,
        }
    }
}
