//! What a change by a client needs beside the others.

use alloc::vec::Vec;
use core::mem;

use super::cursor::Transaction;
use super::{Cursor, Mode};
use crate::build::Target;
use crate::error::{Result, Violation};
use crate::model::{Soundness, Structure, View, ViewMut};

impl Cursor<'_> {
    /// Notes the faults of a document, at the bean here or at one of its properties. The change goes
    /// on, and is refused in the end.
    #[cold]
    pub fn object(&mut self, property: Option<usize>, faults: Vec<Violation>) -> Result<()> {
        let (mark, gate) = (self.work.gate.mark(), &mut self.work.gate);
        for fault in faults {
            // What the place holds is not what was meant, so no check may judge it.
            let effect = match fault.code() {
                "type" | "required" | "invalid" => Soundness::Incomplete,
                _ => Soundness::Sound,
            };
            gate.note_all(effect, alloc::vec![fault]);
        }
        match (property, self.here.model.structure()) {
            (Some(index), Structure::Bean(meta)) => {
                gate.leave_property(mark, Ok(()), (meta, meta.active(self.here.value), index))
            }
            _ => Ok(()),
        }
    }
}

impl Target<'_> {
    /// Puts in a copy of `old`, after `change`.
    pub fn changed_copy(
        self,
        old: View<'_>,
        change: impl FnOnce(&mut Cursor<'_>) -> Result<()>,
    ) -> Result<()> {
        old.copy()?.exchange(self.slot);
        let Some(copy) = self.slot.value_mut() else {
            return Ok(());
        };
        let mut work = Transaction {
            mode: Mode::Scratch,
            levels: 0,
            gate: mem::take(self.gate),
            journal: Vec::new(),
        };
        let changed = Cursor::run(ViewMut::new(copy, self.model), &mut work, change);
        *self.gate = work.gate;
        changed
    }
}
