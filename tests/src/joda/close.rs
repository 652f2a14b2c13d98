//! `assert_close!`.

use std::collections::BTreeMap;

use beans::{Bean, assert_close};

#[derive(Bean, Clone)]
enum Rate {
    Fixed(f32),
    Spread(f32),
}

#[derive(Bean, Clone)]
struct Curve {
    name: String,
    points: Vec<f64>,
    rate: Option<Rate>,
    #[bean(secret)]
    margins: BTreeMap<String, f64>,
    #[bean(ignore)]
    cost: f64,
}

fn curve(shift: f64) -> Curve {
    Curve {
        name: "usd".into(),
        points: vec![1.0 + shift, f64::INFINITY, f64::NAN],
        rate: Some(Rate::Fixed(0.5 + shift as f32)),
        margins: [("acme".into(), 2.0 + shift)].into(),
        cost: shift * 1e9,
    }
}

fn failure(check: impl FnOnce() + std::panic::UnwindSafe) -> String {
    *std::panic::catch_unwind(check)
        .unwrap_err()
        .downcast()
        .unwrap()
}

#[test]
fn floats_at_any_depth_may_be_as_far_apart_as_the_tolerance() {
    assert_close!(curve(0.0), &curve(0.25), 0.25);
    assert_close!(
        beans::Value::of(&curve(0.0)),
        beans::Value::of(&curve(0.25)),
        0.25_f32
    );
    assert_eq!(
        failure(|| assert_close!(curve(0.0), curve(0.25), 0.2, "day {}", 3)),
        "day 3:\npoints[0]: 1.0 -> 1.25\nrate: 0.5 -> 0.75\nmargins: *** -> ***"
    );
}

#[test]
fn elements_are_paired_by_place() {
    assert_close!(vec![1.0, 1.001, 5.0], vec![1.001, 1.0, 5.0], 0.01);
    assert_eq!(
        failure(|| assert_close!(vec![1.0, 2.0], vec![1.001], 0.01)),
        "the values differ:\n[1]: removed 2.0"
    );
}

#[test]
fn nothing_but_floats_has_a_tolerance() {
    failure(|| assert_close!(1, 2, 10.0));
    failure(|| assert_close!(Rate::Fixed(1.0), Rate::Spread(1.0), 10.0));
    failure(|| assert_close!(Some(1.0), None::<f64>, 10.0));
    failure(|| assert_close!(f64::NAN, 1.0, f64::INFINITY));
}
