//! The built-in checks, which a generated `check` calls.
//!
//! Each passes `None`, and applies to what a newtype holds, also where that is a secret.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::convert::Infallible;
use core::ops::RangeBounds;

use super::Rule;
use super::validate::passes;
use crate::error::{MASK, Message, Violation, Way, most_under};
use crate::limits::MAX_VIOLATIONS;
use crate::model::{
    BeanView, Counts, Finding, Flags, Report, RuleSpec, Shape, Soundness, Structure, Style, View,
};
use crate::ops::identity::Identity;
use crate::path::Step;
use crate::sort::sorted_places;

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

    /// Whether every field has passed its checks, as an `invariant` may assume.
    #[inline]
    pub fn have_fields_passed(&self) -> bool {
        self.findings.iter().all(|finding| finding.place.is_none())
    }

    /// `not_empty`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn not_empty(&mut self, place: usize, value: View<'_>) {
        let is_empty = match plain_text(value) {
            Some(text) => text.is_some_and(str::is_empty),
            None => count(value) == Some(0),
        };
        if is_empty {
            self.broke(place, RuleSpec::NotEmpty, value);
        }
    }

    /// `not_blank`.
    #[inline]
    pub fn not_blank(&mut self, place: usize, value: View<'_>) {
        let holds = |text: &str| !text.chars().all(char::is_whitespace);
        self.text(place, RuleSpec::NotBlank, value, holds);
    }

    /// `email`.
    #[inline]
    pub fn email(&mut self, place: usize, value: View<'_>) {
        self.text(place, RuleSpec::Email, value, is_email);
    }

    /// A rule that `holds` tests on text.
    #[inline]
    pub(crate) fn text(
        &mut self,
        place: usize,
        rule: RuleSpec,
        value: View<'_>,
        holds: impl Fn(&str) -> bool,
    ) {
        let is_kept = match plain_text(value) {
            Some(text) => text.is_none_or(holds),
            None => inside_newtypes(value, &|inner| inner.text().is_none_or(|text| holds(&text))),
        };
        if !is_kept {
            self.broke(place, rule, value);
        }
    }

    /// `length`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn length(&mut self, place: usize, value: View<'_>, counts: Counts) {
        let allowed = counts();
        let is_kept = match plain_text(value) {
            // A character takes from one to four bytes, which mostly tells without counting.
            Some(text) => text.is_none_or(|text| {
                (allowed.contains(&text.len()) && allowed.contains(&text.len().div_ceil(4)))
                    || allowed.contains(&text.chars().count())
            }),
            None => count(value).is_none_or(|count| allowed.contains(&count)),
        };
        if !is_kept {
            self.broke(place, RuleSpec::Length(counts), value);
        }
    }

    /// `unique`.
    pub fn unique(&mut self, place: usize, value: View<'_>) {
        if repeated(value).is_some() {
            self.broke(place, RuleSpec::Unique, value);
        }
    }

    /// `each`: runs `check` on the elements of a list or a set, or on the values of a map.
    pub fn each(&mut self, place: usize, value: View<'_>, check: fn(&mut Self, View<'_>)) {
        if let Some(bean) = newtype(value) {
            let mark = self.findings.len();
            self.each(place, bean.get(0).view(), check);
            return self.since(mark).for_each(|violation| match bean {
                BeanView::Typed { meta, active, .. } => violation.leave_property((meta, active, 0)),
                BeanView::Dynamic(_) => {
                    if bean.flags(0).has(Flags::SECRET) {
                        violation.mask();
                    }
                    violation.leave_by(bean.step(0).as_ref(), &Way::default());
                }
            });
        }
        let damage = self.damage.filter(|_| !self.is_sound(Some(place)));
        let mut visit = |element: View<'_>, way: &dyn Fn() -> (Step<'static>, Way)| {
            let (mark, outer) = (self.findings.len(), self.damage);
            self.damage = damage.filter(|_| !passes(element));
            check(self, element);
            self.damage = outer;
            if self.findings.len() > mark {
                let (step, way) = way();
                self.findings.truncate(mark + most_under(&step));
                self.since(mark)
                    .for_each(|violation| violation.leave_by(Some(&step), &way));
            }
            Ok::<(), Infallible>(())
        };
        let map = match value.present() {
            Shape::List(list) => {
                let way = |at| Way {
                    steps: alloc::vec![Step::Index(at)],
                    ends_here: false,
                };
                let Ok(()) =
                    list.try_each(|at, element| visit(element, &|| (Step::Index(at), way(at))));
                return;
            }
            Shape::Map(map) => map,
            Shape::Bean(bean @ BeanView::Dynamic(record)) if bean.is_object() => record.entries(),
            _ => return,
        };
        let mut positions = 0..;
        let Ok(()) = map.try_each(|key, value| {
            let position = positions.next();
            let way = || {
                (
                    key.key_step(),
                    Way::to_entry(map.map, Some(key), &|| position, true),
                )
            };
            visit(if map.is_set() { key } else { value }, &way)
        });
    }

    fn since(&mut self, mark: usize) -> impl Iterator<Item = &mut Violation> {
        self.findings[mark..]
            .iter_mut()
            .map(|found| &mut found.violation)
    }

    /// Notes that `value` breaks a rule.
    #[cold]
    pub fn broke(&mut self, place: usize, spec: RuleSpec, value: View<'_>) {
        let rule = Rule::new(spec, value.model());
        let found = |wanted: String, found: String| match wraps_secret(value) {
            true => Message::found(wanted, MASK),
            false => Message::found(wanted, found),
        };
        let message = match spec {
            RuleSpec::Range(_) => {
                Message::found(format!("must be {}", rule.limits("less")), value.describe())
            }
            RuleSpec::Length(_) if let Some((count, unit)) = size(value) => {
                let limits = match rule
                    .param("min")
                    .filter(|min| rule.param("max") == Some(min))
                {
                    Some(exactly) => exactly.into(),
                    None => rule.limits("fewer"),
                };
                let unit = unit[usize::from(limits.rsplit(' ').next() != Some("1"))];
                found(format!("must have {limits} {unit}"), format!("{count}"))
            }
            RuleSpec::Unique if let Some([first, again]) = repeated(value) => found(
                "must not repeat an element".into(),
                format!("[{first}] again at [{again}]"),
            ),
            RuleSpec::Pattern(pattern) => Message::plain(format!("must match `{pattern}`")),
            RuleSpec::Email => Message::plain("must be an email address".into()),
            RuleSpec::NotBlank => Message::plain("must not be blank".into()),
            _ => Message::plain("must not be empty".into()),
        };
        self.push(Some(place), rule.broken(message));
    }

    pub(super) fn push(&mut self, place: Option<usize>, violation: Violation) {
        if self.findings.len() < MAX_VIOLATIONS {
            self.findings.push(Finding { place, violation });
        }
    }
}

/// The text of a `String` or of an `Option` of one. Where the type is known, the test folds away.
#[inline(always)]
fn plain_text(value: View<'_>) -> Option<Option<&str>> {
    match value.any().downcast_ref::<String>() {
        Some(text) => Some(Some(text)),
        None => value.any().downcast_ref().map(Option::<String>::as_deref),
    }
}

/// The number that [`size`] gives.
#[cfg_attr(not(debug_assertions), inline(always))]
fn count(value: View<'_>) -> Option<usize> {
    match value.model().structure() {
        Structure::List(list) => Some(list.ops.len(value.any())),
        Structure::Map(map) => Some(map.ops.len(value.any())),
        _ => size(value).map(|(count, _)| count),
    }
}

fn newtype(value: View<'_>) -> Option<BeanView<'_>> {
    let is_newtype = |bean: &BeanView<'_>| {
        (bean.style(), bean.len()) == (Style::Newtype, 1) && bean.variant().is_none()
    };
    match value.present() {
        Shape::Bean(bean) => Some(bean).filter(is_newtype),
        _ => None,
    }
}

/// Shows what the newtypes hold to `look`. That of an opaque value is computed, and cannot be lent.
fn inside_newtypes<R>(value: View<'_>, look: &dyn Fn(View<'_>) -> R) -> R {
    match newtype(value) {
        Some(bean) => inside_newtypes(bean.get(0).view(), look),
        None => look(value),
    }
}

fn wraps_secret(value: View<'_>) -> bool {
    newtype(value)
        .is_some_and(|bean| bean.flags(0).has(Flags::SECRET) || wraps_secret(bean.get(0).view()))
}

/// How many parts a value has, and what one and several of them are called.
fn size(value: View<'_>) -> Option<(usize, [&'static str; 2])> {
    let entries = ["entry", "entries"];
    inside_newtypes(value, &|value| {
        Some(match value.present() {
            Shape::List(list) => (list.len(), ["element", "elements"]),
            Shape::Map(set) if set.is_set() => (set.len(), ["element", "elements"]),
            Shape::Map(map) => (map.len(), entries),
            // A document's object, which equals the map of its members.
            Shape::Bean(bean) if bean.is_object() => (bean.len(), entries),
            _ => (value.text()?.chars().count(), ["character", "characters"]),
        })
    })
}

/// The first element of a list that is equal to an earlier one or has its id, after that one.
fn repeated(value: View<'_>) -> Option<[usize; 2]> {
    inside_newtypes(value, &|value| match value.present() {
        Shape::List(list) => first_repeated(&list.to_vec()),
        _ => None,
    })
}

fn first_repeated(elements: &[View<'_>]) -> Option<[usize; 2]> {
    let ids: Vec<_> = elements
        .iter()
        .map(|element| Identity::of(*element))
        .collect();
    let mut order = |a: usize, b: usize| match (ids[a], ids[b]) {
        (Some(a), Some(b)) => a.compare(b),
        (None, None) => elements[a].compare(elements[b]),
        (a, b) => a.is_some().cmp(&b.is_some()),
    };
    let sorted = sorted_places(elements.len(), &mut order);
    let pairs = sorted
        .array_windows()
        .filter(|[a, b]| order(*a, *b).is_eq());
    pairs.min_by_key(|[_, again]| *again).copied()
}

/// A "valid email address" of the HTML standard.
fn is_email(text: &str) -> bool {
    let is_in_name = |byte: u8| {
        matches!(byte, b'0'..=b'9' | b'A'..=b'Z' | b'^'..=b'~' | b'#'..=b'\'' | b'-'..=b'/')
            || matches!(byte, b'!' | b'*' | b'+' | b'=' | b'?')
    };
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && !(label.starts_with('-') || label.ends_with('-'))
            && label
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    text.split_once('@').is_some_and(|(name, host)| {
        !name.is_empty() && name.bytes().all(is_in_name) && host.split('.').all(is_label)
    })
}
