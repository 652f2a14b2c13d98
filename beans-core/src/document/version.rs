//! The versions of types, as documents give them.

use alloc::format;
use core::fmt::Display;

use crate::error::{Error, ErrorKind, Message, Result};
use crate::model::{MetaBean, MetaProperty, Style, VERSION_KEY, View, simple_name};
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

    /// The version of this type that `object` gives by [`VERSION_KEY`]. A `Value` keeps that as a
    /// member, since only a type can tell a bean from a map that has such a key.
    pub(crate) fn version_of(&self, object: &Value) -> Result<Option<u32>> {
        let is_own = match self.style() {
            Style::Named => self.position(VERSION_KEY).is_none(),
            Style::Transparent => false,
            _ => object.entries().count() == 2 && object.get(self.name()).is_some(),
        };
        let Some(version) = object.get(VERSION_KEY).filter(|_| is_own) else {
            return Ok(None);
        };

        self.check_version(version.whole_number(), View::of(version).describe())
            .map(Some)
    }

    /// Leaves of such an object what serde would have written.
    pub(crate) fn strip_version(&self, object: &mut Value) {
        object.remove(VERSION_KEY);
        if self.style() != Style::Named {
            *object = object.remove(self.name()).unwrap_or_default();
        }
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
    pub fn bad_version(found: impl Display) -> Self {
        Self::expected(
            ErrorKind::Conversion,
            "a whole number from 1 as the version",
            found,
        )
    }
}
