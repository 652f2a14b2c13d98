//! Serializes a bean whose document is not its Rust structure, with the calls of serde's derive.

use alloc::vec::Vec;

use serde_core::ser::{
    Serialize, SerializeStruct, SerializeStructVariant, SerializeTuple, SerializeTupleStruct,
    SerializeTupleVariant, Serializer,
};

use super::{Field, Part};
use crate::document::{Adapted, Member, Object, Outline, has_contents};
use crate::error::Error;
use crate::model::{BeanView, Flags, MetaBean, Shape, Style, Tagging, VERSION_KEY, View};
use crate::serde::level::Level;

pub(super) fn write<S: Serializer>(
    bean: BeanView<'_>,
    meta: &MetaBean,
    active: &MetaBean,
    level: &Level<'_>,
    to: S,
) -> Result<S::Ok, S::Error> {
    let (name, place, variant) = (meta.name(), active.spec.position as u32, active.key());
    let is_external = meta.style() == Style::Enum
        && active.form.spec.tagging == Tagging::External
        && meta.form.spec.adapter.write.is_none();
    match if is_external {
        Outline::contents(bean)
    } else {
        Outline::unversioned(bean)
    } {
        Outline::Null if meta.style() == Style::Unit => to.serialize_unit_struct(name),
        outline if meta.style() == Style::Newtype && meta.form.spec.adapter.write.is_none() => {
            to.serialize_newtype_struct(name, &Laid(outline, level))
        }
        outline if !is_external => Laid(outline, level).serialize(to),
        _ if !has_contents(bean) => to.serialize_unit_variant(name, place, variant),
        Outline::Positions(_) => {
            let parts: Vec<_> = Outline::positions(bean).collect();
            let mut out = to.serialize_tuple_variant(name, place, variant, parts.len())?;
            parts
                .into_iter()
                .try_for_each(|part| out.serialize_field(&Laid(part, level)))?;
            out.end()
        }
        Outline::Object(object) if !active.form.spec.has_inline => {
            let members = object.to_vec(false).map_err(|error| level.fail(error))?;
            let mut out = to.serialize_struct_variant(name, place, variant, members.len())?;
            members.into_iter().try_for_each(|member| {
                out.serialize_field(member.name.unwrap_or_default(), &Laid(member.value, level))
            })?;
            out.end()
        }
        outline => to.serialize_newtype_variant(name, place, variant, &Laid(outline, level)),
    }
}

/// A part of such a bean.
struct Laid<'a>(Outline<'a>, &'a Level<'a>);

impl Serialize for Laid<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let level = self.1;
        match self.0 {
            Outline::Null => to.serialize_unit(),
            Outline::Name(name) => to.serialize_str(name),
            Outline::Version(version) => to.serialize_u32(version),
            Outline::Property(bean, index) => Field(bean, index, level).serialize(to),
            Outline::Part(ref part) => Part(part.view(), level).serialize(to),
            Outline::Adapted(adapted) => through(adapted, level, to),
            Outline::Object(object) => members(object, level, to),
            Outline::Positions(bean) => {
                let parts: Vec<_> = Outline::positions(bean)
                    .map(|part| Laid(part, level))
                    .collect();
                if let BeanView::Typed { meta, .. } = bean
                    && meta.style() == Style::Tuple
                {
                    let mut out = to.serialize_tuple_struct(meta.name(), parts.len())?;
                    parts
                        .iter()
                        .try_for_each(|part| out.serialize_field(part))?;
                    return out.end();
                }
                let mut out = to.serialize_tuple(parts.len())?;
                parts
                    .iter()
                    .try_for_each(|part| out.serialize_element(part))?;
                out.end()
            }
        }
    }
}

fn through<S: Serializer>(
    adapted: Adapted<'_>,
    level: &Level<'_>,
    to: S,
) -> Result<S::Ok, S::Error> {
    let (mut to, mut written) = (Some(to), None);
    let lent = adapted.write.lend(adapted.value, &mut |value| {
        written = to.take().map(|to| value.serialize(to))
    });
    let is_secret = || level.in_secret || adapted.holds_secret();
    let error = match written {
        Some(Ok(done)) => return Ok(done),
        // A format may look at its own error, as TOML does to leave out a `None`.
        Some(Err(theirs)) if !is_secret() => return Err(theirs),
        Some(Err(why)) => Error::foreign("it cannot be written", &why),
        None => lent
            .err()
            .unwrap_or_else(|| Error::foreign("it cannot be written", &"nothing was")),
    };
    Err(level.fail(adapted.within(error)))
}

fn members<S: Serializer>(object: Object<'_>, level: &Level<'_>, to: S) -> Result<S::Ok, S::Error> {
    let mut members = object.to_vec(false).map_err(|error| level.fail(error))?;
    if !to.is_human_readable() && object.version().is_some_and(|(key, _)| key == VERSION_KEY) {
        members.remove(0);
    }
    let BeanView::Typed { meta, active, .. } = object.bean else {
        return as_map(members, level, to);
    };

    let content = match active.form.spec.tagging {
        Tagging::Adjacent(_, content) if !object.has_contents() => Some(content),
        _ => None,
    };
    if content.is_none()
        && (is_open(object.bean) || members.iter().any(|member| member.name.is_none()))
    {
        return as_map(members, level, to);
    }
    if members
        .first()
        .is_some_and(|first| first.name == Some(VERSION_KEY))
    {
        level.check_version_key(meta)?;
    }
    let is_variant = matches!(active.form.spec.tagging, Tagging::Adjacent(..)) && content.is_none();
    let mut out = to.serialize_struct(
        if is_variant {
            active.key()
        } else {
            meta.name()
        },
        members.len(),
    )?;
    for Member { name, value, .. } in members {
        match (name.or(content).unwrap_or_default(), value) {
            (key, Outline::Name(_)) if content.is_some() => {
                out.serialize_field(key, &AdjacentTag(meta, active))?
            }
            (key, value) => out.serialize_field(key, &Laid(value, level))?,
        }
    }
    out.end()
}

/// Whether serde's derive writes it as a map, since it cannot know the keys.
fn is_open(bean: BeanView<'_>) -> bool {
    match bean.payload().map(View::present) {
        Some(Shape::Bean(held)) => is_open(held),
        Some(held) => matches!(held, Shape::Map(_)),
        None => (0..bean.len()).any(|index| bean.flags(index).has(Flags::FLATTEN)),
    }
}

fn as_map<S: Serializer>(
    members: Vec<Member<'_>>,
    level: &Level<'_>,
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(
        members
            .into_iter()
            .map(|member| (member.key, Laid(member.value, level))),
    )
}

/// An enum and its variant, which a positional format writes as a number.
struct AdjacentTag<'a>(&'a MetaBean, &'a MetaBean);

impl Serialize for AdjacentTag<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_unit_variant(self.0.name(), self.1.spec.position as u32, self.1.key())
    }
}
