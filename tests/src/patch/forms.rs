//! Types whose documents have a form of their own. Patches and merges go by the Rust structure.

use std::collections::BTreeSet;

use beans::{Patch, assert_same, json, merge, prelude::*};

use super::patch;

fn stored<T: Modeled>(left: &T, right: &T) -> Patch {
    json::from_str(&json::to_string(&patch(left, right)).unwrap()).unwrap()
}

/// The log of a stored patch, once that has been seen to apply and to have the paths of the diff.
fn log<T: Modeled + Clone>(left: &T, right: &T) -> Vec<String> {
    let (patch, mut value) = (stored(left, right), left.clone());
    patch.rebase(&value).unwrap().apply(&mut value).unwrap();
    assert_same!(value, *right);
    let (diff, log) = (beans::diff(left, right), patch.changes());
    assert_eq!(
        json::to_string(&log).unwrap(),
        json::to_string(&diff.to_log()).unwrap()
    );
    let paths = log.iter().map(|entry| entry.path().clone());
    assert!(
        paths.eq(diff.changes().map(|change| change.id_path())),
        "{log:?}"
    );
    log.iter().map(ToString::to_string).collect()
}

#[test]
fn an_opaque_value_is_patched_and_merged_as_what_it_serializes_to() {
    #[derive(Bean, Clone, Debug)]
    #[bean(implement(PartialEq, Eq, Ord))]
    struct Host {
        #[bean(id, opaque)]
        address: std::net::Ipv4Addr,
        #[bean(opaque)]
        ports: Vec<std::ops::Range<u8>>,
    }

    let host = |ports: &[(u8, u8)]| Host {
        address: [10, 0, 0, 1].into(),
        ports: ports.iter().map(|(start, end)| *start..*end).collect(),
    };
    let [base, ours, theirs, both] = [
        &[(1, 2)][..],
        &[(1, 3)],
        &[(1, 2), (8, 9)],
        &[(1, 3), (8, 9)],
    ]
    .map(host);
    assert_eq!(
        log(&vec![base.clone()], &vec![ours.clone()]),
        [r#"[address="10.0.0.1"].ports[0].end: 2 -> 3"#]
    );
    assert_eq!(merge(&base, &ours, &theirs).unwrap(), both);
    let [base, ours, theirs, both] = [base, ours, theirs, both].map(|host| BTreeSet::from([host]));
    assert_eq!(merge(&base, &ours, &theirs).unwrap(), both);
}

#[test]
fn a_patch_holds_a_field_that_no_document_has_and_a_log_masks_it() {
    #[derive(Bean, Clone, Debug, PartialEq, serde::Serialize)]
    #[bean(serde)]
    #[serde(tag = "type")]
    enum Step {
        Login {
            #[serde(skip_serializing)]
            pin: u32,
        },
    }

    let [one, other] = [4711, 4812].map(|pin| Some(Step::Login { pin }));
    assert_eq!(log(&None, &one), ["(root): None -> Login { pin: *** }"]);
    assert_eq!(log(&one, &other), ["pin: *** -> ***"]);
}
