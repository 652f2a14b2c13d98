//! Lays a bean out as its form says, one level at a time.

use core::any::Any;

use crate::error::{Error, Result};
use crate::model::{BeanView, Flags, Ref, Shape, Style, Tagging, Versioning, View, WriteAs};
use crate::value::Value;

/// What a document has for a bean, or for a part of one.
#[derive(Clone)]
pub enum Outline<'a> {
    /// Null.
    Null,
    /// A variant's name, as text.
    Name(&'a str),
    /// A version, as a number.
    Version(u32),
    /// The value of the property at this place.
    Property(BeanView<'a>, usize),
    /// A value that is no property, such as an entry of a flattened map.
    Part(Ref<'a>),
    /// What a user's function writes.
    Adapted(Adapted<'a>),
    /// A list, of the bean's [`positions`](Outline::positions).
    Positions(BeanView<'a>),
    /// An object.
    Object(Object<'a>),
}

/// An object that belongs to a bean.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    /// The bean.
    pub bean: BeanView<'a>,
    pub(super) layer: Layer,
}

/// From the outside in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layer {
    Envelope,
    /// An external or an adjacent tag.
    Tag,
    /// The properties, after any internal tag.
    Contents,
}

/// A bean or a property that a user's function writes.
#[derive(Clone, Copy)]
pub struct Adapted<'a> {
    /// The bean.
    pub bean: BeanView<'a>,
    /// The place of the property, unless it is the whole bean.
    pub property: Option<usize>,
    pub(crate) value: &'a dyn Any,
    pub(crate) write: &'static dyn WriteAs,
}

impl<'a> Outline<'a> {
    /// All of a bean.
    #[inline]
    pub fn of(bean: BeanView<'a>) -> Self {
        match bean.form().versioning {
            Versioning::Envelope => Self::object(bean, Layer::Envelope),
            _ => Self::unversioned(bean),
        }
    }

    /// The object that has the properties of `bean`, inside whatever stands around that.
    pub fn object_of(bean: BeanView<'a>) -> Object<'a> {
        Object {
            bean,
            layer: Layer::Contents,
        }
    }

    fn object(bean: BeanView<'a>, layer: Layer) -> Self {
        Self::Object(Object { bean, layer })
    }

    /// All of a bean but an envelope for its version.
    #[inline]
    pub fn unversioned(bean: BeanView<'a>) -> Self {
        if let Some(whole) = Adapted::whole(bean, bean.form().spec.adapter.write) {
            return Self::Adapted(whole);
        }
        match (bean.active_spec().tagging, bean.variant()) {
            (Tagging::Internal(_), _) => Self::object(bean, Layer::Contents),
            (Tagging::Untagged, _) | (_, None) => Self::contents(bean),
            (Tagging::External, _) if !has_contents(bean) => Self::Name(tag_of(bean)),
            _ => Self::object(bean, Layer::Tag),
        }
    }

    #[inline]
    pub(crate) fn contents(bean: BeanView<'a>) -> Self {
        match (bean.style(), bean.len()) {
            _ if let Some(contents) = Adapted::whole(bean, bean.active_spec().adapter.write) => {
                Self::Adapted(contents)
            }
            (Style::Named, _) => Self::object(bean, Layer::Contents),
            _ if !has_contents(bean) => Self::Null,
            (Style::Newtype | Style::Transparent, 1) => Self::property(bean, 0),
            _ => Self::Positions(bean),
        }
    }

    /// One property, whether or not it is written.
    #[inline]
    pub fn property(bean: BeanView<'a>, index: usize) -> Self {
        let BeanView::Typed { value, active, .. } = bean else {
            return Self::Property(bean, index);
        };
        let property = &active.stored()[index];
        let adapter = &property.member().adapter;
        if !adapter.is_some() {
            return Self::Property(bean, index);
        }
        match (adapter.write, property.field(value)) {
            (Some(write), Some(field)) => Self::Adapted(Adapted {
                bean,
                property: Some(index),
                value: field.any(),
                write,
            }),
            // Its own function can tell `Some(None)` from a member that is left out.
            (None, Some(field))
                if property.member().is_omitted.is_some() && is_some_none(field) =>
            {
                Self::Null
            }
            _ => Self::Property(bean, index),
        }
    }

    /// Whether a client is not shown it.
    pub fn is_withheld(&self) -> bool {
        match *self {
            Self::Property(bean, index) => bean.withholds(index),
            Self::Adapted(adapted) => adapted.holds_secret(),
            _ => false,
        }
    }

    /// The elements of a bean that is written as a list.
    pub fn positions(bean: BeanView<'a>) -> impl Iterator<Item = Self> {
        let is_written = move |index: &usize| match bean {
            BeanView::Typed { value, active, .. } => {
                let property = &active.stored()[*index];
                !property.is_unwritten() && !property.is_omitted(value)
            }
            BeanView::Dynamic(_) => true,
        };
        (0..bean.len())
            .filter(is_written)
            .map(move |index| Self::property(bean, index))
    }
}

fn is_some_none(view: View<'_>) -> bool {
    matches!(view.present(), Shape::Some(_))
}

/// Whether there is more to write than a tag.
#[inline]
pub(crate) fn has_contents(bean: BeanView<'_>) -> bool {
    match bean.style() {
        _ if bean.active_spec().adapter.write.is_some() => true,
        Style::Unit => !bean.is_empty(),
        Style::Newtype => !bean
            .meta_property(0)
            .is_some_and(|only| only.is_unwritten()),
        _ => true,
    }
}

/// What a tag says: the variant's name, or the struct's.
#[inline]
fn tag_of(bean: BeanView<'_>) -> &str {
    match bean {
        BeanView::Typed { active, .. } => active.key(),
        BeanView::Dynamic(_) => bean.variant().map_or("", |variant| variant.name),
    }
}

impl<'a> Object<'a> {
    /// The key and the number of its version, if it has that.
    #[inline]
    pub fn version(self) -> Option<(&'static str, u32)> {
        let form = self.bean.form();
        let is_here = match form.versioning {
            Versioning::None => false,
            Versioning::Envelope => self.layer == Layer::Envelope,
            Versioning::Member => {
                self.layer == Layer::Tag || !matches!(form.spec.tagging, Tagging::Adjacent(..))
            }
        };
        is_here.then(|| (form.version_key(), self.bean.version()))
    }

    /// The key and the text of its internal or adjacent tag, if it has one.
    #[inline]
    pub fn tag(self) -> Option<(&'static str, &'a str)> {
        match (self.layer, self.bean.active_spec().tagging) {
            (Layer::Contents, Tagging::Internal(key)) | (Layer::Tag, Tagging::Adjacent(key, _)) => {
                Some((key, tag_of(self.bean)))
            }
            _ => None,
        }
    }

    /// The key and the outline of the rest, if the bean's contents are under a key of this object.
    #[inline]
    pub fn wrapped(self) -> Option<(&'a str, Outline<'a>)> {
        let bean = self.bean;
        match (self.layer, bean.active_spec().tagging) {
            (Layer::Envelope, _) => Some((bean.type_name(), Outline::unversioned(bean))),
            (Layer::Tag, Tagging::Adjacent(_, key)) => {
                has_contents(bean).then(|| (key, Outline::contents(bean)))
            }
            (Layer::Tag, _) => Some((tag_of(bean), Outline::contents(bean))),
            (Layer::Contents, _) => None,
        }
    }

    /// Whether the bean's contents are among its members.
    #[inline]
    pub fn has_contents(self) -> bool {
        self.layer == Layer::Contents
    }
}

impl<'a> Adapted<'a> {
    #[inline]
    fn whole(bean: BeanView<'a>, write: Option<&'static dyn WriteAs>) -> Option<Self> {
        let (write, BeanView::Typed { value, .. }) = (write?, bean) else {
            return None;
        };
        Some(Self {
            bean,
            property: None,
            value,
            write,
        })
    }

    /// Calls the function.
    pub fn to_value(self) -> Result<Value> {
        self.write
            .to_value(self.value)
            .map_err(|error| self.within(error))
    }

    /// Whether what the function is given has a secret in it, of which its result knows nothing.
    pub fn holds_secret(self) -> bool {
        let places = self
            .property
            .map_or(0..self.bean.len(), |index| index..index + 1);
        !self.bean.is_opaque()
            && places
                .into_iter()
                .any(|index| self.bean.is_or_holds_secret(index))
    }

    /// Adds the property's step to an error from writing it, and masks that if it may show a secret.
    #[cold]
    pub fn within(self, error: Error) -> Error {
        let error = error.masked_if(self.holds_secret());
        self.property
            .into_iter()
            .fold(error, |error, index| self.bean.within(index, error))
    }
}

impl BeanView<'_> {
    /// Whether the two are the very same bean.
    pub fn is(self, other: BeanView<'_>) -> bool {
        match (self, other) {
            (Self::Typed { value: a, .. }, BeanView::Typed { value: b, .. }) => {
                core::ptr::addr_eq(a, b) && a.type_id() == b.type_id()
            }
            (Self::Dynamic(a), BeanView::Dynamic(b)) => core::ptr::addr_eq(a, b),
            _ => false,
        }
    }

    fn is_or_holds_secret(self, index: usize) -> bool {
        self.flags(index).has(Flags::SECRET) || self.get(index).view().holds_secret()
    }
}
