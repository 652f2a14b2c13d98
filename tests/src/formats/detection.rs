//! `beans::from_slice`.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, ReadOptions};

use super::{ALL, Format, Holder};

#[derive(Bean, Debug, PartialEq)]
enum Shape {
    Circle { radius: f64 },
    Bitmap(Vec<u8>),
}

fn shapes() -> Vec<Shape> {
    vec![Shape::Circle { radius: 1.5 }, Shape::Bitmap(vec![1, 2])]
}

#[test]
fn each_format_is_detected_whatever_the_root() {
    fn assert_detected<T: beans::Modeled + PartialEq + std::fmt::Debug>(value: T) {
        for format in ALL {
            let document = format.write_pretty(&value).unwrap();
            assert_eq!(
                beans::from_slice::<T>(&document).unwrap(),
                value,
                "{format:?}"
            );
        }
    }

    assert_detected(Holder { held: shapes() });
    assert_detected(shapes());
    assert_detected(BTreeMap::from([(1, shapes())]));
    assert_detected((1, shapes()));
    assert_detected(vec![1_u8, 2]);
    assert_detected(7);
    assert_detected(i128::MIN);
    assert_detected(());
    shapes().into_iter().for_each(assert_detected);
}

#[test]
fn text_is_detected_behind_a_mark_and_in_utf_16() {
    for format in [Format::Json, Format::JodaJson, Format::Xml] {
        let text = String::from_utf8(format.write(&shapes()).unwrap()).unwrap();
        let text = format!("\u{feff}\r\n{text}");
        let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for document in [
            text.clone().into_bytes(),
            wide(u16::to_le_bytes),
            wide(u16::to_be_bytes),
        ] {
            assert_eq!(
                beans::from_slice::<Vec<Shape>>(&document).unwrap(),
                shapes()
            );
        }
    }
}

#[test]
fn plain_json_with_a_type_member_stays_plain() {
    let read: BTreeMap<String, String> =
        beans::from_slice(br#"{"@type": "Person", "name": "Ann"}"#).unwrap();
    assert_eq!(read["@type"], "Person");
}

#[test]
fn options_reach_the_detected_reader() {
    for format in ALL {
        let document = format.write(&Holder { held: shapes() }).unwrap();
        for options in [
            ReadOptions::new().max_depth(1),
            ReadOptions::new().max_bytes(9),
        ] {
            let error =
                beans::from_slice_with::<Holder<Vec<Shape>>>(&document, &options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit, "{format:?}");
        }
    }
}

#[test]
fn what_is_no_document_is_a_syntax_error() {
    for bytes in [&b""[..], b"  ", b"PK\x03\x04", b"\x93\x07", b"<html/>"] {
        assert_eq!(
            beans::from_slice::<beans::Value>(bytes).unwrap_err().kind(),
            ErrorKind::Syntax
        );
    }
}
