//! Fits a value of a type known only at run time into a place.

use core::any::{Any, type_name};

use super::Target;
use crate::document::Reading;
use crate::error::Result;
use crate::model::{Primitive, Scalar, Slot, Structure, View, without_modules};
use crate::value::Value;

/// What a caller gave to `set` or to a builder.
pub(crate) struct Given<'a> {
    slot: &'a mut dyn Slot,
    type_name: &'static str,
}

impl<'a> Given<'a> {
    #[inline]
    pub(crate) fn new<V: Any>(slot: &'a mut Option<V>) -> Self {
        Self {
            slot,
            type_name: type_name::<V>(),
        }
    }
}

impl Target<'_> {
    /// Runs the checks of the value here, which was put in with no regard to them.
    #[inline]
    pub(super) fn validate(self) {
        if let Some(value) = View::in_slot(self.slot, self.model) {
            self.gate.validate(value);
        }
    }

    /// Takes the place's own type; a `T` for an `Option<T>`, a pointer or a newtype; a `&str` for
    /// a string; a number that fits; or a `Value` that converts.
    pub(crate) fn assign(self, given: Given<'_>) -> Result<()> {
        if self.slot.exchange(given.slot) {
            // A struct literal passes no check on its own.
            self.validate();
            return Ok(());
        }
        let Some(value) = given.slot.value() else {
            return Ok(());
        };
        if let Some(value) = value.downcast_ref::<Value>() {
            return self.document(value, &mut Reading::default());
        }
        #[cfg(feature = "serde_json")]
        if let (Structure::Dynamic(_), Some(json)) =
            (self.structure(), value.downcast_ref::<serde_json::Value>())
        {
            return self.value(&Value::of(json));
        }
        let scalar = Scalar::of_any(value);
        match (self.structure(), &scalar) {
            _ if self.is_wrapper() => {
                drop(scalar);
                let id = value.type_id();
                self.inner_until(
                    |model| model.described_type() == id,
                    |inner| inner.assign(given),
                )
            }
            (Structure::Leaf(leaf), Some(text @ (Scalar::Text(_) | Scalar::Char(_)))) => {
                if leaf.primitive == Primitive::String {
                    return self.scalar(text);
                }
                Err(self.mismatch(format_args!(
                    "{}; `set_str` parses text",
                    without_modules(given.type_name)
                )))
            }
            (Structure::Leaf(_) | Structure::Dynamic(_), Some(scalar)) => self.scalar(scalar),
            (Structure::Dynamic(_), None) => Err(self.mismatch(format_args!(
                "{}; wrap it in `Value::of`",
                without_modules(given.type_name)
            ))),
            _ => Err(self.mismatch(without_modules(given.type_name))),
        }
    }
}
