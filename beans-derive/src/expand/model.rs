//! `impl Modeled`, and the tables that describe the type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::adapters::Owner;
use super::syntax::{ModeledItems, call, doc_text, near, number};
use super::{Context, checks, construct, fields, form, queries, walk};
use crate::input::values::{Code, Derived, List, Text, Trait, Version, is_literal, items};
use crate::input::{Body, Field, Record, Style, Variant};

/// An `as_string` type, or an opaque one.
pub(super) fn leaf(cx: &Context<'_>) -> TokenStream {
    let ty = &cx.ty;
    let head = cx.implement(quote!(__b::Modeled));
    let model = match cx.bean.attrs.opaque {
        Some(_) => quote!(__b::opaque::<#ty, #ty, 0>()),
        None => quote!(const { &__b::as_string_model::<#ty>() }),
    };
    let model = quote!(#[inline] fn model() -> &'static __b::Model { #model });
    quote!(#head { #model __b::no_steps!(); })
}

pub(super) fn bean(cx: &Context<'_>) -> TokenStream {
    let meta = meta_bean(cx);
    let model = if cx.bean.generics.params.is_empty() {
        quote!(__b::one_model!();)
    } else {
        quote!(
            #[inline]
            fn model() -> &'static __b::Model {
                __b::table::<Self>()
            }
        )
    };
    let (query, queries) = queries::expand(cx);
    let steps = queries::steps(cx, &query);
    let (walk, by_name) = (walk::expand(cx), fields::by_name(cx));
    let (fields, lookups) = (cx.implement(quote!(__b::Fields)), fields::lookups(cx));
    let given_models = cx.bean.fields().filter_map(given_model);
    let derives = cx
        .bean
        .derived()
        .enumerate()
        .map(|(i, derived)| derives(cx, i, derived));
    let modeled = cx.implement(quote!(__b::Modeled));
    let bean = cx.implement(quote!(__b::Bean));
    quote! {
        #modeled { #by_name #model #steps #walk }
        #bean {}
        #[doc(hidden)]
        #fields {
            const __MODEL: &'static __b::Model = &__b::bean_model::<Self>(#meta);
            #lookups
        }
        #(#given_models)*
        #(#derives)*
        #queries
    }
}

fn meta_bean(cx: &Context<'_>) -> TokenStream {
    let (bean, ty) = (cx.bean, &cx.ty);
    let attrs = &bean.attrs;
    let name = attrs
        .name
        .as_ref()
        .map_or_else(|| cx.name.clone(), |name| name.0.value());
    let mut spec = common_spec(cx, &name, &bean.docs);
    spec.extend(annotations(&attrs.annotate));
    spec.extend(aliases(&attrs.alias));
    spec.extend(hooks(cx));
    spec.extend(form::of_type(cx));
    let stored = match &bean.body {
        Body::Struct(record) => {
            spec.extend(record_spec(cx, record));
            spec.extend(attrs.default.map(|_| quote!(default: true,)));
            stored_properties(cx, record)
        }
        Body::Enum(variants) => {
            let variant_of = fields::variant_of(cx);
            spec.extend(names(
                variants.iter().map(|v| (&*v.keys.read, &*v.attrs.alias)),
            ));
            let variants = variants.iter().enumerate().map(|(i, v)| variant(cx, i, v));
            spec.extend(quote! {
                style: __b::Style::Enum,
                variants: const { &[#(#variants),*] },
                variant_of: __b::Some(#variant_of),
            });
            Vec::new()
        }
    };
    let derived = bean.derived().enumerate().map(|(index, derived)| {
        let (name, result) = (bean.derived_name(derived), &derived.ty);
        let (index, model) = (number(index), ModeledItems::of(result).item("model"));
        quote!(__b::derived::<#ty, #result, #index>(#name, #model))
    });
    table(spec, stored, derived.collect())
}

fn variant(cx: &Context<'_>, place: usize, variant: &Variant) -> TokenStream {
    let position = number(place);
    let mut spec = common_spec(cx, &variant.name, &variant.docs);
    spec.extend(quote!(position: #position,));
    spec.extend(record_spec(cx, &variant.record));
    spec.extend(aliases(&variant.attrs.alias));
    spec.extend(form::of_variant(cx, place, variant));
    spec.extend(variant.attrs.default.map(|_| quote!(default: true,)));
    table(spec, stored_properties(cx, &variant.record), Vec::new())
}

fn table(spec: TokenStream, stored: Vec<TokenStream>, derived: Vec<TokenStream>) -> TokenStream {
    let count = number(stored.len());
    quote! {
        __b::meta_bean(
            __b::BeanSpec { #spec ..__b::BeanSpec::PLAIN },
            const { &[#(#stored,)* #(#derived,)*] },
            #count,
        )
    }
}

fn common_spec(cx: &Context<'_>, name: &str, docs: &[Expr]) -> TokenStream {
    let ty = &cx.ty;
    let mut spec = quote!(name: #name, model: __b::Some(<#ty as __b::Modeled>::model),);
    if !docs.is_empty() {
        let doc = doc_text(docs);
        spec.extend(quote!(doc: #doc,));
    }
    spec.extend(cx.bean.attrs.immutable.map(|_| quote!(immutable: true,)));
    spec
}

fn record_spec(cx: &Context<'_>, record: &Record) -> TokenStream {
    let style = match record.style {
        _ if is_transparent(cx, record) => quote!(Transparent),
        _ if cx.bean.attrs.transparent.is_some() => quote!(Newtype),
        Style::Named => quote!(Named),
        Style::Tuple => quote!(Tuple),
        Style::Newtype => quote!(Newtype),
        Style::Unit => quote!(Unit),
    };
    let construct = construct::from_slots(cx, record);
    let names = matches!(record.style, Style::Named).then(|| {
        let fields = record.stored().map(|f| (&*f.keys.read, &*f.attrs.alias));
        let own_key = cx
            .bean
            .attrs
            .version_field
            .as_ref()
            .map(|Text(key)| key.value());
        let keys = own_key
            .as_deref()
            .into_iter()
            .chain(cx.bean.attrs.version.as_ref().map(|_| "@version"));
        names(fields.chain(keys.map(|key| (key, &[][..]))))
    });
    quote!(style: __b::Style::#style, construct: __b::Some(#construct), #names)
}

/// Nothing looks at a transparent struct's property, so one that has to be seen makes it a newtype,
/// which documents do not show either.
pub(super) fn is_transparent(cx: &Context<'_>, record: &Record) -> bool {
    cx.bean.attrs.transparent.is_some() && !record.stored().any(must_be_seen)
}

fn must_be_seen(Field { attrs, .. }: &Field) -> bool {
    attrs.secret.is_some()
        || attrs.ignore.is_some()
        || attrs.compare_with.is_some()
        || attrs.from_serde.with.is_some()
}

fn hooks(cx: &Context<'_>) -> TokenStream {
    let (attrs, ty) = (&cx.bean.attrs, &cx.ty);
    let mut spec = TokenStream::new();
    let skips = cx.bean.fields().any(|field| !field.is_stored());
    if skips {
        spec.extend(quote!(skips: true,));
    }
    if skips || attrs.pre_build.is_some() {
        spec.extend(quote! {
            clone: __b::Some(|__bean, __slot| {
                use __b::{IfClone as _, IfNotClone as _};
                (&__b::Probe::<#ty>::NEW).__clone_to(__bean, __slot)
            }),
        });
    }
    if let Some(pre_build) = &attrs.pre_build {
        let call = call(pre_build, &[quote!(__bean)]);
        spec.extend(quote! {
            pre_build: __b::Some(|__bean| { let __bean = __b::cast_mut::<#ty>(__bean); #call }),
        });
    }
    if cx.bean.implements(Trait::Debug) {
        spec.extend(quote!(has_masking_debug: true,));
    }
    if cx.bean.has_checks() {
        spec.extend(quote!(check: __b::Some(__b::check::<#ty>),));
    }
    if let Some(Version(version, _)) = attrs.version {
        spec.extend(quote!(version: #version,));
    }
    if let Some(migrate) = &attrs.migrate {
        let call = call(migrate, &[quote!(__document), quote!(__from)]);
        spec.extend(quote! {
            migrate: __b::Some(|__document, __from| {
                let __document = __b::cast_mut::<__b::Value>(__document);
                __b::with_message(#call)
            }),
        });
    }
    spec
}

fn stored_properties(cx: &Context<'_>, record: &Record) -> Vec<TokenStream> {
    let ty = &cx.ty;
    let properties = record.stored().map(|field| {
        let (index, name, doc) = (number(field.index), &field.name, doc_text(&field.docs));
        let (model, spec) = (model_of(field), property_spec(cx, field));
        quote!(__b::field::<#ty>(#index, #name, #doc, #model, #spec))
    });
    properties.collect()
}

fn property_spec(cx: &Context<'_>, field: &Field) -> TokenStream {
    let (attrs, ty) = (&field.attrs, &field.ty);
    let flags = [
        (attrs.id, "ID"),
        (attrs.ignore, "IGNORE"),
        (attrs.secret, "SECRET"),
        (attrs.read_only, "READ_ONLY"),
        (attrs.server_owned, "SERVER_OWNED"),
        (attrs.flatten, "FLATTEN"),
        (attrs.from_serde.skip.written, "UNWRITTEN"),
        (attrs.from_serde.skip.read, "UNREAD"),
    ];
    let flags = flags
        .into_iter()
        .filter_map(|(on, flag)| on.map(|_| format_ident!("{flag}")));
    let flags: Vec<Ident> = flags.collect();
    let mut spec = TokenStream::new();
    if !flags.is_empty() {
        spec.extend(quote!(flags: __b::Flags::NONE #(.union(__b::Flags::#flags))*,));
    }
    spec.extend(aliases(&attrs.alias));
    spec.extend(
        attrs
            .java
            .iter()
            .map(|Text(java)| quote!(java: __b::Some(#java),)),
    );
    spec.extend(annotations(&attrs.annotate));
    spec.extend(form::of_field(cx, field));
    // The model of an opaque `Option` does not show that it is one.
    if attrs.default.is_some()
        || (attrs.opaque.is_some() && field.is_option() && cx.bean.attrs.default.is_none())
    {
        let default = construct::default_of(field);
        spec.extend(quote!(default: __b::Some(|__slot| __b::put::<#ty>(__slot, #default)),));
    }
    let is_computed = match &attrs.default {
        Some(default) => default.value.as_ref().is_some_and(|own| !is_literal(own)),
        None => cx.bean.attrs.from_serde.default.is_some(),
    };
    spec.extend(is_computed.then(|| quote!(has_computed_default: true,)));
    if let Some(compare) = &attrs.compare_with {
        let call = call(compare, &[quote!(__left), quote!(__right)]);
        spec.extend(quote! {
            compare: __b::Some(|__left, __right| {
                let (__left, __right) = (__b::cast::<#ty>(__left), __b::cast::<#ty>(__right));
                #call
            }),
        });
    }
    let rules = checks::rules(field);
    if !rules.is_empty() {
        spec.extend(quote!(rules: &[#(#rules),*],));
    }
    if spec.is_empty() {
        return quote!(__b::PLAIN);
    }
    quote!(const { &__b::PropertySpec { #spec ..__b::PropertySpec::PLAIN } })
}

/// The names come first, so that a format which goes by place finds each at its own.
fn names<'a>(named: impl Iterator<Item = (&'a str, &'a [Text])>) -> TokenStream {
    let (names, aliases): (Vec<_>, Vec<_>) = named.unzip();
    let aliases = aliases.into_iter().flatten().map(|Text(alias)| alias);
    quote!(names: &[#(#names,)* #(#aliases,)*],)
}

fn aliases(aliases: &[Text]) -> Option<TokenStream> {
    let names = aliases.iter().map(|Text(alias)| alias);
    (!aliases.is_empty()).then(|| quote!(aliases: &[#(#names),*],))
}

fn annotations(lists: &[List<Expr>]) -> Option<TokenStream> {
    let values = items(lists);
    (!lists.is_empty()).then(|| quote!(annotations: &[#(__b::annotation!(#values)),*],))
}

/// The function that gives the model of a stored field.
pub(super) fn model_of(field: &Field) -> TokenStream {
    if field.is_modeled() {
        return ModeledItems::of(&field.ty).item("model");
    }
    if field.attrs.opaque.is_some() {
        let (ty, owner, number) = (&field.ty, &field.owner, Owner::Field(field).number());
        return quote!(__b::opaque::<#ty, #owner, #number>);
    }
    let name = format_ident!("__model{}", field.index);
    quote!(#name)
}

fn given_model(field: &Field) -> Option<TokenStream> {
    if !field.is_stored() || field.is_modeled() || field.attrs.opaque.is_some() {
        return None;
    }
    let (name, ty) = (model_of(field), &field.ty);
    let body = match &field.attrs.model {
        Some(Code(model)) => quote_spanned!(near(model.span())=> __b::given_model!(#ty, #model)),
        // The field was misread, so the compile fails in any case.
        None => quote!(::core::unreachable!()),
    };
    Some(quote!(fn #name() -> &'static __b::Model { #body }))
}

fn derives(cx: &Context<'_>, index: usize, Derived { method, ty }: &Derived) -> TokenStream {
    let index = number(index);
    let head = cx.implement(quote!(__b::Derives<#ty, #index>));
    let call = quote_spanned!(near(method.span())=> self.#method());
    quote!(#[doc(hidden)] #head { #[inline] fn __derive(&self) -> #ty { #call } })
}
