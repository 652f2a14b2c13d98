//! Counts instructions with callgrind, where a job is too short to time.

use std::hint::black_box;
use std::process::Command;

use beans::prelude::*;
use beans_benches::data::{Address, person};
use beans_benches::race::{Race, Runner, runner, verdict};

use crate::{Outcome, succeed};

/// The argument with which this program runs itself.
pub const UNDER_CALLGRIND: &str = "repeat";

/// An address from our builder, from a struct literal and from bon's builder, in three closures.
macro_rules! addresses {
    (|$($name:ident: $type:ty),*| $street:expr, $city:expr, $postcode:expr, $number:expr) => {
        (
            |$($name: $type),*| Address::builder().street($street).city($city).postcode($postcode).number($number).build(),
            |$($name: $type),*| Address { street: $street.into(), city: $city.into(), postcode: $postcode.into(), number: $number },
            |$($name: $type),*| Address::with_bon().street($street).city($city).postcode($postcode).number($number).build(),
        )
    };
}

fn race(work: &'static str, runners: impl Into<Vec<Runner>>) -> Race {
    Race {
        work,
        target: 1.02,
        runners: runners.into(),
    }
}

fn builders<A, B, C>(work: &'static str, (ours, by_hand, bon): (A, B, C)) -> Race
where
    A: Fn(()) -> Address + 'static,
    B: Fn(()) -> Address + 'static,
    C: Fn(()) -> Address + 'static,
{
    race(
        work,
        [
            runner("beans", move || ours(())),
            runner("by hand", move || by_hand(())),
            runner("bon", move || bon(())),
        ],
    )
}

/// Calls `make` as a function that is compiled apart.
fn apart(make: fn(String, String, String, u32) -> Address) -> impl Fn(()) -> Address {
    move |()| black_box(make)(String::new(), String::new(), String::new(), 7)
}

#[allow(
    clippy::useless_conversion,
    reason = "one macro serves for `&str` and `String`"
)]
fn races() -> [Race; 5] {
    let ann = &*Box::leak(Box::new(person(1)));
    let people = beans_benches::data::Person::meta();
    fn text() -> String {
        black_box(String::new())
    }
    let (ours, by_hand, bon) = addresses!(|a: String, b: String, c: String, n: u32| a, b, c, n);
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
        builders(
            "typed builder, given a function's `String` arguments",
            (apart(ours), apart(by_hand), apart(bon)),
        ),
        builders(
            "typed builder, given `&str`",
            addresses!(
                |_none: ()| black_box("High St"),
                black_box("Leeds"),
                black_box("LS1"),
                black_box(7)
            ),
        ),
        builders(
            "typed builder, given an opaque `String::new()` in each call",
            addresses!(|_none: ()| text(), text(), text(), black_box(7)),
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
    println!("| work | beans | by hand | bon | ratio | target |\n|---|---|---|---|---|---|");
    for (number, race) in races().iter().enumerate() {
        let (ours, theirs) = (count(number, 0)?, count(number, 1)?);
        let bon = match race.runners.len() {
            2 => String::new(),
            _ => format!("{:.1}", count(number, 2)?),
        };
        println!(
            "| {} | {ours:.1} | {theirs:.1} | {bon} | {} |",
            race.work,
            verdict(ours / theirs, race.target)
        );
    }
    Ok(())
}
