//! The checks of a property, as keywords. Each keyword applies only to values of its own JSON type,
//! so none of them refuses the `null` of an `Option`.

use alloc::vec::Vec;
use core::any::Any;
use core::iter::successors;
use core::ops::Bound;

use beans_core::__private::formats::{
    Clock, MAX_NEWTYPES, Rule, Shape, Structure, Versioning, View,
};

use crate::{MetaProperty, Model, Result, Value};

/// Finds a character that is not white space to `char::is_whitespace`, which `\S` is not quite.
const NOT_BLANK: &str = r"[^\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]";

/// The model inside the wrappers that JSON does not show.
pub(super) fn innermost(model: &Model) -> &Model {
    let layers = successors(Some(model), |model| match model.structure() {
        Structure::Bean(meta) if meta.form().versioning != Versioning::None => None,
        _ => model.wrapped(),
    });
    layers.take(MAX_NEWTYPES).last().unwrap_or(model)
}

pub(super) fn add(schema: &mut Value, property: &MetaProperty) -> Result<()> {
    let inner = innermost(property.model());
    let is_text = matches!(inner.structure(), Structure::Leaf(leaf) if leaf.primitive().is_text())
        && Clock::of(inner).is_none();

    let mut keywords: Vec<(&str, Value)> = Vec::new();
    for rule in property.spec().rules {
        match (rule, inner.structure()) {
            (Rule::NotBlank, _) if is_text => keywords.push(("pattern", NOT_BLANK.into())),
            (Rule::NotEmpty, _) if is_text => keywords.push(("minLength", 1.into())),

            (Rule::NotEmpty, Structure::List(list))
                if list.fixed_len().is_some_and(|len| len > 0) => {}
            (Rule::NotEmpty, Structure::List(_)) => keywords.push(("minItems", 1.into())),
            (Rule::NotEmpty, Structure::Map(_)) => {
                let kind = schema.get("type");
                let is_not = |other: &str| kind.is_none_or(|kind| kind.as_str() != Some(other));
                keywords.extend(is_not("object").then(|| ("minItems", 1.into())));
                keywords.extend(is_not("array").then(|| ("minProperties", 1.into())));
            }
            (Rule::Range(ends), _) => ends(&mut |low, high| {
                keywords.extend(limit(low, inner, ["minimum", "exclusiveMinimum"]));
                keywords.extend(limit(high, inner, ["maximum", "exclusiveMaximum"]));
            }),
            _ => {}
        }
    }
    keywords
        .into_iter()
        .try_for_each(|(keyword, value)| schema.insert(keyword, value).map(drop))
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
