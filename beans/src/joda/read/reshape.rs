//! Brings what a document has for a property into the shape of its Rust type, as its Java
//! declaration directs.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Excerpt, Gate, Scalar};

use super::gathered::step_to;
use super::guava::{Reshaper, grouped, into_items, into_pairs, map_of, multimap};
use super::rearranged::has_item;
use crate::joda::dialect::{self, TEXT};
#[cfg(feature = "jiff")]
use crate::joda::java::utc;
use crate::joda::java::{Collection, Declared, JavaKind, LeafClass, first_repeat, held};
use crate::joda::{repeated_in_bimap, unfit};
use crate::{Kind, Model, Modeled, Result, Step, Value};

impl Reshaper<'_> {
    /// `value`, which is declared as `java`, ready to be converted to the type of `model`.
    #[inline]
    pub(in crate::joda) fn declared(
        &mut self,
        value: Value,
        java: &Declared,
        model: &Model,
    ) -> Result<Value> {
        if !java.is_reshaped || matches!(value.data(), Data::Null | Data::Some(_)) {
            return Ok(value);
        }
        let model = held(model);
        let mut name = value.type_name().map(|name| Cow::Owned(name.into()));
        let value = match java.kind {
            JavaKind::Optional => return self.declared(value, java.part(0), model),
            #[cfg(feature = "jiff")]
            _ if utc::is_kept_by(model) => {
                let marked = value.as_str().and_then(utc::marked);
                return Ok(marked.map_or(value, |text| Value::from(text).in_dialect(&TEXT)));
            }
            JavaKind::Leaf(class) => return leaf(value, class, model),
            JavaKind::Primitives(class) => primitives(value, class)?,
            JavaKind::Array
                if let (Some(primitive), Some(text)) = (java.boxed_component(), value.as_str())
                    && !value.is_blank() =>
            {
                boxed(text, primitive)?
            }
            JavaKind::Collection(kind) if kind.is_reshaped() => {
                let found = Collection::of_value(value.type_name());
                name = name
                    .filter(|_| found.is_some())
                    .or(Some(kind.implied().into()));
                match found {
                    Some(found) if found == kind => value,
                    _ if kind.is_multimap() => declared_multimap(value, java, kind, model)?.into(),
                    _ => self.collection(value, kind)?.into(),
                }
            }
            // It may be the base64 of a list of bytes.
            _ if matches!(value.data(), Data::Leaf(_)) => return Ok(value),
            _ => value,
        };
        let data = match java.kind {
            JavaKind::Collection(kind) if kind.is_keyed() => {
                self.entries(value, java, model, kind)?
            }
            JavaKind::Collection(Collection::Grid)
                if let Some([_, width]) = value.as_list()
                    && width.as_list().is_none() =>
            {
                if model.kind() != Kind::Dynamic {
                    let found = format_args!("one with no rows and {width} columns");
                    return Err(unfit("a grid that a list of rows can hold", found));
                }
                value.into_data()
            }
            _ => self.items(value, java.part(0), model.element().unwrap_or(model))?,
        };
        Ok(Value::from(data).named(name).in_dialect(&TEXT))
    }

    #[inline]
    fn items(&mut self, list: Value, java: &Declared, model: &Model) -> Result<Data> {
        let item = |(index, item)| {
            self.declared(item, java, model)
                .map_err(|error| error.within(Step::Index(index)))
        };
        into_items(list)?
            .into_iter()
            .enumerate()
            .map(item)
            .collect::<Result<_>>()
            .map(Data::List)
    }

    #[inline]
    fn entries(
        &mut self,
        map: Value,
        java: &Declared,
        model: &Model,
        kind: Collection,
    ) -> Result<Data> {
        let map = if kind.is_reshaped() {
            map.named(None)
        } else {
            map
        };
        let mut pairs = Vec::new();
        for (key, value) in into_pairs(map)? {
            let key = self.declared(key, java.part(0), model.key().unwrap_or(model))?;
            match self.declared(value, java.part(1), model.value().unwrap_or(model)) {
                Ok(value) => pairs.push((key, value)),
                Err(error) => return Err(error.within(step_to(&key))),
            }
        }
        if kind == Collection::BiMap
            && let Some(index) = first_repeat(pairs.iter().map(|pair| &pair.1))
        {
            return Err(repeated_in_bimap().within(step_to(&pairs[index].0)));
        }
        map_of(pairs)
    }
}

/// A list where no value can be one is the key's list of values: the document was written from the
/// Rust type with no regard to its declaration, as by way of a `Value`.
#[inline]
fn declared_multimap(
    value: Value,
    java: &Declared,
    kind: Collection,
    model: &Model,
) -> Result<Data> {
    let each = model.value().and_then(|values| held(values).element());
    let each = held(each.unwrap_or(model));
    let may_have_item = each.kind() == Kind::Dynamic || each.meta_bean().is_some_and(has_item);
    let is_no_value = |list: &Value| match java.part(1).part(0).kind {
        JavaKind::Leaf(_) => true,
        // XML has the same for a bean with no properties, or with `item` alone.
        JavaKind::Class => {
            !(list.is_blank() || (may_have_item && matches!(list.as_list(), Some([_]))))
        }
        _ => false,
    };
    let mut groups = grouped(into_pairs(value)?);
    for (_, values) in &mut groups {
        if let [only] = &mut values[..]
            && matches!(only.data(), Data::List(_) | Data::Set(_))
            && is_no_value(only)
        {
            *values = into_items(core::mem::take(only))?;
        }
    }
    multimap(groups, kind)
}

#[inline]
fn leaf(value: Value, class: &LeafClass, model: &Model) -> Result<Value> {
    if class.is_byte() {
        return Ok(value
            .to::<i8>()
            .map_or(value, |byte| byte.cast_unsigned().into()));
    }
    match value.as_str().map(str::trim_ascii) {
        Some(time) if !time.ends_with('Z') && !time.ends_with("+00:00") => {
            let expected = format_args!(
                "a time in UTC, since {} keeps no offset or zone",
                model.short_name()
            );
            Err(unfit(expected, format_args!("\"{}\"", Excerpt(time))))
        }
        _ => Ok(value),
    }
}

/// The elements of an array of primitives.
#[inline]
fn primitives(array: Value, class: &LeafClass) -> Result<Value> {
    let bytes = match array.data() {
        Data::Leaf(Scalar::Bytes(bytes)) => bytes.to_vec(),
        Data::Leaf(Scalar::Text(text)) if class.is_byte() => {
            Gate::new().make(Vec::<u8>::model(), |target| dialect::text(target, text))?
        }
        Data::Leaf(Scalar::Text(text)) if class.primitive() == Some("char") => {
            return Ok(text.chars().collect());
        }
        Data::Leaf(Scalar::Text(text)) => {
            return Ok(dialect::numbers(text).map(String::from).collect());
        }
        _ => return Ok(array),
    };
    Ok(bytes.into_iter().map(u8::cast_signed).collect())
}

/// The elements of an array such as `Integer[]`, which JSON and binary have as one text where it is
/// inside a collection. A dash is null.
#[inline]
fn boxed(text: &str, primitive: &str) -> Result<Value> {
    let mut chars = text.chars();
    let elements: Option<Value> = match primitive {
        "boolean" => chars
            .map(|letter| match letter {
                'T' | 'F' => Some(Value::from(letter == 'T')),
                _ => (letter == '-').then(Value::null),
            })
            .collect(),
        "char" => core::iter::from_fn(|| {
            Some(match chars.next()? {
                '\\' => match chars.next() {
                    Some('-') => Some(Value::null()),
                    escaped => escaped.filter(|c| *c == '\\').map(Value::from),
                },
                other => Some(other.into()),
            })
        })
        .collect(),
        "byte" => (0..text.len())
            .step_by(2)
            .map(|at| match text.get(at..at + 2)? {
                "--" => Some(Value::null()),
                digits => u8::from_str_radix(digits, 16)
                    .ok()
                    .map(|byte| byte.cast_signed().into()),
            })
            .collect(),
        _ => dialect::numbers(text)
            .map(|number| {
                Some(if number == "-" {
                    Value::null()
                } else {
                    number.into()
                })
            })
            .collect(),
    };
    elements.ok_or_else(|| {
        unfit(
            format_args!("an array of `{primitive}`s"),
            format_args!("\"{}\"", Excerpt(text)),
        )
    })
}
