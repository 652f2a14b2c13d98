//! A patch edits only what it was made for.

use std::collections::BTreeMap;

use beans::{ErrorKind, Model, Patch, Value, assert_same, json, prelude::*};
use fastrand::Rng;

use super::{patch, refusal};
use crate::diff::samples::{Login, Person, login, person};
use crate::merge::laws::{all_actions, some_script};
use crate::merge::scripts::Action::{Add, Count, Move, Note, Remove};
use crate::merge::scripts::{self, Outcome, list, with_id, without_id};

fn stored<T: Modeled>(left: &T, right: &T) -> Patch {
    json::from_str(&json::to_string(&patch(left, right)).unwrap()).unwrap()
}

fn conflict<T: Modeled>(patch: &Patch, target: T) -> String {
    let error = refusal(patch, target);
    assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
    error.to_string()
}

fn applied<T: Modeled>(patch: &Patch, mut target: T) -> T {
    patch.apply(&mut target).unwrap();
    target
}

fn aged(id: u64, age: u32) -> Person {
    Person {
        age,
        name: String::new(),
        ..person(id)
    }
}

#[test]
fn an_edit_goes_only_to_the_bean_with_its_id() {
    fn check<T: Modeled>(place: fn(Person) -> T) {
        let edit = stored(&place(aged(2, 30)), &place(aged(2, 31)));
        assert!(conflict(&edit, place(aged(3, 30))).ends_with("with id=3"));
        conflict(&edit.invert(), place(aged(3, 31)));
        assert_same!(
            applied(&edit, place(person(2))),
            place(Person {
                age: 31,
                ..person(2)
            })
        );
        // Nor does the bean that takes its place get an edit that was made to it.
        conflict(
            &stored(&place(aged(2, 30)), &place(aged(3, 30))),
            place(aged(2, 31)),
        );
    }

    check(|guest| (guest,));
    check(Some);
    check(|guest| (Some(Box::new(guest)),));
    check(Ok::<Person, u8>);
    check(|guest| [guest]);
    check(|guest| vec![Ok::<_, u8>(guest)]);
    check(|guest| BTreeMap::from([('a', guest)]));
    check(|guest| Value::of(&(guest,)));
}

#[test]
fn the_root_is_whatever_the_caller_gives() {
    let edit = stored(&Box::new(aged(2, 30)), &Box::new(aged(2, 31)));
    assert_eq!(applied(&edit, aged(3, 30)), aged(3, 31));
}

#[test]
fn an_id_is_found_by_its_name_in_a_document() {
    let edit = stored(&Some(aged(2, 30)), &Some(aged(2, 31)));
    let document =
        |id, age| json::from_str::<Value>(&json::to_string(&aged(id, age)).unwrap()).unwrap();
    assert_eq!(applied(&edit, document(2, 30)), document(2, 31));
    conflict(&edit, document(3, 30));
}

#[test]
fn a_wrong_secret_id_is_not_shown() {
    #[derive(Bean)]
    struct Card(#[bean(id, secret)] u32, u8);

    assert_eq!(
        conflict(
            &stored(&Some(Card(4711, 1)), &Some(Card(4711, 2))),
            Some(Card(4812, 1))
        ),
        "expected the bean with 0=***, found the bean with 0=***"
    );
}

#[test]
fn a_hand_built_bean_with_no_constructor_gets_another_id_through_its_setter() {
    let inner = Model::bean::<(u8,)>("Inner")
        .property("id", |inner| &inner.0)
        .id()
        .mutable(|inner| &mut inner.0)
        .build();
    let model = Model::bean::<((u8,),)>("Outer")
        .property_with("inner", |outer| &outer.0, inner)
        .mutable(|outer| &mut outer.0)
        .build();
    let mut value = ((1,),);
    let patch = model.diff(&value, &((2,),)).to_patch();
    patch.apply(&mut model.view_mut(&mut value)).unwrap();
    assert_eq!(value, ((2,),));
}

#[test]
fn an_element_with_no_id_is_edited_if_it_is_as_recorded_or_was_edited_in_place() {
    // The first is recorded as a copy, and the second as a digest.
    for padding in [0, 2000] {
        let lines = |lines: &[(&str, u32)]| {
            Vec::from_iter(
                lines
                    .iter()
                    .map(|(name, qty)| (name.to_string() + &" ".repeat(padding), *qty)),
            )
        };
        let edit = stored(
            &lines(&[("tea", 1), ("egg", 1)]),
            &lines(&[("tea", 12), ("egg", 1)]),
        );
        assert_eq!(
            conflict(&edit, lines(&[("jam", 1), ("tea", 1), ("egg", 1)])),
            "[0]: expected the recorded element in a list of 2, found another in one of 3"
        );
        assert_eq!(
            conflict(&edit, lines(&[("egg", 1), ("tea", 1)])),
            "[0]: expected the recorded element, found that it stands elsewhere"
        );
        conflict(&edit.invert(), lines(&[("egg", 12), ("tea", 12)]));
        assert_eq!(applied(&edit, lines(&[("tea", 1)])), lines(&[("tea", 12)]));
        let renamed = applied(&edit, lines(&[("chai", 1), ("egg", 5)]));
        assert_eq!(renamed, lines(&[("chai", 12), ("egg", 5)]));
        assert!(json::to_string(&edit).unwrap().len() < 300);
    }
}

#[test]
fn an_element_is_told_by_a_secret_that_the_patch_does_not_hold() {
    let [ann, bob] = [login("hunter2", 1), login("swordfish", 1)];
    let renamed = Login {
        user: "anne".into(),
        ..ann.clone()
    };
    let edit = stored(&vec![ann.clone(), bob.clone()], &vec![renamed, bob.clone()]);
    assert!(!json::to_string(&edit).unwrap().contains("hunter2"));
    conflict(&edit, vec![bob, ann]);
}

#[test]
fn elements_that_share_an_id_are_told_apart_as_if_they_had_none() {
    let [ann, bob] = ["ann", "bob"].map(|name| Person {
        name: name.into(),
        ..person(1)
    });
    let older = Person {
        age: 31,
        ..ann.clone()
    };
    let edit = stored(&vec![ann.clone(), bob.clone()], &vec![older, bob.clone()]);
    conflict(&edit, vec![bob, ann]);
}

#[test]
fn a_recorded_element_follows_a_rename() {
    #[derive(Bean)]
    #[bean(name = "Line")]
    struct Old {
        item: char,
        qty: u8,
    }

    #[derive(Bean, Debug, PartialEq)]
    struct Line {
        #[bean(alias = "item")]
        product: char,
        qty: u8,
    }

    let [before, after] =
        [1, 12].map(|qty| vec![Old { item: 't', qty }, Old { item: 'j', qty: 1 }]);
    let line = |product, qty| Line { product, qty };
    let edit = stored(&before, &after);
    assert_eq!(applied(&edit, vec![line('t', 1)]), [line('t', 12)]);
    conflict(&edit, vec![line('j', 1), line('t', 1)]);
}

#[test]
fn on_a_shuffled_or_shifted_list_it_conflicts_or_edits_the_intended_element() {
    let base = list([1, 1, 1]);
    let is_edit = |action: &_| matches!(action, Count(..) | Note(..));
    let shifts = |len, key| {
        all_actions(len, key, &[])
            .into_iter()
            .filter(|action| !is_edit(action))
    };
    for edit in all_actions(3, 7, &[2]) {
        for first in shifts(3, 8) {
            for second in shifts(scripts::after(&base, &[first]).len(), 9) {
                let both = [&[edit][..], &[first, second]];
                for is_rebased in [false, true] {
                    scripts::assert_patch_law(&base, both, is_rebased);
                }
            }
        }
    }
}

#[test]
fn on_longer_lists_it_conflicts_or_is_right_and_edits_in_place_always_apply() {
    let mut rng = Rng::with_seed(15);
    for _ in 0..500 {
        let base = list((0..rng.u32(1..12)).map(|_| rng.u32(1..3)));
        let [script, other] = [100, 200].map(|key| some_script(&mut rng, key));
        for is_rebased in [false, true] {
            scripts::assert_patch_law(&base, [&script, &other], is_rebased);
        }
        let only = |script: &[_], keep: fn(&_) -> bool| {
            Vec::from_iter(script.iter().copied().filter(keep))
        };
        let counts = only(&script, |action| matches!(action, Count(..)));
        let notes = only(&other, |action| matches!(action, Note(..)));
        let shifts = only(&other, |action| {
            matches!(action, Add(..) | Remove(_) | Move(..))
        });
        assert_eq!(
            scripts::patch(&base, [&counts, &notes], without_id, false),
            Outcome::Right
        );
        scripts::assert_patch_law(&base, [&counts, &shifts], false);
        assert_ne!(
            scripts::patch(&base, [&counts, &shifts], with_id, true),
            Outcome::Refused
        );
    }
}

mod first {
    #[derive(beans::Bean)]
    pub(super) struct Retry {
        pub(super) delay: u64,
    }

    #[derive(beans::Bean)]
    pub(super) enum Wait {
        Fixed(u64),
        Never,
    }
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, migrate = to_millis)]
struct Retry {
    delay: u64,
}

#[derive(Bean)]
#[bean(version = 2)]
enum Wait {
    Fixed(u64),
    Never,
}

fn to_millis(value: &mut Value, _from: u32) -> beans::Result<()> {
    let seconds: u64 = value.remove("delay").unwrap_or_default().to()?;
    value.insert("delay", seconds * 1000).map(drop)
}

#[test]
fn an_edit_to_a_bean_of_another_version_is_refused() {
    let [old, new] = [0, 5].map(|delay| first::Retry { delay });
    assert_eq!(
        conflict(&stored(&old, &new), Retry { delay: 0 }),
        "expected version 1 of Retry, found version 2"
    );
    conflict(
        &stored(&[Some(old)], &[Some(new)]),
        [Some(Retry { delay: 0 })],
    );
    let edit = stored(&Retry { delay: 0 }, &Retry { delay: 5 });
    conflict(&edit, first::Retry { delay: 0 });
    assert_eq!(applied(&edit, Retry { delay: 0 }), Retry { delay: 5 });
    conflict(
        &stored(&first::Wait::Fixed(0), &first::Wait::Fixed(5)),
        Wait::Fixed(0),
    );
}

#[test]
fn a_whole_bean_of_a_later_version_is_refused() {
    let error = refusal(
        &stored(&Wait::Never, &Wait::Fixed(5000)),
        first::Wait::Never,
    );
    assert_eq!(
        error.to_string(),
        "expected version 1 of Wait or an older one, found version 2"
    );
    let error = refusal(
        &stored(&None, &Some(Retry { delay: 5000 })),
        None::<first::Retry>,
    );
    assert_eq!(error.kind(), ErrorKind::Conversion);
}

#[test]
fn a_document_has_the_version_that_it_gives() {
    let document =
        |delay| json::from_str::<Value>(&json::to_string(&Retry { delay }).unwrap()).unwrap();
    let edit = stored(&document(0), &document(5));
    assert_eq!(applied(&edit, Retry { delay: 0 }), Retry { delay: 5 });
    conflict(&edit, first::Retry { delay: 0 });
}

#[test]
fn an_old_value_is_migrated_before_it_is_compared() {
    let removal = stored(&Some(first::Retry { delay: 5 }), &None);
    conflict(&removal, Some(Retry { delay: 5 }));
    assert_eq!(applied(&removal, Some(Retry { delay: 5000 })), None);
}

#[test]
fn a_patch_of_format_1_applies_as_it_did() {
    let text = r#"{"format":1,"type":"[Retry]","changes":[{"op":"replace","path":"$[0].delay","old":"0_u64","new":"5_u64"}]}"#;
    let edit: Patch = json::from_str(text).unwrap();
    assert_eq!(json::to_string(&edit.invert().invert()).unwrap(), text);
    let retries = applied(&edit, vec![Retry { delay: 0 }, Retry { delay: 0 }]);
    assert_eq!(retries, [Retry { delay: 5 }, Retry { delay: 0 }]);
}
