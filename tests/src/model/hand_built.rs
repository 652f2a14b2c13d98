//! Beans and leaves that are modeled by hand.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use beans::ErrorKind::*;
use beans::{BeanModel, Model, ModelOf, Value};

use super::{assert_refused, error};

#[derive(Clone, Debug, PartialEq)]
struct Country(&'static str);

impl fmt::Display for Country {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

fn compare_countries(a: &Country, b: &Country) -> Ordering {
    a.0.to_lowercase().cmp(&b.0.to_lowercase())
}

#[derive(Clone, Debug, PartialEq)]
struct Postal {
    street: String,
    city: String,
    country: Country,
}

fn postal(city: &str, country: &'static str) -> Postal {
    Postal {
        street: "High St".into(),
        city: city.into(),
        country: Country(country),
    }
}

fn postal_model() -> ModelOf<Postal> {
    Model::bean::<Postal>("Postal")
        .property("street", |a| &a.street)
        .computed("city", |a| a.city.to_uppercase())
        .property_with(
            "country",
            |a| &a.country,
            Model::value_by(compare_countries),
        )
        .build()
}

#[test]
fn operations_see_a_value_as_its_model_does() {
    let (model, a, b) = (postal_model(), postal("Leeds", "UK"), postal("LEEDS", "uk"));
    assert_eq!(
        model
            .get(&a, "city")
            .unwrap()
            .downcast_ref::<String>()
            .unwrap(),
        "LEEDS"
    );
    assert!(model.equal(&a, &b) && model.hash(&a) == model.hash(&b));
    assert!(model.compare(&a, &postal("leeds", "fr")).is_gt());
    assert!(model.compare(&a, &postal("York", "fr")).is_lt());
    let shown = r#"Postal { street: "High St", city: "LEEDS", country: "UK" }"#;
    assert_eq!(model.display(&a).to_string(), shown);
    assert_eq!(model.view(&a).to_value().to_string(), shown);
    let written = beans::json::to_string(model.view(&a)).unwrap();
    assert_eq!(
        written,
        r#"{"street":"High St","city":"LEEDS","country":"UK"}"#
    );
    assert_eq!(model.diff(&a, &b).changes().count(), 0);
}

#[test]
fn what_a_model_has_no_closure_for_is_refused() {
    let (model, mut a) = (postal_model(), postal("Leeds", "UK"));
    assert_refused(model.set(&mut a, "street", "x"), ReadOnly, "street");
    assert!(
        model
            .meta_bean()
            .unwrap()
            .properties()
            .all(|p| p.is_read_only())
    );
    assert_eq!(
        error(model.read(&model.view(&a).to_value())).to_string(),
        "the model of Postal has no constructor"
    );
    let country = Model::value_by(compare_countries);
    assert_eq!(
        error(country.set_str(&mut a.country, "", "FR")).to_string(),
        "the model of Country has no parser"
    );
}

#[test]
fn a_leaf_with_no_parser_is_matched_by_its_text() {
    let list = Model::list(postal_model(), |all: &Vec<Postal>| Box::new(all.iter()));
    let all = vec![postal("Leeds", "UK"), postal("Lyon", "FR")];
    assert_eq!(
        list.get(&all, "[country=FR].city").unwrap().to_string(),
        "LYON"
    );
    assert_refused(
        list.get(&all, "[country=DE]"),
        NoSuchElement,
        "[country=DE]",
    );
}

#[test]
fn a_number_with_its_own_order_is_still_a_number() {
    let (by_size, mut n) = (Model::value_by(|a: &i32, b| a.abs().cmp(&b.abs())), 0);
    by_size.set_str(&mut n, "", "-3").unwrap();
    assert!(by_size.equal(&n, &3) && by_size.hash(&n) == by_size.hash(&3));
    assert_eq!(by_size.view(&n).to_value(), Value::from(-3));
}

#[test]
fn a_text_leaf_is_ordered_by_its_text_unless_it_has_an_order() {
    assert!(
        Model::text(u8::to_string, str::parse)
            .compare(&9, &10)
            .is_gt()
    );
    assert!(
        Model::text_by(u8::to_string, str::parse, u8::cmp)
            .compare(&9, &10)
            .is_lt()
    );
}

#[derive(Clone, Debug, PartialEq)]
struct Account {
    owner: String,
    tags: Vec<String>,
    cents: u32,
    /// No property shows it.
    writes: u32,
}

fn account() -> Account {
    Account {
        owner: "Ann".into(),
        tags: vec!["a".into()],
        cents: 5,
        writes: 0,
    }
}

fn account_model() -> BeanModel<Account> {
    Model::bean::<Account>("Account")
        .doc("Money.")
        .property("owner", |a| &a.owner)
        .mutable(|a| &mut a.owner)
        .aliases(&["holder"])
        .doc("Who has it.")
        .property("tags", |a| &a.tags)
        .setter(|a, tags| (a.tags, a.writes) = (tags, a.writes + 1))
        .or_default()
        .computed("cents", |a| a.cents)
        .try_setter(|a, cents| match cents {
            13 => Err("13 is unlucky"),
            _ => {
                a.cents = cents;
                Ok(())
            }
        })
        .constructor(|given| match given.take("cents")? {
            13 => Err("13 is unlucky".into()),
            cents => Ok(Account {
                owner: given.take("owner")?,
                tags: given.take("tags")?,
                cents,
                writes: 0,
            }),
        })
        .validate(|a| {
            if a.cents <= 100 {
                Ok(())
            } else {
                Err("too rich")
            }
        })
        .validate(|a| {
            if a.owner.is_empty() {
                Err("no owner")
            } else {
                Ok(())
            }
        })
}

#[test]
fn a_property_is_changed_in_place_or_through_its_setter() {
    let (model, mut a) = (account_model().build(), account());
    model.set(&mut a, "holder", "Bo").unwrap();
    model.set(&mut a, "tags[0]", "b").unwrap();
    model.set_str(&mut a, "cents", "7").unwrap();
    assert_eq!(
        a,
        Account {
            owner: "Bo".into(),
            tags: vec!["b".into()],
            cents: 7,
            writes: 1
        }
    );

    let meta = model.meta_bean().unwrap();
    let owner = meta.property("holder").unwrap();
    owner.set(&mut model.view_mut(&mut a), "Cy").unwrap();
    assert_eq!(
        (meta.doc(), owner.doc(), &*a.owner),
        ("Money.", "Who has it.", "Cy")
    );
}

#[test]
fn a_refused_change_leaves_the_bean_as_it_was() {
    let (model, mut a) = (account_model().build(), account());
    assert_eq!(
        error(model.set(&mut a, "cents", 13)).to_string(),
        "cents: 13 is unlucky"
    );
    assert_eq!(
        error(model.set(&mut a, "cents", 101)).to_string(),
        "too rich"
    );
    assert_eq!(
        error(model.set(&mut a, "owner", "")).to_string(),
        "no owner"
    );
    // The setter is not even called.
    assert_refused(model.set(&mut a, "tags[0]", 1), TypeMismatch, "tags[0]");
    assert_refused(model.set(&mut a, "tags[1]", "b"), NoSuchElement, "tags[1]");
    assert_eq!(a, account());
    assert_refused(model.validate(&Account { cents: 101, ..a }), Invalid, "");
}

#[test]
fn reading_gathers_what_constructors_and_checks_refuse() {
    let list = Model::list_with(
        account_model().build(),
        |all: &Vec<Account>| Box::new(all.iter()),
        Ok,
    );
    let accounts = [5, 13, 101]
        .map(|cents| Account { cents, ..account() })
        .to_vec();
    let mut value = list.view(&accounts).to_value();
    let first = &mut value.as_list_mut().unwrap()[0];
    first.remove("tags");
    assert_eq!(
        account_model().build().read(first).unwrap(),
        Account {
            tags: vec![],
            ..account()
        }
    );
    first.remove("owner");
    assert_eq!(
        error(list.read(&value)).to_string(),
        "3 violations:\n  [0].owner: missing; expected String\n  [1]: 13 is unlucky\n  [2]: too rich"
    );
}

#[test]
fn the_dynamic_builder_uses_the_constructor() {
    let model = account_model().build();
    let builder = || {
        model
            .meta_bean()
            .unwrap()
            .builder()
            .set("owner", "Ann")
            .unwrap()
    };
    assert_eq!(
        builder()
            .set("cents", 5)
            .unwrap()
            .build::<Account>()
            .unwrap()
            .cents,
        5
    );
    assert_refused(
        builder().set("cents", 13).unwrap().build::<Account>(),
        Invalid,
        "",
    );
    assert_refused(builder().build_dyn(), TypeMismatch, "");
}

#[test]
fn an_immutable_bean_with_no_setters_is_rebuilt_by_its_constructor() {
    let span = Model::bean::<(u8, u8)>("Span")
        .property("low", |span| &span.0)
        .read_only()
        .property("high", |span| &span.1)
        .constructor(|given| match (given.take("low")?, given.take("high")?) {
            (low, high) if low > high => Err("backwards".into()),
            span => Ok(span),
        })
        .immutable()
        .build();
    assert_eq!(span.with(&(2, 3), "high", 9).unwrap(), (2, 9));
    assert_refused(span.with(&(2, 3), "high", 1), Invalid, "high");
    assert_refused(span.with(&(2, 3), "low", 1), ReadOnly, "low");
    assert_refused(span.set(&mut (2, 3), "high", 9), ReadOnly, "high");
}

#[test]
fn a_constructor_that_takes_the_wrong_thing_is_told_so() {
    let message = |take: fn(&mut beans::Arguments<'_>) -> beans::Result<u8>| {
        let model = Model::bean::<u8>("Byte")
            .property("bits", |n| n)
            .constructor(move |given| Ok(take(given)?))
            .build();
        error(model.read(&model.view(&1).to_value())).to_string()
    };
    assert_eq!(
        message(|given| given.take("bitz")),
        "bitz: Byte has no property `bitz`; did you mean `bits`?"
    );
    assert_eq!(
        message(|given| given.take::<u16>("bits").map(|_| 0)),
        "bits: the constructor of Byte takes `bits` as u16, but it is u8"
    );
    assert_eq!(
        message(|given| given.take::<u8>("bits").and(given.take("bits"))),
        "bits: the constructor of Byte takes `bits` twice"
    );
}

#[test]
fn a_secret_shows_in_no_refusal() {
    let model = Model::bean::<String>("Login")
        .property("password", |password| password)
        .try_setter(|_, new| Err(format!("{new} is weak")))
        .secret()
        .constructor(|given| Err(format!("{} is weak", given.take::<String>("password")?).into()))
        .build();
    let mut login = "hunter2".to_string();
    assert_eq!(model.display(&login).to_string(), "Login { password: *** }");
    assert_eq!(
        error(model.set(&mut login, "password", "hunter3")).to_string(),
        "password: ***"
    );
    assert_eq!(
        error(model.read(&model.view(&login).to_value())).to_string(),
        "***"
    );
}

#[test]
fn a_shared_bean_is_copied_by_clone_if_the_model_says_so() {
    let other = Rc::new(Account {
        writes: 9,
        ..account()
    });
    let mut mine = Rc::clone(&other);
    Model::rc(account_model().cloneable().build())
        .set(&mut mine, "owner", "Bo")
        .unwrap();
    assert_eq!((&*mine.owner, mine.writes, &*other.owner), ("Bo", 9, "Ann"));
}

#[test]
fn a_model_can_hold_itself() {
    struct Link(u8, Option<Arc<Link>>);
    static LINK: LazyLock<ModelOf<Link>> = LazyLock::new(|| {
        Model::bean::<Link>("Link")
            .property("n", |link| &link.0)
            .mutable(|link| &mut link.0)
            .property_with(
                "next",
                |link| &link.1,
                Model::optional(Model::arc(Model::lazy(|| &LINK))),
            )
            .mutable(|link| &mut link.1)
            .constructor(|given| Ok(Link(given.take("n")?, given.take("next")?)))
            .build()
    });
    let tail = Arc::new(Link(2, None));
    let mut head = Link(1, Some(Arc::clone(&tail)));
    LINK.set(&mut head, "next.n", 3).unwrap();
    assert_eq!(
        (LINK.get(&head, "next.n").unwrap().to_string(), tail.0),
        ("3".into(), 2)
    );
    assert!(LINK.equal(&LINK.read(&LINK.view(&head).to_value()).unwrap(), &head));
}

#[test]
fn properties_can_be_added_in_a_loop() {
    let mut model = Model::bean::<[u8; 3]>("Colour");
    for (index, name) in ["r", "g", "b"].into_iter().enumerate() {
        model = model.property(name, move |rgb| &rgb[index]).into();
    }
    assert_eq!(
        model.build().display(&[1, 2, 3]).to_string(),
        "Colour { r: 1, g: 2, b: 3 }"
    );
}

#[test]
#[should_panic(expected = "the model of Byte has two properties called `a`")]
fn two_properties_cannot_share_a_name() {
    let _ = Model::bean::<u8>("Byte")
        .property("a", |n| n)
        .property("b", |n| n)
        .aliases(&["a"])
        .build();
}

#[test]
fn a_model_is_freed_with_its_last_clone_on_any_thread() {
    let witness = Arc::new(1_u8);
    let held = Arc::clone(&witness);
    let model = Model::optional(
        Model::bean::<Rc<u8>>("Sum")
            .computed("sum", move |n| **n + *held)
            .build(),
    );
    let clone = model.clone();
    drop(model);
    assert_eq!(Arc::strong_count(&witness), 2);
    let shown = std::thread::spawn(move || clone.display(&Some(Rc::new(2))).to_string());
    assert_eq!(
        (&*shown.join().unwrap(), Arc::strong_count(&witness)),
        ("Sum { sum: 3 }", 1)
    );
}

#[test]
fn a_patch_needs_only_a_constructor() {
    let pair = || {
        Model::bean::<(u8, u8)>("Pair")
            .property("a", |pair| &pair.0)
            .property("b", |pair| &pair.1)
            .constructor(|given| Ok((given.take("a")?, given.take("b")?)))
    };
    for model in [pair().build(), pair().immutable().build()] {
        let mut value = (1, 2);
        let patch = model.diff(&value, &(3, 4)).to_patch();
        patch.apply(&mut model.view_mut(&mut value)).unwrap();
        assert_eq!(value, (3, 4));
    }
}
