//! Diff and plain JSON on large values of five shapes. A diff finds 1% of the parts edited and, in a
//! list or a map, one more in front.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use beans::{Bean, Modeled};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::changes::diff;
use super::codec::plain_json;
use crate::race::Race;

#[derive(Bean, Serialize, Deserialize, Clone, PartialEq)]
struct Row {
    #[bean(id)]
    id: u64,
    name: String,
    city: String,
    visits: u32,
    rating: f64,
    open: bool,
}

#[derive(Bean, Serialize, Deserialize, Clone, PartialEq)]
struct Order {
    #[bean(id)]
    id: u64,
    customer: String,
    lines: Vec<Line>,
}

#[derive(Bean, Serialize, Deserialize, Clone, PartialEq)]
struct Line {
    product: String,
    quantity: u32,
    price: u64,
}

#[derive(Bean, Serialize, Deserialize, Clone, PartialEq)]
struct Folder {
    name: String,
    size: u64,
    children: Vec<Folder>,
}

#[derive(Bean, Serialize, Deserialize, Clone, PartialEq)]
enum Step {
    Move { to: String, speed: u32 },
    Say(String),
    Wait(u32, u32),
    Stop,
}

fn row(n: u64) -> Row {
    Row {
        id: n,
        name: format!("Shop number {n}"),
        city: ["Leeds", "York", "Bradford"][n as usize % 3].into(),
        visits: n as u32 % 977,
        rating: (n % 50) as f64 / 10.0,
        open: n.is_multiple_of(3),
    }
}

fn order(n: u64) -> Order {
    let line = |m: u64| Line {
        product: format!("product-{}", (n + m) % 500),
        quantity: 1 + m as u32,
        price: 199 + 7 * n % 5000,
    };
    Order {
        id: n,
        customer: format!("customer-{n}"),
        lines: (0..2 + n % 3).map(line).collect(),
    }
}

fn step(n: u64) -> Step {
    match n % 10 {
        0..4 => Step::Move {
            to: format!("place {n}"),
            speed: n as u32 % 70,
        },
        4..7 => Step::Say(format!("line {n}")),
        7..9 => Step::Wait(n as u32, 30),
        _ => Step::Stop,
    }
}

/// A tree of the folders numbered `first..first + count`, in which each has three children.
fn folder(first: u64, count: u64, size: &dyn Fn(u64) -> u64) -> Folder {
    let (end, share) = (first + count, (count - 1).div_ceil(3).max(1));
    let starts = (first + 1..end).step_by(share as usize);
    Folder {
        name: format!("folder-{first}"),
        size: size(first),
        children: starts
            .map(|start| folder(start, share.min(end - start), size))
            .collect(),
    }
}

/// A list, and the same with each hundredth element edited and one put in front.
fn lists<T: Clone>(len: u64, make: fn(u64) -> T, edit: fn(&mut T)) -> [Vec<T>; 2] {
    let before: Vec<T> = (1..=len).map(make).collect();
    let mut after = before.clone();
    after.iter_mut().skip(50).step_by(100).for_each(edit);
    after.insert(0, make(0));
    [before, after]
}

fn races_on<T>(works: [&'static str; 3], [before, after]: [T; 2], changes: u64) -> [Race; 3]
where
    T: Modeled + Clone + PartialEq + Serialize + DeserializeOwned,
{
    let changes = diff(works[0], 2.0, &before, &after, changes as usize);
    let [write, read] = plain_json(&Rc::new(before), [(works[1], 1.0), (works[2], 1.1)]);
    [changes, write, read]
}

macro_rules! works {
    ($shape:literal) => {
        [
            concat!("diff ", $shape),
            concat!("write ", $shape),
            concat!("read ", $shape),
        ]
    };
}

pub fn races(len: usize) -> Vec<Race> {
    let (len, edits) = (len as u64, len as u64 / 100);
    let rows = lists(len, row, |row| row.visits += 1);
    let by_name = rows.clone().map(|rows| -> BTreeMap<String, Row> {
        let named = rows
            .into_iter()
            .map(|row| (format!("shop-{:06}", row.id), row));
        named.collect()
    });
    let [old, new] = by_name.clone().map(HashMap::<_, _>::from_iter);
    let hashed = super::changes::diff(
        "diff a hash map of beans",
        2.0,
        &old,
        &new,
        edits as usize + 1,
    );
    let orders = lists(len, order, |order| order.lines[1].quantity += 1);
    let trees = [0, 1].map(|more| folder(0, len, &|n| n + more * u64::from(n % 100 == 50)));
    let steps = lists(len, step, |step| {
        if let Step::Move { speed, .. } = step {
            *speed += 1;
        }
    });
    let races = [
        races_on(works!("flat rows"), rows, edits + 1),
        races_on(works!("rows that hold lists"), orders, edits + 1),
        races_on(works!("a deep tree"), trees, edits),
        races_on(works!("a map of beans"), by_name, edits + 1),
        races_on(works!("enums"), steps, edits + 1),
    ];
    races.into_iter().flatten().chain([hashed]).collect()
}
