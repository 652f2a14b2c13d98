//! Models a trait object as an enum of the beans that implement the trait.

use alloc::boxed::Box;
use core::any::{Any, type_name};
use core::ops::Deref;

use super::enumeration::Payload;
use super::{EnumModel, ModelOf};
use crate::Bean;
use crate::model::{DynBean, Model, Readable, Writable, clone_to};

/// Models `Box`, `Rc` and `Arc` of a trait object, as an enum with a variant for each bean listed.
///
/// Needs the feature `std`.
///
/// The trait has [`DynBean`] as a supertrait, and the macro stands in the trait's crate. Each variant
/// has the name and the aliases of its bean; if two share one, the model panics when it is first
/// used. A value of a type that is not listed is compared and shown, and writers refuse it by name.
///
/// ```
/// use beans::{DynBean, prelude::*};
///
/// trait Shape: DynBean {
///     fn area(&self) -> f64;
/// }
///
/// #[derive(Bean)]
/// struct Square {
///     side: f64,
/// }
///
/// impl Shape for Square {
///     fn area(&self) -> f64 {
///         self.side * self.side
///     }
/// }
///
/// beans::implementors!(dyn Shape: Square);
///
/// let mut shapes: Vec<Box<dyn Shape>> = vec![Box::new(Square { side: 2.0 })];
/// beans::set(&mut shapes, "[0].side", 3.0)?;
/// let copies: Vec<Box<dyn Shape>> = beans::Value::of(&shapes).to()?;
/// assert_eq!(copies[0].area(), 9.0);
/// # Ok::<(), beans::Error>(())
/// ```
#[macro_export]
macro_rules! implementors {
    (@model $pointer:ident, $object:ty, $start:expr, $($bean:ty),+) => {{
        use $crate::__private::generated::{Implementors, $pointer};
        $crate::__private::generated::given_model!(
            $pointer<$object>,
            $start $(.with::<$bean>(|bean| $pointer::new(bean)))+.build()
        )
    }};
    ($object:ty: $($bean:ty),+ $(,)?) => {
        impl $crate::Modeled for $crate::__private::generated::Box<$object> {
            $crate::no_steps!();

            fn model() -> &'static $crate::Model {
                $crate::implementors!(@model Box, $object, Implementors::<Box<$object>>::owned(|boxed| ::core::option::Option::Some(&mut **boxed)), $($bean),+)
            }
        }

        impl $crate::__private::generated::SharedTarget for $object {
            type Steps<Q, P> = $crate::End<Q>;

            fn steps<Q, P>(route: Q) -> $crate::End<Q> {
                $crate::__private::generated::end(route)
            }

            fn in_rc() -> &'static $crate::Model {
                $crate::implementors!(@model Rc, $object, Implementors::<Rc<$object>>::shared(Rc::get_mut), $($bean),+)
            }

            fn in_arc() -> &'static $crate::Model {
                $crate::implementors!(@model Arc, $object, Implementors::<Arc<$object>>::shared(Arc::get_mut), $($bean),+)
            }
        }
    };
}

/// The model of `P`, a pointer to a trait object, while its beans are being listed.
pub struct Implementors<P: Deref> {
    model: EnumModel<P>,
    get_mut: fn(&mut P) -> Option<&mut P::Target>,
}

impl<P: Any + Deref<Target: DynBean>> Implementors<P> {
    /// Starts with no beans.
    pub fn owned(get_mut: fn(&mut P) -> Option<&mut P::Target>) -> Self {
        let path = type_name::<P::Target>()
            .split([' ', '<'])
            .nth(1)
            .unwrap_or_default();
        let mut model = Model::enumeration::<P>(path.rsplit("::").next().unwrap_or(path));
        model.unlisted = Some(|pointer| (**pointer).__view());
        Self { model, get_mut }
    }

    /// As [`owned`](Self::owned), for a pointer whose copy is another owner.
    pub fn shared(get_mut: fn(&mut P) -> Option<&mut P::Target>) -> Self
    where
        P: Clone,
    {
        let mut list = Self::owned(get_mut);
        list.model.spec.clone = Some(clone_to::<P>);
        list
    }

    /// Lists a bean, which `make` puts behind the pointer.
    #[must_use]
    pub fn with<B: Bean>(self, make: fn(B) -> P) -> Self {
        let (meta, get_mut) = (B::meta_bean(), self.get_mut);
        let payload = Payload {
            make: Box::new(make),
            get: Box::new(|pointer: &P| (**pointer).__view().value.downcast_ref()),
            get_mut: Box::new(move |pointer| get_mut(pointer)?.__view_mut().value.downcast_mut()),
        };
        let model = self.model.holding(meta.name(), payload, Model::of());
        Self {
            model: model.aliases(meta.spec.aliases),
            get_mut,
        }
    }

    /// Makes the model.
    pub fn build(self) -> ModelOf<P> {
        self.model.build()
    }
}
