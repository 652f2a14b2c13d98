//! JSON Pointer (RFC 6901).

use alloc::format;
use alloc::string::String;

use super::{Path, Step, as_index, too_long};
use crate::error::{Error, ErrorKind, Excerpt, Result};

impl Path {
    /// Reads a JSON Pointer. The empty pointer is the root, and `/` is the empty key.
    ///
    /// # Errors
    ///
    /// `Syntax` for a malformed pointer, and `Limit` past [`MAX_STEPS`](Self::MAX_STEPS).
    pub fn from_pointer(pointer: &str) -> Result<Self> {
        let malformed = |expected: &str| {
            Error::expected(
                ErrorKind::Syntax,
                expected,
                format!("`{}`", Excerpt(pointer)),
            )
        };
        let mut tokens = pointer.split('/');
        if tokens.next() != Some("") {
            return Err(malformed(
                "a JSON Pointer, which is empty or starts with `/`",
            ));
        }
        let mut path = Self::root();
        for token in tokens {
            if path.0.len() == Self::MAX_STEPS {
                return Err(too_long());
            }
            if token
                .split('~')
                .skip(1)
                .any(|rest| !rest.starts_with(['0', '1']))
            {
                return Err(malformed("`0` or `1` after each `~` of a JSON Pointer").under(&path.0));
            }
            let name = || Step::Name(token.replace("~1", "/").replace("~0", "~").into());
            path.push(as_index(token).map_or_else(name, Step::Index));
        }
        Ok(path)
    }

    /// The path as a JSON Pointer. Pointers have no way to say `[*]` or `[id=7]`, which come out
    /// as the keys `*` and `id=7`.
    pub fn to_pointer(&self) -> String {
        let token = |step: &Step<'_>| {
            let text = match step {
                Step::Where(name, value) => format!("{name}={value}").into(),
                step => step.text().unwrap_or("*".into()),
            };
            format!("/{}", text.replace('~', "~0").replace('/', "~1"))
        };
        self.steps().map(token).collect()
    }
}
