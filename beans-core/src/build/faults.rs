//! Notes what is wrong with a document, so that the reader can go on to its other faults.

use super::Target;
use crate::error::Error;
use crate::model::Soundness;

impl Target<'_> {
    /// Notes why the value here cannot be made.
    #[cold]
    pub fn fail(&mut self, error: Error) {
        for violation in self.model.mask_misfit(error).to_violations() {
            self.gate.note(Soundness::Incomplete, violation);
        }
    }
}
