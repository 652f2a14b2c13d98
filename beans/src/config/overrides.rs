//! Variables and arguments, each of which sets one place.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use std::ffi::{OsStr, OsString};

use beans_core::__private::formats::Sort;

use super::faults::At;
use super::merge::{Merger, clash};
use super::names::{Key, Outcome, Stop, Trail, resolve};
use super::node::{Data, Origin};
use super::suggest;
use super::words::Name;
use crate::{Error, ErrorKind, Path, Result, Violation};

pub(super) fn setting(merger: &mut Merger, path: &str, text: &str, origin: &Origin) {
    let path = match Path::parse(path) {
        Ok(path) => path,
        Err(error) => return merger.faults.add(error, &At::default(), origin),
    };
    let name = Name::of_path(&path);
    let outcome = find(merger, &name, text);
    let unknown = |stops: &[Stop]| suggest::for_path(&name, stops);
    if let Some(trail) = settled(merger, outcome, origin, ".", &unknown) {
        set(merger, trail, Data::Text(text.into()), origin);
    }
}

pub(super) fn variables<'p>(
    merger: &mut Merger,
    prefix: &str,
    pairs: &'p [(OsString, OsString)],
    layer: usize,
) {
    let named = pairs
        .iter()
        .map(|(name, text)| (name.to_string_lossy(), &**text));
    let own: BTreeMap<Cow<'_, str>, &OsStr> =
        named.filter(|(name, _)| name.starts_with(prefix)).collect();
    // Variables have no order. A whole goes before its parts, a tag before the variant's fields, and
    // last goes a name that only the others can give a meaning.
    let ranked = |(whole, text): (Cow<'p, str>, &'p OsStr)| {
        let name = Name::of_variable(&whole[prefix.len()..]);
        match find(merger, &name, &text.to_string_lossy()) {
            Ok(Outcome::One(trail)) => (Ok(trail.keys), whole, text),
            _ => (Err(()), whole, text),
        }
    };
    let mut own: Vec<_> = own.into_iter().map(ranked).collect();
    own.order();
    let mut taken: BTreeMap<Vec<Key>, Origin> = BTreeMap::new();
    for (_, whole, text) in own {
        let (name, origin) = (
            Name::of_variable(&whole[prefix.len()..]),
            Origin::new(&whole, layer),
        );
        let outcome = match whole {
            Cow::Borrowed(_) => find(merger, &name, &text.to_string_lossy()),
            // It is not Unicode, as every setting's name is.
            Cow::Owned(_) => Ok(Outcome::Unknown(Vec::new())),
        };
        let unknown = |stops: &[Stop]| suggest::for_variable(&whole, prefix, &name, stops);
        let Some(trail) = settled(merger, outcome, &origin, "__", &unknown) else {
            continue;
        };
        let mut fault = |error| merger.faults.add(error, &trail.at, &origin);
        if let Some(first) = taken.insert(trail.keys.clone(), origin.clone()) {
            fault(clash("is also given", &first));
        }
        let data = text.to_str().map(|text| Data::Text(text.into()));
        if data.is_none() {
            fault(Error::new(
                ErrorKind::Conversion,
                "the text is not valid Unicode",
            ));
        }
        set(merger, trail, data.unwrap_or(Data::Faulty), &origin);
    }
}

/// The one reading of a name. Any other outcome is noted as a fault.
fn settled(
    merger: &mut Merger,
    outcome: Result<Outcome>,
    origin: &Origin,
    separator: &str,
    unknown: &dyn Fn(&[Stop]) -> (Error, At),
) -> Option<Trail> {
    let (error, at) = match outcome {
        Ok(Outcome::One(trail)) => return Some(trail),
        Ok(Outcome::Unknown(_)) if merger.ignores_unknown => return None,
        Ok(Outcome::Unknown(stops)) => unknown(&stops),
        Ok(Outcome::Several(trails)) => (tie(&trails, separator), At::default()),
        Err(error) => (error, At::default()),
    };
    merger.faults.add(error, &at, origin);
    None
}

fn find(merger: &Merger, name: &Name<'_>, text: &str) -> Result<Outcome> {
    resolve(name, text, &merger.root(), merger.settings.as_ref())
}

fn set(merger: &mut Merger, trail: Trail, data: Data, origin: &Origin) {
    let around = |inner, key: Key| Data::object(vec![(key.into_text(), inner)]).from(origin);
    merger.add(trail.keys.into_iter().rev().fold(data.from(origin), around));
}

fn tie(trails: &[Trail], separator: &str) -> Error {
    let mut paths: Vec<String> = trails
        .iter()
        .map(|trail| format!("`{}`", shown(trail)))
        .collect();
    let last = paths.pop().unwrap_or_default();
    let message = format_args!(
        "the name fits {} and {last}; spell out each part, with `{separator}` between them",
        paths.join(", ")
    );
    Error::from_violations(
        ErrorKind::Conflict,
        vec![Violation::conflict(Path::root(), message)],
    )
}

/// Two variants can have one path, so it is the keys that are shown.
fn shown(trail: &Trail) -> String {
    match trail.at.is_secret {
        true => trail.at.path.to_string(),
        false => Path::from_iter(trail.keys.iter().cloned().map(Key::into_text)).to_string(),
    }
}
