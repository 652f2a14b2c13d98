//! The built-in checks, and the words for a failed one.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::Display;
use core::ops::Bound;

use super::gate::step_to;
use crate::error::{Message, Violation};
use crate::model::{BeanView, Finding, Flags, MetaBean, Report, Rule, Shape, Style, View};
use crate::path::Path;

/// What a generated `check` calls.
impl Report {
    /// `not_empty`: text, a list, a set or a map, or `None`.
    #[inline]
    pub fn not_empty(&mut self, position: usize, value: View<'_>) {
        let empty = match value.any().downcast_ref::<String>() {
            Some(text) => text.is_empty(),
            None => is_empty(inside_newtypes(value)),
        };
        self.range(position, !empty, Rule::NotEmpty);
    }

    /// `not_blank`: text with something other than white space, or `None`.
    #[inline]
    pub fn not_blank(&mut self, position: usize, value: View<'_>) {
        let is_blank = |text: &str| text.chars().all(char::is_whitespace);
        let blank = match value.any().downcast_ref::<String>() {
            Some(text) => is_blank(text),
            None => inside_newtypes(value)
                .text()
                .is_some_and(|text| is_blank(&text)),
        };
        self.range(position, !blank, Rule::NotBlank);
    }

    /// Notes a rule unless it `holds`.
    #[inline]
    pub fn range(&mut self, position: usize, holds: bool, rule: Rule) {
        if !holds {
            self.findings.push(Finding::Broke(position, rule));
        }
    }

    /// Notes the error of a property's `validate`, or of the bean's.
    #[inline]
    pub fn refuse<E: Display>(&mut self, position: Option<usize>, result: Result<(), E>) {
        if let Err(error) = result {
            self.findings
                .push(Finding::Refused(position, error.to_string()));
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

/// Puts a finding into words, and gives its property's place.
pub(super) fn violation(
    meta: &MetaBean,
    value: &dyn Any,
    finding: Finding,
) -> (Option<usize>, Violation) {
    let active = meta.active(value);
    let bean = BeanView::Typed {
        value,
        meta,
        active,
    };
    let (place, message) = match finding {
        Finding::Broke(place, rule) => (Some(place), broken(rule, bean.get(place).view())),
        Finding::Refused(place, text) => {
            let mut message = Message::plain(text);
            let seen = place.map_or(0..bean.len(), |place| place..place + 1);
            for index in seen {
                scrub(
                    &mut message,
                    bean.get(index).view(),
                    bean.flags(index).has(Flags::SECRET),
                );
            }
            (place, message)
        }
    };
    let mut violation = Violation {
        path: Path::root(),
        message,
        location: None,
    };
    if let Some(property) = place.map(|place| &active.properties[place]) {
        if property.is_secret() {
            violation.mask();
        }
        violation.path = Path::from_raw(step_to(meta, active, property).into_iter().collect());
    }
    (place, violation)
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

/// Masks the secrets inside `value`, or all of it if it `is_secret`, in a message that a user's
/// own check wrote.
pub(super) fn scrub(message: &mut Message, value: View<'_>, is_secret: bool) {
    match value.present() {
        Shape::Leaf(leaf) if is_secret => {
            let text = leaf.scalar().into_text();
            message.scrub(&text);
            message.scrub(text.trim());
            message.scrub(&text.escape_debug().to_string());
        }
        Shape::None | Shape::Some(_) | Shape::Leaf(_) => {}
        Shape::List(list) => list.each(|element| scrub(message, element, is_secret)),
        Shape::Map(map) => map.each_unordered(|key, value| {
            scrub(message, key, is_secret);
            scrub(message, value, is_secret);
        }),
        Shape::Bean(bean) => (0..bean.len()).for_each(|index| {
            let is_secret = is_secret || bean.flags(index).has(Flags::SECRET);
            scrub(message, bean.get(index).view(), is_secret);
        }),
    }
}
