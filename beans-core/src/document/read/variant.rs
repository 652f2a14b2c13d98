//! Finds which variant of an enum a document holds, by its tag.

use alloc::format;

use super::inline::{Scope, Share, whole};
use super::tag_first::TagFirst;
use super::untagged::{Candidate, choose, may_fit};
use super::{Place, Source, Token, at, contents, elements, is_client, is_read_as_unit, misfit};
use crate::build::Target;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{MetaBean, Scalar, Style, Tagging, Unknown, simple_name};
use crate::path::Step;

#[inline]
pub(super) fn read<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    target: Target<'_>,
    meta: &MetaBean,
) -> Result<()> {
    match meta.form.spec.has_untagged {
        true => untagged(source.erased(), target, meta),
        false => tagged(source, target, meta),
    }
}

fn untagged(source: &mut dyn Source<'_>, target: Target<'_>, meta: &MetaBean) -> Result<()> {
    let token = source.peek()?;
    let (start, identity, offset) = (source.place(), source.identity(), source.offset());
    let is_nested = matches!(token, Token::List | Token::Object);
    // A struct, or a leaf that has a binary form, may then be a list.
    let may_be_any = token == Token::List && source.reading().is_by_place;
    let read = choose(
        source,
        target,
        meta,
        is_nested.then_some((identity, 0)),
        &|candidate| may_be_any || may_fit(candidate, token),
        &mut |source, target, candidate| {
            source.go(start);
            match candidate {
                Candidate::Tagged => tagged(source, target.at_offset(offset), meta),
                Candidate::Untagged(variant) => {
                    contents(source, target.at_offset(offset), meta, variant)
                }
            }
        },
    );
    read.map_err(|error| at(error, offset))
}

fn tagged<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    target: Target<'_>,
    meta: &MetaBean,
) -> Result<()> {
    let spec = meta.form.spec;
    match (spec.tagging, source.peek()?) {
        (Tagging::External, Token::String) => {
            let name = source.text()?;
            let variant = named(source, meta, &name)?;
            if !is_read_as_unit(variant) {
                return Err(meta.has_fields(&name));
            }
            target.bean(variant, |_| Ok(()))
        }
        (Tagging::External, Token::Object) => external(source, target, meta),
        (Tagging::Internal(key), Token::Object)
            if let Some(start) = TagFirst::find(source, meta, key) =>
        {
            start.read(source, target, meta)
        }
        (_, Token::Object) => whole(source.erased(), target, &mut |share, target| {
            share.tagged(target, meta)
        }),
        (Tagging::Internal(_) | Tagging::Adjacent(..), Token::List)
            if spec.follows_serde || source.reading().is_by_place =>
        {
            listed(source.erased(), target, meta)
        }
        _ => Err(source.unfit(&target)),
    }
}

fn external<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    target: Target<'_>,
    meta: &MetaBean,
) -> Result<()> {
    let mut parts = source.open()?;
    let variant = match source.variant(meta) {
        Some(variant) => variant,
        None => first_key(source.erased(), &mut parts, meta)?,
    };
    contents(source, target, meta, variant)?;
    match source.next_member(&mut parts)? {
        true => Err(at(
            not_one_variant(meta, "a second member"),
            source.offset(),
        )),
        false => Ok(()),
    }
}

/// Takes the first key of an object as the name of a variant.
#[inline(never)]
fn first_key<'d>(
    source: &mut dyn Source<'d>,
    parts: &mut Place<'d>,
    meta: &MetaBean,
) -> Result<&'static MetaBean> {
    if !source.next_member(parts)? {
        return Err(not_one_variant(meta, "an empty object"));
    }
    let name = source.key(parts)?;
    if !is_client(source) && meta.form.is_version_key(&name) && meta.variant_read(&name).is_none() {
        return Err(source
            .version(meta)
            .err()
            .unwrap_or_else(|| meta.not_an_envelope()));
    }
    named(source, meta, &name)
}

/// Serde's derive also takes a list that starts with the tag.
fn listed<'d>(source: &mut dyn Source<'d>, target: Target<'_>, meta: &MetaBean) -> Result<()> {
    let (error, parts) = (source.unfit(&target), &mut source.open()?);
    if !source.next_element(parts)? {
        return Err(error);
    }
    let variant = tag(source, meta)?;
    let is_by_place = source.reading().is_by_place;
    let held = variant
        .stored()
        .first()
        .and_then(|only| only.model().meta_bean());
    match (meta.form.spec.tagging, variant.style()) {
        (Tagging::Adjacent(..), _) if source.next_element(parts)? => {
            contents(source, target, meta, variant)?;
            if source.next_element(parts)? {
                Err(error)
            } else {
                Ok(())
            }
        }
        (Tagging::Adjacent(..), _) if !(is_by_place && is_read_as_unit(variant)) => Err(error),
        (_, Style::Newtype) => {
            match held.filter(|held| super::is_read_from_list(held, is_by_place)) {
                Some(held) => target.bean(variant, |only| {
                    only.read(0, |inner| {
                        inner.bean(held, |properties| elements(source, parts, properties, held))
                    })
                }),
                None => Err(error),
            }
        }
        _ if variant.form.spec.has_inline => Err(error),
        _ => target.bean(variant, |properties| {
            elements(source, parts, properties, meta)
        }),
    }
}

/// Takes the next value as the name of a variant.
fn tag<'d>(source: &mut dyn Source<'d>, meta: &MetaBean) -> Result<&'static MetaBean> {
    if source.peek()? != Token::String {
        return Err(source.mismatch(&format!(
            "the name of a variant of {}",
            simple_name(meta.name())
        )));
    }
    let (start, name) = (source.offset(), source.text()?);
    named(source, meta, &name).map_err(|error| at(error, start))
}

#[inline]
fn named<'d, S: Source<'d> + ?Sized>(
    source: &mut S,
    meta: &MetaBean,
    name: &str,
) -> Result<&'static MetaBean> {
    match meta.variant_or_other(name) {
        Some(variant) => Ok(variant),
        None if source.reading().is_trying() => Err(misfit()),
        None => Err(meta.unknown_variant(name)),
    }
}

impl MetaBean {
    #[inline]
    pub(crate) fn variant_or_other(&self, name: &str) -> Option<&'static MetaBean> {
        self.variant_read(name)
            .or_else(|| self.variants().find(|variant| variant.form.spec.is_other))
    }

    /// Whether it is an enum that reads a leaf as its contents, and not as the name of a variant.
    pub(crate) fn is_told_by_contents(&self, leaf: &Scalar<'_>) -> bool {
        let is_name = leaf
            .with_text(|text| text.and_then(|name| self.variant(name)))
            .is_some_and(|variant| variant.stored().is_empty());
        self.style() == Style::Enum
            && (self.form.spec.has_untagged || self.form.spec.adapter.read.is_some())
            && !is_name
    }

    /// The error for the bare `name` of a variant that has fields.
    #[cold]
    pub(crate) fn has_fields(&self, name: &str) -> Error {
        let expected = format!(
            "a variant of {} that has no fields",
            simple_name(self.name())
        );
        Error::expected(ErrorKind::Conversion, expected, format!("`{name}`"))
    }

    #[cold]
    #[doc(hidden)]
    pub fn unknown_variant(&self, name: &str) -> Error {
        self.no_variant(name, |variant| variant.read_keys().next())
    }
}

impl Share<'_, '_, '_> {
    /// Reads an enum that is flattened, or is what an internally tagged variant holds.
    pub(super) fn variant(&mut self, target: Target<'_>, meta: &MetaBean) -> Result<()> {
        let (spec, mark) = (meta.form.spec, self.object.mark());
        // As in serde, these variants are shown all that is left, and take nothing away.
        let is_shown = self.scope != Scope::Whole
            && (spec.has_untagged || matches!(spec.tagging, Tagging::Internal(_)));
        let scope = if is_shown { Scope::Rest } else { self.scope };
        let share = &mut self.within(scope);
        let read = match spec.has_untagged {
            false => share.tagged(target, meta),
            true => {
                let place = (share.object.identity, share.object.count_taken() + 1);
                choose(
                    share,
                    target,
                    meta,
                    Some(place),
                    &|candidate| may_fit(candidate, Token::Object),
                    &mut |share, target, candidate| {
                        share.object.release(mark, false);
                        match candidate {
                            Candidate::Tagged => share.tagged(target, meta),
                            Candidate::Untagged(unit) if is_read_as_unit(unit) => {
                                Err(target.mismatch("an object"))
                            }
                            Candidate::Untagged(variant) => share.contents(target, meta, variant),
                        }
                    },
                )
            }
        };
        if is_shown {
            self.object.release(mark, read.is_ok());
        }
        read
    }

    fn tagged(&mut self, mut target: Target<'_>, meta: &MetaBean) -> Result<()> {
        let spec = meta.form.spec;
        let is_strict = spec.unknown != Unknown::Ignored && !target.gate.ignore_unknown;
        match spec.tagging {
            Tagging::Internal(key) => {
                let variant = self.tag(meta, key)?;
                self.contents(target, meta, variant)
            }
            Tagging::Adjacent(key, content) => {
                let variant = self.tag(meta, key)?;
                match self.find(content)? {
                    Some(index) => self.object.take(self.source, index, |source| match variant
                        .style()
                    {
                        // Serde's derive takes no list here.
                        Style::Named
                            if source.peek()? == Token::List
                                && variant.form.spec.adapter.read.is_none() =>
                        {
                            Err(source.unfit(&target))
                        }
                        _ => contents(source, target.reborrow(), meta, variant),
                    })?,
                    None if is_read_as_unit(variant) || is_optional(variant) => {
                        target.reborrow().bean(variant, |_| Ok(()))?
                    }
                    None => return Err(self.lacking(meta, content)),
                }
                if is_strict {
                    self.refuse_left(meta, meta, &mut |fault| target.object(fault))
                } else {
                    Ok(())
                }
            }
            _ => {
                let Some(index) = self.object.find(self.source, 0, |member| {
                    meta.variant_read(&member.key).is_some()
                })?
                else {
                    return Err(not_one_variant(meta, "none"));
                };
                let variant = named(self.source, meta, &self.object.members[index].key)?;
                self.object.take(self.source, index, |source| {
                    contents(source, target.reborrow(), meta, variant)
                })?;
                self.refuse_left(meta, meta, &mut |fault| target.object(fault))
            }
        }
    }

    fn tag(&mut self, meta: &MetaBean, key: &'static str) -> Result<&'static MetaBean> {
        let Some(index) = self.find(key)? else {
            return Err(self.lacking(meta, key));
        };
        self.object
            .take(self.source, index, |source| tag(source, meta))
            .map_err(|error| error.within(Step::from(key)))
    }

    #[cold]
    fn lacking(&mut self, meta: &MetaBean, key: &str) -> Error {
        match self.source.reading().is_trying() {
            true => misfit(),
            false => Error::new(
                ErrorKind::TypeMismatch,
                format_args!(
                    "expected {}, found an object with no `{key}`",
                    simple_name(meta.name())
                ),
            ),
        }
    }
}

/// Whether it holds one value, which is `None` if it is left out.
fn is_optional(variant: &MetaBean) -> bool {
    variant.style() == Style::Newtype
        && variant
            .stored()
            .iter()
            .all(|only| only.model().is_optional() && only.member().adapter.read.is_none())
}

#[cold]
fn not_one_variant(meta: &MetaBean, found: &str) -> Error {
    let expected = format!("an object with one variant of {}", simple_name(meta.name()));
    Error::expected(ErrorKind::TypeMismatch, expected, found)
}
