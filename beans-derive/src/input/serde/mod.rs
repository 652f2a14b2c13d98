//! Reads `#[serde(…)]` for a type that has `#[bean(serde)]`. Each attribute is followed, or is an
//! error where it stands. One that `#[bean(…)]` has too is put there, so later stages see one.

mod derives;
mod items;

use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Attribute, DeriveInput, Expr, Type, WherePredicate, parse_quote};

use self::derives::OwnImpl;
pub(crate) use self::items::Both;
use self::items::Item;
use super::attrs::{Attrs, FieldAttrs, TypeAttrs, VariantAttrs};
use super::case::Case;
use super::values::{Code, FromMeta, Switch, Text, Trait, Word, items};
use crate::errors::Errors;

/// What only serde's attributes can say, in any of their three places.
#[derive(Default)]
pub(crate) struct SerdeAttrs {
    pub(crate) rename: Both<Text>,
    pub(crate) rename_all: Both<Case>,
    pub(crate) rename_all_fields: Both<Case>,
    pub(crate) aliases: Vec<Text>,
    pub(crate) bound: Both<Vec<WherePredicate>>,
    /// `serialize_with` and `deserialize_with`.
    pub(crate) with: Both<Expr>,
    /// `skip_serializing` and `skip_deserializing`.
    pub(crate) skip: Both<Word>,
    /// `into`, and `from` or `try_from`.
    pub(crate) by_way_of: Both<Type>,
    pub(crate) is_try_from: bool,
    /// The type's impls that are neither serde's derive's nor this one's.
    pub(crate) own: Both<OwnImpl>,
    /// The function for a struct's `default`.
    pub(crate) default: Option<Expr>,
    pub(crate) denies_unknown: bool,
    pub(crate) expecting: Option<Text>,
}

impl SerdeAttrs {
    /// Whether the type is known to have its own `Serialize`, and its own `Deserialize`.
    pub(crate) fn has_own(&self) -> [bool; 2] {
        [self.own.written, self.own.read].map(|own| own == Some(OwnImpl::Seen))
    }
}

/// Reads the attributes of one type.
pub(super) struct SerdeReader<'a> {
    pub(super) errors: &'a mut Errors,
    /// What `Self` stands for in a path that is given as text.
    pub(super) own_name: &'a TokenStream,
}

impl SerdeReader<'_> {
    fn each(
        &mut self,
        attributes: &[Attribute],
        place: &str,
        mut follow: impl FnMut(&Item<'_>) -> syn::Result<bool>,
    ) {
        for item in items::parse(attributes, self.own_name, self.errors) {
            let name = &item.name;
            let refusal = match &*name.to_string() {
                "remote" | "getter" => {
                    "a bean describes its own type; give the other type a `model = …`, or mark its field `opaque`"
                }
                "borrow" => "a bean cannot borrow; own the data",
                "variant_identifier" | "field_identifier" => {
                    "such a type is a part of a hand-written `Deserialize`, and has no document of its own"
                }
                _ => match follow(&item) {
                    Ok(true) => continue,
                    Ok(false) => {
                        self.errors
                            .on(name, format!("serde has no `{name}` for {place}"));
                        continue;
                    }
                    Err(error) => {
                        self.errors.push(error);
                        continue;
                    }
                },
            };
            self.errors
                .on(name, format!("`{name}` cannot be followed: {refusal}"));
        }
    }

    pub(super) fn of_type(&mut self, input: &DeriveInput, attrs: &mut Attrs<TypeAttrs>) {
        let (own, serde) = (&mut attrs.values, &mut attrs.from_serde);
        self.each(&input.attrs, "a type", |item| {
            match &*item.name.to_string() {
                "rename" => {
                    item.both(&mut serde.rename, Item::text)?;
                    let is_other = |Text(name): &Text| {
                        own.name.as_ref().is_some_and(|own| {
                            own.0.value().rsplit('.').next() != Some(&name.value())
                        })
                    };
                    item.refuse_if(serde.rename.written.as_ref().is_some_and(is_other), "name")?;
                    own.name = own.name.take().or_else(|| {
                        serde
                            .rename
                            .written
                            .as_ref()
                            .map(|name| Text(name.0.clone()))
                    });
                }
                "rename_all" => cases(item, &mut serde.rename_all, own.rename_all)?,
                "rename_all_fields" => {
                    cases(item, &mut serde.rename_all_fields, own.rename_all_fields)?
                }
                "deny_unknown_fields" => {
                    item.word()?;
                    item.refuse_if(own.ignore_unknown.is_some(), "ignore_unknown")?;
                    serde.denies_unknown = true;
                }
                "tag" => {
                    item.refuse_if(own.untagged.is_some(), "untagged")?;
                    item.agree(&mut own.tag, item.text()?)?;
                }
                "content" => item.agree(&mut own.content, item.text()?)?,
                "untagged" => {
                    item.refuse_if(own.tag.is_some(), "tag")?;
                    own.untagged = Some(item.word()?);
                }
                "transparent" => own.transparent = Some(item.word()?),
                "default" => {
                    serde.default = item.function_or_word()?;
                    item.refuse_if(own.default.is_some() && serde.default.is_some(), "default")?;
                    own.default = Some(Word(item.name.span()));
                }
                "from" | "try_from" => {
                    item.once(&mut serde.by_way_of.read, item.code()?)?;
                    serde.is_try_from = item.name == "try_from";
                }
                "into" => item.once(&mut serde.by_way_of.written, item.code()?)?,
                "bound" => item.both(&mut serde.bound, Item::predicates)?,
                "expecting" => serde.expecting = Some(item.text()?),
                // Nothing here is written against the user's serde.
                "crate" => drop(item.text()?),
                _ => return Ok(false),
            }
            let is_of_shape = ["tag", "content", "untagged", "rename_all", "default"]
                .iter()
                .any(|name| item.name == name);
            item.refuse_if(is_of_shape && own.as_string.is_some(), "as_string")
                .map(|()| true)
        });
        let found = derives::own_impls(input);
        let is_free = |wanted: Trait, by_way_of: &Option<Type>| {
            let is_implemented = items(&own.implement).any(|given| given.0 == wanted);
            !is_implemented && by_way_of.is_none() && own.as_string.is_none()
        };
        serde.own = Both {
            written: found
                .written
                .filter(|_| is_free(Trait::Serialize, &serde.by_way_of.written)),
            read: found
                .read
                .filter(|_| is_free(Trait::Deserialize, &serde.by_way_of.read)),
        };
    }

    pub(super) fn of_variant(&mut self, attributes: &[Attribute], attrs: &mut Attrs<VariantAttrs>) {
        let (own, serde) = (&mut attrs.values, &mut attrs.from_serde);
        self.each(attributes, "a variant", |item| {
            match &*item.name.to_string() {
                "rename_all" => cases(item, &mut serde.rename_all, own.rename_all)?,
                "untagged" => own.untagged = Some(item.word()?),
                "other" => own.other = Some(item.word()?),
                _ => return shared(item, serde, own.rename.as_ref()),
            }
            Ok(true)
        });
    }

    /// Serde's derive writes and reads the field of a newtype struct whatever it is told.
    pub(super) fn of_field(
        &mut self,
        attributes: &[Attribute],
        attrs: &mut Attrs<FieldAttrs>,
        is_of_newtype: bool,
    ) {
        let (own, serde) = (&mut attrs.values, &mut attrs.from_serde);
        let (is_skipped, mut first_written) = (own.skip.is_some(), None);
        self.each(attributes, "a field", |item| {
            let name = item.name.to_string();
            if ![
                "default",
                "skip",
                "skip_serializing",
                "skip_deserializing",
                "bound",
            ]
            .contains(&&*name)
            {
                first_written.get_or_insert(item.name.clone());
            }
            match &*name {
                _ if is_of_newtype && name.starts_with("skip") => {}
                "default" => {
                    let value = item
                        .function_or_word()?
                        .map(|function| parse_quote!(#function()));
                    item.agree(&mut own.default, Switch { value })?;
                }
                "flatten" => own.flatten = Some(item.word()?),
                "skip_serializing_if" => {
                    item.agree(&mut own.skip_serializing_if, Code(item.code()?))?
                }
                _ => return shared(item, serde, own.rename.as_ref()),
            }
            Ok(true)
        });
        match (serde.skip.written, serde.skip.read, first_written) {
            (Some(word), Some(_), _) => {
                *serde = SerdeAttrs::default();
                (own.skip, own.flatten, own.skip_serializing_if) = (Some(word), None, None);
            }
            (.., Some(name)) if is_skipped => {
                self.errors.on(&name, items::contradiction(&name, "skip"))
            }
            // It is masked like a secret.
            (Some(word), ..) => own.secret = Some(word),
            _ => {}
        }
    }
}

/// Follows an attribute that a field and a variant can both have.
fn shared(item: &Item<'_>, serde: &mut SerdeAttrs, own_name: Option<&Text>) -> syn::Result<bool> {
    match &*item.name.to_string() {
        "rename" => {
            item.both(&mut serde.rename, Item::text)?;
            item.refuse_if(
                own_name
                    .zip(serde.rename.written.as_ref())
                    .is_some_and(|(a, b)| a != b),
                "rename",
            )?;
        }
        "alias" => serde.aliases.push(item.text()?),
        "skip" => {
            let word = Some(item.word()?);
            (serde.skip.written, serde.skip.read) = (word, word);
        }
        "skip_serializing" => serde.skip.written = Some(item.word()?),
        "skip_deserializing" => serde.skip.read = Some(item.word()?),
        "serialize_with" => item.once(&mut serde.with.written, item.code()?)?,
        "deserialize_with" => item.once(&mut serde.with.read, item.code()?)?,
        "with" => {
            let module: syn::ExprPath = item.code()?;
            let function = |name: &str| -> Expr {
                let name = syn::Ident::new(name, module.span());
                parse_quote!(#module::#name)
            };
            item.once(&mut serde.with.written, function("serialize"))?;
            item.once(&mut serde.with.read, function("deserialize"))?;
        }
        "bound" => item.both(&mut serde.bound, Item::predicates)?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn cases(item: &Item<'_>, both: &mut Both<Case>, own: Option<Case>) -> syn::Result<()> {
    item.both(both, |item| Case::from_meta(&item.meta))?;
    item.refuse_if(
        own.zip(both.written).is_some_and(|(a, b)| a != b),
        &item.name.to_string(),
    )
}
