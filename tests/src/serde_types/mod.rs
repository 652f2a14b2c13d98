//! Types that follow serde's attributes. Serde's derive says what is right.

mod adapters;
mod agreement;
mod errors;
mod guarded;
mod oracle;
mod own_attributes;
mod own_impls;
mod samples;
mod versions;
