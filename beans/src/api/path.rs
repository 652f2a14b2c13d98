//! A path that a client gives. The type alone says whether it may be followed.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{Structure, Style, simple_name};

use crate::{Error, ErrorKind, MetaBean, MetaProperty, Model, Modeled, Path, Result, Step};

/// Parses a path from a client, as for `?sort=`, and checks it against `T`.
///
/// # Errors
///
/// `Syntax` for a malformed path; `UnknownProperty` or `TypeMismatch` for one that no `T` has; and
/// `ReadOnly` for one that leads to a secret, into one or to what holds one, or selects by one.
///
/// ```
/// # #[derive(beans::Bean)]
/// # struct Login { name: String, #[bean(secret)] password: String }
/// assert_eq!(beans::api::path::<Login>("name")?.to_string(), "name");
/// assert!(beans::api::path::<Login>("password").is_err());
/// # Ok::<(), beans::Error>(())
/// ```
pub fn path<T: Modeled>(text: &str) -> Result<Path> {
    let path = Path::parse(text)?;
    // An enum's variants may each have the next step, so a path leads to any of several types.
    let mut models = vec![T::model()];
    for (taken, step) in path.raw().iter().enumerate() {
        models = follow(&models, step).map_err(|error| error.under(&path.raw()[..taken]))?;
    }
    refuse_secrets(&models).map_err(|error| error.under(path.raw()))?;
    Ok(path)
}

fn secret() -> Error {
    let message = "a path may not lead to a secret or to what holds one, nor select by one";
    Error::new(ErrorKind::ReadOnly, message)
}

fn refuse_secrets(models: &[&Model]) -> Result<()> {
    match models.iter().any(|model| model.holds_secret()) {
        true => Err(secret()),
        false => Ok(()),
    }
}

fn follow<'m>(from: &[&'m Model], step: &Step<'_>) -> Result<Vec<&'m Model>> {
    let (mut pending, mut seen) = (from.to_vec(), BTreeSet::new());
    let (mut found, mut beans) = (Vec::new(), Vec::<&MetaBean>::new());
    let (name, here) = (step.text(), || step.clone().into_owned());
    while let Some(model) = pending.pop() {
        let element = match model.structure() {
            _ if !seen.insert(model.id()) => continue,
            Structure::Leaf(_) => continue,
            Structure::Dynamic(_) => model,
            Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
                pending.push(wrapper.inner());
                continue;
            }
            Structure::List(_) if name.is_some() && step.index().is_none() => continue,
            Structure::List(list) => list.element(),
            Structure::Map(map) if name.is_some() && map.key().holds_secret() => {
                return Err(secret().within(here()));
            }
            Structure::Map(map) => {
                if map.is_set() {
                    map.key()
                } else {
                    map.value()
                }
            }
            Structure::Bean(meta) => {
                beans.push(meta);
                for active in meta.variants().chain([meta]) {
                    let named = name.as_ref().and_then(|name| active.property(name));
                    let is_through = |own: &&MetaProperty| {
                        own.is_flattened() && named.is_none()
                            || meta.form().spec.is_opaque
                            || matches!(
                                (meta.style(), active.style()),
                                (Style::Transparent, _) | (Style::Enum, Style::Newtype)
                            )
                    };
                    for through in active.stored().iter().filter(is_through) {
                        match through.is_withheld() {
                            true if may_lead_into(through, step) => {
                                return Err(secret().within(here()));
                            }
                            true => {}
                            false => pending.push(through.model()),
                        }
                    }
                    match named {
                        Some(own) if own.is_withheld() => return Err(secret().within(here())),
                        _ => found.extend(named.map(MetaProperty::model)),
                    }
                }
                continue;
            }
        };
        if let Step::Where(by, _) = step {
            let by = follow(&[element], &Step::Name(by.clone()));
            by.and_then(|by| refuse_secrets(&by))?;
        }
        found.push(element);
    }
    match (found.is_empty(), &name, beans.first()) {
        (false, ..) => Ok(found),
        (_, Some(name), Some(bean)) => {
            let shown = beans.iter().flat_map(|bean| bean.all_properties());
            let known = shown
                .filter(|own| !own.is_withheld())
                .map(MetaProperty::name);
            Err(Error::unknown_property(
                simple_name(bean.name()),
                name,
                known,
            ))
        }
        _ => Err(Error::new(ErrorKind::TypeMismatch, "the value has no such part").within(here())),
    }
}

/// Whether `step` could lead into a secret that paths pass through without naming it.
fn may_lead_into(secret: &MetaProperty, step: &Step<'_>) -> bool {
    let is_its = |own: &MetaProperty| {
        step.text()
            .is_some_and(|name| own.name() == name || own.aliases().contains(&&*name))
    };
    secret
        .model()
        .reachable()
        .any(|model| match model.structure() {
            Structure::Bean(meta) => meta.all_properties().any(is_its),
            Structure::List(_) => step.index().is_some() || step.text().is_none(),
            Structure::Map(_) | Structure::Dynamic(_) => true,
            _ => false,
        })
}
