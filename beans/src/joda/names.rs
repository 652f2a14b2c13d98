//! How a document spells type names.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use std::collections::HashMap;

use beans_core::__private::formats::Excerpt;

use crate::joda::unfit;
use crate::{Error, ErrorKind, Model, Modeled, Result};

/// What the binary format has room for. It also bounds what a short name can expand to.
const LONGEST: usize = 255;

/// Stands between an enum and its variant, where Java's polymorphism cannot name the variant.
pub(super) const SCOPE: &str = "::";

/// Starts the type names that are kept for this library. Only `@some` is in any document so far.
pub(super) const RESERVED: char = '@';

/// Java's name for `byte[]`.
pub(super) const BYTES: &str = "[B";

/// The model of a Java type that has a Rust counterpart.
#[inline]
pub(super) fn basic_model(name: &str) -> Option<&'static Model> {
    Some(match name {
        "String" => String::model(),
        "Boolean" => bool::model(),
        "Character" => char::model(),
        "Byte" => i8::model(),
        "Short" => i16::model(),
        "Integer" => i32::model(),
        "Long" => i64::model(),
        "Float" => f32::model(),
        "Double" => f64::model(),
        _ => return None,
    })
}

/// Whether it is the name of an array of primitives, such as [`BYTES`].
#[inline]
pub(super) fn is_array(name: &str) -> bool {
    name.starts_with('[')
}

/// Whether it is one of the leaves that Joda-Beans names without a package.
#[inline]
pub(super) fn is_basic(name: &str) -> bool {
    const OTHERS: [&str; 7] = [
        "BigInteger",
        "BigDecimal",
        "Locale",
        "Class",
        "UUID",
        "URI",
        "File",
    ];
    basic_model(name).is_some() || OTHERS.contains(&name) || is_array(name)
}

/// The error for a type name that starts with [`RESERVED`].
#[cold]
#[inline]
pub(super) fn reserved(name: &str) -> Error {
    let expected = "a type name that does not start with `@`, which is reserved";
    unfit(expected, format_args!("`{}`", Excerpt(name)))
}

/// The short names that a document has introduced so far.
///
/// A writer keeps the very table that a reader will have, and shortens a name only if that table
/// gives it back.
#[derive(Default)]
pub(super) struct Names {
    /// The root's package, with its last dot.
    package: String,
    known: HashMap<String, String>,
}

impl Names {
    /// Lets the types in the package of the root go by their short names.
    #[inline]
    pub(super) fn set_root(&mut self, name: &str) {
        let end = name.rfind('.').map_or(0, |dot| dot + 1);
        self.package = name[..end].into();
    }

    /// The full name of a class in the root's package.
    #[inline]
    pub(super) fn in_package(&self, name: &str) -> String {
        [&self.package, name].concat()
    }

    /// The full name for a spelling, which a reader has just met.
    #[inline]
    pub(super) fn read(&mut self, spelling: &str) -> Result<String> {
        if spelling.len() > LONGEST {
            let expected = format_args!("a type name of at most {LONGEST} bytes");
            return Err(Error::expected(
                ErrorKind::Limit,
                expected,
                Excerpt(spelling),
            ));
        }
        let full = self.meaning(spelling).into_owned();
        let short = spelling.rsplit(['.', '$']).next().unwrap_or(spelling);
        let short = if is_short(spelling) { spelling } else { short };
        if is_short(short) && !self.known.contains_key(short) {
            self.known.insert(short.into(), full.clone());
        }
        Ok(full)
    }

    /// The spelling for a name, which a writer is about to write. A name with no package may be
    /// read with one, and `fits` says whether that would do.
    pub(super) fn write<'n>(
        &mut self,
        name: &'n str,
        fits: impl FnOnce(&str) -> bool,
    ) -> Result<Cow<'n, str>> {
        let in_package = name.strip_prefix(&self.package);
        let spelling = [in_package, name.rsplit(['.', '$']).next()]
            .into_iter()
            .flatten()
            .filter(|short| short.starts_with(|c: char| c.is_ascii()))
            .chain([name])
            .find(|spelling| self.meaning(spelling) == name);
        let spelling = match spelling {
            Some(spelling) => spelling.into(),
            None if is_short(name) && fits(&self.meaning(name)) => name.into(),
            None => Cow::Owned(format!(".{name}")),
        };
        self.read(&spelling)?;
        Ok(spelling)
    }

    #[inline]
    fn meaning<'a>(&'a self, spelling: &'a str) -> Cow<'a, str> {
        if !is_short(spelling) {
            return spelling.strip_prefix('.').unwrap_or(spelling).into();
        }
        match self.known.get(spelling) {
            Some(full) => full.into(),
            None if self.package.is_empty() => spelling.into(),
            None => self.in_package(spelling).into(),
        }
    }
}

/// Whether a spelling leaves its package to the table. Java asks whether it starts with a capital,
/// which changes with Unicode. So any start outside ASCII counts here, and no writer relies on it.
#[inline]
fn is_short(spelling: &str) -> bool {
    spelling.starts_with(|c: char| c.is_ascii_uppercase() || !c.is_ascii())
        && !spelling.contains(['.', ':'])
        && !is_basic(spelling)
}
