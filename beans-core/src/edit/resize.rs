//! Adds and removes the elements and entries at a cursor.

use alloc::vec;
use alloc::vec::Vec;

use super::Cursor;
use super::journal::{Undo, as_list, as_map, filled};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Owned, Splice, View, ViewMut};
use crate::sort::Sort;

impl Cursor<'_> {
    /// Removes, moves and adds elements of the list here, in linear time. An array cannot be
    /// spliced.
    pub fn splice(&mut self, mut splice: Splice) -> Result<()> {
        let (value, list) = as_list(ViewMut::new(self.here.value, self.here.model))?;
        splice.check(list.ops.len(value))?;
        self.gaps = close_gaps(&mut splice);
        self.work
            .journal
            .push(Undo::Splice(list.ops.splice(value, splice)?));
        Ok(())
    }

    /// Adds an entry to the map or dynamic bean here, or a member to the set, whose value is `()`.
    pub fn insert(&mut self, key: Owned, value: Owned) -> Result<()> {
        if key.value().is_none() || value.value().is_none() {
            return Ok(());
        }
        let (container, map) = as_map(ViewMut::new(self.here.value, self.here.model))?;
        let new = View::new(filled(&key)?, map.key());
        if map.ops.get(container, new.value).is_some() {
            return Err(
                Error::new(ErrorKind::Conflict, "the key is there already").within(new.key_step())
            );
        }
        let again = new.copy()?;
        map.ops.insert(container, key, value)?;
        match self.work.journal.last_mut() {
            // The last line is about this very map, and one pass can take all its new entries out.
            Some(Undo::Remove(keys)) => keys.push(again),
            _ => self.work.journal.push(Undo::Remove(vec![again])),
        }
        Ok(())
    }

    /// Takes entries out of the map, set or dynamic bean here, and says how many were there. A call
    /// may take a pass over the map, so all that go should go in one.
    pub fn remove(&mut self, keys: &[Owned]) -> Result<usize> {
        if keys.is_empty() {
            return Ok(0);
        }
        let (container, map) = as_map(ViewMut::new(self.here.value, self.here.model))?;
        let removed = map.ops.remove(container, keys)?;
        let count = removed.len();
        self.work.journal.push(Undo::Restore(removed));
        Ok(count)
    }
}

/// Takes the elements that could not be made out of a splice, and gives their indices in order.
fn close_gaps(splice: &mut Splice) -> Vec<usize> {
    let unmade = splice
        .added
        .extract_if(.., |(_, new)| new.value().is_none());
    let mut gaps: Vec<usize> = unmade.map(|(index, _)| index).collect();
    gaps.order();
    let added = splice.added.iter_mut().map(|(new, _)| new);
    for new in added.chain(splice.moved.iter_mut().map(|(_, new)| new)) {
        *new -= gaps.partition_point(|gap| gap < new);
    }
    gaps
}
