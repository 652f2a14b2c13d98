//! What every generated item needs to know about the type.

use std::cell::RefCell;
use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::GenericParam;
use syn::ext::IdentExt;

use super::bounds;
use super::syntax::respan;
use crate::input::{Bean, Field, Record};

pub(super) struct Context<'a> {
    pub(super) bean: &'a Bean,
    pub(super) krate: TokenStream,
    /// The type's visibility, respanned: lints take an item that starts with a user's token as theirs.
    pub(super) vis: TokenStream,
    /// The type's name in Rust, without any `r#`.
    pub(super) name: String,
    /// `Node<T, N>`.
    pub(super) ty: TokenStream,
    /// `T: Clone, const N: usize,`. This and the lists below end in a comma unless they are empty.
    pub(super) params: TokenStream,
    /// `T, N,`.
    pub(super) args: TokenStream,
    /// The type's own `where` predicates.
    pub(super) declared: TokenStream,
    /// What its model needs besides.
    pub(super) inferred: TokenStream,
    /// The parameter for a query's route.
    pub(super) route: Ident,
    generated: RefCell<HashSet<String>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(bean: &'a Bean) -> Self {
        let (mut params, mut args) = (TokenStream::new(), TokenStream::new());
        for param in &bean.generics.params {
            let (ident, declaration) = match param {
                GenericParam::Type(param) => {
                    let bounds = &param.bounds;
                    let ident = &param.ident;
                    (ident, quote!(#ident: #bounds))
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (ident, quote!(const #ident: #ty))
                }
                GenericParam::Lifetime(_) => continue,
            };
            params.extend(quote!(#declaration,));
            args.extend(quote!(#ident,));
        }
        let ident = &bean.ident;
        let (_, arguments, clause) = bean.generics.split_for_impl();
        let declared = clause.into_iter().flat_map(|clause| &clause.predicates);
        let ty = quote!(#ident #arguments);
        Self {
            bean,
            krate: bean
                .attrs
                .krate
                .as_ref()
                .map_or_else(|| quote!(::beans), |path| quote!(#path)),
            vis: respan(&bean.vis.to_token_stream(), Span::call_site()),
            name: ident.unraw().to_string(),
            inferred: bounds::for_model(bean, &ty),
            ty,
            params,
            args,
            declared: quote!(#(#declared,)*),
            route: unused_name("Q", |name| bean.words.contains(name)),
            generated: RefCell::default(),
        }
    }

    /// The parameters, the arguments, the declared predicates and the inferred ones.
    pub(super) fn generics(&self) -> [&TokenStream; 4] {
        [&self.params, &self.args, &self.declared, &self.inferred]
    }

    /// The head of an impl that holds wherever the type has a model.
    pub(super) fn implement(&self, name: TokenStream) -> TokenStream {
        let [params, _, declared, inferred] = self.generics();
        let ty = &self.ty;
        quote!(#[automatically_derived] impl<#params> #name for #ty where #declared #inferred)
    }

    /// A name for a method's own parameter that shadows nothing which the item mentions.
    pub(super) fn unused(&self, wish: &str) -> Ident {
        unused_name(wish, |name| self.bean.words.contains(name))
    }

    /// A name for a hidden type, trait or parameter that shadows nothing which the item mentions.
    pub(super) fn fresh(&self, wish: &str) -> Ident {
        unused_name(wish, |name| {
            self.bean.words.contains(name) || !self.generated.borrow_mut().insert(name.to_owned())
        })
    }

    /// `Type` or `Type::Variant`, for a pattern or a struct expression.
    pub(super) fn path_of(&self, record: &Record) -> TokenStream {
        let ident = &self.bean.ident;
        let variant = record.variant.iter();
        quote!(#ident #(::#variant)*)
    }

    /// A pattern that binds each of `fields` to its [`binding`].
    pub(super) fn pattern<'f>(
        &self,
        record: &Record,
        fields: impl IntoIterator<Item = &'f Field>,
        prefix: &str,
    ) -> TokenStream {
        let path = self.path_of(record);
        let fields = fields.into_iter().map(|field| {
            let (member, binding) = (&field.member, binding(prefix, field));
            quote!(#member: #binding)
        });
        quote!(#path { #(#fields,)* .. })
    }
}

/// The local variable for a stored field.
pub(super) fn binding(prefix: &str, field: &Field) -> Ident {
    format_ident!("__{prefix}{}", field.index)
}

fn unused_name(wish: &str, is_used: impl Fn(&str) -> bool) -> Ident {
    let mut name = wish.to_owned();
    while is_used(&name) {
        name.push('_');
    }
    Ident::new(&name, Span::call_site())
}
