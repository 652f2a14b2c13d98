//! Puts a value to its type's `try_from` again.

use core::any::Any;

use super::Outline;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{BeanView, MetaBean, Offer, Owned, simple_name};

impl MetaBean {
    /// What `bean` becomes when it is written and read. The refusal of `try_from` is `Invalid`.
    pub(crate) fn reconvert(&self, bean: &dyn Any) -> Result<Option<Owned>> {
        let (Some(model), Some(read)) = (self.spec.model, self.form.spec.adapter.read) else {
            return Ok(None);
        };
        let (written, mut slot) = (
            Outline::unversioned(BeanView::typed(bean, self)).to_plain()?,
            model().new_slot(),
        );
        match read.read_value(&Offer::new(&written, true), &mut *slot) {
            Ok(()) => Ok(Some(slot)),
            Err(refusal) if refusal.kind() == ErrorKind::Invalid => {
                Err(refusal.masked_if(model().holds_secret()))
            }
            Err(_) => {
                let name = simple_name(self.name());
                let message = format_args!(
                    "{name} cannot be changed in part, since its `try_from` does not read what \
                     it writes; give it `into`"
                );
                Err(Error::new(ErrorKind::ReadOnly, message))
            }
        }
    }
}
