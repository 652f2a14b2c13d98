//! Taking properties out of a `Value`.

use beans::{Value, json};
use indexmap::IndexMap;

#[test]
fn what_is_left_keeps_its_order_and_works_as_a_new_value_does() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let (mut value, mut plain) = (Value::bean(""), IndexMap::<String, i64>::new());
    for turn in 0..12_000 {
        let key = rng.u16(..300).to_string();
        // It grows, then empties, and does so again.
        if rng.u8(..20) < [15, 10, 0][turn as usize / 2000 % 3] {
            assert_eq!(
                value.insert(&key, turn).unwrap(),
                plain.insert(key, turn).map(Value::from)
            );
        } else {
            assert_eq!(
                value.remove(&key),
                plain.shift_remove(&key).map(Value::from)
            );
        }
        if turn % 97 == 0 {
            let text = json::to_string(&plain).unwrap();
            let new: Value = json::from_str(&text).unwrap();
            assert_eq!(json::to_string(&value).unwrap(), text);
            assert_eq!(value.to::<IndexMap<String, i64>>().unwrap(), plain);
            assert_eq!((&value, value.to_string()), (&new, new.to_string()));
        }
    }
}

#[test]
fn a_removal_seldom_moves_the_properties_behind_it() {
    let mut value = Value::bean("");
    for n in 0..=4096 {
        value.insert(&n.to_string(), n).unwrap();
    }
    let last = |value: &Value| std::ptr::from_ref(value.get("4096").unwrap());
    let moves = (0..4096).filter(|n| {
        let before = last(&value);
        assert_eq!(value.remove(&n.to_string()), Some((*n).into()));
        last(&value) != before
    });
    assert!(moves.count() < 30);
}
