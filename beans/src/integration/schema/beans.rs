//! The schemas of structs, tuples and enums.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use beans_core::__private::formats::{
    Absent, Gate, Style, VERSION_KEY, Versioning, View, simple_name,
};

use super::{Definitions, any_of, closed_object, object, of_type, rules, tuple};
use crate::{MetaBean, MetaProperty, Ref, Result, Value, json};

/// A variant's name and aliases.
pub(super) fn names(variant: &MetaBean) -> impl Iterator<Item = &'static str> {
    iter::once(variant.name()).chain(variant.spec().aliases.iter().copied())
}

fn describe(mut schema: Value, doc: &str) -> Result<Value> {
    if !doc.is_empty() {
        schema.insert("description", doc)?;
    }
    Ok(schema)
}

impl<'m> Definitions<'m> {
    pub(super) fn bean(&mut self, meta: &'m MetaBean) -> Result<Value> {
        let mut schema = match meta.style() {
            Style::Enum => self.variants(meta)?,
            _ => self.contents(meta, meta)?,
        };
        if meta.form().versioning == Versioning::Envelope {
            let members = vec![(VERSION_KEY, version(meta)?), (meta.name(), schema.clone())];
            let envelope = closed_object(members, vec![VERSION_KEY, meta.name()])?;
            schema = match meta.spec().migrate {
                Some(_) => envelope,
                None => any_of([envelope, schema])?,
            };
        }
        if !meta.name().is_empty() {
            schema.insert("title", simple_name(meta.name()))?;
        }
        describe(schema, meta.doc())
    }

    fn variants(&mut self, meta: &'m MetaBean) -> Result<Value> {
        let one_of = |names: Value| object([("type", "string".into()), ("enum", names)]);
        let is_plain =
            |variant: &&MetaBean| variant.style() == Style::Unit && variant.doc().is_empty();
        let plain: Vec<_> = meta.variants().filter(is_plain).flat_map(names).collect();
        let mut choices = Vec::new();
        for variant in meta.variants().filter(|variant| !is_plain(variant)) {
            if variant.style() == Style::Unit {
                choices.push(describe(one_of(names(variant).collect())?, variant.doc())?);
                continue;
            }
            let contents = self.contents(meta, variant)?;
            for name in names(variant) {
                let tagged = closed_object(vec![(name, contents.clone())], vec![name])?;
                choices.push(describe(tagged, variant.doc())?);
            }
        }
        match (plain.is_empty(), choices.is_empty()) {
            (true, true) => object([("not", Value::bean(""))]),
            (true, false) => any_of(choices),
            (false, true) => one_of(Value::from_iter(plain)),
            (false, false) => any_of(iter::once(one_of(Value::from_iter(plain))?).chain(choices)),
        }
    }

    /// The fields of `active`: the struct `meta`, or one of its variants.
    fn contents(&mut self, meta: &'m MetaBean, active: &'m MetaBean) -> Result<Value> {
        let stored = active.stored();

        let mut schemas = Vec::new();
        for property in stored {
            schemas.push(self.property(meta, property)?);
        }

        match active.style() {
            Style::Unit => return of_type("null"),
            Style::Newtype | Style::Transparent => return Ok(schemas.pop().unwrap_or_default()),
            Style::Tuple => {
                let last = stored
                    .iter()
                    .rposition(|property| !meta.absent(property).is_default());
                return tuple(schemas, last.map_or(0, |last| last + 1));
            }
            Style::Named | Style::Enum => {}
        }
        let (mut properties, mut required, mut renamed) = (Vec::new(), Vec::new(), Vec::new());
        if meta.form().versioning == Versioning::Member {
            properties.push((VERSION_KEY, version(meta)?));
            required.extend(meta.spec().migrate.map(|_| VERSION_KEY));
        }
        for (property, mut schema) in stored.iter().zip(schemas) {
            let is_required = matches!(meta.absent(property), Absent::Missing);
            properties.push((property.name(), schema.clone()));
            if property.aliases().is_empty() {
                required.extend(is_required.then_some(property.name()));
                continue;
            }
            schema.insert("deprecated", true)?;
            properties.extend(
                property
                    .aliases()
                    .iter()
                    .map(|alias| (*alias, schema.clone())),
            );
            renamed.push(under_one_name(property, is_required)?);
        }
        let mut schema = closed_object(properties, required)?;
        if !renamed.is_empty() {
            schema.insert("allOf", Value::from_iter(renamed))?;
        }
        Ok(schema)
    }

    fn property(&mut self, meta: &MetaBean, property: &'m MetaProperty) -> Result<Value> {
        let (model, is_secret) = (property.model(), self.in_secret || property.is_secret());
        let outside = mem::replace(&mut self.in_secret, is_secret);
        let mut schema = self.schema(model)?;
        self.in_secret = outside;
        rules::add(&mut schema, property)?;
        schema = describe(schema, property.doc())?;
        let default = || Gate::trusting().make_owned(model, |place| place.left_out(meta, property));
        if !is_secret
            && meta.absent(property).is_default()
            && let Some(default) = default()
                .ok()
                .and_then(|made| shown(View::in_slot(&*made, model)?))
        {
            schema.insert("default", default)?;
        }
        if property.is_read_only() {
            schema.insert("readOnly", true)?;
        }
        Ok(schema)
    }
}

fn version(meta: &MetaBean) -> Result<Value> {
    match meta.spec().migrate {
        Some(_) => object([("const", meta.version().into())]),
        None => object([
            ("type", "integer".into()),
            ("minimum", 1.into()),
            ("maximum", meta.version().into()),
        ]),
    }
}

/// Says that a property is given under exactly one of its names, or under none if it may be.
fn under_one_name(property: &MetaProperty, is_required: bool) -> Result<Value> {
    let names = iter::once(property.name()).chain(property.aliases().iter().copied());
    let given = names.map(|name| object([("required", Value::from_iter([name]))]));
    let mut choices = given.collect::<Result<Vec<_>>>()?;
    if !is_required {
        choices.push(object([("not", any_of(choices.clone())?)])?);
    }
    object([("oneOf", Value::from_iter(choices))])
}

/// A default in its JSON form, unless it has none or holds a secret.
fn shown(default: View<'_>) -> Option<Value> {
    let text = json::to_string(Ref::from(default)).ok()?;
    json::from_str(&text)
        .ok()
        .filter(|_| !default.holds_secret())
}
