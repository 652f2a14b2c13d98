//! Builds a bean whose type is known only at run time.

use alloc::boxed::Box;

use super::BeanBuilder;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{DynBean, MetaBean, Model, Owned, Readable, Structure, View, ViewMut, Writable};

impl BeanBuilder<'_> {
    /// As [`build`](Self::build), where the type cannot be named, as after
    /// [`Registry::by_name`](crate::Registry::by_name).
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build); `TypeMismatch` for a model that was built by hand.
    pub fn build_dyn(self) -> Result<Box<dyn DynBean>> {
        let model = self.active.spec.model.map(|model| model());
        let Some((model, Structure::Bean(meta))) = model.map(|model| (model, model.structure()))
        else {
            let message = "a model that was built by hand does not know its type: use `build`";
            return Err(Error::new(ErrorKind::TypeMismatch, message));
        };
        let mut slot = model.new_slot();
        self.build_in(&mut *slot)?;
        Ok(Box::new(Built { slot, model, meta }))
    }
}

/// Stands in for the bean's own `impl DynBean`, which would have to be compiled for every derived
/// type, used or not.
struct Built {
    slot: Owned,
    model: &'static Model,
    meta: &'static MetaBean,
}

impl Readable for Built {
    fn __view(&self) -> View<'_> {
        View::in_slot(&*self.slot, self.model).unwrap_or_else(|| empty())
    }
}

impl Writable for Built {
    fn __view_mut(&mut self) -> ViewMut<'_> {
        ViewMut::new(self.slot.value_mut().unwrap_or_else(|| empty()), self.model)
    }
}

impl DynBean for Built {
    fn dyn_meta_bean(&self) -> &'static MetaBean {
        self.meta
    }

    fn __into_slot(self: Box<Self>) -> Owned {
        self.slot
    }
}

fn empty() -> ! {
    unreachable!("a build that succeeds fills its slot")
}
