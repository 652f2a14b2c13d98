//! A model built by hand loses no property and lets no invalid bean through.

use beans::{Bean, BeanModel, Model, Violation};

use super::{faults, value};

fn forgetful() -> BeanModel<(u8, u8)> {
    Model::bean::<(u8, u8)>("Point")
        .property("x", |point| &point.0)
        .property("y", |point| &point.1)
        .constructor(|given| Ok((given.take("x")?, 0)))
}

#[test]
fn a_property_that_the_constructor_drops_is_an_error() {
    let point = forgetful().immutable().build();
    assert_eq!(
        point
            .read(&value(r#"{"x": 1, "y": 2}"#))
            .unwrap_err()
            .to_string(),
        "y: the constructor of Point does not take `y`, so its value would be lost"
    );
    assert_eq!(point.read(&value(r#"{"x": 1, "y": 0}"#)).unwrap(), (1, 0));
    for (old, path) in [((1, 0), "y"), ((1, 2), "x")] {
        let error = point.with(&old, path, 5).unwrap_err();
        assert!(error.to_string().contains("does not take `y`"), "{error}");
    }
    let mut shared = std::rc::Rc::new((1, 2));
    let _other_owner = shared.clone();
    assert!(Model::rc(point).with(&shared, "x", 5).is_err());
    let point = forgetful().build();
    assert!(Model::rc(point).set(&mut shared, "x", 5).is_err());
}

#[test]
fn one_that_is_computed_need_not_be_taken() {
    let square = Model::bean::<u8>("Square")
        .property("side", |side| side)
        .computed("area", |side| side * side)
        .or_default()
        .constructor(|given| Ok(given.take("side")?))
        .immutable()
        .build();
    assert_eq!(square.read(&value(r#"{"side": 3, "area": 9}"#)).unwrap(), 3);
    assert_eq!(square.read(&value(r#"{"side": 3}"#)).unwrap(), 3);
    assert_eq!(square.with(&3, "side", 4).unwrap(), 4);
    let error = square
        .read(&value(r#"{"side": 3, "area": 8}"#))
        .unwrap_err();
    assert_eq!(faults(&error), ["area invalid"]);
}

#[test]
fn a_patch_may_name_a_computed_property_before_or_after_what_it_follows() {
    let (start, area) = (|| Model::bean::<u8>("Square"), |side: &u8| side * side);
    let squares = [
        start()
            .computed("area", area)
            .property("side", |side| side)
            .constructor(|given| Ok(given.take("side")?)),
        start()
            .property("side", |side| side)
            .computed("area", area)
            .constructor(|given| Ok(given.take("side")?)),
    ];
    for square in squares.map(|square| square.immutable().build()) {
        let mut side = 3;
        let patch = square.diff(&3, &4).to_patch();
        patch.apply(&mut square.view_mut(&mut side)).unwrap();
        assert_eq!(side, 4);
        let mut merge =
            |patch| beans::json::apply_merge_patch(&mut square.view_mut(&mut side), patch);
        merge(r#"{"area": 25, "side": 5}"#).unwrap();
        let error = merge(r#"{"area": 1, "side": 6}"#).unwrap_err();
        assert_eq!(faults(&error), ["area invalid"]);
        assert_eq!(side, 5);
    }
}

#[test]
fn what_a_constructor_or_a_setter_alters_passes_its_checks() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    struct Name(#[bean(not_blank)] String);

    let tidy = |name: Name| Name(name.0.replace('@', ""));
    let user = Model::bean::<(Name,)>("User")
        .property("name", |user| &user.0)
        .setter(move |user, name| user.0 = tidy(name))
        .constructor(move |given| Ok((tidy(given.take("name")?),)))
        .validate(|user| {
            if user.0.0.as_bytes()[0] > 0 {
                Ok(())
            } else {
                Err("odd")
            }
        })
        .build();
    let error = user.read(&value(r#"{"name": "@"}"#)).unwrap_err();
    assert_eq!(faults(&error), ["name[0] not_blank"]);
    let mut ann = (Name("Ann".into()),);
    let error = user.set_str(&mut ann, "name", "@").unwrap_err();
    assert_eq!(faults(&error), ["name[0] not_blank"]);
    assert_eq!(ann.0.0, "Ann");
}

#[test]
fn a_check_by_hand_gives_violations_with_codes() {
    let odd = |point: &(u8, u8)| {
        let odd = [("x", point.0), ("y", point.1)]
            .into_iter()
            .filter(|(_, n)| n % 2 == 1);
        odd.map(|(name, _)| Violation::new("odd", "must be even").at(name))
            .collect()
    };
    let point = forgetful().check(odd).build();
    assert!(point.validate(&(2, 4)).is_ok());
    assert_eq!(
        faults(&point.validate(&(1, 3)).unwrap_err()),
        ["x odd", "y odd"]
    );
}
