//! Errors inside tagged, untagged and flattened values, and the work that those take.

use std::cell::Cell;
use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, Modeled, Value, json};

use super::samples::{Either, Flats, Loose, Step};

fn error<T: Modeled>(text: &str) -> String {
    json::from_str::<T>(text).map(drop).unwrap_err().to_string()
}

#[test]
fn an_error_keeps_its_path_line_and_column() {
    assert_eq!(
        error::<Vec<Step>>("[{\n\"retries\": \"x\",\n\"type\": \"run\"}]"),
        r#"[0].retries: expected u32, found "x" (at line 2, column 12)"#
    );
    assert_eq!(
        error::<Flats>("{\"before\": true,\n\"entityId\": -1}"),
        "entity.entityId: expected u32, found -1 (out of range) (at line 2, column 13)"
    );
    assert_eq!(
        error::<Step>("{}"),
        "expected Step, found an object with no `type` (at line 1, column 1)"
    );
    assert!(
        error::<Step>(r#"{"retries": [1, tru], "type": "run"}"#)
            .starts_with("retries[1]: expected a value")
    );
}

#[test]
fn where_no_variant_fits_the_error_is_that_of_the_one_that_got_furthest() {
    assert_eq!(
        error::<Vec<Either>>(r#"[{"right": "r", "weight": "w"}]"#),
        r#"[0].weight: no variant of Either fits; as Right: expected u32, found "w" (at line 1, column 27)"#
    );
    assert!(
        error::<Either>(r#"{"weight": 1}"#)
            .starts_with("right: no variant of Either fits; as Right: missing")
    );
    let nested = error::<Loose>("[1, [2, 1.5]]");
    assert!(
        nested.starts_with("[1][1]: no variant of Loose fits; as Pair: expected bool"),
        "{nested}"
    );
}

#[test]
fn a_key_that_is_given_twice_is_refused() {
    let flats = r#"{"before":true,"entityId":1,"displayName":null,"url":"u","after":1"#;
    for twice in ["before", "entityId", "url"] {
        let text = format!(r#"{flats},"{twice}":1}}"#);
        assert_eq!(
            json::from_str::<Flats>(&text).unwrap_err().kind(),
            ErrorKind::Syntax,
            "{text}"
        );
    }
    assert!(error::<Step>(r#"{"type":"no-op","type":"run"}"#).contains("twice"));
}

#[test]
fn a_key_that_would_be_written_twice_is_refused_unless_both_agree() {
    #[derive(Bean)]
    struct Open {
        name: String,
        #[bean(flatten)]
        rest: BTreeMap<String, String>,
    }

    let open = |other: &str| Open {
        name: "a".into(),
        rest: [("name".into(), other.into())].into(),
    };
    assert_eq!(json::to_string(&open("a")).unwrap(), r#"{"name":"a"}"#);
    assert_eq!(
        json::to_string(&open("b")).unwrap_err().kind(),
        ErrorKind::Conversion
    );
}

thread_local!(static MADE: Cell<usize> = const { Cell::new(0) });

fn count<T>(_: &T) -> Result<(), &'static str> {
    MADE.set(MADE.get() + 1);
    Ok(())
}

#[derive(Bean, Debug)]
#[bean(validate = count)]
struct Counted(u8);

#[derive(Bean, Debug)]
#[bean(untagged)]
enum Nest {
    A { n: Counted, inner: Box<Nest>, a: u8 },
    B { n: Counted, inner: Box<Nest>, b: u8 },
    End(u8),
}

#[derive(Bean, Debug)]
struct Flat {
    #[bean(flatten)]
    choice: Choice,
}

#[derive(Bean, Debug)]
#[bean(untagged)]
enum Choice {
    A {
        n: Counted,
        inner: Option<Box<Flat>>,
        a: u8,
    },
    B {
        n: Counted,
        inner: Option<Box<Flat>>,
        b: u8,
    },
}

/// Trying every variant anew at each level would make about 2 to the power of `LEVELS`.
#[test]
fn nested_untagged_values_take_polynomial_work() {
    const LEVELS: usize = 18;
    fn assert_bounded<T: Modeled>(innermost: &str, fits: bool) {
        let text = (0..LEVELS).fold(innermost.to_owned(), |inner, _| {
            format!(r#"{{"n":1,"inner":{inner},"b":1}}"#)
        });
        let value: Value = json::from_str(&text).unwrap();
        let routes: [&dyn Fn() -> bool; 2] = [&|| json::from_str::<T>(&text).is_ok(), &|| {
            value.to::<T>().is_ok()
        }];
        for route in routes {
            MADE.set(0);
            assert_eq!(route(), fits);
            assert!(
                (LEVELS..=4 * LEVELS * LEVELS).contains(&MADE.get()),
                "{}",
                MADE.get()
            );
        }
    }
    assert_bounded::<Nest>("1", true);
    assert_bounded::<Nest>("true", false);
    assert_bounded::<Flat>("null", true);
    assert_bounded::<Flat>("true", false);
}

#[test]
fn a_type_that_holds_itself_with_no_input_between_is_a_limit_error() {
    #[derive(Bean, Debug)]
    #[bean(untagged)]
    enum Endless {
        Again(Box<Endless>),
        End(u8),
    }

    #[derive(Bean, Debug)]
    struct Chain {
        #[bean(flatten)]
        next: Option<Box<Chain>>,
    }

    let read = || {
        assert_eq!(
            json::from_str::<Endless>("1").unwrap_err().kind(),
            ErrorKind::Limit
        );
        assert_eq!(
            json::from_str::<Chain>("{}").unwrap_err().kind(),
            ErrorKind::Limit
        );
        beans::schema::of::<Chain>().unwrap();
        let deep = format!("{}1{}", "[".repeat(127), "]".repeat(127));
        json::from_str::<Loose>(&deep).unwrap();
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(read)
        .unwrap()
        .join()
        .unwrap();
}
