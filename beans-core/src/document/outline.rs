//! Lays a bean out as its form says, one level at a time.

use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Result};
use crate::model::{BeanView, Style, VERSION_KEY, Versioning};

/// What a document has for a bean, or for a part of one.
#[derive(Clone, Copy)]
pub enum Outline<'a> {
    /// Null.
    Null,
    /// A variant's name, as text.
    Name(&'a str),
    /// A version, as a number.
    Version(u32),
    /// The value of the property at this place.
    Property(BeanView<'a>, usize),
    /// A list of the bean's properties.
    Positions(BeanView<'a>),
    /// An object.
    Object(Object<'a>),
}

/// An object that belongs to a bean.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    /// The bean.
    pub bean: BeanView<'a>,
    layer: Layer,
}

/// From the outside in.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Envelope,
    Tag,
    Properties,
}

impl<'a> Outline<'a> {
    /// All of a bean.
    #[inline]
    pub fn of(bean: BeanView<'a>) -> Self {
        match bean.form().versioning {
            Versioning::Envelope => Self::object(bean, Layer::Envelope),
            _ => Self::tagged(bean),
        }
    }

    fn object(bean: BeanView<'a>, layer: Layer) -> Self {
        Self::Object(Object { bean, layer })
    }

    #[inline]
    fn tagged(bean: BeanView<'a>) -> Self {
        match bean.variant() {
            None => Self::contents(bean),
            Some(variant) if bean.style() == Style::Unit => Self::Name(variant.name),
            Some(_) => Self::object(bean, Layer::Tag),
        }
    }

    #[inline]
    fn contents(bean: BeanView<'a>) -> Self {
        match (bean.style(), bean.len()) {
            (Style::Named, _) => Self::object(bean, Layer::Properties),
            (Style::Unit, 0) => Self::Null,
            (Style::Newtype | Style::Transparent, 1) => Self::Property(bean, 0),
            _ => Self::Positions(bean),
        }
    }
}

impl<'a> Object<'a> {
    /// The key and the outline of the rest, if this only wraps the bean's contents.
    #[inline]
    pub fn wrapped(self) -> Option<(&'a str, Outline<'a>)> {
        match self.layer {
            Layer::Envelope => Some((self.bean.type_name(), Outline::tagged(self.bean))),
            Layer::Tag => Some((self.bean.variant()?.name, Outline::contents(self.bean))),
            Layer::Properties => None,
        }
    }

    /// Whether its members are all of the bean's properties, and nothing else.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.layer == Layer::Properties && self.bean.form().versioning != Versioning::Member
    }

    /// The members.
    pub fn to_vec(self) -> Result<Vec<(&'a str, Outline<'a>)>> {
        let mut members = Vec::new();
        self.try_each(|key, part| {
            members.push((key, part));
            Ok(())
        })?;
        Ok(members)
    }

    /// Shows each member to `visit`, up to the first error.
    #[inline]
    pub fn try_each(self, mut visit: impl FnMut(&'a str, Outline<'a>) -> Result<()>) -> Result<()> {
        let Self { bean, layer } = self;
        if layer == Layer::Envelope || bean.form().versioning == Versioning::Member {
            if layer == Layer::Properties && bean.position(VERSION_KEY).is_some() {
                let message = "a bean that has a version cannot have a property of this name";
                return Err(Error::new(ErrorKind::Conversion, message).within(VERSION_KEY.into()));
            }
            visit(VERSION_KEY, Outline::Version(bean.version()))?;
        }
        if let Some((key, rest)) = self.wrapped() {
            return visit(key, rest);
        }
        for index in 0..bean.len() {
            visit(bean.name(index), Outline::Property(bean, index))?;
        }
        Ok(())
    }
}
