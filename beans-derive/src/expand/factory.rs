//! The functions that hand a user a new bean: the builder's `build`, and `new`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use super::syntax::{call, method_of, parameter};
use super::{Context, bounds, construct, walk};
use crate::input::{Field, Record};

/// A function of this `signature`, but for its result, that passes `value` through `pre_build` and
/// the checks. `needs` are its own `where` predicates.
pub(super) fn function(
    cx: &Context<'_>,
    signature: &TokenStream,
    needs: &TokenStream,
    value: TokenStream,
) -> TokenStream {
    let (Context { bean, ty, .. }, head) = (cx, head(cx, signature));
    let bounds = match bean.has_checks() || bean.attrs.bound.is_some() {
        true => cx.inferred.clone(),
        false => bounds::for_defaults(bean, ty),
    };
    let body = if bean.has_checks() {
        let parts = bean
            .fields()
            .filter(|field| field.may_hold_beans())
            .map(|field| {
                let member = &field.member;
                let part = quote!(&__bean.#member);
                walk::value(field, &[part.clone(), part], &quote!(__b::Passes))
            });
        quote!(__b::admit::<#ty>(#value, |__bean| #(#parts &&)* true))
    } else if let Some(pre_build) = &bean.attrs.pre_build {
        let call = call(pre_build, &[quote!(&mut __bean)]);
        quote!(let mut __bean: #ty = #value; #call; __bean)
    } else {
        value
    };
    quote!(#head where #needs #bounds { #body })
}

/// The same for rustdoc, which runs nothing.
pub(super) fn described(cx: &Context<'_>, signature: &TokenStream) -> TokenStream {
    let head = head(cx, signature);
    quote!(#head { ::core::unreachable!() })
}

fn head(cx: &Context<'_>, signature: &TokenStream) -> TokenStream {
    let Context { krate, ty, vis, .. } = cx;
    if !cx.bean.has_checks() {
        return quote!(#[inline] #[must_use] #vis #signature -> #ty);
    }
    quote! {
        #[doc = ""]
        #[doc = " # Errors"]
        #[doc = ""]
        #[doc = " If any check fails. The error has every violation."]
        #[inline]
        #vis #signature -> #krate::Result<#ty>
    }
}

/// `new`.
pub(super) fn new(cx: &Context<'_>, record: &Record) -> Option<TokenStream> {
    cx.bean.attrs.new?;
    let argument = |field: &Field| {
        // The expression of a default cannot see it, and so may call a function of the same name.
        let mut name = method_of(field);
        name.set_span(Span::mixed_site().located_at(field.span()));
        let name = name.into_token_stream();
        let (ty, value) = parameter(&field.ty, field.attrs.into.is_some(), &name);
        (quote!(#name: #ty), value)
    };
    let value = match cx.bean.attrs.default {
        Some(_) => construct::over_default(cx, record, |field| {
            let default = field
                .attrs
                .default
                .as_ref()
                .map(|_| construct::default_of(field))?;
            Some(quote!(__b::Some(#default)))
        }),
        None => construct::literal(cx, record, |field| match cx.bean.requires(field) {
            true => argument(field).1,
            false => construct::default_of(field),
        }),
    };
    let required = record.fields.iter().filter(|field| cx.bean.requires(field));
    let parameters = required.map(|field| argument(field).0);
    let function = function(cx, &quote!(fn new(#(#parameters),*)), &quote!(), value);
    let ([params, _, declared, _], ty) = (cx.generics(), &cx.ty);
    Some(quote! {
        #[allow(clippy::too_many_arguments, reason = "there is one for each required field")]
        impl<#params> #ty where #declared {
            /// Makes one from its required fields. The others take their defaults.
            #function
        }
    })
}
