//! The way to a part, through the containers whose JSON is plain to see from their types.

use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Absent, Flags, Shape, Structure, View, same_name};

use super::Action;
use crate::json_tokens::Lexer;
use crate::{MetaBean, MetaProperty, ReadOptions};

/// The places of the parts that lead there: a property's, an element's, a key's among the [`Keys`],
/// or 0 inside a wrapper. A way sorts just before those that it leads to.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way {
    places: [u32; 8],
    len: usize,
}

/// The keys that a patch names, in that order, each with the way to its map.
#[derive(Default)]
pub(super) struct Keys(Vec<(Way, String)>);

/// What an object has under a key.
pub(super) enum Member<'v> {
    /// A property of this struct, and its value.
    Property(&'v MetaBean, &'v MetaProperty, View<'v>),
    Entry(View<'v>),
    NoEntry,
}

impl Keys {
    pub(super) fn text(&self, place: usize) -> String {
        self.0[place].1.clone()
    }

    fn place(&mut self, map: Way, key: &str) -> Option<usize> {
        const MOST: usize = 32;
        let known = self.0.iter().position(|own| own.1 == key && own.0 == map);
        known.or_else(|| {
            self.0.push((map, key.into()));
            Some(self.0.len() - 1).filter(|place| *place < MOST)
        })
    }
}

impl Member<'_> {
    /// What takes it out, unless that needs a default.
    pub(super) fn removal(&self) -> Option<Action<'static>> {
        let Self::Property(meta, property, _) = self else {
            return Some(Action::RemoveEntry);
        };
        let is_none = matches!(meta.absent(property), Absent::None);
        (is_none && !property.member().is_required)
            .then(|| Action::Set(Lexer::new("null", &ReadOptions::new(), false)))
    }
}

impl Way {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn place(&self, depth: usize) -> usize {
        self.places[depth] as usize
    }

    /// Whether `other` is this way, or goes on from it.
    pub(super) fn leads_to(&self, other: &Self) -> bool {
        self.len <= other.len && (0..self.len).all(|at| self.places[at] == other.places[at])
    }

    pub(super) fn push(&mut self, place: usize) -> Option<()> {
        *self.places.get_mut(self.len)? = place.try_into().ok()?;
        self.len += 1;
        Some(())
    }

    /// Goes through `Some` and pointers.
    pub(super) fn unwrap<'v>(&mut self, mut view: View<'v>) -> Option<View<'v>> {
        while let Structure::Optional(_) | Structure::Pointer(_) = view.model().structure() {
            view = view.inner()?;
            self.push(0)?;
        }
        Some(view)
    }

    /// Goes to an entry of a map of `String`s, or to a field that is written and read under its name,
    /// and that nothing guards but checks.
    pub(super) fn member<'v>(
        &mut self,
        object: View<'v>,
        key: &str,
        keys: &mut Keys,
    ) -> Option<Member<'v>> {
        if let Some(meta) = object.model().plain_struct() {
            let mut properties = meta.stored().iter().enumerate();
            let (place, property) = properties.find(|(_, own)| same_name(own.name(), key))?;
            let is_open = [Flags::NONE, Flags::ID, Flags::IGNORE].contains(&property.spec().flags);
            self.push(place)
                .filter(|()| is_open && property.is_written_plainly())?;
            return Some(Member::Property(
                meta,
                property,
                property.field(object.any())?,
            ));
        }
        match (object.model().structure(), object.shape()) {
            (Structure::Map(of), Shape::Map(map))
                if !of.is_set() && of.key().is_own_leaf::<String>() =>
            {
                let place = keys.place(*self, key)?;
                self.push(place)?;
                let entry = map.get(&keys.0[place].1);
                Some(entry.map_or(Member::NoEntry, |(_, value)| Member::Entry(value)))
            }
            _ => None,
        }
    }
}
