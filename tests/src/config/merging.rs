//! What a later layer keeps of an earlier one.

use std::collections::{BTreeMap, BTreeSet};

use beans::{Bean, Layers, Value};

use super::{Config, Db, Pool, faults, pool, toml, vars};

#[test]
fn later_layers_win_whatever_their_kind() {
    let mut value = Value::bean("");
    value.insert("port", "2005").unwrap();
    let layers: [&dyn Fn(Layers<Config>) -> Layers<Config>; 5] = [
        &|lower| lower.toml("a", "port = 2001"),
        &|lower| lower.json("b", r#"{"listen": 2002}"#),
        &|lower| lower.vars("APP_", [("APP_PORT", "2003")]),
        &|lower| lower.set("listen", "2004"),
        &|lower| lower.value("c", value.clone()),
    ];
    for lower in layers {
        for (upper, port) in layers.into_iter().zip(2001..) {
            assert_eq!(upper(lower(Layers::new())).build().unwrap().port, port);
        }
    }
}

#[test]
fn an_override_by_name_wins_over_an_alias_in_the_file() {
    let layers = toml::<Config>("listen = 2000\ndb.size = 2");
    let config = layers
        .vars("APP_", [("APP_PORT", "3000")])
        .set("db.pool_size", "3")
        .build()
        .unwrap();
    assert_eq!((config.port, config.db.pool_size), (3000, 3));
}

#[test]
fn a_name_and_its_alias_in_one_layer_clash() {
    assert_eq!(
        faults(toml::<Config>("port = 2000\nlisten = 3000")),
        ["port conflict app.toml:2"]
    );
    let both = vars::<Config>(&[("APP_PORT", "2000"), ("APP_LISTEN", "3000")]);
    assert_eq!(
        super::message(both),
        "port: is also given by APP_LISTEN (from APP_PORT)"
    );
}

#[test]
fn beans_and_maps_are_merged_and_a_list_is_replaced() {
    let config = toml::<Config>(
        "tags = ['a', 'b']\ndb.host = 'h'\nshards.eu = { size = 1, max_size = 2 }",
    )
    .json(
        "b",
        r#"{"tags": ["c"], "db": {"size": 9}, "shards": {"eu": {"size": 3}, "us": {"size": 4}}}"#,
    )
    .build()
    .unwrap();
    assert_eq!(config.tags, ["c"]);
    assert_eq!(
        config.db,
        Db {
            host: "h".into(),
            pool_size: 9
        }
    );
    assert_eq!(
        config.shards,
        [("eu".into(), pool(3, 2)), ("us".into(), pool(4, 0))].into()
    );
}

#[test]
fn an_index_changes_one_element_or_adds_the_next() {
    let file = toml::<Config>("pools = [{ size = 1, max_size = 7 }, { size = 2 }]");
    for changed in [
        file.clone().set("pools[0].size", "8"),
        file.clone().set("pools.0.size", "8"),
        file.clone().set("pools[max_size=7].size", "8"),
        file.clone().vars("APP_", [("APP_POOLS_0_SIZE", "8")]),
        file.clone().toml("b", "[pools.0]\nsize = 8"),
    ] {
        assert_eq!(changed.build().unwrap().pools, [pool(8, 7), pool(2, 0)]);
    }
    assert_eq!(
        file.clone()
            .set("pools[2].size", "3")
            .build()
            .unwrap()
            .pools
            .len(),
        3
    );
    assert_eq!(
        faults(file.clone().set("pools[3].size", "3")),
        ["pools[3] unknown set pools[3].size"]
    );
    assert_eq!(
        faults(file.clone().set("pools[size=5].size", "3")),
        ["pools[size=5] unknown set pools[size=5].size"]
    );
    assert_eq!(
        faults(file.set("pools[*].size", "3")),
        ["pools[*] unknown set pools[*].size"]
    );
}

#[test]
fn variables_fill_a_list_in_the_order_of_their_indices() {
    let pairs = (0..12)
        .rev()
        .map(|index| (format!("APP_TAGS_{index}"), index.to_string()));
    let tags = Layers::<Config>::new()
        .vars("APP_", pairs)
        .build()
        .unwrap()
        .tags;
    assert_eq!(
        tags,
        (0..12).map(|index| index.to_string()).collect::<Vec<_>>()
    );
    let refined = vars::<Config>(&[("APP_TAGS_1", "c"), ("APP_TAGS", "a,b")]);
    assert_eq!(refined.build().unwrap().tags, ["a", "c"]);
}

#[test]
fn only_the_result_has_to_pass_the_checks() {
    assert_eq!(
        toml::<Config>("port = 80")
            .set("port", "8000")
            .build()
            .unwrap()
            .port,
        8000
    );
}

#[test]
fn null_takes_an_optional_section_away_and_a_later_layer_starts_it_anew() {
    #[derive(Bean, Debug)]
    struct App {
        pool: Option<Box<Pool>>,
    }
    let gone = toml::<App>("pool = { size = 1, max_size = 2 }").json("b", r#"{"pool": null}"#);
    assert_eq!(gone.build().unwrap().pool, None);
    assert_eq!(
        gone.set("pool.size", "3").build().unwrap().pool,
        Some(Box::new(pool(3, 0)))
    );
}

#[test]
fn every_kind_of_container_is_read() {
    #[derive(Bean, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Zone {
        #[bean(alias = "West")]
        EuWest,
        Us,
    }
    #[derive(Bean, Debug, PartialEq)]
    struct Wrapped(Pool);
    #[derive(Bean, Debug, PartialEq)]
    struct App {
        pair: (u8, String),
        array: [u8; 2],
        set: BTreeSet<u8>,
        by_port: BTreeMap<u16, bool>,
        by_zone: BTreeMap<Zone, u8>,
        by_pair: BTreeMap<(u8, u8), u8>,
        wrapped: Wrapped,
    }
    let file = "pair = [1, 'a']\narray = [1, 2]\nset = [1]\nby_port.080 = true\nby_zone.West = 1\n\
                by_pair = [[[1, 2], 3]]\nwrapped.size = 1";
    let overrides = [
        ("APP_PAIR_1", "b"),
        ("APP_ARRAY", "3,4"),
        ("APP_SET", "6,5"),
        ("APP_BY_PORT_80", "off"),
        ("APP_BY_ZONE_EU_WEST", "2"),
        ("APP_BY_ZONE_US", "3"),
        ("APP_WRAPPED_MAX_SIZE", "9"),
    ];
    let expected = App {
        pair: (1, "b".into()),
        array: [3, 4],
        set: [5, 6].into(),
        by_port: [(80, false)].into(),
        by_zone: [(Zone::EuWest, 2), (Zone::Us, 3)].into(),
        by_pair: [((1, 2), 3)].into(),
        wrapped: Wrapped(pool(1, 9)),
    };
    assert_eq!(
        toml::<App>(file).vars("APP_", overrides).build().unwrap(),
        expected
    );
    assert_eq!(
        Layers::<App>::new()
            .value("copy", Value::of(&expected))
            .build()
            .unwrap(),
        expected
    );
    assert_eq!(
        faults(toml::<App>(file).set("by_port.x", "on")),
        [r#"by_port["x"] type set by_port.x"#]
    );
    assert_eq!(
        faults(toml::<App>(file).set("array", "1,2,3")),
        ["array type set array"]
    );
}

#[test]
fn a_value_with_no_type_is_merged_by_its_keys() {
    let merged = toml::<Value>("[db]\nmaxSize = 1\nhosts = ['a']\nname = 'x'")
        .vars(
            "APP_",
            [
                ("APP_DB_MAX_SIZE", "2"),
                ("APP_DB_HOSTS", "b,c"),
                ("APP_DB_NAME", "1.10"),
                ("APP_NEW__USER_NAME", "u"),
            ],
        )
        .build()
        .unwrap();
    assert_eq!(
        beans::json::to_string(&merged).unwrap(),
        r#"{"db":{"maxSize":2,"hosts":["b","c"],"name":"1.10"},"new":{"user_name":"u"}}"#
    );
}

#[test]
fn an_empty_section_of_another_format_changes_nothing() {
    let blank: Value = beans::json::from_str(r#"{"db": null}"#).unwrap();
    assert_eq!(
        toml::<Config>("db.host = 'h'")
            .value("yaml", blank)
            .build()
            .unwrap()
            .db
            .host,
        "h"
    );
}

#[test]
fn layers_can_be_shared_between_threads() {
    let layers = toml::<Config>("port = 2000");
    let port = std::thread::scope(|scope| scope.spawn(|| layers.build().unwrap().port).join());
    assert_eq!(port.unwrap(), 2000);
}
