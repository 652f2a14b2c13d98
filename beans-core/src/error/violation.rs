//! One failed check or one clash.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::Location;
use super::message::{Message, short_origin, short_path};
use crate::limits::MAX_REPEATED_KEY_BYTES;
use crate::path::{AsPath, Path, PathSource, Step};

/// The parameters of a rule or a violation.
pub(crate) type Params = Vec<(&'static str, String)>;

/// One failed check, missing property or clash.
///
/// A check of your own may return one, or a `Vec` of them, to give a code, a place and parameters.
///
/// ```
/// use beans::{Violation, prelude::*};
///
/// #[derive(Bean)]
/// #[bean(validate = in_order)]
/// struct Stay {
///     from: u32,
///     until: u32,
/// }
///
/// fn in_order(stay: &Stay) -> Result<(), Violation> {
///     if stay.from < stay.until {
///         return Ok(());
///     }
///     let late = Violation::new("too_early", "must be after the start");
///     Err(late.at("until").with_param("start", stay.from))
/// }
///
/// let error = beans::validate(&Stay { from: 3, until: 1 }).unwrap_err();
/// assert_eq!(error.to_string(), "until: must be after the start");
/// let violation = &error.violations()[0];
/// assert_eq!((violation.code(), violation.param("start")), ("too_early", Some("3")));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    pub(crate) path: Path,
    /// The way to it in a document, once that differs from the path. The key that stands beside a
    /// version is a `Step::Variant`.
    pub(super) in_document: Option<Path>,
    pub(crate) location: Option<Location>,
    /// Boxed, so that a check's `Result` stays small.
    pub(super) fault: Box<Fault>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Fault {
    code: &'static str,
    pub(super) message: Message,
    params: Params,
    /// Whether the parameters may be built from the value, as those of a rule are not.
    has_private_params: bool,
    origin: Option<String>,
}

impl Violation {
    /// A violation at the value that a check was given.
    ///
    /// Where the check can see a secret, the code and a borrowed message are kept. An owned
    /// message is shown as `***` and the parameters are dropped, since they may be built from it.
    pub fn new(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        let message = match message.into() {
            Cow::Borrowed(fixed) => Message::plain(fixed.into()),
            Cow::Owned(built) => Message::private(built),
        };
        Self::of(code, message, Vec::new())
    }

    /// Moves it to a part of that value. Text that is no path is taken for one key.
    ///
    /// ```
    /// let violation = beans::Violation::new("sold_out", "is sold out").at("lines[2]");
    /// assert_eq!(violation.pointer(), "/lines/2");
    /// ```
    #[must_use]
    pub fn at(mut self, path: impl AsPath) -> Self {
        self.in_document = None;
        match path.__source() {
            PathSource::Text(text) => match Path::parse(text) {
                Ok(path) => self.path.extend(path.raw()),
                Err(_) => self.path.push(text),
            },
            PathSource::Borrowed(path) => self.path.extend(path.raw()),
            PathSource::Made(path) => self.path.extend(path.raw()),
        }
        self
    }

    /// Adds a parameter, in the place of any other of that name.
    ///
    /// ```
    /// let violation = beans::Violation::new("too_few", "is not enough").with_param("min", 3);
    /// assert_eq!(violation.param("min"), Some("3"));
    /// ```
    #[must_use]
    pub fn with_param(mut self, name: &'static str, value: impl Display) -> Self {
        self.fault.params.retain(|(other, _)| *other != name);
        self.fault.params.push((name, value.to_string()));
        self.fault.has_private_params = true;
        self
    }

    /// What is wrong, for a program: the name of the attribute whose check failed, `required`,
    /// `type`, `unknown`, `read_only`, `conflict`, the code that a check of your own gave, or
    /// `invalid` if it gave none.
    pub fn code(&self) -> &'static str {
        self.fault.code
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where it is in the plain JSON, as a JSON Pointer (RFC 6901). Unlike the path, it has the keys
    /// that stand around a variant, none for a flattened property, and the index of a set's member.
    /// It stops at a value that a function of your own writes.
    ///
    /// ```
    /// #[derive(beans::Bean, Debug)]
    /// enum Shape {
    ///     Circle {
    ///         #[bean(range = 1..)]
    ///         radius: u32,
    ///     },
    /// }
    ///
    /// let error = beans::validate(&vec![Shape::Circle { radius: 0 }]).unwrap_err();
    /// assert_eq!(error.violations()[0].path().to_string(), "[0].radius");
    /// assert_eq!(error.violations()[0].pointer(), "/0/Circle/radius");
    /// ```
    pub fn pointer(&self) -> String {
        let Some(way) = &self.in_document else {
            return self.path.to_pointer();
        };
        let key = |step: &Step<'static>| match step {
            Step::Variant(envelope) => Step::from(*envelope),
            other => other.clone(),
        };
        Path::from_raw(way.raw().iter().map(key).collect()).to_pointer()
    }

    /// What is wrong, without the path.
    pub fn message(&self) -> &str {
        &self.fault.message.text
    }

    /// The parameter of this name. Those of a built-in check are its rule's.
    pub fn param(&self, name: &str) -> Option<&str> {
        self.params().find(|param| param.0 == name).map(|p| p.1)
    }

    /// The name and the value of each parameter.
    pub fn params(&self) -> impl ExactSizeIterator<Item = (&'static str, &str)> {
        self.fault
            .params
            .iter()
            .map(|(name, value)| (*name, &**value))
    }

    /// Where its bean starts in a document.
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    /// The layer of a configuration that gave the value: `APP_PORT`, or `app.toml:12` with the line
    /// of the key. A default has none, and nor has a missing setting, unless it is missing from an
    /// element of a list.
    pub fn origin(&self) -> Option<&str> {
        self.fault.origin.as_deref()
    }

    /// Notes the layer that gave the value.
    #[doc(hidden)]
    #[must_use]
    pub fn with_origin(mut self, origin: Option<String>) -> Self {
        self.fault.origin = origin;
        self
    }

    /// The steps of its [`pointer`](Self::pointer).
    #[doc(hidden)]
    pub fn steps_in_document(&self) -> impl Iterator<Item = &Step<'static>> {
        self.in_document.as_ref().unwrap_or(&self.path).steps()
    }

    /// A clash of a patch or a merge. The message must show no secret.
    #[doc(hidden)]
    pub fn conflict(path: Path, message: impl Display) -> Self {
        let message = Message::plain(message.to_string());
        Self {
            path,
            ..Self::of("conflict", message, Vec::new())
        }
    }

    /// Notes the byte offset in a document.
    #[doc(hidden)]
    #[must_use]
    pub fn at_offset(mut self, offset: usize) -> Self {
        self.location = Some(Location::at(offset));
        self
    }

    pub(crate) fn of(code: &'static str, message: Message, params: Params) -> Self {
        Self {
            path: Path::root(),
            in_document: None,
            location: None,
            fault: Box::new(Fault {
                code,
                message,
                params,
                has_private_params: false,
                origin: None,
            }),
        }
    }

    /// The refusal of a user's function that gave no code.
    pub(crate) fn uncoded(message: Message) -> Self {
        Self::of("invalid", message, Vec::new())
    }

    /// Drops whatever may be built from the value.
    pub(crate) fn withhold(&mut self) {
        self.fault.message.mask();
        if self.fault.has_private_params {
            self.fault.params.clear();
        }
    }

    /// For one that lies inside a secret, of which the keys are a part too.
    pub(crate) fn mask(&mut self) {
        self.withhold();
        self.path.mask_after(0);
        self.in_document
            .iter_mut()
            .for_each(|path| path.mask_after(0));
    }

    /// Passes out of a part that a document reaches by the same step as a path.
    pub(crate) fn leave(&mut self, step: &Step<'static>) {
        self.path.push_front(step.clone());
        self.in_document
            .iter_mut()
            .for_each(|path| path.push_front(step.clone()));
    }

    /// Passes out of a part that a path reaches by `step`, and a document by `way`.
    pub(crate) fn leave_by(&mut self, step: Option<&Step<'static>>, way: &Way) {
        let inside = self.in_document.take().unwrap_or_else(|| self.path.clone());
        let inside = if way.ends_here { &[] } else { inside.raw() };
        self.in_document = Some(Path::from_raw([&way.steps, inside].concat()));
        if let Some(step) = step {
            self.path.push_front(step.clone());
        }
    }

    /// Takes out its path, so that it is at the root.
    pub(crate) fn take_path(&mut self) -> Path {
        self.in_document = None;
        core::mem::take(&mut self.path)
    }
}

/// How a document leads to a part of a value.
#[derive(Default)]
pub(crate) struct Way {
    pub(crate) steps: Vec<Step<'static>>,
    /// Whether nothing is known of the way from there on.
    pub(crate) ends_here: bool,
}

/// How many violations may lie under `step`.
pub(crate) fn most_under(step: &Step<'_>) -> usize {
    let len = step.text().map_or(0, |text| text.len());
    (MAX_REPEATED_KEY_BYTES / len.max(1)).max(1)
}

impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(origin) = self.origin() else {
            return write(f, &self.path, &self.fault.message, self.location);
        };
        write(f, &self.path, &self.fault.message, None)?;
        write!(f, " (from {}", short_origin(origin))?;
        let column = self.location.and_then(|location| location.column());
        column.map_or(Ok(()), |column| write!(f, ", column {column}"))?;
        f.write_str(")")
    }
}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Violation({self})")
    }
}

pub(super) fn write(
    f: &mut fmt::Formatter<'_>,
    path: &Path,
    message: &Message,
    location: Option<Location>,
) -> fmt::Result {
    if !path.is_empty() {
        write!(f, "{}: ", short_path(path))?;
    }
    f.write_str(&message.text)?;
    location.map_or(Ok(()), |location| write!(f, " (at {location})"))
}
