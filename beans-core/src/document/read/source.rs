//! What a format supplies so that beans can be read from it.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;

use crate::build::{Properties, Target};
use crate::error::{Error, Result};
use crate::limits::MAX_RETRIED_MIGRATIONS;
use crate::model::{MetaBean, MetaProperty, ModelId, ReadAs, Slot};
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

/// A document that is read from one value to the next, and can go back.
pub trait Source<'d> {
    /// The place before a value, or after one.
    type Place: Copy;
    /// How far an open list or object has been read.
    type Parts;
    /// Whether a client sent it. It has no versions then, and is read on after a fault.
    const IS_CLIENT: bool = false;

    /// Where it is now.
    fn place(&self) -> Self::Place;
    /// Goes to a place where it has been.
    fn go(&mut self, place: Self::Place);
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
    fn open(&mut self) -> Result<Self::Parts>;
    /// Moves to the next element, or leaves the list and gives `false`.
    fn next_element(&mut self, parts: &mut Self::Parts) -> Result<bool>;
    /// Moves to the next member, or leaves the object and gives `false`.
    fn next_member(&mut self, parts: &mut Self::Parts) -> Result<bool>;
    /// Takes that member's key.
    fn key(&mut self, parts: &Self::Parts) -> Result<Cow<'d, str>>;

    /// Takes that member's key if it is `name` and there is a quick way to tell.
    fn key_is(&mut self, _name: &str) -> bool {
        false
    }

    /// Takes the next member whole, if it is `name`, holds a leaf that fits the `target`, and there is
    /// a quick way to tell. Otherwise it takes nothing.
    #[inline]
    fn leaf_member(&mut self, _name: &str, _target: Target<'_>) -> bool {
        false
    }

    /// Takes the next value as a property that a user's function reads.
    #[inline]
    fn read_through(&mut self, target: Target<'_>, read: &dyn ReadAs) -> Result<()>
    where
        Self: Sized,
    {
        super::read_through(self, target, read)
    }

    /// Takes the next value as a property of the struct or enum, and of what has its fields. Only a
    /// client's document is asked.
    fn member(
        &mut self,
        target: Target<'_>,
        _of: [&MetaBean; 2],
        _property: &MetaProperty,
    ) -> Result<()> {
        self.read(target)
    }

    /// Whether a client's document may give a leaf for `property` without being asked for the
    /// [`member`](Self::member).
    fn may_give(&self, _property: &MetaProperty) -> bool {
        false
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
