//! Prints the tables of `docs/reference/performance.md`. An argument picks one: `speed`, `width`,
//! `instructions`, `memory`, `compile` or `first-build`; a second picks the rows of `speed` that contain it.

mod compile;
mod first_build;
mod instructions;

use std::process::Command;

use beans_benches::data::PEOPLE;
use beans_benches::race::{Race, best_times, duration, verdict};
use beans_benches::rows;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (table, rows) = (
        arguments.first(),
        arguments.get(1).map_or("", String::as_str),
    );
    if table.is_some_and(|table| table == instructions::UNDER_CALLGRIND) {
        return instructions::repeat(&arguments[1..]);
    }
    let tables: [(&str, &dyn Fn() -> Outcome); 6] = [
        ("speed", &|| speed(rows)),
        ("width", &width),
        ("instructions", &instructions::print),
        ("memory", &memory),
        ("compile", &compile::print),
        ("first-build", &first_build::print),
    ];
    for (name, print) in tables {
        if table.is_none_or(|table| table == name) {
            println!("\n## {name}\n");
            print()?;
        }
    }
    Ok(())
}

/// Our time, the peers' times as text, and our ratio to the best of them.
fn run(race: &mut Race) -> (f64, String, f64) {
    let times = best_times(&mut race.runners);
    let peers = race.runners.iter().zip(&times).skip(1);
    let peers: Vec<_> = peers
        .map(|(peer, time)| format!("{} {}", peer.name, duration(*time)))
        .collect();
    (
        times[0],
        peers.join(", "),
        times[0] / times[1..].iter().copied().fold(f64::INFINITY, f64::min),
    )
}

fn speed(only: &str) -> Outcome {
    println!(
        "| work | beans | peers | ratio | target | at 10× the data: our time, the peer's, ratio |\n|---|---|---|---|---|---|"
    );
    let mut larger = None;
    for mut race in rows::access::races()
        .into_iter()
        .chain(rows::book::races(PEOPLE))
        .chain(rows::everyday::races())
        .chain(rows::structures::races(PEOPLE))
        .chain(rows::shapes::races(PEOPLE))
    {
        if !race.work.contains(only) {
            continue;
        }
        let (ours, peers, ratio) = run(&mut race);
        let mut growth = String::new();
        if only.is_empty() {
            let larger = larger.get_or_insert_with(|| rows::book::races(10 * PEOPLE));
            if let Some(larger) = larger.iter_mut().find(|larger| larger.work == race.work) {
                let (time, _, larger_ratio) = run(larger);
                let (our_growth, their_growth) =
                    (time / ours, (time / larger_ratio) / (ours / ratio));
                growth = format!("{our_growth:.1}×, {their_growth:.1}×, {larger_ratio:.2}×");
            }
        }
        println!(
            "| {} | {} | {peers} | {} | {growth} |",
            race.work,
            duration(ours),
            verdict(ratio, race.target)
        );
    }
    Ok(())
}

fn width() -> Outcome {
    println!("| work | 200 properties | 20 properties | ratio | target |\n|---|---|---|---|---|");
    for mut race in rows::wide::races() {
        let (wide, _, ratio) = run(&mut race);
        println!(
            "| {} | {} | {} | {} |",
            race.work,
            duration(wide),
            duration(wide / ratio),
            verdict(ratio, race.target)
        );
    }
    Ok(())
}

/// The counting allocator would slow the timed jobs, so it lives in a program of its own.
fn memory() -> Outcome {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--quiet", "--release", "--bin", "memory"])
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    print!("{}", succeed(&mut cargo)?);
    Ok(())
}

/// Runs a command that must succeed, and gives what it printed.
fn succeed(command: &mut Command) -> Outcome<String> {
    let output = command
        .output()
        .map_err(|error| format!("{command:?}: {error}"))?;
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() {
        Ok(printed)
    } else {
        Err(format!("{command:?}:\n{printed}").into())
    }
}
