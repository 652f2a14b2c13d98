//! What a Joda writer works out once for each type that a document has many values of.
//!
//! It is kept by the writer and not in the model, so that it costs no compile time.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;

use super::common_leaf::LeafType;
use super::output::{Output, Spelt};
use crate::{MetaBean, Result};

/// A small document is written sooner than its layouts are worked out.
const BEANS_BEFORE_LAYOUTS: usize = 64;

/// Writes what stands before the value of the property with this name.
pub(crate) type Spell = fn(&mut Output<'_>, &str) -> Result<()>;

/// The layouts of the types that a writer has met.
#[derive(Default)]
pub(crate) struct Layouts {
    beans: usize,
    /// By the address of the meta-bean, which is borrowed for as long as the writer lives.
    known: BTreeMap<usize, Option<Rc<Layout>>>,
}

/// A struct or a variant.
pub(crate) struct Layout {
    pub(crate) columns: Vec<Column>,
    /// Whether some property may be `None`.
    pub(crate) has_optional: bool,
    /// Whether some property has a Java declaration.
    pub(crate) has_java: bool,
}

/// A stored property.
pub(crate) struct Column {
    key: Spelt,
    pub(crate) leaf: Option<LeafType>,
}

impl Layouts {
    /// The layout of a struct or a variant, if it pays and `spell` can spell its keys.
    #[inline]
    pub(crate) fn of(&mut self, meta: &MetaBean, spell: Spell) -> Option<Rc<Layout>> {
        if self.beans < BEANS_BEFORE_LAYOUTS {
            self.beans += 1;
            return None;
        }
        let address = core::ptr::from_ref(meta).addr();
        match self.known.get(&address) {
            Some(known) => known.clone(),
            None => self.learn(address, meta, spell),
        }
    }

    #[cold]
    #[inline]
    fn learn(&mut self, address: usize, meta: &MetaBean, spell: Spell) -> Option<Rc<Layout>> {
        let columns = meta.stored().iter().map(|property| {
            let spelt = Output::collect(|out| spell(out, property.name())).ok()?;
            Some(Column {
                key: Spelt::new(spelt),
                leaf: LeafType::of(property.model()),
            })
        });
        let layout = columns.collect::<Option<_>>().map(|columns| {
            Rc::new(Layout {
                columns,
                has_java: meta.stored().iter().any(|p| p.spec().java.is_some()),
                has_optional: meta.stored().iter().any(|p| p.model().is_optional()),
            })
        });
        self.known.entry(address).or_insert(layout).clone()
    }
}

impl Column {
    /// Writes the key, or all but its first byte.
    #[inline(always)]
    pub(crate) fn write_key(&self, out: &mut Output<'_>, skip_first: bool) {
        self.key.write(out, skip_first);
    }
}
