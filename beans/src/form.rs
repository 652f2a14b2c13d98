//! The choices that give a value its JSON form. The writer, the reader and the patches share them,
//! and so do the schema and BSON.

#[cfg(feature = "json")]
use alloc::{borrow::Cow, string::ToString};
use core::any::TypeId;

use beans_core::__private::formats::{
    BeanView, Excerpt, Map, MapView, Primitive, Scalar, Shape, Structure, Style, Table, View,
};

use crate::{Error, ErrorKind, Model};
use beans_core::__private::formats::MAX_NEWTYPES;

/// What stands around a bean's contents, from the outside in.
#[derive(Clone, Copy)]
pub(crate) struct Layers<'a> {
    /// The version, if it is above 1.
    pub(crate) version: Option<u32>,
    /// The type's name, where the version needs an object to stand in.
    pub(crate) envelope: Option<&'a str>,
    /// The variant's name.
    pub(crate) tag: Option<&'a str>,
}

impl<'a> Layers<'a> {
    #[inline]
    pub(crate) fn of(bean: BeanView<'a>) -> Self {
        let version = Some(bean.version()).filter(|version| *version > 1);
        let tag = bean.variant().map(|variant| variant.name);
        let is_wrapped = version.is_some() && (tag.is_some() || bean.style() != Style::Named);
        Self {
            version,
            envelope: is_wrapped.then(|| bean.type_name()),
            tag,
        }
    }
}

/// Whether a bean is written as the one value that it holds, with nothing around it.
#[inline]
pub(crate) fn is_bare_newtype(bean: BeanView<'_>) -> bool {
    bean.style() == Style::Newtype
        && bean.len() == 1
        && bean.variant().is_none()
        && bean.version() == 1
}

/// Refuses a `Some` around what is written as `null`, which would read back as `None`.
#[cold]
pub(crate) fn some_null() -> Error {
    let message = "plain JSON cannot tell this `Some` from `None`, since what it holds is `null`";
    Error::new(ErrorKind::Conversion, message)
}

/// How many of a type's values can be an object's key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TextKeys {
    All,
    Some,
    None,
}

impl TextKeys {
    #[inline]
    pub(crate) fn of(map: &Map) -> Self {
        match map.key().structure() {
            Structure::Leaf(_) => Self::All,
            _ => Self::of_type(map.key(), 0),
        }
    }

    fn of_type(key: &Model, wrappers: usize) -> Self {
        let meta = match key.visible().structure() {
            _ if wrappers == MAX_NEWTYPES => return Self::None,
            Structure::Leaf(_) => return Self::All,
            Structure::Dynamic(_) => return Self::Some,
            Structure::Optional(option) => {
                return match Self::of_type(option.inner(), wrappers + 1) {
                    Self::None => Self::None,
                    _ => Self::Some,
                };
            }
            Structure::Bean(meta) if meta.version() == 1 => meta,
            _ => return Self::None,
        };
        let units = meta.variants().filter(|v| v.style() == Style::Unit).count();
        match (meta.style(), meta.stored()) {
            (Style::Newtype, [inner]) => Self::of_type(inner.model(), wrappers + 1),
            (Style::Enum, _) if units == meta.variants().len() => Self::All,
            (Style::Enum, _) if units > 0 => Self::Some,
            _ => Self::None,
        }
    }
}

/// Whether a map is an object, and not a list of pairs: whether every key reads back from its text.
#[inline]
pub(crate) fn is_object(map: MapView<'_>) -> bool {
    match TextKeys::of(map.map) {
        TextKeys::All => true,
        TextKeys::None => false,
        TextKeys::Some => has_only_text_keys(map),
    }
}

fn has_only_text_keys(map: MapView<'_>) -> bool {
    // A `Value` reads every key as a string. In a `Value`'s own map, which stands for a typed one,
    // it is enough that keys of two kinds cannot collide.
    let is_own = map.value.type_id() == TypeId::of::<Table>();
    let is_dynamic = matches!(map.map.key().visible().structure(), Structure::Dynamic(_));
    let mut kind = (is_dynamic && !is_own).then_some(Primitive::String);
    let fits = |key, _| match key_scalar(key).map(|scalar| scalar.primitive()) {
        Some(own) if own == *kind.get_or_insert(own) => Ok(()),
        _ => Err(()),
    };
    map.try_each_unordered(fits).is_ok()
}

/// The leaf or the variant's name that a key comes down to.
pub(crate) fn key_scalar(mut key: View<'_>) -> Option<Scalar<'_>> {
    loop {
        key = match key.present() {
            Shape::Leaf(leaf) => {
                return Some(leaf.scalar()).filter(|scalar| !matches!(scalar, Scalar::Bytes(_)));
            }
            Shape::Bean(bean) if is_bare_newtype(bean) => bean.get(0).borrowed()?,
            Shape::Bean(bean) if bean.style() == Style::Unit && bean.version() == 1 => {
                return Some(Scalar::Text(bean.variant()?.name.into()));
            }
            _ => return None,
        };
    }
}

/// The text of a key in a map that [`is_object`].
#[cfg(feature = "json")]
pub(crate) fn key_text(key: View<'_>) -> crate::Result<Cow<'_, str>> {
    Ok(match key_scalar(key) {
        Some(Scalar::F32(x)) if x.is_finite() => zmij::Buffer::new().format(x).to_string().into(),
        Some(Scalar::F64(x)) if x.is_finite() => zmij::Buffer::new().format(x).to_string().into(),
        Some(unfit @ (Scalar::F32(_) | Scalar::F64(_) | Scalar::Lossy(_))) => {
            return Err(unwritable(&unfit).masked_if(key.holds_secret()));
        }
        Some(scalar) => scalar.into_text(),
        None => {
            return Err(Error::new(
                ErrorKind::Conversion,
                "the key has no text form",
            ));
        }
    })
}

/// Refuses a float that is not finite, or text that would not read back.
#[cold]
pub(crate) fn unwritable(scalar: &Scalar<'_>) -> Error {
    if let Scalar::Lossy(text) = scalar {
        return Error::inexact(text);
    }
    let expected = "a finite number, since JSON has no other";
    Error::expected(ErrorKind::Conversion, expected, Excerpt(scalar))
}
