//! Settings in layers: built-in text, a file, environment variables, then arguments.
//!
//! `SHOP_SERVER_WORKERS=2 cargo run --example config -- server.port=9090 local.toml`

use std::env;
use std::process::ExitCode;
use std::time::Duration;

use beans::Layers;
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
    #[bean(default = Duration::from_secs(30))]
    idle_timeout: Duration,
    #[bean(default)]
    allowed_origins: Vec<String>,
}

#[derive(Bean)]
struct Database {
    url: String,
    #[bean(secret, length = 8..)]
    password: String,
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let arguments = arguments.iter().map(|argument| argument.to_string_lossy());
    let (settings, files): (Vec<_>, Vec<_>) = arguments.partition(|text| text.contains('='));

    let built_in = Layers::<Config>::new().toml("shop.toml", include_str!("shop.toml"));
    let mut layers = files
        .iter()
        .fold(built_in.clone(), |layers, file| layers.file(&**file))
        .env("SHOP_");
    for (path, text) in settings
        .iter()
        .filter_map(|setting| setting.split_once('='))
    {
        layers = layers.set(path, text);
    }
    // A service calls `build`, which gives the `Config`.
    match layers.explain() {
        Ok(lines) => println!("{lines}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }

    if settings.is_empty() && files.is_empty() {
        let mistakes = built_in
            .toml("local.toml", "[server]\nport = 80\nidle_timeout = 'soon'")
            .vars("SHOP_", [("SHOP_SERVER_WORKRES", "2")])
            .set("database.password", "hunter2");
        if let Err(error) = mistakes.build() {
            println!("\nWith a mistake in each layer, {error}");
        }
    }
    ExitCode::SUCCESS
}
