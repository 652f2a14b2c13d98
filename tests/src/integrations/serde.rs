//! The serde bridge, with serde_json, toml and postcard, which does not describe itself.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use beans::prelude::*;
use beans::serde::{Serde, from_deserializer, from_deserializer_with};
use beans::{ErrorKind, Model, Path, ReadOptions, Ref, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::samples::*;

fn from_json<T: Modeled>(text: &str) -> beans::Result<T> {
    from_deserializer(&mut serde_json::Deserializer::from_str(text))
}

fn from_toml<T: Modeled>(text: &str) -> beans::Result<T> {
    from_deserializer(toml::Deserializer::parse(text).unwrap())
}

fn through_json<T: Serialize + DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

fn through_postcard<T: Serialize + DeserializeOwned>(value: &T) -> T {
    postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap()
}

#[test]
fn documents_are_those_of_serdes_derive_and_read_back() {
    for seed in 0..50 {
        let value = everything(seed);
        let json = serde_json::to_string(&value).unwrap();
        assert_eq!(serde_json::to_string(&Ref::from(&value)).unwrap(), json);
        assert_eq!(from_json::<Everything>(&json).unwrap(), value);
        let bytes = postcard::to_allocvec(&value).unwrap();
        assert_eq!(postcard::to_allocvec(&Ref::from(&value)).unwrap(), bytes);
        assert_eq!(postcard::from_bytes(&bytes), Ok(Serde(value)));
    }
}

#[test]
fn toml_is_that_of_serdes_derive_and_reads_back() {
    #[derive(Bean, Serialize, Debug, PartialEq)]
    struct Settings {
        absent: Option<u8>,
        wait: Duration,
        figures: Vec<Figure>,
        by_year: BTreeMap<u32, Vec<String>>,
    }
    for seed in 0..30 {
        let Everything {
            figures, by_year, ..
        } = everything(seed);
        let value = Settings {
            absent: None,
            wait: Duration::from_millis(seed),
            figures,
            by_year,
        };
        let text = toml::to_string(&value).unwrap();
        assert_eq!(toml::to_string(&Ref::from(&value)).unwrap(), text);
        assert_eq!(from_toml::<Settings>(&text).unwrap(), value);
    }
}

#[test]
fn every_violation_is_reported_in_every_format() {
    let bad = bad_account();
    let json = serde_json::to_string(&bad).unwrap();
    assert_refuses_bad_account(&from_json::<Account>(&json).unwrap_err());
    assert_refuses_bad_account(&from_toml::<Account>(&toml::to_string(&bad).unwrap()).unwrap_err());
    let bytes = postcard::to_allocvec(&bad).unwrap();
    let mut binary = postcard::Deserializer::from_bytes(&bytes);
    assert_refuses_bad_account(&from_deserializer::<Account>(&mut binary).unwrap_err());
    let message = serde_json::from_str::<Account>(&json)
        .unwrap_err()
        .to_string();
    assert!(
        message.starts_with("3 violations:\n  name: must not be blank"),
        "{message}"
    );
}

#[test]
fn serdes_own_derive_runs_no_check_but_with_does() {
    #[derive(Bean, Serialize, Deserialize, Debug)]
    struct Both {
        #[bean(range = 1..)]
        n: u8,
    }
    #[derive(Serialize, Deserialize, Debug)]
    struct Outer(#[serde(with = "beans::serde")] Both);

    let unchecked: Both = serde_json::from_str(r#"{"n":0}"#).unwrap();
    let text = serde_json::to_string(&Outer(unchecked)).unwrap();
    let error = serde_json::from_str::<Outer>(&text).unwrap_err();
    assert_eq!(error.to_string(), "n: must be at least 1, found 0");
}

#[test]
fn a_mismatch_has_its_path_and_the_formats_place() {
    let text = "{\"limits\":\n[{\"amount\": \"x\"}]}";
    let error = serde_json::from_str::<Account>(text).unwrap_err();
    let expected = "limits[0].amount: expected u32, found string \"x\" at line 2 column 15";
    assert_eq!((error.to_string().as_str(), error.line()), (expected, 2));
    assert_eq!(
        from_json::<Account>(text).unwrap_err().kind(),
        ErrorKind::TypeMismatch
    );
    let error = from_toml::<Limit>("amount = \"7\"").unwrap_err();
    assert_eq!(error.to_string(), "amount: expected u32, found \"7\"");
}

#[test]
fn malformed_input_keeps_the_formats_own_error() {
    assert!(
        serde_json::from_str::<Account>(r#"{"name": "An"#)
            .unwrap_err()
            .is_eof()
    );
    let error = from_json::<Account>(r#"{"limits": [{"amount": ]"#).unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Syntax, &path!["limits", 0, "amount"])
    );
}

#[test]
fn no_message_shows_a_secret() {
    #[derive(Bean, Debug)]
    #[bean(implement(Deserialize))]
    struct Vault {
        #[bean(secret)]
        pin: Option<u8>,
        #[bean(secret)]
        address: Option<std::net::IpAddr>,
        #[bean(secret)]
        wait: Option<Duration>,
        #[bean(secret)]
        figure: Option<Figure>,
        #[bean(secret)]
        keys: Option<BTreeMap<String, u8>>,
    }
    for key in ["pin", "address", "wait", "figure", "keys"] {
        for value in [r#""hunter2""#, r#"["hunter2"]"#, "4242.5", "4242"] {
            let json = serde_json::from_str::<Vault>(&format!("{{\"{key}\": {value}}}"));
            let toml = toml::from_str::<Vault>(&format!("{key} = {value}"));
            for message in [json.unwrap_err().to_string(), toml.unwrap_err().to_string()] {
                assert!(message.starts_with(key), "{message}");
                assert!(
                    !message.contains("hunter2") && !message.contains("4242"),
                    "{message}"
                );
            }
        }
    }
    let error = from_json::<Vault>(r#"{"keys": {"hunter2": -1}}"#).unwrap_err();
    assert_eq!(error.to_string(), r#"keys["***"]: expected u8, found ***"#);
}

#[test]
fn names_are_checked_as_every_reader_checks_them() {
    let value = everything(1);
    let aliased = serde_json::to_string(&value)
        .unwrap()
        .replacen("text", "old", 1);
    assert_eq!(from_json::<Everything>(&aliased).unwrap(), value);

    let extra = r#"{"amont": [1], "amount": 2}"#;
    let error = from_json::<Limit>(extra).unwrap_err();
    assert_eq!(
        error.to_string(),
        "amont: Limit has no property `amont`; did you mean `amount`?"
    );
    let lenient = ReadOptions::new().ignore_unknown();
    let read =
        from_deserializer_with::<Limit>(&mut serde_json::Deserializer::from_str(extra), &lenient);
    assert_eq!(read.unwrap().amount, 2);

    let twice = from_json::<Limit>(r#"{"amount": 1, "amount": 2}"#).unwrap_err();
    assert_eq!(
        twice.to_string(),
        "amount: the property `amount` is given twice"
    );
}

#[test]
fn a_generic_bean_can_be_flattened() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(implement(Serialize, Deserialize))]
    struct Page<T, const N: usize> {
        items: [T; N],
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Reply {
        #[serde(flatten)]
        page: Page<Limit, 1>,
        #[serde(flatten)]
        author: Renamed,
        total: u8,
    }
    let (items, last_name) = ([Limit { amount: 1 }], "Lee".into());
    let reply = Reply {
        page: Page { items },
        author: Renamed { last_name },
        total: 3,
    };
    assert_eq!(through_json(&reply), reply);
}

#[test]
fn an_older_version_is_migrated_and_a_current_one_is_not() {
    let lee = Renamed {
        last_name: "Lee".into(),
    };
    assert_eq!(
        serde_json::to_string(&lee).unwrap(),
        beans::json::to_string(&lee).unwrap()
    );
    assert_eq!(from_toml::<Renamed>("surname = 'Lee'").unwrap(), lee);
    assert_eq!(
        from_toml::<Renamed>(&toml::to_string(&lee).unwrap()).unwrap(),
        lee
    );
    assert_eq!(
        from_json::<Renamed>(r#"{"last_name":"Lee","@version":2}"#).unwrap(),
        lee
    );
    assert_eq!(through_postcard(&lee), lee);
    for newer in [
        from_json::<Renamed>(r#"{"@version":3}"#).err(),
        from_json::<Limit>(r#"{"@version":3}"#).err(),
    ] {
        assert!(newer.unwrap().to_string().ends_with("found version 3"));
    }

    assert_eq!(from_json::<Switch>(r#""On""#).unwrap(), Switch::Enabled);
    for switch in [Switch::Enabled, Switch::Dimmed(3)] {
        assert_eq!(
            serde_json::to_string(&switch).unwrap(),
            beans::json::to_string(&switch).unwrap()
        );
        assert_eq!(
            (through_json(&switch), through_postcard(&switch)),
            (switch.clone(), switch)
        );
    }
}

#[test]
fn a_value_is_plain_data_in_text_and_whole_in_binary() {
    for seed in 0..20 {
        let typed = (
            everything(seed),
            Switch::Dimmed(1),
            Renamed {
                last_name: "Lee".into(),
            },
        );
        let value = Value::of(&typed);
        assert_eq!(
            serde_json::to_string(&value).unwrap(),
            beans::json::to_string(&value).unwrap()
        );
        assert_eq!(
            through_json(&value)
                .to::<(Everything, Switch, Renamed)>()
                .unwrap(),
            typed
        );
        assert_eq!(through_postcard(&value), value);
    }
    let kept = through_postcard(&Value::of(&(bad_account(), Some(None::<u8>))));
    assert_eq!(
        kept.to_string(),
        beans::display(&(bad_account(), Some(None::<u8>))).to_string()
    );
    assert_eq!(
        from_json::<Value>(r#"{"a":1,"a":2}"#).unwrap_err().kind(),
        ErrorKind::Syntax
    );
}

#[test]
fn keys_of_a_value_that_have_one_text_stay_apart() {
    let map = BTreeMap::from([(Value::from(1), 0), (Value::from("1"), 0)]);
    assert_eq!(
        serde_json::to_string(&Value::of(&map)).unwrap(),
        r#"[[1,0],["1",0]]"#
    );
}

#[test]
fn a_path_is_its_text() {
    let path = path!["scores", "a.b", 2];
    assert_eq!(
        serde_json::to_string(&path).unwrap(),
        r#""scores[\"a.b\"][2]""#
    );
    assert_eq!(
        (through_json(&path), through_postcard(&path)),
        (path.clone(), path)
    );
    assert!(serde_json::from_str::<Path>(r#""a[""#).is_err());
}

#[test]
fn a_stored_patch_still_applies() {
    let (left, right) = (everything(1), everything(2));
    let patch = beans::diff(&left, &right).to_patch();
    let from_toml = toml::from_str(&toml::to_string(&patch).unwrap()).unwrap();
    for stored in [through_json(&patch), through_postcard(&patch), from_toml] {
        let mut value = left.clone();
        stored.apply(&mut value).unwrap();
        assert_eq!(value, right);
    }
}

#[test]
fn a_model_built_by_hand_reads_and_writes() {
    #[derive(Debug, PartialEq)]
    struct Foreign(u8, String);
    #[derive(Bean, Debug, PartialEq)]
    #[bean(implement(Serialize, Deserialize))]
    struct Holder {
        #[bean(model = Model::bean::<Foreign>("Foreign")
            .property("n", |f| &f.0)
            .property("s", |f| &f.1)
            .constructor(|given| Ok(Foreign(given.take("n")?, given.take("s")?)))
            .build())]
        foreign: Foreign,
    }
    let holder = Holder {
        foreign: Foreign(1, "a".into()),
    };
    assert_eq!(
        serde_json::to_string(&holder).unwrap(),
        r#"{"foreign":{"n":1,"s":"a"}}"#
    );
    assert_eq!(through_json(&holder), holder);
    assert_eq!(through_postcard(&holder), holder);
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    #[derive(Bean, Debug)]
    struct Loop(Option<Box<Loop>>);
    assert_eq!(from_json::<Loop>("1").unwrap_err().kind(), ErrorKind::Limit);

    let deepest = ReadOptions::new().max_depth(usize::MAX);
    let bytes = postcard::to_allocvec(&chain(128)).unwrap();
    let read = |bytes: &[u8]| {
        from_deserializer_with::<Chain>(&mut postcard::Deserializer::from_bytes(bytes), &deepest)
    };
    assert_eq!(read(&bytes).unwrap(), chain(128));
    assert_eq!(read(&[1; 100_000]).unwrap_err().kind(), ErrorKind::Limit);
    let json = serde_json::to_string(&chain(127)).unwrap();
    assert_eq!(from_json::<Chain>(&json).unwrap(), chain(127));
    let beans_in_beans = [5, 0, 0, 0, 1, 0, 1].repeat(1000);
    let mut binary = postcard::Deserializer::from_bytes(&beans_in_beans);
    let error = from_deserializer_with::<Value>(&mut binary, &deepest).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);

    let error = serde_json::to_string(&chain(129)).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("deeper than the limit of 128 levels")
    );
}

#[test]
fn what_cannot_be_written_is_an_error() {
    let early = SystemTime::UNIX_EPOCH - Duration::from_secs(1);
    assert!(serde_json::to_string(&Serde(early)).is_err());
    let long: Path = (0..300).collect();
    let error = serde_json::to_string(&Serde(vec![(1, long)]))
        .unwrap_err()
        .to_string();
    assert!(
        error.starts_with("[0][1]: expected a value with an exact text form"),
        "{error}"
    );
}
