//! Leaves as text, spelt as Java spells them.

use alloc::format;
use alloc::string::{String, ToString};

use base64::Engine;
use beans_core::__private::formats::Scalar;

/// Lends the text of a leaf to `take`.
#[inline]
pub(super) fn with_text<R>(scalar: &Scalar<'_>, take: impl FnOnce(&str) -> R) -> R {
    let (mut integer, mut float) = (itoa::Buffer::new(), zmij::Buffer::new());
    let text = match *scalar {
        Scalar::Text(ref text) => text,
        Scalar::Bool(true) => "true",
        Scalar::Bool(false) => "false",
        Scalar::I32(n) => integer.format(n),
        Scalar::I64(n) => integer.format(n),
        Scalar::U8(n) => integer.format(n),
        Scalar::U16(n) => integer.format(n),
        Scalar::U32(n) => integer.format(n),
        Scalar::U64(n) => integer.format(n),
        Scalar::Usize(n) => integer.format(n),
        Scalar::F32(x) if is_decimal(x.into()) => float.format_finite(x),
        Scalar::F64(x) if is_decimal(x) => float.format_finite(x),
        Scalar::F32(x) => return take(&scientific(x)),
        Scalar::F64(x) => return take(&scientific(x)),
        Scalar::Bytes(ref bytes) => {
            return take(&base64::engine::general_purpose::STANDARD.encode(bytes));
        }
        _ => return take(&scalar.to_string()),
    };
    take(text)
}

/// Whether Java writes it with no exponent.
#[inline]
fn is_decimal(x: f64) -> bool {
    x == 0.0 || (1e-3..1e7).contains(&x.abs())
}

fn scientific(x: impl core::fmt::UpperExp) -> String {
    let text = format!("{x:E}");
    match text.split_once('E') {
        Some((digits, exponent)) if !digits.contains('.') => format!("{digits}.0E{exponent}"),
        Some(_) => text,
        None => text.replace("inf", "Infinity"),
    }
}
