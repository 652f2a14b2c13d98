//! Property names, spelt once for each type that a document has many values of.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;

use crate::MetaBean;
use crate::format::json_tokens::SpeltKey;

/// A small document is written sooner than its keys are spelt.
const OBJECTS_BEFORE_SPELLING: usize = 64;

/// This is kept by the writer and not in the model, so that it costs no compile time.
#[derive(Default)]
pub(super) struct Keys {
    objects: usize,
    /// By the address of the meta-bean, which is borrowed for as long as the writer lives.
    spelt: BTreeMap<usize, Option<Rc<[SpeltKey]>>>,
}

impl Keys {
    /// The keys of a struct's or a variant's stored properties, if spelling them pays.
    #[inline]
    pub(super) fn of(&mut self, meta: &MetaBean) -> Option<Rc<[SpeltKey]>> {
        if self.objects < OBJECTS_BEFORE_SPELLING {
            self.objects += 1;
            return None;
        }
        let address = core::ptr::from_ref(meta).addr();
        match self.spelt.get(&address) {
            Some(known) => known.clone(),
            None => self.spell(address, meta),
        }
    }

    #[cold]
    fn spell(&mut self, address: usize, meta: &MetaBean) -> Option<Rc<[SpeltKey]>> {
        let keys = meta
            .stored()
            .iter()
            .map(|property| SpeltKey::new(property.name()));
        self.spelt.entry(address).or_insert(keys.collect()).clone()
    }
}
