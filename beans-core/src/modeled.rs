//! The two traits that `#[derive(Bean)]` implements.

use alloc::boxed::Box;
use core::any::{Any, TypeId};
use core::cmp::Ordering;

use crate::lockstep::{Hash, Lockstep, Order, Passes};
use crate::model::{
    ByName, DynBean, MetaBean, Model, Owned, Readable, Structure, View, ViewMut, Writable,
};
use crate::query::Root;

/// A type that has a [`Model`].
///
/// `#[derive(Bean)]` implements it. To do so by hand, write `model` and call
/// [`no_steps!`](crate::no_steps), which has an example.
///
/// ```
/// use beans::{Kind, Modeled};
///
/// assert_eq!(<Vec<u8>>::model().kind(), Kind::List);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no model",
    label = "this type needs a model",
    note = "if the type is yours, add `#[derive(Bean)]` to it",
    note = "the types of chrono, jiff, uuid, rust_decimal, url, indexmap and serde_json need the feature of that name",
    note = "if it has serde's traits, mark the field `#[bean(opaque)]`",
    note = "otherwise give the field `#[bean(model = …)]`, or leave it out with `#[bean(skip)]`"
)]
pub trait Modeled: Any + Sized {
    /// The model. It must describe `Self`: operations panic on the model of another type.
    fn model() -> &'static Model;

    /// A query that has arrived at this type by the route `Q`. Its methods lead further.
    #[doc(hidden)]
    type Steps<Q>;

    /// Makes a query of a route.
    #[doc(hidden)]
    fn steps<Q>(route: Q) -> Self::Steps<Q>;

    /// Whether the type's own `Eq` and `Ord`, if it has them, agree with its model.
    #[doc(hidden)]
    const __NATIVE_ORDER: bool = false;

    /// A derived struct's fields by name.
    #[doc(hidden)]
    const __BY_NAME: Option<ByName<Self>> = None;

    /// Walks two values side by side.
    #[doc(hidden)]
    #[inline]
    fn __walk<Z: Lockstep>(&self, other: &Self) -> Z::Out {
        Z::views(View::of(self), View::of(other))
    }

    /// As `__walk`, for the field `name` of a bean whose result is `all`. It says whether to go on.
    #[doc(hidden)]
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __walk_field<Z: Lockstep>(&self, other: &Self, name: &str, all: &mut Z::Out) -> bool {
        Z::field(all, name, self.__walk::<Z>(other))
    }
}

/// A struct or an enum that has a [`MetaBean`] and typed queries.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Point {
///     /// From the left.
///     x: i32,
/// }
///
/// assert_eq!(Point::meta_bean().property("x").unwrap().doc(), "From the left.");
/// assert_eq!(Point::meta().x().to_path().to_string(), "x");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bean",
    note = "add `#[derive(Bean)]` to it"
)]
pub trait Bean: Modeled {
    /// The type's one meta-bean.
    ///
    /// # Panics
    ///
    /// If the trait was implemented by hand for a type whose model is not a bean's.
    #[inline]
    fn meta_bean() -> &'static MetaBean {
        match Self::model().structure() {
            Structure::Bean(meta) => meta,
            _ => panic!("`impl Bean` needs a model made by `Model::bean`"),
        }
    }

    /// The root of the type's queries: `Person::meta().address().city()`.
    #[inline]
    fn meta() -> Self::Steps<Root<Self>> {
        Self::steps(Root::NEW)
    }
}

impl<T: Modeled> Readable for T {
    #[inline]
    fn __view(&self) -> View<'_> {
        View::of(self)
    }

    #[inline(always)]
    fn __field_named(&self, name: &str, of_type: Option<TypeId>) -> Option<(usize, &dyn Any)> {
        let fields = T::__BY_NAME?;
        let index = (fields.position)(self, name, of_type)?;
        Some((index, (fields.field)(self, index)?))
    }

    #[inline]
    fn __compare(&self, other: &dyn Any) -> Option<Ordering> {
        Some(self.__walk::<Order>(other.downcast_ref()?))
    }

    #[inline]
    fn __hash(&self) -> Option<u64> {
        Some(self.__walk::<Hash>(self))
    }

    #[inline]
    fn __is_known_valid(&self) -> bool {
        self.__walk::<Passes>(self)
    }
}

impl<T: Modeled> Writable for T {
    #[inline]
    fn __view_mut(&mut self) -> ViewMut<'_> {
        ViewMut::new(self, T::model())
    }

    #[inline(always)]
    fn __open_field_named(&mut self, name: &str, of_type: TypeId) -> Option<&mut dyn Any> {
        let fields = T::__BY_NAME?;
        fields.field_mut?(self, (fields.position)(self, name, Some(of_type))?)
    }
}

impl<T: Bean> DynBean for T {
    fn dyn_meta_bean(&self) -> &'static MetaBean {
        T::meta_bean()
    }

    fn __into_slot(self: Box<Self>) -> Owned {
        Box::new(Some(*self))
    }
}
