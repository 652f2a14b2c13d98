//! Jobs on one bean. Names and paths pass through `black_box`, as if they came from outside.

use std::hint::black_box;

use beans::prelude::*;
use bevy_reflect::structs::{DynamicStruct, GetField};
use bevy_reflect::{FromReflect, GetPath, ParsedPath};
use facet::{Partial, Peek, Poke};

use crate::data::{Address, Person, person};
use crate::race::{Race, Runner, runner};

/// A runner whose job gives `expected`.
fn checked<R: PartialEq + std::fmt::Debug>(
    name: &'static str,
    expected: &R,
    mut job: impl FnMut() -> R + 'static,
) -> Runner {
    assert_eq!(&job(), expected, "{name}");
    runner(name, job)
}

pub fn races() -> Vec<Race> {
    let ann: &'static Person = Box::leak(Box::new(person(1)));
    vec![
        get_by_name(ann),
        set_by_name(ann),
        get_by_path(ann),
        get_by_compiled_path(ann),
        build_by_names(),
    ]
}

fn get_by_name(ann: &'static Person) -> Race {
    let (bean, name, age) = (move || black_box(ann), || black_box("age"), &Some(ann.age));
    let runners = vec![
        checked("beans", age, move || {
            beans::get_as::<u32>(bean(), name()).ok().copied()
        }),
        checked("bevy_reflect", age, move || {
            bean().get_field::<u32>(name()).copied()
        }),
        checked("facet", age, move || {
            Peek::new(bean())
                .into_struct()
                .ok()?
                .field_by_name(name())
                .ok()?
                .get::<u32>()
                .ok()
                .copied()
        }),
    ];
    Race {
        work: "get a property by name",
        target: 0.9,
        runners,
    }
}

fn set_by_name(ann: &Person) -> Race {
    fn on_copy(
        name: &'static str,
        ann: &Person,
        set: impl Fn(&mut Person, &str, u32) -> Option<()> + 'static,
    ) -> Runner {
        let mut ann = ann.clone();
        checked(name, &Some(7), move || {
            set(black_box(&mut ann), black_box("age"), black_box(7)).map(|()| ann.age)
        })
    }
    let runners = vec![
        on_copy("beans", ann, |ann, name, age| {
            beans::set(ann, name, age).ok()
        }),
        on_copy("bevy_reflect", ann, |ann, name, age| {
            ann.get_field_mut(name).map(|field| *field = age)
        }),
        on_copy("facet", ann, |ann, name, age| {
            Poke::new(ann)
                .into_struct()
                .ok()?
                .set_field_by_name(name, age)
                .ok()
        }),
    ];
    Race {
        work: "set a property by name",
        target: 1.0,
        runners,
    }
}

pub const PATH: &str = "previous_addresses[2].street";

fn get_by_path(ann: &'static Person) -> Race {
    let street = &Some(&ann.previous_addresses[2].street);
    let runners = vec![
        checked("beans", street, move || {
            beans::get_as::<String>(black_box(ann), black_box(PATH)).ok()
        }),
        checked("bevy_reflect", street, move || {
            black_box(ann).path::<String>(black_box(PATH)).ok()
        }),
    ];
    Race {
        work: "get by a string path",
        target: 0.6,
        runners,
    }
}

fn get_by_compiled_path(ann: &'static Person) -> Race {
    let street = &Some(&ann.previous_addresses[2].street);
    let ours = beans::Path::parse(PATH)
        .and_then(|path| path.compile::<Person>())
        .expect("a valid path");
    let theirs = ParsedPath::parse(PATH).expect("a valid path");
    let runners = vec![
        checked("beans", street, move || {
            black_box(&ours).get_as::<String>(black_box(ann)).ok()
        }),
        checked("bevy_reflect", street, move || {
            black_box(ann).path::<String>(black_box(&theirs)).ok()
        }),
    ];
    Race {
        work: "get by a compiled path",
        target: 0.4,
        runners,
    }
}

fn build_by_names() -> Race {
    let text = |text: &str| black_box(text).to_string();
    let names = || black_box(["street", "city", "postcode", "number"]);
    let built = &Some(Address {
        street: text("High St"),
        city: text("Leeds"),
        postcode: text("LS1"),
        number: 7,
    });
    let runners = vec![
        checked("beans", built, move || {
            let [street, city, postcode, number] = names();
            let builder = Address::meta_bean()
                .builder()
                .set(street, text("High St"))
                .ok()?;
            let builder = builder
                .set(city, text("Leeds"))
                .ok()?
                .set(postcode, text("LS1"))
                .ok()?;
            builder.set(number, 7_u32).ok()?.build().ok()
        }),
        checked("bevy_reflect", built, move || {
            let [street, city, postcode, number] = names();
            let mut fields = DynamicStruct::default();
            fields.insert(street, text("High St"));
            fields.insert(city, text("Leeds"));
            fields.insert(postcode, text("LS1"));
            fields.insert(number, 7_u32);
            Address::from_reflect(&fields)
        }),
        checked("facet", built, move || {
            let [street, city, postcode, number] = names();
            let partial = Partial::alloc::<Address>()
                .ok()?
                .set_field(street, text("High St"))
                .ok()?;
            let partial = partial
                .set_field(city, text("Leeds"))
                .ok()?
                .set_field(postcode, text("LS1"))
                .ok()?;
            partial
                .set_field(number, 7_u32)
                .ok()?
                .build()
                .ok()?
                .materialize()
                .ok()
        }),
    ];
    Race {
        work: "build by property names",
        target: 0.4,
        runners,
    }
}
