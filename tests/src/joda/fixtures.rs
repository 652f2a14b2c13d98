//! Documents that every release must open. Add to them; never change one.

use std::collections::{BTreeMap, BTreeSet};

use beans::{Bean, Value};

use crate::formats::Format;

#[derive(Bean)]
#[bean(name = "com.example.Drawing", rename_all = "camelCase")]
pub(super) struct Drawing {
    title: String,
    author: Option<String>,
    thumbnail: Vec<u8>,
    scale: f64,
    serial: i128,
    shapes: Vec<Option<Shape>>,
    layers: BTreeMap<u32, BTreeSet<String>>,
    labels: BTreeMap<(i32, i32), char>,
    grid: Option<Option<u8>>,
    #[bean(rename = "page size")]
    page: Page,
    extra: Value,
}

#[derive(Bean)]
enum Shape {
    #[bean(default)]
    Dot(Dot),
    Circle(Circle),
    Square {
        side: u32,
    },
    Line(i32, i32),
    Label(String),
    Hidden,
}

#[derive(Bean)]
#[bean(name = "com.example.Dot")]
struct Dot {
    x: i32,
}

#[derive(Bean)]
#[bean(name = "com.example.round.Circle")]
struct Circle {
    radius: f32,
}

#[derive(Bean)]
#[bean(name = "com.example.Page", version = 2, migrate = unchanged)]
struct Page {
    width: u16,
}

fn unchanged(_page: &mut Value, _from: u32) -> beans::Result<()> {
    Ok(())
}

pub(super) fn drawing() -> Drawing {
    Drawing {
        title: "Café <plan> & more".into(),
        author: None,
        thumbnail: vec![0, 1, 254, 255],
        scale: 1e7,
        serial: i128::MAX,
        shapes: vec![
            Some(Shape::Dot(Dot { x: -300 })),
            Some(Shape::Circle(Circle { radius: 1.5 })),
            Some(Shape::Circle(Circle {
                radius: f32::INFINITY,
            })),
            Some(Shape::Square { side: 70_000 }),
            Some(Shape::Line(1, 2)),
            Some(Shape::Label("north".into())),
            Some(Shape::Hidden),
            None,
        ],
        layers: BTreeMap::from([(1, BTreeSet::from(["walls".into()])), (2, BTreeSet::new())]),
        labels: BTreeMap::from([((0, 1), 'A')]),
        grid: Some(None),
        page: Page { width: 210 },
        extra: Value::from_iter([Value::from(7_i64), true.into(), "text".into()]),
    }
}

pub(super) const XML: &str = include_str!("../../fixtures/joda/drawing.xml");
pub(super) const JSON: &str = include_str!("../../fixtures/joda/drawing.json");
const FIXTURES: [(Format, &[u8]); 3] = [
    (Format::Xml, XML.as_bytes()),
    (Format::JodaJson, JSON.as_bytes()),
    (
        Format::Binary,
        include_bytes!("../../fixtures/joda/drawing.bin"),
    ),
];

#[test]
fn each_fixture_opens() {
    for (_, document) in FIXTURES {
        beans::assert_same!(beans::from_slice::<Drawing>(document).unwrap(), drawing());
    }
}

#[test]
fn each_fixture_is_what_the_writer_gives() {
    for (format, document) in FIXTURES {
        let written = format.write_pretty(&drawing()).unwrap();
        assert_eq!(
            written.escape_ascii().to_string(),
            document.escape_ascii().to_string()
        );
    }
}

#[test]
fn streams_hold_the_same_documents() {
    let many: Vec<_> = (0..200).map(|_| drawing()).collect();
    let mut streams = [const { Vec::new() }; 3];
    beans::xml::to_writer(&mut streams[0], &many).unwrap();
    beans::joda_json::to_writer(&mut streams[1], &many).unwrap();
    beans::binary::to_writer(&mut streams[2], &many).unwrap();
    for ((format, _), stream) in FIXTURES.iter().zip(&streams) {
        assert!(*stream == format.write(&many).unwrap());
    }
    beans::assert_same!(
        beans::binary::from_reader::<Vec<Drawing>>(&*streams[2]).unwrap(),
        many
    );
}
