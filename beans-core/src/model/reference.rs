//! The public handle on a value of any modeled type.

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::any::Any;
use core::fmt;

use super::{Model, ModelRef, Readable, View, ViewMut, Writable};

/// A borrowed or computed value together with its model.
///
/// `Display` gives a leaf's text form and shows anything else as [`display`](crate::display) does.
/// `Debug` also puts quotes around text. It is not `Send`; [`to_value`](Self::to_value) gives a copy
/// that is.
///
/// ```
/// let scores = vec![7_u32, 9];
/// let second = beans::get(&scores, "[1]")?;
/// assert_eq!(second.downcast_ref::<u32>(), Some(&9));
/// assert_eq!(second.to_string(), "9");
/// # Ok::<(), beans::Error>(())
/// ```
#[derive(Clone)]
pub struct Ref<'a>(Referent<'a>);

#[derive(Clone)]
enum Referent<'a> {
    Borrowed(View<'a>),
    // It has no lifetime, so dropping a `Ref` does not keep the borrow of its root alive.
    Computed(Rc<ComputedValue>),
}

type Projection = dyn for<'v> Fn(View<'v>) -> Option<Ref<'v>>;

/// A computed value, or a part of one. Safe Rust cannot keep a pointer into what it owns, so a
/// part is found again each time that it is looked at.
enum ComputedValue {
    Whole(Box<dyn Any>, ModelRef),
    Part(Rc<ComputedValue>, Box<Projection>),
}

impl ComputedValue {
    fn view(&self) -> View<'_> {
        match self {
            Self::Whole(value, model) => View::new(&**value, model.get()),
            Self::Part(whole, find) => match find(whole.view()).and_then(|part| part.borrowed()) {
                Some(part) => part,
                None => unreachable!("the part was there, and the whole cannot change"),
            },
        }
    }
}

impl<'a> Ref<'a> {
    /// The value, if it is a `T` or a pointer to one.
    #[inline]
    pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
        self.view().downcast(View::unwrapped)
    }

    /// As [`downcast_ref`](Self::downcast_ref), for as long as the root is borrowed. A computed
    /// value gives `None`, since this `Ref` owns it.
    ///
    /// ```
    /// let rows = vec![(1, "a".to_owned()), (2, "b".to_owned())];
    /// let texts: Vec<&String> = beans::select(&rows, "[*][1]")?.filter_map(|(_, r)| r.lend()).collect();
    /// assert_eq!(texts, ["a", "b"]);
    /// # Ok::<(), beans::Error>(())
    /// ```
    #[inline]
    pub fn lend<T: Any>(&self) -> Option<&'a T> {
        self.borrowed()?.downcast(View::unwrapped)
    }

    /// The model of its type.
    #[inline]
    pub fn model(&self) -> &Model {
        self.view().model
    }

    pub(crate) fn computed(value: Box<dyn Any>, model: ModelRef) -> Self {
        Self(Referent::Computed(Rc::new(ComputedValue::Whole(
            value, model,
        ))))
    }

    #[doc(hidden)]
    #[inline]
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Referent::Borrowed(view) => *view,
            Referent::Computed(held) => held.view(),
        }
    }

    /// The view for all of `'a`, unless the value is computed.
    #[doc(hidden)]
    #[inline]
    pub fn borrowed(&self) -> Option<View<'a>> {
        match self.0 {
            Referent::Borrowed(view) => Some(view),
            Referent::Computed(_) => None,
        }
    }

    /// The part that `find` picks, which keeps a computed whole alive.
    #[doc(hidden)]
    #[inline]
    pub fn project(
        &self,
        find: impl for<'v> Fn(View<'v>) -> Option<Ref<'v>> + 'static,
    ) -> Option<Self> {
        let whole = match &self.0 {
            Referent::Borrowed(view) => return find(*view),
            Referent::Computed(whole) => whole,
        };
        Some(Self(Referent::Computed(match find(whole.view())?.0 {
            Referent::Computed(computed) => computed,
            Referent::Borrowed(_) => Rc::new(ComputedValue::Part(whole.clone(), Box::new(find))),
        })))
    }
}

#[doc(hidden)]
impl<'a> From<View<'a>> for Ref<'a> {
    #[inline]
    fn from(view: View<'a>) -> Self {
        Self(Referent::Borrowed(view))
    }
}

impl<'a, T: Readable + ?Sized> From<&'a T> for Ref<'a> {
    #[inline]
    fn from(value: &'a T) -> Self {
        value.__view().into()
    }
}

impl<'a, T: Readable + ?Sized> From<&'a mut T> for Ref<'a> {
    #[inline]
    fn from(value: &'a mut T) -> Self {
        Self::from(&*value)
    }
}

impl Readable for Ref<'_> {
    #[inline]
    fn __view(&self) -> View<'_> {
        self.view()
    }
}

/// A mutably borrowed value together with its model, which [`set`](crate::set) and patches take as
/// they take a modeled value. [`ModelOf::view_mut`](crate::ModelOf::view_mut) makes one.
///
/// ```
/// let size = beans::Model::bean::<(u8, u8)>("Size").property("width", |s| &s.0).mutable(|s| &mut s.0).build();
/// let mut value = (1, 2);
/// beans::set_str(&mut size.view_mut(&mut value), "width", "7")?;
/// assert_eq!(value, (7, 2));
/// # Ok::<(), beans::Error>(())
/// ```
pub struct RefMut<'a>(pub(crate) ViewMut<'a>);

impl Readable for RefMut<'_> {
    fn __view(&self) -> View<'_> {
        self.0.view()
    }
}

impl Writable for RefMut<'_> {
    fn __view_mut(&mut self) -> ViewMut<'_> {
        self.0.reborrow()
    }
}

impl fmt::Debug for RefMut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.__view().fmt(f)
    }
}
