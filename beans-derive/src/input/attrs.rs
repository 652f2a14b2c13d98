//! What `#[bean(…)]` can say on a type, a field and a variant.

use proc_macro2::Ident;
use syn::{Attribute, Error, Expr, Meta, Path, Result, WherePredicate};

use super::advice;
use super::case::Case;
use super::checks::{CHECKS, Checks};
use super::serde::SerdeAttrs;
use super::settings::{Setting, Settings, name_of, parse_list, settings};
use super::values::{Code, Derived, Implement, List, Name, Switch, Text, Version, Word};
use crate::errors::Errors;

settings!(TypeAttrs for "a type" {
    name: Option<Text>,
    alias: Vec<Text>,
    rename_all: Option<Case>,
    rename_all_fields: Option<Case>,
    immutable: Option<Word>,
    builder: Option<Switch>,
    accessors: Option<Word>,
    new: Option<Word>,
    validate: Option<Code>,
    invariant: Option<Code>,
    pre_build: Option<Code>,
    default: Option<Word>,
    derived: Vec<List<Derived>>,
    implement: Vec<List<Implement>>,
    transparent: Option<Word>,
    as_string: Option<Word>,
    annotate: Vec<List<Expr>>,
    krate: Option<Path> = ["crate"],
    bound: Option<Vec<WherePredicate>>,
    version: Option<Version>,
    migrate: Option<Code>,
    version_field: Option<Text>,
    serde: Option<Word>,
    tag: Option<Text>,
    content: Option<Text>,
    untagged: Option<Word>,
    ignore_unknown: Option<Word>,
    opaque: Option<Word>,
});

settings!(FieldAttrs for "a field" {
    rename: Option<Text>,
    alias: Vec<Text>,
    id: Option<Word>,
    skip: Option<Word>,
    read_only: Option<Word>,
    server_owned: Option<Word>,
    default: Option<Switch>,
    checks: Checks = CHECKS,
    ignore: Option<Word>,
    compare_with: Option<Code>,
    model: Option<Code>,
    secret: Option<Word>,
    java: Option<Text>,
    flatten: Option<Word>,
    skip_serializing_if: Option<Code>,
    opaque: Option<Word>,
    into: Option<Word>,
    adder: Option<Name>,
    maybe: Option<Word>,
    annotate: Vec<List<Expr>>,
});

settings!(VariantAttrs for "a variant" {
    rename: Option<Text>,
    alias: Vec<Text>,
    rename_all: Option<Case>,
    default: Option<Word>,
    untagged: Option<Word>,
    other: Option<Word>,
});

/// The attributes in one place, and the names of those that were given.
pub(crate) struct Attrs<T> {
    pub(super) values: T,
    pub(crate) given: Vec<Ident>,
    /// What `#[serde(…)]` says that has no counterpart among the values.
    pub(crate) from_serde: SerdeAttrs,
}

impl<T> std::ops::Deref for Attrs<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.values
    }
}

/// An attribute that is wrong is reported, and the others still count.
pub(super) fn read<T: Settings>(attributes: &[Attribute], errors: &mut Errors) -> Attrs<T> {
    let (mut values, mut given) = (T::default(), Vec::new());
    for attribute in attributes.iter().filter(|a| a.path().is_ident("bean")) {
        let Meta::List(list) = &attribute.meta else {
            errors.on(&attribute.meta, "write this as `#[bean(…)]`");
            continue;
        };
        for item in parse_list(list) {
            match item.and_then(|item| set(&mut values, &item)) {
                Ok(name) => given.push(name),
                Err(error) => errors.push(error),
            }
        }
    }
    Attrs {
        values,
        given,
        from_serde: SerdeAttrs::default(),
    }
}

fn set<T: Settings>(values: &mut T, item: &Meta) -> Result<Ident> {
    let name = name_of(item)?;
    match values.setting(name) {
        Some(setting) => setting.set(item)?,
        None => return Err(unknown(name, item, T::PLACE, T::NAMES)),
    }
    Ok(name.clone())
}

/// The place of a `T`, if the attribute would be right there.
fn home<T: Settings>(name: &Ident, item: &Meta) -> Option<&'static str> {
    T::default().setting(name)?.set(item).ok()?;
    Some(T::PLACE)
}

fn unknown(name: &Ident, item: &Meta, place: &str, known: &[&[&'static str]]) -> Error {
    let homes = [home::<TypeAttrs>, home::<FieldAttrs>, home::<VariantAttrs>];
    let message = if name == "rename" {
        "a type is renamed with `name = \"…\"`".to_owned()
    } else if name == "name" {
        format!("{place} is renamed with `rename = \"…\"`")
    } else if let Some(home) = homes.iter().find_map(|home| home(name, item)) {
        format!("`{name}` goes on {home}, not on {place}")
    } else if let Some(advice) = advice::for_word(&name.to_string()) {
        format!("there is no `{name}`; {advice}")
    } else if let Some(guess) = advice::for_slip(&name.to_string(), known) {
        format!("unknown attribute `{name}`; did you mean `{guess}`?")
    } else {
        format!("unknown attribute `{name}`; the docs of `derive(Bean)` list those for {place}")
    };
    Error::new(name.span(), message)
}
