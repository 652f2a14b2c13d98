//! Gathers the violations of one construction or change, so that all are reported at once.

use alloc::vec::Vec;
use core::any::Any;

use super::checks::{scrub, violation};
use super::{Stack, Target};
use crate::error::{Error, ErrorKind, Location, MASK, Message, Result, Violation, most_under};
use crate::limits::MAX_SCRUBBED;
use crate::limits::MAX_VIOLATIONS;
use crate::model::{Finding, MetaBean, MetaProperty, Model, Owned, Report, Slot, Style, View};
use crate::path::Step;

/// The state of one construction or change.
///
/// A failed check does not stop the work: it is noted here, and `finish` refuses
/// the result. Paths grow from the inside, as each part is left, so they cost nothing until
/// something is wrong.
#[derive(Default)]
pub struct Gate {
    /// Each violation, with the place of the property under which its innermost open bean has it.
    violations: Vec<(usize, Violation)>,
    /// How many properties were missing. A bean cannot be made if this grew while it was open.
    pub(super) missing: usize,
    trusting: bool,
    pub(super) stack: Stack,
    pub(crate) ignore_unknown: bool,
    pub(crate) offset: Option<usize>,
}

impl Gate {
    /// A gate that runs `pre_build` and every check.
    pub fn new() -> Self {
        Self::default()
    }

    /// A gate that runs neither, for copying what exists and for values that are only compared.
    pub fn trusting() -> Self {
        Self {
            trusting: true,
            ..Self::default()
        }
    }

    /// Whether properties that a bean does not have are passed over.
    #[must_use]
    pub fn ignoring_unknown(self, ignore_unknown: bool) -> Self {
        Self {
            ignore_unknown,
            ..self
        }
    }

    /// Counts the stack from `start`, for a gate that is made deep inside other work.
    #[cfg(feature = "diff")]
    pub(crate) fn since(self, start: Stack) -> Self {
        Self {
            stack: start,
            ..self
        }
    }

    /// Makes a `T`, which `model` describes, from what `fill` puts in.
    #[inline]
    pub fn make<T: Any>(
        self,
        model: &Model,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<T> {
        let mut slot = None::<T>;
        self.fill(&mut slot, model, fill)?;
        slot.ok_or_else(|| nothing_made(model))
    }

    /// Makes a value on the heap from what `fill` puts in.
    pub fn make_owned(
        self,
        model: &Model,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<Owned> {
        let mut slot = model.new_slot();
        self.fill(&mut *slot, model, fill)?;
        slot.value()
            .is_some()
            .then_some(slot)
            .ok_or_else(|| nothing_made(model))
    }

    /// Fills a slot with what `fill` puts in. After an error, what the slot holds must not be used.
    #[inline]
    pub(crate) fn fill(
        mut self,
        slot: &mut dyn Slot,
        model: &Model,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<()> {
        fill(Target::new(slot, model, &mut self))?;
        self.finish()
    }

    /// Refuses the work if any check failed.
    #[inline]
    pub(crate) fn finish(&mut self) -> Result<()> {
        if self.violations.is_empty() {
            return Ok(());
        }
        Err(self.refusal(0))
    }

    /// An error of the violations since `mark`, for work that cannot go on.
    #[cold]
    pub(crate) fn refusal(&mut self, mark: usize) -> Error {
        let violations = self
            .violations
            .drain(mark..)
            .map(|(_, violation)| violation);
        Error::from_violations(ErrorKind::Invalid, violations.collect())
    }

    /// Makes a new part of a value that is being changed.
    pub(crate) fn part(
        &mut self,
        model: &Model,
        step: impl FnOnce() -> Option<Step<'static>>,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<Owned> {
        let (mut new, mark, missing) = (model.new_slot(), self.mark(), self.missing);
        let filled = fill(Target::new(&mut *new, model, self));
        self.leave(mark, filled, step)?;
        if self.missing > missing {
            // There is no value to go on with.
            return Err(self.refusal(mark));
        }
        Ok(new)
    }

    /// Marks the start of a part.
    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.violations.len()
    }

    /// Puts `step` in front of all that went wrong since `mark`.
    #[inline]
    pub(crate) fn leave<R>(
        &mut self,
        mark: usize,
        result: Result<R>,
        step: impl FnOnce() -> Option<Step<'static>>,
    ) -> Result<R> {
        if result.is_ok() && self.violations.len() == mark {
            return result;
        }
        let Some(step) = step() else { return result };
        self.prefix(mark, &step);
        result.map_err(|error| error.within(step))
    }

    #[cold]
    fn prefix(&mut self, mark: usize, step: &Step<'static>) {
        self.violations.truncate(mark + most_under(step));
        for (_, violation) in &mut self.violations[mark..] {
            violation.path.push_front(step.clone());
        }
    }

    /// Leaves property `index` of `active`, whose value is `value` if it has one by now.
    #[cold]
    pub(crate) fn leave_property(
        &mut self,
        mark: usize,
        result: Result<()>,
        (meta, active, index): (&MetaBean, &MetaBean, usize),
        value: Option<View<'_>>,
    ) -> Result<()> {
        let property = &active.properties[index];
        for (count, (place, violation)) in self.violations[mark..].iter_mut().enumerate() {
            *place = index;
            if property.is_secret() {
                violation.mask();
                match value {
                    _ if count >= MAX_SCRUBBED => violation.message = Message::plain(MASK.into()),
                    Some(value) => scrub(&mut violation.message, value, true),
                    None => {}
                }
            }
        }
        let result = result.map_err(|error| error.masked_if(property.is_secret()));
        self.leave(mark, result, || step_to(meta, active, property))
    }

    pub(super) fn note(&mut self, place: usize, mut violation: Violation, offset: Option<usize>) {
        if self.violations.len() < MAX_VIOLATIONS {
            violation.location = offset.map(Location::at);
            self.violations.push((place, violation));
        }
    }

    /// Notes that a constructor refused its values, so that the work goes on as it does after a
    /// missing property. Any other error is handed back.
    #[cold]
    pub(super) fn absorb(&mut self, error: Error, offset: Option<usize>) -> Result<()> {
        if error.violations().is_empty() {
            return Err(error);
        }
        self.missing += 1;
        for violation in error.violations() {
            self.note(usize::MAX, violation.clone(), offset);
        }
        Ok(())
    }

    /// Runs `pre_build` and the checks on a bean that was made or changed since `mark`.
    #[inline]
    pub(crate) fn admit(&mut self, meta: &MetaBean, bean: &mut dyn Any, mark: usize) {
        if self.trusting {
            return;
        }
        if let Some(pre_build) = meta.spec.pre_build {
            pre_build(bean);
        }
        self.check(meta, bean, mark);
    }

    /// Runs one bean's own checks.
    #[inline]
    pub(super) fn check(&mut self, meta: &MetaBean, bean: &dyn Any, mark: usize) {
        let mut report = Report::default();
        if let Some(check) = meta.spec.check {
            check(bean, &mut report);
        }
        if let Some(validate) = meta
            .custom
            .as_ref()
            .and_then(|custom| custom.validate.as_ref())
        {
            report.refuse(None, validate(bean));
        }
        if !report.findings.is_empty() {
            self.note_findings(meta, bean, report.findings);
        }
        self.put_in_definition_order(mark);
    }

    #[cold]
    pub(super) fn note_findings(
        &mut self,
        meta: &MetaBean,
        bean: &dyn Any,
        findings: Vec<Finding>,
    ) {
        for finding in findings {
            let (place, violation) = violation(meta, bean, finding);
            self.note(place.unwrap_or(usize::MAX), violation, self.offset);
        }
    }

    /// A document may give its properties in any order.
    #[inline]
    pub(super) fn put_in_definition_order(&mut self, mark: usize) {
        if self.violations.len() > mark + 1 {
            self.violations[mark..].sort_by_key(|(place, _)| *place);
        }
    }
}

/// The step to a property, unless paths pass through it without one.
pub(super) fn step_to(
    meta: &MetaBean,
    active: &MetaBean,
    property: &MetaProperty,
) -> Option<Step<'static>> {
    match (meta.style(), active.style()) {
        (Style::Transparent, _) | (Style::Enum, Style::Newtype) => None,
        _ => Some(property.step()),
    }
}

#[cold]
fn nothing_made(model: &Model) -> Error {
    Error::expected(ErrorKind::TypeMismatch, model.short_name(), "nothing")
}
