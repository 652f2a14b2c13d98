//! Input that is built to do harm: too deep, costly to refuse, or after a secret.

mod depth;
mod growth;
mod secrets;
mod work;
