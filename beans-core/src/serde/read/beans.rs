//! Asks a format for a struct, a tuple or an enum.

use serde_core::de::Deserializer;

use super::envelope::Envelope;
use super::fields::Fields;
use super::seed::TargetSeed;
use super::variants::Adjacent;
use crate::build::{Properties, Target};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Adapter, FormSpec, MetaBean, Model, ReadAs, Style, Tagging, Versioning};
use crate::serde::native::unit_name;
use crate::serde::reader::{Blame, Reader};
use crate::serde::value;

/// Makes the call that serde's derive would make for the type.
pub(super) fn ask<'de, D: Deserializer<'de>>(
    seed: TargetSeed<'_, '_>,
    meta: &MetaBean,
    from: D,
) -> Result<(), D::Error> {
    let (reader, spec) = (seed.reader, seed.reader.spec(meta));
    let has_version = reader.is_human_readable || spec.version_field.is_some();
    match (meta.form.versioning, spec.tagging) {
        (Versioning::Envelope, _) if has_version && !reader.is_human_readable => {
            from.deserialize_struct(meta.name(), &[""; 2], Envelope(seed, meta))
        }
        // Only a look at the whole tells an envelope from the contents of version 1.
        (Versioning::Envelope, _) if has_version => {
            buffered(reader, seed.target, spec.is_declared, from)
        }
        (Versioning::Member, Tagging::Adjacent(..)) if has_version => {
            buffered(reader, seed.target, true, from)
        }
        _ if meta.style() == Style::Named && spec.adapter.read.is_none() => {
            Fields::new(reader, seed.target, meta).ask(from)
        }
        _ => unversioned(seed, meta, from),
    }
}

pub(super) fn unversioned<'de, D: Deserializer<'de>>(
    seed: TargetSeed<'_, '_>,
    meta: &MetaBean,
    from: D,
) -> Result<(), D::Error> {
    let (name, len, spec) = (meta.name(), meta.stored().len(), seed.reader.spec(meta));
    match (meta.style(), spec.tagging) {
        _ if let Some(read) = spec.adapter.read => through(seed, read, from),
        (Style::Enum, tagging) if spec.has_untagged || matches!(tagging, Tagging::Internal(_)) => {
            buffered(seed.reader, seed.target, true, from)
        }
        (Style::Enum, Tagging::Adjacent(..)) => {
            from.deserialize_struct(name, spec.tag_keys, Adjacent(seed, meta))
        }
        (Style::Enum, _) => from.deserialize_enum(name, meta.spec.names, seed),
        (Style::Transparent, _) => seed.inner(from),
        (Style::Newtype, _) => from.deserialize_newtype_struct(name, seed),
        (Style::Unit, _) => match unit_name(seed.target.model(), meta) {
            Some(name) => from.deserialize_unit_struct(name, seed),
            None => from.deserialize_unit(seed),
        },
        (Style::Tuple, _) if name.is_empty() => from.deserialize_tuple(len, seed),
        (Style::Tuple, _) => from.deserialize_tuple_struct(name, len, seed),
        (Style::Named, _) => Fields::new(seed.reader, seed.target, meta).ask(from),
    }
}

/// Takes the whole value from the format, and converts that.
fn buffered<'de, D: Deserializer<'de>>(
    reader: &Reader,
    target: Target<'_>,
    is_exact: bool,
    from: D,
) -> Result<(), D::Error> {
    reader.relay(|relay| {
        let value = reader.unread(target.model(), || {
            relay.lift(from.deserialize_any(value::In(reader)))
        })?;
        target.own_document(value, &mut reader.reading(is_exact))
    })
}

/// Lends the format to a user's function.
pub(super) fn through<'de, D: Deserializer<'de>>(
    seed: TargetSeed<'_, '_>,
    read: &dyn ReadAs,
    from: D,
) -> Result<(), D::Error> {
    let from = &mut <dyn erased_serde::Deserializer<'_>>::erase(from);
    seed.reader.has_advanced.set(true);
    let made = seed.target.adopt(&mut |slot| {
        read.read_format(from, slot)
            .map_err(|why| Error::foreign("it cannot be read", &why))?
    });
    made.map_err(|error| seed.reader.fail(error))
}

impl Reader {
    /// Runs `read`, and keeps the format's messages out of its errors if it reads a secret.
    pub(super) fn secretly<T>(&self, is_secret: bool, read: impl FnOnce() -> T) -> T {
        let before = self.in_secret.get();
        self.in_secret.set(before || is_secret);
        let result = read();
        self.in_secret.set(before);
        result
    }

    /// Runs `read` for the `Value` that is to become a `model`, and masks its error.
    pub(super) fn unread<T>(&self, model: &Model, read: impl FnOnce() -> Result<T>) -> Result<T> {
        read().map_err(|error| {
            if model.open_steps(error.path().raw()).is_none() {
                return error;
            }
            let is_formats = matches!(self.blame.take(), Blame::Format);
            let error = model.mask_unread(error);
            match is_formats {
                true => Error::new(
                    ErrorKind::Syntax,
                    "the format cannot read what may be a secret",
                )
                .under(error.path().raw()),
                false => error,
            }
        })
    }

    pub(super) fn read_as(&self, adapter: &Adapter) -> Option<&'static dyn ReadAs> {
        adapter.read.filter(|_| !self.follows_structure)
    }

    /// What attributes say of a struct or a variant, as far as they count in this read.
    pub(super) fn spec(&self, active: &MetaBean) -> &'static FormSpec {
        if self.follows_structure {
            &FormSpec::PLAIN
        } else {
            active.form.spec
        }
    }

    pub(super) fn property(
        &self,
        properties: &mut Properties<'_, '_>,
        index: usize,
        read: impl FnOnce(TargetSeed<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let property = properties.all().get(index);
        let is_secret = property.is_some_and(|property| property.is_secret());
        let through = property.and_then(|property| self.read_as(&property.member().adapter));
        properties.read(index, |target| {
            self.secretly(is_secret, || {
                let mut seed = TargetSeed::new(self, target);
                seed.through = through;
                read(seed)
            })
        })
    }
}
