//! A document in which every part knows its origin.

use alloc::borrow::Cow;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{self, DEFAULT_DEPTH, Row, Table, View};

use super::members::{Member, Members};
use super::preset::Preset;
use crate::{Error, Result, Step, Value};

/// What gave a setting. The default is the type's defaults.
#[derive(Clone, Default)]
pub(super) struct Origin {
    name: Option<Rc<str>>,
    line: Option<usize>,
    /// The number of its layer, from 1.
    pub(super) layer: usize,
}

impl Origin {
    pub(super) fn new(name: &str, layer: usize) -> Self {
        Self {
            name: Some(name.into()),
            line: None,
            layer,
        }
    }

    pub(super) fn at_line(&self, line: Option<usize>) -> Self {
        Self {
            line,
            ..self.clone()
        }
    }

    /// `APP_PORT` or `app.toml:12`.
    pub(super) fn text(&self) -> Option<String> {
        let name = self.name.as_deref()?;
        Some(
            self.line
                .map_or_else(|| name.into(), |line| format!("{name}:{line}")),
        )
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) data: Data,
    /// For a list or an object, that of the last layer which has named it.
    pub(super) origin: Origin,
    /// Whether it is of the current version unless it gives another.
    pub(super) is_current: bool,
}

#[derive(Clone)]
pub(super) enum Data {
    Leaf(Leaf),
    /// That of a variable or an argument, which is parsed as whatever it is for.
    Text(String),
    List(Vec<Node>),
    Object(Members),
    /// A default, or a part of one.
    Preset(Rc<Preset>),
    /// Something whose fault has been reported.
    Faulty,
}

/// A leaf or null.
#[derive(Clone)]
pub(super) struct Leaf {
    pub(super) value: Value,
    /// A number as its document spells it, so that nothing is rounded twice.
    pub(super) digits: Option<String>,
    /// Whether text is only text, and never a number.
    pub(super) is_exact: bool,
}

impl Data {
    pub(super) fn object(members: Vec<Member>) -> Self {
        Self::Object(members.into())
    }

    pub(super) fn exact(value: Value) -> Self {
        Self::Leaf(Leaf {
            value,
            digits: None,
            is_exact: true,
        })
    }

    pub(super) fn loose(value: Value) -> Self {
        Self::Leaf(Leaf {
            value,
            digits: None,
            is_exact: false,
        })
    }

    pub(super) fn number(value: Value, digits: &str) -> Self {
        Self::Leaf(Leaf {
            value,
            digits: Some(digits.into()),
            is_exact: true,
        })
    }

    /// As a node of the current version.
    pub(super) fn from(self, origin: &Origin) -> Node {
        Node {
            data: self,
            origin: origin.clone(),
            is_current: true,
        }
    }

    /// As a part of a file, which may be of any version.
    pub(super) fn stored(self, origin: Origin) -> Node {
        Node {
            data: self,
            origin,
            is_current: false,
        }
    }
}

impl Node {
    /// The document of any `Value`.
    pub(super) fn of_document(value: &Value, origin: &Origin) -> Result<Self> {
        Self::of_plain(&View::of(value).to_plain()?, origin, 0)
    }

    fn of_plain(value: &Value, origin: &Origin, depth: usize) -> Result<Self> {
        if depth > DEFAULT_DEPTH {
            return Err(Error::too_deep(DEFAULT_DEPTH));
        }
        let part = |part: &Value| Self::of_plain(part, origin, depth + 1);
        let name = |key: &Value| Some(View::of(key).key_scalar()?.into_text().into_owned());
        let data = match value.data() {
            formats::Data::List(elements) if !value.is_blank() => {
                Data::List(elements.iter().map(part).collect::<Result<_>>()?)
            }
            formats::Data::Set(members) => {
                let members = members.rows().map(|row| part(&row.key));
                Data::List(members.collect::<Result<_>>()?)
            }
            formats::Data::Map(_) | formats::Data::Bean(_) => {
                let names: Option<Vec<_>> = value.entries().map(|(key, _)| name(key)).collect();
                let values = value.entries().map(|(_, value)| part(value));
                let values = values.collect::<Result<Vec<_>>>()?.into_iter();
                let pair = |((key, _), value)| {
                    Ok(Data::List(alloc::vec![part(key)?, value]).stored(origin.clone()))
                };
                match names {
                    Some(names) => Data::object(names.into_iter().zip(values).collect()),
                    None => Data::List(
                        value
                            .entries()
                            .zip(values)
                            .map(pair)
                            .collect::<Result<_>>()?,
                    ),
                }
            }
            _ => Data::loose(value.clone()),
        };
        Ok(data.stored(origin.clone()))
    }

    pub(super) fn to_value(&self) -> Value {
        match &self.data {
            Data::Leaf(leaf) => leaf.value.clone(),
            Data::Text(text) => text.as_str().into(),
            Data::List(elements) => elements.iter().map(Self::to_value).collect(),
            Data::Object(members) => {
                let row = |(key, node): &Member| Row::new(key.as_str().into(), node.to_value());
                Value::object(Table::new(members.iter().map(row).collect()))
            }
            Data::Preset(preset) => preset.document.clone(),
            Data::Faulty => Value::null(),
        }
    }

    /// The same, with every part of the current version.
    pub(super) fn current(mut self) -> Self {
        self.each_mut(&mut |node| node.is_current = true);
        self
    }

    pub(super) fn each_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match &mut self.data {
            Data::List(elements) => elements.iter_mut().for_each(|node| node.each_mut(visit)),
            Data::Object(members) => members.nodes_mut().for_each(|node| node.each_mut(visit)),
            _ => {}
        }
    }

    /// Whether it or a part at any depth passes `test`.
    pub(super) fn any<'n>(&'n self, test: &mut dyn FnMut(&'n Self) -> bool) -> bool {
        test(self)
            || self.elements().iter().any(|node| node.any(test))
            || self.members().iter().any(|(_, node)| node.any(test))
    }

    pub(super) fn is_faulty(&self) -> bool {
        matches!(self.data, Data::Faulty)
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(&self.data, Data::Leaf(leaf) if leaf.value.is_null())
    }

    /// Whether it is an object with no members.
    pub(super) fn is_empty(&self) -> bool {
        matches!(&self.data, Data::Object(members) if members.is_empty())
    }

    pub(super) fn has_parts(&self) -> bool {
        matches!(self.data, Data::List(_) | Data::Object(_))
    }

    pub(super) fn as_str(&self) -> Option<&str> {
        match &self.data {
            Data::Text(text) => Some(text),
            Data::Leaf(leaf) => leaf.value.as_str(),
            _ => None,
        }
    }

    pub(super) fn object(&self) -> Option<&Members> {
        match &self.data {
            Data::Object(members) => Some(members),
            _ => None,
        }
    }

    pub(super) fn members(&self) -> &[Member] {
        self.object().map_or(&[], |members| members)
    }

    pub(super) fn elements(&self) -> &[Self] {
        match &self.data {
            Data::List(elements) => elements,
            _ => &[],
        }
    }

    /// The member with this key, or the element with this index.
    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        match &self.data {
            Data::Object(members) => Some(&members[members.place(key)?].1),
            _ => self.elements().get(Step::from(key).index()?),
        }
    }

    /// As [`get`](Self::get).
    pub(super) fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        match &mut self.data {
            Data::Object(members) => members.get_mut(key),
            Data::List(elements) => elements.get_mut(Step::from(key).index()?),
            _ => None,
        }
    }

    /// The origin of what `keys` lead to, or of the last part on the way. A key that leads nowhere
    /// is passed over: it may be that of a flattened property, or of a version's envelope.
    pub(super) fn origin_at<'k>(&self, keys: impl Iterator<Item = Cow<'k, str>>) -> &Origin {
        &keys
            .fold(self, |node, key| node.get(&key).unwrap_or(node))
            .origin
    }
}
