//! Asks a format for what belongs in one place, and takes what it gives.

use alloc::string::ToString;
use core::fmt;

use serde_core::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor,
};

use super::fields::Fields;
use super::{beans, variants};
use crate::build::Target;
use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::model::{Integer, Leaf, Primitive, ReadAs, Scalar, Structure, Style};
use crate::serde::format::Format;
use crate::serde::reader::{Reader, Relay};
use crate::serde::scalars::{ask_for, put_common, visit_scalars};
use crate::serde::{dialects, native, value};

/// The seed and the visitor for one value.
pub(super) struct TargetSeed<'r, 't> {
    pub(super) reader: &'r Reader,
    pub(super) target: Target<'t>,
    /// Many formats have only text for keys, so there a number may be spelt as text.
    is_key: bool,
    /// The function that reads it in the place of its model.
    pub(super) through: Option<&'static dyn ReadAs>,
}

impl<'r, 't> TargetSeed<'r, 't> {
    #[inline]
    pub(super) fn new(reader: &'r Reader, target: Target<'t>) -> Self {
        Self {
            reader,
            target,
            is_key: false,
            through: None,
        }
    }

    /// Reads what an option, a pointer or a newtype holds.
    pub(super) fn inner<'de, D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let (reader, target, is_key) = (self.reader, self.target, self.is_key);
        let is_secret = matches!(target.structure(), Structure::Bean(meta)
            if meta.stored().iter().any(|only| only.is_secret()));
        reader.relay(|relay| {
            let only = match target.structure() {
                Structure::Bean(meta) => meta.stored().first(),
                _ => None,
            };
            let through = only.and_then(|only| reader.read_as(&only.member().adapter));
            target.inner(|target| {
                let place = TargetSeed {
                    reader,
                    target,
                    is_key,
                    through,
                };
                reader.secretly(is_secret, || relay.lift(place.deserialize(from)))
            })
        })
    }

    fn leaf<'de, D: Deserializer<'de>>(self, leaf: &Leaf, from: D) -> Result<(), D::Error> {
        let (reader, primitive) = (self.reader, leaf.primitive());
        let is_text = primitive == Primitive::Text;
        let Some(name) = is_text
            .then(|| native::native_name(self.target.model()))
            .flatten()
        else {
            // A decimal may come as a number, and in TOML a date comes as a map.
            let may_not_be_text = is_text
                && match leaf.is_decimal() {
                    true => reader.is_buffered || reader.format.refuses_number_for_text(),
                    false => reader.is_buffered && reader.format == Format::Toml,
                };
            return match may_not_be_text {
                true => from.deserialize_any(self),
                false => ask_for(primitive, from, self),
            };
        };
        native::read(self.target, from).map_err(|why| {
            let why = why.to_string();
            let found = format_args!("something else ({})", Excerpt(why.trim_end()));
            self.reader
                .fail(Error::expected(ErrorKind::Conversion, name, found))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<E: de::Error>(mut self, scalar: Scalar<'_>) -> Result<(), E> {
        match put_common(self.target.reborrow(), &scalar) {
            true => Ok(()),
            false => self.other_scalar(scalar),
        }
    }

    /// Takes what serde's own impl for the type would take.
    #[inline(never)]
    fn other_scalar<E: de::Error>(self, scalar: Scalar<'_>) -> Result<(), E> {
        let Self { reader, target, .. } = self;
        let Structure::Leaf(leaf) = target.structure() else {
            return target.scalar(&scalar).map_err(|error| reader.fail(error));
        };
        let primitive = leaf.primitive();
        let made = match &scalar {
            Scalar::Text(text) if !primitive.is_text() && !self.is_key => {
                Err(target.mismatch(format_args!("\"{}\"", Excerpt(text))))
            }
            Scalar::Bytes(bytes)
                if primitive.is_text()
                    && let Ok(text) = str::from_utf8(bytes) =>
            {
                target.text(text)
            }
            Scalar::F32(x) if reader.format == Format::Ron && leaf.is_decimal() => {
                target.scalar(&Scalar::F64((*x).into()))
            }
            _ if primitive.is_float()
                && let Some(integer) = scalar.integer() =>
            {
                target.scalar(&Scalar::F64(match integer {
                    Integer::Negative(n) => n as f64,
                    Integer::Natural(n) => n as f64,
                }))
            }
            _ => target.scalar(&scalar),
        };
        made.map_err(|error| reader.fail(error))
    }
}

impl<'de> DeserializeSeed<'de> for TargetSeed<'_, '_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        match self.target.structure() {
            Structure::Leaf(leaf)
                if leaf.primitive() != Primitive::Text && self.through.is_none() =>
            {
                self.reader.has_advanced.set(true);
                ask_for(leaf.primitive(), from, self)
            }
            _ => self.ask(from),
        }
    }
}

impl TargetSeed<'_, '_> {
    fn ask<'de, D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let (reader, structure) = (self.reader, self.target.structure());
        let takes_bytes = match structure {
            Structure::Pointer(_) => false,
            Structure::List(list) => list.fixed_len().is_none(),
            Structure::Bean(meta) => meta.style() == Style::Enum,
            _ => true,
        };
        reader.has_advanced.update(|before| before || takes_bytes);
        match structure {
            _ if let Some(read) = self.through => beans::through(self, read, from),
            Structure::Leaf(leaf) => self.leaf(leaf, from),
            Structure::Optional(_) => from.deserialize_option(self),
            Structure::Pointer(_) => self.inner(from),
            Structure::List(list) => reader.nested(|| match list.fixed_len() {
                Some(len) => from.deserialize_tuple(len, self),
                None => from.deserialize_seq(self),
            }),
            Structure::Map(set) if set.is_set() => reader.nested(|| from.deserialize_seq(self)),
            Structure::Map(_) => reader.nested(|| from.deserialize_map(self)),
            Structure::Bean(meta) => reader.nested(|| beans::ask(self, meta, from)),
            Structure::Dynamic(_) => value::read(reader, self.target, from),
        }
    }
}

impl<'de> Visitor<'de> for TargetSeed<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reader.expecting(self.target.model().short_name(), f)
    }

    visit_scalars!();

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        let made = match self.target.structure() {
            Structure::Bean(meta) if meta.style() == Style::Unit => {
                self.target.bean(meta, |_| Ok(()))
            }
            _ => self.target.none(),
        };
        made.map_err(|error| self.reader.fail(error))
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.inner(from)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.inner(from)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let Self { reader, target, .. } = self;
        let fixed_len = match target.structure() {
            Structure::Bean(meta) if meta.style() != Style::Enum => {
                return Fields::new(reader, target, meta).visit_seq(seq);
            }
            Structure::List(list) => list.fixed_len(),
            _ => None,
        };
        // A format such as CSV lends an array the rest of its row.
        let mut places = 0..fixed_len.unwrap_or(usize::MAX);
        reader.relay(|relay| {
            let mut next = |target: Target<'_>| {
                if places.next().is_none() {
                    return Ok(false);
                }
                let seed = TargetSeed::new(reader, target);
                reader.element(|| Ok(relay.lift(seq.next_element_seed(seed))?.is_some()))
            };
            match target.structure() {
                Structure::Map(set) if set.is_set() => target.map(|entry| next(entry.key())),
                _ => target.list(next),
            }
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self { reader, target, .. } = self;
        reader.enter_map();
        match target.structure() {
            Structure::Map(set) if set.is_set() => {
                return Err(reader.fail(target.mismatch("a map")));
            }
            Structure::Leaf(_) => {
                return reader.relay(|relay| wrapped_leaf(reader, target, map, relay));
            }
            _ => {}
        }
        reader.relay(|relay| {
            target.map(|entry| {
                reader.element(|| {
                    let key = TargetSeed {
                        is_key: true,
                        ..TargetSeed::new(reader, entry.key())
                    };
                    if relay.lift(map.next_key_seed(key))?.is_none() {
                        return Ok(false);
                    }
                    relay.lift(map.next_value_seed(TargetSeed::new(reader, entry.value())))?;
                    Ok(true)
                })
            })
        })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<(), A::Error> {
        variants::external(self, access)
    }
}

/// Takes a leaf that the format passes as a map.
fn wrapped_leaf<'de, A: MapAccess<'de>>(
    reader: &Reader,
    target: Target<'_>,
    mut map: A,
    relay: &Relay<'_, A::Error>,
) -> Result<()> {
    let first = value::row(reader, &mut map, relay)?;
    let leaf = |only| {
        dialects::unwrapped(reader.format, &only)
            .or_else(|| dialects::bson_decimal(reader.format, &only))
    };
    match first.and_then(leaf) {
        Some(leaf) => target.own_document(leaf, &mut reader.reading(true)),
        None => Err(target.mismatch("a map")),
    }
}
