//! The comparison with a tolerance for floats.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Diff, DiffKind, Status};
use crate::error::MASK;
use crate::model::{Ref, Shape};
use crate::path::{Path, Step};

/// As [`assert_same!`](crate::assert_same), but two floats count as the same if they are at most `tolerance` apart. A
/// message may follow the tolerance.
///
/// Needs the feature `diff`.
///
/// Elements of lists are paired by their places. The keys of maps and the members of sets have to be
/// equal.
///
/// # Panics
///
/// If the values differ, with a line for each difference.
///
/// ```
/// beans::assert_close!(vec![0.1 + 0.2, f64::NAN], vec![0.3, f64::NAN], 1e-9);
/// ```
#[macro_export]
macro_rules! assert_close {
    ($left:expr, $right:expr, $tolerance:expr $(,)?) => {
        $crate::assert_close!($left, $right, $tolerance, "the values differ")
    };
    ($left:expr, $right:expr, $tolerance:expr, $($message:tt)+) => {
        match (&$left, &$right) {
            (left, right) => {
                // A method call takes off any references that the operands already have.
                use $crate::Readable as _;
                let (left, right) = (left.__view().into(), right.__view().into());
                let tolerance = ::core::convert::Into::into($tolerance);
                if let ::core::option::Option::Some(far) = $crate::__private::generated::not_close(left, right, tolerance) {
                    ::core::panic!("{}:\n{}", ::core::format_args!($($message)+), far)
                }
            }
        }
    };
}

/// What differs by more than `tolerance`, one change a line, if anything does.
pub fn not_close(left: Ref<'_>, right: Ref<'_>, tolerance: f64) -> Option<String> {
    let mut lines = Vec::new();
    let mut pending = alloc::vec![(Vec::new(), Diff::new(left, right))];
    while let Some((steps, outer)) = pending.pop() {
        let diff = outer.contents();
        let is_paired = diff.left.is_some() && diff.right.is_some();
        let parts: Vec<_> = match diff.kind() {
            DiffKind::List if is_paired => by_place(&diff),
            DiffKind::Bean | DiffKind::Map if is_paired => {
                diff.children().map(|part| (part.step(), part)).collect()
            }
            _ if diff.status() == Status::Unchanged || is_close(&diff, tolerance) => continue,
            _ => {
                lines.push(line(steps, &diff));
                continue;
            }
        };
        pending.extend(parts.into_iter().rev().map(|(step, part)| {
            // A key can be a secret too.
            let step = step.filter(|_| !diff.is_secret());
            (steps.iter().cloned().chain(step).collect(), part)
        }));
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// A diff would pair the elements that are equal, and could leave apart those that are close.
fn by_place<'a>(list: &Diff<'a>) -> Vec<(Option<Step<'static>>, Diff<'a>)> {
    let [left, right] = [&list.left, &list.right].map(|side| {
        side.as_ref()
            .map(|list| list.present().parts())
            .unwrap_or_default()
    });
    let part = |at: usize| {
        let mut part = list.clone();
        (part.left, part.right) = (left.get(at).cloned(), right.get(at).cloned());
        (Some(Step::Index(at)), part)
    };
    (0..left.len().max(right.len())).map(part).collect()
}

fn is_close(diff: &Diff<'_>, tolerance: f64) -> bool {
    let float = |side: &Option<Ref<'_>>| match side.as_ref()?.view().present() {
        Shape::Leaf(leaf) => leaf.scalar().float(),
        _ => None,
    };
    let floats = float(&diff.left).zip(float(&diff.right));
    floats.is_some_and(|(left, right)| (left - right).abs() <= tolerance)
}

fn line(steps: Vec<Step<'static>>, diff: &Diff<'_>) -> String {
    let shown = |side: &Ref<'_>| match diff.is_secret() {
        true => MASK.into(),
        false => side.view().excerpt(),
    };
    let path = Path::from_raw(steps);
    let place = super::place(&path);
    match (
        diff.left.as_ref().map(shown),
        diff.right.as_ref().map(shown),
    ) {
        (Some(left), Some(right)) => format!("{place}: {left} -> {right}"),
        (Some(left), None) => format!("{place}: removed {left}"),
        (None, right) => format!("{place}: added {}", right.unwrap_or_default()),
    }
}
