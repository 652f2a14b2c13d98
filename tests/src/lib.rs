//! What a user of `beans` can observe: a module for each topic, in one test binary.
#![cfg(test)]

mod builders;
mod derive;
mod examples;
mod integrations;
mod model;
mod json;
mod queries;
