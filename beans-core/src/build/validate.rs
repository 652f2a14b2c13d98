//! Runs checks on values that exist already.

use core::any::Any;

use super::Gate;
use crate::error::{Error, Result};
use crate::model::{Fields, MetaBean, Readable, Report, Structure, View};
use crate::path::Step;

/// Runs every check in a whole value. Values that this library made or changed always pass; this
/// is for those made by a struct literal, changed through a public field or read by serde's derive.
///
/// # Errors
///
/// `Invalid`, with every violation in definition order.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Die {
///     #[bean(range = 1..=6)]
///     pips: u8,
/// }
///
/// let error = beans::validate(&vec![Die { pips: 7 }]).unwrap_err();
/// assert_eq!(error.to_string(), "[0].pips: must be at least 1 and at most 6, found 7");
/// ```
pub fn validate<T: Readable + ?Sized>(value: &T) -> Result<()> {
    let mut gate = Gate::new();
    gate.validate(value.__view())?;
    gate.finish()
}

/// Runs `pre_build` and the bean's own checks, for a typed builder. The model is the constant one,
/// so that the optimiser sees which functions these are, and no gate is made unless one fails.
#[inline]
pub fn admit<T: Fields>(mut bean: T) -> Result<T> {
    if let Structure::Bean(meta) = T::__MODEL.structure() {
        let mut report = Report::default();
        if let Some(pre_build) = meta.spec.pre_build {
            pre_build(&mut bean);
        }
        if let Some(check) = meta.spec.check {
            check(&bean, &mut report);
        }
        if !report.findings.is_empty() {
            return Err(refusal(meta, &bean, report));
        }
    }
    Ok(bean)
}

#[cold]
fn refusal(meta: &MetaBean, bean: &dyn Any, report: Report) -> Error {
    let mut gate = Gate::new();
    gate.note_findings(meta, bean, report.findings);
    gate.refusal(0)
}

impl Gate {
    pub(super) fn validate(&mut self, view: View<'_>) -> Result<()> {
        match view.model.structure() {
            Structure::Leaf(_) | Structure::Dynamic(_) => Ok(()),
            Structure::Optional(_) | Structure::Pointer(_) => {
                view.inner().map_or(Ok(()), |inner| self.validate(inner))
            }
            Structure::List(list) if matches!(list.element().structure(), Structure::Leaf(_)) => {
                Ok(())
            }
            Structure::List(list) => crate::model::ListView {
                value: view.value,
                list,
            }
            .try_each(|index, element| {
                let mark = self.mark();
                let result = self.validate(element);
                self.leave(mark, result, || Some(Step::Index(index)))
            }),
            Structure::Map(map) => crate::model::MapView {
                value: view.value,
                map,
            }
            .try_each(|key, value| {
                let mark = self.mark();
                let result = self.validate(key).and_then(|()| self.validate(value));
                self.leave(mark, result, || Some(key.key_step()))
            }),
            Structure::Bean(meta) => self.validate_bean(meta, view.value),
        }
    }

    fn validate_bean(&mut self, meta: &MetaBean, bean: &dyn Any) -> Result<()> {
        let (start, active) = (self.mark(), meta.active(bean));
        for (index, property) in active.stored().iter().enumerate() {
            let Some(value) = property.read(bean) else {
                continue;
            };
            let mark = self.mark();
            self.validate(value.view())?;
            if self.mark() > mark {
                self.leave_property(mark, Ok(()), (meta, active, index), Some(value.view()))?;
            }
        }
        self.check(meta, bean, start);
        Ok(())
    }
}
