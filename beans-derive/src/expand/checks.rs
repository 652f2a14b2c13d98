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
        let checked = record
            .stored()
            .enumerate()
            .filter(|(_, field)| field.has_checks());
        let checks: TokenStream = checked
            .map(|(position, field)| of_field(position, field))
            .collect();
        if !checks.is_empty() {
            let pattern = cx.pattern(
                record,
                record.stored().filter(|field| field.has_checks()),
                "a",
            );
            body.extend(quote!(if let #pattern = __bean { #checks }));
        }
    }
    if let Some(validate) = &cx.bean.attrs.validate {
        body.extend(refuse(validate, quote!(__b::None), quote!(__bean)));
    }
    quote!(|__bean, __report| { let __bean = __b::cast::<#ty>(__bean); #body })
}

fn of_field(position: usize, field: &Field) -> TokenStream {
    let (position, value) = (number(position), binding("a", field));
    let mut checks = TokenStream::new();
    // In the order in which they were written.
    for name in &field.attrs.given {
        let typed = match (
            &*name.to_string(),
            &field.attrs.range,
            &field.attrs.validate,
        ) {
            ("not_empty" | "not_blank", ..) => {
                let model = model_of(field);
                checks.extend(quote!(__report.#name(#position, __b::View::new(#value, #model()));));
                continue;
            }
            ("range", Some(range), _) => {
                let (bounds, rule) = (bounds(field, range), range_rule(field, range));
                let holds = quote_spanned!(near(range.0.span())=> __b::within(#bounds, __value));
                quote!(__report.range(#position, #holds, #rule);)
            }
            ("validate", _, Some(validate)) => {
                refuse(validate, quote!(__b::Some(#position)), quote!(__value))
            }
            _ => continue,
        };
        let (_, options) = inside_options(&field.ty);
        let pattern = (0..options).fold(quote!(__value), |inner, _| quote!(__b::Some(#inner)));
        checks.extend(quote!(if let #pattern = #value { #typed }));
    }
    checks
}

fn refuse(validate: &Code, position: TokenStream, value: TokenStream) -> TokenStream {
    let result = call(validate, &[value]);
    quote_spanned!(near(validate.0.span())=> __report.refuse(#position, #result);)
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
