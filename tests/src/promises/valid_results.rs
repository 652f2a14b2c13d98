//! Whatever a route returns passes `validate`, defaults and the work of `pre_build` included.

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::{Result, json};

use super::{assert_faults, changed, faults, patchers, readers, value};

#[derive(Bean, Clone, Debug, Default, PartialEq)]
struct Auth {
    #[bean(not_blank)]
    token: String,
}

fn auth(token: &str) -> Auth {
    Auth {
        token: token.into(),
    }
}

#[test]
fn a_fields_default_passes_the_checks_of_the_beans_in_it() {
    #[derive(Bean, Clone, Debug)]
    struct Config {
        #[bean(default)]
        auth: Auth,
    }

    let (old, expected) = (Config { auth: auth("t") }, ["auth.token not_blank"]);
    assert_faults(readers(), &old, "{}", &expected);
    assert_faults(patchers(), &old, r#"{"auth": null}"#, &expected);
    let built = Config::meta_bean().builder().build::<Config>();
    assert_eq!(faults(&built.unwrap_err()), expected);
}

#[test]
fn a_structs_default_passes_them_too() {
    #[derive(Bean, Clone, Debug, Default)]
    #[bean(default)]
    struct Config {
        auth: Auth,
        spare: [Auth; 1],
    }

    let old = Config {
        auth: auth("t"),
        spare: [auth("t")],
    };
    let expected = ["spare[0].token not_blank"];
    assert_faults(readers(), &old, r#"{"auth": {"token": "t"}}"#, &expected);
    assert_faults(patchers(), &old, r#"{"spare": null}"#, &expected);
    let expected = ["auth.token required", "spare[0].token not_blank"];
    assert_faults(readers(), &old, r#"{"auth": {}}"#, &expected);
}

#[test]
fn pre_build_may_mend_a_default() {
    #[derive(Bean, Clone, Debug)]
    #[bean(pre_build = |config| config.auth.token.push('!'))]
    struct Config {
        #[bean(default)]
        auth: Auth,
    }

    let old = Config { auth: auth("t") };
    for (routes, text) in [(readers(), "{}"), (patchers(), r#"{"auth": null}"#)] {
        for (name, route) in routes {
            assert_eq!(route(&old, text).expect(name).auth, auth("!"), "{name}");
        }
    }
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(builder, accessors, pre_build = Self::tidy, validate = Self::has_first_letters)]
struct User {
    main: Auth,
    #[bean(default = vec![auth("@")])]
    others: Vec<Auth>,
    #[bean(default)]
    by_host: BTreeMap<String, Option<Box<Auth>>>,
}

impl User {
    fn all(&self) -> impl Iterator<Item = &Auth> {
        let by_host = self.by_host.values().flatten().map(|auth| &**auth);
        self.others.iter().chain([&self.main]).chain(by_host)
    }

    fn tidy(&mut self) {
        let by_host = self.by_host.values_mut().flatten().map(|auth| &mut **auth);
        for auth in self
            .others
            .iter_mut()
            .chain([&mut self.main])
            .chain(by_host)
        {
            auth.token.retain(|c| c != '@');
        }
    }

    fn has_first_letters(&self) -> Result<(), &'static str> {
        let is_odd = self
            .all()
            .any(|auth| auth.token.trim().as_bytes()[0] == b'!');
        if is_odd {
            Err("has an odd token")
        } else {
            Ok(())
        }
    }
}

fn user() -> User {
    let by_host = [("h".into(), Some(Box::new(auth("c"))))].into();
    User {
        main: auth("a"),
        others: vec![auth("b")],
        by_host,
    }
}

#[test]
fn what_pre_build_writes_passes_the_checks_of_the_beans_in_it() {
    let (text, expected) = (
        r#"{"main": {"token": "@"}, "others": []}"#,
        ["main.token not_blank"],
    );
    assert_faults(readers(), &user(), text, &expected);
    assert_faults(patchers(), &user(), text, &expected);
    assert_eq!(
        faults(&beans::with(&user(), "main.token", "@").unwrap_err()),
        expected
    );
}

#[test]
fn a_typed_builder_and_a_setter_look_inside_a_literal_and_a_default() {
    let built = User::builder().main(auth(" ")).build();
    assert_eq!(
        faults(&built.unwrap_err()),
        ["main.token not_blank", "others[0].token not_blank"]
    );
    let refused = changed(&user(), |user| user.set_others(vec![auth("b"), auth("")]));
    assert_eq!(faults(&refused.unwrap_err()), ["others[1].token not_blank"]);
}

#[test]
fn every_route_returns_exactly_the_values_that_are_valid() {
    const TOKENS: [&str; 6] = ["a", "a@", "@", "", " @", "!"];
    for case in 0..TOKENS.len().pow(3) {
        let [main, other, host] = [1, 6, 36].map(|place| auth(TOKENS[case / place % 6]));
        let by_host = [("h".into(), Some(Box::new(host)))].into();
        let literal = User {
            main,
            others: vec![other],
            by_host,
        };
        let mut tidied = literal.clone();
        tidied.tidy();
        let expected = beans::validate(&tidied).map(|()| tidied).ok();

        let (old, text) = (user(), json::to_string(&literal).unwrap());
        let User {
            main,
            others,
            by_host,
        } = literal.clone();
        let dynamic = || {
            let builder = User::meta_bean().builder().set("main", main.clone())?;
            let builder = builder.set("others", others.clone())?;
            builder.set("by_host", by_host.clone())?.build()
        };
        let typed = User::builder().main(main.clone()).others(others.clone());
        let mut results: Vec<(&str, Result<User>)> = vec![
            ("typed builder", typed.by_host(by_host.clone()).build()),
            ("to_builder", literal.to_builder().build()),
            ("dynamic builder", dynamic()),
            (
                "XML",
                beans::xml::from_str(&beans::xml::to_string(&literal).unwrap()),
            ),
            (
                "binary",
                beans::binary::from_slice(&beans::binary::to_vec(&literal).unwrap()),
            ),
            (
                "postcard",
                beans::postcard::from_slice(&beans::postcard::to_vec(&literal).unwrap()),
            ),
            (
                "patch",
                changed(&old, |new| {
                    beans::diff(&old, &literal).to_patch().apply(new)
                }),
            ),
            ("merge", beans::merge(&old, &old, &literal)),
            (
                "set of a Value",
                changed(&old, |new| beans::set(new, "", value(&text))),
            ),
            (
                "setters",
                changed(&old, |new| {
                    let mut copy = new.clone();
                    copy.set_main(main)?;
                    copy.set_others(others)?;
                    copy.set_by_host(by_host).map(|()| *new = copy)
                }),
            ),
        ];
        let routes = readers().into_iter().chain(patchers());
        results.extend(routes.map(|(name, route)| (name, route(&old, &text))));
        for (name, result) in results {
            assert_eq!(result.ok(), expected, "{name}: {text}");
        }
    }
}
