//! The steps into a bean, which generated queries are made of.

use core::any::Any;
use core::fmt;
use core::iter::FilterMap;
use core::marker::PhantomData;

use super::route::{at_most_one, path_of, unit_step};
use super::{Maybe, Route};
use crate::Bean;
use crate::edit::{Mode, constant, holds, open_field};
use crate::error::Result;
use crate::model::{Fields, MetaBean, MetaProperty, Model, Style};
use crate::path::{AsPath, Path, PathSource, Step};

/// The route `Q` to a struct, and on to its property number `INDEX`, a `T`.
///
/// It is one type, not a [`Then`](super::Then) of two, because it is checked for every field of
/// every derived struct, and this takes the compiler much less work.
pub struct Field<Q, T, const INDEX: usize>(pub Q, pub PhantomData<fn() -> T>);

impl<Q: Clone, T, const INDEX: usize> Clone for Field<Q, T, INDEX> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<Q: Copy, T, const INDEX: usize> Copy for Field<Q, T, INDEX> {}

impl<Q: Route<Target: Bean + Fields>, T: 'static, const INDEX: usize> Route for Field<Q, T, INDEX> {
    type Root = Q::Root;
    type Target = T;
    type Count = Q::Count;
    type All<'a> = FilterMap<Q::All<'a>, fn(&'a Q::Target) -> Option<&'a T>>;
    const HAS_PROPERTY: bool = true;

    #[inline]
    fn one<'a>(&self, root: &'a Q::Root) -> Option<&'a T> {
        typed_field::<_, T, INDEX>(self.0.one(root)?)
    }

    #[inline]
    fn all<'a>(&self, root: &'a Q::Root) -> Self::All<'a> {
        self.0.all(root).filter_map(typed_field::<_, T, INDEX>)
    }

    fn trace(&self, path: &mut Path) {
        self.0.trace(path);
        let meta = Q::Target::meta_bean();
        if meta.style() != Style::Transparent {
            path.push(meta.stored()[INDEX].step());
        }
    }

    fn check_keys(&self, root: &Q::Root) -> Result<()> {
        self.0.check_keys(root)
    }

    #[inline]
    fn open<'a>(&self, root: &'a mut Q::Root, mode: Mode) -> Option<&'a mut T> {
        let property = constant::<Q::Target>()?.stored().get(INDEX)?;
        open_field(self.0.open(root, mode)?, (INDEX, property), mode)
    }

    #[inline]
    fn model(&self) -> Option<&'static Model> {
        Some(constant::<Q::Target>()?.stored().get(INDEX)?.model())
    }

    #[inline]
    fn holds(&self, root: &Q::Root) -> bool {
        self.0.one(root).is_some_and(holds) && self.0.holds(root)
    }

    fn property(&self) -> Option<&'static MetaProperty> {
        Q::Target::meta_bean().stored().get(INDEX)
    }
}

#[inline]
fn typed_field<B: Fields, T: Any, const INDEX: usize>(bean: &B) -> Option<&T> {
    bean.__field(INDEX)?.downcast_ref()
}

unit_step! {
    /// The step from the enum `B` to itself, if it is variant number `INDEX`.
    InVariant<B; INDEX>
}

impl<B: Bean + Fields, const INDEX: usize> Route for InVariant<B, INDEX> {
    type Root = B;
    type Target = B;
    type Count = Maybe;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a B) -> Option<&'a B> {
        (constant::<B>()?.spec.variant_of?(root) == INDEX).then_some(root)
    }

    fn trace(&self, path: &mut Path) {
        path.push(Step::Variant(B::meta_bean().spec().variants[INDEX].name()));
    }
}

unit_step! {
    /// The step from the enum `B` to its field number `INDEX`, a `T`, counted through all the
    /// variants.
    VariantField<B, T; INDEX>
}

impl<B: Bean, T, const INDEX: usize> VariantField<B, T, INDEX> {
    fn locate() -> Option<(&'static MetaBean, &'static MetaProperty)> {
        B::meta_bean()
            .variants()
            .flat_map(|variant| variant.stored().iter().map(move |field| (variant, field)))
            .nth(INDEX)
    }
}

impl<B: Bean + Fields, T: Any, const INDEX: usize> Route for VariantField<B, T, INDEX> {
    type Root = B;
    type Target = T;
    type Count = Maybe;
    const HAS_PROPERTY: bool = true;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a B) -> Option<&'a T> {
        typed_field::<B, T, INDEX>(root)
    }

    fn trace(&self, path: &mut Path) {
        if let Some((variant, field)) = Self::locate() {
            path.push(Step::Variant(variant.name()));
            if variant.style() != Style::Newtype {
                path.push(field.step());
            }
        }
    }

    fn open<'a>(&self, root: &'a mut B, mode: Mode) -> Option<&'a mut T> {
        open_field(root, (INDEX, self.property()?), mode)
    }

    fn model(&self) -> Option<&'static Model> {
        Some(self.property()?.model())
    }

    fn holds(&self, root: &B) -> bool {
        holds(root)
    }

    fn property(&self) -> Option<&'static MetaProperty> {
        Self::locate().map(|(_, field)| field)
    }
}

/// The method behind a bean's derived property number `INDEX`, counted from the first derived one.
/// The result's type is a parameter so that a private type does not leak into a public impl.
pub trait Derives<T, const INDEX: usize> {
    /// Calls the method.
    fn __derive(&self) -> T;
}

/// A query that ends at a derived property. Its `get` returns values, not references, so it is a
/// path but not a [`Query`](super::Query).
#[must_use]
pub struct Computed<Q, T, const INDEX: usize>(Q, PhantomData<fn() -> T>);

/// Ends a route at a derived property.
#[inline]
pub fn computed<Q, T, const INDEX: usize>(route: Q) -> Computed<Q, T, INDEX> {
    Computed(route, PhantomData)
}

impl<Q: Route<Target: Bean + Derives<T, INDEX>>, T, const INDEX: usize> Computed<Q, T, INDEX> {
    /// Computes the property: a value, an `Option` of one, or an iterator of them.
    pub fn get<'a>(&self, root: &'a Q::Root) -> <Q::Count as super::Count>::Mapped<'a, Q, T> {
        <Q::Count as super::Count>::map(&self.0, root, <Q::Target as Derives<T, INDEX>>::__derive)
    }

    /// The path that leads to the same place.
    pub fn to_path(&self) -> Path {
        let mut path = path_of(&self.0);
        path.push(self.meta_property().step());
        path
    }

    /// The derived property.
    pub fn meta_property(&self) -> &'static MetaProperty {
        let meta = Q::Target::meta_bean();
        &meta.properties[meta.stored + INDEX]
    }
}

impl<Q: Clone, T, const INDEX: usize> Clone for Computed<Q, T, INDEX> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<Q: Copy, T, const INDEX: usize> Copy for Computed<Q, T, INDEX> {}

impl<Q: Route<Target: Bean + Derives<T, INDEX>>, T, const INDEX: usize> AsPath
    for Computed<Q, T, INDEX>
{
    fn __source(&self) -> PathSource<'_> {
        PathSource::Made(self.to_path())
    }
}

impl<Q: Route<Target: Bean + Derives<T, INDEX>>, T, const INDEX: usize> AsPath
    for &Computed<Q, T, INDEX>
{
    fn __source(&self) -> PathSource<'_> {
        (**self).__source()
    }
}

impl<Q: Route<Target: Bean + Derives<T, INDEX>>, T, const INDEX: usize> fmt::Debug
    for Computed<Q, T, INDEX>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Query({})", self.to_path())
    }
}
