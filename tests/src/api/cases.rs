//! Where a client's document means something else than a stored one.

use std::collections::BTreeMap;

use beans::{ErrorKind, Value, api, json};

use super::*;

fn from_seconds(retry: &mut Value, _from: u32) -> Result<()> {
    let seconds: u64 = retry.remove("delay").unwrap_or_default().to()?;
    retry.insert("delay", seconds * 1000).map(drop)
}

stored! {
    #[bean(version = 2, migrate = from_seconds)]
    struct Retry { #[bean(range = 1..)] delay: u64 }

    #[bean(version = 3)]
    enum Light { Off, Dimmed { #[bean(range = ..=100)] level: u8 } }

    #[bean(version = 2, version_field = "v")]
    struct Job { retry: Option<Retry>, #[bean(default)] lights: Vec<Light> }

    struct Client { #[bean(default = Some(30), alias = "wait")] timeout: Option<u32>, #[bean(default = 3)] tries: u8 }

    struct Clients { main: Option<Client>, by_name: BTreeMap<String, Client> }

    enum Shape { Circle { #[bean(range = 1..)] radius: u32 }, Square(u32) }

    struct Pic { shape: Shape }
}

#[test]
fn a_body_is_of_the_current_version() {
    let idle = Job {
        retry: None,
        lights: vec![],
    };
    let expected = Job {
        retry: Some(Retry { delay: 250 }),
        ..idle.clone()
    };
    let body = r#"{"retry":{"delay":250}}"#;
    let add = r#"{"op":"add","path":"/retry","value":{"delay":250}}"#;
    for request in [Merge(body), Put(body), Patch(add)] {
        assert_eq!(idle.after(request).unwrap(), expected);
    }
    assert_eq!(api::create::<Job>(body, Ok).unwrap(), expected);
    let old = r#"{"retry":{"@version":1,"delay":250},"v":1}"#;
    assert_eq!(
        told(api::create::<Job>(old, Ok)),
        ["/retry/@version unknown", "/v unknown"]
    );
    assert_eq!(
        told(expected.after(Put(old))),
        ["/retry/@version unknown", "/v unknown"]
    );
}

#[test]
fn no_version_is_shown_or_pointed_through() {
    let job = Job {
        retry: Some(Retry { delay: 1 }),
        lights: vec![Light::Off, Light::Dimmed { level: 5 }],
    };
    job.assert_is_shown_as(r#"{"retry":{"delay":1},"lights":["Off",{"Dimmed":{"level":5}}]}"#);
    let brighter = r#"{"op":"replace","path":"/lights/1/Dimmed/level","value":101}"#;
    assert_eq!(
        told(job.after(Patch(brighter))),
        ["/lights/1/Dimmed/level range"]
    );
    let stored = json::from_str::<Light>(r#"{"@version":3,"Light":{"Dimmed":{"level":101}}}"#);
    assert_eq!(
        stored.unwrap_err().violations()[0].pointer(),
        "/Light/Dimmed/level"
    );
}

#[test]
fn null_in_a_merge_patch_makes_an_option_none_and_anything_else_its_default() {
    for timeout in [Some(5), None] {
        let client = Client { timeout, tries: 9 };
        for body in [
            r#"{"timeout":null,"tries":null}"#,
            r#"{"wait":null,"tries":null}"#,
        ] {
            assert_eq!(
                client.after(Merge(body)).unwrap(),
                Client {
                    timeout: None,
                    tries: 3
                }
            );
        }
        let removed = client.after(Patch(r#"{"op":"remove","path":"/timeout"}"#));
        assert_eq!(removed.unwrap().timeout, Some(30));
        assert_eq!(
            client.after(Put("{}")).unwrap(),
            Client {
                timeout: Some(30),
                tries: 3
            }
        );
    }
    let none = Clients {
        main: None,
        by_name: BTreeMap::new(),
    };
    let body = r#"{"main":{"timeout":null},"by_name":{"a":{"timeout":null},"b":{},"c":null}}"#;
    assert_eq!(
        api::to_string(&none.after(Merge(body)).unwrap()).unwrap(),
        r#"{"main":{"timeout":null,"tries":3},"by_name":{"a":{"timeout":null,"tries":3},"b":{"timeout":30,"tries":3}}}"#
    );
}

#[test]
fn a_pointer_names_the_variant_and_can_be_patched() {
    let (body, pic) = (
        r#"{"shape":{"Circle":{"radius":0}}}"#,
        Pic {
            shape: Shape::Circle { radius: 1 },
        },
    );
    assert_eq!(
        told(api::create::<Pic>(body, Ok)),
        ["/shape/Circle/radius range"]
    );
    assert_eq!(told(pic.after(Merge(body))), ["/shape/Circle/radius range"]);
    let mended = pic.after(Patch(
        r#"{"op":"replace","path":"/shape/Circle/radius","value":2}"#,
    ));
    assert_eq!(mended.unwrap().shape, Shape::Circle { radius: 2 });
    let square = pic.after(Merge(r#"{"shape":{"Circle":null,"Square":2}}"#));
    assert_eq!(square.unwrap().shape, Shape::Square(2));
    assert_eq!(
        told(pic.after(Merge(r#"{"shape":{"Square":2}}"#))),
        ["/shape type"]
    );
}

#[test]
fn the_patches_of_json_treat_server_owned_as_read_only_and_other_routes_set_it() {
    stored! { #[bean(builder, accessors)] struct Note { #[bean(server_owned)] id: u32, text: String } }
    let mut note = Note::builder().id(1).text("a").build();
    let refusals = [
        json::apply_merge_patch(&mut note, r#"{"id":2}"#),
        json::apply_patch(&mut note, r#"[{"op":"replace","path":"/id","value":1}]"#),
        json::apply_patch(
            &mut note,
            r#"[{"op":"replace","path":"","value":{"id":2,"text":""}}]"#,
        ),
    ];
    assert_eq!(
        refusals.map(|result| result.unwrap_err().kind()),
        [ErrorKind::ReadOnly; 3]
    );
    json::apply_merge_patch(&mut note, r#"{"id":1}"#).unwrap();
    beans::set(&mut note, "id", 2).unwrap();
    note.set_id(3);
    let stored: Note = json::from_str(r#"{"id":4,"text":"a"}"#).unwrap();
    beans::diff(&note, &stored)
        .to_patch()
        .apply(&mut note)
        .unwrap();
    assert_eq!(note.id, 4);
}
