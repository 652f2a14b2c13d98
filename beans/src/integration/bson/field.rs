//! A typed query as a dotted field name.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use beans_core::__private::formats::{Structure, Style};

use super::{is_addressable, write};
use crate::map_keys::TextKeys;
use crate::{Count, Error, ErrorKind, MetaBean, MetaProperty, Model, Modeled, Query, Result, Step};

/// The dotted name under which a query's value is stored, for a filter, a sort or an index.
///
/// `each()` on a list or a set adds nothing to the name, since MongoDB looks into every element of
/// an array by itself. Directly after an index it does so only for `$elemMatch`.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// #[bean(rename_all = "camelCase")]
/// struct Team {
///     team_name: String,
///     juniors: Vec<Team>,
/// }
///
/// let names = Team::meta().juniors().each().team_name();
/// assert_eq!(beans::bson::field(names)?, "juniors.teamName");
/// # Ok::<(), beans::Error>(())
/// ```
///
/// # Errors
///
/// `Conversion` where no name leads there: for a key that is empty, starts with `$` or holds a dot
/// or a NUL; for a derived property, a set's member, every value of a map, one byte of a binary
/// value, or a key that is not stored as text; for a part of a list, a set or a tuple that `each()`
/// has led to, since MongoDB does not look into an array directly inside an array; and for the root.
pub fn field<C: Count, Q: Query<C>>(query: Q) -> Result<String> {
    let path = query.to_path();
    let mut way = Way {
        model: Q::Root::model(),
        variant: None,
        names: Vec::new(),
        is_adapted: false,
        is_in_each: false,
    };
    for (done, step) in path.raw().iter().enumerate() {
        way.take(step)
            .map_err(|why| unnamed(why).under(&path.raw()[..=done]))?;
    }
    match way.names.is_empty() {
        true => Err(unnamed("the whole document")),
        false => Ok(way.names.join(".")),
    }
}

fn unnamed(what: &str) -> Error {
    Error::new(
        ErrorKind::Conversion,
        format_args!("MongoDB has no field name for {what}"),
    )
}

struct Way {
    model: &'static Model,
    /// The variant whose property comes next.
    variant: Option<&'static MetaBean>,
    names: Vec<String>,
    /// Whether a user's function writes what the way has come to.
    is_adapted: bool,
    /// Whether the last name is that of an array, and the way has gone on to each of its elements.
    is_in_each: bool,
}

const ADAPTED: &str = "a part of what a function of yours writes";

impl Way {
    fn name(&mut self, name: &str) -> Result<(), &'static str> {
        if !is_addressable(name) {
            return Err("a key that is empty, starts with `$` or holds a dot or a NUL");
        }
        self.names.push(name.into());
        self.is_in_each = false;
        Ok(())
    }

    /// Goes into an array, to one place or to each. An index after `each` would be taken for one of
    /// the outer array.
    fn in_array(&mut self, place: Option<&str>) -> Result<(), &'static str> {
        if self.is_in_each {
            return Err("a part of each array that is directly inside an array");
        }
        self.names.extend(place.map(String::from));
        self.is_in_each = place.is_none();
        Ok(())
    }

    fn take(&mut self, step: &Step<'_>) -> Result<(), &'static str> {
        if self.is_adapted {
            return Err(ADAPTED);
        }
        let mut model = self.model.visible();
        while let Structure::Optional(option) = model.structure() {
            model = option.inner().visible();
        }
        self.model = match (model.structure(), step.text()) {
            (Structure::Bean(meta), _) => return self.in_bean(model, meta, step),
            (Structure::List(list), _) if write::is_bytes(list) => {
                return Err("a part of a binary value");
            }
            (Structure::List(list), index) => {
                self.in_array(index.as_deref())?;
                list.element()
            }
            (Structure::Map(set), None) if set.is_set() => {
                self.in_array(None)?;
                set.key()
            }
            (Structure::Map(set), Some(_)) if set.is_set() => return Err("one member of a set"),
            (Structure::Map(_), None) => return Err("every value of a map"),
            (Structure::Map(map), Some(key)) if TextKeys::of(map) == TextKeys::All => {
                self.name(&key)?;
                map.value()
            }
            _ => return Err("an entry of a map that may be stored as a list of pairs"),
        };
        Ok(())
    }

    fn in_bean(
        &mut self,
        model: &'static Model,
        meta: &'static MetaBean,
        step: &Step<'_>,
    ) -> Result<(), &'static str> {
        let variant = self.variant.take();
        if meta.form().spec.adapter.write.is_some() {
            return Err(ADAPTED);
        }
        if let Step::Variant(name) = step {
            let variant = meta
                .variant(name)
                .filter(|variant| variant.style() != Style::Unit);
            let variant = variant.ok_or("a variant with no fields, which is stored as its name")?;
            meta.keys_around(variant)
                .try_for_each(|key| self.name(key))?;
            if variant.form().spec.adapter.write.is_some() {
                return Err(ADAPTED);
            }
            (self.model, self.variant) = (model, Some(variant));
            return match (variant.style(), variant.stored()) {
                (Style::Newtype, [payload]) => {
                    self.variant = None;
                    self.enter(payload)
                }
                _ => Ok(()),
            };
        }
        if variant.is_none() {
            meta.keys_around(meta)
                .filter(|_| meta.style() != Style::Enum)
                .try_for_each(|key| self.name(key))?;
        }
        let active = variant.unwrap_or(meta);
        let place = step.text().and_then(|name| active.position(&name));
        let found = place.and_then(|place| Some((place, active.stored().get(place)?)));
        let (place, property) = found.ok_or("a derived property, which is not stored")?;
        let before = &active.stored()[..place];
        match active.style() {
            Style::Named if !property.is_flattened() => self.name(property.key())?,
            Style::Tuple
                if before
                    .iter()
                    .any(|other| other.member().is_omitted.is_some()) =>
            {
                return Err("a place that depends on what is left out before it");
            }
            Style::Tuple => {
                let written = before.iter().filter(|other| !other.is_unwritten());
                self.in_array(Some(&written.count().to_string()))?
            }
            _ => {}
        }
        self.enter(property)
    }

    fn enter(&mut self, property: &'static MetaProperty) -> Result<(), &'static str> {
        (self.model, self.is_adapted) =
            (property.model(), property.member().adapter.write.is_some());
        if property.is_unwritten() {
            Err("a property that is never written")
        } else {
            Ok(())
        }
    }
}
