//! The kinds of item that cannot have a model at all.

use proc_macro2::TokenTree;
use syn::{Data, DeriveInput, Meta};

use super::attrs::TypeAttrs;
use crate::errors::Errors;

/// Refuses such an item.
pub(super) fn is_possible(input: &DeriveInput, attrs: &TypeAttrs, errors: &mut Errors) -> bool {
    let before = errors.count();
    if let Data::Union(data) = &input.data {
        let message =
            "a union cannot be a bean, since nothing says which field it holds; use an enum";
        errors.on(data.union_token, message);
    }
    if let Some(lifetime) = input.generics.lifetimes().next() {
        let message = "a bean cannot borrow; remove the lifetime and own the data, as `String` does for `&str`";
        errors.on(lifetime, message);
    }
    for attribute in &input.attrs {
        if let Meta::List(list) = &attribute.meta
            && list.path.is_ident("repr")
            && attrs.as_string.is_none()
            && let Some(packed) = list.tokens.clone().into_iter().find(is_packed)
        {
            let message =
                "a bean lends out its fields, which a packed struct cannot do; remove `packed`";
            errors.on(packed, message);
        }
    }
    errors.count() == before
}

fn is_packed(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "packed")
}
