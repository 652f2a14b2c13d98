//! Targets that have moved on, or were never the right ones.

use std::collections::BTreeMap;

use beans::{ErrorKind, Modeled, Patch};

use super::{patch, refusal};
use crate::diff::samples::{Shape, address, login, people, person};

fn conflict<T: Modeled>(patch: &Patch, target: T) -> String {
    let error = refusal(patch, target);
    assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
    error.to_string()
}

#[test]
fn a_patch_whose_third_change_fails_leaves_the_value_untouched() {
    let patch = patch(&(1, vec![1], 'a'), &(2, vec![], 'b'));
    assert_eq!(
        conflict(&patch, (1, vec![1], 'z')),
        "[2]: expected 'a', found 'z'"
    );
}

#[test]
fn every_conflict_is_reported() {
    assert_eq!(
        conflict(&patch(&person(1), &person(2)), person(3)),
        "2 conflicts:\n  id: expected 1, found 3\n  name: expected \"p1\", found \"p3\""
    );
}

#[test]
fn an_addition_is_not_made_twice() {
    assert_eq!(
        conflict(&patch(&vec![1], &vec![0, 1]), vec![0, 1]),
        "expected a list of 1, found one of 2"
    );
    let (empty, one) = (BTreeMap::new(), BTreeMap::from([(7, 1)]));
    assert_eq!(
        conflict(&patch(&empty, &one), one.clone()),
        "[7]: expected no such entry, found one"
    );
    assert_eq!(
        conflict(&patch(&one, &empty), empty),
        "[7]: expected an entry, found none"
    );
}

#[test]
fn a_move_or_an_edit_never_lands_on_an_element_with_another_id() {
    let (left, right) = (people([1, 2, 3]), people([2, 3, 1]));
    let message = "[0]: expected the element with id=1, found the element with id=2";
    assert_eq!(conflict(&patch(&left, &right), right.clone()), message);
    conflict(&patch(&left, &right).invert(), left.clone());
    let mut older = left.clone();
    older[0].age += 1;
    assert_eq!(conflict(&patch(&left, &older), right), message);
    assert_eq!(
        conflict(&patch(&left, &older), people([])),
        "[0]: expected an element, found a list of 0"
    );
}

#[test]
fn the_way_to_a_change_must_still_be_there() {
    let guest = |id| Some(Shape::Guest(person(id)));
    let patch = patch(&guest(1), &guest(2));
    let owner = Some(Shape::Owner(Box::new(person(1))));
    assert_eq!(
        conflict(&patch, owner),
        "expected Guest, found Shape::Owner"
    );
    assert_eq!(
        conflict(&patch, None::<Shape>),
        "expected a bean, found None"
    );
}

#[test]
fn a_conflict_shows_no_secret() {
    assert_eq!(
        conflict(
            &patch(&login("hunter2", 4711), &login("swordfish", 4711)),
            login("letmein", 4812)
        ),
        "2 conflicts:\n  password: expected ***, found ***\n  tokens[\"***\"]: expected ***, found ***"
    );
}

#[test]
fn a_patch_for_another_type_is_refused() {
    let error = refusal(
        &patch(&people([1]), &people([])),
        vec![address("a", "b", 1)],
    );
    assert_eq!(error.kind(), ErrorKind::TypeMismatch);
    assert_eq!(
        error.to_string(),
        "expected a patch for [Address], found one for [Person]"
    );
}
