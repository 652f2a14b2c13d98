//! Notes what is wrong with a document, so that the reader can go on to its other faults.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Entry, Gate, Properties, Target};
use crate::error::{Error, Violation, Way};
use crate::model::{Soundness, View};
use crate::path::Step;

impl Gate {
    /// Notes violations, and keeps the places in the document that they know.
    #[cold]
    pub(crate) fn note_all(&mut self, effect: Soundness, violations: Vec<Violation>) {
        let around = self.offset;
        for violation in violations {
            self.offset = violation.location().map(|at| at.offset()).or(around);
            self.note(effect, violation);
        }
        self.offset = around;
    }
}

impl Target<'_> {
    /// Notes why the value here cannot be made.
    #[cold]
    pub fn fail(&mut self, error: Error) {
        let violations = self.model.mask_misfit(error).to_violations();
        self.gate.note_all(Soundness::Incomplete, violations);
    }

    /// Leaves the value here unmade, for a fault that has been noted.
    pub fn give_up(&mut self) {
        self.gate.missing += 1;
    }

    /// Notes a fault that leaves the value here as it should be, so that all checks still run.
    #[cold]
    pub fn object(&mut self, error: Error) {
        self.gate.note_all(Soundness::Sound, error.to_violations());
    }

    /// What has been put in so far.
    pub fn view(&self) -> Option<View<'_>> {
        View::in_slot(self.slot, self.model)
    }
}

impl Entry<'_> {
    /// Notes why no key can be made of `text`. The entry is left out.
    #[cold]
    pub fn fail(&mut self, text: &str, error: Error) {
        self.key()
            .fail(error.within(Step::Key(String::from(text).into())));
    }
}

impl Properties<'_, '_> {
    /// As [`Target::object`], for a member that is no property.
    #[cold]
    pub(crate) fn object(&mut self, error: Error) {
        let mark = self.gate.mark();
        self.gate.note_all(Soundness::Sound, error.to_violations());
        let way = Way::to_contents(self.meta, self.active);
        self.gate.prefix_by(mark, None, &way);
    }
}
