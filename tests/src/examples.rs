//! Each example, run as the README says, prints what `examples/expected/NAME.txt` holds.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub(crate) fn run(example: &str, arguments: &[&Path]) -> Output {
    Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--example", example, "--"])
        .args(arguments)
        .current_dir(root())
        .output()
        .unwrap()
}

pub(crate) fn printed(output: &Output) -> String {
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout.clone()).unwrap()
}

#[test]
fn every_example_prints_what_is_expected() {
    let manifest = ["examples", "examples/rest_api"]
        .map(|package| fs::read_to_string(root().join(package).join("Cargo.toml")).unwrap());
    let names: Vec<_> = manifest
        .iter()
        .flat_map(|text| text.split("[[example]]").skip(1))
        .map(|entry| entry.split('"').nth(1).unwrap())
        .collect();
    assert!(names.contains(&"portfolio") && names.contains(&"rest_api"));
    for name in names {
        let expected =
            fs::read_to_string(root().join(format!("examples/expected/{name}.txt"))).unwrap();
        assert_eq!(
            printed(&run(name, &[])),
            expected.replace("\r\n", "\n"),
            "{name}"
        );
    }
}
