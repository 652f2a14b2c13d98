//! Which setting a variable's name stands for.

use std::collections::BTreeMap;

use beans::{Bean, Layers};

use super::{Config, Db, Pool, faults, message, pool, toml, vars};

#[test]
fn a_name_is_found_under_any_renaming() {
    macro_rules! renamed {
        ($($case:literal),*) => {$({
            #[derive(Bean, Debug)]
            #[bean(serde)]
            #[serde(rename_all = $case)]
            struct Db {
                pool_size: u32,
                ip_v4: u32,
                retry_2: u32,
                a_b_c: u32,
            }
            #[derive(Bean, Debug)]
            #[bean(serde)]
            #[serde(rename_all = $case)]
            struct App {
                main_db: Db,
            }
            let names = ["APP_MAIN_DB_POOL_SIZE", "APP_MAIN_DB__IP_V4", "APP_main_db_retry_2", "APP_MAIN_DB_A_B_C"];
            let db = Layers::<App>::new().vars("APP_", names.into_iter().zip(["1", "2", "3", "4"])).build().unwrap().main_db;
            assert_eq!([db.pool_size, db.ip_v4, db.retry_2, db.a_b_c], [1, 2, 3, 4], $case);
        })*};
    }
    renamed!(
        "camelCase",
        "PascalCase",
        "kebab-case",
        "SCREAMING_SNAKE_CASE",
        "SCREAMING-KEBAB-CASE",
        "lowercase"
    );
}

#[test]
fn other_prefixes_are_left_alone_and_the_prefix_may_lack_its_underscore() {
    let pairs = [("PORT", "1"), ("app_port", "2"), ("APP_PORT", "3000")];
    for prefix in ["APP_", "APP"] {
        assert_eq!(
            Layers::<Config>::new()
                .vars(prefix, pairs)
                .build()
                .unwrap()
                .port,
            3000
        );
    }
}

#[test]
fn the_environment_is_read() {
    #[derive(Bean)]
    struct Package {
        name: String,
    }
    let package = Layers::<Package>::new()
        .env("CARGO_PKG_")
        .ignore_unknown()
        .build();
    assert_eq!(package.unwrap().name, "beans-tests");
}

#[derive(Bean, Debug, Default)]
#[bean(default)]
struct Tied {
    db: Left,
    db_pool: Right,
    db_pool_size: u32,
}

#[derive(Bean, Debug, Default)]
struct Left {
    pool_size: u32,
}

#[derive(Bean, Debug, Default)]
struct Right {
    size: u32,
}

#[test]
fn a_name_that_fits_several_settings_gives_them_all() {
    let tied = vars::<Tied>(&[("APP_DB_POOL_SIZE", "1")]);
    assert_eq!(
        message(tied.ignore_unknown()),
        "the name fits `db.pool_size`, `db_pool.size` and `db_pool_size`; \
         spell out each part, with `__` between them (from APP_DB_POOL_SIZE)"
    );
}

#[test]
fn two_underscores_always_separate() {
    let tied = vars::<Tied>(&[
        ("APP_DB__POOL_SIZE", "1"),
        ("APP_DB_POOL__SIZE", "2"),
        ("APP__DB_POOL_SIZE", "3"),
    ]);
    let tied = tied.build().unwrap();
    assert_eq!(
        [tied.db.pool_size, tied.db_pool.size, tied.db_pool_size],
        [1, 2, 3]
    );
    assert_eq!(
        faults(vars::<Config>(&[("APP_ADMIN__PORT", "1")])),
        ["admin_port unknown APP_ADMIN__PORT"]
    );
}

#[test]
fn a_key_of_a_map_is_one_that_a_lower_layer_has_or_else_is_in_lower_case() {
    let file = toml::<Config>("shards.EU-West.size = 1");
    let pairs = [
        ("APP_SHARDS_EU_WEST_MAX_SIZE", "2"),
        ("APP_SHARDS_US_EAST_SIZE", "3"),
        ("APP_SHARDS__Asia__SIZE", "4"),
    ];
    let expected = [
        ("EU-West", pool(1, 2)),
        ("us_east", pool(3, 0)),
        ("Asia", pool(4, 0)),
    ];
    assert_eq!(
        file.vars("APP_", pairs).build().unwrap().shards,
        expected.map(|(key, pool)| (key.into(), pool)).into()
    );
    let tied = message(vars::<Config>(&[("APP_SHARDS_EU_MAX_SIZE", "2")]));
    assert!(
        tied.starts_with("the name fits `shards.eu.max_size` and `shards.eu_max.size`"),
        "{tied}"
    );
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    for (name, expected) in [
        (
            "APP_PROT",
            "prot: no setting has this name; did you mean `APP_PORT`, for `port`?",
        ),
        (
            "APP_DB_POOLSIZE",
            "db.poolsize: no setting has this name; did you mean `APP_DB_POOL_SIZE`, for `db.pool_size`?",
        ),
        (
            "APP_BD_HOST",
            "bd_host: no setting has this name; did you mean `APP_DB_HOST`, for `db.host`?",
        ),
        (
            "APP_PORT_NUMBER",
            "port.number: no setting has this name; did you mean `APP_PORT`, for `port`?",
        ),
        (
            "APP_DB_USER",
            "db.user: no setting has this name; there are `APP_DB_HOST`, `APP_DB_POOL_SIZE`",
        ),
        (
            "APP_SHARDS_EU_SZIE",
            r#"shards["eu"].szie: no setting has this name; did you mean `APP_SHARDS_EU_SIZE`, for `shards["eu"].size`?"#,
        ),
    ] {
        assert_eq!(
            message(vars::<Config>(&[(name, "1")])),
            format!("{expected} (from {name})")
        );
    }
    let expected = "db.hots: Db has no property `hots`; did you mean `host`?";
    assert_eq!(
        message(toml::<Config>("[db]\nhots = 'h'")),
        format!("{expected} (from app.toml:2)")
    );
    assert_eq!(
        message(Layers::<Config>::new().set("db.hots", "h")),
        format!("{expected} (from set db.hots)")
    );
}

#[test]
fn an_unknown_name_is_an_error_for_every_type_unless_it_is_ignored() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(serde)]
    struct Lax {
        #[serde(default)]
        port: u16,
        spare: Option<Db>,
    }
    let layers = toml::<Lax>("prot = 1\nspare.sise = 1")
        .vars("APP_", [("APP_SERVICE_HOST", "10.0.0.1"), ("APP_", "")])
        .set("x", "1");
    let lax = layers.clone().ignore_unknown().build().unwrap();
    assert_eq!((lax.port, lax.spare.unwrap().pool_size), (0, 1));
    assert_eq!(
        faults(layers),
        [
            "prot unknown app.toml:1",
            "spare.sise unknown app.toml:2",
            " unknown APP_",
            "service_host unknown APP_SERVICE_HOST",
            "x unknown set x"
        ]
    );
}

#[test]
fn a_flattened_property_goes_by_its_own_name_and_a_flattened_map_takes_the_rest() {
    #[derive(Bean, Debug, PartialEq)]
    struct App {
        #[bean(flatten)]
        base: Pool,
        #[bean(flatten)]
        rest: BTreeMap<String, u8>,
    }
    let layers = vars::<App>(&[("APP_MAX_SIZE", "2"), ("APP_MIN_SIZE", "3")])
        .set("base.size", "1")
        .set("rest.a", "4")
        .set("b", "5");
    let rest = [("min_size".into(), 3), ("a".into(), 4), ("b".into(), 5)].into();
    assert_eq!(
        layers.build().unwrap(),
        App {
            base: pool(1, 2),
            rest
        }
    );
    assert_eq!(
        faults(layers.set("size", "0").set("max_size", "x")),
        [
            "base.max_size type set max_size",
            "base.size range set size"
        ]
    );
}

#[test]
fn a_name_that_can_be_read_in_endless_ways_is_refused() {
    #[derive(Bean, Debug)]
    struct Tree(BTreeMap<String, Tree>);
    for (word, count) in [("A_", 60), ("A__", 100_000), ("A_", 100_000)] {
        let name = format!("APP_{}", word.repeat(count));
        let error = vars::<Tree>(&[(&name, "{}")]).build().unwrap_err();
        assert_eq!(error.violations()[0].code(), "limit");
        assert!(error.to_string().len() < 1000);
    }
}

#[cfg(unix)]
#[test]
fn variables_that_are_not_unicode_are_faults_only_under_the_prefix() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let layers = |name: &[u8], text: &[u8]| {
        Layers::<Config>::new().vars("APP_", [(OsStr::from_bytes(name), OsStr::from_bytes(text))])
    };
    assert!(layers(b"OTHER_\xFF", b"\xFF").build().is_ok());
    assert_eq!(
        message(layers(b"APP_DB_HOST", b"\xFF")),
        "db.host: the text is not valid Unicode (from APP_DB_HOST)"
    );
    for name in [&b"APP_PORT\xFF"[..], b"APP_SHARDS_\xFF_SIZE"] {
        assert_eq!(
            layers(name, b"2000").build().unwrap_err().violations()[0].code(),
            "unknown"
        );
        assert_eq!(
            layers(name, b"2000").ignore_unknown().build().unwrap().port,
            8080
        );
    }
}

#[test]
fn names_are_found_and_checked_in_what_a_function_reads() {
    #[derive(serde::Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Raw {
        main_db: Db,
    }
    #[derive(serde::Deserialize, Bean, Debug)]
    #[bean(serde)]
    #[serde(rename_all = "camelCase")]
    struct Db {
        #[serde(default)]
        pool_size: u32,
    }
    #[derive(Bean, Debug)]
    #[bean(serde)]
    #[serde(from = "Raw", rename_all = "camelCase")]
    struct App {
        main_db: Db,
    }
    impl From<Raw> for App {
        fn from(Raw { main_db }: Raw) -> Self {
            Self { main_db }
        }
    }
    let layers = toml::<App>("[mainDb]\npoolSise = 1")
        .vars("APP_", [("APP_MAIN_DB_POOL_SIZE", "2"), ("APP_OTHER", "3")]);
    assert_eq!(
        layers
            .clone()
            .ignore_unknown()
            .build()
            .unwrap()
            .main_db
            .pool_size,
        2
    );
    assert_eq!(
        faults(layers),
        [
            "mainDb.poolSise unknown app.toml:2",
            "other unknown APP_OTHER"
        ]
    );
}
