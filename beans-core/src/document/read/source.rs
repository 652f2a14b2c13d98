//! What a format supplies so that beans can be read from it.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use core::any::Any;

use crate::build::{Properties, Target};
use crate::error::{Error, Result};
use crate::limits::MAX_RETRIED_MIGRATIONS;
use crate::model::{MetaBean, MetaProperty, ModelId, Slot};
use crate::value::Value;

/// What the next value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are JSON's")]
pub enum Token {
    Null,
    Bool,
    Number,
    String,
    List,
    Object,
}

/// The place before a value or after one, or how far an open list or object has been read. What
/// each part means is up to the source.
#[derive(Clone, Copy)]
pub struct Place<'d> {
    /// A node of a tree.
    pub node: &'d dyn Any,
    /// A byte of a text, or a number of parts.
    pub at: usize,
    /// How many lists and objects are open.
    pub depth: u32,
    /// Whether one has just been opened.
    pub is_first: bool,
}

impl<'d> Place<'d> {
    /// The start of `node`.
    #[inline]
    pub fn of(node: &'d dyn Any) -> Self {
        Self {
            node,
            at: 0,
            depth: 0,
            is_first: false,
        }
    }
}

/// Where [`Source::leaves`] has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reached {
    /// Before the next member, if there is one.
    Member,
    /// After the key of the [`next`](Properties::next) property.
    Value,
}

/// A document that is read from one value to the next, and can go back.
///
/// Only the reading of structs and of tags is compiled for a source that asks for it. All else takes
/// a `dyn Source`, and is compiled once.
pub trait Source<'d> {
    /// Itself.
    fn erased(&mut self) -> &mut dyn Source<'d>;

    /// Whether a client sent it. It has no versions then, and is read on after a fault.
    #[inline]
    fn is_client(&self) -> bool {
        false
    }

    /// Where it is now.
    fn place(&self) -> Place<'d>;
    /// Goes to a place where it has been.
    fn go(&mut self, place: Place<'d>);
    /// A number that tells the next value from the others of the document.
    fn identity(&self) -> usize;
    /// The byte at which it is, if the document is text.
    fn offset(&self) -> Option<usize>;
    /// The state that outlasts one value.
    fn reading(&mut self) -> &mut Reading;

    /// Tells what the next value is.
    fn peek(&mut self) -> Result<Token>;
    /// Takes the next value, as whatever belongs in `target`.
    fn read(&mut self, target: Target<'_>) -> Result<()>;
    /// Passes over the next value.
    fn skip(&mut self) -> Result<()>;
    /// Takes the string that `peek` has found.
    fn text(&mut self) -> Result<Cow<'d, str>>;
    /// Takes the next value.
    fn value(&mut self) -> Result<Cow<'d, Value>>;
    /// Takes the next value as a version of `meta`.
    fn version(&mut self, meta: &MetaBean) -> Result<u32>;
    /// "expected …, found" the next value.
    fn mismatch(&self, expected: &str) -> Error;

    /// Enters the list or the object that `peek` has found.
    fn open(&mut self) -> Result<Place<'d>>;
    /// Moves to the next element, or leaves the list and gives `false`.
    fn next_element(&mut self, parts: &mut Place<'d>) -> Result<bool>;
    /// Moves to the next member, or leaves the object and gives `false`.
    fn next_member(&mut self, parts: &mut Place<'d>) -> Result<bool>;
    /// Takes that member's key.
    fn key(&mut self, parts: &Place<'d>) -> Result<Cow<'d, str>>;

    /// Takes that member's key if it is `name` and there is a quick way to tell.
    fn key_is(&mut self, _name: &str) -> bool {
        false
    }

    /// Moves to the first member and takes its key, if that names a variant of `meta` and there is a
    /// quick way to tell.
    #[inline]
    fn variant(&mut self, _meta: &MetaBean) -> Option<&'static MetaBean> {
        None
    }

    /// Takes the members that come in definition order and hold plain leaves, if there is a quick way
    /// to. It leaves every fault to the reader.
    #[inline]
    fn leaves(&mut self, _properties: &mut Properties<'_, '_>) -> Reached {
        Reached::Member
    }

    /// Takes the next value as a property of the struct or enum, and of what has its fields.
    fn member(
        &mut self,
        target: Target<'_>,
        _of: [&MetaBean; 2],
        property: &MetaProperty,
    ) -> Result<()> {
        match property.member().adapter.read {
            None => self.read(target),
            Some(read) => super::read_through(self.erased(), target, read),
        }
    }

    /// Gives properties that the object with this [`identity`](Self::identity) has left out. Only a
    /// client's document is asked.
    fn supply(&mut self, _properties: &mut Properties<'_, '_>, _object: usize) -> Result<()> {
        Ok(())
    }

    /// Takes in what a user's function makes of the value with this [`identity`](Self::identity).
    fn adopt(
        &mut self,
        target: Target<'_>,
        _value: usize,
        make: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<()> {
        target.adopt(make)
    }

    /// The error for a next value that does not belong in `target`.
    #[cold]
    fn unfit(&mut self, target: &Target<'_>) -> Error {
        match self.reading().is_trying() {
            true => super::misfit(),
            false => self.mismatch(&target.model().short_name()),
        }
    }
}

/// How a document is read, and what has been tried on it.
#[derive(Default)]
pub struct Reading {
    /// Whether each leaf has its own kind. If not, as in XML, text may be a number.
    pub is_exact: bool,
    /// Whether a bean with no version is of the current one, and not of the first.
    pub is_current: bool,
    /// Whether any struct may be the list of its properties, as in MessagePack.
    pub(crate) is_by_place: bool,
    /// Whether beans have their Rust structure, whatever their attributes say of documents.
    pub(crate) follows_structure: bool,
    /// Whether the value is known to hold no bean that knows of a type.
    pub(crate) is_plain: bool,
    /// How many attempts are open.
    pub(super) attempts: usize,
    /// How many properties have been read, which tells the attempt that got furthest.
    pub(super) progress: usize,
    /// The candidate that fitted a value inside an attempt, if any did. The value is met again in the
    /// next attempt, and trying all anew at each level would take exponential time.
    pub(super) chosen: BTreeMap<Choice, Chosen>,
    /// Whether the error says already which variant it is about. The innermost is the one to name.
    pub(super) is_explained: bool,
    /// How many migrations inside attempts this document has come through.
    migrations: usize,
}

/// A value, how many of its members were taken, a model, and whether the reading was exact.
pub(super) type Choice = (usize, usize, ModelId, bool);

/// The number of the candidate that fitted, if one did, and how far the attempts got.
pub(super) type Chosen = (Option<usize>, usize);

impl Reading {
    /// For a document whose leaves have their own kinds.
    pub fn exact() -> Self {
        Self {
            is_exact: true,
            ..Self::default()
        }
    }

    /// For a value that has its Rust structure.
    pub fn structure() -> Self {
        Self {
            follows_structure: true,
            ..Self::default()
        }
    }

    /// Whether an error would only lead to another attempt.
    #[inline]
    pub fn is_trying(&self) -> bool {
        self.attempts > 0
    }

    /// Notes that so many more properties have been read.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.progress = self.progress.saturating_add(count);
    }

    /// The state for a copy of a part of the document, of which nothing is known yet.
    pub fn of_copy(&self) -> Result<Self> {
        let migrations = self.migrations + usize::from(self.is_trying());
        if migrations > MAX_RETRIED_MIGRATIONS {
            return Err(Error::too_deep(MAX_RETRIED_MIGRATIONS));
        }
        Ok(Self {
            migrations,
            is_exact: self.is_exact,
            is_current: self.is_current,
            is_by_place: self.is_by_place,
            follows_structure: self.follows_structure,
            ..Self::default()
        })
    }

    /// The version of a `meta` that gives none.
    pub fn unversioned(&self, meta: &MetaBean) -> u32 {
        if self.is_current { meta.version() } else { 1 }
    }
}
