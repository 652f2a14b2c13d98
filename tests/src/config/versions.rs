//! Each layer has its own version.

use beans::{Bean, Layers, Value};

use super::{faults, toml, vars};

/// Version 1 has `delay`, in seconds.
#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, version_field = "v", migrate = in_millis)]
struct Retry {
    #[bean(default, range = ..10_000)]
    millis: u64,
    #[bean(default, range = ..9)]
    times: u8,
}

fn in_millis(old: &mut Value, _: u32) -> beans::Result<()> {
    if let Some(seconds) = old.remove("delay") {
        old.insert("millis", seconds.to::<u64>()? * 1000)?;
    }
    Ok(())
}

#[derive(Bean, Debug)]
struct App {
    retry: Retry,
}

#[test]
fn each_file_is_migrated_from_its_own_version() {
    let expected = Retry {
        millis: 2000,
        times: 3,
    };
    for [lower, upper] in [
        ["delay = 2", "v = 2\ntimes = 3"],
        ["v = 2\nmillis = 5\ntimes = 3", "v = 1\ndelay = 2"],
        ["times = 3", "'@version' = 2\nmillis = 2000"],
    ] {
        assert_eq!(
            toml::<Retry>(lower).toml("b", upper).build().unwrap(),
            expected
        );
        let nested =
            toml::<App>(&format!("[retry]\n{lower}")).toml("b", format!("[retry]\n{upper}"));
        assert_eq!(nested.build().unwrap().retry, expected);
    }
    let copy = Layers::<Retry>::new().value("copy", Value::of(&expected));
    assert_eq!(copy.build().unwrap(), expected);
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, migrate = times_1000)]
struct Delay(u64);

fn times_1000(old: &mut Value, _: u32) -> beans::Result<()> {
    *old = (old.to::<u64>()? * 1000).into();
    Ok(())
}

#[test]
fn variables_arguments_and_defaults_are_of_the_current_version() {
    #[derive(Bean, Debug)]
    struct Delays {
        #[bean(default = vec![Delay(1), Delay(2)])]
        all: Vec<Delay>,
    }
    let delays = |layers: Layers<Delays>| layers.build().unwrap().all;
    assert_eq!(
        delays(toml("all = [3, { '@version' = 2, Delay = 4 }]")),
        [Delay(3000), Delay(4)]
    );
    assert_eq!(delays(vars(&[("APP_ALL", "[3]")])), [Delay(3)]);
    assert_eq!(delays(vars(&[("APP_ALL", "3")])), [Delay(3)]);
    assert_eq!(
        delays(Layers::new().set("all[1]", "3")),
        [Delay(1), Delay(3)]
    );
    assert_eq!(
        faults(vars::<Retry>(&[("APP_DELAY", "2")])),
        ["delay unknown APP_DELAY"]
    );
}

#[test]
fn a_migrated_setting_keeps_its_line() {
    assert_eq!(
        faults(toml::<App>("[retry]\ntimes = 9\ndelay = 10")),
        [
            "retry.millis range app.toml:3",
            "retry.times range app.toml:2"
        ]
    );
}

#[test]
fn a_newer_version_or_a_failed_migration_is_one_fault() {
    assert_eq!(
        faults(toml::<App>("\n[retry]\nv = 3\nnew = 1")),
        ["retry type app.toml:2"]
    );
    assert_eq!(
        faults(toml::<App>("retry.delay = 'x'").set("retry.times", "1")),
        ["retry type app.toml:1"]
    );
    assert_eq!(
        faults(toml::<super::Config>("'@version' = 2")),
        [" type app.toml"]
    );
    assert!(toml::<super::Config>("'@version' = 1").build().is_ok());
}

#[test]
fn a_bean_that_shares_its_object_is_migrated_alone() {
    #[derive(Bean, Debug, PartialEq)]
    struct Flat {
        name: String,
        #[bean(flatten)]
        retry: Retry,
    }
    #[derive(Bean, Debug, PartialEq)]
    #[bean(tag = "type")]
    enum Policy {
        Never,
        Again(Retry),
    }
    let retry = || Retry {
        millis: 2000,
        times: 3,
    };
    let flat = toml::<Flat>("name = 'n'\ndelay = 2").toml("b", "v = 2\ntimes = 3");
    assert_eq!(
        flat.build().unwrap(),
        Flat {
            name: "n".into(),
            retry: retry()
        }
    );
    let held = toml::<Policy>("type = 'Again'\nv = 2\ntimes = 3").toml("b", "delay = 2");
    assert_eq!(held.build().unwrap(), Policy::Again(retry()));
}

#[test]
fn a_bean_in_an_untagged_variant_is_migrated() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(untagged)]
    enum Either {
        Off(bool),
        Delay(Delay),
        Retry(Retry),
    }
    let json = |text: &str| Layers::<Either>::new().json("a", text).build().unwrap();
    assert_eq!(
        json(r#"{"@version": 2, "Delay": 3}"#),
        Either::Delay(Delay(3))
    );
    assert_eq!(json("3"), Either::Delay(Delay(3000)));
    assert_eq!(
        json(r#"{"delay": 2}"#),
        Either::Retry(Retry {
            millis: 2000,
            times: 0
        })
    );
    assert_eq!(
        json(r#"{"v": 2, "times": 1}"#),
        Either::Retry(Retry {
            millis: 0,
            times: 1
        })
    );
}

#[test]
fn an_old_name_that_does_not_fit_is_a_fault_and_no_entry_of_a_flattened_map() {
    #[derive(Bean, Debug)]
    struct Service {
        #[bean(flatten)]
        retry: Option<Retry>,
        #[bean(flatten)]
        rest: std::collections::BTreeMap<String, String>,
    }

    #[derive(Bean, Debug)]
    #[bean(version = 2, version_field = "v", migrate = rename)]
    struct Retry {
        max_times: u8,
    }

    fn rename(retry: &mut Value, _from: u32) -> beans::Result<()> {
        let times = retry.remove("times");
        times.map_or(Ok(()), |times| retry.insert("max_times", times).map(drop))
    }

    let load = |text| Layers::<Service>::new().toml("a", text).build();
    assert_eq!(load("times = 3").unwrap().retry.unwrap().max_times, 3);
    assert_eq!(
        load("times = 'many'").unwrap_err().to_string(),
        "retry.max_times: expected u8, found \"many\" (from a:1)"
    );
    let current = Layers::<Service>::new().set("times", "many").build();
    assert_eq!(current.unwrap().rest["times"], "many");
}
