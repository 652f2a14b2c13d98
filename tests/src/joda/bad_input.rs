//! Documents that are malformed, hostile or out of scope.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, ReadOptions, Value};

use super::fixtures::{Drawing, JSON, XML, drawing};
use crate::formats::{Format, Holder, JODA};

#[test]
fn an_error_in_text_has_its_path_line_and_column() {
    for (format, document, from, to, path, place) in [
        (Format::Xml, XML, "70000", "7o", "shapes[3].side", (18, 4)),
        (
            Format::Xml,
            XML,
            "</side>",
            "</sid>",
            "shapes[3].side",
            (18, 15),
        ),
        (Format::Xml, XML, "side>", "sid>", "shapes[3].sid", (18, 4)),
        (
            Format::Xml,
            XML,
            "<side>70000</side>",
            "",
            "shapes[3].side",
            (17, 3),
        ),
        (
            Format::Xml,
            XML,
            "key=\"2\"",
            "key=\"1\"",
            "layers[1]",
            (32, 3),
        ),
        (
            Format::JodaJson,
            JSON,
            "70000",
            "-1",
            "shapes[3].side",
            (21, 12),
        ),
        (
            Format::JodaJson,
            JSON,
            "70000",
            "x",
            "shapes[3].side",
            (21, 12),
        ),
        (
            Format::JodaJson,
            JSON,
            "side",
            "sid",
            "shapes[3].sid",
            (21, 4),
        ),
    ] {
        let error = format.refusal::<Drawing>(document.replace(from, to));
        let location = error.location().unwrap();
        assert_eq!(error.path().to_string(), path, "{error}");
        assert_eq!(
            location.line().zip(location.column()),
            Some(place),
            "{error}"
        );
    }
}

#[test]
fn an_error_in_binary_has_its_path_and_offset() {
    let error = Format::Binary.refusal::<Holder<Vec<u32>>>(b"\x92\x01\x81\xa4held\x92\x01\xc3");
    assert_eq!(error.path().to_string(), "held[1]");
    assert_eq!(
        error.location().map(|at| (at.offset(), at.line())),
        Some((10, None))
    );
}

#[test]
fn every_truncation_and_anything_after_the_root_is_refused() {
    for format in JODA {
        let document = format.write(&drawing()).unwrap();
        for len in 0..document.len() {
            format.refusal::<Drawing>(&document[..len]);
            assert_eq!(
                format.refusal::<Value>(&document[..len]).kind(),
                ErrorKind::Syntax
            );
        }
        for tail in [&b"1"[..], b"<bean/>", b"{}"] {
            assert_eq!(
                format.refusal::<Drawing>([&document, tail].concat()).kind(),
                ErrorKind::Syntax
            );
        }
    }
}

#[test]
fn xml_that_would_lose_something_is_refused() {
    for (document, cause) in [
        ("<html/>", "the root element <bean>"),
        ("<bean>a<held>1</held></bean>", "either text or elements"),
        ("<bean><held>1</held>a</bean>", "found text"),
        ("<bean><held nul='true'/></bean>", "no attribute `nul`"),
        (
            "<bean><held xsi:nil='true'/></bean>",
            "no attribute `xsi:nil`",
        ),
        ("<bean><held null='yes'/></bean>", "null=\"true\""),
        ("<bean><held null='true'>1</held></bean>", "that is null"),
        (
            "<bean><held type='A' type='B'/></bean>",
            "duplicated attribute",
        ),
        ("<bean version='two'/>", "a version"),
        ("<bean><held metatype='Bag'/></bean>", "`Bag`"),
        ("<bean><held>a & b</held></bean>", "well-formed"),
    ] {
        for error in [
            Format::Xml.refusal::<Holder<Option<String>>>(document),
            Format::Xml.refusal::<Value>(document),
        ] {
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}

#[test]
fn parts_of_the_wrong_kind_are_refused() {
    type Map = BTreeMap<u8, u8>;
    Format::Xml.refusal::<Vec<u16>>("<bean><other>1</other></bean>");
    Format::Xml.refusal::<Vec<u16>>("<bean><entry key='1'>1</entry></bean>");
    Format::Xml.refusal::<Map>("<bean><item>1</item></bean>");
    Format::Xml.refusal::<Map>("<bean><entry><item>1</item></entry></bean>");
    Format::Xml.refusal::<String>("<bean metatype='List'/>");
    Format::Xml.refusal::<Value>("<bean type='Integer'>1.5</bean>");
    Format::Xml.refusal::<Vec<u8>>("<bean>not base64!</bean>");
    Format::JodaJson.refusal::<Map>("[[1, 2, 3]]");
    Format::JodaJson.refusal::<Map>(r#"{"@bean": "A", "1": 2}"#);
    Format::JodaJson.refusal::<(u8, u8)>("[1, 2, 3]");
    Format::JodaJson.refusal::<Holder<Option<u8>>>("[]");
    Format::JodaJson.refusal::<String>("12");
    Format::JodaJson.refusal::<Value>(r#"{"@bean": "A", "@bean": "B"}"#);
    Format::JodaJson.refusal::<Value>(r#"{"@type": "Long", "value": 1, "more": 2}"#);
    Format::JodaJson.refusal::<Value>(r#"{"@meta": "Set", "value": [1, 1]}"#);
}

#[test]
fn entities_of_a_dtd_are_never_expanded() {
    for definition in ["'text'", "SYSTEM 'drawing.xml'"] {
        for body in ["<bean>&e;</bean>", "<bean type='&e;'/>"] {
            let error = Format::Xml
                .refusal::<Value>(format!("<!DOCTYPE bean [<!ENTITY e {definition}>]>{body}"));
            assert!(error.to_string().contains("never expanded"), "{error}");
        }
    }
}

#[test]
fn a_binary_length_is_not_believed() {
    for marker in [0xdb, 0xc6, 0xdd, 0xdf] {
        let document = [0x92, 1, marker, 0xff, 0xff, 0xff, 0xff];
        assert_eq!(
            Format::Binary.refusal::<Value>(document).kind(),
            ErrorKind::Syntax
        );
    }
    let error = Format::Binary.refusal::<Vec<u64>>(b"\x92\x01\xdd\xff\xff\xff\xff\x01");
    assert!(error.to_string().contains("ends too early"));
}

#[test]
fn what_is_out_of_scope_is_refused_by_name() {
    for (document, name) in [
        (&b"\x94\x02\x00\x80\x80"[..], "referencing"),
        (b"\x93\x03\x00\x80", "packed"),
    ] {
        let detected = beans::from_slice::<Value>(document).unwrap_err();
        for error in [Format::Binary.refusal::<Vec<String>>(document), detected] {
            assert!(error.to_string().contains(name), "{error}");
        }
    }
}

#[test]
fn a_guava_collection_is_refused_by_name_where_nothing_declares_it() {
    let documents: [(Format, &[u8], &str); 7] = [
        (
            Format::Binary,
            b"\x92\x01\x81\xc7\x08\x22Multiset\x80",
            "multiset",
        ),
        (
            Format::JodaJson,
            br#"{"@meta": "Table", "value": []}"#,
            "table",
        ),
        (
            Format::JodaJson,
            br#"{"@meta": "Grid", "value": [1, 1]}"#,
            "grid",
        ),
        (Format::Xml, b"<bean metatype='Multiset'/>", "multiset"),
        (
            Format::Xml,
            b"<bean><item count='2'>a</item></bean>",
            "multiset",
        ),
        (
            Format::Xml,
            b"<bean><item row='a' col='b'>a</item></bean>",
            "table",
        ),
        (Format::Xml, b"<bean rows='1' cols='1'/>", "grid"),
    ];
    for (format, document, name) in documents {
        let error = format.refusal::<Vec<String>>(document).to_string();
        assert!(
            error.contains(name) && error.contains("`java = "),
            "{error}"
        );
        beans::from_slice::<Value>(document).unwrap();
    }
}

#[derive(Bean, Debug)]
enum Chain {
    #[bean(default)]
    Link(Box<Link>),
}

#[derive(Bean, Debug)]
struct Link {
    next: Option<Chain>,
}

fn nested(format: Format, depth: usize) -> Vec<u8> {
    let [start, open, middle, close, end]: [&[u8]; 5] = match format {
        Format::Xml => [
            b"<bean>",
            b"<next>",
            b"<next null='true'/>",
            b"</next>",
            b"</bean>",
        ],
        Format::Binary => [b"\x92\x01", b"\x81\xa4next", b"\x80", b"", b""],
        _ => [b"", b"{\"next\":", b"{}", b"}", b""],
    };
    [
        start,
        &open.repeat(depth - 1),
        middle,
        &close.repeat(depth - 1),
        end,
    ]
    .concat()
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    for (options, limit) in [
        (ReadOptions::new(), 128),
        (ReadOptions::new().max_depth(usize::MAX), Value::MAX_DEPTH),
    ] {
        for format in JODA {
            // A debug build may reach its share of the stack before the highest limit.
            match format.read_with::<Link>(&nested(format, limit), &options) {
                Ok(chain) => assert!(format.write(&chain).is_ok()),
                Err(error) => assert!(limit > 128 && error.kind() == ErrorKind::Limit, "{error}"),
            }
            let value: Value = format.read_with(&nested(format, limit), &options).unwrap();
            assert!(format.write(&value).is_ok());
            for depth in [limit + 1, 100_000] {
                let (document, lenient) = (nested(format, depth), options.clone().ignore_unknown());
                let errors = [
                    format.read_with::<Link>(&document, &options).unwrap_err(),
                    format.read_with::<Value>(&document, &options).unwrap_err(),
                    format
                        .read_with::<Holder<u8>>(&document, &lenient)
                        .unwrap_err(),
                ];
                assert!(
                    errors.iter().all(|error| error.kind() == ErrorKind::Limit),
                    "{errors:?}"
                );
            }
        }
    }
}

#[test]
fn a_type_that_takes_much_stack_for_each_level_does_not_overflow_it() {
    #[derive(Bean, Debug)]
    struct Heavy {
        ballast: Option<[u64; 1024]>,
        next: Option<Box<Heavy>>,
    }

    for format in JODA {
        let read = format.read::<Heavy>(nested(format, 128));
        assert!(
            read.err()
                .is_none_or(|error| error.kind() == ErrorKind::Limit)
        );
    }
}

#[test]
fn a_value_too_deep_for_any_reader_is_not_written() {
    let link = |next| Link {
        next: Some(Chain::Link(Box::new(next))),
    };
    let chain = (0..Value::MAX_DEPTH).fold(Link { next: None }, |next, _| link(next));
    for format in JODA {
        assert_eq!(format.write(&chain).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn superclasses_and_declarations_at_each_level_do_not_overflow_the_writers_stack() {
    #[derive(Bean)]
    struct Base {
        #[bean(java = "Object")]
        next: Option<Box<Derived>>,
    }

    #[derive(Bean)]
    struct Middle {
        #[bean(flatten)]
        base: Base,
    }

    #[derive(Bean)]
    enum Derived {
        Leaf {
            #[bean(flatten)]
            middle: Middle,
        },
    }

    let around = |next| {
        let base = Base { next };
        let middle = Middle { base };
        Some(Box::new(Derived::Leaf { middle }))
    };
    let deep = (0..Value::MAX_DEPTH).fold(None, |next, _| around(next));
    let shallow = (0..32).fold(None, |next, _| around(next));
    let [deep, shallow] = [deep, shallow].map(|next| Base { next });
    for format in JODA {
        assert_eq!(format.write(&deep).unwrap_err().kind(), ErrorKind::Limit);
        assert!(format.write(&shallow).is_ok());
    }
}

#[test]
fn a_type_of_endless_wrappers_does_not_overflow_the_stack() {
    #[derive(Bean, Debug)]
    struct Endless(Option<Box<Endless>>);

    for format in JODA {
        assert_eq!(
            format.convert::<Endless>(&1).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn errors_do_not_show_a_secret() {
    #[derive(Bean, Debug)]
    struct Login<T> {
        #[bean(secret)]
        key: T,
    }

    let mut errors = vec![
        Format::Xml.refusal::<Login<String>>("<bean><key>a&hunter2;</key></bean>"),
        Format::Xml.refusal::<Login<String>>("<bean><key>a</hunter2></key></bean>"),
        Format::Xml
            .write(&Login {
                key: BTreeMap::from([("hunter2".to_owned(), '\0')]),
            })
            .unwrap_err(),
    ];
    for format in JODA {
        let login = Login {
            key: "hunter2!".to_owned(),
        };
        errors.push(format.convert::<Login<u32>>(&login).unwrap_err());
        errors.push(format.convert::<Login<Vec<u8>>>(&login).unwrap_err());
        errors.push(format.convert::<Login<Link>>(&login).unwrap_err());
    }
    for error in errors {
        assert!(!format!("{error:?}").contains("hunter2"), "{error}");
    }
}
