//! JSON in the shapes that serde's derive buffers: tagged, untagged and flattened.

use std::collections::BTreeMap;
use std::rc::Rc;

use beans::Bean;
use serde::{Deserialize, Serialize};

use super::codec::plain_json;
use crate::race::Race;

#[derive(Bean, Serialize, Deserialize, PartialEq)]
#[bean(serde)]
#[serde(
    tag = "type",
    rename_all = "snake_case",
    rename_all_fields = "camelCase"
)]
enum Event {
    SignedUp {
        user_id: u64,
        email: String,
        newsletter: bool,
    },
    Ordered {
        user_id: u64,
        order_id: u64,
        products: Vec<String>,
        total: f64,
    },
    Moved(Place),
    Left,
}

#[derive(Bean, Serialize, Deserialize, PartialEq)]
#[bean(serde)]
struct Place {
    street: String,
    city: String,
    number: u32,
}

#[derive(Bean, Serialize, Deserialize, PartialEq)]
#[bean(serde)]
#[serde(untagged)]
enum Dependency {
    Version(String),
    Path {
        path: String,
        optional: bool,
    },
    Git {
        git: String,
        branch: String,
        features: Vec<String>,
    },
}

#[derive(Bean, Serialize, Deserialize, PartialEq)]
#[bean(serde)]
struct Shop {
    id: u64,
    name: String,
    #[serde(flatten)]
    place: Place,
    #[serde(skip_serializing_if = "Option::is_none")]
    phone: Option<String>,
    #[serde(flatten)]
    extensions: BTreeMap<String, u32>,
}

fn place(n: u64) -> Place {
    Place {
        street: format!("{n} High Street"),
        city: "Leeds".into(),
        number: n as u32 % 200,
    }
}

fn event(n: u64) -> Event {
    match n % 4 {
        0 => Event::SignedUp {
            user_id: n,
            email: format!("user{n}@example.com"),
            newsletter: n.is_multiple_of(3),
        },
        1 => Event::Ordered {
            user_id: n,
            order_id: 7 * n,
            products: vec!["tea".into(), "jam".into()],
            total: n as f64 / 4.0,
        },
        2 => Event::Moved(place(n)),
        _ => Event::Left,
    }
}

fn dependency(n: u64) -> Dependency {
    match n % 3 {
        0 => Dependency::Version(format!("1.{n}")),
        1 => Dependency::Path {
            path: format!("../crates/part-{n}"),
            optional: n.is_multiple_of(2),
        },
        _ => Dependency::Git {
            git: format!("https://example.com/part-{n}"),
            branch: "main".into(),
            features: vec!["std".into()],
        },
    }
}

fn shop(n: u64) -> Shop {
    Shop {
        id: n,
        name: format!("Shop {n}"),
        place: place(n),
        phone: n.is_multiple_of(2).then(|| format!("0113 {n:07}")),
        extensions: [("x-floors".into(), 2), ("x-tills".into(), n as u32 % 9)].into(),
    }
}

pub fn races(len: usize) -> Vec<Race> {
    fn list<T>(len: usize, make: fn(u64) -> T) -> Rc<Vec<T>> {
        Rc::new((0..len as u64).map(make).collect())
    }
    let races = [
        plain_json(
            &list(len, event),
            [("write a tagged enum", 1.2), ("read a tagged enum", 1.0)],
        ),
        plain_json(
            &list(len, dependency),
            [
                ("write an untagged enum", 1.2),
                ("read an untagged enum", 1.0),
            ],
        ),
        plain_json(
            &list(len, shop),
            [
                ("write a flattened struct", 1.2),
                ("read a flattened struct", 1.0),
            ],
        ),
    ];
    races.into_iter().flatten().collect()
}
