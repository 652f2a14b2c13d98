//! Compares names across naming conventions.

use alloc::string::String;
use alloc::vec::Vec;

/// The letters and digits of a name in lower case, and where among them its words part.
#[derive(Default)]
pub(super) struct Spelling {
    pub(super) letters: String,
    /// The places of `_`, `-` and the like.
    gaps: Vec<usize>,
    /// The places where only the case or a digit starts a word.
    humps: Vec<usize>,
}

impl Spelling {
    pub(super) fn of(name: &str) -> Self {
        let mut spelling = Self::default();
        spelling.add_word(name);
        spelling
    }

    pub(super) fn add_word(&mut self, word: &str) {
        let mut last = None::<char>;
        for c in word.chars() {
            match last {
                _ if !c.is_alphanumeric() => {}
                None if self.letters.is_empty() => {}
                None => self.gaps.push(self.letters.len()),
                Some(last) if c.is_uppercase() || c.is_numeric() != last.is_numeric() => {
                    self.humps.push(self.letters.len());
                }
                Some(_) => {}
            }
            last = c.is_alphanumeric().then_some(c);
            self.letters
                .extend(last.into_iter().flat_map(char::to_lowercase));
        }
    }

    /// Whether a variable that is spelt so names `key`.
    pub(super) fn names(&self, key: &Self) -> bool {
        self.letters == key.letters && key.gaps.iter().all(|gap| self.gaps.contains(gap))
    }

    /// Whether it parts what is one word in `key`.
    pub(super) fn splits(&self, key: &Self) -> bool {
        self.gaps
            .iter()
            .any(|gap| !key.gaps.contains(gap) && !key.humps.contains(gap))
    }
}

pub(super) fn is_spelt_alike(a: &str, b: &str) -> bool {
    let letters = Spelling::of(a).letters;
    !letters.is_empty() && letters == Spelling::of(b).letters
}

/// A key as it stands in the name of a variable: `POOL_SIZE` for `poolSize`.
pub(super) fn in_variable(key: &str) -> String {
    let (mut name, mut last) = (String::new(), '_');
    for c in key.chars() {
        if c.is_alphanumeric() {
            let starts_word = !last.is_alphanumeric() || (c.is_uppercase() && !last.is_uppercase());
            name.extend((starts_word && !name.is_empty()).then_some('_'));
            name.extend(c.to_uppercase());
        }
        last = c;
    }
    name
}
