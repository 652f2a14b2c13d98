use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};

use beans::ErrorKind;
use beans::prelude::*;

use super::names;

#[test]
fn rename_all_gives_the_names_that_serde_gives() {
    macro_rules! agree {
        ($($case:literal),*) => {$({
            #[derive(Bean, Default, serde::Serialize)]
            #[bean(rename_all = $case)]
            #[serde(rename_all = $case)]
            struct Fields {
                a: u8,
                very_tasty: u8,
                z42_x: u8,
                _lead: u8,
                r#type: u8,
            }
            #[derive(Bean, serde::Serialize)]
            #[bean(rename_all = $case)]
            #[serde(rename_all = $case)]
            enum Variants {
                A,
                VeryTasty,
                HTTPServer2,
            }

            let ours: Vec<_> = names(Fields::meta_bean()).iter().map(|n| format!("{n:?}:0")).collect();
            assert_eq!(format!("{{{}}}", ours.join(",")), serde_json::to_string(&Fields::default()).unwrap());
            let ours: Vec<_> = Variants::meta_bean().variants().map(|v| v.name()).collect();
            let theirs = [Variants::A, Variants::VeryTasty, Variants::HTTPServer2];
            assert_eq!(serde_json::json!(ours), serde_json::json!(theirs));
        })*};
    }
    agree!(
        "lowercase",
        "UPPERCASE",
        "PascalCase",
        "camelCase",
        "snake_case"
    );
    agree!("SCREAMING_SNAKE_CASE", "kebab-case", "SCREAMING-KEBAB-CASE");
}

#[derive(Debug, PartialEq)]
struct Column(String);

/// An account.
///
///   Indented.
#[derive(Bean, Clone, Debug)]
#[bean(name = "com.bank.Account", rename_all = "camelCase", derived(is_empty: bool))]
#[bean(annotate(Column("accounts".into()), 7_u8))]
struct Account {
    #[bean(id, read_only)]
    account_number: u32,
    /// Who
    #[doc = concat!("owns", " it.")]
    #[bean(rename = "holder", alias = "owner", alias = "name", compare_with = caseless)]
    held_by: String,
    #[bean(secret, annotate(Column("pin_hash".into())))]
    pin: u16,
    #[bean(ignore)]
    visits: u32,
}

fn caseless(left: &str, right: &str) -> Ordering {
    left.to_lowercase().cmp(&right.to_lowercase())
}

impl Account {
    fn new(held_by: &str, visits: u32) -> Self {
        Self {
            account_number: 1,
            held_by: held_by.into(),
            pin: 4321,
            visits,
        }
    }

    fn is_empty(&self) -> bool {
        self.visits == 0
    }
}

#[test]
fn names_and_aliases_reach_the_meta_bean() {
    let meta = Account::meta_bean();
    assert_eq!(meta.name(), "com.bank.Account");
    assert_eq!(
        names(meta),
        ["accountNumber", "holder", "pin", "visits", "isEmpty"]
    );
    assert_eq!(meta.property("owner").unwrap().name(), "holder");
    assert_eq!(meta.property("name").unwrap().name(), "holder");
    assert!(meta.property("held_by").is_none());
}

#[test]
fn doc_comments_reach_the_meta_bean() {
    assert_eq!(Account::meta_bean().doc(), "An account.\n\n  Indented.");
    assert_eq!(
        Account::meta().held_by().meta_property().doc(),
        "Who\nowns it."
    );
    assert_eq!(Account::meta().pin().meta_property().doc(), "");
}

#[test]
fn annotations_are_found_by_type_and_need_not_be_constants() {
    let meta = Account::meta_bean();
    assert_eq!(meta.annotation(), Some(&Column("accounts".into())));
    assert_eq!(meta.annotation(), Some(&7_u8));
    let pin = Account::meta().pin().meta_property();
    assert_eq!(pin.annotation(), Some(&Column("pin_hash".into())));
    assert_eq!(pin.annotation::<u8>(), None);
}

#[test]
fn flags_belong_to_their_own_property() {
    let flags = Account::meta_bean().properties();
    let flags: Vec<_> = flags
        .map(|p| [p.is_id(), p.is_read_only(), p.is_secret(), p.is_ignored()].map(u8::from))
        .collect();
    assert_eq!(
        flags,
        [
            [1, 1, 0, 0],
            [0, 0, 0, 0],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
            [0, 1, 0, 0]
        ]
    );
}

#[test]
fn equal_and_compare_honour_ignore_and_compare_with() {
    let ann = Account::new("Ann", 1);
    assert!(beans::equal(&ann, &Account::new("ANN", 2)));
    assert_eq!(
        beans::compare(&ann, &Account::new("ANN", 2)),
        Ordering::Equal
    );
    assert!(!beans::equal(&ann, &Account::new("abe", 1)));
    assert_eq!(
        beans::compare(&ann, &Account::new("abe", 1)),
        Ordering::Greater
    );
}

#[test]
fn a_derived_property_is_read_and_never_written() {
    let mut account = Account::new("Ann", 0);
    assert!(Account::meta().is_empty().get(&account));
    assert_eq!(
        beans::get(&account, "isEmpty").unwrap().downcast_ref(),
        Some(&true)
    );
    let error = beans::set(&mut account, "isEmpty", false).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ReadOnly);
}

#[test]
fn a_variant_takes_a_name_and_aliases() {
    #[derive(Bean)]
    #[bean(rename_all = "UPPERCASE")]
    enum Side {
        Buy {
            lot_size: u8,
        },
        #[bean(rename = "S", alias = "Short")]
        Sell,
    }

    let meta = Side::meta_bean();
    assert_eq!(names(meta.variant("BUY").unwrap()), ["lot_size"]);
    assert_eq!(meta.variant("Short").unwrap().name(), "S");
}

#[test]
fn implemented_ord_goes_by_definition_order_and_not_by_discriminants() {
    #[derive(Bean)]
    #[bean(implement(PartialEq, Eq, Ord))]
    enum Level {
        High = 2,
        Low = 1,
    }

    assert_eq!(Level::High.cmp(&Level::Low), Ordering::Less);
}

#[test]
fn implemented_traits_go_through_the_model() {
    #[derive(Bean, Debug)]
    #[bean(implement(PartialEq, Eq, Hash, Ord, Display))]
    struct Reading {
        value: f64,
        #[bean(ignore)]
        sensor: u8,
    }

    let all = || {
        [(f64::NAN, 1), (f64::NAN, 2), (0.5, 3)].map(|(value, sensor)| Reading { value, sensor })
    };
    assert_eq!(HashSet::from(all()).len(), 2);
    assert_eq!(BTreeSet::from(all()).first().unwrap().sensor, 3);
    let [nan, _, half] = all();
    assert!(half < nan);
    assert_eq!(format!("{half:#}"), format!("{:#}", beans::display(&half)));
}

#[test]
fn a_given_model_serves_equal_checks_and_queries_on_a_foreign_type() {
    struct Foreign(String);
    #[derive(Bean)]
    enum Wrapper {
        Named {
            #[bean(not_blank, model = beans::Model::text(|f: &Foreign| f.0.clone(), parse))]
            name: Foreign,
        },
    }
    fn parse(text: &str) -> Result<Foreign, String> {
        Ok(Foreign(text.into()))
    }

    let named = |text: &str| Wrapper::Named {
        name: Foreign(text.into()),
    };
    let (mut value, name) = (named("a"), Wrapper::meta().named().name());
    name.set(&mut value, Foreign("b".into())).unwrap();
    assert_eq!(
        beans::set_str(&mut value, name, " ").unwrap_err().kind(),
        ErrorKind::Invalid
    );
    assert_eq!(name.get(&value).unwrap().0, "b");
    assert!(beans::equal(&value, &named("b")) && !beans::equal(&value, &named("a")));
}

#[test]
fn a_transparent_secret_is_stored_as_its_field_and_masked_everywhere() {
    #[derive(Bean, Clone)]
    #[bean(transparent)]
    struct Pin {
        #[bean(secret, range = 1000..)]
        digits: u32,
    }

    let mut pins: Vec<Pin> = beans::json::from_str("[4711]").unwrap();
    assert_eq!(beans::json::to_string(&pins).unwrap(), "[4711]");
    assert_eq!(beans::display(&pins).to_string(), "[Pin(***)]");
    let before = pins.clone();
    beans::set_str(&mut pins, "[0]", "4712").unwrap();
    assert_eq!(pins[0].digits, 4712);
    let shown = [
        beans::diff(&before, &pins).to_string(),
        beans::set(&mut pins, "[0]", 471).unwrap_err().to_string(),
        beans::set_str(&mut pins, "[0]", "471x")
            .unwrap_err()
            .to_string(),
    ];
    assert!(
        shown
            .iter()
            .all(|text| text.contains("***") && !text.contains("471")),
        "{shown:?}"
    );
}

#[test]
fn the_fields_of_variants_are_renamed_as_serde_renames_them() {
    #[derive(Bean, serde::Serialize)]
    #[bean(rename_all = "snake_case", rename_all_fields = "camelCase")]
    #[serde(rename_all = "snake_case", rename_all_fields = "camelCase")]
    enum Payment {
        GiftCard {
            last_four: u8,
        },
        #[bean(rename_all = "kebab-case")]
        #[serde(rename_all = "kebab-case")]
        Transfer {
            sort_code: u8,
            #[bean(rename = "no")]
            #[serde(rename = "no")]
            account_number: u8,
        },
        Split(u8, u8),
    }
    let all = vec![
        Payment::GiftCard { last_four: 1 },
        Payment::Transfer {
            sort_code: 2,
            account_number: 3,
        },
        Payment::Split(4, 5),
    ];
    assert_eq!(
        beans::json::to_string(&all).unwrap(),
        serde_json::to_string(&all).unwrap()
    );
    assert_eq!(
        Payment::meta()
            .gift_card()
            .last_four()
            .to_path()
            .to_string(),
        "lastFour"
    );
}

#[test]
fn a_value_may_be_quoted_or_come_from_a_macro() {
    macro_rules! declare {
        ($name:ident, $krate:expr, $version:expr, $case:expr, $check:meta) => {
            #[derive(Bean)]
            #[bean(crate = $krate, version = $version, rename_all = $case,)]
            #[bean(bound = "")]
            struct $name {
                #[bean($check, default = 1)]
                #[bean()]
                the_count: u8,
            }
            let meta = $name::meta_bean();
            assert_eq!((meta.version(), names(meta)), (16, vec!["theCount"]));
            assert!(beans::validate(&$name { the_count: 0 }).is_err());
        };
    }
    declare!(Bare, ::beans, 0x10_u32, "camelCase", range = 1..);
    declare!(Quoted, "::beans", "16", r"camelCase", ::range = 1..=9);
}

#[test]
fn self_in_a_bound_is_the_type() {
    #[derive(Bean, Default)]
    #[bean(bound = "T: beans::Modeled, Self: Default,", builder, default)]
    struct Holder<T> {
        held: T,
    }
    let holder = Holder::builder().held(7_u8).build();
    assert_eq!(Holder::<u8>::meta().held().get(&holder), &7);
}
