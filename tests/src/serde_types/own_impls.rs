//! Types that write one of serde's traits by hand, or have only one.

use std::collections::BTreeMap;

use beans::{Bean, ErrorKind, json};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged)]
#[derive(Bean)]
#[bean(serde)]
enum OrEmpty<T> {
    Some(T),
    Empty,
}

impl<T: Serialize> Serialize for OrEmpty<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Some(value) => value.serialize(to),
            Self::Empty => to.serialize_str("empty"),
        }
    }
}

#[derive(Bean, Clone, Debug, PartialEq, Serialize)]
#[bean(serde)]
struct Image {
    #[bean(not_empty)]
    name: String,
}

/// An impl that the derive cannot see, since a macro writes it.
macro_rules! from_name_or_object {
    ($type:ident) => {
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let given = serde_json::Value::deserialize(from)?;
                let name = given.get("name").unwrap_or(&given).as_str();
                let name = name.ok_or_else(|| serde::de::Error::custom("no name"))?;
                Ok(Self { name: name.into() })
            }
        }
    };
}

from_name_or_object!(Image);

#[derive(Bean, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[bean(serde)]
struct Service {
    image: Image,
    port: OrEmpty<u16>,
}

#[test]
fn an_impl_that_is_written_by_hand_gives_the_document() {
    let text = r#"{"image":"web","port":null}"#;
    let mut service: Service = json::from_str(text).unwrap();
    assert_eq!(service, serde_json::from_str(text).unwrap());
    assert_eq!(
        json::to_string(&service).unwrap(),
        r#"{"image":{"name":"web"},"port":"empty"}"#
    );

    let before = service.clone();
    json::apply_merge_patch(&mut service, r#"{"image":"db","port":80}"#).unwrap();
    assert_eq!(
        (&*service.image.name, &service.port),
        ("db", &OrEmpty::Some(80))
    );
    beans::diff(&service, &before)
        .to_patch()
        .apply(&mut service)
        .unwrap();
    assert_eq!(service, before);

    let error = json::from_str::<Service>(r#"{"image":"","port":1}"#).unwrap_err();
    assert_eq!(error.violations()[0].path().to_string(), "image.name");
}

#[test]
fn an_impl_that_calls_the_bridge_is_not_called_by_it() {
    #[derive(Bean, Debug, Serialize)]
    #[bean(serde)]
    struct Port(#[bean(range = 1..)] u16);

    impl<'de> Deserialize<'de> for Port {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            beans::serde::deserialize(from)
        }
    }

    assert_eq!(serde_json::from_str::<Port>("80").unwrap().0, 80);
    assert!(serde_json::from_str::<Port>("0").is_err());
}

#[test]
fn a_type_that_is_only_read_needs_nothing_to_write_with() {
    struct Level(usize);

    fn level<'de, D: Deserializer<'de>>(from: D) -> Result<Level, D::Error> {
        String::deserialize(from).map(|stars| Level(stars.len()))
    }

    #[derive(Bean, Deserialize)]
    #[bean(serde)]
    struct Settings {
        #[bean(opaque)]
        #[serde(deserialize_with = "level")]
        level: Level,
    }

    let settings: Settings = json::from_str(r#"{"level":"***"}"#).unwrap();
    assert_eq!(settings.level.0, 3);
    let error = json::to_string(&settings).unwrap_err();
    assert_eq!(
        (error.kind(), &*error.path().to_string()),
        (ErrorKind::Conversion, "level")
    );
}

#[test]
fn flattened_functions_each_see_all_that_is_left_in_a_patch() {
    fn starting<'de, const FIRST: char, D: Deserializer<'de>>(
        from: D,
    ) -> Result<BTreeMap<String, u8>, D::Error> {
        let mut all = BTreeMap::<String, u8>::deserialize(from)?;
        all.retain(|key, _| key.starts_with(FIRST));
        Ok(all)
    }

    #[derive(Bean, Debug, PartialEq, Serialize, Deserialize)]
    #[bean(serde)]
    struct Paths {
        #[serde(flatten, deserialize_with = "starting::<'/', _>")]
        paths: BTreeMap<String, u8>,
        #[serde(flatten, deserialize_with = "starting::<'x', _>")]
        extensions: BTreeMap<String, u8>,
    }

    let mut paths: Paths = json::from_str(r#"{"/a":1,"x-a":2}"#).unwrap();
    json::apply_merge_patch(&mut paths, r#"{"/b":3,"x-b":4}"#).unwrap();
    let patched = r#"{"/a":1,"/b":3,"x-a":2,"x-b":4}"#;
    assert_eq!(paths, serde_json::from_str(patched).unwrap());
}

macro_rules! name_that_is_not_empty {
    ($name:ident) => {
        #[derive(Bean, Debug, PartialEq, Serialize)]
        #[bean(serde)]
        #[serde(transparent)]
        struct $name<T = String>(T);

        impl<'de, T: Deserialize<'de> + AsRef<str>> Deserialize<'de> for $name<T> {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let text = T::deserialize(from)?;
                match text.as_ref() {
                    "" => Err(serde::de::Error::custom("is empty")),
                    _ => Ok(Self(text)),
                }
            }
        }
    };
}

name_that_is_not_empty!(Package);

#[test]
fn the_impl_of_a_generic_type_is_found_in_the_macro_that_defines_it() {
    let read = json::from_str::<Package>;
    assert_eq!(read(r#""web""#).unwrap(), Package("web".into()));
    assert!(read(r#""""#).unwrap_err().to_string().contains("is empty"));
}
