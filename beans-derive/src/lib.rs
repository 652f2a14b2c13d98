//! `#[derive(Bean)]`. Use it through the `beans` crate.
