//! The syntax of serde's attributes.

use proc_macro2::{Ident, TokenStream};
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Meta, Result, Token, WherePredicate};

use crate::errors::Errors;
use crate::input::tokens::replace_self;
use crate::input::values::{FromMeta, Text, Word};

/// What serde can be told once for serializing and once for deserializing.
#[derive(Clone, Copy)]
pub(crate) struct Both<T> {
    pub(crate) written: Option<T>,
    pub(crate) read: Option<T>,
}

impl<T> Default for Both<T> {
    fn default() -> Self {
        Self {
            written: None,
            read: None,
        }
    }
}

impl<T> Both<T> {
    pub(crate) fn is_some(&self) -> bool {
        self.written.is_some() || self.read.is_some()
    }

    /// For each direction this, or else `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            written: self.written.or(other.written),
            read: self.read.or(other.read),
        }
    }
}

/// One attribute.
pub(super) struct Item<'a> {
    pub(super) name: Ident,
    pub(super) meta: Meta,
    own_name: &'a TokenStream,
}

pub(super) fn parse<'a>(
    attributes: &[Attribute],
    own_name: &'a TokenStream,
    errors: &mut Errors,
) -> Vec<Item<'a>> {
    let lists = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("serde"));
    let parsed = lists.filter_map(|attribute| {
        list(&attribute.meta, own_name)
            .map_err(|error| errors.push(error))
            .ok()
    });
    parsed.flatten().collect()
}

fn list<'a>(meta: &Meta, own_name: &'a TokenStream) -> Result<Vec<Item<'a>>> {
    let metas = meta
        .require_list()?
        .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)?;
    metas
        .into_iter()
        .map(|meta| {
            Ok(Item {
                name: meta.path().require_ident()?.clone(),
                meta,
                own_name,
            })
        })
        .collect()
}

pub(super) fn contradiction(name: &Ident, own: &str) -> String {
    format!("this `{name}` contradicts `{own}` in `#[bean(…)]`; remove one of the two")
}

impl Item<'_> {
    pub(super) fn word(&self) -> Result<Word> {
        Word::from_meta(&self.meta)
    }

    pub(super) fn text(&self) -> Result<Text> {
        Text::from_meta(&self.meta)
    }

    fn parsed<T>(&self, parser: impl Parser<Output = T>) -> Result<T> {
        parser.parse2(replace_self(self.text()?.0.parse()?, self.own_name))
    }

    /// A path or a type, in quotes.
    pub(super) fn code<T: Parse>(&self) -> Result<T> {
        self.parsed(T::parse)
    }

    pub(super) fn predicates(&self) -> Result<Vec<WherePredicate>> {
        self.parsed(Punctuated::<_, Token![,]>::parse_terminated)
            .map(Vec::from_iter)
    }

    pub(super) fn function_or_word(&self) -> Result<Option<Expr>> {
        match self.meta {
            Meta::Path(_) => Ok(None),
            _ => self.code().map(Some),
        }
    }

    /// `name = "…"`, or `name(serialize = "…", deserialize = "…")`.
    pub(super) fn both<T>(
        &self,
        both: &mut Both<T>,
        read: impl Fn(&Self) -> Result<T>,
    ) -> Result<()> {
        if !matches!(self.meta, Meta::List(_)) {
            return self
                .once(&mut both.written, read(self)?)
                .and_then(|()| self.once(&mut both.read, read(self)?));
        }
        list(&self.meta, self.own_name)?
            .iter()
            .try_for_each(|half| match &*half.name.to_string() {
                "serialize" => half.once(&mut both.written, read(half)?),
                "deserialize" => half.once(&mut both.read, read(half)?),
                _ => Err(Error::new(
                    half.name.span(),
                    "expected `serialize` or `deserialize`",
                )),
            })
    }

    pub(super) fn once<T>(&self, place: &mut Option<T>, value: T) -> Result<()> {
        match place.replace(value) {
            None => Ok(()),
            Some(_) => Err(Error::new(
                self.name.span(),
                format!("`{}` says this a second time; remove one", self.name),
            )),
        }
    }

    /// Puts in what `#[bean(…)]` may have said already.
    pub(super) fn agree<T: PartialEq>(&self, own: &mut Option<T>, value: T) -> Result<()> {
        self.refuse_if(
            own.as_ref().is_some_and(|own| *own != value),
            &self.name.to_string(),
        )?;
        *own = Some(value);
        Ok(())
    }

    pub(super) fn refuse_if(&self, is_contradicted: bool, own: &str) -> Result<()> {
        match is_contradicted {
            true => Err(Error::new(self.name.span(), contradiction(&self.name, own))),
            false => Ok(()),
        }
    }
}
