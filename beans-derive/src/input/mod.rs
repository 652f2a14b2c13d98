//! The first stage: reads an item into a tree.

mod advice;
mod attrs;
pub(crate) mod case;
pub(crate) mod checks;
mod names;
mod possible;
mod reader;
mod serde;
mod settings;
pub(crate) mod tokens;
pub(crate) mod ty;
pub(crate) mod values;

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::{Expr, Generics, Member, Type, Visibility};

pub(crate) use self::attrs::{Attrs, FieldAttrs, TypeAttrs, VariantAttrs};
pub(crate) use self::names::Keys;
pub(crate) use self::reader::read;
pub(crate) use self::serde::SerdeAttrs;
use self::ty::{Spelling, is_plain_data, spelling};
use self::values::{Derived, Trait, items};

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
    pub(crate) keys: Keys,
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
    /// The type that has it.
    pub(crate) owner: TokenStream,
    pub(crate) name: String,
    pub(crate) keys: Keys,
    pub(crate) vis: Visibility,
    pub(crate) ty: Type,
    pub(crate) docs: Vec<Expr>,
    pub(crate) attrs: Attrs<FieldAttrs>,
    /// Its place among the stored properties of the whole type, counted through all variants.
    pub(crate) index: usize,
    /// An attribute could not be read. It may have been meant to excuse the type from a model.
    pub(crate) misread: bool,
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
        let (plain, case) = (
            derived.method.unraw().to_string(),
            self.attrs
                .from_serde
                .rename_all
                .written
                .or(self.attrs.rename_all),
        );
        case.filter(|_| is_struct)
            .map_or_else(|| plain.clone(), |case| case.of_field(&plain))
    }

    pub(crate) fn has_checks(&self) -> bool {
        self.attrs.validate.is_some()
            || self.attrs.invariant.is_some()
            || self.attrs.from_serde.is_try_from
            || self.fields().any(Field::has_checks)
    }

    /// Whether its fields play no part in its model.
    pub(crate) fn is_leaf(&self) -> bool {
        self.attrs.as_string.is_some() || self.attrs.opaque.is_some()
    }

    pub(crate) fn implements(&self, wanted: Trait) -> bool {
        items(&self.attrs.implement).any(|implement| implement.0 == wanted)
    }

    pub(crate) fn has_builder(&self) -> bool {
        self.attrs.immutable.is_some() || self.attrs.builder.is_some()
    }

    /// Whether the builder and `new` have to be given the field.
    pub(crate) fn requires(&self, field: &Field) -> bool {
        field.is_stored() && !field.is_option() && !self.has_default_for(field)
    }

    /// Whether the field has a value where the builder is given none.
    pub(crate) fn has_default_for(&self, field: &Field) -> bool {
        field.attrs.default.is_some() || field.attrs.adder.is_some() || self.attrs.default.is_some()
    }

    pub(crate) fn has_getters(&self) -> bool {
        self.attrs.immutable.is_some() || self.attrs.accessors.is_some()
    }

    pub(crate) fn has_setter_for(&self, field: &Field) -> bool {
        self.attrs.immutable.is_none()
            && self.attrs.accessors.is_some()
            && field.attrs.read_only.is_none()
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
        self.is_stored()
            && self.attrs.model.is_none()
            && self.attrs.opaque.is_none()
            && !self.misread
    }

    /// Whether it is a property in whose value there may be a bean.
    pub(crate) fn may_hold_beans(&self) -> bool {
        self.is_stored() && !(self.is_modeled() && is_plain_data(&self.ty))
    }

    pub(crate) fn is_option(&self) -> bool {
        matches!(spelling(&self.ty), Spelling::Option(_))
    }

    pub(crate) fn has_checks(&self) -> bool {
        self.is_stored() && !self.attrs.checks.0.is_empty()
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
