//! What rustdoc says of a setter.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Expr;

use super::Context;
use super::syntax::doc_attributes;
use crate::input::Field;
use crate::input::checks::{Check, CheckKind, Checks};
use crate::input::tokens::source;
use crate::input::values::{Code, Text};

/// What it does, the field's own docs, its checks, and the words for its `default`.
pub(super) fn for_setter(summary: &str, field: &Field, default: Option<String>) -> TokenStream {
    let docs = doc_attributes(&field.docs);
    let gap = (!field.docs.is_empty()).then(|| quote!(#[doc = ""]));
    let checks = field.has_checks().then(|| {
        let checks: Vec<_> = field
            .attrs
            .checks
            .0
            .iter()
            .map(|check| code(&written(check)))
            .collect();
        format!(" Checks: {}.", checks.join(", "))
    });
    let facts = checks.into_iter().chain(default);
    quote!(#[doc = #summary] #gap #docs #(#[doc = ""] #[doc = #facts])*)
}

/// The words for what a field is if the builder is not given it. A secret's is not told.
pub(super) fn default(cx: &Context<'_>, field: &Field) -> Option<String> {
    let default = match &field.attrs.default {
        _ if field.attrs.secret.is_some() => return None,
        Some(default) => match &default.value {
            Some(value) => code(&source(value.to_token_stream())),
            None => "`Default::default()`".into(),
        },
        None if cx.bean.attrs.default.is_some() => format!("as in `{}::default()`", cx.name),
        None => return None,
    };
    Some(format!(" Default: {default}."))
}

fn written(Check { name, kind }: &Check) -> String {
    let value = match kind {
        CheckKind::Range(Code(value))
        | CheckKind::Length(Code(value))
        | CheckKind::Validate(Code(value @ Expr::Path(_))) => value.to_token_stream(),
        CheckKind::Pattern(Text(pattern)) => pattern.to_token_stream(),
        CheckKind::Each(Checks(checks)) => {
            let checks: Vec<_> = checks.iter().map(written).collect();
            return format!("{name}({})", checks.join(", "));
        }
        _ => return name.to_string(),
    };
    format!("{name} = {}", source(value))
}

/// Markdown for a piece of code, whatever is in it.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!(
        "{fence}{gap}{}{gap}{fence}",
        text.replace(['\r', '\n'], " ")
    )
}
