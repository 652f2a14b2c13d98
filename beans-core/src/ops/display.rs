//! Shows values to people, with secrets masked.

use alloc::borrow::Cow;
use alloc::string::ToString;
use core::fmt::{self, Debug, Display, Formatter};

use crate::error::MASK;
use crate::model::{BeanView, Flags, Readable, Ref, Scalar, Shape, Style, View, simple_name};
use crate::path::{Step, as_index};

/// Shows a value on one line, or indented with `{:#}`. Secrets are shown as `***`, and hash maps
/// and hash sets are sorted. `Some` and pointers do not show.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Login {
///     user: String,
///     #[bean(secret)]
///     password: String,
/// }
///
/// let login = Login { user: "ann".into(), password: "hunter2".into() };
/// assert_eq!(beans::display(&login).to_string(), r#"Login { user: "ann", password: *** }"#);
/// ```
// `Copy` tells the borrow checker that dropping it does not use `value`.
pub fn display<T: Readable + ?Sized>(value: &T) -> impl Display + Debug + Copy {
    value.__view()
}

impl Debug for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.present() {
            Shape::None => f.write_str("None"),
            Shape::Some(inner) => f.debug_tuple("Some").field(&inner).finish(),
            Shape::Leaf(leaf) => match leaf.scalar() {
                Scalar::Text(text) | Scalar::Lossy(text) => Debug::fmt(&text, f),
                Scalar::Char(c) => Debug::fmt(&c, f),
                other => Display::fmt(&other, f),
            },
            Shape::List(list) => f.debug_list().entries(list.to_vec()).finish(),
            Shape::Map(set) if set.is_set() => f
                .debug_set()
                .entries(set.to_vec().into_iter().map(|(member, _)| member))
                .finish(),
            Shape::Map(map) => f.debug_map().entries(map.to_vec()).finish(),
            Shape::Bean(bean) => show_bean(bean, f),
        }
    }
}

fn show_bean(bean: BeanView<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let name = bean
        .variant()
        .map_or(simple_name(bean.type_name()), |variant| variant.name);
    let property = |index: usize| {
        fmt::from_fn(move |f| match bean.flags(index).has(Flags::SECRET) {
            true => f.write_str(MASK),
            false => Debug::fmt(&bean.get(index), f),
        })
    };
    // A dynamic bean's names come from documents, and must not break the line.
    let label = |index: usize| one_line(bean.name(index));
    let all = 0..bean.len();
    match bean.style() {
        Style::Unit if name.is_empty() => f.write_str("()"),
        Style::Named if name.is_empty() => {
            let bare = |index| fmt::from_fn(move |f| f.write_str(&label(index)));
            f.debug_map()
                .entries(all.map(|index| (bare(index), property(index))))
                .finish()
        }
        Style::Named => all
            .fold(&mut f.debug_struct(&one_line(name)), |out, index| {
                out.field(&label(index), &property(index))
            })
            .finish(),
        _ => all
            .fold(&mut f.debug_tuple(name), |out, index| {
                out.field(&property(index))
            })
            .finish(),
    }
}

fn one_line(name: &str) -> Cow<'_, str> {
    if name.contains(char::is_control) {
        name.escape_debug().to_string().into()
    } else {
        name.into()
    }
}

impl Display for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.present() {
            Shape::Leaf(leaf) => Display::fmt(&leaf.scalar(), f),
            _ => Debug::fmt(self, f),
        }
    }
}

impl Debug for Ref<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.view(), f)
    }
}

impl Display for Ref<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}

impl<'a> View<'a> {
    /// The text that parses back to this value: that of a leaf, of a newtype around one, or the
    /// name of a variant with no fields.
    pub fn text(self) -> Option<Cow<'a, str>> {
        match self.present() {
            Shape::Leaf(leaf) => Some(leaf.scalar().into_text()),
            Shape::Bean(bean) => match (bean.style(), bean.variant()) {
                (Style::Unit, Some(variant)) => Some(variant.name.into()),
                (Style::Newtype, None) if bean.len() == 1 && !bean.flags(0).has(Flags::SECRET) => {
                    bean.get(0).borrowed()?.text()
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

    /// What kind of thing this is, for a message. It shows a leaf's value.
    pub fn describe(self) -> alloc::string::String {
        match self.present() {
            Shape::None | Shape::Some(_) => "nothing".into(),
            Shape::Leaf(_) => crate::error::Excerpt(format_args!("{self:?}")).to_string(),
            Shape::List(_) => "a list".into(),
            Shape::Map(set) if set.is_set() => "a set".into(),
            Shape::Map(_) => "a map".into(),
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
    pub fn label(self) -> alloc::string::String {
        let name = crate::error::Excerpt(simple_name(self.type_name()));
        match self.variant() {
            Some(variant) => alloc::format!("{name}::{}", variant.name),
            None if self.is_object() => "the object".into(),
            None if name.0.is_empty() => "the tuple".into(),
            None => name.to_string(),
        }
    }

    /// The step to a property; none for the one value that a variant holds.
    pub fn step(self, index: usize) -> Option<Step<'static>> {
        match self.meta_property(index) {
            _ if self.has_payload() => None,
            Some(property) => Some(property.step()),
            None => Some(match as_index(self.name(index)) {
                Some(index) if self.style() != Style::Named => Step::Index(index),
                _ => Step::Name(self.name(index).to_string().into()),
            }),
        }
    }
}
