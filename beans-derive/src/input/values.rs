//! The kinds of value that attributes take.

use proc_macro2::Span;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{
    Error, Expr, ExprLit, Ident, Lit, LitStr, Meta, Path, Result, Token, Type, WherePredicate,
};

use super::tokens::{source, spelt};

pub(crate) trait FromMeta: Sized {
    /// Reads the value of `item`, whatever its name.
    fn from_meta(item: &Meta) -> Result<Self>;
}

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
    let name = source(item.path().to_token_stream());
    Error::new_spanned(item.path(), format!("write this as `{name}{form}`"))
}

fn value<'a>(item: &'a Meta, form: &str) -> Result<&'a Expr> {
    match item {
        Meta::NameValue(pair) => Ok(ungrouped(&pair.value)),
        _ => Err(expected(item, form)),
    }
}

/// `name = "text"`.
pub(crate) struct Text(pub(crate) LitStr);

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.0.value() == other.0.value()
    }
}

impl FromMeta for Text {
    fn from_meta(item: &Meta) -> Result<Self> {
        const FORM: &str = " = \"…\"";
        let text = as_string_literal(value(item, FORM)?).ok_or_else(|| expected(item, FORM))?;
        Ok(Self(text.clone()))
    }
}

/// `name = EXPR`. Quotes around the code, as serde has them, are a mistake.
pub(crate) struct Code(pub(crate) Expr);

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        spelt(&self.0) == spelt(&other.0)
    }
}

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

impl PartialEq for Switch {
    fn eq(&self, other: &Self) -> bool {
        spelt(&self.value) == spelt(&other.value)
    }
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

/// `version = 2`, with or without quotes.
pub(crate) struct Version(pub(crate) u32, pub(crate) Span);

impl FromMeta for Version {
    fn from_meta(item: &Meta) -> Result<Self> {
        const FORM: &str = " = 2";
        let Expr::Lit(ExprLit { lit, .. }) = value(item, FORM)? else {
            return Err(expected(item, FORM));
        };
        let number = match lit {
            Lit::Int(number) => number.base10_parse()?,
            Lit::Str(text) if let Ok(number) = text.value().parse() => number,
            _ => return Err(expected(item, FORM)),
        };
        Ok(Self(number, lit.span()))
    }
}

/// `crate = path`, with or without quotes.
impl FromMeta for Path {
    fn from_meta(item: &Meta) -> Result<Self> {
        const FORM: &str = " = path";
        match value(item, FORM)? {
            Expr::Path(path) => Ok(path.path.clone()),
            other if let Some(text) = as_string_literal(other) => text.parse(),
            _ => Err(expected(item, FORM)),
        }
    }
}

/// `bound = "T: Clone"`.
impl FromMeta for Vec<WherePredicate> {
    fn from_meta(item: &Meta) -> Result<Self> {
        let Text(text) = Text::from_meta(item)?;
        text.parse_with(Punctuated::<_, Token![,]>::parse_terminated)
            .map(Vec::from_iter)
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
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let method: Ident = input.parse()?;
        if input.parse::<Token![:]>().is_err() {
            let message = format!("give the type that the method returns: `{method}: Type`");
            return Err(Error::new(method.span(), message));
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
    fn parse(input: ParseStream<'_>) -> Result<Self> {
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
                return Err(Error::new(name.span(), message));
            }
        };
        Ok(Self(known, name.span()))
    }
}
