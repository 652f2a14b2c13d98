//! Searching and rewriting tokens, wherever in the syntax they stand.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Generics;

pub(crate) fn for_each_ident(tokens: TokenStream, visit: &mut dyn FnMut(Ident)) {
    for token in tokens {
        match token {
            TokenTree::Ident(ident) => visit(ident),
            TokenTree::Group(group) => for_each_ident(group.stream(), visit),
            _ => {}
        }
    }
}

/// Whether `tokens` name a type or const parameter.
pub(crate) fn is_generic(tokens: &impl ToTokens, generics: &Generics) -> bool {
    let mut found = false;
    if !generics.params.is_empty() {
        for_each_ident(tokens.to_token_stream(), &mut |ident| {
            found |= generics.type_params().any(|param| param.ident == ident)
                || generics.const_params().any(|param| param.ident == ident);
        });
    }
    found
}

/// Spells out `Self`, which means another type in the builder and the queries, and none in a static.
pub(crate) fn replace_self(tokens: TokenStream, name: &TokenStream) -> TokenStream {
    let mut replaced = TokenStream::new();
    for token in tokens {
        match token {
            TokenTree::Ident(ident) if ident == "Self" => {
                replaced.extend(name.clone().into_iter().map(|mut token| {
                    token.set_span(ident.span());
                    token
                }));
            }
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), replace_self(group.stream(), name));
                inner.set_span(group.span());
                replaced.extend([TokenTree::Group(inner)]);
            }
            other => replaced.extend([other]),
        }
    }
    replaced
}

/// Text that is the same for the same syntax. syn's own comparisons are a feature that is slow to
/// compile.
pub(crate) fn spelt(syntax: &dyn ToTokens) -> String {
    syntax.to_token_stream().to_string()
}

/// Code as people write it, for docs and messages: `1..=MAX`, where `to_string` gives `1 ..= MAX`.
pub(crate) fn source(tokens: TokenStream) -> String {
    let mut text = String::new();
    for token in tokens {
        let follows_operand = text.ends_with(|c: char| c.is_alphanumeric() || "_\"')]".contains(c));
        text += &match token {
            TokenTree::Group(group) => match (group.delimiter(), source(group.stream())) {
                (Delimiter::Parenthesis, inner) => format!("({inner})"),
                (Delimiter::Bracket, inner) => format!("[{inner}]"),
                (Delimiter::Brace, inner) => format!(" {{ {inner} }}"),
                (Delimiter::None, inner) => inner,
            },
            TokenTree::Punct(punct) => match punct.as_char() {
                c @ (',' | ';') => format!("{c} "),
                ':' if follows_operand && punct.spacing() == proc_macro2::Spacing::Alone => {
                    ": ".into()
                }
                c @ ('+' | '-' | '*' | '/') if follows_operand => format!(" {c} "),
                c => c.into(),
            },
            word if follows_operand => format!(" {word}"),
            word => word.to_string(),
        };
    }
    text.trim().into()
}
