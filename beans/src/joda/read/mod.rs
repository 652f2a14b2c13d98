//! Builds a typed value straight from the tokens of any of the formats.

mod bean;
mod dynamic;
mod gathered;
mod guava;
mod rearranged;
mod reshape;
mod source;

use beans_core::__private::formats::{
    CommonLeaf, Entry, MAX_READER_STACK, MAX_WRAPPERS_PER_NODE, Scalar, Stack, Structure, Target,
};

pub(super) use self::guava::Reshaper;
pub(super) use self::rearranged::arranged;
pub(super) use self::source::{Body, Label, Layout, Node, NodeSource, Parts, Tag, parse_version};
use super::dialect;
use super::java::{Collection, Declarations};
use super::names::{Names, RESERVED, is_array, reserved};
use super::{ENTRY, ITEM, SOME, VALUE};
use crate::{Error, ErrorKind, ReadOptions, Result};

/// Reads a whole document into `target`.
pub(super) fn document<'d>(
    source: impl NodeSource<'d>,
    target: Target<'_>,
    options: &ReadOptions,
) -> Result<()> {
    let mut reader = Reader {
        source,
        names: Names::default(),
        depth: 0,
        max_depth: options.max_depth,
        ignores_unknown: options.ignore_unknown,
        wrappers: 0,
        stack: Stack::default(),
        declarations: Declarations::default(),
        empty_cells: 0,
        in_class: false,
        is_root_named: false,
    };
    reader.read(target)?;
    reader.source.finish()
}

struct Reader<S> {
    source: S,
    names: Names,
    depth: usize,
    max_depth: usize,
    ignores_unknown: bool,
    /// How many have been entered since the last node was opened.
    wrappers: u8,
    stack: Stack,
    declarations: Declarations,
    /// How many have been made for grids.
    empty_cells: usize,
    /// Whether a `Value` is being read inside a Java class, which may declare a multimap.
    in_class: bool,
    is_root_named: bool,
}

impl<'d, S: NodeSource<'d>> Reader<S> {
    /// Opens the next node, with its type name in full.
    #[inline]
    fn open_any(&mut self) -> Result<Node<'d>> {
        let mut node = self.source.open()?;
        if let Some(tag) = &mut node.tag {
            self.expand(tag).map_err(|error| error.at(node.offset))?;
        }
        if let Body::Parts(_) = node.body {
            self.descend(node.offset)?;
        }
        self.wrappers = 0;
        Ok(node)
    }

    /// Enters the parts of the node at `offset`.
    #[inline]
    fn descend(&mut self, offset: usize) -> Result<()> {
        if self.depth == self.max_depth || self.stack.used() > MAX_READER_STACK {
            return Err(Error::too_deep(self.depth).at(offset));
        }
        self.depth += 1;
        self.wrappers = 0;
        Ok(())
    }

    fn expand(&mut self, tag: &mut Tag) -> Result<()> {
        if let Some(spelling) = tag.name.take().filter(|name| !name.is_empty()) {
            let name = tag.name.insert(self.names.read(&spelling)?);
            if self.depth == 0 {
                self.names.set_root(name);
                self.is_root_named = true;
            }
        }
        Ok(())
    }

    /// As `open_any`, for a node that is going to be used.
    #[inline]
    fn open(&mut self) -> Result<Node<'d>> {
        let node = self.open_any()?;
        if let Some(tag) = &node.tag {
            check_known(tag).map_err(|error| error.at(node.offset))?;
        }
        Ok(node)
    }

    #[inline]
    fn next(&mut self, parts: &mut Parts) -> Result<Option<Label<'d>>> {
        if parts.layout == Layout::Nothing {
            return Ok(None);
        }
        let label = self.source.next(parts)?;
        if label.is_none() {
            parts.layout = Layout::Nothing;
            self.depth -= 1;
        }
        Ok(label)
    }

    /// Moves to the next element of a list, if there is one.
    #[inline]
    fn next_item(&mut self, parts: &mut Parts) -> Result<bool> {
        match self.next(parts)? {
            None => Ok(false),
            Some(label) if label.is(ITEM) => Ok(true),
            Some(label) => Err(self.at_label(label.unexpected("<item>"))),
        }
    }

    #[cold]
    fn at_label(&self, error: Error) -> Error {
        error.at(self.source.label_offset())
    }

    /// Passes over a value. The type names in it still count, since later ones may be short for them.
    fn skip(&mut self) -> Result<()> {
        let node = self.open_any()?;
        self.skip_rest(&node)
    }

    /// Passes over the parts of a node that is open.
    fn skip_rest(&mut self, node: &Node<'d>) -> Result<()> {
        if let Body::Parts(mut parts) = node.body {
            while let Some(label) = self.next(&mut parts)? {
                self.skip_part(&label)?;
            }
        }
        Ok(())
    }

    fn skip_part(&mut self, label: &Label<'d>) -> Result<()> {
        if let Label::Node = label {
            self.skip()?;
        }
        self.skip()
    }

    #[inline]
    fn read(&mut self, target: Target<'_>) -> Result<()> {
        match target.structure() {
            Structure::Leaf(_) => self.read_leaf(target),
            _ => self.read_node(target),
        }
    }

    fn read_leaf(&mut self, target: Target<'_>) -> Result<()> {
        match self.source.plain()? {
            Some((offset, plain)) => plain_leaf(target, plain).map_err(|error| error.at(offset)),
            None => self.read_node(target),
        }
    }

    #[inline(never)]
    fn read_node(&mut self, target: Target<'_>) -> Result<()> {
        let mut node = match self.source.plain_parts() {
            Some((offset, parts)) => {
                self.descend(offset)?;
                Node::new(offset, Body::Parts(parts))
            }
            None => self.open()?,
        };
        self.fill(target, &mut node)
            .map_err(|error| error.at(node.offset))
    }

    fn fill(&mut self, target: Target<'_>, node: &mut Node<'d>) -> Result<()> {
        match target.structure() {
            Structure::Leaf(_) => leaf(target, node),
            Structure::Bean(meta) => self.bean(target.at(node.offset), meta, node),
            Structure::Optional(_) if matches!(node.body, Body::Null) => target.none(),
            Structure::Optional(_) if node.name() == Some(SOME) => {
                self.some(node, |reader| target.inner(|inner| reader.read(inner)))
            }
            Structure::Optional(_) | Structure::Pointer(_) => self.inner(target, node),
            Structure::List(_) => self.list(target, node),
            Structure::Map(map) if map.is_set() => self.set(target, node),
            Structure::Map(_) => self.map(target, node),
            Structure::Dynamic(_) => self.value_of(node, false).map(|value| target.put(value)),
        }
    }

    fn inner(&mut self, target: Target<'_>, node: &mut Node<'d>) -> Result<()> {
        self.count_wrapper()?;
        target.inner(|inner| self.fill(inner, node))
    }

    #[inline]
    fn count_wrapper(&mut self) -> Result<()> {
        if self.wrappers == MAX_WRAPPERS_PER_NODE {
            return Err(Error::too_deep(MAX_WRAPPERS_PER_NODE.into()));
        }
        self.wrappers += 1;
        Ok(())
    }

    /// Lets `read` take what a `@some` holds.
    fn some<T>(&mut self, node: &Node<'d>, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let malformed = || Error::new(ErrorKind::Syntax, "a `@some` has the one property `value`");
        let mut parts = node.parts_unless(Layout::List).ok_or_else(malformed)?;
        let held = match self.next(&mut parts)? {
            Some(Label::Element(VALUE)) => read(self)?,
            Some(Label::Key(key)) if key == VALUE => read(self)?,
            _ => return Err(malformed()),
        };
        self.next(&mut parts)?
            .map_or(Ok(held), |_| Err(malformed()))
    }

    fn list(&mut self, target: Target<'_>, node: &Node<'d>) -> Result<()> {
        if is_text(node) {
            return leaf(target, node);
        }
        let mut parts = collection_parts(&target, node, Layout::Map)?;
        target.list(|element| Ok(self.next_item(&mut parts)? && self.read(element).map(|()| true)?))
    }

    fn set(&mut self, target: Target<'_>, node: &Node<'d>) -> Result<()> {
        if is_text(node) {
            return leaf(target, node);
        }
        let mut parts = collection_parts(&target, node, Layout::Map)?;
        target
            .map(|entry| Ok(self.next_item(&mut parts)? && self.read(entry.key()).map(|()| true)?))
    }

    fn map(&mut self, target: Target<'_>, node: &Node<'d>) -> Result<()> {
        let mut parts = collection_parts(&target, node, Layout::Nothing)?;
        // A repeated key is noticed only after its entry has been read.
        let mut offset = node.offset;
        let made = target.map(|entry| {
            let Some(label) = self.next(&mut parts)? else {
                return Ok(false);
            };
            offset = self.source.label_offset();
            self.entry(entry, label, offset).map(|()| true)
        });
        made.map_err(|error| error.at(offset))
    }

    fn entry(&mut self, entry: &mut Entry<'_>, label: Label<'d>, offset: usize) -> Result<()> {
        let key = match label {
            Label::Node => {
                return self
                    .read(entry.key())
                    .and_then(|()| self.read(entry.value()));
            }
            label if label.is(ENTRY) => return self.pair(entry),
            Label::Key(key) => key,
            // A FlexiBean, or an unnamed bean in a `Value`.
            Label::Element(name) if name != ITEM => name.into(),
            label => return Err(label.unexpected("<entry>")),
        };
        let target = entry.key();
        if let Structure::Leaf(_) = target.structure() {
            plain_leaf(target, CommonLeaf::Text(&key))?;
        } else {
            self.wrappers = 0;
            let mut node = Node::new(offset, Body::Leaf(Scalar::Text(key)));
            self.fill(target, &mut node)?;
        }
        self.read(entry.value())
    }

    fn pair(&mut self, entry: &mut Entry<'_>) -> Result<()> {
        let node = self.open()?;
        let mut parts = node.parts_unless(Layout::Map).ok_or_else(not_a_pair)?;
        let whole = self.next_item(&mut parts)?
            && self
                .read(entry.key())
                .and_then(|()| self.next_item(&mut parts))?
            && !self
                .read(entry.value())
                .and_then(|()| self.next_item(&mut parts))?;
        if whole { Ok(()) } else { Err(not_a_pair()) }
    }
}

/// Refuses what only a later release could mean.
#[inline]
fn check_known(tag: &Tag) -> Result<()> {
    match (tag.name.as_deref(), &tag.metatype) {
        (Some(name), _) if name.starts_with(RESERVED) && name != SOME => Err(reserved(name)),
        (_, Some(metatype)) => Collection::of_metatype(metatype).map(drop),
        _ => Ok(()),
    }
}

/// As [`leaf`], for a leaf that has no node.
#[inline(always)]
fn plain_leaf(mut target: Target<'_>, plain: CommonLeaf<&str>) -> Result<()> {
    match plain.put(target.reborrow()) {
        Ok(()) => Ok(()),
        Err(CommonLeaf::Text(text)) => dialect::text(target, text),
        Err(other) => target.scalar(&other.scalar()),
    }
}

#[inline]
fn leaf(target: Target<'_>, node: &Node<'_>) -> Result<()> {
    match &node.body {
        Body::Blank(_) | Body::Empty if node.is_collection() => {
            Err(target.mismatch("a collection"))
        }
        Body::Leaf(Scalar::Text(text)) | Body::Blank(text) => dialect::text(target, text),
        Body::Leaf(scalar) => target.scalar(scalar),
        Body::Empty => target.text(""),
        #[cfg(feature = "json")]
        Body::Number(number) => match target.structure() {
            Structure::Leaf(leaf) if leaf.primitive().is_float() || leaf.is_decimal() => {
                target.text(number.text)
            }
            _ => target.scalar(&number.untyped()?),
        },
        Body::Null | Body::Parts(_) => Err(target.mismatch(node.describe())),
    }
}

/// Whether a node in the place of a list is an array of primitives, which is one text.
#[inline]
fn is_text(node: &Node<'_>) -> bool {
    match node.body {
        Body::Leaf(_) => true,
        Body::Blank(_) => node.name().is_some_and(is_array),
        _ => false,
    }
}

#[inline]
fn collection_parts(target: &Target<'_>, node: &Node<'_>, unfit: Layout) -> Result<Parts> {
    let is_bean = node.name().is_some_and(|name| !is_array(name)) || node.version().is_some();
    let parts = node.parts_unless(unfit).filter(|_| !is_bean);
    parts.ok_or_else(|| target.mismatch(node.describe()))
}

#[cold]
#[inline]
fn not_a_pair() -> Error {
    Error::new(
        ErrorKind::TypeMismatch,
        "an entry needs exactly one key and one value",
    )
}
