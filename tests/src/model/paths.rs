//! Reading and writing along paths, and the errors that name a step.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Debug;

use beans::ErrorKind::*;
use beans::prelude::*;
use beans::{Error, Path, Readable, Value, get, get_as, select, set, set_str, with, with_str};

use super::{Address, Person, address, ann, assert_refused, error, person};

#[track_caller]
fn text(root: &impl Readable, path: &str) -> String {
    get(root, path).unwrap().to_string()
}

#[track_caller]
fn selected(root: &impl Readable, path: &str) -> Vec<String> {
    let shown = select(root, path).unwrap().map(|(at, value)| {
        assert!(
            beans::equal(&get(root, at.to_string()).unwrap(), &value),
            "{at}"
        );
        format!("{at}={value}")
    });
    shown.collect()
}

#[derive(Bean, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Buy,
    #[bean(rename = "sell", alias = "Offer")]
    Sell,
}

#[derive(Bean, Clone, Debug, PartialEq)]
enum Shape {
    Dot,
    Circle { radius: f64 },
    Line(u8, u8),
    At(Address),
}

#[test]
fn every_form_of_step_is_followed_as_text_compiled_and_on_a_value() {
    let ann = ann();
    for (path, expected) in [
        ("address.city", "Leeds"),
        ("address.town", "Leeds"),
        ("previous[1].number", "2"),
        ("previous.1.number", "2"),
        (r#"scores["maths"]"#, "9.5"),
        ("scores.maths", "9.5"),
        ("scores[maths]", "9.5"),
        ("previous[number=2].city", "Hull"),
        (r#"previous[street="High St"].city"#, "York"),
        ("manager.name", "Bo"),
        ("manager.manager", "None"),
        ("initials[1]", "L"),
    ] {
        assert_eq!(text(&ann, path), expected, "{path}");
        let compiled = Path::parse(path).unwrap().compile::<Person>().unwrap();
        assert_eq!(compiled.get(&ann).unwrap().to_string(), expected, "{path}");
        // A `Value` has neither aliases nor derived properties.
        if !path.contains("town") && !path.contains("initials") {
            assert_eq!(text(&Value::of(&ann), path), expected, "{path}");
        }
    }
    assert_eq!(get_as::<Person>(&ann, "").unwrap(), &ann);
}

#[test]
fn get_as_looks_through_some_and_pointers() {
    let ann = ann();
    assert_eq!(get_as::<Person>(&ann, "manager").unwrap().id, 2);
    assert_eq!(
        get_as::<Option<String>>(&ann, "address.unit").unwrap(),
        &None
    );
    assert_refused(
        get_as::<String>(&ann, "address.unit"),
        NoSuchElement,
        "address.unit",
    );
    assert_refused(get_as::<u32>(&ann, "id"), TypeMismatch, "id");
    assert_refused(
        get_as::<Vec<char>>(&ann, "initials"),
        TypeMismatch,
        "initials",
    );
}

#[test]
fn the_active_variant_is_stepped_through() {
    let mut shapes = vec![
        Shape::Dot,
        Shape::Circle { radius: 1.0 },
        Shape::Line(1, 2),
        Shape::At(address("York", 1)),
    ];
    set(&mut shapes, "[1].radius", 2).unwrap();
    set(&mut shapes, "[2][1]", 5).unwrap();
    assert_eq!(
        shapes[1..3],
        [Shape::Circle { radius: 2.0 }, Shape::Line(1, 5)]
    );
    assert_eq!(text(&shapes, "[3].city"), "York");
    assert_eq!(selected(&shapes, "[*].radius"), ["[1].radius=2.0"]);
    assert_refused(get(&shapes, "[0].radius"), UnknownProperty, "[0].radius");
    set_str(&mut shapes, "[1]", "Dot").unwrap();
    assert_eq!(shapes[1], Shape::Dot);
    assert_refused(set_str(&mut shapes, "[1]", "Circle"), Conversion, "[1]");
}

/// The key is found as it is spelt, `select` spells it so that it is found again, and a write
/// creates the entry.
#[track_caller]
fn assert_key<K: Modeled + Ord + Debug>(key: K, path: &str) {
    let map = BTreeMap::from([(key, 1_u8)]);
    assert_eq!(text(&map, path), "1");
    assert_eq!(selected(&map, "[*]").len(), 1);
    assert_eq!(selected(&Value::of(&map), "[*]"), selected(&map, "[*]"));
    let mut made = BTreeMap::<K, u8>::new();
    set(&mut made, path, 1).unwrap();
    assert_eq!(made, map);
}

#[test]
fn a_key_is_parsed_as_the_maps_key_type() {
    #[derive(Bean, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Code(u16);

    assert_key(2024_u32, "[2024]");
    assert_key(-5_i64, "[-5]");
    assert_key(u128::MAX, &format!("[{}]", u128::MAX));
    assert_key(true, "[true]");
    assert_key(']', r#"["]"]"#);
    assert_key(Side::Buy, "Buy");
    assert_key(Side::Sell, "[sell]");
    assert_key(Side::Sell, "[Offer]");
    assert_key(Code(7), "[7]");
    assert_key(Some(7_u8), "[7]");
    assert_key("007".to_string(), "[007]");
    assert_key(jiff::civil::date(2024, 2, 29), "[2024-02-29]");
    assert_key(
        chrono::NaiveDate::from_ymd_opt(2024, 2, 29).unwrap(),
        "2024-02-29",
    );
    assert_key(
        uuid::Uuid::from_u128(0xAB),
        "[00000000-0000-0000-0000-0000000000AB]",
    );
    assert_key(std::net::Ipv4Addr::LOCALHOST, "[127.0.0.1]");

    let by_year = BTreeMap::from([(2024_u32, 1)]);
    assert_refused(get(&by_year, "[soon]"), Conversion, r#"["soon"]"#);
    assert_refused(get(&by_year, "[2025]"), NoSuchElement, "[2025]");
}

#[test]
fn a_key_with_no_text_form_is_spelt_as_it_is_displayed() {
    let mut grid = BTreeMap::from([((1_u8, 2_u8), 'a'), ((1, 3), 'b')]);
    assert_eq!(
        selected(&grid, "[*]"),
        [r#"["(1, 2)"]=a"#, r#"["(1, 3)"]=b"#]
    );
    set(&mut grid, r#"["(1, 3)"]"#, 'c').unwrap();
    assert_eq!(grid[&(1, 3)], 'c');
}

#[test]
fn any_text_can_be_a_key() {
    for key in [
        "a.b",
        "a]b",
        "say \"hi\"",
        "",
        "*",
        "id=7",
        "\\",
        "a\nb",
        "0",
        "01",
        " ",
        "é\u{301}",
    ] {
        let mut map = HashMap::from([(key.to_string(), 1), ("other".to_string(), 2)]);
        let printed = path![key].to_string();
        assert_eq!(Path::parse(&printed).unwrap(), path![key]);
        set(&mut map, &printed, 3).unwrap();
        assert_eq!((map[key], map.len()), (3, 2), "{printed}");
    }
}

#[test]
fn a_quoted_star_is_one_key() {
    let m = BTreeMap::from([("*".to_string(), 1), ("a".to_string(), 2)]);
    assert_eq!(selected(&m, r#"["*"]"#), [r#"["*"]=1"#]);
    assert_eq!(selected(&m, "[*]").len(), 2);
    assert_refused(get(&m, "[*]"), Syntax, "[*]");
    assert_refused(set(&mut m.clone(), "[*]", 0), Syntax, "[*]");
}

#[test]
fn json_pointers_escape_slashes_and_tildes() {
    for (path, pointer) in [
        (path!["a/b~c"], "/a~1b~0c"),
        (path![], ""),
        (path![""], "/"),
        (path!["a", 2, "~1"], "/a/2/~01"),
    ] {
        assert_eq!(path.to_pointer(), pointer);
        assert_eq!(Path::from_pointer(pointer).unwrap(), path);
    }
    for malformed in ["a", "/~", "/~2", "/a~/b"] {
        assert_eq!(
            error(Path::from_pointer(malformed)).kind(),
            Syntax,
            "{malformed}"
        );
    }
}

#[test]
fn an_alias_is_accepted_and_the_real_name_is_given_back() {
    let mut ann = ann();
    set(&mut ann, "full_name", "Di").unwrap();
    assert_eq!(ann.name, "Di");
    assert_eq!(
        selected(&ann, "previous[town=Hull].town"),
        ["previous[1].city=Hull"]
    );
    assert_refused(set(&mut ann, "full_name", ""), Invalid, "name");

    let mut document = Value::of(&address("York", 1));
    let city = document.remove("city").unwrap();
    document.insert("town", city).unwrap();
    assert_eq!(document.to::<Address>().unwrap(), address("York", 1));
}

#[test]
fn select_gives_every_match_with_its_own_path() {
    let people = vec![ann(), person(3, "Cy")];
    assert_eq!(
        selected(&people, "[*].manager.name"),
        ["[0].manager.name=Bo"]
    );
    assert_eq!(
        selected(&people, "[id=3].previous[*].city"),
        ["[1].previous[0].city=York", "[1].previous[1].city=Hull"]
    );
    assert_eq!(
        selected(&people, "[0].initials[*]"),
        ["[0].initials[0]=A", "[0].initials[1]=L"]
    );
    assert_eq!(selected(&BTreeSet::from([2, 1]), "[*]"), ["[1]=1", "[2]=2"]);
    assert_refused(
        select(&Vec::<Person>::new(), "[*].nmae"),
        UnknownProperty,
        "[*].nmae",
    );
}

#[test]
fn set_goes_through_boxes_options_and_map_values_in_place() {
    let mut staff = HashMap::from([("ann".to_string(), ann())]);
    let place: *const Person = &**staff["ann"].manager.as_ref().unwrap();
    set(&mut staff, "ann.manager.scores.maths", 1.5).unwrap();
    set_str(&mut staff, "ann.manager.scores[art]", "2").unwrap();
    let manager = staff["ann"].manager.as_deref().unwrap();
    assert!(std::ptr::eq(place, manager));
    assert_eq!(
        manager.scores,
        BTreeMap::from([("maths".into(), 1.5), ("art".into(), 2.0)])
    );
}

#[test]
fn set_takes_what_plainly_fits() {
    #[derive(Bean, Default, Debug, PartialEq)]
    struct Places {
        small: u8,
        maybe: Option<Box<i64>>,
        text: Option<String>,
        ratio: f32,
    }
    let mut places = Places::default();
    set(&mut places, "small", 255_i128).unwrap();
    set(&mut places, "maybe", -1).unwrap();
    set(&mut places, "text", "a").unwrap();
    set(&mut places, "ratio", 0.5).unwrap();
    assert_eq!(
        places,
        Places {
            small: 255,
            maybe: Some(Box::new(-1)),
            text: Some("a".into()),
            ratio: 0.5
        }
    );
    set(&mut places, "text", None::<String>).unwrap();
    assert_eq!(places.text, None);

    assert_refused(set(&mut places, "small", 256), Conversion, "small");
    assert_refused(set(&mut places, "small", -1), Conversion, "small");
    assert_refused(set(&mut places, "small", 1.0), TypeMismatch, "small");
    assert_refused(set(&mut places, "small", "1"), TypeMismatch, "small");
    assert_refused(set(&mut places, "ratio", 16_777_217), Conversion, "ratio");
    assert_refused(set(&mut places, "ratio", 1e300), Conversion, "ratio");
}

#[test]
fn with_rebuilds_an_immutable_bean_where_set_refuses() {
    let mut value = ann();
    let refusal = error(set(&mut value, "address.city", "York"));
    assert_eq!(
        refusal.to_string(),
        "address.city: Address is immutable; use `with` for a changed copy"
    );
    assert_eq!(
        with(&value, "address.city", "York").unwrap().address,
        address("York", 7)
    );
    assert_eq!(
        with_str(&value, "address.number", "9").unwrap().address,
        address("Leeds", 9)
    );
    assert_refused(
        with_str(&value, "address.number", "0"),
        Invalid,
        "address.number",
    );
    assert_refused(with(&value, "manager.id", 9), ReadOnly, "manager.id");
    assert_refused(with(&value, "initials[0]", 'x'), ReadOnly, "initials");
    assert_eq!(value, ann());
}

#[test]
fn a_wrong_path_names_its_step_and_changes_nothing() {
    for (path, kind, at) in [
        ("nmae", UnknownProperty, "nmae"),
        ("manager.nmae.x", UnknownProperty, "manager.nmae"),
        ("name.length", UnknownProperty, "name.length"),
        ("name[0]", TypeMismatch, "name[0]"),
        ("previous[2].city", NoSuchElement, "previous[2]"),
        ("previous.first", TypeMismatch, "previous.first"),
        ("previous[number=9]", NoSuchElement, "previous[number=9]"),
        ("previous[number=x]", Conversion, "previous[number=x]"),
        ("previous[nubmer=1]", UnknownProperty, "previous[nubmer=1]"),
        (
            r#"scores["maths"].x"#,
            UnknownProperty,
            r#"scores["maths"].x"#,
        ),
        (
            "manager.manager.name",
            NoSuchElement,
            "manager.manager.name",
        ),
    ] {
        let mut value = ann();
        assert_refused(get(&value, path), kind, at);
        assert_refused(set(&mut value, path, "x"), kind, at);
        assert_refused(select(&value, path), kind, at);
        let compiled = Path::parse(path).unwrap().compile::<Person>();
        assert_refused(
            compiled.and_then(|fast| fast.get(&value).map(drop)),
            kind,
            at,
        );
        assert_eq!(value, ann());
    }
}

#[test]
fn a_malformed_path_is_a_syntax_error() {
    for path in [
        ".",
        ".a",
        "a.",
        "a..b",
        "a[",
        "a[]",
        "a[1",
        "a]",
        "a[1]b",
        "a[\"x]",
        "a[\"\\q\"]",
        "a[x=]",
        "a[=1]",
        "a\"",
        "a[\"\\u{d800}\"]",
    ] {
        assert_eq!(error(Path::parse(path)).kind(), Syntax, "{path}");
        assert_eq!(error(get(&ann(), path)).kind(), Syntax, "{path}");
    }
}

#[test]
fn a_message_says_where_what_was_expected_and_what_was_found() {
    let message = |error: Error| error.to_string();
    assert_eq!(
        message(error(get(&ann(), "address.ctiy"))),
        "address.ctiy: Address has no property `ctiy`; did you mean `city`?"
    );
    assert_eq!(
        message(error(set(&mut ann(), "name", true))),
        "name: expected String, found true"
    );
    assert_eq!(
        message(error(set_str(&mut ann(), "scores.art", "top"))),
        r#"scores.art: expected f64, found "top" (invalid float literal)"#
    );
    assert_eq!(
        message(error(get(&ann(), "previous[5]"))),
        "previous[5]: index 5 is out of range: the list has 2 elements"
    );
}

#[test]
fn an_error_is_one_pointer_wide_and_crosses_threads() {
    assert_eq!(size_of::<beans::Result<()>>(), size_of::<usize>());
    let boxed: Box<dyn std::error::Error + Send + Sync> = error(Path::parse("[")).into();
    assert!(
        std::thread::spawn(move || boxed.to_string())
            .join()
            .unwrap()
            .contains("the end")
    );
}

#[test]
fn a_secret_does_not_show_in_an_error() {
    #[derive(Bean, Default)]
    struct Vault {
        #[bean(secret, range = 1000..)]
        pin: u16,
        #[bean(secret)]
        keys: BTreeMap<u32, u8>,
    }
    let mut vault = Vault {
        pin: 1234,
        keys: BTreeMap::from([(777, 1)]),
    };
    for refusal in [
        error(set_str(&mut vault, "pin", "777x")),
        error(set(&mut vault, "pin", 777)),
        error(set(&mut vault, "pin", 777_777)),
        error(set_str(&mut vault, "keys[5]", "777")),
        error(Vault::meta_bean().builder().set_str("pin", "777x")),
        error(set_str_with_echo(&mut vault)),
    ] {
        assert!(
            !format!("{refusal} {refusal:?}").contains("777"),
            "{refusal}"
        );
    }

    fn set_str_with_echo(vault: &mut Vault) -> beans::Result<()> {
        beans::set_str_with(vault, "pin", "777", |text| Err::<u16, _>(text.to_string()))
    }
}

#[test]
fn paths_sort_by_their_steps_and_not_by_their_spelling() {
    let texts = [
        "", "a", "a[2]", "a.9", "a[10]", "a[\"b\"]", "a.c", "a[id=1]", "a[*]", "b",
    ];
    let paths = texts.map(|text| Path::parse(text).unwrap());
    assert!(paths.is_sorted_by(|a, b| a < b));
    assert!(paths[3].cmp(&path!["a", 9]).is_eq());
    let steps: Vec<_> = paths[7].steps().map(ToString::to_string).collect();
    assert_eq!(steps, ["a", "[id=1]"]);
}

#[test]
fn every_form_of_a_path_is_taken_wherever_one_is() -> beans::Result<()> {
    let (mut ann, before) = (ann(), ann());
    let model = beans::Model::of::<Person>();
    macro_rules! take {
        ($($path:expr),* $(,)?) => {$(
            set(&mut ann, $path, "A")?;
            set_str(&mut ann, $path, "B")?;
            assert_eq!(get(&ann, $path)?.to_string(), "B");
            assert_eq!(get_as::<String>(&ann, $path)?, "B");
            assert_eq!(select(&ann, $path)?.count(), 1);
            assert_eq!(with(&ann, $path, "C")?.name, "C");
            assert_eq!(with_str(&ann, $path, "D")?.name, "D");
            assert_eq!(beans::diff(&before, &ann).get($path)?.status(), beans::Status::Modified);
            assert_eq!(model.get(&ann, $path)?.to_string(), "B");
        )*};
    }
    let (text, path, query) = (String::from("name"), path!["name"], Person::meta().name());
    let (erased, compiled) = (query.erase(), path.compile::<Person>()?);
    let (by_reference, cow, boxed) = (&query, Cow::from("name"), Box::<str>::from("name"));
    take!(
        "name",
        &"name",
        &text,
        &&text,
        text.clone(),
        &cow,
        cow.clone(),
        &boxed
    );
    take!(&path, &&path, path.clone(), &compiled, compiled.clone());
    take!(query, by_reference, &erased, erased.clone());
    Ok(())
}

#[test]
fn a_path_is_parsed_or_put_together_from_owned_and_borrowed_steps() {
    let steps = path![String::from("a"), 2_usize, &String::from("b")];
    assert_eq!("a[2].b".parse::<Path>().unwrap(), steps);
    assert_eq!(Path::from_pointer("/a/2/b").unwrap(), steps);
}
