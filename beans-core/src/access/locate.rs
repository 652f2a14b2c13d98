//! What one step of a path means at one value. Reading, writing and diffs all go by this.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use crate::build::Gate;
use crate::error::{Error, ErrorKind, Excerpt, MASK, Result};
use crate::limits::MAX_NAMES_SEARCHED;
use crate::model::{BeanView, Kind, MapView, MetaProperty, Owned, Ref, Shape, Structure, View};
use crate::path::Step;

/// Where a step leads from the [shape](View::shape) of a value.
pub enum Hop<'a> {
    /// Into `Some` or a variant that holds one value, where the step is still to be taken.
    Through(View<'a>),
    /// The step was a query's variant, and the enum is that variant. If it holds one value, the
    /// query goes on from there.
    Variant(Option<View<'a>>),
    /// Into a property that paths need not name, where the step is still to be taken: one that is
    /// flattened, or what an opaque value serializes to.
    Inside(BeanView<'a>, usize),
    /// To a stored property.
    Property(BeanView<'a>, usize),
    /// To a derived property of this value.
    Derived(&'a MetaProperty, &'a dyn core::any::Any),
    /// To an element.
    Element(usize, View<'a>),
    /// To the key of an entry and its value. For a set, both are the member.
    Entry(View<'a>, View<'a>),
}

/// Finds where `step` leads. An error's path is that step alone.
#[inline]
pub fn locate<'a>(view: View<'a>, step: &Step<'_>) -> Result<Hop<'a>> {
    match (view.shape(), step) {
        (Shape::Bean(bean), Step::Name(name))
            if let Some(index) = bean.position(name)
                && !bean.has_payload()
                && !bean.is_opaque() =>
        {
            Ok(Hop::Property(bean, index))
        }
        (Shape::Some(inner), _) => Ok(Hop::Through(inner)),
        (shape, _) => locate_otherwise(view, shape, step),
    }
}

fn locate_otherwise<'a>(view: View<'a>, shape: Shape<'a>, step: &Step<'_>) -> Result<Hop<'a>> {
    let refuse =
        |kind, message: &str| Err(Error::new(kind, message).within(step.clone().into_owned()));
    match (shape, step) {
        (Shape::None | Shape::Some(_), _) => {
            refuse(ErrorKind::NoSuchElement, "the way leads through `None`")
        }
        (Shape::Bean(bean), _) => in_bean(bean, step),
        (Shape::List(_) | Shape::Map(_), Step::All) => refuse(
            ErrorKind::Syntax,
            "`[*]` names many values; use `select` for those",
        ),
        (Shape::List(list), Step::Where(name, text)) => {
            let (index, element) = first_where(list.to_vec().into_iter().enumerate(), name, text)?;
            Ok(Hop::Element(index, element))
        }
        (Shape::List(list), _) => match step.index() {
            Some(index) => match list.get(index) {
                Some(element) => Ok(Hop::Element(index, element)),
                None => Err(Error::no_element(index, list.len())),
            },
            None => Err(no_index(step)),
        },
        (Shape::Map(map), Step::Where(name, text)) => {
            let entries = map.to_vec().into_iter().map(|entry| as_entry(map, entry));
            first_where(entries, name, text).map(|(key, value)| Hop::Entry(key, value))
        }
        (Shape::Map(map), _) => match find_entry(map, &step.text().unwrap_or_default()) {
            Ok(Some(entry)) => {
                let (key, value) = as_entry(map, entry);
                Ok(Hop::Entry(key, value))
            }
            Ok(None) if map.is_set() => {
                refuse(ErrorKind::NoSuchElement, "the set has no such member")
            }
            Ok(None) => refuse(ErrorKind::NoSuchElement, "the map has no such key"),
            Err(error) => Err(error.within(step.clone().into_owned())),
        },
        (Shape::Leaf(_), _) => Err(no_parts(&view.model.short_name(), step)),
    }
}

pub(super) fn no_index(step: &Step<'_>) -> Error {
    let message = "expected an index into the list, found a name";
    Error::new(ErrorKind::TypeMismatch, message).within(step.clone().into_owned())
}

pub(super) fn no_parts(type_name: &str, step: &Step<'_>) -> Error {
    let error = match step {
        Step::Name(name) => {
            return Error::unknown_property(type_name, name, core::iter::empty());
        }
        _ => Error::expected(ErrorKind::TypeMismatch, "a list, a set or a map", type_name),
    };
    error.within(step.clone().into_owned())
}

fn as_entry<'a>(map: MapView<'a>, (key, value): (View<'a>, View<'a>)) -> (View<'a>, View<'a>) {
    (key, if map.is_set() { key } else { value })
}

fn in_bean<'a>(bean: BeanView<'a>, step: &Step<'_>) -> Result<Hop<'a>> {
    if let Step::Variant(wanted) = step {
        return match bean.variant() {
            Some(variant) if variant.name == *wanted => Ok(Hop::Variant(bean.payload())),
            _ => Err(Error::expected(
                ErrorKind::NoSuchElement,
                format!("the variant {wanted}"),
                bean.label(),
            )),
        };
    }
    let name = step.text();
    let derived = match bean {
        BeanView::Typed { value, meta, .. } => Some((&meta.properties[meta.stored..], value)),
        BeanView::Dynamic(_) => None,
    };
    if let (Some(name), Some((derived, value))) = (&name, derived)
        && let Some(property) = derived.iter().find(|property| property.is_called(name))
    {
        return Ok(Hop::Derived(property, value));
    }
    if let Some(payload) = bean.payload() {
        return Ok(Hop::Through(payload));
    }
    if bean.is_opaque() {
        return Ok(Hop::Inside(bean, 0));
    }
    let Some(name) = name else {
        return Err(no_parts(&bean.label(), step));
    };
    bean.position(&name)
        .map(|index| Hop::Property(bean, index))
        .or_else(|| flattened(bean, step).map(|index| Hop::Inside(bean, index)))
        .ok_or_else(|| {
            let is_large = matches!(bean, BeanView::Dynamic(_)) && bean.len() > MAX_NAMES_SEARCHED;
            let stored = (0..if is_large { 0 } else { bean.len() }).map(|index| bean.name(index));
            let derived = derived
                .iter()
                .flat_map(|(derived, _)| derived.iter().map(|property| property.name));
            Error::unknown_property(&bean.label(), &name, stored.chain(derived))
        })
}

/// The flattened property in which `step` leads somewhere, or else one that can gain such an entry.
fn flattened(bean: BeanView<'_>, step: &Step<'_>) -> Option<usize> {
    let all = (0..bean.len()).filter_map(|index| {
        Some((
            index,
            bean.meta_property(index)
                .filter(|property| property.is_flattened())?,
        ))
    });
    let (maps, others): (Vec<_>, Vec<_>) = all.partition(|(_, property)| {
        property.takes_the_rest() || property.model().kind() == Kind::Dynamic
    });
    let leads_on = |(index, _): &&(usize, _)| bean.get(*index).step(step).is_ok();
    let found = others.iter().chain(&maps).find(leads_on);
    found.or(maps.first()).map(|(index, _)| *index)
}

/// The entry whose key is spelt `text`. A key with no text form is spelt as it is displayed.
fn find_entry<'a>(map: MapView<'a>, text: &str) -> Result<Option<(View<'a>, View<'a>)>> {
    let keys = map.map.key();
    let parsed = map.map.ops.find(map.value, text, &mut |slot| {
        Gate::trusting().fill(slot, keys, |target| target.text(text))
    });
    let is_leaf = matches!(keys.visible().structure(), Structure::Leaf(_));
    match parsed {
        Ok(Some(pair)) => Ok(Some(map.views(pair))),
        other if is_leaf => other.map(|_| None),
        // Every key that differs only in its secret is displayed alike.
        _ if text.contains(MASK) && keys.holds_secret() => Err(Error::new(
            ErrorKind::Conversion,
            "a key whose secret is masked names no one entry",
        )),
        other => match map.try_each(|key, value| {
            if key.key_text() == text {
                Err((key, value))
            } else {
                Ok(())
            }
        }) {
            Err(entry) => Ok(Some(entry)),
            Ok(()) => other.map(|_| None).or_else(|error| match error.kind() {
                ErrorKind::TypeMismatch => Ok(None),
                _ => Err(error),
            }),
        },
    }
}

/// The first candidate whose property `name` has the value spelt `text`.
fn first_where<'a, K>(
    candidates: impl Iterator<Item = (K, View<'a>)>,
    name: &str,
    text: &str,
) -> Result<(K, View<'a>)> {
    let here = || Step::Where(name.to_string().into(), text.to_string().into());
    let (mut wanted, mut unknown, mut some_have_it) = (None, None, false);
    for (key, candidate) in candidates {
        match Ref::from(candidate).step(&Step::Name(name.into())) {
            Ok(property) => {
                some_have_it = true;
                if has_value(property.view(), text, &mut wanted)
                    .map_err(|error| error.within(here()))?
                {
                    return Ok((key, candidate));
                }
            }
            Err(error) if error.kind() == ErrorKind::UnknownProperty => {
                unknown = unknown.or(Some(error))
            }
            Err(_) => {}
        }
    }
    let error = unknown.filter(|_| !some_have_it).unwrap_or_else(|| {
        let message = format!(
            "no element has `{}` equal to `{}`",
            Excerpt(name),
            Excerpt(text)
        );
        Error::new(ErrorKind::NoSuchElement, message)
    });
    Err(error.moved_to(here()))
}

/// Compares as the property's type, so that `1.50` finds `1.5`. `wanted` keeps the parsed text.
fn has_value(property: View<'_>, text: &str, wanted: &mut Option<Owned>) -> Result<bool> {
    let model = property.model;
    if matches!(model.visible().structure(), Structure::Dynamic(_)) {
        return Ok(property.text().is_some_and(|own| own == text));
    }
    let fits = |slot: &Owned| {
        slot.value()
            .is_some_and(|value| value.type_id() == model.described_type())
    };
    if !wanted.as_ref().is_some_and(fits) {
        match Gate::trusting().make_owned(model, |target| target.text(text)) {
            Ok(parsed) => *wanted = Some(parsed),
            // A leaf that was modeled by hand may have no parser.
            Err(_) if property.key_text() == text => return Ok(true),
            Err(error) if error.kind() == ErrorKind::Conversion => return Err(error),
            Err(_) => return Ok(false),
        }
    }
    let wanted = wanted
        .as_ref()
        .and_then(|slot| View::in_slot(&**slot, model));
    Ok(wanted.is_some_and(|wanted| property.equal(wanted)))
}
