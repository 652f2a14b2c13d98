//! Entries that leave a map and come back to it. They do so all at once, since a map that keeps
//! its order would otherwise shift its tail for each of them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use super::{Flags, Owned, take};
use crate::impls::value_slot;
use crate::sort::Sort;

/// An entry that is out of its map.
pub struct Removed {
    /// The key.
    pub key: Owned,
    /// The value.
    pub value: Owned,
    /// Where it was before any entry left with it, in a map that keeps its order.
    pub position: usize,
    /// What a dynamic bean knew of the property.
    pub flags: Flags,
}

impl Removed {
    pub(crate) fn new<K: Any, V: Any>(position: usize, (key, value): (K, V)) -> Self {
        Self {
            key: Box::new(Some(key)),
            value: Box::new(Some(value)),
            position,
            flags: Flags::NONE,
        }
    }

    pub(crate) fn into_pair<K: Any, V: Any>(self) -> Option<(K, V)> {
        take_pair(self.key, self.value, false)
    }
}

/// Empties the slots of an entry. A set's value slot is not looked at.
pub(crate) fn take_pair<K: Any, V: Any>(
    mut key: Owned,
    mut value: Owned,
    is_set: bool,
) -> Option<(K, V)> {
    take(&mut *key).zip(value_slot(is_set).or_else(|| take(&mut *value)))
}

/// The positions of the entries that leave, in ascending order.
pub(crate) struct Leaving(Vec<usize>);

impl Leaving {
    /// Those of `keys` that `position` finds.
    pub(crate) fn of(keys: &[Owned], position: &dyn Fn(&dyn Any) -> Option<usize>) -> Self {
        let found = keys.iter().filter_map(|key| position(key.value()?));
        let mut positions: Vec<usize> = found.collect();
        positions.order();
        positions.dedup();
        Self(positions)
    }

    pub(crate) fn positions(&self) -> impl Iterator<Item = usize> {
        self.0.iter().copied()
    }

    /// Says of each entry in turn whether it leaves.
    pub(crate) fn picker(&self) -> impl FnMut() -> bool {
        let (mut leaving, mut all) = (self.positions().peekable(), 0..);
        move || {
            all.next()
                .is_some_and(|at| leaving.next_if_eq(&at).is_some())
        }
    }
}

/// The entries of a map as they were before `removed` left it.
pub(crate) fn reunited<T>(
    stayed: impl IntoIterator<Item = T>,
    removed: Vec<Removed>,
    entry: impl Fn(Removed) -> Option<T>,
) -> Vec<T> {
    let (mut stayed, mut all) = (stayed.into_iter(), Vec::new());
    for removed in removed {
        let between = removed.position.saturating_sub(all.len());
        all.extend(stayed.by_ref().take(between));
        all.extend(entry(removed));
    }
    all.extend(stayed);
    all
}
