//! Types and seeded values for the tests of diff, patch and merge.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;

use beans::{Value, prelude::*};
use fastrand::Rng;

#[derive(Bean, Clone, Debug, PartialEq)]
pub(crate) struct Person {
    #[bean(id)]
    pub(crate) id: u64,
    pub(crate) name: String,
    pub(crate) age: u32,
}

pub(crate) fn person(id: u64) -> Person {
    Person {
        id,
        name: format!("p{id}"),
        age: 30,
    }
}

pub(crate) fn people(ids: impl IntoIterator<Item = u64>) -> Vec<Person> {
    ids.into_iter().map(person).collect()
}

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bean(immutable)]
pub(crate) struct Address {
    #[bean(not_blank)]
    street: String,
    city: String,
    number: u32,
}

pub(crate) fn address(street: &str, city: &str, number: u32) -> Address {
    Address {
        street: street.into(),
        city: city.into(),
        number,
    }
}

#[derive(Bean, Clone, Debug, PartialEq)]
pub(crate) struct Login {
    pub(crate) user: String,
    #[bean(secret)]
    pub(crate) password: String,
    #[bean(secret)]
    pub(crate) tokens: BTreeMap<u32, String>,
    #[bean(ignore)]
    pub(crate) visits: u32,
}

pub(crate) fn login(password: &str, token: u32) -> Login {
    Login {
        user: "ann".into(),
        password: password.into(),
        tokens: [(token, format!("{password}-token"))].into(),
        visits: token % 10,
    }
}

#[derive(Bean, Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Dot,
    Circle(f64),
    Rect { width: u8, height: u8 },
    Line(u8, u8),
    Owner(Box<Person>),
    Guest(Person),
}

#[derive(Bean, Clone, Debug)]
struct Stamp {
    #[bean(read_only)]
    serial: u8,
    note: String,
}

/// Has a property of every kind.
#[derive(Bean, Clone, Debug, Default)]
pub(crate) struct World {
    text: String,
    float: f64,
    nested: Option<Option<u8>>,
    numbers: Vec<u8>,
    maybe: Option<VecDeque<u8>>,
    grid: Vec<Vec<u8>>,
    array: [u8; 3],
    people: Vec<Person>,
    addresses: Arc<Vec<Address>>,
    shapes: Vec<Shape>,
    shape: Option<Shape>,
    stamps: Vec<Stamp>,
    tags: BTreeSet<u8>,
    by_name: HashMap<String, Vec<Person>>,
    by_address: BTreeMap<Address, (u8, String)>,
    extra: Value,
    child: Option<Box<World>>,
}

fn several<T, C: FromIterator<T>>(rng: &mut Rng, most: usize, make: impl Fn(&mut Rng) -> T) -> C {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}

/// Removes, adds, moves and edits a few elements.
pub(crate) fn stir<T>(
    rng: &mut Rng,
    list: &mut Vec<T>,
    make: impl Fn(&mut Rng) -> T,
    edit: impl Fn(&mut Rng, &mut T),
) {
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=list.len());
        match rng.u8(..4) {
            kind if kind == 0 || at == list.len() => list.insert(at, make(rng)),
            1 => drop(list.remove(at)),
            2 => {
                let element = list.remove(at);
                list.insert(rng.usize(..=list.len()), element);
            }
            _ => edit(rng, &mut list[at]),
        }
    }
}

fn text(rng: &mut Rng) -> String {
    ["", " a ", "it's", "\\u{1}", "a\r\n\0b", "<é\">"][rng.usize(..6)].into()
}

/// Its id is often taken already.
fn some_person(rng: &mut Rng) -> Person {
    Person {
        age: rng.u32(..2),
        ..person(rng.u64(..7))
    }
}

fn some_address(rng: &mut Rng) -> Address {
    address(
        ["High St", "Low St"][rng.usize(..2)],
        &text(rng),
        rng.u32(..2),
    )
}

fn some_shape(rng: &mut Rng) -> Shape {
    match rng.u8(..6) {
        0 => Shape::Dot,
        1 => Shape::Circle(rng.u8(..2).into()),
        2 => Shape::Rect {
            width: rng.u8(..2),
            height: rng.u8(..2),
        },
        3 => Shape::Line(rng.u8(..2), rng.u8(..2)),
        4 => Shape::Owner(Box::new(some_person(rng))),
        _ => Shape::Guest(some_person(rng)),
    }
}

fn some_value(rng: &mut Rng, depth: u8) -> Value {
    match rng.u8(..if depth == 0 { 5 } else { 8 }) {
        0 => Value::null(),
        1 => text(rng).into(),
        2 => rng.u8(..3).into(),
        3 => Value::of(&some_shape(rng)),
        4 => Value::of(&several::<_, BTreeSet<_>>(rng, 2, |rng| rng.u8(..3))),
        5 => several(rng, 3, |rng| some_value(rng, depth - 1)),
        _ => {
            let mut bean = Value::bean("");
            for _ in 0..rng.u8(..4) {
                bean.insert(&text(rng), some_value(rng, depth - 1)).unwrap();
            }
            bean
        }
    }
}

impl World {
    pub(crate) fn random(rng: &mut Rng) -> Self {
        Self::default().changed(rng, 40)
    }

    pub(crate) fn changed(&self, rng: &mut Rng, times: usize) -> Self {
        let mut world = self.clone();
        (0..times).for_each(|_| world.change(rng));
        world
    }

    fn change(&mut self, rng: &mut Rng) {
        let small = |rng: &mut Rng| rng.u8(..3);
        let bump = |_: &mut Rng, n: &mut u8| *n ^= 1;
        let older = |_: &mut Rng, person: &mut Person| person.age += 1;
        match rng.u8(..17) {
            0 => self.text = text(rng),
            1 => self.float = [f64::NAN, -0.0, 0.0, f64::INFINITY, 5e-324][rng.usize(..5)],
            2 => self.nested = [None, Some(None), Some(Some(1))][rng.usize(..3)],
            3 => stir(rng, &mut self.numbers, small, bump),
            4 => self.maybe = rng.bool().then(|| several(rng, 3, small)),
            5 => stir(
                rng,
                &mut self.grid,
                |rng| several(rng, 4, small),
                |rng, row| stir(rng, row, small, bump),
            ),
            6 => self.array[rng.usize(..3)] = small(rng),
            7 => stir(rng, &mut self.people, some_person, older),
            8 => stir(
                rng,
                Arc::make_mut(&mut self.addresses),
                some_address,
                |_, a| a.number += 1,
            ),
            9 => stir(rng, &mut self.shapes, some_shape, |rng, shape| {
                *shape = some_shape(rng)
            }),
            10 => self.shape = (rng.u8(..5) > 0).then(|| some_shape(rng)),
            11 => {
                let stamp = |rng: &mut Rng| Stamp {
                    serial: small(rng),
                    note: text(rng),
                };
                stir(rng, &mut self.stamps, stamp, |rng, stamp| {
                    bump(rng, &mut stamp.serial)
                });
            }
            12 => self.tags = several(rng, 3, small),
            13 if rng.u8(..4) == 0 => drop(self.by_name.remove(&text(rng))),
            13 => {
                let list = self.by_name.entry(text(rng)).or_default();
                stir(rng, list, some_person, older);
            }
            14 => {
                self.by_address =
                    several(rng, 4, |rng| (some_address(rng), (small(rng), text(rng))))
            }
            15 => self.extra = some_value(rng, 2),
            _ if rng.u8(..6) == 0 => self.child = None,
            _ => self.child.get_or_insert_default().change(rng),
        }
    }
}
