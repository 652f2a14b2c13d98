use beans::prelude::*;

use super::violated;

#[derive(Bean, Default)]
#[bean(accessors)]
struct Kinds {
    number: f64,
    flag: bool,
    text: String,
    list: Vec<String>,
    pair: (u8, u8),
    maybe_number: Option<u8>,
    maybe_text: Option<String>,
    maybe_list: Option<Vec<u8>>,
    maybe_pair: Option<(u8, u8)>,
    twice: Option<Option<std::string::String>>,
}

#[test]
fn getters_lend_what_a_caller_wants() {
    let kinds = Kinds {
        maybe_text: Some("a".into()),
        twice: Some(None),
        ..Kinds::default()
    };
    let plain: (f64, bool, &str, &[String], &(u8, u8)) = (
        kinds.number(),
        kinds.flag(),
        kinds.text(),
        kinds.list(),
        kinds.pair(),
    );
    assert_eq!(plain, (0.0, false, "", &[][..], &(0, 0)));
    assert_eq!(kinds.maybe_number(), None::<u8>);
    assert_eq!(kinds.maybe_text(), Some::<&str>("a"));
    assert_eq!(kinds.maybe_list(), None::<&[u8]>);
    assert_eq!(kinds.maybe_pair(), None::<&(u8, u8)>);
    assert_eq!(kinds.twice(), Some(None::<&str>));
}

#[test]
fn the_setter_of_an_option_takes_the_option_or_its_contents() {
    let mut kinds = Kinds::default();
    kinds.set_maybe_text("a");
    kinds.set_maybe_number(1);
    assert_eq!(
        (kinds.maybe_text(), kinds.maybe_number()),
        (Some("a"), Some(1))
    );
    kinds.set_maybe_text(Some("b".into()));
    kinds.set_maybe_number(None);
    assert_eq!(
        (kinds.maybe_text(), kinds.maybe_number()),
        (Some("b"), None)
    );
}

#[test]
fn a_refused_setter_undoes_what_pre_build_did_too() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    #[bean(accessors, pre_build = |user| user.key = user.name.to_lowercase())]
    struct User {
        #[bean(skip)]
        visits: u8,
        key: String,
        #[bean(not_blank)]
        name: String,
    }

    let mut user = User {
        visits: 3,
        key: String::new(),
        name: "x".into(),
    };
    user.set_name("Ann").unwrap();
    assert_eq!(violated(user.set_name(" ")), ["name"]);
    assert_eq!(
        user,
        User {
            visits: 3,
            key: "ann".into(),
            name: "Ann".into()
        }
    );
}
