//! Reads a list of attributes into a struct that has a field for each.

use proc_macro2::Ident;
use syn::parse::ParseStream;
use syn::{Error, Lit, Meta, MetaList, Result, Token};

use super::values::FromMeta;

/// Where the value of an attribute goes.
pub(super) trait Setting {
    /// Changes nothing if it fails.
    fn set(&mut self, item: &Meta) -> Result<()>;
}

impl<T: FromMeta> Setting for Option<T> {
    fn set(&mut self, item: &Meta) -> Result<()> {
        if self.is_some() {
            return Err(given_twice(name_of(item)?));
        }
        *self = Some(T::from_meta(item)?);
        Ok(())
    }
}

/// An attribute that may be given several times.
impl<T: FromMeta> Setting for Vec<T> {
    fn set(&mut self, item: &Meta) -> Result<()> {
        self.push(T::from_meta(item)?);
        Ok(())
    }
}

pub(super) fn given_twice(name: &Ident) -> Error {
    Error::new(name.span(), format!("`{name}` is given twice; remove one"))
}

/// The attributes of a type, a field or a variant.
pub(super) trait Settings: Default {
    /// Which of the three it is, for a message.
    const PLACE: &str;
    /// The names that each setting goes by.
    const NAMES: &[&[&str]];

    fn setting(&mut self, name: &Ident) -> Option<&mut dyn Setting>;
}

/// Declares a struct of [`Settings`]. Each goes by its field's name, or by those after a `=`.
macro_rules! settings {
    ($name:ident for $place:literal { $($field:ident: $ty:ty $(= $names:expr)?,)* }) => {
        #[derive(Default)]
        pub(crate) struct $name {
            $(pub(crate) $field: $ty,)*
        }

        impl Settings for $name {
            const PLACE: &str = $place;
            const NAMES: &[&[&str]] = &[$(settings!(@names $field $($names)?)),*];

            fn setting(&mut self, name: &Ident) -> Option<&mut dyn Setting> {
                let name = name.to_string();
                let at = Self::NAMES.iter().position(|names| names.contains(&&*name))?;
                [$(&mut self.$field as &mut dyn Setting),*].into_iter().nth(at)
            }
        }
    };
    (@names $field:ident) => { &[stringify!($field)] };
    (@names $field:ident $names:expr) => { &$names };
}

pub(super) use settings;

const NO_NAME: &str = "expected an attribute's name";

pub(super) fn name_of(item: &Meta) -> Result<&Ident> {
    let segments = &item.path().segments;
    match segments.first() {
        Some(only) if segments.len() == 1 => Ok(&only.ident),
        _ => Err(Error::new_spanned(item.path(), NO_NAME)),
    }
}

/// The attributes in a list, up to the first whose end cannot be told.
pub(super) fn parse_list(list: &MetaList) -> Vec<Result<Meta>> {
    let mut items = Vec::new();
    let whole = list.parse_args_with(|input: ParseStream<'_>| {
        while !input.is_empty() {
            let item = match input.parse::<Option<Lit>>()? {
                Some(literal) => Err(Error::new(literal.span(), NO_NAME)),
                None => Ok(input.parse()?),
            };
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
            items.push(item);
        }
        Ok(())
    });
    items.extend(whole.err().map(Err));
    items
}
