//! Calls the constructors that users give, and reports their refusals.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::fmt::{self, Display};

use crate::error::{Error, ErrorKind, Message, Result, Violation};
use crate::model::{MetaProperty, Owned, without_modules};

/// Why a user's constructor made nothing. `?` turns any error, and text, into one.
pub(super) type Refusal = Box<dyn core::error::Error>;

/// The value of each property, for the [constructor](super::BeanModel::constructor) of a bean that
/// is modeled by hand.
pub struct Arguments<'a> {
    bean: &'static str,
    properties: &'a [MetaProperty],
    slots: &'a mut [Owned],
}

impl Arguments<'_> {
    /// Takes out the value of a property. `V` is the property's type.
    ///
    /// # Errors
    ///
    /// `UnknownProperty`; `TypeMismatch` for another type; `NoSuchElement` the second time.
    pub fn take<V: Any>(&mut self, name: &str) -> Result<V> {
        let Some(index) = self.properties.iter().position(|p| p.is_called(name)) else {
            let known = self.properties.iter().map(MetaProperty::name);
            return Err(Error::unknown_property(self.bean, name, known));
        };
        let (property, mut value) = (&self.properties[index], None::<V>);
        let (kind, fault) = if property.model().described_type() != core::any::TypeId::of::<V>() {
            let (wanted, own) = (type_name::<V>(), property.model().short_name());
            let fault = alloc::format!("as {}, but it is {own}", without_modules(wanted));
            (ErrorKind::TypeMismatch, fault)
        } else {
            self.slots[index].exchange(&mut value);
            (ErrorKind::NoSuchElement, "twice".into())
        };
        value.ok_or_else(|| {
            let message = format_args!("the constructor of {} takes `{name}` {fault}", self.bean);
            Error::new(kind, message).within(property.step())
        })
    }
}

impl fmt::Debug for Arguments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Arguments").field(&self.properties).finish()
    }
}

/// Makes a bean of the values in `slots`.
pub(super) fn call<T>(
    construct: &dyn Fn(&mut Arguments<'_>) -> Result<T, Refusal>,
    bean: &'static str,
    properties: &[MetaProperty],
    slots: &mut [Owned],
) -> Result<T> {
    let mut arguments = Arguments {
        bean,
        properties,
        slots,
    };
    construct(&mut arguments).map_err(|why| {
        let has_secret = |p: &MetaProperty| p.is_secret() || p.model().holds_secret();
        let saw_secret = properties.iter().any(has_secret);
        match why.downcast::<Error>() {
            Ok(own) => own.masked_if(saw_secret),
            Err(why) => refused(&why, saw_secret),
        }
    })
}

/// An `Invalid` error in the words of a user's closure.
#[cold]
pub(super) fn refused(why: &dyn Display, saw_secret: bool) -> Error {
    refusal(vec![Violation::uncoded(Message::private(why))]).masked_if(saw_secret)
}

pub(super) fn refusal(violations: Vec<Violation>) -> Error {
    Error::from_violations(ErrorKind::Invalid, violations)
}

#[cold]
pub(super) fn no_constructor<C>() -> Error {
    let name = without_modules(type_name::<C>());
    let message = format_args!("the model of {name} has no constructor");
    Error::new(ErrorKind::ReadOnly, message)
}
