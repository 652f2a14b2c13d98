//! The checks of a field, and of its elements.

use darling::ast::NestedMeta;
use darling::{Error, FromMeta, Result};
use proc_macro2::Ident;
use syn::{Expr, ExprLit, Lit, Meta, Type};

use super::advice;
use super::ty::{Spelling, collection, inside_options, spelling};
use super::values::{Code, Text, Word, ungrouped};

/// The names of the checks.
pub(crate) const CHECKS: [&str; 9] = [
    "not_empty",
    "not_blank",
    "range",
    "length",
    "pattern",
    "email",
    "unique",
    "each",
    "validate",
];

pub(crate) struct Check {
    pub(crate) name: Ident,
    pub(crate) kind: CheckKind,
}

pub(crate) enum CheckKind {
    NotEmpty,
    NotBlank,
    Email,
    Unique,
    Range(Code),
    Length(Code),
    Pattern(Text),
    Each(Checks),
    Validate(Code),
}

/// In the order in which they were written, which is the one in which they run.
#[derive(Default)]
pub(crate) struct Checks(pub(crate) Vec<Check>);

impl FromMeta for Checks {
    fn from_list(items: &[NestedMeta]) -> Result<Self> {
        let mut checks: Vec<Check> = Vec::new();
        for item in items {
            let NestedMeta::Meta(meta) = item else {
                return Err(syn::Error::new_spanned(item, "expected an attribute's name").into());
            };
            let check = read(meta)?;
            if checks.iter().any(|other| other.name == check.name) {
                return Err(Error::duplicate_field_path(meta.path()));
            }
            checks.push(check);
        }
        Ok(Self(checks))
    }
}

fn read(item: &Meta) -> Result<Check> {
    let unknown = || Error::unknown_field_path_with_alts(item.path(), &CHECKS);
    let name = item.path().get_ident().ok_or_else(unknown)?.clone();
    let word = |kind| Word::from_meta(item).map(|_| kind);
    let kind = match &*name.to_string() {
        "not_empty" => word(CheckKind::NotEmpty),
        "not_blank" => word(CheckKind::NotBlank),
        "email" => word(CheckKind::Email),
        "unique" => word(CheckKind::Unique),
        "range" => Code::from_meta(item).map(CheckKind::Range),
        "length" => Code::from_meta(item).map(CheckKind::Length),
        "pattern" => Text::from_meta(item).map(CheckKind::Pattern),
        "validate" => Code::from_meta(item).map(CheckKind::Validate),
        "each" => each(item).map(CheckKind::Each),
        _ => return Err(unknown()),
    };
    let kind = kind.map_err(|error| advice::for_form(item).map_or(error, Error::from))?;
    Ok(Check { name, kind })
}

fn each(item: &Meta) -> Result<Checks> {
    let items = match item {
        Meta::List(list) => NestedMeta::parse_meta_list(list.tokens.clone())?,
        _ => Vec::new(),
    };
    if items.is_empty() {
        let message = "give the checks of an element: `each(not_blank, length = ..=20)`";
        return Err(syn::Error::new_spanned(item, message).into());
    }
    let mut names = Vec::new();
    for inner in &items {
        let NestedMeta::Meta(meta) = inner else {
            continue;
        };
        let name = darling::util::path_to_string(meta.path());
        let message = if names.contains(&name) {
            format!("`{name}` is given twice; remove one")
        } else if !CHECKS.contains(&&*name) {
            let all = || format!("choose from `{}`", CHECKS.join("`, `"));
            let advice = advice::for_word(&name).map_or_else(all, str::to_owned);
            format!("`each` takes checks, and `{name}` is none; {advice}")
        } else {
            names.push(name);
            continue;
        };
        return Err(syn::Error::new_spanned(meta.path(), message).into());
    }
    Checks::from_list(&items)
}

/// Whether a `range` has a number for an end and stands on text or a collection.
pub(crate) fn counts_in_vain(Code(range): &Code, ty: &Type) -> bool {
    let is_number = |end: &Expr| {
        matches!(
            ungrouped(end),
            Expr::Lit(ExprLit {
                lit: Lit::Int(_) | Lit::Float(_),
                ..
            })
        )
    };
    let (ty, _) = inside_options(ty);
    (matches!(spelling(ty), Spelling::String) || collection(ty).is_some())
        && matches!(range, Expr::Range(range) if range.start.iter().chain(&range.end).any(|end| is_number(end)))
}
