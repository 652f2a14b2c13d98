//! What the text of a Joda document can stand for.

use base64::Engine;
use beans_core::__private::formats::{Dialect, Excerpt, Scalar, Structure, Target};

use crate::Result;
use crate::joda::unfit;

/// Goes with every `Value` that is read from a Joda document.
pub(super) static JODA: Dialect = Dialect {
    text,
    for_functions: None,
    follows_structure: true,
};

/// Any leaf may be text, and bytes are in base64.
#[inline]
pub(super) fn text(target: Target<'_>, text: &str) -> Result<()> {
    match target.structure() {
        Structure::List(list) if list.holds_bytes() => base64(target, text),
        _ => target.padded_text(text),
    }
}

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
