//! The checks that are data: what each passes, what its violation says, and what the metadata tells.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use beans::prelude::*;
use beans::{Value, Violation, json};

/// `path code: message {params}` for each violation.
fn told<T: Modeled>(text: &str) -> Vec<String> {
    let Err(error) = json::from_str::<T>(text) else {
        return Vec::new();
    };
    assert_eq!(error.kind(), beans::ErrorKind::Invalid, "{error}");
    let all = error.violations().iter().map(|v| {
        let params = v.params().map(|(name, value)| format!(" {name}={value}"));
        format!(
            "{} {}: {};{}",
            v.path(),
            v.code(),
            v.message(),
            String::from_iter(params)
        )
    });
    all.collect()
}

#[derive(Bean, Debug)]
struct Pin(#[bean(secret)] String);

#[test]
fn length_counts_characters_and_elements() {
    #[derive(Bean, Default)]
    #[bean(default)]
    struct Sizes {
        #[bean(length = 1..=2)]
        text: Option<String>,
        #[bean(length = ..2)]
        list: Vec<u8>,
        #[bean(length = ..=1)]
        map: HashMap<String, u8>,
        #[bean(length = 3)]
        code: Option<Box<str>>,
        #[bean(length = 4..)]
        pin: Option<Pin>,
    }

    let good = r#"{"text": "💡é", "list": [1], "map": {"a": 1}, "code": "EUR", "pin": "1234"}"#;
    assert_eq!(told::<Sizes>(good), [""; 0]);
    assert_eq!(told::<Sizes>("{}"), [""; 0]);
    assert_eq!(
        told::<Sizes>(
            r#"{"text": "", "list": [1, 2], "map": {"a": 1, "b": 2}, "code": "EU", "pin": "1"}"#
        ),
        [
            "text length: must have at least 1 and at most 2 characters, found 0; min=1 max=2",
            "list length: must have fewer than 2 elements, found 2; exclusive_max=2",
            "map length: must have at most 1 entry, found 2; max=1",
            "code length: must have 3 characters, found 2; min=3 max=3",
            "pin length: must have at least 4 characters, found ***; min=4",
        ]
    );
}

#[test]
fn a_pattern_matches_anywhere_and_in_linear_time() {
    #[derive(Bean)]
    struct Codes<T> {
        #[bean(pattern = "^[A-Z]{3}$")]
        currency: T,
        #[bean(pattern = "(a+)+b")]
        nested: Option<String>,
    }

    assert_eq!(
        told::<Codes<String>>(r#"{"currency": "EUR", "nested": "xaaby"}"#),
        [""; 0]
    );
    let text = format!(
        r#"{{"currency": "EUR\n", "nested": "{}"}}"#,
        "a".repeat(10_000)
    );
    assert_eq!(
        told::<Codes<Pin>>(&text),
        [
            "currency pattern: must match `^[A-Z]{3}$`; pattern=^[A-Z]{3}$",
            "nested pattern: must match `(a+)+b`; pattern=(a+)+b",
        ]
    );
}

#[test]
fn email_agrees_with_the_expression_in_the_html_standard() {
    #[derive(Bean)]
    struct Ours(#[bean(email)] String);
    #[derive(Bean)]
    struct Html(
        #[bean(
            pattern = r"^[a-zA-Z0-9.!#$%&'*+/=?^_`{|}~-]+@[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?(?:\.[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?)*$"
        )]
        String,
    );

    let letters = ["", "a", "@", ".", "-", "+", "é", " "];
    let short = (0..8_usize.pow(5)).map(|n| (0..5).map(|at| letters[n >> (3 * at) & 7]).collect());
    let long = [63, 64].map(|len| format!("a@b.{}", "c".repeat(len)));
    let mut passed = 0;
    for text in short.chain(long) {
        let is_valid = beans::validate(&Ours(text.clone())).is_ok();
        assert_eq!(
            is_valid,
            beans::validate(&Html(text.clone())).is_ok(),
            "{text}"
        );
        passed += usize::from(is_valid);
    }
    assert!(passed > 50);
    assert_eq!(
        told::<Ours>(r#""ann""#),
        ["[0] email: must be an email address;"]
    );
}

#[test]
fn unique_goes_by_the_id_where_there_is_one() {
    #[derive(Bean)]
    struct Guest {
        #[bean(id)]
        id: Option<u8>,
        name: String,
    }
    #[derive(Bean)]
    struct Party(#[bean(unique)] Vec<Guest>);

    let repeats = |guests: &[(Option<u8>, &str)]| {
        let guests = guests.iter().map(|&(id, name)| Guest {
            id,
            name: name.into(),
        });
        beans::validate(&Party(guests.collect()))
            .err()
            .map(|error| error.to_string())
    };
    assert_eq!(
        repeats(&[(Some(1), "a"), (Some(2), "a"), (None, "a"), (None, "b")]),
        None
    );
    let message = "[0]: must not repeat an element, found [0] again at [2]";
    assert_eq!(
        repeats(&[
            (Some(2), "a"),
            (Some(1), "b"),
            (Some(2), "c"),
            (Some(1), "d")
        ])
        .unwrap(),
        message
    );
    assert_eq!(
        repeats(&[(None, "a"), (Some(1), "a"), (None, "a")]).unwrap(),
        message
    );
}

fn is_lower(text: &str) -> Result<(), Violation> {
    match text == text.to_lowercase() {
        true => Ok(()),
        false => Err(Violation::new("case", "must be lower case")),
    }
}

type Scores = std::collections::VecDeque<u8>;

#[derive(Bean, Default)]
#[bean(default)]
struct Bags {
    #[bean(length = ..=2, each(not_blank, length = ..=3, validate = is_lower))]
    tags: Vec<String>,
    #[bean(each(range = 1..=9))]
    by_name: Option<BTreeMap<String, Option<u8>>>,
    #[bean(each(email))]
    set: BTreeSet<String>,
    #[bean(each(unique, each(range = ..9)))]
    rows: [Scores; 1],
    #[bean(secret, each(length = 2..))]
    keys: BTreeMap<String, String>,
    #[bean(each(not_empty))]
    free: Value,
}

#[test]
fn each_gives_the_path_of_the_element_and_the_code_of_the_inner_check() {
    let text = r#"{"tags": ["ok", " ", "LONG"], "by_name": {"a": 0, "b": null, "c": 9}, "set": ["a@b", "c"],
        "rows": [[1, 9, 1]], "keys": {"k": "v"}, "free": {"a": "", "b": 1}}"#;
    assert_eq!(
        told::<Bags>(text),
        [
            "tags length: must have at most 2 elements, found 3; max=2",
            "tags[1] not_blank: must not be blank;",
            "tags[2] length: must have at most 3 characters, found 4; max=3",
            "tags[2] case: must be lower case;",
            r#"by_name["a"] range: must be at least 1 and at most 9, found 0; min=1 max=9"#,
            r#"set["c"] email: must be an email address;"#,
            "rows[0] unique: must not repeat an element, found [0] again at [2];",
            "rows[0][1] range: must be less than 9, found 9; exclusive_max=9",
            r#"keys["***"] length: must have at least 2 characters, found ***; min=2"#,
            r#"free["a"] not_empty: must not be empty;"#,
        ]
    );
}

#[test]
fn a_function_in_each_sees_only_the_valid_elements() {
    #[derive(Bean)]
    struct Pack(#[bean(range = 1..)] u8);
    #[derive(Bean)]
    struct Order {
        #[bean(each(validate = |pack| if 12 % pack.0 == 0 { Ok(()) } else { Err("uneven") }))]
        packs: Vec<Pack>,
    }

    assert_eq!(
        told::<Order>(r#"{"packs": [0, 5, 6]}"#),
        [
            "packs[0][0] range: must be at least 1, found 0; min=1",
            "packs[1] invalid: uneven;"
        ]
    );
}

#[test]
fn an_opaque_field_is_checked_as_what_it_serializes_to() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Foreign<T>(T);
    #[derive(Bean)]
    struct Held {
        #[bean(opaque, not_blank, length = 2..)]
        name: Foreign<String>,
        #[bean(opaque, unique, each(email))]
        to: Foreign<Vec<String>>,
    }

    assert_eq!(told::<Held>(r#"{"name": "ab", "to": ["a@b"]}"#), [""; 0]);
    assert_eq!(
        told::<Held>(r#"{"name": " ", "to": ["a@b", "c", "a@b"]}"#),
        [
            "name not_blank: must not be blank;",
            "name length: must have at least 2 characters, found 1; min=2",
            "to unique: must not repeat an element, found [0] again at [2];",
            "to[1] email: must be an email address;",
        ]
    );
}

#[test]
fn an_invariant_may_rely_on_the_fields() {
    #[derive(Bean, Debug)]
    #[bean(builder, invariant = |split| if split.total % split.parts[0] == 0 { Ok(()) } else { Err("uneven") })]
    struct Split {
        total: i32,
        #[bean(not_empty, each(range = 1..))]
        parts: Vec<i32>,
    }

    let codes = |parts: &[i32]| {
        let error = Split::builder()
            .total(6)
            .parts(parts.to_vec())
            .build()
            .err()?;
        Some(Vec::from_iter(
            error.violations().iter().map(Violation::code),
        ))
    };
    assert_eq!(codes(&[]), Some(vec!["not_empty"]));
    assert_eq!(codes(&[0]), Some(vec!["range"]));
    assert_eq!(codes(&[4]), Some(vec!["invalid"]));
    assert_eq!(codes(&[3]), None);
    assert_eq!(
        told::<Split>(r#"{"parts": [4]}"#),
        ["total required: missing; expected i32;"]
    );
}

#[test]
fn a_check_of_ones_own_places_its_violations_as_the_library_would() {
    #[derive(Bean)]
    #[bean(rename_all = "camelCase", validate = Self::faults)]
    struct Trip {
        #[bean(alias = "stops")]
        all_stops: Vec<(u8, u8)>,
        #[bean(secret)]
        pin: Option<u16>,
    }

    impl Trip {
        fn faults(&self) -> Vec<Violation> {
            let late = || Violation::new("late", "is late").with_param("by", 1);
            let by_query = late().at(Self::meta().all_stops().at(0));
            let all = [
                late().at("stops[1]").at("[0]"),
                by_query,
                late().at("stops[7]"),
            ];
            all.into_iter().take(self.all_stops.len()).collect()
        }
    }

    assert_eq!(told::<Trip>(r#"{"stops": []}"#), [""; 0]);
    assert_eq!(
        told::<Trip>(r#"{"stops": [[1, 2], [3, 4], [5, 6]]}"#),
        [
            "allStops[1][0] late: is late;",
            "allStops[0] late: is late;",
            r#"allStops["***"] late: is late;"#
        ]
    );
}

#[test]
fn a_refusal_with_no_violations_is_still_one() {
    #[derive(Bean)]
    struct Never(#[bean(validate = |_| Err::<(), Vec<Violation>>(Vec::new()))] u8);

    assert_eq!(told::<Never>("1"), ["[0] invalid: is not valid;"]);
}

#[test]
fn the_metadata_has_the_rules_in_their_order() {
    let rules = |name| {
        format!(
            "{:?}",
            Vec::from_iter(Bags::meta_bean().property(name).unwrap().rules())
        )
    };
    assert_eq!(
        rules("tags"),
        r#"[length { max: "2" }, each { rules: [not_blank, length { max: "3" }] }]"#
    );
    let each = Bags::meta()
        .by_name()
        .meta_property()
        .rules()
        .next()
        .unwrap();
    let range = each.rules().next().unwrap();
    assert_eq!((each.code(), range.code()), ("each", "range"));
    assert_eq!(
        (range.param("max"), range.param("exclusive_max")),
        (Some("9"), None)
    );
}

#[test]
fn it_tells_what_is_required_and_what_the_defaults_are() {
    #[derive(Bean)]
    #[bean(derived(is_open: bool))]
    struct Server {
        host: String,
        #[bean(default = 80)]
        port: u16,
        note: Option<String>,
        #[bean(secret, default = "admin")]
        password: String,
        #[bean(default = Pin("0000".into()))]
        pin: Pin,
    }
    impl Server {
        fn is_open(&self) -> bool {
            self.port > 0
        }
    }
    #[derive(Bean)]
    #[bean(default)]
    struct Pool {
        size: u8,
    }
    impl Default for Pool {
        fn default() -> Self {
            Self { size: 8 }
        }
    }

    let by_hand = beans::Model::bean::<(u8, u8)>("Pair")
        .property("a", |pair| &pair.0)
        .property("b", |pair| &pair.1)
        .or_default()
        .build();
    let all = [
        Server::meta_bean(),
        Pool::meta_bean(),
        by_hand.meta_bean().unwrap(),
    ];
    let all = all.into_iter().flat_map(|meta| meta.properties());
    let facts = all.map(|p| {
        format!(
            "{} {} {:?}",
            p.name(),
            p.is_required(),
            p.default_value().map(|v| v.to_string())
        )
    });
    assert_eq!(
        Vec::from_iter(facts),
        [
            "host true None",
            r#"port false Some("80")"#,
            "note false None",
            "password false None",
            "pin false None",
            "is_open false None",
            r#"size false Some("8")"#,
            "a true None",
            r#"b false Some("0")"#,
        ]
    );
}

#[test]
fn the_schema_and_the_reader_agree_on_every_rule() {
    #[derive(Bean)]
    struct Names(Vec<String>);
    #[derive(Bean)]
    struct Form {
        #[bean(not_blank, not_empty, length = 2..4, pattern = "^[a-z ]+$")]
        name: Option<String>,
        #[bean(email)]
        email: Option<String>,
        #[bean(unique, length = 1..=2, each(range = 1..=9))]
        list: Option<Vec<u8>>,
        #[bean(length = ..=1, each(length = 2))]
        map: Option<BTreeMap<String, String>>,
        #[bean(each(each(range = 1..)))]
        pairs: Option<BTreeMap<(u8, u8), BTreeSet<u8>>>,
        #[bean(each(not_empty))]
        names: Option<Names>,
    }

    let schema = json::to_string(&beans::schema::of::<Form>().unwrap()).unwrap();
    let validator = jsonschema::validator_for(&serde_json::from_str(&schema).unwrap()).unwrap();
    let samples: [(&str, &[&str], &[&str]); 6] = [
        (
            "name",
            &[r#""ab""#, r#""a b""#],
            &[r#""a""#, r#""abcd""#, r#""  ""#, r#""AB""#],
        ),
        ("email", &[r#""a..b@c""#], &[r#""a@""#, r#""a@-b""#]),
        (
            "list",
            &["[1]", "[1, 9]"],
            &["[]", "[1, 1]", "[1, 2, 3]", "[0]"],
        ),
        (
            "map",
            &["{}", r#"{"a": "💡💡"}"#],
            &[r#"{"a": "x"}"#, r#"{"a": "xx", "b": "xx"}"#],
        ),
        ("pairs", &["[[[0, 0], [1]]]"], &["[[[1, 1], [0]]]"]),
        ("names", &[r#"["a"]"#], &[r#"[""]"#]),
    ];
    for (name, good, bad) in samples {
        for value in good.iter().chain(bad).chain(&["null"]) {
            let (text, is_valid) = (format!(r#"{{"{name}": {value}}}"#), !bad.contains(value));
            assert_eq!(told::<Form>(&text).is_empty(), is_valid, "{text}");
            assert_eq!(
                validator.is_valid(&serde_json::from_str(&text).unwrap()),
                is_valid,
                "{text} {schema}"
            );
        }
    }
}

#[test]
fn the_schema_leaves_out_a_pattern_that_only_rust_can_read() {
    #[derive(Bean)]
    struct Words {
        #[bean(pattern = r"^(?:\p{L}|\\A)+$")]
        shared: String,
        #[bean(pattern = "(?i)^a$")]
        flag: String,
        #[bean(pattern = r"\A[[:alpha:]]\z")]
        anchors: String,
    }

    let schema = beans::schema::of::<Words>().unwrap();
    let stated = |name| beans::get(&schema, path!["properties", name, "pattern"]).is_ok();
    assert_eq!(
        ["shared", "flag", "anchors"].map(stated),
        [true, false, false]
    );
}
