//! Follows the path that a user's check gave its violation.

use core::any::Any;

use super::Gate;
use super::ways::step_to;
use crate::error::{Violation, Way};
use crate::model::{MetaBean, Shape, Structure, View};
use crate::path::Step;

/// Where a check says that a violation is.
#[derive(Clone, Copy)]
pub(super) struct Claim<'a> {
    pub(super) steps: &'a [&'a Step<'static>],
    /// Whether the check could see a secret, from which steps that lead nowhere may be built.
    pub(super) sees_secret: bool,
}

impl Claim<'_> {
    /// Gives a violation the path that it would have if it had been found there, from `view`.
    pub(super) fn settle(self, violation: &mut Violation, view: View<'_>) {
        let Some((step, steps)) = self.steps.split_first() else {
            return;
        };
        let rest = Self { steps, ..self };
        match (view.model.structure(), view.shape()) {
            (Structure::Optional(_) | Structure::Pointer(_), _)
                if let Some(inner) = view.inner() =>
            {
                self.settle(violation, inner);
            }
            (Structure::Bean(meta), _) => self.settle_in_bean(violation, meta, view.value),
            (_, Shape::List(list))
                if let Some(index) = step.index()
                    && let Some(element) = list.get(index) =>
            {
                rest.settle(violation, element);
                violation.leave(&Step::Index(index));
            }
            (_, Shape::Map(map))
                if let Some(text) = step.text()
                    && let Ok(Some(pair)) = map.map.ops.find(map.value, &text, &mut |slot| {
                        Gate::trusting().fill(slot, map.map.key(), |key| key.text(&text))
                    }) =>
            {
                let (key, value) = map.views(pair);
                rest.settle(violation, if map.is_set() { key } else { value });
                violation.leave_by(Some(&key.key_step()), &Way::to_value_in(map, key));
            }
            _ => self.lead_nowhere(violation),
        }
    }

    pub(super) fn settle_in_bean(self, violation: &mut Violation, meta: &MetaBean, bean: &dyn Any) {
        let (active, Some((step, rest))) = (meta.active(bean), self.steps.split_first()) else {
            return;
        };
        let way = match active.stored() {
            [_] if step_to((meta, active, 0)).is_none() => Some((0, self.steps)),
            _ => step
                .text()
                .and_then(|name| Some((active.position(&name)?, rest))),
        };
        match way {
            Some((index, steps)) if let Some(part) = active.properties[index].read(bean) => {
                Self { steps, ..self }.settle(violation, part.view());
                violation.leave_property((meta, active, index));
            }
            _ => self.lead_nowhere(violation),
        }
    }

    fn lead_nowhere(self, violation: &mut Violation) {
        violation.path = self.steps.iter().copied().collect();
        if self.sees_secret {
            violation.path.mask_after(0);
        }
    }
}
