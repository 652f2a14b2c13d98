//! How many values a query finds, as a type.

use super::Route;

/// How many values a [`Query`](super::Query) finds: [`One`], [`Maybe`] or [`Many`].
pub trait Count: sealed::Sealed + 'static {
    /// What `get` returns.
    type Found<'a, Q: Route>;
    /// What `get` returns for a derived property.
    type Mapped<'a, Q: Route, T>;
    #[doc(hidden)]
    type Times<C: Count>: Count;
    #[doc(hidden)]
    type OrNone: Count;

    #[doc(hidden)]
    fn find<'a, Q: Route>(route: &Q, root: &'a Q::Root) -> Self::Found<'a, Q>;

    #[doc(hidden)]
    fn map<'a, Q: Route, T>(
        route: &Q,
        root: &'a Q::Root,
        f: fn(&'a Q::Target) -> T,
    ) -> Self::Mapped<'a, Q, T>;
}

/// A count of at most one: [`One`] or [`Maybe`]. Only such a query can `set`.
#[diagnostic::on_unimplemented(
    message = "a query with `each` names many places, and this changes one",
    note = "use `at` or `key` in place of `each`"
)]
pub trait Single: Count {}

/// Exactly one value: `get` returns `&T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum One {}

/// One value or none: `get` returns `Option<&T>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Maybe {}

/// Any number of values: `get` returns an iterator of `&T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Many {}

impl Count for One {
    type Found<'a, Q: Route> = &'a Q::Target;
    type Mapped<'a, Q: Route, T> = T;
    type Times<C: Count> = C;
    type OrNone = Maybe;

    #[inline]
    fn find<'a, Q: Route>(route: &Q, root: &'a Q::Root) -> &'a Q::Target {
        match route.one(root) {
            Some(found) => found,
            None => unreachable!("a route through fields alone always arrives"),
        }
    }

    fn map<'a, Q: Route, T>(
        route: &Q,
        root: &'a Q::Root,
        f: fn(&'a Q::Target) -> T,
    ) -> Self::Mapped<'a, Q, T> {
        f(Self::find(route, root))
    }
}

impl Count for Maybe {
    type Found<'a, Q: Route> = Option<&'a Q::Target>;
    type Mapped<'a, Q: Route, T> = Option<T>;
    type Times<C: Count> = C::OrNone;
    type OrNone = Maybe;

    #[inline]
    fn find<'a, Q: Route>(route: &Q, root: &'a Q::Root) -> Option<&'a Q::Target> {
        route.one(root)
    }

    fn map<'a, Q: Route, T>(
        route: &Q,
        root: &'a Q::Root,
        f: fn(&'a Q::Target) -> T,
    ) -> Self::Mapped<'a, Q, T> {
        route.one(root).map(f)
    }
}

impl Count for Many {
    type Found<'a, Q: Route> = Each<Q::All<'a>>;
    type Mapped<'a, Q: Route, T> = Each<core::iter::Map<Q::All<'a>, fn(&'a Q::Target) -> T>>;
    type Times<C: Count> = Many;
    type OrNone = Many;

    #[inline]
    fn find<'a, Q: Route>(route: &Q, root: &'a Q::Root) -> Self::Found<'a, Q> {
        Each(route.all(root))
    }

    fn map<'a, Q: Route, T>(
        route: &Q,
        root: &'a Q::Root,
        f: fn(&'a Q::Target) -> T,
    ) -> Self::Mapped<'a, Q, T> {
        Each(route.all(root).map(f))
    }
}

/// What a query with `each` finds. It offers only `Iterator`, whichever steps the query has.
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Each<I>(I);

impl<I: Iterator> Iterator for Each<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I> core::fmt::Debug for Each<I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Each").finish_non_exhaustive()
    }
}

impl Single for One {}
impl Single for Maybe {}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::One {}
    impl Sealed for super::Maybe {}
    impl Sealed for super::Many {}
}
