//! Paths: their steps, their text and JSON Pointer forms.

mod parse;
mod pointer;
mod step;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

pub(crate) use parse::{Parser, Plain, too_long};
pub use step::Step;
pub(crate) use step::as_index;

use crate::error::{Error, MASK, Result};

/// The way from a value to one of its parts, chosen at run time.
///
/// | form | meaning |
/// |---|---|
/// | `address.city` | properties, by name or alias |
/// | `items[2]` | an element of a list, array or tuple |
/// | `scores["maths"]`, `scores.maths`, `by_year[2024]` | a map entry or a set member |
/// | `people[id=7]` | the first element whose property has that value |
/// | `people[*]` | every element, for [`select`](crate::select) |
/// | the empty string | the root |
///
/// Paths that differ only in spelling, such as `m.a` and `m["a"]`, are equal.
///
/// ```
/// use beans::{Path, path};
///
/// let path = Path::parse("items[2].name")?;
/// assert_eq!(path, path!["items", 2, "name"]);
/// assert_eq!(path.to_pointer(), "/items/2/name");
/// # Ok::<(), beans::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Path(Vec<Step<'static>>);

/// Makes a [`Path`] of names, keys and indices, none of which needs quoting.
///
/// ```
/// let key = "a.b";
/// assert_eq!(beans::path!["items", 2, key].to_string(), r#"items[2]["a.b"]"#);
/// ```
#[macro_export]
macro_rules! path {
    ($($step:expr),* $(,)?) => {
        <$crate::Path as ::core::iter::FromIterator<$crate::Step<'_>>>::from_iter([
            $(::core::convert::Into::into($step)),*
        ])
    };
}

impl Path {
    /// The most steps that a path may have. A longer one is a `Limit` error. A later release may
    /// allow more.
    pub const MAX_STEPS: usize = crate::limits::MAX_PATH_STEPS;

    /// The empty path.
    pub const fn root() -> Self {
        Self(Vec::new())
    }

    /// Reads the text form, which `Display` writes.
    ///
    /// # Errors
    ///
    /// `Syntax` for malformed text, and `Limit` past [`MAX_STEPS`](Self::MAX_STEPS).
    pub fn parse(text: &str) -> Result<Self> {
        let mut path = Self::root();
        for step in Parser::new(text) {
            path.push(step.map_err(|error| error.under(&path.0))?);
        }
        Ok(path)
    }

    /// Adds a step: a name or key, an index, or a [`Step`].
    pub fn push<'a>(&mut self, step: impl Into<Step<'a>>) {
        self.0.push(step.into().into_owned());
    }

    /// This path with one more step.
    #[must_use]
    pub fn join<'a>(&self, step: impl Into<Step<'a>>) -> Self {
        self.0.iter().cloned().chain([step.into()]).collect()
    }

    /// The steps, from the root.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Step<'static>> + Clone {
        self.0
            .iter()
            .filter(|step| !matches!(step, Step::Variant(_)))
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.steps().count()
    }

    /// Whether this is the root.
    pub fn is_empty(&self) -> bool {
        self.steps().next().is_none()
    }

    /// Whether this path is `start` or leads through it.
    pub fn starts_with(&self, start: &Self) -> bool {
        self.steps().take(start.len()).eq(start.steps())
    }

    /// The steps, with the variants that a typed query insists on.
    #[doc(hidden)]
    pub fn raw(&self) -> &[Step<'static>] {
        &self.0
    }

    /// A path of steps that need no copying.
    #[doc(hidden)]
    pub fn from_raw(steps: Vec<Step<'static>>) -> Self {
        Self(steps)
    }

    pub(crate) fn push_front(&mut self, step: Step<'static>) {
        self.0.insert(0, step);
    }

    /// Masks the steps after the first `open`. A key in a secret is part of the secret, and may be
    /// spelt as a name or an index, so only what is borrowed from a model stays.
    pub(crate) fn mask_after(&mut self, open: usize) {
        for step in self.0.iter_mut().skip(open) {
            if !matches!(step, Step::Name(Cow::Borrowed(_)) | Step::Variant(_)) {
                *step = Step::Key(MASK.into());
            }
        }
    }

    pub(crate) fn common_start<'a>(mut paths: impl Iterator<Item = &'a Self>) -> Self {
        let mut common = paths.next().cloned().unwrap_or_default();
        for path in paths {
            let shared = common.0.iter().zip(&path.0).take_while(|(a, b)| a == b);
            common.0.truncate(shared.count());
        }
        common
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.steps().eq(other.steps())
    }
}

impl Eq for Path {}

impl PartialOrd for Path {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Step by step, so a path comes before those that lead through it, and `a[2]` before `a[10]`.
impl Ord for Path {
    fn cmp(&self, other: &Self) -> Ordering {
        self.steps()
            .map(Step::rank)
            .cmp(other.steps().map(Step::rank))
    }
}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.steps().for_each(|step| step.hash(state));
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for step in self.steps() {
            step.write(&mut text)?;
        }
        f.pad(text.strip_prefix('.').unwrap_or(&text))
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Path({self})")
    }
}

impl core::str::FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

impl<'a, S: Into<Step<'a>>> FromIterator<S> for Path {
    fn from_iter<I: IntoIterator<Item = S>>(steps: I) -> Self {
        let mut path = Self::root();
        path.extend(steps);
        path
    }
}

impl<'a, S: Into<Step<'a>>> Extend<S> for Path {
    fn extend<I: IntoIterator<Item = S>>(&mut self, steps: I) {
        self.0
            .extend(steps.into_iter().map(|step| step.into().into_owned()));
    }
}

/// What is accepted as a path: text, a [`Path`] or a typed query. It is not for implementing.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a path",
    note = "give text such as `\"items[2].name\"`, a `beans::Path` or a query"
)]
pub trait AsPath {
    #[doc(hidden)]
    fn __source(&self) -> PathSource<'_>;
}

/// A path in the form in which it was given, so that text can be followed without allocating.
pub enum PathSource<'a> {
    /// Text that is not parsed yet.
    Text(&'a str),
    /// The caller's path.
    Borrowed(&'a Path),
    /// A query's path.
    Made(Path),
}

impl<'a> PathSource<'a> {
    /// The path, if it is well formed and not too long.
    pub(crate) fn into_path(self) -> Result<Cow<'a, Path>> {
        let path = match self {
            Self::Text(text) => Cow::Owned(Path::parse(text)?),
            Self::Borrowed(path) => Cow::Borrowed(path),
            Self::Made(path) => Cow::Owned(path),
        };
        if path.0.len() > Path::MAX_STEPS && path.len() > Path::MAX_STEPS {
            return Err(too_long());
        }
        Ok(path)
    }
}

macro_rules! as_path {
    ($form:ident: $($type:ty),*) => {$(
        impl AsPath for $type {
            #[inline]
            fn __source(&self) -> PathSource<'_> {
                PathSource::$form(self)
            }
        }
    )*};
}

// A blanket impl for references would overlap the one for queries.
as_path!(Text: &str, &&str, String, &String, &&String);
as_path!(Text: Cow<'_, str>, &Cow<'_, str>, Box<str>, &Box<str>);
as_path!(Borrowed: Path, &Path, &&Path);
