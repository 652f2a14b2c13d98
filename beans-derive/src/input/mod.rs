//! The first stage: reads an item into a tree.

mod attrs;
pub(crate) mod case;
mod possible;
pub(crate) mod tokens;
pub(crate) mod ty;
pub(crate) mod values;

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Expr, Fields, Generics, Member, Meta, Type, Visibility};

pub(crate) use self::attrs::{Attrs, FieldAttrs, TypeAttrs, VariantAttrs};
use self::case::Case;
use self::ty::{Spelling, spelling};
use self::values::{Derived, Text, items};

use crate::errors::Errors;

pub(crate) struct Bean {
    pub(crate) ident: Ident,
    pub(crate) vis: Visibility,
    pub(crate) generics: Generics,
    pub(crate) docs: Vec<Expr>,
    pub(crate) attrs: Attrs<TypeAttrs>,
    pub(crate) body: Body,
    /// Every identifier in the item, none of which a generated name may shadow.
    pub(crate) words: HashSet<String>,
}

pub(crate) enum Body {
    Struct(Record),
    Enum(Vec<Variant>),
}

pub(crate) struct Variant {
    pub(crate) ident: Ident,
    pub(crate) name: String,
    pub(crate) docs: Vec<Expr>,
    pub(crate) attrs: Attrs<VariantAttrs>,
    pub(crate) record: Record,
}

/// The fields of a struct or a variant.
pub(crate) struct Record {
    /// The variant, if it is one.
    pub(crate) variant: Option<Ident>,
    pub(crate) style: Style,
    pub(crate) fields: Vec<Field>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Named,
    Tuple,
    Newtype,
    Unit,
}

pub(crate) struct Field {
    pub(crate) member: Member,
    pub(crate) name: String,
    pub(crate) vis: Visibility,
    pub(crate) ty: Type,
    pub(crate) docs: Vec<Expr>,
    pub(crate) attrs: Attrs<FieldAttrs>,
    /// Its place among the stored properties of the whole type, counted through all variants.
    pub(crate) index: usize,
    /// An attribute could not be read. It may have been meant to excuse the type from a model.
    pub(crate) misread: bool,
}

/// Gives `None` for an item that no code can be written for.
pub(crate) fn read(item: TokenStream, errors: &mut Errors) -> Option<Bean> {
    let mut words = HashSet::new();
    tokens::for_each_ident(item.clone(), &mut |word| {
        words.insert(word.unraw().to_string());
    });
    let input = parse(item, words.contains("Self"))
        .map_err(|error| errors.push(error))
        .ok()?;
    let attrs = attrs::read::<TypeAttrs>(&input.attrs, "a type", errors);
    let possible = possible::is_possible(&input, &attrs, errors);
    let mut reader = Reader { errors, stored: 0 };
    let body = match input.data {
        Data::Struct(data) => Body::Struct(reader.record(None, data.fields, attrs.rename_all)),
        Data::Enum(data) => {
            let variants = data.variants.into_iter();
            Body::Enum(variants.map(|v| reader.variant(v, &attrs)).collect())
        }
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
    let ident = &input.ident;
    let (_, arguments, _) = input.generics.split_for_impl();
    let arguments = arguments.as_turbofish();
    syn::parse2(tokens::replace_self(item, &quote!(#ident #arguments)))
}

struct Reader<'a> {
    errors: &'a mut Errors,
    stored: usize,
}

impl Reader<'_> {
    fn variant(&mut self, variant: syn::Variant, of_enum: &TypeAttrs) -> Variant {
        let attrs = attrs::read::<VariantAttrs>(&variant.attrs, "a variant", self.errors);
        let written = variant.ident.unraw().to_string();
        let field_case = attrs.rename_all.or(of_enum.rename_all_fields);
        Variant {
            name: match (&attrs.rename, of_enum.rename_all) {
                (Some(Text(name)), _) => name.value(),
                (None, Some(case)) => case.of_variant(&written),
                (None, None) => written,
            },
            docs: docs(&variant.attrs),
            attrs,
            record: self.record(Some(variant.ident.clone()), variant.fields, field_case),
            ident: variant.ident,
        }
    }

    fn record(&mut self, variant: Option<Ident>, fields: Fields, case: Option<Case>) -> Record {
        let style = match fields {
            Fields::Named(_) => Style::Named,
            Fields::Unnamed(_) => Style::Tuple,
            Fields::Unit => Style::Unit,
        };
        let fields = fields.into_iter().enumerate();
        let fields: Vec<_> = fields
            .map(|(i, field)| self.field(i, field, case))
            .collect();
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

    fn field(&mut self, position: usize, field: syn::Field, case: Option<Case>) -> Field {
        let errors_before = self.errors.count();
        let attrs = attrs::read::<FieldAttrs>(&field.attrs, "a field", self.errors);
        let index = self.stored;
        self.stored += usize::from(attrs.skip.is_none());
        Field {
            name: match (&attrs.rename, &field.ident) {
                (Some(Text(name)), _) => name.value(),
                (None, Some(ident)) => property_name(ident, case),
                (None, None) => position.to_string(),
            },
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

fn property_name(ident: &Ident, case: Option<Case>) -> String {
    let written = ident.unraw().to_string();
    match case {
        Some(case) => case.of_field(&written),
        None => written,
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

impl Bean {
    /// The struct, or each variant.
    pub(crate) fn records(&self) -> Vec<&Record> {
        match &self.body {
            Body::Struct(record) => vec![record],
            Body::Enum(variants) => variants.iter().map(|variant| &variant.record).collect(),
        }
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.records().into_iter().flat_map(|record| &record.fields)
    }

    pub(crate) fn derived(&self) -> impl Iterator<Item = &Derived> {
        items(&self.attrs.derived)
    }

    pub(crate) fn derived_name(&self, derived: &Derived) -> String {
        let is_struct = matches!(self.body, Body::Struct(_));
        property_name(&derived.method, self.attrs.rename_all.filter(|_| is_struct))
    }

    pub(crate) fn has_checks(&self) -> bool {
        self.attrs.validate.is_some() || self.fields().any(Field::has_checks)
    }

    pub(crate) fn has_builder(&self) -> bool {
        self.attrs.immutable.is_some() || self.attrs.builder.is_some()
    }

    pub(crate) fn has_getters(&self) -> bool {
        self.attrs.immutable.is_some() || self.attrs.accessors.is_some()
    }

    pub(crate) fn has_setters(&self) -> bool {
        self.attrs.immutable.is_none() && self.attrs.accessors.is_some()
    }
}

impl Record {
    /// The fields that are properties.
    pub(crate) fn stored(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is_stored())
    }
}

impl Field {
    pub(crate) fn is_stored(&self) -> bool {
        self.attrs.skip.is_none()
    }

    /// Whether its model is its type's own.
    pub(crate) fn is_modeled(&self) -> bool {
        self.is_stored() && self.attrs.model.is_none() && !self.misread
    }

    pub(crate) fn is_option(&self) -> bool {
        matches!(spelling(&self.ty), Spelling::Option(_))
    }

    pub(crate) fn has_checks(&self) -> bool {
        let attrs = &self.attrs;
        self.is_stored()
            && (attrs.not_empty.or(attrs.not_blank).is_some()
                || attrs.range.is_some()
                || attrs.validate.is_some())
    }

    /// What its methods are called, without any `r#`: `street`, or `_0` in a tuple.
    pub(crate) fn stem(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(position) => format!("_{}", position.index),
        }
    }

    /// `set_street`, or `set_0` in a tuple.
    pub(crate) fn method_after(&self, verb: &str) -> String {
        match &self.member {
            Member::Named(ident) => format!("{verb}_{}", ident.unraw()),
            Member::Unnamed(position) => format!("{verb}_{}", position.index),
        }
    }

    /// Where a message about the field points.
    pub(crate) fn span(&self) -> proc_macro2::Span {
        match &self.member {
            Member::Named(ident) => ident.span(),
            Member::Unnamed(_) => syn::spanned::Spanned::span(&self.ty),
        }
    }
}
