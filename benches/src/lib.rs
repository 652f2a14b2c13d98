//! The data and the work that the benchmarks share.

pub mod data;
pub mod race;
pub mod rows;
