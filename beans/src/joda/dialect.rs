//! What the parts of a Joda document can stand for.

use base64::Engine;
use beans_core::__private::formats::{Dialect, Excerpt, Primitive, Scalar, Structure, Target};

use super::java::{Declared, held, respelt};
use super::read::{Reshaper, arranged};
use super::unfit;
use crate::{MetaProperty, Model, Result, Value};

/// Goes with every `Value` that is read from Joda XML or JSON.
pub(super) const TEXT: Dialect = dialect::<false>();
/// As [`TEXT`], for a number of JSON.
#[cfg(feature = "json")]
pub(super) const NUMBER: Dialect = dialect::<false>().keeping_digits();
/// Goes with every `Value` that is read from Joda binary.
pub(super) const BINARY: Dialect = dialect::<true>();

const fn dialect<const HAS_DENSE_GRIDS: bool>() -> Dialect {
    Dialect {
        text,
        follows_structure: true,
        arranged: Some(arranged),
        declared: Some(declared::<HAS_DENSE_GRIDS>),
        ..Dialect::PLAIN
    }
}

fn declared<const HAS_DENSE_GRIDS: bool>(
    value: Value,
    property: &MetaProperty,
    empty_cells: &mut usize,
) -> Result<Value> {
    let mut reshaper = Reshaper {
        has_dense_grids: HAS_DENSE_GRIDS,
        empty_cells,
    };
    match Declared::of(property)? {
        Some(java) => reshaper.declared(value, &java, property.model()),
        None => Ok(value),
    }
}

/// Any leaf may be text, and so may an array of primitives.
#[inline]
pub(super) fn text(target: Target<'_>, text: &str) -> Result<()> {
    match target.structure() {
        Structure::List(list) if list.holds_bytes() => base64(target, text),
        Structure::List(list) => array(target, list.element(), text),
        Structure::Map(set) if set.is_set() => array(target, set.key(), text),
        Structure::Leaf(leaf) if leaf.primitive() == Primitive::Text => parsed(target, text),
        _ => target.padded_text(text),
    }
}

/// Java's spelling of a date or a time is tried where the type does not take the text as it is.
#[inline]
fn parsed(mut target: Target<'_>, text: &str) -> Result<()> {
    target.reborrow().padded_text(text).or_else(|error| {
        #[cfg(feature = "jiff")]
        if super::java::utc::put(target.reborrow(), text) {
            return Ok(());
        }
        match respelt(target.model(), text.trim_ascii()) {
            Some(respelt) => target.text(&respelt?).or(Err(error)),
            None => Err(error),
        }
    })
}

/// The numbers in the text of an array.
#[inline]
pub(super) fn numbers(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_ascii();
    text.split(',')
        .filter(move |_| !text.is_empty())
        .map(str::trim_ascii)
}

#[inline]
fn array(target: Target<'_>, element: &Model, text: &str) -> Result<()> {
    let flag = |letter| match letter {
        'T' => Scalar::Bool(true),
        'F' => Scalar::Bool(false),
        other => Scalar::Char(other),
    };
    let Structure::Leaf(leaf) = held(element).structure() else {
        return target.text(text);
    };
    let scalars: &mut dyn Iterator<Item = Scalar<'_>> = match leaf.primitive() {
        Primitive::Bool => &mut text.trim_ascii().chars().map(flag),
        Primitive::Char => &mut text.chars().map(Scalar::Char),
        Primitive::String | Primitive::Text => return target.text(text),
        _ => &mut numbers(text).map(|number| Scalar::Text(number.into())),
    };
    let mut next = |target: Target<'_>| {
        scalars
            .next()
            .map_or(Ok(false), |scalar| target.scalar(&scalar).map(|()| true))
    };
    match target.structure() {
        Structure::Map(_) => target.map(|entry| next(entry.key())),
        _ => target.list(next),
    }
}

#[inline]
fn base64(target: Target<'_>, text: &str) -> Result<()> {
    let mut digits = text.as_bytes().to_vec();
    digits.retain(|byte| !byte.is_ascii_whitespace());
    let bytes = base64::engine::general_purpose::STANDARD
        .decode(digits)
        .map_err(|_| {
            let found = format_args!("\"{}\"", Excerpt(text));
            unfit("bytes in base64", found)
        })?;
    target.scalar(&Scalar::Bytes(bytes.into()))
}
