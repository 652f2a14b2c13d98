//! `IndexMap` and `IndexSet`. Their order is shown and stored, and as in their own `PartialEq` it
//! plays no part in comparing.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use super::maps::{duplicate_key, map, set};
use crate::Modeled;
use crate::error::Result;
use crate::model::{Leaving, Owned, Removed, View, cast, reunited};

map!([K: Modeled + Eq + Hash, V: Modeled, S: BuildHasher + Default + 'static]
    IndexMap<K, V, S>, IndexMap<String, V, S>, indexmap::map::Iter<'a, K, V>, Kept,

    fn add(&mut self, key: K, value: V) -> Result<()> {
        match self.entry(key) {
            indexmap::map::Entry::Occupied(taken) => return Err(duplicate_key(View::of(taken.key()))),
            indexmap::map::Entry::Vacant(free) => free.insert(value),
        };
        Ok(())
    }

    fn take_out(&mut self, keys: &[Owned]) -> Vec<Removed> {
        let leaving = Leaving::of(keys, &|key| self.get_index_of(cast::<K>(key)));
        let mut leaves = leaving.picker();
        let gone = self.extract_if(.., |_, _| leaves()).zip(leaving.positions());
        gone.map(|(pair, at)| Removed::new(at, pair)).collect()
    }

    fn put_back(&mut self, entries: Vec<Removed>) -> Result<()> {
        let all = reunited(self.drain(..), entries, Removed::into_pair);
        self.extend(all);
        Ok(())
    }
);

set!([K: Modeled + Eq + Hash, S: BuildHasher + Default + 'static]
    IndexSet<K, S>, IndexSet<String, S>, indexmap::set::Iter<'a, K>, Kept,

    fn add(&mut self, member: K, (): ()) -> Result<()> {
        self.insert(member);
        Ok(())
    }

    fn take_out(&mut self, keys: &[Owned]) -> Vec<Removed> {
        let leaving = Leaving::of(keys, &|key| self.get_index_of(cast::<K>(key)));
        let mut leaves = leaving.picker();
        let gone = self.extract_if(.., |_| leaves()).zip(leaving.positions());
        gone.map(|(member, at)| Removed::new(at, (member, ()))).collect()
    }

    fn put_back(&mut self, entries: Vec<Removed>) -> Result<()> {
        let all = reunited(self.drain(..), entries, |entry| Some(entry.into_pair::<K, ()>()?.0));
        self.extend(all);
        Ok(())
    }
);
