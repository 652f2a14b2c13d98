//! Writing and reading one value in one format, beside a peer.

use std::rc::Rc;

use beans::Modeled;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::race::{Race, runner};

pub(super) struct Codec<T> {
    pub(super) name: &'static str,
    pub(super) write: fn(&T) -> Vec<u8>,
    pub(super) read: fn(&[u8]) -> T,
}

/// The name and the target of writing, and of reading.
type Jobs = [(&'static str, f64); 2];

pub(super) fn format<T: PartialEq + 'static>(
    value: &Rc<T>,
    jobs: Jobs,
    ours: Codec<T>,
    theirs: Codec<T>,
) -> [Race; 2] {
    let [mut writing, mut reading] = jobs.map(|(work, target)| Race {
        work,
        target,
        runners: Vec::new(),
    });
    for Codec { name, write, read } in [ours, theirs] {
        let (document, value) = (write(value), value.clone());
        assert!(read(&document) == *value, "{name}");
        writing.runners.push(runner(name, move || write(&value)));
        reading.runners.push(runner(name, move || read(&document)));
    }
    [writing, reading]
}

pub(super) fn plain_json<T: Modeled + Serialize + DeserializeOwned + PartialEq>(
    value: &Rc<T>,
    jobs: Jobs,
) -> [Race; 2] {
    let ours = Codec {
        name: "beans",
        write: |value| {
            beans::json::to_string(value)
                .expect("it is written")
                .into_bytes()
        },
        read: |bytes| beans::json::from_slice(bytes).expect("it is read"),
    };
    let theirs = Codec {
        name: "serde_json",
        write: |value| serde_json::to_vec(value).expect("it is written"),
        // Checking all of the UTF-8 first is serde_json's faster way.
        read: |bytes| serde_json::from_str(text(bytes)).expect("it is read"),
    };
    format(value, jobs, ours, theirs)
}

pub(super) fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("it is UTF-8")
}
