//! Files as people and their tools save them.

use beans::{ErrorKind, Value};

use super::fixtures::{Drawing, JSON, XML, drawing};
use crate::formats::{Format, Holder};

#[track_caller]
fn assert_is_drawing(format: Format, document: impl AsRef<[u8]>) {
    beans::assert_same!(format.read::<Drawing>(&document).unwrap(), drawing());
    let value = format.read::<Value>(&document).unwrap();
    beans::assert_same!(value.to::<Drawing>().unwrap(), drawing());
}

#[track_caller]
fn edited(document: &str, from: &str, to: &str) -> String {
    assert!(document.contains(from));
    document.replace(from, to)
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn marks_wide_encodings_and_line_ends_change_nothing() {
    for (format, text) in [(Format::Xml, XML), (Format::JodaJson, JSON)] {
        let marked = format!("\u{feff}{text}");
        assert_is_drawing(format, &marked);
        assert_is_drawing(format, text.replace('\n', "\r\n"));
        assert_is_drawing(format, format!("\n {text}\n\n"));
        for text in [text, &marked, &text.replace("UTF-8", "UTF-16")] {
            for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_is_drawing(
                    format,
                    text.encode_utf16().flat_map(bytes).collect::<Vec<_>>(),
                );
            }
        }
    }
}

#[test]
fn a_declared_encoding_is_used() {
    for label in ["ISO-8859-1", "windows-1252", "latin1"] {
        assert_is_drawing(Format::Xml, latin_1(&edited(XML, "UTF-8", label)));
    }
    assert_is_drawing(Format::Xml, edited(XML, "UTF-8", "utf-16"));
    let japanese = b"<?xml version='1.0' encoding='Shift_JIS'?><bean>\x93\xfa\x96\x7b</bean>";
    assert_eq!(Format::Xml.read::<String>(japanese).unwrap(), "日本");
}

#[test]
fn an_encoding_that_is_not_the_declared_one_is_named() {
    let refusal = |document: &[u8]| Format::Xml.refusal::<Drawing>(document).to_string();
    assert!(refusal(&latin_1(XML)).contains("not valid UTF-8"));
    assert!(refusal(edited(XML, "UTF-8", "ISO-8859-1").as_bytes()).contains("looks like UTF-8"));
    assert!(
        refusal(edited(XML, "UTF-8", "EBCDIC").as_bytes()).contains("`EBCDIC` is not supported")
    );
}

#[test]
fn other_spellings_of_the_same_xml_change_nothing() {
    for (from, to) in [
        ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>", ""),
        (
            "<bean ",
            "<!-- a -->\n<!DOCTYPE bean>\n<?style a?><bean xmlns='urn:a' ",
        ),
        ("</bean>", "<!-- a --></bean ><!-- b -->"),
        ("<shapes>", "<shapes><!-- <item/> -->"),
        ("1.0E7", "1.0<!-- a -->E7"),
        ("1.0E7", "\n  10000000\n "),
        ("-300", " -300 "),
        (">Hidden<", "> Hidden\n<"),
        (">7<", "> 7 <"),
        ("&lt;plan&gt; &amp;", "<![CDATA[<plan> &]]>"),
        ("Café", "&#67;af&#xE9;"),
        ("AAH+/w==", "\n AAH+\n /w==\n"),
        ("\"", "'"),
        ("page size", "page&#32;size"),
        ("<entry key=\"2\"/>", "<entry key = \"2\" >\n</entry>"),
        ("<item null=\"true\"/>", "<item null=\"true\"></item>"),
    ] {
        assert_is_drawing(Format::Xml, edited(XML, from, to));
    }
}

#[test]
fn line_ends_inside_xml_text_are_line_feeds() {
    assert_eq!(
        Format::Xml
            .read::<String>("<bean>a\r\nb\rc&#13;</bean>")
            .unwrap(),
        "a\nb\nc\r"
    );
}

#[test]
fn an_empty_element_is_empty_text_where_text_belongs() {
    let document = "<bean><held/></bean>";
    assert_eq!(
        Format::Xml.read::<Holder<String>>(document).unwrap().held,
        ""
    );
    assert_eq!(
        Format::Xml
            .read::<Value>(document)
            .unwrap()
            .to::<Holder<String>>()
            .unwrap()
            .held,
        ""
    );
    assert_eq!(
        Format::Xml.refusal::<Holder<Option<u8>>>(document).kind(),
        ErrorKind::Conversion
    );
}

#[test]
fn properties_and_marks_may_come_in_any_order() {
    let title = " <title>Café &lt;plan&gt; &amp; more</title>\n";
    assert_is_drawing(
        Format::Xml,
        edited(
            &edited(XML, title, ""),
            "</bean>",
            &format!("{title}</bean>"),
        ),
    );

    fn reversed(json: &serde_json::Value) -> String {
        match json {
            serde_json::Value::Object(members) => {
                let mut members: Vec<_> = members
                    .iter()
                    .map(|(key, value)| format!("{key:?}: {}", reversed(value)))
                    .collect();
                members.sort_by(|a, b| b.cmp(a));
                format!("{{{}}}", members.join(", "))
            }
            serde_json::Value::Array(items) => format!(
                "[{}]",
                items.iter().map(reversed).collect::<Vec<_>>().join(", ")
            ),
            leaf => leaf.to_string(),
        }
    }
    let document = reversed(&serde_json::from_str(JSON).unwrap());
    assert_is_drawing(Format::JodaJson, &document);
    beans::assert_same!(
        beans::from_slice::<Drawing>(document.as_bytes()).unwrap(),
        drawing()
    );
}

#[test]
fn joda_json_may_have_trailing_commas() {
    assert_is_drawing(Format::JodaJson, edited(JSON, "\n ]", ",\n ]"));
    assert_is_drawing(Format::JodaJson, edited(JSON, "\n }", ",\n }"));
}

#[test]
fn only_blank_text_from_xml_stands_for_an_empty_collection_or_bean() {
    #[derive(beans::Bean, Debug, Default, PartialEq)]
    #[bean(default)]
    struct Site {
        hosts: Vec<String>,
        ports: std::collections::BTreeMap<String, u16>,
        mirror: Option<Box<Site>>,
    }
    let xml = "<bean><hosts> </hosts><ports></ports><mirror>\n</mirror></bean>";
    let site: Site = beans::xml::from_str::<beans::Value>(xml)
        .unwrap()
        .to()
        .unwrap();
    assert_eq!(site, beans::xml::from_str(xml).unwrap());
    assert_eq!(site.mirror.unwrap(), Box::default());
    for name in ["hosts", "ports", "mirror"] {
        let mut value = beans::Value::bean("");
        value.insert(name, " ").unwrap();
        let error = value.to::<Site>().unwrap_err();
        assert_eq!(error.kind(), beans::ErrorKind::TypeMismatch, "{error}");
        assert_eq!(error.path().to_string(), name);
    }
}

#[test]
fn a_number_of_any_size_under_a_foreign_type_name_comes_back() {
    use beans::{Value, joda_json};
    let wide = [i128::MIN.to_string(), u128::MAX.to_string()];
    for number in [
        "7",
        "-0.0",
        "1e40",
        "18446744073709551615",
        &wide[0],
        &wide[1],
    ] {
        let document = format!(r#"{{"@type":"org.Tonnes","value":{number}}}"#);
        let value: Value = joda_json::from_str(&document).unwrap();
        let again = joda_json::to_string(&value).unwrap();
        assert_eq!(joda_json::from_str::<Value>(&again).unwrap(), value);
        if number == wide[1] {
            assert_eq!(value.to::<u128>().unwrap(), u128::MAX);
        }
    }
}
