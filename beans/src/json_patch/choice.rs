//! Finds out whether changed JSON is still the same variant, where no tag says so.

use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    Gate, MAX_NEWTYPES, Outline, Owned, ReadAs, Shape, Structure, View, read_flattened,
    read_through,
};
use beans_core::__private::generated::FormSpec;

use super::draft::{Content, Guard, Node, Role, object_text};
use super::plan::{New, Plan};
use super::unfold::is_read_by_function;
use crate::json::read::Reader;
use crate::{MetaProperty, Model, ReadOptions, Ref, Result};

/// The plan for `node`, unless nothing speaks against changing its value in place.
pub(super) fn anew(node: &Node<'_>) -> Result<Option<Plan>> {
    let Some(old) = node
        .chooser
        .as_ref()
        .filter(|_| node.is_original)
        .map(Ref::view)
    else {
        return Ok(None);
    };
    if layers(old).any(has_function) {
        return New::of(node, 0).map(|new| Some(Plan::Remake(new)));
    }
    // If it cannot be read, the change in place meets the same fault and knows where it is.
    let text = node.whole_text()?;
    let read = Gate::trusting().make_owned(old.model(), |target| reader(&text).finish(target));
    match read.is_ok_and(|new| !is_same_variant(old, &new)) {
        true => other_variant(node),
        false => Ok(None),
    }
}

/// Replaces the value. If it was a bean and is another now, the hidden members of the old one are
/// nothing to the new.
pub(super) fn other_variant(node: &Node<'_>) -> Result<Option<Plan>> {
    let mut new = New::of(node, 0)?;
    if let (true, Some(Role::Properties), Content::Object(members)) =
        (node.is_original, node.role(), &node.content)
    {
        new.json = object_text(members.in_order().filter(|(_, member)| !member.is_hidden()))?;
    }
    Ok(Some(Plan::Replace(new)))
}

/// What a flattened property would be of some members.
pub(super) struct Part {
    pub(super) made: Owned,
    /// The keys that it would leave, in order.
    pub(super) left: Vec<String>,
    /// Whether a user's function may have read those too.
    pub(super) is_excused: bool,
}

pub(super) fn read_part(
    model: &Model,
    through: Option<&dyn ReadAs>,
    outer: &FormSpec,
    text: &str,
) -> Option<Part> {
    let mut rest = Default::default();
    let made = Gate::trusting().make_owned(model, |target| {
        read_flattened(&mut reader(text), target, through, outer).map(|read| rest = read)
    });
    let (made, (left, is_excused)) = (made.ok()?, rest);
    Some(Part {
        made,
        left,
        is_excused,
    })
}

pub(super) fn reads_null(property: &MetaProperty) -> bool {
    let read = Gate::trusting().make_owned(property.model(), |target| {
        match property.member().adapter.read {
            Some(through) => read_through(&mut reader("null"), target, through),
            None => reader("null").finish(target),
        }
    });
    read.is_ok()
}

fn reader(text: &str) -> Reader<'_> {
    Reader::new(text, &ReadOptions::new().max_depth(usize::MAX), None)
}

/// A value and all that it holds with no JSON of its own around it.
fn layers(view: View<'_>) -> impl Iterator<Item = View<'_>> {
    let inward = |view: &View<'_>| Guard::inside(*view).is_some();
    core::iter::successors(Some(view), move |view| inward(view).then(|| held(*view))?)
        .take(MAX_NEWTYPES)
}

fn held(view: View<'_>) -> Option<View<'_>> {
    view.inner().or_else(|| match view.shape() {
        Shape::Bean(bean) if let Outline::Property(bean, index) = Outline::of(bean) => {
            bean.get(index).borrowed()
        }
        _ => None,
    })
}

pub(super) fn has_function(view: View<'_>) -> bool {
    match view.model().structure() {
        Structure::Bean(meta) => is_read_by_function(meta, meta.active(view.any())),
        _ => false,
    }
}

pub(super) fn is_same_variant(old: View<'_>, new: &Owned) -> bool {
    let variant = |view: View<'_>| match view.shape() {
        Shape::Bean(bean) => bean.variant().map(|variant| variant.position),
        Shape::None => Some(usize::MAX),
        _ => None,
    };
    View::in_slot(&**new, old.model())
        .is_some_and(|new| layers(old).map(variant).eq(layers(new).map(variant)))
}
