//! JSON Schema 2020-12 for the plain JSON form of a type.
//!
//! Needs the feature `schema`.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean)]
//! struct Server {
//!     /// Where to listen.
//!     #[bean(range = 1024.., default = 8080)]
//!     port: u16,
//! }
//!
//! let schema = beans::schema::of::<Server>()?;
//! let port = beans::get(&schema, "properties.port")?;
//! assert_eq!(
//!     beans::json::to_string(&port)?,
//!     r#"{"type":"integer","minimum":1024,"maximum":65535,"description":"Where to listen.","default":8080}"#,
//! );
//! # Ok::<(), beans::Error>(())
//! ```
//!
//! It accepts what [`json`](crate::json) writes for a valid value. It cannot state a `validate`
//! function, a `range` on anything but a number, or the grammar of a leaf that is parsed from text,
//! and it describes only the current version of a type that has a `migrate`.

mod audience;
mod beans;
#[cfg(feature = "api")]
pub(crate) mod clients;
mod leaves;
mod objects;
mod rules;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Map, ModelId, Sort, Structure, simple_name};

use crate::map_keys::TextKeys;
use crate::{MetaBean, Model, Modeled, Result, Value};
use audience::Audience;

/// The schema of `T`. [`json::to_string_pretty`](crate::json::to_string_pretty) makes a file of it.
///
/// # Errors
///
/// As for [`of_model`].
///
/// ```
/// let schema = beans::schema::of::<Vec<bool>>()?;
/// assert_eq!(beans::get(&schema, "items.type")?.to_string(), "boolean");
/// # Ok::<(), beans::Error>(())
/// ```
pub fn of<T: Modeled>() -> Result<Value> {
    of_model(T::model())
}

/// The schema of any model, such as one built by hand. The expressions of defaults are evaluated.
///
/// # Errors
///
/// `Limit` if a type or a default nests deeper than [`Value::MAX_DEPTH`].
///
/// ```
/// use beans::Modeled;
///
/// let schema = beans::schema::of_model(u8::model())?;
/// assert_eq!(beans::get(&schema, "maximum")?.to_string(), "255");
/// # Ok::<(), beans::Error>(())
/// ```
pub fn of_model(model: &Model) -> Result<Value> {
    document(model, Audience::Storage)
}

fn document(model: &Model, audience: Audience) -> Result<Value> {
    let mut definitions = Definitions {
        audience,
        ..Definitions::default()
    };
    let root = match model.structure() {
        Structure::Bean(meta) => {
            definitions
                .references
                .insert((model.id(), false, audience), "#".into());
            definitions.bean(meta)?
        }
        _ => definitions.schema(model)?,
    };
    let mut named = Vec::new();
    while let Some((name, meta, in_secret, audience)) = definitions.pending.pop() {
        (definitions.in_secret, definitions.audience) = (in_secret, audience);
        named.push((name, definitions.bean(meta)?));
    }
    named.order_by(|a, b| a.0.cmp(&b.0));
    let mut schema = object([(
        "$schema",
        "https://json-schema.org/draft/2020-12/schema".into(),
    )])?;
    for (keyword, value) in root.entries() {
        schema.insert(keyword.as_str().unwrap_or_default(), value.clone())?;
    }
    if !named.is_empty() {
        schema.insert("$defs", object(named)?)?;
    }
    Ok(schema)
}

fn object<K: AsRef<str>>(members: impl IntoIterator<Item = (K, Value)>) -> Result<Value> {
    let mut object = Value::bean("");
    for (key, value) in members {
        object.insert(key.as_ref(), value)?;
    }
    Ok(object)
}

fn anything() -> Value {
    Value::bean("")
}

fn of_type(name: &str) -> Result<Value> {
    object([("type", name.into())])
}

/// A list with a schema for each place, of which the first `required` must be there.
fn tuple(places: Vec<Value>, required: usize) -> Result<Value> {
    let mut schema = of_type("array")?;
    schema.insert("minItems", required)?;
    schema.insert("maxItems", places.len())?;
    if !places.is_empty() {
        schema.insert("prefixItems", Value::from_iter(places))?;
    }
    Ok(schema)
}

fn array(items: Value) -> Result<Value> {
    object([("type", "array".into()), ("items", items)])
}

fn any_of(choices: impl IntoIterator<Item = Value>) -> Result<Value> {
    object([("anyOf", Value::from_iter(choices))])
}

/// The named beans that a schema refers to.
#[derive(Default)]
struct Definitions<'m> {
    references: BTreeMap<(ModelId, bool, Audience), String>,
    names: BTreeSet<String>,
    /// Beans that are referred to and not yet described. Taking them in turn keeps the stack flat.
    pending: Vec<(String, &'m MetaBean, bool, Audience)>,
    /// Whether this is inside a secret, where no default is shown.
    in_secret: bool,
    audience: Audience,
    shared: Shared,
}

/// Where the schemas of named beans stand.
#[derive(Clone, Copy, Default, PartialEq)]
enum Shared {
    #[default]
    Definitions,
    /// Among those of an OpenAPI document.
    Components,
}

/// A reference is a URI, so its name has nothing that would need escaping.
fn component_name(meta: &MetaBean, audience: Audience) -> String {
    let plain = simple_name(meta.name()).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    plain
        + match audience {
            Audience::Storage | Audience::Response => "",
            Audience::Create => "Create",
            Audience::Replace => "Replace",
            Audience::MergePatch => "MergePatch",
        }
}

/// The schema, or `null`.
fn or_null(mut schema: Value) -> Result<Value> {
    match schema.get("type").and_then(Value::as_str) {
        // An `enum` would still refuse `null`.
        Some(name) if name != "null" && schema.get("enum").is_none() => {
            schema.insert("type", Value::from_iter([name, "null"]))?;
            Ok(schema)
        }
        _ => any_of([schema, of_type("null")?]),
    }
}

impl<'m> Definitions<'m> {
    fn schema(&mut self, model: &'m Model) -> Result<Value> {
        match model.structure() {
            Structure::Leaf(leaf) => leaves::schema(model, leaf.primitive(), self.audience),
            Structure::Dynamic(_) => Ok(anything()),
            Structure::Pointer(pointer) => self.schema(pointer.inner()),
            Structure::Optional(option) => or_null(self.schema(option.inner())?),
            Structure::List(list) => {
                let mut schema = array(self.in_list(|this| this.schema(list.element()))?)?;
                if let Some(len) = list.fixed_len() {
                    schema.insert("minItems", len)?;
                    schema.insert("maxItems", len)?;
                }
                Ok(schema)
            }
            Structure::Map(set) if set.is_set() => {
                array(self.in_list(|this| this.schema(set.key()))?)
            }
            Structure::Map(map) => self.map(map),
            Structure::Bean(meta) if meta.name().is_empty() => self.bean(meta),
            // No registry has the types of std.
            Structure::Bean(meta) if meta.spec().is_std && self.shared == Shared::Components => {
                self.bean(meta)
            }
            Structure::Bean(meta) => object([("$ref", self.reference(model, meta).into())]),
        }
    }

    fn in_list(&mut self, describe: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        let inner = self.audience.in_list();
        let outer = core::mem::replace(&mut self.audience, inner);
        let schema = describe(self);
        self.audience = outer;
        schema
    }

    /// The schema of a member that a merge patch may remove.
    fn removable(&self, schema: Value) -> Result<Value> {
        if self.audience.is_whole() {
            Ok(schema)
        } else {
            or_null(schema)
        }
    }

    fn map(&mut self, map: &'m Map) -> Result<Value> {
        let value = self.schema(map.value())?;
        let mut as_object = object([
            ("type", "object".into()),
            ("additionalProperties", self.removable(value)?),
        ])?;
        if let Some(names) = leaves::key_names(map.key())? {
            as_object.insert("propertyNames", names)?;
        }
        if TextKeys::of(map) == TextKeys::All {
            return Ok(as_object);
        }
        let pair = self.in_list(|this| {
            tuple(
                alloc::vec![this.schema(map.key())?, this.schema(map.value())?],
                2,
            )
        });
        let as_pairs = array(pair?)?;
        match TextKeys::of(map) {
            TextKeys::None => Ok(as_pairs),
            _ => any_of([as_object, as_pairs]),
        }
    }

    fn reference(&mut self, model: &'m Model, meta: &'m MetaBean) -> String {
        let plain = component_name(meta, self.audience);
        if self.shared == Shared::Components {
            return format!("#/components/schemas/{plain}");
        }
        let key = (model.id(), self.in_secret, self.audience);
        if let Some(reference) = self.references.get(&key) {
            return reference.clone();
        }
        // Two types, or two uses of a generic one, can share a name.
        let (mut name, mut count) = (plain.clone(), 1);
        while !self.names.insert(name.clone()) {
            count += 1;
            name = format!("{plain}{count}");
        }
        let reference = format!("#/$defs/{name}");
        self.references.insert(key, reference.clone());
        self.pending
            .push((name, meta, self.in_secret, self.audience));
        reference
    }
}
