//! BSON documents and field names.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, SystemTime};

use beans::bson::{field, from_bson, from_document, from_document_with, to_bson, to_document};
use beans::prelude::*;
use beans::{ErrorKind, Model, ReadOptions, Value};
use bson::oid::ObjectId;
use bson::{Bson, DateTime, Document, bson, doc};

use super::samples::*;

const STORED: &[u8] = include_bytes!("../../fixtures/bson/order.bson");

#[test]
fn a_stored_document_is_still_read_and_written() {
    let stored = Document::from_reader(STORED).unwrap();
    assert_eq!(from_document::<Order>(&stored).unwrap(), order());
    assert_eq!(to_document(&order()).unwrap().to_vec().unwrap(), STORED);
    assert_eq!(
        to_document(&from_document::<Value>(&stored).unwrap()).unwrap(),
        stored
    );
}

#[test]
fn every_shape_comes_back() {
    for value in (0..50).map(everything) {
        let bytes = to_document(&value).unwrap().to_vec().unwrap();
        let document = Document::from_reader(&bytes[..]).unwrap();
        assert_eq!(from_document::<Everything>(&document).unwrap(), value);
    }
    let by_figure = BTreeMap::from([
        (Figure::Dot, Some(Vec::<u8>::new())),
        (Figure::Circle(1), None),
    ]);
    let back: BTreeMap<_, _> = from_bson(&to_bson(&by_figure).unwrap()).unwrap();
    assert_eq!(back, by_figure);
}

#[test]
fn instants_are_dates_and_none_is_rounded() {
    fn check<T: Modeled + std::fmt::Debug + PartialEq>(instant: T) {
        let date = Bson::from(DateTime::from_millis(-1500));
        assert_eq!(to_bson(&instant).unwrap(), date);
        assert_eq!(from_bson::<T>(&date).unwrap(), instant);
    }
    check(SystemTime::UNIX_EPOCH - Duration::from_millis(1500));
    check(chrono::DateTime::from_timestamp_millis(-1500).unwrap());
    check("1969-12-31T23:59:58.5Z".parse::<jiff::Timestamp>().unwrap());
    for unfit in [Duration::from_micros(1), Duration::from_secs(1 << 38)] {
        assert_eq!(
            to_bson(&(SystemTime::UNIX_EPOCH + unfit))
                .unwrap_err()
                .kind(),
            ErrorKind::Conversion
        );
    }
}

#[test]
fn a_number_that_does_not_fit_is_an_error() {
    #[derive(Bean)]
    struct Hidden(#[bean(secret)] u64, u8);

    let error = to_bson(&vec![0, u64::MAX]).unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Conversion, &path![1])
    );
    assert!(to_bson(&i128::MIN).is_err());
    assert_eq!(
        to_bson(&i128::from(i64::MIN)).unwrap(),
        Bson::Int64(i64::MIN)
    );
    assert!(
        to_bson(&Hidden(u64::MAX, 0))
            .unwrap_err()
            .to_string()
            .ends_with("found ***")
    );
    assert_eq!(
        from_bson::<u8>(&bson!(256)).unwrap_err().kind(),
        ErrorKind::Conversion
    );
}

#[test]
fn none_is_left_out_unless_that_would_mean_a_default() {
    #[derive(Bean, Debug, PartialEq)]
    struct Options {
        plain: Option<u8>,
        #[bean(default = Some(3))]
        defaulted: Option<u8>,
    }
    let none = Options {
        plain: None,
        defaulted: None,
    };
    assert_eq!(to_document(&none).unwrap(), doc! { "defaulted": null });
    assert_eq!(
        from_document::<Options>(&doc! { "defaulted": null }).unwrap(),
        none
    );
    assert_eq!(
        to_bson(&Some(None::<u8>)).unwrap_err().kind(),
        ErrorKind::Conversion
    );
}

#[test]
fn reading_checks_migrates_and_passes_over_the_servers_id() {
    assert_refuses_bad_account(
        &from_document::<Account>(&to_document(&bad_account()).unwrap()).unwrap_err(),
    );
    let lee: Renamed = from_document(&doc! { "_id": ObjectId::new(), "surname": "Lee" }).unwrap();
    assert_eq!(
        to_document(&lee).unwrap(),
        doc! { "@version": 2_i64, "last_name": "Lee" }
    );
    assert_eq!(
        from_document::<Renamed>(&to_document(&lee).unwrap()).unwrap(),
        lee
    );
    assert_eq!(
        from_bson::<Switch>(&to_bson(&Switch::Enabled).unwrap()).unwrap(),
        Switch::Enabled
    );

    let extra = doc! { "amount": 1, "other": 2 };
    assert_eq!(
        from_document::<Limit>(&extra).unwrap_err().kind(),
        ErrorKind::UnknownProperty
    );
    let lenient = ReadOptions::new().ignore_unknown();
    assert!(
        from_document_with::<Limit>(&doc! { "amount": 1, "other": Bson::MaxKey }, &lenient).is_ok()
    );
    assert!(from_document_with::<Renamed>(&doc! { "surname": Bson::MaxKey }, &lenient).is_err());
}

#[test]
fn an_object_id_with_a_text_model_stays_an_object_id() {
    #[derive(Bean)]
    struct Stored {
        #[bean(rename = "_id", model = Model::text(ObjectId::to_string, |text| text.parse()))]
        id: ObjectId,
    }
    let document = doc! { "_id": ObjectId::new() };
    assert_eq!(
        to_document(&from_document::<Stored>(&document).unwrap()).unwrap(),
        document
    );
}

#[test]
fn a_key_never_becomes_an_operator() {
    let with_key = |key: &str| BTreeMap::from([(key.to_owned(), 1)]);
    assert_eq!(
        to_bson(&with_key("$ne")).unwrap_err().kind(),
        ErrorKind::Conversion
    );
    assert_eq!(
        to_bson(&[with_key("a\0")]).unwrap_err().path(),
        &path![0, "a\0"]
    );
    assert_eq!(
        to_bson(&[with_key("$a.b")]).unwrap(),
        bson!([{ "$a.b": 1 }])
    );
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    #[derive(Bean, Debug)]
    struct Loop(Option<Box<Loop>>);

    assert_eq!(
        from_document::<Chain>(&to_document(&chain(100)).unwrap()).unwrap(),
        chain(100)
    );
    assert_eq!(
        to_document(&chain(101)).unwrap_err().kind(),
        ErrorKind::Limit
    );
    let deep = (1..256).fold(doc! {}, |next, _| doc! { "next": next });
    assert_eq!(
        from_document::<Chain>(&deep).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        from_document_with::<Chain>(&deep, &ReadOptions::new().max_depth(256)).unwrap(),
        chain(256)
    );
    let by_text = beans::set_str(&mut Loop(None), "", "1");
    assert_eq!(by_text.unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        from_bson::<Loop>(&bson!(1)).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[derive(Bean)]
#[bean(rename_all = "camelCase", derived(size: usize))]
struct Shop {
    main_account: Option<Account>,
    figures: Vec<Figure>,
    stock: BTreeMap<String, Limit>,
    by_figure: BTreeMap<Figure, u8>,
    tags: BTreeSet<String>,
    logo: Vec<u8>,
    switch: Switch,
    gapped: Gapped,
    meters: Meters,
}

impl Shop {
    fn size(&self) -> usize {
        self.stock.len()
    }
}

#[test]
fn a_query_names_the_field_in_which_its_value_is_stored() {
    let shop = Shop::meta();
    let names = [
        (
            field(shop.main_account().some().limits().at(1).amount()),
            "mainAccount.limits.1.amount",
        ),
        (
            field(shop.figures().each().r#box().wide()),
            "figures.Box.wide",
        ),
        (field(shop.figures().at(0).circle()), "figures.0.Circle"),
        (
            field(shop.stock().key("nail").amount()),
            "stock.nail.amount",
        ),
        (field(shop.tags().each()), "tags"),
        (field(shop.switch().dimmed()), "switch.Switch.Dimmed"),
        (field(shop.gapped()._2()), "gapped.1"),
        (field(shop.meters()._0()), "meters"),
    ];
    for (name, expected) in names {
        assert_eq!(name.unwrap(), expected);
    }
}

#[test]
fn a_query_that_no_field_name_can_spell_is_refused() {
    let shop = Shop::meta();
    let keys = ["a.b", "$where", "", "a\0"].map(|key| field(shop.stock().key(key).amount()));
    let others = [
        field(shop.stock().each()),
        field(shop.by_figure().key(Figure::Dot)),
        field(shop.logo().at(0)),
        field(shop),
    ];
    for refused in keys.into_iter().chain(others) {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Conversion);
    }
}

#[test]
fn no_name_leads_into_each_array_of_an_array() {
    #[derive(Bean)]
    struct Grid {
        rows: Vec<Vec<i32>>,
        sets: Vec<Option<BTreeSet<i32>>>,
        pairs: Vec<Gapped>,
    }
    let grid = Grid::meta();
    for refused in [
        field(grid.rows().each().each()),
        field(grid.rows().each().at(1)),
        field(grid.sets().each().some().each()),
        field(grid.pairs().each()._2()),
    ] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Conversion);
    }
    assert_eq!(field(grid.rows().each()).unwrap(), "rows");
    assert_eq!(field(grid.rows().at(1).each()).unwrap(), "rows.1");
    assert_eq!(field(grid.rows().at(1).at(0)).unwrap(), "rows.1.0");
    assert_eq!(field(grid.pairs().at(0)._2()).unwrap(), "pairs.0.1");
}

#[test]
fn any_root_passes_over_the_servers_id_and_keeps_its_own() {
    #[derive(Bean, Debug, PartialEq)]
    struct Wrap<T>(T);
    #[derive(Bean, Debug, PartialEq)]
    #[bean(version = 2)]
    struct Later(BTreeMap<String, Value>);
    #[derive(Bean, Debug, PartialEq)]
    struct Open {
        #[bean(flatten)]
        rest: BTreeMap<String, i32>,
    }
    #[derive(Bean, Debug, PartialEq)]
    struct Own {
        _id: i32,
    }
    fn check<T: Modeled + std::fmt::Debug + PartialEq>(value: T) {
        let mut stored = doc! { "_id": ObjectId::new() };
        stored.extend(to_document(&value).unwrap());
        assert_eq!(from_document::<T>(&stored).unwrap(), value);
    }
    let counts = |key: &str| BTreeMap::from([(key.to_owned(), 4)]);
    for key in ["nails", "_id"] {
        check(counts(key));
        check(Wrap(Some(counts(key))));
        check(Open { rest: counts(key) });
        check(BTreeMap::from([(key.to_owned(), ObjectId::new().to_hex())]));
    }
    check(Wrap(Limit { amount: 1 }));
    check(Some(Box::new(Limit { amount: 1 })));
    check(Some(Wrap(Own { _id: 7 })));
    check(Later(BTreeMap::new()));

    let by_year = doc! { "_id": "shop", "2024": 4 };
    assert_eq!(
        from_document::<BTreeMap<u16, u8>>(&by_year).unwrap().len(),
        1
    );
    assert!(from_document::<Limit>(&doc! { "_id": Bson::MaxKey, "amount": 1 }).is_ok());
    let any = doc! { "_id": ObjectId::new() };
    let kept: BTreeMap<String, Value> = from_document(&any).unwrap();
    assert_eq!(to_document(&kept).unwrap(), any);
}

#[test]
fn the_limit_counts_the_documents_and_arrays_that_are_written() {
    #[derive(Bean)]
    enum Tree {
        Leaf,
        Node { next: Box<Tree> },
    }
    #[derive(Bean)]
    struct Linked {
        next: Link,
    }
    #[derive(Bean)]
    struct Link(Option<Box<Linked>>);
    #[derive(Bean)]
    struct Pairs(BTreeMap<(u8, u8), Pairs>);
    #[derive(Bean)]
    struct Loop(Vec<Loop>, Vec<u8>);

    fn check<T: Modeled>(levels_each: usize, end: impl Fn() -> T, wrap: impl Fn(T) -> T) {
        fn levels(bson: &Bson) -> usize {
            match bson {
                Bson::Array(parts) => 1 + parts.iter().map(levels).max().unwrap_or(0),
                Bson::Document(parts) => 1 + parts.values().map(levels).max().unwrap_or(0),
                _ => 0,
            }
        }
        let most = (100 - levels(&to_bson(&end()).unwrap())) / levels_each;
        let deepest = (0..most).fold(end(), |inner, _| wrap(inner));
        let written = to_bson(&deepest).unwrap();
        assert!((101 - levels_each..=100).contains(&levels(&written)));
        assert!(beans::equal(&from_bson::<T>(&written).unwrap(), &deepest));
        assert_eq!(
            to_bson(&wrap(deepest)).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
    check(2, || Tree::Leaf, |next| Tree::Node { next: next.into() });
    check(
        1,
        || Linked { next: Link(None) },
        |next| Linked {
            next: Link(Some(next.into())),
        },
    );
    check(
        2,
        || Pairs([].into()),
        |next| Pairs([((0, 0), next)].into()),
    );
    check(
        2,
        || Loop(vec![], vec![1]),
        |next| Loop(vec![next], vec![1]),
    );
}

#[test]
fn a_date_outside_the_years_of_its_text_is_an_error() {
    const LAST: i64 = 253_402_300_799_999;
    for millis in [
        400_000_000_000_000,
        LAST + 1,
        i64::MAX,
        -70_000_000_000_000,
        i64::MIN,
    ] {
        let date = Bson::from(DateTime::from_millis(millis));
        for error in [
            from_bson::<SystemTime>(&date).err(),
            from_bson::<chrono::DateTime<chrono::Utc>>(&date).err(),
            from_bson::<Value>(&date).err(),
        ] {
            assert_eq!(error.unwrap().kind(), ErrorKind::Conversion);
        }
    }
    let last: chrono::DateTime<chrono::Utc> =
        from_bson(&DateTime::from_millis(LAST).into()).unwrap();
    assert_eq!(last.timestamp_millis(), LAST);
}

#[test]
fn what_no_model_holds_is_refused_only_where_it_is_read() {
    #[derive(Bean, Debug)]
    #[bean(ignore_unknown)]
    struct Lenient {
        amount: Option<u8>,
    }
    let stamp = bson::Timestamp {
        time: 1,
        increment: 1,
    };
    assert!(from_document::<Lenient>(&doc! { "amount": 1, "seen": stamp }).is_ok());
    let error = from_document::<Lenient>(&doc! { "amount": stamp }).unwrap_err();
    assert_eq!(
        error.to_string(),
        "amount: no model holds this BSON Timestamp"
    );
}

#[test]
fn the_types_of_the_bson_crate_stay_its_own_as_opaque_fields() {
    #[derive(Bean)]
    struct Stored {
        #[bean(opaque)]
        id: ObjectId,
        #[bean(opaque)]
        rest: Document,
    }
    let (id, uuid) = (ObjectId::new(), bson::Uuid::from_bytes([7; 16]));
    let bytes = to_bson(&vec![1_u8, 2]).unwrap();
    let stored = doc! { "id": id, "rest": { "id": id, "uuid": uuid, "bytes": bytes } };
    let read: Stored = from_document(&stored).unwrap();
    assert_eq!(&read.rest, stored.get_document("rest").unwrap());
    assert_eq!(to_document(&read).unwrap(), stored);
}
