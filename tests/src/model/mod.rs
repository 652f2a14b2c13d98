//! The model, paths, whole-value operations and errors.

mod formats;
mod hand_built;
mod hand_built_containers;
mod implemented_by_hand;
mod laws;
mod limits;
mod metadata;
mod operations;
mod paths;
mod pointers;
mod types;
mod value;
mod value_order;
mod value_removal;
mod visitor;

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::{Error, ErrorKind};

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(immutable)]
struct Address {
    #[bean(not_blank)]
    street: String,
    #[bean(alias = "town")]
    city: String,
    #[bean(range = 1..)]
    number: u32,
    unit: Option<String>,
}

/// Someone.
#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(derived(initials: Vec<char>))]
struct Person {
    #[bean(id, read_only)]
    id: u64,
    /// In full.
    #[bean(not_empty, alias = "full_name")]
    name: String,
    address: Address,
    previous: Vec<Address>,
    scores: BTreeMap<String, f64>,
    manager: Option<Box<Person>>,
}

impl Person {
    fn initials(&self) -> Vec<char> {
        self.name
            .split(' ')
            .filter_map(|word| word.chars().next())
            .collect()
    }
}

fn address(city: &str, number: u32) -> Address {
    Address {
        street: "High St".into(),
        city: city.into(),
        number,
        unit: None,
    }
}

fn person(id: u64, name: &str) -> Person {
    Person {
        id,
        name: name.into(),
        address: address("Leeds", 7),
        previous: vec![address("York", 1), address("Hull", 2)],
        scores: BTreeMap::from([("maths".into(), 9.5)]),
        manager: None,
    }
}

fn ann() -> Person {
    Person {
        manager: Some(Box::new(person(2, "Bo"))),
        ..person(1, "Ann Lee")
    }
}

/// The error of a result whose value need not be `Debug`.
#[track_caller]
fn error<T>(result: Result<T, Error>) -> Error {
    result.err().expect("this should have been refused")
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, kind: ErrorKind, path: &str) {
    let error = error(result);
    assert_eq!(
        (error.kind(), &*error.path().to_string()),
        (kind, path),
        "{error}"
    );
}
