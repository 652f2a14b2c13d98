//! The plan for a list, a set or a map: which of the given elements are the stored ones.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec;
use alloc::vec::Vec;
use core::{mem, ptr};

use beans_core::__private::formats::{Flags, Gate, Map, Order, Shape, View};

use super::{Element, Plan, Stance};
use crate::api::given::{Given, GivenKey, elements_of};
use crate::api::id::Id;
use crate::api::request::Request;
use crate::{Error, Model, Result, Value};

struct Candidate {
    given: Given,
    /// The stored element that it is unless an id says otherwise: the one under its key, or the one
    /// that a patch has edited in place.
    origin: Option<usize>,
    is_aligned: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Match {
    ById(usize),
    ByOrigin(usize),
    /// It has no id, and is no stored element unless the whole list is unchanged.
    Nameless,
    New,
    Repeated,
}

impl Request<'_> {
    #[inline(never)]
    pub(super) fn list(&self, old: View<'_>, given: Given, stance: Stance) -> Result<Option<Plan>> {
        let stored = elements_of(old);
        let (model, len) = match old.shape() {
            Shape::List(list) => (list.list.element(), list.list.fixed_len()),
            Shape::Map(set) => (set.map.key(), None),
            _ => return Ok(stance.of_part().new_value(given)),
        };
        let elements = self.elements(old.model(), &given)?;
        let Some(elements) = elements.filter(|all| len.is_none_or(|len| len == all.len())) else {
            return Ok(stance.of_part().new_value(given));
        };
        let candidate = |given: Given| {
            let origin = match given {
                Given::Json(at) if stance.is_aligned => self.mark(at).and_then(|mark| mark.index),
                _ => None,
            };
            Candidate {
                given,
                origin,
                is_aligned: origin.is_some(),
            }
        };
        let candidates: Vec<_> = elements.into_iter().map(candidate).collect();
        let matches = self.matches(&stored, model, &candidates)?;
        let elements = self.planned(&stored, candidates, &matches, stance)?;
        let is_set = matches!(old.shape(), Shape::Map(_));
        if self.is_unchanged(&stored, (&elements, &matches), is_set, stance)? {
            return Ok(None);
        }
        let keeps_secrets = matches
            .iter()
            .any(|found| matches!(found, Match::ByOrigin(_)))
            && self.guards(model).flags.has(Flags::SECRET);
        let is_all_new = elements
            .iter()
            .all(|element| matches!(element, Element::New(_)));
        Ok(match is_all_new {
            true => stance.of_part().new_value(given),
            false => Some(Plan::Elements {
                elements,
                must_look_different: keeps_secrets && (is_set || stance.is_unique),
            }),
        })
    }

    /// Whether each element is the stored one in its place, as it is. A set's order does not count.
    fn is_unchanged(
        &self,
        stored: &[View<'_>],
        (elements, matches): (&[Element], &[Match]),
        is_set: bool,
        stance: Stance,
    ) -> Result<bool> {
        if stored.len() != elements.len() {
            return Ok(false);
        }
        let judging = Stance {
            is_aligned: false,
            ..stance.of_part().judging()
        };
        for (place, (element, found)) in elements.iter().zip(matches).enumerate() {
            let is_stored = match element {
                Element::Stored(index, plan) => plan.is_none() && (is_set || *index == place),
                Element::New(given) if *found == Match::Nameless => {
                    self.plan(stored[place], given.clone(), judging)?.is_none()
                }
                _ => false,
            };
            if !is_stored {
                return Ok(is_set && self.has_same_members(stored, elements));
            }
        }
        Ok(true)
    }

    /// For a set whose members have neither ids nor secrets.
    fn has_same_members(&self, stored: &[View<'_>], members: &[Element]) -> bool {
        let model = stored[0].model();
        let mut left: BTreeSet<Value> = stored.iter().map(|own| own.to_value()).collect();
        let is_left = |member: &Element| {
            let Element::New(given) = member else {
                return false;
            };
            let made =
                Gate::trusting().make_owned(model, |new| self.make(new, given.clone(), None));
            made.is_ok_and(|made| {
                View::in_slot(&*made, model).is_some_and(|new| left.remove(&new.to_value()))
            })
        };
        !model.holds_secret() && members.iter().all(is_left)
    }

    #[inline(never)]
    pub(super) fn map(
        &self,
        old: View<'_>,
        map: &Map,
        given: Given,
        stance: Stance,
    ) -> Result<Option<Plan>> {
        let (Shape::Map(view), Some(entries)) =
            (old.shape(), self.entries((old.model(), map), &given)?)
        else {
            return Ok(stance.of_part().new_value(given));
        };
        let address = |key: View<'_>| ptr::from_ref(key.any()).addr();
        let (keys, stored): (Vec<_>, Vec<_>) = view.to_vec().into_iter().unzip();
        let mut places: BTreeMap<_, _> =
            keys.into_iter().map(address).zip((0..).map(Some)).collect();
        let (mut keys, mut candidates) = (Vec::new(), Vec::new());
        for (key, given) in entries {
            let made = Gate::trusting().make_owned(map.key(), |target| match &key {
                GivenKey::Text(text) => target.key(text),
                GivenKey::Value(key) => self.make(target, key.clone(), None),
            });
            let found = made
                .ok()
                .and_then(|key| places.get_mut(&address(view.get(key.value()?)?.0)));
            let origin = found
                .map(|place| place.take().ok_or_else(Error::repeated_key))
                .transpose()?;
            let is_aligned = match &key {
                GivenKey::Text(_) => stance.is_aligned,
                GivenKey::Value(key) => self.is_untouched(key, stance),
            };
            candidates.push(Candidate {
                given,
                origin,
                is_aligned,
            });
            keys.push(key);
        }
        let origins: Vec<_> = candidates
            .iter()
            .map(|candidate| candidate.origin)
            .collect();
        // One bean may stand under several keys.
        let once = |found| {
            if found == Match::Repeated {
                Match::New
            } else {
                found
            }
        };
        let matches: Vec<_> = self
            .matches(&stored, map.value(), &candidates)?
            .into_iter()
            .map(once)
            .collect();
        let elements = self.planned(&stored, candidates, &matches, stance)?;

        let is_moved = |(element, origin): (&Element, &Option<usize>)| matches!(element, Element::Stored(index, _) if Some(*index) != *origin);
        let has_moves = elements.iter().zip(&origins).any(is_moved);
        let places = elements.iter().map(|element| match element {
            Element::Stored(index, _) => *index,
            _ => usize::MAX,
        });
        let is_reordered = view.order() == Order::Kept && !stance.is_judging && !places.is_sorted();
        let is_same = |element: &Element| matches!(element, Element::Stored(_, None));
        if !has_moves
            && !is_reordered
            && elements.len() == stored.len()
            && elements.iter().all(is_same)
        {
            return Ok(None);
        }
        // A map that is made anew has its order, and its pairs their pointers, but it takes copies.
        let has_pairs = keys.iter().any(|key| matches!(key, GivenKey::Value(_)));
        let is_better_anew = (is_reordered || has_pairs) && !self.guards(map.value()).skips;
        Ok(Some(Plan::Entries {
            entries: keys.into_iter().zip(elements).collect(),
            is_in_place: !has_moves && !is_better_anew,
        }))
    }

    #[inline(never)]
    fn matches(
        &self,
        stored: &[View<'_>],
        model: &Model,
        candidates: &[Candidate],
    ) -> Result<Vec<Match>> {
        let has_ids = self.guards(model).flags.has(Flags::ID);
        let stored_id = |index: usize| has_ids.then(|| Id::of(stored[index]))?;
        let mut ids = Vec::new();
        for candidate in candidates {
            let stance = Stance {
                is_aligned: candidate.is_aligned,
                ..Stance::default()
            };
            ids.push(match candidate.origin {
                _ if !has_ids => None,
                Some(index) if self.is_untouched(&candidate.given, stance) => stored_id(index),
                _ => self.id(model, &candidate.given)?,
            });
        }
        let (mut matches, mut is_free) =
            (vec![Match::Nameless; ids.len()], vec![true; stored.len()]);
        for ((found, candidate), id) in matches.iter_mut().zip(candidates).zip(&ids) {
            if let Some(index) = candidate
                .origin
                .filter(|index| id.is_some() && stored_id(*index) == *id)
            {
                (*found, is_free[index]) = (Match::ById(index), false);
            }
        }
        // A stored list may repeat an id already, so each id has a queue.
        let mut queues: BTreeMap<Id<'_>, VecDeque<usize>> = BTreeMap::new();
        for (index, id) in (0..stored.len()).filter_map(|index| Some((index, stored_id(index)?))) {
            queues
                .entry(id)
                .or_default()
                .extend(is_free[index].then_some(index));
        }
        for (found, id) in matches
            .iter_mut()
            .zip(ids)
            .filter(|(found, _)| **found == Match::Nameless)
        {
            let Some(id) = id else { continue };
            *found = match queues.get_mut(&id).map(VecDeque::pop_front) {
                Some(Some(index)) => {
                    is_free[index] = false;
                    Match::ById(index)
                }
                Some(None) => Match::Repeated,
                None => {
                    queues.insert(id, VecDeque::new());
                    Match::New
                }
            };
        }
        for (found, candidate) in matches.iter_mut().zip(candidates) {
            let may_be = |index: &usize| {
                *found == Match::Nameless || (*found == Match::New && stored_id(*index).is_none())
            };
            if let Some(index) = candidate.origin.filter(may_be)
                && mem::take(&mut is_free[index])
            {
                *found = Match::ByOrigin(index);
            }
        }
        Ok(matches)
    }

    fn planned(
        &self,
        stored: &[View<'_>],
        candidates: Vec<Candidate>,
        matches: &[Match],
        stance: Stance,
    ) -> Result<Vec<Element>> {
        let mut elements = Vec::with_capacity(matches.len());
        for (candidate, found) in candidates.into_iter().zip(matches) {
            elements.push(match *found {
                Match::ById(index) | Match::ByOrigin(index) => {
                    let stance = Stance {
                        is_same: matches!(found, Match::ById(_)),
                        is_aligned: candidate.is_aligned && candidate.origin == Some(index),
                        ..stance.of_part()
                    };
                    Element::Stored(index, self.plan(stored[index], candidate.given, stance)?)
                }
                Match::Nameless | Match::New => Element::New(candidate.given),
                Match::Repeated => Element::Repeated,
            });
        }
        Ok(elements)
    }
}
