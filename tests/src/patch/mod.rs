//! Patches: applied, inverted, refused and stored.

mod apply;
mod fixtures;
mod forms;
mod log;
mod many_keys;
mod rebase;
mod stale;
mod stored;
mod targets;

use beans::{Error, Modeled, Patch, Value};

fn patch<T: Modeled>(left: &T, right: &T) -> Patch {
    beans::diff(left, right).to_patch()
}

/// The error of a patch that must leave its target as it was.
fn refusal<T: Modeled>(patch: &Patch, mut target: T) -> Error {
    let before = Value::of(&target);
    let error = patch.apply(&mut target).unwrap_err();
    beans::assert_same!(Value::of(&target), before);
    error
}
