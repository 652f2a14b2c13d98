//! The record of a change, from which it can be taken back.

use alloc::vec::Vec;
use core::any::Any;

use crate::error::{Error, ErrorKind, Result};
use crate::model::{Access, List, Map, MetaBean, Owned, Removed, Splice, Structure, View, ViewMut};

/// A direct part of a value.
pub(super) enum PartAddress {
    /// What an option or a pointer holds.
    Inner,
    Property(usize),
    Element(usize),
    /// The value under this key.
    Entry(Owned),
}

/// One line of the journal. Each says how to take a step back.
pub(super) enum Undo {
    /// Where the work inside a part began.
    Start,
    /// The lines back to the matching `Start` are about this part.
    Inside(PartAddress),
    Swap(Owned),
    Splice(Splice),
    Remove(Vec<Owned>),
    Restore(Vec<Removed>),
}

/// Plays the journal backwards, up to the next `Start`.
pub(super) fn roll_back(target: ViewMut<'_>, journal: &mut Vec<Undo>) -> Result<()> {
    let ViewMut { value, model } = target;
    while let Some(line) = journal.pop() {
        let here = ViewMut { value, model };
        match line {
            Undo::Start => break,
            Undo::Inside(place) => enter(here, &place, &mut |part| roll_back(part, journal))?,
            Undo::Swap(mut old) => drop(old.exchange(value)),
            Undo::Splice(back) => as_list(here)
                .and_then(|(value, list)| list.ops.splice(value, back))
                .map(drop)?,
            Undo::Remove(keys) => {
                as_map(here)
                    .and_then(|(value, map)| map.ops.remove(value, &keys))
                    .map(drop)?;
            }
            Undo::Restore(entries) => {
                as_map(here).and_then(|(value, map)| map.ops.restore(value, entries))?
            }
        }
    }
    Ok(())
}

/// Lends a part of `whole` to `change`, with no regard to what may be changed.
pub(super) fn enter(whole: ViewMut<'_>, place: &PartAddress, change: Change<'_>) -> Result<()> {
    // Each way has its own function, so that a debug build does not keep room for all at every level.
    match (whole.model.structure(), place) {
        (_, PartAddress::Element(index)) => enter_element(whole, *index, change),
        (_, PartAddress::Entry(key)) => enter_entry(whole, key, change),
        (Structure::Bean(meta), PartAddress::Property(index)) => {
            enter_property(whole.value, meta, *index, change)
        }
        _ => change(held(whole, place).ok_or_else(lost)?),
    }
}

type Change<'f> = &'f mut dyn FnMut(ViewMut<'_>) -> Result<()>;

fn enter_element(whole: ViewMut<'_>, index: usize, change: Change<'_>) -> Result<()> {
    let (value, list) = as_list(whole)?;
    list.ops.modify(value, index, &mut |part| {
        change(ViewMut::new(part, list.element()))
    })
}

fn enter_entry(whole: ViewMut<'_>, key: &Owned, change: Change<'_>) -> Result<()> {
    let (value, map) = as_map(whole)?;
    map.ops.modify(value, filled(key)?, &mut |part| {
        change(ViewMut::new(part, map.value()))
    })
}

fn enter_property(
    bean: &mut dyn Any,
    meta: &MetaBean,
    index: usize,
    change: Change<'_>,
) -> Result<()> {
    let property = meta.active(bean).properties.get(index).ok_or_else(lost)?;
    let mut change = |part: &mut dyn Any| change(ViewMut::new(part, property.model()));
    match &property.access {
        Access::Field { index, get_mut, .. } => change(get_mut(bean, *index).ok_or_else(lost)?),
        Access::Custom(access) => access.modify(bean, meta, index, &mut change),
        Access::Derived(_) | Access::Serialized(_) => Err(property.refusal()),
    }
}

/// What a wrapper holds, or a property of a `Value`.
fn held<'a>(ViewMut { value, model }: ViewMut<'a>, place: &PartAddress) -> Option<ViewMut<'a>> {
    match (model.structure(), place) {
        (Structure::Optional(wrapper) | Structure::Pointer(wrapper), PartAddress::Inner) => {
            Some(ViewMut::new(wrapper.ops.get_mut(value)?, wrapper.inner()))
        }
        (Structure::Dynamic(dynamic), PartAddress::Inner) => (dynamic.part)(value, 0),
        (Structure::Dynamic(dynamic), PartAddress::Property(index)) => {
            (dynamic.part)(value, *index)
        }
        _ => None,
    }
}

#[cold]
fn lost() -> Error {
    Error::new(ErrorKind::NoSuchElement, "the part to change is not there")
}

pub(super) fn as_list(whole: ViewMut<'_>) -> Result<(&mut dyn Any, &List)> {
    let ViewMut { value, model } = container(whole)?;
    match model.structure() {
        Structure::List(list) => Ok((value, list)),
        _ => Err(not_a("a list", View::new(value, model))),
    }
}

pub(super) fn as_map(whole: ViewMut<'_>) -> Result<(&mut dyn Any, &Map)> {
    let ViewMut { value, model } = container(whole)?;
    match model.structure() {
        Structure::Map(map) => Ok((value, map)),
        _ => Err(not_a("a map", View::new(value, model))),
    }
}

/// The list or map inside a `Value`; any other value itself.
fn container(whole: ViewMut<'_>) -> Result<ViewMut<'_>> {
    match whole.model.structure() {
        Structure::Dynamic(dynamic) => (dynamic.parts)(whole.value).ok_or_else(|| {
            Error::expected(ErrorKind::TypeMismatch, "a list or a map", "a single value")
        }),
        _ => Ok(whole),
    }
}

fn not_a(expected: &str, found: View<'_>) -> Error {
    Error::expected(ErrorKind::TypeMismatch, expected, found.describe())
}

pub(super) fn filled(slot: &Owned) -> Result<&dyn Any> {
    slot.value()
        .ok_or_else(|| Error::expected(ErrorKind::TypeMismatch, "a key", "nothing"))
}
