//! Turns a `Value` into a bean: by the type that the value knows of, or else as a document.

use super::cow::CowValue;
use super::source::ValueSource;
use super::type_names::{names_inner_bean, variant_for_leaf, variant_for_type};
use crate::build::Target;
use crate::document::Source;
use crate::document::read::{Reading, read_bean};
use crate::error::{Error, Result};
use crate::model::{Flags, Header, MetaBean, MetaProperty, Scalar, Style, View};
use crate::value::{Data, Table, Value};

impl Target<'_> {
    /// Migrates a value that is older than its type.
    pub(super) fn versioned(
        self,
        meta: &MetaBean,
        value: CowValue<'_>,
        reading: &mut Reading,
    ) -> Result<()> {
        if reading.is_by_place
            && meta.form.spec.version_field.is_some()
            && value.as_list().is_some()
        {
            return self.after_version(meta, &value, reading);
        }
        match self.version_of(meta, &value, reading)? {
            (None, from) if !meta.migrates(from) => self.bean_from(meta, value, reading),
            (key, from) => value.change(|value| {
                key.into_iter()
                    .for_each(|key| meta.strip_version(value, key));
                self.migrated(meta, value, from, reading)
            }),
        }
    }

    /// Reads a list that starts with a `version_field`.
    #[inline(never)]
    fn after_version(self, meta: &MetaBean, list: &Value, reading: &Reading) -> Result<()> {
        let Some([version, rest @ ..]) = list.as_list() else {
            return Err(self.unfit(list));
        };
        meta.refuse_older(meta.version_in(version, true)?)?;
        let rest = match rest {
            _ if meta.has_version_member() => rest.iter().cloned().collect(),
            [contents] => contents.clone(),
            _ => return Err(meta.not_an_envelope()),
        };
        self.current_document(meta, rest, &mut reading.of_copy()?)
    }

    /// The version of `value`, and the key of the member that gives it.
    fn version_of(
        &self,
        meta: &MetaBean,
        value: &Value,
        reading: &Reading,
    ) -> Result<(Option<&'static str>, u32)> {
        let key = meta.version_key_in(value);
        let is_inner = |header: &Header| {
            let name = value.type_name().filter(|_| header.variant.is_none());
            header.version > 1 && name.is_some_and(|name| names_inner_bean(meta, name))
        };
        let is_arranged = value.is_arranged();
        let from = match (key.and_then(|key| value.get(key)), value.header()) {
            (Some(given), _) => meta.version_in(given, reading.is_exact)?,
            // A form of its own may show the bean inside, which then has the header.
            (_, Some(header))
                if !is_inner(header)
                    && (value.is_a(meta)
                        || (header.version > 1
                            && (is_arranged || !meta.form.spec.is_reshaped))) =>
            {
                header.version
            }
            _ => reading.unversioned(meta),
        };
        // The header of a wrapper's or an enum's value may be that of the bean inside.
        let is_copy = value.is_a(meta) && value.header().is_some_and(|header| header.declared);
        // Where a dialect arranges beans, it may be that of a flattened one.
        let may_be_inherited = is_arranged && meta.form.spec.has_inline && meta.version() == 1;
        let is_own =
            is_copy || (meta.style() != Style::Enum && !self.is_wrapper() && !may_be_inherited);
        match from > meta.version() && is_own {
            true => Err(Error::newer_version(meta, from)),
            false => Ok((key, from)),
        }
    }

    /// Converts a copy of a part of the document, which is of version `from` and no longer says so.
    pub(in crate::document) fn migrated(
        self,
        meta: &MetaBean,
        value: &mut Value,
        from: u32,
        reading: &Reading,
    ) -> Result<()> {
        meta.upgrade(value, from)?;
        self.bean_from(meta, CowValue::Owned(value), &mut reading.of_copy()?)
    }

    /// Converts the contents of a bean whose version has been dealt with.
    pub(crate) fn current_document(
        self,
        meta: &MetaBean,
        mut value: Value,
        reading: &mut Reading,
    ) -> Result<()> {
        self.bean_from(meta, CowValue::Owned(&mut value), reading)
    }

    /// Reads a value that knows nothing of this type.
    #[inline(never)]
    fn read_document(self, meta: &MetaBean, value: &Value, reading: &mut Reading) -> Result<()> {
        if !reading.is_plain && !value.is_plain() {
            let (plain, reading) = (View::of(value).to_plain()?, &mut reading.of_copy()?);
            reading.is_plain = true;
            return read_bean(ValueSource::new(&plain, reading).erased(), self, meta);
        }
        let was_plain = core::mem::replace(&mut reading.is_plain, true);
        let read = read_bean(ValueSource::new(value, reading).erased(), self, meta);
        reading.is_plain = was_plain;
        read
    }

    fn bean_from(self, meta: &MetaBean, value: CowValue<'_>, reading: &mut Reading) -> Result<()> {
        match meta.style() {
            _ if value.is_document_of(meta, reading) => self.read_document(meta, &value, reading),
            Style::Transparent => self.newtype_from(value, reading),
            Style::Enum => self.variant_from(meta, value, reading),
            Style::Newtype if !value.shows_newtype(meta) => self.newtype_from(value, reading),
            _ => self.properties_from(meta, value, reading),
        }
    }

    fn newtype_from(self, value: CowValue<'_>, reading: &mut Reading) -> Result<()> {
        let is_for_option = matches!(value.data, Data::Null | Data::Some(_));
        self.inner_until(
            |model| is_for_option && model.is_optional(),
            |target| target.convert(value, reading),
        )
    }

    fn variant_from(
        self,
        meta: &MetaBean,
        mut value: CowValue<'_>,
        reading: &mut Reading,
    ) -> Result<()> {
        if let Some((name, _)) = value.header().and_then(|header| header.variant.as_ref()) {
            let variant = self.variant(name)?;
            return self.properties_from(variant, value, reading);
        }
        let default = meta.variants().find(|variant| variant.spec.default);
        if let Data::Leaf(leaf) = &value.data {
            match (variant_for_leaf(meta, value.type_name(), leaf), leaf) {
                (Some(variant), _) => {
                    let mut payload = Value::leaf(leaf.borrowed());
                    payload.dialect = value.dialect;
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
        let (variant, contents) = match (named, value.table().and_then(Table::only)) {
            (Some(variant), _) => (variant?, value),
            // `{"Variant": contents}`, as in plain JSON.
            (None, Some(row))
                if let Some(name) = row.key.as_str()
                    && (default.is_none() || meta.variant(name).is_some()) =>
            {
                (self.variant(name)?, value.part(0))
            }
            _ => (default.ok_or_else(|| self.unfit(&value))?, value),
        };
        match variant.style() {
            Style::Newtype => self.bean(variant, |properties| {
                properties.read(0, |target| target.convert(contents, reading))
            }),
            _ => self.properties_from(variant, contents, reading),
        }
    }

    /// Converts the value of a property that has `java`.
    #[inline(never)]
    fn declared_from(
        self,
        property: &MetaProperty,
        value: CowValue<'_>,
        reading: &mut Reading,
    ) -> Result<()> {
        let Some(reshape) = value.dialect.and_then(|dialect| dialect.declared) else {
            return self.convert(value, reading);
        };
        let model = self.model;
        let value = reshape(
            value.change(core::mem::take),
            property,
            &mut self.gate.unspelt,
        );
        self.own_document(value.map_err(|error| model.mask_unread(error))?, reading)
    }

    /// Lets the dialect of a bean, which then has no more to say of it, arrange its rows.
    #[inline(never)]
    fn arranged_from(
        self,
        active: &MetaBean,
        value: CowValue<'_>,
        reading: &mut Reading,
    ) -> Result<()> {
        let mut bean = value.change(core::mem::take);
        if let Some(arrange) = bean.dialect.and_then(|dialect| dialect.arranged) {
            bean = arrange(bean, self.model.meta_bean().unwrap_or(active), active)?;
        }
        bean.dialect = None;
        self.properties_from(active, CowValue::Owned(&mut bean), reading)
    }

    fn properties_from(
        self,
        active: &MetaBean,
        mut value: CowValue<'_>,
        reading: &mut Reading,
    ) -> Result<()> {
        // A format may not tell a bean of one property from a list of one element.
        let is_lone = active.style() == Style::Named && matches!(value.as_list(), Some([_]));
        if (active.form.spec.is_declared || is_lone) && value.is_arranged() {
            return self.arranged_from(active, value, reading);
        }
        let len = match (&value.data, value.table()) {
            (_, Some(table)) => table.len(),
            (Data::List(elements), _) if active.style() != Style::Named => elements.len(),
            (Data::Null, _) if active.stored().is_empty() => 0,
            _ if value.is_blank() => 0,
            _ => return Err(self.unfit(&value)),
        };
        self.bean(active, |properties| {
            for place in 0..len {
                let (index, is_secret) = match value.table().map(|table| &table[place]) {
                    Some(row) => (
                        properties.find(&View::of(&row.key).key_text())?,
                        row.flags.has(Flags::SECRET),
                    ),
                    None => (Some(place), false),
                };
                if let Some(index) = index {
                    let result =
                        properties.read(index, |target| match active.stored()[index].spec.java {
                            None => target.convert(value.part(place), reading),
                            Some(_) => target.declared_from(
                                &active.stored()[index],
                                value.part(place),
                                reading,
                            ),
                        });
                    result.map_err(|error| error.masked_if(is_secret))?;
                }
            }
            Ok(())
        })
    }
}

impl Value {
    fn is_arranged(&self) -> bool {
        self.dialect
            .is_some_and(|dialect| dialect.arranged.is_some())
    }

    /// Whether it is to be read by the form of `meta`, and not by what it knows of its own type.
    fn is_document_of(&self, meta: &MetaBean, reading: &Reading) -> bool {
        let is_typed = self.header().is_some_and(|header| header.declared);
        let follows_structure = reading.follows_structure
            || self
                .dialect
                .is_some_and(|dialect| dialect.follows_structure);
        !follows_structure
            && match meta.form.spec.is_declared {
                true => !(is_typed && self.is_a(meta)),
                false => reading.is_exact && !is_typed && self.type_name().is_none(),
            }
    }

    /// Whether it is the newtype `meta` itself, and not just what that holds.
    fn shows_newtype(&self, meta: &MetaBean) -> bool {
        (self.is_a(meta) && !matches!(self.data, Data::Leaf(_)))
            || self
                .header()
                .is_some_and(|header| header.style == Style::Newtype && header.variant.is_none())
    }
}
