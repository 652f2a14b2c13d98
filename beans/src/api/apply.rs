//! Carries out a plan on the stored value.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use beans_core::__private::formats::{Cursor, Owned, Shape, Splice, Structure, Target, View};

use super::faults;
use super::given::{Given, GivenKey, elements_of};
use super::id::Id;
use super::plan::{Element, Plan, PropertyPlan};
use super::presets::Presets;
use super::request::Request;
use crate::json_patch::shown;
use crate::{Error, ErrorKind, Result, Step, Violation};

impl Request<'_> {
    /// Uses the plan up. It is lent and not moved, and each kind has a function of its own, which
    /// keeps the frames of this recursion small.
    pub(super) fn apply(&self, plan: &mut Plan, cursor: &mut Cursor<'_>) -> Result<()> {
        match plan {
            Plan::Inner(plan) => cursor.inner(&mut |inner| self.apply(plan, inner)),
            Plan::Properties { plans, faults, at } => {
                self.properties_of(cursor, plans, faults, *at)
            }
            Plan::Elements {
                elements,
                must_look_different,
            } if can_splice(cursor) => self.splice(cursor, elements, *must_look_different),
            Plan::Entries {
                entries,
                is_in_place: true,
            } => self.reshape(cursor, entries),
            _ => self.replace(plan, cursor),
        }
    }

    fn properties_of(
        &self,
        cursor: &mut Cursor<'_>,
        plans: &mut [(usize, PropertyPlan)],
        faults: &mut Vec<Violation>,
        at: Option<usize>,
    ) -> Result<()> {
        self.check_stack()?;
        for (index, plan) in plans {
            cursor.at(at.unwrap_or(0));
            match plan {
                PropertyPlan::Change(plan) => {
                    cursor.property(*index, &mut |part| self.apply(plan, part))
                }
                PropertyPlan::Refuse(why) => cursor.object(Some(*index), why.to_violations()),
            }?;
        }
        cursor.at(at.unwrap_or(0));
        cursor.object(None, mem::take(faults))
    }

    #[inline(never)]
    fn replace(&self, plan: &mut Plan, cursor: &mut Cursor<'_>) -> Result<()> {
        let plan = mem::replace(
            plan,
            Plan::New {
                given: Given::Faulty,
                is_bound: false,
            },
        );
        cursor.replace_with(|mut target, old| match plan {
            Plan::New { given, is_bound } => self.renew(target, given, is_bound.then_some(old)),
            Plan::Elements {
                elements,
                must_look_different,
            } => self.rebuild(
                target,
                old,
                elements,
                must_look_different.then(BTreeSet::new),
            ),
            Plan::Entries { entries, .. } => self.rebuild_map(target, old, entries),
            Plan::Fail(error) => {
                target.fail(error);
                Ok(())
            }
            Plan::Inner(_) | Plan::Properties { .. } => target.copy(old),
        })
    }

    /// Makes a new value, which has to keep what no client changes in the one that it is `bound` to.
    #[inline(never)]
    fn renew(&self, mut target: Target<'_>, given: Given, bound: Option<View<'_>>) -> Result<()> {
        let model = target.model();
        let fixed = bound.map(|old| Presets::fixed_in(old, model)).transpose()?;
        self.make(target.reborrow(), given, fixed.as_ref())?;
        let (Some(fixed), Some(new)) = (fixed, target.view()) else {
            return Ok(());
        };
        let kept = Presets::fixed_in(new, model)?;
        for (lost, _) in fixed
            .0
            .iter()
            .filter(|(property, _)| kept.get(property).is_none())
        {
            target.object(faults::read_only(lost).within(lost.key().into()));
        }
        Ok(())
    }

    fn splice(
        &self,
        cursor: &mut Cursor<'_>,
        elements: &mut Vec<Element>,
        must_look_different: bool,
    ) -> Result<()> {
        for (index, plan) in &mut self.rearrange(cursor, mem::take(elements))? {
            cursor.element(*index, &mut |element| self.apply(plan, element))?;
        }
        match must_look_different {
            true => refuse_look_alikes(cursor),
            false => Ok(()),
        }
    }

    /// Gives the list here its elements, and gives the plans for the stored ones by their new places.
    #[inline(never)]
    fn rearrange(
        &self,
        cursor: &mut Cursor<'_>,
        elements: Vec<Element>,
    ) -> Result<Vec<(usize, Plan)>> {
        let Shape::List(list) = cursor.view().shape() else {
            return Ok(Vec::new());
        };
        let (mut stays, model) = (vec![false; list.len()], cursor.model());
        let model = model.element().unwrap_or(model);
        let (mut splice, mut changed) = (Splice::default(), Vec::new());
        for (index, element) in elements.into_iter().enumerate() {
            let step = Some(Step::Index(index)).filter(|_| matches!(element, Element::New(_)));
            match element {
                Element::Stored(old, plan) => {
                    stays[old] = true;
                    splice.moved.push((old, index));
                    changed.extend(plan.map(|plan| (index, plan)));
                }
                new => {
                    let made = cursor.make(model, || step, |target| self.fill(target, &[], new))?;
                    splice.added.push((index, made));
                }
            }
        }
        if splice.moved.is_sorted() {
            splice.moved.clear();
        }
        splice.removed = (0..stays.len()).filter(|old| !stays[*old]).collect();
        if !(splice.removed.is_empty() && splice.moved.is_empty() && splice.added.is_empty()) {
            cursor.splice(splice)?;
        }
        Ok(changed)
    }

    fn fill(&self, mut target: Target<'_>, stored: &[View<'_>], element: Element) -> Result<()> {
        match element {
            Element::New(given) => self.make(target, given, None),
            Element::Stored(index, plan) => target.changed_copy(stored[index], |cursor| {
                plan.map_or(Ok(()), |mut plan| self.apply(&mut plan, cursor))
            }),
            Element::Repeated => {
                target.fail(faults::repeated_id());
                Ok(())
            }
        }
    }

    /// Makes a set or an array anew, since their elements cannot be taken out and changed.
    #[inline(never)]
    fn rebuild(
        &self,
        mut target: Target<'_>,
        old: View<'_>,
        elements: Vec<Element>,
        mut seen: Seen,
    ) -> Result<()> {
        let mut look_different = true;
        let stored = elements_of(old);
        let mut fill = |mut target: Target<'_>, element| {
            self.fill(target.reborrow(), &stored, element)?;
            if let (Some(seen), Some(made)) = (&mut seen, target.view()) {
                look_different &= looks_new(seen, made);
            }
            Ok(())
        };
        match old.shape() {
            Shape::List(_) => target.reborrow().list_of(elements, fill)?,
            _ => {
                let pairs = elements
                    .into_iter()
                    .map(|member| (member, Element::Repeated));
                target.reborrow().map_of(pairs, &mut fill)?;
            }
        }
        if !look_different {
            target.fail(faults::look_alike());
        }
        Ok(())
    }

    #[inline(never)]
    fn rebuild_map(
        &self,
        target: Target<'_>,
        old: View<'_>,
        entries: Vec<(GivenKey, Element)>,
    ) -> Result<()> {
        let stored: Vec<_> = match old.shape() {
            Shape::Map(map) => map.to_vec().into_iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        };
        self.make_map(target, entries, &|target, value| {
            self.fill(target, &stored, value)
        })
    }

    fn reshape(
        &self,
        cursor: &mut Cursor<'_>,
        entries: &mut Vec<(GivenKey, Element)>,
    ) -> Result<()> {
        let Shape::Map(map) = cursor.view().shape() else {
            return Ok(());
        };
        let mut keys: Vec<_> = map.to_vec().into_iter().map(|(key, _)| Some(key)).collect();
        let (mut changed, mut added) = (Vec::new(), Vec::new());
        for (key, element) in mem::take(entries) {
            match element {
                Element::Stored(index, plan) => {
                    if let Some((key, plan)) = keys[index].take().zip(plan) {
                        changed.push((key.copy()?, plan));
                    }
                }
                new => added.push((key, new)),
            }
        }
        let removed: Vec<Owned> = keys
            .into_iter()
            .flatten()
            .map(View::copy)
            .collect::<Result<_>>()?;
        cursor.remove(&removed)?;
        for (key, mut plan) in changed {
            cursor.entry(key, &mut |value| self.apply(&mut plan, value))?;
        }
        added
            .into_iter()
            .try_for_each(|(key, value)| self.insert(cursor, key, value))
    }

    #[inline(never)]
    fn insert(&self, cursor: &mut Cursor<'_>, key: GivenKey, value: Element) -> Result<()> {
        let map = cursor.model();
        let (keys, values) = (map.key().unwrap_or(map), map.value().unwrap_or(map));
        let text = match &key {
            GivenKey::Text(text) => Some(Step::Key(text.clone().into())),
            GivenKey::Value(_) => None,
        };
        let key = cursor.make(
            keys,
            || text.clone(),
            |mut target| match key {
                GivenKey::Value(key) => self.make(target, key, None),
                GivenKey::Text(text) => {
                    target
                        .reborrow()
                        .key(&text)
                        .unwrap_or_else(|why| target.fail(why));
                    Ok(())
                }
            },
        )?;
        let step = || text.or_else(|| View::in_slot(&*key, keys).map(View::key_step));
        let value = cursor.make(values, step, |target| self.fill(target, &[], value))?;
        cursor
            .insert(key, value)
            .map_err(|error| match error.kind() {
                ErrorKind::Conflict => Error::repeated_key().under(error.path().raw()),
                _ => error,
            })
    }
}

/// What a client is shown of the elements so far, if they must differ in that.
type Seen = Option<BTreeSet<String>>;

fn looks_new(seen: &mut BTreeSet<String>, element: View<'_>) -> bool {
    Id::of(element).is_some() || shown::text(element).is_ok_and(|text| seen.insert(text))
}

fn can_splice(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.model().structure(), Structure::List(list) if list.fixed_len().is_none())
}

#[inline(never)]
fn refuse_look_alikes(cursor: &mut Cursor<'_>) -> Result<()> {
    let (mut seen, elements) = (BTreeSet::new(), elements_of(cursor.view()));
    if elements.into_iter().all(|own| looks_new(&mut seen, own)) {
        return Ok(());
    }
    cursor.replace_with(|mut target, _| {
        target.fail(faults::look_alike());
        Ok(())
    })
}
