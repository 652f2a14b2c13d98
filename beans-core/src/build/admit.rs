//! Decides which of a bean's `pre_build` and checks can run, and runs them.

use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;

use super::Gate;
use super::gate::Noted;
use crate::error::{Error, Result};
use crate::model::{
    Access, Checked, Damage, Fields, Finding, MetaBean, Report, Slot, Soundness, Structure, View,
};

/// Runs `pre_build` and the checks, for a typed builder. `parts_pass` says whether the beans inside
/// are valid. The model is the constant one, so that the optimiser sees which functions these are,
/// and no gate is made unless a check fails.
#[inline]
pub fn admit<T: Fields + Checked>(mut bean: T, parts_pass: impl FnOnce(&T) -> bool) -> Result<T> {
    if let Structure::Bean(meta) = T::__MODEL.structure() {
        if let Some(pre_build) = meta.spec.pre_build {
            pre_build(&mut bean);
        }
        if meta.form.spec.adapter.is_check
            && meta.form.spec.adapter.write.is_some()
            && let Some(mut converted) = meta.reconvert(&bean)?
        {
            converted.exchange(&mut bean);
        }
        if !parts_pass(&bean) {
            super::validate::violations(View::new(&bean, T::__MODEL))?;
            return Ok(bean);
        }
        let mut report = Report::default();
        T::__check(Some(&bean), &mut report);
        if !report.findings.is_empty() {
            return Err(refusal(meta, &bean, report.findings));
        }
    }
    Ok(bean)
}

#[cold]
fn refusal(meta: &MetaBean, bean: &dyn Any, findings: Vec<Finding>) -> Error {
    let mut gate = Gate::new();
    gate.note_findings(meta, meta.active(bean), findings);
    gate.refusal(None)
}

impl Gate {
    /// Runs `pre_build` and the checks on a bean that was made or changed since `mark`.
    #[inline]
    pub(crate) fn admit(&mut self, meta: &MetaBean, bean: &mut dyn Any, mark: usize) {
        if self.trusting {
            return;
        }
        if let Some(pre_build) = meta.spec.pre_build
            && !self.pre_build(pre_build, meta, bean, mark)
        {
            return self.put_in_definition_order(mark);
        }
        self.check(meta, bean, mark);
    }

    /// Gives `false` if the bean is incomplete. Nothing can be known of its properties then, since
    /// `pre_build` might have changed any of them.
    fn pre_build(
        &mut self,
        pre_build: fn(&mut dyn Any),
        meta: &MetaBean,
        bean: &mut dyn Any,
        mark: usize,
    ) -> bool {
        let mut noted = self.violations[mark..].iter();
        if self.is_full() || noted.any(|noted| noted.effect == Soundness::Incomplete) {
            return false;
        }
        pre_build(bean);
        self.validate_properties(meta, bean, mark, &|_| true);
        true
    }

    /// Runs one bean's own checks. What went wrong inside it has been noted since `mark`.
    #[inline]
    pub(super) fn check(&mut self, meta: &MetaBean, bean: &dyn Any, mark: usize) {
        if self.mark() > 0 {
            return self.check_after_violations(meta, bean, mark);
        }
        self.check_sound(meta, bean);
    }

    #[inline(always)]
    fn check_sound(&mut self, meta: &MetaBean, bean: &dyn Any) {
        let mut report = Report::default();
        if let Some(check) = meta.spec.check {
            check(Some(bean), &mut report);
        }
        if let Some(custom) = &meta.custom
            && let Some(found) = custom.checks.iter().find_map(|check| check(bean))
        {
            report.refuse_bean(meta, bean, found);
        }
        if !report.findings.is_empty() {
            self.note_findings(meta, meta.active(bean), report.findings);
        }
    }

    #[cold]
    fn check_after_violations(&mut self, meta: &MetaBean, bean: &dyn Any, mark: usize) {
        let is_sound = |noted: &Noted| noted.effect == Soundness::Sound;
        if self.violations[mark..].iter().all(is_sound) && !self.is_full() {
            self.check_sound(meta, bean);
            return self.put_in_definition_order(mark);
        }
        let active = meta.active(bean);
        let field = |place: usize| active.stored()[place].field_value(bean);
        self.check_damaged(meta, active, Some(bean), &field, mark);
    }

    /// Runs the checks of the fields that are complete, where the bean cannot be made.
    #[cold]
    pub(super) fn check_slots(
        &mut self,
        meta: &MetaBean,
        active: &MetaBean,
        slots: &[&mut dyn Slot],
        mark: usize,
    ) {
        if !self.trusting && meta.spec.pre_build.is_none() {
            self.check_damaged(meta, active, None, &|place| slots[place].value(), mark);
        }
    }

    fn check_damaged<'a>(
        &mut self,
        meta: &MetaBean,
        active: &MetaBean,
        bean: Option<&dyn Any>,
        field: &dyn Fn(usize) -> Option<&'a dyn Any>,
        mark: usize,
    ) {
        if let Some(check) = meta.spec.check.filter(|_| !self.is_full()) {
            let states = self.states(active, mark);
            let bean = bean.filter(|_| !states.contains(&Soundness::Incomplete));
            let properties = active.stored().iter().enumerate();
            let parts = properties.filter_map(|(place, property)| match property.access {
                _ if bean.is_some() || states[place] == Soundness::Incomplete => None,
                Access::Field { index, .. } => Some((index, field(place)?)),
                _ => None,
            });
            let parts = parts.collect();
            let mut report = Report {
                findings: Vec::new(),
                damage: Some(&Damage { states, parts }),
            };
            check(bean, &mut report);
            self.note_findings(meta, active, report.findings);
        }
        self.put_in_definition_order(mark);
    }

    /// What the violations since `mark` make of each stored property.
    #[cold]
    pub(super) fn states(&self, active: &MetaBean, mark: usize) -> Vec<Soundness> {
        let mut states = vec![Soundness::Sound; active.stored];
        for noted in &self.violations[mark..] {
            if let Some(state) = states.get_mut(noted.place) {
                *state = noted.effect.max(*state);
            }
        }
        states
    }

    #[cold]
    fn note_findings(&mut self, meta: &MetaBean, active: &MetaBean, findings: Vec<Finding>) {
        for Finding { place, violation } in findings {
            let mark = self.mark();
            self.note(Soundness::Invalid, violation);
            if let Some(place) = place {
                self.prefix_property(mark, (meta, active, place));
            }
        }
    }
}
