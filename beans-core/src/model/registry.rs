//! Finds meta-beans by name or by type.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt;

use super::{MetaBean, Model, Structure, simple_name};
use crate::Modeled;

/// A set of meta-beans, for code that learns at run time which type it needs. There is no global
/// one.
///
/// ```
/// use beans::{Registry, prelude::*};
///
/// #[derive(Bean)]
/// #[bean(name = "org.example.Address")]
/// struct Address {
///     city: String,
/// }
///
/// #[derive(Bean)]
/// struct Person {
///     homes: Vec<Address>,
/// }
///
/// let mut registry = Registry::new();
/// registry.register::<Person>();
/// assert_eq!(registry.by_name("Address").unwrap().name(), "org.example.Address");
/// ```
#[derive(Clone, Default)]
pub struct Registry {
    all: Vec<&'static MetaBean>,
    by_type: BTreeMap<TypeId, &'static MetaBean>,
    by_simple_name: BTreeMap<&'static str, Vec<(TypeId, &'static MetaBean)>>,
}

// What touches the maps is `inline`, so that only a program that has a registry compiles them.
impl Registry {
    /// An empty registry.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `T` and every struct and enum that it can hold, other than those of std. Adding a type
    /// again changes nothing.
    pub fn register<T: Modeled>(&mut self) -> &mut Self {
        for model in T::model().reachable() {
            if let Structure::Bean(meta) = model.structure()
                && !meta.name().is_empty()
                && !meta.spec.is_std
            {
                self.add(model, meta);
            }
        }
        self
    }

    #[inline]
    fn add(&mut self, model: &Model, meta: &'static MetaBean) {
        let id = model.described_type();
        let namesakes = self
            .by_simple_name
            .entry(simple_name(meta.name()))
            .or_default();
        if namesakes
            .iter()
            .any(|known| (known.0, known.1.name()) == (id, meta.name()))
        {
            return;
        }
        namesakes.push((id, meta));
        self.all.push(meta);
        // A type's own model goes before a second view that some field has of it.
        let known = self.by_type.entry(id).or_insert(meta);
        if model.is_own {
            *known = meta;
        }
    }

    /// The meta-bean with this name, or else with this part after the last dot of its name. It is
    /// `None` if the name fits several, as it does for two uses of one generic type.
    #[inline]
    pub fn by_name(&self, name: &str) -> Option<&'static MetaBean> {
        let namesakes = self.by_simple_name.get(simple_name(name))?;
        let mut exact = namesakes.iter().filter(|(_, meta)| meta.name() == name);
        match (exact.next(), exact.next(), namesakes.as_slice()) {
            (Some((_, meta)), None, _) => Some(meta),
            (None, _, [(_, meta)]) if !name.contains('.') => Some(meta),
            _ => None,
        }
    }

    /// The meta-bean of a type.
    #[inline]
    pub fn by_type_id(&self, id: TypeId) -> Option<&'static MetaBean> {
        self.by_type.get(&id).copied()
    }

    /// The meta-beans, in the order in which they were reached.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &'static MetaBean> {
        self.all.iter().copied()
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(self.iter().map(MetaBean::name))
            .finish()
    }
}
