//! `IndexMap` and `IndexSet`. Their order is shown and stored, and as in their own `PartialEq` it
//! plays no part in comparing.

use alloc::string::String;
use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use super::maps::{duplicate_key, map, set};
use crate::Modeled;
use crate::error::Result;
use crate::model::View;

fn place(position: Option<usize>, len: usize) -> usize {
    position.map_or(len, |position| position.min(len))
}

map!([K: Modeled + Eq + Hash, V: Modeled, S: BuildHasher + Default + 'static]
    IndexMap<K, V, S>, IndexMap<String, V, S>, indexmap::map::Iter<'a, K, V>, Kept,

    fn add(&mut self, key: K, value: V, position: Option<usize>) -> Result<()> {
        let place = place(position, self.len());
        match self.entry(key) {
            indexmap::map::Entry::Occupied(taken) => return Err(duplicate_key(View::of(taken.key()))),
            indexmap::map::Entry::Vacant(free) => free.shift_insert(place, value),
        };
        Ok(())
    }

    fn take_out(&mut self, key: &K) -> Option<(K, V, Option<usize>)> {
        let (position, key, value) = self.shift_remove_full(key)?;
        Some((key, value, Some(position)))
    }
);

set!([K: Modeled + Eq + Hash, S: BuildHasher + Default + 'static]
    IndexSet<K, S>, IndexSet<String, S>, indexmap::set::Iter<'a, K>, Kept,

    fn add(&mut self, member: K, (): (), position: Option<usize>) -> Result<()> {
        if let (last, true) = self.insert_full(member) {
            self.move_index(last, place(position, last));
        }
        Ok(())
    }

    fn take_out(&mut self, key: &K) -> Option<(K, (), Option<usize>)> {
        let (position, member) = self.shift_remove_full(key)?;
        Some((member, (), Some(position)))
    }
);
