//! The whole public API as a user first spells it, and the spellings that come to mind next.

use std::any::TypeId;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt::Debug;

use beans::prelude::*;
use beans::{
    AnyQuery, Change, ChangeKind, Diff, DiffKind, DynBean, Error, ErrorKind, Kind, Location,
    MetaBean, MetaProperty, Model, ModelOf, Patch, Path, Property, ReadOptions, Ref, Registry,
    Status, Value, Violation,
};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

#[derive(Bean, Clone, Debug)]
#[bean(immutable)]
struct Address {
    #[bean(not_blank)]
    street: String,
    city: String,
    #[bean(range = 1..)]
    number: u32,
    unit: Option<String>,
}

/// Somebody.
#[derive(Bean, Clone, Debug)]
struct Person {
    #[bean(id)]
    pub id: u64,
    /// What they are called.
    #[bean(annotate(Column("full_name")))]
    pub name: String,
    pub address: Address,
    pub previous_addresses: Vec<Address>,
    pub scores: BTreeMap<String, f64>,
    pub manager: Option<Box<Person>>,
}

#[derive(Debug, PartialEq)]
struct Column(&'static str);

#[derive(Bean, Clone, Debug)]
struct Swap {
    notional: f64,
}

#[derive(Bean, Clone, Debug)]
enum Trade {
    Swap(Swap),
    Cash { amount: f64 },
}

fn address(street: &str, city: &str) -> Address {
    let address = Address::builder().street(street).city(city).number(7);
    address.build().unwrap()
}

fn ann() -> Person {
    let before = [("A St", "Bath"), ("B St", "Hull"), ("C St", "Ely")];
    Person {
        id: 1,
        name: "Anne".into(),
        address: address("High St", "Leeds"),
        previous_addresses: before.map(|(street, city)| address(street, city)).into(),
        scores: [("maths".into(), 8.0)].into(),
        manager: None,
    }
}

#[test]
fn the_library_at_a_glance() -> Outcome {
    let mut ann = ann();
    let address = Address::builder()
        .street("High St")
        .city("Leeds")
        .number(7)
        .build()?;
    beans::assert_same!(address, ann.address);

    let city = Person::meta().address().city();
    assert_eq!(size_of_val(&city), 0);
    let now: &String = city.get(&ann);
    assert_eq!(now, "Leeds");
    let moved: Person = city.with(&ann, "York")?;

    let street = beans::get(&ann, "previous_addresses[2].street")?;
    assert_eq!(street.to_string(), "C St");
    beans::set_str(&mut ann, "scores[\"maths\"]", "9.5")?;

    let diff = beans::diff(&ann, &moved);
    assert_eq!(
        format!("{diff}"),
        "address.city: \"Leeds\" -> \"York\"\nscores[\"maths\"]: 9.5 -> 8.0"
    );
    let patch = diff.to_patch();
    patch.apply(&mut ann)?;
    beans::assert_same!(ann, moved);
    patch.invert().apply(&mut ann)?;
    assert_eq!((ann.address.city(), ann.scores["maths"]), ("Leeds", 9.5));
    Ok(())
}

#[test]
fn metadata_describes_reads_and_writes_a_bean() -> Outcome {
    let mut ann = ann();
    let meta: &'static MetaBean = Person::meta_bean();
    assert!(std::ptr::eq(meta, Person::meta_bean()));
    assert_eq!(
        (meta.name(), meta.doc(), meta.is_immutable()),
        ("Person", "Somebody.", false)
    );
    let mut names = Vec::new();
    for p in meta.properties() {
        let p: &'static MetaProperty = p;
        names.push(p.name());
    }
    assert_eq!(
        names,
        [
            "id",
            "name",
            "address",
            "previous_addresses",
            "scores",
            "manager"
        ]
    );

    let p = meta.property("name").unwrap();
    assert_eq!(p.type_name(), std::any::type_name::<String>());
    assert_eq!(
        (p.name(), p.doc(), p.is_read_only()),
        ("name", "What they are called.", false)
    );
    let column: Option<&'static Column> = p.annotation::<Column>();
    assert_eq!(column, Some(&Column("full_name")));
    assert_eq!(p.model().kind(), Kind::Value);
    assert!(
        p.model()
            .element()
            .or(p.model().key())
            .or(p.model().value())
            .is_none()
    );
    let scores = meta.property("scores").unwrap().model();
    assert_eq!(
        scores
            .key()
            .zip(scores.value())
            .map(|(_, value)| value.kind()),
        Some(Kind::Value)
    );

    let before = p.get(&ann)?;
    assert_eq!(before.to_value(), Value::from("Anne"));
    p.set(&mut ann, "Ann")?;
    p.set(&mut ann, String::from("Ann"))?;
    p.set_str(&mut ann, "Ann")?;
    let mut bound: Property<'_> = p.bind(&mut ann)?;
    bound.set("Bea")?;
    assert_eq!(bound.get()?.downcast_ref::<String>().unwrap(), "Bea");
    bound.set_str("Cy")?;
    assert_eq!((bound.name(), bound.meta().name()), ("name", "name"));
    assert_eq!(bound.bean().downcast_ref::<Person>().unwrap().name, "Cy");
    assert_eq!(ann.name, "Cy");
    Ok(())
}

#[test]
fn a_framework_builds_finds_and_holds_beans_without_their_types() -> Outcome {
    let built: Address = Address::meta_bean()
        .builder()
        .set("street", "High St")?
        .set("city", "Leeds")?
        .set_str("number", "7")?
        .build()?;
    beans::assert_same!(built, ann().address);

    let mut registry = Registry::new();
    registry.register::<Person>();
    let found: Option<&'static MetaBean> = registry.by_name("Address");
    assert!(std::ptr::eq(found.unwrap(), Address::meta_bean()));
    assert_eq!(
        registry.by_type_id(TypeId::of::<Person>()).unwrap().name(),
        "Person"
    );

    let mut held: Vec<Box<dyn DynBean>> = vec![Box::new(ann()), Box::new(built)];
    beans::set(&mut held[0], "name", "Bea")?;
    let first: &dyn DynBean = &*held[0];
    assert_eq!(beans::get_as::<String>(first, "name")?, "Bea");
    let city = held[1].dyn_meta_bean().property("city").unwrap();
    assert_eq!(city.get(&held[1])?.to_string(), "Leeds");

    let value = Value::of(&ann());
    assert_eq!(value.type_name(), Some("Person"));
    beans::assert_same!(value.to::<Person>()?, ann());
    Ok(())
}

#[test]
fn a_model_built_by_hand_needs_no_trait() -> Outcome {
    struct Postal {
        street: String,
        city: String,
        country: String,
    }
    #[expect(clippy::ptr_arg, reason = "the model is of a `String`")]
    fn compare_countries(a: &String, b: &String) -> Ordering {
        a.to_lowercase().cmp(&b.to_lowercase())
    }
    let address: ModelOf<Postal> = Model::bean::<Postal>("Postal")
        .property("street", |a| &a.street)
        .computed("city", |a| a.city.to_uppercase())
        .property_with(
            "country",
            |a| &a.country,
            Model::value_by(compare_countries),
        )
        .build();
    let postal = |city: &str, country: &str| Postal {
        street: "High St".into(),
        city: city.into(),
        country: country.into(),
    };
    let (a, b) = (postal("Leeds", "UK"), postal("leeds", "uk"));

    assert_eq!(address.get(&a, "city")?.to_string(), "LEEDS");
    assert!(address.equal(&a, &b));
    assert_eq!(address.compare(&a, &b), Ordering::Equal);
    assert_eq!(address.hash(&a), address.hash(&b));
    assert_eq!(
        address.display(&a).to_string(),
        r#"Postal { street: "High St", city: "LEEDS", country: "UK" }"#
    );
    assert_eq!(address.diff(&a, &b).status(), Status::Unchanged);
    assert_eq!(
        beans::json::to_string(address.view(&a))?,
        r#"{"street":"High St","city":"LEEDS","country":"UK"}"#
    );

    struct Ring(Vec<u8>);
    let ring = Model::list(Model::of::<u8>(), |ring: &Ring| Box::new(ring.0.iter()));
    assert_eq!(ring.display(&Ring(vec![1, 2])).to_string(), "[1, 2]");
    Ok(())
}

#[test]
fn queries_give_the_types_that_they_promise() -> Outcome {
    let mut ann = ann();
    let trade = Trade::Swap(Swap { notional: 5.0 });
    let city: &String = Person::meta().address().city().get(&ann);
    let boss: Option<&String> = Person::meta().manager().some().name().get(&ann);
    let third: Option<&String> = Person::meta().previous_addresses().at(2).street().get(&ann);
    let maths: Option<&f64> = Person::meta().scores().key("maths").get(&ann);
    let cities: Vec<&String> = Person::meta()
        .previous_addresses()
        .each()
        .city()
        .get(&ann)
        .collect();
    let notional: Option<&f64> = Trade::meta().swap().notional().get(&trade);
    assert_eq!((&**city, boss, &**third.unwrap()), ("Leeds", None, "C St"));
    assert_eq!((maths, notional), (Some(&8.0), Some(&5.0)));
    assert_eq!(cities, ["Bath", "Hull", "Ely"]);
    assert_eq!(
        Trade::meta()
            .cash()
            .amount()
            .get(&Trade::Cash { amount: 1.0 }),
        Some(&1.0)
    );
    assert_eq!(
        Person::meta()
            .address()
            .then(Address::meta().city())
            .get(&ann),
        "Leeds"
    );

    Person::meta().name().set(&mut ann, "Ann")?;
    assert_eq!(
        Person::meta()
            .address()
            .city()
            .with(&ann, "York")?
            .address
            .city(),
        "York"
    );
    let path: Path = Person::meta().address().city().to_path();
    assert_eq!(path.to_string(), "address.city");
    let property: &'static MetaProperty = Person::meta().address().meta_property();
    assert_eq!(property.name(), "address");

    fn shout(query: impl Query<Root = Person, Target = String>, person: &Person) -> String {
        query.get(person).to_uppercase()
    }
    let name = Person::meta().name();
    assert_eq!([shout(name, &ann), shout(name, &ann)], ["ANN", "ANN"]);
    let columns: Vec<AnyQuery<Person, String>> =
        vec![name.erase(), Person::meta().address().city().erase()];
    let row: Vec<_> = columns.iter().map(|column| column.get(&ann)).collect();
    assert_eq!(row, ["Ann", "Leeds"]);
    Ok(())
}

#[test]
fn keys_and_numbers_need_no_suffix_and_results_outlive_their_temporaries() -> Outcome {
    #[derive(Bean, Clone, Default)]
    struct Ledger {
        by_year: std::collections::HashMap<u16, Vec<f32>>,
        limit: Option<u64>,
        owner: Option<Box<Person>>,
    }
    let mut ledger = Ledger::default();
    let (year, owner) = (Ledger::meta().by_year().key(2024), Ledger::meta().owner());
    year.set(&mut ledger, vec![1.0])?;
    year.at(0).set(&mut ledger, 2.5)?;
    Ledger::meta().limit().set(&mut ledger, 9)?;
    owner.set(&mut ledger, Box::new(ann()))?;
    owner.some().id().set(&mut ledger, 4)?;
    assert_eq!(beans::get_as::<f32>(&ledger, "by_year[2024][0]")?, &2.5);
    assert_eq!(
        (ledger.limit, owner.some().id().get(&ledger)),
        (Some(9), Some(&4))
    );
    beans::set(&mut ledger, "limit", None::<u64>)?;

    let empty = Ledger::default();
    let amounts = Ledger::meta().by_year().each().each().get(&ledger);
    let maths = owner
        .some()
        .scores()
        .key(String::from("maths"))
        .get(&ledger);
    let selected = beans::select(&ledger, String::from("by_year[*]").as_str())?;
    let changes = beans::diff(&empty, &ledger).changes();
    let compiled = path!["limit"].compile::<Ledger>()?.get(&ledger)?;
    assert_eq!((amounts.sum::<f32>(), maths), (2.5, Some(&8.0)));
    assert_eq!((selected.count(), changes.count()), (1, 2));
    assert!(compiled.to_value().is_null());
    Ok(())
}

#[test]
fn text_is_taken_owned_or_borrowed() -> Outcome {
    let mut ann = ann();
    let (key, name) = (String::from("maths"), String::from("Bea"));
    let scores = Person::meta().scores();
    assert_eq!(scores.key(key.as_str()).get(&ann), Some(&8.0));
    assert_eq!(scores.key(&key).get(&ann), Some(&8.0));
    assert_eq!(scores.key(key.clone()).get(&ann), Some(&8.0));
    scores.key("art").set(&mut ann, 2.5)?;
    assert_eq!(ann.scores["art"], 2.5);

    Person::meta().name().set(&mut ann, name.as_str())?;
    Person::meta().name().set(&mut ann, &name)?;
    Person::meta().name().set(&mut ann, name.clone())?;
    let unit = Address::meta().unit();
    let flat = unit.with(&ann.address, &name)?;
    assert_eq!(
        (flat.unit(), unit.with(&flat, None)?.unit()),
        (Some("Bea"), None)
    );
    beans::set(&mut ann, "name", name.clone())?;
    beans::set_str(&mut ann, "name", &name)?;
    let built = Address::builder()
        .street(&name)
        .city(name.clone())
        .number(1)
        .unit(&*name)
        .build()?;
    assert_eq!(
        (built.street(), built.city(), built.unit()),
        (&*ann.name, "Bea", Some("Bea"))
    );
    let cleared = built.to_builder().maybe_unit(None).build()?;
    assert_eq!(cleared.unit(), None);
    assert_eq!(
        cleared.to_builder().maybe_unit(Some(name)).build()?.unit(),
        Some("Bea")
    );
    Ok(())
}

#[test]
fn paths_read_and_write() -> Outcome {
    let mut ann = ann();
    let p: Path = path!["previous_addresses", 2, "street"];
    assert_eq!(Path::parse(&p.to_string())?, p);
    assert_eq!(Path::parse("a[2].b")?, Path::from_pointer("/a/2/b")?);
    assert_eq!(
        "a[2].b".parse::<Path>()?,
        path![String::from("a"), 2_usize, &String::from("b")]
    );
    assert_eq!(p.to_pointer(), "/previous_addresses/2/street");
    let fast = p.compile::<Person>()?;
    assert_eq!(fast.get(&ann)?.to_string(), "C St");

    assert_eq!(beans::get(&ann, "address.city")?.to_string(), "Leeds");
    assert_eq!(beans::get_as::<String>(&ann, "address.city")?, "Leeds");
    assert_eq!(beans::get_as::<f64>(&ann, "scores.maths")?, &8.0);
    assert_eq!(beans::get_as::<Person>(&ann, "")?.id, 1);
    let last: (Path, Ref<'_>) = beans::select(&ann, "previous_addresses[*].city")?
        .last()
        .unwrap();
    assert_eq!(
        format!("{} {}", last.0, last.1),
        "previous_addresses[2].city Ely"
    );

    beans::set(&mut ann, "name", "Ann")?;
    beans::set_str(&mut ann, "id", "12")?;
    assert_eq!(
        beans::get_as::<String>(&vec![ann.clone()], "[id=12].name")?,
        "Ann"
    );
    assert_eq!(
        beans::with(&ann, "address.city", "York")?.address.city(),
        "York"
    );
    assert_eq!(
        beans::with_str(&ann, "address.number", "9")?
            .address
            .number(),
        9
    );
    let flat = beans::with(&ann, "address.unit", "2b")?;
    assert_eq!(beans::get_as::<String>(&flat, "address.unit")?, "2b");
    beans::set(&mut ann, "manager", flat)?;
    beans::set(&mut ann, "manager.id", 3)?;
    assert_eq!(ann.manager.unwrap().id, 3);
    Ok(())
}

#[test]
fn every_form_of_a_path_is_taken_wherever_one_is() -> Outcome {
    let (mut ann, before) = (ann(), ann());
    let model = Model::of::<Person>();
    macro_rules! take {
        ($($path:expr),* $(,)?) => {$(
            beans::set(&mut ann, $path, "A")?;
            beans::set_str(&mut ann, $path, "B")?;
            assert_eq!(beans::get(&ann, $path)?.to_string(), "B");
            assert_eq!(beans::get_as::<String>(&ann, $path)?, "B");
            assert_eq!(beans::select(&ann, $path)?.count(), 1);
            assert_eq!(beans::with(&ann, $path, "C")?.name, "C");
            assert_eq!(beans::with_str(&ann, $path, "D")?.name, "D");
            assert_eq!(beans::diff(&before, &ann).get($path)?.status(), Status::Modified);
            assert_eq!(model.get(&ann, $path)?.to_string(), "B");
        )*};
    }
    let (text, path, query) = (String::from("name"), path!["name"], Person::meta().name());
    let (erased, compiled) = (query.erase(), path.compile::<Person>()?);
    let (by_reference, cow, boxed) = (&query, Cow::from("name"), Box::<str>::from("name"));
    take!(
        "name",
        &"name",
        &text,
        &&text,
        text.clone(),
        &cow,
        cow.clone(),
        &boxed
    );
    take!(&path, &&path, path.clone(), &compiled, compiled.clone());
    take!(query, by_reference, &erased, erased.clone());
    Ok(())
}

#[test]
fn a_derived_propertys_query_is_a_path_too() -> Outcome {
    #[derive(Bean)]
    #[bean(derived(double: u8))]
    struct Number(u8);
    impl Number {
        fn double(&self) -> u8 {
            self.0 * 2
        }
    }
    let query = &Number::meta().double();
    assert_eq!(beans::get(&Number(2), query)?.to_string(), "4");
    assert_eq!(beans::get(&Number(3), *query)?.to_string(), "6");
    Ok(())
}

#[test]
fn a_value_can_change_while_what_borrowed_it_is_in_scope() -> Outcome {
    let (mut ann, before) = (ann(), ann());
    ann.id = 2;
    let found = beans::get(&ann, "id")?;
    let diff = beans::diff(&before, &ann);
    let child = diff.get("id")?;
    let changes: Vec<Change<'_>> = diff.changes().collect();
    let children: Vec<Diff<'_>> = diff.children().collect();
    let selected: Vec<_> = beans::select(&ann, "scores[*]")?.collect();
    let shown = beans::display(&ann);
    assert_eq!(
        (found.to_string(), child.to_string()),
        ("2".into(), "(root): 1 -> 2".into())
    );
    assert_eq!((changes.len(), children.len(), selected.len()), (1, 6, 1));
    assert!(shown.to_string().starts_with("Person { id: 2,"));
    ann.id = 3;
    assert_eq!(beans::get_as::<u64>(&ann, "id")?, &3);
    Ok(())
}

#[test]
fn whole_value_operations_agree() -> Outcome {
    let (a, mut b) = (ann(), ann());
    assert!(beans::equal(&a, &b));
    assert_eq!(beans::compare(&a, &b), Ordering::Equal);
    let hash: u64 = beans::hash(&a);
    assert_eq!(hash, beans::hash(&b));
    assert!(beans::diff(&a, &b).is_empty());
    assert_eq!(beans::display(&a).to_string().lines().count(), 1);
    assert!(format!("{:#}", beans::display(&a)).starts_with("Person {\n    id: 1,\n"));
    let walked: Vec<Ref<'_>> = beans::walk(&a).collect();
    assert!(walked.len() == 5 && walked[0].downcast_ref::<Person>().is_some());
    beans::validate(&a)?;

    b.manager = Some(Box::new(ann()));
    assert_eq!(beans::compare(&a, &b), Ordering::Less);
    assert!(!beans::diff(&a, &b).is_empty());
    assert!(beans::equal(&f64::NAN, &-f64::NAN));
    Ok(())
}

#[test]
fn a_diff_is_a_tree_a_list_of_changes_and_a_patch() -> Outcome {
    #[derive(Bean, Clone, Debug)]
    struct Names {
        first_names: Vec<String>,
        last_name: String,
    }
    let names = |first: &[&str], last: &str| Names {
        first_names: first.iter().map(|&name| name.into()).collect(),
        last_name: last.into(),
    };
    let (left, right) = (names(&["A", "B"], "Lee"), names(&["C", "B"], "Lee"));

    let diff: Diff<'_> = beans::diff(&left, &right);
    assert_eq!(
        (diff.status(), diff.kind()),
        (Status::Modified, DiffKind::Bean)
    );
    let sides: [Option<Ref<'_>>; 2] = [diff.left(), diff.right()];
    assert!(sides.iter().all(Option::is_some));
    let children: Vec<_> = diff.children().map(|child| child.status()).collect();
    assert_eq!(children, [Status::Modified, Status::Unchanged]);
    assert_eq!(diff.get("first_names")?.kind(), DiffKind::List);
    assert_eq!(diff.get("first_names[0]")?.status(), Status::Added);
    assert_eq!(diff.get_left("first_names[0]")?.status(), Status::Removed);
    let mut seen = Vec::new();
    for change in diff.changes() {
        let path: &Path = change.path();
        assert_eq!(path.to_string(), "first_names[0]");
        seen.push((
            change.kind(),
            change.left().is_some(),
            change.right().is_some(),
        ));
    }
    assert_eq!(
        seen,
        [
            (ChangeKind::Removed, true, false),
            (ChangeKind::Added, false, true)
        ]
    );

    let patch: Patch = diff.to_patch();
    assert_eq!((patch.len(), patch.is_empty()), (2, false));
    let stored: Patch = beans::json::from_str(&beans::json::to_string(&patch)?)?;
    let mut value = left.clone();
    stored.apply(&mut value)?;
    assert_eq!(
        patch.apply(&mut value).unwrap_err().kind(),
        ErrorKind::Conflict
    );

    let (base, ours, theirs) = (left.clone(), value, names(&["A", "B"], "Ng"));
    beans::assert_same!(
        beans::merge(&base, &ours, &theirs)?,
        names(&["C", "B"], "Ng")
    );

    let text: String = beans::json::make_patch(&left, &right)?;
    let mut value = left;
    beans::json::apply_patch(&mut value, &text)?;
    beans::json::apply_merge_patch(&mut value, r#"{"last_name": "Ng"}"#)?;
    beans::assert_same!(value, names(&["C", "B"], "Ng"));
    Ok(())
}

#[test]
fn every_format_has_the_same_functions() -> Outcome {
    let mut ann = ann();
    let options = ReadOptions::new()
        .ignore_unknown()
        .max_depth(9)
        .max_bytes(1 << 20);
    macro_rules! bytes {
        ($($format:ident),*) => {$(
            let mut bytes = Vec::new();
            beans::$format::to_writer(&mut bytes, &ann)?;
            beans::assert_same!(beans::$format::from_slice::<Person>(&bytes)?, ann);
            beans::assert_same!(beans::$format::from_slice_with::<Person>(&bytes, &options)?, ann);
            beans::assert_same!(beans::$format::from_reader::<Person>(&bytes[..])?, ann);
            beans::assert_same!(beans::$format::from_reader_with::<Person>(&bytes[..], &options)?, ann);
            beans::assert_same!(beans::from_slice::<Person>(&bytes)?, ann);
            beans::assert_same!(beans::from_slice::<Value>(&bytes)?.to::<Person>()?, ann);
        )*};
    }
    macro_rules! text {
        ($($format:ident),*) => {$(
            let text = beans::$format::to_string(&ann)?;
            let (whole, unique) = (beans::get(&ann, "")?, &mut ann.clone());
            assert_eq!(beans::$format::to_string(&whole)?, text);
            assert_eq!(beans::$format::to_string(whole)?, text);
            assert_eq!(beans::$format::to_string(unique)?, text);
            beans::assert_same!(beans::$format::from_str::<Person>(&text)?, ann);
            let pretty = beans::$format::to_string_pretty(&ann)?;
            beans::assert_same!(beans::$format::from_str_with::<Person>(&pretty, &options)?, ann);
        )*};
    }
    bytes!(json, joda_json, xml, binary);
    text!(json, joda_json, xml);
    ann = beans::binary::from_slice(&beans::binary::to_vec(&ann)?)?;
    assert_eq!(ann.name, "Anne");
    Ok(())
}

#[test]
fn an_error_says_where_and_what() {
    assert_eq!(size_of::<Error>(), size_of::<usize>());
    let error = beans::get(&ann(), "address.ctiy").unwrap_err();
    assert_eq!(
        error.to_string(),
        "address.ctiy: Address has no property `ctiy`; did you mean `city`?"
    );
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::UnknownProperty, &path!["address", "ctiy"])
    );
    assert!(error.location().is_none());
    assert!(
        beans::json::from_str::<Person>("\n[")
            .unwrap_err()
            .location()
            .is_some()
    );

    let error = beans::set(&mut ann(), "address.city", "York").unwrap_err();
    assert!(error.kind() == ErrorKind::ReadOnly && error.to_string().contains("`with`"));

    let error = Address::builder()
        .street(" ")
        .city("")
        .number(0)
        .build()
        .unwrap_err();
    let violations: &[Violation] = error.violations();
    let lines: Vec<_> = violations
        .iter()
        .map(|v| format!("{} {}", v.path(), v.message()))
        .collect();
    assert_eq!(
        lines,
        [
            "street must not be blank",
            "number must be at least 1, found 0"
        ]
    );
}

/// Compiling is the test.
const _: () = {
    const fn debug<T: Debug + ?Sized>() {}
    const fn shared<T: Debug + Send + Sync>() {}
    const fn owned<T: Debug + Clone + Send + Sync + 'static>() {}
    const fn plain<T: Debug + Copy + Eq + std::hash::Hash>() {}

    debug::<(
        Ref<'_>,
        Property<'_>,
        Diff<'_>,
        Change<'_>,
        beans::BeanBuilder,
    )>();
    debug::<(Box<dyn DynBean>, AddressBuilder, beans::BeanModel<u8>)>();
    shared::<(Error, Model, MetaBean, MetaProperty)>();
    owned::<(
        Value,
        Path,
        Patch,
        Violation,
        ReadOptions,
        Registry,
        ModelOf<Person>,
    )>();
    owned::<(beans::CompiledPath<Person>, AnyQuery<Person, String>)>();
    plain::<(ErrorKind, Kind, Status, DiffKind, ChangeKind, Location)>();
};
