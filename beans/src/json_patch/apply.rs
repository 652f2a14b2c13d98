//! Carries out a plan on the typed value.

use alloc::boxed::Box;

use beans_core::__private::formats::{
    Cursor, Data, Gate, MAX_JSON_PATCH_LEVELS, MAX_NEWTYPES, Owned, Row, Shape, Splice, Structure,
    Style, Table, Target, View, read_flattened, read_through,
};

use super::draft::{Guard, Node};
use super::plan::{Key, New, Plan};
use super::unfold::held;
use crate::json::read::Reader;
use crate::{Error, Kind, Modeled, ReadOptions, Ref, Result, Step, Value};

/// How far the cursor has come.
#[derive(Clone, Copy)]
pub(super) struct Way {
    hops: usize,
    /// Whether it has entered no property, element or entry yet.
    is_root: bool,
}

impl Way {
    pub(super) const START: Self = Self {
        hops: 0,
        is_root: true,
    };

    fn through(self) -> Self {
        Self {
            hops: self.hops + 1,
            ..self
        }
    }

    fn down(self) -> Self {
        Self {
            is_root: false,
            ..self.through()
        }
    }
}

impl Plan {
    /// Uses the plan up. It is lent and not moved, which keeps the frames of this recursion small.
    pub(super) fn apply(&mut self, cursor: &mut Cursor<'_>, way: Way) -> Result<()> {
        match self {
            _ if way.hops > MAX_JSON_PATCH_LEVELS => Err(Error::too_deep(MAX_JSON_PATCH_LEVELS)),
            Self::Refuse(error) => error.take().map_or(Ok(()), Err),
            Self::Remake(new) => replace_guarded(cursor, new, true),
            Self::Replace(new) if way.is_root => replace_guarded(cursor, new, false),
            Self::Replace(new) => cursor.replace_with(|target, _| new.fill(target)),
            _ if Guard::inside(cursor.view()).is_some() => {
                cursor.inner(&mut |inner| self.apply(inner, way.through()))
            }
            Self::Payload(plan) => {
                cursor.property(0, &mut |inner| plan.apply(inner, way.through()))
            }
            Self::Properties(plans, at) => {
                for untaken in cursor.view().untaken() {
                    let found = plans.iter().position(|(index, _)| *index == untaken);
                    found
                        .into_iter()
                        .for_each(|from| plans[from..].rotate_left(1));
                }
                for (index, plan) in plans {
                    match plan {
                        Some(plan) => {
                            cursor.property(*index, &mut |part| plan.apply(part, way.down()))?
                        }
                        None => reset(cursor, *index, *at)?,
                    }
                }
                cursor.at(*at);
                Ok(())
            }
            Self::Elements {
                splice,
                added,
                changed,
            } => {
                reshape_list(cursor, splice, added)?;
                changed.iter_mut().try_for_each(|(index, plan)| {
                    cursor.element(*index, &mut |part| plan.apply(part, way.down()))
                })
            }
            Self::Entries {
                removed,
                added,
                changed,
            } => {
                reshape_map(cursor, removed, added)?;
                changed.drain(..).try_for_each(|(key, mut plan)| {
                    cursor.entry(key, &mut |part| plan.apply(part, way.down()))
                })
            }
            Self::Members(members) => cursor.replace_with(|target, _| set(target, members)),
        }
    }
}

impl New {
    fn fill(&self, target: Target<'_>) -> Result<()> {
        let model = target.model();
        // Another model of the same type may read the JSON differently, or have other checks.
        if let Some((source, copy)) = &self.copy
            && *source == model.id()
            && let Some(copy) = View::in_slot(&**copy, model)
        {
            return target.copy(copy);
        }
        let options = ReadOptions::new().max_depth(usize::MAX);
        let (mut reader, target) = (
            Reader::new(&self.json, &options, Some(self.at)),
            target.at(self.at),
        );
        let read = match self.through {
            through if let Some(outer) = self.flattened_in => {
                read_flattened(&mut reader, target, through, outer).map(drop)
            }
            Some(through) => read_through(&mut reader, target, through),
            None => reader.finish(target),
        };
        read.map_err(|error| error.moved_to_offset(self.at))
    }
}

/// Gives a property that was removed its default.
fn reset(cursor: &mut Cursor<'_>, index: usize, at: usize) -> Result<()> {
    let Some(meta) = cursor.model().meta_bean() else {
        return Ok(());
    };
    let removed = &meta.active(cursor.view().any()).stored()[index];
    cursor.property(index, &mut |property| {
        property.replace_with(|target, _| target.at(at).left_out(meta, removed))
    })
}

fn reshape_list(
    cursor: &mut Cursor<'_>,
    splice: &mut Splice,
    added: &[(usize, New)],
) -> Result<()> {
    let model = cursor.model().element().unwrap_or(cursor.model());
    for (index, new) in added {
        let element = cursor.make(
            model,
            || Some(Step::Index(*index)),
            |target| new.fill(target),
        )?;
        splice.added.push((*index, element));
    }
    if splice.removed.is_empty() && splice.moved.is_empty() && splice.added.is_empty() {
        return Ok(());
    }
    cursor.splice(core::mem::take(splice))
}

fn reshape_map(cursor: &mut Cursor<'_>, removed: &[Owned], added: &[(Key, New)]) -> Result<()> {
    cursor.remove(removed)?;
    // The parts of a `Value` are `Value`s.
    let map = cursor.model();
    let (keys, values) = (map.key().unwrap_or(map), map.value().unwrap_or(map));
    for (key, value) in added {
        let step = || match key {
            Key::Text(text) => Some(Step::Key(text.clone().into())),
            Key::Json(_) => None,
        };
        let insert = |cursor: &mut Cursor<'_>| {
            let key = cursor.make(keys, step, |target| match key {
                Key::Json(json) => json.fill(target),
                Key::Text(text) => target.at(value.at).key(text),
            })?;
            let step = || View::in_slot(&*key, keys).map(View::key_step);
            let value = cursor.make(values, step, |target| value.fill(target))?;
            cursor.insert(key, value)
        };
        insert(cursor).map_err(|error| error.at(value.at))?;
    }
    Ok(())
}

fn set(target: Target<'_>, members: &[New]) -> Result<()> {
    if target.model().kind() != Kind::Dynamic {
        return target.map_of(members.iter().map(|new| (new, new)), |member, new| {
            new.fill(member)
        });
    }
    let row = |new: &New| {
        let member = Gate::new().make(Value::model(), |member| new.fill(member))?;
        Ok(Row::new(member, Value::null()))
    };
    let table = Table::new(members.iter().map(row).collect::<Result<_>>()?);
    // To JSON it is a list, and that is what it becomes if the patch repeats a member.
    target.own_value(match table.duplicate() {
        None => Data::Set(Box::new(table)).into(),
        Some(_) => table.into_rows().into_iter().map(|row| row.key).collect(),
    })
}

/// Replacing a bean is construction, but a patch from outside may not renew the root that way.
/// With `is_deep`, the patch changed only a part of the value, so the beans inside are not new either.
fn replace_guarded(cursor: &mut Cursor<'_>, new: &New, is_deep: bool) -> Result<()> {
    let model = cursor.model();
    let made = Gate::new().make_owned(model, |target| new.fill(target))?;
    keeps_roots_read_only(
        cursor.view().into(),
        View::in_slot(&*made, model).map(Ref::from),
        is_deep,
    )
    .map_err(|error| error.at(new.at))?;
    cursor.replace(made)
}

/// The root is every bean that the empty path leads through.
fn keeps_roots_read_only<'a>(
    mut old: Ref<'a>,
    mut new: Option<Ref<'a>>,
    is_deep: bool,
) -> Result<()> {
    let inward = |outer: Ref<'a>| {
        let is_wrapper = Guard::inside(outer.view()).is_some() || outer.view().inner().is_some();
        outer.project(held).filter(|_| is_wrapper)
    };
    for _ in 0..MAX_NEWTYPES {
        keeps_read_only(old.view(), new.as_ref().map(Ref::view), is_deep)?;
        let Some(inner) = inward(old) else { break };
        (old, new) = (inner, new.and_then(inward));
    }
    Ok(())
}

fn keeps_read_only(old: View<'_>, new: Option<View<'_>>, is_deep: bool) -> Result<()> {
    let Structure::Bean(meta) = old.model().structure() else {
        return Ok(());
    };
    let (value, active) = (old.any(), meta.active(old.any()));
    let new = new.map(View::any).filter(|new| {
        (*new).type_id() == value.type_id() && meta.active(*new).name() == active.name()
    });
    let inner = active
        .stored()
        .iter()
        .filter(|p| p.is_flattened() || (is_deep && active.style() == Style::Named));
    for (property, old) in inner.filter_map(|property| Some((property, property.read(value)?))) {
        let new = new.and_then(|new| property.read(new));
        if property.is_flattened()
            || new
                .as_ref()
                .is_some_and(|new| matches!(new.view().present(), Shape::Bean(_)))
        {
            keeps_roots_read_only(old, new, is_deep)
                .map_err(|error| error.within(property.step()))?;
        }
    }
    for property in active.stored().iter().filter(|p| p.is_fixed()) {
        let json = |bean| Node::original(property.read(bean)?).text().ok();
        let before = json(value);
        // Whether a secret may stay would tell whether a guess is right.
        let is_kept = before.is_some()
            && before == new.and_then(json)
            && !property.is_secret()
            && !property
                .read(value)
                .is_some_and(|part| part.view().holds_secret());
        if !is_kept {
            return Err(property.refusal().within(property.step()));
        }
    }
    Ok(())
}
