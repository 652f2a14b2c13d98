//! How paths and messages name a value or a property.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};

use crate::error::{Error, Excerpt};
use crate::model::{BeanView, Flags, Shape, Style, View, simple_name};
use crate::path::{Step, as_index};

impl<'a> View<'a> {
    /// The text that parses back to this value: that of a leaf, of a newtype around one, or the
    /// name of a variant with no fields.
    pub fn text(self) -> Option<Cow<'a, str>> {
        match self.present() {
            Shape::Leaf(leaf) => Some(leaf.scalar().into_text()),
            Shape::Bean(bean) => match (bean.style(), bean.variant()) {
                (Style::Unit, Some(variant)) => Some(variant.name.into()),
                (Style::Newtype, None) if bean.len() == 1 && !bean.flags(0).has(Flags::SECRET) => {
                    let held = bean.get(0);
                    match held.borrowed() {
                        Some(held) => held.text(),
                        None if bean.is_opaque() => Some(held.view().text()?.into_owned().into()),
                        None => None,
                    }
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// How a path spells this value as a key: its text, or else as it is displayed.
    pub fn key_text(self) -> Cow<'a, str> {
        self.text().unwrap_or_else(|| self.to_string().into())
    }

    /// The step to the entry that has this key.
    pub fn key_step(self) -> Step<'static> {
        let text = self.key_text();
        let is_string =
            matches!(self.present(), Shape::Leaf(leaf) if leaf.scalar().integer().is_none());
        match as_index(&text) {
            Some(index) if !is_string => Step::Index(index),
            _ => Step::Key(text.into_owned().into()),
        }
    }

    /// As much of it as a message shows.
    pub(crate) fn excerpt(self) -> String {
        Excerpt(format_args!("{self:?}")).to_string()
    }

    /// What kind of thing this is, for a message. It shows a leaf's value.
    pub fn describe(self) -> String {
        match self.present() {
            Shape::None | Shape::Some(_) => "nothing".into(),
            Shape::Leaf(_) => self.excerpt(),
            Shape::List(_) => "a list".into(),
            Shape::Map(set) if set.is_set() => "a set".into(),
            Shape::Map(_) => "a map".into(),
            Shape::Bean(bean) if bean.is_opaque() => bean.get(0).view().describe(),
            Shape::Bean(bean) if bean.is_object() => "an object".into(),
            Shape::Bean(bean) => bean.label(),
        }
    }
}

impl BeanView<'_> {
    /// Whether it has named properties and no type, as an object of a document has.
    pub(crate) fn is_object(self) -> bool {
        self.type_name().is_empty() && self.variant().is_none() && self.style() == Style::Named
    }

    /// What a message calls it: `Address`, `Shape::Circle`.
    pub fn label(self) -> String {
        let name = Excerpt(simple_name(self.type_name()));
        match self.variant() {
            Some(variant) => format!("{name}::{}", variant.name),
            None if self.is_object() => "the object".into(),
            None if name.0.is_empty() => "the tuple".into(),
            None => name.to_string(),
        }
    }

    /// Adds a property's step to an error from inside it, and masks that if it is a secret.
    #[cold]
    pub fn within(self, index: usize, error: Error) -> Error {
        let error = error.masked_if(self.flags(index).has(Flags::SECRET));
        self.step(index).into_iter().fold(error, Error::within)
    }

    /// The step to a property; none for the one value that a variant or a `transparent` type holds.
    pub fn step(self, index: usize) -> Option<Step<'static>> {
        match self.meta_property(index) {
            _ if self.has_payload() || self.is_opaque() || self.style() == Style::Transparent => {
                None
            }
            Some(property) => Some(property.step()),
            None => Some(match as_index(self.name(index)) {
                Some(index) if self.style() != Style::Named => Step::Index(index),
                _ => Step::Name(self.name(index).to_string().into()),
            }),
        }
    }
}
