//! What a newcomer's first program costs to build from cold, beside the same on serde's stack.

use std::fs;
use std::path::Path;
use std::process::Command;

use beans_benches::race::verdict;

use crate::{Outcome, succeed};

/// The processor seconds of a debug and of a release build, and the stripped program's KiB.
type Costs = [f64; 3];

/// The processor time of the children that have ended, as Linux counts it.
fn children_seconds() -> Outcome<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let (_, fields) = stat
        .rsplit_once(')')
        .ok_or("no fields in /proc/self/stat")?;
    let ticks = fields
        .split_whitespace()
        .skip(13)
        .take(2)
        .map(str::parse::<f64>);
    Ok(ticks.sum::<Result<f64, _>>()? / 100.0)
}

fn costs(name: &str, dependencies: &str) -> Outcome<Costs> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = std::env::temp_dir().join(format!("beans-first-build-{name}"));
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(folder.join("src"))?;
    let manifest = format!(
        "[package]\nname = \"first\"\nedition = \"2024\"\n[workspace]\n\
         [profile.release]\nstrip = true\n[dependencies]\n{dependencies}"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(here.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::copy(
        here.join(format!("first-build/{name}.rs")),
        folder.join("src/main.rs"),
    )?;
    let cargo = |arguments: &[&str]| -> Outcome<f64> {
        let start = children_seconds()?;
        let mut cargo = Command::new(env!("CARGO"));
        // A dependency from a registry is not compiled incrementally, and one from a path would be.
        cargo
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", "target");
        succeed(cargo.args(arguments).current_dir(&folder))?;
        Ok(children_seconds()? - start)
    };
    cargo(&["fetch"])?;
    let times = [
        cargo(&["build", "--timings"])?,
        cargo(&["build", "--release", "--timings"])?,
    ];
    let program = folder.join("target/release/first");
    let arguments = [r#"{"name":"Sales","age":30,"tags":[]}"#, r#"{"age":31}"#];
    let printed = succeed(Command::new(&program).args(arguments))?;
    assert_eq!(
        printed.trim(),
        r#"{"name":"Sales","age":31,"nickname":null,"tags":[]}"#
    );
    Ok([
        times[0],
        times[1],
        fs::metadata(program)?.len() as f64 / 1024.0,
    ])
}

pub fn print() -> Outcome {
    let beans = Path::new(env!("CARGO_MANIFEST_DIR")).join("../beans");
    let with = |features: &str| {
        costs(
            "beans",
            &format!("beans = {{ path = {beans:?}, {features} }}"),
        )
    };
    let ours = with(r#"features = ["json"]"#)?;
    let lean = with(r#"default-features = false, features = ["derive", "json"]"#)?;
    let theirs = costs(
        "serde",
        r#"garde = { version = "*", features = ["derive"] }
json-patch = "*"
serde = { version = "1", features = ["derive"] }
serde_json = "1""#,
    )?;
    println!(
        "| from cold | beans | serde's stack | ratio | target | without `diff` |\n|---|---|---|---|---|---|"
    );
    let rows = [
        ("processor time of a debug build", "s", 1.0),
        ("processor time of a release build", "s", 1.2),
        ("size of the stripped program", "KiB", 1.3),
    ];
    for (row, (work, unit, target)) in rows.into_iter().enumerate() {
        let (ours, theirs, lean) = (ours[row], theirs[row], lean[row] / theirs[row]);
        let verdict = verdict(ours / theirs, target);
        println!("| {work} | {ours:.0} {unit} | {theirs:.0} {unit} | {verdict} | {lean:.2}× |");
    }
    Ok(())
}
