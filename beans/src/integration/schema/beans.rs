//! The schemas of structs, tuples and enums.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use beans_core::__private::formats::{
    Gate, Style, Tagging, Unknown, Versioning, View, simple_name,
};

use super::audience::Audience;
use super::objects::{ObjectSchema, closed_object};
use super::{
    Definitions, Shared, any_of, anything, component_name, object, of_type, or_null, rules, tuple,
};
use crate::io::output::Output;
use crate::json::write::Writer;
use crate::json_tokens::Emitter;
use crate::{MetaBean, MetaProperty, Result, Value, json};

/// The names under which a variant is written or read.
pub(super) fn names(variant: &MetaBean) -> Vec<&'static str> {
    iter::once(variant.key())
        .chain(variant.read_keys().filter(|key| *key != variant.key()))
        .collect()
}

impl<'m> Definitions<'m> {
    pub(super) fn bean(&mut self, meta: &'m MetaBean) -> Result<Value> {
        let mut schema = match meta.style() {
            _ if meta.form().spec.adapter.is_some() => anything(),
            Style::Enum => self.variants(meta)?,
            _ => self.contents(meta, meta)?,
        };
        if self.audience.versioning(meta) == Versioning::Envelope {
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
            match self.shared {
                Shared::Definitions => schema.insert("title", simple_name(meta.name()))?,
                // Generators name their types by the title.
                Shared::Components => {
                    schema.insert("title", component_name(meta, self.audience))?
                }
            };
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
                    let tagged = |name| {
                        let mut schema = closed_object(vec![(name, contents.clone())], vec![name])?;
                        if !self.audience.is_whole() {
                            // The variant that the value had is removed.
                            schema.insert("additionalProperties", of_type("null")?)?;
                        }
                        Ok(schema)
                    };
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
            (Style::Newtype | Style::Transparent, [only]) => self.place(meta, only),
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
                self.in_list(|this| {
                    let schemas = stored.iter().map(|property| this.place(meta, property));
                    tuple(
                        schemas.collect::<Result<_>>()?,
                        last.map_or(0, |last| last + 1),
                    )
                })
            }
            _ if meta.style() != Style::Enum => self.whole_object(meta, active),
            _ => {
                let mut schema = ObjectSchema::default();
                self.add_contents(&mut schema, meta, active)?;
                schema.finish(self.others(meta, active.form().spec.unknown != Unknown::Ignored)?)
            }
        }
    }

    /// A property that has no key. Where it is withheld, `null` stands for it.
    fn place(&mut self, meta: &MetaBean, property: &'m MetaProperty) -> Result<Value> {
        match self.audience {
            Audience::Response if property.is_withheld() => of_type("null"),
            Audience::Replace if property.is_withheld() && meta.style() != Style::Newtype => {
                or_null(self.property(meta, property)?)
            }
            _ => self.property(meta, property),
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
            rules::add(&mut schema, property.spec().rules, model, self.audience)?;
        }
        if meta.absent(property).is_default() && !model.is_optional() && !is_adapted {
            schema = self.removable(schema)?;
        }
        schema = describe(schema, property.doc())?;
        let default = || Gate::trusting().make_owned(model, |place| place.left_out(meta, property));
        if !is_secret
            && !is_adapted
            && meta.absent(property).is_default()
            && self.audience.shows_default(property)
            && let Some(default) = default()
                .ok()
                .and_then(|made| shown(View::in_slot(&*made, model)?, self.audience))
        {
            schema.insert("default", default)?;
        }
        if self.audience.marks_read_only(property) {
            schema.insert("readOnly", true)?;
        }
        if self.audience.marks_write_only(property) {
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
pub(super) fn under_one_name(names: &[&'static str], is_required: bool) -> Result<Value> {
    let names = names.iter().copied();
    let given = names.map(|name| object([("required", Value::from_iter([name]))]));
    let mut choices = given.collect::<Result<Vec<_>>>()?;
    if !is_required {
        choices.push(object([("not", any_of(choices.clone())?)])?);
    }
    object([("oneOf", Value::from_iter(choices))])
}

/// A default in its JSON form, unless it has none or holds a secret.
fn shown(default: View<'_>, audience: Audience) -> Option<Value> {
    let text = Output::collect_text(|out| {
        let mut writer = Writer::new(Emitter::new(out, 0));
        writer.is_for_client = audience != Audience::Storage;
        writer.value(default)
    });
    let text = text.ok()?;
    json::from_str(&text)
        .ok()
        .filter(|_| !default.holds_secret())
}
