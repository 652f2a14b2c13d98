//! `Modeled::__walk`, of which `equal`, `compare`, `hash` and `validate` are compiled.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::context::binding;
use super::model::{is_transparent, model_of};
use super::syntax::{ModeledItems, call};
use crate::input::{Body, Field, Record};

/// The expressions for references to a field of the two values.
type Sides = [TokenStream; 2];

pub(super) fn expand(cx: &Context<'_>) -> TokenStream {
    let of_struct = |field: &Field| {
        let member = &field.member;
        [quote!(&self.#member), quote!(&__other.#member)]
    };
    let body = match &cx.bean.body {
        Body::Struct(record)
            if is_transparent(cx, record)
                && let Some(only) = record.stored().next() =>
        {
            value(only, &of_struct(only), &quote!(__Z))
        }
        Body::Struct(record) => fields(quote!(__Z::START), record, &of_struct),
        Body::Enum(variants) => {
            let arms = variants.iter().map(|variant| {
                let (record, name) = (&variant.record, &variant.name);
                let [left, right] =
                    ["l", "r"].map(|side| cx.pattern(record, record.stored(), side));
                let all = fields(quote!(__Z::variant(#name)), record, &|field| {
                    ["l", "r"]
                        .map(|side| binding(side, field))
                        .map(|value| quote!(#value))
                });
                quote!((#left, #right) => { #all })
            });
            quote!(match (self, __other) { #(#arms)* _ => __Z::unlike(self, __other) })
        }
    };
    let body = match cx.bean.has_checks() {
        true => quote!(let __all = { #body }; __Z::checked(self, __all)),
        false => body,
    };
    quote!(#[inline] fn __walk<__Z: __b::Lockstep>(&self, __other: &Self) -> __Z::Out { #body })
}

/// The result of the `operation` on a field's two values.
pub(super) fn value(field: &Field, [left, right]: &Sides, operation: &TokenStream) -> TokenStream {
    if field.is_modeled() {
        let walk = ModeledItems::of(&field.ty).item("__walk");
        return quote!(#walk::<#operation>(#left, #right));
    }
    let model = model_of(field);
    quote!(<#operation as __b::Lockstep>::views(__b::View::new(#left, #model()), __b::View::new(#right, #model())))
}

fn fields(start: TokenStream, record: &Record, sides: &dyn Fn(&Field) -> Sides) -> TokenStream {
    if record.stored().next().is_none() {
        return start;
    }
    let steps = record.stored().map(|field| step(field, &sides(field)));
    quote!(let mut __all = #start; let _ = #(#steps)&&*; __all)
}

fn step(field: &Field, sides @ [left, right]: &Sides) -> TokenStream {
    let name = &field.name;
    let walk = if field.is_modeled() {
        let walk = ModeledItems::of(&field.ty).item("__walk_field");
        quote!(#walk::<__Z>(#left, #right, #name, &mut __all))
    } else {
        let own = value(field, sides, &quote!(__Z));
        quote!(__Z::field(&mut __all, #name, #own))
    };
    match (field.attrs.ignore, &field.attrs.compare_with) {
        (Some(_), _) => quote!((!__Z::SEES_ALL || #walk)),
        (None, Some(compare)) => {
            let order = call(compare, &[quote!(__left), quote!(__right)]);
            let order = quote!(|| { let (__left, __right) = (#left, #right); #order });
            quote!((if __Z::SEES_ALL { #walk } else { __Z::ordered(&mut __all, #order) }))
        }
        (None, None) => walk,
    }
}
