//! What the text of a variable or an argument is parsed as.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::SocketAddr;
use std::time::Duration;

use beans::{Bean, Layers, Modeled, Result};
use serde::{Deserialize, Serialize};

use super::{Config, Pool, faults, pool, toml, vars};

#[derive(Bean, Debug)]
struct One<T> {
    it: T,
}

/// A variable and an argument must agree.
fn parsed<T: Modeled + Debug + PartialEq>(text: &str) -> Result<T> {
    let by_variable = vars::<One<T>>(&[("APP_IT", text)])
        .build()
        .map(|one| one.it);
    let by_argument = Layers::<One<T>>::new()
        .set("it", text)
        .build()
        .map(|one| one.it);
    assert_eq!(by_variable.as_ref().ok(), by_argument.as_ref().ok());
    by_variable
}

#[test]
fn a_bool_has_many_spellings() {
    #[derive(Bean, Debug, PartialEq)]
    struct Switch(bool);
    for (words, expected) in [
        (["1", "TRUE", "Yes", "oN", " true "], true),
        (["0", "False", "NO", "off", "no\r"], false),
    ] {
        for word in words {
            assert_eq!(parsed::<bool>(word).unwrap(), expected);
            assert_eq!(
                parsed::<Option<Switch>>(word).unwrap(),
                Some(Switch(expected))
            );
            assert_eq!(parsed::<Vec<bool>>(word).unwrap(), [expected]);
        }
    }
    assert!(
        ["2", "y", ""]
            .iter()
            .all(|word| parsed::<bool>(word).is_err())
    );
}

#[test]
fn empty_text_makes_an_option_none() {
    assert_eq!(
        toml::<Config>("admin_port = 1")
            .set("admin_port", "")
            .build()
            .unwrap()
            .admin_port,
        None
    );
    assert_eq!(parsed::<Option<String>>("").unwrap(), None);
    assert_eq!(parsed::<Option<Pool>>("").unwrap(), None);
    assert_eq!(parsed::<Option<Vec<u8>>>("").unwrap(), None);
    assert_eq!(parsed::<String>("").unwrap(), "");
    assert_eq!(parsed::<Vec<String>>("").unwrap(), [""; 0]);
    assert!(parsed::<u16>("").is_err());
}

#[test]
fn text_for_a_string_is_never_guessed_at() {
    for text in [
        "007",
        "1.10",
        "true",
        "null",
        "[a]",
        "{",
        "a,b",
        " padded ",
        "\"quoted\"",
    ] {
        assert_eq!(parsed::<String>(text).unwrap(), text);
        assert_eq!(parsed::<Option<String>>(text).unwrap().unwrap(), text);
    }
}

#[test]
fn a_leaf_is_parsed_as_its_own_type() {
    assert_eq!(
        parsed::<Duration>("1m30s").unwrap(),
        Duration::from_secs(90)
    );
    assert_eq!(
        parsed::<u128>(" 340282366920938463463374607431768211455").unwrap(),
        u128::MAX
    );
    assert_eq!(
        parsed::<rust_decimal::Decimal>("9.50").unwrap().to_string(),
        "9.50"
    );
    assert!(parsed::<u8>("256").is_err());
}

#[test]
fn a_list_is_separated_by_commas_or_is_json() {
    assert_eq!(
        parsed::<Vec<String>>("a, b c ,007,").unwrap(),
        ["a", "b c", "007"]
    );
    assert_eq!(
        parsed::<Vec<String>>(r#" ["a,b", ""]"#).unwrap(),
        ["a,b", ""]
    );
    assert_eq!(
        parsed::<Vec<Pool>>(r#"[{"size": 1}]"#).unwrap(),
        [pool(1, 0)]
    );
    assert_eq!(parsed::<(u8, bool)>("1,1").unwrap(), (1, true));
    assert_eq!(
        parsed::<Vec<SocketAddr>>("[::1]:80,[::2]:81").unwrap()[1].port(),
        81
    );
    assert_eq!(
        faults(vars::<One<Vec<u8>>>(&[("APP_IT", "x,1,y")])),
        ["it[0] type APP_IT", "it[2] type APP_IT"]
    );
}

#[test]
fn a_list_that_only_looks_like_json_is_not_split() {
    for text in ["[a, b]", r#"["a", "b""#, "['a']"] {
        assert_eq!(
            parsed::<Vec<String>>(text).unwrap_err().violations()[0].code(),
            "syntax"
        );
    }
}

#[test]
fn a_section_or_a_map_is_json() {
    assert_eq!(parsed::<Pool>(r#"{"size": 2}"#).unwrap(), pool(2, 0));
    assert_eq!(
        parsed::<BTreeMap<String, u8>>(r#"{"A": 1}"#).unwrap(),
        [("A".into(), 1)].into()
    );
    assert_eq!(
        faults(vars::<One<Pool>>(&[("APP_IT", "2")])),
        ["it type APP_IT"]
    );
}

#[test]
fn a_variant_is_named_in_any_case() {
    #[derive(Bean, Debug, PartialEq)]
    enum Level {
        Debug,
        VeryLoud,
    }
    assert_eq!(
        parsed::<Vec<Level>>("debug,VERY_LOUD,VeryLoud").unwrap(),
        [Level::Debug, Level::VeryLoud, Level::VeryLoud]
    );
    let error = parsed::<Level>("debgu").unwrap_err().to_string();
    assert!(error.contains("did you mean `Debug`?"), "{error}");
}

#[test]
fn an_untagged_enum_takes_the_variant_that_the_text_spells() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(untagged)]
    enum Named {
        Name(String),
        Port(u16),
        Many(Vec<u16>),
        Pool(Pool),
    }
    #[derive(Bean, Debug, PartialEq)]
    #[bean(untagged)]
    enum Unnamed {
        Switch(bool),
        One(u16),
        Many(Vec<u16>),
    }
    assert_eq!(parsed::<Named>("80").unwrap(), Named::Port(80));
    assert_eq!(
        parsed::<Named>("99999").unwrap(),
        Named::Name("99999".into())
    );
    assert_eq!(parsed::<Named>("[1]").unwrap(), Named::Many(vec![1]));
    assert_eq!(
        parsed::<Named>(r#"{"size": 1}"#).unwrap(),
        Named::Pool(pool(1, 0))
    );
    assert_eq!(parsed::<Unnamed>("1").unwrap(), Unnamed::One(1));
    assert_eq!(parsed::<Unnamed>("on").unwrap(), Unnamed::Switch(true));
    assert_eq!(parsed::<Unnamed>("1,2").unwrap(), Unnamed::Many(vec![1, 2]));
    assert!(parsed::<Unnamed>("x").is_err());
}

#[test]
fn what_a_function_reads_is_given_what_it_asks_for() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(rename_all = "camelCase")]
    struct Foreign {
        max_age: u32,
        label: String,
        is_on: bool,
    }
    #[derive(Bean, Debug)]
    #[bean(serde)]
    struct App {
        #[serde(with = "chrono::serde::ts_seconds")]
        since: chrono::DateTime<chrono::Utc>,
        #[bean(opaque)]
        foreign: Foreign,
        #[bean(opaque)]
        hosts: Vec<String>,
        #[bean(opaque)]
        quiet: Option<bool>,
        extra: serde_json::Value,
    }
    let file = toml::<App>(
        "since = 1\nhosts = []\nforeign = { maxAge = 1, label = 'a', isOn = false }\nextra.a = 1",
    );
    let pairs = [
        ("APP_SINCE", "60"),
        ("APP_FOREIGN_MAX_AGE", "2"),
        ("APP_FOREIGN_LABEL", "007"),
        ("APP_FOREIGN_IS_ON", "yes"),
        ("APP_HOSTS", "a,b"),
        ("APP_QUIET", "ON"),
        ("APP_EXTRA", r#"{"b": [2]}"#),
        ("APP_EXTRA_A", "3"),
    ];
    let app = file.clone().vars("APP_", pairs).build().unwrap();
    assert_eq!(
        app.foreign,
        Foreign {
            max_age: 2,
            label: "007".into(),
            is_on: true
        }
    );
    assert_eq!(
        (app.since.timestamp(), app.hosts.len(), app.quiet),
        (60, 2, Some(true))
    );
    assert_eq!(app.extra, serde_json::json!({"a": 3, "b": [2]}));
    assert_eq!(
        faults(file.clone().vars("APP_", [("APP_SINCE_WHEN", "1")])),
        ["since.when unknown APP_SINCE_WHEN"]
    );
    assert_eq!(
        faults(file.set("since", "x").set("foreign.maxAge", "x")),
        ["since type set since", "foreign type set foreign.maxAge"]
    );
}
