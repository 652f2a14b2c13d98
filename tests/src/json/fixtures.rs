//! Stored documents that every later release must open. They are never edited, only added to.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use beans::{Value, json, prelude::*};

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2, migrate = rename_owner)]
struct Shelf {
    keeper: String,
    books: Vec<Book>,
    loans: BTreeMap<u32, Duration>,
    places: BTreeMap<(u8, u8), String>,
    topics: BTreeSet<String>,
    state: State,
}

#[derive(Bean, Debug, PartialEq)]
struct Book {
    number: u64,
    title: String,
    price: Option<f64>,
    binding: Binding,
}

#[derive(Bean, Debug, PartialEq)]
enum Binding {
    Paper,
    Cloth(String),
    Boxed { volumes: u8 },
}

#[derive(Bean, Debug, PartialEq)]
#[bean(version = 2)]
enum State {
    Open,
    Closed,
}

fn rename_owner(shelf: &mut Value, _from: u32) -> beans::Result<()> {
    let owner = shelf.remove("owner").unwrap_or_default();
    shelf.insert("keeper", owner).map(drop)
}

fn shelf() -> Shelf {
    let book = |number, title: &str, price, binding| Book {
        number,
        title: title.into(),
        price,
        binding,
    };
    Shelf {
        keeper: "Zoë".into(),
        books: vec![
            book(1, "Tides", Some(12.5), Binding::Paper),
            book(2, "On \"Moss\"", None, Binding::Cloth("green".into())),
            book(u64::MAX, "Atlas", Some(1e-7), Binding::Boxed { volumes: 3 }),
        ],
        loans: [(2, Duration::new(86_400, 5))].into(),
        places: [((1, 4), "top".into())].into(),
        topics: ["maps".into(), "sea".into()].into(),
        state: State::Open,
    }
}

const CURRENT: &str = include_str!("../../fixtures/json/shelf-v2.json");

#[test]
fn stored_documents_open_and_the_current_one_is_written_the_same() {
    for text in [include_str!("../../fixtures/json/shelf-v1.json"), CURRENT] {
        assert_eq!(json::from_str::<Shelf>(text).unwrap(), shelf());
    }
    assert!(
        json::to_string_pretty(&shelf())
            .unwrap()
            .lines()
            .eq(CURRENT.lines())
    );
}

#[test]
fn stored_patches_apply() {
    let mut edited = shelf();
    json::apply_patch(
        &mut edited,
        include_str!("../../fixtures/json/shelf-patch.json"),
    )
    .unwrap();
    json::apply_merge_patch(
        &mut edited,
        include_str!("../../fixtures/json/shelf-merge-patch.json"),
    )
    .unwrap();
    let mut expected = Shelf {
        keeper: "Max".into(),
        loans: BTreeMap::new(),
        state: State::Closed,
        ..shelf()
    };
    expected.books[2].binding = Binding::Boxed { volumes: 4 };
    expected.books.swap(0, 1);
    assert_eq!(edited, expected);
}
