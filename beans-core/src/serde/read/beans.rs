//! Reads structs, tuples and enums.

use alloc::string::{String, ToString};
use core::fmt;

use serde_core::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::seed::TargetSeed;
use crate::build::{Key, Properties, Target};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaBean, Model, Style, VERSION_KEY, Versioning, simple_name};
use crate::serde::native::unit_name;
use crate::serde::reader::{Blame, Reader, Relay};
use crate::serde::value;
use crate::value::Value;

/// Makes the call that serde's derive would make for the type.
pub(super) fn ask<'de, D: Deserializer<'de>>(
    place: TargetSeed<'_, '_>,
    meta: &MetaBean,
    from: D,
) -> Result<(), D::Error> {
    let (name, len) = (meta.name(), meta.stored().len());
    match meta.style() {
        Style::Transparent => place.inner(from),
        // Only a look at the whole tells an envelope from the contents of version 1.
        _ if meta.form.versioning == Versioning::Envelope && place.reader.is_human_readable => {
            let TargetSeed { reader, target, .. } = place;
            reader.relay(|relay| {
                let value =
                    reader.unread(target.model(), || relay.lift(value::read(reader, from)))?;
                target.own_value(value)
            })
        }
        Style::Newtype => from.deserialize_newtype_struct(name, place),
        Style::Unit => match unit_name(place.target.model(), meta) {
            Some(name) => from.deserialize_unit_struct(name, place),
            None => from.deserialize_unit(place),
        },
        Style::Tuple if name.is_empty() => from.deserialize_tuple(len, place),
        Style::Tuple => from.deserialize_tuple_struct(name, len, place),
        Style::Enum => from.deserialize_enum(name, meta.spec.names, place),
        Style::Named => {
            let fields = Fields::new(place.reader, place.target, meta);
            match field_names(meta) {
                Some(names) => from.deserialize_struct(name, names, fields),
                None if fields.reader.is_human_readable => from.deserialize_map(fields),
                None => from.deserialize_tuple(len, fields),
            }
        }
    }
}

/// serde wants a list that lives for good, which a model made at run time does not have. Most
/// formats only count the names.
fn field_names(meta: &MetaBean) -> Option<&'static [&'static str]> {
    static UNNAMED: [&str; 64] = [""; 64];
    match meta.spec.names {
        [] => UNNAMED.get(..meta.stored().len()),
        names => Some(names),
    }
}

/// Reads an enum.
pub(super) fn variant<'de, A: EnumAccess<'de>>(
    place: TargetSeed<'_, '_>,
    access: A,
) -> Result<(), A::Error> {
    let TargetSeed { reader, target, .. } = place;
    let (active, contents) =
        access.variant_seed(Identifier(reader, |name: Name<'_>| match name {
            Name::Text(name) => target.variant(name),
            Name::Place(place) => {
                let meta = target.model().meta_bean();
                meta.and_then(|meta| meta.variants().nth(place))
                    .ok_or_else(|| target.mismatch(format_args!("variant number {place}")))
            }
        }))?;
    match active.style() {
        Style::Unit => {
            contents.unit_variant()?;
            target
                .bean(active, |_| Ok(()))
                .map_err(|error| reader.fail(error))
        }
        Style::Newtype => reader.relay(|relay| {
            target.bean(active, |properties| {
                reader.property(properties, 0, |place| {
                    relay.lift(contents.newtype_variant_seed(place))
                })
            })
        }),
        Style::Tuple => {
            contents.tuple_variant(active.stored().len(), Fields::new(reader, target, active))
        }
        _ => contents.struct_variant(active.spec.names, Fields::new(reader, target, active)),
    }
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
    fn unread<T>(&self, model: &Model, read: impl FnOnce() -> Result<T>) -> Result<T> {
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

    fn property(
        &self,
        properties: &mut Properties<'_, '_>,
        index: usize,
        read: impl FnOnce(TargetSeed<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let is_secret = properties.all().get(index).is_some_and(|p| p.is_secret());
        properties.read(index, |target| {
            self.secretly(is_secret, || read(TargetSeed::new(self, target)))
        })
    }
}

/// The visitor for the fields of a struct or a variant.
pub(super) struct Fields<'r, 't> {
    reader: &'r Reader,
    target: Target<'t>,
    active: &'t MetaBean,
}

impl<'r, 't> Fields<'r, 't> {
    pub(super) fn new(reader: &'r Reader, target: Target<'t>, active: &'t MetaBean) -> Self {
        Self {
            reader,
            target,
            active,
        }
    }

    /// Reads a struct that may have to be migrated. Unless the document starts by saying that it is
    /// current, as one that this library wrote does, it becomes a `Value` first.
    fn versioned<'de, A: MapAccess<'de>>(
        self,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, model) = (self.reader, self.target.model());
        let value = match reader.unread(model, || value::row(reader, &mut map, relay))? {
            None => Value::bean(""),
            Some(first)
                if first.key.as_str() == Some(VERSION_KEY)
                    && first.value == self.active.version().into() =>
            {
                return self.by_name(map, relay);
            }
            first => reader.unread(model, || value::object(reader, first, &mut map, relay))?,
        };
        self.target.own_value(value)
    }

    fn by_name<'de, A: MapAccess<'de>>(
        self,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, target, active) = (self.reader, self.target, self.active);
        let meta = target.model().meta_bean().unwrap_or(active);
        target.bean(active, |properties| {
            loop {
                let key = Identifier(reader, |name: Name<'_>| match name {
                    Name::Text(name) => properties.key(name),
                    Name::Place(index) if index < properties.all().len() => {
                        Ok(Key::Property(index))
                    }
                    Name::Place(index) => properties.find(&index.to_string()).map(|_| Key::Unknown),
                });
                match relay.lift(map.next_key_seed(key))? {
                    None => return Ok(()),
                    Some(Key::Property(index)) => {
                        reader.property(properties, index, |place| {
                            relay.lift(map.next_value_seed(place))
                        })?;
                    }
                    Some(Key::Unknown) => drop(relay.lift(map.next_value::<IgnoredAny>())?),
                    Some(Key::Version) => {
                        let found = relay.lift(map.next_value())?;
                        // An older version has been migrated, unless this key comes twice.
                        if meta.migrates(meta.check_version(Some(found), found)?) {
                            return Err(Error::bad_version(found));
                        }
                    }
                }
            }
        })
    }
}

impl<'de> Visitor<'de> for Fields<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reader.expecting(simple_name(self.active.name()), f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let reader = self.reader;
        reader.relay(|relay| {
            self.target.bean(self.active, |properties| {
                for index in 0..properties.all().len() {
                    let seed = Positional(reader, properties, index);
                    if relay.lift(seq.next_element_seed(seed))?.is_none() {
                        break;
                    }
                }
                Ok(())
            })
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        let reader = self.reader;
        if self.active.spec.migrate.is_some() && reader.is_human_readable {
            reader.relay(|relay| self.versioned(map, relay))
        } else {
            reader.relay(|relay| self.by_name(map, relay))
        }
    }
}

/// A property that counts as given only if the format has one more element.
struct Positional<'p, 'a, 's>(&'p Reader, &'p mut Properties<'a, 's>, usize);

impl<'de> DeserializeSeed<'de> for Positional<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let Self(reader, properties, index) = self;
        reader.relay(|relay| {
            reader.property(properties, index, |place| {
                relay.lift(place.deserialize(from))
            })
        })
    }
}

/// How a format names a property or a variant.
enum Name<'a> {
    Text(&'a str),
    Place(usize),
}

/// Looks a name up while the format still lends it.
struct Identifier<'r, F>(&'r Reader, F);

impl<'de, T, F: FnOnce(Name<'_>) -> Result<T>> DeserializeSeed<'de> for Identifier<'_, F> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        from.deserialize_identifier(self)
    }
}

impl<T, F: FnOnce(Name<'_>) -> Result<T>> Visitor<'_> for Identifier<'_, F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting("a name", f)
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<T, E> {
        self.1(Name::Text(name)).map_err(|error| self.0.fail(error))
    }

    fn visit_bytes<E: de::Error>(self, name: &[u8]) -> Result<T, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }

    fn visit_u64<E: de::Error>(self, place: u64) -> Result<T, E> {
        let place = usize::try_from(place).unwrap_or(usize::MAX);
        self.1(Name::Place(place)).map_err(|error| self.0.fail(error))
    }
}
