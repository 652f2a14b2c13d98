//! Follows the links between models.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, ptr};

use super::{MetaBean, MetaProperty, Model, Structure};

impl Model {
    /// This model and all that it holds at any depth, each once, in definition order.
    #[doc(hidden)]
    pub fn reachable(&self) -> impl Iterator<Item = &Model> {
        let (mut pending, mut seen) = (vec![self], Vec::new());
        iter::from_fn(move || {
            let model = loop {
                let model = pending.pop()?;
                let address = ptr::from_ref(model).addr();
                if let Err(place) = seen.binary_search(&address) {
                    seen.insert(place, address);
                    break model;
                }
            };
            match model.structure() {
                Structure::Leaf(_) | Structure::Dynamic(_) => {}
                Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
                    pending.push(wrapper.inner());
                }
                Structure::List(list) => pending.push(list.element()),
                Structure::Map(map) => pending.extend([map.value(), map.key()]),
                Structure::Bean(meta) => {
                    pending.extend(meta.all_properties().rev().map(MetaProperty::model));
                }
            }
            Some(model)
        })
    }

    /// Whether a value of this type can have a `Value` in it.
    #[doc(hidden)]
    pub fn holds_dynamic(&self) -> bool {
        self.reachable()
            .any(|model| matches!(model.structure(), Structure::Dynamic(_)))
    }

    /// Whether a value of this type can have a secret in it.
    #[doc(hidden)]
    pub fn holds_secret(&self) -> bool {
        if let Structure::Leaf(_) = self.structure() {
            return false;
        }
        let mut beans = self.reachable().filter_map(Model::meta_bean);
        beans.any(|bean| bean.all_properties().any(MetaProperty::is_secret))
    }
}

impl MetaBean {
    /// Whether a bean of this type can have a secret in it.
    #[doc(hidden)]
    pub fn holds_secret(&self) -> bool {
        self.all_properties()
            .any(|p| p.is_secret() || p.model().holds_secret())
    }

    /// Its own properties and those of its variants.
    #[doc(hidden)]
    pub fn all_properties(&self) -> impl DoubleEndedIterator<Item = &MetaProperty> {
        let in_variants = self.variants().flat_map(MetaBean::properties);
        self.properties().chain(in_variants)
    }
}
