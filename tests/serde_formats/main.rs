//! The serde bridge, against the real crates of many formats.

mod cases;
mod formats;
mod shapes;
mod table;
