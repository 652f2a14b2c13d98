//! Reads a value from members that it shares with others in one object.

use alloc::string::String;
use alloc::vec::Vec;

use super::object::{Listed, SharedObject};
use super::untagged::attempt;
use super::{KeyRules, Source, Token, at, goes_on, is_client, is_read_as_unit, misfit, property};
use crate::build::{Properties, Target};
use crate::document::convert::ValueSource;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{
    FormSpec, MetaBean, MetaProperty, Offer, ReadAs, Structure, Style, Tagging, Unknown,
    Versioning, same_name,
};
use crate::sort::Sort;
use crate::value::Value;

/// A reader's share of an object.
pub(super) struct Share<'a, 'd, 'm> {
    pub(super) source: &'a mut dyn Source<'d>,
    pub(super) object: &'a mut SharedObject<'d, 'm>,
    pub(super) scope: Scope,
    /// Whether the bean that has the object would refuse a member that is left.
    is_strict: bool,
}

type Read<'f, 'd> = &'f mut dyn FnMut(&mut Share<'_, 'd, '_>, Target<'_>) -> Result<()>;

/// How much of an object a value answers for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// All of it.
    Whole,
    /// What was left for a flattened enum.
    Rest,
    /// Only the members that it knows.
    Part,
}

/// Has `read` read the object that is next, as a whole.
#[inline(never)]
pub(super) fn whole<'d>(
    source: &mut dyn Source<'d>,
    target: Target<'_>,
    read: Read<'_, 'd>,
) -> Result<()> {
    let object = &mut SharedObject::open(source, target.model(), true)?;
    read(
        &mut Share {
            source,
            object,
            scope: Scope::Whole,
            is_strict: false,
        },
        target,
    )?;
    object.close(source)
}

/// Reads a flattened property from the object that is next. It gives the keys that it leaves, in
/// order, and whether a user's function may have read those too.
/// `outer` is the struct or the variant that has the property.
pub fn read_flattened<'d>(
    source: &mut dyn Source<'d>,
    target: Target<'_>,
    read: Option<&dyn ReadAs>,
    outer: &FormSpec,
) -> Result<(Vec<String>, bool)> {
    share_of(source, target, &mut |share, target| {
        share.is_strict = outer.loses_nothing();
        share.through(target, read)
    })
}

/// Reads the flattened properties from the members that a reader has put aside, having read the
/// other properties itself.
#[cfg(feature = "serde")]
pub(crate) fn read_put_aside(
    rest: &Value,
    reading: &mut super::Reading,
    model: &crate::Model,
    properties: &mut Properties<'_, '_>,
    rules: &KeyRules<'_>,
) -> Result<()> {
    let source = &mut ValueSource::new(rest, reading);
    let object = &mut SharedObject::open(source, model, false)?;
    Share {
        source,
        object,
        scope: Scope::Whole,
        is_strict: rules.is_strict(),
    }
    .after_named(properties, rules)
}

fn share_of<'d>(
    source: &mut dyn Source<'d>,
    target: Target<'_>,
    read: Read<'_, 'd>,
) -> Result<(Vec<String>, bool)> {
    if source.peek()? != Token::Object {
        return Err(source.unfit(&target));
    }
    let object = &mut SharedObject::open(source, target.model(), false)?;
    read(
        &mut Share {
            source,
            object,
            scope: Scope::Part,
            is_strict: false,
        },
        target,
    )?;
    object.close(source)?;
    let left = object.members.iter().filter(|member| member.is_left());
    let mut left: Vec<_> = left.map(|member| String::from(&*member.key)).collect();
    left.order();
    Ok((left, object.is_excused))
}

impl<'d, 'm> Share<'_, 'd, 'm> {
    pub(super) fn within(&mut self, scope: Scope) -> Share<'_, 'd, 'm> {
        Share {
            source: self.source,
            object: self.object,
            scope,
            is_strict: self.is_strict,
        }
    }

    /// The place of the member with this key, unless it is taken.
    #[inline]
    pub(super) fn find(&mut self, key: &str) -> Result<Option<usize>> {
        self.object
            .find(self.source, 0, |member| same_name(&member.key, key))
    }

    pub(super) fn through(&mut self, target: Target<'_>, read: Option<&dyn ReadAs>) -> Result<()> {
        match read {
            Some(read) => self.adapted(target, read),
            None => self.value(target),
        }
    }

    fn value(&mut self, target: Target<'_>) -> Result<()> {
        match target.structure() {
            Structure::Pointer(_) => target.inner(|inner| self.value(inner)),
            Structure::Optional(_) => self.optional(target),
            Structure::Map(map) if !map.is_set() => self.entries(target),
            Structure::Dynamic(_) => {
                target.put(self.object.rest(self.source)?);
                self.claim_left(|_| true);
                Ok(())
            }
            Structure::Bean(meta)
                if meta.form.versioning != Versioning::None && !is_client(self.source) =>
            {
                self.versioned(target, meta)
            }
            Structure::Bean(meta) => self.bean(target, meta),
            _ => Err(not_inline(&target)),
        }
    }

    fn bean(&mut self, target: Target<'_>, meta: &MetaBean) -> Result<()> {
        match meta.style() {
            Style::Enum if meta.form.spec.adapter.read.is_none() => self.variant(target, meta),
            _ => self.contents(target, meta, meta),
        }
    }

    /// Reads the fields of `active`: the struct `meta`, or one of its variants.
    pub(super) fn contents(
        &mut self,
        target: Target<'_>,
        meta: &MetaBean,
        active: &MetaBean,
    ) -> Result<()> {
        let ignores_unknown = target.gate.ignore_unknown;
        match (active.style(), active.stored()) {
            _ if let Some(read) = active.form.spec.adapter.read => self.adapted(target, read),
            (Style::Named, _) => self.properties(target, meta, active, None),
            // Serde's derive passes over all that stands beside a unit.
            _ if is_read_as_unit(active) => {
                target.bean(active, |properties| match active.form.spec.unknown {
                    Unknown::Refused if !ignores_unknown => {
                        self.refuse_left(meta, active, &mut |fault| properties.object(fault))
                    }
                    _ => Ok(()),
                })
            }
            (Style::Newtype | Style::Transparent, [only]) => target.bean(active, |properties| {
                properties.read(0, |inner| self.through(inner, only.member().adapter.read))
            }),
            _ => Err(not_inline(&target)),
        }
    }

    /// `outer` is a struct that has not looked for its own members yet.
    fn properties(
        &mut self,
        target: Target<'_>,
        meta: &MetaBean,
        active: &MetaBean,
        outer: Option<&MetaBean>,
    ) -> Result<()> {
        let rules = KeyRules::new(&target, meta, active).of(self.source, self.object.identity);
        if self.scope == Scope::Whole {
            self.is_strict = rules.is_strict();
        }
        target.bean(active, |properties| {
            self.named(properties, active, &rules, outer)?;
            self.after_named(properties, &rules)
        })
    }

    /// Reads the flattened properties, and deals with the members that are left or lacking.
    fn after_named(
        &mut self,
        properties: &mut Properties<'_, '_>,
        rules: &KeyRules<'_>,
    ) -> Result<()> {
        let (meta, active) = (rules.meta, rules.active);
        let spec = active.form.spec;
        if spec.has_inline {
            // A map takes all that is left, so it comes last.
            for is_map in [false, true] {
                if is_client(self.source) {
                    self.keep_names_from_maps(properties, rules, is_map)?;
                }
                self.flattened(properties, is_map)?;
            }
        }
        if let Tagging::Internal(tag) = spec.tagging
            && meta.style() != Style::Enum
            && let Some(index) = self.find(tag)?
        {
            self.object.claim(index, true);
        }
        if !rules.ignores_unknown {
            self.refuse_left(meta, active, &mut |fault| properties.object(fault))?;
        }
        rules.close(self.source, properties)
    }

    /// Reads the members that are properties of `active` itself.
    fn named(
        &mut self,
        properties: &mut Properties<'_, '_>,
        active: &MetaBean,
        rules: &KeyRules<'_>,
        outer: Option<&MetaBean>,
    ) -> Result<()> {
        let (all, mut next, mut count) = (properties.all(), 0, 0);
        // Once a flattened struct has all its properties, the outer one goes on where it was.
        let may_stop = outer.is_some() && all.iter().all(|property| property.aliases().is_empty());
        while !(may_stop && count == all.len())
            && let Some(index) = self.object.find(self.source, next, |_| true)?
        {
            next = index + 1;
            let (key, expected) = (&*self.object.members[index].key, properties.next());
            let place = match rules
                .expected(expected)
                .is_some_and(|own| same_name(own, key))
            {
                true => Some(expected),
                false => active.member(key),
            };
            match place {
                Some(_) if outer.is_some_and(|outer| outer.member(key).is_some()) => {}
                Some(place) => {
                    count += 1;
                    self.object.take(self.source, index, |source| {
                        property(source, properties, place)
                    })?;
                }
                None if let Some(inner) = all.get(expected).and_then(flattened_struct)
                    && inner.member(key).is_some()
                    && !properties.has(expected) =>
                {
                    properties.read(expected, |target| {
                        self.within(Scope::Part)
                            .properties(target, inner, inner, Some(active))
                    })?;
                }
                None => {}
            }
        }
        Ok(())
    }

    fn flattened(&mut self, properties: &mut Properties<'_, '_>, is_map: bool) -> Result<()> {
        for (index, property) in properties.all().iter().enumerate() {
            if property.is_flattened()
                && !property.is_unread()
                && !properties.has(index)
                && property.takes_the_rest() == is_map
            {
                let read = property.member().adapter.read;
                properties.read(index, |target| match is_client(self.source) {
                    true => self.flattened_of_client(target, property),
                    false => self.within(Scope::Part).through(target, read),
                })?;
            }
        }
        Ok(())
    }

    /// Refuses a member that nothing has read, if `active` answers for those. Where a client sent
    /// them, each is given to `note` instead.
    pub(super) fn refuse_left(
        &mut self,
        meta: &MetaBean,
        active: &MetaBean,
        note: &mut dyn FnMut(Error),
    ) -> Result<()> {
        let is_mine = self.scope == Scope::Whole
            || (self.scope == Scope::Rest && active.form.spec.unknown == Unknown::Denied);
        if !is_mine || self.object.is_excused {
            return Ok(());
        }
        let Some(index) = self.object.find(self.source, 0, Listed::is_left)? else {
            return Ok(());
        };
        if self.source.reading().is_trying() {
            return Err(misfit());
        }
        self.object.close(self.source)?;
        let left = self.object.members[index..]
            .iter()
            .filter(|member| member.is_left());
        for member in left {
            let unknown = at(meta.unknown_member(active, &member.key), member.offset);
            match is_client(self.source) {
                true => note(unknown),
                false => return Err(unknown),
            }
        }
        self.claim_left(|_| true);
        Ok(())
    }

    fn claim_left(&mut self, fits: impl Fn(&str) -> bool) {
        for index in 0..self.object.members.len() {
            let member = &self.object.members[index];
            if member.is_left() && fits(&member.key) {
                self.object.claim(index, false);
            }
        }
    }

    fn entries(&mut self, target: Target<'_>) -> Result<()> {
        #[cfg(feature = "api")]
        if is_client(self.source) && target.gate.is_sketching() {
            return self.sketch_entries(target);
        }
        let mut next = 0;
        target.map(|entry| {
            let Some(index) = self.object.find(self.source, next, Listed::is_left)? else {
                return Ok(false);
            };
            next = index + 1;
            self.object.claim(index, false);
            let member = &self.object.members[index];
            match entry
                .key()
                .key(&member.key)
                .map_err(|error| at(error, member.offset))
            {
                Err(error) if goes_on(self.source, &error) => {
                    entry.fail(&member.key, error);
                    return Ok(true);
                }
                made => made?,
            }
            self.object
                .read(self.source, index, |source| source.read(entry.value()))?;
            Ok(true)
        })
    }

    /// It is `None` unless what it holds fits.
    fn optional(&mut self, mut target: Target<'_>) -> Result<()> {
        let mark = self.object.mark();
        if attempt(self, &mut target, |share, target| {
            target.inner(|inner| share.value(inner))
        })? {
            return Ok(());
        }
        if !self.is_strict || self.object.mark() == mark {
            return target.none();
        }
        // The members that it took would otherwise be lost in silence.
        self.object.release(mark, false);
        match self.source.reading().is_trying() {
            true => Err(misfit()),
            false => target.inner(|inner| self.value(inner)),
        }
    }

    fn adapted(&mut self, target: Target<'_>, read: &dyn ReadAs) -> Result<()> {
        let rest = self.object.rest(self.source)?;
        let offer = Offer {
            is_flattened: self.scope == Scope::Part,
            ..Offer::new(&rest, self.source.reading().is_exact)
        };
        self.source
            .adopt(target, self.object.identity, &mut |slot| {
                read.read_value(&offer, slot)
            })?;
        match offer.asked.get() {
            Some(keys) => self.claim_left(|key| keys.contains(&key)),
            None => self.object.is_excused = true,
        }
        Ok(())
    }

    fn versioned(&mut self, target: Target<'_>, meta: &MetaBean) -> Result<()> {
        let given = self.object.find(self.source, 0, |member| {
            meta.form.is_version_key(&member.key)
        })?;
        let from = match given {
            Some(index) => self
                .object
                .take(self.source, index, |source| source.version(meta))?,
            None => self.source.reading().unversioned(meta),
        };
        if given.is_some() && meta.form.versioning == Versioning::Envelope {
            let Some(index) = self.find(meta.name())? else {
                return Err(meta.not_an_envelope());
            };
            let value = self
                .object
                .take(self.source, index, |source| source.value())?;
            return target.migrated(meta, &mut value.into_owned(), from, self.source.reading());
        }
        if !meta.migrates(from) {
            return self.bean(target, meta);
        }
        let mut rest: Value = self.object.rest(self.source)?;
        meta.upgrade(&mut rest, from)?;
        let reading = &mut self.source.reading().of_copy()?;
        let migrated = &mut ValueSource::new(&rest, reading);
        let (left, is_excused) = share_of(migrated, target, &mut |share, target| {
            share.bean(target, meta)
        })?;
        self.object.is_excused |= is_excused;
        self.claim_left(|key| left.binary_search_by(|own| own.as_str().cmp(key)).is_err());
        Ok(())
    }
}

fn flattened_struct(property: &MetaProperty) -> Option<&MetaBean> {
    property.is_flattened().then(|| plain_struct(property))?
}

/// The struct that a property holds, if that takes nothing but its own members.
#[inline]
pub(super) fn plain_struct(property: &MetaProperty) -> Option<&MetaBean> {
    let meta = property.model().plain_struct()?;
    (!property.is_unread() && !property.member().adapter.is_some()).then_some(meta)
}

impl MetaProperty {
    /// Whether, as a flattened property, it is read from all the members that others leave.
    #[doc(hidden)]
    pub fn takes_the_rest(&self) -> bool {
        let inward = core::iter::successors(Some(self.model()), |model| model.wrapped());
        let innermost = inward.take(crate::limits::MAX_WRAPPERS).last();
        innermost.is_some_and(|model| {
            matches!(model.structure(), Structure::Map(_) | Structure::Dynamic(_))
        })
    }
}

#[cold]
fn not_inline(target: &Target<'_>) -> Error {
    let message = format_args!(
        "{} cannot be read from members that stand beside others",
        target.model().short_name()
    );
    Error::new(ErrorKind::TypeMismatch, message)
}
