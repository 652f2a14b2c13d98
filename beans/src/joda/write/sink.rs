//! What the three formats have in common, as a writer sees it.

use beans_core::__private::formats::Scalar;

use crate::Result;
use crate::io::layout::Column;
use crate::io::output::Output;

/// The tokens of one format.
pub(crate) trait Sink {
    const FORMAT: Format;

    fn null(&mut self, place: Position<'_>) -> Result<()>;

    /// Writes a leaf, with its type name if it needs one.
    fn leaf(&mut self, place: Position<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()>;

    /// Writes the commonest leaf.
    #[inline]
    fn text(&mut self, place: Position<'_>, text: &str) -> Result<()> {
        self.leaf(place, None, &Scalar::Text(text.into()))
    }

    /// Writes a leaf that has no type name and is a number or a `bool`.
    #[inline]
    fn number(&mut self, place: Position<'_>, number: Number) -> Result<()> {
        self.leaf(
            place,
            None,
            &match number {
                Number::Unsigned(n) => Scalar::U64(n),
                Number::Signed(n) => Scalar::I64(n),
                Number::Double(x) => Scalar::F64(x),
                Number::Bool(yes) => Scalar::Bool(yes),
            },
        )
    }

    /// Spells the key of a [`Column`], if [`column`](Self::column) has a use for one.
    fn spell(_out: &mut Output<'_>, _name: &str) -> Result<()> {
        Ok(())
    }

    /// Starts a property, and gives the place of its value.
    #[inline]
    fn column<'n>(&mut self, _column: &Column, name: &'n str) -> Position<'n> {
        Position::Property(name)
    }

    /// Starts a bean or a collection, whose parts come next.
    fn open(&mut self, place: Position<'_>, group: &Group<'_>) -> Result<()>;

    /// Ends what `open` started with the same arguments.
    fn close(&mut self, place: Position<'_>, group: &Group<'_>);
}

/// The commonest leaves after text. Unlike a [`Scalar`], it has nothing to drop.
#[derive(Clone, Copy)]
pub(crate) enum Number {
    Unsigned(u64),
    Signed(i64),
    Double(f64),
    Bool(bool),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Xml,
    Json,
    Binary,
}

/// Where a value stands.
#[derive(Clone, Copy)]
pub(crate) enum Position<'a> {
    Root,
    Property(&'a str),
    /// After the key that [`Sink::column`] has written.
    #[cfg_attr(
        not(feature = "binary"),
        expect(dead_code, reason = "only binary spells keys")
    )]
    Spelt,
    /// Under a key of a map.
    Key(&'a str),
    /// In a list or a pair. In a binary map, each key and each value is one of these.
    Item,
    /// In a map of pairs.
    Pair,
}

/// A bean or a collection.
pub(crate) struct Group<'a> {
    pub(crate) form: Form,
    /// A bean's type name, or a collection's metatype.
    pub(crate) name: Option<&'a str>,
    pub(crate) version: u32,
    pub(crate) len: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Bean,
    List,
    /// A map whose keys are text, or any map in binary.
    Map,
    /// A map that is a list of pairs.
    Pairs,
}

impl<'a> Group<'a> {
    #[inline]
    pub(super) fn new(form: Form, name: Option<&'a str>, len: usize) -> Self {
        Self {
            form,
            name,
            version: 1,
            len,
        }
    }
}
