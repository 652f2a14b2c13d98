//! What figment, config-rs and beans make of the same file and variables, for the table in
//! `docs/guide/alternatives.md`. It runs itself once for each case, since figment reads only the real
//! environment.

use std::env;
use std::error::Error;
use std::fmt::Display;
use std::process::Command;

use beans::{Bean, Layers};
use figment::Figment;
use figment::providers::{Env, Format, Toml};
use serde::Deserialize;

#[derive(Deserialize, Bean, Debug, Default)]
#[bean(serde)]
#[serde(default)]
struct Settings {
    #[serde(alias = "listen")]
    port: Option<u16>,
    tags: Vec<String>,
    db: Db,
}

#[derive(Deserialize, Bean, Debug, Default)]
#[bean(serde)]
#[serde(default)]
struct Db {
    pool_size: u32,
    #[bean(secret)]
    password: String,
}

/// A file, and variables.
const CASES: [(&str, &[(&str, &str)]); 9] = [
    ("", &[("APP_DB_POOL_SIZE", "9")]),
    ("", &[("APP_DB__POOL_SIZE", "9")]),
    ("", &[("APP_DB__PASSWORD", "007")]),
    ("", &[("APP_TAGS", "a,b")]),
    ("port = 1", &[("APP_PORT", "")]),
    ("listen = 1", &[("APP_PORT", "2")]),
    ("prot = 1", &[]),
    ("port = 'x'", &[("APP_DB__POOL_SIZE", "y")]),
    ("db.password = hunter2", &[]),
];

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(file) = env::args().nth(1) {
        load(&file);
        return Ok(());
    }
    for (file, variables) in CASES {
        println!("\n{file:?} with {variables:?}");
        let mut case = Command::new(env::current_exe()?);
        case.arg(file).env_clear().envs(variables.iter().copied());
        case.status()?;
    }
    Ok(())
}

fn load(file: &str) {
    let variables = Env::prefixed("APP_").split("__");
    let figment = Figment::from(Toml::string(file)).merge(variables);
    show("figment", figment.extract());

    let variables = config::Environment::with_prefix("APP")
        .prefix_separator("_")
        .separator("__");
    let config = config::Config::builder()
        .add_source(config::File::from_str(file, config::FileFormat::Toml))
        .add_source(variables);
    show(
        "config-rs",
        config.build().and_then(config::Config::try_deserialize),
    );

    show(
        "beans",
        Layers::new().toml("app.toml", file).env("APP_").build(),
    );
}

fn show(name: &str, loaded: Result<Settings, impl Display>) {
    match loaded {
        Ok(settings) => println!("  {name:9} {settings:?}"),
        Err(error) => println!("  {name:9} error: {}", error.to_string().replace('\n', " ")),
    }
}
