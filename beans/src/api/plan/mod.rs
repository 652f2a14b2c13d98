//! Holds what a client gives against the stored value, and finds what has to change. It is here that
//! a bean is judged to be the same one, and a read-only value to be repeated.

mod beans;
mod collections;

use alloc::boxed::Box;
use alloc::vec::Vec;

use beans_core::__private::formats::{Flags, Gate, Structure, View};

use super::faults;
use super::given::{Given, GivenKey, Maker};
use super::request::Request;
use crate::json_patch::shown;
use crate::{Error, Result, Violation};

/// The change to one place. Parts that stay are not mentioned.
pub(super) enum Plan {
    /// A new value. If it `is_bound`, it is the same bean in another shape, and has to keep what no
    /// client changes.
    New { given: Given, is_bound: bool },
    /// The value cannot be made.
    Fail(Error),
    /// For what an option or a pointer holds.
    Inner(Box<Plan>),
    /// For a bean's properties by place, and the faults that are none of theirs.
    Properties {
        plans: Vec<(usize, PropertyPlan)>,
        faults: Vec<Violation>,
        /// The offset in the body, for violations.
        at: Option<usize>,
    },
    /// All the elements of a list or a set. If they `must_look_different`, a check or the set would
    /// otherwise tell whether a secret has been guessed.
    Elements {
        elements: Vec<Element>,
        must_look_different: bool,
    },
    /// All the entries of a map, and whether the map can stay.
    Entries {
        entries: Vec<(GivenKey, Element)>,
        is_in_place: bool,
    },
}

pub(super) enum PropertyPlan {
    Change(Plan),
    Refuse(Error),
}

pub(super) enum Element {
    /// The stored one at this place, and its change.
    Stored(usize, Option<Plan>),
    New(Given),
    /// It has the id of another.
    Repeated,
}

/// What is known of a place from those around it.
#[derive(Clone, Copy, Default)]
pub(super) struct Stance {
    /// Whether the bean here is the stored one, whatever its id.
    is_same: bool,
    /// Whether the marks of a patch speak of this very value.
    is_aligned: bool,
    /// Whether the value is withheld. The plan must then not depend on it.
    is_secret: bool,
    /// Whether all that is asked is if the value would be another.
    is_judging: bool,
    /// Whether its elements have `unique`.
    is_unique: bool,
}

impl Stance {
    /// For a part that has a key or a place of its own.
    fn of_part(self) -> Self {
        Self {
            is_same: false,
            is_unique: false,
            ..self
        }
    }

    fn judging(self) -> Self {
        Self {
            is_judging: true,
            ..self
        }
    }

    fn new_value(self, given: Given) -> Option<Plan> {
        Some(Plan::New {
            given,
            is_bound: self.is_same && !self.is_secret,
        })
    }
}

impl Request<'_> {
    pub(super) fn plan_root(&self, old: View<'_>) -> Result<Option<Plan>> {
        let mut json = self.json(0);
        json.peek()?;
        let stance = Stance {
            is_same: true,
            is_aligned: true,
            is_secret: old.model().is_withheld(),
            ..Stance::default()
        };
        self.plan(old, Given::Json(json.offset()), stance)
    }

    /// The plan for a place, unless that stays as it is.
    fn plan(&self, old: View<'_>, given: Given, mut stance: Stance) -> Result<Option<Plan>> {
        self.check_stack()?;
        match given {
            Given::Faulty => return Ok(None),
            _ if self.is_untouched(&given, stance) => return Ok(None),
            Given::Json(at) => {
                stance.is_aligned &= self.mark(at).is_some_and(|mark| mark.is_original)
            }
            _ => {}
        }
        match old.model().structure() {
            _ if self.is_taken_whole(old, &given) => self.whole(old, given, stance),
            Structure::Pointer(_) => self.wrapper(old, given, stance),
            Structure::Bean(meta) => self.bean(old, meta, given, stance),
            _ if stance.is_secret => self.new_secret(old, given),
            Structure::Optional(_) => self.wrapper(old, given, stance),
            Structure::Map(map) if !map.is_set() => self.map(old, map, given, stance),
            _ => self.list(old, given, stance),
        }
    }

    fn is_untouched(&self, given: &Given, stance: Stance) -> bool {
        let is_marked = |at| self.mark(at).is_some_and(|mark| mark.is_untouched);
        stance.is_aligned && matches!(*given, Given::Json(at) if is_marked(at))
    }

    /// Whether nothing inside the old value has to be kept or guarded.
    fn is_taken_whole(&self, old: View<'_>, given: &Given) -> bool {
        match (old.model().structure(), given) {
            (Structure::Leaf(_) | Structure::Dynamic(_), _) => true,
            (Structure::List(list), _)
                if matches!(list.element().structure(), Structure::Leaf(_)) =>
            {
                true
            }
            (_, Given::Made(_, maker)) => {
                let guards = self.guards(old.model());
                // A function may compute a skipped field from the others.
                let keeps_skipped = guards.skips && matches!(maker, Maker::Default);
                !(keeps_skipped || guards.flags.has(Flags::FIXED.union(Flags::SECRET)))
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn whole(&self, old: View<'_>, given: Given, stance: Stance) -> Result<Option<Plan>> {
        let is_old = |new: View<'_>| {
            let texts = shown::text(old).ok().zip(shown::text(new).ok());
            let has_parts = matches!(old.model().structure(), Structure::Dynamic(_));
            texts.is_some_and(|(old, new)| old == new)
                || (stance.is_judging && has_parts && !old.holds_secret() && old.equal(new))
        };
        let model = old.model();
        let is_unchanged = match given.made(model) {
            _ if stance.is_secret => false,
            Some((made, _)) => is_old(made),
            None => Gate::trusting()
                .make_owned(model, |target| self.make(target, given.clone(), None))
                .is_ok_and(|made| View::in_slot(&*made, model).is_some_and(is_old)),
        };
        Ok((!is_unchanged).then_some(Plan::New {
            given,
            is_bound: false,
        }))
    }

    fn wrapper(&self, old: View<'_>, given: Given, stance: Stance) -> Result<Option<Plan>> {
        Ok(match (old.inner(), self.inside(old.model(), &given)?) {
            (Some(old), Some(inner)) => self
                .plan(old, inner, stance)?
                .map(|plan| Plan::Inner(plan.into())),
            (None, None) => None,
            (None, Some(_)) if given.is_blank(old.model()) => None,
            _ => stance.new_value(given),
        })
    }

    /// Replaces a secret whose shape must not show. What is read-only in it may not even be repeated.
    fn new_secret(&self, old: View<'_>, given: Given) -> Result<Option<Plan>> {
        let model = old.model();
        let is_cleared = model.is_optional() && self.inside(model, &given)?.is_none();
        let has_fixed = model.bean_inside().is_some_and(|meta| {
            let is_fixed = |property| super::presets::is_fixed(meta, property);
            meta.all_properties().any(is_fixed) || meta.members().into_iter().any(is_fixed)
        });
        Ok(Some(match has_fixed && !is_cleared {
            true => Plan::Fail(faults::holds_read_only()),
            false => Plan::New {
                given,
                is_bound: false,
            },
        }))
    }
}
