//! A book of people, the same for every library: about 500 bytes of JSON for each person.

use std::collections::BTreeMap;

use beans::Bean;
use bevy_reflect::Reflect;
use facet::Facet;
use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// The number of people in the ordinary book.
pub const PEOPLE: usize = 10_000;

#[derive(Bean, bon::Builder, Reflect, Facet, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[bean(builder)]
#[builder(start_fn = with_bon, builder_type = BonBuilder, on(String, into))]
#[facet(pod)]
pub struct Address {
    pub street: String,
    pub city: String,
    pub postcode: String,
    pub number: u32,
}

macro_rules! person {
    ($(#[$outer:meta])* $name:ident, $(#[$id:meta])?) => {
        $(#[$outer])*
        pub struct $name {
            $(#[$id])?
            pub id: u64,
            pub name: String,
            pub email: String,
            pub age: u32,
            pub balance: f64,
            pub active: bool,
            pub address: Address,
            pub previous_addresses: Vec<Address>,
            pub scores: BTreeMap<String, f64>,
        }
    };
}

person! {
    #[derive(Bean, Reflect, Facet, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[facet(pod)]
    Person, #[bean(id)]
}

person! {
    /// A person whom a diff cannot match by `id`.
    #[derive(Bean, Clone, Debug, PartialEq)]
    Stranger,
}

#[derive(Bean, Reflect, Serialize, Deserialize, Clone, Debug, PartialEq)]
pub struct Book {
    pub people: Vec<Person>,
}

fn word(rng: &mut Rng, letters: std::ops::Range<usize>) -> String {
    (0..rng.usize(letters)).map(|_| rng.lowercase()).collect()
}

fn address(rng: &mut Rng) -> Address {
    Address {
        street: format!("{} Street", word(rng, 5..12)),
        city: word(rng, 5..11),
        postcode: word(rng, 6..8),
        number: rng.u32(1..400),
    }
}

pub fn person(id: u64) -> Person {
    let rng = &mut Rng::with_seed(id);
    Person {
        id,
        name: format!("{} {}", word(rng, 3..9), word(rng, 5..12)),
        email: format!("{}@example.org", word(rng, 6..14)),
        age: rng.u32(18..90),
        balance: f64::from(rng.u32(..10_000_000)) / 100.0,
        active: rng.bool(),
        address: address(rng),
        previous_addresses: (0..3).map(|_| address(rng)).collect(),
        scores: ["art", "history", "maths"]
            .map(|subject| (subject.into(), f64::from(rng.u32(..100)) / 10.0))
            .into(),
    }
}

pub fn book(people: usize) -> Book {
    Book {
        people: (1..=people as u64).map(person).collect(),
    }
}

/// The book with one change to each hundredth person.
pub fn edited(book: &Book) -> Book {
    let mut book = book.clone();
    for (turn, person) in book.people.iter_mut().skip(50).step_by(100).enumerate() {
        match turn % 3 {
            0 => person.age += 1,
            1 => person.address.city.push('x'),
            _ => person.previous_addresses[1].number += 1,
        }
    }
    book
}

pub fn strangers(book: &Book) -> Vec<Stranger> {
    let stranger = |person: &Person| {
        let Person {
            id,
            name,
            email,
            age,
            balance,
            active,
            address,
            previous_addresses,
            scores,
        } = person.clone();
        Stranger {
            id,
            name,
            email,
            age,
            balance,
            active,
            address,
            previous_addresses,
            scores,
        }
    };
    book.people.iter().map(stranger).collect()
}
