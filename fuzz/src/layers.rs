//! The input is layers of a configuration, with a form feed between two. The first character of each
//! says what it is.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, Layers, Path, Value, json};

use crate::laws::{Subject, assert_discreet, assert_equal, assert_valid};
use crate::shop::{SAMPLE_VALUE, Shop};

/// The document shapes that a `Shop` lacks.
#[derive(Bean, Clone, Debug)]
struct Service {
    #[bean(default = Store::File { path: "data".into(), limit: Limit::Count(1) })]
    store: Store,
    #[bean(default)]
    steps: Vec<Step>,
    shop: Option<Box<Shop>>,
    #[bean(flatten)]
    retry: Option<Retry>,
    #[bean(flatten)]
    limits: BTreeMap<String, Limit>,
}

#[derive(Bean, Clone, Debug)]
#[bean(tag = "type")]
enum Store {
    Memory,
    File { path: String, limit: Limit },
    Again(Retry),
}

#[derive(Bean, Clone, Debug)]
#[bean(tag = "t", content = "c")]
enum Step {
    Stop,
    Pair(u8, bool),
    Keep(Store),
}

#[derive(Bean, Clone, Debug)]
#[bean(untagged)]
enum Limit {
    Count(#[bean(range = 1..)] u8),
    Name(String),
    Many(Vec<Limit>),
    Span { from: u8, until: Option<Box<Limit>> },
    Since { from: String },
}

#[derive(Bean, Clone, Debug)]
#[bean(version = 2, version_field = "v", migrate = Self::rename)]
struct Retry {
    #[bean(range = ..9)]
    max_times: u8,
}

impl Retry {
    fn rename(retry: &mut Value, _from: u32) -> beans::Result<()> {
        let times = retry.remove("times");
        times.map_or(Ok(()), |times| retry.insert("max_times", times).map(drop))
    }
}

/// Loads the layers as a `Value`, as a `Service`, and as a `Shop` alone and over the sample.
pub fn run(input: &[u8]) {
    let Ok(input) = str::from_utf8(input) else {
        return;
    };
    let refusal = load(Layers::<Value>::new(), input);
    load(Layers::<Service>::new(), input);
    load(Layers::<Shop>::new(), input);
    // The sample takes longer to load than most inputs, and most of those are malformed.
    if refusal != Some(ErrorKind::Syntax) {
        let sample = Layers::<Shop>::new().value("sample", SAMPLE_VALUE.clone());
        load(sample, input);
    }
}

/// Gives the kind of the error, if there is one.
fn load<T: Subject>(lowest: Layers<T>, input: &str) -> Option<ErrorKind> {
    let layers = input.split('\u{c}').take(8).fold(lowest, add);
    match layers.build() {
        Ok(made) => {
            assert_valid(&made);
            let lines = layers.explain().expect("it was built");
            let is_discreet = |secret: &&str| !lines.contains(*secret) || input.contains(*secret);
            assert!(crate::shop::SECRETS.iter().all(is_discreet), "{lines}");
            let lax = layers
                .ignore_unknown()
                .build()
                .expect("no name was unknown");
            assert_equal(&made, &lax, "`ignore_unknown` changes no result");
            assert_loads_back(&made);
            None
        }
        Err(error) => {
            assert_discreet(&error, input);
            assert!(!error.violations().is_empty(), "{error:?}");
            let is_told =
                |fault: &beans::Violation| !fault.code().is_empty() && !fault.message().is_empty();
            assert!(error.violations().iter().all(is_told), "{error:?}");
            Some(error.kind())
        }
    }
}

fn add<T: Subject>(layers: Layers<T>, layer: &str) -> Layers<T> {
    let (kind, text) = layer.split_at_checked(1).unwrap_or_default();
    let pairs = text.lines().filter_map(|line| line.split_once('='));
    match kind {
        "j" => layers.json("json", text),
        "e" => layers.vars("", pairs),
        "s" => pairs.fold(layers, |layers, (path, text)| layers.set(path, text)),
        _ => layers.toml("toml", text),
    }
}

/// Its own document gives what the JSON reader makes of that, also when it is laid over itself.
fn assert_loads_back<T: Subject>(made: &T) {
    let Ok(text) = json::to_string(made) else {
        return;
    };
    let Ok(read) = json::from_str::<T>(&text) else {
        return;
    };
    match Layers::<T>::new().json("a", &text).json("b", &text).build() {
        Ok(loaded) => assert_equal(&read, &loaded, "it loads back"),
        // An entry under the old name of a `Retry`'s property is that property to a layer, even if it
        // does not fit. The reader then leaves it to the map.
        Err(error) => assert!(
            text.contains(r#""times":"#) && error.path().starts_with(&Path::from_iter(["retry"])),
            "{text}: {error:?}"
        ),
    }
}
