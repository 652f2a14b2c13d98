//! Reads the envelope of a `version_field` from a format that may not describe itself.

use core::fmt;

use serde_core::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::beans::unversioned;
use super::fields::refuse_older;
use super::seed::TargetSeed;
use crate::model::{MetaBean, Scalar};
use crate::serde::scalars::visit_scalars;
use crate::serde::value;
use crate::value::Value;

/// The visitor for the envelope, and the seed for what is in it.
pub(super) struct Envelope<'r, 't, 'm>(pub(super) TargetSeed<'r, 't>, pub(super) &'m MetaBean);

impl Envelope<'_, '_, '_> {
    /// Takes what was stored before the type had a `version_field`.
    fn scalar<E: de::Error>(self, scalar: Scalar<'_>) -> Result<(), E> {
        let (reader, target) = (self.0.reader, self.0.target);
        target
            .own_document(Value::leaf(scalar), &mut reader.reading(true))
            .map_err(|error| reader.fail(error))
    }
}

impl<'de> DeserializeSeed<'de> for Envelope<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        unversioned(self.0, self.1, from)
    }
}

impl<'de> Visitor<'de> for Envelope<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    visit_scalars!();

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let (reader, meta) = (self.0.reader, self.1);
        refuse_older(meta, seq.next_element()?.unwrap_or(0)).map_err(|error| reader.fail(error))?;
        seq.next_element_seed(self)?
            .ok_or_else(|| reader.fail(meta.not_an_envelope()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, target) = (self.0.reader, self.0.target);
        reader.relay(|relay| {
            let value = reader.unread(target.model(), || {
                value::object(reader, None, &mut map, relay)
            })?;
            target.own_document(value, &mut reader.reading(true))
        })
    }
}
