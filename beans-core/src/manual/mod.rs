//! Models built by hand, from closures.

mod bean;
mod construct;
mod enumeration;
#[cfg(feature = "std")]
mod implementors;
mod leaf;
mod list;
mod map;
mod property;
mod unlisted;
mod wrapper;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::cmp::Ordering;
use core::fmt::{self, Debug, Display};
use core::marker::PhantomData;
use core::ops::Deref;

pub use bean::BeanModel;
pub use construct::Arguments;
pub use enumeration::EnumModel;
#[cfg(feature = "std")]
pub use implementors::Implementors;

use crate::access::{New, changed_copy};
use crate::build::Gate;
use crate::error::Result;
use crate::model::{Model, ModelRef, Ref, RefMut, Structure, View, ViewMut};
use crate::path::AsPath;
use crate::sort::Sort;
use crate::{Modeled, Value};

/// A [`Model`] that is known to describe `T`: for a type that you do not own, or as a second view
/// of one that you do. It is cheap to clone, and is freed with its last clone.
///
/// ```
/// use beans::Model;
///
/// struct Postal {
///     street: String,
///     city: String,
/// }
///
/// let address = Model::bean::<Postal>("Postal")
///     .property("street", |a| &a.street)
///     .mutable(|a| &mut a.street)
///     .computed("city", |a| a.city.to_uppercase())
///     .build();
///
/// let mut home = Postal { street: "High St".into(), city: "Leeds".into() };
/// address.set(&mut home, "street", "Low St")?;
/// assert_eq!(address.display(&home).to_string(), r#"Postal { street: "Low St", city: "LEEDS" }"#);
/// # Ok::<(), beans::Error>(())
/// ```
///
/// # Implementing `Modeled` and `Bean` by hand
///
/// Keep the model in a static. The type then goes wherever a derived one does, and with a
/// constructor every format reads it. A static is shared by every use of a generic `impl`, so
/// write one `impl` for each type argument.
///
/// ```
/// use beans::{Bean, Model, ModelOf, Modeled, Value};
/// use std::sync::LazyLock;
///
/// struct Point {
///     x: i32,
/// }
///
/// impl Modeled for Point {
///     beans::no_steps!();
///
///     fn model() -> &'static Model {
///         static MODEL: LazyLock<ModelOf<Point>> = LazyLock::new(|| {
///             Model::bean::<Point>("Point")
///                 .property("x", |point| &point.x)
///                 .constructor(|given| Ok(Point { x: given.take("x")? }))
///                 .build()
///         });
///         &MODEL
///     }
/// }
///
/// impl Bean for Point {}
///
/// let copies: Vec<Point> = Value::of(&vec![Point { x: 3 }]).to()?;
/// assert_eq!(copies[0].x, 3);
/// # Ok::<(), beans::Error>(())
/// ```
#[must_use]
pub struct ModelOf<T> {
    link: ModelRef,
    described: PhantomData<fn(T) -> T>,
}

impl Model {
    /// The model that a modeled type has of itself.
    pub const fn of<T: Modeled>() -> ModelOf<T> {
        Self::lazy(T::model)
    }

    /// A model that is looked up only when it is used, so that a model can hold itself. It must
    /// describe `T`: operations panic on the model of another type.
    ///
    /// ```
    /// use beans::{Model, ModelOf};
    /// use std::sync::LazyLock;
    ///
    /// struct Link {
    ///     next: Option<Box<Link>>,
    /// }
    ///
    /// static LINK: LazyLock<ModelOf<Link>> = LazyLock::new(|| {
    ///     let next = Model::optional(Model::boxed(Model::lazy(|| &LINK)));
    ///     Model::bean::<Link>("Link").property_with("next", |link| &link.next, next).build()
    /// });
    ///
    /// let two = Link { next: Some(Box::new(Link { next: None })) };
    /// assert_eq!(LINK.display(&two).to_string(), "Link { next: Link { next: None } }");
    /// ```
    pub const fn lazy<T: Any>(model: fn() -> &'static Model) -> ModelOf<T> {
        ModelOf {
            link: ModelRef::Static(model),
            described: PhantomData,
        }
    }
}

impl<T: Any> ModelOf<T> {
    /// Nothing that makes a model may follow a link: it could lead to the static that is being
    /// initialised.
    fn new(structure: Structure) -> Self {
        Self {
            link: ModelRef::Counted(Arc::new(Model::given::<T>(structure))),
            described: PhantomData,
        }
    }

    fn pair<'a>(&'a self, value: &'a T) -> View<'a> {
        View::new(value, self)
    }

    /// `value` as this model sees it, for anything that reads: the writers, [`select`],
    /// [`walk`](crate::walk), [`Value::of`].
    ///
    /// [`select`]: crate::select
    pub fn view<'a>(&'a self, value: &'a T) -> Ref<'a> {
        self.pair(value).into()
    }

    /// `value` as this model sees it, for anything that changes a value in place, such as a patch.
    pub fn view_mut<'a>(&'a self, value: &'a mut T) -> RefMut<'a> {
        RefMut(ViewMut::new(value, self))
    }

    /// The part of `value` at `path`.
    ///
    /// # Errors
    ///
    /// As for [`get`](crate::get).
    pub fn get<'a>(&'a self, value: &'a T, path: impl AsPath) -> Result<Ref<'a>> {
        self.pair(value).find(path.__source(), |_| None)
    }

    /// Changes the part of `root` at `path`.
    ///
    /// # Errors
    ///
    /// As for [`set`](crate::set); `ReadOnly` where the model has no way to make the change.
    pub fn set<V: Any>(&self, root: &mut T, path: impl AsPath, value: V) -> Result<()> {
        crate::set(&mut self.view_mut(root), path, value)
    }

    /// As [`set`](Self::set), with a value that is parsed from text.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set); `Conversion` if the text does not parse.
    pub fn set_str(&self, root: &mut T, path: impl AsPath, text: &str) -> Result<()> {
        crate::set_str(&mut self.view_mut(root), path, text)
    }

    /// A copy of `root` with `value` at `path`.
    ///
    /// # Errors
    ///
    /// As for [`with`](crate::with).
    pub fn with<V: Any>(&self, root: &T, path: impl AsPath, value: V) -> Result<T>
    where
        T: Clone,
    {
        let mut value = Some(value);
        changed_copy(root, self, path.__source(), (&mut value).into())
    }

    /// As [`with`](Self::with), with a value that is parsed from text.
    ///
    /// # Errors
    ///
    /// As for [`with_str`](crate::with_str).
    pub fn with_str(&self, root: &T, path: impl AsPath, text: &str) -> Result<T>
    where
        T: Clone,
    {
        changed_copy(root, self, path.__source(), New::Text(text))
    }

    /// Whether two values have the same contents: see [`equal`](crate::equal).
    #[must_use]
    pub fn equal(&self, a: &T, b: &T) -> bool {
        self.pair(a).equal(self.pair(b))
    }

    /// Orders two values: see [`compare`](crate::compare).
    #[must_use]
    pub fn compare(&self, a: &T, b: &T) -> Ordering {
        self.pair(a).compare(self.pair(b))
    }

    /// A hash that agrees with [`equal`](Self::equal): see [`hash`](crate::hash).
    #[must_use]
    pub fn hash(&self, value: &T) -> u64 {
        self.pair(value).hash()
    }

    /// Shows a value: see [`display`](crate::display).
    #[must_use]
    pub fn display<'a>(&'a self, value: &'a T) -> impl Display + Debug + Copy {
        self.pair(value)
    }

    /// Runs every check in a whole value.
    ///
    /// # Errors
    ///
    /// As for [`validate`](crate::validate).
    pub fn validate(&self, value: &T) -> Result<()> {
        crate::validate(&self.view(value))
    }

    /// Makes a `T` of a `Value`, which any format can read.
    ///
    /// # Errors
    ///
    /// As for [`Value::to`]; `ReadOnly` where the model has no constructor or parser.
    pub fn read(&self, value: &Value) -> Result<T> {
        Gate::new().make(self, |target| target.value(value))
    }
}

/// Refuses a model in which two of its `parts` share a name.
#[track_caller]
fn assert_distinct(model: &str, parts: &str, mut names: Vec<&str>) {
    names.order();
    if let Some([name, _]) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        panic!("the model of {model} has two {parts} called `{name}`");
    }
}

impl<T> Deref for ModelOf<T> {
    type Target = Model;

    #[inline]
    fn deref(&self) -> &Model {
        self.link.get()
    }
}

impl<T> Clone for ModelOf<T> {
    fn clone(&self) -> Self {
        Self {
            link: self.link.clone(),
            described: PhantomData,
        }
    }
}

impl<T> Debug for ModelOf<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ModelOf<{}>", type_name::<T>())
    }
}
