//! What a patch does to the value that it was made for.

use std::collections::BTreeMap;
use std::rc::Rc;

use beans::{ErrorKind, Model, Patch, Value, assert_same, prelude::*};
use fastrand::Rng;

use super::{patch, refusal};
use crate::diff::samples::{World, address, login, people, person};

fn patched<T: Modeled + Clone>(left: &T, right: &T) -> T {
    let mut value = left.clone();
    patch(left, right).apply(&mut value).unwrap();
    value
}

#[test]
fn a_patch_gives_the_right_value_and_its_inverse_the_left() {
    fn check<T: Modeled + Clone>(left: &T, right: &T) {
        assert_same!(patched(left, right), *right);
        let (patch, mut value) = (patch(left, right), right.clone());
        patch.invert().apply(&mut value).unwrap();
        assert_same!(value, *left);
        assert_eq!(patch.invert().invert(), patch);
    }

    let mut rng = Rng::with_seed(6);
    for round in 0..300 {
        let left = World::random(&mut rng);
        let right = left.changed(&mut rng, round % 30);
        check(&left, &right);
        check(&Value::of(&left), &Value::of(&right));
    }
}

#[test]
fn a_value_can_be_patched_while_its_diff_is_in_scope() {
    fn is_shareable(_: &(impl Send + Sync + 'static)) {}

    let (mut ann, bob) = (person(1), person(2));
    let diff = beans::diff(&ann, &bob);
    let patch: Patch = diff.to_patch();
    patch.apply(&mut ann).unwrap();
    is_shareable(&patch);
    assert_eq!((ann, patch.len(), patch.is_empty()), (bob, 2, false));
}

#[test]
fn removals_at_scattered_indices_give_the_right_list() {
    let left: Vec<u32> = (0..14).collect();
    let right: Vec<u32> = (0..14).filter(|n| ![2, 9, 10, 11].contains(n)).collect();
    assert_eq!(patch(&left, &right).len(), 4);
    assert_eq!(patched(&left, &right), right);
}

#[test]
fn nothing_stale_remains_in_a_map_or_a_list_that_shrank() {
    let left = (BTreeMap::from([(1, 'a'), (2, 'b')]), vec![1, 2, 3]);
    let right = (BTreeMap::from([(2, 'b')]), vec![1]);
    assert_eq!(patched(&left, &right), right);
}

#[test]
fn a_bean_that_comes_whole_keeps_its_ignored_and_secret_properties() {
    let new = login("hunter2", 7);
    assert_eq!(
        patched(&vec![], &vec![new.clone()]),
        std::slice::from_ref(&new)
    );
    assert_eq!(patched(&None, &Some(new.clone())), Some(new));
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(validate = |span: &Span| if span.start <= span.end { Ok(()) } else { Err("ends before it starts") })]
struct Span {
    start: u8,
    end: u8,
}

#[test]
fn checks_run_once_on_the_result() {
    let span = |start, end| Span { start, end };
    assert_eq!(patched(&span(1, 2), &span(8, 9)), span(8, 9));
    assert_eq!(patched(&vec![span(2, 1)], &vec![]), []);
    let error = refusal(&patch(&span(1, 5), &span(4, 5)), span(1, 3));
    assert_eq!(
        (error.kind(), error.to_string()),
        (ErrorKind::Invalid, "ends before it starts".into())
    );
}

#[test]
fn edited_and_added_beans_give_all_their_violations() {
    let left = vec![address("High St", "Leeds", 1)];
    let right = vec![address(" ", "York", 9), address("", "Leeds", 1)];
    let error = refusal(&patch(&left, &right), left);
    let paths: Vec<_> = error
        .violations()
        .iter()
        .map(|v| v.path().to_string())
        .collect();
    assert_eq!(paths, ["[0].street", "[1].street"]);
}

#[test]
fn a_bean_is_edited_in_place_unless_a_read_only_property_differs() {
    #[derive(Bean, Debug, PartialEq)]
    struct Ticket {
        #[bean(read_only)]
        serial: u8,
        seat: u8,
        #[bean(skip)]
        cache: u8,
    }

    let ticket = |serial, seat, cache| Ticket {
        serial,
        seat,
        cache,
    };
    let mut target = ticket(1, 1, 7);
    patch(&ticket(1, 1, 0), &ticket(1, 2, 0))
        .apply(&mut target)
        .unwrap();
    assert_eq!(target, ticket(1, 2, 7));
    let whole = patch(&target, &ticket(2, 3, 0));
    whole.apply(&mut target).unwrap();
    assert_eq!((target, whole.len()), (ticket(2, 3, 0), 1));
}

#[test]
fn a_transparent_type_with_a_read_only_field_is_replaced_whole() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    #[bean(transparent)]
    struct Key(#[bean(read_only)] Vec<u8>);

    let (left, right) = (Some(Key(vec![1])), Some(Key(vec![1, 2])));
    assert_eq!(patched(&left, &right), right);
}

#[test]
fn another_owner_of_a_shared_value_sees_no_change() {
    let (left, right) = (Rc::new(people([1, 2])), Rc::new(people([2, 1])));
    assert_eq!(patched(&left, &right), right);
    assert_eq!(*left, people([1, 2]));
}

#[test]
fn old_values_and_keys_are_compared_as_the_model_compares_them() {
    #[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Tag(
        #[bean(compare_with = |a: &String, b: &String| a.to_lowercase().cmp(&b.to_lowercase()))]
        String,
    );

    let both = |tag: &str, n: u8| (Tag(tag.into()), BTreeMap::from([(Tag(tag.into()), n)]));
    let mut target = both("A", 1);
    patch(&both("a", 1), &(Tag("b".into()), both("a", 2).1))
        .apply(&mut target)
        .unwrap();
    assert_eq!(target, (Tag("b".into()), both("A", 2).1));
}

#[test]
fn a_hand_built_model_is_patched_through_its_setters() {
    let model = Model::bean::<(u8, Vec<u8>)>("Pair")
        .property("first", |pair| &pair.0)
        .mutable(|pair| &mut pair.0)
        .property("rest", |pair| &pair.1)
        .mutable(|pair| &mut pair.1)
        .build();
    let (mut left, right) = ((1, vec![2]), (3, vec![4, 2]));
    let patch = model.diff(&left, &right).to_patch();
    patch.apply(&mut model.view_mut(&mut left)).unwrap();
    assert_eq!(left, right);
}

#[test]
fn a_change_that_is_too_deep_is_a_limit_error() {
    #[derive(Bean, Clone)]
    struct Link {
        next: Option<Box<Link>>,
        number: u8,
    }

    let chain = |len, number| {
        let link = |next, _| Link {
            next: Some(Box::new(next)),
            number: 0,
        };
        (0..len).fold(Link { next: None, number }, link)
    };
    // A fifth of a test's stack is left to the caller.
    let deepest = move || assert_same!(patched(&chain(165, 1), &chain(165, 2)), chain(165, 2));
    let thread = std::thread::Builder::new().stack_size(1600 * 1024);
    thread.spawn(deepest).unwrap().join().unwrap();
    assert_same!(patched(&chain(0, 0), &chain(254, 2)), chain(254, 2));
    let error = refusal(&patch(&chain(300, 1), &chain(300, 2)), chain(300, 1));
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn the_deepest_values_are_patched_and_merged_on_a_small_stack() {
    let in_list: fn(Value) -> Value = |inner| Value::from_iter([inner]);
    let in_map = |inner| Value::of(&BTreeMap::from([(0, inner)]));
    let in_bean = |inner| Value::of(&(inner,));
    for wrap in [in_list, in_map, in_bean] {
        let nest = |pair: (u8, u8)| (0..250).fold(Value::of(&pair), |inner, _| wrap(inner));
        assert_same!(patched(&nest((1, 1)), &nest((1, 2))), nest((1, 2)));
        let merged = beans::merge(&nest((1, 1)), &nest((1, 2)), &nest((2, 1)));
        assert_same!(merged.unwrap(), nest((2, 2)));
    }
}

#[test]
fn a_patch_prints_one_change_a_line_and_no_secret() {
    #[derive(Bean)]
    struct Account {
        tags: Vec<u8>,
        #[bean(secret)]
        pin: u16,
    }
    let account = |tags, pin| Account { tags, pin };
    let patch = patch(&account(vec![1], 1234), &account(vec![1, 2], 4321));
    assert_eq!(
        patch.to_string(),
        "add `tags[1]`: 2\nreplace `pin`: *** -> ***"
    );
}
