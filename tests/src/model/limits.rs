//! Long paths and deep values, on a stack of 2 MiB.

use beans::ErrorKind::Limit;
use beans::prelude::*;
use beans::{Path, Value};

use super::error;

#[derive(Bean, Clone)]
#[bean(validate = |node| if node.weight < 100 { Ok(()) } else { Err("too heavy") })]
struct Node {
    weight: u8,
    next: Option<Box<Node>>,
}

fn chain(depth: usize) -> Node {
    (1..depth).fold(
        Node {
            weight: 0,
            next: None,
        },
        |next, _| Node {
            weight: 0,
            next: Some(Box::new(next)),
        },
    )
}

fn on_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_path_past_the_limit_is_refused_in_every_form() {
    let steps = |count| vec!["next"; count];
    Path::parse(&steps(Path::MAX_STEPS).join(".")).unwrap();
    for count in [Path::MAX_STEPS + 1, 100_000] {
        let built: Path = steps(count).into_iter().collect();
        assert_eq!(error(Path::parse(&built.to_string())).kind(), Limit);
        assert_eq!(error(Path::from_pointer(&built.to_pointer())).kind(), Limit);
        assert_eq!(error(built.compile::<Node>()).kind(), Limit);
        assert_eq!(error(beans::get(&chain(1), &built)).kind(), Limit);
        assert_eq!(error(beans::select(&chain(1), &built)).kind(), Limit);
        assert_eq!(error(beans::set(&mut chain(1), &built, 0)).kind(), Limit);
    }
}

#[test]
fn a_write_is_made_and_taken_back_or_is_too_deep() {
    on_small_stack(|| {
        // Each step passes a property, a `Some` and a `Box`.
        const DEEPEST: usize = 512 / 3;
        let mut deep = chain(Path::MAX_STEPS);
        let path = |depth| "next.".repeat(depth) + "weight";
        beans::set(&mut deep, path(DEEPEST), 5).unwrap();
        assert_eq!(
            error(beans::set(&mut deep, path(DEEPEST), 200))
                .path()
                .len(),
            DEEPEST
        );
        assert_eq!(beans::get_as::<u8>(&deep, path(DEEPEST)).unwrap(), &5);
        assert_eq!(
            error(beans::set(&mut deep, path(DEEPEST + 1), 5)).kind(),
            Limit
        );
        assert_eq!(
            beans::get_as::<u8>(&deep, path(Path::MAX_STEPS - 1)).unwrap(),
            &0
        );
    });
}

#[test]
fn a_value_cannot_be_nested_past_the_limit_through_paths() {
    on_small_stack(|| {
        let (mut value, mut path) = (Value::bean(""), Path::root());
        for _ in 1..Value::MAX_DEPTH {
            path.push("a");
            beans::set(&mut value, &path, Value::bean("")).unwrap();
        }
        let before = value.clone();
        assert_eq!(
            error(beans::set(&mut value, path.join("a"), before.clone())).kind(),
            Limit
        );
        assert_eq!(
            error(beans::set(&mut value, "a.a", before.clone())).kind(),
            Limit
        );
        assert_eq!(value, before);
        assert_eq!(beans::hash(&value), beans::hash(&before));
        assert_eq!(
            format!("{value:#}").lines().count(),
            2 * Value::MAX_DEPTH - 1
        );
    });
}

#[test]
fn every_operation_works_at_the_depth_that_the_docs_call_safe() {
    on_small_stack(|| {
        const DEPTH: usize = 256;
        let deep = chain(DEPTH);
        let value = Value::of(&deep);
        let back: Node = value.to().unwrap();
        assert!(beans::equal(&deep, &back) && beans::compare(&deep, &back).is_eq());
        assert_eq!(beans::hash(&deep), beans::hash(&value));
        assert_eq!(beans::display(&deep).to_string(), value.to_string());
        assert_eq!(beans::walk(&deep).count(), DEPTH);
        assert_eq!(beans::diff(&deep, &chain(DEPTH - 1)).changes().count(), 1);
        beans::validate(&deep).unwrap();
    });
}

#[test]
fn wrappers_without_end_refuse_a_value_that_none_of_them_holds() {
    #[derive(Bean)]
    struct Loop(Option<Box<Loop>>);
    #[derive(Bean)]
    struct Never(Box<Never>);

    let mut ring = Loop(None);
    assert_eq!(beans::set(&mut ring, "", 5).unwrap_err().kind(), Limit);
    beans::set(&mut ring, "0", Loop(None)).unwrap();
    assert!(ring.0.is_some());
    assert!(Value::null().to::<Loop>().unwrap().0.is_none());
    assert_eq!(Value::null().to::<Never>().err().unwrap().kind(), Limit);
}
