//! Reads a `Value`, which keeps all that is needed to write the same document again.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Gate, Header, Row, Scalar, Style, Table, View};

use super::{
    Body, Collection, Label, Layout, Node, NodeSource, Parts, Reader, Tag, leaf, not_a_pair,
};
use crate::joda::dialect::JODA;
use crate::joda::names::{BYTES, SCOPE, basic_model, is_basic};
use crate::joda::{ENTRY, ITEM, SOME, mismatch};
use crate::{Error, ErrorKind, Modeled, Result, Step, Value};

/// The parts of a node, before it is known what they make up.
#[derive(Default)]
struct Gathered {
    values: Vec<Value>,
    /// The key of each part and where it stands. The members of an array have neither.
    keys: Vec<(Value, usize)>,
    /// How many were XML elements with no `key`.
    elements: usize,
}

impl<'d, S: NodeSource<'d>> Reader<S> {
    fn value(&mut self) -> Result<Value> {
        let mut node = self.open()?;
        self.value_of(&mut node)
            .map_err(|error| error.at(node.offset))
    }

    pub(super) fn value_of(&mut self, node: &mut Node<'d>) -> Result<Value> {
        if node.name() == Some(SOME) {
            return self.some(node, Self::value).map(Value::some);
        }
        let mut gathered = Gathered::default();
        if let Body::Parts(parts) = node.body {
            self.gather(parts, &mut gathered)?;
        }
        assemble(node, gathered).map(|value| value.in_dialect(&JODA))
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
            gathered.values.push(value);
        }
        Ok(())
    }
}

fn assemble(node: &mut Node<'_>, gathered: Gathered) -> Result<Value> {
    let Tag {
        name,
        metatype,
        version,
    } = node.tag.take().map(|tag| *tag).unwrap_or_default();
    let layout = match node.body {
        Body::Null => return Ok(Value::null()),
        Body::Parts(parts) => parts.layout,
        Body::Blank(_) | Body::Empty
            if metatype.is_some()
                || version.is_some()
                || name.as_ref().is_some_and(|name| !is_basic(name)) =>
        {
            Layout::Nothing
        }
        Body::Empty if name.is_none() => return Ok(Value::empty_element()),
        Body::Blank(ref text) if name.is_none() => {
            return Ok(Value::from(&**text).named(Some("".into())));
        }
        _ if metatype.is_some() => {
            return Err(mismatch("a collection", node.describe()));
        }
        _ => {
            let data = Data::Leaf(scalar(node, name.as_deref())?);
            return Ok(Value::from(data).named(name.map(Cow::Owned)));
        }
    };
    let collection = match &metatype {
        Some(metatype) => Some(Collection::named(metatype)?),
        None if layout != Layout::List && (name.is_some() || version.is_some()) => None,
        None => gathered.guess(layout),
    };
    let data = match collection {
        None => return bean(name, version, gathered.into_table()?),
        Some(Collection::List) => Data::List(gathered.into_items()?),
        Some(Collection::Set) => Data::Set(Box::new(set(gathered.into_items()?)?)),
        Some(Collection::Map) => Data::Map(Box::new(gathered.into_entries()?.into_table()?)),
    };
    Ok(Value::from(data).named(metatype.map(Cow::Owned)))
}

/// A leaf, as the type that the document names if Rust has that.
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

fn bean(name: Option<String>, version: Option<u32>, table: Table) -> Result<Value> {
    if table.rows().iter().any(|row| row.key.as_str().is_none()) {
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
        header.style = match table.rows() {
            [] => Style::Unit,
            [only] if only.key.as_str() == Some("0") => Style::Newtype,
            rows if rows.iter().all(is_index) => Style::Tuple,
            _ => Style::Named,
        };
        name.truncate(enumeration.len());
    }
    let name = (!name.is_empty()).then_some(Cow::Owned(name));
    Ok(Value::from(Data::Bean(Box::new((header, table)))).named(name))
}

fn set(members: Vec<Value>) -> Result<Table> {
    let table = Table::new(
        members
            .into_iter()
            .map(|member| Row::new(member, Value::null()))
            .collect(),
    );
    match table.duplicate() {
        Some(index) => {
            Err(Error::new(ErrorKind::Syntax, "the member is given twice")
                .within(Step::Index(index)))
        }
        None => Ok(table),
    }
}

impl Gathered {
    fn label(&mut self, label: &Label<'_>, offset: usize) {
        match label {
            Label::Element(name) => {
                self.elements += 1;
                self.keys.push(((*name).into(), offset));
            }
            Label::Key(key) => self.keys.push(((**key).into(), offset)),
            Label::Item | Label::Node => {}
        }
    }

    /// The step to the part that is being read.
    #[cold]
    fn step(&self, label: &Label<'_>) -> Step<'static> {
        match self.keys.last() {
            Some((key, _)) if !label.is(ITEM) && !label.is(ENTRY) => step_to(key),
            _ => Step::Index(self.values.len()),
        }
    }

    fn all_are(&self, element: &str) -> bool {
        self.elements == self.keys.len()
            && self
                .keys
                .iter()
                .all(|(key, _)| key.as_str() == Some(element))
    }

    /// The collection that parts with no type make up, or `None` for a bean.
    fn guess(&self, layout: Layout) -> Option<Collection> {
        let is_pair = |value: &Value| {
            value.type_name().is_none() && value.as_list().is_some_and(|pair| pair.len() == 2)
        };
        let is_map = match layout {
            Layout::List => return Some(Collection::List),
            Layout::Elements if self.all_are(ITEM) => return Some(Collection::List),
            Layout::Elements => {
                self.elements == 0 || (self.all_are(ENTRY) && self.values.iter().all(is_pair))
            }
            _ => self
                .keys
                .iter()
                .any(|(key, _)| key.type_name().is_some() || key.as_str().is_none()),
        };
        is_map.then_some(Collection::Map)
    }

    fn into_items(self) -> Result<Vec<Value>> {
        if !self.all_are(ITEM) {
            return Err(mismatch("the items of a list", "named parts"));
        }
        Ok(self.values)
    }

    /// Takes apart the entries of a map that are pairs.
    fn into_entries(self) -> Result<Self> {
        if !self.all_are(ENTRY) {
            return Ok(self);
        }
        let mut entries = Self::default();
        for (index, pair) in self.values.into_iter().enumerate() {
            let Data::List(pair) = pair.into_data() else {
                return Err(not_a_pair().within(Step::Index(index)));
            };
            let [key, value] = pair
                .try_into()
                .map_err(|_| not_a_pair().within(Step::Index(index)))?;
            entries
                .keys
                .push((key, self.keys.get(index).map_or(0, |(_, offset)| *offset)));
            entries.values.push(value);
        }
        Ok(entries)
    }

    fn into_table(self) -> Result<Table> {
        let (keys, offsets): (Vec<_>, Vec<_>) = self.keys.into_iter().unzip();
        let table = Table::new(
            keys.into_iter()
                .zip(self.values)
                .map(|(key, value)| Row::new(key, value))
                .collect(),
        );
        let Some(index) = table.duplicate() else {
            return Ok(table);
        };
        let error = Error::new(ErrorKind::Syntax, "the property or key is given twice");
        let error = error.within(step_to(&table.rows()[index].key));
        Err(match offsets[index] {
            0 => error,
            offset => error.at(offset),
        })
    }
}

fn step_to(key: &Value) -> Step<'static> {
    match key.as_str() {
        Some(name) => String::from(name).into(),
        None => View::of(key).key_step(),
    }
}
