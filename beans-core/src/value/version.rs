//! The versions of types, as documents give them.

use alloc::format;

use super::{Data, Value};
use crate::error::{Error, ErrorKind, Message, Result};
use crate::model::{MetaBean, MetaProperty, Style, View, simple_name};

/// The member of a plain JSON object that holds the version. A `Value` keeps it as a member, since
/// only a type can tell a bean from a map that has such a key.
pub const VERSION_KEY: &str = "@version";

impl MetaBean {
    /// Whether `object`, in the place of this type, gives this type's version by [`VERSION_KEY`].
    /// Anything but a struct with named fields is then wrapped, under the type's name.
    fn is_versioned_by(&self, object: &Value) -> bool {
        object.get(VERSION_KEY).is_some()
            && match self.style() {
                Style::Named => self.position(VERSION_KEY).is_none(),
                Style::Transparent => false,
                _ => object.entries().count() == 2 && object.get(self.name()).is_some(),
            }
    }

    /// The version of this type that `value` was written with.
    pub(super) fn version_of(&self, value: &Value) -> Result<Option<u32>> {
        let Some(version) = value
            .get(VERSION_KEY)
            .filter(|_| self.is_versioned_by(value))
        else {
            return Ok(None);
        };
        let number = match &version.data {
            Data::Leaf(scalar) => scalar.integer().and_then(|number| number.fit()),
            _ => None,
        };
        match number {
            Some(1..) => Ok(number),
            _ => Err(Error::bad_version(View::of(version).describe())),
        }
    }

    /// Leaves of such an object what serde would have written.
    pub(super) fn strip_version(&self, object: &mut Value) {
        object.remove(VERSION_KEY);
        if self.style() != Style::Named {
            *object = object.remove(self.name()).unwrap_or_default();
        }
    }

    /// Runs `migrate`, if there is one and `value` is older.
    pub(super) fn upgrade(&self, value: &mut Value, from: u32) -> Result<()> {
        let Some(migrate) = self.spec.migrate.filter(|_| from < self.version()) else {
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
    pub fn bad_version(found: impl core::fmt::Display) -> Self {
        Self::expected(
            ErrorKind::Conversion,
            "a whole number from 1 as the version",
            found,
        )
    }
}
