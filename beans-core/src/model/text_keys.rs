//! Whether the keys of a map can be those of an object.

use super::{Map, MetaBean, Model, Structure, Style, Tagging, Versioning};
use crate::limits::MAX_NEWTYPES;

/// How many of a type's values can be an object's key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextKeys {
    /// The map is an object.
    All,
    /// Its keys tell.
    Some,
    /// It is a list of pairs.
    None,
}

impl TextKeys {
    /// That of a map's keys.
    #[inline]
    pub fn of(map: &Map) -> Self {
        Self::of_type(map.key(), 0)
    }

    fn of_type(key: &Model, wrappers: usize) -> Self {
        let meta = match key.visible().structure() {
            _ if wrappers == MAX_NEWTYPES => return Self::None,
            Structure::Leaf(_) => return Self::All,
            Structure::Dynamic(_) => return Self::Some,
            Structure::Optional(option) => {
                return match Self::of_type(option.inner(), wrappers + 1) {
                    Self::None => Self::None,
                    _ => Self::Some,
                };
            }
            Structure::Bean(meta) if meta.form().versioning == Versioning::None => meta,
            _ => return Self::None,
        };
        let units = meta.variants().filter(|v| v.style() == Style::Unit).count();
        let spec = meta.form().spec;
        let is_adapted = |meta: &MetaBean| {
            meta.form().spec.adapter.write.is_some()
                || meta
                    .stored()
                    .iter()
                    .any(|property| property.member().adapter.write.is_some())
        };
        match (meta.style(), meta.stored()) {
            // Only the values tell.
            _ if spec.has_untagged || is_adapted(meta) || meta.variants().any(is_adapted) => {
                Self::Some
            }
            _ if spec.tagging != Tagging::External => Self::None,
            (Style::Newtype, [inner]) => Self::of_type(inner.model(), wrappers + 1),
            (Style::Enum, _) if units == meta.variants().len() => Self::All,
            (Style::Enum, _) if units > 0 => Self::Some,
            _ => Self::None,
        }
    }
}
