//! Reads a bean that has a superclass, a property that no document can set, or a `version_field`.
//!
//! Properties come in any order and one struct is made at a time, so each class takes a pass of
//! its own over them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    Data, Header, Properties, Row, Structure, Style, Table, Target, Unknown, simple_name,
};

use super::{Layout, Node, NodeSource, Parts, Reader, parse_version};
use crate::joda::ITEM;
use crate::joda::dialect::TEXT;
use crate::joda::superclass::{Lineage, is_rearranged, superclass, version_field};
use crate::{Error, MetaBean, Result, Value};

/// The start of a bean's properties.
struct Start<B> {
    bookmark: B,
    parts: Parts,
    depth: usize,
}

impl<'d, S: NodeSource<'d>> Reader<S> {
    fn start(&self, parts: Parts) -> Start<S::Bookmark> {
        Start {
            bookmark: self.source.bookmark(),
            parts,
            depth: self.depth,
        }
    }

    fn restart(&mut self, start: &Start<S::Bookmark>) -> Parts {
        self.source.rewind(&start.bookmark);
        self.depth = start.depth;
        start.parts
    }

    /// The class whose version the document of the struct `meta` gives. If a property has that, it
    /// is put in the node's tag.
    #[inline(never)]
    pub(super) fn find_version<'m>(
        &mut self,
        meta: &'m MetaBean,
        node: &mut Node<'d>,
    ) -> Result<&'m MetaBean> {
        let owner = Lineage::of(meta).versioned().next().unwrap_or(meta);
        if let (Some(field), Some(mut parts)) =
            (version_field(owner), node.parts_unless(Layout::List))
        {
            let start = self.start(parts);
            while let Some(label) = self.next(&mut parts)? {
                if label.name() == Some(field) {
                    let offset = self.source.label_offset();
                    let version = parse_version(&alloc::format!("{}", self.value()?));
                    node.tag.get_or_insert_default().version =
                        Some(version.map_err(|error| error.within(field.into()).at(offset))?);
                    break;
                }
                self.skip_part(&label)?;
            }
            self.restart(&start);
        }
        Ok(owner)
    }

    #[inline(never)]
    pub(super) fn rearranged(
        &mut self,
        target: Target<'_>,
        active: &MetaBean,
        parts: Parts,
    ) -> Result<()> {
        let (start, lineage) = (self.start(parts), Lineage::of(active));
        target.bean(active, |properties| {
            self.class(properties, &lineage, &start, Some(active))
        })
    }

    /// Reads the superclasses of one class, and then its own properties. Only the `outermost` looks
    /// at what no class has.
    fn class(
        &mut self,
        properties: &mut Properties<'_, '_>,
        lineage: &Lineage<'_>,
        start: &Start<S::Bookmark>,
        outermost: Option<&MetaBean>,
    ) -> Result<()> {
        let all = properties.all();
        for (index, property) in all.iter().enumerate() {
            if superclass(property).is_some() && !property.is_unread() {
                properties.read(index, |target| self.superclass(target, lineage, start))?;
            }
        }
        let (mut parts, mut places) = (self.restart(start), 0..);
        while let Some(label) = self.next(&mut parts)? {
            let offset = self.source.label_offset();
            let found = match (label.name(), outermost) {
                (_, Some(tuple)) if tuple.style() != Style::Named && label.is(ITEM) => {
                    Ok(places.next())
                }
                (None, _) => Err(label.unexpected("the name of a property")),
                (Some(name), _) if let Some(property) = lineage.property(name) => {
                    Ok(all.iter().position(|own| core::ptr::eq(own, property)))
                }
                (Some(name), Some(active))
                    if !(lineage.is_version_field(name)
                        || self.ignores_unknown
                        || active.form().spec.unknown == Unknown::Ignored) =>
                {
                    Err(Error::unknown_property(
                        simple_name(active.name()),
                        name,
                        lineage.names(),
                    ))
                }
                _ => Ok(None),
            };
            let read = match found.map_err(|error| error.at(offset))? {
                Some(index) if all.get(index).is_none_or(|own| !own.is_unread()) => {
                    self.property(properties, index)
                }
                _ => self.skip(),
            };
            read.map_err(|error| error.at(offset))?;
        }
        Ok(())
    }

    fn superclass(
        &mut self,
        target: Target<'_>,
        lineage: &Lineage<'_>,
        start: &Start<S::Bookmark>,
    ) -> Result<()> {
        match target.structure() {
            Structure::Bean(meta) if !target.is_wrapper() => target.bean(meta, |properties| {
                self.class(properties, lineage, start, None)
            }),
            _ => target.inner(|inner| self.superclass(inner, lineage, start)),
        }
    }
}

/// The same for a bean that was read as a `Value`: what `active`, which is `meta` or its variant,
/// inherits goes under the property that is its superclass.
#[inline]
pub(in crate::joda) fn arranged(bean: Value, meta: &MetaBean, active: &MetaBean) -> Result<Value> {
    let bean = match bean.as_list() {
        Some([only]) if bean.type_name().is_none() && has_item(active) => {
            Value::object(Table::new(alloc::vec![Row::new(ITEM.into(), only.clone())]))
        }
        _ => bean,
    };
    if !is_rearranged(active) {
        return Ok(bean);
    }
    let lineage = Lineage::of(active);
    let (version, rows) = match bean.data() {
        Data::Bean(_) | Data::Map(_) => match bean.into_data() {
            Data::Bean(bean) => (bean.0.version, bean.1.into_rows()),
            Data::Map(table) => (1, table.into_rows()),
            _ => (1, Vec::new()),
        },
        _ if bean.is_blank() => (1, Vec::new()),
        Data::List(elements) if active.style() != Style::Named => {
            let row = |(place, element): (usize, &Value)| {
                Row::new(alloc::format!("{place}").into(), element.clone())
            };
            (1, elements.iter().enumerate().map(row).collect())
        }
        _ => return Ok(bean),
    };
    let owner = lineage
        .versioned()
        .next()
        .filter(|_| meta.style() == Style::Named);
    if owner.is_none() && version > meta.version() {
        return Err(Error::newer_version(meta, version));
    }
    let bases = active
        .stored()
        .iter()
        .filter_map(|property| Some((property, superclass(property)?)));
    let mut bases: Vec<_> = bases
        .map(|(property, base)| (property, base, Lineage::of(base), Vec::new()))
        .collect();
    let mut own = Vec::new();
    for row in rows {
        let name = row.key.as_str().unwrap_or_default();
        let property = lineage.property(name);
        let is_inherited = |base: &Lineage<'_>| {
            property.map_or_else(
                || base.is_version_field(name),
                |property| base.has(property),
            )
        };
        match bases.iter_mut().find(|base| is_inherited(&base.2)) {
            Some(base) => base.3.push(row),
            None if property.is_some_and(|property| property.is_unread()) => {}
            None => own.push(row),
        }
    }
    let bean = |version, rows| {
        Value::from(Data::Bean(Box::new((
            Header {
                version,
                ..Header::OBJECT
            },
            Table::new(rows),
        ))))
    };
    for (property, base, lineage, rows) in bases.into_iter().filter(|base| !base.0.is_unread()) {
        let has_version = lineage
            .versioned()
            .next()
            .is_some_and(|first| owner.is_some_and(|owner| core::ptr::eq(first, owner)));
        let base =
            bean(if has_version { version } else { 1 }, rows).named(Some(base.name().into()));
        own.push(Row::new(property.name().into(), base.in_dialect(&TEXT)));
    }
    Ok(bean(1, own))
}

/// Whether it has a property `item`. With no other, its XML is that of a list of one element.
#[inline]
pub(super) fn has_item(meta: &MetaBean) -> bool {
    meta.style() == Style::Named && Lineage::of(meta).property(ITEM).is_some()
}
