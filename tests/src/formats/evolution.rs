//! Documents that an older or a newer program wrote.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, ReadOptions, Value};

use super::{ALL, Format, Holder, JODA, assert_kept};

/// Has a `T` as a property, in a list, in a map and in a variant.
#[derive(Bean, Debug, PartialEq)]
struct Everywhere<T> {
    property: T,
    list: Vec<Option<Box<T>>>,
    map: BTreeMap<String, T>,
    variant: Either<T>,
}

#[derive(Bean, Debug, PartialEq)]
enum Either<T> {
    Left(T),
    Right,
}

fn everywhere<T>(make: impl Fn() -> T) -> Everywhere<T> {
    Everywhere {
        property: make(),
        list: vec![None, Some(Box::new(make()))],
        map: BTreeMap::from([("key".into(), make())]),
        variant: Either::Left(make()),
    }
}

#[derive(Bean, Debug, PartialEq)]
#[bean(name = "User")]
struct First {
    name: String,
    age: u8,
    photo: Vec<u8>,
}

fn first() -> First {
    First {
        name: "Ann Lee".into(),
        age: 30,
        photo: vec![1, 2],
    }
}

#[derive(Bean, Debug, PartialEq)]
#[bean(name = "User", version = 2, migrate = split_name)]
struct Second {
    #[bean(not_blank)]
    given: String,
    family: String,
    age: u8,
    photo: Vec<u8>,
}

fn second() -> Second {
    Second {
        given: "Ann".into(),
        family: "Lee".into(),
        age: 30,
        photo: vec![1, 2],
    }
}

fn split_name(user: &mut Value, from: u32) -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(from, 1);
    let name: String = user.remove("name").ok_or("no name")?.to()?;
    let (given, family) = name.split_once(' ').ok_or("one word")?;
    user.insert("given", given)?;
    user.insert("family", family)?;
    Ok(())
}

#[test]
fn aliases_and_defaults_apply_at_any_depth() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(name = "User")]
    struct Renamed {
        #[bean(alias = "name")]
        full_name: String,
        age: u64,
        photo: Vec<u8>,
        #[bean(default = 3)]
        level: u8,
        email: Option<String>,
    }

    let renamed = || Renamed {
        full_name: "Ann Lee".into(),
        age: 30,
        photo: vec![1, 2],
        level: 3,
        email: None,
    };
    for format in ALL {
        assert_eq!(
            format
                .convert::<Everywhere<Renamed>>(&everywhere(first))
                .unwrap(),
            everywhere(renamed)
        );
    }
}

#[test]
fn a_variant_is_found_by_its_alias() {
    #[derive(Bean)]
    enum Old {
        Off,
        Timed { seconds: u8 },
        Range(u8, u8),
    }

    #[derive(Bean, Debug, PartialEq)]
    enum New {
        #[bean(alias = "Off")]
        Never,
        #[bean(alias = "Timed")]
        After { seconds: u8 },
        #[bean(alias = "Range")]
        Between(u8, u8),
    }

    for format in ALL {
        let read: Vec<New> = format
            .convert(&vec![Old::Off, Old::Timed { seconds: 1 }, Old::Range(1, 2)])
            .unwrap();
        assert_eq!(
            read,
            [New::Never, New::After { seconds: 1 }, New::Between(1, 2)]
        );
    }
}

#[test]
fn unknown_properties_are_refused_unless_they_are_to_be_ignored() {
    #[derive(Bean)]
    #[bean(name = "User")]
    struct Wider {
        name: String,
        extra: BTreeMap<(u8, u8), Vec<Either<First>>>,
        age: u8,
        photo: Vec<u8>,
    }

    let extra = || BTreeMap::from([((1, 2), vec![Either::Left(first()), Either::Right])]);
    let wider = everywhere(|| Wider {
        name: "Ann Lee".into(),
        extra: extra(),
        age: 30,
        photo: vec![1, 2],
    });
    let lenient = ReadOptions::new().ignore_unknown();
    for format in ALL {
        let document = format.write(&wider).unwrap();
        let error = format.refusal::<Everywhere<First>>(&document);
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (ErrorKind::UnknownProperty, "property.extra".into())
        );
        assert_eq!(
            format
                .read_with::<Everywhere<First>>(&document, &lenient)
                .unwrap(),
            everywhere(first)
        );
        assert_eq!(
            format
                .read_with::<Everywhere<Second>>(&document, &lenient)
                .unwrap(),
            everywhere(second)
        );
    }
}

#[test]
fn an_older_version_is_migrated_at_any_depth() {
    for format in ALL {
        assert_eq!(format.convert::<Second>(&first()).unwrap(), second());
        assert_eq!(
            format
                .convert::<Everywhere<Second>>(&everywhere(first))
                .unwrap(),
            everywhere(second)
        );
        let value: Value = format.convert(&everywhere(first)).unwrap();
        assert_eq!(
            value.to::<Everywhere<Second>>().unwrap(),
            everywhere(second)
        );
    }
}

#[test]
fn the_current_version_is_not_migrated() {
    assert_kept(second());
    assert_kept(everywhere(second));
}

#[test]
fn a_newer_version_is_refused() {
    for format in ALL {
        let error = format
            .convert::<Holder<First>>(&Holder { held: second() })
            .unwrap_err();
        assert!(
            error.to_string().contains("found version 2"),
            "{format:?}: {error}"
        );
        assert_eq!(error.path().to_string(), "held");
    }
}

#[test]
fn a_migrated_bean_passes_its_checks_and_a_failed_migration_has_its_place() {
    for format in ALL {
        let old = |name: &str| {
            vec![
                first(),
                First {
                    name: name.into(),
                    ..first()
                },
            ]
        };
        let error = format.convert::<Vec<Second>>(&old(" Lee")).unwrap_err();
        assert_eq!(
            (error.kind(), error.path().to_string()),
            (ErrorKind::Invalid, "[1].given".into())
        );
        assert!(error.location().is_some());
        let error = format.convert::<Vec<Second>>(&old("Ann")).unwrap_err();
        assert!(
            error
                .to_string()
                .contains("[1]: cannot migrate User from version 1: one word"),
            "{error}"
        );
        assert!(error.location().is_some());
    }
}

#[test]
fn enums_and_newtypes_have_versions_of_their_own() {
    #[derive(Bean)]
    #[bean(name = "Cents")]
    struct Euros(u32);

    #[derive(Bean, Debug, PartialEq)]
    #[bean(version = 2, migrate = times_100)]
    struct Cents(u32);

    fn times_100(amount: &mut Value, _from: u32) -> beans::Result<()> {
        *amount = (amount.to::<u32>()? * 100).into();
        Ok(())
    }

    #[derive(Bean, Debug)]
    #[bean(name = "Owner")]
    enum OldOwner {
        Unknown,
        User(Second),
    }

    #[derive(Bean, Debug, PartialEq)]
    #[bean(version = 3, migrate = rename_unknown)]
    enum Owner {
        Nobody,
        User(Second),
    }

    fn rename_unknown(owner: &mut Value, from: u32) -> beans::Result<()> {
        assert_eq!(from, 1);
        if owner.as_str() == Some("Unknown") {
            *owner = "Nobody".into();
        }
        Ok(())
    }

    let current = || (Cents(200), vec![Owner::Nobody, Owner::User(second())]);
    let old = (Euros(2), vec![OldOwner::Unknown, OldOwner::User(second())]);
    assert_kept(current());
    for format in ALL {
        assert_eq!(
            format.convert::<(Cents, Vec<Owner>)>(&old).unwrap(),
            current(),
            "{format:?}"
        );
    }
    for format in JODA {
        assert!(
            format
                .convert::<Vec<OldOwner>>(&current().1)
                .unwrap_err()
                .to_string()
                .contains("version 3")
        );
    }
}

#[test]
fn an_old_bean_with_no_properties_reaches_migrate_as_a_bean() {
    #[derive(Bean, Debug)]
    #[bean(version = 2, migrate = add_size)]
    struct Settings {
        size: u8,
    }

    fn add_size(settings: &mut Value, _from: u32) -> beans::Result<()> {
        settings.insert("size", 9).map(drop)
    }

    for document in ["<bean><held/></bean>", "<bean><held>\n </held></bean>"] {
        assert_eq!(
            Format::Xml
                .read::<Holder<Settings>>(document)
                .unwrap()
                .held
                .size,
            9
        );
    }
}

#[test]
fn an_unknown_property_is_located_at_its_name() {
    #[derive(Bean, Debug, Default)]
    struct Known {
        a: u8,
    }

    let object = "{\"a\": 1,\n  \"zz\":\n 2}";
    let elements = "<bean><a>1</a>\n  <zz>\n2</zz></bean>";
    for error in [
        Format::Json.refusal::<Known>(object),
        Format::JodaJson.refusal::<Known>(object),
        Format::Xml.refusal::<Known>(elements),
        beans::json::apply_merge_patch(&mut Known::default(), object).unwrap_err(),
    ] {
        assert!(
            error.to_string().ends_with("(at line 2, column 3)"),
            "{error}"
        );
    }
    let error = Format::Binary.refusal::<Known>(b"\x92\x01\x82\xa1a\x01\xa2zz\x02");
    assert!(error.to_string().ends_with("(at byte 6)"), "{error}");
}
