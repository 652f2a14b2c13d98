//! What the three formats have in common, as a writer sees it.

use beans_core::__private::formats::{CommonLeaf, Scalar};

use super::layout::Column;
use crate::Result;

/// The tokens of one format.
pub(crate) trait Sink {
    /// The keys that say something of their object, and so cannot be those of a map.
    const MARKS: &'static [&'static str] = &[];
    /// The names that make a collection of an unnamed bean with no other property.
    const PART_NAMES: &'static [&'static str] = &[];

    /// Whether a part can say more of itself, as [`Position::Annotated`] and [`Group::size`] do.
    const HAS_ATTRIBUTES: bool = false;
    /// Whether Joda-Beans reads a collection by its metatype alone, even where it has a declaration.
    const METATYPE_OUTRANKS_DECLARATION: bool = true;

    /// Whether Joda-Beans names a `String` that is a key, where it would name one that is a value.
    const NAMES_TEXT_KEYS: bool = true;

    /// Whether the leaf's token tells its kind, so that it is not read as text or as a wider float.
    fn has_token(scalar: &Scalar<'_>) -> bool;

    /// The form of a map.
    #[inline]
    fn map_form(has_text_keys: impl FnOnce() -> bool) -> Form {
        if has_text_keys() {
            Form::Keyed
        } else {
            Form::Pairs
        }
    }

    /// Whether a map that nothing declares needs a metatype, not to be read as something else.
    fn hides_map(form: Form, _len: usize) -> bool {
        form == Form::Pairs
    }

    /// Whether a grid is written with all its cells, and not only those that are filled.
    fn is_dense(_filled: usize, _cells: usize) -> bool {
        false
    }

    fn null(&mut self, place: Position<'_>) -> Result<()>;

    /// Writes a leaf, with its type name if it needs one.
    fn leaf(&mut self, place: Position<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()>;

    /// Writes a common leaf that has no type name.
    #[inline]
    fn common(&mut self, place: Position<'_>, leaf: CommonLeaf<&str>) -> Result<()> {
        self.leaf(place, None, &leaf.scalar())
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

/// Where a value stands.
#[derive(Clone, Copy)]
pub(crate) enum Position<'a> {
    Root,
    Property(&'a str),
    /// After the key that [`Sink::column`] has written.
    Spelt,
    /// Under a key of a map.
    Key(&'a str),
    /// In a list or a pair, or as a key or a value in [`Form::Alternating`].
    Item,
    /// In a list, with these attributes.
    Annotated(&'a [(&'a str, &'a str)]),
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
    /// The rows and columns of a grid.
    pub(crate) size: Option<&'a [usize; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Bean,
    List,
    /// A map whose keys are text.
    Keyed,
    /// A map whose keys and values take turns.
    Alternating,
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
            size: None,
        }
    }
}
