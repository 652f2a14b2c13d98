//! The lowest layer.

use std::collections::BTreeMap;

use beans::{Bean, Layers};
use serde::{Deserialize, Deserializer};

use super::{Config, Db, Pool, faults, pool, toml, vars};

#[test]
fn setting_one_property_keeps_the_rest_of_the_sections_default() {
    for layers in [
        Layers::<Config>::new().set("db.size", "9"),
        vars(&[("APP_DB_POOL_SIZE", "9")]),
        vars(&[("APP_DB", r#"{"size": 9}"#)]),
        toml("[db]\npool_size = 9"),
    ] {
        assert_eq!(
            layers.build().unwrap().db,
            Db {
                host: "db".into(),
                pool_size: 9
            }
        );
    }
}

#[test]
fn a_default_is_kept_at_any_depth_and_in_any_container() {
    #[derive(Bean, Debug, PartialEq)]
    struct Inner {
        #[bean(default = pool(0, 0))]
        pool: Pool,
        spare: Option<u8>,
    }
    #[derive(Bean, Debug, PartialEq)]
    struct App {
        #[bean(default = Some(Inner { pool: pool(1, 2), spare: Some(3) }))]
        inner: Option<Inner>,
        #[bean(default = vec![pool(1, 2)])]
        list: Vec<Pool>,
        #[bean(default = [("Main".to_owned(), pool(1, 2))].into())]
        map: BTreeMap<String, Pool>,
    }
    let app = vars::<App>(&[
        ("APP_INNER_POOL_SIZE", "7"),
        ("APP_LIST_0_SIZE", "7"),
        ("APP_MAP_MAIN_SIZE", "7"),
        ("APP_MAP_OTHER_SIZE", "8"),
    ]);
    let expected = App {
        inner: Some(Inner {
            pool: pool(7, 2),
            spare: Some(3),
        }),
        list: vec![pool(7, 2)],
        map: [("Main".into(), pool(7, 2)), ("other".into(), pool(8, 0))].into(),
    };
    assert_eq!(app.build().unwrap(), expected);
    let replaced = toml::<App>("list = [{ size = 4 }]").build().unwrap();
    assert_eq!(replaced.list, [pool(4, 0)]);
}

#[test]
fn the_default_of_a_whole_struct_reaches_into_its_sections() {
    #[derive(Bean, Debug)]
    #[bean(default)]
    struct App {
        pool: Pool,
    }
    impl Default for App {
        fn default() -> Self {
            Self { pool: pool(1, 2) }
        }
    }
    assert_eq!(
        vars::<App>(&[("APP_POOL_SIZE", "7")]).build().unwrap().pool,
        pool(7, 2)
    );
}

#[test]
fn a_default_is_kept_even_where_no_document_would_hold_it() {
    fn doubled<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
        u32::deserialize(from).map(|half| half * 2)
    }
    fn usual() -> Section {
        Section {
            size: 1,
            scaled: 5,
            token: "t".into(),
            hosts: Vec::new(),
            base: pool(1, 2),
        }
    }
    #[derive(Bean, Debug, PartialEq)]
    #[bean(serde)]
    #[serde(rename_all(serialize = "UPPERCASE"))]
    struct Section {
        size: u32,
        #[serde(deserialize_with = "doubled")]
        scaled: u32,
        #[serde(skip_serializing)]
        token: String,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        hosts: Vec<String>,
        #[serde(rename = "pool")]
        base: Pool,
    }
    #[derive(Bean, Debug)]
    #[bean(serde)]
    struct App {
        #[serde(default = "usual")]
        section: Section,
    }
    let section = |path: &str| Layers::<App>::new().set(path, "3").build().unwrap().section;
    assert_eq!(section("section.size"), Section { size: 3, ..usual() });
    assert_eq!(
        section("section.scaled"),
        Section {
            scaled: 6,
            ..usual()
        }
    );
}

#[test]
fn what_is_left_of_a_default_must_pass_the_checks_and_has_no_origin() {
    #[derive(Bean, Debug)]
    struct App {
        #[bean(default = vec![pool(0, 0), pool(0, 0)])]
        pools: Vec<Pool>,
    }
    assert_eq!(
        faults(Layers::<App>::new().set("pools[0].max_size", "1")),
        ["pools[0].size range -", "pools[1].size range -"]
    );
}

#[derive(Bean, Debug, PartialEq)]
struct Site {
    db: Db,
    main: Cluster,
    #[bean(default)]
    others: Vec<Cluster>,
    spare: Option<Db>,
}

#[derive(Bean, Debug, PartialEq)]
struct Cluster {
    db: Db,
    pool: Pool,
}

#[test]
fn a_section_that_no_layer_has_takes_the_defaults_of_its_settings() {
    let layers = Layers::<Site>::new().set("main.pool.size", "2");
    let site = layers.set("others[0].pool.size", "3").build().unwrap();
    let hosts = [&site.db, &site.main.db, &site.others[0].db].map(|db| db.host.as_str());
    assert_eq!((hosts, site.spare), (["x"; 3], None));
}

#[test]
fn what_is_missing_from_such_a_section_is_named() {
    let error = Layers::<Site>::new().build().unwrap_err();
    assert_eq!(error.to_string(), "main.pool.size: missing; expected u32");
}
