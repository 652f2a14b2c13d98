//! A panic in a user's function unwinds with the value as it was.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use beans::prelude::*;
use beans::{Model, json};

#[track_caller]
fn assert_unwinds<T: Clone + Debug + PartialEq, R>(old: &T, change: impl FnOnce(&mut T) -> R) {
    let mut value = old.clone();
    assert!(catch_unwind(AssertUnwindSafe(|| drop(change(&mut value)))).is_err());
    assert_eq!(value, *old);
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(accessors, validate = |split| if 100 % split.parts == 0 { Ok(()) } else { Err("uneven") })]
struct Split {
    label: String,
    parts: u32,
}

fn split(label: &str, parts: u32) -> Split {
    Split {
        label: label.into(),
        parts,
    }
}

#[test]
fn a_check_that_panics_leaves_no_change() {
    let old = split("a", 4);
    assert_unwinds(&old, |it| {
        json::apply_merge_patch(it, r#"{"label": "b", "parts": 0}"#)
    });
    assert_unwinds(&old, |it| {
        beans::diff(&old, &split("b", 0)).to_patch().apply(it)
    });
    assert_unwinds(&old, |it| beans::set(it, "parts", 0));
    assert_unwinds(&old, |it| Split::meta().parts().set(it, 0));
    assert_unwinds(&old, |it| it.set_parts(0));
}

#[test]
fn what_was_changed_before_it_is_taken_back_at_every_level() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    #[bean(pre_build = |plan| plan.edits += 1)]
    struct Plan {
        edits: u32,
        list: Vec<Split>,
        map: BTreeMap<String, Option<Rc<Split>>>,
    }

    let map = ["a", "b", "c"].map(|key| (key.into(), Some(Rc::new(split(key, 4)))));
    let plan = Plan {
        edits: 0,
        list: vec![split("a", 4), split("b", 5)],
        map: map.into(),
    };
    let patch = r#"[
        {"op": "replace", "path": "/0/list/0/label", "value": "x"},
        {"op": "remove", "path": "/1/list/0"},
        {"op": "remove", "path": "/1/map/a"},
        {"op": "add", "path": "/1/map/d", "value": null},
        {"op": "replace", "path": "/1/map/b/parts", "value": 2},
        {"op": "replace", "path": "/1/map/c/parts", "value": 0}]"#;
    assert_unwinds(&vec![plan; 2], |plans| json::apply_patch(plans, patch));
}

#[test]
fn a_pre_build_that_panics_half_way_leaves_no_change() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    #[bean(accessors, pre_build = |it| { it.edits += 1; it.each = 100 / it.parts })]
    struct Share {
        parts: u32,
        each: u32,
        #[bean(skip)]
        edits: u32,
    }

    #[derive(Bean, Clone, Debug, PartialEq)]
    #[bean(accessors, pre_build = |it| assert!(it.parts > 0))]
    struct Generic<T> {
        parts: u32,
        item: T,
    }

    let old = Share {
        parts: 4,
        each: 25,
        edits: 0,
    };
    assert_unwinds(&old, |it| it.set_parts(0));
    assert_unwinds(&old, |it| beans::set(it, "parts", 0));
    assert_unwinds(
        &Generic {
            parts: 4,
            item: 'a',
        },
        |it| it.set_parts(0),
    );
}

#[test]
fn a_part_that_is_changed_as_a_copy_is_left_alone() {
    let model = Model::bean::<(u8, Split, u8)>("Held")
        .property("first", |held| &held.0)
        .mutable(|held| &mut held.0)
        .property("split", |held| &held.1)
        .setter(|held, split| held.1 = split)
        .property("last", |held| &held.2)
        .setter(|held, last| held.2 = 100 / last)
        .build();
    for patch in [
        r#"{"first": 2, "split": {"label": "b", "parts": 0}}"#,
        r#"{"first": 2, "split": {"label": "b"}, "last": 0}"#,
    ] {
        assert_unwinds(&(1, split("a", 4), 10), |held| {
            json::apply_merge_patch(&mut model.view_mut(held), patch)
        });
    }
}
