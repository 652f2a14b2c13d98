//! Finds the changes of a JSON Patch.

use beans_core::__private::formats::{ListView, Shape, Structure, View};

use super::way::{Keys, Member, Way};
use super::{Action, Changes, open, take};
use crate::Step;
use crate::json_tokens::{Lexer, Token};

/// A [`Find`](super::Find).
pub(in crate::json_patch) fn operated<'p>(
    root: View<'_>,
    json: &mut Lexer<'p>,
    changes: &mut Changes<'p>,
) -> Option<()> {
    open(json, Token::List)?;
    while json.next_element().ok()? {
        open(json, Token::Object)?;
        let (mut op, mut path, mut value) = (None, None, None);
        while let Some(key) = json.next_key().ok()? {
            let is_text = json.peek().ok()? == Token::String;
            match &*key {
                "op" if is_text && op.is_none() => op = Some(json.string().ok()?),
                "path" if is_text && path.is_none() => path = Some(json.string().ok()?),
                "value" if value.is_none() => value = Some(take(json, true)?),
                _ => return None,
            }
        }
        operation(root, (&op?, &path?, value), changes)?;
    }
    (!changes.all.is_empty()).then_some(())
}

fn operation<'p>(
    root: View<'_>,
    (op, path, value): (&str, &str, Option<Lexer<'p>>),
    Changes { all, keys }: &mut Changes<'p>,
) -> Option<()> {
    let path = path
        .strip_prefix('/')
        .filter(|path| !path.contains(['~']))?;
    let (mut way, mut steps) = (Way::default(), path.split(['/']));
    let last = steps.next_back()?;
    let parent = steps.try_fold(root, |view, step| follow(&mut way, view, step, keys))?;
    let parent = way.unwrap(parent)?;
    let action = match (op, as_list(parent)) {
        ("test", _) => {
            let found = follow(&mut way, parent, last, keys)?;
            return (all.is_empty() && is_spelt(found, value?)).then_some(());
        }
        ("replace", _) => follow(&mut way, parent, last, keys).and(value.map(Action::Set))?,
        ("add", Some(list)) if last == "-" => Action::AddElement(list.len(), value?),
        ("add", Some(_)) => Action::AddElement(Step::from(last).index()?, value?),
        ("remove", Some(_)) => Action::RemoveElement(Step::from(last).index()?),
        ("add", None) => match way.member(parent, last, keys)? {
            Member::NoEntry => Action::AddEntry(value?),
            _ => Action::Set(value?),
        },
        ("remove", None) => {
            let member = way.member(parent, last, keys)?;
            written(&member, parent).and(member.removal())?
        }
        _ => return None,
    };
    all.push((way, action));
    Some(())
}

/// Takes one step of a pointer, to a part that the document has.
fn follow<'v>(way: &mut Way, view: View<'v>, step: &str, keys: &mut Keys) -> Option<View<'v>> {
    let view = way.unwrap(view)?;
    match as_list(view) {
        Some(list) => {
            let index = Step::from(step).index()?;
            way.push(index).and(list.get(index))
        }
        None => written(&way.member(view, step, keys)?, view),
    }
}

/// The value of a member that the document of `object` has.
fn written<'v>(member: &Member<'v>, object: View<'_>) -> Option<View<'v>> {
    match *member {
        Member::Property(_, property, _) if property.is_omitted(object.any()) => None,
        Member::Property(.., value) | Member::Entry(value) => Some(value),
        Member::NoEntry => None,
    }
}

fn as_list(view: View<'_>) -> Option<ListView<'_>> {
    match view.model().structure() {
        Structure::List(_) if let Shape::List(list) = view.shape() => Some(list),
        _ => None,
    }
}

/// Whether a leaf is written just as the next value of `json` is.
fn is_spelt(leaf: View<'_>, mut json: Lexer<'_>) -> bool {
    matches!(leaf.model().structure(), Structure::Leaf(_))
        && json
            .next_text()
            .is_ok_and(|given| crate::json::to_string(leaf).is_ok_and(|own| own == given))
}
