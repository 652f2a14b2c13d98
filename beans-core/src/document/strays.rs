//! Finds the members that a user's function would pass over in silence.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ptr;

use crate::error::Error;
use crate::model::{Model, Offer, ReadAs, Structs};
use crate::path::Step;
use crate::value::Value;

/// An error for each member of the plain `document` that is no field of the struct which `read` takes
/// its object for. Serde tells the fields of a struct, and not those of a variant or of what is
/// flattened.
pub fn strays(read: &dyn ReadAs, model: &Model, document: &Value) -> Vec<Error> {
    let offer = Offer {
        structs: Some(RefCell::default()),
        ..Offer::new(document, false)
    };
    // What it has read before it failed counts all the same.
    _ = read.read_value(&offer, &mut *model.new_slot());
    inside(document, &offer.structs.unwrap_or_default().into_inner())
}

fn inside(value: &Value, structs: &Structs) -> Vec<Error> {
    let within = |part: &Value, step: Step<'_>| -> Vec<Error> {
        let errors = inside(part, structs).into_iter();
        errors
            .map(|error| error.within(step.clone().into_owned()))
            .collect()
    };
    let read_as = structs.get(&ptr::from_ref(value).addr());
    let mut errors = Vec::new();
    for (index, element) in value.as_list().into_iter().flatten().enumerate() {
        errors.extend(within(element, Step::Index(index)));
    }
    for (key, member) in value.entries() {
        let key = key.as_str().unwrap_or_default();
        match read_as {
            // A `Deserialize` that is written by hand may list none.
            Some((name, keys)) if !keys.is_empty() && !keys.contains(&key) => {
                errors.push(Error::unknown_property(name, key, keys.iter().copied()));
            }
            _ => errors.extend(within(member, key.into())),
        }
    }
    errors
}
