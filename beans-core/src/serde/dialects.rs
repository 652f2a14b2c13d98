//! What a format means by a value that was read before its type was known.

use alloc::{format, vec};

use serde_core::de::DeserializeSeed;

use super::adapter::ValueDeserializer;
use super::format::Format;
use super::reader::Reader;
use super::{native, value};
use crate::build::Target;
use crate::error::Result;
use crate::limits::MAX_SERDE_DEPTH;
use crate::model::{Offer, Scalar, Structure, Style};
use crate::value::{Data, Dialect, Row, Table, Value};

/// The struct, and its one field, as which the toml crates pass a date or a time.
pub(super) const TOML_DATE: [&str; 2] = ["$__toml_private_Datetime", "$__toml_private_datetime"];

/// The one key of the map as which serde_json passes a number, if it has `arbitrary_precision`.
pub(super) const JSON_NUMBER: &str = "$serde_json::private::Number";

/// The leaf that a format passes as a map with this one entry.
pub(super) fn unwrapped(format: Format, only: &Row) -> Option<Value> {
    let text = only.value.as_str()?;
    match (format, only.key.as_str()?) {
        (Format::Toml, key) if key == TOML_DATE[1] => Some(Value::from(text).in_dialect(&DATE)),
        (Format::Json, JSON_NUMBER) => {
            Some(Value::leaf(number(text)?).with_digits(text, &Dialect::DIGITS))
        }
        _ => None,
    }
}

/// The digits of a 128-bit decimal, which BSON passes as a map with this one entry.
pub(super) fn bson_decimal(format: Format, only: &Row) -> Option<Value> {
    match (format, only.key.as_str()?, &only.value.data) {
        (Format::Bson, "$numberDecimal", _) => Some(only.value.clone()),
        (Format::Bson, "$numberDecimalBytes", Data::Leaf(Scalar::Bytes(bytes))) => {
            // IEEE 754: a sign, 14 bits of exponent and 113 of digits. An exponent that starts with
            // two ones is that of an infinity, a NaN or more digits than are allowed.
            let bits = u128::from_le_bytes((**bytes).try_into().ok()?);
            let (exponent, digits) = ((bits >> 113) as i32 & 0x3FFF, bits << 15 >> 15);
            let sign = if bits >> 127 == 1 { "-" } else { "" };
            (exponent >> 12 != 3).then(|| format!("{sign}{digits}e{}", exponent - 6176).into())
        }
        _ => None,
    }
}

static DATE: Dialect = Dialect {
    // TOML 1.1 may leave out the seconds, which chrono's parsers want.
    text: |mut target, text| {
        target.reborrow().text(text).or_else(|error| {
            match text.find(':').and_then(|at| text.split_at_checked(at + 3)) {
                Some((minutes, zone)) if !zone.starts_with(':') => {
                    target.text(&format!("{minutes}:00{zone}"))
                }
                _ => Err(error),
            }
        })
    },
    for_functions: Some(|date| {
        let row = Row::new(TOML_DATE[1].into(), date.as_str()?.into());
        Some(Value::object(Table::new(vec![row])))
    }),
    ..Dialect::PLAIN
};

pub(super) fn is_toml_date(value: &Value) -> bool {
    value.dialect.is_some_and(|own| core::ptr::eq(own, &DATE))
}

fn number(text: &str) -> Option<Scalar<'static>> {
    let number = (text.parse().map(Scalar::U64))
        .or_else(|_| text.parse().map(Scalar::I64))
        .or_else(|_| text.parse().map(Scalar::U128))
        .or_else(|_| text.parse().map(Scalar::I128));
    let float = || text.parse().ok().filter(|x: &f64| x.is_finite());
    number.ok().or_else(|| float().map(Scalar::F64))
}

/// A cell of CSV: what the `csv` crate would guess, with the text for a type that knows better.
pub(super) fn cell(text: &str) -> Value {
    let guess = text.parse().map(Scalar::Bool).ok().or_else(|| number(text));
    Value::spelt(guess.unwrap_or(Scalar::Text(text.into())), text, &CELL)
}

static CELL: Dialect = Dialect {
    converts: Some(
        |target, cell| match (target.structure(), cell.spelling()?) {
            (Structure::Optional(_), "") => Some(target.none()),
            (Structure::Leaf(_), text) => Some(target.padded_text(text)),
            _ => None,
        },
    ),
    keeps_spelling: true,
    ..Dialect::PLAIN
};

/// Goes with a null of YAML, which is also a section that has nothing under it.
pub(super) static SECTION: Dialect = Dialect {
    converts: Some(|target, _| match target.structure() {
        Structure::List(_) => Some(target.list(|_| Ok(false))),
        Structure::Map(_) => Some(target.map(|_| Ok(false))),
        Structure::Bean(meta)
            if meta.style() == Style::Named && !meta.form.spec.adapter.is_some() =>
        {
            Some(target.own_document(Value::bean(""), &mut Default::default()))
        }
        _ => None,
    }),
    ..Dialect::PLAIN
};

/// Goes with bytes, a list or a map of a binary format, which may be a `Value` or a leaf in the form
/// that those have there.
pub(super) static BINARY: Dialect = Dialect {
    converts: Some(in_binary_form),
    ..Dialect::PLAIN
};

fn in_binary_form(target: Target<'_>, given: &Value) -> Option<Result<()>> {
    let offer = Offer::new(given, true);
    let from = ValueDeserializer::new(&offer).binary();
    match target.structure() {
        Structure::Dynamic(_) => {
            let reader = Reader::new(Format::Other, false, MAX_SERDE_DEPTH);
            target.put(value::Tagged(&reader).deserialize(from).ok()?);
        }
        _ => {
            native::native_name(target.model())?;
            native::read(target, from).ok()?;
        }
    }
    Some(Ok(()))
}
