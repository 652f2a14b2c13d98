//! Any container as a map or a set.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;

use super::ModelOf;
use super::construct::{Refusal, no_constructor, refused};
use super::list::{FromItems, Items, count};
use crate::error::{ErrorKind, Result};
use crate::impls::{duplicate_key, value_slot};
use crate::model::{
    Leaving, Map, MapOps, Model, Modify, NextEntry, Order, Owned, Pair, Removed, Shared, Slot,
    Structure, cast, cast_mut, put, reunited, take_pair,
};
use crate::sort::sorted_places;

impl Model {
    /// A map from what `key` describes to what `value` does, held in any container. The order of
    /// `entries` never shows, and a key is found by a search from the start. It can be read but
    /// not made or changed: see [`map_with`](Self::map_with).
    ///
    /// ```
    /// use beans::Model;
    ///
    /// let pairs = Model::map(Model::of::<char>(), Model::of::<u8>(), |pairs: &Vec<(char, u8)>| {
    ///     Box::new(pairs.iter().map(|(key, value)| (key, value)))
    /// });
    /// assert_eq!(pairs.display(&vec![('b', 2), ('a', 1)]).to_string(), "{'a': 1, 'b': 2}");
    /// ```
    pub fn map<C: Any, K: Any, V: Any>(
        key: ModelOf<K>,
        value: ModelOf<V>,
        entries: impl Fn(&C) -> Items<'_, (&K, &V)> + Send + Sync + 'static,
    ) -> ModelOf<C> {
        Ops::new(key, value, Box::new(entries)).into_model()
    }

    /// As [`map`](Self::map), with a way to make the container, so that it can be read from a
    /// document. A change copies the entries and makes the container anew, and is refused if
    /// `from_entries` fails or leaves one out.
    pub fn map_with<C: Any, K: Any + Clone, V: Any + Clone>(
        key: ModelOf<K>,
        value: ModelOf<V>,
        entries: impl Fn(&C) -> Items<'_, (&K, &V)> + Send + Sync + 'static,
        from_entries: impl Fn(Vec<(K, V)>) -> Result<C, Refusal> + Send + Sync + 'static,
    ) -> ModelOf<C> {
        Ops::new(key, value, Box::new(entries))
            .made_by(Box::new(from_entries))
            .into_model()
    }

    /// A set of what `member` describes, held in any container, as [`map`](Self::map) is a map.
    pub fn set<C: Any, K: Any>(
        member: ModelOf<K>,
        members: impl Fn(&C) -> Items<'_, &K> + Send + Sync + 'static,
    ) -> ModelOf<C> {
        Ops::set(member, members).into_model()
    }

    /// As [`set`](Self::set), with a way to make the container, as for
    /// [`map_with`](Self::map_with).
    pub fn set_with<C: Any, K: Any + Clone>(
        member: ModelOf<K>,
        members: impl Fn(&C) -> Items<'_, &K> + Send + Sync + 'static,
        from_members: impl Fn(Vec<K>) -> Result<C, Refusal> + Send + Sync + 'static,
    ) -> ModelOf<C> {
        let from_entries = move |entries: Vec<(K, ())>| {
            from_members(entries.into_iter().map(|(member, ())| member).collect())
        };
        Ops::set(member, members)
            .made_by(Box::new(from_entries))
            .into_model()
    }
}

type Entries<C, K, V> = Box<dyn Fn(&C) -> Items<'_, (&K, &V)> + Send + Sync>;

struct Maker<C, K, V> {
    from_entries: FromItems<C, (K, V)>,
    clone: fn((&K, &V)) -> (K, V),
}

struct Ops<C, K, V> {
    key: ModelOf<K>,
    value: ModelOf<V>,
    is_set: bool,
    entries: Entries<C, K, V>,
    maker: Option<Maker<C, K, V>>,
}

impl<C: Any, K: Any> Ops<C, K, ()> {
    fn set(
        member: ModelOf<K>,
        members: impl Fn(&C) -> Items<'_, &K> + Send + Sync + 'static,
    ) -> Self {
        let entries: Entries<C, K, ()> =
            Box::new(move |set| Box::new(members(set).map(|member| (member, &()))));
        Self {
            is_set: true,
            ..Self::new(member, Model::of(), entries)
        }
    }
}

impl<C: Any, K: Any, V: Any> Ops<C, K, V> {
    fn new(key: ModelOf<K>, value: ModelOf<V>, entries: Entries<C, K, V>) -> Self {
        Self {
            key,
            value,
            is_set: false,
            entries,
            maker: None,
        }
    }

    fn made_by(mut self, from_entries: FromItems<C, (K, V)>) -> Self
    where
        K: Clone,
        V: Clone,
    {
        self.maker = Some(Maker {
            from_entries,
            clone: |(key, value)| (key.clone(), value.clone()),
        });
        self
    }

    fn into_model(self) -> ModelOf<C> {
        ModelOf::new(Structure::Map(Map {
            is_rebuilt: true,
            key: self.key.link.clone(),
            value: self.value.link.clone(),
            is_set: self.is_set,
            order: Order::Arbitrary,
            ops: Shared::Counted(Arc::new(self)),
        }))
    }

    fn maker(&self) -> Result<&Maker<C, K, V>> {
        self.maker.as_ref().ok_or_else(no_constructor::<C>)
    }

    fn make(&self, entries: Vec<(K, V)>) -> Result<C> {
        let given = entries.len();
        let made = (self.maker()?.from_entries)(entries)
            .map_err(|why| refused(&why, self.key.holds_secret() || self.value.holds_secret()))?;
        if self.len(&made) < given {
            return Err(refused(&"the container would not keep every entry", false));
        }
        Ok(made)
    }

    fn rebuild<R>(
        &self,
        map: &mut dyn Any,
        change: impl FnOnce(&mut Vec<(K, V)>) -> Result<R>,
    ) -> Result<R> {
        let mut entries = (self.entries)(cast(map)).map(self.maker()?.clone).collect();
        let result = change(&mut entries)?;
        *cast_mut(map) = self.make(entries)?;
        Ok(result)
    }

    fn position(&self, entries: &[(K, V)], key: &dyn Any) -> Option<usize> {
        entries
            .iter()
            .position(|(own, _)| self.key.equal(own, cast(key)))
    }

    /// Drops the members that a set is given again, and refuses the keys that a map is.
    fn distinct(&self, mut entries: Vec<(K, V)>) -> Result<Vec<(K, V)>> {
        let mut order = |a: usize, b: usize| self.key.compare(&entries[a].0, &entries[b].0);
        let mut is_first = alloc::vec![true; entries.len()];
        for pair in sorted_places(entries.len(), &mut order).windows(2) {
            is_first[pair[1]] = order(pair[0], pair[1]).is_ne();
            if !is_first[pair[1]] && !self.is_set {
                return Err(duplicate_key(self.key.pair(&entries[pair[1]].0)));
            }
        }
        let mut is_first = is_first.into_iter();
        entries.retain(|_| is_first.next() == Some(true));
        Ok(entries)
    }

    fn search<'a>(&self, map: &'a dyn Any, is_it: impl Fn(&K) -> bool) -> Option<Pair<'a>> {
        let (key, value) = (self.entries)(cast(map)).find(|(key, _)| is_it(key))?;
        Some((key, value))
    }
}

impl<C: Any, K: Any, V: Any> MapOps for Ops<C, K, V> {
    fn len(&self, map: &dyn Any) -> usize {
        count((self.entries)(cast(map)))
    }

    fn each<'a>(&self, map: &'a dyn Any, visit: &mut dyn FnMut(Pair<'a>) -> bool) {
        (self.entries)(cast(map)).all(|(key, value)| visit((key, value)));
    }

    fn get<'a>(&self, map: &'a dyn Any, key: &dyn Any) -> Option<Pair<'a>> {
        let key = key.downcast_ref()?;
        self.search(map, |own| self.key.equal(own, key))
    }

    fn find<'a>(
        &self,
        map: &'a dyn Any,
        text: &str,
        parse: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<Option<Pair<'a>>> {
        let mut key = None::<K>;
        match parse(&mut key) {
            Ok(()) => Ok(key.and_then(|key| self.get(map, &key))),
            // The keys have no parser.
            Err(error) if error.kind() == ErrorKind::ReadOnly => {
                Ok(self.search(map, |own| self.key.pair(own).key_text() == text))
            }
            Err(error) => Err(error),
        }
    }

    fn build(&self, out: &mut dyn Slot, next: NextEntry<'_>) -> Result<()> {
        let mut entries = Vec::new();
        loop {
            let (mut key, mut value) = (None, value_slot::<V>(self.is_set));
            if !next(&mut key, &mut value)? {
                return self.make(self.distinct(entries)?).map(|map| put(out, map));
            }
            entries.extend(key.zip(value));
        }
    }

    fn modify(&self, map: &mut dyn Any, key: &dyn Any, change: Modify<'_>) -> Result<()> {
        self.rebuild(map, |entries| match self.position(entries, key) {
            Some(position) => change(&mut entries[position].1),
            None => Ok(()),
        })
    }

    fn insert(&self, map: &mut dyn Any, key: Owned, value: Owned) -> Result<()> {
        self.rebuild(map, |entries| {
            entries.extend(take_pair::<K, V>(key, value, self.is_set));
            Ok(())
        })
    }

    fn remove(&self, map: &mut dyn Any, keys: &[Owned]) -> Result<Vec<Removed>> {
        self.rebuild(map, |entries| {
            let leaving = Leaving::of(keys, &|key| self.position(entries, key));
            let mut leaves = leaving.picker();
            let gone = entries
                .extract_if(.., |_| leaves())
                .zip(leaving.positions());
            Ok(gone.map(|(pair, at)| Removed::new(at, pair)).collect())
        })
    }

    fn restore(&self, map: &mut dyn Any, removed: Vec<Removed>) -> Result<()> {
        self.rebuild(map, |entries| {
            *entries = reunited(entries.drain(..), removed, Removed::into_pair);
            Ok(())
        })
    }
}
