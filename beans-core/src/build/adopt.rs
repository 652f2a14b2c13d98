//! Takes in a value that a user's own function has made.

use core::any::Any;

use super::{Gate, Target};
use crate::error::Result;
use crate::model::{MetaBean, Slot, Soundness, Structure};

impl Target<'_> {
    /// Has `fill` put a value in, and then runs every check in it.
    pub fn adopt(self, fill: &mut dyn FnMut(&mut dyn Slot) -> Result<()>) -> Result<()> {
        if let Err(error) = fill(self.slot) {
            return self.gate.absorb(error.masked_if(self.model.holds_secret()));
        }
        match (self.model.structure(), self.slot.value_mut()) {
            (Structure::Bean(meta), Some(bean)) => {
                let mark = self.gate.mark();
                if meta.spec.pre_build.is_none() {
                    self.gate.validate_properties(meta, bean, mark, &|_| true);
                }
                self.gate.admit(meta, bean, mark);
            }
            _ => self.validate(),
        }
        Ok(())
    }
}

impl Gate {
    /// Puts a bean that was made of its fields to its `try_from`. Only with `into` is it certain
    /// that what the bean writes is what `try_from` takes.
    #[cold]
    pub(super) fn check_conversion(&mut self, meta: &MetaBean, bean: &dyn Any, mark: usize) {
        if meta.form.spec.adapter.write.is_some()
            && !self.trusting
            && self.mark() == mark
            && let Err(error) = meta.reconvert(bean)
        {
            for violation in error.violations() {
                self.note(Soundness::Invalid, violation.clone());
            }
        }
    }
}
