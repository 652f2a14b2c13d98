//! The members of an object that is written: the version, the tag, the properties, and the members
//! of whatever is flattened into it.

use alloc::borrow::Cow;

use alloc::vec::Vec;
use core::ops::Range;

use super::outline::{Object, Outline};
use super::repeats::Repeats;

use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_NEWTYPES;
use crate::model::{BeanView, Flags, MapView, MetaProperty, Ref, Scalar, Shape, Style, View};
use crate::value::{Data, Value};

/// One member of an object.
pub struct Member<'a> {
    /// Its key.
    pub key: Cow<'a, str>,
    /// The key again, if the type has it.
    pub name: Option<&'static str>,
    /// Its value.
    pub value: Outline<'a>,
    /// The attributes of its property, and of those through which it is flattened.
    pub flags: Flags,
}

/// Which members an object has.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Audience {
    /// Those of a document.
    Storage,
    /// Also those that have `skip_serializing`.
    Patch,
    /// No version, and none that is withheld.
    Client,
}

/// Takes the members of an object.
pub trait MemberSink<'a> {
    /// Takes one.
    fn member(&mut self, member: Member<'a>) -> Result<()>;

    /// Takes properties that are written by their models under their own names.
    #[inline]
    fn properties(&mut self, bean: BeanView<'a>, places: Range<usize>, flags: Flags) -> Result<()> {
        places
            .into_iter()
            .try_for_each(|index| self.member(Member::of(bean, index, flags)))
    }
}

impl<'a> MemberSink<'a> for Vec<Member<'a>> {
    fn member(&mut self, member: Member<'a>) -> Result<()> {
        self.push(member);
        Ok(())
    }
}

impl<'a> Member<'a> {
    #[inline]
    fn of(bean: BeanView<'a>, index: usize, flags: Flags) -> Self {
        let name = bean.meta_property(index).map(|property| property.key());
        Self {
            key: name.unwrap_or_else(|| bean.name(index)).into(),
            name,
            value: Outline::property(bean, index),
            flags: flags.union(bean.flags(index)),
        }
    }

    #[inline]
    fn named(name: &'static str, value: Outline<'a>, flags: Flags) -> Self {
        Self {
            key: name.into(),
            name: Some(name),
            value,
            flags,
        }
    }

    fn keyed(key: Cow<'a, str>, value: Outline<'a>, flags: Flags) -> Self {
        Self {
            key,
            name: None,
            value,
            flags,
        }
    }
}

impl<'a> Object<'a> {
    /// Whether its members are all of the bean's properties, and nothing else.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.has_contents() && !self.bean.active_spec().is_reshaped && self.version().is_none()
    }

    /// Whether, for every value of the same struct or variant, its members are any version and tag and then
    /// the properties that are not omitted: each under its name, or by its own members if the object
    /// [`inlines`](Self::inlines) it. A writer may remember that.
    pub fn is_flat(self) -> bool {
        let BeanView::Typed { active, .. } = self.bean else {
            return false;
        };
        let is_plain = |property: &MetaProperty| {
            let member = property.member();
            member.keys.is_none() && !member.adapter.is_some() && !property.is_unwritten()
        };
        self.has_contents()
            && matches!(active.style(), Style::Named | Style::Unit | Style::Newtype)
            && active.form.spec.adapter.write.is_none()
            && active.stored().iter().all(is_plain)
    }

    /// Whether the members of the property at `index` stand among its own.
    pub fn inlines(self, index: usize) -> bool {
        self.bean.style() == Style::Newtype || self.bean.flags(index).has(Flags::FLATTEN)
    }

    /// Gives each member to `sink`, up to the first error. With `reveals`, those that have
    /// `skip_serializing` are among them.
    #[inline]
    pub fn give(self, sink: &mut impl MemberSink<'a>, reveals: bool) -> Result<()> {
        match reveals {
            true => self.give_to(sink, Audience::Patch),
            false => self.give_to(sink, Audience::Storage),
        }
    }

    /// As [`give`](Self::give), for the members that a client is shown.
    pub fn show(self, sink: &mut impl MemberSink<'a>) -> Result<()> {
        self.give_to(sink, Audience::Client)
    }

    #[inline]
    fn give_to(self, sink: &mut impl MemberSink<'a>, audience: Audience) -> Result<()> {
        // A `Value` may have a property that is named like its version.
        let may_repeat =
            self.has_contents() && (self.bean.active_spec().has_inline || self.version().is_some());
        let repeats = may_repeat.then(|| Repeats::new(self, audience));
        Walk {
            sink,
            audience,
            repeats,
            depth: 0,
        }
        .object(self, Flags::NONE)
    }

    /// The members, as [`give`](Self::give) gives them.
    pub fn to_vec(self, reveals: bool) -> Result<Vec<Member<'a>>> {
        let mut members = Vec::new();
        self.give(&mut members, reveals)?;
        Ok(members)
    }

    /// The members, as [`show`](Self::show) gives them.
    pub fn shown(self) -> Result<Vec<Member<'a>>> {
        let mut members = Vec::new();
        self.show(&mut members)?;
        Ok(members)
    }

    /// The members, also where two have one key.
    pub(super) fn with_repeats(self, audience: Audience) -> Result<Vec<Member<'a>>> {
        let mut members = Vec::new();
        Walk {
            sink: &mut members,
            audience,
            repeats: None,
            depth: 0,
        }
        .object(self, Flags::NONE)?;
        Ok(members)
    }
}

struct Walk<'a, 's, S> {
    sink: &'s mut S,
    audience: Audience,
    repeats: Option<Repeats<'a>>,
    depth: usize,
}

impl<'a, S: MemberSink<'a>> Walk<'a, '_, S> {
    #[inline]
    fn is_repeated(&mut self, key: &str) -> Result<bool> {
        self.repeats
            .as_mut()
            .map_or(Ok(false), |repeats| repeats.has(key))
    }

    #[inline]
    fn member(&mut self, member: Member<'a>) -> Result<()> {
        match self.is_repeated(&member.key)? {
            true => Ok(()),
            false => self.sink.member(member),
        }
    }

    #[inline]
    fn object(&mut self, object: Object<'a>, flags: Flags) -> Result<()> {
        if let Some((key, version)) = object.version()
            && self.audience != Audience::Client
        {
            // Changing it would change how the rest is read.
            self.member(Member::named(
                key,
                Outline::Version(version),
                flags.union(Flags::READ_ONLY),
            ))?;
        }
        if let Some((key, name)) = object.tag() {
            self.member(Member::named(key, Outline::Name(name), flags))?;
        }
        match object.wrapped() {
            Some((key, rest)) => self.member(Member::keyed(key.into(), rest, flags)),
            None if object.has_contents() => self.contents(object.bean, flags),
            None => Ok(()),
        }
    }

    #[inline]
    fn contents(&mut self, bean: BeanView<'a>, flags: Flags) -> Result<()> {
        let spec = bean.active_spec();
        if bean.style() != Style::Named || spec.adapter.write.is_some() {
            return self.inline(Outline::contents(bean), flags);
        }
        let mut run = 0;
        for index in 0..bean.len() {
            let is_plain = match bean {
                _ if self.audience == Audience::Client && bean.withholds(index) => {
                    self.run(bean, &mut run, index, flags)?;
                    continue;
                }
                BeanView::Typed { value, active, .. } if spec.is_reshaped => {
                    let property = &active.stored()[index];
                    if property.is_omitted(value)
                        || (property.is_unwritten() && self.audience != Audience::Patch)
                    {
                        self.run(bean, &mut run, index, flags)?;
                        continue;
                    }
                    property.is_written_plainly()
                }
                _ => true,
            };
            if is_plain && !self.is_repeated(bean.name(index))? {
                continue;
            }
            self.run(bean, &mut run, index, flags)?;
            match bean.flags(index).has(Flags::FLATTEN) {
                _ if is_plain => {}
                true => self.inline(Outline::property(bean, index), flags)?,
                false => self.member(Member::of(bean, index, flags))?,
            }
        }
        self.run(bean, &mut run, bean.len(), flags)
    }

    /// Gives the plain properties from `start` to `end`, and moves `start` past the one at `end`.
    #[inline]
    fn run(
        &mut self,
        bean: BeanView<'a>,
        start: &mut usize,
        end: usize,
        flags: Flags,
    ) -> Result<()> {
        match core::mem::replace(start, end + 1)..end {
            places if places.is_empty() => Ok(()),
            places => self.sink.properties(bean, places, flags),
        }
    }

    /// Gives the members of what `outline` is, in the place of a member for it.
    fn inline(&mut self, outline: Outline<'a>, flags: Flags) -> Result<()> {
        if self.depth == MAX_NEWTYPES {
            return Err(Error::too_deep(MAX_NEWTYPES));
        }
        self.depth += 1;
        match outline {
            Outline::Null => {}
            _ if self.audience == Audience::Client && outline.is_withheld() => {}
            Outline::Object(object) => self.object(object, flags)?,
            Outline::Name(name) => self.member(Member::keyed(name.into(), Outline::Null, flags))?,
            Outline::Property(bean, index) => self
                .held(bean.get(index), flags.union(bean.flags(index)))
                .map_err(|error| bean.within(index, error))?,
            Outline::Adapted(adapted) => {
                let own = adapted
                    .property
                    .map_or(Flags::NONE, |index| adapted.bean.flags(index));
                let secret = if adapted.holds_secret() {
                    Flags::SECRET
                } else {
                    Flags::NONE
                };
                self.rows(adapted.to_value()?, flags.union(own).union(secret))
                    .map_err(|error| adapted.within(error))?;
            }
            _ => return Err(not_inline("a list")),
        }
        self.depth -= 1;
        Ok(())
    }

    fn held(&mut self, held: Ref<'a>, flags: Flags) -> Result<()> {
        let Some(view) = held.borrowed() else {
            if self.audience == Audience::Client && held.view().holds_secret() {
                return Ok(());
            }
            return self.rows(held.view().to_plain()?, flags);
        };
        match view.present() {
            Shape::None | Shape::Some(_) => Ok(()),
            Shape::Bean(bean) if self.audience == Audience::Client => {
                self.inline(Outline::unversioned(bean), flags)
            }
            Shape::Bean(bean) => self.inline(Outline::of(bean), flags),
            Shape::Map(map) if !map.is_set() => self.entries(map, flags),
            _ => Err(not_inline(&view.model().short_name())),
        }
    }

    fn entries(&mut self, map: MapView<'a>, flags: Flags) -> Result<()> {
        self.repeats.iter_mut().for_each(Repeats::enter_map);
        map.try_each(|key, value| {
            let member = Member::keyed(key_text(key)?, Outline::Part(value.into()), flags);
            self.member(member)
                .map_err(|error| error.within(key.key_step()))
        })?;
        self.repeats.iter_mut().for_each(Repeats::leave_map);
        Ok(())
    }

    fn rows(&mut self, value: Value, flags: Flags) -> Result<()> {
        let table = match value.into_data() {
            Data::Null => return Ok(()),
            Data::Map(table) => *table,
            Data::Bean(bean) => bean.1,
            _ => return Err(not_inline("something else")),
        };
        table.into_rows().into_iter().try_for_each(|row| {
            let key = key_text(View::of(&row.key))?.into_owned().into();
            let value = row.value.into_ref();
            self.member(Member::keyed(
                key,
                Outline::Part(value),
                flags.union(row.flags),
            ))
        })
    }
}

#[inline]
fn key_text(key: View<'_>) -> Result<Cow<'_, str>> {
    let scalar = match key.shape() {
        Shape::Leaf(leaf) if leaf.leaf.primitive().is_text() => Some(leaf.scalar()),
        _ => key.key_scalar(),
    };
    match scalar {
        Some(Scalar::Lossy(text)) => Err(Error::inexact(&text)),
        Some(Scalar::Text(text)) => Ok(text),
        Some(scalar) => Ok(scalar.into_text()),
        None => Err(Error::new(
            ErrorKind::Conversion,
            "the key of a flattened map has no text form",
        )),
    }
}

#[cold]
fn not_inline(found: &str) -> Error {
    let expected = "a struct, an enum or a map, whose members can stand beside others";
    Error::expected(ErrorKind::Conversion, expected, found)
}

impl<'a> View<'a> {
    /// The leaf or the variant's name that a key comes down to in a document.
    pub fn key_scalar(mut self) -> Option<Scalar<'a>> {
        let is_key = |scalar: &Scalar<'_>| !matches!(scalar, Scalar::Bytes(_));
        loop {
            self = match self.present() {
                Shape::Leaf(leaf) => return Some(leaf.scalar()).filter(is_key),
                Shape::Bean(bean) => match Outline::of(bean) {
                    Outline::Property(bean, index) => bean.get(index).borrowed()?,
                    Outline::Name(name) => return Some(Scalar::Text(name.into())),
                    Outline::Adapted(adapted) => {
                        return View::of(&adapted.to_value().ok()?)
                            .key_scalar()
                            .map(Scalar::into_owned);
                    }
                    _ => return None,
                },
                _ => return None,
            };
        }
    }
}
