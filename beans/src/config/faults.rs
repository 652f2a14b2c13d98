//! The faults of all layers, each with its path and its origin.

use alloc::vec::Vec;

use beans_core::__private::formats::{MASK, MAX_VIOLATIONS};

use super::layout::Way;
use super::node::{Data, Node, Origin};
use crate::{Error, ErrorKind, Path, Result, Step, Violation};

/// The code of a violation that only tells the gate of a fault which is listed already.
pub(super) const REPORTED: &str = "";

/// A place in the value that is being put together.
#[derive(Clone, Default)]
pub(super) struct At {
    pub(super) path: Path,
    /// Whether what stands there may be secret.
    pub(super) is_secret: bool,
    /// How many lists and objects it is inside.
    pub(super) depth: usize,
}

impl At {
    /// The part that `way` leads to, or that part's entry under `key`.
    pub(super) fn to(&self, way: &Way, key: Option<&str>) -> Self {
        let is_secret = self.is_secret || way.is_secret;
        let mut path = self.path.clone();
        path.extend(&way.steps);
        path.extend(key.map(|key| Step::Key(if is_secret { MASK } else { key }.into())));
        Self {
            path,
            is_secret,
            depth: self.depth + 1,
        }
    }
}

#[derive(Default)]
pub(super) struct Faults {
    violations: Vec<Violation>,
    /// Why the first document that could not be read could not.
    unreadable: Option<ErrorKind>,
}

impl Faults {
    pub(super) fn add(&mut self, error: Error, at: &At, origin: &Origin) {
        if self.violations.len() < MAX_VIOLATIONS {
            let error = error.masked_if(at.is_secret).under(at.path.raw());
            let violations = error.to_violations().into_iter();
            self.violations
                .extend(violations.map(|violation| violation.with_origin(origin.text())));
        }
    }

    pub(super) fn unreadable(&mut self, error: Error, origin: &Origin) {
        self.unreadable.get_or_insert(error.kind());
        let line = error.location().and_then(|location| location.line());
        self.add(error, &At::default(), &origin.at_line(line));
    }

    /// The result of reading `settings`, unless anything at all was wrong.
    pub(super) fn and<T>(mut self, made: Result<T>, settings: &Node) -> Result<T> {
        let last = match made {
            Ok(made) if self.violations.is_empty() => return Ok(made),
            Ok(_) => Vec::new(),
            Err(error) => error.to_violations(),
        };
        for violation in last {
            match violation.code() {
                REPORTED if !self.violations.is_empty() => {}
                // It may well be in the document that could not be read.
                "required" if self.unreadable.is_some() => {}
                _ if violation.origin().is_some() => self.violations.push(violation),
                _ => {
                    let origin = origin_of(&violation, settings).and_then(Origin::text);
                    self.violations.push(violation.with_origin(origin));
                }
            }
        }
        let kind = self.unreadable.unwrap_or(ErrorKind::Invalid);
        Err(Error::from_violations(kind, self.violations))
    }
}

fn origin_of<'n>(violation: &Violation, settings: &'n Node) -> Option<&'n Origin> {
    let (mut node, mut element, mut is_found) = (settings, None, false);
    for key in violation.steps_in_document().filter_map(Step::text) {
        let part = node.get(&key);
        if matches!(node.data, Data::List(_)) {
            element = part.or(element);
        }
        is_found = part.is_some() || !node.has_parts() || key == MASK;
        node = part.unwrap_or(node);
    }
    match violation.code() {
        // No layer has it. In an element, which has no name, the place to add it is worth knowing.
        "required" => element.map(|element| &element.origin),
        // It is a default, or the whole value.
        _ if !is_found => None,
        _ => Some(&node.origin),
    }
}
