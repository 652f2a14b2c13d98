//! Turns an item into the tree.

use std::collections::HashSet;
use std::mem::take;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Expr, Fields, Member, Meta};

use super::attrs::{self, Attrs, FieldAttrs, TypeAttrs, VariantAttrs};
use super::case::Case;
use super::names::{self, Keys, Named};
use super::serde::{Both, SerdeReader};
use super::ty::is_phantom;
use super::values::{Switch, Word};
use super::{Bean, Body, Field, Record, Style, Variant, possible, tokens};
use crate::errors::Errors;

/// Gives `None` for an item that no code can be written for.
pub(crate) fn read(item: TokenStream, errors: &mut Errors) -> Option<Bean> {
    let mut words = HashSet::new();
    tokens::for_each_ident(item.clone(), &mut |word| {
        words.insert(word.unraw().to_string());
    });
    let input = parse(item, words.contains("Self"))
        .map_err(|error| errors.push(error))
        .ok()?;
    let mut attrs = attrs::read::<TypeAttrs>(&input.attrs, errors);
    let possible = possible::is_possible(&input, &attrs, errors);
    // An opaque type has the document that its own traits give it.
    let (own_name, follows_serde) = (
        &own_name(&input),
        attrs.serde.is_some() && attrs.opaque.is_none(),
    );
    if follows_serde {
        SerdeReader { errors, own_name }.of_type(&input, &mut attrs);
    }
    let mut reader = Reader {
        errors,
        own_name,
        follows_serde,
        of_type: &attrs,
        stored: 0,
    };
    let cases = names::cases(attrs.from_serde.rename_all, attrs.rename_all);
    let body = match input.data {
        Data::Struct(data) => Body::Struct(reader.record(None, data.fields, cases)),
        Data::Enum(data) => Body::Enum(reader.variants(data.variants, cases)),
        Data::Union(_) => return None,
    };
    possible.then(|| Bean {
        ident: input.ident,
        vis: input.vis,
        generics: input.generics,
        docs: docs(&input.attrs),
        attrs,
        body,
        words,
    })
}

fn parse(item: TokenStream, says_self: bool) -> syn::Result<DeriveInput> {
    let input: DeriveInput = syn::parse2(item.clone())?;
    if !says_self {
        return Ok(input);
    }
    syn::parse2(tokens::replace_self(item, &own_name(&input)))
}

/// What `Self` stands for.
fn own_name(input: &DeriveInput) -> TokenStream {
    let (ident, (_, arguments, _)) = (&input.ident, input.generics.split_for_impl());
    let arguments = arguments.as_turbofish();
    quote!(#ident #arguments)
}

struct Reader<'a> {
    errors: &'a mut Errors,
    own_name: &'a TokenStream,
    follows_serde: bool,
    of_type: &'a Attrs<TypeAttrs>,
    stored: usize,
}

impl Reader<'_> {
    fn serde(&mut self) -> Option<SerdeReader<'_>> {
        self.follows_serde.then_some(SerdeReader {
            errors: self.errors,
            own_name: self.own_name,
        })
    }

    fn variants(
        &mut self,
        variants: impl IntoIterator<Item = syn::Variant>,
        cases: Both<Case>,
    ) -> Vec<Variant> {
        let mut variants: Vec<_> = variants
            .into_iter()
            .map(|variant| self.variant(variant, cases))
            .collect();
        if self.follows_serde {
            names::settle(
                variants
                    .iter_mut()
                    .map(|variant| Named {
                        plain: variant.ident.unraw().to_string(),
                        name: &mut variant.name,
                        aliases: &mut variant.attrs.values.alias,
                        serde_aliases: take(&mut variant.attrs.from_serde.aliases),
                    })
                    .collect(),
            );
        }
        variants
    }

    fn variant(&mut self, variant: syn::Variant, cases: Both<Case>) -> Variant {
        let mut attrs = attrs::read::<VariantAttrs>(&variant.attrs, self.errors);
        if let Some(mut serde) = self.serde() {
            serde.of_variant(&variant.attrs, &mut attrs);
        }
        let of_enum = names::cases(
            self.of_type.from_serde.rename_all_fields,
            self.of_type.rename_all_fields,
        );
        let field_cases = names::cases(attrs.from_serde.rename_all, attrs.rename_all).or(of_enum);
        let keys = Keys::new(
            &variant.ident.unraw().to_string(),
            attrs.rename.as_ref(),
            &attrs.from_serde,
            cases,
            Case::of_variant,
        );
        Variant {
            name: keys.written.clone(),
            keys,
            docs: docs(&variant.attrs),
            attrs,
            record: self.record(Some(variant.ident.clone()), variant.fields, field_cases),
            ident: variant.ident,
        }
    }

    fn record(&mut self, variant: Option<Ident>, fields: Fields, cases: Both<Case>) -> Record {
        let style = match fields {
            Fields::Named(_) => Style::Named,
            Fields::Unnamed(_) => Style::Tuple,
            Fields::Unit => Style::Unit,
        };
        let is_newtype = variant.is_none() && style == Style::Tuple && fields.len() == 1;
        let cases = if style == Style::Named {
            cases
        } else {
            Both::default()
        };
        let fields = fields.into_iter().enumerate();
        let mut fields: Vec<_> = fields
            .map(|(i, field)| self.field(i, field, cases, is_newtype))
            .collect();
        if self.follows_serde {
            let stored = fields.iter_mut().filter(|field| field.is_stored());
            names::settle(
                stored
                    .map(|field| Named {
                        plain: field.stem(),
                        name: &mut field.name,
                        aliases: &mut field.attrs.values.alias,
                        serde_aliases: take(&mut field.attrs.from_serde.aliases),
                    })
                    .collect(),
            );
        }
        let style = match &*fields {
            [only] if style == Style::Tuple && only.is_stored() => Style::Newtype,
            // As serde has it.
            [_] if style == Style::Tuple && variant.is_some() => Style::Unit,
            _ => style,
        };
        Record {
            variant,
            style,
            fields,
        }
    }

    fn field(
        &mut self,
        position: usize,
        field: syn::Field,
        cases: Both<Case>,
        is_of_newtype: bool,
    ) -> Field {
        let errors_before = self.errors.count();
        let mut attrs = attrs::read::<FieldAttrs>(&field.attrs, self.errors);
        if let Some(mut serde) = self.serde() {
            serde.of_field(&field.attrs, &mut attrs, is_of_newtype);
            // Serde's derive sees through a struct whose other fields are markers.
            if let Some(Word(span)) = self.of_type.transparent
                && !is_of_newtype
                && is_phantom(&field.ty)
            {
                attrs.values.skip = Some(Word(span));
            }
            if attrs.from_serde.skip.read.is_some() && self.of_type.default.is_none() {
                attrs.values.default.get_or_insert(Switch { value: None });
            }
        }
        let index = self.stored;
        if attrs.skip.is_none() {
            self.stored += 1;
        }
        let plain = field
            .ident
            .as_ref()
            .map_or_else(|| position.to_string(), |ident| ident.unraw().to_string());
        let keys = Keys::new(
            &plain,
            attrs.rename.as_ref(),
            &attrs.from_serde,
            cases,
            Case::of_field,
        );
        Field {
            name: keys.written.clone(),
            keys,
            owner: self.own_name.clone(),
            member: field.ident.map_or_else(|| position.into(), Member::Named),
            vis: field.vis,
            ty: field.ty,
            docs: docs(&field.attrs),
            attrs,
            index,
            misread: self.errors.count() > errors_before,
        }
    }
}

fn docs(attributes: &[Attribute]) -> Vec<Expr> {
    let lines = attributes
        .iter()
        .filter_map(|attribute| match &attribute.meta {
            Meta::NameValue(pair) if pair.path.is_ident("doc") => Some(pair.value.clone()),
            _ => None,
        });
    lines.collect()
}
