//! Serializes a value over its model.

mod reshaped;

use core::cell::Cell;

use serde_core::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant, Serializer,
};

use super::level::Level;
use super::{native, value};
use crate::document::{CommonLeaf, LeafType};
use crate::error::Error;
use crate::model::{
    BeanView, BorrowedFields, ListView, MapView, MetaBean, Primitive, Shape, Structure, Style,
    VERSION_KEY, Versioning, View, cast,
};
use crate::path::Step;

/// Serializes `view`, as its document or, with `follows_structure`, whole and as it is in Rust.
/// Beside the format's error is this library's, if the fault was found here.
pub fn write<S: Serializer>(
    view: View<'_>,
    follows_structure: bool,
    to: S,
) -> Result<S::Ok, (S::Error, Option<Error>)> {
    let fault = Cell::new(None);
    Part(view, &Level::top(&fault, follows_structure))
        .serialize(to)
        .map_err(|theirs| (theirs, fault.take()))
}

struct Part<'a>(View<'a>, &'a Level<'a>);

impl Serialize for Part<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(view, level) = *self;
        match view.model().structure() {
            Structure::Leaf(_) => self.leaf(to),
            Structure::Bean(meta) if is_plain_struct(meta) => {
                write_struct(view, meta, &level.deeper()?, to)
            }
            _ => self.by_model(to),
        }
    }
}

impl Part<'_> {
    #[inline]
    fn leaf<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Some(own @ LeafType(kind)) = LeafType::of(self.0.model()) else {
            return self.by_model(to);
        };
        match own.common(self.0.any()) {
            Some(CommonLeaf::Text(text)) => to.serialize_str(text),
            Some(CommonLeaf::Unsigned(n)) if kind == Primitive::U32 => to.serialize_u32(n as u32),
            Some(CommonLeaf::Unsigned(n)) => to.serialize_u64(n),
            Some(CommonLeaf::Signed(n)) if kind == Primitive::I32 => to.serialize_i32(n as i32),
            Some(CommonLeaf::Signed(n)) => to.serialize_i64(n),
            Some(CommonLeaf::Double(x)) => to.serialize_f64(x),
            Some(CommonLeaf::Bool(yes)) => to.serialize_bool(yes),
            None => self.by_model(to),
        }
    }

    #[inline(never)]
    fn by_model<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(view, level) = *self;
        match view.model().structure() {
            Structure::Dynamic(_) => value::write(cast(view.any()), *level, to),
            Structure::Pointer(_) => match view.unwrapped() {
                Some(inner) => Part(inner, level).serialize(to),
                None => to.serialize_none(),
            },
            Structure::Bean(meta) => {
                let level = &level.deeper()?;
                let bean = Bean(view, meta, level);
                match (meta.form.versioning, meta.form.spec.version_field) {
                    (Versioning::Envelope, Some(key)) if !level.follows_structure => {
                        let mut object = to.serialize_struct(meta.name(), 2)?;
                        object.serialize_field(key, &meta.version())?;
                        object.serialize_field(meta.name(), &bean)?;
                        object.end()
                    }
                    (Versioning::Envelope, None) if to.is_human_readable() => {
                        let mut object = to.serialize_map(Some(2))?;
                        object.serialize_entry(VERSION_KEY, &meta.version())?;
                        object.serialize_entry(meta.name(), &bean)?;
                        object.end()
                    }
                    _ => bean.serialize(to),
                }
            }
            _ => match view.shape() {
                Shape::Some(inner) => to.serialize_some(&Part(inner, level)),
                Shape::Leaf(leaf) if leaf.leaf.primitive() == Primitive::Text => {
                    native::check_whole(view, to.is_human_readable())
                        .map_err(|error| level.fail(error))?;
                    native::write(view, to).unwrap_or_else(|to| level.scalar(&leaf.scalar(), to))
                }
                Shape::Leaf(leaf) => level.scalar(&leaf.scalar(), to),
                Shape::List(list) => write_list(list, &level.deeper()?, to),
                Shape::Map(map) => write_map(map, &level.deeper()?, to),
                Shape::None | Shape::Bean(_) => to.serialize_none(),
            },
        }
    }
}

#[inline(never)]
fn write_list<S: Serializer>(
    list: ListView<'_>,
    level: &Level<'_>,
    to: S,
) -> Result<S::Ok, S::Error> {
    if let Some(len) = list.list.fixed_len() {
        let mut tuple = to.serialize_tuple(len)?;
        each_element(list, level, |element| tuple.serialize_element(element))?;
        tuple.end()
    } else {
        let mut seq = to.serialize_seq(Some(list.len()))?;
        each_element(list, level, |element| seq.serialize_element(element))?;
        seq.end()
    }
}

fn each_element<E>(
    list: ListView<'_>,
    level: &Level<'_>,
    mut write: impl FnMut(&Part<'_>) -> Result<(), E>,
) -> Result<(), E> {
    list.try_each(|index, element| {
        write(&Part(element, level))
            .inspect_err(|_| level.amend(|error| error.within(Step::Index(index))))
    })
}

#[inline(never)]
fn write_map<S: Serializer>(map: MapView<'_>, level: &Level<'_>, to: S) -> Result<S::Ok, S::Error> {
    type Entry<'f, E> = &'f mut dyn FnMut(&Part<'_>, &Part<'_>) -> Result<(), E>;
    let each = |write: Entry<'_, S::Error>| {
        map.try_each(|key, value| {
            write(&Part(key, level), &Part(value, level))
                .inspect_err(|_| level.amend(|error| error.within(key.key_step())))
        })
    };
    if map.is_set() {
        let mut seq = to.serialize_seq(Some(map.len()))?;
        each(&mut |member, _| seq.serialize_element(member))?;
        seq.end()
    } else {
        let mut entries = to.serialize_map(Some(map.len()))?;
        each(&mut |key, value| entries.serialize_entry(key, value))?;
        entries.end()
    }
}

/// A stored property, which adds its step to an error and masks it if it is a secret.
struct Field<'a>(BeanView<'a>, usize, &'a Level<'a>);

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(bean, index, level) = *self;
        let written = Part(bean.get(index).view(), &level.of(bean.flags(index))).serialize(to);
        written.inspect_err(|_| level.amend(|error| bean.within(index, error)))
    }
}

struct Bean<'a>(View<'a>, &'a MetaBean, &'a Level<'a>);

impl Serialize for Bean<'_> {
    #[inline(never)]
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(view, meta, level) = *self;
        let (name, value, active) = (meta.name(), view.any(), meta.active(view.any()));
        let bean = BeanView::Typed {
            value,
            meta,
            active,
        };
        if !level.follows_structure && (meta.form.spec.is_reshaped || active.form.spec.is_reshaped)
        {
            return reshaped::write(bean, meta, active, level, to);
        }
        let field = |index| Field(bean, index, level);
        let len = bean.len();
        let mut fields = active.stored().iter().enumerate();
        let (place, variant) = (active.spec.position as u32, active.name());
        macro_rules! by_place {
            ($start:expr, $method:ident) => {{
                let mut out = $start?;
                fields.try_for_each(|(index, _)| out.$method(&field(index)))?;
                out.end()
            }};
        }
        match (meta.style(), active.style()) {
            (Style::Enum, Style::Unit) => to.serialize_unit_variant(name, place, variant),
            (Style::Enum, Style::Newtype) => {
                to.serialize_newtype_variant(name, place, variant, &field(0))
            }
            (Style::Enum, Style::Tuple) => by_place!(
                to.serialize_tuple_variant(name, place, variant, len),
                serialize_field
            ),
            (Style::Enum, _) => {
                let mut out = to.serialize_struct_variant(name, place, variant, len)?;
                fields.try_for_each(|(index, p)| out.serialize_field(p.name, &field(index)))?;
                out.end()
            }
            (Style::Transparent, _) => field(0).serialize(to),
            (Style::Newtype, _) => to.serialize_newtype_struct(name, &field(0)),
            (Style::Unit, _) => match native::unit_name(view.model(), meta) {
                Some(name) => to.serialize_unit_struct(name),
                None => to.serialize_unit(),
            },
            (Style::Tuple, _) if name.is_empty() => {
                by_place!(to.serialize_tuple(len), serialize_element)
            }
            (Style::Tuple, _) => by_place!(to.serialize_tuple_struct(name, len), serialize_field),
            (Style::Named, _) => write_struct(view, meta, level, to),
        }
    }
}

#[inline]
fn is_plain_struct(meta: &MetaBean) -> bool {
    meta.style() == Style::Named
        && meta.form.versioning == Versioning::None
        && !meta.form.spec.is_reshaped
}

/// Writes named fields, at the `level` of those.
#[inline(never)]
fn write_struct<S: Serializer>(
    view: View<'_>,
    meta: &MetaBean,
    level: &Level<'_>,
    to: S,
) -> Result<S::Ok, S::Error> {
    let has_version = meta.form.versioning == Versioning::Member && to.is_human_readable();
    let mut out = to.serialize_struct(meta.name(), meta.stored + usize::from(has_version))?;
    if has_version {
        level.check_version_key(meta)?;
        out.serialize_field(VERSION_KEY, &meta.version())?;
    }
    let bean = || BeanView::typed(view.any(), meta);
    let mut lent = BorrowedFields::of(view.any(), meta);
    for (index, property) in meta.stored().iter().enumerate() {
        let Some(value) = lent.get(index, property).filter(|_| !property.is_secret()) else {
            out.serialize_field(property.name, &Field(bean(), index, level))?;
            continue;
        };
        let part = Part(View::new(value, property.model()), level);
        let written = match LeafType::of(part.0.model()).and_then(|own| own.text(value)) {
            Some(text) => out.serialize_field(property.name, text.as_str()),
            None => out.serialize_field(property.name, &part),
        };
        written.inspect_err(|_| level.amend(|error| bean().within(index, error)))?;
    }
    out.end()
}
