//! The typed builder, the accessors, and the checks as the derive writes them.

mod accessors;
mod checks;
mod options;
mod rules;
mod typed;

/// The path of each violation.
fn violated<T: std::fmt::Debug>(result: beans::Result<T>) -> Vec<String> {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), beans::ErrorKind::Invalid);
    error
        .violations()
        .iter()
        .map(|violation| violation.path().to_string())
        .collect()
}
