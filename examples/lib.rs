//! Programs to copy. Run one with `cargo run --example NAME`.
