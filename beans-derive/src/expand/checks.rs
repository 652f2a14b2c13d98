//! The function that runs a type's checks, and the rules that describe them.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Context;
use super::context::binding;
use super::model::model_of;
use super::syntax::{call, near, number};
use crate::input::Field;
use crate::input::ty::inside_options;
use crate::input::values::Code;

/// `BeanSpec::check`.
pub(super) fn expand(cx: &Context<'_>) -> TokenStream {
    let ty = &cx.ty;
    let mut body = TokenStream::new();
    for record in cx.bean.records() {
        let fields = record.stored().enumerate();
        for (place, field) in fields.filter(|(_, field)| field.has_checks()) {
            let (pattern, value) = (cx.pattern(record, [field], "a"), binding("a", field));
            let (index, checks) = (number(field.index), of_field(place, field));
            body.extend(quote! {
                if let __b::Some(__field) = match __bean {
                    __b::Some(#pattern) => __b::Some(#value),
                    _ => __report.part(#index),
                } { #checks }
            });
        }
    }
    if let Some(validate) = &cx.bean.attrs.validate {
        let refuse = refuse(validate, quote!(__b::None), quote!(__b::View::of(__value)));
        body.extend(quote!(if let __b::Some(__value) = __bean { #refuse }));
    }
    quote!(|__bean, __report| { let __bean = __b::Option::map(__bean, __b::cast::<#ty>); #body })
}

fn of_field(place: usize, field: &Field) -> TokenStream {
    let (place, model) = (number(place), model_of(field));
    let view = quote!(__b::View::new(__field, #model()));
    let mut checks = TokenStream::new();
    // In the order in which they were written.
    for name in &field.attrs.given {
        let typed = match (
            &*name.to_string(),
            &field.attrs.range,
            &field.attrs.validate,
        ) {
            ("not_empty" | "not_blank", ..) => {
                checks.extend(quote!(__report.#name(#place, #view);));
                continue;
            }
            ("range", Some(range), _) => {
                let (bounds, rule) = (bounds(field, range), range_rule(field, range));
                let holds = quote_spanned!(near(range.0.span())=> __b::within(#bounds, __value));
                quote!(if !#holds { __report.broke(#place, #rule, #view); })
            }
            ("validate", _, Some(validate)) => {
                refuse(validate, quote!(__b::Some(#place)), view.clone())
            }
            _ => continue,
        };
        let (_, options) = inside_options(&field.ty);
        let pattern = (0..options).fold(quote!(__value), |inner, _| quote!(__b::Some(#inner)));
        checks.extend(quote!(if let #pattern = __field { #typed }));
    }
    checks
}

/// Calls a user's check on `__value`, of which `view` is the view.
fn refuse(validate: &Code, place: TokenStream, view: TokenStream) -> TokenStream {
    let verdict = call(validate, &[quote!(__value)]);
    quote_spanned! {near(validate.0.span())=>
        if __report.is_sound(#place) {
            __b::verdict(#verdict).note(__report, #place, || #view);
        }
    }
}

/// `PropertySpec::rules`.
pub(super) fn rules(field: &Field) -> Vec<TokenStream> {
    let attrs = &field.attrs;
    let rules = [
        attrs.not_empty.map(|_| quote!(__b::Rule::NotEmpty)),
        attrs.not_blank.map(|_| quote!(__b::Rule::NotBlank)),
        attrs.range.as_ref().map(|range| range_rule(field, range)),
    ];
    rules.into_iter().flatten().collect()
}

fn range_rule(field: &Field, range: &Code) -> TokenStream {
    let bounds = bounds(field, range);
    quote!(__b::Rule::Range(|__show| __b::show_ends(#bounds, __show)))
}

fn bounds(field: &Field, Code(range): &Code) -> TokenStream {
    let (ty, _) = inside_options(&field.ty);
    quote_spanned!(near(range.span())=> __b::ends::<#ty>(&(#range)))
}
