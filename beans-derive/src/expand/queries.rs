//! The structs whose methods lead from a query on the type to a query on one of its parts.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::Context;
use super::syntax::{ModeledItems, doc_attributes, method_of, near, number};
use crate::input::case::method_case;
use crate::input::{Body, Field, Style, Variant};

/// The items of `impl Modeled` that name the query struct and make one.
pub(super) fn steps(cx: &Context<'_>, query: &Ident) -> TokenStream {
    let q = &cx.route;
    quote! {
        type Steps<#q> = #query<#q>;
        #[inline]
        fn steps<#q>(__route: #q) -> #query<#q> { #query(__route) }
    }
}

/// The name of the type's query struct, and the code.
pub(super) fn expand(cx: &Context<'_>) -> (Ident, TokenStream) {
    let q = &cx.route;
    let query = cx.fresh(&format!("{}Query", cx.name));
    let mut names = MethodNames::default();
    let (mut methods, mut variant_structs) = (TokenStream::new(), TokenStream::new());
    match &cx.bean.body {
        Body::Struct(record) => methods.extend(record.stored().map(|field| {
            names.0.insert(field.stem());
            let docs = doc_attributes(&field.docs);
            let (ty, index) = (&field.ty, number(field.index));
            let route = quote!(__b::Field<#q, #ty, #index>);
            to_field(
                field,
                docs,
                method_of(field),
                (route, quote!(__b::Field(self.0, __b::PhantomData))),
            )
        })),
        Body::Enum(variants) => {
            for (position, variant) in variants.iter().enumerate() {
                let name = method_case(&variant.ident.unraw().to_string());
                let name = names.free(name, variant.ident.span());
                methods.extend(to_variant(
                    cx,
                    position,
                    variant,
                    name,
                    &mut variant_structs,
                ));
            }
        }
    }
    for (index, derived) in cx.bean.derived().enumerate() {
        let name = names.free(derived.method.unraw().to_string(), derived.method.span());
        let (index, result) = (number(index), &derived.ty);
        methods.extend(quote! {
            pub fn #name(self) -> __b::Computed<#q, #result, #index> { __b::computed(self.0) }
        });
    }
    let own = query_struct(cx, &query, quote!(#q), methods);
    (query, quote!(#own #variant_structs))
}

fn query_struct(
    cx: &Context<'_>,
    name: &Ident,
    route: TokenStream,
    methods: TokenStream,
) -> TokenStream {
    let [params, _, declared, inferred] = cx.generics();
    let (ty, q) = (&cx.ty, &cx.route);
    // A bound would be checked in every method, so only a type's parameters are found through one.
    let bound = (!params.is_empty()).then(|| quote!(: __b::Route<Target = #ty>));
    quote! {
        #[must_use]
        pub struct #name<#q>(#q);
        impl<#q: __b::Route> __b::Chain for #name<#q> {
            type Route = #q;
            #[inline]
            fn __chain(&self) -> &#q { &self.0 }
        }
        #[automatically_derived]
        impl<#q: __b::Clone> __b::Clone for #name<#q> {
            #[inline]
            fn clone(&self) -> Self { Self(__b::Clone::clone(&self.0)) }
        }
        impl<#q: __b::Copy> __b::Copy for #name<#q> {}
        impl<#q: __b::Route> __b::fmt::Debug for #name<#q> {
            fn fmt(&self, __f: &mut __b::fmt::Formatter<'_>) -> __b::fmt::Result { __b::debug_route(&self.0, __f) }
        }
        impl<#params #q #bound> #name<#route> where #declared #inferred { #methods }
    }
}

/// The type of a route, and the expression that makes it.
type Route = (TokenStream, TokenStream);

fn in_variant(cx: &Context<'_>, field: &Field, so_far: TokenStream) -> Route {
    let (q, bean, ty, index) = (&cx.route, &cx.ty, &field.ty, number(field.index));
    (
        quote!(__b::Then<#q, __b::VariantField<#bean, #ty, #index>>),
        quote!(__b::Then::new(#so_far, __b::VariantField::NEW)),
    )
}

fn to_field(field: &Field, docs: TokenStream, name: Ident, (route, value): Route) -> TokenStream {
    let (result, body) = if field.is_modeled() {
        let modeled = ModeledItems::of(&field.ty);
        let (result, make) = (modeled.item("Steps"), modeled.item("steps"));
        (
            quote_spanned!(modeled.end=> #result<#route>),
            quote_spanned!(modeled.end=> #make(#value)),
        )
    } else {
        (quote!(__b::End<#route>), quote!(__b::end(#value)))
    };
    quote!(#docs #[inline] pub fn #name(self) -> #result { #body })
}

fn to_variant(
    cx: &Context<'_>,
    position: usize,
    variant: &Variant,
    name: Ident,
    structs: &mut TokenStream,
) -> TokenStream {
    let (record, docs) = (&variant.record, doc_attributes(&variant.docs));
    if let (Style::Newtype, [only]) = (record.style, &*record.fields) {
        return to_field(only, docs, name, in_variant(cx, only, quote!(self.0)));
    }
    let (q, ty, position) = (&cx.route, &cx.ty, number(position));
    let route = quote!(__b::Then<#q, __b::InVariant<#ty, #position>>);
    // The step to a field finds its own variant, so it takes the place of the last step.
    let methods = record.stored().map(|field| {
        let docs = doc_attributes(&field.docs);
        to_field(
            field,
            docs,
            method_of(field),
            in_variant(cx, field, quote!(self.0.first())),
        )
    });
    let methods: TokenStream = methods.collect();
    let (query, make) = if methods.is_empty() {
        (quote!(__b::End), quote!(__b::end))
    } else {
        let query = cx.fresh(&format!("{}{}Query", cx.name, variant.ident.unraw()));
        structs.extend(query_struct(cx, &query, route.clone(), methods));
        (quote!(#query), quote!(#query))
    };
    quote! {
        #docs #[inline]
        pub fn #name(self) -> #query<#route> { #make(__b::Then::new(self.0, __b::InVariant::NEW)) }
    }
}

/// The methods of one query struct.
#[derive(Default)]
struct MethodNames(HashSet<String>);

impl MethodNames {
    /// `name`, followed by `_` if it is taken or is a keyword that cannot be written raw.
    fn free(&mut self, mut name: String, span: Span) -> Ident {
        while ["crate", "self", "super"].contains(&&*name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        Ident::new_raw(&name, near(span))
    }
}
