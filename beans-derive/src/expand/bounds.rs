//! The bounds that a generic type's model needs.
//!
//! They are put on parameters and not on whole field types, which would send the compiler round in
//! circles for a type that holds itself.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, Type, TypePath};

use super::adapters;
use crate::input::Bean;
use crate::input::tokens::{is_generic, replace_self};
use crate::input::ty::type_arguments;

pub(super) fn for_model(bean: &Bean, ty: &TokenStream) -> TokenStream {
    let params = bean.generics.type_params().map(|param| &param.ident);
    let mut bounds = Bounds {
        generics: &bean.generics,
        found: quote!(#(#params: 'static,)*),
    };
    if let Some(given) = &bean.attrs.bound {
        bounds.found.extend(replace_self(quote!(#(#given,)*), ty));
    } else if bean.generics.params.is_empty() {
        // There is nothing to bound.
    } else if bean.attrs.as_string.is_some() {
        let text = quote!(::core::fmt::Display + ::core::str::FromStr<Err: ::core::fmt::Display>);
        bounds.found.extend(quote!(#ty: #text,));
    } else if bean.attrs.opaque.is_some() {
        bounds.found.extend(adapters::bounds(bean, ty));
    } else {
        bounds.found.extend(adapters::bounds(bean, ty));
        for field in bean.fields().filter(|field| field.is_modeled()) {
            bounds.modeled(&field.ty);
        }
        for derived in bean.derived() {
            bounds.modeled(&derived.ty);
        }
        bounds.found.extend(for_defaults(bean, ty));
    }
    bounds.found
}

/// What it takes to fill in the fields that were not given.
pub(super) fn for_defaults(bean: &Bean, ty: &TokenStream) -> TokenStream {
    let whole = bean.attrs.default.is_some();
    let fields = bean.fields().filter(|field| match &field.attrs.default {
        Some(default) => default.value.is_none(),
        None => !field.is_stored() && !whole,
    });
    let types = fields.map(|field| &field.ty).map(|ty| quote!(#ty));
    let types = types.chain((whole && bean.attrs.from_serde.default.is_none()).then(|| ty.clone()));
    let types = types.filter(|ty| is_generic(ty, &bean.generics));
    quote!(#(#types: ::core::default::Default,)*)
}

struct Bounds<'a> {
    generics: &'a Generics,
    found: TokenStream,
}

impl Bounds<'_> {
    fn add(&mut self, ty: &Type, bound: TokenStream) {
        if is_generic(ty, self.generics) {
            self.found.extend(quote!(#ty: #bound,));
        }
    }

    fn modeled(&mut self, ty: &Type) {
        match ty {
            Type::Array(array) => self.modeled(&array.elem),
            Type::Slice(slice) => self.modeled(&slice.elem),
            Type::Group(group) => self.modeled(&group.elem),
            Type::Paren(paren) => self.modeled(&paren.elem),
            Type::Tuple(tuple) => tuple.elems.iter().for_each(|element| self.modeled(element)),
            Type::Path(path) if !self.starts_at_parameter(path) => self.arguments(path),
            _ => self.add(ty, quote!(__b::Modeled)),
        }
    }

    /// `T`, `T::Item` or `<T as Trait>::Item`.
    fn starts_at_parameter(&self, ty: &TypePath) -> bool {
        let first = ty
            .path
            .segments
            .first()
            .filter(|_| ty.path.leading_colon.is_none());
        let mut params = self.generics.type_params();
        ty.qself.is_some() || first.is_some_and(|first| params.any(|p| p.ident == first.ident))
    }

    fn arguments(&mut self, ty: &TypePath) {
        let Some(last) = ty.path.segments.last() else {
            return;
        };
        let arguments = type_arguments(last);
        let hashed = || Some(quote!(::core::hash::Hash + ::core::cmp::Eq));
        let (contents, key) = match &*last.ident.to_string() {
            "PhantomData" => return,
            "BTreeMap" | "BTreeSet" => (arguments.len(), Some(quote!(::core::cmp::Ord))),
            "HashMap" | "IndexMap" => (2, hashed()),
            "HashSet" | "IndexSet" => (1, hashed()),
            _ => (arguments.len(), None),
        };
        if let (Some(first), Some(key)) = (arguments.first(), key) {
            self.add(first, key);
        }
        for (position, argument) in arguments.into_iter().enumerate() {
            if position < contents {
                self.modeled(argument);
            } else {
                self.add(
                    argument,
                    quote!(::core::hash::BuildHasher + ::core::default::Default),
                );
            }
        }
    }
}
