//! The rules of `rename_all`, which give the same names as serde's.

use syn::{Error, Meta, Result};

use super::values::{FromMeta, Text};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Case {
    Lower,
    Upper,
    Pascal,
    Camel,
    Snake,
    ScreamingSnake,
    Kebab,
    ScreamingKebab,
}

const CASES: [(&str, Case); 8] = [
    ("lowercase", Case::Lower),
    ("UPPERCASE", Case::Upper),
    ("PascalCase", Case::Pascal),
    ("camelCase", Case::Camel),
    ("snake_case", Case::Snake),
    ("SCREAMING_SNAKE_CASE", Case::ScreamingSnake),
    ("kebab-case", Case::Kebab),
    ("SCREAMING-KEBAB-CASE", Case::ScreamingKebab),
];

impl FromMeta for Case {
    fn from_meta(item: &Meta) -> Result<Self> {
        let Text(text) = Text::from_meta(item)?;
        let found = CASES.iter().find(|(name, _)| *name == text.value());
        found.map(|(_, case)| *case).ok_or_else(|| {
            let names = CASES.map(|(name, _)| format!("\"{name}\"")).join(", ");
            Error::new(text.span(), format!("unknown case; write one of {names}"))
        })
    }
}

impl Case {
    /// Renames a field, which is in snake case.
    pub(crate) fn of_field(self, name: &str) -> String {
        match self {
            Self::Lower | Self::Snake => name.to_owned(),
            Self::Upper | Self::ScreamingSnake => name.to_ascii_uppercase(),
            Self::Pascal => name
                .split('_')
                .map(|word| with_first(word, char::to_ascii_uppercase))
                .collect(),
            Self::Camel => Self::Camel.of_variant(&Self::Pascal.of_field(name)),
            Self::Kebab => name.replace('_', "-"),
            Self::ScreamingKebab => name.replace('_', "-").to_ascii_uppercase(),
        }
    }

    /// Renames a variant, which is in Pascal case.
    pub(crate) fn of_variant(self, name: &str) -> String {
        match self {
            Self::Lower => name.to_ascii_lowercase(),
            Self::Upper => name.to_ascii_uppercase(),
            Self::Pascal => name.to_owned(),
            Self::Camel => with_first(name, char::to_ascii_lowercase),
            _ => self.of_field(&snake(name, |_, _| true)),
        }
    }
}

/// The method for a variant. Unlike `rename_all`, it keeps an acronym together: `http_server`.
pub(crate) fn method_case(variant: &str) -> String {
    snake(variant, |before, after| {
        before != '_' && (!before.is_uppercase() || after.is_some_and(char::is_lowercase))
    })
}

/// `starts_word` is asked about each capital but the first, and is given its two neighbours.
fn snake(name: &str, starts_word: fn(char, Option<char>) -> bool) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (i, letter) in letters.iter().enumerate() {
        if i > 0
            && letter.is_uppercase()
            && starts_word(letters[i - 1], letters.get(i + 1).copied())
        {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

fn with_first(word: &str, change: fn(&char) -> char) -> String {
    let mut letters = word.chars();
    let first = letters.next().as_ref().map(change);
    first.into_iter().chain(letters).collect()
}
