//! Tells whether a walk over models has met a bean before.

use core::any::TypeId;

use beans_core::__private::Style;

use crate::{MetaBean, Model};

/// The same for one bean's model in every build. An address alone is not, since the compiler may
/// copy the model of a generic type; nor is a `TypeId`, since a type can have many models built by
/// hand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Identity(TypeId, Option<*const MetaBean>);

impl Identity {
    pub(super) fn of(model: &Model, meta: &MetaBean) -> Self {
        let is_by_hand = meta.spec().construct.is_none() && meta.style() != Style::Enum;
        Self(model.type_id(), is_by_hand.then_some(meta))
    }
}
