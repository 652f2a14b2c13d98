//! Settings in layers: a TOML file, then environment variables, then `--set` arguments.
//!
//! `SHOP__SERVER__WORKERS=2 cargo run --example config -- --set server.port=9090`

use std::env;
use std::error::Error;

use beans::Value;
use beans::prelude::*;

#[derive(Bean)]
struct Config {
    #[bean(not_blank)]
    name: String,
    server: Server,
    database: Database,
}

#[derive(Bean)]
struct Server {
    #[bean(range = 1024..)]
    port: u16,
    #[bean(default = 4, range = 1..=64)]
    workers: u32,
}

#[derive(Bean)]
struct Database {
    url: String,
    #[bean(secret, validate = is_long)]
    password: String,
}

fn is_long(password: &str) -> Result<(), &'static str> {
    match password.len() {
        ..8 => Err("is shorter than 8 bytes"),
        _ => Ok(()),
    }
}

/// The layers are put together as a `Value`, so that only the result has to pass the checks. An
/// override stays text until `to`, which knows its type and whether it is a secret.
fn load(
    variables: impl IntoIterator<Item = (String, String)>,
    arguments: impl IntoIterator<Item = String>,
) -> Result<Config, Box<dyn Error>> {
    let mut settings: Value = toml::from_str(include_str!("shop.toml"))?;
    for (name, text) in variables {
        if let Some(name) = name.strip_prefix("SHOP__") {
            beans::set(&mut settings, name.to_lowercase().replace("__", "."), text)?;
        }
    }
    let mut arguments = arguments.into_iter();
    while let Some(flag) = arguments.next() {
        let setting = arguments.next().filter(|_| flag == "--set");
        let setting = setting.as_deref().and_then(|text| text.split_once('='));
        let (path, text) = setting.ok_or("expected --set PATH=VALUE")?;
        beans::set(&mut settings, path, text.to_owned())?;
    }
    Ok(settings.to()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let variables = env::vars_os()
        .filter_map(|(name, text)| Some((name.into_string().ok()?, text.into_string().ok()?)));
    let config = load(variables, env::args().skip(1))?;
    println!("{:#}", beans::display(&config));

    for (workers, arguments) in [
        ("16", "--set server.port=9090"),
        ("0", "--set server.port=80 --set database.password=hunter2"),
        ("16", "--set server.prot=9090"),
    ] {
        println!(
            "\nSHOP__SERVER__WORKERS={workers} {}",
            arguments.replace("hunter2", "…")
        );
        let variables = [("SHOP__SERVER__WORKERS".into(), workers.into())];
        match load(variables, arguments.split(' ').map(String::from)) {
            Ok(config) => println!("{}", beans::display(&config.server)),
            Err(error) => println!("{error}"),
        }
    }
    Ok(())
}
