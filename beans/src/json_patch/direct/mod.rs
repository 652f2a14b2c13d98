//! The shortcut for the usual patch, which sets, adds and removes parts that lie apart.
//!
//! It needs no draft, since no such change can affect another. It never reports a fault: whatever it
//! does not know or the value refuses is left, with the value as it was, to the draft and its plan.

mod merge;
mod operations;
mod way;

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    Cursor, Mode, Owned, Sort, Splice, Structure, Target, View, ViewMut, edit,
};

use crate::json::policy::Trusted;
use crate::json::read::Reader;
use crate::json_tokens::{Lexer, Token};
use crate::{Model, Result};
pub(super) use merge::merged;
pub(super) use operations::operated;
use way::{Keys, Way};

/// Finds the changes that a patch asks for, if all are of this kind.
pub(super) type Find = for<'p> fn(View<'_>, &mut Lexer<'p>, &mut Changes<'p>) -> Option<()>;

#[derive(Default)]
pub(super) struct Changes<'p> {
    all: Vec<(Way, Action<'p>)>,
    keys: Keys,
}

/// What happens at the end of a way. A lexer stands before a new value.
enum Action<'p> {
    Set(Lexer<'p>),
    AddEntry(Lexer<'p>),
    RemoveEntry,
    /// This and the next are at the list itself, since they shift its other elements.
    AddElement(usize, Lexer<'p>),
    RemoveElement(usize),
}

/// Applies the patch and gives `true`, or else changes nothing.
pub(super) fn apply(value: ViewMut<'_>, mut json: Lexer<'_>, find: Find) -> bool {
    let mut changes = Changes::default();
    if find(value.view(), &mut json, &mut changes).is_none() || json.finish().is_err() {
        return false;
    }
    let Changes { mut all, keys } = changes;
    all.order_by(|a, b| a.0.cmp(&b.0));
    all.is_sorted_by(|a, b| !a.0.leads_to(&b.0))
        && edit(value, Mode::Rebuild, |root| carry_out(root, &all, &keys, 0)).is_ok()
}

/// Enters each part once, so that each bean is checked once.
fn carry_out(
    cursor: &mut Cursor<'_>,
    changes: &[(Way, Action<'_>)],
    keys: &Keys,
    depth: usize,
) -> Result<()> {
    if let [(way, action)] = changes
        && way.len() == depth
    {
        return act(cursor, action);
    }
    for group in changes.chunk_by(|a, b| a.0.place(depth) == b.0.place(depth)) {
        let (way, action) = &group[0];
        let (place, ends) = (way.place(depth), way.len() == depth + 1);
        let key = || -> Owned { Box::new(Some(keys.text(place))) };
        let onward = &mut |part: &mut Cursor<'_>| carry_out(part, group, keys, depth + 1);
        match (cursor.model().structure(), action) {
            (Structure::Bean(_), _) => cursor.property(place, onward)?,
            (Structure::List(_), _) => cursor.element(place, onward)?,
            (Structure::Map(_), Action::RemoveEntry) if ends => _ = cursor.remove(&[key()])?,
            (Structure::Map(map), Action::AddEntry(json)) if ends => {
                let value = make(cursor, map.value(), json)?;
                cursor.insert(key(), value)?;
            }
            (Structure::Map(_), _) => cursor.entry(key(), onward)?,
            _ => cursor.inner(onward)?,
        }
    }
    Ok(())
}

fn act(cursor: &mut Cursor<'_>, action: &Action<'_>) -> Result<()> {
    let mut splice = Splice::default();
    match (action, cursor.model().element()) {
        (Action::Set(json), _) => return cursor.replace_with(|target, _| read(json, target)),
        (Action::AddElement(index, json), Some(model)) => {
            splice.added = vec![(*index, make(cursor, model, json)?)];
        }
        (Action::RemoveElement(index), _) => splice.removed = vec![*index],
        _ => unreachable!("an element is added to a list, and an entry by its map"),
    }
    cursor.splice(splice)
}

fn make(cursor: &mut Cursor<'_>, model: &Model, json: &Lexer<'_>) -> Result<Owned> {
    cursor.make(model, || None, |target| read(json, target))
}

fn read(json: &Lexer<'_>, target: Target<'_>) -> Result<()> {
    Reader::with(*json, Trusted).value(target)
}

/// Takes a new value, if a draft would give the reader the same. A draft refuses a repeated key also
/// where the reader passes over it, and counts the depth from the root.
fn take<'p>(json: &mut Lexer<'p>, keeps_nulls: bool) -> Option<Lexer<'p>> {
    const MOST_LEVELS: usize = 8;
    let start = *json;
    pass(json, MOST_LEVELS, keeps_nulls).map(|()| start)
}

fn pass(json: &mut Lexer<'_>, levels: usize, keeps_nulls: bool) -> Option<()> {
    const MOST_MEMBERS: usize = 32;
    match json.peek().ok()? {
        Token::Null if !keeps_nulls => return None,
        Token::List => {
            json.open().ok()?;
            while json.next_element().ok()? {
                pass(json, levels.checked_sub(1)?, true)?;
            }
        }
        Token::Object => {
            let mut keys = Vec::new();
            json.open().ok()?;
            while let Some(key) = json.next_key().ok()? {
                (keys.len() < MOST_MEMBERS && !keys.contains(&key)).then(|| keys.push(key))?;
                pass(json, levels.checked_sub(1)?, keeps_nulls)?;
            }
        }
        _ => json.skip().ok()?,
    }
    Some(())
}

/// Enters the list or the object that has to come next.
fn open(json: &mut Lexer<'_>, token: Token) -> Option<()> {
    (json.peek().ok()? == token).then(|| json.open().ok())?
}
