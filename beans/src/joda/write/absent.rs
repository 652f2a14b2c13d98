//! Which properties a document leaves out.

use alloc::vec::Vec;
use core::cell::OnceCell;

use beans_core::__private::formats::{Absent as LeftOut, BeanView, Shape, Structure, Style, View};

use super::bean::typed;
use crate::MetaProperty;

/// The properties that are left out: each `None` that a reader would put back.
#[derive(Default)]
pub(super) struct Absent {
    first: u64,
    rest: Vec<usize>,
    pub(super) count: usize,
}

impl Absent {
    #[inline(never)]
    pub(super) fn of(bean: BeanView<'_>) -> Self {
        let (bean, meta, active) = typed(bean);
        let (mut absent, defaults) = (Self::default(), OnceCell::new());
        if active.style() != Style::Named {
            return absent;
        }
        for (index, property) in active.stored().iter().enumerate() {
            let is_none_in = |bean| property.read(bean).is_some_and(|held| is_none(held.view()));
            if !may_be_none(property) || !is_none_in(bean) {
                continue;
            }
            let is_default = match meta.absent(property) {
                LeftOut::OwnDefault(default) => {
                    let mut slot = property.model().new_slot();
                    default(&mut *slot);
                    View::in_slot(&*slot, property.model()).is_some_and(is_none)
                }
                LeftOut::BeanDefault => {
                    let default = defaults.get_or_init(|| meta.default_value()).as_ref();
                    default
                        .and_then(|slot| slot.value())
                        .is_some_and(is_none_in)
                }
                LeftOut::None => true,
                LeftOut::Missing => false,
            };
            if is_default {
                absent.insert(index);
            }
        }
        absent
    }

    #[inline]
    fn insert(&mut self, index: usize) {
        self.count += 1;
        match index {
            ..64 => self.first |= 1 << index,
            _ => self.rest.push(index),
        }
    }

    #[inline]
    pub(super) fn contains(&self, index: usize) -> bool {
        match index {
            _ if self.count == 0 => false,
            ..64 => self.first & 1 << index != 0,
            _ => self.rest.binary_search(&index).is_ok(),
        }
    }
}

#[inline]
fn may_be_none(property: &MetaProperty) -> bool {
    let model = property.model();
    match model.structure() {
        Structure::Optional(_) => true,
        Structure::Pointer(_) => model.is_optional(),
        Structure::Bean(meta) => meta.style() == Style::Transparent && model.is_optional(),
        _ => false,
    }
}

#[inline]
fn is_none(view: View<'_>) -> bool {
    matches!(view.shape(), Shape::None)
}
