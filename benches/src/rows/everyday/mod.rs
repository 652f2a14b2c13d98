//! What a service does on every request, to one small value that has checks.

mod account;

use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;

use beans::prelude::*;
use garde::Validate;

use self::account::{JSON, ours, theirs};
use crate::race::{Race, Runner, runner};

const CHECKED: &str = "serde_json, checked";

fn race(work: &'static str, target: f64, ours: Runner, theirs: Runner) -> Race {
    Race {
        work,
        target,
        runners: vec![ours, theirs],
    }
}

fn our_account() -> ours::Account {
    beans::json::from_str(JSON).expect("it is read")
}

fn their_account() -> theirs::Account {
    serde_json::from_str(JSON).expect("it is read")
}

fn checked(account: theirs::Account) -> theirs::Account {
    account.validate().expect("it is valid");
    account
}

fn assert_alike(ours: &ours::Account, theirs: &theirs::Account) {
    assert_eq!(
        beans::json::to_string(ours).expect("it is written"),
        serde_json::to_string(theirs).expect("it is written")
    );
}

pub fn races() -> Vec<Race> {
    [checks(), comparisons(), patches(), documents()]
        .into_iter()
        .flatten()
        .collect()
}

fn checks() -> Vec<Race> {
    let city = ours::Account::meta().address().city();
    let (a, b) = (our_account(), their_account());
    let validate = race(
        "`validate`",
        1.2,
        runner("beans", move || beans::validate(black_box(&a)).is_ok()),
        runner("garde", move || black_box(&b).validate().is_ok()),
    );
    let (mut a, mut b) = (our_account(), their_account());
    let set = race(
        "`set` by a typed query",
        2.0,
        runner("beans", move || {
            let age = ours::Account::meta().age();
            age.set(black_box(&mut a), black_box(42)).is_ok()
        }),
        runner("an assignment, checked", move || {
            black_box(&mut b).age = black_box(42);
            b.validate().is_ok()
        }),
    );
    let (a, b) = (our_account(), their_account());
    let with_city = move || city.with(black_box(&a), "York").expect("it is valid");
    let by_hand = move || {
        let mut copy = black_box(&b).clone();
        copy.address.city = "York".into();
        checked(copy)
    };
    assert_alike(&with_city(), &by_hand());
    let with = race(
        "`with`",
        1.15,
        runner("beans", with_city),
        runner("a clone and an assignment, checked", by_hand),
    );
    vec![validate, set, with]
}

/// The values are equal, so that all of each is looked at.
fn comparisons() -> Vec<Race> {
    let derived = || {
        let (a, b) = (their_account(), their_account());
        runner("derived `Ord`", move || black_box(&a).cmp(&b))
    };
    let [a, b, c, d, hashed] = [(); 5].map(|()| our_account());
    assert!(a.cmp(&b).is_eq());
    let (theirs, state) = (their_account(), RandomState::new());
    let our_state = state.clone();
    vec![
        race(
            "`implement(Ord)`",
            1.2,
            runner("beans", move || black_box(&a).cmp(&b)),
            derived(),
        ),
        race(
            "`beans::compare`",
            4.0,
            runner("beans", move || beans::compare(black_box(&c), &d)),
            derived(),
        ),
        race(
            "`implement(Hash)`",
            1.2,
            runner("beans", move || our_state.hash_one(black_box(&hashed))),
            runner("derived `Hash`", move || state.hash_one(black_box(&theirs))),
        ),
    ]
}

fn patch(
    work: &'static str,
    target: f64,
    text: &'static str,
    apply: fn(&mut ours::Account, &str) -> beans::Result<()>,
    apply_theirs: fn(&mut serde_json::Value, &str),
) -> Race {
    let ours = move |account: &mut ours::Account| apply(account, text).expect("it applies");
    let theirs = move |account: &mut theirs::Account| {
        let mut document = serde_json::to_value(&*account).expect("it is written");
        apply_theirs(&mut document, text);
        *account = checked(serde_json::from_value(document).expect("it is read"));
    };
    let (mut a, mut b) = (our_account(), their_account());
    ours(&mut a);
    theirs(&mut b);
    assert_alike(&a, &b);
    assert!(a != our_account());
    race(
        work,
        target,
        runner("beans", move || ours(black_box(&mut a))),
        runner("json-patch by way of `Value`, checked", move || {
            theirs(black_box(&mut b));
        }),
    )
}

fn patches() -> Vec<Race> {
    let merge = |work, text| {
        patch(
            work,
            0.25,
            text,
            beans::json::apply_merge_patch,
            |document, text| {
                json_patch::merge(document, &serde_json::from_str(text).expect("it is JSON"))
            },
        )
    };
    let operations = |work, text| {
        patch(
            work,
            0.35,
            text,
            beans::json::apply_patch,
            |document, text| {
                let patch: json_patch::Patch = serde_json::from_str(text).expect("it is a patch");
                json_patch::patch(document, &patch).expect("it applies");
            },
        )
    };
    let (a, b) = (our_account(), their_account());
    let (mut our_edit, mut their_edit) = (a.clone(), b.clone());
    (our_edit.age, our_edit.basket[1].quantity) = (42, 3);
    (their_edit.age, their_edit.basket[1].quantity) = (42, 3);
    assert_eq!(beans::diff(&a, &our_edit).changes().count(), 2);
    let theirs = move || {
        let [before, after] = [black_box(&b), &their_edit]
            .map(|account| serde_json::to_value(account).expect("it is written"));
        json_patch::diff(&before, &after)
    };
    assert_eq!(theirs().len(), 2);
    let record = race(
        "`to_patch` of two changes",
        0.3,
        runner("beans", move || {
            beans::diff(black_box(&a), &our_edit).to_patch()
        }),
        runner("json-patch's diff of two `Value`s", theirs),
    );
    vec![
        merge(
            "a merge patch of two properties",
            r#"{"age":42,"address":{"city":"York"}}"#,
        ),
        merge(
            "a merge patch of a list and an entry",
            r#"{"basket":[{"product":"figs","quantity":3}],"labels":{"plan":"yearly"}}"#,
        ),
        operations(
            "a JSON Patch of two operations",
            r#"[{"op":"replace","path":"/age","value":42},{"op":"replace","path":"/basket/1/quantity","value":3}]"#,
        ),
        operations(
            "a JSON Patch of an element and an entry",
            r#"[{"op":"replace","path":"/basket/1","value":{"product":"figs","quantity":3}},{"op":"add","path":"/labels/tier","value":"gold"}]"#,
        ),
        operations(
            "a JSON Patch that moves an element",
            r#"[{"op":"move","from":"/basket/0","path":"/basket/-"}]"#,
        ),
        record,
    ]
}

fn documents() -> Vec<Race> {
    let write = || {
        let account = their_account();
        runner("serde_json", move || {
            serde_json::to_string(black_box(&account))
        })
    };
    let read = || {
        runner(CHECKED, || {
            serde_json::from_str(black_box(JSON)).map(checked)
        })
    };
    let ([a, b, c], theirs) = ([(); 3].map(|()| our_account()), their_account());
    assert_alike(&a, &theirs);
    assert_eq!(serde_json::to_string(&a).expect("it is written"), JSON);
    let our_bytes = beans::postcard::to_vec(&a).expect("it is written");
    let bytes = postcard::to_allocvec(&theirs).expect("it is written");
    assert_eq!(our_bytes[8..], bytes);
    let create = || beans::api::create::<ours::Account>(black_box(JSON), Ok);
    assert_alike(&create().expect("it is taken"), &theirs);
    vec![
        race(
            "write a small JSON document",
            1.1,
            runner("beans", move || beans::json::to_string(black_box(&a))),
            write(),
        ),
        race(
            "read a small JSON document",
            1.0,
            runner("beans", || {
                beans::json::from_str::<ours::Account>(black_box(JSON))
            }),
            read(),
        ),
        race("`api::create`", 1.0, runner("beans", create), read()),
        race(
            "write through `implement(Serialize)`",
            1.4,
            runner("beans", move || serde_json::to_string(black_box(&b))),
            write(),
        ),
        race(
            "read through `implement(Deserialize)`",
            1.4,
            runner("beans", || {
                serde_json::from_str::<ours::Account>(black_box(JSON))
            }),
            read(),
        ),
        race(
            "write postcard",
            2.0,
            runner("beans", move || beans::postcard::to_vec(black_box(&c))),
            runner("postcard", move || {
                postcard::to_allocvec(black_box(&theirs))
            }),
        ),
        race(
            "read postcard",
            1.5,
            runner("beans", move || {
                beans::postcard::from_slice::<ours::Account>(black_box(&our_bytes))
            }),
            runner("postcard, checked", move || {
                postcard::from_bytes(black_box(&bytes)).map(checked)
            }),
        ),
    ]
}
