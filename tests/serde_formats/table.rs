//! Every format against every shape, on every route. A cell gives the value back or an error, and the
//! value wherever serde's derive does, but for the limits that the manual states.

use std::cell::Cell;

use beans::Value;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::formats::{Format, Outcome};
use crate::shapes::{MIGRATED, Sample, Version, samples};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Route {
    Direct,
    /// As a field of a struct that has serde's derive.
    Field,
    Tagged,
    Untagged,
    /// As a field of a flattened struct.
    InFlattened,
    Flattened,
    /// Written as a field, read as a `Value`, and converted.
    ToValue,
    /// As `ToValue`, and written from a `Value` too.
    OfValue,
}

/// Who writes and reads a sample.
#[derive(Clone, Copy)]
enum Agent {
    Bridge,
    Peer,
    ToValue,
    OfValue,
}

thread_local! {
    static TURN: Cell<Option<(&'static Sample, Agent)>> = const { Cell::new(None) };
}

/// Stands for the sample whose turn it is, so that a format is compiled once for all of them.
struct Any(Value);

impl Serialize for Any {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match TURN.get().unwrap() {
            (sample, Agent::Bridge | Agent::ToValue) => sample.value.serialize(to),
            (sample, Agent::Peer) => sample.peer.unwrap().0.serialize(to),
            (_, Agent::OfValue) => self.0.serialize(to),
        }
    }
}

impl<'de> Deserialize<'de> for Any {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let read = match TURN.get().unwrap() {
            (sample, Agent::Bridge) => sample.read(from),
            (sample, Agent::Peer) => {
                let from = &mut <dyn erased_serde::Deserializer<'_>>::erase(from);
                sample.peer.unwrap().1(from).map_err(de::Error::custom)
            }
            (sample, _) => (sample.convert)(&Value::deserialize(from)?).map_err(de::Error::custom),
        };
        read.map(Self)
    }
}

#[derive(Serialize, Deserialize)]
struct Field {
    held: Any,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "t")]
enum Tagged {
    Sale { held: Any },
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Sale { held: Any },
}

#[derive(Serialize, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: T,
}

fn through<T: Serialize + de::DeserializeOwned>(format: Format, value: T) -> Outcome<T> {
    format.read(&format.write(&value)?)
}

fn round_trip(format: Format, route: Route, held: Any) -> Outcome<Any> {
    match route {
        Route::Direct => through(format, held),
        Route::Field | Route::ToValue | Route::OfValue => {
            through(format, Field { held }).map(|back| back.held)
        }
        Route::Tagged => through(format, Tagged::Sale { held }).map(|Tagged::Sale { held }| held),
        Route::Untagged => {
            through(format, Untagged::Sale { held }).map(|Untagged::Sale { held }| held)
        }
        Route::InFlattened => through(
            format,
            Flattened {
                inner: Field { held },
            },
        )
        .map(|back| back.inner.held),
        Route::Flattened => through(format, Flattened { inner: held }).map(|back| back.inner),
    }
}

#[derive(Debug, PartialEq)]
enum Back {
    Same,
    Refused(String),
    Wrong(String),
}

fn cell(format: Format, route: Route, sample: &'static Sample, agent: Agent) -> Back {
    TURN.set(Some((sample, agent)));
    let value = sample.value.to_value();
    match round_trip(format, route, Any(value.clone())) {
        Ok(back) if back.0 == value => Back::Same,
        Ok(back) => Back::Wrong(back.0.to_string()),
        Err(error) if error.to_string().contains(MIGRATED) => Back::Wrong(MIGRATED.into()),
        Err(error) => Back::Refused(error.to_string()),
    }
}

/// Whether the manual says that this cell falls short.
fn is_stated(format: Format, route: Route, sample: &Sample, back: &Back) -> bool {
    let is_buffered = matches!(
        route,
        Route::Tagged | Route::Untagged | Route::InFlattened | Route::Flattened
    );
    let is_refused = matches!(back, Back::Refused(_));
    match (sample.version, format) {
        // It is migrated again.
        (Version::Key, _) if format.is_binary() && is_buffered => true,
        (Version::Key, Format::Ron) if !sample.has_envelope() => is_refused,
        (Version::Key, Format::HeaderlessCsv) => is_refused,
        // An envelope is an object, which no cell or parameter holds, and whose contents are not flattened.
        (_, Format::Csv | Format::Query) if sample.has_envelope() => is_refused,
        _ => is_refused && sample.has_envelope() && route == Route::Flattened,
    }
}

#[test]
fn a_cell_gives_the_value_back_or_an_error_and_the_value_where_serdes_derive_does() {
    use Route::*;
    let (mut faults, mut same) = (Vec::new(), 0);
    for versions in samples().leak().iter() {
        for format in Format::ALL {
            for route in [
                Direct,
                Field,
                Tagged,
                Untagged,
                InFlattened,
                Flattened,
                ToValue,
                OfValue,
            ] {
                let peer = cell(format, route, &versions[0], Agent::Peer);
                // A `Value` has the tagged form in binary, and needs a format that has maps.
                let (agent, is_owed) = match route {
                    // Only the type says what these formats hold.
                    ToValue if matches!(format, Format::HeaderlessCsv | Format::Postcard) => {
                        continue;
                    }
                    ToValue => (
                        Agent::ToValue,
                        matches!(format, Format::Json | Format::Toml | Format::Yaml),
                    ),
                    OfValue => (
                        Agent::OfValue,
                        !matches!(format, Format::Csv | Format::HeaderlessCsv | Format::Query),
                    ),
                    _ => (Agent::Bridge, true),
                };
                for sample in versions {
                    let back = cell(format, route, sample, agent);
                    let is_right = match &back {
                        Back::Same => true,
                        Back::Refused(_) => !(is_owed && peer == Back::Same),
                        // An envelope holds the value as a field does.
                        Back::Wrong(how) => {
                            let alike = if sample.has_envelope() && format == Format::Query {
                                Field
                            } else {
                                route
                            };
                            how != MIGRATED
                                && matches!(
                                    cell(format, alike, &versions[0], Agent::Peer),
                                    Back::Wrong(_)
                                )
                        }
                    };
                    same += usize::from(back == Back::Same);
                    if !is_right && !is_stated(format, route, sample, &back) {
                        let (version, value) = (sample.version, &sample.value);
                        faults.push(format!(
                            "{format:?} {route:?} {version:?} {value}: {back:?}"
                        ));
                    }
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(same > 4000, "only {same} cells give the value back");
}
