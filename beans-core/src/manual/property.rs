//! Reads and changes a property through the closures that were given for it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;

use super::construct::{no_constructor, refusal};
use crate::error::{Error, Message, Result, Violation};
use crate::model::{CustomAccess, MetaBean, ModelRef, Modify, Owned, Ref, View, cast, cast_mut};

type Borrow<T, V> = dyn Fn(&T) -> &V + Send + Sync;
type BorrowMut<T, V> = dyn Fn(&mut T) -> &mut V + Send + Sync;
type Store<T, V> = dyn Fn(&mut T, V) -> Result<(), Message> + Send + Sync;

pub(super) enum Getter<T, V> {
    Borrows(Box<Borrow<T, V>>),
    Computes(Box<dyn Fn(&T) -> V + Send + Sync>),
}

/// A property with no setter. It changes only if its bean is made anew.
impl<T: Any, V: Any> CustomAccess for Getter<T, V> {
    fn get<'a>(&self, bean: &'a dyn Any, model: &'a ModelRef) -> Ref<'a> {
        match self {
            Self::Borrows(get) => View::new(get(cast(bean)), model.get()).into(),
            Self::Computes(get) => Ref::computed(Box::new(get(cast(bean))), model.clone()),
        }
    }

    fn is_lent(&self) -> bool {
        false
    }

    fn modify(
        &self,
        bean: &mut dyn Any,
        meta: &MetaBean,
        index: usize,
        change: Modify<'_>,
    ) -> Result<()> {
        let custom = meta.custom.as_deref();
        let construct = custom.and_then(|custom| custom.construct.as_ref());
        let construct = construct.ok_or_else(no_constructor::<T>)?;
        let copies = || -> Result<Vec<Owned>> {
            let values = meta.stored().iter().filter_map(|p| p.read(bean));
            values.map(|value| value.view().copy()).collect()
        };
        let make = |mut slots: Vec<Owned>| {
            let mut made = None::<T>;
            construct(&mut made, meta.stored(), &mut slots)?;
            let made = made.ok_or_else(no_constructor::<T>)?;
            Ok::<_, Error>((meta.dropped(&slots, &made), made))
        };
        let mut changed = copies()?;
        changed[index].value_mut().map_or(Ok(()), change)?;
        let (mut dropped, made) = make(changed)?;
        if dropped.iter().any(|other| *other != index) {
            // What the constructor computes from the others may change with them.
            let (lost_anyway, _) = make(copies()?)?;
            dropped.retain(|other| *other == index || lost_anyway.contains(other));
        }
        if !dropped.is_empty() {
            return Err(refusal(
                dropped.iter().map(|index| meta.loses(*index)).collect(),
            ));
        }
        *cast_mut(bean) = made;
        Ok(())
    }
}

pub(super) enum Setter<T, V> {
    Lends(Box<BorrowMut<T, V>>),
    /// Stores a changed copy, which the function makes.
    Stores(Box<Store<T, V>>, fn(&V) -> V),
}

pub(super) struct Settable<T, V> {
    pub(super) getter: Arc<dyn CustomAccess>,
    pub(super) setter: Setter<T, V>,
}

impl<T: Any, V: Any> CustomAccess for Settable<T, V> {
    fn get<'a>(&self, bean: &'a dyn Any, model: &'a ModelRef) -> Ref<'a> {
        self.getter.get(bean, model)
    }

    fn is_lent(&self) -> bool {
        matches!(self.setter, Setter::Lends(_))
    }

    fn modify(
        &self,
        bean: &mut dyn Any,
        meta: &MetaBean,
        index: usize,
        change: Modify<'_>,
    ) -> Result<()> {
        match &self.setter {
            Setter::Lends(lend) => change(lend(cast_mut(bean))),
            Setter::Stores(store, clone) => {
                let model = &meta.stored()[index].model;
                let mut copy = clone(cast(self.get(bean, model).view().any()));
                change(&mut copy)?;
                store(cast_mut(bean), copy).map_err(|why| {
                    refusal(vec![Violation::uncoded(why)]).masked_if(meta.holds_secret())
                })
            }
        }
    }
}
