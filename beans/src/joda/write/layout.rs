//! What the writers work out once for each derived struct or variant.

use alloc::vec::Vec;

use beans_core::__private::formats::LeafType;

use crate::per_type::PerRecord;
use crate::{MetaBean, MetaProperty};

pub(super) struct Layout {
    pub(super) columns: Vec<Column>,
    /// Whether some property may be `None`.
    pub(super) has_optional: bool,
    /// Whether some property has a Java declaration.
    pub(super) has_java: bool,
}

/// A stored property.
pub(crate) struct Column {
    #[cfg(feature = "binary")]
    pub(crate) key: crate::io::output::Spelt,
    pub(super) leaf: Option<LeafType>,
}

impl Layout {
    #[inline]
    pub(super) fn of(active: &MetaBean) -> Option<&'static Self> {
        static KNOWN: PerRecord<Layout> = PerRecord::new();
        KNOWN.get(active.spec().model?(), active, move || Self::learn(active))
    }

    #[inline]
    fn learn(active: &MetaBean) -> Option<Self> {
        let column = |property: &MetaProperty| {
            Some(Column {
                #[cfg(feature = "binary")]
                key: crate::joda::binary::spell_key(property.name()).ok()?,
                leaf: LeafType::of(property.model()),
            })
        };
        let stored = active.stored();
        Some(Self {
            columns: stored.iter().map(column).collect::<Option<_>>()?,
            has_java: stored.iter().any(|own| own.spec().java.is_some()),
            has_optional: stored.iter().any(|own| own.model().is_optional()),
        })
    }
}
