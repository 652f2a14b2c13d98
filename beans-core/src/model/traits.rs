//! The ways in: anything that can hand over a value together with its model.

use alloc::boxed::Box;
use core::any::{Any, TypeId};
use core::cmp::Ordering;

use super::{MetaBean, Model, Owned, View, ViewMut, take};

/// Anything that the library can read: a [`Modeled`](crate::Modeled) value, a
/// [`Ref`](crate::Ref), or a [`DynBean`] behind `&` or `Box`. It is not for implementing.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no model",
    note = "add `#[derive(Bean)]` to it, or pass `&model.view(&value)` with a model built by hand",
    note = "a slice or a `str` has none: pass the `Vec` or the `String`"
)]
pub trait Readable {
    #[doc(hidden)]
    fn __view(&self) -> View<'_>;

    /// A struct's field and its place, found without its model. `None` only means that the model
    /// must be asked, or that the field is not `of_type`.
    #[doc(hidden)]
    fn __field_named(&self, _name: &str, _of_type: Option<TypeId>) -> Option<(usize, &dyn Any)> {
        None
    }

    /// `compare`, if it is compiled for the type and `other` has that type.
    #[doc(hidden)]
    fn __compare(&self, _other: &dyn Any) -> Option<Ordering> {
        None
    }

    /// `hash`, if it is compiled for the type.
    #[doc(hidden)]
    fn __hash(&self) -> Option<u64> {
        None
    }

    /// Whether it passes every check. `false` only means that the model must be asked.
    #[doc(hidden)]
    fn __is_known_valid(&self) -> bool {
        false
    }
}

/// Anything that the library can change in place. It is not for implementing.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no model that can change it",
    note = "add `#[derive(Bean)]` to it, or pass `&mut model.view_mut(&mut value)` with a model built by hand"
)]
pub trait Writable: Readable {
    #[doc(hidden)]
    fn __view_mut(&mut self) -> ViewMut<'_>;

    /// As `__field_named`, in a struct where nothing guards a change.
    #[doc(hidden)]
    fn __open_field_named(&mut self, _name: &str, _of_type: TypeId) -> Option<&mut dyn Any> {
        None
    }
}

/// Any [`Bean`](crate::Bean), for holding behind `&dyn` or `Box<dyn>`. It is not for implementing.
///
/// ```
/// use beans::{DynBean, prelude::*};
///
/// #[derive(Bean)]
/// struct Point {
///     x: i32,
/// }
///
/// let mut bean: Box<dyn DynBean> = Box::new(Point { x: 1 });
/// assert_eq!(bean.dyn_meta_bean().name(), "Point");
/// beans::set(&mut bean, "x", 2)?;
/// assert_eq!(beans::display(&bean).to_string(), "Point { x: 2 }");
/// assert_eq!(bean.downcast_ref::<Point>().unwrap().x, 2);
/// # Ok::<(), beans::Error>(())
/// ```
pub trait DynBean: Writable + 'static {
    /// The meta-bean of the type behind the pointer.
    fn dyn_meta_bean(&self) -> &'static MetaBean;

    #[doc(hidden)]
    fn __into_slot(self: Box<Self>) -> Owned;
}

macro_rules! boxed {
    ($($bean:ty),*) => {$(
        impl $bean {
            /// The bean, if it is a `T`.
            pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
                self.__view().value.downcast_ref()
            }

            /// The bean, if it is a `T`.
            pub fn downcast_mut<T: Any>(&mut self) -> Option<&mut T> {
                self.__view_mut().value.downcast_mut()
            }

            /// The bean, if it is a `T`.
            ///
            /// # Errors
            ///
            /// The box itself, if it is not.
            pub fn downcast<T: Any>(self: Box<Self>) -> Result<T, Box<Self>> {
                if self.downcast_ref::<T>().is_none() {
                    return Err(self);
                }
                match take(&mut *self.__into_slot()) {
                    Some(bean) => Ok(bean),
                    None => unreachable!("the bean was there to be looked at"),
                }
            }
        }

        impl Readable for Box<$bean> {
            fn __view(&self) -> View<'_> {
                (**self).__view()
            }
        }

        impl Writable for Box<$bean> {
            fn __view_mut(&mut self) -> ViewMut<'_> {
                (**self).__view_mut()
            }
        }

        impl core::fmt::Debug for $bean {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.__view().fmt(f)
            }
        }
    )*};
}

boxed!(dyn DynBean, dyn DynBean + Send, dyn DynBean + Send + Sync);

/// The derive's two `match`es from index to field. The fields of an enum are numbered through all
/// its variants; those of another variant, like an index out of range, give `None`.
pub trait Fields: Any {
    /// The model. It has no one address; [`Modeled::model`](crate::Modeled::model) gives it one.
    const __MODEL: &'static Model;

    /// The field at `index`.
    fn __field(&self, index: usize) -> Option<&dyn Any>;
    /// The field at `index`.
    fn __field_mut(&mut self, index: usize) -> Option<&mut dyn Any>;
}
