//! The three-way merge of a bean, a map or a set.

use alloc::vec;
use alloc::vec::Vec;

use super::{Merger, merge_into};
use crate::Modeled;
use crate::diff::{ChildAddress, Diff, Identity, Scope, each_id};
use crate::model::{Ref, Shape, View, ViewMut};
use crate::patch::change::{Op, Segment, Way};
use crate::patch::record::way;
use crate::sort::Sort;
use crate::value::Value;

/// How a key that has an id comes into a merge.
#[derive(Clone, Copy, PartialEq)]
enum KeyRole {
    /// Only ours has it, and the base does not.
    Ours,
    Theirs,
    /// Neither side has this key of the base.
    Gone,
}

impl Merger {
    /// With no `base`, ours is as the base was.
    pub(super) fn keyed(&mut self, base: Option<View<'_>>, sides: &Diff<'_>) {
        let mut sorted = None;
        let mut parts = Vec::new();
        for part in sides.parts(Scope::Changed) {
            let was = match (&part.place, base.map(View::present)) {
                (_, None) => part.left.clone(),
                (ChildAddress::Property(owner, index), Some(Shape::Bean(base))) => {
                    let name = owner.view().as_bean().map(|bean| bean.name(*index));
                    name.and_then(|name| base.position(name))
                        .map(|at| base.get(at))
                }
                // By the model's order, which the diff goes by, and not by the key's own `Eq`.
                (ChildAddress::Entry(key), Some(Shape::Map(base))) => {
                    let entries = sorted.get_or_insert_with(|| base.sorted());
                    let found = entries.binary_search_by(|entry| entry.0.compare(key.view()));
                    let own = base
                        .get(key.view().any())
                        .filter(|own| own.0.equal(key.view()));
                    let entry = own.or(found.ok().map(|at| entries[at]));
                    entry.map(|(key, value)| if base.is_set() { key } else { value }.into())
                }
                _ => None,
            };
            parts.push(Some((was, part)));
        }
        if let Some(base) = base {
            self.keys_with_ids(base, sides, &mut parts);
        }
        for (was, part) in parts.into_iter().flatten() {
            let way = Segment::from(way(&part));
            self.inside(way.clone(), way, part.is_secret(), |merger| {
                merger.merge(was.as_ref().map(Ref::view), Some(sides), part);
            });
        }
    }

    /// A member or a key is edited by removing it and adding another with its id. Where both sides
    /// have changed what has one id, this settles it, and takes it out of `parts`.
    #[inline(never)]
    fn keys_with_ids(
        &mut self,
        base: View<'_>,
        sides: &Diff<'_>,
        parts: &mut [Option<(Option<Ref<'_>>, Diff<'_>)>],
    ) {
        let mut keys = Vec::new();
        for (at, (was, part)) in parts.iter().flatten().enumerate() {
            let role = match (was, &part.left, &part.right) {
                (None, Some(_), None) => KeyRole::Ours,
                (None, None, Some(_)) => KeyRole::Theirs,
                _ => continue,
            };
            keys.extend(key_with_id(part).map(|key| (key, role, Some(at))));
        }
        if keys.is_empty() {
            return;
        }
        keys.extend(gone_keys(base, sides).map(|key| (key, KeyRole::Gone, None)));
        let is_set = matches!(base.present(), Shape::Map(map) if map.is_set());
        let mut settled = vec![false; parts.len()];
        let mut groups = Vec::new();
        each_id(keys.len(), &|item| keys[item].0.view(), &mut |items| {
            groups.push(items.to_vec())
        });
        groups.order();
        for items in groups {
            let with = |role| {
                items
                    .iter()
                    .map(|item| &keys[*item])
                    .find(|key| key.1 == role)
            };
            let roles = [KeyRole::Gone, KeyRole::Ours, KeyRole::Theirs];
            let [was, ours, theirs] = roles.map(|role| with(role).map(|key| key.0.view()));
            let (Some(key), 2..) = (was.or(ours), [was, ours, theirs].iter().flatten().count())
            else {
                continue;
            };
            items
                .iter()
                .flat_map(|item| keys[*item].2)
                .for_each(|at| settled[at] = true);
            let merged = match (was, ours, theirs, items.len()) {
                (Some(was), Some(ours), Some(theirs), 3) if is_set => member(was, ours, theirs),
                _ => None,
            };
            let way = |key: Value| Segment::from(Way::Key(key));
            match merged.zip(ours) {
                Some((merged, ours)) => {
                    for (op, member) in [(Op::Remove, ours.to_value()), (Op::Add, merged)] {
                        self.patch
                            .inside(way(member), false, |patch| patch.push(op, [None, None]));
                    }
                }
                None => self.inside(way(key.to_value()), way(key.to_value()), false, |merger| {
                    merger.clash(was, [ours, theirs]);
                }),
            }
        }
        drop(keys);
        for (part, _) in parts
            .iter_mut()
            .zip(settled)
            .filter(|(_, is_settled)| *is_settled)
        {
            *part = None;
        }
    }
}

fn key_with_id<'a>(entry: &Diff<'a>) -> Option<Ref<'a>> {
    match &entry.place {
        ChildAddress::Entry(key) => Identity::of(key.view()).map(|_| key.clone()),
        _ => None,
    }
}

/// The keys of the base that have an id and that neither side has.
fn gone_keys<'a>(base: View<'a>, sides: &Diff<'a>) -> impl Iterator<Item = Ref<'a>> {
    let [ours, theirs] = [sides.left(), sides.right()].map(|side| {
        let parts = side
            .into_iter()
            .flat_map(|side| Diff::new(base.into(), side).parts(Scope::Changed));
        let removed = parts.filter(|part| part.right.is_none());
        removed
            .filter_map(|part| key_with_id(&part))
            .collect::<Vec<_>>()
    });
    // Both are in the order of their keys.
    let is_theirs_too = move |key: &Ref<'_>| {
        theirs
            .binary_search_by(|own| own.view().compare(key.view()))
            .is_ok()
    };
    ours.into_iter().filter(is_theirs_too)
}

/// The member with the edits of both sides, unless they clash. Its checks run when it is added.
fn member(base: View<'_>, ours: View<'_>, theirs: View<'_>) -> Option<Value> {
    let mut merged = ours.to_value();
    let sides = Diff::new(ours.into(), theirs.into());
    merge_into(ViewMut::new(&mut merged, Value::model()), base, sides).ok()?;
    Some(merged)
}
