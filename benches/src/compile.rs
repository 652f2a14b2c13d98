//! What 200 derived structs of 10 fields cost to compile, and add to a program.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use beans_benches::race::{duration, verdict};

use crate::{Outcome, succeed};

const STRUCTS: usize = 200;
const ROUNDS: usize = 3;

/// A way to derive, and an expression that makes use of it on `value`, a `&T`. Without a use,
/// serde's generic code would be checked but never compiled.
struct Flavour {
    name: &'static str,
    attributes: &'static str,
    bound: &'static str,
    usage: &'static str,
}

const BEANS_USAGE: &str =
    "beans::json::from_str::<T>(&beans::json::to_string(value).unwrap()).is_ok()";

const FLAVOURS: [Flavour; 7] = [
    Flavour {
        name: "none",
        attributes: "",
        bound: "Sized",
        usage: "size_of_val(value) > 0",
    },
    Flavour {
        name: "beans",
        attributes: "#[derive(beans::Bean)]",
        bound: "beans::Bean",
        usage: BEANS_USAGE,
    },
    Flavour {
        name: "beans_immutable",
        attributes: "#[derive(beans::Bean)] #[bean(immutable)]",
        bound: "beans::Bean",
        usage: BEANS_USAGE,
    },
    Flavour {
        name: "serde",
        attributes: "#[derive(serde::Serialize, serde::Deserialize)]",
        bound: "serde::Serialize + serde::de::DeserializeOwned",
        usage: "serde_json::from_str::<T>(&serde_json::to_string(value).unwrap()).is_ok()",
    },
    Flavour {
        name: "bevy_reflect",
        attributes: "#[derive(bevy_reflect::Reflect)]",
        bound: "bevy_reflect::FromReflect",
        usage: "T::from_reflect(std::hint::black_box(value)).is_some()",
    },
    Flavour {
        name: "facet",
        attributes: "#[derive(facet::Facet)]",
        bound: "facet::Facet<'static>",
        usage: "std::hint::black_box((value, T::SHAPE)).1.type_identifier.is_empty()",
    },
    Flavour {
        name: "bon",
        attributes: "#[derive(bon::Builder)]",
        bound: "Sized",
        usage: "size_of_val(value) > 0",
    },
];

/// A library of the structs. With `used`, a program that also makes use of each.
fn source(flavour: &Flavour, used: bool) -> String {
    const TYPES: [&str; 10] = [
        "u64",
        "String",
        "String",
        "u32",
        "f64",
        "bool",
        "Option<String>",
        "Vec<String>",
        "i64",
        "Option<u32>",
    ];
    let Flavour {
        attributes,
        bound,
        usage,
        ..
    } = flavour;
    let fields: String = TYPES
        .iter()
        .enumerate()
        .map(|(n, of)| format!("field_{n}: {of}, "))
        .collect();
    let mut code = String::from("#![allow(dead_code)]\n");
    code.extend((0..STRUCTS).map(|n| format!("{attributes} pub struct S{n} {{ {fields}}}\n")));
    if used {
        code += &format!(
            "fn use_one<T: {bound}>() {{ if let Some(value) = std::hint::black_box(None::<&T>) {{ assert!({usage}); }} }}\n"
        );
        code += &format!(
            "fn main() {{ {} }}",
            (0..STRUCTS)
                .map(|n| format!("use_one::<S{n}>(); "))
                .collect::<String>()
        );
    }
    code
}

/// A scratch package with this one's dependencies, in which each flavour is an example.
struct Package {
    folder: PathBuf,
    target: PathBuf,
}

impl Package {
    fn create() -> Outcome<Self> {
        let here = Path::new(env!("CARGO_MANIFEST_DIR"));
        let target = std::env::current_exe()?
            .ancestors()
            .nth(2)
            .ok_or("no target folder")?
            .to_owned();
        let folder = target.join("derive-cost");
        fs::create_dir_all(folder.join("examples"))?;
        let beans = format!("{:?}", here.join("../beans"));
        let mut manifest =
            fs::read_to_string(here.join("Cargo.toml"))?.replace("\"../beans\"", &beans);
        manifest = manifest
            .replace("default-run", "# default-run")
            .replace("beans-benches", "derive-cost");
        for Flavour { name, .. } in &FLAVOURS {
            manifest += &format!("\n[[example]]\nname = \"with_{name}\"\ncrate-type = [\"lib\"]\n");
        }
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(here.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        for flavour in &FLAVOURS {
            fs::write(
                folder.join(format!("examples/with_{}.rs", flavour.name)),
                "",
            )?;
        }
        Ok(Self { folder, target })
    }

    /// Compiles one flavour afresh, and gives the seconds that took and the program's path.
    fn build(&self, flavour: &Flavour, used: bool, profile: &str) -> Outcome<(f64, PathBuf)> {
        let example = format!("{}_{}", if used { "using" } else { "with" }, flavour.name);
        fs::write(
            self.folder.join(format!("examples/{example}.rs")),
            source(flavour, used),
        )?;
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([
                "rustc",
                "--quiet",
                "--profile",
                profile,
                "--example",
                &example,
                "--target-dir",
            ])
            .arg(&self.target);
        cargo.args([
            "--",
            "-C",
            if profile == "dev" {
                "debuginfo=2"
            } else {
                "strip=symbols"
            },
        ]);
        let start = Instant::now();
        succeed(
            cargo
                .env("CARGO_INCREMENTAL", "0")
                .current_dir(&self.folder),
        )?;
        Ok((
            start.elapsed().as_secs_f64(),
            self.target.join("release/examples").join(example),
        ))
    }
}

pub fn print() -> Outcome {
    let package = Package::create()?;
    let mut best = [[f64::INFINITY; 2]; FLAVOURS.len()];
    package.build(&FLAVOURS[0], false, "dev")?;
    for _ in 0..ROUNDS {
        for (flavour, best) in FLAVOURS.iter().zip(&mut best) {
            for (used, best) in [false, true].into_iter().zip(best) {
                *best = best.min(package.build(flavour, used, "dev")?.0);
            }
        }
    }
    let size = |flavour| -> Outcome<u64> {
        Ok(fs::metadata(package.build(flavour, true, "release")?.1)?.len())
    };
    let empty = size(&FLAVOURS[0])?;
    println!(
        "| derive | debug build | with each type used | added to a release program |\n|---|---|---|---|"
    );
    for (flavour, [alone, used]) in FLAVOURS.iter().zip(best) {
        let added = size(flavour)?.saturating_sub(empty) / 1024;
        println!(
            "| {} | {} | {} | {added} KiB |",
            flavour.name.replace("s_i", "s, i"),
            duration(alone),
            duration(used)
        );
    }
    let [_, beans, immutable, serde, _, facet, bon] = best;
    println!("\n| debug build | ratio | target |\n|---|---|---|");
    println!(
        "| beans against serde's two derives | {} |",
        verdict(beans[0] / serde[0], 0.6)
    );
    println!(
        "| the same, with each type used | {} |",
        verdict(beans[1] / serde[1], 0.6)
    );
    println!(
        "| immutable beans against facet and bon together | {} |",
        verdict(immutable[0] / (facet[0] + bon[0]), 0.8)
    );
    Ok(())
}
