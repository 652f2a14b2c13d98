//! Writes structs, tuples and enums.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use core::any::Any;
use core::cell::OnceCell;

use beans_core::__private::formats::{
    BeanView, BorrowedFields, Scalar, Shape, Structure, Style, View, type_of_variant,
    variant_for_type,
};

use super::{Form, Group, Position, Sink, Writer, at_root};
use crate::io::layout::{Column, Layout};
use crate::joda::names::{BYTES, RESERVED, SCOPE, basic_model};

use crate::{Error, ErrorKind, MetaBean, MetaProperty, Result};

impl<S: Sink> Writer<S> {
    pub(super) fn bean(&mut self, place: Position<'_>, bean: BeanView<'_>) -> Result<()> {
        match bean {
            BeanView::Typed { meta, active, .. } if meta.style() == Style::Enum => {
                self.variant(place, bean, meta, active)
            }
            _ if is_tuple(bean) => self.tuple(place, bean),
            // A newtype that gets here has a version, or is computed: its name sets it off.
            _ => {
                let needs_name = bean.style() == Style::Newtype;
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
    fn variant(
        &mut self,
        place: Position<'_>,
        bean: BeanView<'_>,
        meta: &MetaBean,
        active: &MetaBean,
    ) -> Result<()> {
        if meta.version() == 1 && active.style() == Style::Unit {
            return self
                .sink
                .leaf(place, None, &Scalar::Text(active.name().into()));
        }
        let name = type_of_variant(active);
        let selects = |name: &str| {
            variant_for_type(meta, name)
                .is_ok_and(|found| found.spec().position == active.spec().position)
        };
        let needs_name = !active.spec().default;
        let is_plain = !name.is_empty() && !name.starts_with(RESERVED) && !name.contains(SCOPE);
        if meta.version() == 1 && is_plain && selects(name) {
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
        let is_plain = |layout: &Rc<Layout>| {
            !layout.has_optional && layout.columns.len() > 1 && meta.version() == 1
        };
        let Some(layout) = self.layouts.of(meta, S::spell).filter(is_plain) else {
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
        let (value, meta, active) = typed(bean);
        let (stored, version) = (active.stored(), meta.version());
        let mut absent = Absent::default();
        let layout = self.layouts.of(active, S::spell);
        let columns = layout.as_ref().map_or(&[][..], |layout| &layout.columns);
        if active.style() == Style::Named
            && layout.as_ref().is_none_or(|layout| layout.has_optional)
        {
            absent.find(value, meta, active);
        }
        let is_present = |index| !absent.contains(index);
        let len = stored.len() - absent.count;
        let is_part = |index| is_present(index) && S::PART_NAMES.contains(&stored[index].name());
        let is_named = needs_name
            || matches!(place, Position::Root)
            || version > 1
            || (len == 1 && (0..stored.len()).any(is_part));
        let name = (is_named && !name.is_empty())
            .then(|| self.spell(name, fits))
            .transpose()?;
        let group = Group {
            version,
            ..Group::new(Form::Bean, name.as_deref(), len)
        };
        self.group(place, &group, |writer| {
            writer.fields(bean, columns, is_present)
        })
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
        let fields = BorrowedFields::of(value, active);
        for (index, property) in active.stored().iter().enumerate() {
            let written = match (columns.get(index), fields.get(index, property)) {
                _ if !is_present(index) => continue,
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
    fn property(&mut self, bean: BeanView<'_>, index: usize) -> Result<()> {
        self.write(Position::Property(bean.name(index)), bean.get(index).view())
    }
}

/// The value, its type, and that type or its variant.
#[inline(always)]
fn typed(bean: BeanView<'_>) -> (&dyn Any, &MetaBean, &MetaBean) {
    match bean {
        BeanView::Typed {
            value,
            meta,
            active,
        } => (value, meta, active),
        _ => unreachable!("a `Value` is written as one, before its shape is asked for"),
    }
}

/// `Enum::Variant`.
pub(super) fn qualified(enumeration: &str, variant: &str) -> Result<String> {
    if variant.starts_with(':') || variant.contains(SCOPE) {
        let message =
            format_args!("the variant `{variant}` cannot be named, because of its colons");
        return Err(Error::new(ErrorKind::Conversion, message));
    }
    Ok(format!("{enumeration}{SCOPE}{variant}"))
}

/// Whether it is written as a list. `()` is the empty tuple.
fn is_tuple(bean: BeanView<'_>) -> bool {
    match bean.style() {
        Style::Tuple => bean.version() == 1,
        Style::Unit => bean.type_name().is_empty(),
        _ => false,
    }
}

fn is_struct(bean: BeanView<'_>) -> bool {
    bean.variant().is_none() && matches!(bean.style(), Style::Named | Style::Unit)
}

/// Whether a leaf may go by a type name. `Float(f64)` may not, since Java's `Float` is an `f32`.
fn may_name(name: &str, leaf: &Scalar<'_>) -> bool {
    match basic_model(name).map(crate::Model::structure) {
        Some(Structure::Leaf(basic)) => basic.primitive() == leaf.primitive(),
        _ => name != BYTES && name != "BigInteger",
    }
}

/// The properties that are left out: each `None` that a reader would put back.
#[derive(Default)]
struct Absent {
    first: u64,
    rest: alloc::vec::Vec<usize>,
    count: usize,
}

impl Absent {
    #[inline(never)]
    fn find(&mut self, bean: &dyn Any, meta: &MetaBean, active: &MetaBean) {
        let defaults = OnceCell::new();
        for (index, property) in active.stored().iter().enumerate() {
            let is_none_in = |bean| property.read(bean).is_some_and(|held| is_none(held.view()));
            if !may_be_none(property) || !is_none_in(bean) {
                continue;
            }
            let is_default = if let Some(default) = property.spec().default {
                let mut slot = property.model().new_slot();
                default(&mut *slot);
                View::in_slot(&*slot, property.model()).is_some_and(is_none)
            } else if meta.spec().default {
                let default = defaults.get_or_init(|| meta.default_value()).as_ref();
                default
                    .and_then(|slot| slot.value())
                    .is_some_and(is_none_in)
            } else {
                true
            };
            if is_default {
                self.insert(index);
            }
        }
    }

    fn insert(&mut self, index: usize) {
        self.count += 1;
        match index {
            ..64 => self.first |= 1 << index,
            _ => self.rest.push(index),
        }
    }

    #[inline]
    fn contains(&self, index: usize) -> bool {
        match index {
            _ if self.count == 0 => false,
            ..64 => self.first & 1 << index != 0,
            _ => self.rest.binary_search(&index).is_ok(),
        }
    }
}

#[inline]
fn may_be_none(property: &MetaProperty) -> bool {
    let model = property.model();
    match model.structure() {
        Structure::Optional(_) => true,
        Structure::Pointer(_) => model.is_optional(),
        Structure::Bean(meta) => meta.style() == Style::Transparent && model.is_optional(),
        _ => false,
    }
}

fn is_none(view: View<'_>) -> bool {
    matches!(view.shape(), Shape::None)
}
