//! Enums under each way of tagging.

use beans::{Bean, Layers};

use super::{faults, message, toml, vars};

macro_rules! store {
    ($module:ident, [$($tagging:tt)*], $file:literal, $bucket:literal, $only_mode:literal) => {
        mod $module {
            use super::*;

            #[derive(Bean, Debug, PartialEq)]
            #[bean(serde)]
            #[serde(rename_all = "snake_case", $($tagging)*)]
            enum Store {
                File { path: String, #[serde(default)] mode: u32, #[serde(default)] retries: u32 },
                S3 { #[bean(not_blank)] bucket: String, #[serde(default)] retries: u32 },
            }

            #[derive(Bean, Debug)]
            struct App {
                #[bean(default = Store::File { path: "/usual".into(), mode: 1, retries: 2 })]
                store: Store,
            }

            fn file(path: &str, mode: u32, retries: u32) -> Store {
                Store::File { path: path.into(), mode, retries }
            }

            #[test]
            fn the_same_variant_is_merged() {
                let layers = toml::<App>($file);
                assert_eq!(layers.build().unwrap().store, file("/a", 1, 3));
                for layers in [
                    layers.clone().toml("b", $only_mode),
                    layers.clone().set("store.mode", "7"),
                    layers.vars("APP_", [("APP_STORE_MODE", "7")]),
                ] {
                    assert_eq!(layers.build().unwrap().store, file("/a", 7, 3));
                }
            }

            #[test]
            fn another_variant_replaces_the_old_one_and_its_default() {
                let layers = toml::<App>($file).toml("b", $bucket);
                assert_eq!(layers.build().unwrap().store, Store::S3 { bucket: "b".into(), retries: 0 });
                assert_eq!(faults(layers.clone().set("store.bucket", " ")), ["store.bucket not_blank set store.bucket"]);
                assert_eq!(layers.toml("c", $file).build().unwrap().store, file("/a", 0, 3));
            }
        }
    };
}

store!(
    external,
    [],
    "store.file = { path = '/a', retries = 3 }",
    "store.s3.bucket = 'b'",
    "store.file.mode = 7"
);
store!(
    internal,
    [tag = "type"],
    "store = { type = 'file', path = '/a', retries = 3 }",
    "store = { bucket = 'b', type = 's3' }",
    "store.mode = 7"
);
store!(
    adjacent,
    [tag = "t", content = "c"],
    "store = { t = 'file', c = { path = '/a', retries = 3 } }",
    "store = { t = 's3', c.bucket = 'b' }",
    "store.c.mode = 7"
);
store!(
    untagged,
    [untagged],
    "store = { path = '/a', retries = 3 }",
    "store.bucket = 'b'",
    "store.mode = 7"
);

#[derive(Bean, Debug, PartialEq)]
#[bean(tag = "type")]
enum Tagged {
    Memory,
    File { path: String },
    Bucket { bucket: String },
}

#[derive(Bean, Debug, PartialEq)]
enum Keyed {
    Memory,
    File { path: String },
    Bucket { bucket: String },
    Url(String),
}

#[derive(Bean, Debug)]
struct App<T> {
    store: T,
}

#[test]
fn variables_choose_a_variant_and_give_its_fields_in_any_order() {
    let file = toml::<App<Tagged>>("store = { type = 'File', path = '/a' }");
    for tag in ["APP_STORE_TYPE", "APP_STORE"] {
        let layers = file
            .clone()
            .vars("APP_", [("APP_STORE_BUCKET", "b"), (tag, "bucket")]);
        assert_eq!(
            layers.build().unwrap().store,
            Tagged::Bucket { bucket: "b".into() }
        );
        assert_eq!(
            file.clone()
                .vars("APP_", [(tag, "MEMORY")])
                .build()
                .unwrap()
                .store,
            Tagged::Memory
        );
    }
    let file = toml::<App<Keyed>>("store = 'Memory'");
    for pairs in [
        &[("APP_STORE_PATH", "/b"), ("APP_STORE", "file")][..],
        &[("APP_STORE_FILE_PATH", "/b")],
    ] {
        let layers = file.clone().vars("APP_", pairs.iter().copied());
        assert_eq!(
            layers.build().unwrap().store,
            Keyed::File { path: "/b".into() }
        );
        assert_eq!(
            layers.clone().set("store", "memory").build().unwrap().store,
            Keyed::Memory
        );
        assert_eq!(
            layers.set("store.Url", "u").build().unwrap().store,
            Keyed::Url("u".into())
        );
    }
}

#[test]
fn a_field_of_another_variant_is_unknown_and_switches_nothing() {
    let tagged = toml::<App<Tagged>>("store = { type = 'File', path = '/a' }")
        .vars("APP_", [("APP_STORE_BUCKET", "b")]);
    assert_eq!(
        message(tagged.clone()),
        "store.bucket: File has no property `bucket`; it has `type`, `path` (from APP_STORE_BUCKET)"
    );
    assert_eq!(
        tagged.ignore_unknown().build().unwrap().store,
        Tagged::File { path: "/a".into() }
    );
    let keyed = toml::<App<Keyed>>("store = 'Memory'").vars("APP_", [("APP_STORE_PATH", "b")]);
    assert_eq!(faults(keyed), ["store.path unknown APP_STORE_PATH"]);
}

#[test]
fn the_tag_may_come_in_a_later_layer_than_the_fields() {
    let fields = toml::<App<Tagged>>("store.path = '/a'");
    assert_eq!(
        fields
            .clone()
            .set("store.type", "File")
            .build()
            .unwrap()
            .store,
        Tagged::File { path: "/a".into() }
    );
    assert_eq!(
        faults(fields.clone().set("store.type", "Memory")),
        ["store.path unknown app.toml:1"]
    );
    assert_eq!(faults(fields), ["store type app.toml:1"]);
}

#[test]
fn an_unknown_variant_is_one_fault() {
    assert_eq!(
        message(toml::<App<Tagged>>("[store]\npath = '/a'\ntype = 'Fiel'")),
        "store.type: expected a variant of Tagged, found `Fiel`; did you mean `File`? (from app.toml:3)"
    );
    assert_eq!(
        faults(toml::<App<Keyed>>("store.Fiel.path = '/a'")),
        ["store.Fiel unknown app.toml:1"]
    );
}

#[test]
fn two_variants_in_one_layer_clash() {
    let both = vars::<App<Keyed>>(&[("APP_STORE_FILE_PATH", "/a"), ("APP_STORE_URL", "u")]);
    assert_eq!(
        message(both),
        "store: is given another variant by APP_STORE_FILE_PATH (from APP_STORE_URL)"
    );
    assert_eq!(
        faults(toml::<App<Keyed>>(
            "store.Url = 'u'\nstore.File.path = '/a'"
        ))
        .len(),
        1
    );
}

#[test]
fn a_flattened_enum_changes_without_the_properties_beside_it() {
    #[derive(Bean, Debug, PartialEq)]
    struct Flat<T> {
        name: String,
        #[bean(flatten)]
        store: T,
    }
    let tagged = toml::<Flat<Tagged>>("name = 'n'\ntype = 'File'\npath = '/a'")
        .vars("APP_", [("APP_TYPE", "bucket"), ("APP_BUCKET", "b")]);
    assert_eq!(
        tagged.build().unwrap(),
        Flat {
            name: "n".into(),
            store: Tagged::Bucket { bucket: "b".into() }
        }
    );
    let keyed = toml::<Flat<Keyed>>("name = 'n'\nFile.path = '/a'").set("Url", "u");
    assert_eq!(
        keyed.build().unwrap(),
        Flat {
            name: "n".into(),
            store: Keyed::Url("u".into())
        }
    );
}

#[test]
fn nothing_that_serde_would_drop_is_lost() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(serde)]
    #[serde(untagged)]
    enum Address {
        Short {
            host: String,
        },
        Full {
            host: String,
            port: u16,
            user: String,
        },
    }
    #[derive(Bean, Debug)]
    #[bean(serde)]
    struct Paging {
        limit: u32,
        offset: u32,
    }
    #[derive(Bean, Debug)]
    #[bean(serde)]
    struct Query {
        #[serde(flatten)]
        paging: Option<Paging>,
    }
    let partial = toml::<Address>("host = 'h'").set("port", "80");
    assert_eq!(
        partial.clone().set("user", "u").build().unwrap(),
        Address::Full {
            host: "h".into(),
            port: 80,
            user: "u".into()
        }
    );
    assert_eq!(faults(partial).len(), 1);
    assert!(Layers::<Query>::new().build().unwrap().paging.is_none());
    assert_eq!(
        faults(toml::<Query>("limit = 1")),
        ["paging.offset required -"]
    );
}
