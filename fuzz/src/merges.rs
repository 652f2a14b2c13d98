//! The input is a list and two scripts of edits to it, whose right merge is known.

// The tests check the same laws on every small case.
#[path = "../../tests/src/merge/scripts.rs"]
mod scripts;

use beans::ErrorKind;

use scripts::Action::{self, Add, Count, Move, Note, Remove};
use scripts::{Outcome, Tracked, after, as_leaf, fresh, list, with_id, without_id};

/// The first byte gives the length of the list, and the next ones its counts. After that, each
/// three are an action of one side.
pub fn run(input: &[u8]) {
    let Some((counts, actions)) = input
        .split_first()
        .and_then(|(len, rest)| rest.split_at_checked(usize::from(len % 32)))
    else {
        return;
    };
    let base = list(counts.iter().map(|count| u32::from(count % 4)));
    let mut sides = [Vec::new(), Vec::new()];
    for (key, [kind, at, other]) in (100..164).zip(actions.as_chunks().0) {
        let (at, to, count) = (usize::from(*at), usize::from(*other), u32::from(other % 4));
        let actions = [
            Add(at, fresh(key)),
            Remove(at),
            Move(at, to),
            Count(at, count),
            Note(at, key),
        ];
        sides[usize::from(kind % 2)].push(actions[usize::from(kind / 2 % 5)]);
    }
    let both = [&sides[0][..], &sides[1]];
    assert_ne!(
        scripts::merge(&base, both, with_id),
        Outcome::Wrong,
        "{base:?} {both:?}"
    );
    without_ids(&base, both);
    in_place(&base, both);
    leaves(&base, both);
    for is_rebased in [false, true] {
        scripts::assert_patch_law(&base, both, is_rebased);
    }
}

fn only(script: &[Action], keep: fn(&Action) -> bool) -> Vec<Action> {
    script.iter().copied().filter(keep).collect()
}

/// Each element has a key that no edit touches, though the library does not know that.
fn without_ids(base: &[Tracked], both: [&[Action]; 2]) {
    // A new element that is given the count of one that it replaces is the same as an edit of it.
    let is_disguised = |script| {
        after(base, script)
            .iter()
            .any(|own| own.key >= 100 && own.count < 100)
    };
    let outcome = scripts::merge(base, both, without_id);
    assert!(
        outcome != Outcome::Wrong || both.into_iter().any(is_disguised),
        "{base:?} {both:?}"
    );
}

/// Leaves that are set in different places merge in place, or clash.
fn in_place(base: &[Tracked], both: [&[Action]; 2]) {
    let [ours, theirs] = both.map(|script| only(script, |action| matches!(action, Count(..))));
    let [a, b] = [&ours, &theirs].map(|script| after(base, script));
    if (0..base.len()).all(|at| a[at] == base[at] || b[at] == base[at]) {
        let outcome = scripts::merge(base, [&ours, &theirs], as_leaf);
        assert_ne!(outcome, Outcome::Wrong, "{base:?} {ours:?} {theirs:?}");
    }
}

/// However leaves that repeat are read, it does not matter which side is ours, and each new one is
/// there once.
fn leaves(base: &[Tracked], both: [&[Action]; 2]) {
    let shown = |script| after(base, script).iter().map(as_leaf).collect::<Vec<_>>();
    let [base, ours, theirs] = [&[], both[0], both[1]].map(shown);
    let [one, other] = [(&ours, &theirs), (&theirs, &ours)].map(|(ours, theirs)| {
        let mut merged = beans::merge(&base, ours, theirs).map_err(|error| error.kind())?;
        merged.sort_unstable();
        Ok::<_, ErrorKind>(merged)
    });
    assert_eq!(one, other, "{base:?} {ours:?} {theirs:?}");
    let mut added = [&ours[..], &theirs].concat();
    added.retain(|count| *count >= 100);
    added.sort_unstable();
    match one {
        Ok(merged) => assert_eq!(
            merged[merged.partition_point(|count| *count < 100)..],
            added
        ),
        Err(kind) => assert_eq!(kind, ErrorKind::Conflict),
    }
    assert_eq!(beans::merge(&base, &base, &theirs).ok(), Some(theirs));
}
