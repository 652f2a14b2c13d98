//! Getters, and setters that keep the checks.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

use super::syntax::{call, doc_attributes, method_of, near, number, parameter};
use super::{Context, Items, docs};
use crate::input::ty::{Spelling, spelling};
use crate::input::{Field, Record};

pub(super) fn expand(cx: &Context<'_>, record: &Record) -> Items {
    if !cx.bean.has_getters() {
        return Items::default();
    }
    let [params, _, declared, _] = cx.generics();
    let ty = &cx.ty;
    let vis = &cx.vis;
    let (displaced, plain): (Vec<_>, Vec<_>) = record.stored().partition(|f| is_displaced(cx, f));
    let getters = plain.into_iter().map(|field| {
        let (docs, signature, body) = getter(field);
        quote!(#docs #[inline] #[must_use] #vis #signature { #body })
    });
    let writable = record.stored().filter(|f| cx.bean.has_setter_for(f));
    let setters = writable.map(|field| setter(cx, field));
    let mut items = in_trait(cx, &displaced);
    items
        .hidden
        .extend(quote!(impl<#params> #ty where #declared { #(#getters)* #(#setters)* }));
    items
}

/// Whether an inherent getter would hide `Type::meta()` or the like.
fn is_displaced(cx: &Context<'_>, field: &Field) -> bool {
    match &*field.stem() {
        "meta" | "meta_bean" => true,
        "builder" => cx.bean.has_builder(),
        _ => false,
    }
}

/// `value.meta()` finds a trait's method, while `Type::meta()` prefers an inherent function.
fn in_trait(cx: &Context<'_>, fields: &[&Field]) -> Items {
    if fields.is_empty() {
        return Items::default();
    }
    let [params, args, declared, inferred] = cx.generics();
    let ty = &cx.ty;
    let (vis, name) = (&cx.vis, format_ident!("{}Getters", cx.name));
    let doc = format!(
        " The getters of [`{}`] that share a name with one of its functions.",
        cx.name
    );
    let (mut signatures, mut methods, mut functions) = (Vec::new(), Vec::new(), Vec::new());
    for field in fields {
        let (docs, signature, body) = getter(field);
        signatures.push(quote!(#docs #signature;));
        methods.push(quote!(#[inline] #signature { #body }));
        functions.push(match &*field.stem() {
            "meta" => quote! {
                /// The root of the type's queries.
                #vis fn meta() -> <Self as __b::Modeled>::Steps<__b::Root<Self>> { <Self as __b::Bean>::meta() }
            },
            "meta_bean" => quote! {
                /// The type's one meta-bean.
                #vis fn meta_bean() -> &'static __b::MetaBean { <Self as __b::Bean>::meta_bean() }
            },
            _ => quote!(),
        });
    }
    Items {
        named: quote!(#[doc = #doc] #vis trait #name<#params> where #declared { #(#signatures)* }),
        hidden: quote! {
            impl<#params> #name<#args> for #ty where #declared { #(#methods)* }
            impl<#params> #ty where #declared #inferred { #(#functions)* }
        },
    }
}

/// Its docs, signature and body.
fn getter(field: &Field) -> (TokenStream, TokenStream, TokenStream) {
    let (name, member) = (method_of(field), &field.member);
    let (result, body) = lend(&field.ty, quote!(self.#member));
    let docs = if field.docs.is_empty() {
        let doc = format!(" The `{}` property.", field.name);
        quote!(#[doc = #doc])
    } else {
        doc_attributes(&field.docs)
    };
    (docs, quote!(fn #name(&self) -> #result), body)
}

/// The type that a getter gives for a `ty` at `place`, and the expression for it.
fn lend(ty: &Type, place: TokenStream) -> (TokenStream, TokenStream) {
    match spelling(ty) {
        Spelling::Scalar => (quote!(#ty), place),
        Spelling::String => (quote!(&::core::primitive::str), quote!(&#place)),
        Spelling::Vec(element) => (quote!(&[#element]), quote!(&#place)),
        Spelling::Other => (quote!(&#ty), quote!(&#place)),
        Spelling::Option(inner) => {
            let (result, some) = lend(inner, quote!(*__value));
            let body = match spelling(inner) {
                Spelling::Scalar => place,
                Spelling::String | Spelling::Vec(_) => quote!(__b::Option::as_deref(&#place)),
                Spelling::Other => quote!(__b::Option::as_ref(&#place)),
                Spelling::Option(_) => quote! {
                    match &#place { __b::Some(__value) => __b::Some(#some), __b::None => __b::None }
                },
            };
            (quote!(::core::option::Option<#result>), body)
        }
    }
}

fn setter(cx: &Context<'_>, field: &Field) -> TokenStream {
    let (vis, member, ty) = (&cx.vis, &field.member, &field.ty);
    let name = Ident::new(&field.method_after("set"), near(field.span()));
    let summary = match field.is_option() {
        true => format!(
            " Sets `{}` to a value, or to an `Option` of one.",
            field.name
        ),
        false => format!(" Sets `{}`.", field.name),
    };
    let docs = docs::for_setter(&summary, field, None);
    let (mut way, into) = (None, field.attrs.into.is_some());
    let (parameter, value) = match spelling(ty) {
        Spelling::Option(inner) if into => {
            let way = way.insert(cx.unused("Way"));
            (
                quote!(impl __b::IntoOption<#inner, #way>),
                quote!(__b::IntoOption::<#inner, #way>::into_option(value)),
            )
        }
        Spelling::Option(_) => (
            quote!(impl __b::Assign<#ty>),
            quote!(__b::Assign::<#ty>::__assign(value)),
        ),
        _ => parameter(ty, into, &quote!(value)),
    };
    let way = way.map(|way| quote!(<#way>));
    if !cx.bean.has_checks() {
        let body = match &cx.bean.attrs.pre_build {
            None => quote!(self.#member = #value;),
            Some(pre_build) => {
                // This method has none of the bounds that give a generic type its model.
                let copy = match cx.bean.generics.params.first() {
                    None => quote!(__b::copy_of(self)),
                    Some(_) => quote!(__b::None),
                };
                let call = call(pre_build, &[quote!(__bean)]);
                quote!(let __copy = #copy; __b::set_and_pre_build(self, __copy, |__bean| &mut __bean.#member, #value, |__bean| { #call; });)
            }
        };
        return quote!(#docs #[inline] #vis fn #name #way(&mut self, value: #parameter) { #body });
    }
    let (krate, inferred, position) = (&cx.krate, &cx.inferred, number(field.index));
    quote! {
        #docs
        #[doc = ""]
        #[doc = " # Errors"]
        #[doc = ""]
        #[doc = " If a check fails. The bean is then as it was."]
        #[inline]
        #vis fn #name #way(&mut self, value: #parameter) -> #krate::Result<()> where #inferred {
            __b::set_field(self, #position, #value)
        }
    }
}
