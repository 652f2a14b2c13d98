//! What a draft has changed, in terms of the typed value and no longer borrowing it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, MapView, ModelId, Outline, Owned, Primitive, ReadAs, Shape, Splice, Tagging,
    Versioning, View,
};
use beans_core::__private::generated::FormSpec;

use super::draft::{Content, Node, Role};
use super::{choice, members};
use crate::{Error, Result};

/// The change to one place. Parts that stay are not mentioned.
pub(super) enum Plan {
    Replace(New),
    /// For a value that a user's function reads, and that was changed inside: it is made anew, and
    /// what is read-only in it must come out the same.
    Remake(New),
    /// For properties by place, with `None` for one that was removed; and the offset in the patch
    /// of the last change among them.
    Properties(Vec<(usize, Option<Plan>)>, usize),
    /// For the one value that a variant or a versioned newtype holds.
    Payload(Box<Plan>),
    /// For a list. The indices of what is added and changed are from after the splice.
    Elements {
        splice: Splice,
        added: Vec<(usize, New)>,
        changed: Vec<(usize, Plan)>,
    },
    /// For a map.
    Entries {
        removed: Vec<Owned>,
        added: Vec<(Key, New)>,
        changed: Vec<(Owned, Plan)>,
    },
    /// All the members of a set.
    Members(Vec<New>),
    /// An error, which gets its path when the plan comes to it.
    Refuse(Option<Error>),
}

/// The key of an entry that is added.
pub(super) enum Key {
    /// From an object.
    Text(String),
    /// From a pair.
    Json(New),
}

/// A value that is to be made.
pub(super) struct New {
    pub(super) json: String,
    /// A copy of the typed value that it was copied or moved from, which has what JSON leaves out.
    pub(super) copy: Option<(ModelId, Owned)>,
    /// The offset in the patch that stands for it.
    pub(super) at: usize,
    /// The function that reads it in the place of its model.
    pub(super) through: Option<&'static dyn ReadAs>,
    /// What it is flattened into, if the JSON is an object of which it takes only its own members.
    pub(super) flattened_in: Option<&'static FormSpec>,
}

impl New {
    pub(super) fn of(node: &Node<'_>, or_at: usize) -> Result<Self> {
        let at = node.changed_at.unwrap_or(or_at);
        Ok(Self {
            json: node.whole_text().map_err(|error| error.at(at))?,
            copy: node
                .source
                .as_ref()
                .and_then(|source| Some((source.model().id(), source.view().copy().ok()?))),
            at,
            through: None,
            flattened_in: None,
        })
    }
}

impl Plan {
    /// The plan for the place of `node`, unless that stays as it is.
    pub(super) fn of(node: &Node<'_>) -> Result<Option<Self>> {
        if node.is_untouched() {
            return Ok(None);
        }
        let mut plan = choice::anew(node);
        if matches!(plan, Ok(None)) {
            plan = Self::in_place(node);
        }
        match plan {
            Ok(None) => choice::other_variant(node),
            plan => plan,
        }
    }

    fn replace(node: &Node<'_>, or_at: usize) -> Result<Self> {
        New::of(node, or_at).map(Self::Replace)
    }

    /// The plan for what now stands at `index` of a tuple or an array, which may have shifted there.
    fn at_position(node: &Node<'_>, index: usize, at: usize) -> Result<Option<Self>> {
        match node.place.index == Some(index) {
            true => Self::of(node),
            false => Self::replace(node, at).map(Some),
        }
    }

    /// A plan that keeps the typed container, unless the patch has changed what that is.
    pub(super) fn in_place(node: &Node<'_>) -> Result<Option<Self>> {
        let Some((role, subject)) = node.subject.as_ref().filter(|_| node.is_original) else {
            return Ok(None);
        };
        let at = node.changed_at.unwrap_or(0);
        let parts: Vec<(&str, &Node<'_>)> = match &node.content {
            Content::List(elements) => elements.iter().map(|node| ("", &**node)).collect(),
            Content::Object(members) => members.in_order().collect(),
            _ => Vec::new(),
        };
        let nodes = || parts.iter().map(|(_, node)| *node);
        match (role, subject.view().shape()) {
            (Role::Wrapper | Role::Payload, Shape::Bean(bean)) => {
                Self::wrapped(*role, bean, &parts)
            }
            (Role::Elements, Shape::List(list)) => match list.list.fixed_len() {
                None => Self::elements(list.len(), nodes(), at).map(Some),
                Some(len) if len == parts.len() => Self::array(nodes(), at).map(Some),
                Some(_) => Ok(None),
            },
            (Role::Members, _) => {
                let members = nodes().map(|node| New::of(node, at));
                Ok(Some(Self::Members(members.collect::<Result<_>>()?)))
            }
            (Role::Entries | Role::Pairs, Shape::Map(map)) => Self::entries(*role, map, &parts, at),
            (Role::Entries, Shape::Bean(BeanView::Dynamic(record))) => {
                Self::entries(*role, record.entries(), &parts, at)
            }
            (Role::Properties, Shape::Bean(bean)) => members::plan(node, bean, &parts),
            (Role::Positions, Shape::Bean(bean))
                if bean.len() == parts.len() && Outline::positions(bean).count() == bean.len() =>
            {
                let plans = positions(nodes(), at)?.into_iter();
                Ok(Some(Self::Properties(
                    plans
                        .filter(|(index, _)| {
                            !bean
                                .meta_property(*index)
                                .is_some_and(|property| property.is_unread())
                        })
                        .map(|(index, plan)| (index, Some(plan)))
                        .collect(),
                    at,
                )))
            }
            _ => Ok(None),
        }
    }

    fn wrapped(
        role: Role,
        bean: BeanView<'_>,
        members: &[(&str, &Node<'_>)],
    ) -> Result<Option<Self>> {
        let is_tag = |key: &str| matches!(bean.active_spec().tagging, Tagging::Adjacent(tag, _) if tag == key);
        let (tags, rest): (Vec<_>, Vec<_>) = members.iter().partition(|(key, _)| is_tag(key));
        let is_envelope = members.iter().any(|(key, _)| *key == bean.type_name())
            && bean.form().versioning == Versioning::Envelope;
        let keeps_tag = is_envelope
            || !matches!(bean.active_spec().tagging, Tagging::Adjacent(..))
            || tags
                .iter()
                .any(|(_, tag): &&(&str, &Node<'_>)| members::names(tag, bean));
        let mut rest = rest.into_iter().filter(|(_, member)| !is_version(member));
        match (rest.next(), rest.next()) {
            (Some((_, inner)), None) if keeps_tag && inner.place.index.is_some() => {
                Self::under_key(role == Role::Payload, inner)
            }
            _ => Ok(None),
        }
    }

    /// The plan for a bean whose contents are `inner`, unless they are no longer those of its variant.
    pub(super) fn under_key(is_payload: bool, inner: &Node<'_>) -> Result<Option<Self>> {
        let unchanged = Self::Properties(Vec::new(), 0);
        match is_payload {
            _ if inner.is_untouched() => Ok(Some(unchanged)),
            true => Ok(Some(Self::Payload(Box::new(
                Self::of(inner)?.unwrap_or(unchanged),
            )))),
            false => Self::in_place(inner),
        }
    }

    fn array<'n>(nodes: impl Iterator<Item = &'n Node<'n>>, at: usize) -> Result<Self> {
        Ok(Self::Elements {
            splice: Splice::default(),
            added: Vec::new(),
            changed: positions(nodes, at)?,
        })
    }

    fn elements<'n>(
        len: usize,
        nodes: impl Iterator<Item = &'n Node<'n>>,
        at: usize,
    ) -> Result<Self> {
        let (mut moved, mut added, mut changed) = (Vec::new(), Vec::new(), Vec::new());
        let mut stays = alloc::vec![false; len];
        for (index, node) in nodes.enumerate() {
            let Some(old) = node.place.index else {
                added.push((index, New::of(node, at)?));
                continue;
            };
            stays[old] = true;
            moved.push((old, index));
            changed.extend(Self::of(node)?.map(|plan| (index, plan)));
        }
        if moved.is_sorted() {
            moved.clear();
        }
        let splice = Splice {
            removed: (0..len).filter(|old| !stays[*old]).collect(),
            moved,
            added: Vec::new(),
        };
        Ok(Self::Elements {
            splice,
            added,
            changed,
        })
    }

    fn entries(
        role: Role,
        map: MapView<'_>,
        parts: &[(&str, &Node<'_>)],
        at: usize,
    ) -> Result<Option<Self>> {
        let mut old: Vec<_> = map.to_vec().into_iter().map(|(key, _)| Some(key)).collect();
        // A `Value` would take a new key as a string, whatever its other keys are.
        let takes_text =
            map.map.key().kind() != crate::Kind::Dynamic || old.iter().flatten().all(is_string);
        let (mut added, mut changed) = (Vec::new(), Vec::new());
        for (text, part) in parts.iter().filter(|(_, part)| !is_version(part)) {
            let (key, value) = match (role, &part.content) {
                (Role::Entries, _) => (None, *part),
                (_, Content::List(pair)) if pair.len() == 2 => (Some(&*pair[0]), &*pair[1]),
                _ => return Ok(None),
            };
            let is_kept = key.is_none_or(|key| {
                part.is_original
                    && key.is_untouched()
                    && key.place.index == Some(0)
                    && value.place.index == Some(1)
            });
            match (
                part.place
                    .index
                    .filter(|_| is_kept)
                    .and_then(|index| old[index].take()),
                key,
            ) {
                (Some(key), _) if let Some(plan) = Self::of(value)? => {
                    changed.push((key.copy()?, plan))
                }
                (Some(_), _) => {}
                (None, Some(key)) => {
                    added.push((Key::Json(New::of(key, at)?), New::of(value, at)?))
                }
                (None, None) if takes_text => {
                    added.push((Key::Text((*text).into()), New::of(value, at)?))
                }
                (None, None) => return Ok(None),
            }
        }
        let removed = old
            .into_iter()
            .flatten()
            .map(View::copy)
            .collect::<Result<_>>()?;
        Ok(Some(Self::Entries {
            removed,
            added,
            changed,
        }))
    }
}

fn positions<'n>(
    nodes: impl Iterator<Item = &'n Node<'n>>,
    at: usize,
) -> Result<Vec<(usize, Plan)>> {
    let mut plans = Vec::new();
    for (index, node) in nodes.enumerate() {
        plans.extend(Plan::at_position(node, index, at)?.map(|plan| (index, plan)));
    }
    Ok(plans)
}

/// Whether a member is the version that unfolding put there: nothing else is original with no index.
fn is_version(member: &Node<'_>) -> bool {
    member.is_original && member.place.index.is_none()
}

fn is_string(key: &View<'_>) -> bool {
    matches!(key.shape(), Shape::Leaf(leaf) if leaf.scalar().primitive() == Primitive::String)
}
