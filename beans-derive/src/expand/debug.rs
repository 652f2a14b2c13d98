//! `implement(Debug)`: what the standard derive prints, with secrets masked.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Member, Type};

use super::Context;
use super::model::model_of;
use crate::input::Record;

pub(super) fn expand(cx: &Context<'_>) -> TokenStream {
    let ([params, _, declared, inferred], ty) = (cx.generics(), &cx.ty);
    let generics = || cx.bean.generics.type_params().map(|param| &param.ident);
    let associated = cx.bean.fields().map(|field| &field.ty).filter(|ty| {
        matches!(ty, Type::Path(ty) if ty.qself.is_some()
            || generics().any(|param| ty.path.segments.first().is_some_and(|first| first.ident == *param)))
    });
    let (generics, arms) = (
        generics(),
        cx.bean.records().into_iter().map(|record| arm(cx, record)),
    );
    quote! {
        #[automatically_derived]
        impl<#params> __b::fmt::Debug for #ty
        where #declared #inferred #(#generics: __b::fmt::Debug,)* #(#associated: __b::fmt::Debug,)*
        {
            fn fmt(&self, __f: &mut __b::fmt::Formatter<'_>) -> __b::fmt::Result {
                match *self { #(#arms)* }
            }
        }
    }
}

fn arm(cx: &Context<'_>, record: &Record) -> TokenStream {
    let name = record
        .variant
        .as_ref()
        .unwrap_or(&cx.bean.ident)
        .unraw()
        .to_string();
    let (mut bindings, mut calls) = (Vec::new(), Vec::new());
    for (position, field) in record.fields.iter().enumerate() {
        let (member, value) = (&field.member, format_ident!("__a{position}"));
        let shown = if field.attrs.secret.is_some() {
            quote!(&__b::Masked)
        } else if field.may_hold_beans() && !cx.bean.is_leaf() {
            let model = model_of(field);
            quote!(&__b::Guarded(#value, #model()))
        } else {
            quote!(#value)
        };
        let label = matches!(member, Member::Named(_))
            .then(|| field.stem())
            .into_iter();
        bindings.push(quote!(#member: ref #value));
        calls.push(quote!(.field(#(#label,)* #shown)));
    }
    let start = match record.fields.first().map(|field| &field.member) {
        Some(Member::Unnamed(_)) => quote!(debug_tuple),
        _ => quote!(debug_struct),
    };
    let path = cx.path_of(record);
    quote!(#path { #(#bindings),* } => __f.#start(#name) #(#calls)* .finish(),)
}
