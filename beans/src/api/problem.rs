//! An error as an HTTP response (RFC 9457).

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use beans_core::__private::formats::{MAX_POINTER_BYTES, MAX_PROBLEM_ERRORS};
use http::header::{CONTENT_TYPE, HeaderValue};
use http::{Response, StatusCode};

use crate::io::output::Output;
use crate::json_tokens::Emitter;
use crate::{Error, ErrorKind, Result, Violation};

/// What a client is told of an [`Error`]. `Display` gives its JSON, as RFC 9457 has it.
///
/// That has `title`, `status` and `errors`: at most 100, each with a `pointer`, a `code`, a `detail`
/// and `params`. If there were more, `omitted` is their number.
///
/// ```
/// use beans::api::{self, Problem};
///
/// let error = api::replace(&mut vec![1_u8], "[1, 300]").unwrap_err();
/// let problem = Problem::from(&error);
/// assert!(problem.to_string().contains(r#""pointer":"/1","code":"type""#));
///
/// let response = http::Response::<String>::from(problem);
/// assert_eq!(response.status(), 422);
/// assert_eq!(response.headers()["content-type"], "application/problem+json");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    status: StatusCode,
    violations: Vec<Violation>,
    omitted: usize,
}

impl Problem {
    /// 400 for `Syntax`, 409 for `Conflict`, 413 for `Limit`, and 422 for a body's other faults.
    /// The server's own mistakes, and `Io`, are a 500 that tells nothing more.
    pub fn status(&self) -> u16 {
        self.status.as_u16()
    }

    fn write(&self, json: &mut Emitter<'_, '_>) -> Result<()> {
        json.open(b'{')?;
        text(
            json,
            "title",
            self.status.canonical_reason().unwrap_or_default(),
        )?;
        json.key("status")?;
        json.integer(self.status());
        json.key("errors")?;
        json.open(b'[')?;
        for violation in &self.violations {
            json.element()?;
            write_violation(json, violation)?;
        }
        json.close(b']');
        if self.omitted > 0 {
            json.key("omitted")?;
            json.integer(self.omitted);
        }
        json.close(b'}');
        Ok(())
    }
}

fn write_violation(json: &mut Emitter<'_, '_>, violation: &Violation) -> Result<()> {
    json.open(b'{')?;
    text(json, "pointer", short_pointer(&violation.pointer()))?;
    text(json, "code", violation.code())?;
    match violation
        .location()
        .filter(|_| violation.code() == "syntax")
    {
        Some(at) => text(
            json,
            "detail",
            &alloc::format!("{} (at {at})", violation.message()),
        )?,
        None => text(json, "detail", violation.message())?,
    }
    json.key("params")?;
    json.open(b'{')?;
    for (name, value) in violation.params() {
        text(
            json,
            name,
            &value[..value.floor_char_boundary(MAX_POINTER_BYTES)],
        )?;
    }
    json.close(b'}');
    json.close(b'}');
    Ok(())
}

fn text(json: &mut Emitter<'_, '_>, key: &str, value: &str) -> Result<()> {
    json.key(key).map(|()| json.string(value))
}

/// A pointer that is too long gives way to that of a value around the place.
fn short_pointer(pointer: &str) -> &str {
    if pointer.len() <= MAX_POINTER_BYTES {
        return pointer;
    }
    let start = &pointer[..pointer.floor_char_boundary(MAX_POINTER_BYTES)];
    start.rsplit_once('/').map_or("", |(around, _)| around)
}

impl From<&Error> for Problem {
    fn from(error: &Error) -> Self {
        let status = match error.kind() {
            _ if error.is_servers() => StatusCode::INTERNAL_SERVER_ERROR,
            ErrorKind::Io => StatusCode::INTERNAL_SERVER_ERROR,
            ErrorKind::Syntax => StatusCode::BAD_REQUEST,
            ErrorKind::Conflict => StatusCode::CONFLICT,
            ErrorKind::Limit => StatusCode::PAYLOAD_TOO_LARGE,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        let mut violations = match status.is_server_error() {
            true => Vec::new(),
            false => error.to_violations(),
        };
        let omitted = violations.len().saturating_sub(MAX_PROBLEM_ERRORS);
        violations.truncate(MAX_PROBLEM_ERRORS);
        Self {
            status,
            violations,
            omitted,
        }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::from(&error)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Output::collect_text(|out| self.write(&mut Emitter::new(out, 0)));
        f.write_str(&text.map_err(|_| fmt::Error)?)
    }
}

impl core::error::Error for Problem {}

impl From<Problem> for Response<String> {
    fn from(problem: Problem) -> Self {
        let mut response = Self::new(problem.to_string());
        *response.status_mut() = problem.status;
        let media_type = HeaderValue::from_static("application/problem+json");
        response.headers_mut().insert(CONTENT_TYPE, media_type);
        response
    }
}
