//! A violation's pointer finds the faulty value in the document, whatever its form.

use std::collections::{BTreeMap, BTreeSet};

use beans::prelude::*;
use beans::{Error, Violation, json};

use super::changed;

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Size(#[bean(range = ..100)] u32);

fn pointers(error: &Error) -> Vec<String> {
    error.violations().iter().map(Violation::pointer).collect()
}

macro_rules! shapes {
    ($($name:ident [$($tagging:tt)*])*) => {$(
        #[derive(Bean, Clone, Debug)]
        #[bean(rename_all = "snake_case", $($tagging)*)]
        enum $name {
            BigCircle { radius: Size },
            Held(Base),
        }
    )*};
}

shapes!(External [] Internal [tag = "t"] Adjacent [tag = "t", content = "c"] Untagged [untagged] Versioned [version = 2]);

#[derive(Bean, Clone, Debug)]
struct Base {
    #[bean(rename = "a/b~")]
    id: Size,
}

#[derive(Bean, Clone, Debug)]
struct Gapped(#[bean(skip)] (), u8, Size);

#[derive(Bean, Clone, Debug)]
struct All {
    #[bean(flatten)]
    base: Base,
    external: [External; 2],
    internal: [Internal; 2],
    adjacent: [Adjacent; 2],
    untagged: [Untagged; 2],
    versioned: [Versioned; 2],
    tuple: Option<Box<Gapped>>,
    set: BTreeSet<Size>,
    object: BTreeMap<Size, Size>,
    pairs: BTreeMap<(u8, Size), Size>,
    #[bean(each(range = ..100))]
    each_member: BTreeSet<u32>,
    #[bean(each(range = ..100))]
    each_value: BTreeMap<(u8, u8), u32>,
}

#[test]
fn each_pointer_finds_its_own_fault() {
    // The faults are numbered from 100, in definition order.
    let mut numbers = 100..;
    let mut bad = || Size(numbers.next().unwrap());
    macro_rules! both {
        ($name:ident) => {
            [
                $name::BigCircle { radius: bad() },
                $name::Held(Base { id: bad() }),
            ]
        };
    }
    let all = All {
        base: Base { id: bad() },
        external: both!(External),
        internal: both!(Internal),
        adjacent: both!(Adjacent),
        untagged: both!(Untagged),
        versioned: both!(Versioned),
        tuple: Some(Box::new(Gapped((), 1, bad()))),
        set: [Size(1), bad()].into(),
        object: [(Size(7), bad())].into(),
        pairs: [((0, Size(1)), Size(1)), ((1, bad()), bad())].into(),
        each_member: [1, bad().0].into(),
        each_value: [((0, 0), 1), ((0, 1), bad().0)].into(),
    };
    let expected = Vec::from_iter((100..bad().0).map(|number| Some(u64::from(number))));

    let text = json::to_string(&all).unwrap();
    let document: serde_json::Value = serde_json::from_str(&text).unwrap();
    for error in [
        beans::validate(&all).unwrap_err(),
        json::from_str::<All>(&text).unwrap_err(),
        beans::Value::of(&all).to::<All>().unwrap_err(),
    ] {
        let pointers = pointers(&error);
        let found = pointers
            .iter()
            .map(|pointer| document.pointer(pointer)?.as_u64());
        assert_eq!(
            Vec::from_iter(found),
            expected,
            "{error} {pointers:#?} {text}"
        );
    }

    // To serde, a map is never a list of pairs.
    let text = text
        .replace("[[[0,1],1],[[1,114],115]]", "{}")
        .replace("[[[0,0],1],[[0,1],117]]", "{}");
    let read =
        beans::serde::from_deserializer::<All>(&mut serde_json::Deserializer::from_str(&text));
    let pointers = pointers(&read.unwrap_err());
    let found = pointers
        .iter()
        .map(|pointer| document.pointer(pointer)?.as_u64());
    assert_eq!(
        Vec::from_iter(found),
        Vec::from_iter((100..114).chain([116]).map(Some)),
        "{pointers:#?}"
    );
}

#[test]
fn a_change_gives_the_pointer_that_a_patch_takes() {
    let circle = |radius| External::BigCircle {
        radius: Size(radius),
    };
    let old = BTreeMap::from([((0, 0), circle(1)), ((0, 1), circle(2))]);
    let error = beans::with(&old, r#"["(0, 1)"].radius"#, 100_u32).unwrap_err();
    assert_eq!(pointers(&error), ["/1/1/big_circle/radius"]);

    let patch = r#"[{"op": "replace", "path": "/1/1/big_circle/radius", "value": 100}]"#;
    let error = changed(&old, |new| json::apply_patch(new, patch)).unwrap_err();
    assert_eq!(pointers(&error), ["/1/1/big_circle/radius"]);

    let patch = r#"[{"op": "add", "path": "/-", "value": [[9, 9], {"big_circle": {}}]}]"#;
    let error = changed(&old, |new| json::apply_patch(new, patch)).unwrap_err();
    assert_eq!(pointers(&error), [""]);
}

#[test]
fn so_do_a_missing_property_and_a_check_of_ones_own() {
    #[derive(Bean, Debug)]
    #[bean(validate = |_| Err::<(), _>(Violation::new("odd", "is odd").at("shape.radius")))]
    struct Picture {
        shape: Adjacent,
    }

    let read = |text| pointers(&json::from_str::<Picture>(text).unwrap_err());
    assert_eq!(
        read(r#"{"shape": {"t": "big_circle", "c": {}}}"#),
        ["/shape/c/radius"]
    );
    assert_eq!(
        read(r#"{"shape": {"t": "big_circle", "c": {"radius": 1}}}"#),
        ["/shape/c/radius"]
    );
}

#[test]
fn a_pointer_shows_no_key_that_is_or_lies_in_a_secret() {
    #[derive(Bean, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Token(#[bean(secret)] String);
    #[derive(Bean, Debug)]
    struct Vault {
        #[bean(secret)]
        inside: BTreeMap<String, Base>,
        by_token: BTreeMap<Token, Size>,
    }

    let text = r#"{"inside": {"hunter2": {}}, "by_token": {"hunter2": 100}}"#;
    let error = json::from_str::<Vault>(text).unwrap_err();
    assert_eq!(pointers(&error), ["/inside/***/a~1b~0", "/by_token/***"]);
}
