//! Each setting with its value and its origin.

use beans::Bean;

use super::{Config, Pool, toml};

#[test]
fn each_setting_has_a_line() {
    let layers = toml::<Config>(
        "listen = 2000\ntags = ['a', 'b']\n[[pools]]\nsize = 1\n[shards.eu]\nsize = 2",
    )
    .vars("APP_", [("APP_DB_SIZE", "9")])
    .set("pools[0].max_size", "3");
    assert_eq!(
        layers.explain().unwrap(),
        r#"port = 2000 (from app.toml:1)
debug = false (default)
db.host = "db" (default)
db.pool_size = 9 (from APP_DB_SIZE)
pools[0].size = 1 (from app.toml:4)
pools[0].max_size = 3 (from set pools[0].max_size)
shards.eu.size = 2 (from app.toml:6)
shards.eu.max_size = 0 (default)
tags = ["a", "b"] (from app.toml:2)
admin_port = None (default)"#
    );
    let lines = layers.set("tags[1]", "c").explain().unwrap();
    assert!(
        lines.contains("tags[0] = \"a\" (from app.toml:2)\ntags[1] = \"c\" (from set tags[1])"),
        "{lines}"
    );
}

#[test]
fn every_shape_is_followed_to_its_origins() {
    #[derive(Bean)]
    #[bean(tag = "type")]
    enum Tagged {
        File { path: String },
    }
    #[derive(Bean)]
    enum Keyed {
        Pool(Pool),
    }
    #[derive(Bean)]
    #[bean(serde)]
    struct App {
        #[serde(flatten)]
        store: Tagged,
        keyed: Keyed,
        #[serde(skip_serializing)]
        token: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        spare: Option<u8>,
        extra: serde_json::Value,
    }
    let file =
        toml::<App>("type = 'File'\npath = '/a'\nkeyed.Pool.size = 1\ntoken = 't'\nextra.a = 1");
    assert_eq!(
        file.set("extra.b", "x").explain().unwrap(),
        r#"type = File (from app.toml:1)
path = "/a" (from app.toml:2)
keyed = Pool (from app.toml:3)
keyed.size = 1 (from app.toml:3)
keyed.max_size = 0 (default)
token = *** (from app.toml:4)
spare = None (default)
extra.a = 1 (from app.toml:5)
extra.b = "x" (from set extra.b)"#
    );
}
