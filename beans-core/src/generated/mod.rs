//! What the code that `#[derive(Bean)]` writes calls.

pub(crate) mod attributes;
pub(crate) mod builder_state;
pub(crate) mod debug;
pub(crate) mod model_cell;
#[cfg(feature = "regex")]
pub(crate) mod pattern;
pub(crate) mod setters;
pub(crate) mod tables;

pub use builder_state::Prefilled;
pub(crate) use tables::{bean_model, field, meta_bean, own_model};

mod with_serde;
