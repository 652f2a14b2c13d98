//! Reading and writing one property through its description.

use core::any::Any;
use core::fmt::{self, Display};

use super::write::New;
use crate::Modeled;
use crate::edit::{Cursor, Mode, constant, edit, holds, open_field, try_swap};
use crate::error::{Error, ErrorKind, MASK, Result};
use crate::model::{
    Access, Fields, MetaProperty, Readable, Ref, Structure, View, ViewMut, Writable,
};

impl MetaProperty {
    /// Its value in `bean`.
    ///
    /// # Errors
    ///
    /// `TypeMismatch` if `bean` is of another type, and `NoSuchElement` if it is another variant.
    #[inline]
    pub fn get<'a, B: Readable + ?Sized>(&'a self, bean: &'a B) -> Result<Ref<'a>> {
        let view = bean.__view();
        if view.model.described_type() == self.owner
            && let Some(found) = self.read(view.value)
        {
            return Ok(found);
        }
        self.get_wrapped(view)
    }

    fn get_wrapped<'a>(&'a self, view: View<'a>) -> Result<Ref<'a>> {
        let refuse = |kind, found: &str| {
            let expected = format_args!("the bean that has the property `{}`", self.name);
            Error::expected(kind, expected, found).within(self.step())
        };
        match view.find_type(self.owner, View::inner) {
            Some(owner) => self
                .read(owner.value)
                .ok_or_else(|| refuse(ErrorKind::NoSuchElement, &owner.describe())),
            None => Err(refuse(ErrorKind::TypeMismatch, &view.model.short_name())),
        }
    }

    /// Changes it in `bean`, as [`set`](crate::set) does.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get) and [`set`](crate::set); `bean` is then as it was.
    #[inline]
    pub fn set<B: Writable + ?Sized, V: Any>(&self, bean: &mut B, value: V) -> Result<()> {
        self.assign(bean.__view_mut(), value)
    }

    /// Changes it in `bean` to a value that is parsed from text.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get) and [`set_str`](crate::set_str).
    pub fn set_str<B: Writable + ?Sized>(&self, bean: &mut B, text: &str) -> Result<()> {
        self.write(bean.__view_mut(), New::Text(text))
    }

    /// As [`set_str`](Self::set_str), with a converter for this call.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set); `Conversion` if `convert` fails.
    pub fn set_str_with<B: Writable + ?Sized, V: Any, E: Display>(
        &self,
        bean: &mut B,
        text: &str,
        convert: impl FnOnce(&str) -> Result<V, E>,
    ) -> Result<()> {
        self.write(bean.__view_mut(), New::converted(&mut None, text, convert))
    }

    /// Ties it to one bean.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    pub fn bind<'a, B: Writable + ?Sized>(&'a self, bean: &'a mut B) -> Result<Property<'a>> {
        self.get(bean)?;
        Ok(Property {
            meta: self,
            bean: bean.__view_mut(),
        })
    }

    #[inline]
    fn assign<V: Any>(&self, bean: ViewMut<'_>, value: V) -> Result<()> {
        // A leaf of the same type, in a bean that has no checks, cannot be refused.
        if let Structure::Bean(meta) = bean.model.structure()
            && bean.model.described_type() == self.owner
            && !(meta.is_guarded() || meta.is_immutable() || self.is_read_only())
            && crate::impls::is_primitive::<V>()
            && let Access::Field { index, get_mut, .. } = self.access
            && let Some(place) = get_mut(bean.value, index).and_then(|field| field.downcast_mut())
        {
            *place = value;
            return Ok(());
        }
        self.write(bean, (&mut Some(value)).into())
    }

    fn write(&self, bean: ViewMut<'_>, new: New<'_>) -> Result<()> {
        self.get_wrapped(bean.view())?;
        edit(bean, Mode::Set, |cursor| {
            self.write_at(cursor, &mut Some(new))
        })
    }

    fn write_at(&self, cursor: &mut Cursor<'_>, new: &mut Option<New<'_>>) -> Result<()> {
        if cursor.model().described_type() != self.owner {
            return cursor.inner(&mut |inner| self.write_at(inner, new));
        }
        let position = match cursor.model().structure() {
            Structure::Bean(meta) => meta.active(cursor.view().any()).position(self.name),
            _ => None,
        };
        match position {
            Some(position) => replace_property(cursor, position, new),
            None => Err(self.refusal().within(self.step())),
        }
    }
}

fn replace_property(
    cursor: &mut Cursor<'_>,
    position: usize,
    new: &mut Option<New<'_>>,
) -> Result<()> {
    cursor.property(position, &mut |field| {
        field.replace_with(|target, old| {
            new.take()
                .map_or(Ok(()), |new| new.make(target, Some(old), 1))
        })
    })
}

/// The body of a generated setter on a bean that has `pre_build` or checks.
#[inline]
pub fn set_field<B: Modeled + Fields, V: Any>(
    bean: &mut B,
    position: usize,
    value: V,
) -> Result<()> {
    let property = constant::<B>().and_then(|meta| meta.stored().get(position));
    let swapped = try_swap(
        bean,
        (value, property.map(MetaProperty::model)),
        |bean| open_field(bean, (position, property?), Mode::Set),
        holds,
    );
    swapped.or_else(|value| set_field_to(bean.__view_mut(), position, (&mut Some(value)).into()))
}

fn set_field_to(bean: ViewMut<'_>, position: usize, new: New<'_>) -> Result<()> {
    edit(bean, Mode::Set, |cursor| {
        replace_property(cursor, position, &mut Some(new))
    })
}

/// One property of one bean. [`MetaProperty::bind`] makes one.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Counter {
///     count: u32,
/// }
///
/// let mut counter = Counter { count: 0 };
/// let mut count = Counter::meta().count().meta_property().bind(&mut counter)?;
/// count.set_str("3")?;
/// assert_eq!(count.get()?.to_string(), "3");
/// # Ok::<(), beans::Error>(())
/// ```
pub struct Property<'a> {
    meta: &'a MetaProperty,
    bean: ViewMut<'a>,
}

impl<'a> Property<'a> {
    /// The property's name.
    pub fn name(&self) -> &'static str {
        self.meta.name
    }

    /// The property's description.
    pub fn meta(&self) -> &'a MetaProperty {
        self.meta
    }

    /// The bean.
    pub fn bean(&self) -> Ref<'_> {
        self.bean.view().into()
    }

    /// The property's value.
    ///
    /// # Errors
    ///
    /// `NoSuchElement` if an enum's `pre_build` has turned it into another variant.
    pub fn get(&self) -> Result<Ref<'_>> {
        self.meta.get_wrapped(self.bean.view())
    }

    /// Changes the property.
    ///
    /// # Errors
    ///
    /// As for [`MetaProperty::set`].
    pub fn set<V: Any>(&mut self, value: V) -> Result<()> {
        self.meta.assign(self.bean.reborrow(), value)
    }

    /// Changes the property to a value that is parsed from text.
    ///
    /// # Errors
    ///
    /// As for [`MetaProperty::set_str`].
    pub fn set_str(&mut self, text: &str) -> Result<()> {
        self.meta.write(self.bean.reborrow(), New::Text(text))
    }
}

impl fmt::Debug for Property<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.get() {
            Ok(value) if !self.meta.is_secret() => {
                write!(f, "Property({} = {value:?})", self.name())
            }
            _ => write!(f, "Property({} = {MASK})", self.name()),
        }
    }
}
