//! Multisets, multimaps, bimaps, tables and grids.

use std::collections::{BTreeMap, BTreeSet};

use beans::{ErrorKind, Value};

use super::declared::{Point, assert_written, holder, read, unwritable};
use crate::formats::{Format, JODA};

type Counts = BTreeMap<char, u32>;
type Lists = BTreeMap<char, Vec<i32>>;
type Table = BTreeMap<char, BTreeMap<i32, bool>>;
type Grid = Vec<Vec<Option<i32>>>;

#[test]
fn a_multiset_is_a_map_to_counts() {
    assert_written!(
        "Multiset<Character>",
        Counts,
        [('a', 2), ('b', 1)].into(),
        r#"[["a",2],["b",1]]"#,
        r#"<v><item count="2">a</item><item>b</item></v>"#
    );
    assert_written!(
        "ImmutableMultiset<Character>",
        Counts,
        [('a', 1)].into(),
        r#"[["a",1]]"#,
        "<v><item>a</item></v>"
    );
    assert_eq!(
        read!(
            "Multiset<Character>",
            Counts,
            r#"[["a",2],["b",0],["a",3]]"#
        )
        .unwrap(),
        [('a', 5)].into()
    );
    for counts in [r#"[["a",-1]]"#, r#"[["a",2147483647],["a",1]]"#] {
        assert_eq!(
            read!("Multiset<Character>", Counts, counts)
                .unwrap_err()
                .path()
                .to_string(),
            "v.a"
        );
    }
    assert!(
        unwritable!("Multiset<Character>", Counts, [('a', u32::MAX)].into()).contains("a count")
    );
}

#[test]
fn a_multimap_has_an_entry_for_each_value() {
    assert_written!(
        "ListMultimap<Character, Integer>",
        Lists,
        [('a', vec![2, 2])].into(),
        r#"{"a":2,"a":2}"#,
        r#"<v><entry key="a">2</entry><entry key="a">2</entry></v>"#
    );
    assert_written!("ListMultimap<Character, List<Integer>>", BTreeMap<char, Vec<Vec<i32>>>, [('a', vec![vec![2]])].into(), r#"{"a":[2]}"#, r#"<v><entry key="a"><item>2</item></entry></v>"#);
    assert_written!("Multimap<String, Integer>", BTreeMap<String, BTreeSet<i32>>, [("a".into(), [2].into())].into(), r#"{"@meta":"SetMultimap","value":{"a":2}}"#, r#"<v metatype="SetMultimap"><entry key="a">2</entry></v>"#);
    assert_eq!(
        read!(
            "ListMultimap<Character, Integer>",
            Lists,
            r#"{"a":1,"b":2,"a":3}"#
        )
        .unwrap(),
        [('a', vec![1, 3]), ('b', vec![2])].into()
    );
}

#[test]
fn inside_another_collection_it_has_the_metatype_that_java_reads_it_by() {
    assert_written!(
        "List<Grid<Long>>",
        Vec<Grid>,
        vec![vec![vec![Some(7)]]],
        r#"[{"@meta":"Grid","value":[1,1,[0,0,{"@type":"Long","value":7}]]}]"#,
        r#"<v><item metatype="Grid" rows="1" cols="1"><item row="0" col="0" type="Long">7</item></item></v>"#
    );
    assert_eq!(
        read!("List<Grid<Long>>", Vec<Grid>, "[[1,1,[0,0,7]]]").unwrap(),
        [[[Some(7)]]]
    );
}

#[test]
fn a_bimap_refuses_a_repeated_value() {
    assert!(
        unwritable!(
            "BiMap<Character, Integer>",
            Counts,
            [('a', 1), ('b', 1)].into()
        )
        .contains("each value once")
    );
    assert!(read!("BiMap<Character, Integer>", Counts, r#"{"a":1,"b":1}"#).is_err());
    assert!(read!("BiMap<Character, Integer>", Counts, r#"{"a":1,"a":2}"#).is_err());
}

#[test]
fn a_table_is_a_map_of_maps() {
    assert_written!(
        "Table<Character, Integer, Boolean>",
        Table,
        [('r', [(1, true)].into())].into(),
        r#"[["r",1,true]]"#,
        r#"<v><item row="r" col="1">true</item></v>"#
    );
    assert_written!("Table<Point, Integer, Boolean>", BTreeMap<Point, BTreeMap<i32, bool>>, [(Point { x: 1, y: 2 }, [(3, true)].into())].into(), r#"[[{"x":1,"y":2},3,true]]"#, "<v><item><item><x>1</x><y>2</y></item><item>3</item><item>true</item></item></v>");
    let table = read!(
        "Table<Character, Integer, Boolean>",
        Table,
        r#"[["r",1,true],["s",1,true],["r",2,false]]"#
    );
    assert_eq!(table.unwrap()[&'r'], [(1, true), (2, false)].into());
    for cells in [r#"[["r",1,true],["r",1,true]]"#, r#"[["r",1]]"#] {
        assert!(read!("Table<Character, Integer, Boolean>", Table, cells).is_err());
    }
}

#[test]
fn a_grid_is_a_list_of_rows() {
    assert_written!(
        "Grid<Integer>",
        Grid,
        vec![vec![None, Some(7)]],
        "[1,2,[0,1,7]]",
        r#"<v rows="1" cols="2"><item row="0" col="1">7</item></v>"#
    );
    assert_written!(
        "Grid<Integer>",
        Grid,
        vec![vec![], vec![]],
        "[2,0]",
        r#"<v rows="2" cols="0"/>"#
    );
    assert_written!(
        "Grid<List<Integer>>",
        Vec<Vec<Option<Vec<i32>>>>,
        vec![vec![Some(vec![0, 0, 5])]],
        "[1,1,[0,0,[0,0,5]]]",
        r#"<v rows="1" cols="1"><item row="0" col="0"><item>0</item><item>0</item><item>5</item></item></v>"#
    );
    assert!(unwritable!("Grid<Integer>", Grid, vec![vec![None], vec![]]).starts_with("v[1]"));
    for cells in ["[1,1,[1,0,7]]", "[1,2,[0,0,7],[0,0,8]]", "[-1,1]", "[1]"] {
        assert!(read!("Grid<Integer>", Grid, cells).is_err(), "{cells}");
    }
}

#[test]
fn a_binary_grid_is_dense_from_a_quarter_of_its_cells() {
    holder!(Board, "Grid<Integer>", Grid);
    let row = |width| Board {
        v: vec![(0..width).map(|at| (at == 0).then_some(9)).collect()],
    };
    assert!(
        Format::Binary
            .write(&row(7))
            .unwrap()
            .ends_with(b"\x99\x01\x07\x09\xc0\xc0\xc0\xc0\xc0\xc0")
    );
    assert!(
        Format::Binary
            .write(&row(8))
            .unwrap()
            .ends_with(b"\x93\x01\x08\x93\x00\x00\x09")
    );
}

#[test]
fn only_a_value_holds_a_grid_with_columns_and_no_rows() {
    assert!(
        read!("Grid<Integer>", Grid, "[0,3]")
            .unwrap_err()
            .to_string()
            .contains("no rows and 3 columns")
    );
    let document = r#"{"@meta":"Grid","value":[0,3]}"#;
    let value: Value = Format::JodaJson.read(document).unwrap();
    assert_eq!(beans::joda_json::to_string(&value).unwrap(), document);
    JODA.iter().for_each(|format| format.assert_keeps(&value));
}

#[test]
fn the_size_of_a_grid_is_not_believed() {
    for size in ["[2000000000,2000000000]", "[2000000000,0]"] {
        assert_eq!(
            read!("Grid<Integer>", Grid, size).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
    let many = format!("[{}]", ["[1,600000]"; 2].join(","));
    assert_eq!(
        read!("List<Grid<Integer>>", Vec<Grid>, many)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_value_has_the_shape_of_the_rust_collection_and_is_written_back_as_it_was() {
    for (property, shown) in [
        (
            r#"<v><item count="2">a</item><item>b</item></v>"#,
            r#"{"a": 2, "b": 1}"#,
        ),
        (
            r#"<v metatype="Multiset"><item type="String">a</item></v>"#,
            r#"{"a": 1}"#,
        ),
        (
            r#"<v><entry key="a">x</entry><entry key="a">y</entry></v>"#,
            r#"{"a": ["x", "y"]}"#,
        ),
        (
            r#"<v metatype="SetMultimap"><entry><item>a</item><item type="Long">1</item></entry></v>"#,
            r#"{"a": {1}}"#,
        ),
        (
            r#"<v><item row="r" col="c">x</item></v>"#,
            r#"{"r": {"c": "x"}}"#,
        ),
        (
            r#"<v rows="1" cols="2"><item row="0" col="1">x</item></v>"#,
            r#"[[None, "x"]]"#,
        ),
        (
            "<v><entry><item>a</item><item>x</item></entry><entry><item>a</item><item>y</item></entry></v>",
            r#"{"a": ["x", "y"]}"#,
        ),
        (
            "<v><entry><item>a</item><item>x</item></entry></v>",
            r#"{"a": "x"}"#,
        ),
    ] {
        let document = format!(r#"<bean type="a.H">{property}</bean>"#);
        let value: Value = Format::Xml.read(&document).unwrap();
        assert_eq!(value.get("v").unwrap().to_string(), shown);
        assert!(
            beans::xml::to_string(&value).unwrap().ends_with(&document),
            "{property}"
        );
        JODA.iter().for_each(|format| format.assert_keeps(&value));
    }
}

#[test]
fn keys_that_only_java_tells_apart_are_refused_and_not_merged() {
    let long = r#"{"@type":"Long","value":1}"#;
    let boxed = |content| format!(r#"{{"@bean":"a.Box","content":{content}}}"#);
    for (a, b) in [("1".into(), long.into()), (boxed("1"), boxed(long))] {
        let multiset = |b: &String| format!(r#"{{"@meta":"Multiset","value":[[{a},1],[{b},1]]}}"#);
        let error = Format::JodaJson.refusal::<Value>(multiset(&b));
        assert!(error.to_string().contains("only in its Java class"));
        let added: Value = Format::JodaJson.read(multiset(&a)).unwrap();
        assert_eq!(added.entries().next().unwrap().1, &Value::from(2));
    }
}

#[test]
fn a_bimap_may_have_values_that_differ_only_in_class() {
    #[derive(beans::Bean)]
    enum Number {
        Integer(i32),
        Long(i64),
    }

    assert_written!(
        "BiMap<String, Object>",
        BTreeMap<String, Number>,
        [("a".into(), Number::Integer(1)), ("b".into(), Number::Long(1))].into(),
        r#"{"a":1,"b":{"@type":"Long","value":1}}"#,
        r#"<v><entry key="a" type="Integer">1</entry><entry key="b" type="Long">1</entry></v>"#
    );
}

#[test]
fn a_bean_whose_only_property_is_item_is_not_taken_for_a_list() {
    #[derive(beans::Bean)]
    struct Line {
        item: String,
    }

    holder!(Lines, "ListMultimap<Character, Line>", BTreeMap<char, Vec<Line>>);
    holder!(Sheet, "Grid<Line>", Vec<Vec<Option<Line>>>);
    let lines = r#"<bean><v><entry key="a"><item>tea</item></entry></v></bean>"#;
    let sheet =
        r#"<bean><v rows="1" cols="1"><item row="0" col="0"><item>tea</item></item></v></bean>"#;
    let value: Value = Format::Xml.read(lines).unwrap();
    for lines in [Format::Xml.read::<Lines>(lines), value.to()] {
        assert_eq!(lines.unwrap().v[&'a'][0].item, "tea");
    }
    let sheet: Sheet = Format::Xml.read(sheet).unwrap();
    assert_eq!(sheet.v[0][0].as_ref().unwrap().item, "tea");
}

#[test]
fn a_value_that_has_a_declaration_is_written_back_as_it_was() {
    macro_rules! assert_same_json {
        ($java:literal, $json:literal) => {{
            holder!(Holder, $java, Value);
            let json = concat!(r#"{"@bean":"a.H","v":"#, $json, "}");
            let read: Holder = Format::JodaJson.read(json).unwrap();
            assert_eq!(beans::joda_json::to_string(&read).unwrap(), json);
        }};
    }
    assert_same_json!("Curve", r#"{"lags":{"a":2,"a":1}}"#);
    assert_same_json!("BiMap<Object, Integer>", r#"[["a",1]]"#);
    assert_same_json!("BiMap<Boolean, String>", r#"{"true":"a"}"#);
    assert_same_json!("ListMultimap<Long, String>", r#"{"7":"a","7":"b"}"#);
}

#[test]
fn what_was_written_before_a_field_had_its_declaration_still_opens() {
    assert_eq!(
        read!("Multiset<Character>", Counts, r#"{"a":2}"#).unwrap(),
        [('a', 2)].into()
    );
    assert_eq!(
        read!("ListMultimap<Character, Integer>", Lists, r#"{"a":[1,2]}"#).unwrap()[&'a'],
        [1, 2]
    );
    assert!(
        read!(
            "Table<Character, Integer, Boolean>",
            Table,
            r#"{"r":{"1":true}}"#
        )
        .unwrap()[&'r'][&1]
    );
    assert_eq!(
        read!("Grid<Integer>", Grid, "[[null,7]]").unwrap(),
        [[None, Some(7)]]
    );
    assert_eq!(read!("List<Byte>", Vec<u8>, r#""Af8=""#).unwrap(), [1, 255]);
}

#[test]
fn a_secret_multiset_shows_no_element_in_an_error() {
    #[derive(beans::Bean)]
    struct Vault {
        #[bean(secret, java = "Multiset<String>")]
        words: BTreeMap<String, i64>,
    }
    let read = Format::JodaJson.refusal::<Vault>(r#"{"words":[["hunter2",-1]]}"#);
    let written = Format::Xml.write(&Vault {
        words: [("hunter2".into(), -1)].into(),
    });
    for error in [read, written.unwrap_err()] {
        assert!(!format!("{error} {error:?}").contains("hunter2"), "{error}");
    }
}
