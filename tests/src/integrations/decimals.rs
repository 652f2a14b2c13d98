//! A `Decimal` that is given as a number.

use beans::minijinja::object;
use beans::{Bean, ErrorKind, Value, joda_json, json};
use rust_decimal::Decimal;

#[derive(Bean, Debug)]
struct Item {
    price: Option<Decimal>,
}

#[derive(Bean, Debug)]
#[bean(version = 2, migrate = rename)]
struct Older {
    price: Option<Decimal>,
}

fn rename(old: &mut Value, _: u32) -> beans::Result<()> {
    let cost = old.remove("cost").unwrap_or_default();
    old.insert("price", cost).map(drop)
}

#[derive(Bean, Debug)]
#[bean(untagged)]
enum Either {
    Word(String),
    Price(Decimal),
}

/// The price that each of this library's readers of JSON makes of a number.
fn prices(number: &str) -> Vec<beans::Result<Option<Decimal>>> {
    let document = format!(r#"{{"price":{number}}}"#);
    let patched = |apply: fn(&mut Item, &str) -> beans::Result<()>, patch: &str| {
        let mut item = Item { price: None };
        apply(&mut item, patch).map(|()| item.price)
    };
    let replace = format!(r#"[{{"op":"replace","path":"/price","value":{number}}}]"#);
    vec![
        json::from_str::<Item>(&document).map(|item| item.price),
        joda_json::from_str::<Item>(&document).map(|item| item.price),
        joda_json::from_str::<Older>(&document.replace("price", "cost")).map(|item| item.price),
        json::from_str::<Value>(number).and_then(|value| value.to()),
        json::from_str::<Older>(&document.replace("price", "cost")).map(|item| item.price),
        patched(json::apply_merge_patch, &document),
        patched(json::apply_patch, &replace),
    ]
}

#[test]
fn json_gives_a_decimal_its_exact_digits() {
    let long = "0.1234567890123456789012345678";
    for (number, digits) in [
        ("9.50", "9.50"),
        ("9", "9"),
        ("-0.1", "-0.1"),
        ("1.5e3", "1500"),
        (long, long),
    ] {
        for (route, price) in prices(number).into_iter().enumerate() {
            assert_eq!(price.unwrap().unwrap().to_string(), digits, "{route}");
        }
    }
    assert_eq!(
        format!("{:?}", json::from_str::<Either>("9.50").unwrap()),
        "Price(9.50)"
    );
}

#[test]
fn a_number_that_would_be_rounded_is_refused() {
    for number in [
        "0.12345678901234567890123456789012",
        "1e-29",
        "1.5e-28",
        "1e29",
    ] {
        for price in prices(number) {
            assert_eq!(price.unwrap_err().kind(), ErrorKind::Conversion, "{number}");
        }
    }
}

#[test]
fn a_float_is_taken_at_its_shortest_digits() {
    for (number, digits) in [
        (Value::from(0.1_f32), "0.1"),
        (0.3.into(), "0.3"),
        (1e20.into(), "100000000000000000000"),
        (7.into(), "7"),
    ] {
        assert_eq!(number.to::<Decimal>().unwrap().to_string(), digits);
    }
    let stored = bson::doc! { "price": 9.5 };
    assert_eq!(
        beans::bson::from_document::<Item>(&stored).unwrap().price,
        Some(Decimal::new(95, 1))
    );
    assert!(Value::from(f64::NAN).to::<Decimal>().is_err());
    assert!(Value::from(1.5).to::<uuid::Uuid>().is_err());
}

#[test]
fn the_digits_that_a_value_keeps_show_nowhere_else() {
    let (mut read, plain): (Value, _) = (json::from_str("9.50").unwrap(), Value::from(9.5));
    let forms = |value: &Value| {
        let patch = beans::diff(&Value::null(), value).to_patch().to_string();
        let stored = (
            joda_json::to_string(value).unwrap(),
            beans::postcard::to_vec(value).unwrap(),
        );
        (
            value.type_name().is_some(),
            value.to_string(),
            patch,
            stored,
        )
    };
    assert_eq!(forms(&read), forms(&plain));
    beans::set_str(&mut read, "", "2.5").unwrap();
    assert_eq!(read.to::<Decimal>().unwrap().to_string(), "2.5");
}

#[test]
fn a_template_prints_a_decimal_as_it_is_written_and_compares_it_as_a_float() {
    let render = |price: Decimal| {
        let source = "{{ price }} {{ price|float > 100 }} {{ price|float * 2 }} {% if price|float %}due{% endif %}";
        let item = object(Item { price: Some(price) });
        minijinja::Environment::new()
            .render_str(source, item)
            .unwrap()
    };
    assert_eq!(render(Decimal::new(950, 2)), "9.50 False 19.0 due");
    assert_eq!(render(Decimal::ZERO), "0 False 0.0 ");
}
