//! What `#[derive(Bean)]` accepts, and what its attributes do.

mod attributes;
mod compile_errors;
mod generics;
mod hygiene;
mod shapes;

use beans::MetaBean;

fn names(meta: &MetaBean) -> Vec<&'static str> {
    meta.properties().map(|property| property.name()).collect()
}
