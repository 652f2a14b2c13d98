//! The one error type.

mod client;
mod location;
mod message;
mod suggest;
mod violation;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::mem::{self, ManuallyDrop};

pub use location::Location;
pub(crate) use message::Message;
pub use message::{Excerpt, MASK};
pub use suggest::closest;
pub use violation::Violation;
pub(crate) use violation::{Params, Way, most_under};

use crate::limits::MAX_VIOLATIONS_SHOWN;
use crate::path::{Path, Step};

/// The result of anything in this library that can fail.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What went wrong, and where.
///
/// ```
/// use beans::{ErrorKind, prelude::*};
///
/// #[derive(Bean)]
/// struct Address {
///     city: String,
/// }
///
/// let error = beans::get(&Address { city: "Leeds".into() }, "ctiy").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnknownProperty);
/// assert_eq!(error.to_string(), "ctiy: Address has no property `ctiy`; did you mean `city`?");
/// ```
pub struct Error(Box<ManuallyDrop<Inner>>);

/// By hand, since the compiler would copy the code that drops an `Inner` into each of its units.
impl Drop for Error {
    #[inline(never)]
    fn drop(&mut self) {
        let hollow = Inner::new(self.kind(), Message::plain(String::new()));
        drop(mem::replace(&mut **self.0, hollow));
    }
}

struct Inner {
    kind: ErrorKind,
    path: Path,
    message: Message,
    location: Option<Location>,
    violations: Vec<Violation>,
    /// Whether the program is to blame, and not the client whose request it serves.
    is_servers: bool,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

impl Inner {
    /// It owns no memory but that of the message.
    fn new(kind: ErrorKind, message: Message) -> Self {
        Self {
            kind,
            path: Path::root(),
            message,
            location: None,
            violations: Vec::new(),
            is_servers: false,
            source: None,
        }
    }
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A bean has no property of that name.
    UnknownProperty,
    /// An index, key or variant is not there, or the way leads through `None`.
    NoSuchElement,
    /// A value has another type or shape than the one that is needed.
    TypeMismatch,
    /// The place cannot be changed, or not in this way.
    ReadOnly,
    /// Text does not parse, or a value does not fit its type or the format.
    Conversion,
    /// Checks failed or properties are missing: see [`Error::violations`].
    Invalid,
    /// A path or a document is malformed.
    Syntax,
    /// A patch or a merge met a value that it did not expect: see [`Error::violations`].
    Conflict,
    /// The input is too long or too deep.
    Limit,
    /// Reading or writing failed.
    Io,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where it happened. With several violations, this is the longest path that leads to all.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Where it happened in a document.
    pub fn location(&self) -> Option<Location> {
        self.0.location
    }

    /// Every failed check of an `Invalid` error, or every clash of a `Conflict`.
    pub fn violations(&self) -> &[Violation] {
        &self.0.violations
    }
}

/// For the formats and integrations.
#[doc(hidden)]
impl Error {
    /// An error at the root. The message must hold no part of a value, which could be a secret.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::saying(kind, &message)
    }

    /// "expected …, found …". What was found is masked if it turns out to be in a secret.
    #[cold]
    pub fn expected(kind: ErrorKind, expected: impl Display, found: impl Display) -> Self {
        Self::finding(kind, &expected, &found)
    }

    /// "Address has no property `ctiy`; did you mean `city`?"
    #[cold]
    pub fn unknown_property<'a>(
        bean: &str,
        name: &str,
        known: impl Iterator<Item = &'a str>,
    ) -> Self {
        Self::unknown_among(bean, name, &known.collect::<Vec<_>>())
    }

    fn unknown_among(bean: &str, name: &str, known: &[&str]) -> Self {
        let hint = suggest::hint(name, known);
        let message = Message::showing(
            format_args!("{bean} has no property "),
            format_args!("`{}`{hint}", Excerpt(name)),
        );
        Self::of(ErrorKind::UnknownProperty, message).within(Step::Name(name.to_string().into()))
    }

    /// "expected a variant of Side, found `Bye`; did you mean `Buy`?", or with no `name`, which
    /// could be a secret, "…, found ***; it has `Buy`, `Sell`".
    #[cold]
    pub(crate) fn unknown_variant(enumeration: &str, name: Option<&str>, known: &[&str]) -> Self {
        let Some(name) = name else {
            let all = suggest::listed(known);
            let message = format_args!("expected a variant of {enumeration}, found {MASK}{all}");
            return Self::new(ErrorKind::Conversion, message);
        };
        let found = format!("`{}`{}", Excerpt(name), suggest::hint(name, known));
        let expected = format!("a variant of {enumeration}");
        Self::expected(ErrorKind::Conversion, expected, found)
    }

    /// "index 5 is out of range: the list has 3 elements"
    #[cold]
    pub fn no_element(index: usize, len: usize) -> Self {
        let plural = if len == 1 { "" } else { "s" };
        let message = format!("index {index} is out of range: the list has {len} element{plural}");
        Self::new(ErrorKind::NoSuchElement, message).within(Step::Index(index))
    }

    /// For nesting past `limit`.
    #[cold]
    pub fn too_deep(limit: usize) -> Self {
        let message = format_args!("the nesting is deeper than the limit of {limit} levels");
        Self::new(ErrorKind::Limit, message)
    }

    /// The nesting has used up its share of the stack.
    #[cold]
    pub fn out_of_stack() -> Self {
        let message = "the nesting is deeper than the stack allows for this type";
        Self::new(ErrorKind::Limit, message)
    }

    /// An object or a map has a key for the second time.
    #[cold]
    pub fn repeated_key() -> Self {
        Self::new(ErrorKind::Syntax, "the key is given twice")
    }

    /// For a leaf that `text` shows, but would not be read back from.
    #[cold]
    pub fn inexact(text: &str) -> Self {
        let found = format_args!("\"{}\"", Excerpt(text));
        Self::expected(
            ErrorKind::Conversion,
            "a value with an exact text form",
            found,
        )
    }

    /// An `Invalid` or `Conflict` error.
    #[cold]
    pub fn from_violations(kind: ErrorKind, violations: Vec<Violation>) -> Self {
        let mut error = Self::new(kind, "");
        error.0.path = Path::common_start(violations.iter().map(Violation::path));
        error.0.location = violations.first().and_then(Violation::location);
        error.0.violations = violations;
        error
    }

    /// Puts `step` in front of the path, as the error passes up through a value.
    #[cold]
    pub fn within(mut self, step: Step<'static>) -> Self {
        self.0.violations.truncate(most_under(&step));
        for violation in &mut self.0.violations {
            violation.leave(&step);
        }
        self.0.path.push_front(step);
        self
    }

    /// Puts words in front of the message, and of those of its violations.
    #[cold]
    pub(crate) fn explained(mut self, start: &str) -> Self {
        self.0.message.prefix(start);
        self.0
            .violations
            .iter_mut()
            .for_each(|violation| violation.fault.message.prefix(start));
        self
    }

    /// The refusal of a `try_from`, whose words may show the value.
    #[cfg(feature = "serde")]
    #[cold]
    pub(crate) fn refused(why: String) -> Self {
        Self::from_violations(
            ErrorKind::Invalid,
            alloc::vec![Violation::uncoded(Message::private(why))],
        )
    }

    /// Replaces the path with one step.
    pub(crate) fn moved_to(mut self, step: Step<'static>) -> Self {
        self.0.path = Path::from_raw(alloc::vec![step]);
        self
    }

    /// As [`within`](Self::within), where a document has another way.
    pub(crate) fn within_by(mut self, step: Option<Step<'static>>, way: &Way) -> Self {
        self.0
            .violations
            .truncate(step.as_ref().map_or(usize::MAX, most_under));
        for violation in &mut self.0.violations {
            violation.leave_by(step.as_ref(), way);
        }
        step.into_iter()
            .for_each(|step| self.0.path.push_front(step));
        self
    }

    /// Puts `steps` in front of the path.
    #[cold]
    pub fn under(self, steps: &[Step<'_>]) -> Self {
        let steps = steps.iter().rev().map(|step| step.clone().into_owned());
        steps.fold(self, Self::within)
    }

    /// Masks what was found, if the error passes up through a `secret`.
    #[cold]
    pub fn masked_if(self, secret: bool) -> Self {
        if secret { self.masked_after(0) } else { self }
    }

    /// Whether it says that a value has the wrong shape for the place itself, and shows that value.
    pub(crate) fn shows_misfit(&self) -> bool {
        self.kind() == ErrorKind::TypeMismatch
            && self.path().is_empty()
            && self.0.message.shows_contents()
    }

    /// Masks what was found, and the path after its first `open` steps.
    pub(crate) fn masked_after(mut self, open: usize) -> Self {
        self.0.message.mask();
        self.0.path.mask_after(open);
        self.0.violations.iter_mut().for_each(Violation::mask);
        self
    }

    /// Notes the byte offset in a document, unless a closer one is known.
    #[cold]
    pub fn at(mut self, offset: usize) -> Self {
        self.0.location.get_or_insert(Location::at(offset));
        self
    }

    /// Notes the byte offset in a document, in the place of one into another text.
    #[cold]
    pub fn moved_to_offset(mut self, offset: usize) -> Self {
        self.0.location = None;
        self.at(offset)
    }

    /// Adds lines and columns to the byte offsets, which are into `document`.
    #[cold]
    pub fn in_text(mut self, document: &[u8]) -> Self {
        let inner = &mut **self.0;
        let others = inner.violations.iter_mut().map(|v| &mut v.location);
        location::resolve(others.chain([&mut inner.location]).flatten(), document);
        self
    }

    #[inline(never)]
    pub(crate) fn of(kind: ErrorKind, message: Message) -> Self {
        Self(Box::new(ManuallyDrop::new(Inner::new(kind, message))))
    }

    #[inline(never)]
    fn saying(kind: ErrorKind, message: &dyn Display) -> Self {
        Self::of(kind, Message::plain(message.to_string()))
    }

    #[inline(never)]
    fn finding(kind: ErrorKind, expected: &dyn Display, found: &dyn Display) -> Self {
        Self::of(
            kind,
            Message::found(format_args!("expected {expected}"), found),
        )
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Inner {
            path,
            message,
            location,
            violations,
            kind,
            ..
        } = &**self.0;
        match violations.as_slice() {
            [] => violation::write(f, path, message, *location),
            [only] => only.fmt(f),
            all => {
                let what = if *kind == ErrorKind::Conflict {
                    "conflicts"
                } else {
                    "violations"
                };
                write!(f, "{} {what}:", all.len())?;
                for violation in all.iter().take(MAX_VIOLATIONS_SHOWN) {
                    write!(f, "\n  {violation}")?;
                }
                match all.len().saturating_sub(MAX_VIOLATIONS_SHOWN) {
                    0 => Ok(()),
                    rest => write!(f, "\n  and {rest} more"),
                }
            }
        }
    }
}

/// The kind and the message, since this is what `fn main() -> Result` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let mut ours = Self::new(ErrorKind::Io, &error);
        ours.0.source = Some(Box::new(error));
        ours
    }
}
