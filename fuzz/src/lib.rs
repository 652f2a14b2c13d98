//! The laws that the fuzzers check, a module for each subject. A broken law is a panic.
#![forbid(unsafe_code)]

pub mod clients;
mod format;
pub mod json_patches;
mod laws;
pub mod layers;
pub mod merges;
pub mod patches;
pub mod paths;
pub mod readers;
mod seeds;
mod shop;

pub use format::{Format, JODA, OTHERS};
pub use seeds::sow;
use shop::Shop;
