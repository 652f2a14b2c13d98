//! The input is a patch of either kind, or two documents on a line each.

use beans::{ErrorKind, Result, Value, json};

use crate::laws::{Subject, all_or_nothing, assert_equal, lines};
use crate::shop::{SAMPLE, Shop};

/// Applies the patch to a typed bean and to its JSON, or makes the patch between the documents.
pub fn run(input: &[u8]) {
    let Ok(input) = str::from_utf8(input) else {
        return;
    };
    if let [left, right] = lines(input)
        && let (Ok(from), Ok(to)) = (json::from_str::<Value>(left), json::from_str(right))
    {
        round_trip(&from, &to);
        let _ = all_or_nothing(&from, input, |value| json::apply_patch(value, right));
        let _ = all_or_nothing(&from, input, |value| json::apply_merge_patch(value, right));
        if let (Ok(from), Ok(to)) = (json::from_str::<Shop>(left), json::from_str::<Shop>(right))
            && from.id == to.id
        {
            round_trip(&from, &to);
        }
    } else if input.starts_with('[') {
        apply(input, json::apply_patch, json::apply_patch);
    } else {
        apply(input, json::apply_merge_patch, json::apply_merge_patch);
    }
}

type Apply<T> = fn(&mut T, &str) -> Result<()>;

fn apply(patch: &str, to_bean: Apply<Shop>, to_json: Apply<Value>) {
    let before = &*SAMPLE;
    let Ok(after) = all_or_nothing(before, patch, |shop| to_bean(shop, patch)) else {
        return;
    };
    assert_eq!(after.id, before.id, "a read-only property is kept");
    round_trip(before, &after);

    let plain: Value = by_json(before).expect("the sample is plain JSON");
    let patched = all_or_nothing(&plain, patch, |plain| to_json(plain, patch));
    if let Ok(expected) = patched.and_then(|plain| by_json(&plain)) {
        assert_equal(&after, &expected, "a patch works as if on the JSON");
    }
}

fn by_json<T: Subject>(value: &impl Subject) -> Result<T> {
    json::from_str(&json::to_string(value)?)
}

fn round_trip<T: Subject>(from: &T, to: &T) {
    let Ok(patch) = json::make_patch(from, to) else {
        return assert!(json::to_string(&(from.clone(), to.clone())).is_err());
    };
    match all_or_nothing(from, &patch, |value| json::apply_patch(value, &patch)) {
        Ok(patched) => assert_equal(&patched, to, &patch),
        Err(error) => assert!(error.kind() == ErrorKind::Limit, "{patch}: {error:?}"),
    }
}
