//! A flattened struct as the superclass, whose properties stand in line with its bean's.

use alloc::vec::Vec;

use beans_core::__private::formats::{MAX_WRAPPERS_PER_NODE, Style, Versioning};

use crate::{MetaBean, MetaProperty};

/// Whether the document of a struct or a variant has anything but each of its stored properties.
#[inline]
pub(super) fn is_rearranged(active: &MetaBean) -> bool {
    let is_special = |property: &MetaProperty| {
        property.is_flattened() || property.is_unwritten() || property.is_unread()
    };
    active.form().spec.is_declared
        && (version_field(active).is_some() || active.stored().iter().any(is_special))
}

/// The struct that a property holds, if it is the superclass.
#[inline]
pub(super) fn superclass(property: &MetaProperty) -> Option<&MetaBean> {
    let meta = (property.is_flattened() && !property.is_unwritten())
        .then(|| property.model().meta_bean())??;
    matches!(meta.style(), Style::Named | Style::Unit).then_some(meta)
}

/// The property that holds a struct's version, if it has one.
#[inline]
pub(super) fn version_field(meta: &MetaBean) -> Option<&'static str> {
    let form = meta.form();
    form.spec
        .version_field
        .filter(|_| meta.style() == Style::Named && form.versioning != Versioning::None)
}

/// A struct or a variant, and its superclasses at every level.
pub(super) struct Lineage<'m> {
    /// The nearest first.
    classes: Vec<&'m MetaBean>,
}

impl<'m> Lineage<'m> {
    #[inline]
    pub(super) fn of(active: &'m MetaBean) -> Self {
        let (mut classes, mut done) = (alloc::vec![active], 0);
        // A struct can flatten a box of itself, though it then has no values.
        while let Some(&class) = classes
            .get(done)
            .filter(|_| done < MAX_WRAPPERS_PER_NODE.into())
        {
            classes.extend(class.stored().iter().filter_map(superclass));
            done += 1;
        }
        Self { classes }
    }

    #[inline]
    fn properties(&self) -> impl Iterator<Item = &'m MetaProperty> {
        let all = self.classes.iter().flat_map(|class| class.stored());
        all.filter(|property| superclass(property).is_none())
    }

    /// The names of all the properties.
    #[inline]
    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.properties().map(MetaProperty::name)
    }

    /// The nearest property that has this name, or else this alias.
    #[inline]
    pub(super) fn property(&self, name: &str) -> Option<&'m MetaProperty> {
        let by_name = self.properties().find(|property| property.name() == name);
        by_name.or_else(|| {
            self.properties()
                .find(|property| property.aliases().contains(&name))
        })
    }

    /// Whether a property is of one of the classes.
    #[inline]
    pub(super) fn has(&self, property: &MetaProperty) -> bool {
        self.properties().any(|own| core::ptr::eq(own, property))
    }

    /// The classes that have a version. A document has room for that of one.
    #[inline]
    pub(super) fn versioned(&self) -> impl Iterator<Item = &'m MetaBean> {
        self.classes
            .iter()
            .copied()
            .filter(|class| class.version() > 1 || version_field(class).is_some())
    }

    /// Whether `name` is that of the property which holds the version.
    #[inline]
    pub(super) fn is_version_field(&self, name: &str) -> bool {
        self.versioned()
            .any(|class| version_field(class) == Some(name))
    }
}
