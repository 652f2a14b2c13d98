//! One error for every fault of every layer.

use beans::{Bean, ErrorKind, Layers, Violation};

use super::{Config, Pool, faults, message, toml, vars};

#[test]
fn every_fault_of_every_layer_is_listed_with_its_origin() {
    let file = "debug = 'maybe'\nprot = 1\n\n[db]\nhost = ' '\n\n[[pools]]\nsize = 0\n\n[[pools]]\nmax_size = 1\n";
    let layers = toml::<Config>(file)
        .json(
            "more.json",
            "{\n  \"tags\":\n    [1],\n  \"shards\": {\"eu\": {\n\"size\": 0}}}",
        )
        .vars(
            "APP_",
            [
                ("APP_PORT", "80"),
                ("APP_ADMIN_PORT", "x"),
                ("APP_DEBGU", "1"),
            ],
        )
        .set("db.size", "0")
        .set("a..b", "1");
    assert_eq!(layers.build().unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(
        faults(layers),
        [
            "prot unknown app.toml:2",
            "debug type app.toml:1",
            "tags[0] type more.json:3",
            "admin_port type APP_ADMIN_PORT",
            "debgu unknown APP_DEBGU",
            "a syntax set a..b",
            "port range APP_PORT",
            "db.host not_blank app.toml:5",
            "db.pool_size range set db.size",
            "pools[0].size range app.toml:8",
            "pools[1].size required app.toml:10",
            r#"shards["eu"].size range more.json:5"#,
        ]
    );
}

#[test]
fn a_wrong_type_is_a_fault_even_where_a_later_layer_covers_it() {
    let covered = toml::<Config>("port = '80'\npools = [{ size = -1 }]")
        .set("port", "2000")
        .set("pools", "[]");
    assert_eq!(
        faults(covered),
        ["port type app.toml:1", "pools[0].size type app.toml:2"]
    );
}

#[test]
fn a_setting_at_fault_is_not_also_missing_and_no_check_sees_it() {
    #[derive(Bean, Debug)]
    #[bean(validate = |_: &App| Err::<(), _>("ran"))]
    struct App {
        pool: Pool,
    }
    assert_eq!(
        faults(vars::<App>(&[("APP_POOL_SIZE", "x")])),
        ["pool.size type APP_POOL_SIZE"]
    );
    assert_eq!(
        faults(toml::<App>("pool = 1").set("pool.max_size", "1")),
        ["pool type app.toml:1"]
    );
}

#[test]
fn a_missing_setting_has_no_origin() {
    assert_eq!(
        message(toml::<Pool>("max_size = 1")),
        "size: missing; expected u32"
    );
}

#[test]
fn a_check_of_your_own_has_the_origin_of_the_place_that_it_names() {
    #[derive(Bean, Debug)]
    #[bean(validate = in_order)]
    struct Span {
        from: u32,
        #[bean(default)]
        until: u32,
    }
    fn in_order(span: &Span) -> Vec<Violation> {
        let early = Violation::new("early", "must be after the start");
        vec![early.clone().at("until"), early]
            .into_iter()
            .filter(|_| span.until < span.from)
            .collect()
    }
    #[derive(Bean, Debug)]
    struct App {
        span: Span,
    }
    let both = toml::<App>("[span]\nuntil = 1").set("span.from", "2");
    assert_eq!(
        faults(both),
        ["span.until early app.toml:2", "span early set span.from"]
    );
    assert_eq!(
        faults(toml::<App>("span.from = 2")),
        ["span.until early -", "span early app.toml:1"]
    );
}

#[test]
fn no_nesting_overflows_the_stack() {
    #[derive(Bean, Debug)]
    struct Chain {
        next: Option<Box<Chain>>,
    }
    #[derive(Bean, Debug)]
    struct Loop(Option<Box<Loop>>);
    let dotted = |count: usize| vec!["next"; count].join(".");
    let nested = |count: usize| format!("{}null{}", r#"{"next":"#.repeat(count), "}".repeat(count));
    let tables = format!(
        "{}{{}}{}",
        format!("{} = {{ ", dotted(79)).repeat(78) + "next = ",
        " }".repeat(78)
    );
    for layers in [
        Layers::<Chain>::new().json("a", nested(100_000)),
        Layers::new().toml("a", tables),
        Layers::new().set(dotted(250), ""),
        Layers::new().set(dotted(120), nested(120)),
    ] {
        assert_eq!(layers.build().unwrap_err().violations()[0].code(), "limit");
    }
    let deepest = Layers::<Chain>::new()
        .json("a", nested(127))
        .set(dotted(127), "")
        .explain();
    assert!(
        deepest
            .unwrap()
            .starts_with(&format!("{} = None", dotted(127)))
    );
    assert!(toml::<Loop>("a = 1").build().is_err());
    assert!(Layers::<Loop>::new().build().is_err());
}

#[test]
fn a_value_of_the_wrong_kind_is_told_how_to_be_written() {
    #[derive(Bean, Debug)]
    struct Server {
        timeout: Option<std::time::Duration>,
        store: Option<Store>,
        is_open: Option<bool>,
    }

    #[derive(Bean, Debug)]
    #[bean(tag = "type")]
    enum Store {
        Memory,
        Bucket {
            #[bean(secret)]
            key: String,
        },
    }

    let error = Layers::<Server>::new()
        .toml("a", "timeout = 45\nstore = 'hunter2'")
        .set("is_open", "maybe")
        .set("store", "hunter2")
        .build()
        .unwrap_err();
    let messages: Vec<_> = error.violations().iter().map(|v| v.message()).collect();
    assert_eq!(
        messages,
        [
            "expected Duration, as text such as \"90s\", found 45",
            "expected Store, with its variant under `type`, found ***",
            "expected bool (true, 1, yes or on; false, 0, no or off), found \"maybe\"",
            "expected a variant of Store, found ***; it has `Memory`, `Bucket`",
        ]
    );
}
