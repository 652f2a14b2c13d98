//! Java's own classes that have a text form.

use alloc::format;
use alloc::string::String;

use beans_core::__private::formats::{
    Excerpt, Primitive, Scalar, Structure, Style, View, simple_name,
};

use super::held;
use super::time::Temporal;
use crate::joda::names::is_basic;
use crate::joda::spelling::with_text;
use crate::joda::unfit;
use crate::{Error, Model, Result};

/// A class of Java's that is written as a leaf.
pub(in crate::joda) struct LeafClass {
    pub(in crate::joda) full_name: &'static str,
    contents: Contents,
    /// The primitive that it boxes, and the type name of an array of those.
    unboxed: Option<(&'static str, &'static str)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Bool,
    Char,
    /// Of so many bits.
    Integer(u32),
    Float,
    Double,
    /// A number that is written as text.
    Digits,
    Decimal,
    Text,
    Time(Temporal),
}

const fn class(full_name: &'static str, contents: Contents) -> LeafClass {
    LeafClass {
        full_name,
        contents,
        unboxed: None,
    }
}

const fn boxing(
    full_name: &'static str,
    contents: Contents,
    primitive: &'static str,
    array: &'static str,
) -> LeafClass {
    LeafClass {
        full_name,
        contents,
        unboxed: Some((primitive, array)),
    }
}

static CLASSES: [LeafClass; 39] = [
    boxing("java.lang.Boolean", Contents::Bool, "boolean", "[Z"),
    boxing("java.lang.Character", Contents::Char, "char", "[C"),
    boxing("java.lang.Byte", Contents::Integer(8), "byte", "[B"),
    boxing("java.lang.Short", Contents::Integer(16), "short", "[S"),
    boxing("java.lang.Integer", Contents::Integer(32), "int", "[I"),
    boxing("java.lang.Long", Contents::Integer(64), "long", "[J"),
    boxing("java.lang.Float", Contents::Float, "float", "[F"),
    boxing("java.lang.Double", Contents::Double, "double", "[D"),
    class("java.lang.String", Contents::Text),
    class("java.lang.CharSequence", Contents::Text),
    class("java.lang.Class", Contents::Text),
    class("java.math.BigInteger", Contents::Digits),
    class("java.math.BigDecimal", Contents::Decimal),
    class("java.io.File", Contents::Text),
    class("java.net.InetAddress", Contents::Text),
    class("java.net.URI", Contents::Text),
    class("java.net.URL", Contents::Text),
    class("java.util.Calendar", Contents::Text),
    class("java.util.Currency", Contents::Text),
    class("java.util.Locale", Contents::Text),
    class("java.util.TimeZone", Contents::Text),
    class("java.util.UUID", Contents::Text),
    class("java.util.Date", Contents::Time(Temporal::Date)),
    class("java.time.DayOfWeek", Contents::Time(Temporal::DayOfWeek)),
    class("java.time.Duration", Contents::Time(Temporal::Duration)),
    class("java.time.Instant", Contents::Time(Temporal::Instant)),
    class("java.time.LocalDate", Contents::Time(Temporal::LocalDate)),
    class(
        "java.time.LocalDateTime",
        Contents::Time(Temporal::LocalDateTime),
    ),
    class("java.time.LocalTime", Contents::Time(Temporal::LocalTime)),
    class("java.time.Month", Contents::Time(Temporal::Month)),
    class("java.time.MonthDay", Contents::Text),
    class(
        "java.time.OffsetDateTime",
        Contents::Time(Temporal::OffsetDateTime),
    ),
    class("java.time.OffsetTime", Contents::Text),
    class("java.time.Period", Contents::Time(Temporal::Period)),
    class("java.time.Year", Contents::Digits),
    class("java.time.YearMonth", Contents::Text),
    class(
        "java.time.ZonedDateTime",
        Contents::Time(Temporal::ZonedDateTime),
    ),
    class("java.time.ZoneId", Contents::Text),
    class("java.time.ZoneOffset", Contents::Text),
];

impl LeafClass {
    /// The class with this full or simple name, or that boxes this primitive.
    #[inline]
    pub(in crate::joda) fn named(name: &str) -> Option<&'static Self> {
        CLASSES.iter().find(|class| {
            let before = class.full_name.strip_suffix(name);
            before.is_some_and(|before| before.is_empty() || before.ends_with('.'))
                || class.primitive() == Some(name)
        })
    }

    /// The class that stands for a Rust leaf where none is declared.
    #[inline]
    pub(in crate::joda) fn standing_for(
        model: &Model,
        scalar: &Scalar<'_>,
    ) -> Option<&'static Self> {
        if let Some(time) = Temporal::standing_for(model, scalar) {
            return CLASSES
                .iter()
                .find(|class| class.contents == Contents::Time(time));
        }
        let Structure::Leaf(leaf) = model.structure() else {
            return None;
        };
        let is_long = || scalar.integer().and_then(|n| n.fit::<i64>()).is_some();
        Self::named(match leaf.primitive() {
            Primitive::Bool => "Boolean",
            Primitive::Char => "Character",
            Primitive::I8 => "Byte",
            Primitive::I16 => "Short",
            Primitive::I32 | Primitive::U8 | Primitive::U16 => "Integer",
            Primitive::I128 | Primitive::U128 => "BigInteger",
            Primitive::F32 => "Float",
            Primitive::F64 => "Double",
            Primitive::String if model.is_own_leaf::<std::path::PathBuf>() => "File",
            Primitive::String => "String",
            Primitive::Text => text_class(model)?,
            _ if is_long() => "Long",
            _ => "BigInteger",
        })
    }

    /// Its type name in a document.
    #[inline]
    pub(in crate::joda) fn name(&self) -> &'static str {
        Some(simple_name(self.full_name))
            .filter(|name| is_basic(name))
            .unwrap_or(self.full_name)
    }

    #[inline]
    pub(in crate::joda) fn primitive(&self) -> Option<&'static str> {
        self.unboxed.map(|(primitive, _)| primitive)
    }

    /// The type name of an array of its primitive.
    #[inline]
    pub(in crate::joda) fn array_name(&self) -> &'static str {
        self.unboxed.map_or("", |(_, array)| array)
    }

    #[inline]
    pub(in crate::joda) fn is_byte(&self) -> bool {
        self.contents == Contents::Integer(8)
    }

    /// Whether a Rust type can stand for it.
    #[inline]
    pub(in crate::joda) fn fits(&self, model: &Model) -> bool {
        let primitive = match model.structure() {
            Structure::Leaf(leaf) => leaf.primitive(),
            Structure::Bean(meta) if meta.style() == Style::Enum && meta.version() == 1 => {
                let is_plain = meta
                    .variants()
                    .all(|variant| variant.style() == Style::Unit);
                return is_plain && matches!(self.contents, Contents::Text | Contents::Time(_));
            }
            _ => return false,
        };
        match self.contents {
            Contents::Bool => primitive == Primitive::Bool,
            Contents::Char => primitive == Primitive::Char,
            Contents::Integer(_) => primitive.is_integer(),
            Contents::Float | Contents::Double => primitive.is_float(),
            Contents::Digits | Contents::Decimal => {
                primitive != Primitive::Bool && primitive != Primitive::Char
            }
            Contents::Text => primitive.is_text(),
            Contents::Time(time) => primitive.is_text() && time.fits(model),
        }
    }

    /// Whether a leaf of this class has to be looked at before it is read into `model`.
    #[inline]
    pub(in crate::joda) fn is_reshaped_for(&self, model: &Model) -> bool {
        match self.contents {
            Contents::Time(time) => time.loses_offset_in(model),
            _ => self.is_byte() && model.is_own_leaf::<u8>(),
        }
    }

    /// Whether the text of an array of these would be misread as a `list` with no declaration: as
    /// base64, as anything but that, or as nothing if it is blank.
    #[inline]
    pub(super) fn is_misread_in(&self, list: &Model) -> bool {
        let holds_u8 = list
            .element()
            .is_some_and(|element| held(element).is_own_leaf::<u8>());
        holds_u8 || self.is_byte() || self.contents == Contents::Char
    }

    /// A Rust leaf as a value of this class.
    #[inline]
    pub(in crate::joda) fn spell<'s>(
        &self,
        view: View<'_>,
        scalar: Scalar<'s>,
    ) -> Result<Scalar<'s>> {
        let spelt = match (self.contents, &scalar) {
            (_, Scalar::Lossy(text)) => return Err(Error::inexact(text)),
            (Contents::Bool, Scalar::Bool(_)) | (Contents::Float, Scalar::F32(_)) => {
                return Ok(scalar);
            }
            (Contents::Char, Scalar::Char(c)) if c.len_utf16() == 1 => return Ok(scalar),
            (Contents::Integer(8), Scalar::U8(byte)) => Some(Scalar::I8(byte.cast_signed())),
            (Contents::Integer(bits), _) => {
                let number = scalar.integer().and_then(|number| number.fit::<i64>());
                number
                    .filter(|n| matches!(n >> (bits - 1), 0 | -1))
                    .map(Scalar::I64)
            }
            (Contents::Double, _) => scalar.float().map(Scalar::F64),
            (Contents::Float, Scalar::F64(wide)) => {
                let narrow = *wide as f32;
                // Text for a float has up to nine digits, and Java 17 does not write the fewest.
                let is_spelt_with = |places| format!("{narrow:.places$e}").parse() == Ok(*wide);
                let narrow = Scalar::F32(narrow);
                (narrow.compare(&scalar).is_eq() || (0..9).any(is_spelt_with)).then_some(narrow)
            }
            (Contents::Time(time), Scalar::Text(text)) => {
                time.spell(view, text).map(|text| Scalar::Text(text.into()))
            }
            (Contents::Text | Contents::Time(_), _) => return Ok(Scalar::Text(scalar.into_text())),
            (Contents::Decimal, Scalar::Text(text)) if let Some(small) = with_exponent(text) => {
                Some(Scalar::Text(small.into()))
            }
            (Contents::Digits | Contents::Decimal, _) => Some(with_text(&scalar, |text| {
                Scalar::Text(String::from(text).into())
            })),
            _ => None,
        };
        spelt.ok_or_else(|| {
            let expected = format_args!("what Java's `{}` can hold", simple_name(self.full_name));
            unfit(expected, Excerpt(&scalar))
        })
    }
}

/// A decimal below a millionth, as Java spells it with the same scale.
#[inline]
fn with_exponent(decimal: &str) -> Option<String> {
    let (sign, places) = decimal
        .split_once("0.")
        .filter(|(sign, _)| matches!(*sign, "" | "-"))?;
    let zeros = places
        .find(|digit| digit != '0')
        .unwrap_or(places.len().checked_sub(1)?);
    let (first, rest) = places[zeros..].split_at_checked(1)?;
    let point = if rest.is_empty() { "" } else { "." };
    (zeros >= 6 && places.bytes().all(|digit| digit.is_ascii_digit()))
        .then(|| format!("{sign}{first}{point}{rest}E-{}", zeros + 1))
}

/// The class for a Rust type that is parsed from text and is no date or time.
#[inline]
fn text_class(model: &Model) -> Option<&'static str> {
    #[cfg(any(feature = "rust_decimal", feature = "url", feature = "uuid"))]
    use beans_core::__private::formats as outside;
    type Test = fn(&Model) -> bool;
    let known: &[(Test, &str)] = &[
        (|model| model.own_leaf().is_none(), "String"),
        (Model::is_own_leaf::<core::net::IpAddr>, "InetAddress"),
        (Model::is_own_leaf::<core::net::Ipv4Addr>, "InetAddress"),
        (Model::is_own_leaf::<core::net::Ipv6Addr>, "InetAddress"),
        #[cfg(feature = "rust_decimal")]
        (
            Model::is_own_leaf::<outside::rust_decimal::Decimal>,
            "BigDecimal",
        ),
        #[cfg(feature = "url")]
        (Model::is_own_leaf::<outside::url::Url>, "URI"),
        #[cfg(feature = "uuid")]
        (Model::is_own_leaf::<outside::uuid::Uuid>, "UUID"),
    ];
    known
        .iter()
        .find_map(|(is, name)| is(model).then_some(*name))
}
