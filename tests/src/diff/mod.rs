//! The diff: its tree, list alignment and printed form.

mod alignment;
mod printed;
pub(crate) mod samples;
mod shortcuts;
mod tree;

use beans::{ChangeKind, Diff};

fn changes(diff: &Diff<'_>) -> Vec<(ChangeKind, String)> {
    let changes = diff.changes();
    changes
        .map(|change| (change.kind(), change.path().to_string()))
        .collect()
}
