//! The schemas of objects, whose members may come from a tag and from flattened values too.

use alloc::vec::Vec;

use beans_core::__private::formats::{
    MAX_FLATTENED_IN_SCHEMA, Structure, Style, Tagging, Unknown, Versioning,
};

use super::beans::{is_skipped, names, under_one_name, version};
use super::{Definitions, any_of, anything, object};
use crate::{MetaBean, MetaProperty, Model, Result, Value};

/// The keywords of an object's schema so far.
#[derive(Default)]
pub(super) struct ObjectSchema {
    properties: Vec<(&'static str, Value)>,
    required: Vec<&'static str>,
    all_of: Vec<Value>,
    /// Whether some of `all_of` have properties.
    has_choices: bool,
    /// The schema of every other member, where a map or a function takes those.
    rest: Option<Value>,
    /// How many values are flattened into one another here.
    depth: usize,
}

/// An object with these properties and no others.
pub(super) fn closed_object(
    properties: Vec<(&'static str, Value)>,
    required: Vec<&'static str>,
) -> Result<Value> {
    let schema = ObjectSchema {
        properties,
        required,
        ..ObjectSchema::default()
    };
    schema.finish(Some(false.into()))
}

impl ObjectSchema {
    fn add(&mut self, key: &'static str, schema: Value, is_required: bool) {
        self.properties.push((key, schema));
        self.required
            .extend(Some(key).filter(|key| is_required && !self.required.contains(key)));
    }

    fn inner(&self) -> Self {
        Self {
            depth: self.depth + 1,
            ..Self::default()
        }
    }

    /// The schema. `others` is for the members that nothing takes, unless any will do.
    pub(super) fn finish(self, others: Option<Value>) -> Result<Value> {
        let mut schema = object([
            ("type", "object".into()),
            ("properties", object(self.properties)?),
        ])?;
        if !self.required.is_empty() {
            schema.insert("required", Value::from_iter(self.required))?;
        }
        if let Some(rest) = self.rest.or(others) {
            schema.insert(
                if self.has_choices {
                    "unevaluatedProperties"
                } else {
                    "additionalProperties"
                },
                rest,
            )?;
        }
        if !self.all_of.is_empty() {
            schema.insert("allOf", Value::from_iter(self.all_of))?;
        }
        Ok(schema)
    }

    /// Adds alternatives, each of which describes only some of the members.
    fn add_choices(&mut self, choices: Vec<Self>) -> Result<()> {
        let open = |mut choice: Self| {
            self.rest = self.rest.take().or(choice.rest.take().map(|_| anything()));
            choice.finish(None)
        };
        let choices = choices.into_iter().map(open).collect::<Result<Vec<_>>>()?;
        self.has_choices = true;
        self.all_of.push(if choices.is_empty() {
            false.into()
        } else {
            any_of(choices)?
        });
        Ok(())
    }
}

impl<'m> Definitions<'m> {
    /// The object of a struct, or of a variant whose tag is among its members.
    pub(super) fn whole_object(
        &mut self,
        meta: &'m MetaBean,
        active: &'m MetaBean,
    ) -> Result<Value> {
        let mut schema = ObjectSchema::default();
        self.add_bean(&mut schema, meta, active)?;
        let spec = active.form().spec;
        let held = active
            .stored()
            .first()
            .filter(|_| spec.has_inline && active.style() == Style::Newtype)
            .and_then(|only| only.model().meta_bean());
        let is_open = match held {
            Some(held) => held.form().spec.unknown == Unknown::Ignored,
            None => {
                spec.unknown == Unknown::Ignored
                    || (spec.follows_serde
                        && active.style() == Style::Unit
                        && matches!(spec.tagging, Tagging::Internal(_)))
            }
        };
        schema.finish(self.others(meta, !is_open)?)
    }

    /// The schema of the members that an object of `meta` does not know. A merge patch removes those
    /// of the variant that it changes.
    pub(super) fn others(&self, meta: &MetaBean, is_closed: bool) -> Result<Option<Value>> {
        let has_variants = meta.style() == Style::Enum || meta.form().spec.has_inline;
        match is_closed {
            true if has_variants && !self.audience.is_whole() => super::of_type("null").map(Some),
            _ => Ok(is_closed.then(|| false.into())),
        }
    }

    /// Adds the version, the tag and the contents.
    fn add_bean(
        &mut self,
        schema: &mut ObjectSchema,
        meta: &'m MetaBean,
        active: &'m MetaBean,
    ) -> Result<()> {
        let (form, spec) = (meta.form(), active.form().spec);
        if self.audience.versioning(meta) == Versioning::Member {
            schema.add(
                form.version_key(),
                version(meta)?,
                meta.spec().migrate.is_some(),
            );
        }
        let (is_variant, is_whole) = (meta.style() == Style::Enum, self.audience.is_whole());
        let tag = || match spec.is_other || !is_variant {
            true => super::of_type("string"),
            false => object([("enum", Value::from_iter(names(active)))]),
        };
        match spec.tagging {
            Tagging::Internal(key) => schema.add(key, tag()?, is_variant && is_whole),
            Tagging::Adjacent(key, content) => {
                schema.add(key, tag()?, is_whole);
                let may_lack = active.style() != Style::Named
                    && active.style() != Style::Tuple
                    && active
                        .stored()
                        .iter()
                        .all(|only| only.is_unwritten() || only.model().is_optional());
                schema.add(content, self.contents(meta, active)?, !may_lack && is_whole);
                return Ok(());
            }
            Tagging::External if is_variant => {
                let contents = self.contents(meta, active)?;
                let under = |name| {
                    let mut choice = schema.inner();
                    choice.add(name, contents.clone(), is_whole);
                    choice
                };
                return schema.add_choices(names(active).into_iter().map(under).collect());
            }
            Tagging::External | Tagging::Untagged => {}
        }
        self.add_contents(schema, meta, active)
    }

    pub(super) fn add_contents(
        &mut self,
        schema: &mut ObjectSchema,
        meta: &'m MetaBean,
        active: &'m MetaBean,
    ) -> Result<()> {
        if active.form().spec.adapter.is_some() {
            schema.rest = Some(anything());
            return Ok(());
        }
        let audience = self.audience;
        for property in active.stored().iter().filter(|own| audience.has(own)) {
            match property.is_flattened() || active.style() != Style::Named {
                true => self.add_flattened(schema, property)?,
                false => self.add_member(schema, meta, property)?,
            }
        }
        Ok(())
    }

    fn add_member(
        &mut self,
        schema: &mut ObjectSchema,
        meta: &MetaBean,
        property: &'m MetaProperty,
    ) -> Result<()> {
        let is_required = self.audience.requires(meta, property);
        let (mut own, keys) = (self.property(meta, property)?, self.audience.keys(property));
        schema.add(keys[0], own.clone(), is_required && keys.len() == 1);
        if keys.len() > 1 {
            own.insert("deprecated", true)?;
            keys[1..]
                .iter()
                .for_each(|alias| schema.add(alias, own.clone(), false));
            schema.all_of.push(under_one_name(&keys, is_required)?);
        }
        Ok(())
    }

    fn add_flattened(
        &mut self,
        schema: &mut ObjectSchema,
        property: &'m MetaProperty,
    ) -> Result<()> {
        let is_secret = self.in_secret || property.is_secret();
        let outside = core::mem::replace(&mut self.in_secret, is_secret);
        schema.depth += 1;
        match property.member() {
            member if member.adapter.is_some() => schema.rest = Some(anything()),
            member => self.add_members_of(
                schema,
                property.model(),
                member.is_omitted.is_some()
                    || property.is_unwritten()
                    || property.is_unread()
                    || self.audience.keeps(property),
            )?,
        }
        schema.depth -= 1;
        self.in_secret = outside;
        Ok(())
    }

    fn add_members_of(
        &mut self,
        schema: &mut ObjectSchema,
        model: &'m Model,
        may_lack: bool,
    ) -> Result<()> {
        match model.visible().structure() {
            _ if schema.depth > MAX_FLATTENED_IN_SCHEMA => schema.rest = Some(anything()),
            Structure::Optional(option) => self.add_members_of(schema, option.inner(), true)?,
            Structure::Map(map) => {
                let value = self.schema(map.value())?;
                schema.rest = Some(self.removable(value)?);
            }
            _ if may_lack => {
                let mut present = schema.inner();
                self.add_members_of(&mut present, model, false)?;
                schema.add_choices(alloc::vec![present, schema.inner()])?;
            }
            Structure::Bean(meta)
                if !meta.form().spec.adapter.is_some()
                    && self.audience.versioning(meta) != Versioning::Envelope =>
            {
                if meta.style() != Style::Enum {
                    return self.add_bean(schema, meta, meta);
                }
                let mut choices = Vec::new();
                for variant in meta.variants().filter(|variant| !is_skipped(variant)) {
                    let mut choice = schema.inner();
                    self.add_bean(&mut choice, meta, variant)?;
                    choices.push(choice);
                }
                schema.add_choices(choices)?;
            }
            _ => schema.rest = Some(anything()),
        }
        Ok(())
    }
}
