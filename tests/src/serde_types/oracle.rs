//! Documents that are nearly right, and JSON's patches on plain trees.

use fastrand::Rng;
use serde_json::{Value as Json, json};

const KEYS: [&str; 14] = [
    "type", "t", "c", "kind", "size", "x", "title", "limit", "left", "url", "x-9", "count", "$ref",
    "other",
];

fn some_value(rng: &mut Rng) -> Json {
    let all = json!([null, true, 1, 3, -1, 1.5, "a", "7", "#2", "run", "Pair", "Small", "idle", [], [1], [1, "a"], {}, {"x": 1}]);
    all[rng.usize(..18)].clone()
}

/// Changes one place of a document.
pub(super) fn mutate(document: &mut Json, rng: &mut Rng) {
    match document {
        Json::Object(members) if rng.u8(..8) > 0 => {
            let key = rng.choice(members.keys().cloned().collect::<Vec<_>>());
            match (key, rng.u8(..5)) {
                // Where serde has buffered a tag, it takes a number for the place of a variant. No other route does.
                (Some(key), 2..) if ["type", "t", "kind"].contains(&&*key) => {
                    members[&key] =
                        json!(rng.choice(["run", "held", "Pair", "Unit", "Small", "Known", "x"]))
                }
                (Some(key), 0) => drop(members.remove(&key)),
                (Some(key), 2..) => mutate(&mut members[&key], rng),
                _ => match (KEYS[rng.usize(..KEYS.len())], some_value(rng)) {
                    ("type" | "t" | "kind", Json::Number(_)) => {}
                    (key, value) => drop(members.insert(key.into(), value)),
                },
            }
        }
        Json::Array(elements) if !elements.is_empty() && rng.u8(..8) > 0 => {
            let at = rng.usize(..elements.len());
            match rng.u8(..5) {
                0 => drop(elements.remove(at)),
                1 => elements.push(some_value(rng)),
                _ => mutate(&mut elements[at], rng),
            }
        }
        _ => *document = some_value(rng),
    }
}

/// The text of a document, with the members of each object in any order.
pub(super) fn shuffled(document: &Json, rng: &mut Rng) -> String {
    match document {
        Json::Array(elements) => {
            let elements: Vec<_> = elements.iter().map(|part| shuffled(part, rng)).collect();
            format!("[{}]", elements.join(","))
        }
        Json::Object(members) => {
            let member =
                |(key, part): (&String, _)| format!("{}: {}", json!(key), shuffled(part, rng));
            let mut members: Vec<_> = members.iter().map(member).collect();
            rng.shuffle(&mut members);
            format!("{{{}}}", members.join(", "))
        }
        leaf => leaf.to_string(),
    }
}

/// The merge patch from one document to another, unless the second has a null that it cannot say.
pub(super) fn merge_patch(from: &Json, to: &Json) -> Option<Json> {
    let Json::Object(new) = to else {
        return Some(to.clone());
    };
    let empty = serde_json::Map::new();
    let old = from.as_object().unwrap_or(&empty);
    let gone = old.keys().filter(|key| !new.contains_key(*key));
    let mut patch: serde_json::Map<_, _> = gone.map(|key| (key.clone(), Json::Null)).collect();
    for (key, member) in new
        .iter()
        .filter(|(key, member)| old.get(*key) != Some(member))
    {
        let change = merge_patch(old.get(key).unwrap_or(&Json::Null), member)?;
        patch.insert(
            key.clone(),
            Some(change).filter(|change| !change.is_null())?,
        );
    }
    Some(patch.into())
}
