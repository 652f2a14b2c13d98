//! The id that a patch expects of a bean.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::change::Name;
use super::recorded::holds;
use crate::build::Stack;
use crate::diff::{IdProperty, Identity, step_by_id};
use crate::model::{BeanView, Flags, View};
use crate::path::Step;
use crate::value::Value;

/// A copy of an id. The empty one expects nothing.
#[derive(Clone, Default, PartialEq)]
pub(super) struct RecordedId(pub(super) Box<[IdPart]>);

#[derive(Clone, PartialEq)]
pub(super) struct IdPart {
    /// That of its property, if a path may select by it. Format 1 has none.
    pub(super) name: Option<Name>,
    pub(super) value: Value,
}

/// How a value fails to have an id.
pub(super) enum IdMismatch<'a> {
    NoId,
    Other(&'a IdPart, IdProperty<'a>),
}

impl RecordedId {
    pub(super) fn of(identity: Option<Identity<'_>>) -> Self {
        let part = |id: IdProperty<'_>| IdPart {
            name: id
                .name_in_paths()
                .map(|name| match id.bean.meta_property(id.at) {
                    Some(property) => property.name().into(),
                    None => name.to_string().into(),
                }),
            value: id.value().view().to_value(),
        };
        identity.map_or_else(Self::default, |id| {
            Self(id.properties().map(part).collect())
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// As [`Identity::step`].
    pub(super) fn step(&self) -> Option<Step<'static>> {
        match &*self.0 {
            [only] => step_by_id(only.name.as_ref()?, View::of(&only.value)),
            _ => None,
        }
    }

    pub(super) fn mismatch<'a>(&'a self, found: View<'a>, stack: Stack) -> Option<IdMismatch<'a>> {
        if self.is_empty() {
            return None;
        }
        match Identity::of(found) {
            Some(identity) => self.first_other(identity.properties(), stack),
            None => self.first_other(self.by_name(found).into_iter(), stack),
        }
    }

    /// A bean from a document does not know which of its properties make its id.
    fn by_name<'a>(&self, found: View<'a>) -> Vec<IdProperty<'a>> {
        let Some(bean @ BeanView::Dynamic(_)) = found.as_bean() else {
            return Vec::new();
        };
        let places = self
            .0
            .iter()
            .map_while(|part| bean.position(part.name.as_ref()?));
        let property = |at| IdProperty {
            bean,
            at,
            is_secret: bean.flags(at).has(Flags::SECRET),
        };
        places.map(property).collect()
    }

    fn first_other<'a>(
        &'a self,
        mut found: impl Iterator<Item = IdProperty<'a>>,
        stack: Stack,
    ) -> Option<IdMismatch<'a>> {
        for part in &self.0 {
            let Some(own) = found.next() else {
                return Some(IdMismatch::NoId);
            };
            // Another variant may have another type of id.
            if !holds(own.value().view(), &part.value, own.order(), stack).unwrap_or(false) {
                return Some(IdMismatch::Other(part, own));
            }
        }
        found.next().map(|_| IdMismatch::NoId)
    }
}
