//! Changes one field with no journal, where the way to it holds nothing but checks.
//!
//! Whatever is refused here, for any reason, goes on to the cursor, which has the last word and
//! knows how to describe a refusal.

use core::any::Any;
use core::mem;

use super::Mode;
use crate::build::passes;
use crate::model::{Fields, MetaBean, MetaProperty, Model, Report, Structure, Style, View};

/// Puts `new`, which `model` describes, where `open` leads, and keeps it there if `holds` says so.
/// If not, or if `holds` panics, `root` is as it was, and `new` is handed back.
#[inline]
pub(crate) fn try_swap<R, T: Any>(
    root: &mut R,
    (new, model): (T, Option<&Model>),
    open: impl Fn(&mut R) -> Option<&mut T>,
    holds: impl FnOnce(&R) -> bool,
) -> Result<(), T> {
    // How deep a `Value` may be depends on its path.
    let model = model.filter(|model| !matches!(model.structure(), Structure::Dynamic(_)));
    let (Some(model), Some(place)) = (model, open(root)) else {
        return Err(new);
    };
    if !passes(View::new(&new, model)) {
        return Err(new);
    }
    let old = Some(mem::replace(place, new));
    let mut swap = Swap { root, open, old };
    if holds(swap.root) {
        swap.old = None;
    }
    swap.take_back().map_or(Ok(()), Err)
}

struct Swap<'r, R, T, F: Fn(&mut R) -> Option<&mut T>> {
    root: &'r mut R,
    open: F,
    old: Option<T>,
}

impl<R, T, F: Fn(&mut R) -> Option<&mut T>> Swap<'_, R, T, F> {
    #[inline]
    fn take_back(&mut self) -> Option<T> {
        let old = self.old.take()?;
        Some(mem::replace((self.open)(self.root)?, old))
    }
}

impl<R, T, F: Fn(&mut R) -> Option<&mut T>> Drop for Swap<'_, R, T, F> {
    #[inline]
    fn drop(&mut self) {
        self.take_back();
    }
}

/// The constant meta-bean, so that the optimiser sees what is in it.
#[inline(always)]
pub(crate) fn constant<B: Fields>() -> Option<&'static MetaBean> {
    match B::__MODEL.structure() {
        Structure::Bean(meta) => Some(meta),
        _ => None,
    }
}

/// The field that [`Fields`] gives at `index`, which is `property`, if only checks guard it.
#[inline(always)]
pub(crate) fn open_field<'a, B: Fields, T: Any>(
    bean: &'a mut B,
    (index, property): (usize, &MetaProperty),
    mode: Mode,
) -> Option<&'a mut T> {
    let meta = constant::<B>()?;
    let is_closed = property.is_read_only()
        || (meta.is_immutable() && mode == Mode::Set)
        || meta.spec.pre_build.is_some()
        || meta.form.spec.adapter.is_check
        || meta.style() == Style::Transparent;
    bean.__field_mut(index)
        .filter(|_| !is_closed)?
        .downcast_mut()
}

/// Whether a bean passes its own checks.
#[inline(always)]
pub(crate) fn holds<B: Fields>(bean: &B) -> bool {
    let check = constant::<B>().and_then(|meta| meta.spec.check);
    check.is_none_or(|check| Report::is_clean(|report| check(Some(bean), report)))
}
