//! The few functions that are compiled for each type: reaching a field, and `equal`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::context::binding;
use super::model::model_of;
use super::syntax::{ModeledItems, call, number};
use crate::input::{Body, Field, Record};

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

pub(super) fn same(cx: &Context<'_>) -> TokenStream {
    let body = match &cx.bean.body {
        Body::Struct(record) => all_same(record, |field| {
            let member = &field.member;
            [quote!(&self.#member), quote!(&__other.#member)]
        }),
        Body::Enum(variants) => {
            let arms = variants.iter().map(|variant| {
                let record = &variant.record;
                let [left, right] =
                    ["l", "r"].map(|side| cx.pattern(record, compared(record), side));
                let same = all_same(record, |field| {
                    ["l", "r"]
                        .map(|side| binding(side, field))
                        .map(|value| quote!(#value))
                });
                quote!((#left, #right) => #same)
            });
            quote!(match (self, __other) { #(#arms,)* _ => false })
        }
    };
    quote!(#[inline] fn __same(&self, __other: &Self) -> __b::bool { #body })
}

fn compared(record: &Record) -> impl Iterator<Item = &Field> {
    record.stored().filter(|field| field.attrs.ignore.is_none())
}

fn all_same(record: &Record, sides: impl Fn(&Field) -> [TokenStream; 2]) -> TokenStream {
    let tests = compared(record).map(|field| {
        let [left, right] = sides(field);
        if let Some(compare) = &field.attrs.compare_with {
            let order = call(compare, &[quote!(__left), quote!(__right)]);
            quote!(({ let (__left, __right) = (#left, #right); __b::Ordering::is_eq(#order) }))
        } else if field.is_modeled() {
            let same = ModeledItems::of(&field.ty).item("__same");
            quote!(#same(#left, #right))
        } else {
            let model = model_of(field);
            quote!(__b::View::new(#left, #model()).equal(__b::View::new(#right, #model())))
        }
    });
    let all = quote!(#(#tests)&&*);
    if all.is_empty() { quote!(true) } else { all }
}
