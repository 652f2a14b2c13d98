//! Gathers the violations of one construction or change, so that all are reported at once.

use alloc::vec::Vec;
use core::any::Any;

use super::ways::{PropertyOf, step_to};
use super::{Stack, Target};
use crate::error::{Error, ErrorKind, Location, Message, Result, Violation, Way, most_under};
use crate::limits::MAX_VIOLATIONS;
use crate::model::{Map, MetaProperty, Model, Owned, Slot, Soundness, View};
use crate::path::Step;
use crate::sort::Sort;

/// The state of one construction or change.
///
/// A failed check does not stop the work: it is noted here, and `finish` refuses
/// the result. Paths grow from the inside, as each part is left, so they cost nothing until
/// something is wrong.
#[derive(Default)]
pub struct Gate {
    pub(super) violations: Vec<Noted>,
    /// How many properties were missing. A bean cannot be made if this grew while it was open.
    pub(super) missing: usize,
    pub(super) trusting: bool,
    /// Whether one violation is all that is asked for.
    pub(super) stops_at_first: bool,
    pub(super) stack: Stack,
    pub(crate) ignore_unknown: bool,
    /// Whether no member of a document may be passed over, whatever its type says.
    pub(crate) loses_nothing: bool,
    /// How many parts a dialect has made that the document does not spell.
    pub(crate) unspelt: usize,
    pub(crate) offset: Option<usize>,
    #[cfg(feature = "api")]
    pub(super) sketch: Option<alloc::boxed::Box<super::sketch::Sketching>>,
}

/// A violation on its way out.
pub(super) struct Noted {
    /// The place of the property under which its innermost open bean has it.
    pub(super) place: usize,
    /// What it makes of that property.
    pub(super) effect: Soundness,
    pub(super) violation: Violation,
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

    /// Refuses a member that nothing reads, even for a type that passes over those.
    #[must_use]
    pub fn losing_nothing(self) -> Self {
        Self {
            loses_nothing: true,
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
        self.make_in(&mut *slot, model, fill).map(|()| slot)
    }

    /// Makes a value in `slot` from what `fill` puts in.
    #[inline]
    pub fn make_in(
        self,
        slot: &mut dyn Slot,
        model: &Model,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<()> {
        self.fill(slot, model, fill)?;
        match slot.value() {
            Some(_) => Ok(()),
            None => Err(nothing_made(model)),
        }
    }

    /// Fills a slot with what `fill` puts in. After an error, what the slot holds must not be used.
    #[inline]
    pub(crate) fn fill(
        mut self,
        slot: &mut dyn Slot,
        model: &Model,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<()> {
        let filled = fill(Target::new(slot, model, &mut self));
        self.finish(filled.map_err(|error| model.mask_misfit(error)))
    }

    /// Ends work that gave `result`, and refuses it if any check failed.
    #[inline]
    pub(crate) fn finish(&mut self, result: Result<()>) -> Result<()> {
        match result {
            _ if self.violations.is_empty() => result,
            Err(error) if error.kind() != ErrorKind::Invalid => Err(error),
            _ => Err(self.refusal(result.err())),
        }
    }

    /// An error of all the violations, and of those of a refusal that stopped the work.
    #[cold]
    pub(super) fn refusal(&mut self, last: Option<Error>) -> Error {
        let noted = self.violations.drain(..).map(|noted| noted.violation);
        let last = last.iter().flat_map(Error::violations).cloned();
        Error::from_violations(ErrorKind::Invalid, noted.chain(last).collect())
    }

    /// Makes a new part of a value that is being changed. The slot is empty if a missing property
    /// has been noted.
    pub(crate) fn part(
        &mut self,
        model: &Model,
        step: impl FnOnce() -> Option<Step<'static>>,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<Owned> {
        let (mut new, mark, missing) = (model.new_slot(), self.mark(), self.missing);
        let filled = fill(Target::new(&mut *new, model, self));
        self.leave(mark, filled.map_err(|error| model.mask_misfit(error)), step)?;
        match new.value() {
            _ if self.missing > missing => Ok(model.new_slot()),
            Some(_) => Ok(new),
            None => Err(nothing_made(model)),
        }
    }

    /// Whether beans are only sketched, and never made.
    #[inline]
    pub(crate) fn is_sketching(&self) -> bool {
        #[cfg(feature = "api")]
        return self.sketch.is_some();
        #[cfg(not(feature = "api"))]
        false
    }

    /// Marks the start of a part.
    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.violations.len()
    }

    /// Whether no more violations are noted. No check may run then, since nothing would tell it of
    /// an invalid bean inside what it is given.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.mark()
            >= if self.stops_at_first {
                1
            } else {
                MAX_VIOLATIONS
            }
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
    pub(super) fn prefix(&mut self, mark: usize, step: &Step<'static>) {
        self.keep_under(mark, step);
        for noted in &mut self.violations[mark..] {
            noted.violation.leave(step);
        }
    }

    /// As [`prefix`](Self::prefix), where a document has another way.
    #[cold]
    pub(crate) fn prefix_by(&mut self, mark: usize, step: Option<&Step<'static>>, way: &Way) {
        step.into_iter()
            .for_each(|step| self.keep_under(mark, step));
        for noted in &mut self.violations[mark..] {
            noted.violation.leave_by(step, way);
        }
    }

    /// Leaves the entry at `position` of a map. Violations before the second mark are its key's.
    #[cold]
    pub(super) fn prefix_entry(
        &mut self,
        [mark, of_value]: [usize; 2],
        map: &Map,
        key: Option<View<'_>>,
        position: usize,
    ) {
        let step = key.map(View::key_step);
        step.iter().for_each(|step| self.keep_under(mark, step));
        let ways =
            [false, true].map(|is_value| Way::to_entry(map, key, &|| Some(position), is_value));
        for (at, noted) in self.violations.iter_mut().enumerate().skip(mark) {
            noted
                .violation
                .leave_by(step.as_ref(), &ways[usize::from(at >= of_value)]);
        }
    }

    /// Drops the violations since `mark` that a long key has no room for.
    fn keep_under(&mut self, mark: usize, step: &Step<'static>) {
        let last = mark + most_under(step) - 1;
        if let Some([kept, dropped @ ..]) = self.violations.get_mut(last..) {
            kept.effect = dropped.iter().fold(kept.effect, |a, b| a.max(b.effect));
            self.violations.truncate(last + 1);
        }
    }

    /// As [`leave`](Self::leave), for a property.
    #[cold]
    pub(crate) fn leave_property(
        &mut self,
        mark: usize,
        result: Result<()>,
        of: PropertyOf<'_>,
    ) -> Result<()> {
        self.prefix_property(mark, of);
        let property = &of.1.properties[of.2];
        result.map_err(|error| {
            let error = property.model().mask_misfit(error);
            let error = error.masked_if(property.is_secret());
            error.within_by(step_to(of), &Way::to_property(of))
        })
    }

    #[cold]
    pub(super) fn prefix_property(&mut self, mark: usize, of: PropertyOf<'_>) {
        for noted in &mut self.violations[mark..] {
            noted.place = of.2;
            noted.violation.leave_property(of);
        }
    }

    /// Notes a violation of the value that is being made or looked at.
    pub(super) fn note(&mut self, effect: Soundness, mut violation: Violation) {
        self.missing += usize::from(effect == Soundness::Incomplete);
        if !self.is_full() {
            violation.location = self.offset.map(Location::at);
            self.violations.push(Noted {
                place: usize::MAX,
                effect,
                violation,
            });
        }
    }

    /// Notes that there is no value for a property.
    #[cold]
    pub(super) fn note_missing(&mut self, property: &MetaProperty) {
        let text = alloc::format!("missing; expected {}", property.model().short_name());
        let violation = Violation::of("required", Message::plain(text), Vec::new());
        self.note(Soundness::Incomplete, violation);
    }

    /// Notes that a constructor refused its values, so that the work goes on as it does after a
    /// missing property. Any other error is handed back.
    #[cold]
    pub(super) fn absorb(&mut self, error: Error) -> Result<()> {
        if error.violations().is_empty() {
            return Err(error);
        }
        for violation in error.violations() {
            self.note(Soundness::Incomplete, violation.clone());
        }
        Ok(())
    }

    /// A document may give its properties in any order.
    #[inline]
    pub(super) fn put_in_definition_order(&mut self, mark: usize) {
        if self.violations.len() > mark + 1 {
            self.violations[mark..].order_by_key(|noted| noted.place);
        }
    }
}

#[cold]
fn nothing_made(model: &Model) -> Error {
    Error::expected(ErrorKind::TypeMismatch, model.short_name(), "nothing")
}
