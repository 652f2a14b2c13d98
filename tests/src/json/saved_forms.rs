//! The same document as editors and other programs save it.

use beans::{ErrorKind, json, prelude::*};

#[derive(Bean, Debug, PartialEq)]
struct Note {
    text: String,
    stars: u8,
}

const CLEAN: &str = "{\"text\": \"é😀/\",\n\"stars\": 5}";

fn note() -> Note {
    Note {
        text: "é😀/".into(),
        stars: 5,
    }
}

#[test]
fn every_unicode_encoding_is_read_with_or_without_its_mark() {
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}")] {
        assert_eq!(json::from_str::<Note>(&text).unwrap(), note());
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_le_bytes)
                .collect(),
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_be_bytes)
                .collect(),
        ];
        for bytes in encodings {
            assert_eq!(json::from_reader::<Note>(&*bytes).unwrap(), note());
            assert!(json::from_slice::<Note>(&bytes[..bytes.len() - 1]).is_err());
        }
    }
}

#[test]
fn white_space_order_and_escapes_make_no_difference() {
    let text = "\r\n{\t\"st\\u0061rs\" : 5\r\n, \"text\" :\"\\u00E9\\ud83d\\ude00\\/\" }\r\n";
    assert_eq!(json::from_str::<Note>(text).unwrap(), note());
}

#[test]
fn a_legacy_code_page_is_refused_and_not_guessed() {
    let error = json::from_slice::<Note>(b"{\"stars\":5,\n\"text\":\"caf\xe9\"}").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
    assert!(
        error
            .to_string()
            .ends_with("save it as UTF-8 (at line 2, column 12)"),
        "{error}"
    );
}
