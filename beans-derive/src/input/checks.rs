//! The checks of a field, and of its elements.

use proc_macro2::Ident;
use syn::{Error, Expr, ExprLit, Lit, Meta, Result, Type};

use super::advice;
use super::settings::{Setting, given_twice, name_of, parse_list};
use super::ty::{Spelling, collection, inside_options, spelling};
use super::values::{Code, FromMeta, Text, Word, ungrouped};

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

impl Setting for Checks {
    fn set(&mut self, item: &Meta) -> Result<()> {
        let name = name_of(item)?.clone();
        if self.0.iter().any(|other| other.name == name) {
            return Err(given_twice(&name));
        }
        let kind = kind(&name, item).map_err(|error| advice::for_form(item).unwrap_or(error))?;
        self.0.push(Check { name, kind });
        Ok(())
    }
}

fn kind(name: &Ident, item: &Meta) -> Result<CheckKind> {
    let word = |kind| Word::from_meta(item).map(|_| kind);
    match &*name.to_string() {
        "not_empty" => word(CheckKind::NotEmpty),
        "not_blank" => word(CheckKind::NotBlank),
        "email" => word(CheckKind::Email),
        "unique" => word(CheckKind::Unique),
        "range" => Code::from_meta(item).map(CheckKind::Range),
        "length" => Code::from_meta(item).map(CheckKind::Length),
        "pattern" => Text::from_meta(item).map(CheckKind::Pattern),
        "validate" => Code::from_meta(item).map(CheckKind::Validate),
        "each" => each(item).map(CheckKind::Each),
        other => {
            let all = || format!("choose from `{}`", CHECKS.join("`, `"));
            let advice = advice::for_word(other).map_or_else(all, str::to_owned);
            let message = format!("`each` takes checks, and `{name}` is none; {advice}");
            Err(Error::new(name.span(), message))
        }
    }
}

fn each(item: &Meta) -> Result<Checks> {
    let mut checks = Checks::default();
    if let Meta::List(list) = item {
        for inner in parse_list(list) {
            checks.set(&inner?)?;
        }
    }
    if checks.0.is_empty() {
        let message = "give the checks of an element: `each(not_blank, length = ..=20)`";
        return Err(Error::new_spanned(item.path(), message));
    }
    Ok(checks)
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
