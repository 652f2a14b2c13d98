//! `java = "…"`: arrays, and the type names that a declaration calls for.

use std::collections::{BTreeMap, BTreeSet};

use beans::{Bean, ErrorKind, Modeled, Value};

use crate::formats::{Format, JODA};

/// Defines `$name`, a bean whose one property `v` has a Java declaration.
macro_rules! holder {
    ($name:ident, $java:literal, $type:ty) => {
        #[derive(beans::Bean)]
        #[bean(name = "a.H")]
        struct $name {
            #[bean(java = $java)]
            v: $type,
        }
    };
}

/// Asserts what JSON and XML have for a declared value, and that it comes back from every format.
macro_rules! assert_written {
    ($java:literal, $type:ty, $value:expr, $json:expr, $xml:expr $(,)?) => {{
        $crate::joda::declared::holder!(Holder, $java, $type);
        $crate::joda::declared::assert_documents(&Holder { v: $value }, $json, $xml);
    }};
}

/// The error for writing a declared value, which is the same in every format.
macro_rules! unwritable {
    ($java:literal, $type:ty, $value:expr) => {{
        $crate::joda::declared::holder!(Holder, $java, $type);
        let holder = Holder { v: $value };
        let errors =
            $crate::formats::JODA.map(|format| format.write(&holder).unwrap_err().to_string());
        assert!(errors.iter().all(|error| *error == errors[0]), "{errors:?}");
        errors[0].clone()
    }};
}

/// Reads a declared value from its JSON, directly and by way of a `Value`.
macro_rules! read {
    ($java:literal, $type:ty, $json:expr) => {{
        $crate::joda::declared::holder!(Holder, $java, $type);
        $crate::joda::declared::read_both::<Holder>(&format!(
            "{{\"@bean\":\"a.H\",\"v\":{}}}",
            $json
        ))
        .map(|holder| holder.v)
    }};
}

pub(super) use {assert_written, holder, read, unwritable};

#[track_caller]
pub(super) fn assert_documents<T: Modeled>(holder: &T, json: &str, xml: &str) {
    assert_eq!(
        beans::joda_json::to_string(holder).unwrap(),
        format!(r#"{{"@bean":"a.H","v":{json}}}"#)
    );
    let written = beans::xml::to_string(holder).unwrap();
    assert_eq!(
        written.split_once("?>").unwrap().1,
        format!(r#"<bean type="a.H">{xml}</bean>"#)
    );
    for format in JODA {
        let document = format.write_pretty(holder).unwrap();
        let value: Value = format.read(&document).unwrap();
        for read in [format.read::<T>(&document), value.to()] {
            beans::assert_same!(&read.unwrap(), holder, "{format:?}");
        }
    }
}

#[track_caller]
pub(super) fn read_both<T: Modeled>(json: &str) -> beans::Result<T> {
    let direct = Format::JodaJson.read::<T>(json);
    let converted = Format::JodaJson
        .read::<Value>(json)
        .and_then(|value| value.to::<T>());
    match (&direct, &converted) {
        (Ok(direct), Ok(converted)) => beans::assert_same!(direct, converted),
        _ => assert_eq!(
            direct.as_ref().err().map(beans::Error::kind),
            converted.err().map(|error| error.kind())
        ),
    }
    direct
}

#[derive(Bean, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bean(name = "com.example.typed.Point")]
pub(super) struct Point {
    pub(super) x: i32,
    pub(super) y: i32,
}

#[derive(Bean)]
#[bean(name = "com.example.typed.Box")]
pub(super) struct Boxed<T> {
    #[bean(java = "Object")]
    pub(super) content: T,
}

#[derive(Bean, Debug, PartialEq)]
#[bean(name = "com.example.typed.Step")]
pub(super) struct Step {
    pub(super) size: i32,
}

#[derive(Bean, Debug, PartialEq)]
#[bean(
    name = "com.example.typed.Rounding",
    rename_all = "SCREAMING_SNAKE_CASE"
)]
pub(super) enum Rounding {
    Up,
    HalfEven,
}

#[derive(Bean, Debug, PartialEq)]
#[bean(name = "com.example.other.Shift", rename_all = "SCREAMING_SNAKE_CASE")]
pub(super) enum Shift {
    None,
    Following,
}

#[derive(Bean, Debug, PartialEq)]
pub(super) enum Rule {
    Step(Step),
    Rounding(Rounding),
    Shift(Shift),
}

#[test]
fn an_array_of_primitives_is_one_text() {
    assert_written!(
        "double[]",
        Vec<f64>,
        vec![0.5, 2e9, f64::NAN],
        r#""0.5,2.0E9,NaN""#,
        "<v>0.5,2.0E9,NaN</v>"
    );
    assert_written!("long[]", Vec<u32>, vec![], r#""""#, "<v></v>");
    assert_written!(
        "short[]",
        Vec<u8>,
        vec![10, 200],
        r#""10,200""#,
        "<v>10,200</v>"
    );
    assert_written!(
        "boolean[]",
        [bool; 2],
        [false, true],
        r#""FT""#,
        "<v>FT</v>"
    );
    assert_written!("char[]", Vec<char>, vec![' ', ' '], r#""  ""#, "<v>  </v>");
    assert_written!("byte[]", Vec<i8>, vec![-1], r#""/w==""#, "<v>/w==</v>");
    assert_written!(
        "int[][]",
        Vec<Vec<i32>>,
        vec![vec![4, 5], vec![]],
        r#"{"@meta":"int[][]","value":["4,5",""]}"#,
        r#"<v metatype="int[][]"><item>4,5</item><item></item></v>"#
    );
}

#[test]
fn an_array_of_primitives_under_object_is_kept_by_a_value_and_converts() {
    for (name, text, expected) in [("[D", "1.5,2.0", vec![1.5, 2.0]), ("[I", "", vec![])] {
        let xml = format!(r#"<bean type="a.H"><v type="{name}">{text}</v></bean>"#);
        let value: Value = Format::Xml.read(&xml).unwrap();
        assert_eq!(value.get("v").unwrap().to::<Vec<f64>>().unwrap(), expected);
        assert!(beans::xml::to_string(&value).unwrap().ends_with(&xml));
        assert_eq!(
            Format::Xml
                .read::<BTreeMap<String, Vec<f64>>>(xml.replace(r#" type="a.H""#, ""))
                .unwrap()["v"],
            expected
        );
    }
}

#[test]
fn an_array_of_objects_has_a_metatype_with_the_full_name() {
    assert_written!(
        "String[]",
        Vec<Option<String>>,
        vec![None],
        "[null]",
        r#"<v><item null="true"/></v>"#
    );
    assert_written!(
        "Integer[]",
        Vec<i32>,
        vec![3],
        r#"{"@meta":"java.lang.Integer[]","value":[3]}"#,
        r#"<v metatype="java.lang.Integer[]"><item>3</item></v>"#
    );
    assert_written!(
        "List<Rounding[]>",
        Vec<Vec<Rounding>>,
        vec![vec![Rounding::Up]],
        r#"[{"@meta":"com.example.typed.Rounding[]","value":["UP"]}]"#,
        r#"<v><item metatype="com.example.typed.Rounding[]"><item>UP</item></item></v>"#
    );
    assert_written!(
        "Rule[]",
        Vec<Rule>,
        vec![],
        r#"{"@meta":"a.Rule[]","value":[]}"#,
        r#"<v metatype="a.Rule[]"/>"#
    );
}

#[test]
fn an_array_of_a_class_that_java_knows_has_its_package() {
    macro_rules! assert_class {
        ($java:literal, $type:ty, $class:literal) => {
            assert_written!(
                $java,
                Vec<$type>,
                vec![],
                concat!(r#"{"@meta":""#, $class, r#"[]","value":[]}"#),
                concat!(r#"<v metatype=""#, $class, r#"[]"/>"#)
            )
        };
    }
    assert_class!("Number[]", i64, "java.lang.Number");
    assert_class!("List<Long>[]", Vec<i64>, "java.util.List");
    assert_class!(
        "ImmutableList<Long>[]",
        Vec<i64>,
        "com.google.common.collect.ImmutableList"
    );
    assert_class!("Multiset<Long>[]", BTreeMap<i64, u8>, "com.google.common.collect.Multiset");
    assert_class!(
        "Grid<Long>[]",
        Vec<Vec<Option<i64>>>,
        "org.joda.collect.grid.Grid"
    );
}

#[test]
fn a_path_and_an_address_are_named_under_object() {
    assert_written!(
        "Object",
        std::path::PathBuf,
        "a/b".into(),
        r#"{"@type":"File","value":"a/b"}"#,
        r#"<v type="File">a/b</v>"#
    );
    assert_written!(
        "Object",
        std::net::Ipv4Addr,
        [10, 0, 0, 1].into(),
        r#"{"@type":"java.net.InetAddress","value":"10.0.0.1"}"#,
        r#"<v type="java.net.InetAddress">10.0.0.1</v>"#
    );
}

#[test]
fn an_f64_that_was_read_from_a_float_is_written_as_that() {
    holder!(Holder, "float", f64);
    for text in ["0.1", "1.4E-45", "4.2325811E10"] {
        let read: Holder = beans::xml::from_str(&format!("<bean><v>{text}</v></bean>")).unwrap();
        let written: Value = Format::Binary
            .read(Format::Binary.write(&read).unwrap())
            .unwrap();
        assert_eq!(written.get("v"), Some(&text.parse::<f32>().unwrap().into()));
    }
    assert!(unwritable!("float", f64, 16_777_217.0).contains("Float"));
}

#[test]
fn an_array_of_boxed_primitives_inside_a_collection_is_read_from_its_text() {
    assert_eq!(
        read!("List<Long[]>", Vec<Vec<Option<i64>>>, r#"["1,-,-3"]"#).unwrap(),
        [[Some(1), None, Some(-3)]]
    );
    assert_eq!(
        read!("List<Byte[]>", Vec<Vec<Option<u8>>>, r#"["10--FF"]"#).unwrap(),
        [[Some(16), None, Some(255)]]
    );
    assert_eq!(
        read!("List<Boolean[]>", Vec<Vec<Option<bool>>>, r#"["T-"]"#).unwrap(),
        [[Some(true), None]]
    );
    assert_eq!(
        read!(
            "List<Character[]>",
            Vec<Vec<Option<char>>>,
            r#"["-\\\\\\-"]"#
        )
        .unwrap(),
        [[Some('-'), Some('\\'), None]]
    );
    assert!(read!("List<Byte[]>", Vec<Vec<i8>>, r#"["102"]"#).is_err());
}

#[test]
fn a_u8_above_127_is_a_negative_byte() {
    assert_written!(
        "List<Byte>",
        Vec<u8>,
        vec![1, 255],
        "[1,-1]",
        "<v><item>1</item><item>-1</item></v>"
    );
    assert_written!("Map<Byte, byte[]>", BTreeMap<u8, Vec<u8>>, [(128, vec![1])].into(), r#"{"-128":"AQ=="}"#, r#"<v><entry key="-128">AQ==</entry></v>"#);
}

#[test]
fn under_object_all_but_a_string_is_named() {
    assert_written!("Object", String, "x".into(), r#""x""#, "<v>x</v>");
    assert_written!("Object", i32, 7, "7", r#"<v type="Integer">7</v>"#);
    assert_written!(
        "Object",
        u32,
        7,
        r#"{"@type":"Long","value":7}"#,
        r#"<v type="Long">7</v>"#
    );
    assert_written!(
        "Object",
        Vec<u8>,
        vec![0],
        r#"{"@type":"[B","value":"AA=="}"#,
        r#"<v type="[B">AA==</v>"#
    );
    assert_written!(
        "Object",
        BTreeSet<bool>,
        [true].into(),
        r#"{"@meta":"Set","value":[true]}"#,
        r#"<v metatype="Set"><item type="Boolean">true</item></v>"#
    );
    assert_written!(
        "Object",
        rust_decimal::Decimal,
        "0.00000012".parse().unwrap(),
        r#"{"@type":"BigDecimal","value":"1.2E-7"}"#,
        r#"<v type="BigDecimal">1.2E-7</v>"#
    );
    assert_written!("Map<?, String>", BTreeMap<String, String>, [("k".into(), "x".into())].into(), r#"[["k","x"]]"#, "<v><entry><item>k</item><item>x</item></entry></v>");
}

#[derive(Bean)]
enum Anything {
    String(String),
    Long(i64),
    LocalTime(chrono::NaiveTime),
    List(Vec<Anything>),
}

#[test]
fn a_variant_that_is_named_after_a_java_class_is_written_as_that() {
    let time = Anything::LocalTime(chrono::NaiveTime::MIN);
    assert_written!(
        "Object",
        Anything,
        Anything::List(vec![
            time,
            Anything::Long(1),
            Anything::String(String::new())
        ]),
        r#"{"@meta":"List","value":[{"@type":"java.time.LocalTime","value":"00:00"},{"@type":"Long","value":1},""]}"#,
        r#"<v metatype="List"><item type="java.time.LocalTime">00:00</item><item type="Long">1</item><item></item></v>"#
    );
    assert!(matches!(
        read!("Object", Anything, r#""Long""#),
        Ok(Anything::String(_))
    ));
}

#[derive(Bean, PartialEq, Eq, PartialOrd, Ord)]
#[bean(name = "a.Period")]
struct Period {
    days: u8,
}

#[derive(Bean, PartialEq, Eq, PartialOrd, Ord)]
#[bean(name = "b.Code")]
struct Code(u16);

#[test]
fn a_value_is_named_unless_its_own_class_is_declared() {
    assert_written!("Shift", Shift, Shift::None, r#""NONE""#, "<v>NONE</v>");
    assert_written!(
        "Rule",
        Shift,
        Shift::None,
        r#"{"@type":"com.example.other.Shift","value":"NONE"}"#,
        r#"<v type="com.example.other.Shift">NONE</v>"#
    );
    assert_written!(
        "Comparable<?>",
        String,
        "x".into(),
        r#"{"@type":"String","value":"x"}"#,
        r#"<v type="String">x</v>"#
    );
    assert_written!(
        "Period",
        Period,
        Period { days: 1 },
        r#"{"days":1}"#,
        "<v><days>1</days></v>"
    );
    assert_written!(
        "b.Period",
        Period,
        Period { days: 1 },
        r#"{"@bean":"Period","days":1}"#,
        r#"<v type="Period"><days>1</days></v>"#
    );
    assert_written!("Map<Code, ? extends Rule>", BTreeMap<Code, Code>, [(Code(1), Code(2))].into(), r#"{"1":{"@type":"b.Code","value":"2"}}"#, r#"<v><entry key="1" type="b.Code">2</entry></v>"#);
}

#[test]
fn two_levels_of_a_declaration_count_and_an_optional_hides_them() {
    assert_written!(
        "List<List<Set<Long>>>",
        Vec<Vec<BTreeSet<i32>>>,
        vec![vec![[1].into()]],
        r#"[[{"@meta":"Set","value":[{"@type":"Long","value":1}]}]]"#,
        r#"<v><item><item metatype="Set"><item type="Long">1</item></item></item></v>"#
    );
    assert_written!("Optional<Long>", Option<i64>, Some(1), "1", "<v>1</v>");
    assert_written!(
        "Optional<Set<String>>",
        Option<BTreeSet<String>>,
        Some(["x".into()].into()),
        r#"{"@meta":"Set","value":[{"@type":"String","value":"x"}]}"#,
        r#"<v metatype="Set"><item type="String">x</item></v>"#
    );
}

#[test]
fn json_names_the_items_of_a_collection_that_java_reads_by_its_metatype() {
    assert_written!(
        "Collection<Long>",
        Vec<i64>,
        vec![1],
        r#"{"@meta":"List","value":[{"@type":"Long","value":1}]}"#,
        r#"<v metatype="List"><item>1</item></v>"#
    );
}

#[test]
fn a_declaration_holds_in_a_long_list_of_beans() {
    #[derive(Bean)]
    struct Pair {
        first: u8,
        #[bean(java = "Object")]
        second: i64,
    }
    let pairs: Vec<_> = (0..200).map(|first| Pair { first, second: 1 }).collect();
    assert_eq!(
        beans::joda_json::to_string(&pairs)
            .unwrap()
            .matches("Long")
            .count(),
        200
    );
    assert!(!beans::json::to_string(&pairs).unwrap().contains("Long"));
}

#[test]
fn a_declaration_that_does_not_fit_is_an_error_that_names_both() {
    let error = unwritable!("List<double[]>", Option<Vec<String>>, None);
    assert!(
        error.starts_with("v: ")
            && error.contains("`List<double[]>`")
            && error.contains("`Option<Vec<String>>`"),
        "{error}"
    );
    assert!(unwritable!("Period", chrono::NaiveDate, chrono::NaiveDate::MIN).contains("NaiveDate"));
    assert!(unwritable!("Multiset<String>", Vec<String>, vec![]).contains("Multiset<String>"));
    assert!(
        unwritable!("Map<String>", BTreeMap<u8, u8>, [].into()).contains("a Java type such as")
    );
    assert!(unwritable!("int[", Vec<u8>, vec![]).contains("`int[`"));
    assert_eq!(
        read!("int", String, r#""1""#).unwrap_err().kind(),
        ErrorKind::TypeMismatch
    );
}

#[test]
fn what_the_java_class_cannot_hold_is_refused_with_its_path() {
    assert!(
        unwritable!("int[]", Vec<i64>, vec![1, 1 << 31])
            .starts_with("v[1]: expected what Java's `Integer` can hold")
    );
    assert!(unwritable!("int[]", Vec<Option<i32>>, vec![None]).starts_with("v[0]"));
    assert!(unwritable!("char", char, '😀').contains("Character"));
    assert!(unwritable!("float", f64, 1.0 / 3.0).contains("Float"));
    assert_eq!(
        read!("int[]", Vec<i32>, r#""1,x""#)
            .unwrap_err()
            .path()
            .to_string(),
        "v[1]"
    );
}

#[test]
fn the_forms_of_version_3_are_read() {
    assert_eq!(
        read!("char[][]", Vec<Vec<char>>, r#"[["a","b"],[]]"#).unwrap(),
        [vec!['a', 'b'], vec![]]
    );
    assert_eq!(
        read!("List<Byte>", Vec<u8>, r#"[{"@type":"Byte","value":-2}]"#).unwrap(),
        [254]
    );
    assert_eq!(
        read!(
            "Object",
            Vec<f64>,
            r#"{"@meta":"double[]","value":[1.0,"Infinity"]}"#
        )
        .unwrap(),
        [1.0, f64::INFINITY]
    );
}
