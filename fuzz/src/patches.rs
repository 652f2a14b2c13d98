//! The input is a stored patch in plain JSON, or three documents on a line each.

use beans::{ErrorKind, Patch, Result, Value, joda_json, json};

use crate::laws::{Subject, all_or_nothing, assert_comes_back, assert_equal, assert_valid, lines};
use crate::shop::{SAMPLE, SAMPLE_VALUE, SECRETS};
use crate::{Format, Shop};

/// Applies and inverts the patch, or checks the laws of diff, patch and merge on the documents.
pub fn run(input: &[u8]) {
    let Ok(input) = str::from_utf8(input) else {
        return;
    };
    if let Ok(patch) = json::from_str::<Patch>(input) {
        assert_comes_back(Format::Json, &patch);
        assert_equal(&patch.invert().invert(), &patch, "inverting twice");
        assert!(patch.changes().len() >= patch.len());
        for patch in [patch.invert(), patch] {
            apply(&patch, &*SAMPLE_VALUE, input);
            apply(&patch, &*SAMPLE, input);
        }
        return;
    }
    let documents = lines(input);
    laws(documents.map(json::from_str::<Shop>), input);
    // Joda JSON can say that a `Value` is a set or a map, or has a type.
    laws(documents.map(joda_json::from_str::<Value>), input);
}

fn apply<T: Subject>(patch: &Patch, before: &T, input: &str) {
    let _ = all_or_nothing(before, input, |value| patch.rebase(value)?.apply(value));
    if let Ok(after) = all_or_nothing(before, input, |value| patch.apply(value)) {
        let _ = all_or_nothing(&after, input, |value| patch.invert().apply(value));
        round_trip(before, &after, input);
        // The patch itself may have copied a secret to where it is none.
        let log = format!("{:?}", beans::diff(before, &after).to_log());
        assert!(
            SECRETS
                .iter()
                .all(|secret| !log.contains(secret) || input.contains(secret)),
            "{log}"
        );
    }
}

fn laws<T: Subject>(values: [Result<T>; 3], input: &str) {
    let [Ok(base), Ok(ours), theirs] = values else {
        return;
    };
    round_trip(&base, &ours, input);
    for (left, right) in [(&base, &ours), (&ours, &base), (&ours, &ours)] {
        let merged = beans::merge(&base, left, right).expect("one change does not clash");
        assert_equal(&merged, &ours, "merging one change");
    }
    if let Ok(theirs) = theirs {
        beans::merge(&base, &ours, &theirs)
            .iter()
            .for_each(assert_valid);
        let patch = beans::diff(&base, &ours).to_patch();
        let _ = all_or_nothing(&theirs, input, |value| patch.apply(value));
        let _ = all_or_nothing(&theirs, input, |value| patch.rebase(value)?.apply(value));
    }
}

fn round_trip<T: Subject>(left: &T, right: &T, input: &str) {
    let (diff, equal) = (beans::diff(left, right), beans::equal(left, right));
    assert_eq!(diff.changes().next().is_none(), equal, "{diff}");
    assert_eq!(beans::compare(left, right).is_eq(), equal);
    assert_eq!(
        beans::compare(left, right),
        beans::compare(right, left).reverse()
    );

    let stored = json::to_string(&diff.to_patch()).expect("any patch can be stored");
    let law = format!("{diff}\n{stored}");
    let read = json::from_str::<Patch>(&stored);
    let both_ways = |patch: Patch| {
        assert_eq!(patch.is_empty(), equal, "{law}");
        assert_eq!(patch.changes(), diff.to_log(), "{law}");
        assert!(patch.changes().len() >= patch.len(), "{law}");
        assert_eq!(patch.rebase(left)?, patch, "{law}");
        for (patch, from, to) in [(patch.invert(), right, left), (patch, left, right)] {
            let patched = all_or_nothing(from, input, |value| patch.apply(value))?;
            assert_equal(&patched, to, &law);
        }
        Ok(())
    };
    for result in [both_ways(diff.to_patch()), read.and_then(both_ways)] {
        if let Err(error) = result {
            assert!(error.kind() == ErrorKind::Limit, "{law}: {error:?}");
        }
    }
}
