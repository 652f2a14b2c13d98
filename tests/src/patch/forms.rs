//! Types whose documents have a form of their own. Patches and merges go by the Rust structure.

use std::collections::{BTreeMap, BTreeSet};

use beans::{ErrorKind, Patch, assert_same, json, merge, prelude::*};

use super::{patch, refusal};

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

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entity {
    #[bean(id)]
    id: u8,
    revision: u8,
}

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Audited {
    #[bean(flatten)]
    entity: Entity,
}

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Job {
    #[bean(flatten)]
    base: Audited,
    done: bool,
}

fn job(id: u8, revision: u8, done: bool) -> Job {
    let entity = Entity { id, revision };
    let base = Audited { entity };
    Job { base, done }
}

#[test]
fn a_flattened_id_matches_and_names_the_outer_bean() {
    let left = vec![job(1, 0, false), job(2, 0, false)];
    let right = vec![job(2, 1, true), job(1, 0, false), job(3, 0, false)];
    let lines = log(&left, &right);
    let paths: Vec<_> = lines
        .iter()
        .map(|line| line.split(':').next().unwrap())
        .collect();
    assert_eq!(
        paths,
        [
            "[id=2].base.entity.revision",
            "[id=2].done",
            "[id=1]",
            "[id=3]"
        ]
    );
    assert_eq!(beans::get_as::<bool>(&right, paths[1]).unwrap(), &true);
    let mut now = vec![job(9, 0, false), job(1, 0, false), job(2, 0, false)];
    let edit = stored(&left, &vec![job(1, 0, false), job(2, 0, true)]);
    assert_eq!(refusal(&edit, now.clone()).kind(), ErrorKind::Conflict);
    edit.rebase(&now).unwrap().apply(&mut now).unwrap();
    assert_eq!(now, [job(9, 0, false), job(1, 0, false), job(2, 0, true)]);
}

#[test]
fn an_edit_stays_with_the_bean_that_has_its_flattened_id() {
    fn check<T: Modeled + Clone>(place: fn(Job) -> T) {
        let [base, done, other] = [job(2, 0, false), job(2, 0, true), job(3, 0, false)].map(place);
        assert_eq!(
            merge(&base, &done, &other).err().unwrap().kind(),
            ErrorKind::Conflict
        );
        assert_eq!(
            refusal(&stored(&base, &done), other.clone()).kind(),
            ErrorKind::Conflict
        );
        assert_eq!(
            refusal(&stored(&base, &other), done.clone()).kind(),
            ErrorKind::Conflict
        );
        let merged = merge(&base, &done, &place(job(2, 1, false))).unwrap();
        assert_same!(merged, place(job(2, 1, true)));
        log(&base, &other);
    }

    check(|job| (job,));
    check(Some);
    check(|job| [job]);
    check(|job| vec![job]);
    check(|job| BTreeMap::from([(0, job)]));
    check(|job| BTreeSet::from([job]));
}

#[test]
fn the_flattened_id_of_the_root_is_the_callers() {
    let [base, done, mut other] = [job(2, 0, false), job(2, 1, true), job(3, 0, false)];
    assert_eq!(merge(&base, &done, &other).unwrap(), job(3, 1, true));
    stored(&base, &done).apply(&mut other).unwrap();
    assert_eq!(other, job(3, 1, true));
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
