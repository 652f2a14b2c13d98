//! A message holds no part of a secret, and no more than an excerpt of any input.

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::{Error, Model, Violation, json};

use super::{by_serde, patchers, readers, value};

fn fixed(_secret: &str) -> Result<(), &'static str> {
    Err("password is too short")
}

fn fixed_but_borrowing(secret: &str) -> Result<(), &str> {
    fixed(secret)
}

fn tail(secret: &str) -> Result<(), &str> {
    Err(&secret[secret.ceil_char_boundary(1)..])
}

fn escaped(secret: &str) -> Result<(), String> {
    Err(format!("{secret:?} is weak"))
}

fn upper(secret: &str) -> Result<(), Box<str>> {
    Err(secret.to_uppercase().into())
}

fn coded(secret: &str) -> Result<(), Vec<Violation>> {
    Err(vec![
        Violation::new("weak", "is weak").with_param("given", secret),
        Violation::new("known", format!("{secret} is known")).at(path![secret]),
    ])
}

/// All that an error tells, but for its location.
fn told(error: &Error) -> String {
    let all = error.violations().iter().map(|v| {
        let params = Vec::from_iter(v.params());
        format!("{} {} {} {params:?}", v.path(), v.code(), v.message())
    });
    Vec::from_iter(all).join("; ")
}

fn secrets() -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(15);
    let letters: Vec<char> = "aZ9 '\"\\\né💡*.[".chars().collect();
    let mut any = |len| {
        (0..len)
            .map(|_| letters[random.usize(..letters.len())])
            .collect()
    };
    let chosen = [
        "password",
        "hunter2",
        "it's \"me\"",
        "is",
        "password is too short",
    ];
    chosen
        .map(String::from)
        .into_iter()
        .chain((2..12).map(&mut any))
        .collect()
}

/// Every route tells the same of every secret, which is in the place of `#`.
#[track_caller]
fn assert_told<T: Bean + Clone>(old: &T, document: &str, expected: &str) {
    for secret in secrets() {
        let text = document.replace('#', &json::to_string(&secret).unwrap());
        for (name, route) in readers().into_iter().chain(patchers()) {
            let error = route(old, &text).map(drop).expect_err(name);
            assert_eq!(told(&error), expected, "{name}: {text}");
        }
    }
}

/// The check stands on the secret, on a bean that has it, above that, and inside a secret.
macro_rules! wherever_it_stands {
    ($($test:ident: $check:ident => $expected:expr;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Bean, Clone, Default)]
            struct OnField {
                #[bean(secret, validate = $check)]
                it: String,
            }
            #[derive(Bean, Clone, Default)]
            struct Login {
                #[bean(secret)]
                pw: String,
            }
            #[derive(Bean, Clone, Default)]
            struct Above {
                #[bean(validate = |login| $check(&login.pw))]
                it: Login,
            }
            #[derive(Bean, Clone, Default)]
            #[bean(validate = |it| $check(&it.login.pw))]
            struct OnType {
                login: Login,
            }
            #[derive(Bean, Clone, Default)]
            struct Open {
                #[bean(validate = $check)]
                text: String,
            }
            #[derive(Bean, Clone, Default)]
            struct Inside {
                #[bean(secret)]
                it: Open,
            }

            let at = |path| $expected.replace('@', path);
            assert_told(&OnField::default(), r#"{"it": #}"#, &at("it"));
            assert_told(&Above::default(), r#"{"it": {"pw": #}}"#, &at("it"));
            assert_told(&OnType::default(), r#"{"login": {"pw": #}}"#, &at(""));
            assert_told(&Inside::default(), r#"{"it": {"text": #}}"#, &at("it.text"));
        }
    )*};
}

wherever_it_stands! {
    a_fixed_message_is_the_same_for_every_secret: fixed => "@ invalid password is too short []";
    also_where_it_could_have_borrowed: fixed_but_borrowing => "@ invalid password is too short []";
    a_message_that_points_into_the_value_is_withheld: tail => "@ invalid *** []";
    a_message_that_was_built_is_withheld: escaped => "@ invalid *** []";
    so_is_any_other_type_of_error: upper => "@ invalid *** []";
    a_violation_keeps_its_code_and_a_borrowed_message: coded =>
        r#"@ weak is weak []; @["***"] known *** []"#;
}

#[test]
fn a_check_that_sees_no_secret_is_shown_whole_beside_one() {
    #[derive(Bean, Debug)]
    #[bean(builder)]
    struct Account {
        #[bean(validate = coded)]
        user: String,
        #[bean(secret, validate = escaped)]
        pw: String,
    }

    let error = Account::builder()
        .user("ann")
        .pw("ann")
        .build()
        .unwrap_err();
    assert_eq!(
        told(&error),
        r#"user weak is weak [("given", "ann")]; user.ann known ann is known []; pw invalid *** []"#
    );
}

#[test]
fn the_closures_of_a_model_built_by_hand_follow_the_same_rule() {
    let login = || {
        Model::bean::<(u8, String)>("Login")
            .property("pw", |login| &login.1)
            .secret()
            .property("tries", |login| &login.0)
    };
    let mut old = (0, "hunter2".to_owned());
    let models = [
        (
            login().setter(|_, _| {}).validate(|it| fixed(&it.1)),
            "password is too short",
        ),
        (
            login().setter(|_, _| {}).validate(|it| escaped(&it.1)),
            "***",
        ),
        (
            login().try_setter(|it, _| fixed(&it.1)).into(),
            "tries: password is too short",
        ),
        (
            login().try_setter(|it, _| upper(&it.1)).into(),
            "tries: ***",
        ),
    ];
    for (model, expected) in models {
        assert_eq!(
            model
                .build()
                .set(&mut old, "tries", 1)
                .unwrap_err()
                .to_string(),
            expected
        );
    }
}

#[test]
fn a_value_of_the_wrong_shape_is_not_shown_where_a_secret_could_be() {
    #[derive(Bean, Clone, Debug, Default)]
    struct Login {
        user: String,
        #[bean(secret)]
        pw: String,
    }
    #[derive(Bean, Clone, Debug, Default)]
    enum Auth {
        #[default]
        Open,
        Token(#[bean(secret)] String),
    }
    #[derive(Bean, Clone, Debug, Default)]
    #[bean(default)]
    struct App {
        login: Login,
        maybe: Option<Box<Login>>,
        list: Vec<Login>,
        map: BTreeMap<String, Login>,
        auth: Auth,
        port: u16,
    }

    let shapes =
        ["login", "maybe", "list", "map", "auth"].map(|name| format!(r#"{{"{name}": #}}"#));
    let deeper = ["#", r#"{"list": [#]}"#, r#"{"map": {"a": #}}"#].map(String::from);
    for shape in shapes.into_iter().chain(deeper) {
        for secret in [r#""ann:48151623""#, "48151623"] {
            let text = shape.replace('#', secret);
            for (name, route) in readers().into_iter().chain(patchers()) {
                let error = route(&App::default(), &text).expect_err(name);
                assert!(!error.to_string().contains("4815"), "{name}: {error}");
            }
        }
    }
    let shown = |text| {
        beans::with(&App::default(), "", value(text))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        shown(r#"{"login": "a:b"}"#),
        "login: expected Login, found ***"
    );
    assert_eq!(
        shown(r#"{"login": [1]}"#),
        "login: expected Login, found a list"
    );
    assert_eq!(shown(r#"{"port": true}"#), "port: expected u16, found true");
    for error in [
        beans::with_str(&App::default(), "login", "ann:4815").unwrap_err(),
        beans::set_str_with(&mut App::default(), "login", "ann:4815", str::parse::<u8>)
            .unwrap_err(),
        App::meta_bean()
            .builder()
            .set_str("login", "ann:4815")
            .unwrap_err(),
        beans::xml::from_str::<App>("<bean><login>ann:4815</login></bean>").unwrap_err(),
    ] {
        assert!(!error.to_string().contains("4815"), "{error}");
    }
}

#[test]
fn a_message_repeats_only_an_excerpt_of_its_input_and_the_path_stays_whole() {
    #[derive(Bean, Clone, Debug, Default)]
    struct Note {
        #[bean(validate = escaped)]
        text: String,
    }

    let long = "k".repeat(1_000_000);
    let (member, text) = (
        format!(r#"{{"{long}": "x"}}"#),
        format!(r#"{{"text": "{long}"}}"#),
    );
    let keyed = [
        json::from_str::<Note>(&member).unwrap_err(),
        by_serde::<Note>(&member).unwrap_err(),
        json::from_str::<BTreeMap<String, u8>>(&member).unwrap_err(),
        json::from_str::<BTreeMap<String, Note>>(&format!(r#"{{"{long}": {{}}}}"#)).unwrap_err(),
        beans::get(&Note::default(), &long).unwrap_err(),
    ];
    for error in &keyed {
        assert_eq!(
            error.path().steps().next().unwrap().text().unwrap().len(),
            long.len()
        );
    }
    let key = format!(r#"{{"{}": "#, &long[..100]);
    let others = [
        json::from_str::<Note>(&text).unwrap_err(),
        json::from_str::<beans::Value>(&(key.repeat(100) + "1e999")).unwrap_err(),
        beans::get(&vec![Note::default()], format!("[text={long}]")).unwrap_err(),
        beans::set_str_with(&mut 0, "", &long, |text| Err::<i32, _>(text.to_owned())).unwrap_err(),
    ];
    for error in keyed.iter().chain(&others) {
        assert!(
            format!("{error:?}").len() < 800,
            "{:.900}",
            error.to_string()
        );
    }
}
