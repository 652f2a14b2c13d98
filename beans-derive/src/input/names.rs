//! What a field or a variant is called: in paths, as it is written, and as it is read.

use std::collections::HashSet;

use super::case::Case;
use super::serde::{Both, SerdeAttrs};
use super::values::Text;

/// The keys of a field or a variant in a document.
pub(crate) struct Keys {
    pub(crate) written: String,
    pub(crate) read: String,
}

impl Keys {
    /// `plain` is its name in Rust, and `rename` is from `#[bean(…)]`.
    pub(super) fn new(
        plain: &str,
        rename: Option<&Text>,
        serde: &SerdeAttrs,
        cases: Both<Case>,
        in_case: fn(Case, &str) -> String,
    ) -> Self {
        let key = |given: &Option<Text>, case: Option<Case>| match (given.as_ref().or(rename), case)
        {
            (Some(Text(name)), _) => name.value(),
            (None, Some(case)) => in_case(case, plain),
            (None, None) => plain.to_owned(),
        };
        Self {
            written: key(&serde.rename.written, cases.written),
            read: key(&serde.rename.read, cases.read),
        }
    }

    /// The two keys, unless both are `name`.
    pub(crate) fn apart_from(&self, name: &str) -> Option<[&str; 2]> {
        (self.written != name || self.read != name).then_some([&self.written, &self.read])
    }
}

/// The case that serde's attribute gives, or else this library's.
pub(super) fn cases(serde: Both<Case>, own: Option<Case>) -> Both<Case> {
    serde.or(Both {
        written: own,
        read: own,
    })
}

/// A field or a variant, while its names are settled.
pub(super) struct Named<'a> {
    pub(super) plain: String,
    pub(super) name: &'a mut String,
    pub(super) aliases: &'a mut Vec<Text>,
    pub(super) serde_aliases: Vec<Text>,
}

/// Serde lets two have one key, and lets an alias repeat a name. Paths need names that differ, so
/// the later one goes by its name in Rust, and an alias that is taken is dropped.
pub(super) fn settle(mut all: Vec<Named<'_>>) {
    let mut taken = HashSet::new();
    for named in &mut all {
        if taken.contains(&*named.name) {
            named.name.clone_from(&named.plain);
        }
        while !taken.insert(named.name.clone()) {
            named.name.push('_');
        }
        taken.extend(named.aliases.iter().map(|Text(alias)| alias.value()));
    }
    for named in all {
        named.aliases.extend(
            named
                .serde_aliases
                .into_iter()
                .filter(|Text(alias)| taken.insert(alias.value())),
        );
    }
}
