//! One step of a path.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

/// One step of a [`Path`](super::Path).
///
/// `Name`, `Key` and `Index` are spellings: each finds a property, an entry or an element,
/// whichever the value has, and two of them with the same text are equal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Step<'a> {
    /// `.city`
    Name(Cow<'a, str>),
    /// `["maths"]`
    Key(Cow<'a, str>),
    /// `[2]`
    Index(usize),
    /// `[id=7]`: a property's name and the text of its value.
    Where(Cow<'a, str>, Cow<'a, str>),
    /// `[*]`
    All,
    /// The variant that a typed query insists on. No text form shows it.
    #[doc(hidden)]
    Variant(&'static str),
}

impl Step<'_> {
    /// The step to a property. A tuple's field is spelt as an index.
    #[inline]
    pub(crate) fn of_property(name: &'static str) -> Self {
        as_index(name).map_or(Self::Name(name.into()), Self::Index)
    }

    /// The name, key or index as text. `Where` and `All` have none.
    #[inline]
    pub fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Name(text) | Self::Key(text) => Some(Cow::Borrowed(text)),
            Self::Index(index) => Some(index.to_string().into()),
            Self::Where(..) | Self::All | Self::Variant(_) => None,
        }
    }

    /// The index, however it is spelt.
    #[inline]
    pub fn index(&self) -> Option<usize> {
        match self {
            Self::Index(index) => Some(*index),
            Self::Name(text) | Self::Key(text) => as_index(text),
            Self::Where(..) | Self::All | Self::Variant(_) => None,
        }
    }

    /// The same step, borrowing nothing.
    pub fn into_owned(self) -> Step<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        match self {
            Self::Name(name) => Step::Name(own(name)),
            Self::Key(key) => Step::Key(own(key)),
            Self::Index(index) => Step::Index(index),
            Self::Where(name, value) => Step::Where(own(name), own(value)),
            Self::All => Step::All,
            Self::Variant(name) => Step::Variant(name),
        }
    }

    /// What paths are ordered by. Equal steps have the same.
    pub(super) fn rank(&self) -> (u8, usize, &str, &str) {
        match (self, self.index()) {
            (_, Some(index)) => (0, index, "", ""),
            (Self::Name(text) | Self::Key(text), _) => (1, 0, text, ""),
            (Self::Where(name, value), _) => (2, 0, name, value),
            _ => (3, 0, "", ""),
        }
    }

    pub(super) fn write(&self, out: &mut String) -> fmt::Result {
        match self {
            Self::Name(name) if is_bare(name) => write!(out, ".{name}"),
            Self::Name(key) | Self::Key(key) => write!(out, "[{key:?}]"),
            Self::Index(index) => write!(out, "[{index}]"),
            Self::Where(name, value) => write!(out, "[{}={}]", Word(name), Word(value)),
            Self::All => out.write_str("[*]"),
            Self::Variant(_) => Ok(()),
        }
    }
}

/// As a path of this step alone is shown.
impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::Path::from_iter([self]).fmt(f)
    }
}

/// Text in quotes, unless it needs none.
struct Word<'a>(&'a str);

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if is_bare(self.0) {
            f.write_str(self.0)
        } else {
            write!(f, "{:?}", self.0)
        }
    }
}

fn is_bare(text: &str) -> bool {
    !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
}

/// The number that prints as `text`: `01` and `+1` are keys, not indices.
#[inline]
pub(crate) fn as_index(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => text.parse().ok(),
        _ => None,
    }
}

impl PartialEq for Step<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Index(index), step) | (step, Self::Index(index)) => step.index() == Some(*index),
            (Self::Name(a) | Self::Key(a), Self::Name(b) | Self::Key(b)) => a == b,
            (Self::Where(a, x), Self::Where(b, y)) => a == b && x == y,
            (Self::All, Self::All) => true,
            (Self::Variant(a), Self::Variant(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Step<'_> {}

impl Hash for Step<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Where(name, value) => (name, value).hash(state),
            step => step.text().hash(state),
        }
    }
}

impl<'a> From<&'a str> for Step<'a> {
    fn from(name: &'a str) -> Self {
        Self::Name(name.into())
    }
}

impl<'a> From<&'a String> for Step<'a> {
    fn from(name: &'a String) -> Self {
        Self::Name(name.into())
    }
}

impl From<String> for Step<'_> {
    fn from(name: String) -> Self {
        Self::Name(name.into())
    }
}

impl<'a> From<&Step<'a>> for Step<'a> {
    fn from(step: &Step<'a>) -> Self {
        step.clone()
    }
}

macro_rules! from_integer {
    ($($type:ty),*) => {$(
        impl From<$type> for Step<'_> {
            fn from(number: $type) -> Self {
                usize::try_from(number).map_or_else(|_| Self::Key(number.to_string().into()), Self::Index)
            }
        }
    )*};
}

from_integer!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
);
