//! The second stage: everything that can be wrong with an item whose attributes could be read.

mod form;
mod methods;
mod rules;

use std::collections::HashMap;

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::{Expr, Member, Visibility};

use crate::errors::Errors;
use crate::input::checks::CHECKS;
use crate::input::tokens::is_generic;
use crate::input::values::{Code, Implement, Text, Trait, Version, Word, items};
use crate::input::{Bean, Body, Field, Record, Variant};

pub(crate) fn check(bean: &Bean, errors: &mut Errors) {
    if bean.attrs.as_string.is_some() {
        return as_string(bean, errors);
    }
    if bean.attrs.opaque.is_some() {
        return form::opaque(bean, errors);
    }
    type_attributes(bean, errors);
    form::check(bean, errors);
    match &bean.body {
        Body::Struct(record) => structure(bean, record, errors),
        Body::Enum(variants) => enumeration(bean, variants, errors),
    }
    for record in bean.records() {
        property_names(bean, record, errors);
    }
    for field in bean.fields() {
        field_attributes(bean, field, errors);
    }
}

/// The names of the attributes on the type, its variants and its fields.
fn all_given(bean: &Bean) -> Vec<&Ident> {
    let mut given: Vec<&Ident> = bean.attrs.given.iter().collect();
    if let Body::Enum(variants) = &bean.body {
        given.extend(variants.iter().flat_map(|variant| &variant.attrs.given));
    }
    given.extend(bean.fields().flat_map(|field| &field.attrs.given));
    given
}

fn as_string(bean: &Bean, errors: &mut Errors) {
    for name in all_given(bean) {
        let advice = match &*name.to_string() {
            "as_string" | "serde" | "implement" | "crate" | "bound" => continue,
            name if CHECKS.contains(&name) || ["invariant", "pre_build"].contains(&name) => {
                "is made by `FromStr` alone; do this there"
            }
            _ => "is a leaf, known only by its `Display` and `FromStr`; remove one of the two",
        };
        errors.on(
            name,
            format!("`{name}` has no effect: an `as_string` type {advice}"),
        );
    }
    for Implement(implemented, span) in items(&bean.attrs.implement) {
        if *implemented == Trait::Display {
            let message = "`as_string` takes its model from `Display`, so `Display` cannot come from the model; write it by hand";
            errors.at(*span, message);
        }
    }
}

fn type_attributes(bean: &Bean, errors: &mut Errors) {
    let attrs = &bean.attrs;
    if let Some(Text(name)) = &attrs.name
        && name.value().is_empty()
    {
        errors.on(name, "a type's name cannot be empty");
    }
    if let (Some(_), Some(Word(span))) = (attrs.immutable, attrs.accessors) {
        let message =
            "an immutable bean has getters already and cannot have setters; remove `accessors`";
        errors.at(span, message);
    }
    if let Some(name) = attrs
        .builder
        .as_ref()
        .and_then(|builder| builder.value.as_ref())
        && !matches!(name, Expr::Path(name) if name.path.get_ident().is_some())
    {
        errors.on(
            name,
            "expected a name for the builder: `builder = MyBuilder`",
        );
    }
    match (&attrs.version, &attrs.migrate) {
        (Some(Version(0, span)), _) => errors.at(*span, "versions start at 1"),
        (None | Some(Version(1, _)), Some(Code(migrate))) => {
            let message =
                "no document is older than version 1, so this would never run; add `version = 2`";
            errors.on(migrate, message);
        }
        _ => {}
    }
}

fn structure(bean: &Bean, record: &Record, errors: &mut Errors) {
    if bean.attrs.immutable.is_some() {
        for field in &record.fields {
            if !matches!(field.vis, Visibility::Inherited) {
                let message =
                    "the fields of an immutable bean are private; remove this and use the getter";
                errors.on(&field.vis, message);
            }
        }
    }
    let mut given = bean.attrs.given.iter();
    if let Some(name) = given.find(|name| *name == "rename_all_fields") {
        let message = "`rename_all_fields` is for the variants of an enum; use `rename_all`";
        errors.on(name, message);
    }
    if let Some(Word(span)) = bean.attrs.transparent {
        transparent(bean, record, span, errors);
    }
    methods::names(bean, record, errors);
}

fn transparent(bean: &Bean, record: &Record, span: Span, errors: &mut Errors) {
    if record.stored().count() != 1 {
        let message =
            "`transparent` needs exactly one field to stand for; mark any others `#[bean(skip)]`";
        errors.at(span, message);
    }
    // Each of these would be silently lost, since nothing sees the wrapper or its property.
    let on_type = bean.attrs.given.iter();
    let on_type =
        on_type.filter(|name| ["derived", "version", "migrate"].iter().any(|n| *name == n));
    for name in on_type {
        let message =
            format!("`{name}` has no effect: paths and documents do not show a `transparent` type");
        errors.on(name, message);
    }
}

fn enumeration(bean: &Bean, variants: &[Variant], errors: &mut Errors) {
    for name in &bean.attrs.given {
        let advice = match &*name.to_string() {
            "builder" | "accessors" | "new" => {
                "put a struct in the variant, and this on the struct"
            }
            "transparent" => "remove it",
            "default" => "put it on a variant or on a field",
            _ => continue,
        };
        errors.on(name, format!("`{name}` is for structs; {advice}"));
    }
    let mut names = Names::default();
    let mut default = None;
    for variant in variants {
        let attrs = &variant.attrs;
        let owner = format!("the variant `{}`", variant.ident);
        let span = attrs
            .rename
            .as_ref()
            .map_or(variant.ident.span(), |name| name.0.span());
        names.claim_all(&variant.name, span, &attrs.alias, &owner, errors);
        if let Some(Word(span)) = attrs.default {
            let first = *default.get_or_insert(&variant.ident);
            if *first != variant.ident {
                errors.at(
                    span,
                    format!("`{first}` is the default variant already; keep one"),
                );
            }
        }
    }
}

fn property_names(bean: &Bean, record: &Record, errors: &mut Errors) {
    let mut names = Names::default();
    for field in record.stored() {
        let span = field
            .attrs
            .rename
            .as_ref()
            .map_or(field.span(), |name| name.0.span());
        names.claim_all(
            &field.name,
            span,
            &field.attrs.alias,
            &describe(field),
            errors,
        );
    }
    for derived in bean.derived() {
        let owner = format!("the derived property `{}`", derived.method.unraw());
        names.claim_all(
            &bean.derived_name(derived),
            derived.method.span(),
            &[],
            &owner,
            errors,
        );
    }
}

fn describe(field: &Field) -> String {
    match &field.member {
        Member::Named(ident) => format!("the field `{}`", ident.unraw()),
        Member::Unnamed(position) => format!("field {}", position.index),
    }
}

/// Names, and what has each.
#[derive(Default)]
struct Names(HashMap<String, String>);

impl Names {
    fn claim_all(
        &mut self,
        name: &str,
        span: Span,
        aliases: &[Text],
        owner: &str,
        errors: &mut Errors,
    ) {
        let aliases = aliases
            .iter()
            .map(|Text(alias)| (alias.value(), alias.span()));
        for (name, span) in [(name.to_owned(), span)].into_iter().chain(aliases) {
            let message = match self.0.insert(name.clone(), owner.to_owned()) {
                None => continue,
                Some(first) if first == owner => {
                    format!("{owner} is called `{name}` twice; remove one")
                }
                Some(first) => format!("{first} and {owner} are both called `{name}`; rename one"),
            };
            errors.at(span, message);
        }
    }
}

fn field_attributes(bean: &Bean, field: &Field, errors: &mut Errors) {
    let attrs = &field.attrs;
    if !field.is_stored() {
        for name in attrs
            .given
            .iter()
            .filter(|name| *name != "skip" && *name != "default")
        {
            let message = format!(
                "`{name}` has no effect: a skipped field is not a property; remove one of the two"
            );
            errors.on(name, message);
        }
        return;
    }
    methods::options(bean, field, errors);
    if let (Some(Word(span)), Some(_)) = (attrs.server_owned, attrs.flatten) {
        let message = "a flattened field has no member of its own; put `server_owned` on the fields of its type";
        errors.at(span, message);
    }
    if attrs.opaque.is_some() {
        rules::on_opaque(&attrs.checks, false, errors);
    }
    rules::check(&attrs.checks, Some(&field.ty), errors);
    if let Some(Code(model)) = &attrs.model
        && is_generic(&field.ty, &bean.generics)
    {
        let message = "this model is made once, so the field's type cannot depend on a generic parameter; implement `Modeled` for a newtype instead";
        errors.on(model, message);
    }
}
