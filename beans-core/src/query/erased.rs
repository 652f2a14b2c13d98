//! Queries whose steps are not part of their type.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;

use super::{Chain, Count, One, Query, Route, debug_route};
use crate::Modeled;
use crate::error::Result;
use crate::model::MetaProperty;
use crate::path::Path;

/// Any [`Query`](super::Query) from `R` to `T`, for storing in a collection or a field.
/// [`erase`](super::Query::erase) makes one. To store queries with different targets, keep their
/// [paths](super::Query::to_path).
///
/// ```
/// use beans::{AnyQuery, prelude::*};
///
/// #[derive(Bean)]
/// struct Name {
///     first: String,
///     last: String,
/// }
///
/// let columns: Vec<AnyQuery<Name, String>> = vec![Name::meta().last().erase(), Name::meta().first().erase()];
/// let name = Name { first: "Ada".into(), last: "Lovelace".into() };
/// assert_eq!(columns[0].get(&name), "Lovelace");
/// ```
#[must_use]
pub struct AnyQuery<R, T, C = One>(Erased<R, T, C>);

/// The route of an [`AnyQuery`].
pub struct Erased<R, T, C>(Arc<dyn DynRoute<R, T>>, PhantomData<fn() -> C>);

trait DynRoute<R, T>: Send + Sync {
    fn one<'a>(&self, root: &'a R) -> Option<&'a T>;
    fn all<'a>(&self, root: &'a R) -> Vec<&'a T>;
    fn trace(&self, path: &mut Path);
    fn check_keys(&self, root: &R) -> Result<()>;
    fn property(&self) -> Option<&'static MetaProperty>;
}

/// A query, with the count that picks its `Query` impl.
struct Kept<Q, C>(Q, PhantomData<fn() -> C>);

impl<Q: Query<C> + Send + Sync, C: Count> DynRoute<Q::Root, Q::Target> for Kept<Q, C> {
    fn one<'a>(&self, root: &'a Q::Root) -> Option<&'a Q::Target> {
        self.0.__route().one(root)
    }

    fn all<'a>(&self, root: &'a Q::Root) -> Vec<&'a Q::Target> {
        self.0.__route().all(root).collect()
    }

    fn trace(&self, path: &mut Path) {
        self.0.__route().trace(path);
    }

    fn check_keys(&self, root: &Q::Root) -> Result<()> {
        self.0.__route().check_keys(root)
    }

    fn property(&self) -> Option<&'static MetaProperty> {
        self.0.__route().property()
    }
}

pub(super) fn erase<Q: Query<C> + Send + Sync + 'static, C: Count>(
    query: Q,
) -> AnyQuery<Q::Root, Q::Target, C> {
    const { assert!(Q::__Route::HAS_PROPERTY, "this query names no property") };
    AnyQuery(Erased(Arc::new(Kept(query, PhantomData)), PhantomData))
}

impl<R: Modeled, T: Any, C: Count> Route for Erased<R, T, C> {
    type Root = R;
    type Target = T;
    type Count = C;
    type All<'a> = alloc::vec::IntoIter<&'a T>;
    const HAS_PROPERTY: bool = true;

    fn one<'a>(&self, root: &'a R) -> Option<&'a T> {
        self.0.one(root)
    }

    fn all<'a>(&self, root: &'a R) -> Self::All<'a> {
        self.0.all(root).into_iter()
    }

    fn trace(&self, path: &mut Path) {
        self.0.trace(path);
    }

    fn check_keys(&self, root: &R) -> Result<()> {
        self.0.check_keys(root)
    }

    fn property(&self) -> Option<&'static MetaProperty> {
        self.0.property()
    }
}

impl<R, T, C> Clone for Erased<R, T, C> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<R, T, C> Clone for AnyQuery<R, T, C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R: Modeled, T: Any, C: Count> Chain for AnyQuery<R, T, C> {
    type Route = Erased<R, T, C>;

    fn __chain(&self) -> &Self::Route {
        &self.0
    }
}

impl<R: Modeled, T: Any, C: Count> core::fmt::Debug for AnyQuery<R, T, C> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        debug_route(&self.0, f)
    }
}
