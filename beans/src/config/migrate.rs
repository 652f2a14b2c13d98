//! Brings a part of one layer to the current version, and keeps its origins.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use beans_core::__private::formats::{VERSION_KEY, Versioning};

use super::layout::{Layout, Way};
use super::members::Member;
use super::node::{Data, Node, Origin};
use crate::{MetaBean, Result, Value};

/// Migrates the beans that share the place of `new`, and takes their versions out. `old` may tell
/// which variants it holds.
pub(super) fn up_to_date(mut new: Node, old: Option<&Node>, layout: &Layout) -> Result<Node> {
    if !layout.is_versioned() && new.get(VERSION_KEY).is_none() {
        return Ok(new);
    }
    let (mut is_migrated, mut is_undecided) = (false, false);
    for (meta, way) in &layout.beans {
        let is_versioned = meta.form().versioning != Versioning::None;
        let variants = layout.variants(&[new.object(), old.and_then(Node::object)]);
        let is_held = variants.demand(way)
            || (is_versioned && variants.allow(way) && can_only_be(&new, meta, way, layout));
        if !is_held || (new.is_null() && layout.is_optional) {
            is_undecided |= is_versioned && variants.allow(way);
        } else if is_versioned && way.is_inline {
            let is_outer = |(key, _): &Member| is_of_another(key, meta, way, layout);
            let Data::Object(members) = &mut new.data else {
                continue;
            };
            let mut outer = members.take_if(&is_outer);
            // A layer that says nothing of the bean has nothing to migrate.
            if !members.is_empty() {
                new = migrated(new, meta)?;
            }
            if let Data::Object(members) = new.data {
                outer.extend(members.into_vec());
            }
            new.data = Data::object(outer);
            is_migrated = true;
        } else if is_versioned
            || (!way.is_inline && meta.has_version_member() && !layout.is_versioned())
        {
            new = migrated(new, meta)?;
            is_migrated = true;
        }
    }
    // Where only the reader can tell the variant, it migrates too.
    new.is_current |= is_migrated || !is_undecided;
    Ok(new)
}

/// Whether an object is the untagged variant that holds `meta`, though its keys are older ones.
fn can_only_be(new: &Node, meta: &MetaBean, way: &Way, layout: &Layout) -> bool {
    let is_of_a_rival = |(key, _): &Member| layout.ways_to(key).any(|other| other.excludes(way));
    match meta.form().versioning {
        Versioning::Envelope => new.get(meta.name()).is_some(),
        _ => {
            !way.is_inline && !new.members().is_empty() && !new.members().iter().any(is_of_a_rival)
        }
    }
}

fn is_of_another(key: &str, meta: &MetaBean, way: &Way, layout: &Layout) -> bool {
    let is_beside = |other: &Way| !other.passes(meta) && !other.excludes(way);
    let mut settings = layout.settings.iter();
    settings.any(|setting| setting.keys.contains(&key) && is_beside(&setting.slot.way))
}

fn migrated(node: Node, meta: &MetaBean) -> Result<Node> {
    let form = meta.form();
    if node.is_current
        && !node
            .members()
            .iter()
            .any(|(key, _)| form.is_version_key(key))
    {
        return Ok(node);
    }
    let mut document = node.to_value();
    meta.bring_up_to_date(&mut document, node.is_current)?;
    let mut migrated = Node::of_document(&document, &node.origin)?;
    let is_envelope = form.versioning == Versioning::Envelope;
    let before = node
        .get(meta.name())
        .filter(|_| is_envelope)
        .unwrap_or(&node);
    restore(&mut migrated, Some(before), &node.origin, &leaves(before));
    Ok(migrated)
}

/// The leaves by their values. One that is there twice tells nothing.
type Leaves<'n> = BTreeMap<&'n Value, Option<&'n Node>>;

fn leaves(root: &Node) -> Leaves<'_> {
    let mut leaves = Leaves::new();
    root.any(&mut |node| {
        if let Data::Leaf(leaf) = &node.data {
            leaves
                .entry(&leaf.value)
                .and_modify(|only| *only = None)
                .or_insert(Some(node));
        }
        false
    });
    leaves
}

/// Gives each part the origin of what it came from: the part that stood in its place, the one with
/// its value, or the only one that has gone. `migrate` does not say which.
fn restore(node: &mut Node, before: Option<&Node>, outer: &Origin, leaves: &Leaves<'_>) {
    node.origin = before.map_or(outer, |before| &before.origin).clone();
    node.is_current = before.is_some_and(|before| before.is_current);
    match &mut node.data {
        Data::List(elements) => {
            for (index, element) in elements.iter_mut().enumerate() {
                let before = before.and_then(|before| before.elements().get(index));
                restore(element, before, &node.origin, leaves);
            }
        }
        Data::Object(members) => {
            let earlier = before.map_or(&[][..], Node::members).iter();
            let mut gone: BTreeMap<&str, &Node> =
                earlier.map(|(key, node)| (&**key, node)).collect();
            let kept: Vec<_> = members.iter().map(|(key, _)| gone.remove(&**key)).collect();
            gone.remove(VERSION_KEY);
            let is_renaming =
                gone.len() == 1 && kept.iter().filter(|kept| kept.is_none()).count() == 1;
            let renamed = gone.into_values().next().filter(|_| is_renaming);
            for (member, kept) in members.nodes_mut().zip(kept) {
                restore(member, kept.or(renamed), &node.origin, leaves);
            }
        }
        Data::Leaf(leaf) => {
            let is_same = |other: &&Node| matches!(&other.data, Data::Leaf(other) if other.value == leaf.value);
            let moved = || {
                leaves
                    .get(&leaf.value)
                    .copied()
                    .flatten()
                    .filter(|_| before.is_none_or(Node::has_parts))
            };
            if let Some(same) = before.filter(is_same).or_else(moved) {
                *node = same.clone();
            }
        }
        _ => {}
    }
}
