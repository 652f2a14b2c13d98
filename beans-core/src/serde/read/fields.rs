//! Reads the fields of a struct or a variant.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{
    self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};

use crate::build::{Properties, Target};
use crate::document::{Key, KeyRules, read_put_aside};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaBean, Model, Structure, Style, Versioning, View, simple_name};
use crate::serde::format::Format;
use crate::serde::reader::{Reader, Relay};
use crate::serde::value;
use crate::value::{Row, Value};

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

    /// Asks for named fields.
    pub(super) fn ask<'de, D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        match field_names(self.active) {
            _ if self.reader.spec(self.active).has_inline => from.deserialize_map(self),
            Some(names) => from.deserialize_struct(self.active.key(), names, self),
            None if self.reader.is_human_readable => from.deserialize_map(self),
            None => from.deserialize_tuple(self.active.stored().len(), self),
        }
    }

    /// Whether it is a struct whose version is in this format's documents.
    fn has_version(&self) -> bool {
        self.reader.has_version(self.active) && self.active.form.versioning == Versioning::Member
    }

    /// Reads a struct that may have to be migrated. Unless the document starts by saying that it is
    /// current, as one that this library wrote does, it becomes a `Value` first.
    fn versioned<'de, A: MapAccess<'de>>(
        self,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, model, meta) = (self.reader, self.target.model(), self.active);
        let is_current = |row: &Row| {
            row.key
                .as_str()
                .is_some_and(|key| meta.form.is_version_key(key))
                && meta
                    .version_in(&row.value, false)
                    .is_ok_and(|version| version == meta.version())
        };
        let value = match reader.unread(model, || value::row(reader, &mut map, relay))? {
            None => Value::bean(""),
            Some(first) if is_current(&first) => return self.by_name(None, map, relay),
            Some(first) => reader.unread(model, || {
                value::object(reader, alloc::vec![first], &mut map, relay)
            })?,
        };
        self.target.own_document(value, &mut reader.reading(false))
    }

    /// Reads the members that are left. `tag` is the key of a tag that has been read.
    pub(super) fn by_name<'de, A: MapAccess<'de>>(
        self,
        tag: Option<&'static str>,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, active, model) = (self.reader, self.active, self.target.model());
        let meta = model.meta_bean().unwrap_or(active);
        let mut others = Others {
            reader,
            model,
            meta,
            rules: KeyRules::new(&self.target, meta, active),
            aside: reader.spec(active).has_inline.then(Vec::new),
            unknown: None,
        };
        others.rules.tag = tag;
        self.target.bean(active, |properties| {
            while let Some(index) = others.next_property(&mut map, properties, relay)? {
                reader.property(properties, index, |seed| {
                    relay.lift(map.next_value_seed(seed))
                })?;
            }
            others.finish(properties)
        })
    }

    fn by_place<'de, A: SeqAccess<'de>>(
        self,
        mut seq: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let (reader, active, has_version) = (self.reader, self.active, self.has_version());
        let spec = reader.spec(active);
        if has_version && spec.version_field.is_some() {
            active.refuse_older(relay.lift(seq.next_element())?.unwrap_or(0))?;
        } else if has_version && reader.is_direct(Format::Csv) && hides_version(active) {
            return Err(unnamed_version(active));
        }
        let meta = self.target.model().meta_bean().unwrap_or(active);
        self.target.bean(active, |properties| {
            let all = properties.all();
            for index in
                (0..all.len()).filter(|index| reader.follows_structure || !all[*index].is_unread())
            {
                let is_given = relay
                    .lift(seq.next_element_seed(Positional(reader, properties, index)))?
                    .is_some();
                if !is_given && spec.follows_serde && !meta.absent(&all[index]).is_default() {
                    properties.read(index, |target| target.missing(&all[index]))?;
                }
            }
            // A format such as CSV with no header has written the version, and each value is one place off.
            if has_version
                && spec.version_field.is_none()
                && relay.lift(seq.next_element::<IgnoredAny>())?.is_some()
            {
                return Err(unnamed_version(active));
            }
            Ok(())
        })
    }
}

/// Deals with the members of an object that are not the bean's own properties.
struct Others<'r, 'm> {
    reader: &'r Reader,
    model: &'m Model,
    meta: &'m MetaBean,
    rules: KeyRules<'m>,
    /// Those that are kept for the flattened properties, if there are any.
    aside: Option<Vec<Row>>,
    /// The key that was read last, if its member is to be kept so.
    unknown: Option<Value>,
}

impl Others<'_, '_> {
    /// Takes members up to the key of the next property, and gives its place.
    fn next_property<'de, A: MapAccess<'de>>(
        &mut self,
        map: &mut A,
        properties: &Properties<'_, '_>,
        relay: &Relay<'_, A::Error>,
    ) -> Result<Option<usize>> {
        let reader = self.reader;
        loop {
            let key = Identifier(reader, |name: Name<'_>| match name {
                Name::Text(name) if self.rules.is_expected(properties.next(), name) => {
                    Ok(Key::Property(properties.next()))
                }
                name => self.other_key(name, properties.all().len()),
            });
            match relay.lift(map.next_key_seed(MemberKey(key)))? {
                None => return Ok(None),
                Some(Key::Property(index)) => return Ok(Some(index)),
                Some(key) => self.other_value(key, map, relay)?,
            }
        }
    }

    /// Takes the value under a key that is no property's.
    #[inline(never)]
    fn other_value<'de, A: MapAccess<'de>>(
        &mut self,
        key: Key,
        map: &mut A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let reader = self.reader;
        match (key, self.unknown.take()) {
            // An older version has been migrated, unless this key comes twice.
            (Key::Version, _) => self
                .meta
                .refuse_older(version(reader, self.meta, map, relay)?)?,
            (_, None) => _ = relay.lift(map.next_value::<IgnoredAny>())?,
            (_, Some(key)) => {
                let read = || {
                    relay
                        .lift(map.next_value_seed(value::In(reader)))
                        .map_err(|error| error.within(View::of(&key).key_step()))
                };
                let value = reader.unread(self.model, read)?;
                self.aside
                    .get_or_insert_default()
                    .push(Row::new(key, value));
            }
        }
        Ok(())
    }

    /// What a key of a bean with `count` properties means.
    #[inline(never)]
    fn other_key(&mut self, name: Name<'_>, count: usize) -> Result<Key> {
        let has_inline = self.aside.is_some();
        let name: Cow<'_, str> = match name {
            Name::Place(index) if index < count && !has_inline => return Ok(Key::Property(index)),
            Name::Place(index) => index.to_string().into(),
            Name::Text(name) => name.into(),
        };
        let key = self.rules.key(&name, false)?;
        self.unknown = (has_inline && matches!(key, Key::Unknown)).then(|| Value::from(&*name));
        Ok(key)
    }

    fn finish(&mut self, properties: &mut Properties<'_, '_>) -> Result<()> {
        match self.aside.take() {
            Some(aside) => read_put_aside(
                &value::of_rows(aside)?,
                &mut self.reader.reading(true),
                self.model,
                properties,
                &self.rules,
            ),
            None => self.rules.finish(properties, false),
        }
    }
}

/// Reads the value of a version's key. A query string has only text for it.
fn version<'de, A: MapAccess<'de>>(
    reader: &Reader,
    meta: &MetaBean,
    map: &mut A,
    relay: &Relay<'_, A::Error>,
) -> Result<u32> {
    match reader.format == Format::Query {
        true => meta.version_in(&relay.lift(map.next_value_seed(value::In(reader)))?, false),
        false => relay.lift(map.next_value()),
    }
}

/// Whether a row with no header cannot be read by its length: an older one would need its names,
/// and a list takes whatever is left.
fn hides_version(meta: &MetaBean) -> bool {
    let mut parts = meta
        .stored()
        .iter()
        .flat_map(|property| property.model().reachable());
    meta.migrates(1)
        || parts.any(|part| matches!(part.structure(), Structure::List(_) | Structure::Map(_)))
}

#[cold]
pub(super) fn unnamed_version(meta: &MetaBean) -> Error {
    let message = format_args!(
        "these values have no names, so the version of {} cannot be told from its properties; \
         give it a `version_field`",
        simple_name(meta.name())
    );
    Error::new(ErrorKind::TypeMismatch, message)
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

impl<'de> Visitor<'de> for Fields<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reader.expecting(simple_name(self.active.name()), f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, seq: A) -> Result<(), A::Error> {
        self.reader.relay(|relay| self.by_place(seq, relay))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        let reader = self.reader;
        reader.enter_map();
        match self.active.style() {
            Style::Named if self.active.spec.migrate.is_some() && self.has_version() => {
                reader.relay(|relay| self.versioned(map, relay))
            }
            _ => reader.relay(|relay| self.by_name(None, map, relay)),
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
pub(super) enum Name<'a> {
    Text(&'a str),
    Place(usize),
}

/// Looks a name up while the format still lends it.
pub(super) struct Identifier<'r, F>(pub(super) &'r Reader, pub(super) F);

impl<'de, T, F: FnOnce(Name<'_>) -> Result<T>> DeserializeSeed<'de> for Identifier<'_, F> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        from.deserialize_identifier(self)
    }
}

/// The name of a member.
pub(super) struct MemberKey<'r, F>(pub(super) Identifier<'r, F>);

impl<'de, T, F: FnOnce(Name<'_>) -> Result<T>> DeserializeSeed<'de> for MemberKey<'_, F> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        match self.0.0.format {
            // RON quotes the keys of a map, and takes those for no identifiers.
            Format::Ron => from.deserialize_str(self.0),
            _ => self.0.deserialize(from),
        }
    }
}

impl<T, F: FnOnce(Name<'_>) -> Result<T>> Visitor<'_> for Identifier<'_, F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting("a name", f)
    }

    #[inline]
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
