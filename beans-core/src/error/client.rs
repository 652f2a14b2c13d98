//! Errors as a client is told them: each fault of a body is a violation.

use alloc::vec::Vec;

use super::{Error, ErrorKind, Message, Violation};
use crate::path::{Path, Step};

#[doc(hidden)]
impl Error {
    /// Blames the program, and not the client whose request it serves.
    #[cold]
    #[must_use]
    pub fn servers(mut self) -> Self {
        self.0.is_servers = true;
        self
    }

    /// See [`servers`](Self::servers).
    pub fn is_servers(&self) -> bool {
        self.0.is_servers
    }

    /// Whether nothing more can be learnt of the document in which it was met.
    pub fn is_fatal(&self) -> bool {
        matches!(self.kind(), ErrorKind::Syntax | ErrorKind::Limit) || self.is_servers()
    }

    /// Forgets its places in a text that no user has seen.
    #[must_use]
    pub fn without_location(mut self) -> Self {
        self.0.location = None;
        self.0
            .violations
            .iter_mut()
            .for_each(|one| one.location = None);
        self
    }

    /// Its violations, or one that says what it says.
    #[cold]
    pub fn to_violations(&self) -> Vec<Violation> {
        let code = match self.kind() {
            _ if !self.violations().is_empty() => return self.violations().to_vec(),
            ErrorKind::UnknownProperty | ErrorKind::NoSuchElement => "unknown",
            ErrorKind::TypeMismatch | ErrorKind::Conversion => "type",
            ErrorKind::ReadOnly => "read_only",
            ErrorKind::Conflict => "conflict",
            ErrorKind::Syntax => "syntax",
            ErrorKind::Limit => "limit",
            ErrorKind::Invalid | ErrorKind::Io => "invalid",
        };
        let mut only = Violation::of(code, Message::clone(&self.0.message), Vec::new());
        (only.path, only.location) = (self.path().clone(), self.location());
        alloc::vec![only]
    }
}

#[doc(hidden)]
impl Violation {
    /// Leaves out of its pointer what stands around a version, which a client's document lacks.
    pub fn without_envelopes(&mut self) {
        if let Some(way) = &mut self.in_document {
            let steps = way.raw().iter().filter(|s| !matches!(s, Step::Variant(_)));
            *way = Path::from_raw(steps.cloned().collect());
        }
    }

    /// Says where it is in a document.
    pub fn point_to(&mut self, pointer: Path) {
        self.in_document = Some(pointer);
    }
}
