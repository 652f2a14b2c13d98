//! The versions of types, as documents give them.

use alloc::format;
use core::fmt::Display;

use crate::error::{Error, ErrorKind, Message, Result};
use crate::model::{
    Form, MetaBean, MetaProperty, Style, VERSION_KEY, Versioning, View, simple_name,
};
use crate::value::Value;

#[doc(hidden)]
impl MetaBean {
    /// The version that a document gives for this type, as `found` spells it. `number` is `None`
    /// if that is no whole number.
    pub fn check_version(&self, number: Option<u32>, found: impl Display) -> Result<u32> {
        match number {
            Some(newer) if newer > self.version() => Err(Error::newer_version(self, newer)),
            Some(version @ 1..) => Ok(version),
            _ => Err(Error::bad_version(found)),
        }
    }

    /// Whether a document of version `from` has to pass `migrate`.
    #[inline]
    pub fn migrates(&self, from: u32) -> bool {
        from < self.version() && self.spec.migrate.is_some()
    }

    /// Refuses a version that needs `migrate`, for values that have no names or have been read.
    pub(crate) fn refuse_older(&self, found: u32) -> Result<()> {
        if !self.migrates(self.check_version(Some(found), found)?) {
            return Ok(());
        }
        let expected = format_args!(
            "version {}, since these values cannot be migrated",
            self.version()
        );
        Err(Error::expected(
            ErrorKind::Conversion,
            expected,
            format_args!("version {found}"),
        ))
    }

    /// The version that `given` is. Where text may be a number, it may be text.
    pub fn version_in(&self, given: &Value, is_exact: bool) -> Result<u32> {
        let parsed = || given.as_str().filter(|_| !is_exact)?.parse().ok();
        self.check_version(
            given.whole_number().or_else(parsed),
            View::of(given).describe(),
        )
    }

    /// The key under which `object` gives this type's version. A `Value` keeps that as a member, since
    /// only a type can tell a bean from a map that has such a key.
    pub(crate) fn version_key_in(&self, object: &Value) -> Option<&'static str> {
        let key = [self.form.version_key(), VERSION_KEY]
            .into_iter()
            .find(|key| object.get(key).is_some())?;
        let is_own = match self.style() {
            _ if self.has_version_member() => self.member(key).is_none(),
            Style::Transparent => false,
            // TOML leaves out contents that are null.
            style if self.version() > 1 && object.entries().count() == 1 => match self.stored() {
                [only] => style == Style::Newtype && only.model().is_optional(),
                _ => style == Style::Unit,
            },
            _ => object.entries().count() == 2 && object.get(self.name()).is_some(),
        };
        is_own.then_some(key)
    }

    /// Whether a version, if the type has one or comes to have one, is among its members.
    pub fn has_version_member(&self) -> bool {
        Form::new(self.style(), 2, self.form.spec).versioning == Versioning::Member
    }

    /// The error for an object that has the version and something other than the type's name.
    #[cold]
    pub fn not_an_envelope(&self) -> Error {
        let expected = format!(
            "only `{}` beside `{}`",
            self.name(),
            self.form.version_key()
        );
        Error::expected(ErrorKind::TypeMismatch, expected, "another member")
    }

    /// Leaves of such an object what serde would have written.
    pub(crate) fn strip_version(&self, object: &mut Value, key: &str) {
        object.remove(key);
        if !self.has_version_member() {
            *object = object.remove(self.name()).unwrap_or_default();
        }
    }

    /// Takes the version out of a plain `document`, and migrates it from that. One that has none is of
    /// the first version, unless it `is_current`.
    pub fn bring_up_to_date(&self, document: &mut Value, is_current: bool) -> Result<()> {
        let key = self.version_key_in(document);
        let from = match key.and_then(|key| document.get(key)) {
            Some(given) => self.version_in(given, false)?,
            None if is_current => self.version(),
            None => 1,
        };
        key.into_iter()
            .for_each(|key| self.strip_version(document, key));
        self.upgrade(document, from)
    }

    /// Runs `migrate`, if there is one and `value` is older.
    pub(crate) fn upgrade(&self, value: &mut Value, from: u32) -> Result<()> {
        let Some(migrate) = self.spec.migrate.filter(|_| self.migrates(from)) else {
            return Ok(());
        };
        migrate(value, from).map_err(|why| {
            let name = simple_name(self.name());
            let start = format_args!("cannot migrate {name} from version {from}: ");
            // There is no telling where an older document has its secrets, or which `why` quotes.
            let has_secret = |p: &MetaProperty| p.is_secret() || p.model().holds_secret();
            Error::of(ErrorKind::Conversion, Message::showing(start, why))
                .masked_if(self.all_properties().any(has_secret))
        })
    }
}

#[doc(hidden)]
impl Error {
    /// For a document that a later version of the program wrote.
    #[cold]
    pub fn newer_version(meta: &MetaBean, found: u32) -> Self {
        let expected = format!(
            "version {} of {} or an older one",
            meta.version(),
            simple_name(meta.name())
        );
        Self::expected(ErrorKind::Conversion, expected, format!("version {found}"))
    }

    /// For a version that is not a whole number from 1.
    #[cold]
    fn bad_version(found: impl Display) -> Self {
        Self::expected(
            ErrorKind::Conversion,
            "a whole number from 1 as the version",
            found,
        )
    }
}
