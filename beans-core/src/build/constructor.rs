//! Looks over what a constructor that was given by hand has made.

use alloc::format;
use alloc::vec::Vec;
use core::any::Any;

use super::Gate;
use crate::error::{Message, Violation};
use crate::model::{
    Construct, MetaBean, MetaProperty, Owned, Soundness, Structure, View, simple_name,
};

impl MetaBean {
    /// The places of the values that its constructor left in `slots`, and that the `bean` which it
    /// made does not give.
    pub(crate) fn dropped(&self, slots: &[Owned], bean: &dyn Any) -> Vec<usize> {
        let is_dropped = |index: &usize| {
            let property = &self.stored()[*index];
            let given = View::in_slot(&*slots[*index], property.model());
            given.is_some_and(|given| {
                !property
                    .read(bean)
                    .is_some_and(|own| own.view().equal(given))
            })
        };
        (0..slots.len()).filter(is_dropped).collect()
    }

    /// The violation for one of those.
    pub(crate) fn loses(&self, index: usize) -> Violation {
        let (bean, name) = (simple_name(self.name()), self.stored()[index].name);
        let text =
            format!("the constructor of {bean} does not take `{name}`, so its value would be lost");
        Violation::uncoded(Message::plain(text))
    }
}

impl View<'_> {
    /// The places of the properties that a constructor given by hand for an immutable bean does not
    /// take. They change only as the others do, so a patch comes to them last.
    #[inline]
    pub fn untaken(self) -> Vec<usize> {
        match self.model.structure() {
            Structure::Bean(meta) if meta.custom.is_some() => self.untaken_of(meta),
            _ => Vec::new(),
        }
    }

    fn untaken_of(self, meta: &MetaBean) -> Vec<usize> {
        let find = |construct: &Construct| {
            let copy = |property: &MetaProperty| property.read(self.value)?.view().copy().ok();
            let mut slots: Vec<_> = meta.stored().iter().map(copy).collect::<Option<_>>()?;
            construct(&mut *self.model.new_slot(), meta.stored(), &mut slots).ok()?;
            Some(
                (0..slots.len())
                    .filter(|at| slots[*at].value().is_some())
                    .collect(),
            )
        };
        let custom = meta.custom.as_ref().filter(|_| meta.is_immutable());
        custom
            .and_then(|custom| find(custom.construct.as_deref()?))
            .unwrap_or_default()
    }
}

impl Gate {
    /// Notes each value that was `given` and that `bean` has lost, and each bean inside that the
    /// constructor made invalid. `slots` are as it left them.
    pub(super) fn look_over(
        &mut self,
        meta: &MetaBean,
        (slots, given): (&[Owned], &dyn Fn(usize) -> bool),
        bean: &dyn Any,
        start: usize,
    ) {
        let active = meta.active(bean);
        for index in active
            .dropped(slots, bean)
            .into_iter()
            .filter(|index| given(*index))
        {
            let mark = self.mark();
            self.note(Soundness::Invalid, active.loses(index));
            self.prefix_property(mark, (meta, active, index));
        }
        self.validate_properties(meta, bean, start, &|_| true);
    }
}
