//! `read_only` and `server_owned`, at any depth and by any operation.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use beans::api;

use super::*;

static NEXT: AtomicU32 = AtomicU32::new(100);

stored! {
    struct Owner { #[bean(id)] id: u32, #[bean(read_only)] role: String, #[bean(default)] name: String }

    #[derive(Default)]
    struct Terms { #[bean(read_only, default)] rate: u32, #[bean(server_owned, default)] signed: bool, #[bean(default)] note: String }

    #[bean(immutable)]
    struct Doc {
        #[bean(id, server_owned)] id: u64,
        #[bean(read_only)] tags: Vec<String>,
        owner: Owner,
        deputy: Option<Arc<Owner>>,
        staff: Vec<Owner>,
        desks: BTreeMap<String, Terms>,
        #[bean(default)] terms: Terms,
    }

    struct Line { #[bean(id, server_owned, default = NEXT.fetch_add(1, Ordering::Relaxed))] id: u32, qty: u32 }

    struct Order { #[bean(server_owned)] id: u32, #[bean(read_only)] buyer: String, lines: Vec<Line> }
}

fn doc() -> Doc {
    let owner = |id| Owner {
        id,
        role: "guest".into(),
        name: String::new(),
    };
    let terms = Terms {
        rate: 5,
        signed: true,
        note: String::new(),
    };
    Doc {
        id: 7,
        tags: vec!["a".into()],
        owner: owner(1),
        deputy: Some(owner(2).into()),
        staff: vec![owner(3), owner(4)],
        desks: [("x".into(), terms.clone())].into(),
        terms,
    }
}

#[test]
fn another_value_is_refused_however_it_is_brought_about() {
    let admin = |id| format!(r#"{{"id":{id},"role":"admin"}}"#);
    let put = |op, path, value: &str| format!(r#"{{"op":"{op}","path":"{path}","value":{value}}}"#);
    let remove = |path| format!(r#"{{"op":"remove","path":"{path}"}}"#);
    let attempts = [
        (put("replace", "/owner", &admin(1)), "/owner/role"),
        (put("add", "/deputy", &admin(2)), "/deputy/role"),
        (put("replace", "/owner/role", "7"), "/owner/role"),
        (
            put("replace", "/staff", &format!("[{}]", admin(4))),
            "/staff/0/role",
        ),
        (
            remove("/staff/0") + "," + &put("add", "/staff/-", &admin(3)),
            "/staff/1/role",
        ),
        (
            remove("/owner") + "," + &put("add", "/owner", &admin(1)),
            "/owner/role",
        ),
        (
            put("add", "/spare", &admin(1)) + r#",{"op":"move","from":"/spare","path":"/owner"}"#,
            "/owner/role",
        ),
        (
            r#"{"op":"copy","from":"/tags/0","path":"/owner/role"}"#.into(),
            "/owner/role",
        ),
        (put("add", "/tags/-", r#""b""#), "/tags"),
        (
            put("replace", "/desks", r#"{"x":{"rate":6}}"#),
            "/desks/x/rate",
        ),
        (put("replace", "/desks/x", "{}"), "/desks/x/rate"),
        (put("replace", "/terms/signed", "false"), "/terms/signed"),
        (
            put("add", "/desks/y", r#"{"signed":true}"#),
            "/desks/y/signed",
        ),
        (remove("/terms/signed"), "/terms/signed"),
        (remove("/terms"), "/terms/rate"),
        (remove("/owner/role"), "/owner/role"),
        (remove("/id"), "/id"),
        (put("replace", "/id", "8"), "/id"),
    ];
    for (operations, pointer) in attempts {
        assert_eq!(
            told(doc().after(Patch(&operations))),
            [format!("{pointer} read_only")],
            "{operations}"
        );
    }
    let merge = r#"{"id":null,"tags":[],"owner":{"role":"admin"},"terms":null}"#;
    assert_eq!(
        told(doc().after(Merge(merge))),
        [
            "/id read_only",
            "/owner/role read_only",
            "/tags read_only",
            "/terms/rate read_only"
        ]
    );
    let all = api::to_string(&doc()).unwrap().replace("guest", "admin");
    assert_eq!(told(doc().after(Put(&all))).len(), 4);
}

#[test]
fn the_value_that_a_property_has_may_be_repeated() {
    doc().assert_is_shown_as(&beans::json::to_string(&doc()).unwrap());
    let repeats = [
        r#"{"op":"replace","path":"/owner/role","value":"guest"}"#,
        r#"{"op":"replace","path":"/id","value":8},{"op":"replace","path":"/id","value":7}"#,
        r#"{"op":"replace","path":"/terms","value":{"rate":5}}"#,
    ];
    for operations in repeats {
        assert_eq!(
            doc().after(Patch(operations)).unwrap(),
            doc(),
            "{operations}"
        );
    }
}

#[test]
fn a_bean_with_another_id_is_new_and_so_is_one_under_another_key() {
    let body =
        r#"{"owner":{"id":9,"role":"admin"},"deputy":null,"desks":{"x":null,"y":{"rate":1}}}"#;
    let after = doc().after(Merge(body)).unwrap();
    assert_eq!(
        (after.owner.id, &*after.owner.role, after.deputy),
        (9, "admin", None)
    );
    assert_eq!(
        after.desks["y"],
        Terms {
            rate: 1,
            ..Terms::default()
        }
    );
}

#[test]
fn a_new_bean_takes_its_server_owned_properties_from_the_closure_or_their_defaults() {
    let body = r#"{"buyer":"ann","lines":[{"qty":1},{"qty":2}]}"#;
    let order: Order = api::create(body, |order| order.set("id", 7)).unwrap();
    let [first, second] = [order.lines[0].id, order.lines[1].id];
    assert!(order.id == 7 && first >= 100 && second > first);

    let body = format!(r#"{{"buyer":"ann","lines":[{{"qty":3}},{{"id":{first},"qty":4}}]}}"#);
    let after = order.after(Put(&body)).unwrap();
    assert!(after.id == 7 && after.lines[0].id > second);
    assert_eq!(after.lines[1], Line { id: first, qty: 4 });

    let chosen = r#"{"id":8,"buyer":"ann","lines":[{"id":5,"qty":1}]}"#;
    let refused = ["/id read_only", "/lines/0/id read_only"];
    assert_eq!(
        told(api::create::<Order>(chosen, |order| order.set("id", 7))),
        refused
    );
    assert_eq!(told(order.after(Put(chosen))), refused);
    assert_eq!(
        told(order.after(Put(r#"{"lines":[]}"#))),
        ["/buyer required"]
    );
}

#[test]
fn what_the_closure_sets_overrides_the_body() {
    let set = |order: beans::BeanBuilder<'static>| order.set("id", 7)?.set("buyer", "ann");
    assert_eq!(
        api::create::<Order>(r#"{"lines":[]}"#, set).unwrap().buyer,
        "ann"
    );
    assert_eq!(
        told(api::create::<Order>(r#"{"buyer":"bo","lines":[]}"#, set)),
        ["/buyer read_only"]
    );
}

#[test]
fn the_same_bean_keeps_them_as_another_variant() {
    stored! {
        #[bean(tag = "type")]
        enum Post {
            Draft { #[bean(id, server_owned)] id: u32, #[bean(read_only)] author: String },
            Live { #[bean(id, server_owned)] id: u32, #[bean(read_only)] author: String, url: String },
            Gone { #[bean(id, server_owned)] id: u32 },
        }
    }
    let draft: Post = api::create(r#"{"type":"Draft","author":"ann"}"#, |post| {
        post.set("id", 1)
    })
    .unwrap();
    let live = Post::Live {
        id: 1,
        author: "ann".into(),
        url: "u".into(),
    };
    assert_eq!(
        draft
            .after(Put(r#"{"type":"Live","author":"ann","url":"u"}"#))
            .unwrap(),
        live
    );
    assert_eq!(
        draft.after(Merge(r#"{"type":"Live","url":"u"}"#)).unwrap(),
        live
    );
    assert_eq!(
        told(draft.after(Merge(r#"{"type":"Live","url":"u","author":"bo"}"#))),
        ["/author read_only"]
    );
    assert_eq!(
        told(draft.after(Put(r#"{"type":"Gone"}"#))),
        ["/author read_only"]
    );
    let in_list = r#"[{"type":"Live","id":1,"author":"bo","url":"u"}]"#;
    assert_eq!(
        told(vec![draft].after(Put(in_list))),
        ["/0/author read_only"]
    );
}

#[test]
fn an_id_is_judged_after_pre_build_and_by_its_own_order() {
    stored! {
        #[bean(pre_build = |user: &mut User| user.name.make_ascii_lowercase())]
        struct User { #[bean(id)] name: String, #[bean(read_only)] role: u8 }

        struct Key { #[bean(id, compare_with = |a: &String, b: &String| a.trim().cmp(b.trim()))] name: String, #[bean(read_only)] role: u8 }
    }
    let users = vec![User {
        name: "ann".into(),
        role: 1,
    }];
    assert_eq!(
        told(users.after(Put(r#"[{"name":"ANN","role":2}]"#))),
        ["/0/role read_only"]
    );
    let keys = vec![Key {
        name: "ann".into(),
        role: 1,
    }];
    assert_eq!(
        told(keys.after(Put(r#"[{"name":" ann","role":2}]"#))),
        ["/0/role read_only"]
    );
}

#[test]
fn a_bean_that_a_patch_makes_new_drops_what_the_server_gave_the_old_one() {
    stored! { struct Seller { #[bean(id)] id: u32, #[bean(server_owned, default)] trusted: bool, terms: Terms } }
    let seller = |id, is_old| Seller {
        id,
        trusted: is_old,
        terms: Terms {
            signed: is_old,
            ..Terms::default()
        },
    };
    let old = BTreeMap::from([(0_u8, seller(1, true))]);
    for request in [
        Merge(r#"{"0":{"id":2}}"#),
        Patch(r#"{"op":"replace","path":"/0/id","value":2}"#),
    ] {
        assert_eq!(old.after(request).unwrap()[&0], seller(2, false));
    }
    assert_eq!(
        told(old.after(Merge(r#"{"0":{"id":2,"trusted":true}}"#))),
        ["/0/trusted read_only"]
    );
}
