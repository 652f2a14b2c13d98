//! Tells the formats apart by how a document starts.

use crate::{Error, ErrorKind, Modeled, ReadOptions, Result};

/// Reads a `T` from a document in any format whose feature is on.
///
/// Binary and XML are known by their first bytes. JSON is taken for Joda JSON if its root names a
/// type, with `@bean`, `@type` or `@meta`, and otherwise for plain JSON.
///
/// ```
/// # #[cfg(all(feature = "json", feature = "xml"))] {
/// for document in ["[1, 2]", "<bean><item>1</item><item>2</item></bean>"] {
///     assert_eq!(beans::from_slice::<Vec<u32>>(document.as_bytes())?, [1, 2]);
/// }
/// # }
/// # Ok::<(), beans::Error>(())
/// ```
///
/// # Errors
///
/// Those of the format's own `from_slice`, and `Syntax` for a format whose feature is off.
pub fn from_slice<T: Modeled>(bytes: &[u8]) -> Result<T> {
    from_slice_with(bytes, &ReadOptions::new())
}

/// As [`from_slice`], with other options.
///
/// # Errors
///
/// Those of [`from_slice`].
///
/// ```
/// let options = beans::ReadOptions::new().max_bytes(4);
/// let error = beans::from_slice_with::<Vec<u32>>(b"[1, 2]", &options).unwrap_err();
/// assert_eq!(error.kind(), beans::ErrorKind::Limit);
/// ```
pub fn from_slice_with<T: Modeled>(bytes: &[u8], options: &ReadOptions) -> Result<T> {
    options.check_size(bytes.len())?;
    match feature_for(bytes) {
        #[cfg(feature = "binary")]
        "binary" => crate::binary::from_slice_with(bytes, options),
        #[cfg(feature = "xml")]
        "xml" => crate::xml::from_slice_with(bytes, options),
        #[cfg(feature = "json")]
        "json" => {
            let text = crate::io::input::decode(bytes)?;
            // The limit is on the input, and text may grow as it is decoded.
            let options = &options.clone().max_bytes(usize::MAX);
            if crate::joda_json::names_its_root(&text, options) {
                crate::joda_json::from_str_with(&text, options)
            } else {
                crate::json::from_str_with(&text, options)
            }
        }
        feature => {
            let message = format_args!("reading this document takes the feature `{feature}`");
            Err(Error::new(ErrorKind::Syntax, message).at(0))
        }
    }
}

fn feature_for(bytes: &[u8]) -> &'static str {
    // These are all that a byte-order mark or a wide encoding puts before the first character.
    let is_padding = |byte: &u8| matches!(byte, 0 | 0xBB | 0xBF | 0xEF | 0xFE | 0xFF);
    match bytes
        .iter()
        .find(|byte| !is_padding(byte) && !byte.is_ascii_whitespace())
    {
        // A MessagePack array.
        Some(0x90..=0x9F) => "binary",
        Some(b'<') => "xml",
        _ => "json",
    }
}
