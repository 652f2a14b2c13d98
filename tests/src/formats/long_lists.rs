//! A writer takes shortcuts once it has met many beans. They must not show in the document.

use beans::{Bean, Modeled};

use super::{ALL, Format};

#[derive(Bean, Clone, Default)]
struct Reading {
    place: String,
    count: u32,
    total: u64,
    offset: i32,
    drift: i64,
    level: f64,
    is_valid: bool,
    grade: u8,
    note: Option<String>,
    #[bean(default = Some(5))]
    limit: Option<u32>,
    history: Vec<u32>,
}

#[derive(Bean, Clone)]
struct Spot {
    x: i32,
    a_name_of_middling_length: String,
}

#[derive(Bean, Clone)]
struct Wordy {
    a_name_that_is_much_too_long_to_be_copied_with_a_single_move: u32,
}

/// The end of a list of many is spelt as the whole of a list of few is.
fn assert_spelt_alike<T: Modeled + Clone>(bean: T) {
    let (few, many) = (vec![bean.clone(); 3], vec![bean; 200]);
    for format in ALL {
        format.assert_keeps(&many);
        let (few, many) = (format.write(&few).unwrap(), format.write(&many).unwrap());
        assert!(many.ends_with(&few[few.len() / 2..]), "{format:?}");
    }
}

#[test]
fn a_bean_late_in_a_list_is_written_as_an_early_one() {
    assert_spelt_alike(Reading::default());
    assert_spelt_alike(Reading {
        place: "a \"quoted\" place".into(),
        count: u32::MAX,
        total: u64::MAX,
        offset: -129,
        drift: i64::MIN,
        level: 0.1,
        is_valid: true,
        grade: 200,
        note: Some("n".into()),
        limit: Some(1),
        history: vec![1, 300],
    });
    assert_spelt_alike(Spot {
        x: -1,
        a_name_of_middling_length: "s".into(),
    });
    assert_spelt_alike(Wordy {
        a_name_that_is_much_too_long_to_be_copied_with_a_single_move: 1,
    });
}

#[test]
fn an_error_late_in_a_list_has_its_path() {
    let mut readings = vec![Reading::default(); 200];
    readings[150].level = f64::NAN;
    let error = Format::Json.write(&readings).unwrap_err();
    assert_eq!(error.path().to_string(), "[150].level");
}
