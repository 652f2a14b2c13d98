//! Typed queries.

use std::collections::BTreeMap;

use beans::prelude::*;
use beans::{AnyQuery, ErrorKind, Maybe};

#[derive(Bean, Clone, Debug)]
#[bean(immutable, derived(label: String))]
struct Address {
    #[bean(not_blank)]
    city: String,
    number: u32,
}

impl Address {
    fn label(&self) -> String {
        format!("{} {}", self.number, self.city)
    }
}

#[derive(Bean, Clone, Debug)]
#[bean(rename_all = "camelCase")]
struct Person {
    name: String,
    address: Address,
    past_homes: Vec<Address>,
    scores: BTreeMap<String, f64>,
    manager: Option<Box<Person>>,
    contact: Contact,
}

#[derive(Bean, Clone, Debug)]
enum Contact {
    Unknown,
    Post(Address),
    Phone { country: u16, number: u64 },
    GPSPoint(i32, i32),
    Type(u8),
    Crate(u8),
}

fn address(city: &str) -> Address {
    Address::builder().city(city).number(7).build().unwrap()
}

fn ann() -> Person {
    Person {
        name: "Ann".into(),
        address: address("Leeds"),
        past_homes: vec![address("Hull"), address("Bath")],
        scores: BTreeMap::from([("maths".into(), 9.5)]),
        manager: None,
        contact: Contact::Phone {
            country: 44,
            number: 123,
        },
    }
}

#[test]
fn a_chain_of_fields_is_zero_sized_and_borrows_the_field_itself() {
    let (ann, city) = (ann(), Person::meta().address().city());
    assert_eq!(size_of_val(&city), 0);
    assert!(std::ptr::eq(city.get(&ann), &ann.address.city));
}

#[test]
fn steps_that_may_miss_give_an_option() {
    let (mut ann, person) = (ann(), Person::meta());
    assert_eq!(person.manager().some().name().get(&ann), None);
    ann.manager = Some(Box::new(ann.clone()));
    assert_eq!(person.manager().some().name().get(&ann).unwrap(), "Ann");
    assert_eq!(person.past_homes().at(1).city().get(&ann).unwrap(), "Bath");
    assert_eq!(person.past_homes().at(2).city().get(&ann), None);
    assert_eq!(person.scores().key("maths").get(&ann), Some(&9.5));
    assert_eq!(person.scores().key("art").get(&ann), None);
}

#[test]
fn each_gives_an_iterator() {
    let ann = ann();
    let cities: Vec<_> = Person::meta()
        .past_homes()
        .each()
        .city()
        .get(&ann)
        .collect();
    assert_eq!(cities, ["Hull", "Bath"]);
}

#[test]
fn a_variant_is_found_only_while_it_is_active() {
    let (phone, contact) = (ann().contact, Contact::meta());
    assert_eq!(contact.phone().number().get(&phone), Some(&123));
    assert!(contact.phone().get(&phone).is_some());
    assert_eq!(contact.post().number().get(&phone), None);
    assert!(contact.unknown().get(&phone).is_none());
    assert!(contact.unknown().get(&Contact::Unknown).is_some());
    assert_eq!(
        contact.post().number().get(&Contact::Post(address("Ely"))),
        Some(&7)
    );
}

#[test]
fn a_variants_method_is_in_snake_case_and_avoids_keywords() {
    assert_eq!(
        Contact::meta()
            .gps_point()
            ._1()
            .get(&Contact::GPSPoint(1, 2)),
        Some(&2)
    );
    assert_eq!(Contact::meta().r#type().get(&Contact::Type(3)), Some(&3));
    assert_eq!(Contact::meta().crate_().get(&Contact::Crate(4)), Some(&4));
}

#[test]
fn a_write_through_another_variant_is_refused_although_it_has_that_property() {
    let mut ann = ann();
    let error = Person::meta()
        .contact()
        .post()
        .number()
        .with(&ann, 1)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoSuchElement);
    Person::meta()
        .contact()
        .phone()
        .number()
        .set(&mut ann, 5)
        .unwrap();
    assert!(matches!(
        ann.contact,
        Contact::Phone {
            country: 44,
            number: 5
        }
    ));
}

#[test]
fn then_joins_two_queries() {
    let city = Person::meta()
        .past_homes()
        .at(0)
        .then(Address::meta().city());
    assert_eq!(city.get(&ann()).unwrap(), "Hull");
}

#[test]
fn with_rebuilds_an_immutable_bean_that_set_may_not_enter() {
    let (mut ann, city) = (ann(), Person::meta().address().city());
    assert_eq!(city.with(&ann, "York").unwrap().address.city(), "York");
    assert_eq!(city.with(&ann, " ").unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(
        city.set(&mut ann, "York").unwrap_err().kind(),
        ErrorKind::ReadOnly
    );
    assert_eq!(ann.address.city(), "Leeds");
}

#[test]
fn a_query_is_a_path_of_property_names() {
    let city = Person::meta().past_homes().at(1).city();
    assert_eq!(city.to_path().to_string(), "pastHomes[1].city");
    assert_eq!(format!("{city:?}"), "Query(pastHomes[1].city)");
    assert_eq!(city.meta_property().name(), "city");
    assert_eq!(beans::get_as::<String>(&ann(), city).unwrap(), "Bath");
}

#[test]
fn a_derived_property_is_computed_for_each_value_found() {
    let (ann, person) = (ann(), Person::meta());
    assert_eq!(person.address().label().get(&ann), "7 Leeds");
    assert_eq!(person.past_homes().at(5).label().get(&ann), None);
    assert!(
        person
            .past_homes()
            .each()
            .label()
            .get(&ann)
            .eq(["7 Hull", "7 Bath"])
    );
    assert_eq!(
        person.address().label().to_path().to_string(),
        "address.label"
    );
}

#[test]
fn a_query_is_named_in_a_signature_or_erased_and_stored() {
    fn first_city() -> impl Query<Maybe, Root = Person, Target = String> {
        Person::meta().past_homes().at(0).city()
    }

    let ann = ann();
    assert_eq!(first_city().get(&ann).unwrap(), "Hull");
    let columns: [AnyQuery<Person, String>; 2] = [
        Person::meta().name().erase(),
        Person::meta().address().city().erase(),
    ];
    assert_eq!(columns.map(|column| column.get(&ann)), ["Ann", "Leeds"]);
}

#[test]
fn a_key_that_is_masked_in_paths_never_changes_another_entry() {
    #[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Token(#[bean(secret)] String);
    #[derive(Bean, Clone, Debug, PartialEq)]
    struct Quotas(BTreeMap<Token, u8>);
    let token = |text: &str| Token(text.into());
    let query = Quotas::meta()._0().key(token("b"));
    for tokens in [&["a", "b"][..], &["a"], &[]] {
        let before = Quotas(tokens.iter().map(|text| (token(text), 1)).collect());
        let mut quotas = before.clone();
        let refused = query.set(&mut quotas, 9);
        assert_eq!(quotas, before);
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Conversion);

        beans::set(&mut quotas, "0.b", 9).unwrap();
        assert_eq!(query.get(&quotas), Some(&9));
    }
}

#[test]
fn a_key_that_is_spelt_as_another_never_changes_or_creates_that_one() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    struct Tally {
        counts: BTreeMap<Option<String>, (u8, u8)>,
    }
    let (none, text) = (None, Some("None".to_owned()));
    let under = |key: &Option<String>| Tally::meta().counts().key(key.clone());
    for keys in [&[][..], &[&text], &[&none, &text]] {
        let counts = keys.iter().map(|key| ((*key).clone(), (1, 1))).collect();
        let before = Tally { counts };
        let mut tally = before.clone();
        let error = under(&none).set(&mut tally, (9, 9)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conversion);
        assert_eq!(error.path().to_string(), "counts");
        assert!(under(&none).erase().with(&tally, (9, 9)).is_err());
        assert_eq!(tally, before);

        under(&text).set(&mut tally, (9, 9)).unwrap();
        assert_eq!(tally.counts[&text], (9, 9));
    }
    let counts = BTreeMap::from([(None, (1, 1))]);
    let changed = under(&none).with(&Tally { counts }, (9, 9)).unwrap();
    assert_eq!(changed.counts, BTreeMap::from([(None, (9, 9))]));
}

#[test]
fn generic_code_erases_a_query_with_public_bounds_alone() {
    fn keep(
        query: impl Query<Root = Person, Target = String> + Send + Sync + 'static,
    ) -> AnyQuery<Person, String> {
        query.erase()
    }
    assert_eq!(keep(Person::meta().name()).get(&ann()), "Ann");
}

#[test]
fn keys_and_numbers_need_no_suffix_and_results_outlive_their_temporaries() -> beans::Result<()> {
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
    owner
        .some()
        .contact()
        .phone()
        .number()
        .set(&mut ledger, 4)?;
    assert_eq!(beans::get_as::<f32>(&ledger, "by_year[2024][0]")?, &2.5);
    let number = owner.some().contact().phone().number().get(&ledger);
    assert_eq!((ledger.limit, number), (Some(9), Some(&4)));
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
    assert_eq!((amounts.sum::<f32>(), maths), (2.5, Some(&9.5)));
    assert_eq!((selected.count(), changes.count()), (1, 2));
    assert!(compiled.to_value().is_null());
    Ok(())
}

#[test]
fn text_is_taken_owned_or_borrowed() -> beans::Result<()> {
    let (mut ann, key, text) = (ann(), String::from("maths"), String::from("Bea"));
    let (scores, name) = (Person::meta().scores(), Person::meta().name());
    assert_eq!(scores.key(key.as_str()).get(&ann), Some(&9.5));
    assert_eq!(scores.key(&key).get(&ann), Some(&9.5));
    assert_eq!(scores.key(key).get(&ann), Some(&9.5));

    assert_eq!(name.with(&ann, text.as_str())?.name, "Bea");
    assert_eq!(name.with(&ann, &text)?.name, "Bea");
    name.set(&mut ann, &text)?;
    assert_eq!(ann.name, "Bea");
    name.set(&mut ann, text + "n")?;
    assert_eq!(ann.name, "Bean");
    Ok(())
}

#[test]
fn optional_text_is_given_to_a_query_or_a_builder_with_no_some() -> beans::Result<()> {
    #[derive(Bean, Clone)]
    #[bean(immutable)]
    struct Door {
        street: String,
        unit: Option<String>,
    }
    let (text, unit) = (String::from("2b"), Door::meta().unit());
    let flat = Door::builder().street(&text).unit(&*text).build();
    assert_eq!((flat.street(), flat.unit()), ("2b", Some("2b")));
    let house = unit.with(&flat, None)?;
    assert_eq!(house.unit(), None);
    assert_eq!(unit.with(&house, &text)?.unit(), Some("2b"));
    Ok(())
}

#[test]
fn a_derived_propertys_query_is_a_path_too() {
    let (home, label) = (address("Ely"), &Address::meta().label());
    assert_eq!(beans::get(&home, label).unwrap().to_string(), "7 Ely");
    assert_eq!(beans::get(&home, *label).unwrap().to_string(), "7 Ely");
}
