//! A variable's name or an argument's path, as words that keys are matched against.

use alloc::string::String;
use alloc::vec::Vec;

use super::spelling::Spelling;
use crate::{Path, Step};

pub(super) struct Name<'a> {
    pub(super) words: Vec<Word<'a>>,
    /// Whether a key may be several words, in any case. Otherwise each word is a step of a path.
    pub(super) is_variable: bool,
    /// Whether it uses `__`.
    pub(super) has_breaks: bool,
}

pub(super) struct Word<'a> {
    pub(super) step: Step<'a>,
    /// Whether a key has to start here.
    pub(super) is_after_break: bool,
}

impl<'a> Name<'a> {
    /// `name` is what follows the prefix.
    pub(super) fn of_variable(name: &'a str) -> Self {
        let words = name.split("__").flat_map(|part| {
            let words = part.split('_').filter(|word| !word.is_empty());
            words.enumerate().map(|(place, word)| Word {
                step: word.into(),
                is_after_break: place == 0,
            })
        });
        Self {
            words: words.collect(),
            is_variable: true,
            has_breaks: name.contains("__") || name.starts_with('_'),
        }
    }

    pub(super) fn of_path(path: &Path) -> Self {
        let words = path.steps().map(|step| Word {
            step: step.clone(),
            is_after_break: true,
        });
        Self {
            words: words.collect(),
            is_variable: false,
            has_breaks: true,
        }
    }

    /// The words from `start` to `end`, as one key.
    pub(super) fn joined(&self, start: usize, end: usize) -> String {
        let words = self.words[start..end]
            .iter()
            .filter_map(|word| word.step.text());
        let key = words.collect::<Vec<_>>().join("_");
        match self.is_variable && !key.contains(char::is_lowercase) {
            true => key.to_lowercase(),
            false => key,
        }
    }

    /// Where a key that starts at `start` can end.
    pub(super) fn ends(&self, start: usize) -> impl Iterator<Item = usize> {
        let later = self
            .words
            .iter()
            .skip(start + 1)
            .take_while(|word| !word.is_after_break);
        (start + 1..=start + 1 + later.count()).filter(|end| *end <= self.words.len())
    }

    /// Where `key` ends if it starts at `start`, and whether a word of it is split.
    pub(super) fn find(&self, key: &str, start: usize) -> Option<(usize, bool)> {
        if !self.is_variable {
            return (self.words.get(start)?.step.text()? == key).then_some((start + 1, false));
        }
        let (key, mut own) = (Spelling::of(key), Spelling::default());
        for end in self.ends(start) {
            own.add_word(&self.words[end - 1].step.text()?);
            if own.letters.len() >= key.letters.len() {
                return own.names(&key).then(|| (end, own.splits(&key)));
            }
        }
        None
    }

    /// Where a key can start: a path may also name the flattened properties on the way to it.
    pub(super) fn starts(
        &self,
        start: usize,
        flattened: &[Step<'_>],
    ) -> impl Iterator<Item = usize> {
        let words = self.words[start..].iter().filter(|_| !self.is_variable);
        start
            ..=start
                + words
                    .zip(flattened)
                    .take_while(|(word, step)| word.step == **step)
                    .count()
    }
}
