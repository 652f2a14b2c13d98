//! The work of loading follows the number of settings. Each case counts what it allocates.

use beans::Value;

use super::*;

/// Ten times as many take about ten times the allocations and the bytes.
#[track_caller]
fn assert_is_linear<T: Modeled + Debug>(add: impl Fn(Layers<T>, usize) -> Layers<T>) {
    let [few, many] = [60, 600].map(|count| {
        let layers = (0..count).fold(Layers::new(), &add);
        allocation_counter::measure(|| assert!(layers.explain().unwrap().lines().count() >= count))
    });
    assert!(
        many.count_total < 13 * few.count_total && many.bytes_total < 13 * few.bytes_total,
        "{few:?}, then {many:?}"
    );
}

fn variable<T: Modeled>(layers: Layers<T>, name: &str, number: usize) -> Layers<T> {
    layers.vars("", [(name.replace('#', &number.to_string()), "1")])
}

#[test]
fn a_variable_takes_no_pass_over_the_entries_before_it() {
    #[derive(Bean, Debug)]
    #[bean(untagged)]
    enum Limits {
        One { all: u8 },
        Each(BTreeMap<String, u8>),
    }

    #[derive(Bean, Debug)]
    #[bean(tag = "mode")]
    enum Mode {
        Fast,
    }

    #[derive(Bean, Debug)]
    struct Flat {
        #[bean(flatten)]
        mode: Option<Mode>,
        #[bean(flatten)]
        rest: BTreeMap<String, u8>,
    }

    assert_is_linear::<Config>(|layers, n| variable(layers, "SHARDS_S#_SIZE", n));
    assert_is_linear::<Value>(|layers, n| variable(layers, "K#", n));
    assert_is_linear::<Limits>(|layers, n| variable(layers, "K#", n));
    assert_is_linear::<Flat>(|layers, n| variable(layers, "K#", n));
}

#[test]
fn nor_does_an_argument_or_a_document() {
    assert_is_linear::<Config>(|layers, n| layers.set(format!("shards.s{n}.size"), "1"));
    assert_is_linear::<Config>(|layers, n| layers.toml("", format!("shards.s{n}.size = 1")));
}

#[test]
fn among_many_entries_a_variable_finds_the_one_of_its_spelling() {
    let shards: String = (0..100).map(|n| format!("eu-West{n}.size = 1\n")).collect();
    let layers = toml::<Config>(&format!("[shards]\n{shards}euwest7.size = 1"));
    let config = (layers.vars(
        "",
        [("SHARDS_EU_WEST8_SIZE", "2"), ("SHARDS_NEW_SIZE", "3")],
    ))
    .set("shards.euwest7.size", "4")
    .set("shards.new.max_size", "5")
    .build()
    .unwrap();
    let changed = config.shards.iter().filter(|(_, own)| **own != pool(1, 0));
    assert_eq!(
        changed
            .map(|(key, own)| (&**key, own.clone()))
            .collect::<Vec<_>>(),
        [
            ("eu-West8", pool(2, 0)),
            ("euwest7", pool(4, 0)),
            ("new", pool(3, 5))
        ]
    );
}

#[test]
fn a_suggestion_does_not_list_every_setting_of_a_type_that_holds_itself() {
    #[derive(Bean, Debug)]
    struct Route {
        port: Option<u16>,
        fallback: Option<Box<Route>>,
    }

    for (name, hint) in [
        ("APP_FALLBACK_PROT", "`APP_FALLBACK_PORT`"),
        ("APP_X", "and more"),
    ] {
        let layers = vars::<Route>(&[(name, "1")]);
        let work = allocation_counter::measure(|| {
            assert!(layers.build().unwrap_err().to_string().contains(hint));
        });
        assert!(work.count_total < 1000, "{work:?}");
    }
}

/// Finding a distance allocates once for each letter.
#[test]
fn a_long_name_is_not_compared_with_settings_that_have_other_letters() {
    #[derive(Bean, Debug)]
    struct Tree {
        size: Option<u8>,
        left: Option<Box<Tree>>,
        right: Option<Box<Tree>>,
    }

    let [alike, unlike] = ["EFGHILRT", "ABCDJKMN"].map(|letters| {
        let layers = vars::<Tree>(&[(&format!("APP_{}", letters.repeat(4)), "1")]);
        allocation_counter::measure(|| assert!(layers.build().is_err())).count_total
    });
    assert!(unlike + 1000 < alike, "{unlike} and {alike}");
}
