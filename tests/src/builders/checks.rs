use beans::prelude::*;

use super::violated;

#[derive(Bean, Debug)]
#[bean(immutable, pre_build = Self::trim, validate = in_order)]
struct Booking {
    #[bean(not_blank, validate = no_digits)]
    guest: String,
    #[bean(not_empty, default = vec![1])]
    rooms: Vec<u16>,
    #[bean(range = 1..=31, default = 1)]
    from: u8,
    #[bean(range = 1..=31)]
    until: Option<u8>,
    #[bean(range = 0.0..1.0)]
    discount: Option<f64>,
    #[bean(not_blank, validate = |note| if note.len() < 5 { Ok(()) } else { Err("too long") })]
    note: Option<String>,
}

impl Booking {
    fn trim(&mut self) {
        self.guest = self.guest.trim().into();
    }
}

fn no_digits(text: &str) -> Result<(), String> {
    text.chars()
        .find(char::is_ascii_digit)
        .map_or(Ok(()), |digit| Err(format!("has a {digit}")))
}

fn in_order(booking: &Booking) -> Result<(), &'static str> {
    let ordered = booking.until.is_none_or(|until| booking.from < until);
    ordered.then_some(()).ok_or("ends before it starts")
}

#[test]
fn three_bad_fields_are_three_violations_in_definition_order() {
    let built = Booking::builder().from(0).rooms(vec![]).guest(" ").build();
    assert_eq!(violated(built), ["guest", "rooms", "from"]);
}

#[test]
fn the_types_own_check_comes_last() {
    let error = Booking::builder()
        .guest("R2")
        .from(9)
        .until(3)
        .build()
        .unwrap_err();
    let messages: Vec<_> = error.violations().iter().map(|v| v.message()).collect();
    assert_eq!(messages, ["has a 2", "ends before it starts"]);
}

#[test]
fn checks_on_an_option_apply_to_some() {
    let ann = || Booking::builder().guest("Ann");
    assert!(ann().build().is_ok());
    assert!(ann().until(31).discount(0.0).note("hi").build().is_ok());
    assert_eq!(
        violated(ann().until(32).discount(1.0).note("").build()),
        ["until", "discount", "note"]
    );
    assert_eq!(
        violated(ann().discount(f64::NAN).note("hello").build()),
        ["discount", "note"]
    );
}

#[test]
fn pre_build_runs_before_the_checks() {
    assert_eq!(
        Booking::builder().guest(" Ann ").build().unwrap().guest(),
        "Ann"
    );
}

#[test]
fn pre_build_alone_leaves_building_and_setting_infallible() {
    #[derive(Bean)]
    #[bean(builder, accessors, pre_build = |tags| tags.names.sort())]
    struct Tags {
        names: Vec<char>,
    }

    let mut tags: Tags = Tags::builder().names(vec!['b', 'a']).build();
    assert_eq!(tags.names(), ['a', 'b']);
    tags.set_names(vec!['d', 'c']);
    assert_eq!(tags.names(), ['c', 'd']);
}

#[test]
fn the_checks_of_a_variant_name_its_own_fields() {
    #[derive(Bean)]
    enum Fee {
        Free,
        Flat {
            #[bean(range = 1..)]
            amount: u8,
        },
        Tiered {
            #[bean(skip)]
            _cache: u8,
            base: u8,
            #[bean(not_empty)]
            tiers: Vec<u8>,
        },
    }

    assert!(beans::validate(&Fee::Free).is_ok());
    assert_eq!(
        violated(beans::validate(&Fee::Flat { amount: 0 })),
        ["amount"]
    );
    let tiered = Fee::Tiered {
        _cache: 0,
        base: 0,
        tiers: vec![],
    };
    assert_eq!(violated(beans::validate(&tiered)), ["tiers"]);
}

#[test]
fn not_empty_and_not_blank_look_through_newtypes_and_secrets() {
    #[derive(Bean, Debug)]
    struct Password(#[bean(secret)] String);
    #[derive(Bean, Debug)]
    #[bean(transparent)]
    struct Keys(#[bean(secret)] Vec<u8>);
    #[derive(Bean, Debug)]
    struct Hosts(Vec<String>);
    #[derive(Bean, Debug)]
    struct Login {
        #[bean(not_blank)]
        password: Password,
        #[bean(not_empty)]
        old: Option<Password>,
        #[bean(not_empty)]
        keys: Keys,
        #[bean(not_empty)]
        hosts: Hosts,
        #[bean(not_empty)]
        claims: beans::Value,
    }
    let read = beans::json::from_str::<Login>;
    assert_eq!(
        violated(read(
            r#"{"password":" ","old":"","keys":[],"hosts":[],"claims":{}}"#
        )),
        ["password", "old", "keys", "hosts", "claims"]
    );
    read(r#"{"password":"a","old":null,"keys":[1],"hosts":[""],"claims":{"a":1}}"#).unwrap();
}
