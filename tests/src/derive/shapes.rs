use beans::prelude::*;
use beans::{Kind, Value};

use super::names;

fn rebuilt<T: Modeled>(value: &T) -> T {
    Value::of(value).to().unwrap()
}

#[derive(Bean, Debug, PartialEq)]
enum Figure {
    Nothing,
    Circle(f64),
    Line(i32, i32),
    Label {
        text: String,
        #[bean(skip)]
        width: usize,
        size: u8,
    },
    Blank {},
}

#[test]
fn a_type_has_one_meta_bean() {
    let from_thread = std::thread::spawn(Figure::meta_bean).join().unwrap();
    assert!(std::ptr::eq(Figure::meta_bean(), from_thread));
}

#[test]
fn variants_of_every_shape_are_rebuilt_and_told_apart() {
    let label = |size| Figure::Label {
        text: "a".into(),
        width: 0,
        size,
    };
    let figures = [
        Figure::Nothing,
        Figure::Circle(1.0),
        Figure::Line(1, 2),
        Figure::Line(2, 1),
        label(1),
        label(2),
        Figure::Blank {},
    ];
    for left in &figures {
        assert_eq!(&rebuilt(left), left);
        for right in &figures {
            assert_eq!(beans::equal(left, right), left == right);
        }
    }
}

#[test]
fn a_skipped_field_in_a_variant_leaves_the_others_their_values() {
    let label = |width| Figure::Label {
        text: "a".into(),
        width,
        size: 9,
    };
    assert_eq!(rebuilt(&label(5)), label(0));
    assert!(beans::equal(&label(5), &label(0)));
}

#[test]
fn a_skipped_tuple_field_leaves_the_others_their_numbers() {
    #[derive(Bean, Debug, PartialEq)]
    struct Triple(u8, #[bean(skip)] u8, u8);

    let mut triple = Triple(1, 2, 3);
    assert_eq!(names(Triple::meta_bean()), ["0", "2"]);
    assert_eq!(Triple::meta()._2().get(&triple), &3);
    assert_eq!(beans::get_as::<u8>(&triple, "[2]").unwrap(), &3);
    assert!(beans::get(&triple, "[1]").is_err());
    Triple::meta()._2().set(&mut triple, 4).unwrap();
    assert_eq!(triple, Triple(1, 2, 4));
    assert_eq!(rebuilt(&triple), Triple(1, 0, 4));
}

#[test]
fn types_without_fields_are_beans() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(immutable)]
    struct Unit;
    #[derive(Bean, Debug, PartialEq)]
    struct NoFields();
    #[derive(Bean)]
    enum Never {}

    assert_eq!(rebuilt(&Unit::builder().build()), Unit);
    assert_eq!(rebuilt(&NoFields()), NoFields());
    assert_eq!(Never::meta_bean().variants().len(), 0);
}

#[test]
fn a_type_that_implements_drop_is_built() {
    #[derive(Bean, Debug, Default, PartialEq)]
    #[bean(builder, default)]
    struct Guard {
        name: String,
    }
    impl Drop for Guard {
        fn drop(&mut self) {}
    }

    let guard = Guard::builder().name("a").build();
    assert_eq!(rebuilt(&guard.to_builder().build()).name, "a");
}

#[test]
fn two_types_can_hold_each_other() {
    #[derive(Bean)]
    struct Folder {
        files: Vec<File>,
    }
    #[derive(Bean)]
    struct File {
        size: u32,
        unpacked: Option<Folder>,
    }

    let inner = Folder {
        files: vec![File {
            size: 7,
            unpacked: None,
        }],
    };
    let outer = Folder {
        files: vec![File {
            size: 1,
            unpacked: Some(inner),
        }],
    };
    let size = Folder::meta()
        .files()
        .at(0)
        .unpacked()
        .some()
        .files()
        .at(0)
        .size();
    assert_eq!(size.get(&outer), Some(&7));
}

#[test]
fn a_transparent_newtype_is_its_field() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(transparent)]
    struct Percent(#[bean(range = 0..=100)] u8);
    #[derive(Bean)]
    struct Task {
        done: Percent,
    }

    let mut task = Task { done: Percent(1) };
    assert_eq!(Percent::model().kind(), Kind::Value);
    beans::set_str(&mut task, "done", "50").unwrap();
    assert!(beans::set_str(&mut task, "done", "101").is_err());
    assert_eq!(Task::meta().done()._0().get(&task), &50);
    assert_eq!(Task::meta().done()._0().to_path().to_string(), "done");
}

#[test]
fn an_as_string_type_is_a_leaf_whose_fields_need_no_model() {
    #[derive(Debug, PartialEq)]
    struct Raw(u32);
    #[derive(Bean, Debug, PartialEq)]
    #[bean(as_string)]
    struct Hex(Raw);
    impl std::fmt::Display for Hex {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "{:x}", self.0.0)
        }
    }
    impl std::str::FromStr for Hex {
        type Err = std::num::ParseIntError;
        fn from_str(text: &str) -> Result<Self, Self::Err> {
            u32::from_str_radix(text, 16).map(Raw).map(Self)
        }
    }

    let mut values = vec![Hex(Raw(0))];
    beans::set_str(&mut values, "[0]", "ff").unwrap();
    assert_eq!(values, [Hex(Raw(255))]);
    assert_eq!(Hex::model().kind(), Kind::Value);
}
