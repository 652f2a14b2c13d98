//! BSON's own types for leaves, to and from their text.

use alloc::string::{String, ToString};

use beans_core::__private::formats::{Dialect, Excerpt, Row, Table, View};
use bson::oid::ObjectId;
use bson::spec::BinarySubtype;
use bson::{Binary, Bson, DateTime, Document, Uuid};

use crate::integration::meaning::Meaning;
use crate::{Error, ErrorKind, Result, Value};

#[derive(Clone, Copy)]
pub(super) enum Native {
    Date,
    Uuid,
    Decimal,
    ObjectId,
}

impl Native {
    /// The type name by which a `Value` remembers what its text was.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Date => "bson.DateTime",
            Self::Uuid => "bson.Uuid",
            Self::Decimal => "bson.Decimal128",
            Self::ObjectId => "bson.ObjectId",
        }
    }

    /// The type in which a leaf that has text is stored.
    pub(super) fn of(leaf: View<'_>) -> Option<Self> {
        if let Some(value) = leaf.any().downcast_ref::<Value>() {
            let all = [Self::Date, Self::Uuid, Self::Decimal, Self::ObjectId];
            return all
                .into_iter()
                .find(|native| value.type_name() == Some(native.name()));
        }
        match Meaning::of(leaf.model()) {
            Some(Meaning::Instant) => Some(Self::Date),
            Some(Meaning::Uuid) => Some(Self::Uuid),
            Some(Meaning::Decimal) => Some(Self::Decimal),
            Some(Meaning::Day) | None => leaf.any().is::<ObjectId>().then_some(Self::ObjectId),
        }
    }

    pub(super) fn parse(self, text: &str) -> Result<Bson> {
        let (parsed, expected) = match self {
            Self::Date => (
                exact_date(text).map(Bson::from),
                "a whole millisecond in the years 0 to 9999, for a BSON date",
            ),
            Self::Uuid => (Uuid::parse_str(text).ok().map(Bson::from), "a UUID"),
            Self::Decimal => (text.parse().ok().map(Bson::Decimal128), "a 128-bit decimal"),
            Self::ObjectId => (text.parse().ok().map(Bson::ObjectId), "an object id"),
        };
        parsed.ok_or_else(|| Error::expected(ErrorKind::Conversion, expected, Excerpt(text)))
    }

    /// The type and the text of a value that has both.
    pub(super) fn print(bson: &Bson) -> Option<(Self, String)> {
        Some(match bson {
            Bson::DateTime(date) => (Self::Date, date_text(*date)?),
            Bson::Binary(binary) if binary.subtype == BinarySubtype::Uuid => {
                (Self::Uuid, binary.to_uuid().ok()?.to_string())
            }
            Bson::Decimal128(number) => (Self::Decimal, number.to_string()),
            Bson::ObjectId(id) => (Self::ObjectId, id.to_hex()),
            _ => return None,
        })
    }
}

/// The printer gives the last instant of the year 9999 for any later one.
fn date_text(date: DateTime) -> Option<String> {
    let text = date.try_to_rfc3339_string().ok()?;
    (DateTime::parse_rfc3339_str(&text).ok()? == date).then_some(text)
}

/// The parser drops what is finer than a millisecond, and leap seconds.
fn exact_date(text: &str) -> Option<DateTime> {
    fn digits(time: &str) -> (&str, &str) {
        let time = time.trim_end_matches('Z');
        let (seconds, fraction) = time.split_once('.').unwrap_or((time, ""));
        (seconds, fraction.trim_end_matches('0'))
    }
    let date = DateTime::parse_rfc3339_str(text).ok()?;
    (digits(&date.try_to_rfc3339_string().ok()?) == digits(text)).then_some(date)
}

/// Turns what the serde functions of the `bson` crate write for BSON's own types into those.
pub(super) fn from_extended(bson: Bson) -> Bson {
    let document = match bson {
        Bson::Array(elements) => return elements.into_iter().map(from_extended).collect(),
        Bson::Document(document) => document,
        other => return other,
    };
    let native = match document.iter().next().filter(|_| document.len() == 1) {
        Some((key, Bson::String(text))) if key == "$oid" => Native::ObjectId.parse(text).ok(),
        Some((key, Bson::String(text))) if key == "$numberDecimal" => {
            Native::Decimal.parse(text).ok()
        }
        Some((key, Bson::Document(date))) if key == "$date" => date
            .get_str("$numberLong")
            .ok()
            .and_then(|millis| millis.parse().ok())
            .map(|millis| DateTime::from_millis(millis).into()),
        Some((key, Bson::Document(binary))) if key == "$binary" => extended_binary(binary),
        _ => None,
    };
    native.unwrap_or_else(|| {
        Bson::Document(
            document
                .into_iter()
                .map(|(key, member)| (key, from_extended(member)))
                .collect(),
        )
    })
}

/// Only the subtypes that can be read back.
fn extended_binary(binary: &Document) -> Option<Bson> {
    let subtype = match binary.get_str("subType").ok()? {
        "00" => BinarySubtype::Generic,
        "04" => BinarySubtype::Uuid,
        _ => return None,
    };
    let binary = Binary::from_base64(binary.get_str("base64").ok()?, subtype).ok()?;
    (subtype == BinarySubtype::Generic || binary.to_uuid().is_ok()).then(|| binary.into())
}

/// Goes with the text of one of BSON's own types.
pub(super) static NATIVE: Dialect = Dialect {
    for_functions: Some(to_extended),
    ..Dialect::PLAIN
};

/// What the serde functions of the `bson` crate read such a value from.
fn to_extended(value: &Value) -> Option<Value> {
    let one = |key: &str, member: Value| {
        Value::object(Table::new(alloc::vec![Row::new(key.into(), member)]))
    };
    let text = value.as_str()?;
    match Native::of(View::of(value))? {
        Native::Date => Some(one(
            "$date",
            one(
                "$numberLong",
                exact_date(text)?.timestamp_millis().to_string().into(),
            ),
        )),
        Native::Decimal => Some(one("$numberDecimal", text.into())),
        Native::ObjectId => Some(one("$oid", text.into())),
        Native::Uuid => Some(one("$uuid", text.into())),
    }
}
