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
