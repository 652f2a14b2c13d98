//! Writes a `Value`. Nothing declares its types, so the document names whatever a reader could not
//! tell from the tokens.

use beans_core::__private::formats::{Data, Excerpt, Flags, Header, Row, Scalar, Table, View};

use super::bean::qualified;
use super::expected::{Expected, Opened, Sight};
use super::{Form, Group, Position, Sink, Writer};
use crate::joda::java::Collection;
use crate::joda::names::{BYTES, SCOPE};
use crate::joda::unfit;
use crate::{Error, Result, Step, Value};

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
            Data::List(_) | Data::Map(_) if let Some(kind) = Collection::of_value(name) => {
                let is_implied = name == Some(kind.implied()) && !is_object;
                let inside = Expected::undeclared(match place {
                    _ if !is_object => Sight::Unknown,
                    // Joda-Beans finds no type arguments here, which it does not take for `Object`.
                    Position::Property(_) | Position::Spelt if kind != Collection::Grid => {
                        Sight::Interface
                    }
                    _ => Sight::Object,
                });
                let opened = Opened {
                    kind,
                    metatype: Some(kind.metatype()),
                    is_implied,
                    inside,
                };
                self.opened(place, View::of(value), opened)
            }
            Data::Null => self.sink.null(place),
            Data::Some(held) => self.some(place, |writer, place| writer.value(place, held, false)),
            Data::Leaf(scalar) => self.undeclared_leaf(place, name, scalar),
            Data::List(elements) => {
                let metatype = name.or(is_object.then_some("List"));
                self.items(place, metatype, elements.iter(), is_object)
            }
            Data::Set(table) => {
                let members = table.rows().map(|row| &row.key);
                self.items(place, name.or(Some("Set")), members, is_object)
            }
            Data::Map(table) => {
                let metatype = name.or(is_object.then_some("Map"));
                self.entries(place, metatype, table, is_object)
            }
            Data::Bean(bean) => self.record(place, name, &bean.0, &bean.1),
        }
    }

    /// Writes a leaf whose type nothing declares, as at the root.
    pub(super) fn undeclared_leaf(
        &mut self,
        place: Position<'_>,
        name: Option<&str>,
        scalar: &Scalar<'_>,
    ) -> Result<()> {
        let name = name.or_else(|| java_type(scalar, S::has_token(scalar)));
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
        let group = Group::new(Form::List, metatype, items.len());
        self.group(place, &group, |writer| {
            items.enumerate().try_for_each(|(index, item)| {
                let written = writer.value(Position::Item, item, is_object);
                written.map_err(|error| error.within(Step::Index(index)))
            })
        })
    }

    fn entries(
        &mut self,
        place: Position<'_>,
        metatype: Option<&str>,
        table: &Table,
        is_object: bool,
    ) -> Result<()> {
        let is_plain = |row: &Row| {
            row.key.type_name().is_none()
                && row.key.as_str().is_some_and(|key| !S::MARKS.contains(&key))
        };
        // Joda-Beans takes the keys of a map with a metatype for `Object`s, which it writes in pairs.
        let form = S::map_form(|| metatype.is_none() && table.rows().all(is_plain));
        let is_implied = metatype == Some(Collection::Map.implied());
        let is_needed = S::hides_map(form, table.len()) || (is_implied && is_object);
        let metatype = metatype
            .filter(|_| !is_implied)
            .or(is_needed.then_some("Map"));
        let group = Group::new(form, metatype, table.len());
        self.group(place, &group, |writer| {
            for row in table.rows() {
                let written = match row.key.as_str() {
                    Some(key) if form == Form::Keyed => {
                        writer.value(Position::Key(key), &row.value, is_object)
                    }
                    _ => writer.pair(form, |writer| {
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
        table: &Table,
    ) -> Result<()> {
        let variant = header.variant.as_ref();
        if let (None, Some(name)) = (variant, name.filter(|name| name.contains(SCOPE))) {
            let expected = "a type name with no `::`, which would be read as a variant's";
            return Err(unfit(expected, Excerpt(name)));
        }
        let variant = variant
            .map(|(variant, _)| qualified(name.unwrap_or_default(), variant))
            .transpose()?;
        let name = variant.as_deref().or(name);
        if name.is_none() && header.version == 1 && needs_to_be_map::<S>(table) {
            return self.entries(place, None, table, false);
        }
        let name = name.map(|name| self.spell(name, |_| false)).transpose()?;
        let group = Group {
            version: header.version,
            ..Group::new(Form::Bean, name.as_deref(), table.len())
        };
        let in_class = self.in_class;
        self.in_class |= name.is_some();
        self.group(place, &group, |writer| {
            for row in table.rows() {
                let property = View::of(&row.key).key_text();
                let written = writer.value(Position::Property(&property), &row.value, false);
                written.map_err(|error| within(error, row, property.into_owned().into()))?;
            }
            writer.in_class = in_class;
            Ok(())
        })
    }
}

/// Whether an unnamed bean comes back only as the map of its properties, to which it is equal.
fn needs_to_be_map<S: Sink>(table: &Table) -> bool {
    let mut names = table.rows().filter_map(|row| row.key.as_str());
    let misleads =
        |name| S::MARKS.contains(&name) || (table.len() == 1 && S::PART_NAMES.contains(&name));
    table.is_empty() || names.any(misleads)
}

#[cold]
#[inline]
fn within(error: Error, row: &Row, step: Step<'static>) -> Error {
    error.masked_if(row.flags.has(Flags::SECRET)).within(step)
}

/// The Java type of a leaf, unless the format's own tokens say as much.
#[inline]
pub(super) fn java_type(scalar: &Scalar<'_>, has_token: bool) -> Option<&'static str> {
    let fits = |bits: u32| {
        let number = scalar.integer().and_then(|number| number.fit::<i128>());
        number.is_some_and(|number| matches!(number >> (bits - 1), 0 | -1))
    };
    match scalar {
        Scalar::Text(_) | Scalar::Lossy(_) => None,
        // No token tells these from an `Integer`.
        Scalar::I8(_) => Some("Byte"),
        Scalar::I16(_) => Some("Short"),
        Scalar::I64(_) if fits(32) => Some("Long"),
        _ if has_token => None,
        Scalar::Bool(_) => Some("Boolean"),
        Scalar::Char(_) => Some("Character"),
        Scalar::Bytes(_) => Some(BYTES),
        Scalar::F32(_) => Some("Float"),
        Scalar::F64(_) => Some("Double"),
        Scalar::I128(_) | Scalar::U128(_) => Some("BigInteger"),
        _ if fits(32) => Some("Integer"),
        _ if fits(64) => Some("Long"),
        _ => Some("BigInteger"),
    }
}
