//! The shapes that `#[bean(…)]` can ask for with no serde, and what paths make of them.

use beans::prelude::*;
use beans::{ErrorKind, Path, json};
use bson::doc;

#[derive(Bean, Clone, Debug, PartialEq)]
struct Entity {
    #[bean(id)]
    id: u32,
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(tag = "type")]
enum Shape {
    Circle {
        radius: u32,
    },
    Of(Entity),
    #[bean(other)]
    Unknown,
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(tag = "t", content = "c")]
enum Fill {
    Grey(u32),
    Pattern { gap: u32 },
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(untagged)]
enum Width {
    Points(u32),
    Named(String),
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Span {
    from: u32,
    to: u32,
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Figure {
    #[bean(flatten)]
    base: Entity,
    shape: Shape,
    fill: Fill,
    width: Width,
    #[bean(default, skip_serializing_if = Vec::is_empty)]
    tags: Vec<String>,
    #[bean(flatten)]
    span: Option<Span>,
}

const TEXT: &str = r#"{"id":1,"shape":{"type":"Circle","radius":2},"fill":{"t":"Pattern","c":{"gap":3}},"width":4}"#;

fn figure() -> Figure {
    json::from_str(TEXT).unwrap()
}

fn with(member: &str) -> String {
    format!("{{{member},{}", &TEXT[1..])
}

#[test]
fn unknown_members_are_still_refused() {
    assert_eq!(json::to_string(&figure()).unwrap(), TEXT);
    for text in [
        with(r#""idd":1"#),
        TEXT.replace("\"radius\"", "\"r\":1,\"radius\""),
        TEXT.replace("\"c\"", "\"d\":1,\"c\""),
    ] {
        assert_eq!(
            json::from_str::<Figure>(&text).unwrap_err().kind(),
            ErrorKind::UnknownProperty,
            "{text}"
        );
    }
    let error = json::apply_merge_patch(&mut figure(), r#"{"idd":1}"#).unwrap_err();
    assert!(error.to_string().contains("did you mean `id`?"), "{error}");
}

#[test]
fn half_of_a_flattened_option_is_not_dropped_in_silence() {
    let error = json::from_str::<Figure>(&with(r#""from":1"#)).unwrap_err();
    assert_eq!(error.path().to_string(), "span.to");
    let mut value = figure();
    assert!(json::apply_merge_patch(&mut value, r#"{"from":1}"#).is_err());
    json::apply_merge_patch(&mut value, r#"{"from":1,"to":2}"#).unwrap();
    assert_eq!(value.span, Some(Span { from: 1, to: 2 }));
    json::apply_merge_patch(&mut value, r#"{"from":null,"to":null}"#).unwrap();
    assert_eq!(value, figure());
}

#[test]
fn a_type_can_pass_over_unknown_members_by_itself() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(ignore_unknown)]
    struct Open {
        entity: Entity,
    }

    let mut open: Open = json::from_str(r#"{"x":[],"entity":{"id":1}}"#).unwrap();
    json::apply_merge_patch(&mut open, r#"{"y":1,"z":null}"#).unwrap();
    assert_eq!(
        beans::xml::from_str::<Open>("<bean><x>1</x><entity><id>1</id></entity></bean>").unwrap(),
        open
    );
    assert!(json::from_str::<Open>(r#"{"entity":{"id":1,"x":[]}}"#).is_err());
}

#[test]
fn paths_follow_the_structure_and_find_a_flattened_property_by_its_own_name() {
    let mut value = figure();
    assert_eq!(Figure::meta().base().id().get(&value), &1);
    beans::set(&mut value, "id", 5).unwrap();
    beans::set_str(&mut value, "width", "thin").unwrap();
    assert_eq!(beans::get_as::<u32>(&value, "base.id").unwrap(), &5);
    assert_eq!(
        Path::parse("id")
            .unwrap()
            .compile::<Figure>()
            .unwrap()
            .get_as::<u32>(&value)
            .unwrap(),
        &5
    );
    assert_eq!(value.width, Width::Named("thin".into()));
    assert!(beans::get(&vec![value], "[id=5].shape.radius").is_ok());
}

#[test]
fn bson_names_follow_the_document() {
    let (old, root) = (figure(), Figure::meta());
    assert_eq!(beans::bson::field(root.base().id()).unwrap(), "id");
    assert_eq!(
        beans::bson::field(root.shape().circle().radius()).unwrap(),
        "shape.radius"
    );
    assert_eq!(
        beans::bson::field(root.shape().of().id()).unwrap(),
        "shape.id"
    );
    assert_eq!(
        beans::bson::field(root.fill().pattern().gap()).unwrap(),
        "fill.c.gap"
    );
    assert_eq!(beans::bson::field(root.width().points()).unwrap(), "width");
    let new = Figure {
        base: Entity { id: 2 },
        fill: Fill::Pattern { gap: 4 },
        tags: vec!["a".into()],
        ..figure()
    };
    let update = beans::bson::update(&beans::diff(&old, &new)).unwrap();
    assert_eq!(
        update,
        doc! { "$set": { "id": 2_i64, "fill.c.gap": 4_i64, "tags": ["a"] } }
    );
}

#[test]
fn a_template_sees_the_document() {
    let source = "{{ id }} {{ base.id }} {{ shape.type }} {{ shape.radius }} {{ fill.t }} {{ fill.c.gap }} {{ width }} {{ it | list }}";
    let (object, page) = (
        beans::minijinja::object(figure()),
        minijinja::Environment::new(),
    );
    let context = minijinja::context! { it => object.clone(), ..object };
    assert_eq!(
        page.render_str(source, context)
            .unwrap()
            .replace('\'', "\""),
        r#"1 1 Circle 2 Pattern 3 4 ["id", "shape", "fill", "width"]"#
    );
}
