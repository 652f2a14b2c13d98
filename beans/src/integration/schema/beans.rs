//! The schemas of structs, tuples and enums.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use beans_core::__private::formats::{
    Gate, Style, Tagging, Unknown, Versioning, View, simple_name,
};

use super::objects::ObjectSchema;
use super::{Definitions, any_of, closed_object, object, of_type, rules, tuple};
use crate::{MetaBean, MetaProperty, Ref, Result, Value, json};

/// The names under which a variant is written or read.
pub(super) fn names(variant: &MetaBean) -> Vec<&'static str> {
    iter::once(variant.key())
        .chain(variant.read_keys().filter(|key| *key != variant.key()))
        .collect()
}

/// The keys under which a property is written or read.
pub(super) fn keys(property: &MetaProperty) -> Vec<&'static str> {
    iter::once(property.key())
        .chain(property.read_keys().filter(|key| *key != property.key()))
        .collect()
}

pub(super) fn anything() -> Value {
    Value::bean("")
}

impl<'m> Definitions<'m> {
    pub(super) fn bean(&mut self, meta: &'m MetaBean) -> Result<Value> {
        let mut schema = match meta.style() {
            _ if meta.form().spec.adapter.is_some() => anything(),
            Style::Enum => self.variants(meta)?,
            _ => self.contents(meta, meta)?,
        };
        if meta.form().versioning == Versioning::Envelope {
            let key = meta.form().version_key();
            let envelope = closed_object(
                vec![(key, version(meta)?), (meta.name(), schema.clone())],
                vec![key, meta.name()],
            )?;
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
        let one_of = |names: Vec<&str>| {
            object([("type", "string".into()), ("enum", Value::from_iter(names))])
        };
        let is_name = |variant: &MetaBean| {
            let spec = variant.form().spec;
            variant.style() == Style::Unit
                && spec.tagging == Tagging::External
                && !spec.adapter.is_some()
        };
        let is_plain = |variant: &&MetaBean| {
            is_name(variant) && variant.doc().is_empty() && !variant.form().spec.is_other
        };
        let plain: Vec<_> = meta.variants().filter(is_plain).flat_map(names).collect();
        let mut choices = Vec::new();
        for variant in meta
            .variants()
            .filter(|variant| !is_plain(variant) && !is_skipped(variant))
        {
            let schemas = match variant.form().spec.tagging {
                Tagging::External if variant.form().spec.is_other => vec![of_type("string")?],
                Tagging::External if is_name(variant) => vec![one_of(names(variant))?],
                Tagging::External => {
                    let contents = self.contents(meta, variant)?;
                    let tagged = |name| closed_object(vec![(name, contents.clone())], vec![name]);
                    let mut schemas = names(variant)
                        .into_iter()
                        .map(tagged)
                        .collect::<Result<Vec<_>>>()?;
                    if variant.stored().iter().all(MetaProperty::is_unwritten)
                        && variant.style() == Style::Newtype
                    {
                        schemas.push(one_of(names(variant))?);
                    }
                    schemas
                }
                Tagging::Untagged => vec![self.contents(meta, variant)?],
                Tagging::Internal(_) | Tagging::Adjacent(..) => {
                    vec![self.whole_object(meta, variant)?]
                }
            };
            for schema in schemas {
                choices.push(describe(schema, variant.doc())?);
            }
        }
        match (plain.is_empty(), choices.is_empty()) {
            (true, true) => object([("not", anything())]),
            (true, false) => any_of(choices),
            (false, true) => one_of(plain),
            (false, false) => any_of(iter::once(one_of(plain)?).chain(choices)),
        }
    }

    /// The fields of `active`: the struct `meta`, or one of its variants.
    pub(super) fn contents(&mut self, meta: &'m MetaBean, active: &'m MetaBean) -> Result<Value> {
        let stored = active.stored();
        match (active.style(), stored) {
            _ if active.form().spec.adapter.is_some() => Ok(anything()),
            (Style::Unit, _) => of_type("null"),
            (Style::Newtype, [only]) if only.is_unwritten() || only.is_unread() => Ok(anything()),
            (Style::Newtype | Style::Transparent, [only]) => self.property(meta, only),
            // Its places shift where one is left out.
            (Style::Tuple, _)
                if stored.iter().any(|p| {
                    p.is_unwritten() || p.is_unread() || p.member().is_omitted.is_some()
                }) =>
            {
                of_type("array")
            }
            (Style::Tuple, _) => {
                let last = stored
                    .iter()
                    .rposition(|property| !meta.absent(property).is_default());
                let schemas = stored.iter().map(|property| self.property(meta, property));
                tuple(
                    schemas.collect::<Result<_>>()?,
                    last.map_or(0, |last| last + 1),
                )
            }
            _ if meta.style() != Style::Enum => self.whole_object(meta, active),
            _ => {
                let mut schema = ObjectSchema::default();
                self.add_contents(&mut schema, meta, active)?;
                schema.finish(active.form().spec.unknown != Unknown::Ignored)
            }
        }
    }

    pub(super) fn property(
        &mut self,
        meta: &MetaBean,
        property: &'m MetaProperty,
    ) -> Result<Value> {
        let (model, is_secret) = (property.model(), self.in_secret || property.is_secret());
        let is_adapted = property.member().adapter.is_some();
        let mut schema = anything();
        if !is_adapted {
            let outside = mem::replace(&mut self.in_secret, is_secret);
            schema = self.schema(model)?;
            self.in_secret = outside;
            rules::add(&mut schema, property)?;
        }
        schema = describe(schema, property.doc())?;
        let default = || Gate::trusting().make_owned(model, |place| place.left_out(meta, property));
        if !is_secret
            && !is_adapted
            && meta.absent(property).is_default()
            && let Some(default) = default()
                .ok()
                .and_then(|made| shown(View::in_slot(&*made, model)?))
        {
            schema.insert("default", default)?;
        }
        if property.is_read_only() || property.is_unread() {
            schema.insert("readOnly", true)?;
        }
        if property.is_unwritten() {
            schema.insert("writeOnly", true)?;
        }
        Ok(schema)
    }
}

/// Whether no document can have the variant.
pub(super) fn is_skipped(variant: &MetaBean) -> bool {
    let spec = variant.form().spec;
    spec.is_unread && spec.adapter.write.is_some_and(|write| write.refuses_all())
}

pub(super) fn describe(mut schema: Value, doc: &str) -> Result<Value> {
    if !doc.is_empty() {
        schema.insert("description", doc)?;
    }
    Ok(schema)
}

pub(super) fn version(meta: &MetaBean) -> Result<Value> {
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
pub(super) fn under_one_name(property: &MetaProperty, is_required: bool) -> Result<Value> {
    let names = keys(property).into_iter();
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
