//! The tables that say what a type looks like as a document.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::adapters::{self, Owner};
use super::syntax::call;
use crate::input::values::Text;
use crate::input::{Body, Field, Record, Style, Variant};

/// The fields of a `FormSpec` so far.
#[derive(Default)]
struct Spec {
    fields: TokenStream,
    is_reshaped: bool,
    adapter: Option<TokenStream>,
}

impl Spec {
    /// Adds what changes only what a reader accepts.
    fn add(&mut self, fields: Option<TokenStream>) {
        self.fields.extend(fields);
    }

    /// Adds what makes the document differ from the Rust structure.
    fn reshape(&mut self, fields: Option<TokenStream>) {
        self.is_reshaped |= fields.is_some();
        self.add(fields);
    }

    /// What a struct, an enum and each of its variants have alike.
    fn of_type(cx: &Context<'_>, variant: Option<&Variant>) -> Self {
        let (attrs, mut spec) = (&cx.bean.attrs, Self::default());
        spec.add(attrs.serde.map(|_| quote!(follows_serde: true,)));
        spec.add(match attrs.from_serde.denies_unknown {
            true => Some(quote!(unknown: __b::Unknown::Denied,)),
            false => attrs
                .serde
                .or(attrs.ignore_unknown)
                .map(|_| quote!(unknown: __b::Unknown::Ignored,)),
        });
        let is_untagged = attrs
            .untagged
            .or(variant.and_then(|variant| variant.attrs.untagged))
            .is_some();
        spec.reshape(match (&attrs.tag, &attrs.content) {
            _ if is_untagged => Some(quote!(tagging: __b::Tagging::Untagged,)),
            (Some(Text(tag)), Some(Text(content))) => Some(quote! {
                tagging: __b::Tagging::Adjacent(#tag, #content),
                tag_keys: &[#tag, #content],
            }),
            (Some(Text(tag)), None) => Some(quote!(tagging: __b::Tagging::Internal(#tag),)),
            (None, _) => None,
        });
        spec
    }

    fn add_record(&mut self, record: &Record, is_inline: bool) {
        let has_inline = record.stored().any(|field| field.attrs.flatten.is_some())
            || (is_inline && record.style == Style::Newtype);
        self.reshape(has_inline.then(|| quote!(has_inline: true,)));
        self.is_reshaped |= record.stored().any(is_reshaped);
    }

    fn finish(self, is_declared: bool) -> Option<TokenStream> {
        let Self {
            fields,
            is_reshaped,
            adapter,
        } = self;
        let is_plain = !is_declared && !is_reshaped && fields.is_empty() && adapter.is_none();
        let adapter = adapter.unwrap_or(quote!(__b::Adapter::NONE));
        let spec = quote! {
            form: const {
                &{
                    let __adapter = #adapter;
                    __b::FormSpec {
                        is_declared: true,
                        is_reshaped: #is_reshaped || __adapter.is_some(),
                        adapter: __adapter,
                        #fields
                        ..__b::FormSpec::PLAIN
                    }
                }
            },
        };
        (!is_plain).then_some(spec)
    }
}

fn is_reshaped(field: &Field) -> bool {
    let serde = &field.attrs.from_serde;
    serde.skip.is_some()
        || serde.with.is_some()
        || field.attrs.skip_serializing_if.is_some()
        || field.keys.apart_from(&field.name).is_some()
}

/// `BeanSpec::form` of the struct or the enum.
pub(super) fn of_type(cx: &Context<'_>) -> Option<TokenStream> {
    let (attrs, mut spec) = (&cx.bean.attrs, Spec::of_type(cx, None));
    spec.reshape(
        attrs
            .version_field
            .as_ref()
            .map(|Text(key)| quote!(version_field: __b::Some(#key),)),
    );
    spec.adapter = adapters::adapter(cx, Owner::Type);
    spec.add(
        attrs
            .from_serde
            .expecting
            .as_ref()
            .map(|Text(text)| quote!(expecting: __b::Some(#text),)),
    );
    let variants = match &cx.bean.body {
        Body::Struct(record) => {
            spec.add_record(record, false);
            &[][..]
        }
        Body::Enum(variants) => variants,
    };
    let has_untagged = attrs.untagged.is_some()
        || variants
            .iter()
            .any(|variant| variant.attrs.untagged.is_some());
    spec.reshape(has_untagged.then(|| quote!(has_untagged: true,)));
    spec.finish(
        variants
            .iter()
            .enumerate()
            .any(|(position, variant)| of_variant(cx, position, variant).is_some()),
    )
}

/// `BeanSpec::form` of a variant.
pub(super) fn of_variant(
    cx: &Context<'_>,
    position: usize,
    variant: &Variant,
) -> Option<TokenStream> {
    let (attrs, mut spec) = (&variant.attrs, Spec::of_type(cx, Some(variant)));
    let is_internal =
        cx.bean.attrs.tag.is_some() && cx.bean.attrs.content.is_none() && attrs.untagged.is_none();
    spec.add_record(&variant.record, is_internal);
    spec.reshape(keys(variant.keys.apart_from(&variant.name)));
    spec.adapter = adapters::adapter(cx, Owner::Variant(position, variant));
    spec.reshape(attrs.from_serde.skip.read.map(|_| quote!(is_unread: true,)));
    spec.add(attrs.other.map(|_| quote!(is_other: true,)));
    spec.finish(false)
}

/// `PropertySpec::member`.
pub(super) fn of_field(cx: &Context<'_>, field: &Field) -> Option<TokenStream> {
    let (attrs, ty) = (&field.attrs, &field.ty);
    let mut spec = TokenStream::from_iter(keys(field.keys.apart_from(&field.name)));
    spec.extend(attrs.skip_serializing_if.as_ref().map(|test| {
        let test = call(test, &[quote!(__value)]);
        quote!(is_omitted: __b::Some(|__value| { let __value = __b::cast::<#ty>(__value); #test }),)
    }));
    let has_default = attrs.default.is_some() || cx.bean.attrs.default.is_some();
    spec.extend(
        (attrs.from_serde.with.read.is_some() && !has_default && attrs.flatten.is_none())
            .then(|| quote!(is_required: true,)),
    );
    // An opaque field has its functions in its model.
    let adapter = adapters::adapter(cx, Owner::Field(field)).filter(|_| attrs.opaque.is_none());
    spec.extend(adapter.map(|adapter| quote!(adapter: #adapter,)));
    (!spec.is_empty())
        .then(|| quote!(member: const { &__b::MemberSpec { #spec ..__b::MemberSpec::PLAIN } },))
}

fn keys(keys: Option<[&str; 2]>) -> Option<TokenStream> {
    keys.map(|[written, read]| quote!(keys: __b::Some([#written, #read]),))
}
