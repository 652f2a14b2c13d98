//! Finds the changes of a merge patch.

use beans_core::__private::formats::{Shape, View};

use super::way::{Member, Way};
use super::{Action, Changes, open, take};
use crate::json_tokens::{Lexer, Token};

/// A [`Find`](super::Find).
pub(in crate::json_patch) fn merged<'p>(
    root: View<'_>,
    json: &mut Lexer<'p>,
    changes: &mut Changes<'p>,
) -> Option<()> {
    members(root, Way::default(), json, changes)
}

fn members<'p>(
    view: View<'_>,
    mut outer: Way,
    json: &mut Lexer<'p>,
    changes: &mut Changes<'p>,
) -> Option<()> {
    let object = outer.unwrap(view)?;
    open(json, Token::Object)?;
    let mut given = 0_u64;
    while let Some(key) = json.next_key().ok()? {
        let mut way = outer;
        let member = way.member(object, &key, &mut changes.keys)?;
        let bit = 1_u64.checked_shl(way.place(outer.len()) as u32);
        given |= bit.filter(|bit| given & bit == 0)?;
        let action = match (json.peek().ok()?, &member) {
            (Token::Null, _) => json.null().ok().and_then(|()| member.removal())?,
            (_, Member::NoEntry) => Action::AddEntry(take(json, false)?),
            (Token::Object, Member::Property(.., old) | Member::Entry(old))
                if !matches!(old.shape(), Shape::None) =>
            {
                members(*old, way, json, changes)?;
                continue;
            }
            _ => Action::Set(take(json, false)?),
        };
        changes.all.push((way, action));
    }
    (given != 0).then_some(())
}
