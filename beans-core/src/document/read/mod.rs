//! Reads a bean from a self-describing document, whatever its form.

mod client;
mod inline;
mod keys;
mod object;
mod source;
mod tag_first;
mod untagged;
mod variant;

use alloc::borrow::Cow;
use alloc::format;

pub use inline::read_flattened;
pub(crate) use keys::{Key, KeyRules};
pub use source::{Place, Reached, Reading, Source, Token};
pub(super) use untagged::may_be;
#[cfg(feature = "serde")]
pub(crate) use {inline::read_put_aside, tag_first::members_after_tag};

use crate::build::{Properties, Target};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaBean, Offer, ReadAs, Style, Tagging, View};
use crate::value::Value;

/// Reads the struct or enum `meta`, once its version has been dealt with.
#[inline]
pub fn read_bean<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    target: Target<'_>,
    meta: &MetaBean,
) -> Result<()> {
    match meta.style() {
        Style::Enum if meta.form.spec.adapter.read.is_none() => variant::read(source, target, meta),
        _ => contents(source, target, meta, meta),
    }
}

/// Reads the fields of `active`: the struct `meta`, or one of its variants.
#[inline]
fn contents<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    target: Target<'_>,
    meta: &MetaBean,
    active: &MetaBean,
) -> Result<()> {
    let spec = active.form.spec;
    match (active.style(), source.peek()?) {
        _ if let Some(read) = spec.adapter.read => read_through(source.erased(), target, read),
        (Style::Named, Token::Object) if spec.has_inline => {
            inline::whole(source.erased(), target, &mut |part, target| {
                part.contents(target, meta, active)
            })
        }
        (Style::Named, Token::Object) => {
            let rules = &mut KeyRules::new(&target, meta, active).of(source, source.identity());
            target.bean(active, |properties| {
                let parts = &mut source.open()?;
                members(source, parts, properties, rules)
            })
        }
        (_, Token::Null) if is_read_as_unit(active) => target.bean(active, |_| source.skip()),
        (Style::Newtype | Style::Transparent, _) if !is_read_as_unit(active) => {
            target.bean(active, |properties| property(source, properties, 0))
        }
        (style, Token::List)
            if style == Style::Tuple || is_read_from_list(active, source.reading().is_by_place) =>
        {
            let mut parts = source.open()?;
            target.bean(active, |properties| {
                elements(source, &mut parts, properties, meta)
            })
        }
        _ => Err(source.unfit(&target)),
    }
}

/// Whether a document has no contents for it.
pub(crate) fn is_read_as_unit(active: &MetaBean) -> bool {
    match active.style() {
        _ if active.form.spec.adapter.read.is_some() => false,
        Style::Newtype => active.stored()[0].is_unread(),
        style => style == Style::Unit,
    }
}

/// Whether it is no tuple and may be a list all the same, as for serde.
fn is_read_from_list(active: &MetaBean, is_by_place: bool) -> bool {
    let spec = active.form.spec;
    let may_be_list = match active.style() {
        Style::Named => spec.follows_serde || is_by_place,
        style => style == Style::Unit && is_by_place,
    };
    may_be_list && !spec.has_inline && spec.tagging != Tagging::Untagged
}

/// Reads the rest of an object.
#[cfg_attr(not(debug_assertions), inline(always))]
fn members<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    parts: &mut Place<'d>,
    properties: &mut Properties<'_, '_>,
    rules: &mut KeyRules<'_>,
) -> Result<()> {
    loop {
        if properties.next() < properties.all().len() && source.leaves(properties) == Reached::Value
        {
            property(source, properties, properties.next())?;
        } else if source.next_member(parts)? {
            let start = source.offset();
            other_member(source.erased(), parts, properties, rules)
                .and_then(|index| index.map_or(Ok(()), |index| property(source, properties, index)))
                .map_err(|error| at(error, start))?;
        } else {
            return rules.close(source, properties);
        }
    }
}

/// Takes a key and gives its property's place, or takes the whole member if it has none.
#[inline(never)]
fn other_member<'d>(
    source: &mut dyn Source<'d>,
    parts: &Place<'d>,
    properties: &mut Properties<'_, '_>,
    rules: &mut KeyRules<'_>,
) -> Result<Option<usize>> {
    let next = properties.next();
    if rules.expected(next).is_some_and(|key| source.key_is(key)) {
        return Ok(Some(next));
    }
    let (start, key) = (source.offset(), source.key(parts)?);
    let meaning = match rules.key(&key, source.reading().is_trying()) {
        Err(error) if goes_on(source, &error) => {
            properties.object(at(error, start));
            Key::Unknown
        }
        meaning => meaning?,
    };
    match meaning {
        Key::Property(index) => Ok(Some(index)),
        Key::Version => source.version(rules.meta).map(|_| None),
        Key::Unknown => source.skip().map(|()| None),
    }
}

#[inline]
fn property<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    properties: &mut Properties<'_, '_>,
    index: usize,
) -> Result<()> {
    let (meta, active) = (properties.meta(), properties.active());
    properties.read(index, |target| {
        source.member(target, [meta, active], &active.stored()[index])
    })?;
    source.reading().advance(1);
    Ok(())
}

/// Without the feature no source is a client's, so what serves one is not compiled.
#[inline(always)]
fn is_client<'d, S: Source<'d> + ?Sized>(source: &S) -> bool {
    cfg!(feature = "api") && source.is_client()
}

/// Whether `error` is to be noted, so that the document's other faults are found too.
#[inline]
fn goes_on<'d>(source: &mut dyn Source<'d>, error: &Error) -> bool {
    is_client(source) && !source.reading().is_trying() && !error.is_fatal()
}

/// Reads the rest of a list.
fn elements<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    parts: &mut Place<'d>,
    properties: &mut Properties<'_, '_>,
    meta: &MetaBean,
) -> Result<()> {
    let all = properties.all();
    let (mut places, mut given) = ((0..all.len()).filter(|index| !all[*index].is_unread()), 0);
    while source.next_element(parts)? {
        property(source, properties, places.next().unwrap_or(all.len()))?;
        given += 1;
    }
    // As with serde, a short list does not leave an `Option` to be `None`.
    if places
        .clone()
        .all(|rest| meta.absent(&all[rest]).is_default())
    {
        return Ok(());
    }
    let expected = format!("{} elements", given + places.count());
    Err(Error::expected(ErrorKind::TypeMismatch, expected, given))
}

/// Reads the next value through a user's function.
#[inline(never)]
pub fn read_through<'d>(
    source: &mut dyn Source<'d>,
    target: Target<'_>,
    read: &dyn ReadAs,
) -> Result<()> {
    source.peek()?;
    let (start, identity, model) = (source.offset(), source.identity(), target.model());
    let value = plain(source.value().map_err(|error| model.mask_unread(error))?)?;
    let offer = Offer::new(&value, source.reading().is_exact);
    source
        .adopt(target.at_offset(start), identity, &mut |slot| {
            read.read_value(&offer, slot)
        })
        .map_err(|error| at(error, start))
}

fn plain(value: Cow<'_, Value>) -> Result<Cow<'_, Value>> {
    match value.is_plain() {
        true => Ok(value),
        false => View::of(&*value).to_plain().map(Cow::Owned),
    }
}

#[cold]
fn at(error: Error, offset: Option<usize>) -> Error {
    offset.into_iter().fold(error, Error::at)
}

/// The error of an attempt, which nobody reads.
#[cold]
fn misfit() -> Error {
    Error::new(ErrorKind::TypeMismatch, "")
}

impl Target<'_> {
    fn at_offset(self, offset: Option<usize>) -> Self {
        offset.into_iter().fold(self, Self::at)
    }
}
