//! What the keys of an object mean: names and aliases, the version, the tag, and unknown ones.

use alloc::vec::Vec;

use super::{Source, is_client, misfit};
use crate::build::{Properties, Target};
use crate::error::{Error, Result};
use crate::model::{Absent, MetaBean, MetaProperty, Style, Tagging, Unknown, simple_name};
use crate::path::Step;

/// What the key of an object's member means.
#[derive(Clone, Copy)]
pub(crate) enum Key {
    /// The property at this place.
    Property(usize),
    /// The bean's version.
    Version,
    /// None of its own. The member is to be passed over, or left for what is flattened.
    Unknown,
}

/// Tells what the keys of one object mean.
pub(crate) struct KeyRules<'m> {
    pub(super) meta: &'m MetaBean,
    pub(super) active: &'m MetaBean,
    pub(super) ignores_unknown: bool,
    loses_nothing: bool,
    has_version: bool,
    /// The key of a tag that has been read.
    pub(crate) tag: Option<&'static str>,
    /// What the source knows the object by, if it is a client's, in which no key is a version.
    pub(super) of_client: Option<usize>,
}

impl<'m> KeyRules<'m> {
    /// For the properties of `active`: the struct `meta`, or one of its variants.
    #[inline]
    pub(crate) fn new(target: &Target<'_>, meta: &'m MetaBean, active: &'m MetaBean) -> Self {
        Self {
            meta,
            active,
            ignores_unknown: target.gate.ignore_unknown
                || (active.form.spec.unknown == Unknown::Ignored && !target.gate.loses_nothing),
            loses_nothing: target.gate.loses_nothing,
            has_version: false,
            tag: None,
            of_client: None,
        }
    }

    /// For the object that `source` knows by this number.
    #[inline]
    pub(super) fn of<'d, S: Source<'d> + ?Sized>(self, source: &S, object: usize) -> Self {
        Self {
            of_client: is_client(source).then_some(object),
            ..self
        }
    }

    /// Whether a client was shown the member, though no document can set it.
    pub(super) fn is_only_shown(&self, key: &str) -> bool {
        let is_shown = |own: &&MetaProperty| own.is_unread() && own.key() == key;
        self.of_client.is_some() && self.active.members().iter().any(is_shown)
    }

    /// Lets the source supply members, and deals with those that are still not there.
    #[inline]
    pub(super) fn close<'d, S: Source<'d> + ?Sized>(
        &self,
        source: &mut S,
        properties: &mut Properties<'_, '_>,
    ) -> Result<()> {
        if let (true, Some(object)) = (is_client(source), self.of_client) {
            source.supply(properties, object)?;
        }
        self.finish(properties, source.reading().is_trying())
    }

    /// Whether nothing of the object may be lost in silence.
    pub(super) fn is_strict(&self) -> bool {
        self.loses_nothing || (!self.ignores_unknown && self.active.form.spec.loses_nothing())
    }

    /// The key of the property at `index`, which in most documents follows the one before.
    #[inline]
    pub(super) fn expected(&self, index: usize) -> Option<&'static str> {
        let property = self.active.stored().get(index)?;
        match self.active.form.spec.is_reshaped {
            true => property.read_keys().next(),
            false => Some(property.name()),
        }
    }

    /// Whether `key` is that one.
    #[cfg(feature = "serde")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_expected(&self, index: usize, key: &str) -> bool {
        self.expected(index)
            .is_some_and(|own| crate::model::same_name(own, key))
    }

    /// What `key` means. An unknown one is an error unless those are passed over.
    pub(crate) fn key(&mut self, key: &str, is_trying: bool) -> Result<Key> {
        let Self { meta, active, .. } = *self;
        let has_room = meta.style() == Style::Named
            && meta.has_version_member()
            && self.tag.is_none()
            && self.of_client.is_none();
        match active.member(key) {
            Some(index) => Ok(Key::Property(index)),
            None if self.tag == Some(key) => Err(given_twice(key)),
            // A type that has never had a version is version 1, and so refuses a later one.
            None if has_room && meta.form.is_version_key(key) => {
                match core::mem::replace(&mut self.has_version, true) {
                    true => Err(given_twice(key)),
                    false => Ok(Key::Version),
                }
            }
            None if self.ignores_unknown
                || active.form.spec.has_inline
                || is_own_tag(active, key)
                || self.is_only_shown(key) =>
            {
                Ok(Key::Unknown)
            }
            None if is_trying => Err(misfit()),
            None => Err(meta.unknown_member(active, key)),
        }
    }

    /// Deals with the members that were not there.
    #[inline]
    pub(crate) fn finish(
        &self,
        properties: &mut Properties<'_, '_>,
        is_trying: bool,
    ) -> Result<()> {
        match properties.has_all() || !(is_trying || self.active.form.spec.is_reshaped) {
            true => Ok(()),
            false => self.note_lacking(properties, is_trying),
        }
    }

    fn note_lacking(&self, properties: &mut Properties<'_, '_>, is_trying: bool) -> Result<()> {
        for (index, property) in properties.all().iter().enumerate() {
            let is_required = property.member().is_required;
            match properties.has(index) {
                false
                    if is_trying
                        && (is_required
                            || matches!(self.meta.absent(property), Absent::Missing)) =>
                {
                    return Err(misfit());
                }
                false if is_required => {
                    properties.read(index, |target| target.missing(property))?
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn is_own_tag(active: &MetaBean, key: &str) -> bool {
    matches!(active.form.spec.tagging, Tagging::Internal(tag) if tag == key)
}

#[cold]
pub(super) fn given_twice(key: &str) -> Error {
    Error::repeated_key().within(Step::from(key).into_owned())
}

#[doc(hidden)]
impl MetaBean {
    /// The error for a key that `active`, this struct or one of its variants, does not have.
    #[cold]
    pub fn unknown_member(&self, active: &MetaBean, key: &str) -> Error {
        if let Some(derived) = self.property(key).filter(|property| property.is_derived()) {
            return derived.refusal().within(derived.step());
        }
        let known = active
            .members()
            .into_iter()
            .filter_map(|property| property.read_keys().next());
        Error::unknown_property(simple_name(active.name()), key, known)
    }

    /// Its properties and its variants', and those of every bean that may be flattened into it.
    pub fn members(&self) -> Vec<&MetaProperty> {
        let mut members = Vec::new();
        for bean in self.in_line() {
            let is_member =
                |own: &&MetaProperty| !own.is_flattened() && bean.style() == Style::Named;
            members.extend(bean.stored().iter().filter(is_member));
        }
        members
    }

    /// Itself, and the variants and flattened beans whose members may stand in its object.
    pub(super) fn in_line(&self) -> Vec<&MetaBean> {
        let (mut beans, mut done) = (alloc::vec![self], 0);
        while let Some(&bean) = beans.get(done) {
            done += 1;
            let is_inline = |variant: &&MetaBean| {
                matches!(
                    variant.form.spec.tagging,
                    Tagging::Internal(_) | Tagging::Untagged
                )
            };
            let inner = (bean.stored().iter())
                .filter(|property| property.is_flattened() || bean.style() != Style::Named)
                .filter_map(|property| property.model().bean_inside());
            for inner in inner.chain(bean.variants().filter(is_inline)) {
                if !beans.iter().any(|known| core::ptr::eq(*known, inner)) {
                    beans.push(inner);
                }
            }
        }
        beans
    }
}
