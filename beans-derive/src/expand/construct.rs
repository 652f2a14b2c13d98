//! Making a value from its fields, for the model and for the typed builder.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Context;
use super::context::binding;
use super::syntax::{near, number};
use crate::input::values::as_string_literal;
use crate::input::{Field, Record};

/// `BeanSpec::construct`.
pub(super) fn from_slots(cx: &Context<'_>, record: &Record) -> TokenStream {
    let ty = &cx.ty;
    let slots: Vec<_> = record.stored().map(|field| binding("a", field)).collect();
    let types = record.stored().map(|field| &field.ty);
    let places = (0..slots.len()).map(number);
    let finish = if cx.bean.attrs.default.is_some() && record.variant.is_none() {
        let bean = over_default(cx, record, |field| {
            let slot = binding("a", field);
            if field.is_stored() {
                Some(quote!(#slot))
            } else {
                let default = field.attrs.default.as_ref().map(|_| default_of(field))?;
                Some(quote!(__b::Some(#default)))
            }
        });
        quote!(let (#(#slots,)*) = __slots; __b::put::<#ty>(__out, #bean);)
    } else {
        let bean = literal(cx, record, |field| {
            let slot = binding("a", field);
            if field.is_stored() {
                quote!(#slot)
            } else {
                default_of(field)
            }
        });
        quote! {
            match __slots {
                (#(__b::Some(#slots),)*) => __b::put::<#ty>(__out, #bean),
                // Dropping them as one takes less code than dropping each that is left.
                __lacking => {}
            }
        }
    };
    quote! {
        |__out, __fill| {
            let mut __slots = (#(__b::None::<#types>,)*);
            __fill(&mut [#(&mut __slots.#places),*]);
            #finish
        }
    }
}

/// A struct expression.
pub(super) fn literal(
    cx: &Context<'_>,
    record: &Record,
    value: impl FnMut(&Field) -> TokenStream,
) -> TokenStream {
    let path = cx.path_of(record);
    let members = record.fields.iter().map(|field| &field.member);
    let values = record.fields.iter().map(value);
    quote!(#path { #(#members: #values),* })
}

/// `Self::default()`, overwritten by each `Option` from `given` that turns out to be `Some`.
pub(super) fn over_default(
    cx: &Context<'_>,
    record: &Record,
    mut given: impl FnMut(&Field) -> Option<TokenStream>,
) -> TokenStream {
    let ty = &cx.ty;
    let changes = record.fields.iter().filter_map(|field| {
        let (member, given) = (&field.member, given(field)?);
        Some(quote!(if let __b::Some(__value) = #given { __bean.#member = __value; }))
    });
    let default = match &cx.bean.attrs.from_serde.default {
        Some(function) => quote!(#function()),
        None => quote!(<#ty as ::core::default::Default>::default()),
    };
    quote!({ let mut __bean = #default;
        #(#changes)*
        __bean
    })
}

/// The value of a field that has a `default` or is skipped.
pub(super) fn default_of(field: &Field) -> TokenStream {
    let ty = &field.ty;
    match field
        .attrs
        .default
        .as_ref()
        .and_then(|default| default.value.as_ref())
    {
        Some(text) if as_string_literal(text).is_some() => {
            quote_spanned!(near(text.span())=> <#ty as ::core::convert::From<_>>::from(#text))
        }
        Some(value) => quote!({ let __default: #ty = #value; __default }),
        None => quote_spanned!(near(ty.span())=> <#ty as ::core::default::Default>::default()),
    }
}
