//! A stored bean reads back, and a filter from `field` finds it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::time::{Duration, SystemTime};

use beans::bson::{field, from_document, to_bson, to_document, update};
use beans::prelude::*;
use bson::{Bson, doc};
use rust_decimal::Decimal;

use crate::bson_store::collection;
use crate::samples::*;

fn assert_reads_back<T: Modeled + Debug + PartialEq>(value: T) {
    let all = collection("stored");
    let id = all
        .insert_one(to_document(&value).unwrap())
        .run()
        .unwrap()
        .inserted_id;
    let stored = all.find_one(doc! { "_id": id }).run().unwrap().unwrap();
    assert_eq!(from_document::<T>(&stored).unwrap(), value);
}

#[test]
fn what_is_stored_reads_back() {
    #[derive(Bean, Debug, PartialEq)]
    struct Wrap(Limit);

    (0..30).map(everything).for_each(assert_reads_back);
    assert_reads_back(order());
    // In a debug build, the driver's own reader needs more than a thread's default stack for it.
    let roomy = std::thread::Builder::new().stack_size(32 << 20);
    roomy
        .spawn(|| assert_reads_back(chain(100)))
        .unwrap()
        .join()
        .unwrap();
    assert_reads_back(Renamed {
        last_name: "Lee".into(),
    });
    assert_reads_back(Switch::Dimmed(3));
    assert_reads_back(Figure::Line(1, 2));
    assert_reads_back(Wrap(Limit { amount: 1 }));
    assert_reads_back(Some(Limit { amount: 1 }));
    for key in ["nails", "_id", "a.b", ""] {
        assert_reads_back(BTreeMap::from([(key.to_owned(), 4)]));
    }
}

#[derive(Bean, Clone)]
#[bean(rename_all = "camelCase")]
struct Shop {
    unit_price: Decimal,
    opened: SystemTime,
    key: uuid::Uuid,
    figures: Vec<Figure>,
    stock: BTreeMap<String, Limit>,
    tags: BTreeSet<String>,
    switch: Switch,
    rows: Vec<Vec<i32>>,
    addr: Addr,
}

#[derive(Bean, Clone)]
struct Addr {
    flat: Option<i32>,
    city: String,
}

/// Every leaf differs with `n`.
fn shop(n: u8) -> Shop {
    let cell = |at: i32| i32::from(n) * 10 + at;
    Shop {
        unit_price: Decimal::new(950 * i64::from(n), 2),
        opened: SystemTime::UNIX_EPOCH + Duration::from_millis(n.into()),
        key: uuid::Uuid::from_u128(n.into()),
        figures: vec![
            Figure::Circle(n.into()),
            Figure::Box {
                wide: n.into(),
                label: None,
            },
            Figure::Line(0, n as i8),
        ],
        stock: [("nail".into(), Limit { amount: n.into() })].into(),
        tags: [format!("t{n}"), "all".into()].into(),
        switch: Switch::Dimmed(n),
        rows: vec![vec![cell(1), cell(2)], vec![cell(3), cell(4)]],
        addr: Addr {
            flat: None,
            city: format!("c{n}"),
        },
    }
}

#[test]
fn a_filter_finds_the_bean_that_has_the_value_and_no_other() {
    let (all, meta, wanted) = (collection("filters"), Shop::meta(), shop(2));
    all.insert_many((1..=3).map(|n| to_document(&shop(n)).unwrap()))
        .run()
        .unwrap();
    let found = |name: &str, value: Bson| {
        let stored = all.find(doc! { name: value }).run().unwrap();
        let shops = stored.map(|stored| from_document::<Shop>(&stored.unwrap()).unwrap());
        shops.map(|shop| shop.addr.city).collect::<Vec<_>>()
    };
    for (name, value) in [
        (field(meta.unit_price()), to_bson(&wanted.unit_price)),
        (
            field(meta.unit_price()),
            Ok(doc! { "$gt": 10, "$lt": 20 }.into()),
        ),
        (field(meta.opened()), to_bson(&wanted.opened)),
        (field(meta.key()), to_bson(&wanted.key)),
        (field(meta.figures().each()), to_bson(&Figure::Circle(2))),
        (field(meta.figures().at(0).circle()), to_bson(&2)),
        (field(meta.figures().each().r#box().wide()), to_bson(&2)),
        (field(meta.figures().each().line()._1()), to_bson(&2)),
        (field(meta.stock().key("nail").amount()), to_bson(&2)),
        (field(meta.tags().each()), Ok("t2".into())),
        (field(meta.switch().dimmed()), to_bson(&2)),
        (field(meta.rows().each()), to_bson(&wanted.rows[1])),
        (
            field(meta.rows().at(1).each()),
            Ok(doc! { "$elemMatch": { "$eq": 24 } }.into()),
        ),
        (field(meta.rows().at(1).at(0)), to_bson(&23)),
    ] {
        let name = name.unwrap();
        assert_eq!(found(&name, value.unwrap()), ["c2"], "{name}");
    }
    // Why `field` has no name for `each().each()` and `each().at(1)`.
    assert!(found("rows", 21.into()).is_empty());
    assert!(found("rows.1", 22.into()).is_empty());
    // Why the manual has `$elemMatch` for a name that ends in an index.
    assert!(found("rows.1", 24.into()).is_empty());
}

#[test]
fn after_an_update_a_filter_by_field_finds_what_one_by_a_whole_struct_misses() {
    let (all, before, mut after) = (collection("order"), shop(1), shop(1));
    after.addr.flat = Some(2);
    all.insert_one(to_document(&before).unwrap()).run().unwrap();
    all.update_one(doc! {}, update(&beans::diff(&before, &after)).unwrap())
        .run()
        .unwrap();
    let count = |name: beans::Result<String>, value: Bson| {
        all.count_documents(doc! { name.unwrap(): value })
            .run()
            .unwrap()
    };
    assert_eq!(count(field(Shop::meta().addr().flat()), 2.into()), 1);
    assert_eq!(
        count(field(Shop::meta().addr()), to_bson(&after.addr).unwrap()),
        0
    );
}
