//! The way from one type to another, which a query wraps.

use core::any::Any;
use core::marker::PhantomData;

use super::{Count, One};
use crate::Modeled;
use crate::edit::Mode;
use crate::error::Result;
use crate::model::{MetaProperty, Model};
use crate::path::Path;

/// The steps that a [`Query`](super::Query) has taken, as a type.
pub trait Route: Clone {
    /// The type at which it starts.
    type Root: Modeled;
    /// The type at which it ends.
    type Target: Any;
    /// How many values it finds.
    type Count: Count;
    #[doc(hidden)]
    type All<'a>: Iterator<Item = &'a Self::Target>;
    #[doc(hidden)]
    const HAS_PROPERTY: bool = false;

    /// The value, for a route that finds at most one.
    #[doc(hidden)]
    fn one<'a>(&self, root: &'a Self::Root) -> Option<&'a Self::Target>;

    #[doc(hidden)]
    fn all<'a>(&self, root: &'a Self::Root) -> Self::All<'a>;

    /// Adds its steps to `path`.
    #[doc(hidden)]
    fn trace(&self, _path: &mut Path) {}

    /// Refuses a key that its path would take for another.
    fn check_keys(&self, _root: &Self::Root) -> Result<()> {
        Ok(())
    }

    /// The value, if nothing but checks guards a change to it.
    #[doc(hidden)]
    fn open<'a>(&self, _root: &'a mut Self::Root, _mode: Mode) -> Option<&'a mut Self::Target> {
        None
    }

    /// The model of what [`open`](Self::open) gives.
    #[doc(hidden)]
    fn model(&self) -> Option<&'static Model> {
        None
    }

    /// Whether the beans on the way to that pass their own checks, from the innermost outward.
    #[doc(hidden)]
    #[inline]
    fn holds(&self, _root: &Self::Root) -> bool {
        true
    }

    #[doc(hidden)]
    fn property(&self) -> Option<&'static MetaProperty> {
        None
    }
}

pub(super) fn path_of(route: &impl Route) -> Path {
    let mut path = Path::root();
    route.trace(&mut path);
    path
}

/// Declares a step that holds no data.
macro_rules! unit_step {
    ($(#[$doc:meta])* $name:ident<$($param:ident),* $(; $index:ident)?>) => {
        $(#[$doc])*
        pub struct $name<$($param,)* $(const $index: usize)?>(PhantomData<fn() -> ($($param,)*)>);

        impl<$($param,)* $(const $index: usize)?> $name<$($param,)* $($index)?> {
            /// The step.
            pub const NEW: Self = Self(PhantomData);
        }

        impl<$($param,)* $(const $index: usize)?> Clone for $name<$($param,)* $($index)?> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($param,)* $(const $index: usize)?> Copy for $name<$($param,)* $($index)?> {}
    };
}
pub(super) use unit_step;

/// Implements `all` for a route that finds at most one value.
macro_rules! at_most_one {
    () => {
        type All<'a> = core::option::IntoIter<&'a Self::Target>;

        #[inline]
        fn all<'a>(&self, root: &'a Self::Root) -> Self::All<'a> {
            self.one(root).into_iter()
        }
    };
}
pub(super) use at_most_one;

unit_step! {
    /// The route of no steps.
    Root<T>
}

impl<T: Modeled> Route for Root<T> {
    type Root = T;
    type Target = T;
    type Count = One;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a T) -> Option<&'a T> {
        Some(root)
    }

    #[inline]
    fn open<'a>(&self, root: &'a mut T, _: Mode) -> Option<&'a mut T> {
        Some(root)
    }
}

/// One route after another.
#[derive(Clone, Copy)]
pub struct Then<A, B>(pub(super) A, pub(super) B);

impl<A, B> Then<A, B> {
    /// Joins two routes.
    #[inline]
    pub fn new(first: A, second: B) -> Self {
        Self(first, second)
    }

    /// The route without its last part.
    #[inline]
    pub fn first(self) -> A {
        self.0
    }
}

impl<A: Route, B: Route<Root = A::Target>> Route for Then<A, B> {
    type Root = A::Root;
    type Target = B::Target;
    type Count = <A::Count as Count>::Times<B::Count>;
    type All<'a> = Nested<'a, A, B>;
    const HAS_PROPERTY: bool = A::HAS_PROPERTY || B::HAS_PROPERTY;

    #[inline]
    fn one<'a>(&self, root: &'a A::Root) -> Option<&'a B::Target> {
        self.1.one(self.0.one(root)?)
    }

    #[inline]
    fn all<'a>(&self, root: &'a A::Root) -> Nested<'a, A, B> {
        Nested {
            outer: self.0.all(root),
            second: self.1.clone(),
            inner: None,
        }
    }

    fn trace(&self, path: &mut Path) {
        self.0.trace(path);
        self.1.trace(path);
    }

    fn check_keys(&self, root: &A::Root) -> Result<()> {
        self.0.check_keys(root)?;
        let rest = self
            .0
            .one(root)
            .map_or(Ok(()), |next| self.1.check_keys(next));
        rest.map_err(|error| error.under(path_of(&self.0).raw()))
    }

    #[inline]
    fn open<'a>(&self, root: &'a mut A::Root, mode: Mode) -> Option<&'a mut B::Target> {
        self.1.open(self.0.open(root, mode)?, mode)
    }

    #[inline]
    fn model(&self) -> Option<&'static Model> {
        self.1.model()
    }

    #[inline]
    fn holds(&self, root: &A::Root) -> bool {
        self.0.one(root).is_some_and(|next| self.1.holds(next)) && self.0.holds(root)
    }

    fn property(&self) -> Option<&'static MetaProperty> {
        self.1.property().or_else(|| self.0.property())
    }
}

/// `flat_map` under a type that can be named.
pub struct Nested<'a, A: Route, B: Route> {
    outer: A::All<'a>,
    second: B,
    inner: Option<B::All<'a>>,
}

impl<'a, A: Route, B: Route<Root = A::Target>> Iterator for Nested<'a, A, B> {
    type Item = &'a B::Target;

    #[inline]
    fn next(&mut self) -> Option<&'a B::Target> {
        loop {
            if let Some(found) = self.inner.as_mut().and_then(Iterator::next) {
                return Some(found);
            }
            self.inner = Some(self.second.all(self.outer.next()?));
        }
    }
}
