//! Edits of a list in which each element is followed by a key, so that the right result of a merge
//! or a patch is known whether or not the library can see that key. The fuzzers use this file too.

use std::fmt::Debug;

use beans::{Bean, ErrorKind, Modeled, Patch, json};

/// An element as the library sees it with an id.
#[derive(Bean, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tracked {
    #[bean(id)]
    pub(crate) key: u32,
    pub(crate) count: u32,
    pub(crate) note: u32,
}

/// The same with no id.
#[derive(Bean, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Unnamed {
    key: u32,
    count: u32,
    note: u32,
}

pub(crate) fn with_id(element: &Tracked) -> Tracked {
    *element
}

pub(crate) fn without_id(&Tracked { key, count, note }: &Tracked) -> Unnamed {
    Unnamed { key, count, note }
}

pub(crate) fn as_leaf(element: &Tracked) -> u32 {
    element.count
}

pub(crate) trait Element: Modeled + Copy + Debug + Ord {}

impl<T: Modeled + Copy + Debug + Ord> Element for T {}

/// An index past the end goes round.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Add(usize, Tracked),
    Remove(usize),
    Move(usize, usize),
    Count(usize, u32),
    Note(usize, u32),
}

/// An element that is like no other.
pub(crate) fn fresh(key: u32) -> Tracked {
    let (count, note) = (key, key);
    Tracked { key, count, note }
}

pub(crate) fn list(counts: impl IntoIterator<Item = u32>) -> Vec<Tracked> {
    let element = |(key, count)| Tracked {
        key,
        count,
        note: 0,
    };
    (0..).zip(counts).map(element).collect()
}

pub(crate) fn after(base: &[Tracked], script: &[Action]) -> Vec<Tracked> {
    let mut list = base.to_vec();
    for action in script {
        let len = list.len();
        match *action {
            Action::Add(at, element) => list.insert(at % (len + 1), element),
            _ if len == 0 => {}
            Action::Remove(at) => drop(list.remove(at % len)),
            Action::Move(from, to) => {
                let element = list.remove(from % len);
                list.insert(to % len, element);
            }
            Action::Count(at, count) => list[at % len].count = count,
            Action::Note(at, note) => list[at % len].note = note,
        }
    }
    list
}

fn find(list: &[Tracked], key: u32) -> Option<Tracked> {
    list.iter().copied().find(|element| element.key == key)
}

/// Each side's list with the other's edits and removals, unless the two touch the same thing.
fn combined(base: &[Tracked], sides: [&[Tracked]; 2]) -> Option<[Vec<Tracked>; 2]> {
    let pick = |was, own, other| match own == was {
        true => Some(other),
        false => (other == was || other == own).then_some(own),
    };
    let [ours, theirs] = [0, 1].map(|side| {
        let mut list = Vec::new();
        for own in sides[side] {
            match (find(base, own.key), find(sides[1 - side], own.key)) {
                (None, _) => list.push(*own),
                (Some(was), None) if was == *own => {}
                (Some(_), None) => return None,
                (Some(was), Some(other)) => list.push(Tracked {
                    key: own.key,
                    count: pick(was.count, own.count, other.count)?,
                    note: pick(was.note, own.note, other.note)?,
                }),
            }
        }
        Some(list)
    });
    Some([ours?, theirs?])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Right,
    Wrong,
    /// The two sides touch the same thing.
    Clash,
    /// A conflict where, with the keys in sight, there is none.
    Refused,
}

/// A merge is right if it has each edit on its element and nothing more, and, where nothing moves,
/// has the order of both sides.
pub(crate) fn merge<T: Element>(
    base: &[Tracked],
    scripts: [&[Action]; 2],
    show: fn(&Tracked) -> T,
) -> Outcome {
    let shown = |list: &[Tracked]| list.iter().map(show).collect::<Vec<_>>();
    let [ours, theirs] = scripts.map(|script| after(base, script));
    let merged = beans::merge(&shown(base), &shown(&ours), &shown(&theirs));
    let (mut merged, [ours, theirs]) = match (merged, combined(base, [&ours, &theirs])) {
        (Ok(merged), Some(sides)) => (merged, sides),
        (Ok(_), None) => return Outcome::Wrong,
        (Err(error), sides) => {
            assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
            return sides.map_or(Outcome::Clash, |_| Outcome::Refused);
        }
    };
    let moves = scripts
        .concat()
        .iter()
        .any(|action| matches!(action, Action::Move(..)));
    let has_order_of = |side: &[Tracked]| {
        let mut rest = merged.iter();
        side.iter()
            .all(|element| rest.any(|own| *own == show(element)))
    };
    let is_in_order = moves || (has_order_of(&ours) && has_order_of(&theirs));
    let added = theirs
        .iter()
        .filter(|element| find(base, element.key).is_none());
    let mut expected: Vec<_> = ours.iter().chain(added).map(show).collect();
    expected.sort();
    merged.sort();
    match is_in_order && merged == expected {
        true => Outcome::Right,
        false => Outcome::Wrong,
    }
}

/// Stores the patch of the first script, and applies it to the result of the second. It is right if
/// each of its edits is on its element and nothing else has changed.
pub(crate) fn patch<T: Element>(
    base: &[Tracked],
    scripts: [&[Action]; 2],
    show: fn(&Tracked) -> T,
    is_rebased: bool,
) -> Outcome {
    let shown = |list: &[Tracked]| list.iter().map(show).collect::<Vec<_>>();
    let [edited, now] = scripts.map(|script| after(base, script));
    let stored = json::to_string(&beans::diff(&shown(base), &shown(&edited)).to_patch()).unwrap();
    let (patch, mut target) = (json::from_str::<Patch>(&stored).unwrap(), shown(&now));
    let patch = if is_rebased {
        patch.rebase(&target)
    } else {
        Ok(patch)
    };
    let result = patch.and_then(|patch| patch.apply(&mut target));
    let [edited, now] = match (result, combined(base, [&edited, &now])) {
        (Ok(()), Some(sides)) => sides,
        (Ok(()), None) => return Outcome::Wrong,
        (Err(error), sides) => {
            assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
            assert_eq!(target, shown(&now));
            return sides.map_or(Outcome::Clash, |_| Outcome::Refused);
        }
    };
    let added = edited
        .iter()
        .filter(|element| find(base, element.key).is_none());
    let mut expected: Vec<_> = now.iter().chain(added).map(show).collect();
    if scripts[0]
        .iter()
        .any(|action| matches!(action, Action::Add(..) | Action::Move(..)))
    {
        expected.sort();
        target.sort();
    }
    match target == expected {
        true => Outcome::Right,
        false => Outcome::Wrong,
    }
}

/// A patch conflicts or is right. With no ids there is one exception: a target that has kept its
/// length and no longer has an element as it was, which looks like an edit in place.
#[track_caller]
pub(crate) fn assert_patch_law(base: &[Tracked], scripts: [&[Action]; 2], is_rebased: bool) {
    let outcome = patch(base, scripts, with_id, is_rebased);
    assert_ne!(outcome, Outcome::Wrong, "with ids: {base:?} {scripts:?}");
    let now = after(base, scripts[1]);
    if now.len() != base.len() || base.iter().all(|element| now.contains(element)) {
        let outcome = patch(base, scripts, without_id, is_rebased);
        assert_ne!(outcome, Outcome::Wrong, "with no ids: {base:?} {scripts:?}");
    }
}
