//! The violations that only a client can cause, and the error that it is given.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use crate::{Error, ErrorKind, MetaProperty, Violation};

/// The code of a `server_owned` property that has no value. No client is told it.
const UNSET: &str = "unset server_owned";

fn invalid(code: &'static str, message: &'static str) -> Error {
    Error::from_violations(ErrorKind::Invalid, vec![Violation::new(code, message)])
}

pub(super) fn read_only(property: &MetaProperty) -> Error {
    let message = match property.is_server_owned() {
        true => "is set by the server and cannot be changed",
        false => "is read-only and cannot be changed",
    };
    invalid("read_only", message)
}

pub(super) fn holds_read_only() -> Error {
    invalid(
        "read_only",
        "holds a read-only secret and cannot be replaced",
    )
}

pub(super) fn repeated_id() -> Error {
    invalid("unique", "must not repeat an id")
}

pub(super) fn look_alike() -> Error {
    invalid(
        "unique",
        "must not have elements that differ only in a secret",
    )
}

pub(super) fn unset() -> Error {
    invalid(
        UNSET,
        "is `server_owned`, and has neither a value nor a default",
    )
}

/// The error for the client. Places in the text are kept only if that `is_the_body`.
#[cold]
pub(super) fn told(error: Error, is_the_body: bool) -> Error {
    match error.kind() {
        ErrorKind::Invalid => {}
        _ if error.is_fatal() && is_the_body => return error,
        _ if error.is_fatal() => return error.without_location(),
        // Every fault of a body has become a violation, so the type is to blame.
        _ => return error.servers(),
    }
    let mut repeats = BTreeSet::new();
    let is_told = |violation: &&Violation| match violation.code() {
        "unique" => repeats.insert(violation.pointer()),
        code => code != UNSET,
    };
    let mut violations: Vec<_> = error.violations().iter().filter(is_told).cloned().collect();
    if violations.is_empty() {
        return error.servers();
    }
    violations.iter_mut().for_each(Violation::without_envelopes);
    let error = Error::from_violations(ErrorKind::Invalid, violations);
    if is_the_body {
        error
    } else {
        error.without_location()
    }
}
