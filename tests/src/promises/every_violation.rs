//! A user's check never sees an invalid bean, and one fault hides no other.

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::{Value, json};

use super::{assert_faults, changed, faults, patchers, readers, value};

#[derive(Bean, Clone, Debug)]
struct Pack {
    #[bean(range = 1..)]
    size: u32,
}

fn divides(total: u32, pack: &Pack) -> Result<(), &'static str> {
    if total / pack.size * pack.size == total {
        Ok(())
    } else {
        Err("must fill its packs")
    }
}

#[derive(Bean, Clone, Debug)]
#[bean(builder, validate = |order| divides(order.total, &order.pack))]
struct Order {
    #[bean(range = ..100, validate = |n| if *n == 101 { Err("is taken") } else { Ok(()) })]
    total: u32,
    #[bean(validate = |pack| divides(12, pack))]
    pack: Pack,
}

const ORDER: Order = Order {
    total: 6,
    pack: Pack { size: 2 },
};

#[test]
fn a_users_check_waits_for_the_beans_inside_and_every_other_check_runs() {
    for (total, expected) in [
        (6, &["pack.size range"][..]),
        (101, &["total range", "total invalid", "pack.size range"]),
    ] {
        let text = format!(r#"{{"pack": {{"size": 0}}, "total": {total}}}"#);
        assert_faults(readers(), &ORDER, &text, expected);
        assert_faults(patchers(), &ORDER, &text, expected);
        let literal = Order {
            total,
            pack: Pack { size: 0 },
        };
        assert_eq!(faults(&beans::validate(&literal).unwrap_err()), expected);
        assert_eq!(faults(&literal.to_builder().build().unwrap_err()), expected);
    }
    let refused = beans::with(&ORDER, "pack.size", 0);
    assert_eq!(faults(&refused.unwrap_err()), ["pack.size range"]);
}

#[test]
fn it_waits_also_when_there_are_too_many_violations_to_note() {
    let orders = vec![
        Order {
            total: 6,
            pack: Pack { size: 0 }
        };
        10_005
    ];
    let read = json::from_str::<Vec<Order>>(&json::to_string(&orders).unwrap());
    assert_eq!(read.unwrap_err().violations().len(), 10_000);
    assert_eq!(
        beans::validate(&orders).unwrap_err().violations().len(),
        10_000
    );
}

#[derive(Bean, Clone, Debug)]
struct Signup {
    name: String,
    #[bean(range = 18..)]
    age: u8,
}

fn signup() -> Signup {
    Signup {
        name: "Ann".into(),
        age: 30,
    }
}

#[test]
fn a_missing_property_hides_no_fault_of_its_own_bean() {
    let expected = ["name required", "age range"];
    assert_faults(readers(), &signup(), r#"{"age": 3}"#, &expected);
    assert_faults(
        patchers(),
        &signup(),
        r#"{"name": null, "age": 3}"#,
        &expected,
    );
    let built = Signup::meta_bean()
        .builder()
        .set("age", 3)
        .unwrap()
        .build::<Signup>();
    assert_eq!(faults(&built.unwrap_err()), expected);
}

#[test]
fn nor_of_another_bean() {
    #[derive(Bean, Clone, Debug)]
    struct Two {
        a: Signup,
        b: Signup,
    }

    let two = Two {
        a: signup(),
        b: signup(),
    };
    let patch = r#"{"a": {"age": 3}, "b": {"name": null}}"#;
    assert_faults(patchers(), &two, patch, &["a.age range", "b.name required"]);
    let patch = r#"{"b": {"age": 3}, "a": {"name": null}}"#;
    assert_faults(patchers(), &two, patch, &["a.name required", "b.age range"]);
}

#[test]
fn nor_of_a_variant() {
    #[derive(Bean, Clone, Debug)]
    enum Fee {
        Flat(#[bean(range = 1..)] u8),
        Tiered {
            base: u8,
            #[bean(range = 2..)]
            tiers: u8,
        },
    }

    let error = json::from_str::<Fee>(r#"{"Tiered": {"tiers": 0}}"#).unwrap_err();
    assert_eq!(faults(&error), ["base required", "tiers range"]);
}

#[derive(Bean, Clone, Debug)]
#[bean(validate = |_| Err::<(), _>("sees what is incomplete"))]
struct Club {
    #[bean(not_empty)]
    members: Vec<Signup>,
    #[bean(not_empty)]
    by_role: BTreeMap<String, Signup>,
    #[bean(not_blank)]
    name: String,
}

fn club() -> Club {
    let by_role = [("chair".into(), signup())].into();
    Club {
        members: vec![signup(); 2],
        by_role,
        name: "Chess".into(),
    }
}

#[test]
fn what_could_not_be_made_is_not_checked() {
    let text = r#"{"members": [{"age": 20}], "by_role": {"x": {"age": 20}}, "name": ""}"#;
    let expected = [
        "members[0].name required",
        r#"by_role["x"].name required"#,
        "name not_blank",
    ];
    assert_faults(readers(), &club(), text, &expected);
}

#[test]
fn a_patch_goes_on_past_an_element_or_an_entry_that_it_cannot_make() {
    let patch = r#"[
        {"op": "add", "path": "/members/0", "value": {"age": 3}},
        {"op": "add", "path": "/members/2", "value": {"name": "Bo"}},
        {"op": "replace", "path": "/members/3/age", "value": 3},
        {"op": "add", "path": "/by_role/x", "value": {"name": "Cy"}},
        {"op": "replace", "path": "/name", "value": ""}]"#;
    let error = changed(&club(), |club| json::apply_patch(club, patch)).unwrap_err();
    let expected = [
        "members[0].name required",
        "members[0].age range",
        "members[2].age required",
        "members[3].age range",
        r#"by_role["x"].age required"#,
        "name not_blank",
    ];
    assert_eq!(faults(&error), expected);

    let left = Value::of(&vec![signup()]);
    let right = Value::from_iter([Value::of(&signup()), value("{}"), value(r#"{"age": 20}"#)]);
    let stored = beans::diff(&left, &right).to_patch();
    let error = changed(&vec![signup()], |list| stored.apply(list)).unwrap_err();
    assert_eq!(
        faults(&error),
        ["[1].name required", "[1].age required", "[2].name required"]
    );
}

#[test]
fn a_field_that_pre_build_could_have_mended_is_not_known_to_fail() {
    #[derive(Bean, Clone, Debug)]
    #[bean(pre_build = |post| post.slug = post.title.to_lowercase())]
    struct Post {
        title: String,
        #[bean(not_blank)]
        slug: String,
    }

    let post = Post {
        title: "A".into(),
        slug: "a".into(),
    };
    assert_faults(readers(), &post, r#"{"slug": ""}"#, &["title required"]);
    assert_faults(
        patchers(),
        &post,
        r#"{"title": null, "slug": ""}"#,
        &["title required"],
    );
}
