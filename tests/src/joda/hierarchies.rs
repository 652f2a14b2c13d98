//! Trait objects as properties, enums built by hand, and classes that were renamed.

use std::rc::Rc;
use std::sync::{Arc, LazyLock};
use std::task::Poll;

use beans::{Bean, DynBean, ErrorKind, Kind, Model, ModelOf, Modeled, Patch, Value};

use crate::formats::{ALL, Format, JODA, assert_kept};

trait Shape: DynBean + Send + Sync {
    fn area(&self) -> f64;
}

#[derive(Bean, Debug)]
#[bean(name = "a.Square", alias = "old.Quad")]
struct Square {
    #[bean(range = 0.0..)]
    side: f64,
}

#[derive(Bean)]
#[bean(name = "a.Group")]
struct Group {
    shapes: Vec<Box<dyn Shape>>,
    shared: Option<Arc<dyn Shape>>,
}

#[derive(Bean)]
struct Blob {
    size: f64,
    #[bean(secret)]
    key: String,
}

impl Shape for Square {
    fn area(&self) -> f64 {
        self.side * self.side
    }
}

impl Shape for Group {
    fn area(&self) -> f64 {
        self.shapes.iter().map(|shape| shape.area()).sum()
    }
}

impl Shape for Blob {
    fn area(&self) -> f64 {
        self.size
    }
}

beans::implementors!(dyn Shape: Square, Group);

fn group(side: f64) -> Group {
    let inner = Group {
        shapes: vec![],
        shared: Some(Arc::new(Square { side })),
    };
    Group {
        shapes: vec![Box::new(Square { side }), Box::new(inner)],
        shared: None,
    }
}

fn blob(size: f64) -> Box<dyn Shape> {
    Box::new(Blob {
        size,
        key: "hunter2".into(),
    })
}

#[test]
fn a_trait_object_is_an_enum_of_its_listed_beans() {
    for model in [
        Box::<dyn Shape>::model(),
        Rc::<dyn Shape>::model(),
        Arc::<dyn Shape>::model(),
    ] {
        let meta = model.meta_bean().unwrap();
        let names: Vec<_> = meta.variants().map(|variant| variant.name()).collect();
        assert_eq!(
            (model.kind(), meta.name(), names),
            (Kind::Enum, "Shape", vec!["a.Square", "a.Group"])
        );
    }
    assert_eq!(
        beans::joda_json::to_string(&group(2.0)).unwrap(),
        r#"{"@bean":"a.Group","shapes":[{"@bean":"Square","side":2.0},{"@bean":"Group","shapes":[],"shared":{"@bean":"Square","side":2.0}}]}"#
    );
    assert_kept(group(2.0));
    assert_kept::<Rc<dyn Shape>>(Rc::new(Square { side: 1.0 }));
    let stored = beans::postcard::to_vec(&group(2.0)).unwrap();
    assert_eq!(
        beans::postcard::from_slice::<Group>(&stored)
            .unwrap()
            .area(),
        4.0
    );
}

#[test]
fn a_trait_object_is_changed_through_its_checks() {
    let mut changed = group(2.0);
    beans::set(&mut changed, "shapes[0].side", 3.0).unwrap();
    assert_eq!(
        beans::set(&mut changed, "shapes[1].shared.side", -1.0)
            .unwrap_err()
            .kind(),
        ErrorKind::Invalid
    );
    assert_eq!(
        beans::diff(&group(2.0).shapes[0], &changed.shapes[0]).to_string(),
        "side: 2.0 -> 3.0"
    );

    changed.shapes[1] = Box::new(Square { side: 1.0 });
    let patch = beans::diff(&group(2.0), &changed).to_patch();
    let patch: Patch = beans::json::from_str(&beans::json::to_string(&patch).unwrap()).unwrap();
    let mut patched = group(2.0);
    patch.apply(&mut patched).unwrap();
    assert_eq!(patched.area(), 10.0);
}

#[test]
fn a_shared_trait_object_is_copied_before_it_changes() {
    let first: Arc<dyn Shape> = Arc::new(Square { side: 2.0 });
    let mut second = first.clone();
    beans::set(&mut second, "side", 3.0).unwrap();
    assert_eq!((first.area(), second.area()), (4.0, 9.0));
}

#[test]
fn a_type_that_is_not_listed_compares_and_prints_and_no_writer_takes_it() {
    let square: Box<dyn Shape> = Box::new(Square { side: 1.0 });
    assert!(
        beans::equal(&blob(1.0), &blob(1.0)) && beans::hash(&blob(1.0)) == beans::hash(&blob(1.0))
    );
    assert!(
        beans::compare(&blob(1.0), &blob(2.0)).is_lt()
            && beans::compare(&square, &blob(0.0)).is_lt()
    );
    assert_eq!(
        beans::display(&blob(1.0)).to_string(),
        "Unlisted(Blob { size: 1.0, key: *** })"
    );
    assert!(
        beans::diff(&blob(1.0), &blob(2.0))
            .to_string()
            .contains("Blob { size: 2.0")
    );

    let group = Group {
        shapes: vec![blob(1.0)],
        shared: None,
    };
    let mut errors = Vec::from(ALL.map(|format| format.write(&group).unwrap_err()));
    errors.push(Format::Json.write(&Value::of(&group)).unwrap_err());
    errors.push(beans::postcard::to_vec(&group).unwrap_err());
    errors.push(beans::bson::to_document(&group).unwrap_err());
    for error in errors.iter().map(ToString::to_string) {
        assert!(
            error.contains("Blob is not listed") && !error.contains("hunter2"),
            "{error}"
        );
    }
    assert!(
        Format::JodaJson
            .refusal::<Box<dyn Shape>>(r#"{"@bean":"Blob"}"#)
            .to_string()
            .contains("Blob")
    );
}

#[derive(Bean)]
enum Figure {
    Square(Square),
    Group(Group),
}

#[test]
fn an_alias_follows_a_renamed_class() {
    let mut old = Value::bean("old.Quad");
    old.insert("side", 2.0).unwrap();
    for format in JODA {
        assert_eq!(format.convert::<Square>(&old).unwrap().side, 2.0);
        assert_eq!(format.convert::<Box<dyn Shape>>(&old).unwrap().area(), 4.0);
        assert!(matches!(format.convert(&old), Ok(Figure::Square(_))));
        assert!(
            format
                .convert::<Square>(&Value::bean("old.Oblong"))
                .unwrap_err()
                .to_string()
                .contains("a.Square")
        );
    }
    assert!(matches!(old.to(), Ok(Figure::Square(_))));
    assert!(
        beans::xml::to_string(&old.to::<Square>().unwrap())
            .unwrap()
            .contains("a.Square")
    );
}

static POLL: LazyLock<ModelOf<Poll<Vec<u16>>>> = LazyLock::new(|| {
    Model::enumeration("Poll")
        .unit("Pending", || Poll::Pending, Poll::is_pending)
        .variant("Ready", Poll::Ready, |poll| match poll {
            Poll::Ready(numbers) => Some(numbers),
            Poll::Pending => None,
        })
        .aliases(&["Done"])
        .build()
});

#[derive(Bean)]
struct Job {
    #[bean(model = POLL.clone())]
    state: Poll<Vec<u16>>,
}

#[test]
fn an_enum_built_by_hand_goes_wherever_a_derived_one_does() {
    assert_kept(Job {
        state: Poll::Pending,
    });
    assert_kept(Job {
        state: Poll::Ready(vec![1]),
    });
    let mut job: Job = beans::json::from_str(r#"{"state":{"Done":[1,2]}}"#).unwrap();
    beans::set(&mut job, "state[1]", 7).unwrap();
    assert_eq!(
        beans::json::to_string(&job).unwrap(),
        r#"{"state":{"Ready":[1,7]}}"#
    );
    assert!(
        beans::schema::of::<Job>()
            .unwrap()
            .to_string()
            .contains("Pending")
    );

    let ready = POLL.meta_bean().unwrap().variant("Ready").unwrap();
    let built: Poll<Vec<u16>> = ready
        .builder()
        .set("0", vec![3_u16])
        .unwrap()
        .build()
        .unwrap();
    assert_eq!(built, Poll::Ready(vec![3]));
    beans::set_str(&mut job, "state", "Pending").unwrap();
    assert!(
        ready
            .property("0")
            .unwrap()
            .get(&POLL.view(&job.state))
            .is_err()
    );
}

#[test]
fn a_value_that_no_variant_finds_is_refused_by_writers() {
    let partial = Model::enumeration::<bool>("Switch")
        .unit("On", || true, |on| *on)
        .build();
    assert!(!partial.equal(&true, &false));
    assert!(
        beans::json::to_string(partial.view(&false))
            .unwrap_err()
            .to_string()
            .contains("no variant of Switch")
    );
}
