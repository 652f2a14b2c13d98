//! Reads the enums that a format can give without being buffered.

use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{
    DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess,
    Visitor,
};

use super::beans;
use super::fields::{Fields, Identifier, MemberKey, Name};
use super::seed::TargetSeed;
use crate::document::is_read_as_unit;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaBean, Style, Unknown, View};
use crate::serde::reader::{Reader, Relay};
use crate::serde::value;
use crate::value::{Row, Value};

/// Finds the variant of `meta` that a format names.
fn variant<'r>(
    reader: &'r Reader,
    meta: &'r MetaBean,
) -> Identifier<'r, impl FnOnce(Name<'_>) -> Result<&'static MetaBean>> {
    Identifier(reader, move |name: Name<'_>| match name {
        Name::Text(name) => meta
            .variant_or_other(name)
            .ok_or_else(|| meta.unknown_variant(name)),
        Name::Place(place) => {
            let is_other = |variant: &&MetaBean| reader.spec(variant).is_other;
            let found = meta
                .variants()
                .nth(place)
                .filter(|variant| !reader.spec(variant).is_unread)
                .or_else(|| meta.variants().find(is_other));
            found.ok_or_else(|| {
                Error::expected(
                    ErrorKind::TypeMismatch,
                    crate::model::simple_name(meta.name()),
                    format_args!("variant number {place}"),
                )
            })
        }
    })
}

fn is_unit(reader: &Reader, active: &MetaBean) -> bool {
    if reader.follows_structure {
        active.style() == Style::Unit
    } else {
        is_read_as_unit(active)
    }
}

/// Reads an externally tagged enum.
pub(super) fn external<'de, A: EnumAccess<'de>>(
    seed: TargetSeed<'_, '_>,
    access: A,
) -> Result<(), A::Error> {
    let reader = seed.reader;
    let Some(meta) = seed.target.model().meta_bean() else {
        return Err(reader.fail(seed.target.mismatch("a variant")));
    };
    let (active, contents) = access.variant_seed(variant(reader, meta))?;
    let spec = reader.spec(active);
    match active.style() {
        _ if is_unit(reader, active) => {
            contents.unit_variant()?;
            seed.target
                .bean(active, |_| Ok(()))
                .map_err(|error| reader.fail(error))
        }
        style if style == Style::Newtype || spec.adapter.read.is_some() || spec.has_inline => {
            contents.newtype_variant_seed(Contents(seed, active))
        }
        Style::Tuple => contents.tuple_variant(
            active.stored().len(),
            Fields::new(reader, seed.target, active),
        ),
        _ => contents.struct_variant(active.spec.names, Fields::new(reader, seed.target, active)),
    }
}

/// The contents of a variant, as a value of their own.
struct Contents<'r, 't>(TargetSeed<'r, 't>, &'static MetaBean);

impl<'de> DeserializeSeed<'de> for Contents<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let Self(seed, active) = self;
        let reader = seed.reader;
        match active.style() {
            _ if let Some(read) = reader.spec(active).adapter.read => {
                beans::through(seed, read, from)
            }
            _ if is_unit(reader, active) => reader.relay(|relay| {
                seed.target.bean(active, |_| {
                    relay.lift(serde_core::Deserialize::deserialize(from))
                })
            }),
            Style::Newtype => reader.relay(|relay| {
                seed.target.bean(active, |properties| {
                    reader.property(properties, 0, |seed| relay.lift(seed.deserialize(from)))
                })
            }),
            Style::Tuple => from.deserialize_tuple(
                active.stored().len(),
                Fields::new(reader, seed.target, active),
            ),
            _ => Fields::new(reader, seed.target, active).ask(from),
        }
    }
}

/// An adjacent tag, which is written as a variant with no fields.
struct Tag<'r>(&'r Reader, &'r MetaBean);

impl<'de> DeserializeSeed<'de> for Tag<'_> {
    type Value = &'static MetaBean;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
        from.deserialize_enum(self.1.name(), self.1.spec.names, self)
    }
}

impl<'de> Visitor<'de> for Tag<'_> {
    type Value = &'static MetaBean;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting("the name of a variant", f)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
        let (active, contents) = access.variant_seed(variant(self.0, self.1))?;
        contents.unit_variant().map(|()| active)
    }
}

/// The visitor for an adjacently tagged enum.
pub(super) struct Adjacent<'r, 't, 'm>(pub(super) TargetSeed<'r, 't>, pub(super) &'m MetaBean);

impl Adjacent<'_, '_, '_> {
    /// The contents are read as their type where they follow the tag. Any other order is buffered.
    /// `rows` and the key `next` have been taken from the map already.
    pub(super) fn members<'de, A: MapAccess<'de>>(
        self,
        mut rows: Vec<Row>,
        mut next: Option<Value>,
        mut map: A,
        relay: &Relay<'_, A::Error>,
    ) -> Result<()> {
        let Self(seed, meta) = self;
        let (reader, model, keys) = (seed.reader, seed.target.model(), meta.form.spec.tag_keys);
        let next_key = |map: &mut A| {
            relay.lift(
                map.next_key_seed(MemberKey(Identifier(reader, |name: Name<'_>| {
                    Ok(match name {
                        Name::Text(key) => Value::from(key),
                        Name::Place(place) => place.into(),
                    })
                }))),
            )
        };
        let (before_tag, mut active) = (rows.len(), None);
        while let Some(key) = next
            .take()
            .map_or_else(|| next_key(&mut map), |key| Ok(Some(key)))?
        {
            let value = match (
                keys.iter().position(|own| key.as_str() == Some(own)),
                active,
            ) {
                (Some(0), None) => active
                    .insert(relay.lift(map.next_value_seed(Tag(reader, meta)))?)
                    .read_keys()
                    .next()
                    .unwrap_or_default()
                    .into(),
                (Some(1), Some(active)) if rows.len() == before_tag + 1 => {
                    let ignores_unknown = seed.target.gate.ignore_unknown
                        || meta.form.spec.unknown == Unknown::Ignored;
                    relay.lift(map.next_value_seed(Contents(seed, active)))?;
                    while let Some(key) = next_key(&mut map)? {
                        let key = View::of(&key).key_text();
                        if keys.contains(&&*key) {
                            return Err(crate::impls::duplicate_key(View::of(&key.into_owned())));
                        }
                        if !ignores_unknown {
                            return Err(meta.unknown_member(meta, &key));
                        }
                        relay.lift(map.next_value::<IgnoredAny>())?;
                    }
                    return Ok(());
                }
                _ => reader.unread(model, || relay.lift(map.next_value_seed(value::In(reader))))?,
            };
            rows.push(Row::new(key, value));
        }
        seed.target
            .own_document(value::of_rows(rows)?, &mut reader.reading(true))
    }
}

impl<'de> Visitor<'de> for Adjacent<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        self.0
            .reader
            .relay(|relay| self.members(Vec::new(), None, map, relay))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let Self(mut seed, meta) = self;
        let reader = seed.reader;
        let short = || {
            reader.fail(Error::expected(
                ErrorKind::TypeMismatch,
                "a tag and its contents",
                "less",
            ))
        };
        let active = seq
            .next_element_seed(Tag(reader, meta))?
            .ok_or_else(short)?;
        let contents = Contents(TargetSeed::new(reader, seed.target.reborrow()), active);
        match seq.next_element_seed(contents)? {
            Some(()) => Ok(()),
            // A unit has been written with no contents.
            None if is_unit(reader, active) => seed
                .target
                .bean(active, |_| Ok(()))
                .map_err(|error| reader.fail(error)),
            None => Err(short()),
        }
    }
}
