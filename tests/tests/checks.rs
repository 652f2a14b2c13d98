//! Scratch.
#[path = "../src/builders/mod.rs"]
mod builders;
#[path = "../src/promises/mod.rs"]
mod promises;
#[path = "../src/routes.rs"]
mod routes;
