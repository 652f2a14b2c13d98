//! A place in which a reader, a conversion or a change builds a value.

use alloc::format;
use core::fmt::Display;

use super::Gate;
use crate::document::Reading;
use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::limits::MAX_WRAPPERS;
use crate::model::{
    Leaf, Map, MetaBean, Model, Primitive, Scalar, Slot, Structure, Style, View, put,
};
use crate::path::Step;
use crate::value::Value;

/// An empty slot, the model of what belongs in it, and the gate.
///
/// The caller looks at [`structure`](Self::structure) and calls the method that fits; any other
/// gives `TypeMismatch`. Each method adds its step to the paths of errors and violations, and
/// masks secrets. `Ok` with the slot still empty means that a missing property has been noted in
/// the gate, and that reading should go on, so that all are reported together.
pub struct Target<'a> {
    pub(crate) slot: &'a mut dyn Slot,
    pub(crate) model: &'a Model,
    pub(crate) gate: &'a mut Gate,
}

impl<'a> Target<'a> {
    #[inline]
    pub(crate) fn new(slot: &'a mut dyn Slot, model: &'a Model, gate: &'a mut Gate) -> Self {
        Self { slot, model, gate }
    }

    /// The model of what belongs here.
    #[inline]
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// How that is put together.
    #[inline]
    pub fn structure(&self) -> &'a Structure {
        self.model.structure()
    }

    /// The same place, for a shorter time.
    #[inline]
    pub fn reborrow(&mut self) -> Target<'_> {
        Target::new(self.slot, self.model, self.gate)
    }

    /// Says at which byte of a document the bean that is about to be read starts, for violations.
    #[inline]
    #[must_use]
    pub fn at(self, offset: usize) -> Self {
        self.gate.offset = Some(offset);
        self
    }

    /// "expected u32, found …".
    #[cold]
    pub fn mismatch(&self, found: impl Display) -> Error {
        Error::expected(ErrorKind::TypeMismatch, self.model.short_name(), found)
    }

    /// Puts in a value of exactly the model's type, which needs no checks.
    #[inline]
    pub fn put<T: core::any::Any>(self, value: T) {
        put(self.slot, value);
    }

    /// Makes `None`, or a null `Value`.
    #[inline]
    pub fn none(self) -> Result<()> {
        match self.structure() {
            Structure::Optional(option) => option.ops.build(self.slot, &mut |_| Ok(())),
            Structure::Dynamic(_) => self.value(&Value::null()),
            _ if self.is_wrapper() => self.inner_until(Model::is_optional, |inner| inner.none()),
            _ => Err(self.mismatch("null")),
        }
    }

    /// Whether [`inner`](Self::inner) fits: an option, a pointer, a newtype struct or a
    /// `transparent` one.
    #[inline]
    pub fn is_wrapper(&self) -> bool {
        self.model.wrapped().is_some()
    }

    /// As [`inner`](Self::inner), for a value that the wrappers pass on as it is until one `takes`
    /// it or they end. The type `struct Loop(Option<Box<Loop>>)` could do that for ever.
    pub(crate) fn inner_until(
        self,
        takes: impl Fn(&Model) -> bool,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<()> {
        let inward = core::iter::successors(self.model.wrapped(), |model| model.wrapped());
        match inward.take_while(|model| !takes(model)).nth(MAX_WRAPPERS) {
            Some(_) => Err(Error::too_deep(MAX_WRAPPERS)),
            None => self.inner(fill),
        }
    }

    /// Makes `Some`, a pointer or a newtype around what `fill` puts in.
    pub fn inner(self, fill: impl FnOnce(Target<'_>) -> Result<()>) -> Result<()> {
        let mut fill = Some(fill);
        self.inner_dyn(&mut |inner| fill.take().map_or(Ok(()), |fill| fill(inner)))
    }

    fn inner_dyn(self, fill: &mut dyn FnMut(Target<'_>) -> Result<()>) -> Result<()> {
        match self.structure() {
            Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
                let Self { slot, gate, .. } = self;
                wrapper.ops.build(slot, &mut |slot| {
                    fill(Target::new(slot, wrapper.inner(), gate))
                })
            }
            Structure::Bean(meta) if self.is_wrapper() => {
                self.bean(meta, |properties| properties.read(0, fill))
            }
            _ => Err(self.mismatch("a single value")),
        }
    }

    /// Makes a leaf, a variant with no fields, or a wrapper around either. Text is parsed, an
    /// integer goes into any number that holds it exactly, and bytes go into a list of `u8`.
    #[inline]
    pub fn scalar(self, scalar: &Scalar<'_>) -> Result<()> {
        match self.structure() {
            Structure::Leaf(leaf) => self.leaf(leaf, scalar),
            _ => self.scalar_in_other(scalar),
        }
    }

    /// Parses text, as [`scalar`](Self::scalar) does.
    #[inline]
    pub fn text(self, text: &str) -> Result<()> {
        self.scalar(&Scalar::Text(text.into()))
    }

    /// As [`text`](Self::text). White space around it is dropped where it does not parse otherwise.
    #[inline]
    pub fn padded_text(mut self, text: &str) -> Result<()> {
        self.reborrow()
            .text(text)
            .or_else(|error| match text.trim_ascii() {
                trimmed if trimmed.len() < text.len() => self.text(trimmed),
                _ => Err(error),
            })
    }

    #[inline]
    fn leaf(self, leaf: &Leaf, scalar: &Scalar<'_>) -> Result<()> {
        let fits = match scalar {
            Scalar::Text(_) | Scalar::Char(_) => true,
            Scalar::Bool(_) => leaf.primitive == Primitive::Bool,
            Scalar::F32(_) | Scalar::F64(_) => leaf.primitive.is_float(),
            Scalar::Bytes(_) | Scalar::Lossy(_) => false,
            _ => leaf.primitive.is_integer() || leaf.primitive.is_float(),
        };
        if !fits {
            return self.decimal(leaf, scalar);
        }
        leaf.ops
            .fill(self.slot, scalar)
            .map_err(|why| unconverted(self.model, leaf, scalar, &why))
    }

    /// Makes a decimal of an integer, or of the shortest digits of a float.
    #[inline(never)]
    fn decimal(self, leaf: &Leaf, scalar: &Scalar<'_>) -> Result<()> {
        let digits = match scalar {
            _ if !leaf.is_decimal() => None,
            Scalar::F32(x) => Some(format!("{x}")),
            Scalar::F64(x) => Some(format!("{x}")),
            _ => scalar.integer().map(|_| format!("{scalar}")),
        };
        let digits = digits.ok_or_else(|| self.mismatch(describe(scalar)))?;
        leaf.ops
            .fill(self.slot, &Scalar::Text(digits.into()))
            .map_err(|why| unconverted(self.model, leaf, scalar, &why))
    }

    fn scalar_in_other(self, scalar: &Scalar<'_>) -> Result<()> {
        match (self.structure(), scalar) {
            _ if self.is_wrapper() => self.inner_until(|_| false, |inner| inner.scalar(scalar)),
            (Structure::Dynamic(_), _) => self.value(&Value::leaf(scalar.borrowed())),
            (Structure::Bean(meta), _) if meta.is_told_by_contents(scalar) => {
                self.own_document(Value::leaf(scalar.borrowed()), &mut Reading::default())
            }
            (Structure::Bean(meta), Scalar::Text(name)) if meta.style() == Style::Enum => {
                let variant = self.variant(name)?;
                if !variant.stored().is_empty() {
                    return Err(meta.has_fields(name));
                }
                self.bean(variant, |_| Ok(()))
            }
            (Structure::List(_), Scalar::Bytes(bytes)) => {
                let mut bytes = bytes.iter();
                self.list(|element| match bytes.next() {
                    Some(byte) => element.scalar(&Scalar::U8(*byte)).map(|()| true),
                    None => Ok(false),
                })
            }
            _ => Err(self.mismatch(describe(scalar))),
        }
    }

    /// The variant with this name or alias, for [`bean`](Self::bean).
    pub fn variant(&self, name: &str) -> Result<&'static MetaBean> {
        let Structure::Bean(meta) = self.structure() else {
            return Err(self.mismatch("a variant"));
        };
        meta.variant(name)
            .ok_or_else(|| meta.no_variant(name, |variant| Some(variant.name())))
    }

    /// Makes a list. `next` puts in one element, or gives `false` at the end.
    #[inline]
    pub fn list(self, mut next: impl FnMut(Target<'_>) -> Result<bool>) -> Result<()> {
        let Structure::List(list) = self.structure() else {
            return Err(self.mismatch("a list"));
        };
        let Self { slot, gate, .. } = self;
        let (element, missing, mut index) = (list.element(), gate.missing, 0);
        let mut ended = false;
        let built = list.ops.build(slot, &mut |slot| {
            let mark = gate.mark();
            index += 1;
            let more = match next(Target::new(slot, element, gate)) {
                Ok(more) => {
                    ended = !more;
                    if gate.mark() == mark {
                        return Ok(more);
                    }
                    Ok(more)
                }
                error => error,
            };
            leave_element(gate, mark, element, index - 1, more)
        });
        // An array is short of the elements that could not be made, which is no further fault.
        if ended && (gate.missing > missing || gate.is_sketching()) {
            Ok(())
        } else {
            built
        }
    }

    /// Makes a map or a set. `next` puts in one key and then, for a map, its value; or it gives
    /// `false` at the end.
    #[inline]
    pub fn map(self, mut next: impl FnMut(&mut Entry<'_>) -> Result<bool>) -> Result<()> {
        let Structure::Map(map) = self.structure() else {
            return Err(self.mismatch("a map"));
        };
        let Self { slot, gate, .. } = self;
        let mut position = 0;
        map.ops.build(slot, &mut |key, value| {
            let mark = gate.mark();
            let mut entry = Entry {
                key,
                value,
                map,
                gate,
                value_mark: usize::MAX,
            };
            let more = next(&mut entry);
            position += 1;
            match more {
                Ok(more) if entry.gate.mark() == mark => Ok(more),
                more => entry.leave(mark, position - 1, more),
            }
        })
    }
}

#[cold]
fn leave_element(
    gate: &mut Gate,
    mark: usize,
    element: &Model,
    index: usize,
    more: Result<bool>,
) -> Result<bool> {
    let more = more.map_err(|error| element.mask_misfit(error));
    gate.leave(mark, more, || Some(Step::Index(index)))
}

/// The two places of a map's entry.
pub struct Entry<'a> {
    key: &'a mut dyn Slot,
    value: &'a mut dyn Slot,
    map: &'a Map,
    gate: &'a mut Gate,
    /// Where the violations of the value start.
    value_mark: usize,
}

impl Entry<'_> {
    /// The place of the key or member.
    #[inline]
    pub fn key(&mut self) -> Target<'_> {
        Target::new(self.key, self.map.key(), self.gate)
    }

    /// The place of the value.
    #[inline]
    pub fn value(&mut self) -> Target<'_> {
        self.value_mark = self.value_mark.min(self.gate.mark());
        Target::new(self.value, self.map.value(), self.gate)
    }

    #[cold]
    fn leave(self, mark: usize, position: usize, more: Result<bool>) -> Result<bool> {
        let Self { map, gate, .. } = self;
        let key = View::in_slot(self.key, map.key());
        gate.prefix_entry([mark, self.value_mark], map, key, position);
        more.map_err(|error| match key {
            Some(key) => map.value().mask_misfit(error).within(key.key_step()),
            None => map.key().mask_misfit(error),
        })
    }
}

fn describe(scalar: &Scalar<'_>) -> alloc::string::String {
    match scalar {
        Scalar::Text(text) => format!("\"{}\"", Excerpt(text)),
        Scalar::Lossy(text) => format!("\"{}\", which has no exact text form", Excerpt(text)),
        Scalar::Bytes(_) => "bytes".into(),
        other => format!("{}", Excerpt(other)),
    }
}

#[cold]
fn unconverted(model: &Model, leaf: &Leaf, scalar: &Scalar<'_>, why: &str) -> Error {
    if !leaf.ops.has_parser() {
        let message = format!("the model of {} has no parser", model.short_name());
        return Error::new(ErrorKind::ReadOnly, message);
    }
    let found = match why {
        "" => describe(scalar),
        why => format!("{} ({})", describe(scalar), Excerpt(why)),
    };
    Error::expected(ErrorKind::Conversion, model.short_name(), found)
}
