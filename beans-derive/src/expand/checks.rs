//! The function that runs a type's checks, and the rules that describe them.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Lit, Type, parse_quote_spanned};

use super::Context;
use super::context::binding;
use super::model::model_of;
use super::syntax::{call, near, number};
use crate::input::Field;
use crate::input::checks::{Check, CheckKind, Checks, counts_in_vain};
use crate::input::ty::{collection, inside_options};
use crate::input::values::{Code, Text};

/// `impl Checked`.
pub(super) fn implementation(cx: &Context<'_>) -> TokenStream {
    let attrs = &cx.bean.attrs;
    let mut body = TokenStream::new();
    for record in cx.bean.records() {
        let fields = record.stored().enumerate();
        for (place, field) in fields.filter(|(_, field)| field.has_checks()) {
            let (pattern, value) = (cx.pattern(record, [field], "a"), binding("a", field));
            let (index, model) = (number(field.index), model_of(field));
            let subject = Subject {
                place: number(place),
                ty: &field.ty,
                value: quote!(__field),
                view: quote!(__b::View::new(__field, #model())),
            };
            let checks = subject.run(&field.attrs.checks);
            body.extend(quote! {
                if let __b::Some(__field) = match __bean {
                    __b::Some(#pattern) => __b::Some(#value),
                    _ => __report.part(#index),
                } { #checks }
            });
        }
    }
    let own = |check| refuse(check, &quote!(__b::None), &quote!(__b::View::of(__value)));
    if let Some(validate) = attrs.validate.as_ref().map(own) {
        body.extend(quote!(if let __b::Some(__value) = __bean { #validate }));
    }
    if let Some(invariant) = attrs.invariant.as_ref().map(own) {
        body.extend(quote! {
            if let (__b::Some(__value), true) = (__bean, __report.have_fields_passed()) { #invariant }
        });
    }
    let head = cx.implement(quote!(__b::Checked));
    quote! {
        #[doc(hidden)]
        #head {
            #[inline]
            fn __check(__bean: __b::Option<&Self>, __report: &mut __b::Report<'_>) { #body }
        }
    }
}

/// What is checked: a field, or an element of one.
struct Subject<'a> {
    /// The field's place in its struct or variant.
    place: Literal,
    ty: &'a Type,
    /// The expression for a reference to it.
    value: TokenStream,
    view: TokenStream,
}

impl Subject<'_> {
    fn run(&self, Checks(checks): &Checks) -> TokenStream {
        checks.iter().map(|check| self.run_one(check)).collect()
    }

    fn run_one(&self, check: &Check) -> TokenStream {
        let Self {
            place, ty, view, ..
        } = self;
        let argument = match &check.kind {
            CheckKind::NotEmpty | CheckKind::NotBlank | CheckKind::Email | CheckKind::Unique => {
                None
            }
            CheckKind::Length(length) => Some(counts(length)),
            // These have had their errors, to which the compiler would add its own.
            CheckKind::Pattern(_) if !cfg!(feature = "regex") => return TokenStream::new(),
            CheckKind::Range(range) if counts_in_vain(range, ty) => return TokenStream::new(),
            CheckKind::Pattern(Text(pattern)) => Some(quote!({
                static __PATTERN: __b::Pattern = __b::Pattern::new(#pattern);
                &__PATTERN
            })),
            CheckKind::Each(checks) => {
                let ty = &element_of(ty);
                let element = Subject {
                    place: place.clone(),
                    ty,
                    value: quote!(__b::cast::<#ty>(__element.any())),
                    view: quote!(__element),
                };
                let checks = element.run(checks);
                Some(quote!(|__report, __element| { #checks }))
            }
            CheckKind::Range(range) => {
                let (ends, rule) = (ends(ty, range), rule(check, ty));
                let holds = quote_spanned!(near(range.0.span())=> __b::within(#ends, __value));
                return self
                    .if_present(quote!(if !#holds { __report.broke(#place, #rule, #view); }));
            }
            CheckKind::Validate(validate) => {
                return self.if_present(refuse(validate, &quote!(__b::Some(#place)), view));
            }
        };
        let name = &check.name;
        quote!(__report.#name(#place, #view, #argument);)
    }

    /// Runs `check` with `__value` bound to what is inside the `Option`s.
    fn if_present(&self, check: TokenStream) -> TokenStream {
        let ((_, options), value) = (inside_options(self.ty), &self.value);
        let pattern = (0..options).fold(quote!(__value), |inner, _| quote!(__b::Some(#inner)));
        quote!(if let #pattern = #value { #check })
    }
}

/// Calls a user's check on `__value`, of which `view` is the view.
fn refuse(validate: &Code, place: &TokenStream, view: &TokenStream) -> TokenStream {
    let verdict = call(validate, &[quote!(__value)]);
    quote_spanned! {near(validate.0.span())=>
        if __report.is_sound(#place) {
            __b::verdict(#verdict).note(__report, #place, || #view);
        }
    }
}

fn element_of(ty: &Type) -> Type {
    let (ty, _) = inside_options(ty);
    match collection(ty) {
        Some(parts) => parts.element.clone(),
        None => parse_quote_spanned!(near(ty.span())=> <#ty as ::core::iter::IntoIterator>::Item),
    }
}

/// `PropertySpec::rules`.
pub(super) fn rules(field: &Field) -> Vec<TokenStream> {
    rules_of(&field.attrs.checks, &field.ty)
}

fn rules_of(Checks(checks): &Checks, ty: &Type) -> Vec<TokenStream> {
    checks.iter().filter_map(|check| rule(check, ty)).collect()
}

fn rule(check: &Check, ty: &Type) -> Option<TokenStream> {
    let variant = match &check.kind {
        CheckKind::NotEmpty => quote!(NotEmpty),
        CheckKind::NotBlank => quote!(NotBlank),
        CheckKind::Email => quote!(Email),
        CheckKind::Unique => quote!(Unique),
        CheckKind::Pattern(Text(pattern)) => quote!(Pattern(#pattern)),
        CheckKind::Range(range) if counts_in_vain(range, ty) => return None,
        CheckKind::Range(range) => {
            let ends = ends(ty, range);
            quote!(Range(|__show| __b::show_ends(#ends, __show)))
        }
        CheckKind::Length(length) => {
            let counts = counts(length);
            quote!(Length(#counts))
        }
        CheckKind::Each(checks) => {
            let rules = rules_of(checks, &element_of(ty));
            quote!(Each(&[#(#rules),*]))
        }
        CheckKind::Validate(_) => return None,
    };
    Some(quote!(__b::RuleSpec::#variant))
}

fn ends(ty: &Type, Code(range): &Code) -> TokenStream {
    let (ty, _) = inside_options(ty);
    quote_spanned!(near(range.span())=> __b::ends::<#ty>(&(#range)))
}

/// The closure for `length`.
fn counts(Code(length): &Code) -> TokenStream {
    let span = near(length.span());
    match length {
        Expr::Lit(ExprLit {
            lit: Lit::Int(_), ..
        }) => quote_spanned!(span=> || __b::counts(#length..=#length)),
        _ => quote_spanned!(span=> || __b::counts(#length)),
    }
}
