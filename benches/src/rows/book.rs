//! Jobs on a whole book.

use std::hint::black_box;
use std::rc::Rc;

use super::changes::diff;
use super::codec::{Codec, format, plain_json, text};
use crate::data::{self, Book};
use crate::race::{Race, runner};

pub fn races(people: usize) -> Vec<Race> {
    let book = Rc::new(data::book(people));
    let edited = data::edited(&book);
    let mut longer = edited.clone();
    longer.people.insert(0, data::person(0));
    let changes = people / 100 + 1;
    let mut races = vec![
        equal(&book),
        diff("diff with ids", 2.0, &book.people, &longer.people, changes),
        diff(
            "diff without ids",
            4.0,
            &data::strangers(&book),
            &data::strangers(&longer),
            changes,
        ),
        patch(&book, &edited),
    ];
    races.extend(plain_json(
        &book,
        [("write plain JSON", 1.0), ("read plain JSON", 1.3)],
    ));
    races.extend(format(
        &book,
        [("write binary", 1.3), ("read binary", 1.3)],
        Codec {
            name: "beans",
            write: |book| beans::binary::to_vec(book).expect("it is written"),
            read: |bytes| beans::binary::from_slice(bytes).expect("it is read"),
        },
        Codec {
            name: "rmp-serde",
            write: |book| rmp_serde::to_vec_named(book).expect("it is written"),
            read: |bytes| rmp_serde::from_slice(bytes).expect("it is read"),
        },
    ));
    races.extend(format(
        &book,
        [("write XML", 0.8), ("read XML", 0.8)],
        Codec {
            name: "beans",
            write: |book| {
                beans::xml::to_string(book)
                    .expect("it is written")
                    .into_bytes()
            },
            read: |bytes| beans::xml::from_slice(bytes).expect("it is read"),
        },
        Codec {
            name: "quick-xml",
            write: |book| {
                quick_xml::se::to_string(book)
                    .expect("it is written")
                    .into_bytes()
            },
            read: |bytes| quick_xml::de::from_str(text(bytes)).expect("it is read"),
        },
    ));
    races
}

fn equal(book: &Rc<Book>) -> Race {
    let pair = Rc::new((Book::clone(book), Book::clone(book)));
    assert!(beans::equal(&pair.0, &pair.1));
    let same_pair = pair.clone();
    let runners = vec![
        runner("beans", move || beans::equal(black_box(&pair.0), &pair.1)),
        runner("derived `PartialEq`", move || {
            *black_box(&same_pair.0) == same_pair.1
        }),
    ];
    Race {
        work: "`equal`",
        target: 1.2,
        runners,
    }
}

fn patch(book: &Rc<Book>, edited: &Book) -> Race {
    let there = beans::diff(&**book, edited).to_patch();
    let (mut patches, mut target, book) =
        ([there.invert(), there], Book::clone(book), book.clone());
    let apply = move || {
        patches.reverse();
        patches[0].apply(&mut target).expect("it applies");
    };
    let runners = vec![
        runner("beans", apply),
        runner("`clone`", move || Book::clone(&book)),
    ];
    Race {
        work: "apply a patch to 1% of the people",
        target: 0.05,
        runners,
    }
}
