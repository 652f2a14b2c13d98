//! The kinds of value that attributes take.

use darling::{Error, FromMeta, Result};
use proc_macro2::Span;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Ident, Lit, LitStr, Meta, Token, Type};

/// Looks through the invisible brackets that `macro_rules!` puts around an argument.
pub(crate) fn ungrouped(mut expr: &Expr) -> &Expr {
    while let Expr::Group(group) = expr {
        expr = &group.expr;
    }
    expr
}

pub(crate) fn as_string_literal(expr: &Expr) -> Option<&LitStr> {
    match ungrouped(expr) {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => Some(text),
        _ => None,
    }
}

/// Whether it is a literal, with or without a sign.
pub(crate) fn is_literal(expr: &Expr) -> bool {
    match ungrouped(expr) {
        Expr::Unary(signed) => is_literal(&signed.expr),
        other => matches!(other, Expr::Lit(_)),
    }
}

fn expected(item: &Meta, form: &str) -> Error {
    let name = darling::util::path_to_string(item.path());
    syn::Error::new_spanned(item, format!("write this as `{name}{form}`")).into()
}

fn value<'a>(item: &'a Meta, form: &str) -> Result<&'a Expr> {
    match item {
        Meta::NameValue(pair) => Ok(ungrouped(&pair.value)),
        _ => Err(expected(item, form)),
    }
}

/// `name = "text"`.
pub(crate) struct Text(pub(crate) LitStr);

impl FromMeta for Text {
    fn from_meta(item: &Meta) -> Result<Self> {
        const FORM: &str = " = \"…\"";
        let text = as_string_literal(value(item, FORM)?).ok_or_else(|| expected(item, FORM))?;
        Ok(Self(text.clone()))
    }
}

/// `name = EXPR`. Quotes around the code, as serde has them, are a mistake.
pub(crate) struct Code(pub(crate) Expr);

impl FromMeta for Code {
    fn from_meta(item: &Meta) -> Result<Self> {
        let expr = value(item, " = …")?;
        match as_string_literal(expr) {
            Some(text) => Err(expected(item, &format!(" = {}", text.value()))),
            None => Ok(Self(expr.clone())),
        }
    }
}

/// `name = method`.
pub(crate) struct Name(pub(crate) Ident);

impl FromMeta for Name {
    fn from_meta(item: &Meta) -> Result<Self> {
        match &Code::from_meta(item)?.0 {
            Expr::Path(path) if let Some(name) = path.path.get_ident() => Ok(Self(name.clone())),
            _ => Err(expected(item, " = name")),
        }
    }
}

/// `name` or `name = EXPR`.
pub(crate) struct Switch {
    pub(crate) value: Option<Expr>,
}

impl FromMeta for Switch {
    fn from_meta(item: &Meta) -> Result<Self> {
        let value = match item {
            Meta::Path(_) => None,
            _ => Some(value(item, " = …")?.clone()),
        };
        Ok(Self { value })
    }
}

/// `name`, and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Word(pub(crate) Span);

impl FromMeta for Word {
    fn from_meta(item: &Meta) -> Result<Self> {
        match item {
            Meta::Path(path) => Ok(Self(path.span())),
            _ => Err(expected(item, "")),
        }
    }
}

/// `name(a, b, …)`.
pub(crate) struct List<T>(Vec<T>);

impl<T: Parse> FromMeta for List<T> {
    fn from_meta(item: &Meta) -> Result<Self> {
        let Meta::List(list) = item else {
            return Err(expected(item, "(…)"));
        };
        let items = list.parse_args_with(Punctuated::<T, Token![,]>::parse_terminated)?;
        Ok(Self(items.into_iter().collect()))
    }
}

/// The items of an attribute that may be given several times.
pub(crate) fn items<T>(lists: &[List<T>]) -> impl Iterator<Item = &T> {
    lists.iter().flat_map(|list| &list.0)
}

/// `age: u32`, in `derived(…)`.
pub(crate) struct Derived {
    pub(crate) method: Ident,
    pub(crate) ty: Type,
}

impl Parse for Derived {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let method: Ident = input.parse()?;
        if input.parse::<Token![:]>().is_err() {
            let message = format!("give the type that the method returns: `{method}: Type`");
            return Err(syn::Error::new(method.span(), message));
        }
        let ty = input.parse()?;
        Ok(Self { method, ty })
    }
}

/// A trait in `implement(…)`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Trait {
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Debug,
    Display,
    Serialize,
    Deserialize,
}

pub(crate) struct Implement(pub(crate) Trait, pub(crate) Span);

impl Parse for Implement {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name: Ident = input.parse()?;
        let known = match &*name.to_string() {
            "PartialEq" => Trait::PartialEq,
            "Eq" => Trait::Eq,
            "Hash" => Trait::Hash,
            "PartialOrd" => Trait::PartialOrd,
            "Ord" => Trait::Ord,
            "Debug" => Trait::Debug,
            "Display" => Trait::Display,
            "Serialize" => Trait::Serialize,
            "Deserialize" => Trait::Deserialize,
            _ => {
                let message = format!(
                    "`{name}` cannot be implemented through the model; choose from `PartialEq`, \
                     `Eq`, `Hash`, `Ord`, `Debug`, `Display`, `Serialize` and `Deserialize`"
                );
                return Err(syn::Error::new(name.span(), message));
            }
        };
        Ok(Self(known, name.span()))
    }
}
