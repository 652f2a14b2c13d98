//! Small input cannot ask for endless work. Each case here counts the work that it causes.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use beans::{Bean, ErrorKind, Patch, Value, joda_json, json};

/// Sets that each hold the next and two small ones, so that sorting one meets the next twice.
fn nested_sets(levels: usize, innermost: u8) -> String {
    let set = |members: &str| format!(r#"{{"@meta":"Set","value":[{members}]}}"#);
    (0..levels).fold(innermost.to_string(), |inner, _| {
        set(&[inner, set("0"), set("1")].join(","))
    })
}

/// Each sort allocates, so sorting a set again at each level around it would multiply the count.
fn assert_is_at_most_quadratic(job: impl Fn(usize)) {
    let [shallow, deep] =
        [6, 12].map(|levels| allocation_counter::measure(|| job(levels)).count_total);
    assert!(
        shallow > 0 && deep <= 5 * shallow,
        "{shallow} allocations, then {deep}"
    );
}

#[test]
fn sets_in_sets_are_sorted_once_in_a_comparison() {
    assert_is_at_most_quadratic(|levels| {
        let [a, b] = [2, 3].map(|n| joda_json::from_str::<Value>(&nested_sets(levels, n)).unwrap());
        assert!(a == a.clone() && a < b && beans::compare(&a, &b).is_lt());
        let mut patched = a.clone();
        beans::diff(&a, &b).to_patch().apply(&mut patched).unwrap();
        assert_eq!(patched, b);
    });
}

#[test]
fn typed_sets_in_sets_are_sorted_once_too() {
    #[derive(Bean)]
    #[bean(implement(PartialEq, Eq, Ord))]
    struct Nest(u8, BTreeSet<Nest>);

    assert_is_at_most_quadratic(|levels| {
        let nest = (0..levels).fold("[0,[]]".to_string(), |inner, _| {
            format!("[0,[{inner},[0,[[1,[]]]],[0,[[2,[]]]]]]")
        });
        let [a, b] = [(); 2].map(|()| json::from_str::<Nest>(&nest).unwrap());
        assert!(beans::compare(&a, &b).is_eq());
    });
}

fn stored(changes: &[[&str; 3]]) -> Patch {
    let change = |[path, old, new]: &[&str; 3]| {
        format!(r#"{{"op":"replace","path":"{path}","old":"{old}","new":"{new}"}}"#)
    };
    let changes: Vec<_> = changes.iter().map(change).collect();
    let changes = changes.join(",");
    json::from_str(&format!(
        r#"{{"format":1,"type":"any","changes":[{changes}]}}"#
    ))
    .unwrap()
}

#[test]
fn the_deepest_sets_and_entries_with_equal_keys_are_sorted_once_and_fit_the_stack() {
    for level in ["#[x, #[0], #[1]]", "[0: x, 0: [0: 0], 0: [0: 1]]"] {
        let round_trip = |levels: usize| {
            let deep = (0..levels).fold("1".to_string(), |inner, _| level.replace('x', &inner));
            let (patch, mut value) = (stored(&[["$", "null", &deep]]), Value::null());
            patch.apply(&mut value).unwrap();
            assert!(value.cmp(&value.clone()).is_eq());
            patch.invert().apply(&mut value).unwrap();
        };
        assert_is_at_most_quadratic(round_trip);
        round_trip(254);
    }
}

/// Each visit may cost a pass over the part, for a splice or a check.
#[test]
fn a_patch_that_comes_back_to_a_part_is_refused() {
    thread_local!(static CHECKS: Cell<usize> = const { Cell::new(0) });

    #[derive(Bean, Clone, Default)]
    #[bean(validate = count)]
    struct Part {
        n: u8,
    }

    fn count(_part: &Part) -> Result<(), String> {
        CHECKS.set(CHECKS.get() + 1);
        Ok(())
    }

    #[derive(Bean, Clone, Default)]
    struct Whole {
        #[bean(alias = "first")]
        a: Part,
        list: [Part; 2],
        map: BTreeMap<u8, Part>,
    }

    let map = [(0, Part::default()), (1, Part::default())].into();
    let before = Whole {
        map,
        ..Whole::default()
    };
    for [there, back] in [
        ["$.a.n", "$.first.n"],
        ["$.list[0].n", "$.list[0].n"],
        ["$.map{0}.n", "$.map{'0'}.n"],
    ] {
        let away = there.replace('0', "1").replace("$.a", "$.list[0]");
        let round = [
            [there, "0", "1"],
            [&away, "0", "0"],
            [back, "1", "0"],
            [&away, "0", "0"],
        ];
        let mut whole = before.clone();
        CHECKS.set(0);
        let error = stored(&round.repeat(50)).apply(&mut whole).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax, "{error}");
        assert!(CHECKS.get() <= 2);
        beans::assert_same!(whole, before);
    }
}
