//! The builder for frameworks.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::{Any, TypeId, type_name};
use core::fmt;

use super::properties::stored_position;
use super::{Gate, Given, Target};
use crate::error::{Error, ErrorKind, Result, Way};
use crate::model::{
    MetaBean, MetaProperty, Owned, Scalar, Slot, Structure, Style, same_name, simple_name,
    without_modules,
};

/// Builds a bean from properties that are named at run time. [`MetaBean::builder`] makes one.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Server {
///     host: String,
///     port: u16,
/// }
///
/// let builder = Server::meta_bean().builder();
/// let server: Server = builder.set("host", "example.org")?.set_str("port", "443")?.build()?;
/// assert_eq!(server.port, 443);
/// # Ok::<(), beans::Error>(())
/// ```
#[must_use = "a builder does nothing until `build` is called"]
pub struct BeanBuilder<'a> {
    pub(super) active: &'a MetaBean,
    values: Box<[Option<PendingValue>]>,
    /// The place after the last one set, which is usually the next one.
    next: usize,
}

/// A value that waits for `build`.
enum PendingValue {
    /// A number or a string, which has no checks of its own and needs no box.
    Plain(Scalar<'static>),
    Boxed(Owned),
}

impl MetaBean {
    /// A builder for this struct or variant, with nothing set.
    pub fn builder(&self) -> BeanBuilder<'_> {
        BeanBuilder {
            active: self,
            next: 0,
            values: self.stored().iter().map(|_| None).collect(),
        }
    }

    /// A builder that also takes the properties of whatever stands in this bean's place in a
    /// document. It is for [`into_values`](BeanBuilder::into_values).
    #[doc(hidden)]
    pub fn open_builder(&self) -> BeanBuilder<'_> {
        let mut builder = self.builder();
        if self.style() != Style::Named || self.form.spec.has_inline {
            builder.values = self.inline_places().iter().map(|_| None).collect();
        }
        builder
    }

    /// Its stored properties, then those of its variants and of all that is flattened or wrapped.
    fn inline_places(&self) -> Vec<(&MetaBean, usize)> {
        let (mut beans, mut done) = (alloc::vec![self], 0);
        while let Some(&bean) = beans.get(done) {
            done += 1;
            let inline = bean.stored().iter().filter(|own| bean.is_inline(own));
            for inner in inline
                .filter_map(|own| own.model().bean_inside())
                .chain(bean.variants())
            {
                if !beans.iter().any(|known| core::ptr::eq(*known, inner)) {
                    beans.push(inner);
                }
            }
        }
        let places = |bean| (0..MetaBean::stored(bean).len()).map(move |at| (bean, at));
        beans.into_iter().flat_map(places).collect()
    }

    /// The struct itself, or the enum of a variant.
    fn whole(&self) -> &MetaBean {
        match self.spec.model.map(|model| model().structure()) {
            Some(Structure::Bean(whole)) => whole,
            _ => self,
        }
    }
}

impl<'a> BeanBuilder<'a> {
    /// Each property that has been set, and its value.
    #[doc(hidden)]
    pub fn into_values(self) -> impl Iterator<Item = (&'a MetaProperty, Owned)> {
        let active = self.active;
        let values = self.values.into_vec().into_iter().enumerate();
        values.filter_map(move |(index, value)| {
            let (value, own) = (value?, active.stored().get(index));
            let property = own.unwrap_or_else(|| {
                let (bean, at) = active.inline_places()[index];
                &bean.properties[at]
            });
            Some(match value {
                PendingValue::Boxed(boxed) => (property, boxed),
                PendingValue::Plain(plain) => {
                    let mut slot = property.model().new_slot();
                    plain.put_in(&mut *slot);
                    (property, slot)
                }
            })
        })
    }

    /// Sets a property, by name or alias, to anything that [`set`](crate::set) takes. The last
    /// value given counts.
    ///
    /// # Errors
    ///
    /// `UnknownProperty`; `ReadOnly` for a derived property; `TypeMismatch` or `Conversion` for a
    /// value that does not fit; `Invalid` for one that fails its own checks.
    #[inline(always)]
    pub fn set<V: Any>(mut self, name: &str, value: V) -> Result<Self> {
        // The work is done on the parts, so that the builder can stay in registers.
        self.next = hold(self.active, &mut self.values, self.next, name, value)?;
        Ok(self)
    }

    /// Sets a property from text.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set).
    pub fn set_str(mut self, name: &str, text: &str) -> Result<Self> {
        let index = position(self.active, &self.values, self.next, name)?;
        let made = make(self.active, index, &mut |target| target.text(text))?;
        (self.values[index], self.next) = (Some(PendingValue::Boxed(made)), index + 1);
        Ok(self)
    }

    /// Makes the bean, through its `pre_build` and its checks.
    ///
    /// # Errors
    ///
    /// `Invalid`, with every missing property and every failed check; `TypeMismatch` if `T` is not
    /// the bean's type.
    pub fn build<T: Any>(self) -> Result<T> {
        let mut slot = None::<T>;
        let own_type = match (self.active.spec.model, &self.active.custom) {
            (Some(model), _) => Some(model().described_type()),
            (None, custom) => custom.as_ref().map(|custom| custom.type_id),
        };
        let active = self.active;
        if own_type == Some(TypeId::of::<T>()) {
            self.build_in(&mut slot)?;
        }
        slot.ok_or_else(|| {
            Error::expected(
                ErrorKind::TypeMismatch,
                simple_name(active.whole().name()),
                without_modules(type_name::<T>()),
            )
        })
    }

    pub(crate) fn build_in(self, slot: &mut dyn Slot) -> Result<()> {
        let Self {
            active, mut values, ..
        } = self;
        if active.style() == Style::Enum {
            let message = "an enum is built through one of its variants: use `variant(name)`";
            return Err(Error::new(ErrorKind::TypeMismatch, message));
        }
        let mut gate = Gate::new();
        gate.bean(slot, active.whole(), active, &mut |properties| {
            for (index, value) in values.iter_mut().enumerate().take(active.stored) {
                if let Some(value) = value.take() {
                    properties.read(index, |target| {
                        match value {
                            PendingValue::Plain(plain) => plain.put_in(target.slot),
                            PendingValue::Boxed(mut boxed) => drop(boxed.exchange(target.slot)),
                        }
                        Ok(())
                    })?;
                }
            }
            Ok(())
        })?;
        gate.finish(Ok(()))
    }
}

#[inline(always)]
fn position(
    active: &MetaBean,
    values: &[Option<PendingValue>],
    next: usize,
    name: &str,
) -> Result<usize> {
    match active.stored().get(next) {
        Some(expected) if same_name(expected.name, name) => Ok(next),
        _ if values.len() > active.stored
            && let Some(index) = inner_position(active, name) =>
        {
            Ok(index)
        }
        _ => stored_position(active, active, name),
    }
}

#[cold]
fn inner_position(active: &MetaBean, name: &str) -> Option<usize> {
    let places = active.inline_places();
    places
        .iter()
        .position(|(bean, at)| bean.properties[*at].is_called(name))
}

/// Keeps `value` for the property `name`, and gives the place after that.
fn hold<V: Any>(
    active: &MetaBean,
    values: &mut [Option<PendingValue>],
    next: usize,
    name: &str,
    value: V,
) -> Result<usize> {
    let (index, mut value) = (position(active, values, next, name)?, Some(value));
    if let Some(property) = active.stored().get(index)
        && property.model().described_type() == TypeId::of::<V>()
        && let Some(plain) = Scalar::take_from(&mut value)
    {
        // An assignment would make it aside while the old one is dropped, and stall on the copy.
        values[index].replace(PendingValue::Plain(plain));
    } else {
        let made = make(active, index, &mut |target| {
            target.assign(Given::new(&mut value))
        })?;
        values[index] = Some(PendingValue::Boxed(made));
    }
    Ok(index + 1)
}

fn make(
    active: &MetaBean,
    index: usize,
    fill: &mut dyn FnMut(Target<'_>) -> Result<()>,
) -> Result<Owned> {
    let (active, index) = match index < active.stored {
        true => (active, index),
        false => active.inline_places()[index],
    };
    let property = &active.properties[index];
    let made = Gate::new().make_owned(property.model(), fill);
    made.map_err(|error| {
        error.masked_if(property.is_secret()).within_by(
            Some(property.step()),
            &Way::to_property((active.whole(), active, index)),
        )
    })
}

impl fmt::Debug for BeanBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = self
            .active
            .properties()
            .zip(&self.values)
            .filter(|(_, value)| value.is_some());
        let set: Vec<&str> = set.map(|(property, _)| property.name).collect();
        f.debug_struct("BeanBuilder")
            .field("bean", &self.active.name())
            .field("set", &set)
            .finish()
    }
}
