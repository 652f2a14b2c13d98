//! Reads a `Value`, which keeps all that is needed to write the same document again.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Gate, Header, Row, Scalar, Style, Table};

use super::gathered::Gathered;
use super::guava::{grouped, into_pairs, multimap};
use super::{Body, Label, Layout, Node, NodeSource, Parts, Reader, Reshaper, Tag, leaf};
use crate::joda::dialect::{BINARY, TEXT};
use crate::joda::java::Collection;
use crate::joda::names::{BYTES, SCOPE, basic_model, is_basic};
use crate::joda::{ENTRY, SOME, mismatch};
use crate::{Error, ErrorKind, Modeled, Result, Value};

impl<'d, S: NodeSource<'d>> Reader<S> {
    pub(super) fn value(&mut self) -> Result<Value> {
        let mut node = self.open()?;
        self.value_of(&mut node, false)
            .map_err(|error| error.at(node.offset))
    }

    /// `is_class` says that the node stands for a Java class even if it names none.
    pub(super) fn value_of(&mut self, node: &mut Node<'d>, is_class: bool) -> Result<Value> {
        if node.name() == Some(SOME) {
            return self.some(node, Self::value).map(Value::some);
        }
        let mut gathered = Gathered::default();
        let in_class = self.in_class;
        if let Body::Parts(parts) = node.body {
            self.in_class |= is_class || node.name().is_some();
            self.gather(parts, &mut gathered)?;
            self.in_class = in_class;
        }
        let dialect = if S::HAS_DENSE_GRIDS { &BINARY } else { &TEXT };
        assemble(node, gathered, in_class, &mut self.reshaper()).map(|value| match &node.body {
            #[cfg(feature = "json")]
            Body::Number(number) => value
                .in_dialect(dialect)
                .with_digits(number.text, &crate::joda::dialect::NUMBER),
            _ => value.in_dialect(dialect),
        })
    }

    pub(super) fn reshaper(&mut self) -> Reshaper<'_> {
        Reshaper {
            has_dense_grids: S::HAS_DENSE_GRIDS,
            empty_cells: &mut self.empty_cells,
        }
    }

    fn gather(&mut self, mut parts: Parts, gathered: &mut Gathered) -> Result<()> {
        while let Some(label) = self.next(&mut parts)? {
            let offset = self.source.label_offset();
            match &label {
                Label::Node => gathered.keys.push((self.value()?, offset)),
                label => gathered.label(label, offset),
            }
            let value = self
                .value()
                .map_err(|error| error.within(gathered.step(&label)))?;
            gathered.push(label, value);
        }
        Ok(())
    }
}

#[inline]
fn assemble(
    node: &mut Node<'_>,
    gathered: Gathered,
    in_class: bool,
    reshaper: &mut Reshaper<'_>,
) -> Result<Value> {
    let is_collection = node.is_collection();
    let Tag {
        name,
        metatype,
        version,
        size,
    } = node.tag.take().map(|tag| *tag).unwrap_or_default();
    let layout = match node.body {
        Body::Null => return Ok(Value::null()),
        Body::Parts(parts) => parts.layout,
        Body::Blank(_) | Body::Empty
            if is_collection
                || version.is_some()
                || name.as_ref().is_some_and(|name| !is_basic(name)) =>
        {
            Layout::Nothing
        }
        Body::Empty if name.is_none() => return Ok(Value::empty_element()),
        Body::Blank(ref text) if name.is_none() => {
            return Ok(Value::from(&**text).named(Some("".into())));
        }
        _ if is_collection => {
            return Err(mismatch("a collection", node.describe()));
        }
        _ => {
            let data = Data::Leaf(scalar(node, name.as_deref())?);
            return Ok(Value::from(data).named(name.map(Cow::Owned)));
        }
    };
    let named = metatype
        .as_deref()
        .map(Collection::of_metatype)
        .transpose()?;
    let shown = gathered.shown(&size)?;
    let is_bean = layout != Layout::List && (name.is_some() || version.is_some());
    let (data, kind) = match named.or(shown) {
        Some(kind)
            if shown.is_some_and(|shown| {
                shown != kind && (shown, kind) != (Collection::Table, Collection::Grid)
            }) =>
        {
            return Err(mismatch(
                format_args!("the parts of a {}", kind.metatype()),
                "those of another collection",
            ));
        }
        Some(kind) if kind.is_reshaped() => (
            reshaper.collection(gathered.into_wire_form(layout, kind, size)?, kind)?,
            Some(kind),
        ),
        Some(kind) => (gathered.into_collection(kind)?, None),
        None if is_bean => return bean(name, version, gathered.into_table()?),
        None => match gathered.guess(layout) {
            Some(Collection::List) => (gathered.into_collection(Collection::List)?, None),
            None if layout != Layout::Map => return bean(name, version, gathered.into_table()?),
            guess => match undeclared_entries(gathered, guess.is_some(), in_class)? {
                (Data::Map(table), None) if guess.is_none() => return bean(name, version, *table),
                made => made,
            },
        },
    };
    let implied = kind.map(|kind| kind.implied().into());
    Ok(Value::from(data).named(metatype.map(Cow::Owned).or(implied)))
}

/// A map that has no metatype, and its kind if the document shows more than that it is a map.
#[inline]
fn undeclared_entries(
    gathered: Gathered,
    may_be_pairs: bool,
    in_class: bool,
) -> Result<(Data, Option<Collection>)> {
    let are_pairs = may_be_pairs && gathered.all_are(ENTRY);
    let (table, twice) = if are_pairs {
        gathered.into_entries()?
    } else {
        gathered
    }
    .into_rows();
    let is_plain = |row: &Row| row.key.type_name().is_none() && row.key.as_str().is_some();
    // Java declares such keys as `Object`, and refuses them in any other form.
    let keeps_pairs = are_pairs && table.rows().all(is_plain);
    let map = Data::Map(Box::new(table));
    match twice {
        None => Ok((map, keeps_pairs.then_some(Collection::Map))),
        Some(twice) if !in_class => Err(twice),
        // A repeated key is the only sign of a multimap that a class declares.
        Some(_) => {
            let kind = if keeps_pairs {
                Collection::Multimap
            } else {
                Collection::ListMultimap
            };
            Ok((
                multimap(grouped(into_pairs(map.into())?), kind)?,
                Some(kind),
            ))
        }
    }
}

/// A leaf, as the type that the document names if Rust has that.
#[inline]
fn scalar(node: &Node<'_>, name: Option<&str>) -> Result<Scalar<'static>> {
    let typed = |model| -> Result<Scalar<'static>> {
        match Value::made_as(model, |target| leaf(target, node))?.into_data() {
            Data::Leaf(scalar) => Ok(scalar),
            _ => Err(Error::new(ErrorKind::TypeMismatch, "expected a leaf")),
        }
    };
    let untyped = || match &node.body {
        Body::Leaf(scalar) => Ok(scalar.borrowed().into_owned()),
        #[cfg(feature = "json")]
        Body::Number(number) => number.untyped(),
        _ => typed(String::model()),
    };
    match (name, name.and_then(basic_model)) {
        (_, Some(model)) => typed(model),
        (Some(BYTES), _) => Gate::new()
            .make::<Vec<u8>>(Vec::<u8>::model(), |target| leaf(target, node))
            .map(|bytes| Scalar::Bytes(bytes.into())),
        (Some("BigInteger"), _) => typed(i128::model())
            .or_else(|_| typed(u128::model()))
            .or_else(|_| untyped()),
        _ => untyped().map(|scalar| match scalar {
            // Every format writes these as text, and only `BigInteger` says to parse that.
            Scalar::I128(_) | Scalar::U128(_) if name.is_some() => Scalar::Text(scalar.into_text()),
            // As in Java, a number with no type is an `Integer` if it can be.
            _ => scalar
                .integer()
                .and_then(|n| n.fit())
                .map_or(scalar, Scalar::I32),
        }),
    }
}

#[inline]
fn bean(name: Option<String>, version: Option<u32>, table: Table) -> Result<Value> {
    if table.rows().any(|row| row.key.as_str().is_none()) {
        return Err(Label::Node.unexpected("the name of a property"));
    }
    let mut header = Header {
        version: version.unwrap_or(1),
        ..Header::OBJECT
    };
    let mut name = name.unwrap_or_default();
    if let Some((enumeration, variant)) = name.rsplit_once(SCOPE) {
        let is_index = |row: &Row| {
            row.key
                .as_str()
                .is_some_and(|key| key.parse::<usize>().is_ok())
        };
        header.variant = Some((String::from(variant).into(), 0));
        header.style = match table.only() {
            _ if table.is_empty() => Style::Unit,
            Some(only) if only.key.as_str() == Some("0") => Style::Newtype,
            _ if table.rows().all(is_index) => Style::Tuple,
            _ => Style::Named,
        };
        name.truncate(enumeration.len());
    }
    let name = (!name.is_empty()).then_some(Cow::Owned(name));
    Ok(Value::from(Data::Bean(Box::new((header, table)))).named(name))
}
