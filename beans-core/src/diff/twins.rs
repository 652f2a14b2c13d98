//! The properties that may differ between two values of one derived struct or variant. It is the
//! usual case, in which nothing has to be matched by name and every field can be lent.

use super::Diff;
use super::children::ChildAddress;
use crate::model::{Flags, MetaBean, MetaProperty, Model, Structure, Style, View};

/// Up to this many elements or entries make a collection small.
const FEW: usize = 8;

pub(super) struct Twins<'a> {
    sides: [View<'a>; 2],
    properties: &'a [MetaProperty],
    next: usize,
    secret: bool,
}

impl<'a> Twins<'a> {
    pub(super) fn of(diff: &Diff<'a>) -> Option<Self> {
        let sides @ [left, right] = diff.borrowed_alike()?;
        let Structure::Bean(meta) = left.model.structure() else {
            return None;
        };
        let active = meta.active(left.value);
        let is_derived = |meta: &MetaBean| meta.custom.is_none() && !meta.form.spec.is_opaque;
        let fits = is_derived(meta)
            && meta.style() != Style::Transparent
            && core::ptr::eq(active, meta.active(right.value));
        fits.then(|| Self {
            sides,
            properties: active.stored(),
            next: 0,
            secret: diff.secret,
        })
    }
}

impl<'a> Iterator for Twins<'a> {
    type Item = Diff<'a>;

    fn next(&mut self) -> Option<Diff<'a>> {
        let [left, right] = self.sides;
        loop {
            let (index, property) = (self.next, self.properties.get(self.next)?);
            self.next += 1;
            let (model, order) = (property.model(), property.spec.compare);
            let old = View::new(property.field_value(left.value)?, model);
            let new = View::new(property.field_value(right.value)?, model);
            if property.is_ignored() || (order.is_none() && is_small(old) && old.equal(new)) {
                continue;
            }
            return Some(Diff {
                left: Some(old.into()),
                right: Some(new.into()),
                place: ChildAddress::Property(right.into(), index),
                secret: self.secret || property.flags.has(Flags::SECRET),
                order,
            });
        }
    }
}

/// Whether comparing it takes less than setting out to pair its parts.
#[inline]
fn is_small(view: View<'_>) -> bool {
    match view.model.structure() {
        Structure::Leaf(_) => true,
        Structure::List(list) => match list.ops.len(view.value) {
            0 => true,
            len => len <= FEW && is_leaf(list.element()),
        },
        Structure::Map(map) => map.ops.len(view.value) <= FEW && is_leaf(map.value()),
        Structure::Optional(option) => is_leaf(option.inner()),
        Structure::Bean(meta) => {
            let mut parts = meta.active(view.value).properties();
            parts.all(|part| is_leaf(part.model()))
        }
        Structure::Pointer(_) | Structure::Dynamic(_) => false,
    }
}

#[inline]
fn is_leaf(model: &Model) -> bool {
    matches!(model.structure(), Structure::Leaf(_))
}
