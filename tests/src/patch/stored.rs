//! The stored form, which is promised to stay as it is.

use std::collections::{BTreeMap, BTreeSet};

use beans::{
    ErrorKind, Patch, Value, assert_same, binary, bson, joda_json, json, postcard, prelude::*, xml,
};
use fastrand::Rng;

use super::{patch, refusal};
use crate::diff::samples::{Shape, World, address, login, people, person};

/// The patch as it comes back from each format.
fn through_formats(patch: &Patch) -> Vec<Patch> {
    vec![
        Value::of(patch).to().unwrap(),
        json::from_str(&json::to_string(patch).unwrap()).unwrap(),
        joda_json::from_str(&joda_json::to_string(patch).unwrap()).unwrap(),
        xml::from_str(&xml::to_string_pretty(patch).unwrap()).unwrap(),
        binary::from_slice(&binary::to_vec(patch).unwrap()).unwrap(),
        postcard::from_slice(&postcard::to_vec(patch).unwrap()).unwrap(),
        bson::from_document(&bson::to_document(patch).unwrap()).unwrap(),
        serde_json::from_str(&serde_json::to_string(patch).unwrap()).unwrap(),
    ]
}

fn check<T: Modeled + Clone>(left: &T, right: &T) {
    let patch = patch(left, right);
    for read in through_formats(&patch) {
        assert_eq!(read, patch);
        let mut value = left.clone();
        read.apply(&mut value).unwrap();
        assert_same!(value, *right);
        read.invert().apply(&mut value).unwrap();
        assert_same!(value, *left);
    }
}

#[test]
fn the_stored_form_is_this() {
    let mut right = (people([2, 1, 3]), Shape::Circle(2.0), login("b", 1));
    right.0[1].name = "it's".into();
    let left = (people([1, 2]), Shape::Circle(f64::NAN), login("a", 1));
    let lines = [
        r#"{"format":2,"type":"([Person], Shape, Login)","changes":["#,
        r#"{"op":"length","path":"$.0","old":"2","new":"3"},"#,
        r#"{"op":"move","path":"$.0[0>1=id: 1_u64]","old":null,"new":null},"#,
        r#"{"op":"replace","path":"$.0[0>1=id: 1_u64].name","old":"'p1'","new":"'it\\'s'"},"#,
        r#"{"op":"add","path":"$.0[2]","old":null,"new":"Person{id+id: 3_u64, name: 'p3', age: 30_u32}"},"#,
        r#"{"op":"replace","path":"$.1::Circle()","old":"NaN","new":"2.0"},"#,
        r#"{"op":"replace","path":"$.2.password!","old":"'a'","new":"'b'"},"#,
        r#"{"op":"replace","path":"$.2.tokens!{1_u32}","old":"'a-token'","new":"'b-token'"}]}"#,
    ];
    assert_eq!(
        json::to_string(&patch(&left, &right)).unwrap(),
        lines.concat()
    );
}

#[test]
fn a_stored_patch_does_what_it_did_before() {
    let mut rng = Rng::with_seed(7);
    for round in 0..60 {
        let left = World::random(&mut rng);
        check(&left, &left.changed(&mut rng, round % 30));
    }
}

#[test]
fn awkward_values_come_back_whole() {
    fn added<T: Modeled + Clone>(value: T) {
        check(&vec![], &vec![value.clone()]);
        check(&Value::null(), &Value::of(&value));
    }

    added((
        u128::MAX,
        i128::MIN,
        i32::MIN,
        f32::NEG_INFINITY,
        f32::NAN,
        0.1_f32,
        1e300,
        -0.0,
    ));
    added((
        Some(()),
        Some(None::<u8>),
        None::<u8>,
        Some(String::new()),
        Some(Vec::<u8>::new()),
        (1,),
    ));
    added((
        '\'',
        '\0',
        "null".to_string(),
        "\u{ffff}\u{85} ".to_string(),
        BTreeSet::<u8>::new(),
    ));
    added((
        BTreeMap::from([(address("a", "b", 1), Shape::Dot)]),
        BTreeMap::<u8, u8>::new(),
    ));
    added((
        Some(Value::null()),
        Value::bean("a.b C"),
        Value::of(&Some(None::<u8>)),
        1..=2,
    ));
    added((
        std::time::Duration::new(1, 2),
        uuid::Uuid::max(),
        Ok::<u8, u8>(1),
    ));
    added((0..200).fold(Value::null(), |inner, _| Value::from_iter([inner])));
}

#[test]
fn a_whole_bean_of_an_older_version_is_migrated() {
    #[derive(Bean)]
    #[bean(name = "Price")]
    struct Old {
        euros: u32,
    }

    #[derive(Bean, Debug, PartialEq)]
    #[bean(version = 2, migrate = to_cents)]
    struct Price {
        cents: u32,
    }

    fn to_cents(value: &mut Value, _from: u32) -> beans::Result<()> {
        let euros: u32 = value.remove("euros").unwrap_or_default().to()?;
        value.insert("cents", euros * 100).map(drop)
    }

    let mut prices = Vec::<Price>::new();
    for patch in [
        patch(&vec![], &vec![Old { euros: 2 }]),
        patch(&vec![], &vec![Price { cents: 200 }]),
    ] {
        let read = through_formats(&patch).pop().unwrap();
        read.apply(&mut prices).unwrap();
        assert_eq!(prices, [Price { cents: 200 }]);
        read.invert().apply(&mut prices).unwrap();
    }
}

#[test]
fn a_tampered_patch_is_refused_with_a_path() {
    let (left, mut right) = (people([1, 2]), people([3, 1, 2]));
    right[1].age = 31;
    let text = json::to_string(&patch(&left, &right)).unwrap();
    for (from, to, kind, path) in [
        (".age", ".aeg", ErrorKind::UnknownProperty, "[1].aeg"),
        (".age", ".age[0]", ErrorKind::TypeMismatch, "[1].age"),
        ("31_u32", "'x'", ErrorKind::Conversion, "[1].age"),
        ("31_u32", "-1", ErrorKind::Conversion, "[1].age"),
        (", age: 30_u32", "", ErrorKind::Invalid, "[0].age"),
        (
            "[0>1=",
            "[4000000000>1=",
            ErrorKind::Conflict,
            "[4000000000]",
        ),
        ("[0>1=", "[0>2=", ErrorKind::Syntax, ""),
        ("$[0]", "$[4000000000]", ErrorKind::Syntax, ""),
        (r#""new":"3""#, r#""new":"4""#, ErrorKind::Syntax, ""),
        ("replace", "add", ErrorKind::Syntax, "[1].age"),
    ] {
        let error = refusal(
            &json::from_str(&text.replace(from, to)).unwrap(),
            left.clone(),
        );
        assert_eq!(
            (error.kind(), &*error.path().to_string()),
            (kind, path),
            "{to}: {error}"
        );
    }
}

#[test]
fn a_stored_patch_cannot_change_a_read_only_property_or_unmask_a_secret() {
    let text = r#"{"format":1,"type":"RangeInclusive","changes":[{"op":"replace","path":"$.end","old":"2","new":"3"}]}"#;
    assert_eq!(
        refusal(&json::from_str(text).unwrap(), 1..=2).kind(),
        ErrorKind::ReadOnly
    );
    let text = r#"{"format":1,"type":"Login","changes":[{"op":"replace","path":"$.password","old":"''","new":"''"}]}"#;
    let error = refusal(&json::from_str(text).unwrap(), login("hunter2", 1));
    assert_eq!(error.to_string(), "password: expected ***, found ***");
}

#[test]
fn a_later_format_and_endless_nesting_are_refused() {
    let text = json::to_string(&patch(&person(1), &person(2))).unwrap();
    let error = |from, to: &str| json::from_str::<Patch>(&text.replace(from, to)).unwrap_err();
    assert_eq!(
        error(r#""format":2"#, r#""format":3"#).path().to_string(),
        "format"
    );
    for opening in ["[", "?", "a{b: ", "#["] {
        assert_eq!(
            error("'p2'", &opening.repeat(100_000)).path().to_string(),
            "changes[1].new"
        );
    }
    let long = json::from_str(&text.replace(".name", &".name".repeat(100_000))).unwrap();
    assert_eq!(refusal(&long, person(1)).kind(), ErrorKind::Limit);
}

#[test]
fn a_later_format_is_refused_before_its_notation_is_read() {
    let text = r#"{"format":3,"type":"u8","changes":[{"op":"swap","path":"%"}]}"#;
    assert_eq!(
        json::from_str::<Patch>(text).unwrap_err().to_string(),
        "format: expected Format, found 3 (this release reads only patches up to format 2) \
         (at line 1, column 11)"
    );
}

#[test]
fn what_the_notation_does_not_define_is_refused() {
    let read = |value: &str| {
        let change = format!(r#"{{"op":"replace","path":"$","old":"null","new":"{value}"}}"#);
        json::from_str::<Patch>(&format!(
            r#"{{"format":1,"type":"any","changes":[{change}]}}"#
        ))
    };
    assert_eq!(read("[-1.5e-7, 1e3_f32, 'aB'_bytes]").unwrap().len(), 1);
    let undefined = "infinity nan -NaN 1. .5 1E3 1e999 1.5_u8 true_bool a_char 1_f16 'ab'_char \
                     '+f'_bytes 'f'_bytes 'a'_date A@0{} A{a+new:1} [1,2] ?1";
    for value in undefined.split(' ') {
        assert_eq!(read(value).expect_err(value).kind(), ErrorKind::Conversion);
    }
}

#[test]
fn a_type_that_is_called_value_is_not_taken_for_any_type() {
    #[derive(Bean)]
    struct Value {
        age: u32,
    }

    let patch = patch(&Value { age: 30 }, &Value { age: 31 });
    assert_eq!(refusal(&patch, person(1)).kind(), ErrorKind::TypeMismatch);
}

#[test]
fn an_empty_element_still_converts_to_text_once_stored() {
    let [left, right] = ["<bean><a>x</a></bean>", "<bean><a/></bean>"]
        .map(|document| xml::from_str::<Value>(document).unwrap());
    for read in through_formats(&patch(&left, &right)) {
        let mut value = left.clone();
        read.apply(&mut value).unwrap();
        let value: Value = postcard::from_slice(&postcard::to_vec(&value).unwrap()).unwrap();
        assert_eq!(value.get("a").unwrap().to::<String>().unwrap(), "");
    }
}

#[test]
fn no_damage_to_a_stored_patch_panics_or_half_changes_the_value() {
    let (mut rng, mut refused) = (Rng::with_seed(8), 0);
    for _ in 0..30 {
        let left = World::random(&mut rng);
        let text = json::to_string(&patch(&left, &left.changed(&mut rng, 4))).unwrap();
        let stored: serde_json::Value = serde_json::from_str(&text).unwrap();
        for _ in 0..60 {
            let mut stored = stored.clone();
            let changes = stored["changes"].as_array_mut().unwrap();
            let Some([a, b]) =
                (!changes.is_empty()).then(|| [(); 2].map(|()| rng.usize(..changes.len())))
            else {
                break;
            };
            let field = ["op", "path", "old", "new"][rng.usize(..4)];
            match rng.u8(..5) {
                0 => drop(changes.remove(a)),
                1 => changes.insert(a, changes[b].clone()),
                2 => changes[a][field] = changes[b][field].clone(),
                _ => {
                    let digit = rng.digit(4).to_string();
                    let mark = char::from(rng.choice(*b"0123.[]{}:,'").unwrap());
                    changes[a][field] = changes[a][field]
                        .as_str()
                        .map(|text| text.replacen(mark, &digit, 1))
                        .into();
                }
            }
            let (Ok(patch), mut value) =
                (json::from_str::<Patch>(&stored.to_string()), left.clone())
            else {
                continue;
            };
            if patch.apply(&mut value).is_err() {
                assert_same!(value, left);
                refused += 1;
            }
        }
    }
    assert!(refused > 300, "{refused}");
}
