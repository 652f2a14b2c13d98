//! The same jobs on a bean of 200 properties and on one of 20.

use std::hint::black_box;

use beans::prelude::*;

use crate::race::{Race, Runner, runner};

include!(concat!(env!("OUT_DIR"), "/wide.rs"));

pub fn races() -> Vec<Race> {
    let race = |(wide, narrow): (Runner, Runner)| Race {
        work: wide.name,
        target: 12.0,
        runners: vec![wide, narrow],
    };
    jobs::<Wide200>()
        .into_iter()
        .zip(jobs::<Wide20>())
        .map(race)
        .collect()
}

fn jobs<B: Bean + Clone + Default>() -> Vec<Runner> {
    let names: &'static [&str] = B::meta_bean()
        .properties()
        .map(|p| p.name())
        .collect::<Vec<_>>()
        .leak();
    let last = names[names.len() - 1];
    let build = move || {
        let builder = names
            .iter()
            .try_fold(B::meta_bean().builder(), |builder, name| {
                builder.set(name, 7_u64)
            });
        builder
            .and_then(|builder| builder.build::<B>())
            .expect("it is built")
    };
    let (zeros, sevens): (&'static B, &'static B) =
        (Box::leak(Box::default()), Box::leak(Box::new(build())));
    let (mut changing, mut patched) = (B::default(), B::default());
    let there = beans::diff(zeros, sevens).to_patch();
    let mut patches = [there.invert(), there];
    let json = beans::json::to_string(sevens).expect("it is written");
    let xml = beans::xml::to_string(sevens).expect("it is written");
    let binary = beans::binary::to_vec(sevens).expect("it is written");
    vec![
        runner("get the last property by name", move || {
            beans::get_as::<u64>(sevens, black_box(last)).is_ok()
        }),
        runner("set the last property by name", move || {
            beans::set(&mut changing, black_box(last), 7_u64)
        }),
        runner("build by property names", build),
        runner("`equal`", move || {
            beans::equal(black_box(sevens), black_box(sevens))
        }),
        runner("diff, all changed", move || {
            beans::diff(zeros, sevens).changes().count()
        }),
        runner("apply that patch", move || {
            patches.reverse();
            patches[0].apply(&mut patched).expect("it applies");
        }),
        runner("write plain JSON", move || beans::json::to_string(sevens)),
        runner("read plain JSON", move || {
            beans::json::from_str::<B>(&json).expect("it is read")
        }),
        runner("write binary", move || beans::binary::to_vec(sevens)),
        runner("read binary", move || {
            beans::binary::from_slice::<B>(&binary).expect("it is read")
        }),
        runner("write XML", move || beans::xml::to_string(sevens)),
        runner("read XML", move || {
            beans::xml::from_str::<B>(&xml).expect("it is read")
        }),
    ]
}
