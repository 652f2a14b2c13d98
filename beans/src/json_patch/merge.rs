//! JSON Merge Patch, on the draft.

use core::mem;

use beans_core::__private::formats::{Absent, BeanView, Shape, Tagging};

use super::choice::reads_null;
use super::draft::{Content, Members, Node, Role};
use super::measure::Measure;
use super::members::refuses_unknown;
use super::pointer::{Access, read_only};
use crate::json_tokens::Lexer;
use crate::{Error, ErrorKind, Ref, Result, Step};

pub(super) fn apply(root: &mut Node<'_>, json: &mut Lexer<'_>) -> Result<()> {
    let patch = Node::parse(json)?;
    json.finish()?;
    merge(root, patch)
}

/// Clients often send back all that they were given, so what is read-only may be repeated. A secret
/// may not, since that would tell whether a guess is right.
fn merge<'a>(target: &mut Node<'a>, patch: Node<'a>) -> Result<()> {
    let (at, is_object) = (
        patch.changed_at.unwrap_or(0),
        matches!(patch.content, Content::Object(_)),
    );
    if is_object {
        target.unfold().map_err(|error| error.at(at))?;
    }
    if !(target.place.guard.is_read_only || (is_object && target.is_sealed())) {
        return merge_unguarded(target, patch, at);
    }
    if target.is_secret() || target.measure()?.holds_secret {
        return Err(read_only().at(at));
    }
    let mut merged = target.clone().uprooted(at);
    merged.wrapped.is_read_only = false;
    merge_unguarded(&mut merged, patch, at)?;
    match target.is_same(&mut merged)? {
        true => Ok(()),
        false => Err(read_only().at(at)),
    }
}

fn merge_unguarded<'a>(target: &mut Node<'a>, mut patch: Node<'a>, at: usize) -> Result<()> {
    let Content::Object(members) = &mut patch.content else {
        target.overwrite(patch);
        return Ok(());
    };
    if !matches!(target.content, Content::Object(_)) {
        target.overwrite(Node {
            content: Content::Object(Members::default()),
            ..Node::default()
        });
    }
    target.follow(&[], Access::Change(at, Measure::default()), |object| {
        let held_one = variants_in(object) == 1;
        members.in_order_mut().try_for_each(|(key, patch)| {
            let at = patch.changed_at.unwrap_or(at);
            merge_member(object, &key.into(), mem::take(patch)).map_err(|error| error.at(at))
        })?;
        // A client is told this with its other faults, by the reader.
        if held_one && variants_in(object) > 1 && !object.is_for_client {
            let message = "an enum holds one variant; to change it, also set the old one to null";
            return Err(Error::new(ErrorKind::TypeMismatch, message).at(at));
        }
        Ok(())
    })
}

/// How many variants the object around an enum's contents names.
fn variants_in(object: &Node<'_>) -> usize {
    match (&object.subject, &object.content) {
        (Some((Role::Wrapper | Role::Payload, bean)), Content::Object(members))
            if let Shape::Bean(bean) = bean.view().shape()
                && bean.active_spec().tagging == Tagging::External
                && members.get(bean.form().version_key()).is_none() =>
        {
            members.len()
        }
        _ => 0,
    }
}

fn merge_member<'a>(object: &mut Node<'a>, key: &Step<'_>, patch: Node<'a>) -> Result<()> {
    let is_null = matches!(patch.content, Content::Null);
    let has_member = match has_member(object, key, &patch) {
        Err(_)
            if let (true, Content::Object(members)) =
                (object.is_for_client, &mut object.content) =>
        {
            members.push(key.text().unwrap_or_default().into_owned(), patch);
            return Ok(());
        }
        has_member => has_member?,
    };
    if !has_member {
        if is_null {
            return object.note_null(key);
        }
        let member = Node {
            named_at: patch.named_at,
            ..Node::default()
        };
        object.add(key, member)?;
    }
    if is_null
        && !is_required_and_nullable(object, key)
        && !object.with_part(key, |member| Ok(member.place.guard.is_read_only))?
    {
        return object.remove(key).and_then(|_| object.note_null(key));
    }
    object.with_part(key, |member| merge(member, patch))
}

/// Refuses a derived property, and `null` for one that the bean does not have.
fn has_member(object: &Node<'_>, key: &Step<'_>, patch: &Node<'_>) -> Result<bool> {
    let is_closed = |(_, bean): &(Role, Ref<'_>)| match bean.view().shape() {
        Shape::Bean(bean) => refuses_unknown(bean) && !bean.active_spec().is_reshaped,
        _ => false,
    };
    let has_member = object.has_member(key)?;
    if !has_member
        && matches!(patch.content, Content::Null)
        && object.subject.as_ref().is_some_and(is_closed)
        && let Some(unknown) = object.unknown_property(&key.text().unwrap_or_default())
    {
        return Err(unknown.at(patch.named_at.unwrap_or(0)));
    }
    Ok(has_member)
}

/// Whether `null` is a value of this property, since it could not stand for a removal.
fn is_required_and_nullable(object: &Node<'_>, key: &Step<'_>) -> bool {
    let (Some((Role::Properties, bean)), Some(key)) = (&object.subject, key.text()) else {
        return false;
    };
    let Shape::Bean(BeanView::Typed { meta, active, .. }) = bean.view().shape() else {
        return false;
    };
    active.members().into_iter().any(|property| {
        property.key() == key
            && matches!(meta.absent(property), Absent::Missing)
            && reads_null(property)
    })
}
