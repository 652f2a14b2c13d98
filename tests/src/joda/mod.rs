//! What is particular to the three formats of Joda-Beans.

mod bad_input;
mod dialect;
mod fixtures;
mod real_files;
mod saved;
mod spellings;
mod wire;
