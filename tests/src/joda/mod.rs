//! What is particular to the three formats of Joda-Beans.

mod bad_input;
mod close;
mod declared;
mod dialect;
mod fixtures;
mod guava;
mod hierarchies;
mod real_files;
mod saved;
mod spellings;
mod superclasses;
mod times;
mod wire;
