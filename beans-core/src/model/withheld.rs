//! What a client is not shown. The type alone decides, so that a gap says nothing of a value.

use super::{BeanView, Flags, MetaBean, MetaProperty, Model, Structure, Style, Tagging};
use crate::limits::MAX_MODELS_SEARCHED;

#[doc(hidden)]
impl Model {
    /// Whether its document cannot be shown without a secret: it has no key to leave out, or a
    /// function writes it.
    #[inline]
    pub fn is_withheld(&self) -> bool {
        !matches!(self.structure(), Structure::Leaf(_))
            && self.withholds(&mut { MAX_MODELS_SEARCHED })
    }

    /// A secret that lies past the `budget` is still withheld, as `null`, when a writer comes to it.
    fn withholds(&self, budget: &mut usize) -> bool {
        let Some(rest) = budget.checked_sub(1) else {
            return false;
        };
        *budget = rest;
        let meta = match self.structure() {
            Structure::Leaf(_) | Structure::Dynamic(_) => return false,
            Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
                return wrapper.inner().withholds(budget);
            }
            Structure::List(list) => return list.element().withholds(budget),
            Structure::Map(set) if set.is_set() => return set.key().withholds(budget),
            Structure::Map(map) => {
                return map.key().holds_secret() || map.value().withholds(budget);
            }
            Structure::Bean(meta) if meta.form.spec.adapter.write.is_some() => {
                return self.holds_secret();
            }
            Structure::Bean(meta) => meta,
        };
        let untagged = |variant: &&MetaBean| variant.form.spec.tagging == Tagging::Untagged;
        (meta.variants().filter(untagged).chain([meta]))
            .filter(|bare| matches!(bare.style(), Style::Newtype | Style::Transparent))
            .any(|bare| bare.stored().iter().any(|only| only.withholds(budget)))
    }
}

#[doc(hidden)]
impl MetaProperty {
    /// Whether it is a secret, or cannot be shown without one.
    #[inline]
    pub fn is_withheld(&self) -> bool {
        self.withholds(&mut { MAX_MODELS_SEARCHED })
    }

    fn withholds(&self, budget: &mut usize) -> bool {
        match self.member().adapter.write {
            _ if self.is_secret() => true,
            Some(_) => self.model().holds_secret(),
            None => self.model().withholds(budget),
        }
    }
}

impl BeanView<'_> {
    /// Whether a client is not shown the property at `index`.
    #[inline]
    pub fn withholds(self, index: usize) -> bool {
        match self.meta_property(index) {
            Some(property) => property.is_withheld(),
            None => self.flags(index).has(Flags::SECRET),
        }
    }
}
