//! Writes a bean that has a superclass, a property that no document has, or a `version_field`.

use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, CommonLeaf, Shape, Sort};

use super::absent::Absent;
use super::bean::{Class, typed};
use super::{Position, Sink, Writer};
use crate::joda::superclass::{Lineage, superclass, version_field};
use crate::{Error, ErrorKind, Result};

/// What a document has of a bean.
struct Rearranged<'a> {
    /// The version, unless a property has it.
    version: u32,
    version_field: Option<(&'static str, u32)>,
    /// Those of all the properties, in no order.
    names: Vec<&'a str>,
    own: Written<'a>,
}

/// The places of the properties that are written, each with its own if it is a superclass.
struct Written<'a> {
    bean: BeanView<'a>,
    places: Vec<(usize, Option<Written<'a>>)>,
}

impl<'a> Rearranged<'a> {
    #[inline]
    fn of(bean: BeanView<'a>) -> Result<Self> {
        let (_, meta, active) = typed(bean);
        let is_variant = bean.variant().is_some();
        let lineage = Lineage::of(active);
        // A variant repeats the form of its enum, which keeps its version beside the type name.
        let mut versioned = lineage
            .versioned()
            .filter(|class| !(is_variant && core::ptr::eq(*class, active)));
        let owner = match (versioned.next(), versioned.next()) {
            (None, _) => meta,
            (Some(owner), None) if !is_variant => owner,
            (Some(first), second) => {
                let name = second.unwrap_or(first).name();
                let message = format_args!(
                    "the version of the flattened {name} has no place, since only a struct with no version of its own can give it"
                );
                return Err(Error::new(ErrorKind::Conversion, message));
            }
        };
        let version_field = version_field(owner).map(|name| (name, owner.version()));
        let mut names = Vec::from_iter(version_field.map(|(name, _)| name));
        let own = Written::of(bean, &mut names);
        // A reader gives a name to the nearest class that has it, even where that leaves it out.
        let mut all: Vec<_> = lineage.names().collect();
        all.extend(version_field.map(|(name, _)| name));
        all.order();
        if let Some([name, _]) = all.array_windows().find(|[a, b]| a == b) {
            let message =
                format_args!("two properties are called `{name}` once the bean is flattened");
            return Err(Error::new(ErrorKind::Conversion, message));
        }
        let version = if version_field.is_some() {
            1
        } else {
            owner.version()
        };
        Ok(Self {
            version,
            version_field,
            names,
            own,
        })
    }
}

impl<'a> Written<'a> {
    #[inline]
    fn of(bean: BeanView<'a>, names: &mut Vec<&'a str>) -> Self {
        let absent = Absent::of(bean);
        let mut places = Vec::new();
        for (index, property) in typed(bean).2.stored().iter().enumerate() {
            let inherited = superclass(property).and_then(|_| bean.get(index).borrowed());
            match inherited.map(|view| view.shape()) {
                Some(Shape::Bean(base)) => places.push((index, Some(Self::of(base, names)))),
                _ if property.is_unwritten() || absent.contains(index) => {}
                _ => {
                    names.push(property.name());
                    places.push((index, None));
                }
            }
        }
        Self { bean, places }
    }
}

impl<S: Sink> Writer<S> {
    #[inline(never)]
    pub(super) fn rearranged(
        &mut self,
        place: Position<'_>,
        class: &Class<'_>,
        bean: BeanView<'_>,
    ) -> Result<()> {
        let bean = Rearranged::of(bean)?;
        let len = bean.names.len();
        let only = bean.names.first().copied().filter(|_| len == 1);
        self.bean_group(place, class, bean.version, (len, only), |writer| {
            if let Some((name, version)) = bean.version_field {
                let version = CommonLeaf::Unsigned(version.into());
                writer.sink.common(Position::Property(name), version)?;
            }
            writer.in_line(&bean.own)
        })
    }

    fn in_line(&mut self, Written { bean, places }: &Written<'_>) -> Result<()> {
        places.iter().try_for_each(|(index, inherited)| {
            let written = match inherited {
                Some(inherited) => self.in_line(inherited),
                None => self.property(*bean, *index),
            };
            written.map_err(|error| bean.within(*index, error))
        })
    }
}
