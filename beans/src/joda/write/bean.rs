//! Writes structs, tuples and enums.

use alloc::format;
use alloc::string::String;
use core::any::Any;

use beans_core::__private::formats::{
    BeanView, BorrowedFields, Scalar, Shape, Structure, Style, View, type_of_variant,
    variant_for_type,
};

use super::absent::Absent;
use super::expected::Expected;
use super::layout::{Column, Layout};
use super::{Form, Group, Position, Sink, Writer, at_root};
use crate::joda::names::{BYTES, RESERVED, SCOPE, basic_model};
use crate::joda::superclass::is_rearranged;
use crate::{Error, ErrorKind, MetaBean, Result};

/// The type name of a bean.
pub(super) struct Class<'a> {
    name: &'a str,
    /// Whether the place calls for it.
    needs_name: bool,
    /// As for [`Writer::spell`].
    fits: &'a dyn Fn(&str) -> bool,
}

impl<S: Sink> Writer<S> {
    /// With `is_named`, it has a type name even where a reader of the Rust type would need none.
    pub(super) fn bean(
        &mut self,
        place: Position<'_>,
        bean: BeanView<'_>,
        is_named: bool,
    ) -> Result<()> {
        match bean {
            BeanView::Typed { meta, .. } if meta.style() == Style::Enum => {
                self.variant(place, bean, is_named)
            }
            _ if is_tuple(bean) => self.tuple(place, bean),
            _ if bean.is_opaque() => self.write(place, bean.get(0).view()),
            // A newtype that gets here has a version, or is computed: its name sets it off.
            _ => {
                let needs_name = is_named || bean.style() == Style::Newtype;
                self.properties(place, bean, bean.type_name(), needs_name, &|_| true)
            }
        }
    }

    fn tuple(&mut self, place: Position<'_>, tuple: BeanView<'_>) -> Result<()> {
        let group = Group::new(Form::List, at_root(place, "List"), tuple.len());
        self.group(place, &group, |writer| {
            (0..tuple.len()).try_for_each(|index| {
                let written = writer.write(Position::Item, tuple.get(index).view());
                written.map_err(|error| tuple.within(index, error))
            })
        })
    }

    /// Writes a variant as Java would if a reader can tell it from the others that way, and
    /// otherwise as a bean of the type `Enum::Variant`.
    fn variant(&mut self, place: Position<'_>, bean: BeanView<'_>, is_named: bool) -> Result<()> {
        let (_, meta, active) = typed(bean);
        if meta.version() == 1 && active.style() == Style::Unit {
            return self
                .sink
                .leaf(place, None, &Scalar::Text(active.name().into()));
        }
        let name = type_of_variant(active);
        let selects = |name: &str| selects(meta, active, name);
        let needs_name = is_named || !active.spec().default;
        if is_named_as_in_java(meta, active) {
            if active.style() == Style::Named {
                return self.properties(place, bean, name, needs_name, &selects);
            }
            let payload = bean
                .payload()
                .filter(|payload| payload.model().kind() != crate::Kind::Dynamic);
            let written = match payload.map(View::shape) {
                Some(Shape::Bean(held)) if is_struct(held) => {
                    Some(self.properties(place, held, name, needs_name, &selects))
                }
                Some(Shape::Leaf(leaf)) if may_name(name, &leaf.scalar()) => {
                    let name = self.spell(name, selects)?;
                    Some(self.sink.leaf(place, Some(&name), &leaf.scalar()))
                }
                _ => None,
            };
            if let Some(written) = written {
                return written.map_err(|error| bean.within(0, error));
            }
        }
        let name = qualified(meta.name(), active.name())?;
        self.properties(place, bean, &name, true, &|_| true)
    }

    /// Writes a struct with named fields, below the root. Most have neither a type name to write nor
    /// a property to leave out.
    #[inline(never)]
    pub(super) fn structure(
        &mut self,
        place: Position<'_>,
        value: &dyn Any,
        meta: &MetaBean,
    ) -> Result<()> {
        let bean = BeanView::Typed {
            value,
            meta,
            active: meta,
        };
        let is_plain = |layout: &&Layout| {
            !layout.has_optional
                && !layout.has_java
                && layout.columns.len() > 1
                && meta.version() == 1
                && !is_rearranged(meta)
        };
        let Some(layout) = Layout::of(meta).filter(is_plain) else {
            return self.properties(place, bean, meta.name(), false, &|_| true);
        };
        let group = Group::new(Form::Bean, None, layout.columns.len());
        self.group(place, &group, |writer| {
            writer.fields(bean, &layout.columns, |_| true)
        })
    }

    /// Writes a bean as its properties, with `name` if it `needs_name` or for another reason.
    pub(super) fn properties(
        &mut self,
        place: Position<'_>,
        bean: BeanView<'_>,
        name: &str,
        needs_name: bool,
        fits: &dyn Fn(&str) -> bool,
    ) -> Result<()> {
        let (_, meta, active) = typed(bean);
        let class = Class {
            name,
            needs_name,
            fits,
        };
        if is_rearranged(active) {
            return self.rearranged(place, &class, bean);
        }
        let layout = Layout::of(active).filter(|layout| !layout.has_java);
        let columns = layout.map_or(&[][..], |layout| &layout.columns);
        let absent = match &layout {
            Some(layout) if !layout.has_optional => Absent::default(),
            _ => Absent::of(bean),
        };
        let is_present = |index| !absent.contains(index);
        let (stored, len) = (active.stored(), active.stored().len() - absent.count);
        let only = (len == 1)
            .then(|| (0..stored.len()).find(|index| is_present(*index)))
            .flatten();
        let only = only.map(|index| stored[index].name());
        self.bean_group(place, &class, meta.version(), (len, only), |writer| {
            writer.fields(bean, columns, is_present)
        })
    }

    /// Writes a bean around the `len` properties that `parts` writes. `only` is the name of a lone one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bean_group(
        &mut self,
        place: Position<'_>,
        class: &Class<'_>,
        version: u32,
        (len, only): (usize, Option<&str>),
        parts: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let is_named = class.needs_name
            || matches!(place, Position::Root)
            || version > 1
            || only.is_some_and(|only| S::PART_NAMES.contains(&only));
        let name = (is_named && !class.name.is_empty())
            .then(|| self.spell(class.name, class.fits))
            .transpose()?;
        let group = Group {
            version,
            ..Group::new(Form::Bean, name.as_deref(), len)
        };
        self.group(place, &group, parts)
    }

    /// Writes the stored properties for whose index `is_present` holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fields(
        &mut self,
        bean: BeanView<'_>,
        columns: &[Column],
        is_present: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let (value, _, active) = typed(bean);
        let mut fields = BorrowedFields::of(value, active);
        for (index, property) in active.stored().iter().enumerate() {
            let written = match (columns.get(index), fields.get(index, property)) {
                // A declaration that does not fit is refused whatever the value.
                _ if !is_present(index) => self.declarations.of(property).map(drop),
                (Some(column), Some(field)) => {
                    let place = self.sink.column(column, property.name());
                    match column.leaf {
                        Some(own) if let Some(leaf) = own.common(field) => {
                            self.sink.common(place, leaf)
                        }
                        _ => self.write(place, View::new(field, property.model())),
                    }
                }
                _ => self.property(bean, index),
            };
            written.map_err(|error| bean.within(index, error))?;
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn property(&mut self, bean: BeanView<'_>, index: usize) -> Result<()> {
        let (property, value) = (&typed(bean).2.stored()[index], bean.get(index));
        let place = Position::Property(property.name());
        let Some(java) = self.declarations.of(property)? else {
            return self.write(place, value.view());
        };
        let in_class = self.in_class;
        self.in_class |= java.hides_classes();
        let written = self.declared(place, value.view(), Expected::property(&java));
        self.in_class = in_class;
        written
    }
}

/// The value, its type, and that type or its variant.
#[inline(always)]
pub(super) fn typed(bean: BeanView<'_>) -> (&dyn Any, &MetaBean, &MetaBean) {
    match bean {
        BeanView::Typed {
            value,
            meta,
            active,
        } => (value, meta, active),
        _ => unreachable!("a `Value` is written as one, before its shape is asked for"),
    }
}

/// Whether a reader takes a type name for this variant.
#[inline]
fn selects(meta: &MetaBean, active: &MetaBean, name: &str) -> bool {
    variant_for_type(meta, name).is_ok_and(|found| found.spec().position == active.spec().position)
}

/// Whether a variant can go by the name of its class.
#[inline]
pub(super) fn is_named_as_in_java(meta: &MetaBean, active: &MetaBean) -> bool {
    let name = type_of_variant(active);
    let is_plain = !name.is_empty() && !name.starts_with(RESERVED) && !name.contains(SCOPE);
    let is_hidden = active.style() == Style::Newtype && active.stored()[0].is_unwritten();
    meta.version() == 1 && is_plain && !is_hidden && selects(meta, active, name)
}

/// `Enum::Variant`.
#[inline]
pub(super) fn qualified(enumeration: &str, variant: &str) -> Result<String> {
    if variant.starts_with(':') || variant.contains(SCOPE) {
        let message =
            format_args!("the variant `{variant}` cannot be named, because of its colons");
        return Err(Error::new(ErrorKind::Conversion, message));
    }
    Ok(format!("{enumeration}{SCOPE}{variant}"))
}

/// Whether it is written as a list. `()` is the empty tuple.
#[inline]
fn is_tuple(bean: BeanView<'_>) -> bool {
    match bean.style() {
        Style::Tuple => {
            bean.version() == 1 && !typed(bean).2.stored().iter().any(|p| p.is_unwritten())
        }
        Style::Unit => bean.type_name().is_empty(),
        _ => false,
    }
}

#[inline]
pub(super) fn is_struct(bean: BeanView<'_>) -> bool {
    bean.variant().is_none() && matches!(bean.style(), Style::Named | Style::Unit)
}

/// Whether a leaf may go by a type name. `Float(f64)` may not, since Java's `Float` is an `f32`.
#[inline]
fn may_name(name: &str, leaf: &Scalar<'_>) -> bool {
    match basic_model(name).map(crate::Model::structure) {
        Some(Structure::Leaf(basic)) => basic.primitive() == leaf.primitive(),
        _ => name != BYTES && name != "BigInteger",
    }
}
