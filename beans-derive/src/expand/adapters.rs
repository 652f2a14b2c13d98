//! Calls to serde's traits and to the functions in its attributes: `with`, `from`, `into` and `opaque`.
//!
//! Each is a numbered impl of `Writes` or `Reads` on the type, which gives it the type's parameters.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::Context;
use super::construct::literal;
use super::context::binding;
use super::syntax::{near, number};
use crate::input::tokens::{for_each_ident, is_generic};
use crate::input::{Bean, Body, Field, SerdeAttrs, Variant};

/// What has functions of its own.
#[derive(Clone, Copy)]
pub(super) enum Owner<'a> {
    Type,
    Variant(usize, &'a Variant),
    Field(&'a Field),
}

impl Owner<'_> {
    pub(super) fn number(self) -> Literal {
        number(match self {
            Self::Type => 0,
            Self::Field(field) => 2 * field.index + 1,
            Self::Variant(position, _) => 2 * position + 2,
        })
    }
}

/// The expressions that write `__value` to `__to`, and that read from `__from`.
type Calls = [Option<TokenStream>; 2];

fn calls(cx: &Context<'_>, owner: Owner<'_>) -> Calls {
    match owner {
        Owner::Type => calls_of_type(cx),
        Owner::Field(field) => calls_of_field(field),
        Owner::Variant(_, variant) => calls_of_variant(cx, variant),
    }
}

/// The calls of a type's own `Serialize` and `Deserialize`.
fn own_calls(ty: &dyn ToTokens) -> [TokenStream; 2] {
    let span = near(ty.span());
    [
        quote_spanned!(span=> <#ty as __b::serde::Serialize>::serialize(__value, __to)),
        quote_spanned!(span=> <#ty as __b::serde::Deserialize>::deserialize(__from)),
    ]
}

fn calls_of_type(cx: &Context<'_>) -> Calls {
    let (ty, by_way_of) = (&cx.ty, &cx.bean.attrs.from_serde.by_way_of);
    if cx.bean.attrs.opaque.is_some() {
        return own_calls(ty).map(Some);
    }
    let write = by_way_of.written.as_ref().map(|other| {
        let converted = quote!(<#ty as __b::Into<#other>>::into(__b::Clone::clone(__value)));
        quote!(__b::serde::Serialize::serialize(&#converted, __to))
    });
    let read = by_way_of.read.as_ref();
    let read = read.map(|other| quote!(<#other as __b::serde::Deserialize>::deserialize(__from)));
    [write, read]
}

fn calls_of_field(field: &Field) -> Calls {
    let (with, is_opaque) = (&field.attrs.from_serde.with, field.attrs.opaque.is_some());
    let write = with
        .written
        .as_ref()
        .map(|with| quote!(#with(__value, __to)));
    let read = with.read.as_ref().map(|with| quote!(#with(__from)));
    let ty = &field.ty;
    let own = match with.is_some() {
        // A type that is only read has only a `deserialize_with`, and needs nothing to write with.
        true => [
            quote!(__b::with_serde!(@own #ty, own_write(__value, __to))),
            quote!(__b::with_serde!(@own #ty, own_read(__from))),
        ],
        false => own_calls(ty),
    };
    let [own_write, own_read] = own.map(|call| is_opaque.then_some(call));
    [write.or(own_write), read.or(own_read)]
}

fn calls_of_variant(cx: &Context<'_>, variant: &Variant) -> Calls {
    let (with, record) = (&variant.attrs.from_serde.with, &variant.record);
    let write = with.written.as_ref().map(|with| {
        let pattern = cx.pattern(record, record.stored(), "a");
        let fields = record.stored().map(|field| binding("a", field));
        quote! {
            match __value {
                #pattern => #with(#(#fields,)* __to),
                #[allow(unreachable_patterns, reason = "it may be the only variant")]
                _ => ::core::unreachable!(),
            }
        }
    });
    [write, with.read.as_ref().map(|with| quote!(#with(__from)))]
}

/// The `Adapter` of a `FormSpec` or a `MemberSpec`, if there may be a function.
pub(super) fn adapter(cx: &Context<'_>, owner: Owner<'_>) -> Option<TokenStream> {
    let (ty, number, serde) = (&cx.ty, owner.number(), &cx.bean.attrs.from_serde);
    let [mut write, mut read] = calls(cx, owner)
        .map(|call| call.map(|_| quote!(__b::Some(&__b::Through::<#ty, #number>::NEW))));
    match owner {
        Owner::Variant(_, variant) if variant.attrs.from_serde.skip.written.is_some() => {
            let name = format!("{}::{}", cx.name, variant.ident);
            write = Some(quote!(__b::Some(&__b::Unwritable(#name))));
        }
        Owner::Type => {
            write = write.or(serde
                .own
                .written
                .map(|_| quote!((__b::with_serde!(@own #ty, OWN_WRITE)).write)));
            read = read.or(serde
                .own
                .read
                .map(|_| quote!((__b::with_serde!(@own #ty, OWN_READ)).read)));
        }
        _ => {}
    }
    let is_check = matches!(owner, Owner::Type) && serde.is_try_from;
    (write.is_some() || read.is_some()).then(|| {
        let [write, read] = [write, read].map(|function| function.unwrap_or(quote!(__b::None)));
        quote!(__b::Adapter { write: #write, read: #read, is_check: #is_check })
    })
}

/// The impls for every function of the type.
pub(super) fn expand(cx: &Context<'_>) -> Option<TokenStream> {
    let mut owners = vec![Owner::Type];
    if !cx.bean.is_leaf() {
        owners.extend(
            cx.bean
                .fields()
                .filter(|field| field.is_stored())
                .map(Owner::Field),
        );
        if let Body::Enum(variants) = &cx.bean.body {
            owners.extend(
                variants
                    .iter()
                    .enumerate()
                    .map(|(position, variant)| Owner::Variant(position, variant)),
            );
        }
    }
    let impls: TokenStream = owners.into_iter().map(|owner| impls(cx, owner)).collect();
    let needs_serde = !impls.is_empty() || cx.bean.attrs.from_serde.has_own().contains(&true);
    (needs_serde && cx.bean.attrs.as_string.is_none()).then(|| quote!(__b::with_serde! { #impls }))
}

fn impls(cx: &Context<'_>, owner: Owner<'_>) -> TokenStream {
    let ([write, read], number) = (calls(cx, owner), owner.number());
    let (ty, is_opaque) = match owner {
        Owner::Field(Field { ty, attrs, .. }) => (quote!(#ty), attrs.opaque.is_some()),
        _ => (cx.ty.clone(), cx.bean.attrs.opaque.is_some()),
    };
    let clone = is_opaque.then(|| {
        quote! {
            fn __clone(__value: &dyn __b::Any, __slot: &mut dyn __b::Slot) -> __b::bool {
                use __b::{IfClone as _, IfNotClone as _};
                (&__b::Probe::<#ty>::NEW).__clone_to(__value, __slot)
            }
        }
    });
    let writes = write.map(|write| {
        let head = cx.implement(quote!(__b::Writes<#number>));
        quote! {
            #[doc(hidden)]
            #head {
                fn __write<__S: __b::serde::Serializer>(
                    __value: &dyn __b::Any,
                    __to: __S,
                ) -> __b::Result<__S::Ok, __S::Error> {
                    let __value = __b::cast::<#ty>(__value);
                    #write
                }
                #clone
            }
        }
    });
    let reads = read.map(|read| {
        let (head, made) = (cx.implement(quote!(__b::Reads<#number>)), made(cx, owner));
        quote! {
            #[doc(hidden)]
            #head {
                fn __read<'__de, __D: __b::serde::Deserializer<'__de>>(
                    __from: __D,
                    __out: &mut dyn __b::Slot,
                ) -> __b::Result<__b::Result<(), __b::String>, __D::Error> {
                    let __read = #read?;
                    __b::put::<#ty>(__out, #made);
                    __b::Ok(__b::Ok(()))
                }
            }
        }
    });
    quote!(#writes #reads)
}

/// The value for what was read as `__read`.
fn made(cx: &Context<'_>, owner: Owner<'_>) -> TokenStream {
    let (ty, serde) = (&cx.ty, &cx.bean.attrs.from_serde);
    match (owner, &serde.by_way_of.read) {
        (Owner::Type, Some(other)) if serde.is_try_from => quote! {
            match <#ty as ::core::convert::TryFrom<#other>>::try_from(__read) {
                __b::Ok(__made) => __made,
                __b::Err(__why) => return __b::Ok(__b::Err(__b::ToString::to_string(&__why))),
            }
        },
        (Owner::Type, Some(other)) => quote!(<#ty as ::core::convert::From<#other>>::from(__read)),
        (Owner::Variant(_, Variant { record, .. }), _) => {
            let names = (0..record.fields.len()).map(|at| format_ident!("__f{at}"));
            let (mut next, types) = (names.clone(), record.fields.iter().map(|field| &field.ty));
            let value = literal(cx, record, |_| next.next().into_token_stream());
            quote!({
                #[allow(unused_parens, reason = "one field is read as itself")]
                let (#(#names),*): (#(#types),*) = __read;
                #value
            })
        }
        _ => quote!(__read),
    }
}

/// What a generic type's functions need of its parameters. Serde's `bound` says it where it is given.
pub(super) fn bounds(bean: &Bean, own: &TokenStream) -> TokenStream {
    let (serde, mut bounds) = (&bean.attrs.from_serde, TokenStream::new());
    let traits = [
        quote!(__b::serde::Serialize),
        quote!(__b::serde::de::DeserializeOwned),
    ];
    let [written, read] = &traits;
    if bean.attrs.opaque.is_some() {
        return quote!(#own: #written + #read,);
    }
    let [writes_itself, reads_itself] = serde.has_own();
    bounds.extend(match &serde.by_way_of.written {
        _ if writes_itself => Some(quote!(#own: #written,)),
        Some(other) => Some(quote!(#other: #written, #own: __b::Clone + __b::Into<#other>,)),
        None => None,
    });
    bounds.extend(match &serde.by_way_of.read {
        _ if reads_itself => Some(quote!(#own: #read,)),
        Some(other) if serde.is_try_from => {
            let convert = quote!(::core::convert::TryFrom<#other, Error: __b::fmt::Display>);
            Some(quote!(#other: #read, #own: #convert,))
        }
        Some(other) => Some(quote!(#other: #read, #own: ::core::convert::From<#other>,)),
        None => None,
    });
    let mut need = |ty: &Type, attrs: &SerdeAttrs, is_opaque: bool| {
        let given = [
            [&attrs.bound.written, &serde.bound.written],
            [&attrs.bound.read, &serde.bound.read],
        ];
        for ((function, given), wanted) in [&attrs.with.written, &attrs.with.read]
            .into_iter()
            .zip(given)
            .zip(&traits)
        {
            match (function, given.into_iter().flatten().next()) {
                (None, _) if is_opaque && is_generic(ty, &bean.generics) => {
                    bounds.extend(quote!(#ty: #wanted,))
                }
                (None, _) => {}
                (Some(_), Some(given)) => bounds.extend(quote!(#(for<'de> #given,)*)),
                (Some(_), None) => bounds
                    .extend(parameters_in(ty, bean).map(|parameter| quote!(#parameter: #wanted,))),
            }
        }
    };
    bean.fields()
        .filter(|field| field.is_stored())
        .for_each(|field| {
            need(
                &field.ty,
                &field.attrs.from_serde,
                field.attrs.opaque.is_some(),
            )
        });
    if let Body::Enum(variants) = &bean.body {
        for variant in variants {
            variant
                .record
                .stored()
                .for_each(|field| need(&field.ty, &variant.attrs.from_serde, false));
        }
    }
    bounds
}

fn parameters_in<'a>(ty: &Type, bean: &'a Bean) -> impl Iterator<Item = &'a Ident> {
    let mut words = Vec::new();
    for_each_ident(quote!(#ty), &mut |word| words.push(word));
    bean.generics
        .type_params()
        .map(|param| &param.ident)
        .filter(move |name| words.contains(name))
}
