//! Tries to make a value, with a way back.

use super::Target;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaProperty, Soundness};

impl Target<'_> {
    /// Has `fill` make the value. If it cannot, the gate is as it was, and the error says why. A
    /// value that only fails a check has been made.
    pub(crate) fn attempt(&mut self, fill: impl FnOnce(Target<'_>) -> Result<()>) -> Result<()> {
        let (mark, missing) = (self.gate.mark(), self.gate.missing);
        let filled = fill(self.reborrow());
        if filled.is_ok() && self.gate.missing == missing {
            return filled;
        }
        self.gate.missing = missing;
        self.take_back(mark, filled)
    }

    /// Makes an error of a failed attempt, and of what it noted since `mark`.
    #[inline(never)]
    fn take_back(&mut self, mark: usize, filled: Result<()>) -> Result<()> {
        #[cfg(feature = "api")]
        self.sketch(super::Part::Absent);
        let noted = self
            .gate
            .violations
            .drain(mark..)
            .filter(|noted| noted.effect != Soundness::Invalid);
        filled.and_then(|()| {
            Err(Error::from_violations(
                ErrorKind::Invalid,
                noted.map(|noted| noted.violation).collect(),
            ))
        })
    }

    /// Notes that a document lacks the property that belongs here.
    pub fn missing(self, property: &MetaProperty) -> Result<()> {
        self.gate.note_missing(property);
        Ok(())
    }
}
