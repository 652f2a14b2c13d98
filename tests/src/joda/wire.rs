//! Type names and spellings, as Joda-Beans has them.

use beans::{Bean, ErrorKind, ReadOptions, Value};

use crate::formats::{Format, Holder, JODA};

fn bean(name: &str, parts: impl IntoIterator<Item = Value>) -> Value {
    let mut bean = Value::bean(name);
    bean.insert("parts", Value::from_iter(parts)).unwrap();
    bean
}

#[test]
fn type_names_are_shortened_as_joda_beans_does() {
    let names = [
        "a.Own", "b.Leg", "b.Leg", "c.Leg", "c.Leg", "a.Leg", "b.Long", "b.Long", "b.Out$In",
        "b.Out$In",
    ];
    let root = bean("a.Root", names.map(Value::bean));
    let text = beans::joda_json::to_string(&root).unwrap();
    let spelt: Vec<_> = text
        .split(r#""@bean":""#)
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
        .collect();
    assert_eq!(
        spelt,
        [
            "a.Root", "Own", "b.Leg", "Leg", "c.Leg", "c.Leg", "a.Leg", "b.Long", "b.Long",
            "b.Out$In", "In"
        ]
    );
    assert_eq!(beans::joda_json::from_str::<Value>(&text).unwrap(), root);
}

#[derive(Bean, Debug, PartialEq)]
#[bean(name = "a.Leg")]
struct Fixed {}

#[derive(Bean, Debug, PartialEq)]
#[bean(name = "b.Leg")]
struct Floating {}

#[derive(Bean, Debug, PartialEq)]
enum Leg {
    Fixed(Fixed),
    Floating(Floating),
}

#[test]
fn a_name_introduced_in_an_ignored_property_still_counts() {
    let mut root = Value::bean("a.Root");
    root.insert("unknown", Value::bean("b.Leg")).unwrap();
    root.insert("held", Value::bean("b.Leg")).unwrap();
    for format in JODA {
        let document = format.write(&root).unwrap();
        let read: Holder<Leg> = format
            .read_with(&document, &ReadOptions::new().ignore_unknown())
            .unwrap();
        assert_eq!(read.held, Leg::Floating(Floating {}));
    }
}

#[test]
fn a_type_name_must_select_one_variant() {
    for format in JODA {
        let refusal = |name| {
            format
                .convert::<Holder<Leg>>(&Holder {
                    held: Value::bean(name),
                })
                .unwrap_err()
                .to_string()
        };
        assert!(refusal("c.Leg").contains("tells Fixed from Floating"));
        assert!(refusal("c.Lge").contains("held: expected a variant of Leg, found `Lge`"));
        assert!(
            refusal("").contains("held: expected Leg"),
            "{}",
            refusal("")
        );
    }
}

#[test]
fn a_struct_that_names_its_class_refuses_another() {
    for format in JODA {
        assert_eq!(
            format.convert::<Fixed>(&Value::bean("moved.Leg")).unwrap(),
            Fixed {}
        );
        let error = format
            .convert::<Fixed>(&Value::bean("a.Trade"))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TypeMismatch);
        assert!(
            error
                .to_string()
                .contains("`a.Leg`, found a bean of type `a.Trade`"),
            "{error}"
        );
    }
}

#[test]
fn floats_are_spelt_as_in_java() {
    let floats = (
        0.0,
        -0.0,
        0.001,
        0.00099,
        9_999_999.0,
        1e7,
        -1.25e20,
        3.4_f32,
        1e10_f32,
        f64::NEG_INFINITY,
    );
    let text = beans::joda_json::to_string(&Holder { held: floats }).unwrap();
    assert!(
        text.contains(r#"[0.0,-0.0,0.001,9.9E-4,9999999.0,1.0E7,-1.25E20,3.4,1.0E10,"-Infinity"]"#),
        "{text}"
    );
}

#[test]
fn binary_integers_widen_where_joda_beans_widens_them() {
    let bytes = beans::binary::to_vec(&Holder {
        held: [126, 127, 254, 255, 65_535, -32, -33],
    })
    .unwrap();
    assert!(
        bytes.ends_with(b"\x97\x7e\xcc\x7f\xcc\xfe\xcd\x00\xff\xce\x00\x00\xff\xff\xe0\xd0\xdf")
    );
}

#[test]
fn long_binary_collections_and_texts_come_back() {
    let long = (vec![true; 70_000], "a".repeat(70_000), vec![7_u8; 70_000]);
    assert!(
        Format::Binary
            .convert::<(Vec<bool>, String, Vec<u8>)>(&long)
            .unwrap()
            == long
    );
}

#[test]
fn java_objects_select_the_variant_named_after_their_class() {
    #[derive(Bean, Debug, PartialEq)]
    enum Object {
        String(String),
        Integer(i32),
        Long(i64),
        Double(f64),
    }

    let objects = Value::from_iter([Value::from("a"), 1.into(), 2_i64.into(), 0.5.into()]);
    let expected = [
        Object::String("a".into()),
        Object::Integer(1),
        Object::Long(2),
        Object::Double(0.5),
    ];
    for format in JODA {
        assert_eq!(format.convert::<Vec<Object>>(&objects).unwrap(), expected);
    }
}

#[test]
fn a_leaf_with_no_type_is_for_the_default_variant() {
    #[derive(Bean, Debug, PartialEq)]
    enum Rate {
        #[bean(default)]
        Fixed(f64),
        Unknown,
    }

    for format in JODA {
        let document = format
            .write(&Value::from_iter([Value::from("0.5"), "Unknown".into()]))
            .unwrap();
        let expected = [Rate::Fixed(0.5), Rate::Unknown];
        assert_eq!(format.read::<Vec<Rate>>(&document).unwrap(), expected);
        assert_eq!(
            format
                .read::<Value>(&document)
                .unwrap()
                .to::<Vec<Rate>>()
                .unwrap(),
            expected
        );
    }
}

#[test]
fn a_model_built_by_hand_is_written_too() {
    let model = beans::Model::bean::<(String, u8)>("a.Pair")
        .computed("loud", |pair| pair.0.to_uppercase())
        .property("number", |pair| &pair.1)
        .build();
    let text = beans::xml::to_string(model.view(&("a".into(), 1))).unwrap();
    assert!(text.ends_with(r#"<bean type="a.Pair"><loud>A</loud><number>1</number></bean>"#));
}
