//! A REST service with one struct for each resource, and no conversion code.
//!
//! ```text
//! cargo run --example rest_api              sends itself a few requests, and exits
//! cargo run --example rest_api -- --serve   stays up, on a free loopback port
//! ```

mod openapi;
mod resource;
mod tour;

use axum::Router;
use axum::routing::get;
use beans::prelude::*;
use tokio::net::TcpListener;

/// Someone who can sign in.
#[derive(Bean, Clone)]
struct User {
    #[bean(id, server_owned)]
    id: u64,
    #[bean(read_only, length = 1..=20)]
    login: String,
    #[bean(email)]
    email: Option<String>,
    #[bean(secret, length = 12..)]
    password: String,
}

/// Something to buy.
#[derive(Bean, Clone)]
struct Product {
    #[bean(id, server_owned)]
    id: u64,
    #[bean(not_blank)]
    name: String,
    #[bean(range = 1..)]
    cents: u32,
    #[bean(default, unique, each(length = 1..=20))]
    tags: Vec<String>,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut registry = beans::Registry::new();
    registry.register::<(User, Product)>();
    let document = openapi::document(&registry, &[("/users", "User"), ("/products", "Product")])?;
    let app = Router::new()
        .nest("/users", resource::routes::<User>())
        .nest("/products", resource::routes::<Product>())
        .route("/openapi.json", get(async || resource::json(document)));

    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    let server = tokio::spawn(axum::serve(listener, app).into_future());
    match std::env::args().nth(1).as_deref() {
        None => tokio::task::spawn_blocking(move || tour::run(address)).await??,
        Some("--serve") => {
            println!("http://{address}/openapi.json");
            server.await??;
        }
        Some(other) => return Err(format!("unknown argument `{other}`; try --serve").into()),
    }
    Ok(())
}
