//! Listing the changes between two values, beside a comparison of two equal ones.

use std::hint::black_box;

use beans::Modeled;

use crate::race::{Race, runner};

pub(super) fn diff<T: Modeled + Clone + PartialEq>(
    work: &'static str,
    target: f64,
    left: &T,
    right: &T,
    changes: usize,
) -> Race {
    let (pair, equals) = ((left.clone(), right.clone()), (left.clone(), left.clone()));
    let list = move || {
        beans::diff(black_box(&pair.0), &pair.1)
            .changes()
            .map(black_box)
            .count()
    };
    assert_eq!(list(), changes);
    let runners = vec![
        runner("beans", list),
        runner("a full `PartialEq`", move || {
            *black_box(&equals.0) == equals.1
        }),
    ];
    Race {
        work,
        target,
        runners,
    }
}
