//! The words of an error, and which of them could show a secret.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use crate::limits::{MAX_EXCERPT_CHARS, MAX_MESSAGE_CHARS, MAX_PATH_CHARS};
use crate::path::{Path, Step};

/// What stands in the place of a secret.
pub const MASK: &str = "***";

/// What the readers say that they found where they show nothing of a value.
const KINDS: [&str; 8] = [
    "null",
    "nothing",
    "a list",
    "a set",
    "a map",
    "an object",
    "sequence",
    "map",
];

/// A message that knows which part of it shows a value. The code that finds a fault does not know
/// whether it is inside a secret; the bean that has the secret masks the message on its way up.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Message {
    pub(super) text: String,
    value_from: Option<usize>,
}

impl Message {
    /// Words that show no value.
    pub(crate) fn plain(text: String) -> Self {
        Self {
            text: cut(text, MAX_MESSAGE_CHARS),
            value_from: None,
        }
    }

    pub(crate) fn found(wanted: impl Display, found: impl Display) -> Self {
        Self::showing(format_args!("{wanted}, found "), found)
    }

    /// Words of which only `rest` may show a value.
    pub(crate) fn showing(start: impl Display, rest: impl Display) -> Self {
        Self::in_two(&start, &rest)
    }

    #[inline(never)]
    fn in_two(start: &dyn Display, rest: &dyn Display) -> Self {
        let start = cut(start.to_string(), MAX_MESSAGE_CHARS);
        Self {
            value_from: Some(start.len()),
            text: start + &cut(rest.to_string(), MAX_MESSAGE_CHARS),
        }
    }

    /// Words that may be built from a value, and are masked whole. Masking only the value in them
    /// would miss its other spellings, and the gap in a known message would spell it out.
    pub(crate) fn private(text: impl Display) -> Self {
        Self::showing("", text)
    }

    /// Whether it shows more of a value than what kind of thing that is.
    pub(super) fn shows_contents(&self) -> bool {
        self.value_from
            .is_some_and(|start| !KINDS.contains(&&self.text[start..]))
    }

    pub(super) fn prefix(&mut self, start: &str) {
        self.text.insert_str(0, start);
        self.value_from = self.value_from.map(|from| from + start.len());
    }

    pub(super) fn mask(&mut self) {
        if let Some(start) = self.value_from {
            self.text.replace_range(start.., MASK);
        }
    }
}

fn cut(mut text: String, most: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(most) {
        text.replace_range(end.., "…");
        text.shrink_to_fit();
    }
    text
}

/// A path as a message shows it: long keys are cut off, and a long path loses its middle.
pub(super) fn short_path(path: &Path) -> String {
    let short = |text: &str| cut(text.into(), MAX_EXCERPT_CHARS).into();
    let steps = path.steps().map(|step| match step {
        Step::Name(name) => Step::Name(short(name)),
        Step::Key(key) => Step::Key(short(key)),
        Step::Where(name, value) => Step::Where(short(name), short(value)),
        other => other.clone(),
    });
    without_middle(Path::from_raw(steps.collect()).to_string())
}

/// An origin as a message shows it: on one line, and with its end, which has the file and the line.
pub(super) fn short_origin(origin: &str) -> String {
    without_middle(origin.replace(char::is_control, "\u{fffd}"))
}

fn without_middle(text: String) -> String {
    let head = text.char_indices().nth(MAX_PATH_CHARS / 2);
    match (head, text.char_indices().nth_back(MAX_PATH_CHARS / 2 - 1)) {
        (Some((head, _)), Some((tail, _))) if head < tail => {
            format!("{}…{}", &text[..head], &text[tail..])
        }
        _ => text,
    }
}

/// Shows input in a message: on one line, and cut off where it is long.
pub struct Excerpt<T>(pub T);

impl<T: Display> Display for Excerpt<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        excerpt(&self.0, f)
    }
}

#[inline(never)]
fn excerpt(input: &dyn Display, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for c in cut(input.to_string(), MAX_EXCERPT_CHARS).chars() {
        if c.is_control() {
            write!(f, "{}", c.escape_debug())?;
        } else {
            write!(f, "{c}")?;
        }
    }
    Ok(())
}
