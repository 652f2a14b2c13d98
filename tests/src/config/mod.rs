//! Configuration in layers.

mod defaults;
mod explain;
mod faults;
mod files;
mod growth;
mod merging;
mod names;
mod secrets;
mod text;
mod variants;
mod versions;

use std::collections::BTreeMap;
use std::fmt::Debug;

use beans::{Bean, Layers, Modeled};

#[derive(Bean, Clone, Debug, PartialEq)]
struct Config {
    #[bean(range = 1024.., default = 8080, alias = "listen")]
    port: u16,
    #[bean(default)]
    debug: bool,
    #[bean(default = Db { host: "db".into(), pool_size: 5 })]
    db: Db,
    #[bean(default)]
    pools: Vec<Pool>,
    #[bean(default)]
    shards: BTreeMap<String, Pool>,
    #[bean(default)]
    tags: Vec<String>,
    admin_port: Option<u16>,
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Db {
    #[bean(default = "x".into(), not_blank)]
    host: String,
    #[bean(default = 1, range = 1.., alias = "size")]
    pool_size: u32,
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Pool {
    #[bean(range = 1..)]
    size: u32,
    #[bean(default)]
    max_size: u32,
}

fn pool(size: u32, max_size: u32) -> Pool {
    Pool { size, max_size }
}

fn toml<T: Modeled>(text: &str) -> Layers<T> {
    Layers::new().toml("app.toml", text)
}

fn vars<T: Modeled>(pairs: &[(&str, &str)]) -> Layers<T> {
    Layers::new().vars("APP_", pairs.iter().copied())
}

/// The path, the code and the origin of each fault.
#[track_caller]
fn faults<T: Modeled + Debug>(layers: Layers<T>) -> Vec<String> {
    let error = layers.build().unwrap_err();
    let violations = error.violations().iter();
    violations
        .map(|v| format!("{} {} {}", v.path(), v.code(), v.origin().unwrap_or("-")))
        .collect()
}

#[track_caller]
fn message<T: Modeled + Debug>(layers: Layers<T>) -> String {
    layers.build().unwrap_err().to_string()
}
