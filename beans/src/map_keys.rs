//! Whether a map is an object or a list of pairs, in JSON, its patches, its schema and BSON.

#[cfg(feature = "json")]
use alloc::{borrow::Cow, string::ToString};
use core::any::TypeId;

pub(crate) use beans_core::__private::formats::TextKeys;
use beans_core::__private::formats::{Excerpt, MapView, Primitive, Scalar, Structure, Table, View};

use crate::{Error, ErrorKind};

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
    let fits = |key: View<'_>, _| match key.key_scalar().map(|scalar| scalar.primitive()) {
        Some(own) if !is_dynamic || own == *kind.get_or_insert(own) => Ok(()),
        _ => Err(()),
    };
    map.try_each_unordered(fits).is_ok()
}

/// The text of a key in a map that [`is_object`].
#[cfg(feature = "json")]
pub(crate) fn key_text(key: View<'_>) -> crate::Result<Cow<'_, str>> {
    Ok(match key.key_scalar() {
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
