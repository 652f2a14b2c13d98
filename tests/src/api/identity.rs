//! Which bean is the same one, and what that keeps.

use std::collections::{BTreeMap, BTreeSet};

use beans::api;
use indexmap::IndexMap;

use super::*;

stored! {
    #[derive(Eq, PartialOrd, Ord)]
    struct Item { #[bean(id)] id: u32, qty: u32, #[bean(skip)] cache: u32, #[bean(secret)] code: Option<String> }

    struct Cart { items: Vec<Item>, #[bean(skip)] cache: u32 }

    struct Hook { url: String, #[bean(secret)] key: Option<String>, #[bean(skip)] calls: u32 }
}

fn item(id: u32, qty: u32) -> Item {
    Item {
        id,
        qty,
        cache: 7,
        code: Some(format!("code {id}")),
    }
}

fn new_item(id: u32, qty: u32) -> Item {
    Item {
        id,
        qty,
        cache: 0,
        code: None,
    }
}

#[test]
fn the_root_and_an_element_that_keeps_its_id_keep_what_the_body_leaves_out() {
    let cart = Cart {
        items: vec![item(1, 1), item(2, 1)],
        cache: 7,
    };
    let body = r#"{"items":[{"id":3,"qty":1},{"qty":5,"id":2},{"id":1,"qty":1}]}"#;
    let expected = Cart {
        items: vec![new_item(3, 1), item(2, 5), item(1, 1)],
        cache: 7,
    };
    let whole = format!(r#"{{"op":"replace","path":"","value":{body}}}"#);
    for request in [Put(body), Merge(body), Patch(&whole)] {
        assert_eq!(cart.after(request).unwrap(), expected);
    }
}

#[test]
fn an_id_that_is_edited_in_place_names_another_bean() {
    let items = vec![item(1, 10), item(2, 20)];
    let id = |at, id| format!(r#"{{"op":"replace","path":"/{at}/id","value":{id}}}"#);
    assert_eq!(
        items.after(Patch(&id(0, 3))).unwrap(),
        [new_item(3, 10), item(2, 20)]
    );
    let swap = format!("{},{}", id(0, 2), id(1, 1));
    assert_eq!(
        items.after(Patch(&swap)).unwrap(),
        [item(2, 10), item(1, 20)]
    );
    assert_eq!(told(items.after(Patch(&id(0, 2)))), [" unique"]);
}

#[test]
fn an_id_given_twice_is_refused() {
    let (twice, cart) = (
        r#"{"items":[{"id":1,"qty":1},{"id":1,"qty":2}]}"#,
        |items| Cart { items, cache: 0 },
    );
    assert_eq!(told(api::create::<Cart>(twice, Ok)), ["/items unique"]);
    for items in [vec![], vec![item(1, 1)]] {
        assert_eq!(told(cart(items).after(Put(twice))), ["/items unique"]);
    }
    let copy = r#"{"op":"copy","from":"/items/0","path":"/items/0"}"#;
    assert_eq!(
        told(cart(vec![item(1, 1)]).after(Patch(copy))),
        ["/items unique"]
    );
    assert_eq!(
        told(api::create::<BTreeSet<Item>>(
            r#"[{"id":1,"qty":1},{"id":1,"qty":2}]"#,
            Ok
        )),
        [" unique"]
    );
}

#[test]
fn an_element_with_no_id_is_the_same_if_edited_in_place_or_if_the_list_is_unchanged() {
    let hook = |url: &str| Hook {
        url: url.into(),
        key: Some(url.to_uppercase()),
        calls: 7,
    };
    let new = |url: &str| Hook {
        url: url.into(),
        key: None,
        calls: 0,
    };
    let hooks = vec![hook("a"), hook("b")];
    hooks.assert_is_shown_as(r#"[{"url":"a"},{"url":"b"}]"#);
    let edit = r#"{"op":"add","path":"/0","value":{"url":"n"}},{"op":"replace","path":"/2/url","value":"c"}"#;
    assert_eq!(
        hooks.after(Patch(edit)).unwrap(),
        [
            new("n"),
            hook("a"),
            Hook {
                url: "c".into(),
                ..hook("b")
            }
        ]
    );
    assert_eq!(
        hooks
            .after(Patch(r#"{"op":"move","from":"/0","path":"/1"}"#))
            .unwrap(),
        [hook("b"), hook("a")]
    );
    assert_eq!(
        hooks
            .after(Patch(r#"{"op":"replace","path":"/0","value":{"url":"c"}}"#))
            .unwrap(),
        [new("c"), hook("b")]
    );
    assert_eq!(
        hooks.after(Put(r#"[{"url":"a"},{"url":"c"}]"#)).unwrap(),
        [new("a"), new("c")]
    );
}

#[test]
fn sets_arrays_and_maps_keep_their_beans_too() {
    let body = r#"[{"id":2,"qty":5},{"id":3,"qty":1}]"#;
    let (old, new) = ([item(1, 1), item(2, 1)], [item(2, 5), new_item(3, 1)]);
    assert_eq!(old.after(Put(body)).unwrap(), new);
    assert_eq!(
        BTreeSet::from(old.clone()).after(Put(body)).unwrap(),
        new.into()
    );

    let by_name = BTreeMap::from([("a".to_owned(), item(1, 1)), ("b".into(), item(2, 1))]);
    let moved = by_name
        .after(Put(r#"{"b":{"id":9,"qty":1},"c":{"id":1,"qty":2}}"#))
        .unwrap();
    assert_eq!(
        moved,
        [("b".into(), new_item(9, 1)), ("c".into(), item(1, 2))].into()
    );
    let by_pair = BTreeMap::from([((1_u8, 2_u8), item(1, 1))]);
    let body = r#"[[[3,4],{"id":2,"qty":1}],[[1,2],{"id":1,"qty":3}]]"#;
    assert_eq!(
        by_pair.after(Put(body)).unwrap(),
        [((1, 2), item(1, 3)), ((3, 4), new_item(2, 1))].into()
    );
}

#[test]
fn a_map_that_keeps_its_order_takes_that_of_the_body() {
    let map = IndexMap::from([("a".to_owned(), 1_u8), ("b".into(), 2)]);
    let body = r#"{"c":3,"b":2,"a":1}"#;
    assert_eq!(
        api::to_string(&map.after(Put(body)).unwrap()).unwrap(),
        body
    );
}

#[test]
fn a_value_need_not_be_clone_and_pre_build_runs_on_the_result() {
    #[derive(Default, Debug)]
    struct Socket(u32);

    #[derive(beans::Bean, Debug)]
    struct Peer {
        #[bean(id)]
        id: u32,
        #[bean(range = 1..)]
        port: u16,
        #[bean(skip)]
        socket: Socket,
    }

    let mut peers = vec![Peer {
        id: 1,
        port: 1,
        socket: Socket(7),
    }];
    api::replace(&mut peers, r#"[{"id":2,"port":2},{"id":1,"port":3}]"#).unwrap();
    assert_eq!(
        told(api::replace(&mut peers, r#"[{"id":1,"port":0}]"#)),
        ["/0/port range"]
    );
    let all: Vec<_> = peers
        .iter()
        .map(|peer| (peer.port, peer.socket.0))
        .collect();
    assert_eq!(all, [(2, 0), (3, 7)]);

    stored! {
        #[bean(pre_build = |square: &mut Square| square.area = square.side * square.side)]
        struct Square { side: u32, #[bean(server_owned, default)] area: u32 }
    }
    let square: Square = api::create(r#"{"side":2}"#, Ok).unwrap();
    assert_eq!(
        square.after(Merge(r#"{"side":3}"#)).unwrap(),
        Square { side: 3, area: 9 }
    );
}

#[test]
fn what_a_patch_leaves_alone_is_not_read_again() {
    stored! { struct Probe { name: String, reading: f64, unset: Option<Option<u8>> } }
    let probe = Probe {
        name: "a".into(),
        reading: f64::INFINITY,
        unset: Some(None),
    };
    assert_eq!(
        probe.after(Merge(r#"{"name":"b"}"#)).unwrap(),
        Probe {
            name: "b".into(),
            ..probe
        }
    );
}
