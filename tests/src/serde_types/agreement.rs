//! Seeded values and mutated documents give the same result here as with serde's derive.

use std::collections::BTreeMap;
use std::fmt::Debug;

use beans::api::{self, Body};
use beans::serde::Serde;
use beans::{Layers, Modeled, Value, json};
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::oracle::{merge_patch, mutate, shuffled};
use super::samples::*;

trait Subject:
    Sample + Modeled + Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync
{
}
impl<T: Sample + Modeled + Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync>
    Subject for T
{
}

fn tree(value: &impl Serialize) -> Json {
    serde_json::to_value(value).unwrap()
}

fn values<T: Subject>(count: usize) -> Vec<T> {
    let rng = &mut Rng::with_seed(14);
    (0..count).map(|_| any(rng)).collect()
}

fn is_written_as_by_serde<T: Subject>() {
    // In a long document, the writer remembers how each type is laid out.
    let many = values::<T>(300);
    let singly: Vec<_> = many
        .iter()
        .map(|value| json::to_string(value).unwrap())
        .collect();
    assert_eq!(
        json::to_string(&many).unwrap(),
        format!("[{}]", singly.join(","))
    );
    let schema = json::to_string(&beans::schema::of::<T>().unwrap()).unwrap();
    let validator = jsonschema::validator_for(&serde_json::from_str(&schema).unwrap()).unwrap();
    let all = values::<T>(100);
    assert_eq!(
        json::to_string(&all).unwrap(),
        serde_json::to_string(&all).unwrap()
    );
    for value in all {
        let text = serde_json::to_string(&value).unwrap();
        assert_eq!(json::to_string(&value).unwrap(), text);
        assert_eq!(
            json::to_string_pretty(&value).unwrap(),
            serde_json::to_string_pretty(&value).unwrap()
        );
        assert_eq!(serde_json::to_string(&Serde(value.clone())).unwrap(), text);
        assert_eq!(json::to_string(&Value::of(&value)).unwrap(), text);
        assert_eq!(
            toml::to_string(&Serde(value.clone())).ok(),
            toml::to_string(&value).ok()
        );
        if let Ok(bytes) = postcard::to_allocvec(&value) {
            assert_eq!(
                postcard::to_allocvec(&Serde(value.clone())).unwrap(),
                bytes,
                "{text}"
            );
        }
        assert!(
            validator.is_valid(&tree(&value)),
            "{text} does not fit {schema}"
        );
    }
}

fn is_read_as_by_serde<T: Subject>() {
    let (rng, mut counts) = (&mut Rng::with_seed(14), [0, 0]);
    for (turn, value) in values::<T>(600).into_iter().enumerate() {
        let mut document = tree(&value);
        (0..turn % 3).for_each(|_| mutate(&mut document, rng));
        let text = shuffled(&document, rng);
        let (theirs, ours) = (serde_json::from_str::<T>(&text), json::from_str::<T>(&text));
        assert_eq!(
            ours.as_ref().ok(),
            theirs.as_ref().ok(),
            "{text}: {ours:?}, {theirs:?}"
        );
        let bridged = serde_json::from_str::<Serde<T>>(&text).map(|Serde(value)| value);
        assert_eq!(
            bridged.as_ref().ok(),
            theirs.as_ref().ok(),
            "{text}: {bridged:?}, {theirs:?}"
        );
        // A `Value` also parses text, which may make a flattened `Option` of what serde drops.
        if let (Ok(theirs), 0) = (&theirs, turn % 3) {
            assert_eq!(
                &json::from_str::<Value>(&text).unwrap().to::<T>().unwrap(),
                theirs,
                "{text}"
            );
        }
        counts[usize::from(theirs.is_ok())] += 1;
    }
    assert!(counts.iter().all(|count| *count > 20), "{counts:?}");
}

/// Layers refuse more than serde does, such as unknown keys, and take nothing that it refuses.
fn is_loaded_as_by_serde<T: Subject>() {
    let (rng, all) = (&mut Rng::with_seed(14), values::<T>(300));
    for (value, other) in all.iter().zip(&all[1..]) {
        let text = shuffled(&tree(value), rng);
        let as_read: T = serde_json::from_str(&text).unwrap();
        let layers = Layers::<T>::new().json("a", &text);
        assert_eq!(layers.build().unwrap(), as_read, "{text}");
        assert_eq!(
            layers.clone().json("b", &text).build().unwrap(),
            as_read,
            "{text}"
        );
        assert_eq!(
            Layers::<T>::new()
                .value("a", Value::of(value))
                .build()
                .unwrap(),
            as_read,
            "{text}"
        );
        assert!(!layers.explain().unwrap().is_empty(), "{text}");
        let over = Layers::<T>::new()
            .json("other", tree(other).to_string())
            .json("a", &text)
            .build();
        assert!(over.is_ok(), "{text} over {}: {over:?}", tree(other));

        let mut document = tree(value);
        mutate(&mut document, rng);
        if let Ok(ours) = Layers::<T>::new().json("a", document.to_string()).build() {
            assert!(
                serde_json::from_str::<T>(&document.to_string()).is_ok(),
                "{document}: {ours:?}"
            );
        }
    }
}

fn is_stored_whole<T: Subject>() {
    for value in values::<T>(60) {
        let as_read: T = serde_json::from_value(tree(&value)).unwrap();
        assert_eq!(Value::of(&value).to::<T>().unwrap(), as_read);
        let stored = beans::bson::to_document(&BTreeMap::from([(1, value.clone())])).unwrap();
        assert_eq!(
            beans::bson::from_bson::<T>(stored.get("1").unwrap()).unwrap(),
            as_read
        );
        assert_eq!(
            beans::postcard::from_slice::<T>(&beans::postcard::to_vec(&value).unwrap()).unwrap(),
            value
        );
    }
}

fn is_patched_as_its_document<T: Subject>() {
    let all = values::<T>(120);
    for (old, new) in all.iter().zip(&all[1..]) {
        let (from, to) = (tree(old), tree(new));
        let as_read: T = serde_json::from_value(to.clone()).unwrap();
        let made = json::make_patch(old, new).unwrap();
        let mut plain = from.clone();
        json_patch::patch(
            &mut plain,
            &serde_json::from_str::<json_patch::Patch>(&made).unwrap(),
        )
        .unwrap();
        assert_eq!(plain, to);
        for patch in [made, json_patch::diff(&from, &to).to_string()] {
            let mut typed = old.clone();
            json::apply_patch(&mut typed, &patch)
                .unwrap_or_else(|error| panic!("{patch} on {from}: {error}"));
            assert!(
                typed == as_read || typed == *new,
                "{patch} on {from} gave {typed:?}"
            );
        }
        if let Some(patch) = merge_patch(&from, &to) {
            let mut typed = old.clone();
            json::apply_merge_patch(&mut typed, &patch.to_string())
                .unwrap_or_else(|error| panic!("{patch} on {from}: {error}"));
            assert!(
                typed == as_read || typed == *new,
                "{patch} on {from} gave {typed:?}"
            );
        }
        let stored = json::to_string(&beans::diff(old, new).to_patch()).unwrap();
        let mut typed = old.clone();
        json::from_str::<beans::Patch>(&stored)
            .unwrap()
            .apply(&mut typed)
            .unwrap();
        assert_eq!(&typed, new);
        assert_eq!(&beans::merge(old, old, new).unwrap(), new);
    }
}

/// A patch to a document that is nearly right gives what serde reads from that, or is refused.
fn is_patched_to_what_serde_reads<T: Subject>() {
    let rng = &mut Rng::with_seed(14);
    for old in values::<T>(400)
        .into_iter()
        .filter(|old| serde_json::from_value::<T>(tree(old)).is_ok_and(|read| read == *old))
    {
        let (from, mut to) = (tree(&old), tree(&old));
        mutate(&mut to, rng);
        let (patch, mut typed) = (json_patch::diff(&from, &to).to_string(), old.clone());
        match (
            json::apply_patch(&mut typed, &patch),
            serde_json::from_str::<T>(&to.to_string()),
        ) {
            (Ok(()), Ok(theirs)) => assert_eq!(typed, theirs, "{patch} on {from}"),
            (Err(_), Err(_)) => assert_eq!(typed, old),
            // An alias beside its name is one property to a pointer, and two members to serde.
            (Ok(()), Err(theirs))
                if theirs.to_string().contains("duplicate")
                    || patch.contains("title")
                    || patch.contains("count") => {}
            (ours, theirs) => panic!("{patch} on {from}: {ours:?}, {theirs:?}"),
        }
    }
}

/// These types guard nothing, so a client's body means what a stored document does.
fn is_taken_from_a_client_as_by_serde<T: Subject>() {
    let (rng, all) = (&mut Rng::with_seed(17), values::<T>(150));
    let schemas = [Body::Response, Body::Create, Body::Replace].map(|body| {
        let schema = json::to_string(&api::schema::<T>(body).unwrap()).unwrap();
        jsonschema::validator_for(&serde_json::from_str(&schema).unwrap()).unwrap()
    });
    for [old, new] in all.array_windows() {
        let (from, mut to) = (tree(old), tree(new));
        assert_eq!(
            api::to_string(new).unwrap(),
            serde_json::to_string(new).unwrap()
        );
        assert!(schemas.iter().all(|schema| schema.is_valid(&to)), "{to}");
        for _ in 0..3 {
            let text = shuffled(&to, rng);
            let expected = json::from_str::<T>(&text).ok().map(|read| tree(&read));
            let after = |change: &dyn Fn(&mut T) -> beans::Result<()>| {
                let mut value = old.clone();
                change(&mut value).map(|()| value)
            };
            let operations = serde_json::to_string(&json_patch::diff(&from, &to)).unwrap();
            let mut results = vec![
                api::create(&text, Ok),
                after(&|value| api::replace(value, &text)),
                after(&|value| api::patch(value, &operations)),
            ];
            results.extend(
                merge_patch(&from, &to)
                    .map(|patch| after(&|value| api::merge_patch(value, patch.to_string()))),
            );
            // What serde drops of a flattened `Option` depends on the order of the members.
            if expected.as_ref().is_some_and(|read| *read != to) && to.get("limit").is_some() {
                results.truncate(2);
            }
            for (route, result) in results.into_iter().enumerate() {
                let told = format!("route {route}, from {from} to {text}: {result:?}");
                match result {
                    Ok(value) => assert_eq!(Some(tree(&value)), expected, "{told}"),
                    Err(error) => {
                        assert_ne!(api::Problem::from(&error).status(), 500, "{told}");
                        assert!(expected.is_none() || told.contains("` is taken"), "{told}");
                    }
                }
            }
            mutate(&mut to, rng);
        }
    }
}

macro_rules! laws {
    ($($name:ident: $type:ty,)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn is_written_as_by_serde() {
                super::is_written_as_by_serde::<$type>();
            }

            #[test]
            fn is_read_as_by_serde() {
                super::is_read_as_by_serde::<$type>();
            }

            #[test]
            fn is_loaded_as_by_serde() {
                super::is_loaded_as_by_serde::<$type>();
            }

            #[test]
            fn is_taken_from_a_client_as_by_serde() {
                super::is_taken_from_a_client_as_by_serde::<$type>();
            }

            #[test]
            fn is_stored_whole() {
                super::is_stored_whole::<$type>();
            }

            #[test]
            fn is_patched_as_its_document() {
                super::is_patched_as_its_document::<$type>();
                is_patched_to_what_serde_reads::<$type>();
            }
        }
    )*};
}

laws! {
    an_externally_tagged_enum: External,
    an_internally_tagged_enum: Step,
    an_adjacently_tagged_enum: Adjacent,
    an_untagged_enum: Loose,
    an_enum_with_untagged_variants: Mixed,
    a_struct_with_flattened_parts: Flats,
    a_struct_with_flattened_enums: FlatEnums,
    a_struct_with_functions: Job,
}

#[test]
fn a_struct_takes_what_is_left_out_from_the_function_that_it_names() {
    let text = r#"{"high": 5, "unknown": []}"#;
    assert_eq!(
        json::from_str::<Limits>(text).unwrap(),
        serde_json::from_str(text).unwrap()
    );
}
