//! From bytes to text, in the encoding that the document declares.

use alloc::borrow::Cow;
use alloc::string::String;

use beans_core::__private::formats::Excerpt;
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};
use quick_xml::events::Event;

use crate::io::input;
use crate::{Error, ErrorKind, Result};

/// Decodes a document. A byte-order mark and the zero bytes of UTF-16 outrank the declaration,
/// since editors change those and leave the declaration as it was.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let Some(label) = declared(bytes) else {
        return input::decode(bytes);
    };
    let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) else {
        let message = format_args!(
            "the encoding `{}` is not supported; save the file as UTF-8",
            Excerpt(label)
        );
        return Err(Error::new(ErrorKind::Syntax, message).at(0).in_text(bytes));
    };
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    if encoding.output_encoding() == UTF_8 {
        return input::decode(bytes);
    }
    if encoding == WINDOWS_1252 && label.to_ascii_lowercase().contains("ascii") {
        return input::decode(bytes);
    }
    if encoding.is_single_byte() && !bytes.is_ascii() && str::from_utf8(bytes).is_ok() {
        let message = format_args!(
            "the document declares the encoding `{label}` but looks like UTF-8; correct the declaration"
        );
        return Err(Error::new(ErrorKind::Syntax, message).at(0).in_text(bytes));
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder
        .decode_to_string_without_replacement(bytes, &mut text, true)
        .0
    {
        DecoderResult::InputEmpty => Ok(text.into()),
        _ => {
            let message =
                format_args!("the text is not valid {label}, which the document declares");
            Err(Error::new(ErrorKind::Syntax, message)
                .at(text.len())
                .in_text(text.as_bytes()))
        }
    }
}

fn declared(bytes: &[u8]) -> Option<String> {
    let start = bytes.trim_ascii_start();
    if !start.starts_with(b"<?xml") {
        return None;
    }
    match quick_xml::Reader::from_reader(start).read_event() {
        Ok(Event::Decl(declaration)) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}
