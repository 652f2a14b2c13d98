//! Which variant or wrapper is meant by a value that names its type, as `Value::bean("Circle")` and
//! the beans of some formats do. Their readers and the conversion of a `Value` both ask here.

use alloc::format;

use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::model::{Kind, MetaBean, Scalar, Style, simple_name};

fn held_bean(variant: &MetaBean) -> Option<&MetaBean> {
    match (variant.style(), variant.stored()) {
        (Style::Newtype, [payload]) => payload.model().meta_bean(),
        _ => None,
    }
}

/// The type name that stands for a variant: that of the bean which it holds, or else its own.
pub fn type_of_variant(variant: &MetaBean) -> &'static str {
    held_bean(variant)
        .map(MetaBean::name)
        .filter(|name| !name.is_empty())
        .unwrap_or(variant.name())
}

/// The variant of `enumeration` that holds the bean which a document names: by the bean's
/// full name or alias, or else by the part after the last dot, if that fits only one.
pub fn variant_for_type(enumeration: &MetaBean, type_name: &str) -> Result<&'static MetaBean> {
    let by_full_name = |variant: &&'static MetaBean| type_of_variant(variant) == type_name;
    let by_simple_name = |variant: &&'static MetaBean| {
        simple_name(type_of_variant(variant)) == simple_name(type_name)
    };
    let by_full_alias = |variant: &&'static MetaBean| {
        held_bean(variant).is_some_and(|held| held.spec.aliases.contains(&type_name))
    };
    let by_simple_alias = |variant: &&'static MetaBean| {
        held_bean(variant).is_some_and(|held| held.is_called(type_name))
    };
    let tests: [&dyn Fn(&&'static MetaBean) -> bool; 4] = [
        &by_full_name,
        &by_full_alias,
        &by_simple_name,
        &by_simple_alias,
    ];
    for test in tests {
        let mut fitting = enumeration.variants().filter(test);
        match (fitting.next(), fitting.next()) {
            (Some(variant), None) => return Ok(variant),
            (Some(first), Some(second)) => {
                let expected = format!(
                    "a type name that tells {} from {}",
                    first.name(),
                    second.name()
                );
                return Err(Error::expected(
                    ErrorKind::Conversion,
                    expected,
                    format!("`{}`", Excerpt(type_name)),
                ));
            }
            (None, _) => {}
        }
    }
    enumeration.variant(simple_name(type_name)).ok_or_else(|| {
        enumeration.no_variant(simple_name(type_name), |variant| {
            Some(simple_name(type_of_variant(variant)))
        })
    })
}

/// The variant that holds a leaf of a document, unless the leaf is a variant's name. A leaf with
/// no type name is for the variant that is named after its kind, or else for the default variant.
pub fn variant_for_leaf(
    enumeration: &MetaBean,
    type_name: Option<&str>,
    leaf: &Scalar<'_>,
) -> Option<&'static MetaBean> {
    let variant = match (type_name, leaf) {
        (Some(name), _) => variant_for_type(enumeration, name).ok(),
        (None, Scalar::Text(text))
            if enumeration
                .variant(text.trim())
                .is_some_and(|variant| variant.stored().is_empty()) =>
        {
            return None;
        }
        (None, Scalar::Text(_)) => enumeration.variant("String"),
        (None, Scalar::Bool(_)) => enumeration.variant("Boolean"),
        (None, Scalar::F32(_)) => enumeration.variant("Float"),
        (None, Scalar::F64(_)) => enumeration.variant("Double"),
        (None, _) => leaf.integer().and(enumeration.variant("Integer")),
    };
    let holds_leaf = |variant: &&MetaBean| match variant.stored() {
        [held] => held.model().kind() == Kind::Value,
        _ => false,
    };
    let default = || {
        enumeration
            .variants()
            .filter(holds_leaf)
            .find(|variant| variant.spec.default)
    };
    variant
        .or_else(|| default().filter(|_| type_name.is_none()))
        .filter(|variant| variant.style() == Style::Newtype)
}

/// Whether a type name, and so the version beside it, is that of the bean inside a newtype or a
/// variant rather than that of `meta` itself.
pub fn names_inner_bean(meta: &MetaBean, type_name: &str) -> bool {
    match meta.style() {
        Style::Newtype => !meta.is_called(type_name),
        Style::Enum => variant_for_type(meta, type_name).is_ok_and(|v| v.style() == Style::Newtype),
        _ => false,
    }
}
