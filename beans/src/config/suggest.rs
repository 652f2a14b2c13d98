//! The error for a name that fits no setting.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use beans_core::__private::formats::{MASK, MAX_SETTINGS_SUGGESTED, MAX_STOPS_SEARCHED, closest};

use super::faults::At;
use super::layout::{Layout, Place, Role, Setting};
use super::names::Stop;
use super::spelling::in_variable;
use super::words::Name;
use crate::{Error, ErrorKind, Step};

/// How many settings are named where none is close.
const LISTED: usize = 4;

pub(super) fn for_path(name: &Name<'_>, stops: &[Stop]) -> (Error, At) {
    let Some(stop) = stops.first() else {
        return (unknown(""), At::default());
    };
    let (layout, step) = (Layout::of(stop.place), &name.words[stop.next].step);
    let error = match (step.text(), stop.place.model()) {
        (None, _) => {
            let message = if *step == Step::All {
                "names no single setting"
            } else {
                "no element has that value"
            };
            Error::new(ErrorKind::NoSuchElement, message).within(step.clone().into_owned())
        }
        (Some(key), Some(model)) if layout.settings.is_empty() => {
            Error::unknown_property(&model.short_name(), &key, [].into_iter())
        }
        (Some(key), _) => {
            let owner = layout.name(stop.place, &stop.variants);
            Error::unknown_property(owner, &key, layout.keys(&stop.variants))
        }
    };
    (error, stop.at.clone())
}

/// `whole` is the name with its prefix.
pub(super) fn for_variable(
    whole: &str,
    prefix: &str,
    name: &Name<'_>,
    stops: &[Stop],
) -> (Error, At) {
    let rest = |stop: &Stop| name.joined(stop.next, name.words.len());
    let start = |stop: &Stop| {
        let words = name.words[stop.next..]
            .iter()
            .rev()
            .filter_map(|word| word.step.text());
        let start = words.fold(whole, |start, word| {
            start
                .trim_end_matches('_')
                .strip_suffix(&*word)
                .unwrap_or(prefix)
        });
        String::from(start)
    };
    let close = stops.iter().take(MAX_STOPS_SEARCHED).find_map(|stop| {
        // A name whose length differs by more than a third is no slip.
        let len = letters(&rest(stop));
        let lengths = (len - len / 3).saturating_sub(1)..=len + len / 3 + 1;
        let below = settings_below(stop, lengths, usize::MAX);
        let names: Vec<&str> = below.iter().map(|(name, _)| &**name).collect();
        let close = closest(&rest(stop), &names)?;
        let (_, at) = below.iter().find(|(name, _)| name == close)?;
        Some((
            stop,
            format!(
                "; did you mean `{}{close}`, for `{}`?",
                start(stop),
                at.path
            ),
        ))
    });
    let listed = || {
        let stop = stops.first()?;
        let below = settings_below(stop, 0..=usize::MAX, LISTED + 1);
        let names = below
            .iter()
            .take(LISTED)
            .map(|(name, _)| format!("`{}{name}`", start(stop)));
        let hint = match names.collect::<Vec<_>>().join(", ") {
            names if !names.is_empty() => format!(
                "; there are {names}{}",
                if below.len() > LISTED {
                    " and more"
                } else {
                    ""
                }
            ),
            _ if stop.next == 0 => String::new(),
            _ => format!(
                "; did you mean `{}`, for `{}`?",
                start(stop).trim_end_matches('_'),
                stop.at.path
            ),
        };
        Some((stop, hint))
    };
    let Some((stop, hint)) = close.or_else(listed) else {
        return (unknown(""), At::default());
    };
    let mut at = stop.at.clone();
    at.path.push(if at.is_secret {
        MASK.to_string()
    } else {
        rest(stop)
    });
    (unknown(&hint), at)
}

fn unknown(hint: &str) -> Error {
    Error::new(
        ErrorKind::UnknownProperty,
        format_args!("no setting has this name{hint}"),
    )
}

fn letters(name: &str) -> usize {
    name.chars().filter(|c| *c != '_').count()
}

/// The rest of the names of at `most` so many settings inside a place, the nearest first. Each has
/// one of these numbers of letters.
fn settings_below(stop: &Stop, lengths: RangeInclusive<usize>, most: usize) -> Vec<(String, At)> {
    let mut pending: VecDeque<(Place, String, At)> =
        [(stop.place, String::new(), stop.at.clone())].into();
    let (mut names, mut count) = (Vec::<(String, At)>::new(), 0);
    while let Some((place, name, at)) = pending.pop_front().filter(|_| names.len() < most) {
        let layout = Layout::of(place);
        let (room, gap) = (
            lengths.end() - letters(&name),
            if name.is_empty() { "" } else { "_" },
        );
        for Setting { keys, slot, role } in &layout.settings {
            let key = in_variable(keys[0]);
            let is_unit = || {
                matches!((role, slot.place), (Role::Variant(_), Place::Contents(..)))
                    && !Layout::of(slot.place).is_object
            };
            if count < MAX_SETTINGS_SUGGESTED && letters(&key) <= room && !is_unit() {
                pending.push_back((
                    slot.place,
                    [&name, gap, &key].concat(),
                    at.to(&slot.way, None),
                ));
                count += 1;
            }
        }
        if !name.is_empty()
            && lengths.contains(&letters(&name))
            && (!layout.is_section() || !layout.entries.is_empty())
            && names.iter().all(|(other, _)| *other != name)
        {
            names.push((name, at));
        }
    }
    names
}
