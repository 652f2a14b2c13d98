//! `Box`, `Rc` and `Arc` are invisible, and a write never shows through another owner.

use std::rc::Rc;
use std::sync::Arc;

use beans::ErrorKind::*;
use beans::prelude::*;
use beans::{Value, set};

use super::{ann, assert_refused};

#[test]
fn a_pointer_shows_in_no_result() {
    let wrapped = Arc::new(Box::new(Rc::new(ann())).name.clone());
    assert_eq!(beans::hash(&wrapped), beans::hash(&ann().name));
    assert_eq!(Value::of(&Rc::new(Box::new(ann()))), Value::of(&ann()));
    assert_eq!(
        beans::display(&Rc::new(ann())).to_string(),
        beans::display(&ann()).to_string()
    );
}

#[test]
fn a_write_through_a_shared_pointer_copies_first() {
    let other = Rc::new(vec![Arc::new(ann()), Arc::new(ann())]);
    let mut mine = Rc::clone(&other);
    set(&mut mine, "[1].name", "Di").unwrap();
    assert_eq!((&*mine[1].name, &*other[1].name), ("Di", "Ann Lee"));
    assert!(Arc::ptr_eq(&mine[0], &other[0]));
}

#[test]
fn a_write_through_the_only_owner_copies_nothing() {
    let mut only = Arc::new(ann());
    let place = Arc::as_ptr(&only);
    set(&mut only, "name", "Di").unwrap();
    assert_eq!((Arc::as_ptr(&only), &*only.name), (place, "Di"));
}

#[test]
fn a_refused_write_leaves_the_pointer_shared() {
    let other = Rc::new(ann());
    let mut mine = Rc::clone(&other);
    assert_refused(set(&mut mine, "name", ""), Invalid, "name");
    assert_refused(set(&mut mine, "nmae", ""), UnknownProperty, "nmae");
    assert!(Rc::ptr_eq(&mine, &other));
}

#[test]
fn with_leaves_the_original_behind_its_pointers_alone() {
    let original = Rc::new(ann());
    assert_eq!(beans::with(&original, "name", "Di").unwrap().name, "Di");
    assert_eq!(*original, ann());
}

#[test]
fn a_shared_slice_is_copied_on_write() {
    let other: Arc<[u8]> = Arc::from([1, 2]);
    let mut mine = Arc::clone(&other);
    set(&mut mine, "[1]", 5).unwrap();
    assert_eq!((&*mine, &*other), (&[1, 5][..], &[1, 2][..]));
}

#[test]
fn a_copy_keeps_skipped_fields_or_is_refused() {
    #[derive(Bean, Clone)]
    struct Cloned(u8, #[bean(skip)] u8);
    #[derive(Bean)]
    struct Unique(u8, #[bean(skip)] u8);

    let other = Rc::new(Cloned(1, 9));
    let mut mine = Rc::clone(&other);
    set(&mut mine, "[0]", 2).unwrap();
    assert_eq!((mine.0, mine.1, other.0), (2, 9, 1));

    let other = Rc::new(Unique(1, 9));
    let mut mine = Rc::clone(&other);
    assert_refused(set(&mut mine, "[0]", 2), ReadOnly, "");
    assert_eq!((mine.0, mine.1), (1, 9));
}
