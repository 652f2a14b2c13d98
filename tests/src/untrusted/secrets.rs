//! A secret stays out of a message, also as a key and before a type has seen it.

use std::collections::BTreeMap;

use beans::{Bean, Error, Result, Value, json};

const SECRET: &str = "48151623";

#[derive(Bean, Clone, Debug, Default)]
#[bean(default)]
struct Vault {
    #[bean(secret)]
    pins: BTreeMap<u32, Pin>,
    #[bean(secret)]
    free: Value,
}

#[derive(Bean, Clone, Debug)]
struct Pin {
    #[bean(range = 1..)]
    tries: u8,
}

#[derive(Bean, Debug, Default)]
#[bean(default, version = 2, migrate = parse_code)]
struct Account {
    counts: Vec<u8>,
    vault: Vault,
}

fn parse_code(account: &mut Value, _from: u32) -> Result<()> {
    account
        .remove("code")
        .map_or(Ok(()), |code| code.to::<u8>().map(drop))
}

fn by_serde<T: beans::Modeled>(text: &str) -> Result<T> {
    beans::serde::from_deserializer(&mut serde_json::Deserializer::from_str(text))
}

/// The errors of each reader of JSON, with the secret in the place of `#`.
fn refusals<T: beans::Modeled + std::fmt::Debug>(document: &str) -> [Error; 3] {
    let readers = [json::from_str::<T>, beans::joda_json::from_str, by_serde];
    readers.map(|read| read(&document.replace('#', SECRET)).expect_err(document))
}

#[track_caller]
fn assert_masked(error: &Error) {
    assert!(
        !format!("{error} {}", error.path()).contains(SECRET),
        "{error}"
    );
}

const BAD_VAULTS: [&str; 6] = [
    r##"{"pins": {"#": {"tries": 0}}}"##,
    r##"{"pins": {"#": {"tries": true}}}"##,
    r##"{"pins": {"#": {"tries": 1}, "#": {"tries": 1}}}"##,
    r##"{"pins": {"1": {"x#": 1}}}"##,
    r##"{"free": {"a#": {"#": 1, "#": 2}}}"##,
    r##"{"free": {"a#": [#e999]}}"##,
];

#[test]
fn a_key_in_a_secret_is_masked_however_it_is_spelt() {
    for document in BAD_VAULTS {
        refusals::<Vault>(document).iter().for_each(assert_masked);
    }
    let [error, ..] = refusals::<Vault>(BAD_VAULTS[0]);
    assert_eq!(error.path().to_string(), r#"pins["***"].tries"#);

    let pins = [(SECRET.parse().unwrap(), Pin { tries: 0 })].into();
    let mut vault = Vault {
        pins,
        ..Vault::default()
    };
    assert_masked(&beans::validate(&vault).unwrap_err());
    assert_masked(&beans::set(&mut vault, format!("pins[{SECRET}].tries"), 0).unwrap_err());
    for patch in &BAD_VAULTS[..5] {
        let patch = patch.replace('#', SECRET);
        assert_masked(&json::apply_merge_patch(&mut Vault::default(), &patch).unwrap_err());
    }
}

#[test]
fn a_bean_that_is_being_migrated_keeps_its_secrets() {
    for name in ["vault", "its_old_name"] {
        for vault in BAD_VAULTS {
            let document = format!(r#"{{"{name}": {vault}}}"#);
            refusals::<Account>(&document)
                .iter()
                .for_each(assert_masked);
        }
    }
    // The search for `@version` meets the first, and `migrate` itself the second.
    for document in [r##"{"vault": {"pins": {"#": ]"##, r#"{"code": #}"#] {
        refusals::<Account>(document).iter().for_each(assert_masked);
    }
    let document = bson::doc! { "vault": { "free": { SECRET: bson::Bson::MinKey } } };
    assert_masked(&beans::bson::from_document::<Account>(&document).unwrap_err());
}

#[test]
fn what_is_no_secret_still_shows_in_a_bean_that_is_being_migrated() {
    let [error, ..] = refusals::<Account>(r#"{"counts": [1e999]}"#);
    assert!(
        error
            .to_string()
            .starts_with("counts[0]: expected a number in the range of f64, found 1e999")
    );
}

#[test]
fn bson_that_no_model_holds_shows_no_key_of_a_secret() {
    #[derive(Bean, Debug)]
    enum Held {
        Boxed(Box<Vault>),
    }

    use beans::bson::{from_bson, from_document, from_document_with};
    let ignoring = beans::ReadOptions::new().ignore_unknown();
    for name in ["pins", "free"] {
        let vault = bson::doc! { name: { SECRET: bson::Bson::MinKey } };
        assert_masked(&from_document::<Vault>(&vault).unwrap_err());
        assert_masked(&from_document::<Held>(&bson::doc! { "Boxed": &vault }).unwrap_err());
        assert_masked(&from_bson::<Vec<Option<Vault>>>(&bson::bson!([&vault])).unwrap_err());
        let pairs = bson::bson!([[[1, 2], &vault]]);
        assert_masked(&from_bson::<BTreeMap<(u8, u8), Vault>>(&pairs).unwrap_err());
        let passed_over = from_document_with::<Vault>(&vault, &ignoring);
        assert_masked(
            &passed_over
                .and_then(|vault| beans::bson::to_document(&vault))
                .unwrap_err(),
        );
    }
}

#[test]
fn bson_that_cannot_be_written_shows_no_key_of_a_secret() {
    #[derive(Bean)]
    struct Keys(#[bean(secret)] BTreeMap<String, u64>);

    for (key, number) in [(format!("${SECRET}"), 1), (SECRET.into(), u64::MAX)] {
        let map = BTreeMap::from([(key, number)]);
        assert_masked(&beans::bson::to_bson(&Keys(map.clone())).unwrap_err());
        assert_masked(&beans::bson::to_bson(&Value::of(&Keys(map))).unwrap_err());
    }
}

#[test]
fn a_writer_masks_the_secret_that_a_newtype_holds() {
    /// No format holds an address with a flow label.
    type Hosts = BTreeMap<String, std::net::SocketAddrV6>;

    #[derive(Bean)]
    struct Newtype(#[bean(secret)] Hosts);

    #[derive(Bean)]
    #[bean(transparent)]
    struct Bare(#[bean(secret)] Hosts);

    #[derive(Bean, PartialEq, Eq, PartialOrd, Ord)]
    struct Key(#[bean(secret)] std::net::SocketAddrV6);

    fn assert_all_masked<T: beans::Modeled>(value: T) {
        for format in crate::formats::ALL {
            assert_masked(&format.write(&value).unwrap_err());
        }
        assert_masked(&beans::bson::to_bson(&value).unwrap_err());
        assert_masked(&beans::postcard::to_vec(&value).unwrap_err());
        let refused = serde_json::to_string(&beans::Ref::from(&value)).unwrap_err();
        assert!(!refused.to_string().contains(SECRET), "{refused}");
        assert!(!beans::display(&value).to_string().contains(SECRET));
    }

    let host = std::net::SocketAddrV6::new([0; 16].into(), 1, 1, SECRET.parse().unwrap());
    let hosts = Hosts::from([(SECRET.into(), host)]);
    assert_all_masked(Newtype(hosts.clone()));
    assert_all_masked(vec![Some(Newtype(hosts.clone()))]);
    assert_all_masked(Value::of(&Newtype(hosts.clone())));
    assert_all_masked(Bare(hosts));
    assert_all_masked(BTreeMap::from([(Key(host), 1)]));
}

#[test]
fn a_wildcard_passes_over_a_secret_that_a_name_selects() {
    #[derive(Bean)]
    struct Account {
        #[bean(secret)]
        pin: u16,
        user: char,
    }
    let accounts = vec![Account {
        pin: 4815,
        user: 'a',
    }];
    let selected = |path| {
        let found = beans::select(&accounts, path).unwrap();
        Vec::from_iter(found.map(|(at, value)| format!("{at}={value}")))
    };
    assert_eq!(selected("[*][*]"), ["[0].user=a"]);
    assert_eq!(selected("[*].pin"), ["[0].pin=4815"]);
}
