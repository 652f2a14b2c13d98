//! The jobs. Each checks once that all its runners give the same result.

pub mod access;
pub mod book;
mod changes;
mod codec;
pub mod everyday;
pub mod shapes;
pub mod structures;
pub mod wide;
