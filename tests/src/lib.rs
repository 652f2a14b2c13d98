//! What a user of `beans` can observe: a module for each topic, in one test binary.
#![cfg(test)]

mod api;
mod builders;
mod compiled;
mod config;
mod derive;
mod diff;
mod direct_patches;
mod examples;
mod formats;
mod integrations;
mod joda;
mod json;
mod merge;
mod model;
mod patch;
mod portfolio;
mod promises;
mod queries;
mod routes;
mod serde_types;
mod shortcuts;
mod signatures;
mod untrusted;
