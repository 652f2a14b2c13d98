//! The check `pattern`.

use std::sync::OnceLock;

use regex::Regex;

use crate::model::{Report, RuleSpec, View};

/// A regular expression, which is compiled when it is first used.
pub struct Pattern {
    source: &'static str,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    /// The derive has seen to it that `source` compiles.
    pub const fn new(source: &'static str) -> Self {
        Self {
            source,
            compiled: OnceLock::new(),
        }
    }
}

impl Report<'_> {
    /// `pattern`.
    pub fn pattern(&mut self, place: usize, value: View<'_>, pattern: &Pattern) {
        let regex = pattern
            .compiled
            .get_or_init(|| Regex::new(pattern.source).ok());
        let holds = |text: &str| regex.as_ref().is_some_and(|regex| regex.is_match(text));
        self.text(place, RuleSpec::Pattern(pattern.source), value, holds);
    }
}
