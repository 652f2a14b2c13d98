//! Turns a `Value` into any modeled type, through its checks.
//!
//! A `Value` that was read from a document has that format's idea of the shapes: a map may be a
//! bean, a tuple a list, a number text. Each is taken wherever it can mean only one thing.

use super::cow::CowValue;
use super::{Clock, Data, Table, Value, names_inner_bean, variant_for_leaf, variant_for_type};
use crate::Modeled;
use crate::build::{Gate, Target};
use crate::error::{Error, Result};
use crate::model::{Flags, Header, MetaBean, Scalar, Structure, Style, View, simple_name};

impl Value {
    /// Converts to any modeled type. Text is parsed where the type needs it, an older version is
    /// migrated, and every check runs.
    ///
    /// # Errors
    ///
    /// `TypeMismatch` or `Conversion` for a part that does not fit, `UnknownProperty`, and `Invalid`
    /// with every missing property and failed check.
    ///
    /// ```
    /// let texts = beans::Value::from_iter(["7", "9"]);
    /// assert_eq!(texts.to::<Vec<u8>>()?, [7, 9]);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn to<T: Modeled>(&self) -> Result<T> {
        Gate::new().make(T::model(), |target| target.value(self))
    }

    /// Whether it is an [empty element](Self::empty_element), or blank text with the same mark.
    fn is_blank(&self) -> bool {
        let is_blank_text = || self.as_str().is_some_and(|text| text.trim().is_empty());
        self.is_empty_element() || (self.name.as_deref() == Some("") && is_blank_text())
    }

    fn is_empty_element(&self) -> bool {
        self.name.as_deref() == Some("") && self.as_list().is_some_and(<[Self]>::is_empty)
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
        self.convert(CowValue::Borrowed(value))
    }

    /// As [`value`](Self::value), with no copy for `migrate`.
    pub fn own_value(self, mut value: Value) -> Result<()> {
        self.convert(CowValue::Owned(&mut value))
    }

    fn convert(self, mut value: CowValue<'_>) -> Result<()> {
        match (self.structure(), &value.data) {
            (Structure::Dynamic(_), _) => {
                self.put(value.change(core::mem::take));
                Ok(())
            }
            (Structure::Optional(_), Data::Null) => self.none(),
            (Structure::Optional(_), Data::Some(_)) => {
                self.inner(|target| target.convert(value.part(0)))
            }
            (Structure::Optional(_) | Structure::Pointer(_), _) => {
                self.inner(|target| target.convert(value))
            }
            (Structure::Bean(meta), _) => self.versioned(meta, value),
            (Structure::List(_), Data::List(elements)) => self
                .list_of(0..elements.len(), |target, index| {
                    target.convert(value.part(index))
                }),
            (Structure::List(_), Data::Set(table)) => {
                self.list_of(table.rows(), |target, row| target.value(&row.key))
            }
            (Structure::List(_), _) if value.is_blank() => self.list(|_| Ok(false)),
            (Structure::Map(_), _) if value.is_blank() => self.map(|_| Ok(false)),
            (Structure::Map(map), _) => self.map_from(map.is_set(), value),
            (_, Data::Leaf(Scalar::Text(text))) => match value.dialect {
                Some(dialect) => (dialect.text)(self, text),
                None => self.padded_text(text),
            },
            (_, Data::Leaf(scalar)) => self.scalar(scalar),
            _ if value.is_empty_element() => self.text(""),
            (_, Data::Null) => self.none(),
            (_, Data::Bean(_)) if let Some(clock) = Clock::of(self.model) => {
                clock.fill(self, &value)
            }
            _ => Err(self.unfit(&value)),
        }
    }

    fn unfit(&self, value: &Value) -> Error {
        self.mismatch(View::of(value).describe())
    }

    fn map_from(self, is_set: bool, mut value: CowValue<'_>) -> Result<()> {
        let is_pair = |pair: &Value| matches!(pair.as_list(), Some([_, _]));
        let mut places = 0..match (&value.data, value.table()) {
            (Data::Set(table), _) if is_set => {
                let members = table.rows().iter().map(|row| (&row.key, &row.key));
                return self.map_of(members, |target, member| target.value(member));
            }
            (Data::List(elements), _) if is_set || elements.iter().all(is_pair) => elements.len(),
            (_, Some(table)) if !is_set => table.rows().len(),
            _ => return Err(self.unfit(&value)),
        };
        self.map(|entry| {
            let Some(index) = places.next() else {
                return Ok(false);
            };
            if let Some(table) = value.table() {
                entry.key().value(&table.rows()[index].key)?;
                entry.value().convert(value.part(index))?;
            } else if is_set {
                entry.key().convert(value.part(index))?;
            } else {
                entry.key().convert(value.part(index).part(0))?;
                entry.value().convert(value.part(index).part(1))?;
            }
            Ok(true)
        })
    }

    /// Migrates a value that is older than its type.
    fn versioned(self, meta: &MetaBean, value: CowValue<'_>) -> Result<()> {
        let member = meta.version_of(&value)?;
        let is_inner = |header: &Header| {
            let name = value.type_name().filter(|_| header.variant.is_none());
            header.version > 1 && name.is_some_and(|name| names_inner_bean(meta, name))
        };
        let own = value.header().filter(|header| !is_inner(header));
        let from = member.unwrap_or(own.map_or(1, |header| header.version));
        // The header of a wrapper's or an enum's value may be that of the bean inside.
        if from > meta.version() && meta.style() != Style::Enum && !self.is_wrapper() {
            return Err(Error::newer_version(meta, from));
        }
        if member.is_none() && !meta.migrates(from) {
            return self.bean_from(meta, value);
        }
        value.change(|value| {
            if member.is_some() {
                meta.strip_version(value);
            }
            meta.upgrade(value, from)?;
            self.bean_from(meta, CowValue::Owned(value))
        })
    }

    fn bean_from(self, meta: &MetaBean, value: CowValue<'_>) -> Result<()> {
        let header = value.header();
        match meta.style() {
            Style::Transparent => self.newtype_from(value),
            Style::Enum => self.variant_from(meta, value),
            Style::Newtype
                if !((value.is_a(meta) && !matches!(value.data, Data::Leaf(_)))
                    || header
                        .is_some_and(|h| h.style == Style::Newtype && h.variant.is_none())) =>
            {
                self.newtype_from(value)
            }
            _ => self.properties_from(meta, value),
        }
    }

    fn newtype_from(self, value: CowValue<'_>) -> Result<()> {
        let is_for_option = matches!(value.data, Data::Null | Data::Some(_));
        self.inner_until(
            |model| is_for_option && model.is_optional(),
            |target| target.convert(value),
        )
    }

    fn variant_from(self, meta: &MetaBean, mut value: CowValue<'_>) -> Result<()> {
        if let Some((name, _)) = value.header().and_then(|header| header.variant.as_ref()) {
            let variant = self.variant(name)?;
            return self.properties_from(variant, value);
        }
        let default = meta.variants().find(|variant| variant.spec.default);
        if let Data::Leaf(leaf) = &value.data {
            match (variant_for_leaf(meta, value.type_name(), leaf), leaf) {
                (Some(variant), _) => {
                    let payload = Value::leaf(leaf.borrowed());
                    return self.bean(variant, |properties| {
                        properties.read(0, |target| target.value(&payload))
                    });
                }
                _ if default.is_some() && value.is_blank() => {}
                (None, Scalar::Text(name)) => return self.padded_text(name),
                (None, _) => return self.scalar(leaf),
            }
        }
        // The enum's own name selects no variant, unless one holds a bean of that name.
        let named = value.type_name().map(|name| variant_for_type(meta, name));
        let named = named.filter(|named| named.is_ok() || !value.is_a(meta));
        let (variant, contents) = match (named, value.table().map(Table::rows)) {
            (Some(variant), _) => (variant?, value),
            // `{"Variant": contents}`, as in plain JSON.
            (None, Some([row]))
                if let Some(name) = row.key.as_str()
                    && (default.is_none() || meta.variant(name).is_some()) =>
            {
                (self.variant(name)?, value.part(0))
            }
            _ => (default.ok_or_else(|| self.unfit(&value))?, value),
        };
        match variant.style() {
            Style::Newtype => self.bean(variant, |properties| {
                properties.read(0, |target| target.convert(contents))
            }),
            _ => self.properties_from(variant, contents),
        }
    }

    fn properties_from(self, active: &MetaBean, mut value: CowValue<'_>) -> Result<()> {
        let len = match (&value.data, value.table()) {
            (_, Some(table)) => table.rows().len(),
            (Data::List(elements), _) if active.style() != Style::Named => elements.len(),
            (Data::Null, _) if active.stored().is_empty() => 0,
            _ if value.is_blank() => 0,
            _ => return Err(self.unfit(&value)),
        };
        self.bean(active, |properties| {
            for place in 0..len {
                let (index, is_secret) = match value.table().map(|table| &table.rows()[place]) {
                    Some(row) => (
                        properties.find(&View::of(&row.key).key_text())?,
                        row.flags.has(Flags::SECRET),
                    ),
                    None => (Some(place), false),
                };
                if let Some(index) = index {
                    let result = properties.read(index, |target| target.convert(value.part(place)));
                    result.map_err(|error| error.masked_if(is_secret))?;
                }
            }
            Ok(())
        })
    }
}
