//! Asks a format for a struct, a tuple or an enum.

use serde_core::de::{DeserializeSeed, Deserializer};

use super::ahead::Ahead;
use super::fields::Fields;
use super::seed::TargetSeed;
use super::variants::Adjacent;
use crate::build::Properties;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Adapter, FormSpec, MetaBean, Model, ReadAs, Style, Tagging, Versioning};
use crate::serde::format::Format;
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
    match (meta.form.versioning, spec.tagging) {
        (Versioning::Envelope, _) if reader.has_version_by_place(meta) => {
            from.deserialize_struct(meta.name(), &[""; 2], Ahead(seed, meta))
        }
        _ if reader.has_version_by_place(meta) => {
            from.deserialize_struct(meta.name(), &[""; 3], Ahead(seed, meta))
        }
        (Versioning::Member, Tagging::Adjacent(..)) if reader.is_direct(Format::Csv) => {
            from.deserialize_map(Ahead(seed, meta))
        }
        // Only a look tells an envelope from the contents of version 1.
        (Versioning::Envelope, _) | (Versioning::Member, Tagging::Adjacent(..))
            if reader.has_version(meta) =>
        {
            from.deserialize_any(Ahead(seed, meta))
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
            match meta.form.versioning {
                Versioning::Envelope if seed.reader.has_version(meta) => {
                    in_envelope(seed, meta, from)
                }
                // CSV gives one cell unless it is asked for more.
                _ if seed.reader.is_direct(Format::Csv) && !spec.has_untagged => {
                    from.deserialize_map(Ahead(seed, meta))
                }
                _ => from.deserialize_any(Ahead(seed, meta)),
            }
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

/// Reads an untagged enum whose envelope has been found to be current.
fn in_envelope<'de, D: Deserializer<'de>>(
    seed: TargetSeed<'_, '_>,
    meta: &MetaBean,
    from: D,
) -> Result<(), D::Error> {
    let (reader, target) = (seed.reader, seed.target);
    reader.relay(|relay| {
        let read = || relay.lift(value::In(reader).deserialize(from));
        let value = reader.unread(target.model(), read)?;
        target.current_document(meta, value, &mut reader.reading(true))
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
    /// Whether this format stores the version of `meta`, if that has one.
    pub(super) fn has_version(&self, meta: &MetaBean) -> bool {
        self.is_human_readable || self.spec(meta).version_field.is_some()
    }

    /// Whether `meta` has an envelope or an adjacent tag that starts with its version, in a format
    /// that has to be told to expect a struct.
    pub(super) fn has_version_by_place(&self, meta: &MetaBean) -> bool {
        let spec = self.spec(meta);
        spec.version_field.is_some()
            && (!self.is_human_readable || self.is_direct(Format::Csv))
            && (meta.form.versioning == Versioning::Envelope
                || matches!(spec.tagging, Tagging::Adjacent(..)))
    }

    /// Runs `read`, and keeps the format's messages out of its errors if it reads a secret.
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    #[inline]
    pub(super) fn read_as(&self, adapter: &Adapter) -> Option<&'static dyn ReadAs> {
        adapter.read.filter(|_| !self.follows_structure)
    }

    /// What attributes say of a struct or a variant, as far as they count in this read.
    #[inline]
    pub(super) fn spec(&self, active: &MetaBean) -> &'static FormSpec {
        if self.follows_structure {
            &FormSpec::PLAIN
        } else {
            active.form.spec
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn property(
        &self,
        properties: &mut Properties<'_, '_>,
        index: usize,
        read: impl FnOnce(TargetSeed<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let Some(property) = properties.all().get(index) else {
            return properties.read(index, |_| Ok(()));
        };
        let through = self.read_as(&property.member().adapter);
        properties.read(index, |target| {
            self.secretly(property.is_secret(), || {
                let mut seed = TargetSeed::new(self, target);
                seed.through = through;
                read(seed)
            })
        })
    }
}
