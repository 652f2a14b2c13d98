//! Meta-beans, meta-properties, beans behind `dyn`, and the registry.

use std::any::TypeId;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use beans::ErrorKind::*;
use beans::prelude::*;
use beans::{DynBean, Kind, MetaBean, MetaProperty, Registry, Value};

use super::{Address, Person, address, ann, assert_refused, error};

fn property(name: &str) -> &'static MetaProperty {
    Person::meta_bean().property(name).unwrap()
}

#[test]
fn a_meta_bean_lists_its_properties_in_definition_order() {
    let meta: &'static MetaBean = Person::meta_bean();
    let names: Vec<_> = meta.properties().map(MetaProperty::name).collect();
    assert_eq!(
        names,
        [
            "id", "name", "address", "previous", "scores", "manager", "initials"
        ]
    );
    assert_eq!((meta.name(), meta.doc()), ("Person", "Someone."));
    assert!(!meta.is_immutable() && Address::meta_bean().is_immutable());
    assert!(std::ptr::eq(meta, Person::meta_bean()));
}

#[test]
fn a_property_is_found_by_name_or_alias() {
    assert!(std::ptr::eq(property("full_name"), property("name")));
    assert_eq!(
        (property("full_name").name(), property("name").doc()),
        ("name", "In full.")
    );
    assert_eq!(property("id").type_name(), "u64");
    assert!(Person::meta_bean().property("Name").is_none());
    let read_only = ["id", "name", "initials"].map(|name| property(name).is_read_only());
    assert_eq!(read_only, [true, false, true]);
}

#[test]
fn a_model_gives_its_kind_and_the_models_of_its_parts() {
    let kinds =
        ["id", "address", "previous", "scores", "manager"].map(|p| property(p).model().kind());
    assert_eq!(
        kinds,
        [
            Kind::Value,
            Kind::Bean,
            Kind::List,
            Kind::Map,
            Kind::Optional
        ]
    );
    assert_eq!(Arc::<BTreeSet<u8>>::model().kind(), Kind::Set);
    assert_eq!(Result::<u8, u8>::model().kind(), Kind::Enum);

    let scores = property("scores").model();
    assert_eq!(
        scores.key().unwrap().described_type(),
        TypeId::of::<String>()
    );
    assert_eq!(
        scores.value().unwrap().described_type(),
        TypeId::of::<f64>()
    );
    assert!(scores.element().is_none());
    let manager = property("manager").model().element().unwrap();
    assert_eq!(manager.meta_bean().unwrap().name(), "Person");
}

#[test]
fn a_meta_property_reads_and_writes_any_instance() {
    let (name, mut ann) = (property("name"), ann());
    name.set(&mut ann, "Anne").unwrap();
    assert_eq!(
        name.get(&ann).unwrap().downcast_ref::<String>().unwrap(),
        "Anne"
    );
    name.set_str(&mut ann, "An Li").unwrap();
    name.set(&mut ann.manager, "Cy").unwrap();
    assert_eq!(ann.manager.as_ref().unwrap().name, "Cy");
    assert_eq!(
        property("initials").get(&ann).unwrap().to_string(),
        "['A', 'L']"
    );
}

#[test]
fn a_meta_property_refuses_what_set_refuses() {
    let mut value = ann();
    assert_refused(property("name").set(&mut value, ""), Invalid, "name");
    assert_refused(property("name").set(&mut value, 1), TypeMismatch, "name");
    assert_refused(property("id").set(&mut value, 5_u64), ReadOnly, "id");
    assert_refused(
        property("initials").set(&mut value, vec!['x']),
        ReadOnly,
        "initials",
    );
    assert_eq!(value, ann());

    let mut other = address("York", 1);
    assert_refused(property("name").get(&other), TypeMismatch, "name");
    assert_refused(property("name").set(&mut other, "x"), TypeMismatch, "name");
    assert_refused(property("name").bind(&mut other), TypeMismatch, "name");
    let city = Address::meta_bean().property("city").unwrap();
    assert_refused(city.set(&mut other, String::new()), ReadOnly, "city");
}

#[test]
fn a_bound_property_knows_its_bean() {
    let mut ann = ann();
    let mut bound = property("full_name").bind(&mut ann).unwrap();
    bound.set("Di").unwrap();
    assert_refused(bound.set_str(""), Invalid, "name");
    assert_eq!((bound.name(), bound.meta().doc()), ("name", "In full."));
    assert_eq!(bound.get().unwrap().to_string(), "Di");
    assert_eq!(bound.bean().downcast_ref::<Person>().unwrap().id, 1);
}

#[test]
fn a_converter_can_be_given_for_a_field_or_for_a_call() {
    #[derive(Bean)]
    struct Mode {
        #[bean(model = beans::Model::text(|n: &u32| format!("{n:o}"), |t| u32::from_str_radix(t, 8)))]
        bits: u32,
        owner: u32,
    }
    let mut mode = Mode { bits: 0, owner: 0 };
    beans::set_str(&mut mode, "bits", "755").unwrap();
    beans::set_str_with(&mut mode, "owner", "ff", |t| u32::from_str_radix(t, 16)).unwrap();
    assert_eq!((mode.bits, mode.owner), (0o755, 255));
    assert_eq!(
        beans::display(&mode).to_string(),
        r#"Mode { bits: "755", owner: 255 }"#
    );
    assert_refused(beans::set_str(&mut mode, "bits", "9"), Conversion, "bits");
    assert_refused(
        beans::set_str_with(&mut mode, "owner", "x", str::parse::<u32>),
        Conversion,
        "owner",
    );
    assert_eq!(Value::of(&mode).to::<Mode>().unwrap().bits, 0o755);
}

#[test]
fn beans_of_different_types_are_held_behind_dyn() {
    let mut all: Vec<Box<dyn DynBean>> = vec![Box::new(ann()), Box::new(address("York", 1))];
    let first_values: Vec<_> = all
        .iter()
        .map(|bean| {
            let first = bean.dyn_meta_bean().properties().next().unwrap();
            first.get(bean).unwrap().to_string()
        })
        .collect();
    assert_eq!(first_values, ["1", "High St"]);

    let borrowed: &mut dyn DynBean = &mut *all[0];
    beans::set(borrowed, "name", "Di").unwrap();
    assert_eq!(beans::get(&*borrowed, "name").unwrap().to_string(), "Di");
    assert!(!beans::equal(&all[0], &all[1]) && beans::compare(&all[0], &all[1]).is_gt());
    assert_eq!(beans::hash(&all[1]), beans::hash(&address("York", 1)));

    let not_a_person = all.remove(1).downcast::<Person>().unwrap_err();
    assert_eq!(
        not_a_person.downcast::<Address>().unwrap(),
        address("York", 1)
    );
}

#[test]
fn a_bean_is_built_from_nothing_but_names() {
    let mut registry = Registry::new();
    registry.register::<Person>();
    let build = |number| {
        let builder = registry.by_name("Address").unwrap().builder();
        builder
            .set("street", "High St")?
            .set("town", "York")?
            .set_str("number", number)?
            .build_dyn()
    };
    let mut built = build("3").unwrap();
    assert_eq!(built.dyn_meta_bean().name(), "Address");
    assert_refused(beans::set(&mut built, "number", 4), ReadOnly, "number");
    built.downcast_mut::<Address>().unwrap().number = 4;
    assert_eq!(built.downcast::<Address>().unwrap(), address("York", 4));
    assert_refused(build("0"), Invalid, "number");
    assert_eq!(
        error(Address::meta_bean().builder().build_dyn())
            .violations()
            .len(),
        3
    );
}

#[derive(Bean)]
#[bean(name = "a.Leg")]
struct FirstLeg;

#[derive(Bean)]
#[bean(name = "b.Leg")]
struct SecondLeg;

#[derive(Bean)]
#[bean(name = "a.Trade")]
enum Trade {
    Swap(Box<FirstLeg>),
    Basket {
        parts: HashMap<String, (Trade, Range<u8>)>,
    },
}

#[test]
fn registering_a_type_registers_all_that_it_reaches_once() {
    let mut registry = Registry::new();
    registry
        .register::<Vec<Trade>>()
        .register::<Person>()
        .register::<Address>();
    let names: Vec<_> = registry.iter().map(MetaBean::name).collect();
    assert_eq!(names, ["a.Trade", "a.Leg", "Person", "Address"]);
    assert!(std::ptr::eq(
        registry.by_type_id(TypeId::of::<Address>()).unwrap(),
        Address::meta_bean()
    ));
    assert!(registry.by_type_id(TypeId::of::<SecondLeg>()).is_none());
}

#[test]
fn a_simple_name_is_found_only_while_it_fits_one_type() {
    let mut registry = Registry::new();
    let name = |registry: &Registry, name| registry.by_name(name).map(MetaBean::name);
    registry.register::<Trade>();
    assert_eq!(name(&registry, "Leg"), Some("a.Leg"));
    assert_eq!(name(&registry, "b.Leg"), None);
    registry.register::<SecondLeg>();
    assert_eq!(name(&registry, "Leg"), None);
    assert_eq!(name(&registry, "b.Leg"), Some("b.Leg"));
    assert_eq!(name(&registry, ""), None);
}
