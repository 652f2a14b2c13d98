//! The built-in checks, and the words for a failed one.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::ops::Bound;

use crate::error::{Message, Violation};
use crate::limits::MAX_VIOLATIONS;
use crate::model::{Finding, Report, Rule, Shape, Soundness, Style, View};

/// What a generated `check` calls.
impl<'a> Report<'a> {
    /// The field at `index` of the type, if the bean could not be made and this field could.
    #[inline]
    pub fn part<T: Any>(&self, index: usize) -> Option<&'a T> {
        self.damage?.part(index)?.downcast_ref()
    }

    /// Whether every bean inside the property at `place`, or inside any property, is valid. Only
    /// then may a user's check see it.
    #[inline]
    pub fn is_sound(&self, place: Option<usize>) -> bool {
        match (self.damage, place) {
            (Some(damage), Some(place)) => damage.states[place] == Soundness::Sound,
            (damage, _) => damage.is_none(),
        }
    }

    /// `not_empty`: text, a list, a set or a map, or `None`.
    #[inline]
    pub fn not_empty(&mut self, place: usize, value: View<'_>) {
        let empty = match value.any().downcast_ref::<String>() {
            Some(text) => text.is_empty(),
            None => is_empty(inside_newtypes(value)),
        };
        if empty {
            self.broke(place, Rule::NotEmpty, value);
        }
    }

    /// `not_blank`: text with something other than white space, or `None`.
    #[inline]
    pub fn not_blank(&mut self, place: usize, value: View<'_>) {
        let is_blank = |text: &str| text.chars().all(char::is_whitespace);
        let blank = match value.any().downcast_ref::<String>() {
            Some(text) => is_blank(text),
            None => inside_newtypes(value)
                .text()
                .is_some_and(|text| is_blank(&text)),
        };
        if blank {
            self.broke(place, Rule::NotBlank, value);
        }
    }

    /// Notes that `value` breaks a rule.
    #[cold]
    pub fn broke(&mut self, place: usize, rule: Rule, value: View<'_>) {
        let code = match rule {
            Rule::NotEmpty => "not_empty",
            Rule::NotBlank => "not_blank",
            Rule::Range(_) => "range",
        };
        let violation = Violation::of(code, broken(rule, value), Vec::new());
        self.push(Some(place), violation);
    }

    pub(super) fn push(&mut self, place: Option<usize>, violation: Violation) {
        if self.findings.len() < MAX_VIOLATIONS {
            self.findings.push(Finding { place, violation });
        }
    }
}

/// A check applies to what a newtype holds, also where that is a secret.
fn inside_newtypes(mut value: View<'_>) -> View<'_> {
    while let Shape::Bean(bean) = value.present()
        && (bean.style(), bean.len()) == (Style::Newtype, 1)
        && bean.variant().is_none()
        && let Some(inner) = bean.get(0).borrowed()
    {
        value = inner;
    }
    value
}

fn is_empty(value: View<'_>) -> bool {
    match value.present() {
        Shape::List(list) => list.is_empty(),
        Shape::Map(map) => map.is_empty(),
        // A document's object, which equals the map of its members.
        Shape::Bean(bean) if bean.style() == Style::Named => {
            bean.type_name().is_empty() && bean.is_empty()
        }
        _ => value.text().is_some_and(|text| text.is_empty()),
    }
}

fn broken(rule: Rule, value: View<'_>) -> Message {
    let ends = match rule {
        Rule::NotEmpty => return Message::plain("must not be empty".into()),
        Rule::NotBlank => return Message::plain("must not be blank".into()),
        Rule::Range(ends) => ends,
    };
    let mut limits = Vec::new();
    ends(&mut |low, high| {
        for (end, [included, excluded]) in [
            (low, ["at least", "more than"]),
            (high, ["at most", "less than"]),
        ] {
            let (words, end) = match end {
                Bound::Included(end) => (included, end),
                Bound::Excluded(end) => (excluded, end),
                Bound::Unbounded => continue,
            };
            let peer = value.find_type(end.type_id(), View::inner);
            limits.extend(peer.map(|peer| format!("{words} {}", View::new(end, peer.model()))));
        }
    });
    Message::found(
        format_args!("must be {}", limits.join(" and ")),
        value.describe(),
    )
}
