//! What MongoDB's manual says of `$set` and `$unset`. `tests/mongodb` has a server in this place.

use bson::{Bson, Document};

/// Panics where a server would refuse the update, or would have to make up a parent or a gap.
pub(super) fn apply(stored: Document, update: &Document) -> Document {
    let mut stored = Bson::from(stored);
    let mut touched: Vec<Vec<&str>> = Vec::new();
    for (operator, fields) in update {
        assert!(!fields.as_document().unwrap().is_empty());
        // New fields are appended in the order of their names.
        let mut fields: Vec<_> = fields.as_document().unwrap().iter().collect();
        fields.sort_by_key(|(name, _)| {
            let steps = name.split('.').map(|step| {
                step.parse::<u64>()
                    .map_or(step.into(), |n| format!("{n:09}"))
            });
            steps.collect::<Vec<_>>()
        });
        for (name, value) in fields {
            let steps: Vec<_> = name.split('.').collect();
            assert!(
                steps
                    .iter()
                    .all(|step| !step.is_empty() && !step.starts_with('$')),
                "{name}"
            );
            assert!(
                touched
                    .iter()
                    .all(|other| !other.starts_with(&steps) && !steps.starts_with(other))
            );
            let (last, way) = steps.split_last().unwrap();
            let parent = way.iter().fold(&mut stored, |at, step| match at {
                Bson::Array(array) => &mut array[step.parse::<usize>().unwrap()],
                _ => at.as_document_mut().unwrap().get_mut(step).unwrap(),
            });
            match (operator.as_str(), parent) {
                ("$set", Bson::Document(document)) => drop(document.insert(*last, value)),
                ("$unset", Bson::Document(document)) => drop(document.remove(last).unwrap()),
                ("$set", Bson::Array(array)) => match last.parse::<usize>().unwrap() {
                    end if end == array.len() => array.push(value.clone()),
                    index => array[index] = value.clone(),
                },
                (_, parent) => panic!("{operator} of {name} in {parent}"),
            }
            touched.push(steps);
        }
    }
    stored.as_document().unwrap().clone()
}
