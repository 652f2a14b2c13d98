//! One failed check or one clash, and the masking of secrets in its message.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use super::Location;
use crate::limits::MAX_REPEATED_KEY_BYTES;
use crate::path::{Path, Step};

/// What stands in the place of a secret.
pub const MASK: &str = "***";

/// One failed check, missing property or clash.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    pub(crate) path: Path,
    pub(crate) message: Message,
    pub(crate) location: Option<Location>,
}

impl Violation {
    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong, without the path.
    pub fn message(&self) -> &str {
        &self.message.text
    }

    /// Where its bean starts in a document.
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    #[doc(hidden)]
    pub fn new(path: Path, message: impl Display) -> Self {
        Self {
            path,
            message: Message::plain(message.to_string()),
            location: None,
        }
    }

    /// Notes the byte offset in a document.
    #[doc(hidden)]
    pub fn at(mut self, offset: usize) -> Self {
        self.location = Some(Location::at(offset));
        self
    }

    pub(crate) fn mask(&mut self) {
        self.message.mask();
        self.path.mask_after(0);
    }
}

/// How many violations may lie under `step`.
pub(crate) fn most_under(step: &Step<'_>) -> usize {
    let len = step.text().map_or(0, |text| text.len());
    (MAX_REPEATED_KEY_BYTES / len.max(1)).max(1)
}

impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(f, &self.path, &self.message, self.location)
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
        write!(f, "{path}: ")?;
    }
    f.write_str(&message.text)?;
    location.map_or(Ok(()), |location| write!(f, " (at {location})"))
}

/// A message that knows which part of it shows a value. The code that finds a fault does not know
/// whether it is inside a secret; the bean that has the secret masks the message on its way up.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Message {
    text: String,
    value_from: Option<usize>,
}

impl Message {
    pub(crate) fn plain(text: String) -> Self {
        Self {
            text,
            value_from: None,
        }
    }

    pub(crate) fn found(wanted: impl Display, found: impl Display) -> Self {
        Self::showing(format_args!("{wanted}, found "), found)
    }

    /// Words of which only `rest` may show a value.
    pub(crate) fn showing(start: impl Display, rest: impl Display) -> Self {
        let start = start.to_string();
        Self {
            value_from: Some(start.len()),
            text: format!("{start}{rest}"),
        }
    }

    /// Words that may show a value anywhere, and are masked whole.
    pub(crate) fn private(text: String) -> Self {
        Self {
            text,
            value_from: Some(0),
        }
    }

    pub(super) fn mask(&mut self) {
        if let Some(start) = self.value_from {
            self.text.replace_range(start.., MASK);
        }
    }

    /// Masks `secret` in a message that a user's own check wrote. A short secret is masked only as
    /// a whole word, since masking it inside the other words would spell it out.
    pub(crate) fn scrub(&mut self, secret: &str) {
        const LONG: usize = 6;
        if self.value_from.is_some() || secret.is_empty() {
            return;
        }
        let (mut scrubbed, mut done) = (String::new(), 0);
        for (start, _) in self.text.match_indices(secret) {
            let end = start + secret.len();
            let in_word = self.text[..start].ends_with(char::is_alphanumeric)
                || self.text[end..].starts_with(char::is_alphanumeric);
            if secret.len() >= LONG || !in_word {
                scrubbed += &self.text[done..start];
                scrubbed += MASK;
                done = end;
            }
        }
        self.text = scrubbed + &self.text[done..];
    }
}
