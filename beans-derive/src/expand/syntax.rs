//! Small pieces of code, with the spans that make the compiler's messages point well.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Member, Pat, Type};

use crate::input::Field;
use crate::input::ty::{Spelling, spelling};
use crate::input::values::{Code, as_string_literal};

/// Errors point at `span`, while names resolve, and lints keep quiet, as in any generated code.
pub(super) fn near(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub(super) fn number(n: usize) -> Literal {
    Literal::usize_unsuffixed(n)
}

/// The name of a field's query, getter and builder setter.
pub(super) fn method_of(field: &Field) -> Ident {
    let mut ident = match &field.member {
        Member::Named(ident) => ident.clone(),
        Member::Unnamed(_) => Ident::new(&field.stem(), Span::call_site()),
    };
    ident.set_span(near(field.span()));
    ident
}

/// Names the items of a type's `impl Modeled`.
///
/// A type that has no model is at fault in several generated items. The compiler prints errors that
/// are alike only once, so each use is made to span exactly the type.
pub(super) struct ModeledItems {
    qualified: TokenStream,
    pub(super) end: Span,
}

impl ModeledItems {
    pub(super) fn of(ty: &Type) -> Self {
        let tokens = ty.to_token_stream();
        let mut spans = tokens.clone().into_iter().map(|token| token.span());
        let start = spans.next().unwrap_or_else(Span::call_site);
        let end = spans.last().unwrap_or(start);
        // With the user's span, `unused_qualifications` would fire wherever `Modeled` is imported.
        let module = Ident::new("__b", near(start));
        let qualified = quote_spanned!(start=> <#tokens as #module::Modeled>::);
        Self { qualified, end }
    }

    pub(super) fn item(&self, name: &str) -> TokenStream {
        let mut path = self.qualified.clone();
        path.extend([Ident::new(name, self.end)]);
        path
    }
}

/// Calls a function given in an attribute.
pub(super) fn call(Code(function): &Code, arguments: &[TokenStream]) -> TokenStream {
    let span = near(function.span());
    let arguments = arguments.iter().map(|argument| respan(argument, span));
    match function {
        // A closure takes the types of its parameters from a bound, and not from a call. Where it
        // has them written, the arguments are coerced to those.
        Expr::Closure(closure) => {
            let call = Ident::new(
                if arguments.len() == 1 {
                    "call"
                } else {
                    "call2"
                },
                span,
            );
            let types = (0..arguments.len()).map(|place| match closure.inputs.get(place) {
                Some(Pat::Type(typed)) => typed.ty.to_token_stream(),
                _ => quote!(_),
            });
            quote_spanned!(span=> __b::#call::<#(#types,)* _>(#(#arguments,)* #function))
        }
        // A direct call coerces, which lets `fn(&str)` check a `String`.
        Expr::Path(_) => quote_spanned!(span=> #function(#(#arguments),*)),
        _ => quote_spanned!(span=> (#function)(#(#arguments),*)),
    }
}

/// The type of a method's parameter `name`, and the expression that makes a `ty` of it.
pub(super) fn parameter(ty: &Type, into: bool, name: &TokenStream) -> (TokenStream, TokenStream) {
    match into || matches!(spelling(ty), Spelling::String) {
        true => (quote!(impl __b::Into<#ty>), quote!(__b::Into::into(#name))),
        false => (quote!(#ty), name.clone()),
    }
}

pub(super) fn respan(tokens: &TokenStream, span: Span) -> TokenStream {
    let moved = tokens.clone().into_iter().map(|mut token| {
        token.set_span(span);
        token
    });
    moved.collect()
}

/// Carries a doc comment over to a generated method.
pub(super) fn doc_attributes(docs: &[Expr]) -> TokenStream {
    quote!(#(#[doc = #docs])*)
}

/// A doc comment as one `&'static str`, without the space that follows each `///`.
pub(super) fn doc_text(docs: &[Expr]) -> TokenStream {
    let line = |doc: &Expr| {
        let text = as_string_literal(doc)?.value();
        Some(text.strip_prefix(' ').unwrap_or(&text).to_owned())
    };
    if let Some(lines) = docs.iter().map(line).collect::<Option<Vec<_>>>() {
        return lines.join("\n").trim().to_token_stream();
    }
    let parts = docs
        .iter()
        .map(|doc| line(doc).map_or_else(|| quote!(#doc), |text| quote!(#text)));
    let breaks = (0..docs.len()).map(|i| if i == 0 { "" } else { "\n" });
    quote!(::core::concat!(#(#breaks, #parts),*))
}
