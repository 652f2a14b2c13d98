//! Counts instructions with callgrind, where a job is too short to time.

use std::hint::black_box;
use std::process::Command;

use beans::prelude::*;
use beans_benches::data::{Address, person};
use beans_benches::race::{Race, runner, verdict};

use crate::{Outcome, succeed};

/// The argument with which this program runs itself.
pub const UNDER_CALLGRIND: &str = "repeat";

#[inline(never)]
fn built(street: String, city: String, postcode: String, number: u32) -> Address {
    Address::builder()
        .street(street)
        .city(city)
        .postcode(postcode)
        .number(number)
        .build()
}

#[inline(never)]
fn written(street: String, city: String, postcode: String, number: u32) -> Address {
    Address {
        street,
        city,
        postcode,
        number,
    }
}

fn races() -> [Race; 5] {
    let ann = &*Box::leak(Box::new(person(1)));
    let people = beans_benches::data::Person::meta();
    let text = || black_box(String::new());
    let race = |work, runners: [_; 2]| Race {
        work,
        target: 1.02,
        runners: runners.into(),
    };
    [
        race(
            "typed query to a nested field",
            [
                runner("beans", move || people.address().city().get(black_box(ann))),
                runner("by hand", move || &black_box(ann).address.city),
            ],
        ),
        race(
            "typed query through a list",
            [
                runner("beans", move || {
                    people
                        .previous_addresses()
                        .at(black_box(2))
                        .street()
                        .get(black_box(ann))
                }),
                runner("by hand", move || {
                    let index = black_box(2_usize);
                    black_box(ann)
                        .previous_addresses
                        .get(index)
                        .map(|address| &address.street)
                }),
            ],
        ),
        race(
            "typed builder, given owned strings",
            [
                runner("beans", move || built(text(), text(), text(), black_box(7))),
                runner("by hand", move || {
                    written(text(), text(), text(), black_box(7))
                }),
            ],
        ),
        race(
            "typed builder, given strings as they are made",
            [
                runner("beans", move || {
                    Address::builder()
                        .street(text())
                        .city(text())
                        .postcode(text())
                        .number(black_box(7))
                        .build()
                }),
                runner("by hand", move || Address {
                    street: text(),
                    city: text(),
                    postcode: text(),
                    number: black_box(7),
                }),
            ],
        ),
        race(
            "typed builder, given `&str`",
            [
                runner("beans", move || {
                    Address::builder()
                        .street(black_box("High St"))
                        .city(black_box("Leeds"))
                        .postcode(black_box("LS1"))
                        .number(black_box(7))
                        .build()
                }),
                runner("by hand", move || Address {
                    street: black_box("High St").into(),
                    city: black_box("Leeds").into(),
                    postcode: black_box("LS1").into(),
                    number: black_box(7),
                }),
            ],
        ),
    ]
}

/// Takes the number of a race, of a runner and of runs.
pub fn repeat(arguments: &[String]) -> Outcome {
    let [race, runner, times] = arguments else {
        return Err("expected three numbers".into());
    };
    (races()[race.parse::<usize>()?].runners[runner.parse::<usize>()?].run)(times.parse()?);
    Ok(())
}

fn count(race: usize, runner: usize) -> Outcome<f64> {
    const TIMES: usize = 1_000_000;
    let total = |times: usize| -> Outcome<f64> {
        let mut valgrind = Command::new("valgrind");
        valgrind
            .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
            .arg(std::env::current_exe()?);
        let printed = succeed(
            valgrind
                .arg(UNDER_CALLGRIND)
                .args([race, runner, times].map(|n| n.to_string())),
        )?;
        let count = printed
            .split("Collected :")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next());
        Ok(count.ok_or("callgrind printed no count")?.parse()?)
    };
    Ok((total(2 * TIMES)? - total(TIMES)?) / TIMES as f64)
}

pub fn print() -> Outcome {
    if Command::new("valgrind").arg("--version").output().is_err() {
        println!("Install valgrind for this table.");
        return Ok(());
    }
    println!("| work | beans | by hand | ratio | target |\n|---|---|---|---|---|");
    for (number, race) in races().iter().enumerate() {
        let (ours, theirs) = (count(number, 0)?, count(number, 1)?);
        println!(
            "| {} | {ours:.1} | {theirs:.1} | {} |",
            race.work,
            verdict(ours / theirs, race.target)
        );
    }
    Ok(())
}
