//! No document overflows a thread's default stack, however much of it one level of the type takes.

use beans::{Bean, ErrorKind, Patch, ReadOptions, Result, Value, json};

type Texts = (
    String,
    String,
    String,
    String,
    String,
    String,
    String,
    String,
);

/// Each level has three wrappers and about a kilobyte of fields.
#[derive(Bean, Default)]
#[bean(default)]
struct Wide {
    next: Option<Box<Link>>,
    texts: (Texts, Texts, Texts, Texts, Texts),
}

#[derive(Bean)]
struct Link(Wide);

fn nested(open: &str, inner: &str, close: &str, levels: usize) -> String {
    [&open.repeat(levels), inner, &close.repeat(levels)].concat()
}

fn document(levels: usize) -> String {
    nested(r#"{"next":"#, "{}", "}", levels - 1)
}

const DEEPEST: ReadOptions = ReadOptions::new().max_depth(usize::MAX);

/// Runs `read` at each depth up to the most that any limit allows.
fn assert_fits(read: fn(usize) -> Result<Wide>) {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let work = move || {
        assert!(read(20).is_ok());
        for levels in [60, 120, 127, 250] {
            assert!(
                read(levels)
                    .err()
                    .is_none_or(|error| error.kind() == ErrorKind::Limit)
            );
        }
    };
    thread.spawn(work).unwrap().join().unwrap();
}

#[test]
fn plain_json_fits() {
    assert_fits(|levels| json::from_str_with(&document(levels), &DEEPEST));
}

#[test]
fn joda_json_fits() {
    assert_fits(|levels| beans::joda_json::from_str_with(&document(levels), &DEEPEST));
}

#[test]
fn converting_a_value_fits() {
    assert_fits(|levels| json::from_str_with::<Value>(&document(levels), &DEEPEST)?.to());
}

#[test]
fn serde_fits() {
    assert_fits(|levels| {
        let document = document(levels.min(127));
        beans::serde::from_deserializer(&mut serde_json::Deserializer::from_str(&document))
    });
}

#[test]
fn a_merge_patch_fits() {
    assert_fits(|levels| {
        let mut wide = Wide::default();
        json::apply_merge_patch(&mut wide, &document(levels)).map(|()| wide)
    });
}

#[test]
fn a_stored_patch_fits() {
    assert_fits(|levels| {
        let new = nested("~{next: ", "null", "}", levels);
        let change = format!(r#"{{"op":"replace","path":"$.next","old":"null","new":"{new}"}}"#);
        let patch = format!(r#"{{"format":1,"type":"Wide","changes":[{change}]}}"#);
        let mut wide = Wide::default();
        json::from_str::<Patch>(&patch)?
            .apply(&mut wide)
            .map(|()| wide)
    });
}

#[test]
fn the_old_value_of_a_stored_patch_fits_below_a_long_path() {
    assert_fits(|levels| {
        let (path, old) = (
            ".next.0".repeat(60),
            nested("~{next: ", "null", "}", levels),
        );
        let change =
            format!(r#"{{"op":"replace","path":"${path}.next","old":"{old}","new":"null"}}"#);
        let patch = format!(r#"{{"format":1,"type":"Wide","changes":[{change}]}}"#);
        let mut wide = Wide::default();
        for _ in 0..60 {
            wide = Wide {
                next: Some(Box::new(Link(wide))),
                ..Wide::default()
            };
        }
        match json::from_str::<Patch>(&patch)?.apply(&mut wide) {
            Err(error) if error.kind() == ErrorKind::Conflict => Ok(wide),
            other => Err(other.unwrap_err()),
        }
    });
}
