//! Values from and for clients.

mod cases;
mod faults;
mod guards;
mod identity;
mod problems;
mod schemas;
mod secrets;
mod shapes;

use std::fmt::Debug;

use beans::{ErrorKind, Modeled, Result, api};

/// Each violation as its pointer and its code.
#[track_caller]
fn told<T: Debug>(result: Result<T>) -> Vec<String> {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid, "{error}");
    assert_eq!(api::Problem::from(&error).status(), 422, "{error}");
    let violations = error.violations().iter();
    let mut all: Vec<_> = violations
        .map(|one| format!("{} {}", one.pointer(), one.code()))
        .collect();
    all.sort();
    all
}

#[derive(Clone, Copy, Debug)]
enum Request<'a> {
    Put(&'a str),
    Merge(&'a str),
    /// The operations of a JSON Patch, without the list around them.
    Patch(&'a str),
}

use Request::{Merge, Patch, Put};

trait Stored: Modeled + Clone + Debug + PartialEq {
    /// The value after a request. One that is refused must leave it as it was.
    #[track_caller]
    fn after(&self, request: Request<'_>) -> Result<Self> {
        let mut value = self.clone();
        let result = match request {
            Put(body) => api::replace(&mut value, body),
            Merge(body) => api::merge_patch(&mut value, body),
            Patch(operations) => api::patch(&mut value, format!("[{operations}]")),
        };
        assert!(
            result.is_ok() || value == *self,
            "{request:?} left {value:?}"
        );
        result.map(|()| value)
    }

    /// What it is shown as can be sent back in every way, and changes nothing.
    #[track_caller]
    fn assert_is_shown_as(&self, expected: &str) {
        let shown = api::to_string(self).unwrap();
        assert_eq!(shown, expected);
        let whole = format!(
            r#"{{"op":"test","path":"","value":{shown}}},{{"op":"replace","path":"","value":{shown}}}"#
        );
        for request in [Put(&shown), Merge(&shown), Patch(&whole), Patch("")] {
            let after = self.after(request);
            assert_eq!(after.as_ref().ok(), Some(self), "{request:?}: {after:?}");
        }
    }
}

impl<T: Modeled + Clone + Debug + PartialEq> Stored for T {}

/// Derives what [`Stored`] needs.
macro_rules! stored {
    ($($item:item)*) => {$(
        #[derive(beans::Bean, Clone, Debug, PartialEq)]
        $item
    )*};
}

use stored;
