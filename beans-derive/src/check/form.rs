//! Attributes that ask for a document which cannot be.

use proc_macro2::{Ident, Span};
use syn::Type;

use crate::errors::Errors;
use crate::input::ty::{Spelling, inside_options, spelling};
use crate::input::values::{Code, Implement, Text, Trait, Word, items};
use crate::input::{Bean, Body, Field, Record, Style, Variant};

pub(super) fn check(bean: &Bean, errors: &mut Errors) {
    let attrs = &bean.attrs;
    match (&attrs.tag, &attrs.content, attrs.untagged) {
        (Some(_), _, Some(Word(span))) => errors.at(
            span,
            "an enum cannot have a `tag` and be `untagged`; mark single variants `untagged`",
        ),
        (None, Some(Text(content)), _) => {
            errors.on(content, "`content` stands beside a tag; add `tag = \"…\"`")
        }
        (Some(tag), Some(content), _) if tag == content => {
            errors.on(&content.0, "the tag and the contents need different keys")
        }
        _ => {}
    }
    if let Some(Text(key)) = &attrs.version_field {
        if attrs.version.is_none() {
            let message = "`version_field` says where the version is stored; \
                add `version = 1` or a later one";
            errors.on(key, message);
        }
        if [&attrs.tag, &attrs.content].contains(&&attrs.version_field) {
            errors.on(key, "the version needs a key of its own");
        }
    }
    match &bean.body {
        Body::Struct(record) => structure(bean, record, errors),
        Body::Enum(variants) => enumeration(bean, variants, errors),
    }
    for record in bean.records() {
        record
            .stored()
            .for_each(|field| of_field(record, field, errors));
    }
}

fn structure(bean: &Bean, record: &Record, errors: &mut Errors) {
    let attrs = &bean.attrs;
    let of_enums = [
        attrs.untagged.map(|Word(span)| (span, "untagged")),
        attrs
            .content
            .as_ref()
            .map(|Text(key)| (key.span(), "content")),
    ];
    for (span, name) in of_enums.into_iter().flatten() {
        errors.at(span, format!("`{name}` is for enums; remove it"));
    }
    if let Some(Text(tag)) = &attrs.tag
        && (record.style != Style::Named || attrs.transparent.is_some())
    {
        errors.on(
            tag,
            "a tag stands among named fields, and this struct is not written with any",
        );
    }
    if let Some(Word(span)) = attrs.transparent
        && (attrs.from_serde.by_way_of.is_some()
            || record.stored().any(|field| field.attrs.flatten.is_some()))
    {
        let message = "a `transparent` struct is written as its field, \
            so it takes no `from`, `into` or `flatten`";
        errors.at(span, message);
    }
    reserved_keys(record, [&attrs.tag, &attrs.version_field], errors);
}

fn enumeration(bean: &Bean, variants: &[Variant], errors: &mut Errors) {
    let is_internal = bean.attrs.tag.is_some() && bean.attrs.content.is_none();
    let mut other: Option<&Ident> = None;
    for Variant {
        ident,
        attrs,
        record,
        ..
    } in variants
    {
        let is_untagged = bean.attrs.untagged.or(attrs.untagged).is_some();
        if is_internal && !is_untagged {
            let serde = &attrs.from_serde;
            if record.style == Style::Tuple && !serde.with.is_some() && !serde.skip.is_some() {
                let message = "a tag cannot stand inside a list; \
                name this variant's fields, or add `content = \"…\"`";
                errors.on(ident, message);
            }
            reserved_keys(record, [&bean.attrs.tag, &bean.attrs.version_field], errors);
        }
        let Some(Word(span)) = attrs.other else {
            continue;
        };
        match other.replace(ident) {
            _ if record.style != Style::Unit => {
                errors.at(span, "`other` is for a variant with no fields")
            }
            _ if is_untagged => errors.at(
                span,
                "`other` stands for unknown tags, and this variant has no tag",
            ),
            Some(first) => errors.at(
                span,
                format!("`{first}` stands for the other variants already; keep one"),
            ),
            None => {}
        }
    }
}

/// A field under the key of the tag or of the version.
fn reserved_keys(record: &Record, keys: [&Option<Text>; 2], errors: &mut Errors) {
    for (Text(key), what) in keys
        .into_iter()
        .zip(["tag", "version"])
        .filter_map(|(key, what)| Some((key.as_ref()?, what)))
    {
        let has_key = |field: &&Field| {
            field.attrs.flatten.is_none()
                && field.keys.written == key.value()
                && field.attrs.from_serde.skip.written.is_none()
        };
        for field in record.stored().filter(has_key) {
            errors.at(
                field.span(),
                format!(
                    "`{}` is the key of the {what}; rename this field",
                    key.value()
                ),
            );
        }
    }
}

fn of_field(record: &Record, field: &Field, errors: &mut Errors) {
    let attrs = &field.attrs;
    if let (Some(_), Some(Code(model))) = (attrs.opaque, &attrs.model) {
        errors.on(
            model,
            "an `opaque` field has its model from serde's traits; remove one of the two",
        );
    }
    let Some(Word(span)) = attrs.flatten else {
        return;
    };
    let (held, _) = inside_options(&field.ty);
    let has_no_members =
        !matches!(spelling(held), Spelling::Other) || matches!(held, Type::Array(_));
    if record.style != Style::Named {
        errors.at(
            span,
            "`flatten` puts members beside named fields, and there are none here",
        );
    } else if has_no_members && !attrs.from_serde.with.is_some() {
        errors.at(
            span,
            "`flatten` is for a struct, an enum or a map, or an `Option` of one",
        );
    }
}

/// Attributes that an opaque type would lose in silence.
pub(super) fn opaque(bean: &Bean, errors: &mut Errors) {
    let mut refuse = |span: Span, name: &dyn std::fmt::Display, why: &str| {
        errors.at(
            span,
            format!("`{name}` has no effect: an `opaque` type {why}"),
        )
    };
    for name in super::all_given(bean) {
        if !["opaque", "serde", "implement", "crate", "bound"]
            .iter()
            .any(|kept| name == kept)
        {
            refuse(
                name.span(),
                name,
                "is known only by its `Serialize` and `Deserialize`; remove one of the two",
            );
        }
    }
    for Implement(implemented, span) in items(&bean.attrs.implement) {
        if matches!(implemented, Trait::Serialize | Trait::Deserialize) {
            refuse(
                *span,
                &"implement",
                "takes its model from serde's traits, so they cannot come from the model",
            );
        }
    }
}
