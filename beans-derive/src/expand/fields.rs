//! The functions that reach a field or tell a variant.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::context::binding;
use super::syntax::number;
use crate::input::{Body, Field};

/// The methods of `impl Fields`.
pub(super) fn lookups(cx: &Context<'_>) -> TokenStream {
    let (shared, unique) = (lookup(cx, quote!(&)), lookup(cx, quote!(&mut)));
    quote! {
        #[inline]
        fn __field(&self, __index: __b::usize) -> __b::Option<&dyn __b::Any> { #shared }
        #[inline]
        fn __field_mut(&mut self, __index: __b::usize) -> __b::Option<&mut dyn __b::Any> { #unique }
    }
}

fn lookup(cx: &Context<'_>, borrow: TokenStream) -> TokenStream {
    let mut arms = TokenStream::new();
    for record in cx.bean.records() {
        for field in record.stored() {
            let (index, member) = (number(field.index), &field.member);
            arms.extend(if record.variant.is_some() {
                let (pattern, value) = (cx.pattern(record, [field], "a"), binding("a", field));
                quote!((#index, #pattern) => #value,)
            } else {
                quote!(#index => #borrow self.#member,)
            });
        }
    }
    let subject = match cx.bean.body {
        _ if arms.is_empty() => return quote!(__b::None),
        Body::Struct(_) => quote!(__index),
        Body::Enum(_) => quote!((__index, self)),
    };
    quote!(__b::Some(match #subject { #arms _ => return __b::None }))
}

/// `Modeled::__BY_NAME`, for a struct whose fields paths reach by name.
pub(super) fn by_name(cx: &Context<'_>) -> Option<TokenStream> {
    let (Body::Struct(record), attrs) = (&cx.bean.body, &cx.bean.attrs) else {
        return None;
    };
    let is_one_step =
        |field: &Field| !field.name.is_empty() && !field.name.contains(['.', '[', ']', '"']);
    let is_open = attrs.immutable.is_none()
        && attrs.pre_build.is_none()
        && !cx.bean.has_checks()
        && record
            .stored()
            .all(|field| field.attrs.read_only.is_none() && field.is_modeled());
    (attrs.transparent.is_none() && record.stored().all(is_one_step))
        .then(|| quote!(const __BY_NAME: __b::Option<__b::ByName<Self>> = __b::by_name(#is_open);))
}

pub(super) fn variant_of(cx: &Context<'_>) -> TokenStream {
    let ty = &cx.ty;
    let arms = cx
        .bean
        .records()
        .into_iter()
        .enumerate()
        .map(|(position, record)| {
            let (path, position) = (cx.path_of(record), number(position));
            quote!(#path { .. } => #position)
        });
    quote!(|__bean| match *__b::cast::<#ty>(__bean) { #(#arms,)* })
}
