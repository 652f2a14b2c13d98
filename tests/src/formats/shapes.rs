//! Every shape of Rust value comes back whole.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::marker::PhantomData;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use beans::{Bean, Value};

use super::{ALL, Format, Holder, JODA, assert_kept, assert_kept_by};

#[derive(Bean, Clone)]
struct Order {
    size: u32,
}

#[derive(Bean, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Buy,
    Sell,
}

#[derive(Bean, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Id(u64);

#[derive(Bean, Clone)]
struct Nothing;

#[test]
fn every_shape_of_variant_comes_back() {
    #[derive(Bean)]
    enum Any {
        Unit,
        Named { a: u8, b: Option<u8> },
        NoFields {},
        Pair(u8, String),
        Text(String),
        Float(f64),
        Integer(i32),
        Long(String),
        Buy(Order),
        Sell(Box<Order>),
        Nothing(Nothing),
        Side(Side),
        Id(Id),
        Maybe(Option<Order>),
        Many(Vec<Any>),
        Bytes(Vec<u8>),
        Tuple((u8, u8)),
        Nested(Box<Any>),
    }

    for variant in [
        Any::Unit,
        Any::Named { a: 1, b: None },
        Any::NoFields {},
        Any::Pair(1, "a".into()),
        Any::Text("Unit".into()),
        Any::Text(String::new()),
        Any::Text(" \n".into()),
        Any::Float(0.1),
        Any::Integer(-7),
        Any::Long("no number".into()),
        Any::Buy(Order { size: 1 }),
        Any::Sell(Box::new(Order { size: 1 })),
        Any::Nothing(Nothing),
        Any::Side(Side::Sell),
        Any::Id(Id(7)),
        Any::Maybe(None),
        Any::Maybe(Some(Order { size: 2 })),
        Any::Many(vec![Any::Unit, Any::Many(vec![])]),
        Any::Bytes(vec![0, 255]),
        Any::Tuple((1, 2)),
        Any::Nested(Box::new(Any::Integer(1))),
    ] {
        assert_kept(variant);
    }
}

#[test]
fn a_default_variant_comes_back_with_or_without_properties() {
    #[derive(Bean)]
    struct Base {
        note: Option<String>,
    }

    #[derive(Bean)]
    enum Kind {
        #[bean(default)]
        Base(Base),
        Order(Order),
        Neither,
    }

    assert_kept(Kind::Base(Base { note: None }));
    assert_kept(Kind::Base(Base {
        note: Some("a".into()),
    }));
    assert_kept(Kind::Order(Order { size: 1 }));
    assert_kept(Kind::Neither);
}

#[test]
fn tuples_newtypes_and_units_come_back() {
    #[derive(Bean)]
    struct Triple(u8, Option<u8>, Id);

    #[derive(Bean)]
    struct Wrapped(Order);

    #[derive(Bean)]
    struct Long(i64);

    assert_kept((1_u8, "a".to_owned(), (2.5, None::<bool>)));
    assert_kept((7,));
    assert_kept(Triple(1, None, Id(2)));
    assert_kept(Wrapped(Order { size: 1 }));
    assert_kept(Id(1));
    assert_kept(Long(1));
    assert_kept(Nothing);
    assert_kept(((), PhantomData::<u8>));
}

#[test]
fn every_kind_of_collection_comes_back() {
    assert_kept(BTreeSet::from([Side::Buy, Side::Sell]));
    assert_kept(BTreeSet::from([(1, 2), (3, 4)]));
    assert_kept(BTreeSet::from([1_u8, 2]));
    assert_kept(HashMap::from([
        (-1_i64, Rc::new(true)),
        (2, Rc::new(false)),
    ]));
    assert_kept(BTreeMap::from([(
        Side::Buy,
        BTreeMap::from([(Id(1), ' ')]),
    )]));
    assert_kept(BTreeMap::from([((1, 2), vec![3]), ((4, 5), vec![])]));
    assert_kept(BTreeMap::from([(None, 1), (Some(true), 2)]));
    assert_kept((vec![0_u8, 255], [1_u8; 300], VecDeque::from([2_u8])));
    assert_kept((0..70_000).collect::<Vec<u32>>().split_off(69_980));
}

#[test]
fn text_stays_text() {
    let texts = [
        " padded ",
        "\n",
        "a\r\nb\rc\td",
        "<a b='c'/>&amp;]]>",
        "\",\"@bean\":\"X",
        "@bean",
        "@type",
        "@meta",
        "@version",
        "value",
        "item",
        "entry",
        "null",
        "\u{feff}é\u{85}\u{2028}😀",
        "",
    ];
    for text in texts.map(String::from) {
        assert_kept(text.clone());
        assert_kept(BTreeMap::from([(text.clone(), text.clone())]));
        assert_kept(BTreeMap::from([
            ("value".to_owned(), text.clone()),
            (text, String::new()),
        ]));
    }
    assert_kept("long ".repeat(60));
    assert_kept([' ', '\n', '\r', '<']);
    assert_kept((PathBuf::from(" a "), Duration::from_millis(1500)));
}

#[test]
fn some_none_differs_from_none() {
    #[derive(Bean)]
    struct Maybe(Option<u8>);

    for value in [None, Some(None), Some(Some(None)), Some(Some(Some(1_u8)))] {
        assert_kept_by(&JODA, value);
    }
    assert_kept_by(&JODA, Some(Box::new(None::<u8>)));
    assert_kept_by(&JODA, Some(Value::null()));
    for format in JODA {
        let read: Holder<Option<Maybe>> = format
            .convert(&Holder {
                held: Some(Maybe(None)),
            })
            .unwrap();
        assert!(matches!(read.held, Some(Maybe(None))));
    }
}

#[test]
fn none_comes_back_where_the_default_is_not_none() {
    #[derive(Bean)]
    struct Field {
        #[bean(default = Some(5))]
        retries: Option<u8>,
    }

    #[derive(Bean)]
    #[bean(default)]
    struct Whole {
        retries: Option<u8>,
        proxy: Option<String>,
    }

    impl Default for Whole {
        fn default() -> Self {
            Self {
                retries: Some(5),
                proxy: None,
            }
        }
    }

    assert_kept(Field { retries: None });
    assert_kept(Whole {
        retries: None,
        proxy: None,
    });
    let text = beans::joda_json::to_string(&Whole {
        retries: None,
        proxy: None,
    })
    .unwrap();
    assert_eq!(text, r#"{"@bean":"Whole","retries":null}"#);
}

#[test]
fn properties_named_like_the_elements_of_collections_come_back() {
    #[derive(Bean)]
    struct Line {
        item: Option<u8>,
        entry: Option<(u8, u8)>,
    }

    for (item, entry) in [
        (Some(1), None),
        (None, Some((1, 2))),
        (Some(1), Some((1, 2))),
    ] {
        assert_kept(Line { item, entry });
    }
}

#[test]
fn a_property_named_like_a_mark_is_refused_where_it_would_be_misread() {
    #[derive(Bean)]
    struct Linked {
        #[bean(rename = "@type")]
        kind: String,
    }

    let linked = Holder {
        held: Linked {
            kind: "Person".into(),
        },
    };
    for format in ALL.into_iter().filter(|format| *format != Format::JodaJson) {
        format.assert_keeps(&linked);
    }
    let error = Format::JodaJson.write(&linked).unwrap_err();
    assert_eq!(error.path().to_string(), r#"held["@type"]"#);
}
