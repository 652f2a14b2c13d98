//! The rules hold in every shape of document.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use beans::api;
use serde::{Deserialize, Serialize};

use super::*;

stored! {
    #[bean(version = 2)]
    struct Entity { #[bean(id, server_owned)] id: u32, #[bean(read_only)] kind: String, #[bean(secret)] key: Option<String> }

    #[bean(tag = "via")]
    enum Source { Web { #[bean(read_only)] url: String }, Mail { from: String } }

    struct Audit { #[bean(server_owned)] checked: bool, by: String }

    struct Page {
        #[bean(flatten)] base: Entity,
        #[bean(alias = "heading")] title: String,
        #[bean(flatten)] source: Source,
        #[bean(flatten)] audit: Option<Audit>,
        #[bean(flatten)] rest: BTreeMap<String, u32>,
    }
}

fn page() -> Page {
    Page {
        base: Entity {
            id: 1,
            kind: "a".into(),
            key: Some("k".into()),
        },
        title: "t".into(),
        source: Source::Web { url: "u".into() },
        audit: Some(Audit {
            checked: true,
            by: "b".into(),
        }),
        rest: [("x".into(), 1)].into(),
    }
}

#[test]
fn flattened_beans_keep_their_rules() {
    page().assert_is_shown_as(
        r#"{"id":1,"kind":"a","title":"t","via":"Web","url":"u","checked":true,"by":"b","x":1}"#,
    );
    let body = r#"{"y":2,"kind":"a","heading":"n","via":"Web","url":"u","by":"b"}"#;
    assert_eq!(
        page().after(Put(body)).unwrap(),
        Page {
            title: "n".into(),
            rest: [("y".into(), 2)].into(),
            ..page()
        }
    );
    assert_eq!(
        page().after(Merge(r#"{"key":null}"#)).unwrap().base.key,
        None
    );
    assert_eq!(
        told(page().after(Merge(
            r#"{"id":2,"kind":"b","url":"v","checked":false,"z":"1","@version":1}"#
        ))),
        [
            "/@version unknown",
            "/checked read_only",
            "/id read_only",
            "/kind read_only",
            "/url read_only",
            "/z type"
        ]
    );
    assert_eq!(
        told(page().after(Merge(r#"{"via":"Mail","url":null,"from":"f"}"#))),
        ["/url read_only"]
    );
    assert_eq!(
        told(page().after(Merge(r#"{"via":"Fax","title":1}"#))),
        ["/title type", "/via type"]
    );
    assert!(
        page()
            .after(Put(r#"{"kind":"a","title":"t","via":"Web","url":"u"}"#))
            .is_err()
    );
}

#[test]
fn a_flattened_id_is_set_by_its_own_name_and_identifies_the_outer_bean() {
    let body = r#"{"kind":"a","title":"t","via":"Mail","from":"f"}"#;
    let made: Page = api::create(body, |page| page.set("id", 5)).unwrap();
    assert_eq!((made.base.id, &made.audit), (5, &None));
    let whole: Page = api::create(body, |page| page.set("base", self::page().base)).unwrap();
    assert_eq!(whole.base, page().base);

    let pages = vec![made.clone(), page()];
    let reversed = api::to_string(&vec![page(), made.clone()]).unwrap();
    assert_eq!(pages.after(Put(&reversed)).unwrap(), [page(), made]);
}

#[test]
fn a_flattened_map_refuses_the_name_of_a_property_beside_it() {
    assert_eq!(
        told(page().after(Merge(r#"{"from":1}"#))),
        ["/from unknown"]
    );
    let body = r#"{"kind":"a","title":"t","via":"Mail","from":"f","url":1}"#;
    assert_eq!(
        told(api::create::<Page>(body, |page| page.set("id", 5))),
        ["/url unknown"]
    );
}

#[test]
fn a_flattened_map_refuses_the_name_of_a_derived_property() {
    stored! {
        #[bean(derived(area: u32))]
        struct Size { side: u32 }
        struct Rest { #[bean(flatten)] rest: BTreeMap<String, u32> }

        #[bean(derived(total: u32))]
        struct Bill<R> { #[bean(flatten)] size: Size, #[bean(flatten)] rest: R }
    }
    impl Size {
        fn area(&self) -> u32 {
            self.side * self.side
        }
    }
    impl<R> Bill<R> {
        fn total(&self) -> u32 {
            4 * self.size.side
        }
    }
    fn check<T: Stored>() {
        let bill: T = api::create(r#"{"side":2,"tea":3}"#, Ok).unwrap();
        for (name, in_a_patch) in [("total", "read_only"), ("area", "unknown")] {
            let body = format!(r#"{{"side":2,"{name}":9}}"#);
            let add = format!(r#"{{"op":"add","path":"/{name}","value":9}}"#);
            for (answer, code) in [
                (api::create(&body, Ok), "unknown"),
                (bill.after(Put(&body)), "unknown"),
                (bill.after(Merge(&body)), "unknown"),
                (bill.after(Patch(&add)), in_a_patch),
            ] {
                assert_eq!(told(answer), [format!("/{name} {code}")]);
            }
        }
    }
    check::<Bill<BTreeMap<String, u32>>>();
    check::<Bill<Rest>>();
}

#[test]
fn each_way_of_tagging_keeps_the_rules() {
    stored! {
        struct Card { #[bean(read_only)] last: u32, #[bean(secret)] number: String, note: Option<String> }
        enum External { Card(Card), Cash }
        #[bean(tag = "t")] enum Internal { Card(Card), Cash }
        #[bean(tag = "t", content = "c")] enum Adjacent { Card(Card), Cash }
        #[bean(untagged)] enum Untagged { Cash(u32), Card(Card) }
    }
    fn check<T: Stored>(wrap: fn(Card) -> T, document: &str, pointer: &str) {
        let card = |note| {
            Some(wrap(Card {
                last: 1,
                number: "n".into(),
                note,
            }))
        };
        let body = |members| document.replace("MEMBERS", members);
        let stored = vec![card(None)]
            .into_iter()
            .map(|one| (0_u8, one))
            .collect::<BTreeMap<_, _>>();
        stored.assert_is_shown_as(&format!(r#"{{"0":{}}}"#, body(r#""last":1,"note":null"#)));
        let after = |members| stored.after(Put(&format!(r#"{{"0":{}}}"#, body(members))));
        assert_eq!(
            after(r#""last":1,"note":"x""#).unwrap()[&0],
            card(Some("x".into()))
        );
        assert_eq!(
            told(after(r#""last":2"#)),
            [format!("/0{pointer}/last read_only")]
        );
        let missing = told(api::create::<T>(body(r#""last":1"#), Ok));
        assert_eq!(missing, [format!("{pointer}/number required")]);
    }
    check(External::Card, r#"{"Card":{MEMBERS}}"#, "/Card");
    check(Internal::Card, r#"{"t":"Card",MEMBERS}"#, "");
    check(Adjacent::Card, r#"{"t":"Card","c":{MEMBERS}}"#, "/c");
    check(Untagged::Card, "{MEMBERS}", "");
    assert_eq!(
        told(api::create::<Adjacent>(r#"{"t":"Cash","x":1,"y":2}"#, Ok)),
        ["/x unknown", "/y unknown"]
    );
}

mod in_tens {
    pub(super) fn serialize<S: serde::Serializer>(n: &u32, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u32(n / 10)
    }

    pub(super) fn deserialize<'d, D: serde::Deserializer<'d>>(from: D) -> Result<u32, D::Error> {
        <u32 as serde::Deserialize>::deserialize(from).map(|tens| tens * 10)
    }
}

fn or_empty<'d, D: serde::Deserializer<'d>>(from: D) -> std::result::Result<Vec<Seat>, D::Error> {
    Option::deserialize(from).map(Option::unwrap_or_default)
}

stored! {
    #[derive(Serialize, Deserialize)]
    #[bean(serde)]
    struct Seat { #[bean(id)] n: u32, #[bean(read_only)] class: u8, #[bean(server_owned)] #[serde(default)] paid: bool }

    #[derive(Serialize, Deserialize)]
    #[bean(serde)]
    #[serde(deny_unknown_fields, rename_all = "camelCase")]
    struct Flight {
        #[bean(read_only)] #[serde(with = "in_tens")] leaves_at: u32,
        #[serde(deserialize_with = "or_empty")] seats: Vec<Seat>,
        #[serde(skip_serializing)] pin: u32,
        #[serde(skip_deserializing)] views: u32,
        #[serde(rename(serialize = "gate", deserialize = "door"), default)] gate: u8,
    }
}

#[test]
fn serdes_functions_and_skips_keep_the_rules() {
    let seat = |n, paid| Seat { n, class: 1, paid };
    let flight = Flight {
        leaves_at: 125,
        seats: vec![seat(1, true)],
        pin: 4,
        views: 9,
        gate: 2,
    };
    let body =
        r#"{"leavesAt":12,"seats":[{"n":2,"class":1},{"n":1,"class":1}],"views":0,"door":2}"#;
    let expected = Flight {
        seats: vec![seat(2, false), seat(1, true)],
        ..flight.clone()
    };
    assert_eq!(flight.after(Put(body)).unwrap(), expected);
    assert_eq!(
        flight.after(Merge(r#"{"pin":5,"gate":3}"#)).unwrap(),
        Flight {
            pin: 5,
            gate: 3,
            ..flight.clone()
        }
    );
    let refusals = [
        (r#"{"leavesAt":13}"#, "/leavesAt read_only"),
        (r#"{"seats":[{"n":1,"class":2}]}"#, "/seats read_only"),
        (
            r#"{"seats":[{"n":2,"class":1,"paid":true}]}"#,
            "/seats read_only",
        ),
        (r#"{"seats":7}"#, "/seats type"),
    ];
    for (body, expected) in refusals {
        assert_eq!(told(flight.after(Merge(body))), [expected], "{body}");
    }
    let body = r#"{"leavesAt":"x","seats":[{"n":1,"class":1,"paid":true}],"pin":1}"#;
    assert_eq!(
        told(api::create::<Flight>(body, Ok)),
        ["/leavesAt type", "/seats read_only"]
    );
}

#[test]
fn a_type_that_is_read_by_way_of_another_keeps_the_rules() {
    #[derive(Serialize, Deserialize)]
    struct Raw {
        #[serde(default)]
        id: u32,
        size: u32,
    }

    stored! {
        #[derive(Serialize, Deserialize)]
        #[bean(serde)]
        #[serde(try_from = "Raw", into = "Raw")]
        struct Even { #[bean(server_owned)] id: u32, half: u32 }
    }
    impl TryFrom<Raw> for Even {
        type Error = &'static str;
        fn try_from(Raw { id, size }: Raw) -> std::result::Result<Self, &'static str> {
            size.is_multiple_of(2)
                .then_some(Self { id, half: size / 2 })
                .ok_or("must be even")
        }
    }
    impl From<Even> for Raw {
        fn from(even: Even) -> Self {
            Self {
                id: even.id,
                size: even.half * 2,
            }
        }
    }
    let create = |body| api::create::<Even>(body, |even| even.set("id", 7));
    let even = create(r#"{"size":4}"#).unwrap();
    even.assert_is_shown_as(r#"{"id":7,"size":4}"#);
    assert_eq!(
        even.after(Put(r#"{"size":6}"#)).unwrap(),
        Even { id: 7, half: 3 }
    );
    assert_eq!(told(even.after(Merge(r#"{"id":8}"#))), [" read_only"]);
    assert_eq!(told(create(r#"{"id":8,"size":4}"#)), [" read_only"]);
    assert_eq!(told(even.after(Merge(r#"{"size":5}"#))), [" invalid"]);
    assert_eq!(told(create(r#"{"size":5}"#)), [" invalid"]);
}

#[test]
fn a_bean_that_can_only_be_made_anew_is() {
    stored! { struct Shift { hours: RangeInclusive<u8>, extra: beans::Value } }
    let shift = Shift {
        hours: 9..=17,
        extra: beans::json::from_str(r#"{"a":1,"b":2}"#).unwrap(),
    };
    let after = shift
        .after(Merge(r#"{"hours":{"end":18},"extra":{"a":null}}"#))
        .unwrap();
    after.assert_is_shown_as(r#"{"hours":{"start":9,"end":18},"extra":{"b":2}}"#);
}

#[test]
fn a_flattened_map_takes_any_number_of_members() {
    let members: String = (0..50_000).map(|key| format!(r#""{key}":1,"#)).collect();
    let body = format!(r#"{{{members}"kind":"a","title":"t","via":"Web","url":"u","by":"b"}}"#);
    assert_eq!(page().after(Put(&body)).unwrap().rest.len(), 50_000);
    let twice = body.replace(r#""by""#, r#""title":"t","by""#);
    assert_eq!(
        page().after(Put(&twice)).unwrap_err().kind(),
        beans::ErrorKind::Syntax
    );
}

#[test]
fn an_untagged_variant_is_not_mistaken_for_another_that_lacks_its_secret() {
    stored! {
        #[bean(untagged)]
        enum Access { Private { host: String, #[bean(secret)] key: String }, Public { host: String } }
    }
    let private = |host: &str| Access::Private {
        host: host.into(),
        key: "k".into(),
    };
    let public = |host: &str| Access::Public { host: host.into() };
    assert_eq!(
        private("a").after(Put(r#"{"host":"b"}"#)).unwrap(),
        private("b")
    );
    assert_eq!(
        public("a").after(Put(r#"{"host":"b"}"#)).unwrap(),
        public("b")
    );
    assert_eq!(
        public("a").after(Merge(r#"{"key":"k"}"#)).unwrap(),
        private("a")
    );
    assert_eq!(
        api::create::<Access>(r#"{"host":"a"}"#, Ok).unwrap(),
        public("a")
    );
}

#[test]
fn a_flattened_secret_is_left_out_with_all_its_members() {
    stored! {
        struct Login { user: String, pin: Option<u32> }
        struct Host { name: String, #[bean(flatten, secret)] login: Login, #[bean(flatten, secret)] headers: BTreeMap<String, u8> }
    }
    let host: Host = api::create(r#"{"name":"a","user":"u","pin":1,"x":2}"#, Ok).unwrap();
    host.assert_is_shown_as(r#"{"name":"a"}"#);
    let after = host.after(Merge(r#"{"user":"v","y":3}"#)).unwrap();
    assert_eq!(
        (&*after.login.user, after.login.pin, after.headers),
        ("v", Some(1), [("y".into(), 3)].into())
    );
    assert_eq!(
        host.after(Merge(r#"{"pin":null}"#)).unwrap().login,
        Login {
            user: "u".into(),
            pin: None
        }
    );
}

#[test]
fn a_model_built_by_hand_and_a_trait_object_keep_the_rules() {
    let pair = beans::Model::bean::<(u8, u8, u8)>("Triple")
        .property("id", |own| &own.0)
        .mutable(|own| &mut own.0)
        .server_owned()
        .property("pin", |own| &own.1)
        .mutable(|own| &mut own.1)
        .secret()
        .property("size", |own| &own.2)
        .mutable(|own| &mut own.2)
        .build();
    let mut value = (1, 2, 3);
    api::replace(&mut pair.view_mut(&mut value), r#"{"size":4}"#).unwrap();
    assert_eq!(
        told(api::merge_patch(
            &mut pair.view_mut(&mut value),
            r#"{"id":2}"#
        )),
        ["/id read_only"]
    );
    assert_eq!(
        api::to_string(&pair.view_mut(&mut value)).unwrap(),
        r#"{"id":1,"size":4}"#
    );
    assert_eq!(value, (1, 2, 4));

    trait Pet: beans::DynBean {}
    stored! { struct Cat { #[bean(id)] name: String, #[bean(read_only)] born: u32, #[bean(secret)] chip: u32, lives: u8 } }
    impl Pet for Cat {}
    beans::implementors!(dyn Pet: Cat);
    let mut pets: Vec<Box<dyn Pet>> =
        api::create(r#"[{"Cat":{"name":"a","born":1,"chip":2,"lives":9}}]"#, Ok).unwrap();
    let body = api::to_string(&pets).unwrap();
    api::replace(&mut pets, body.replace('9', "8")).unwrap();
    assert_eq!(
        told(api::replace(&mut pets, body.replace('1', "2"))),
        ["/0/Cat/born read_only"]
    );
    assert_eq!(
        beans::json::to_string(&pets).unwrap(),
        r#"[{"Cat":{"name":"a","born":1,"chip":2,"lives":8}}]"#
    );
}
