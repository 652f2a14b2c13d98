//! The plan for a bean and its properties.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Absent, BeanView, Gate, RuleSpec, Structure, Style, View};

use super::{Plan, PropertyPlan, Stance};
use crate::api::faults;
use crate::api::given::{Given, GivenBean, Maker};
use crate::api::id::Id;
use crate::api::presets::is_fixed;
use crate::api::request::Request;
use crate::json_patch::shown::{self, Removal};
use crate::{Error, MetaBean, MetaProperty, Result, Violation};

/// What is found out about a bean before its properties are looked at.
enum Opening {
    Settled(Option<Plan>),
    /// It is the same bean and the same variant.
    Same(Rc<GivenBean>, Vec<Violation>),
}

impl Request<'_> {
    pub(super) fn bean(
        &self,
        old: View<'_>,
        meta: &MetaBean,
        given: Given,
        mut stance: Stance,
    ) -> Result<Option<Plan>> {
        let (parts, faults) = match self.open(old, meta, &given, &mut stance)? {
            Opening::Settled(plan) => return Ok(plan),
            Opening::Same(parts, faults) => (parts, faults),
        };
        let (bean, active) = (BeanView::typed(old.any(), meta), meta.active(old.any()));
        let (mut plans, mut is_made_anew) = (Vec::new(), false);
        for (index, (property, part)) in active.stored().iter().zip(&parts.parts).enumerate() {
            if let Some(plan) = self.property(bean, [meta, active], index, part, stance)? {
                is_made_anew |= property.is_read_only() && matches!(plan, PropertyPlan::Change(_));
                plans.push((index, plan));
            }
        }
        let at = match given {
            _ if is_made_anew => {
                return Ok(Some(Plan::New {
                    given,
                    is_bound: !stance.is_secret,
                }));
            }
            Given::Json(at) => Some(at),
            _ => None,
        };
        Ok(
            (!plans.is_empty() || !faults.is_empty()).then_some(Plan::Properties {
                plans,
                faults,
                at,
            }),
        )
    }

    #[inline(never)]
    fn open(
        &self,
        old: View<'_>,
        meta: &MetaBean,
        given: &Given,
        stance: &mut Stance,
    ) -> Result<Opening> {
        let (model, active, spec) = (old.model(), meta.active(old.any()), meta.form().spec);
        let is_inexact =
            spec.has_untagged || spec.adapter.is_some() || active.form().spec.adapter.is_some();
        if stance.is_secret && (is_inexact || meta.style() == Style::Enum) {
            return self.new_secret(old, given.clone()).map(Opening::Settled);
        }
        if is_inexact && self.is_shown_as(shown::text(old), given) {
            return Ok(Opening::Settled(None));
        }
        if let Some(stored) = Id::of(old).filter(|_| !stance.is_same && !stance.is_secret)
            && let Some(id) = self.id(model, given)?
        {
            stance.is_same = id == stored;
            if !stance.is_same {
                return Ok(Opening::Settled(stance.new_value(given.clone())));
            }
        }
        // An untagged variant that lacks only its secrets fits if it is the stored one.
        for keeps_secrets in [true, false]
            .into_iter()
            .take(1 + usize::from(spec.has_untagged))
        {
            let Some((sketch, faults)) = self.sketch(model, given, keeps_secrets)? else {
                break;
            };
            if self.is_taken_whole(old, &sketch) {
                return self.whole(old, sketch, *stance).map(Opening::Settled);
            }
            match self.properties(model, &sketch)? {
                Some(parts) if core::ptr::eq(parts.active(meta), active) => {
                    return Ok(Opening::Same(parts, faults));
                }
                _ => {}
            }
        }
        Ok(Opening::Settled(stance.new_value(given.clone())))
    }

    /// Whether `given` is the same JSON as that which a client was `shown`.
    fn is_shown_as(&self, shown: Result<String>, given: &Given) -> bool {
        match (shown, given) {
            (Ok(shown), Given::Json(at)) => shown::is_same(&shown, self.json(*at)),
            _ => false,
        }
    }

    fn property(
        &self,
        bean: BeanView<'_>,
        [meta, active]: [&MetaBean; 2],
        index: usize,
        given: &Given,
        outer: Stance,
    ) -> Result<Option<PropertyPlan>> {
        let property = &active.stored()[index];
        let is_unique = |rule: &RuleSpec| matches!(rule, RuleSpec::Unique);
        let stance = Stance {
            is_same: property.is_flattened() || (outer.is_same && active.is_inline(property)),
            is_secret: outer.is_secret || property.is_withheld(),
            is_judging: outer.is_judging || is_fixed(meta, property),
            is_unique: property.spec().rules.iter().any(is_unique)
                || (outer.is_unique && active.is_inline(property)),
            ..outer
        };
        let plan = match self.or_left_out(bean, (meta, property), given, stance) {
            Ok(Some(given)) => self.member(bean.get(index).view(), property, given, stance)?,
            Ok(None) => None,
            Err(error) if error.is_fatal() => return Err(error),
            // A read-only property that a PUT lacks is missing, like any other.
            Err(missing) if self.removal(property, given).is_none() => {
                return Ok(Some(PropertyPlan::Refuse(missing)));
            }
            Err(missing) => Some(Plan::Fail(missing)),
        };
        Ok(plan.map(|plan| match is_fixed(meta, property) {
            true => PropertyPlan::Refuse(faults::read_only(property)),
            false => PropertyPlan::Change(plan),
        }))
    }

    /// Whether `given` is the value that a property has.
    pub(in crate::api) fn repeats(
        &self,
        value: View<'_>,
        property: &MetaProperty,
        given: Given,
    ) -> Result<bool> {
        let stance = Stance::default().judging();
        Ok(!property.is_withheld() && self.member(value, property, given, stance)?.is_none())
    }

    fn member(
        &self,
        old: View<'_>,
        property: &MetaProperty,
        given: Given,
        stance: Stance,
    ) -> Result<Option<Plan>> {
        let adapter = property.member().adapter;
        let (true, &Given::Json(at)) = (adapter.is_some(), &given) else {
            return self.plan(old, given, stance);
        };
        let shown = || match adapter.write {
            Some(write) => shown::text(View::of(&write.to_value(old.any())?)),
            None => shown::text(old),
        };
        if self.is_untouched(&given, stance)
            || (!stance.is_secret && self.is_shown_as(shown(), &given))
        {
            return Ok(None);
        }
        let stance = Stance {
            is_aligned: false,
            ..stance
        };
        match adapter
            .read
            .map_or(Ok(given), |read| self.through(read, old.model(), at))
        {
            Ok(made) => self.plan(old, made, stance),
            Err(error) if error.is_fatal() => Err(error),
            Err(error) => Ok(Some(Plan::Fail(error))),
        }
    }

    fn removal(&self, property: &MetaProperty, given: &Given) -> Option<Removal> {
        match *given {
            Given::Absent(object) => self.mark(object?)?.removal(property),
            _ => None,
        }
    }

    /// What a property of the same bean is given, unless it is left to keep its value.
    #[inline(never)]
    fn or_left_out(
        &self,
        bean: BeanView<'_>,
        (meta, property): (&MetaBean, &MetaProperty),
        given: &Given,
        stance: Stance,
    ) -> Result<Option<Given>, Error> {
        let (&Given::Absent(object), BeanView::Typed { value, .. }) = (given, bean) else {
            // A secret that has no key of its own is left out with its members. A struct among
            // those is changed in part, so that one of its members can be removed.
            let is_whole = !matches!(property.model().structure(), Structure::Bean(_));
            let is_kept = property.is_unread()
                || (stance.is_secret && is_whole && given.is_blank(property.model()));
            return Ok((!is_kept).then(|| given.clone()));
        };
        let removal = self.removal(property, given);
        let is_edited_in_place = stance.is_aligned
            && object
                .and_then(|object| self.mark(object))
                .is_some_and(|mark| mark.is_original);
        let is_kept = stance.is_secret
            || property.is_server_owned()
            || property.is_omitted(value)
            || (is_edited_in_place && !property.is_flattened());
        if property.is_unread() || (removal.is_none() && is_kept) {
            return Ok(None);
        }
        let model = property.model();
        let made = Gate::trusting().make_owned(model, |target| match meta.absent(property) {
            _ if removal == Some(Removal::Null) && model.is_optional() => target.none(),
            Absent::None if property.member().is_required && removal.is_none() => {
                target.missing(property)
            }
            _ => target.left_out(meta, property),
        })?;
        // A secret that is removed leaves nothing behind.
        let maker = if stance.is_secret {
            Maker::Function(None)
        } else {
            Maker::Default
        };
        Ok(Some(Given::Made(made.into(), maker)))
    }
}
