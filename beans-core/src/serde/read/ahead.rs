//! Reads a bean that has a version or a tag around or among its contents, or that is untagged.
//!
//! Where those come first, as they are written, the contents are asked for by their types. Anything
//! else becomes a `Value` first, which has only what the format gives unasked.

use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor,
};

use super::beans::unversioned;
use super::fields::{Fields, unnamed_version};
use super::seed::TargetSeed;
use super::variants::Adjacent;
use crate::document::members_after_tag;
use crate::error::Result;
use crate::model::{MetaBean, Scalar, Tagging, Versioning};
use crate::serde::format::Format;
use crate::serde::reader::Relay;
use crate::serde::scalars::visit_scalars;
use crate::serde::value::{self, In};
use crate::value::{Row, Value};

pub(super) struct Ahead<'r, 't, 'm>(pub(super) TargetSeed<'r, 't>, pub(super) &'m MetaBean);

impl Ahead<'_, '_, '_> {
    /// Where its version stands in this format.
    fn versioning(&self) -> Versioning {
        match self.0.reader.has_version(self.1) {
            true => self.1.form.versioning,
            false => Versioning::None,
        }
    }

    fn convert(self, value: Value) -> Result<()> {
        let Self(seed, meta) = self;
        let is_exact = meta.form.spec.is_declared || !seed.reader.is_human_readable;
        seed.target
            .own_document(value, &mut seed.reader.reading(is_exact))
    }

    /// Takes the whole value from the format, and converts that.
    fn whole<E: de::Error>(self, read: impl FnOnce(In<'_>) -> Result<Value, E>) -> Result<(), E> {
        let (reader, model) = (self.0.reader, self.0.target.model());
        reader.relay(|relay| self.convert(reader.unread(model, || relay.lift(read(In(reader))))?))
    }

    fn scalar<E: de::Error>(self, scalar: Scalar<'_>) -> Result<(), E> {
        self.whole(|any| any.scalar(scalar))
    }

    fn members<'de, A: MapAccess<'de>>(
        self,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, model, meta) = (self.0.reader, self.0.target.model(), self.1);
        let (spec, versioning) = (meta.form.spec, self.versioning());
        let next_key = |map: &mut A| reader.unread(model, || value::key(reader, map, relay));
        let member =
            |key, map: &mut A| reader.unread(model, || value::member(reader, key, map, relay));
        let (mut rows, mut next) = (Vec::new(), next_key(&mut map)?);
        let mut is_current = versioning == Versioning::None;
        let is_version = |key: &mut Value| {
            key.as_str()
                .is_some_and(|key| meta.form.is_version_key(key))
        };
        if !is_current && let Some(key) = next.take_if(is_version) {
            let row = member(key, &mut map)?;
            let version = meta.version_in(&row.value, reader.reading(true).is_exact);
            is_current = version.is_ok_and(|version| !meta.migrates(version));
            rows.push(row);
            next = next_key(&mut map)?;
        }
        let Some(key) = next else {
            return self.convert(value::of_rows(rows)?);
        };
        let name = key.as_str().filter(|_| is_current && !spec.has_untagged);
        match (versioning, spec.tagging) {
            (Versioning::Envelope, _) if name == Some(meta.name()) => {
                relay.lift(map.next_value_seed(self))?;
                return next_key(&mut map)?.map_or(Ok(()), |_| Err(meta.not_an_envelope()));
            }
            (Versioning::Envelope, _) => rows.push(member(key, &mut map)?),
            (_, Tagging::Adjacent(tag, _)) if name == Some(tag) => {
                return Adjacent(self.0, meta).members(rows, Some(key), map, relay);
            }
            (_, Tagging::Internal(tag)) if name == Some(tag) => {
                let row = member(key, &mut map)?;
                if let Some(variant) = row.value.as_str().and_then(|name| meta.variant_read(name))
                    && let Some(held) = members_after_tag(variant)
                {
                    return self.after_tag(tag, variant, held, map, relay);
                }
                rows.push(row);
            }
            _ => rows.push(member(key, &mut map)?),
        }
        self.rest(rows, map, relay)
    }

    fn rest<'de, A: MapAccess<'de>>(
        self,
        rows: Vec<Row>,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, model) = (self.0.reader, self.0.target.model());
        self.convert(reader.unread(model, || value::object(reader, rows, &mut map, relay))?)
    }

    fn after_tag<'de, A: MapAccess<'de>>(
        self,
        tag: &'static str,
        variant: &'static MetaBean,
        held: Option<&'static MetaBean>,
        map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, target) = (self.0.reader, self.0.target);
        let Some(held) = held else {
            return Fields::new(reader, target, variant).by_name(Some(tag), map, relay);
        };
        target.bean(variant, |only| {
            reader.property(only, 0, |inner| {
                Fields::new(reader, inner.target, held).by_name(Some(tag), map, relay)
            })
        })
    }
}

/// The seed for what is in an envelope.
impl<'de> DeserializeSeed<'de> for Ahead<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        unversioned(self.0, self.1, from)
    }
}

impl<'de> Visitor<'de> for Ahead<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    visit_scalars!();

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.whole(|any| any.visit_unit())
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.whole(|any| any.visit_some(from))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.whole(|any| any.visit_newtype_struct(from))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        self.whole(|any| any.visit_enum(tagged))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let (reader, meta) = (self.0.reader, self.1);
        if !reader.has_version_by_place(meta) {
            if reader.is_direct(Format::Csv)
                && meta.version() > 1
                && meta.form.spec.version_field.is_none()
            {
                return Err(reader.fail(unnamed_version(meta)));
            }
            return self.whole(|any| any.visit_seq(seq));
        }
        let version = seq.next_element()?.unwrap_or(0);
        meta.refuse_older(version)
            .map_err(|error| reader.fail(error))?;
        if meta.form.versioning == Versioning::Member {
            return Adjacent(self.0, meta).visit_seq(seq);
        }
        seq.next_element_seed(self)?
            .ok_or_else(|| reader.fail(meta.not_an_envelope()))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        self.0.reader.relay(|relay| self.members(map, relay))
    }
}
