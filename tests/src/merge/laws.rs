//! A merge has each side's edits on the elements that they were made to, and invents and loses
//! nothing.

use fastrand::Rng;

use super::scripts::Action::{self, Add, Count, Move, Note, Remove};
use super::scripts::{
    Element, Outcome, Tracked, after, as_leaf, fresh, list, merge, with_id, without_id,
};

/// Every list of up to `len` counts below `counts`.
fn all_lists(len: u32, counts: u32) -> impl Iterator<Item = Vec<Tracked>> {
    (0..=len).flat_map(move |len| {
        (0..counts.pow(len)).map(move |n| list((0..len).map(|at| n / counts.pow(at) % counts)))
    })
}

/// Every single action on a list of `len`. What it adds has this key.
pub(crate) fn all_actions(len: usize, key: u32, counts: &[u32]) -> Vec<Action> {
    let mut actions: Vec<_> = (0..=len).map(|at| Add(at, fresh(key))).collect();
    for at in 0..len {
        actions.extend([Remove(at), Note(at, 1)]);
        actions.extend(counts.iter().map(|count| Count(at, *count)));
        actions.extend((0..len).filter(|to| *to != at).map(|to| Move(at, to)));
    }
    actions
}

/// One to three actions, half of them edits. What it adds has keys from `key` on.
pub(crate) fn some_script(rng: &mut Rng, key: u32) -> Vec<Action> {
    let len = rng.u32(1..4);
    let action = |key| match (rng.u8(..20), rng.usize(..1000)) {
        (0..6, at) => Count(at, rng.u32(1..6)),
        (6..10, at) => Note(at, key),
        (10..15, at) => Add(at, fresh(key)),
        (15..18, at) => Remove(at),
        (_, at) => Move(at, rng.usize(..1000)),
    };
    (key..key + len).map(action).collect()
}

#[track_caller]
fn not_wrong<T: Element>(
    base: &[Tracked],
    scripts: [&[Action]; 2],
    show: fn(&Tracked) -> T,
) -> Outcome {
    let outcome = merge(base, scripts, show);
    assert_ne!(outcome, Outcome::Wrong, "{base:?} {scripts:?}");
    outcome
}

#[test]
fn edits_in_place_to_different_leaves_merge_in_place_or_clash() {
    let (mut merged, mut all) = (0, 0);
    for base in all_lists(5, 2) {
        for owners in 0..3_u32.pow(base.len() as u32) {
            let [ours, theirs] = [1, 2].map(|side| {
                let own = (0..base.len()).filter(|at| owners / 3_u32.pow(*at as u32) % 3 == side);
                own.map(|at| Count(at, 1 - base[at].count))
                    .collect::<Vec<_>>()
            });
            let outcome = not_wrong(&base, [&ours, &theirs], as_leaf);
            // Setting a zero among zeros cannot be taken for anything shorter.
            let is_plain = base.iter().all(|element| element.count == 0);
            assert!(
                outcome == Outcome::Right || !is_plain,
                "{ours:?} {theirs:?}"
            );
            (merged, all) = (merged + usize::from(outcome == Outcome::Right), all + 1);
        }
    }
    assert!(merged * 5 > all * 3, "{merged} of {all}");
}

#[test]
fn edits_in_place_to_different_distinct_leaves_always_merge() {
    // Each place is left alone, or one side gives it a new value or that of any place.
    let base = list(0..4);
    for choices in 0..11_u32.pow(4) {
        let [ours, theirs] = [0, 1].map(|side| {
            let choices = (0..4).map(|at| (at, choices / 11_u32.pow(at as u32) % 11));
            let own = choices.filter(|(_, choice)| choice / 5 == side);
            own.map(|(at, choice)| Count(at, choice % 5))
                .collect::<Vec<_>>()
        });
        let outcome = merge(&base, [&ours, &theirs], as_leaf);
        assert_eq!(outcome, Outcome::Right, "{ours:?} {theirs:?}");
    }
}

#[test]
fn any_two_changes_to_leaves_that_repeat_merge_rightly_or_clash() {
    for base in all_lists(4, 2) {
        let actions = |key: u32, count: u32| {
            let values = |at| {
                [count, key].map(|count| {
                    [
                        Add(
                            at,
                            Tracked {
                                count,
                                ..fresh(key)
                            },
                        ),
                        Count(at, count),
                    ]
                })
            };
            let actions = (0..=base.len()).flat_map(values).flatten();
            actions
                .chain((0..base.len()).map(Remove))
                .collect::<Vec<_>>()
        };
        // The sides bring different values, since the same change on both is made once.
        for (ours, theirs) in actions(7, 0)
            .iter()
            .flat_map(|a| actions(8, 1).into_iter().map(|b| (*a, b)))
        {
            let [a, b] = [ours, theirs]
                .map(|action| Vec::from_iter(after(&base, &[action]).iter().map(as_leaf)));
            if a != b {
                not_wrong(&base, [&[ours], &[theirs]], as_leaf);
            }
        }
    }
}

#[test]
fn any_two_changes_against_any_one_to_beans_merge_rightly_or_clash() {
    for base in [list([1, 2]), list([1, 1, 2])] {
        for first in all_actions(base.len(), 7, &[1, 2]) {
            for second in all_actions(after(&base, &[first]).len(), 8, &[1, 2]) {
                for theirs in all_actions(base.len(), 9, &[3]) {
                    not_wrong(&base, [&[first, second], &[theirs]], with_id);
                    not_wrong(&base, [&[first, second], &[theirs]], without_id);
                }
            }
        }
    }
}

#[test]
fn an_addition_keeps_its_order_beside_a_bean_that_looks_like_its_neighbour() {
    let shifted = [
        Remove(0),
        Add(0, fresh(7)),
        Count(1, 3),
        Count(2, 1),
        Note(2, 8),
    ];
    for at in 0..=3 {
        let added = [Add(at, fresh(9))];
        for scripts in [[&added[..], &shifted], [&shifted, &added]] {
            let outcome = not_wrong(&list([3, 2, 3]), scripts, without_id);
            assert!(outcome == Outcome::Right || (1..3).contains(&at), "{at}");
        }
    }
}

#[test]
fn a_bean_that_one_side_removes_does_not_come_back_moved_and_edited() {
    let ours = [Add(4, fresh(7)), Count(1, 2), Remove(0)];
    let theirs = [Count(1, 2), Note(0, 8), Remove(3), Move(0, 2)];
    let outcome = merge(&list([0, 1, 3, 1]), [&ours, &theirs], without_id);
    assert_eq!(outcome, Outcome::Clash);
}

#[test]
fn any_two_changes_to_different_beans_merge() {
    let base = list([1, 1, 2, 2]);
    let element = |action| match action {
        Add(..) => None,
        Remove(at) | Move(at, _) | Count(at, _) | Note(at, _) => Some(at),
    };
    for ours in all_actions(4, 7, &[5]) {
        for theirs in all_actions(4, 8, &[6]) {
            let is_same = element(ours).is_some_and(|at| element(theirs) == Some(at));
            if !is_same && !matches!((ours, theirs), (Move(..), Move(..))) {
                let scripts = [&[ours][..], &[theirs]];
                let outcomes = [
                    merge(&base, scripts, with_id),
                    merge(&base, scripts, without_id),
                ];
                assert_eq!(outcomes, [Outcome::Right; 2], "{scripts:?}");
            }
        }
    }
}

/// How 2,000 seeded pairs of edits to lists of 3 to 20 elements turn out: the right, the wrong, the
/// true clashes and the refused.
fn sample<T: Element>(
    show: fn(&Tracked) -> T,
    adapt: fn(Action, u32) -> Action,
    count: fn(&mut Rng, u32) -> u32,
) -> [usize; 4] {
    let (mut rng, mut tally) = (Rng::with_seed(14), [0; 4]);
    for _ in 0..2000 {
        let len = rng.u32(3..=20);
        let base = list((0..len).map(|key| count(&mut rng, key)));
        let [ours, theirs] = [100, 200].map(|key| {
            let script = some_script(&mut rng, key).into_iter().zip(key + 50..);
            script
                .map(|(action, new)| adapt(action, new))
                .collect::<Vec<_>>()
        });
        tally[merge(&base, [&ours, &theirs], show) as usize] += 1;
    }
    tally
}

/// `--nocapture` shows the figures of the manual.
#[test]
fn most_realistic_edits_merge() {
    let small = |rng: &mut Rng, _| rng.u32(1..6);
    let as_distinct = |action, new| match action {
        Count(at, _) | Note(at, _) => Count(at, new),
        other => other,
    };
    let as_repeated = |action, new| match action {
        Note(at, _) => Count(at, 1 + (at as u32 + new) % 5),
        Add(at, element) => Add(
            at,
            Tracked {
                count: 1 + (at as u32 + new) % 5,
                ..element
            },
        ),
        other => other,
    };
    // A leaf that is moved and set cannot be told from one removed and another added, and a shorter
    // script often gives the same list of few values.
    let tallies = [
        (
            "beans with ids",
            sample(with_id, |action, _| action, small),
            1790,
            0,
        ),
        (
            "beans without ids",
            sample(without_id, |action, _| action, small),
            1730,
            0,
        ),
        (
            "distinct leaves",
            sample(as_leaf, as_distinct, |_, key| key),
            1650,
            1,
        ),
        (
            "leaves from 1 to 5",
            sample(as_leaf, as_repeated, small),
            1350,
            53,
        ),
    ];
    for (kind, tally @ [right, wrong, ..], fewest_right, most_wrong) in tallies {
        println!("{kind}: {tally:?}");
        assert!(right >= fewest_right && wrong <= most_wrong, "{kind}");
    }
}
