//! The traits that `implement(…)` asks for.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, debug};
use crate::input::values::{Implement, Trait, items};

pub(super) fn expand(cx: &Context<'_>) -> TokenStream {
    let mut wanted = Vec::new();
    for Implement(asked, _) in items(&cx.bean.attrs.implement) {
        let implied = (*asked == Trait::Ord).then_some(Trait::PartialOrd);
        for one in implied.into_iter().chain([*asked]) {
            if !wanted.contains(&one) {
                wanted.push(one);
            }
        }
    }
    wanted.into_iter().map(|one| implement(cx, one)).collect()
}

fn implement(cx: &Context<'_>, wanted: Trait) -> TokenStream {
    let [params, _, declared, inferred] = cx.generics();
    let (krate, ty) = (&cx.krate, &cx.ty);
    let serde =
        |name| quote!(#krate::__implement! { #name [<#params>] [#ty] [#declared #inferred] });
    let (name, body) = match wanted {
        Trait::Serialize => return serde(quote!(Serialize)),
        Trait::Deserialize => return serde(quote!(Deserialize)),
        Trait::Debug => return debug::expand(cx),
        Trait::Eq => (quote!(cmp::Eq), quote!()),
        Trait::PartialEq => (
            quote!(cmp::PartialEq),
            quote! {
                #[inline]
                fn eq(&self, __other: &Self) -> __b::bool { #krate::equal(self, __other) }
            },
        ),
        Trait::PartialOrd => (
            quote!(cmp::PartialOrd),
            quote! {
                fn partial_cmp(&self, __other: &Self) -> __b::Option<__b::Ordering> {
                    __b::Some(#krate::compare(self, __other))
                }
            },
        ),
        Trait::Ord => (
            quote!(cmp::Ord),
            quote! {
                fn cmp(&self, __other: &Self) -> __b::Ordering { #krate::compare(self, __other) }
            },
        ),
        Trait::Hash => (
            quote!(hash::Hash),
            quote! {
                fn hash<__H: ::core::hash::Hasher>(&self, __state: &mut __H) {
                    ::core::hash::Hasher::write_u64(__state, #krate::hash(self));
                }
            },
        ),
        Trait::Display => (
            quote!(fmt::Display),
            quote! {
                fn fmt(&self, __f: &mut __b::fmt::Formatter<'_>) -> __b::fmt::Result {
                    __b::fmt::Display::fmt(&#krate::display(self), __f)
                }
            },
        ),
    };
    let head = cx.implement(quote!(::core::#name));
    quote!(#head { #body })
}
