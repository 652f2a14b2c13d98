//! The schemas of what clients send and are sent.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;

use super::audience::Audience;
use super::{Definitions, Shared, component_name, document, object};
use crate::{Error, ErrorKind, MetaProperty, Model, Modeled, Registry, Result, Value};

/// Which of a type's documents a [`schema`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Body {
    /// What [`to_string`](crate::api::to_string) gives: no secret.
    Response,
    /// What [`create`](crate::api::create) takes: no `server_owned` property.
    Create,
    /// What [`replace`](crate::api::replace) takes: secrets and `server_owned` properties are optional.
    Replace,
    /// What [`merge_patch`](crate::api::merge_patch) takes: everything is optional, and `null`
    /// removes what can be.
    MergePatch,
}

impl From<Body> for Audience {
    fn from(body: Body) -> Self {
        match body {
            Body::Response => Self::Response,
            Body::Create => Self::Create,
            Body::Replace => Self::Replace,
            Body::MergePatch => Self::MergePatch,
        }
    }
}

/// The JSON Schema 2020-12 of one of `T`'s bodies. It states a default only where that is a literal
/// or from `Default`, and evaluates no other.
///
/// # Errors
///
/// As for [`schema::of`](crate::schema::of). All are the server's.
///
/// ```
/// use beans::api::{self, Body};
///
/// # #[derive(beans::Bean)]
/// # struct Note { #[bean(server_owned)] id: u32, text: String }
/// let schema = api::schema::<Note>(Body::Create)?;
/// assert_eq!(api::to_string(&beans::get(&schema, "required")?)?, r#"["text"]"#);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn schema<T: Modeled>(body: Body) -> Result<Value> {
    document(T::model(), body.into()).map_err(Error::servers)
}

/// The schemas of every type in a registry by name, for `components.schemas` of OpenAPI 3.1. A `User`
/// has `User`, `UserCreate`, `UserReplace` and `UserMergePatch`.
///
/// # Errors
///
/// `Conflict` if two schemas would have one name, and those of [`schema`].
///
/// ```
/// # #[derive(beans::Bean)]
/// # struct Note { text: String }
/// let schemas = beans::api::components(beans::Registry::new().register::<Note>())?;
/// let names: Vec<_> = schemas.entries().map(|(name, _)| name.as_str().unwrap()).collect();
/// assert_eq!(names, ["Note", "NoteCreate", "NoteMergePatch", "NoteReplace"]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn components(registry: &Registry) -> Result<Value> {
    let properties = registry.iter().flat_map(|meta| meta.all_properties());
    let secrets = properties
        .filter(|own| own.is_secret())
        .map(MetaProperty::model);
    let in_secrets = secrets
        .flat_map(Model::reachable)
        .filter_map(Model::bean_inside);
    let in_secrets: BTreeSet<_> = in_secrets.map(|meta| meta.name()).collect();
    let mut schemas = BTreeMap::new();
    for meta in registry.iter() {
        for body in [
            Body::Response,
            Body::Create,
            Body::Replace,
            Body::MergePatch,
        ] {
            let mut definitions = Definitions {
                audience: body.into(),
                in_secret: in_secrets.contains(meta.name()),
                shared: Shared::Components,
                ..Definitions::default()
            };
            let name = component_name(meta, body.into());
            let schema = definitions.bean(meta).map_err(Error::servers)?;
            if let Some((other, _)) = schemas.insert(name.clone(), (meta, schema)) {
                let [one, other] = [other, meta].map(|meta| match meta.spec().model {
                    Some(model) => model().type_name(),
                    None => meta.name(),
                });
                let message = format!(
                    "{one} and {other} would both have the schema `{name}`; give one another `name`"
                );
                return Err(Error::new(ErrorKind::Conflict, message).servers());
            }
        }
    }
    object(
        schemas
            .into_iter()
            .map(|(name, (_, schema))| (name, schema)),
    )
}
