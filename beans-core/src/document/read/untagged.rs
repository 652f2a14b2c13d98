//! Finds the first variant that fits, where no tag tells.
//!
//! A variant fits if it can be made. Its checks have no say, so a document means the same here as
//! to serde's derive, and a failed check is reported and never passed over.

use alloc::format;
use alloc::vec::Vec;

use super::inline::Share;
use super::{Reading, Source, Token, is_read_as_unit, is_read_from_list, misfit};
use crate::build::Target;
use crate::document::convert::Clock;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_WRAPPERS;
use crate::model::{MetaBean, Model, Primitive, Structure, Style, Tagging, simple_name};

/// One way to read an enum.
#[derive(Clone, Copy)]
pub(super) enum Candidate {
    /// As any of the variants that have a tag.
    Tagged,
    Untagged(&'static MetaBean),
}

/// What an attempt reads from.
pub(super) trait Attempts {
    fn state(&mut self) -> &mut Reading;
}

impl Attempts for dyn Source<'_> + '_ {
    fn state(&mut self) -> &mut Reading {
        self.reading()
    }
}

impl Attempts for Share<'_, '_, '_> {
    fn state(&mut self) -> &mut Reading {
        self.source.reading()
    }
}

type Read<'f, A> = &'f mut dyn FnMut(&mut A, Target<'_>, Candidate) -> Result<()>;

/// Says whether `read` makes a value. If not, nothing of it stays in the gate.
pub(super) fn attempt<A: Attempts + ?Sized>(
    from: &mut A,
    target: &mut Target<'_>,
    read: impl FnOnce(&mut A, Target<'_>) -> Result<()>,
) -> Result<bool> {
    from.state().attempts += 1;
    let made = target.attempt(|target| read(from, target));
    from.state().attempts -= 1;
    match made {
        Err(error) if error.is_fatal() => Err(error),
        made => Ok(made.is_ok()),
    }
}

fn candidates(meta: &MetaBean) -> impl Iterator<Item = Candidate> {
    let tagged = (meta.form.spec.tagging != Tagging::Untagged).then_some(Candidate::Tagged);
    let is_untagged = |variant: &&MetaBean| {
        variant.form.spec.tagging == Tagging::Untagged && !variant.form.spec.is_unread
    };
    tagged
        .into_iter()
        .chain(meta.variants().filter(is_untagged).map(Candidate::Untagged))
}

/// Reads the first candidate that fits. `place` tells the value from others, if it has parts.
pub(super) fn choose<A: Attempts + ?Sized>(
    from: &mut A,
    mut target: Target<'_>,
    meta: &MetaBean,
    place: Option<(usize, usize)>,
    may_fit: &dyn Fn(Candidate) -> bool,
    read: Read<'_, A>,
) -> Result<()> {
    let (is_exact, is_trying) = (from.state().is_exact, from.state().is_trying());
    // Even where text may be a number, it is text if a variant takes it as that.
    for exactly in [true, false].into_iter().take(if is_exact { 1 } else { 2 }) {
        let choice = place.map(|(value, taken)| (value, taken, target.model().id(), exactly));
        let known = choice.and_then(|choice| from.state().chosen.get(&choice).copied());
        let (mut chosen, before) = (None, from.state().progress);
        from.state().is_exact = exactly;
        for (number, candidate) in candidates(meta).enumerate() {
            if known.is_none_or(|(known, _)| known == Some(number))
                && (!exactly || may_fit(candidate))
                && attempt(from, &mut target, |from, target| {
                    read(from, target, candidate)
                })?
            {
                chosen = Some(number);
                break;
            }
        }
        from.state().is_exact = is_exact;
        let state = from.state();
        match (known, choice) {
            (Some((_, progress)), _) => state.progress = before.saturating_add(progress),
            (None, Some(choice)) if is_trying => {
                _ = state
                    .chosen
                    .insert(choice, (chosen, state.progress - before))
            }
            _ => {}
        }
        if chosen.is_some() {
            return Ok(());
        }
    }
    Err(if is_trying {
        misfit()
    } else {
        explain(from, target, meta, may_fit, read)
    })
}

/// The error of the candidate that got furthest.
#[cold]
fn explain<A: Attempts + ?Sized>(
    from: &mut A,
    mut target: Target<'_>,
    meta: &MetaBean,
    may_fit: &dyn Fn(Candidate) -> bool,
    read: Read<'_, A>,
) -> Error {
    let name = simple_name(meta.name());
    let mut ranked = Vec::new();
    for candidate in candidates(meta) {
        let before = from.state().progress;
        from.state().attempts += 1;
        let failure = target.attempt(|target| read(from, target, candidate)).err();
        from.state().attempts -= 1;
        let depth = failure.map_or(0, |error| error.path().len());
        ranked.push((
            (may_fit(candidate), from.state().progress - before, depth),
            candidate,
        ));
    }
    let none_fits = match meta.form.spec.expecting {
        Some(expecting) => expecting.into(),
        None => format!("no variant of {name} fits"),
    };
    let Some(&(_, nearest)) = ranked.iter().rev().max_by_key(|(rank, _)| *rank) else {
        return Error::new(ErrorKind::TypeMismatch, none_fits);
    };
    // A client's document is read on past what made the attempt fail.
    let Err(error) = target.attempt(|target| read(from, target, nearest)) else {
        return Error::new(ErrorKind::TypeMismatch, none_fits);
    };
    // What one variant shows may be the secret of another.
    let error = error.masked_if(target.model().holds_secret());
    match nearest {
        _ if core::mem::replace(&mut from.state().is_explained, true) => error,
        Candidate::Tagged => error,
        Candidate::Untagged(variant) => {
            error.explained(&format!("{none_fits}; as {}: ", variant.name()))
        }
    }
}

/// Whether a candidate can be read from a value that starts so. It saves the cost of an error.
pub(super) fn may_fit(candidate: Candidate, token: Token) -> bool {
    match candidate {
        Candidate::Tagged => matches!(token, Token::String | Token::Object | Token::List),
        Candidate::Untagged(variant) => contents_may_be(variant, token, 0),
    }
}

/// Whether a value of `model` can start so, where each leaf has its own kind.
pub(in crate::document) fn may_be(model: &Model, token: Token, wrappers: usize) -> bool {
    match model.structure() {
        _ if wrappers == MAX_WRAPPERS => true,
        Structure::Leaf(leaf) => match token {
            Token::Bool => leaf.primitive() == Primitive::Bool,
            Token::Number if leaf.primitive().is_text() => leaf.is_decimal(),
            Token::Number => leaf.primitive() != Primitive::Bool,
            Token::String => leaf.primitive().is_text(),
            Token::Object => Clock::of(model).is_some(),
            Token::Null | Token::List => false,
        },
        Structure::Optional(_) if token == Token::Null => true,
        Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
            may_be(wrapper.inner(), token, wrappers + 1)
        }
        Structure::List(_) => token == Token::List,
        Structure::Map(set) if set.is_set() => token == Token::List,
        Structure::Map(map) => {
            token == Token::Object
                || (token == Token::List && !matches!(map.key().structure(), Structure::Leaf(_)))
        }
        Structure::Bean(meta) if meta.version() == 1 && meta.form.spec.version_field.is_none() => {
            contents_may_be(meta, token, wrappers)
        }
        Structure::Bean(_) | Structure::Dynamic(_) => true,
    }
}

fn contents_may_be(active: &MetaBean, token: Token, wrappers: usize) -> bool {
    let spec = active.form.spec;
    match (active.style(), active.stored()) {
        _ if spec.adapter.read.is_some() || spec.has_untagged => true,
        _ if is_read_as_unit(active) => token == Token::Null,
        (Style::Enum, _) => may_fit(Candidate::Tagged, token),
        (Style::Named, _) => {
            token == Token::Object || (token == Token::List && is_read_from_list(active, false))
        }
        (Style::Newtype | Style::Transparent, [only]) => {
            only.member().adapter.read.is_some() || may_be(only.model(), token, wrappers + 1)
        }
        _ => token == Token::List,
    }
}
