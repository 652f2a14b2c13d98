//! A bean that exists is valid: every route that makes or changes one, against every kind of check.

use beans::prelude::*;
use beans::{Error, ErrorKind, Patch, Result, Value};

fn is_upper(code: &str) -> Result<(), &'static str> {
    if code == code.to_uppercase() {
        Ok(())
    } else {
        Err("must be upper case")
    }
}

/// The same type under each policy. `loose` has no checks, so it can be written to the documents
/// and patches that the others must refuse.
macro_rules! item {
    ($module:ident, [$($policy:tt)*], $vis:vis $(, $checked:ident)?) => {
        mod $module {
            #[derive(beans::Bean, Clone, Debug, PartialEq)]
            #[bean($($policy)*)]
            $(#[$checked(validate = Self::fits, invariant = Self::is_tidy, pre_build = Self::tidy)])?
            pub(super) struct Item {
                $(#[$checked(not_empty, length = ..9)])?
                $vis label: String,
                $(#[$checked(not_blank)])?
                $vis name: String,
                $(#[$checked(range = 1..=9)])?
                $vis count: u32,
                $(#[$checked(validate = super::is_upper, pattern = "^[a-zA-Z]*$")])?
                $vis code: String,
                $(#[$checked(email)])?
                $vis mail: String,
                $(#[$checked(unique, each(range = 1..))])?
                $vis marks: Vec<u8>,
                $vis room: u32,
                $vis edits: u32,
            }

            $(impl Item {
                fn fits(&self) -> Result<(), &'static str> {
                    let _ = stringify!($checked);
                    if self.count <= self.room { Ok(()) } else { Err("must fit its room") }
                }

                fn is_tidy(&self) -> Result<(), &'static str> {
                    if self.label.as_bytes()[0] == b' ' { Err("must be tidy") } else { Ok(()) }
                }

                /// Alters a second field on every call, which a refusal has to take back.
                fn tidy(&mut self) {
                    self.label = self.label.trim_matches('-').into();
                    self.edits += 1;
                }
            })?
        }
    };
}

item!(open, [builder, accessors], pub(super), bean);
item!(frozen, [immutable], , bean);
item!(shaped, [serde, tag = "kind", version = 1, version_field = "v"], pub(super), bean);
item!(loose, [], pub(super));

/// One way to break one check.
struct Fault {
    property: &'static str,
    text: &'static str,
    path: &'static str,
    message: &'static str,
}

const FAULTS: [Fault; 12] = [
    Fault {
        property: "label",
        text: "",
        path: "label",
        message: "must not be empty",
    },
    Fault {
        property: "name",
        text: " \t",
        path: "name",
        message: "must not be blank",
    },
    Fault {
        property: "count",
        text: "10",
        path: "count",
        message: "must be at least 1 and at most 9, found 10",
    },
    Fault {
        property: "code",
        text: "ab",
        path: "code",
        message: "must be upper case",
    },
    Fault {
        property: "room",
        text: "2",
        path: "",
        message: "must fit its room",
    },
    Fault {
        property: "label",
        text: "ballpoint",
        path: "label",
        message: "must have fewer than 9 characters, found 9",
    },
    Fault {
        property: "code",
        text: "A1",
        path: "code",
        message: "must match `^[a-zA-Z]*$`",
    },
    Fault {
        property: "mail",
        text: "ann",
        path: "mail",
        message: "must be an email address",
    },
    Fault {
        property: "marks",
        text: "[1, 1]",
        path: "marks",
        message: "must not repeat an element, found [0] again at [1]",
    },
    Fault {
        property: "marks",
        text: "[1, 0]",
        path: "marks[1]",
        message: "must be at least 1, found 0",
    },
    Fault {
        property: "label",
        text: " pen",
        path: "",
        message: "must be tidy",
    },
    // Only once `pre_build` has run is this empty.
    Fault {
        property: "label",
        text: "--",
        path: "label",
        message: "must not be empty",
    },
];

/// A change that every route must let through, so that no refusal is for another reason.
const HARMLESS: Fault = Fault {
    property: "count",
    text: "4",
    path: "",
    message: "",
};

fn good() -> loose::Item {
    loose::Item {
        label: "pen".into(),
        name: "Pen".into(),
        count: 3,
        code: "AB".into(),
        mail: "a@b".into(),
        marks: vec![1, 2],
        room: 20,
        edits: 0,
    }
}

impl Fault {
    fn item(&self) -> loose::Item {
        let item = match self.is_list() {
            true => beans::with(
                &good(),
                self.property,
                beans::json::from_str::<Value>(self.text).unwrap(),
            ),
            false => beans::with_str(&good(), self.property, self.text),
        };
        item.unwrap()
    }

    fn is_list(&self) -> bool {
        self.text.starts_with('[')
    }

    fn value(&self) -> Value {
        beans::get(&self.item(), self.property).unwrap().to_value()
    }

    fn json(&self) -> String {
        beans::json::to_string(&self.value()).unwrap()
    }

    fn patch(&self) -> Patch {
        beans::diff(&good(), &self.item()).to_patch()
    }
}

type Route<T> = (&'static str, fn(&mut T, &Fault) -> Result<()>);

fn made<T>(result: Result<T>) -> Result<()> {
    result.map(drop)
}

macro_rules! typed_builder {
    ($module:ident) => {
        ("typed builder", |_, fault| {
            let loose::Item {
                label,
                name,
                count,
                code,
                mail,
                marks,
                room,
                edits,
            } = fault.item();
            made(
                $module::Item::builder()
                    .label(label)
                    .name(name)
                    .count(count)
                    .code(code)
                    .mail(mail)
                    .marks(marks)
                    .room(room)
                    .edits(edits)
                    .build(),
            )
        })
    };
}

/// Calls `$change` with the typed query or setter of the faulty property, and its typed value.
macro_rules! by_property {
    ($fault:ident, $change:ident) => {{
        let item = $fault.item();
        match $fault.property {
            "label" => $change!(label, set_label, item.label),
            "name" => $change!(name, set_name, item.name),
            "count" => $change!(count, set_count, item.count),
            "code" => $change!(code, set_code, item.code),
            "mail" => $change!(mail, set_mail, item.mail),
            "marks" => $change!(marks, set_marks, item.marks),
            _ => $change!(room, set_room, item.room),
        }
    }};
}

/// The routes that mutable and immutable beans share.
fn any_bean<T: Bean + Clone>() -> Vec<Route<T>> {
    use beans::{binary, joda_json, json, xml};
    vec![
        ("builder for frameworks", |_, fault| {
            let item = Value::of(&fault.item());
            let mut parts = item
                .entries()
                .map(|(name, value)| (name.to_string(), value));
            made(
                parts
                    .try_fold(T::meta_bean().builder(), |b, (name, value)| {
                        match value.as_list() {
                            Some(_) => b.set(&name, value.clone()),
                            None => b.set_str(&name, &value.to_string()),
                        }
                    })?
                    .build::<T>(),
            )
        }),
        ("with", |item, fault| {
            made(beans::with(item, fault.property, fault.value()))
        }),
        ("with_str", |item, fault| {
            made(beans::with_str(item, fault.property, fault.text))
        }),
        ("Value::to", |_, fault| {
            made(Value::of(&fault.item()).to::<T>())
        }),
        ("patch", |item, fault| fault.patch().apply(item)),
        ("stored patch", |item, fault| {
            xml::from_str::<Patch>(&xml::to_string(&fault.patch())?)?.apply(item)
        }),
        ("JSON Patch", |item, fault| {
            let (path, value) = (fault.property, fault.json());
            json::apply_patch(
                item,
                &format!(r#"[{{"op": "replace", "path": "/{path}", "value": {value}}}]"#),
            )
        }),
        ("JSON Patch at the root", |item, fault| {
            let value = json::to_string(&fault.item())?;
            json::apply_patch(
                item,
                &format!(r#"[{{"op": "replace", "path": "", "value": {value}}}]"#),
            )
        }),
        ("JSON Merge Patch", |item, fault| {
            json::apply_merge_patch(
                item,
                &format!(r#"{{"{}": {}}}"#, fault.property, fault.json()),
            )
        }),
        ("a client's POST", |_, fault| {
            made(beans::api::create::<T>(json::to_string(&fault.item())?, Ok))
        }),
        ("a client's PUT", |item, fault| {
            beans::api::replace(item, json::to_string(&fault.item())?)
        }),
        ("a client's merge patch", |item, fault| {
            beans::api::merge_patch(
                item,
                format!(r#"{{"{}": {}}}"#, fault.property, fault.json()),
            )
        }),
        ("a client's JSON Patch", |item, fault| {
            let (path, value) = (fault.property, fault.json());
            beans::api::patch(
                item,
                format!(r#"[{{"op": "add", "path": "/{path}", "value": {value}}}]"#),
            )
        }),
        ("plain JSON", |_, fault| {
            made(json::from_str::<T>(&json::to_string(&fault.item())?))
        }),
        ("a file of a configuration", |_, fault| {
            let text = json::to_string(&fault.item())?;
            made(beans::Layers::<T>::new().json("file", text).build())
        }),
        ("an override of a configuration", |_, fault| {
            let layers = beans::Layers::<T>::new().json("file", json::to_string(&good())?);
            made(layers.set(fault.property, fault.text).build())
        }),
        ("Joda JSON", |_, fault| {
            made(joda_json::from_str::<T>(&joda_json::to_string(
                &fault.item(),
            )?))
        }),
        ("Joda XML", |_, fault| {
            made(xml::from_str::<T>(&xml::to_string(&fault.item())?))
        }),
        ("Joda binary", |_, fault| {
            made(binary::from_slice::<T>(&binary::to_vec(&fault.item())?))
        }),
        ("detected format", |_, fault| {
            made(beans::from_slice::<T>(&binary::to_vec(&fault.item())?))
        }),
        ("serde", |_, fault| {
            let text = json::to_string(&fault.item())?;
            made(beans::serde::from_deserializer::<T>(
                &mut serde_json::Deserializer::from_str(&text),
            ))
        }),
        ("BSON", |_, fault| {
            made(beans::bson::from_document::<T>(&beans::bson::to_document(
                &fault.item(),
            )?))
        }),
        ("postcard", |_, fault| {
            made(beans::postcard::from_slice::<T>(&beans::postcard::to_vec(
                &fault.item(),
            )?))
        }),
    ]
}

fn mutable_bean() -> Vec<Route<open::Item>> {
    fn property(fault: &Fault) -> &'static beans::MetaProperty {
        open::Item::meta_bean().property(fault.property).unwrap()
    }
    vec![
        typed_builder!(open),
        ("generated setter", |item, fault| {
            macro_rules! set {
                ($query:ident, $setter:ident, $value:expr) => {
                    item.$setter($value)
                };
            }
            by_property!(fault, set)
        }),
        ("typed query's set", |item, fault| {
            macro_rules! set {
                ($query:ident, $setter:ident, $value:expr) => {
                    open::Item::meta().$query().set(item, $value)
                };
            }
            by_property!(fault, set)
        }),
        ("set", |item, fault| {
            macro_rules! set {
                ($query:ident, $setter:ident, $value:expr) => {
                    beans::set(item, fault.property, $value)
                };
            }
            by_property!(fault, set)
        }),
        ("meta-property", |item, fault| {
            macro_rules! set {
                ($query:ident, $setter:ident, $value:expr) => {
                    property(fault).set(item, $value)
                };
            }
            by_property!(fault, set)
        }),
        ("set_str", |item, fault| {
            beans::set_str(item, fault.property, fault.text)
        }),
        ("meta-property from text", |item, fault| {
            property(fault).set_str(item, fault.text)
        }),
        ("bound property", |item, fault| {
            property(fault).bind(item)?.set(fault.value())
        }),
        ("bound property from text", |item, fault| {
            property(fault).bind(item)?.set_str(fault.text)
        }),
        ("set of a whole literal", |item, fault| {
            beans::set(item, "", unchecked(&fault.item(), true))
        }),
        ("merge", |item, fault| {
            made(beans::merge(item, item, &unchecked(&fault.item(), false)))
        }),
    ]
}

/// A struct literal passes no check. With `tidy` it is as `pre_build` would leave it.
fn unchecked(item: &loose::Item, tidy: bool) -> open::Item {
    let loose::Item {
        label,
        name,
        count,
        code,
        mail,
        marks,
        room,
        edits,
    } = item.clone();
    let label = if tidy {
        label.trim_matches('-').into()
    } else {
        label
    };
    open::Item {
        label,
        name,
        count,
        code,
        mail,
        marks,
        room,
        edits,
    }
}

fn immutable_bean() -> Vec<Route<frozen::Item>> {
    vec![
        typed_builder!(frozen),
        ("to_builder", |item, fault| {
            macro_rules! rebuild {
                ($query:ident, $setter:ident, $value:expr) => {
                    made(item.clone().to_builder().$query($value).build())
                };
            }
            by_property!(fault, rebuild)
        }),
        ("typed query's with", |item, fault| {
            macro_rules! with {
                ($query:ident, $setter:ident, $value:expr) => {
                    made(frozen::Item::meta().$query().with(item, $value))
                };
            }
            by_property!(fault, with)
        }),
    ]
}

fn violations(error: &Error) -> Vec<(String, &str)> {
    error
        .violations()
        .iter()
        .map(|v| (v.path().to_string(), v.message()))
        .collect()
}

fn every_route_refuses<T: Bean + Clone + PartialEq + std::fmt::Debug>(own: Vec<Route<T>>) {
    let before: T = Value::of(&good()).to().unwrap();
    for (name, route) in any_bean().into_iter().chain(own) {
        route(&mut before.clone(), &HARMLESS).unwrap_or_else(|error| panic!("{name}: {error}"));
        // No text is a list.
        let takes_text = name.ends_with("_str") || name.ends_with("from text");
        for fault in FAULTS
            .iter()
            .filter(|fault| !(takes_text && fault.is_list()))
        {
            let mut item = before.clone();
            let error = route(&mut item, fault).expect_err(name);
            assert_eq!(error.kind(), ErrorKind::Invalid, "{name}: {error}");
            assert_eq!(
                violations(&error),
                [(fault.path.to_string(), fault.message)],
                "{name}"
            );
            assert_eq!(item, before, "{name}");
        }
    }
}

#[test]
fn every_route_to_a_mutable_bean_holds_every_check() {
    every_route_refuses(mutable_bean());
}

#[test]
fn every_route_to_an_immutable_bean_holds_every_check() {
    every_route_refuses(immutable_bean());
}

/// The shapes that need documents of their own are in `serde_types/guarded.rs`.
#[test]
fn every_route_to_a_bean_with_another_document_holds_every_check() {
    every_route_refuses::<shaped::Item>(Vec::new());
}

/// Three levels above its items, and with a `pre_build` at each level that keeps a skipped total.
#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(validate = Self::is_light)]
struct Store {
    shelves: std::collections::BTreeMap<String, Option<Box<Shelf>>>,
    #[bean(read_only)]
    sign: Shelf,
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(pre_build = Self::add_up)]
struct Shelf {
    items: std::sync::Arc<Vec<open::Item>>,
    #[bean(skip)]
    total: u32,
}

impl Shelf {
    fn add_up(&mut self) {
        self.total = self.items.iter().map(|item| item.count).sum();
    }
}

impl Store {
    fn is_light(&self) -> Result<(), &'static str> {
        if self
            .shelves
            .values()
            .flatten()
            .all(|shelf| shelf.total <= 5)
        {
            Ok(())
        } else {
            Err("too heavy")
        }
    }
}

fn store(count: u32) -> Store {
    let shelf = |count| Shelf {
        items: vec![open::Item {
            count,
            ..unchecked(&good(), false)
        }]
        .into(),
        total: count,
    };
    Store {
        shelves: [("top".into(), Some(Box::new(shelf(count))))].into(),
        sign: shelf(1),
    }
}

type DeepRoute = (
    &'static str,
    fn(&mut Store, &beans::Path, u32) -> Result<()>,
);

const DEEP_ROUTES: [DeepRoute; 4] = [
    ("set", |store, path, count| beans::set(store, path, count)),
    ("with", |store, path, count| {
        beans::with(store, path, count).map(|new| *store = new)
    }),
    ("JSON Patch", |store, path, count| {
        let pointer = path.to_pointer();
        beans::json::apply_patch(
            store,
            &format!(r#"[{{"op": "replace", "path": "{pointer}", "value": {count}}}]"#),
        )
    }),
    ("patch", |target, path, count| {
        // Made on `Value`s, which have neither checks nor read-only properties.
        let left = Value::of(target);
        beans::diff(&left, &beans::with(&left, path, count)?)
            .to_patch()
            .apply(target)
    }),
];

#[test]
fn a_check_far_above_the_change_takes_back_every_pre_build_below_it() {
    let path = path!["shelves", "top", "items", 0, "count"];
    for (name, route) in DEEP_ROUTES {
        let mut changed = store(3);
        let other_owner = changed.clone();
        let error = route(&mut changed, &path, 6).expect_err(name);
        assert_eq!(
            violations(&error),
            [(String::new(), "too heavy")],
            "{name}: {error}"
        );
        assert_eq!(changed, store(3), "{name}");

        route(&mut changed, &path, 5).expect(name);
        let shelf = changed.shelves["top"].as_ref().unwrap();
        assert_eq!(
            (shelf.total, shelf.items[0].count, shelf.items[0].edits),
            (5, 5, 1),
            "{name}"
        );
        assert_eq!(other_owner, store(3), "{name}");
    }
}

#[test]
fn read_only_holds_at_any_depth_below_the_property() {
    let path = path!["sign", "items", 0, "count"];
    for (name, route) in &DEEP_ROUTES[..3] {
        let mut changed = store(3);
        let error = route(&mut changed, &path, 2).expect_err(name);
        assert_eq!(
            (error.kind(), error.path()),
            (ErrorKind::ReadOnly, &path!["sign"]),
            "{name}"
        );
        assert_eq!(changed, store(3), "{name}");
    }
}

#[test]
fn set_refuses_to_enter_an_immutable_bean_and_points_to_with() {
    let mut items: Vec<frozen::Item> = Value::of(&vec![good()]).to().unwrap();
    let error = beans::set(&mut items, "[0].count", 4).unwrap_err();
    assert_eq!(
        error.to_string(),
        "[0].count: Item is immutable; use `with` for a changed copy"
    );
    assert_eq!(
        beans::set(&mut items[0], "count", 4_u32)
            .unwrap_err()
            .kind(),
        ErrorKind::ReadOnly
    );
    let count = frozen::Item::meta().count().meta_property();
    assert_eq!(
        count.set(&mut items[0], 4_u32).unwrap_err().kind(),
        ErrorKind::ReadOnly
    );
    assert_eq!(items[0].count(), 3);
}
