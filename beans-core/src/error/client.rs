//! Errors as a client is told them: each fault of a body is a violation.

use alloc::vec::Vec;

use super::{Error, ErrorKind, Message, Violation};

#[doc(hidden)]
impl Error {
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
