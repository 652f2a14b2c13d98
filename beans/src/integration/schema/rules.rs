//! The checks of a property, as keywords. Each keyword applies only to values of its own JSON type,
//! so none of them refuses the `null` of an `Option`.

use alloc::vec::Vec;
use core::any::Any;
use core::iter::successors;
use core::mem;
use core::ops::Bound;

use beans_core::__private::formats::{
    Clock, MAX_NEWTYPES, RuleSpec, Shape, Structure, Versioning, View,
};

use super::audience::Audience;
use super::{anything, object};
use crate::map_keys::TextKeys;
use crate::{Model, Result, Value};

/// Finds a character that is not white space to `char::is_whitespace`, which `\S` is not quite.
const NOT_BLANK: &str = r"[^\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]";

/// The HTML standard's. The format `email` is only a hint, and is of another grammar.
const EMAIL: &str = r"^[a-zA-Z0-9.!#$%&'*+/=?^_`{|}~-]+@[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?(?:\.[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?)*$";

/// The model inside the wrappers that JSON does not show.
pub(super) fn innermost(model: &Model) -> &Model {
    let layers = successors(Some(model), |model| match model.structure() {
        Structure::Bean(meta) if meta.form().versioning != Versioning::None => None,
        Structure::Bean(meta)
            if meta.form().spec.adapter.is_some()
                || meta.stored().iter().any(|p| p.member().adapter.is_some()) =>
        {
            None
        }
        _ => model.wrapped(),
    });
    layers.take(MAX_NEWTYPES).last().unwrap_or(model)
}

pub(super) fn add(
    schema: &mut Value,
    rules: &[RuleSpec],
    model: &Model,
    audience: Audience,
) -> Result<()> {
    let inner = innermost(model);
    let is_text = matches!(inner.structure(), Structure::Leaf(leaf) if leaf.primitive().is_text())
        && Clock::of(inner).is_none();
    let kind = schema.get("type").and_then(Value::as_str);
    let (may_be_list, may_be_object) = (kind != Some("object"), kind != Some("array"));
    let (items, members) = (["minItems", "maxItems"], ["minProperties", "maxProperties"]);
    let counted = match inner.structure() {
        Structure::List(_) => [Some(items), None],
        Structure::Map(_) => [
            may_be_list.then_some(items),
            // A merge patch has only some of a map's entries.
            (may_be_object && audience.is_whole()).then_some(members),
        ],
        _ => [is_text.then_some(["minLength", "maxLength"]), None],
    };
    let counts = |ends| {
        counted
            .iter()
            .flatten()
            .flat_map(move |names| count_limits(ends, *names))
    };

    for rule in rules {
        let mut keywords: Vec<(&str, Value)> = Vec::new();
        match (rule, inner.structure()) {
            (RuleSpec::NotEmpty, _) => {
                keywords.extend(counts((Bound::Included(1), Bound::Unbounded)))
            }
            (RuleSpec::Length(ends), _) => keywords.extend(counts(ends())),
            (RuleSpec::NotBlank, _) if is_text => keywords.push(("pattern", NOT_BLANK.into())),
            (RuleSpec::Pattern(pattern), _) if is_text && is_ecma(pattern) => {
                keywords.push(("pattern", (*pattern).into()));
            }
            (RuleSpec::Email, _) if is_text => {
                // A validator that asserts the format would refuse a response with `a.@b`.
                keywords
                    .extend((audience != Audience::Response).then(|| ("format", "email".into())));
                keywords.push(("pattern", EMAIL.into()));
            }
            (RuleSpec::Unique, Structure::List(list)) if audience.tells_apart(list.element()) => {
                keywords.push(("uniqueItems", true.into()));
            }
            (RuleSpec::Range(ends), _) => ends(&mut |low, high| {
                keywords.extend(limit(low, inner, ["minimum", "exclusiveMinimum"]));
                keywords.extend(limit(high, inner, ["maximum", "exclusiveMaximum"]));
            }),
            (RuleSpec::Each(rules), Structure::List(list)) => {
                add_under(schema, "items", rules, list.element(), audience.in_list())?;
            }
            (RuleSpec::Each(rules), Structure::Map(set)) if set.is_set() => {
                add_under(schema, "items", rules, set.key(), audience.in_list())?;
            }
            (RuleSpec::Each(rules), Structure::Map(map)) => {
                if may_be_object {
                    add_under(schema, "additionalProperties", rules, map.value(), audience)?;
                }
                if may_be_list && TextKeys::of(map) != TextKeys::All {
                    let mut value = anything();
                    add(&mut value, rules, map.value(), audience.in_list())?;
                    let pair = Value::from_iter([true.into(), value]);
                    keywords.push(("items", object([("prefixItems", pair)])?));
                }
            }
            _ => {}
        }
        for (keyword, value) in keywords {
            state(schema, keyword, value)?;
        }
    }
    Ok(())
}

/// Adds rules to the schema that `keyword` has for the parts of a collection.
fn add_under(
    schema: &mut Value,
    keyword: &str,
    rules: &[RuleSpec],
    model: &Model,
    audience: Audience,
) -> Result<()> {
    let mut part = schema.get(keyword).cloned().unwrap_or_else(anything);
    add(&mut part, rules, model, audience)?;
    schema.insert(keyword, part).map(drop)
}

/// Adds a keyword. Where the schema has it already, both hold.
fn state(schema: &mut Value, keyword: &str, value: Value) -> Result<()> {
    let value = match (schema.get(keyword), keyword) {
        // A range lies within what its type can hold.
        (None, _) | (_, "minimum" | "maximum") => value,
        (Some(old), _) if keyword.starts_with("min") => value.max(old.clone()),
        (Some(old), _) if keyword.starts_with("max") => value.min(old.clone()),
        (Some(_), _) => {
            let others = schema
                .get("allOf")
                .and_then(Value::as_list)
                .unwrap_or_default();
            let all = others.iter().cloned().chain([object([(keyword, value)])?]);
            return schema.insert("allOf", Value::from_iter(all)).map(drop);
        }
    };
    schema.insert(keyword, value).map(drop)
}

fn count_limits(
    (low, high): (Bound<usize>, Bound<usize>),
    [least, most]: [&'static str; 2],
) -> impl Iterator<Item = (&'static str, Value)> {
    let limit = |keyword, end: Bound<usize>, inward: fn(usize) -> usize| match end {
        Bound::Included(count) => Some((keyword, count.into())),
        Bound::Excluded(count) => Some((keyword, inward(count).into())),
        Bound::Unbounded => None,
    };
    let low = limit(least, low, |count| count.saturating_add(1));
    low.into_iter()
        .chain(limit(most, high, |count| count.saturating_sub(1)))
}

/// Whether a pattern has none of the syntax that JavaScript, and so JSON Schema, lacks or reads
/// otherwise: flags, Rust's own escapes, and classes inside classes or combined with them.
fn is_ecma(pattern: &str) -> bool {
    let (mut chars, mut in_class) = (pattern.chars(), false);
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        let is_shared = match c {
            '\\' => match chars.next() {
                Some('p' | 'P') => chars.as_str().split_once('}').is_some_and(|(name, _)| {
                    // A general category. A script is spelt otherwise.
                    name.starts_with('{') && name.len() <= 3
                }),
                Some('x' | 'b') => !chars.as_str().starts_with('{'),
                Some('-') => in_class,
                other => other.is_some_and(|c| r"dDsSwWBfnrtvu^$\.*+?()[]{}|/".contains(c)),
            },
            '[' if in_class => false,
            '[' => {
                in_class = true;
                !rest.trim_start_matches('^').starts_with(']')
            }
            ']' => mem::take(&mut in_class),
            '&' | '-' | '~' if in_class => !rest.starts_with(c),
            '(' if !in_class && rest.starts_with('?') => {
                rest.starts_with("?:") || rest.starts_with("?<")
            }
            _ => true,
        };
        if !is_shared {
            return false;
        }
    }
    true
}

/// One end of a range, if it is a finite number. A newtype may have an order of its own.
fn limit(
    end: Bound<&dyn Any>,
    model: &Model,
    [included, excluded]: [&'static str; 2],
) -> Option<(&'static str, Value)> {
    let (keyword, end) = match end {
        Bound::Included(end) => (included, end),
        Bound::Excluded(end) => (excluded, end),
        Bound::Unbounded => return None,
    };
    let view = (end.type_id() == model.described_type()).then(|| View::new(end, model))?;
    let Shape::Leaf(leaf) = view.shape() else {
        return None;
    };
    let number = leaf.scalar();
    (number.integer().is_some() || number.float().is_some_and(f64::is_finite))
        .then(|| (keyword, Value::leaf(number)))
}
