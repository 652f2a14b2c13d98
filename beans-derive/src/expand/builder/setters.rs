//! The builder's methods for one field.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Type;

use super::Builder;
use crate::expand::syntax::{method_of, near, number, parameter};
use crate::expand::{Context, docs};
use crate::input::Field;
use crate::input::ty::{Collection, Spelling, collection, spelling};
use crate::input::values::Name;

/// A method, in the two parts of which rustdoc is shown only the first.
pub(super) struct Setter {
    /// Its docs, its name and its parameters.
    pub(super) head: TokenStream,
    /// Its result, its bounds and its body, which are all about the state.
    pub(super) rest: TokenStream,
}

impl Builder<'_> {
    /// `key` is the field's marker.
    pub(super) fn setters(&self, field: &Field, key: &TokenStream) -> Vec<Setter> {
        let Self {
            cx, name, state, ..
        } = self;
        let (Context { vis, args, .. }, ty, index) = (cx, &field.ty, number(field.index));
        // `put` is what the state is given, and how.
        let setter = |method: Ident,
                      summary: String,
                      (parameter, value): (TokenStream, TokenStream),
                      put: TokenStream| {
            let docs = docs::for_setter(&summary, field, docs::default(cx, field));
            let next = self.holding(quote!(#state::with(self.state, #index, #value)));
            Setter {
                head: quote!(#docs #[inline] #vis fn #method(self, value: #parameter)),
                rest: quote!(-> #name<#args #state::Next> where #state: __b::CanSet<#key, #put> { #next }),
            }
        };
        let named = |verb| Ident::new(&field.method_after(verb), near(field.span()));
        let (stem, into) = (field.stem(), field.attrs.into.is_some());
        let method = if stem == "build" {
            named("with")
        } else {
            method_of(field)
        };
        let need = if cx.bean.requires(field) {
            "required"
        } else {
            "optional"
        };
        let summary = format!(" Sets `{stem}`, which is {need}.");
        if let Spelling::Option(inner) = spelling(ty) {
            let (parameter, value) = parameter(inner, into, &quote!(value));
            let given = setter(
                method,
                summary,
                (parameter, quote!(__b::Some(#value))),
                quote!(#ty),
            );
            let summary = format!(" Sets `{stem}` from an `Option`.");
            let maybe = setter(
                named("maybe"),
                summary,
                (quote!(#ty), quote!(value)),
                quote!(#ty),
            );
            return vec![given, maybe];
        }
        let mut all = vec![setter(
            method,
            summary,
            parameter(ty, into, &quote!(value)),
            quote!(#ty),
        )];
        if field.attrs.maybe.is_some() && !cx.bean.requires(field) {
            let (summary, option) = (
                format!(" Sets `{stem}`, unless it is given `None`."),
                quote!(__b::Option<#ty>),
            );
            all.push(setter(
                named("maybe"),
                summary,
                (option.clone(), quote!(value)),
                quote!(#option, __b::Perhaps),
            ));
        }
        all.extend(self.adder(field, key));
        all
    }

    fn adder(&self, field: &Field, marker: &TokenStream) -> Option<Setter> {
        let Name(name) = field.attrs.adder.as_ref()?;
        let (state, vis, ty, index) = (&self.state, &self.cx.vis, &field.ty, number(field.index));
        let take = |ty: &Type, name: TokenStream| {
            let (parameter, value) = parameter(ty, false, &name);
            (quote!(#name: #parameter), value)
        };
        let (item, (parameters, value)) = match (collection(ty), spelling(ty)) {
            (
                Some(Collection {
                    key: Some(key),
                    element,
                    ..
                }),
                _,
            ) => {
                let ((first, key_value), (second, value)) =
                    (take(key, quote!(key)), take(element, quote!(value)));
                (
                    quote!((#key, #element)),
                    (quote!(#first, #second), quote!((#key_value, #value))),
                )
            }
            (Some(Collection { element, .. }), _) => {
                (quote!(#element), take(element, quote!(item)))
            }
            (None, Spelling::Other) => {
                let item = quote!(<#ty as ::core::iter::IntoIterator>::Item);
                (item.clone(), (quote!(item: #item), quote!(item)))
            }
            // It has had its error.
            (None, _) => return None,
        };
        let summary = format!(" Adds to `{}`, any number of times.", field.stem());
        let docs = docs::for_setter(&summary, field, None);
        let next = self.holding(quote!(#state::add(self.state, #index, #value)));
        let mut name = name.clone();
        name.set_span(near(name.span()));
        Some(Setter {
            head: quote!(#docs #[inline] #vis fn #name(self, #parameters)),
            rest: quote!(-> Self where #state: __b::CanAdd<#marker, #ty, #item> { #next }),
        })
    }
}
