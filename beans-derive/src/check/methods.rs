//! Generated methods that clash, and attributes that ask for one in vain.

use std::collections::HashMap;

use syn::ext::IdentExt;

use super::describe;
use crate::errors::Errors;
use crate::input::ty::{Spelling, spelling};
use crate::input::values::{Name, Word};
use crate::input::{Bean, Field, Record};

/// A field whose own method is one that is generated for something else.
pub(super) fn names(bean: &Bean, record: &Record, errors: &mut Errors) {
    if !bean.has_builder() && !bean.has_getters() {
        return;
    }
    let mut taken = HashMap::new();
    if bean.has_builder() && bean.has_getters() {
        taken.insert("to_builder".to_owned(), "the builder".to_owned());
    }
    if bean.attrs.new.is_some() && bean.has_getters() {
        taken.insert("new".to_owned(), "the attribute `new`".to_owned());
    }
    for field in record.stored() {
        let setter = bean
            .has_setter_for(field)
            .then(|| field.method_after("set"));
        let of_builder = further_setters(field).filter(|_| bean.has_builder());
        for name in of_builder.chain(setter) {
            taken.insert(name, describe(field));
        }
    }
    for field in record.stored() {
        let stem = field.stem();
        if let Some(owner) = taken.get(&stem) {
            let message = format!(
                "the method `{stem}` is needed for {owner}; call this field something else, and \
                 keep the property's name with `#[bean(rename = \"{}\")]`",
                field.name
            );
            errors.at(field.span(), message);
        }
    }
    adders(record, errors);
}

/// The builder's methods for a field, beside the one that has its name.
fn further_setters(field: &Field) -> impl Iterator<Item = String> {
    let has_maybe = field.is_option() || field.attrs.maybe.is_some();
    let maybe = has_maybe.then(|| field.method_after("maybe"));
    let with = (field.stem() == "build").then(|| field.method_after("with"));
    maybe.into_iter().chain(with)
}

fn adders(record: &Record, errors: &mut Errors) {
    let mut taken = HashMap::from([("build".to_owned(), "the builder".to_owned())]);
    for field in record.stored() {
        for name in further_setters(field).chain([field.stem()]) {
            taken.insert(name, describe(field));
        }
    }
    for field in record.stored() {
        if let Some(Name(name)) = &field.attrs.adder
            && let Some(owner) = taken.insert(name.unraw().to_string(), describe(field))
        {
            let message =
                format!("the method `{name}` is needed for {owner}; call the adder something else");
            errors.on(name, message);
        }
    }
}

/// `into`, `adder` and `maybe`.
pub(super) fn options(bean: &Bean, field: &Field, errors: &mut Errors) {
    let attrs = &field.attrs;
    if let Some(Word(span)) = attrs.into
        && !(bean.has_builder()
            || bean.has_setter_for(field)
            || (bean.attrs.new.is_some() && bean.requires(field)))
    {
        let message =
            "`into` has no effect: no generated method takes this field; give the struct `builder`";
        errors.at(span, message);
    }
    if let Some(Name(name)) = &attrs.adder {
        if !bean.has_builder() {
            errors.on(
                name,
                "an adder is a method of the builder; give the struct `builder`",
            );
        } else if !matches!(spelling(&field.ty), Spelling::Vec(_) | Spelling::Other) {
            errors.on(
                name,
                "`adder` is for a list, a set or a map, with no `Option` around it",
            );
        }
    }
    if let Some(Word(span)) = attrs.maybe {
        let message = if !bean.has_builder() {
            "`maybe` adds a method to the builder; give the struct `builder`"
        } else if field.is_option() {
            "an `Option` has its `maybe_` method already; remove `maybe`"
        } else if bean.requires(field) {
            "`None` leaves the default, and this field has none; add `default`"
        } else {
            return;
        };
        errors.at(span, message);
    }
}
