//! Typed queries: paths that the compiler checks.

mod containers;
mod count;
mod erased;
mod fields;
mod route;

use alloc::string::String;
use core::any::Any;
use core::fmt;

pub(crate) use containers::Pointee;
pub use containers::{ListSteps, MapSteps, OptionSteps};
pub use count::{Count, Many, Maybe, One, Single};
pub use erased::AnyQuery;
pub use fields::{Computed, Derives, Field, InVariant, VariantField, computed};
pub use route::{Root, Route, Then};

use crate::Modeled;
use crate::edit::{Mode, try_swap};
use crate::error::Result;
use crate::model::{MetaProperty, Writable};
use crate::path::{AsPath, Path, PathSource};

/// The verbs of a typed query such as `Person::meta().address().city()`.
///
/// `C` says how many values the query finds: [`One`], [`Maybe`] after `some`, `at`, `key` or a
/// variant, or [`Many`] after `each`. The trait is not for implementing.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean, Clone)]
/// struct Team {
///     name: String,
///     members: Vec<String>,
/// }
///
/// fn shout(team: &Team, query: impl Query<Root = Team, Target = String>) -> String {
///     query.get(team).to_uppercase()
/// }
///
/// let team = Team { name: "red".into(), members: vec!["Ann".into()] };
/// assert_eq!(shout(&team, Team::meta().name()), "RED");
/// assert_eq!(Team::meta().members().at(1).get(&team), None);
/// assert_eq!(Team::meta().name().with(&team, "blue")?.name, "blue");
/// # Ok::<(), beans::Error>(())
/// ```
pub trait Query<C: Count = One>: AsPath + Clone + fmt::Debug {
    /// The type at which the query starts.
    type Root: Modeled;
    /// The type of what it finds.
    type Target: Any;
    #[doc(hidden)]
    type __Route: Route<Root = Self::Root, Target = Self::Target, Count = C>;

    #[doc(hidden)]
    fn __route(&self) -> &Self::__Route;

    /// What the query finds in `root`: a reference, an `Option` of one, or an iterator of them.
    #[inline]
    fn get<'a>(&self, root: &'a Self::Root) -> C::Found<'a, Self::__Route> {
        C::find(self.__route(), root)
    }

    /// Changes `root` in place, as [`set`](crate::set) does.
    ///
    /// # Errors
    ///
    /// As for [`set`](crate::set), and `Conversion` for a key whose text is that of another key;
    /// `root` is then as it was.
    #[inline]
    fn set(&self, root: &mut Self::Root, value: impl Assign<Self::Target>) -> Result<()>
    where
        C: Single,
    {
        change(self.__route(), root, value.__assign(), Mode::Set)
    }

    /// A changed copy of `root`, as [`with`](crate::with) gives.
    ///
    /// # Errors
    ///
    /// As for [`with`](crate::with).
    fn with(&self, root: &Self::Root, value: impl Assign<Self::Target>) -> Result<Self::Root>
    where
        C: Single,
        Self::Root: Clone,
    {
        let mut copy = root.clone();
        change(self.__route(), &mut copy, value.__assign(), Mode::Scratch)?;
        Ok(copy)
    }

    /// This query, followed by one that starts where it ends.
    #[inline]
    fn then<D: Count, N: Query<D, Root = Self::Target, Target: Modeled>>(
        &self,
        next: N,
    ) -> Next<Self::__Route, N::__Route> {
        N::Target::steps(Then::new(self.__route().clone(), next.__route().clone()))
    }

    /// The path that leads to the same place. It insists on the query's variants, though they have
    /// no part in its text or its equality.
    fn to_path(&self) -> Path {
        route::path_of(self.__route())
    }

    /// The last property on the way. Asking a bare `Type::meta()` for it does not compile.
    fn meta_property(&self) -> &'static MetaProperty {
        const {
            assert!(
                <Self::__Route as Route>::HAS_PROPERTY,
                "this query names no property"
            );
        }
        match self.__route().property() {
            Some(property) => property,
            None => unreachable!("the route says that it has a property"),
        }
    }

    /// The same query under a type that does not depend on its steps, for storing beside others.
    /// Erasing a bare `Type::meta()` does not compile.
    fn erase(&self) -> AnyQuery<Self::Root, Self::Target, C>
    where
        Self: Send + Sync + 'static,
    {
        erased::erase(self.clone())
    }
}

#[inline]
fn change<Q: Route>(route: &Q, root: &mut Q::Root, new: Q::Target, mode: Mode) -> Result<()> {
    let new = (new, route.model());
    let swapped = try_swap(
        root,
        new,
        |root| route.open(root, mode),
        |root| route.holds(root),
    );
    swapped.or_else(|new| change_by_path(route, root, new, mode))
}

#[inline(never)]
fn change_by_path<Q: Route>(
    route: &Q,
    root: &mut Q::Root,
    new: Q::Target,
    mode: Mode,
) -> Result<()> {
    route.check_keys(root)?;
    let path = PathSource::Made(route::path_of(route));
    root.__view_mut().set(mode, path, (&mut Some(new)).into())
}

/// The query that takes the route `Q` and then the step `S`.
pub(crate) type Next<Q, S> = <<S as Route>::Target as Modeled>::Steps<Then<Q, S>>;

/// A struct that wraps a route to give it methods. Each is a [`Query`].
pub trait Chain: Clone + fmt::Debug {
    /// The route so far.
    type Route: Route;
    /// The route so far.
    fn __chain(&self) -> &Self::Route;
}

impl<S: Chain> Chain for &S {
    type Route = S::Route;

    #[inline]
    fn __chain(&self) -> &S::Route {
        (**self).__chain()
    }
}

impl<S: Chain> Query<<S::Route as Route>::Count> for S {
    type Root = <S::Route as Route>::Root;
    type Target = <S::Route as Route>::Target;
    type __Route = S::Route;

    #[inline]
    fn __route(&self) -> &S::Route {
        self.__chain()
    }
}

#[diagnostic::do_not_recommend]
impl<S: Chain> AsPath for S {
    fn __source(&self) -> PathSource<'_> {
        PathSource::Made(route::path_of(self.__chain()))
    }
}

/// Shows a query as its path.
pub fn debug_route(route: &impl Route, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "Query({})", route::path_of(route))
}

macro_rules! chain {
    ($(#[$doc:meta])* $name:ident) => {
        chain!($(#[$doc])* $name<Q>);
    };
    ($(#[$doc:meta])* $name:ident<$route:ident>) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[must_use]
        pub struct $name<$route>(pub(crate) $route);

        impl<Q: Route> $crate::query::Chain for $name<Q> {
            type Route = Q;

            #[inline]
            fn __chain(&self) -> &Q {
                &self.0
            }
        }

        impl<Q: Route> core::fmt::Debug for $name<Q> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::query::debug_route(&self.0, f)
            }
        }
    };
}
use chain;

chain! {
    /// A [`Query`] that has no further steps, as at a leaf.
    End
}

/// Ends a route.
#[inline]
pub fn end<Q>(route: Q) -> End<Q> {
    End(route)
}

/// Completes an `impl Modeled` that is written by hand. Typed queries end at such a type; paths go
/// on into it.
///
/// ```
/// use std::sync::LazyLock;
///
/// use beans::{Model, ModelOf, Modeled};
///
/// struct Celsius(f64);
///
/// impl Modeled for Celsius {
///     beans::no_steps!();
///
///     fn model() -> &'static Model {
///         static MODEL: LazyLock<ModelOf<Celsius>> =
///             LazyLock::new(|| Model::bean::<Celsius>("Celsius").property("degrees", |c| &c.0).build());
///         &MODEL
///     }
/// }
///
/// assert_eq!(beans::get_as::<f64>(&Celsius(21.5), "degrees")?, &21.5);
/// # Ok::<(), beans::Error>(())
/// ```
#[macro_export]
macro_rules! no_steps {
    () => {
        type Steps<__Q> = $crate::__private::generated::End<__Q>;

        #[inline]
        fn steps<__Q>(route: __Q) -> Self::Steps<__Q> {
            $crate::__private::generated::end(route)
        }
    };
}

/// What a query's `set` and `with`, and the `set_x` of an `Option`, take for a `T`: a `T`, a `&str`
/// or a `&String` for a `String`, and any of those for an `Option` of it. It is not for implementing.
#[diagnostic::on_unimplemented(message = "a `{Self}` cannot be assigned to a `{T}`")]
pub trait Assign<T> {
    #[doc(hidden)]
    fn __assign(self) -> T;
}

impl<T> Assign<T> for T {
    fn __assign(self) -> T {
        self
    }
}

impl<T> Assign<Option<T>> for T {
    fn __assign(self) -> Option<T> {
        Some(self)
    }
}

macro_rules! assign_text {
    ($($text:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Assign<String> for $text {
            fn __assign(self) -> String {
                self.into()
            }
        }

        #[diagnostic::do_not_recommend]
        impl Assign<Option<String>> for $text {
            fn __assign(self) -> Option<String> {
                Some(self.into())
            }
        }
    )*};
}

assign_text!(&str, &String);
