//! Two values of one derived struct or variant. It is the usual case, in which nothing has to be
//! matched by name and every field can be lent.

use core::{mem, ptr};

use super::Diff;
use super::children::ChildAddress;
use crate::model::{Flags, MetaBean, MetaProperty, Mismatch, Structure, Style, View};

/// The properties that are not known to be equal.
#[derive(Clone)]
pub(super) struct Twins<'a> {
    sides: [View<'a>; 2],
    pub(super) active: &'a MetaBean,
    /// The stored ones.
    properties: &'a [MetaProperty],
    next: usize,
    /// That of the next property.
    mismatch: Mismatch,
}

/// One property of both.
pub(super) struct Twin<'a> {
    pub(super) property: &'a MetaProperty,
    index: usize,
    mismatch: Mismatch,
}

impl<'a> Twins<'a> {
    /// It starts where `mismatch` leads.
    #[inline]
    pub(super) fn of(left: View<'a>, right: View<'a>, mismatch: Mismatch) -> Option<Self> {
        let (old, active) = derived(left)?;
        let (new, _) = derived(right).filter(|(_, other)| ptr::eq(active, *other))?;
        let properties = active.stored();
        let (mut next, mismatch) = mismatch.step().unwrap_or_default();
        // A step does not count what is ignored.
        let mut at = 0;
        while active.flags.has(Flags::IGNORE) && at <= next && at < properties.len() {
            if properties[at].is_ignored() {
                next += 1;
            }
            at += 1;
        }
        Some(Self {
            sides: [old, new],
            active,
            properties,
            next,
            mismatch,
        })
    }

    /// The number of properties that are compared.
    pub(super) fn compared(&self) -> usize {
        match self.active.flags.has(Flags::IGNORE) {
            true => self.properties.iter().filter(|p| !p.is_ignored()).count(),
            false => self.properties.len(),
        }
    }

    /// The next property that is compared.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Twin<'a>> {
        loop {
            let (index, property) = (self.next, self.properties.get(self.next)?);
            self.next += 1;
            if !property.is_ignored() {
                let mismatch = mem::take(&mut self.mismatch);
                return Some(Twin {
                    property,
                    index,
                    mismatch,
                });
            }
        }
    }

    /// Both values of a property, unless they are found equal. Only those whose comparison is
    /// compiled are compared, since no other says where it ended, and each bean above a change would
    /// go through them again.
    #[inline]
    pub(super) fn unless_equal(&self, twin: &Twin<'a>) -> Option<([View<'a>; 2], Mismatch)> {
        let (property, model) = (twin.property, twin.property.model());
        let old = property.field_value(self.sides[0].value)?;
        let new = property.field_value(self.sides[1].value)?;
        let mismatch = match model.same {
            Some(same) if !twin.mismatch.is_found() && property.spec.compare.is_none() => {
                Some(same(old, new)).filter(|own| own.is_found())?
            }
            _ => twin.mismatch,
        };
        Some(([View::new(old, model), View::new(new, model)], mismatch))
    }

    /// The diff of the next property that may differ.
    #[inline]
    pub(super) fn next_diff(&mut self, secret: bool) -> Option<Diff<'a>> {
        loop {
            let twin = self.next()?;
            if let Some(([old, new], mismatch)) = self.unless_equal(&twin) {
                return Some(Diff {
                    left: Some(old.into()),
                    right: Some(new.into()),
                    place: ChildAddress::Property(self.sides[1].into(), twin.index),
                    secret: secret || twin.property.is_secret(),
                    order: twin.property.spec.compare,
                    mismatch,
                });
            }
        }
    }
}

/// The derived bean that is [present](View::present), and its struct or variant, unless that is a
/// unit.
#[inline]
pub(super) fn derived(view: View<'_>) -> Option<(View<'_>, &MetaBean)> {
    match view.model.structure() {
        Structure::Bean(meta) if meta.style() == Style::Named => {
            meta.custom.is_none().then_some((view, meta))
        }
        Structure::Leaf(_) | Structure::List(_) => None,
        _ => any_derived(view),
    }
}

fn any_derived(view: View<'_>) -> Option<(View<'_>, &MetaBean)> {
    match view.model.structure() {
        Structure::Bean(meta) if meta.style() != Style::Transparent => {
            let is_derived = meta.custom.is_none() && !meta.form.spec.is_opaque;
            let active = is_derived.then(|| meta.active(view.value))?;
            (active.style() != Style::Unit).then_some((view, active))
        }
        Structure::Optional(option) => {
            derived(View::new(option.ops.get(view.value)?, option.inner()))
        }
        _ => derived(view.unwrapped()?),
    }
}
