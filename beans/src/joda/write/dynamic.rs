//! Writes a `Value`. Nothing declares its types, so the document names whatever a reader could not
//! tell from the tokens.

use beans_core::__private::formats::{Data, Excerpt, Flags, Header, Row, Scalar, View};

use super::bean::{looks_like_collection, qualified};
use super::{Form, Format, Group, Position, Sink, Writer};
use crate::joda::JSON_MARKS;
use crate::joda::names::{BYTES, SCOPE};
use crate::{Error, ErrorKind, Result, Step, Value};

impl<S: Sink> Writer<S> {
    /// `is_object` says that Java declares the place as `Object`, where a collection needs a
    /// metatype. That is not known inside a dynamic bean, which keeps the metatypes that it has.
    pub(super) fn value(
        &mut self,
        place: Position<'_>,
        value: &Value,
        is_object: bool,
    ) -> Result<()> {
        let name = value.type_name();
        match value.data() {
            Data::Null => self.sink.null(place),
            Data::Some(held) => self.some(place, |writer, place| writer.value(place, held, false)),
            Data::Leaf(scalar) => self.undeclared_leaf(place, name, scalar),
            Data::List(elements) => {
                let metatype = name.or(is_object.then_some("List"));
                self.items(place, metatype, elements.iter(), is_object)
            }
            Data::Set(table) => {
                let members = table.rows().iter().map(|row| &row.key);
                self.items(place, name.or(Some("Set")), members, is_object)
            }
            Data::Map(table) => self.entries(
                place,
                name.or(is_object.then_some("Map")),
                table.rows(),
                is_object,
            ),
            Data::Bean(bean) => self.record(place, name, &bean.0, bean.1.rows()),
        }
    }

    /// Writes a leaf whose type nothing declares, as at the root.
    pub(super) fn undeclared_leaf(
        &mut self,
        place: Position<'_>,
        name: Option<&str>,
        scalar: &Scalar<'_>,
    ) -> Result<()> {
        let name = name.or_else(|| java_type(scalar, S::FORMAT));
        let name = name.map(|name| self.spell(name, |_| false)).transpose()?;
        self.sink.leaf(place, name.as_deref(), scalar)
    }

    fn items<'v>(
        &mut self,
        place: Position<'_>,
        metatype: Option<&str>,
        items: impl ExactSizeIterator<Item = &'v Value>,
        is_object: bool,
    ) -> Result<()> {
        self.group(
            place,
            &Group::new(Form::List, metatype, items.len()),
            |writer| {
                for (index, item) in items.enumerate() {
                    let written = writer.value(Position::Item, item, is_object);
                    written.map_err(|error| error.within(Step::Index(index)))?;
                }
                Ok(())
            },
        )
    }

    fn entries(
        &mut self,
        place: Position<'_>,
        metatype: Option<&str>,
        rows: &[Row],
        is_object: bool,
    ) -> Result<()> {
        let is_plain = |row: &Row| {
            row.key.type_name().is_none() && row.key.as_str().is_some_and(|key| !is_mark::<S>(key))
        };
        // Joda-Beans takes the keys of a map with a metatype for `Object`s, which it writes in pairs.
        let is_keyed =
            S::FORMAT == Format::Binary || (metatype.is_none() && rows.iter().all(is_plain));
        let looks_like_list = match S::FORMAT {
            Format::Xml => rows.is_empty(),
            _ => !is_keyed,
        };
        let form = if is_keyed { Form::Map } else { Form::Pairs };
        let group = Group::new(
            form,
            metatype.or(looks_like_list.then_some("Map")),
            rows.len(),
        );
        self.group(place, &group, |writer| {
            for row in rows {
                let written = match row.key.as_str() {
                    Some(key) if is_keyed && S::FORMAT != Format::Binary => {
                        writer.value(Position::Key(key), &row.value, is_object)
                    }
                    _ => writer.pair(|writer| {
                        writer.value(Position::Item, &row.key, is_object)?;
                        writer.value(Position::Item, &row.value, is_object)
                    }),
                };
                written.map_err(|error| within(error, row, View::of(&row.key).key_step()))?;
            }
            Ok(())
        })
    }

    fn record(
        &mut self,
        place: Position<'_>,
        name: Option<&str>,
        header: &Header,
        rows: &[Row],
    ) -> Result<()> {
        let variant = header.variant.as_ref();
        if let (None, Some(name)) = (variant, name.filter(|name| name.contains(SCOPE))) {
            let expected = "a type name with no `::`, which would be read as a variant's";
            return Err(Error::expected(
                ErrorKind::Conversion,
                expected,
                Excerpt(name),
            ));
        }
        let variant = variant
            .map(|(variant, _)| qualified(name.unwrap_or_default(), variant))
            .transpose()?;
        let name = variant.as_deref().or(name);
        if name.is_none() && header.version == 1 && needs_to_be_map::<S>(rows) {
            return self.entries(place, None, rows, false);
        }
        let name = name.map(|name| self.spell(name, |_| false)).transpose()?;
        let group = Group {
            form: Form::Bean,
            name: name.as_deref(),
            version: header.version,
            len: rows.len(),
        };
        self.group(place, &group, |writer| {
            for row in rows {
                let property = View::of(&row.key).key_text();
                let written = writer.value(Position::Property(&property), &row.value, false);
                written.map_err(|error| within(error, row, property.into_owned().into()))?;
            }
            Ok(())
        })
    }
}

fn is_mark<S: Sink>(key: &str) -> bool {
    S::FORMAT == Format::Json && JSON_MARKS.contains(&key)
}

/// Whether an unnamed bean comes back only as the map of its properties, to which it is equal.
fn needs_to_be_map<S: Sink>(rows: &[Row]) -> bool {
    let mut names = rows.iter().filter_map(|row| row.key.as_str());
    match rows.len() {
        0 => true,
        1 => names.any(|name| is_mark::<S>(name) || looks_like_collection::<S>(name)),
        _ => names.any(is_mark::<S>),
    }
}

#[cold]
fn within(error: Error, row: &Row, step: Step<'static>) -> Error {
    error.masked_if(row.flags.has(Flags::SECRET)).within(step)
}

/// The Java type of a leaf, unless the format's own tokens say as much.
fn java_type(scalar: &Scalar<'_>, format: Format) -> Option<&'static str> {
    let fits = |bits: u32| {
        let number = scalar.integer().and_then(|number| number.fit::<i128>());
        number.is_some_and(|number| matches!(number >> (bits - 1), 0 | -1))
    };
    let is_native = format != Format::Xml;
    let (name, is_implied) = match scalar {
        Scalar::Text(_) | Scalar::Lossy(_) => return None,
        Scalar::Bool(_) => ("Boolean", is_native),
        Scalar::Char(_) => ("Character", false),
        Scalar::Bytes(_) => (BYTES, format == Format::Binary),
        Scalar::F32(_) => ("Float", format == Format::Binary),
        Scalar::F64(x) => (
            "Double",
            format == Format::Binary || (is_native && x.is_finite()),
        ),
        Scalar::I8(_) => ("Byte", false),
        Scalar::I16(_) => ("Short", false),
        Scalar::I128(_) | Scalar::U128(_) => ("BigInteger", false),
        Scalar::I64(_) if fits(32) => ("Long", false),
        _ if fits(32) => ("Integer", is_native),
        _ if fits(64) => ("Long", is_native),
        _ => ("BigInteger", is_native),
    };
    (!is_implied).then_some(name)
}
