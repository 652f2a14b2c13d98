//! The shortcut for an internal tag that stands first, as every writer puts it: the rest of the
//! object is read as a struct's is, and no member has to be listed.

use super::inline::plain_struct;
use super::{KeyRules, Place, Source, Token, members};
use crate::build::Target;
use crate::error::Result;
use crate::model::{MetaBean, Style, Unknown, Versioning};

/// An object whose tag has been taken.
pub(super) struct TagFirst<'d> {
    parts: Place<'d>,
    identity: usize,
    key: &'static str,
    variant: &'static MetaBean,
    /// The struct that has the members, if the variant holds one.
    held: Option<&'static MetaBean>,
}

/// Whether the members that follow the tag of `variant` can be read as a struct's are, and the struct
/// that has them, if the variant holds one.
#[inline]
pub(crate) fn members_after_tag(variant: &MetaBean) -> Option<Option<&MetaBean>> {
    let spec = variant.form.spec;
    match (variant.style(), variant.stored()) {
        _ if spec.adapter.read.is_some() => None,
        (Style::Named, _) if !spec.has_inline => Some(None),
        (Style::Unit, []) if spec.unknown != Unknown::Denied => Some(None),
        (Style::Newtype, [only]) => plain_struct(only).map(Some),
        _ => None,
    }
}

impl<'d> TagFirst<'d> {
    /// Takes nothing unless the shortcut applies. The general reader reports any fault.
    #[inline]
    pub(super) fn find<S: Source<'d> + ?Sized>(
        source: &mut S,
        meta: &MetaBean,
        key: &'static str,
    ) -> Option<Self> {
        let start = source.place();
        let found = Self::take(source, meta, key);
        if found.is_none() {
            source.go(start);
        }
        found
    }

    #[inline]
    fn take<S: Source<'d> + ?Sized>(
        source: &mut S,
        meta: &MetaBean,
        key: &'static str,
    ) -> Option<Self> {
        let (identity, mut parts) = (source.identity(), source.open().ok()?);
        let has_tag = meta.form.versioning == Versioning::None
            && source.next_member(&mut parts).ok()?
            && source.key_is(key)
            && source.peek().ok()? == Token::String;
        let variant = meta.variant_read(&has_tag.then(|| source.text())?.ok()?)?;
        let held = members_after_tag(variant)?;
        Some(Self {
            parts,
            identity,
            key,
            variant,
            held,
        })
    }

    #[inline(never)]
    pub(super) fn read<S: Source<'d> + ?Sized>(
        self,
        source: &mut S,
        target: Target<'_>,
        meta: &MetaBean,
    ) -> Result<()> {
        let Self {
            mut parts,
            identity,
            key,
            variant,
            held,
        } = self;
        let mut rest = |target: Target<'_>, meta: &MetaBean, active: &MetaBean| {
            let rules = &mut KeyRules::new(&target, meta, active).of(source, identity);
            rules.tag = Some(key);
            target.bean(active, |properties| {
                members(source, &mut parts, properties, rules)
            })
        };
        match held {
            None => rest(target, meta, variant),
            Some(held) => target.bean(variant, |only| {
                only.read(0, |inner| rest(inner, held, held))
            }),
        }
    }
}
