//! What a property asks of its value, for forms and generators, and the words for a broken rule.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::iter::successors;
use core::ops::Bound;

use crate::error::{Message, Params, Violation};
use crate::limits::MAX_WRAPPERS;
use crate::model::{MetaProperty, Model, RuleSpec, Structure, View};

/// One built-in check of a property. A violation of it has the same code and parameters.
///
/// | code | parameters |
/// |---|---|
/// | `range`, `length` | `min` or `exclusive_min`, and `max` or `exclusive_max`, for the ends that it has |
/// | `pattern` | `pattern` |
/// | `not_empty`, `not_blank`, `email`, `unique` | none |
/// | `each` | none: see [`rules`](Self::rules) |
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Post {
///     #[bean(length = 1..=80)]
///     title: String,
/// }
///
/// let rule = Post::meta().title().meta_property().rules().next().unwrap();
/// assert_eq!((rule.code(), rule.param("max")), ("length", Some("80")));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Rule {
    code: &'static str,
    params: Params,
    inner: Vec<Rule>,
}

impl MetaProperty {
    /// Its built-in checks, in the order in which they run. A `validate` function is not among them.
    /// [`Rule`] has an example.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + use<> {
        Rule::all(self.spec.rules, self.model()).into_iter()
    }
}

impl Rule {
    /// The name of its attribute.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// The parameter of this name.
    pub fn param(&self, name: &str) -> Option<&str> {
        self.params().find(|param| param.0 == name).map(|p| p.1)
    }

    /// The name and the value of each parameter.
    pub fn params(&self) -> impl ExactSizeIterator<Item = (&'static str, &str)> {
        self.params.iter().map(|(name, value)| (*name, &**value))
    }

    /// What `each` asks of an element. Any other rule has none.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = &Rule> {
        self.inner.iter()
    }

    fn all(specs: &[RuleSpec], model: &Model) -> Vec<Self> {
        specs.iter().map(|spec| Self::new(*spec, model)).collect()
    }

    /// `model` is that of the checked value.
    pub(super) fn new(spec: RuleSpec, model: &Model) -> Self {
        let inward = || successors(Some(model), |model| model.wrapped()).take(MAX_WRAPPERS);
        let (mut params, mut inner) = (Params::new(), Vec::new());
        let code = match spec {
            RuleSpec::NotEmpty => "not_empty",
            RuleSpec::NotBlank => "not_blank",
            RuleSpec::Email => "email",
            RuleSpec::Unique => "unique",
            RuleSpec::Pattern(pattern) => {
                params.push(("pattern", pattern.into()));
                "pattern"
            }
            RuleSpec::Range(ends) => {
                let show = |end: &dyn Any| {
                    let model = inward().find(|model| model.described_type() == end.type_id())?;
                    Some(View::new(end, model).to_string())
                };
                ends(&mut |low, high| params = limits([low.map(show), high.map(show)]));
                "range"
            }
            RuleSpec::Length(counts) => {
                let ends = <[_; 2]>::from(counts());
                params = limits(ends.map(|end| end.map(|count| Some(count.to_string()))));
                "length"
            }
            RuleSpec::Each(specs) => {
                let element = inward().find_map(|model| match model.structure() {
                    Structure::List(list) => Some(list.element()),
                    Structure::Map(map) => Some(if map.is_set() { map.key() } else { map.value() }),
                    _ => None,
                });
                // The parts of a `Value` are `Value`s.
                inner = Self::all(specs, element.unwrap_or(model));
                "each"
            }
        };
        Self {
            code,
            params,
            inner,
        }
    }

    /// "at least 1 and less than 9", where `less` is the word for an upper end that is left out.
    pub(super) fn limits(&self, less: &str) -> String {
        let words = self.params().map(|(name, end)| match name {
            "min" => format!("at least {end}"),
            "exclusive_min" => format!("more than {end}"),
            "max" => format!("at most {end}"),
            _ => format!("{less} than {end}"),
        });
        words.collect::<Vec<_>>().join(" and ")
    }

    pub(super) fn broken(self, message: Message) -> Violation {
        Violation::of(self.code, message, self.params)
    }
}

fn limits(ends: [Bound<Option<String>>; 2]) -> Params {
    let names = [["min", "exclusive_min"], ["max", "exclusive_max"]];
    let param = |(end, [included, excluded]): (Bound<Option<String>>, [_; 2])| match end {
        Bound::Included(end) => Some((included, end?)),
        Bound::Excluded(end) => Some((excluded, end?)),
        Bound::Unbounded => None,
    };
    ends.into_iter().zip(names).filter_map(param).collect()
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct(self.code);
        for (name, value) in self.params() {
            out.field(name, &value);
        }
        if !self.inner.is_empty() {
            out.field("rules", &self.inner);
        }
        out.finish()
    }
}
