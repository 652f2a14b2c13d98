//! What the three formats have in common, as a reader sees it.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

use beans_core::__private::formats::{CommonLeaf, Excerpt, Scalar};

use crate::joda::java::Collection;
use crate::joda::{mismatch, syntax};
use crate::{Error, Result};

/// The tokens of one format. Every error has its byte offset.
pub(crate) trait NodeSource<'d> {
    /// Whether a grid may give all its cells, and not only those that are filled.
    const HAS_DENSE_GRIDS: bool = false;

    /// What it takes to come back to a place in the document.
    type Bookmark;

    /// The present place.
    fn bookmark(&self) -> Self::Bookmark;

    /// Goes back to a place.
    fn rewind(&mut self, to: &Self::Bookmark);

    /// Takes the start of the root, or of the part that [`next`](Self::next) has moved to. Only
    /// [`Body::Parts`] leaves anything more of it to take.
    fn open(&mut self) -> Result<Node<'d>>;

    /// Takes the value in place of `open`, if it is quickly seen to be a common leaf with no type
    /// name. It gives the leaf's offset too.
    #[inline]
    fn plain(&mut self) -> Result<Option<(usize, CommonLeaf<&'d str>)>> {
        Ok(None)
    }

    /// As [`plain`](Self::plain), for a bean or a collection.
    #[inline]
    fn plain_parts(&mut self) -> Option<(usize, Parts)> {
        None
    }

    /// Moves to the next part, or takes the end.
    fn next(&mut self, parts: &mut Parts) -> Result<Option<Label<'d>>>;

    /// Moves to the next part if that is quickly seen to be the property `name`.
    #[inline]
    fn next_is(&mut self, _parts: &mut Parts, _name: &str) -> bool {
        false
    }

    /// Where the last label starts.
    fn label_offset(&self) -> usize;

    /// Refuses anything after the root.
    fn finish(&mut self) -> Result<()>;
}

/// The start of a value.
pub(crate) struct Node<'d> {
    pub(crate) offset: usize,
    /// On the heap because few values have one.
    pub(crate) tag: Option<Box<Tag>>,
    pub(crate) body: Body<'d>,
}

/// What a document says of a value's type.
#[derive(Clone, Default)]
pub(crate) struct Tag {
    /// The type of a bean or a leaf.
    pub(crate) name: Option<String>,
    /// The type of a collection.
    pub(crate) metatype: Option<String>,
    pub(crate) version: Option<u32>,
    /// The rows and the columns of a grid, as XML gives them.
    pub(crate) size: [Option<String>; 2],
}

pub(crate) enum Body<'d> {
    Null,
    Leaf(Scalar<'d>),
    /// A JSON number, which is rounded only once its type is known.
    #[cfg(feature = "json")]
    Number(crate::json_tokens::Number<'d>),
    /// An XML element with at most white space in it: text, or something with no parts.
    Blank(Cow<'d, str>),
    /// XML's `<a/>`.
    Empty,
    Parts(Parts),
}

/// An open bean or collection.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    pub(crate) layout: Layout,
    /// The source's own note of how far it is.
    pub(crate) state: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// An array.
    List,
    /// An object or a map.
    Map,
    /// XML elements, whose names tell what they make up.
    Elements,
    /// There are no parts, and no end to take.
    Nothing,
}

/// What stands before a part.
pub(crate) enum Label<'d> {
    /// Nothing: it is in an array.
    Item,
    /// The name of an XML element.
    Element(&'d str),
    /// A key that is text.
    Key(Cow<'d, str>),
    /// An XML item of a multiset, with its count.
    Counted(i32),
    /// An XML item of a table or a grid, with its row and its column.
    Cell(Box<[String; 2]>),
    /// Any other key. It is the next node, and the part is the one after that.
    Node,
}

impl Label<'_> {
    /// Whether it is that of an array's member, which XML calls `element`.
    #[inline]
    pub(super) fn is(&self, element: &str) -> bool {
        matches!(self, Self::Item) || matches!(self, Self::Element(name) if *name == element)
    }

    /// The name that it gives, if it can be that of a property.
    #[inline]
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Element(name) => Some(name),
            Self::Key(name) => Some(name),
            _ => None,
        }
    }

    #[cold]
    #[inline]
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let found = match self {
            Self::Item => "a list".into(),
            Self::Element(name) => alloc::format!("<{}>", Excerpt(name)),
            Self::Key(_) => "an entry with a key".into(),
            Self::Counted(_) => undeclared(Collection::Multiset),
            Self::Cell(_) => undeclared(Collection::Table),
            Self::Node => "a key that is not text".into(),
        };
        mismatch(expected, found)
    }
}

impl<'d> Node<'d> {
    #[inline]
    pub(crate) fn new(offset: usize, body: Body<'d>) -> Self {
        Self {
            offset,
            tag: None,
            body,
        }
    }

    #[inline]
    pub(crate) fn tagged(offset: usize, tag: Tag, body: Body<'d>) -> Self {
        let tag = Some(Box::new(tag));
        Self { offset, tag, body }
    }

    #[inline]
    pub(super) fn name(&self) -> Option<&str> {
        self.tag.as_ref()?.name.as_deref()
    }

    #[inline]
    pub(super) fn metatype(&self) -> Option<&str> {
        self.tag.as_ref()?.metatype.as_deref()
    }

    /// Whether its tag says that it is one.
    #[inline]
    pub(super) fn is_collection(&self) -> bool {
        self.tag
            .as_ref()
            .is_some_and(|tag| tag.metatype.is_some() || tag.size != [None, None])
    }

    #[inline]
    pub(super) fn version(&self) -> Option<u32> {
        self.tag.as_ref()?.version
    }

    /// Its kind, if it is a collection that no Rust type is read from without a declaration.
    #[cold]
    #[inline]
    fn needs_declaration(&self) -> Option<Collection> {
        let tag = self.tag.as_ref()?;
        let kind = Collection::of_value(tag.metatype.as_deref()).filter(|kind| !kind.is_multimap());
        kind.or(tag
            .size
            .iter()
            .any(Option::is_some)
            .then_some(Collection::Grid))
    }

    /// Its parts, if it can be something that has those and is not laid out as `unfit`.
    #[inline]
    pub(super) fn parts_unless(&self, unfit: Layout) -> Option<Parts> {
        match self.body {
            _ if self.tag.is_some() && self.needs_declaration().is_some() => None,
            Body::Parts(parts) if parts.layout != unfit => Some(parts),
            Body::Blank(_) | Body::Empty => Some(Parts {
                layout: Layout::Nothing,
                state: 0,
            }),
            _ => None,
        }
    }

    /// What it is, for a message.
    #[cold]
    #[inline]
    pub(super) fn describe(&self) -> String {
        match (&self.body, self.name()) {
            _ if let Some(kind) = self.needs_declaration() => undeclared(kind),
            (Body::Null, _) => "null".into(),
            (Body::Leaf(Scalar::Text(text)), _) => alloc::format!("\"{}\"", Excerpt(text)),
            (Body::Leaf(Scalar::Bytes(_)), _) => "bytes".into(),
            (Body::Leaf(other), _) => alloc::format!("{other}"),
            #[cfg(feature = "json")]
            (Body::Number(number), _) => alloc::format!("{}", Excerpt(number.text)),
            (_, Some(name)) => alloc::format!("a bean of type `{}`", Excerpt(name)),
            (Body::Parts(parts), _) if parts.layout == Layout::List => "a list".into(),
            (Body::Parts(parts), _) if parts.layout == Layout::Map => "a bean or a map".into(),
            (Body::Parts(_), _) => "elements".into(),
            _ => "an empty element".into(),
        }
    }
}

/// For a message.
#[inline]
fn undeclared(kind: Collection) -> String {
    let (class, noun) = (kind.metatype(), kind.metatype().to_lowercase());
    alloc::format!("a {noun}, which needs a `Value` or a field with `java = \"{class}<…>\"`")
}

/// A version, from its digits.
#[inline]
pub(crate) fn parse_version(text: &str) -> Result<u32> {
    let version = text
        .trim_ascii()
        .parse()
        .ok()
        .filter(|version| *version > 0);
    version.ok_or_else(|| syntax("a version from 1 up", Excerpt(text)))
}
