//! JSON Patch (RFC 6902) and JSON Merge Patch (RFC 7386).
//!
//! A patch speaks of a value's JSON, and may pass through states that no typed value can hold. So
//! it is first carried out on a draft of that JSON, which unfolds only where the patch leads. What
//! the draft has changed then becomes a plan, and the plan is applied in one transaction.

mod apply;
mod choice;
mod direct;
mod draft;
#[cfg(feature = "diff")]
mod indices;
#[cfg(feature = "diff")]
mod make;
mod measure;
mod members;
mod merge;
mod operation;
mod plan;
mod pointer;
mod sequence;
#[cfg(feature = "api")]
pub(crate) mod shown;
mod unclaimed;
mod unfold;

#[cfg(feature = "diff")]
pub use make::make_patch;

use beans_core::__private::formats::{Mode, ViewMut, edit};

use crate::io::input::without_mark;
use crate::json_tokens::Lexer;
use crate::{ReadOptions, Result, Writable};
use apply::Way;
use draft::Node;
use plan::Plan;

/// Applies a JSON Patch (RFC 6902) to a value, as if to its plain JSON. It is all or nothing.
///
/// Each bean that changes passes its `pre_build` and its checks once, after the last operation.
/// A property that is removed takes its default, or `None`. What the patch does not touch is left
/// alone, skipped fields included.
///
/// # Errors
///
/// `Syntax` for a malformed patch; `UnknownProperty` or `NoSuchElement` for a pointer that leads
/// nowhere; `Conflict` for a `test` that fails; `ReadOnly` for a change to a read-only or derived
/// property, and for a `copy`, `move` or `test` of a secret or of anything that holds one; `Limit`
/// if the value would grow or deepen out of proportion; and those of
/// [`from_slice`](crate::json::from_slice) for a result that is no valid value.
///
/// ```
/// let mut primes = vec![2_u8, 5];
/// beans::json::apply_patch(&mut primes, r#"[{"op": "add", "path": "/1", "value": 3}]"#)?;
/// assert_eq!(primes, [2, 3, 5]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn apply_patch<T: Writable + ?Sized>(value: &mut T, patch: &str) -> Result<()> {
    if applies_directly(value.__view_mut(), patch, direct::operated) {
        return Ok(());
    }
    run(
        value.__view_mut(),
        patch,
        &operation::OPTIONS,
        |root, json| operation::apply_all(root, json, &mut |error, _| Err(error)),
    )
}

/// Applies a JSON Merge Patch (RFC 7386) to a value, as [`apply_patch`] does a JSON Patch. A
/// read-only property may be given with the value that it has, unless it is a secret.
///
/// # Errors
///
/// Those of [`apply_patch`].
///
/// ```
/// let mut stock = std::collections::BTreeMap::from([("figs".to_owned(), 3_u32)]);
/// beans::json::apply_merge_patch(&mut stock, r#"{"figs": null, "limes": 7}"#)?;
/// assert_eq!(beans::json::to_string(&stock)?, r#"{"limes":7}"#);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn apply_merge_patch<T: Writable + ?Sized>(value: &mut T, patch: &str) -> Result<()> {
    if applies_directly(value.__view_mut(), patch, direct::merged) {
        return Ok(());
    }
    run(value.__view_mut(), patch, &ReadOptions::new(), merge::apply)
}

fn applies_directly(value: ViewMut<'_>, patch: &str, find: direct::Find) -> bool {
    let options = ReadOptions::new();
    options.check_size(patch.len()).is_ok()
        && direct::apply(value, Lexer::new(patch, &options, false), find)
}

fn run(
    value: ViewMut<'_>,
    patch: &str,
    options: &ReadOptions,
    carry_out: for<'a> fn(&mut Node<'a>, &mut Lexer<'_>) -> Result<()>,
) -> Result<()> {
    options.check_size(patch.len())?;
    let patch = without_mark(patch);
    let mut json = Lexer::new(patch, options, false);
    let mut draft = Node::original(value.view().into());
    let plan = carry_out(&mut draft, &mut json).and_then(|()| Plan::of(&draft));
    drop(draft);
    let applied = plan.and_then(|plan| match plan {
        Some(mut plan) => edit(value, Mode::Rebuild, |root| plan.apply(root, Way::START)),
        None => Ok(()),
    });
    applied.map_err(|error| error.in_text(patch.as_bytes()))
}
