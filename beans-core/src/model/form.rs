//! What a type looks like as a document. Every writer, reader, patch and schema asks this.

use super::{BeanView, MetaBean, MetaProperty, Slot, Style};

/// The member of an object that holds the version.
pub const VERSION_KEY: &str = "@version";

/// What stands around the contents of a struct or an enum, whose own shape is their [`Style`].
#[derive(Clone, Copy, Debug)]
pub struct Form {
    /// Where the version stands.
    pub versioning: Versioning,
}

/// Where a type's version stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Versioning {
    /// Nowhere, as for version 1.
    None,
    /// First among the members of its object.
    Member,
    /// In an object of its own, which has the rest under the type's name.
    Envelope,
}

impl Form {
    pub(crate) const fn new(style: Style, version: u32) -> Self {
        let versioning = match style {
            _ if version == 1 => Versioning::None,
            Style::Named => Versioning::Member,
            _ => Versioning::Envelope,
        };
        Self { versioning }
    }
}

/// What a property is where a document leaves it out.
#[derive(Clone, Copy)]
pub enum Absent {
    /// Its own default, with which this fills its slot.
    OwnDefault(fn(&mut dyn Slot)),
    /// What it is in the default of its struct.
    BeanDefault,
    /// `None`.
    None,
    /// Missing.
    Missing,
}

impl Absent {
    /// Whether it is a default. Only those are taken for the end of a list that is too short.
    pub fn is_default(self) -> bool {
        matches!(self, Self::OwnDefault(_) | Self::BeanDefault)
    }
}

#[doc(hidden)]
impl MetaBean {
    #[inline]
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// What a property of this struct, or of a variant of this enum, is where it is left out.
    #[inline]
    pub fn absent(&self, property: &MetaProperty) -> Absent {
        match property.spec.default {
            Some(default) => Absent::OwnDefault(default),
            None if self.spec.default => Absent::BeanDefault,
            None if property.model().is_optional() => Absent::None,
            None => Absent::Missing,
        }
    }
}

impl BeanView<'_> {
    /// The form of its type.
    #[inline]
    pub fn form(self) -> Form {
        match self {
            Self::Typed { meta, .. } => meta.form,
            Self::Dynamic(_) if self.variant().is_some() => Form::new(Style::Enum, self.version()),
            Self::Dynamic(_) => Form::new(self.style(), self.version()),
        }
    }
}
