//! The way to a property or an entry, in a path and in a document.

use alloc::vec;
use alloc::vec::Vec;

use crate::error::{MASK, Violation, Way};
use crate::limits::MAX_ENTRIES_SEARCHED;
use crate::model::{Map, MapView, MetaBean, Style, TextKeys, View};
use crate::path::Step;

/// A property by its struct or enum, what has the fields of that, and its place there.
pub(crate) type PropertyOf<'a> = (&'a MetaBean, &'a MetaBean, usize);

/// The step to a property, unless paths pass through it without one.
pub(super) fn step_to((meta, active, index): PropertyOf<'_>) -> Option<Step<'static>> {
    match (meta.style(), active.style()) {
        _ if meta.form.spec.is_opaque => None,
        (Style::Transparent, _) | (Style::Enum, Style::Newtype) => None,
        _ => Some(active.properties[index].step()),
    }
}

impl MetaBean {
    /// The step to the stored property at `index` of `active`: this struct, or one of its variants.
    #[doc(hidden)]
    pub fn step_to(&self, active: &Self, index: usize) -> Option<Step<'static>> {
        step_to((self, active, index))
    }
}

impl Way {
    pub(super) fn to_property((meta, active, index): PropertyOf<'_>) -> Self {
        let is_adapted = |bean: &MetaBean| bean.form.spec.adapter.is_some();
        let (property, name) = (&active.properties[index], |key: &'static str| {
            Step::Name(key.into())
        });
        if meta.form.spec.is_opaque {
            return Self::default();
        } else if is_adapted(meta) || property.is_derived() {
            return Self::UNKNOWN;
        }
        let own = match active.style() {
            _ if is_adapted(active) || property.is_flattened() => None,
            Style::Named => Some(name(property.read_keys().next().unwrap_or(property.key()))),
            Style::Tuple => {
                let before = active.properties[..index].iter();
                Some(Step::Index(
                    before.filter(|other| !other.is_unwritten()).count(),
                ))
            }
            _ => None,
        };
        let mut way = Self::to_contents(meta, active);
        way.steps.extend(own);
        way.ends_here = is_adapted(active) || property.member().adapter.is_some();
        way
    }

    /// To the object that has the members of `active`: the struct `meta`, or one of its variants.
    pub(super) fn to_contents(meta: &MetaBean, active: &MetaBean) -> Self {
        let envelope = meta.envelope().map(Step::Variant).into_iter();
        Self {
            steps: envelope
                .chain(meta.key_around(active).map(Step::from))
                .collect(),
            ends_here: false,
        }
    }

    /// To the value under `key`, or to the key itself, of the entry that a document has at `position`.
    pub(super) fn to_entry(
        map: &Map,
        key: Option<View<'_>>,
        position: &dyn Fn() -> Option<usize>,
        is_value: bool,
    ) -> Self {
        let is_object = !map.is_set() && TextKeys::of(map) != TextKeys::None;
        let steps: Vec<_> = match key.filter(|_| is_object) {
            Some(key) if let Some(text) = key.key_scalar() => {
                vec![Step::Key(match key.holds_secret() {
                    true => MASK.into(),
                    false => text.into_text().into_owned().into(),
                })]
            }
            // A key that could not be made is in the violation's own path.
            None if is_object && TextKeys::of(map) == TextKeys::All => Vec::new(),
            _ if let Some(position) = position() => {
                let side = (!map.is_set()).then_some(usize::from(is_value));
                [position]
                    .into_iter()
                    .chain(side)
                    .map(Step::Index)
                    .collect()
            }
            _ => return Self::UNKNOWN,
        };
        Self {
            steps,
            ends_here: false,
        }
    }

    /// To the value under a key that is in `map`, or to that member of a set.
    pub(crate) fn to_value_in(map: MapView<'_>, key: View<'_>) -> Self {
        let position = || {
            let entries = (map.len() <= MAX_ENTRIES_SEARCHED).then(|| map.to_vec())?;
            entries.iter().position(|(own, _)| own.equal(key))
        };
        Self::to_entry(map.map, Some(key), &position, true)
    }

    /// A pointer stops before such a part.
    pub(crate) const UNKNOWN: Self = Self {
        steps: Vec::new(),
        ends_here: true,
    };
}

impl Violation {
    /// Passes out of a property, to the bean that has it.
    pub(super) fn leave_property(&mut self, of: PropertyOf<'_>) {
        if of.1.properties[of.2].is_secret() {
            self.mask();
        }
        self.leave_by(step_to(of).as_ref(), &Way::to_property(of));
    }
}
