//! What `#[bean(…)]` can say on a type, a field and a variant.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::SpannedValue;
use proc_macro2::Ident;
use syn::{Attribute, Expr, Meta, Path, WherePredicate};

use super::advice;
use super::case::Case;
use super::checks::Checks;
use super::serde::SerdeAttrs;
use super::values::{Code, Derived, Implement, List, Name, Switch, Text, Word};
use crate::errors::Errors;

#[derive(Default, FromMeta)]
pub(crate) struct TypeAttrs {
    pub(crate) name: Option<Text>,
    #[darling(multiple)]
    pub(crate) alias: Vec<Text>,
    pub(crate) rename_all: Option<Case>,
    pub(crate) rename_all_fields: Option<Case>,
    pub(crate) immutable: Option<Word>,
    pub(crate) builder: Option<Switch>,
    pub(crate) accessors: Option<Word>,
    pub(crate) new: Option<Word>,
    pub(crate) validate: Option<Code>,
    pub(crate) invariant: Option<Code>,
    pub(crate) pre_build: Option<Code>,
    pub(crate) default: Option<Word>,
    #[darling(multiple)]
    pub(crate) derived: Vec<List<Derived>>,
    #[darling(multiple)]
    pub(crate) implement: Vec<List<Implement>>,
    pub(crate) transparent: Option<Word>,
    pub(crate) as_string: Option<Word>,
    #[darling(multiple)]
    pub(crate) annotate: Vec<List<Expr>>,
    #[darling(rename = "crate")]
    pub(crate) krate: Option<Path>,
    pub(crate) bound: Option<Vec<WherePredicate>>,
    pub(crate) version: Option<SpannedValue<u32>>,
    pub(crate) migrate: Option<Code>,
    pub(crate) version_field: Option<Text>,
    pub(crate) serde: Option<Word>,
    pub(crate) tag: Option<Text>,
    pub(crate) content: Option<Text>,
    pub(crate) untagged: Option<Word>,
    pub(crate) ignore_unknown: Option<Word>,
    pub(crate) opaque: Option<Word>,
}

#[derive(Default, FromMeta)]
pub(crate) struct FieldAttrs {
    pub(crate) rename: Option<Text>,
    #[darling(multiple)]
    pub(crate) alias: Vec<Text>,
    pub(crate) id: Option<Word>,
    pub(crate) skip: Option<Word>,
    pub(crate) read_only: Option<Word>,
    pub(crate) server_owned: Option<Word>,
    pub(crate) default: Option<Switch>,
    #[darling(flatten)]
    pub(crate) checks: Checks,
    pub(crate) ignore: Option<Word>,
    pub(crate) compare_with: Option<Code>,
    pub(crate) model: Option<Code>,
    pub(crate) secret: Option<Word>,
    pub(crate) java: Option<Text>,
    pub(crate) flatten: Option<Word>,
    pub(crate) skip_serializing_if: Option<Code>,
    pub(crate) opaque: Option<Word>,
    pub(crate) into: Option<Word>,
    pub(crate) adder: Option<Name>,
    pub(crate) maybe: Option<Word>,
    #[darling(multiple)]
    pub(crate) annotate: Vec<List<Expr>>,
}

#[derive(Default, FromMeta)]
pub(crate) struct VariantAttrs {
    pub(crate) rename: Option<Text>,
    #[darling(multiple)]
    pub(crate) alias: Vec<Text>,
    pub(crate) rename_all: Option<Case>,
    pub(crate) default: Option<Word>,
    pub(crate) untagged: Option<Word>,
    pub(crate) other: Option<Word>,
}

/// The attributes in one place, and the names of those that were given.
pub(crate) struct Attrs<T> {
    pub(super) values: T,
    pub(crate) given: Vec<Ident>,
    /// What `#[serde(…)]` says that has no counterpart among the values.
    pub(crate) from_serde: SerdeAttrs,
}

impl<T> std::ops::Deref for Attrs<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.values
    }
}

/// Reads the attributes of `place`. One that is wrong is reported and the others still count.
pub(super) fn read<T: FromMeta + Default>(
    attributes: &[Attribute],
    place: &str,
    errors: &mut Errors,
) -> Attrs<T> {
    let mut items = Vec::new();
    for attribute in attributes.iter().filter(|a| a.path().is_ident("bean")) {
        match &attribute.meta {
            Meta::List(list) => match NestedMeta::parse_meta_list(list.tokens.clone()) {
                Ok(more) => items.extend(more),
                Err(error) => errors.push(error),
            },
            other => errors.on(other, "write this as `#[bean(…)]`"),
        }
    }
    let values = T::from_list(&items).unwrap_or_else(|_| {
        let mut values = T::default();
        for item in std::mem::take(&mut items) {
            items.push(item);
            match T::from_list(&items) {
                Ok(so_far) => values = so_far,
                Err(error) => {
                    if let Some(item) = items.pop() {
                        explain(error, item, place, errors);
                    }
                }
            }
        }
        values
    });
    let given = items.iter().filter_map(name_of).cloned().collect();
    Attrs {
        values,
        given,
        from_serde: SerdeAttrs::default(),
    }
}

fn name_of(item: &NestedMeta) -> Option<&Ident> {
    match item {
        NestedMeta::Meta(meta) => meta.path().get_ident(),
        _ => None,
    }
}

/// Darling calls an attribute a field, which here means something else.
fn explain(error: darling::Error, item: NestedMeta, place: &str, errors: &mut Errors) {
    let error = syn::Error::from(error);
    let text = error.to_string();
    let Some(name) = name_of(&item).cloned() else {
        return match item {
            NestedMeta::Lit(literal) => errors.on(literal, "expected an attribute's name"),
            _ => errors.push(error),
        };
    };
    if text.starts_with("Duplicate field") {
        return errors.on(&name, format!("`{name}` is given twice; remove one"));
    }
    if !text.starts_with("Unknown field") {
        return errors.push(error);
    }
    let item = [item];
    let homes = [
        ("a type", TypeAttrs::from_list(&item).is_ok()),
        ("a field", FieldAttrs::from_list(&item).is_ok()),
        ("a variant", VariantAttrs::from_list(&item).is_ok()),
    ];
    let message = if name == "rename" {
        "a type is renamed with `name = \"…\"`".to_owned()
    } else if name == "name" {
        format!("{place} is renamed with `rename = \"…\"`")
    } else if let Some((home, _)) = homes.iter().find(|(_, fits)| *fits) {
        format!("`{name}` goes on {home}, not on {place}")
    } else if let Some(advice) = advice::for_word(&name.to_string()) {
        format!("there is no `{name}`; {advice}")
    } else if let Some((_, guess)) = text.split_once("Did you mean ")
        && advice::is_slip(&name.to_string(), guess.trim_matches(['`', '?']))
    {
        format!("unknown attribute `{name}`; did you mean {guess}")
    } else {
        format!("unknown attribute `{name}`; the docs of `derive(Bean)` list those for {place}")
    };
    errors.on(name, message);
}
