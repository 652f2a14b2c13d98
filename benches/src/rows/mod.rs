//! The jobs. Each checks once that all its runners give the same result.

pub mod access;
pub mod book;
mod codec;
pub mod shapes;
pub mod wide;
