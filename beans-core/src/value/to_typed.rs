//! Turns a `Value` into any modeled type, through its checks.
//!
//! A `Value` that was read from a document has that format's idea of the shapes: a map may be a
//! bean, a tuple a list, a number text. Each is taken wherever it can mean only one thing.

use alloc::format;

use super::{Data, Row, Table, Value};
use crate::Modeled;
use crate::build::{Gate, Target};
use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::model::{Flags, Header, MetaBean, Structure, Style, View, simple_name};

impl Value {
    /// Converts to any modeled type. Text is parsed where the type needs it, an older version is
    /// migrated, and every check runs.
    ///
    /// # Errors
    ///
    /// `TypeMismatch` or `Conversion` for a part that does not fit, `UnknownProperty`, and `Invalid`
    /// with every missing property and failed check.
    pub fn to<T: Modeled>(&self) -> Result<T> {
        Gate::new().make(T::model(), |target| target.value(self))
    }

    /// XML writes an empty list, map or bean as it writes empty text.
    fn is_blank(&self) -> bool {
        self.as_str().is_some_and(|text| text.trim().is_empty())
    }

    fn header(&self) -> Option<&Header> {
        match &self.data {
            Data::Bean(bean) => Some(&bean.0),
            _ => None,
        }
    }

    /// Whether it was made from the struct or enum `meta`, or a document names that type.
    fn is_a(&self, meta: &MetaBean) -> bool {
        self.type_name()
            .is_some_and(|name| simple_name(name) == simple_name(meta.name()))
    }
}

impl Target<'_> {
    /// Converts a `Value`, as [`Value::to`] does.
    pub fn value(self, value: &Value) -> Result<()> {
        match (self.structure(), &value.data) {
            (Structure::Dynamic(_), _) => {
                self.put(value.clone());
                Ok(())
            }
            (Structure::Optional(_), Data::Null) => self.none(),
            (Structure::Optional(_), Data::Some(inner)) => self.inner(|target| target.value(inner)),
            (Structure::Optional(_) | Structure::Pointer(_), _) => {
                self.inner(|target| target.value(value))
            }
            (Structure::Bean(meta), _) => self.versioned(meta, value),
            (Structure::List(_), Data::List(elements)) => {
                self.list_of(elements, |target, element| target.value(element))
            }
            (Structure::List(_), Data::Set(table)) => {
                self.list_of(table.rows(), |target, row| target.value(&row.key))
            }
            (Structure::List(_), _) if value.is_blank() => self.list(|_| Ok(false)),
            (Structure::Map(_), _) if value.is_blank() => self.map(|_| Ok(false)),
            (Structure::Map(map), _) => self.map_from(map.is_set(), value),
            (_, Data::Leaf(scalar)) => self.scalar(scalar),
            (_, Data::Null) => self.none(),
            _ => Err(self.unfit(value)),
        }
    }

    fn unfit(&self, value: &Value) -> Error {
        self.mismatch(View::of(value).describe())
    }

    fn map_from(self, is_set: bool, value: &Value) -> Result<()> {
        let convert = |target: Target<'_>, part: &Value| target.value(part);
        match (&value.data, value.table()) {
            (Data::Set(table), _) if is_set => {
                self.map_of(table.rows().iter().map(|row| (&row.key, &row.key)), convert)
            }
            (Data::List(members), _) if is_set => {
                self.map_of(members.iter().map(|member| (member, member)), convert)
            }
            (Data::List(pairs), _) if pairs.iter().all(|pair| as_pair(pair).is_some()) => {
                self.map_of(pairs.iter().filter_map(as_pair), convert)
            }
            (_, Some(_)) if !is_set => self.map_of(value.entries(), convert),
            _ => Err(self.unfit(value)),
        }
    }

    /// Migrates a value that is older than its type.
    fn versioned(self, meta: &MetaBean, value: &Value) -> Result<()> {
        let from = value.header().map_or(1, |header| header.version);
        let migrate = match meta.spec.migrate {
            _ if from > meta.version() && meta.style() != Style::Enum && !self.is_wrapper() => {
                return Err(Error::newer_version(meta, from));
            }
            Some(migrate) if from < meta.version() => migrate,
            _ => return self.bean_from(meta, value),
        };
        let mut upgraded = value.clone();
        migrate(&mut upgraded, from).map_err(|why| {
            let message = format!(
                "cannot migrate {} from version {from}: {why}",
                simple_name(meta.name())
            );
            Error::new(ErrorKind::Conversion, message)
        })?;
        self.bean_from(meta, &upgraded)
    }

    fn bean_from(self, meta: &MetaBean, value: &Value) -> Result<()> {
        let header = value.header();
        match meta.style() {
            Style::Transparent => self.inner(|target| target.value(value)),
            Style::Enum => self.variant_from(meta, value),
            Style::Newtype
                if !(value.is_a(meta)
                    || header
                        .is_some_and(|h| h.style == Style::Newtype && h.variant.is_none())) =>
            {
                self.inner(|target| target.value(value))
            }
            _ => self.properties_from(meta, value),
        }
    }

    fn variant_from(self, meta: &MetaBean, value: &Value) -> Result<()> {
        if let Some((name, _)) = value.header().and_then(|header| header.variant.as_ref()) {
            let variant = self.variant(name)?;
            return self.properties_from(variant, value);
        }
        if let Data::Leaf(scalar) = &value.data {
            return self.scalar(scalar);
        }
        let default = meta.variants().find(|variant| variant.spec.default);
        let (variant, contents) = match (
            value.type_name().filter(|_| !value.is_a(meta)),
            value.table().map(Table::rows),
        ) {
            (Some(name), _) => (variant_for_type(meta, name)?, value),
            // `{"Variant": contents}`, as in plain JSON.
            (
                None,
                Some(
                    [
                        Row {
                            key,
                            value: contents,
                            ..
                        },
                    ],
                ),
            ) if let Some(name) = key.as_str()
                && (default.is_none() || meta.variant(name).is_some()) =>
            {
                (self.variant(name)?, contents)
            }
            _ => (default.ok_or_else(|| self.unfit(value))?, value),
        };
        match variant.style() {
            Style::Newtype => self.bean(variant, |properties| {
                properties.read(0, |target| target.value(contents))
            }),
            _ => self.properties_from(variant, contents),
        }
    }

    fn properties_from(self, active: &MetaBean, value: &Value) -> Result<()> {
        let rows = match (&value.data, value.table()) {
            (_, Some(table)) => table.rows(),
            (Data::List(elements), _) if active.style() != Style::Named => {
                return self.bean(active, |properties| {
                    let mut elements = elements.iter().enumerate();
                    elements.try_for_each(|(index, element)| {
                        properties.read(index, |target| target.value(element))
                    })
                });
            }
            (Data::Null, _) if active.stored().is_empty() => &[],
            _ if value.is_blank() => &[],
            _ => return Err(self.unfit(value)),
        };
        self.bean(active, |properties| {
            for row in rows {
                if let Some(index) = properties.find(&View::of(&row.key).key_text())? {
                    let result = properties.read(index, |target| target.value(&row.value));
                    result.map_err(|error| error.masked_if(row.flags.has(Flags::SECRET)))?;
                }
            }
            Ok(())
        })
    }
}

fn as_pair(value: &Value) -> Option<(&Value, &Value)> {
    match value.as_list()? {
        [key, value] => Some((key, value)),
        _ => None,
    }
}

/// The variant of `enumeration` that holds the bean which a Joda document names: by the bean's
/// full name, or else by the part after the last dot, if that fits only one.
pub fn variant_for_type(enumeration: &MetaBean, type_name: &str) -> Result<&'static MetaBean> {
    let held = |variant: &'static MetaBean| match (variant.style(), variant.stored()) {
        (Style::Newtype, [payload]) => payload
            .model()
            .meta_bean()
            .map_or(variant.name(), MetaBean::name),
        _ => variant.name(),
    };
    let by_full_name = |variant: &&'static MetaBean| held(variant) == type_name;
    let by_simple_name =
        |variant: &&'static MetaBean| simple_name(held(variant)) == simple_name(type_name);
    let tests: [&dyn Fn(&&'static MetaBean) -> bool; 2] = [&by_full_name, &by_simple_name];
    for test in tests {
        let mut fitting = enumeration.variants().filter(test);
        match (fitting.next(), fitting.next()) {
            (Some(variant), None) => return Ok(variant),
            (Some(first), Some(second)) => {
                let expected = format!(
                    "a type name that tells {} from {}",
                    first.name(),
                    second.name()
                );
                return Err(Error::expected(
                    ErrorKind::Conversion,
                    expected,
                    format!("`{}`", Excerpt(type_name)),
                ));
            }
            (None, _) => {}
        }
    }
    enumeration.variant(simple_name(type_name)).ok_or_else(|| {
        let known = enumeration
            .variants()
            .map(|variant| simple_name(held(variant)));
        Error::unknown_variant(
            simple_name(enumeration.name()),
            simple_name(type_name),
            known,
        )
    })
}

impl Error {
    /// For a document that a later version of the program wrote.
    #[doc(hidden)]
    #[cold]
    pub fn newer_version(meta: &MetaBean, found: u32) -> Self {
        let expected = format!(
            "version {} of {} or an older one",
            meta.version(),
            simple_name(meta.name())
        );
        Self::expected(ErrorKind::Conversion, expected, format!("version {found}"))
    }
}
