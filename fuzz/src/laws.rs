//! What holds of every value, error and change.

use std::fmt::Debug;

use beans::{Error, ErrorKind, Modeled, ReadOptions, Result, Value, json};

use crate::Format;
use crate::shop::SECRETS;

/// What the laws need of a value.
pub(crate) trait Subject: Modeled + Clone + Debug {}

impl<T: Modeled + Clone + Debug> Subject for T {}

#[track_caller]
pub(crate) fn assert_valid(value: &impl Subject) {
    beans::validate(value).expect("what the library makes passes its checks");
}

/// Equal by every operation that has a say.
#[track_caller]
pub(crate) fn assert_equal<T: Subject>(left: &T, right: &T, law: &str) {
    assert!(beans::equal(left, right), "{law}:\n{left:?}\n{right:?}");
    assert!(beans::compare(left, right).is_eq(), "{law}: compare");
    assert_eq!(beans::hash(left), beans::hash(right), "{law}: hash");
}

/// A message shows no secret of the sample, unless the input spells it out too.
#[track_caller]
pub(crate) fn assert_discreet(error: &Error, input: &str) {
    let message = error.to_string();
    for secret in SECRETS {
        assert!(
            !message.contains(secret) || input.contains(secret),
            "{message}"
        );
    }
}

/// Changes a copy, which is then valid, or else exactly as it was. [`exactly`] also shows what
/// `equal` passes over.
#[track_caller]
pub(crate) fn all_or_nothing<T: Subject>(
    before: &T,
    input: &str,
    change: impl FnOnce(&mut T) -> Result<()>,
) -> Result<T> {
    let mut after = before.clone();
    match change(&mut after) {
        Ok(()) => {
            assert_valid(&after);
            Ok(after)
        }
        Err(error) => {
            assert_discreet(&error, input);
            assert_eq!(exactly(&after), exactly(before), "after {error:?}");
            Err(error)
        }
    }
}

/// Text with the secrets, the ignored properties, the widths of numbers and the order of entries,
/// unless that is a hasher's: the patch that would add the value to a list.
fn exactly(value: &impl Subject) -> String {
    let (none, one) = (Vec::new(), vec![Value::of(value)]);
    json::to_string(&beans::diff(&none, &one).to_patch()).expect("any patch can be stored")
}

/// A writer may refuse a value, but what it writes comes back, unless it is too deep to read.
#[track_caller]
pub(crate) fn assert_comes_back<T: Subject>(format: Format, value: &T) {
    let Ok(document) = format.write(value) else {
        return;
    };
    let law = format!("{format:?} reads back {}", document.escape_ascii());
    match format.read(&document, &ReadOptions::new()).expect(&law) {
        Ok(read) => assert_equal(value, &read, &law),
        Err(error) => assert!(error.kind() == ErrorKind::Limit, "{law}: {error:?}"),
    }
}

/// The first `N` lines, and empty ones for those that are not there.
pub(crate) fn lines<const N: usize>(text: &str) -> [&str; N] {
    let mut lines = text.splitn(N, '\n');
    std::array::from_fn(|_| lines.next().unwrap_or_default())
}
