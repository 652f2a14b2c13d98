//! Runs checks on values that exist already.

use core::any::Any;
use core::convert::Infallible;

use super::Gate;
use crate::error::Result;
use crate::limits::MAX_MODELS_SEARCHED;
use crate::model::{ListView, MapView, MetaBean, Model, Readable, Soundness, Structure, View};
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
#[inline]
pub fn validate<T: Readable + ?Sized>(value: &T) -> Result<()> {
    match value.__is_known_valid() {
        true => Ok(()),
        false => violations(value.__view()),
    }
}

pub(super) fn violations(view: View<'_>) -> Result<()> {
    let mut gate = Gate::new();
    gate.validate(view);
    gate.finish(Ok(()))
}

/// Whether every bean in a value passes its checks.
#[inline]
pub(crate) fn passes(view: View<'_>) -> bool {
    matches!(view.model.structure(), Structure::Leaf(_)) || parts_pass(view)
}

fn parts_pass(view: View<'_>) -> bool {
    let mut gate = Gate::new();
    gate.stops_at_first = true;
    gate.validate_parts(view);
    gate.mark() == 0
}

#[inline]
fn is_leaf(model: &Model) -> bool {
    match model.structure() {
        Structure::Optional(option) => matches!(option.inner().structure(), Structure::Leaf(_)),
        structure => matches!(structure, Structure::Leaf(_)),
    }
}

/// Gives `false` only if no value of the type can fail a check, so that a collection of it need not
/// be walked.
pub(crate) fn can_fail(model: &Model) -> bool {
    finds_check(model, &mut { MAX_MODELS_SEARCHED })
}

/// It looks at no more than `budget` models, since a type may hold itself.
fn finds_check(model: &Model, budget: &mut usize) -> bool {
    let Some(rest) = budget.checked_sub(1) else {
        return true;
    };
    *budget = rest;
    match model.structure() {
        Structure::Leaf(_) | Structure::Dynamic(_) => false,
        Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
            finds_check(wrapper.inner(), budget)
        }
        Structure::List(list) => finds_check(list.element(), budget),
        Structure::Map(map) => finds_check(map.key(), budget) || finds_check(map.value(), budget),
        Structure::Bean(meta) => {
            meta.is_guarded()
                || meta
                    .all_properties()
                    .any(|p| finds_check(p.model(), budget))
        }
    }
}

impl Gate {
    /// Notes the violations of a value that has passed no gate.
    #[inline]
    pub(crate) fn validate(&mut self, view: View<'_>) {
        if !matches!(view.model.structure(), Structure::Leaf(_)) {
            self.validate_parts(view);
        }
    }

    fn validate_parts(&mut self, view: View<'_>) {
        let View { value, model } = view;
        let is_worth_a_walk = |len| len > 0 && can_fail(model);
        let Ok::<(), Infallible>(()) = match model.structure() {
            _ if self.trusting || self.is_full() => Ok(()),
            Structure::Optional(_) | Structure::Pointer(_) if let Some(inner) = view.inner() => {
                return self.validate(inner);
            }
            Structure::List(list) if is_worth_a_walk(list.ops.len(value)) => {
                ListView { value, list }.try_each(|index, element| {
                    let mark = self.mark();
                    self.validate(element);
                    if self.mark() > mark {
                        self.prefix(mark, &Step::Index(index));
                    }
                    Ok(())
                })
            }
            Structure::Map(map) if is_worth_a_walk(map.ops.len(value)) => {
                let mut position = 0;
                MapView { value, map }.try_each(|key, value| {
                    let mark = self.mark();
                    self.validate(key);
                    let of_value = self.mark();
                    self.validate(value);
                    if self.mark() > mark {
                        self.prefix_entry([mark, of_value], map, Some(key), position);
                    }
                    position += 1;
                    Ok(())
                })
            }
            Structure::Bean(meta) => {
                let mark = self.mark();
                self.validate_properties(meta, value, mark, &|_| true);
                return self.check(meta, value, mark);
            }
            _ => Ok(()),
        };
    }

    /// Validates the properties that are `wanted`, by their places, but for those that have had a
    /// violation since `start`.
    pub(crate) fn validate_properties(
        &mut self,
        meta: &MetaBean,
        bean: &dyn Any,
        start: usize,
        wanted: &dyn Fn(usize) -> bool,
    ) {
        let active = meta.active(bean);
        let states = (self.mark() > start).then(|| self.states(active, start));
        for (index, property) in active.stored().iter().enumerate() {
            if !is_leaf(property.model())
                && wanted(index)
                && states.as_ref().is_none_or(|s| s[index] == Soundness::Sound)
                && let Some(value) = property.read(bean)
            {
                let mark = self.mark();
                self.validate(value.view());
                if self.mark() > mark {
                    self.prefix_property(mark, (meta, active, index));
                }
            }
        }
    }
}
