//! The shortcut for the usual patch, which does no more than give leaves new values.
//!
//! It needs no draft, since no such change can affect another. It never reports a fault: whatever it
//! does not know or the value refuses is left, with the value as it was, to the draft and its plan.

use alloc::vec::Vec;

use beans_core::__private::formats::{
    Absent, Cursor, Flags, Mode, Shape, Sort, Structure, View, ViewMut, edit, same_name,
};

use crate::json::read::Reader;
use crate::json_tokens::{Lexer, Token};
use crate::{MetaBean, ReadOptions, Result};

/// Finds the changes that a patch asks for, if all are of this kind.
pub(super) type Find = for<'p> fn(View<'_>, &mut Lexer<'p>, &mut Vec<Change<'p>>) -> Option<()>;

/// A leaf, and the lexer before its new value.
pub(super) struct Change<'p>(Way, Lexer<'p>);

/// The places of the parts that lead to a leaf: a property's, an element's, or 0 inside a wrapper.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    places: [u32; 8],
    len: usize,
}

/// Applies the patch and gives `true`, or else changes nothing.
pub(super) fn apply(value: ViewMut<'_>, mut json: Lexer<'_>, find: Find) -> bool {
    let mut changes = Vec::new();
    if find(value.view(), &mut json, &mut changes).is_none() || json.finish().is_err() {
        return false;
    }
    changes.order_by_key(|change| change.0);
    changes.is_sorted_by(|a, b| a.0 != b.0)
        && edit(value, Mode::Rebuild, |root| carry_out(root, &changes, 0)).is_ok()
}

/// Enters each part once, so that each bean is checked once.
fn carry_out(cursor: &mut Cursor<'_>, changes: &[Change<'_>], depth: usize) -> Result<()> {
    if let [Change(way, json)] = changes
        && way.len == depth
    {
        let mut reader = Reader::new("", &ReadOptions::new(), None);
        reader.json = *json;
        return cursor.replace_with(|target, _| reader.value(target));
    }
    for group in changes.chunk_by(|a, b| a.0.places[depth] == b.0.places[depth]) {
        let place = group[0].0.places[depth] as usize;
        let onward = &mut |part: &mut Cursor<'_>| carry_out(part, group, depth + 1);
        match cursor.model().structure() {
            Structure::Bean(_) => cursor.property(place, onward)?,
            Structure::List(_) => cursor.element(place, onward)?,
            _ => cursor.inner(onward)?,
        }
    }
    Ok(())
}

/// The [`Find`] of a merge patch.
pub(super) fn merged<'p>(
    root: View<'_>,
    json: &mut Lexer<'p>,
    changes: &mut Vec<Change<'p>>,
) -> Option<()> {
    members(root, Way::default(), json, changes)
}

fn members<'p>(
    view: View<'_>,
    mut way: Way,
    json: &mut Lexer<'p>,
    changes: &mut Vec<Change<'p>>,
) -> Option<()> {
    let view = way.unwrap(view)?;
    let meta = view.model().plain_struct()?;
    (json.peek().ok()? == Token::Object).then(|| json.open().ok())??;
    let mut given = 0_u64;
    while let Some(key) = json.next_key().ok()? {
        let mut way = way;
        let (place, part) = way.property(view, meta, &key)?;
        let bit = 1_u64
            .checked_shl(place as u32)
            .filter(|bit| given & bit == 0)?;
        given |= bit;
        match json.peek().ok()? {
            Token::Object => members(part, way, json, changes)?,
            Token::Null if !matches!(meta.absent(&meta.stored()[place]), Absent::None) => {
                return None;
            }
            Token::Null if meta.stored()[place].member().is_required => return None,
            _ => changes.push(Change::of(part, way, json)?),
        }
    }
    (given != 0).then_some(())
}

/// The [`Find`] of a JSON Patch.
pub(super) fn replaced<'p>(
    root: View<'_>,
    json: &mut Lexer<'p>,
    changes: &mut Vec<Change<'p>>,
) -> Option<()> {
    (json.peek().ok()? == Token::List).then(|| json.open().ok())??;
    while json.next_element().ok()? {
        (json.peek().ok()? == Token::Object).then(|| json.open().ok())??;
        let (mut op, mut path, mut value) = (None, None, None);
        while let Some(key) = json.next_key().ok()? {
            let is_text = json.peek().ok()? == Token::String;
            match &*key {
                "op" if is_text && op.is_none() => op = Some(json.string().ok()?),
                "path" if is_text && path.is_none() => path = Some(json.string().ok()?),
                "value" if value.replace(*json).is_none() => json.skip().ok()?,
                _ => return None,
            }
        }
        let (mut way, path) = (
            Way::default(),
            path.filter(|_| op.as_deref() == Some("replace"))?,
        );
        let mut steps = path.strip_prefix('/')?.split('/');
        let leaf = steps.try_fold(root, |view, step| way.follow(view, step))?;
        changes.push(Change::of(leaf, way, &mut value?)?);
    }
    (!changes.is_empty()).then_some(())
}

impl<'p> Change<'p> {
    /// Takes the new value of `old`.
    fn of(old: View<'_>, way: Way, json: &mut Lexer<'p>) -> Option<Self> {
        let model = match old.model().structure() {
            Structure::Optional(option) => option.inner(),
            _ => old.model(),
        };
        let is_single = !matches!(json.peek().ok()?, Token::List | Token::Object);
        let change = Self(way, *json);
        let fits = is_single && matches!(model.structure(), Structure::Leaf(_));
        (fits && json.skip().is_ok()).then_some(change)
    }
}

impl Way {
    fn push(&mut self, place: usize) -> Option<()> {
        *self.places.get_mut(self.len)? = place.try_into().ok()?;
        self.len += 1;
        Some(())
    }

    /// Goes through `Some` and pointers.
    fn unwrap<'v>(&mut self, mut view: View<'v>) -> Option<View<'v>> {
        while let Structure::Optional(_) | Structure::Pointer(_) = view.model().structure() {
            view = view.inner()?;
            self.push(0)?;
        }
        Some(view)
    }

    /// Takes one step of a pointer, to a member that the document has.
    fn follow<'v>(&mut self, view: View<'v>, step: &str) -> Option<View<'v>> {
        let view = self.unwrap(view)?;
        if let (Structure::List(_), Shape::List(list)) = (view.model().structure(), view.shape()) {
            let is_index = step == "0" || step.starts_with(|c| matches!(c, '1'..='9'));
            let index = step.parse().ok().filter(|_| is_index)?;
            return self.push(index).and_then(|()| list.get(index));
        }
        let meta = view
            .model()
            .plain_struct()
            .filter(|_| !step.contains('~'))?;
        let (place, part) = self.property(view, meta, step)?;
        (!meta.stored()[place].is_omitted(view.any())).then_some(part)
    }

    /// Goes to a field that is written and read under its name, and that nothing guards but checks.
    fn property<'v>(
        &mut self,
        bean: View<'v>,
        meta: &'v MetaBean,
        key: &str,
    ) -> Option<(usize, View<'v>)> {
        let mut properties = meta.stored().iter().enumerate();
        let (place, property) = properties.find(|(_, property)| same_name(property.name(), key))?;
        let flags = property.spec().flags;
        let is_open = [Flags::NONE, Flags::ID, Flags::IGNORE].contains(&flags);
        self.push(place)
            .filter(|()| is_open && property.is_written_plainly())?;
        Some((place, property.field(bean.any())?))
    }
}
