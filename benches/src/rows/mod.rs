//! The jobs. Each checks once that all its runners give the same result.

pub mod access;
pub mod book;
pub mod wide;
