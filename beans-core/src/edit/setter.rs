//! The generated setter of a bean that has a `pre_build` and no checks.

use core::mem;

use crate::Modeled;
use crate::model::{View, take};

/// A copy of a bean, unless it has a skipped field and is not `Clone`.
pub fn copy_of<B: Modeled>(bean: &B) -> Option<B> {
    take(&mut *View::of(bean).copy().ok()?)
}

/// Sets a field and runs `pre_build`. If that panics, the bean is put back from `copy`; without
/// one, only the field is.
#[inline]
pub fn set_and_pre_build<B, V>(
    bean: &mut B,
    copy: Option<B>,
    field: fn(&mut B) -> &mut V,
    value: V,
    pre_build: impl FnOnce(&mut B),
) {
    let old = mem::replace(field(bean), value);
    let mut change = Change {
        bean,
        field,
        before: Some((old, copy)),
    };
    pre_build(change.bean);
    change.before = None;
}

struct Change<'a, B, V> {
    bean: &'a mut B,
    field: fn(&mut B) -> &mut V,
    before: Option<(V, Option<B>)>,
}

impl<B, V> Drop for Change<'_, B, V> {
    fn drop(&mut self) {
        match self.before.take() {
            Some((_, Some(copy))) => *self.bean = copy,
            Some((old, None)) => *(self.field)(self.bean) = old,
            None => {}
        }
    }
}
