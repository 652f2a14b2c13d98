//! Finds which properties of a bean, and of what is flattened into it, the members of its changed
//! object belong to.

use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, MapView, Object, Outline, Shape, Sort, Structure, Style, Tagging, Unknown, View,
};

use super::choice::{Part, has_function, is_same_variant, read_part};
use super::draft::{Content, Node, object_text};
use super::plan::{Key, New, Plan};
use super::unclaimed::Unclaimed;
use crate::{MetaProperty, Result};

/// The plan for `bean`, whose object `node` now has these members, unless it is another variant now.
pub(super) fn plan(
    node: &Node<'_>,
    bean: BeanView<'_>,
    members: &[(&str, &Node<'_>)],
) -> Result<Option<Plan>> {
    let mut left = Left::new(members, node.changed_at.unwrap_or(0));
    let mut plan = left.object(Outline::object_of(bean));
    if let Ok(Some(plan)) = &mut plan {
        left.refuse_added(node, bean, plan);
    }
    plan
}

/// The bean that has the object decides: for an internally tagged variant, the one that it holds.
pub(super) fn refuses_unknown(bean: BeanView<'_>) -> bool {
    match bean.payload().map(View::present) {
        Some(Shape::Bean(held)) => refuses_unknown(held),
        _ => bean.active_spec().unknown != Unknown::Ignored,
    }
}

/// Whether a tag names the variant that `bean` is.
pub(super) fn names(tag: &Node<'_>, bean: BeanView<'_>) -> bool {
    match (&tag.content, bean) {
        _ if tag.is_untouched() || bean.variant().is_none() => true,
        (Content::String(name), BeanView::Typed { active, .. }) => {
            active.read_keys().any(|key| key == name)
        }
        _ => false,
    }
}

fn has_adapter(bean: BeanView<'_>) -> bool {
    bean.active_spec().adapter.is_some() || bean.form().spec.adapter.is_some()
}

fn is_inline(bean: BeanView<'_>, property: &MetaProperty) -> bool {
    property.is_flattened() || bean.style() != Style::Named
}

/// Shares an object's members out to the properties that claim them.
struct Left<'n> {
    members: Unclaimed<'n>,
    at: usize,
    /// Whether a user's function may have read them.
    is_excused: bool,
}

impl<'n> Left<'n> {
    fn new(members: &[(&'n str, &'n Node<'n>)], at: usize) -> Self {
        Self {
            members: Unclaimed::new(members),
            at,
            is_excused: false,
        }
    }

    /// Makes `plan` an error if the patch has added a member that nothing has claimed.
    fn refuse_added(&self, node: &Node<'_>, bean: BeanView<'_>, plan: &mut Plan) {
        let added = self
            .members
            .in_order()
            .find(|(_, member)| !member.is_untouched());
        if let Some((key, member)) = added.filter(|_| refuses_unknown(bean) && !self.is_excused)
            && let BeanView::Typed { meta, active, .. } = bean
        {
            let unknown = node
                .unknown_property(key)
                .unwrap_or_else(|| meta.unknown_member(active, key));
            *plan = Plan::Refuse(Some(
                unknown.at(member.named_at.or(member.changed_at).unwrap_or(self.at)),
            ));
        }
    }

    /// `None` if the members are no longer those of this variant.
    ///
    /// The methods on the way down to a property are apart, so that each takes little of the stack.
    fn object(&mut self, object: Object<'_>) -> Result<Option<Plan>> {
        match self.keeps_tag(object) {
            false => Ok(None),
            true if object.has_contents() => self.contents(object.bean),
            true => self.wrapped(object),
        }
    }

    fn keeps_tag(&mut self, object: Object<'_>) -> bool {
        if let Some((key, _)) = object.version() {
            self.members.take(key);
        }
        object.tag().is_none_or(|(key, _)| {
            self.members
                .take(key)
                .is_some_and(|tag| names(tag, object.bean))
                || object.bean.variant().is_none()
        })
    }

    fn wrapped(&mut self, object: Object<'_>) -> Result<Option<Plan>> {
        let Some((key, rest)) = object.wrapped() else {
            // A unit variant has no contents, and the reader judges any that it was given.
            let tagging = object.bean.active_spec().tagging;
            let is_given = matches!(tagging, Tagging::Adjacent(_, key) if self.members.has(key));
            return Ok((!is_given).then(|| Plan::Properties(Vec::new(), self.at)));
        };
        let inner = self
            .members
            .take(key)
            .filter(|inner| inner.place.index.is_some());
        inner.map_or(Ok(None), |inner| {
            Plan::under_key(matches!(rest, Outline::Property(..)), inner)
        })
    }

    fn contents(&mut self, bean: BeanView<'_>) -> Result<Option<Plan>> {
        let mut plans = Vec::new();
        for (index, member) in self.changed(bean) {
            self.property(bean, index, member, &mut plans)?;
        }
        self.all_flattened(bean, plans)
    }

    /// The properties whose own members have changed, with `None` for one that was removed.
    fn changed(&mut self, bean: BeanView<'_>) -> Vec<(usize, Option<&'n Node<'n>>)> {
        let BeanView::Typed { value, active, .. } = bean else {
            return Vec::new();
        };
        let named = active
            .stored()
            .iter()
            .enumerate()
            .filter(|(_, property)| !is_inline(bean, property));
        let changed = |(index, property): (usize, &MetaProperty)| {
            let keys = property.read_keys().chain([property.key()]);
            let given = keys
                .filter_map(|key| self.members.take(key))
                .min_by_key(|member| member.is_untouched());
            let is_changed =
                given.map_or(!property.is_omitted(value), |member| !member.is_untouched());
            (is_changed && !property.is_unread()).then_some((index, given))
        };
        named.filter_map(changed).collect()
    }

    fn all_flattened(
        &mut self,
        bean: BeanView<'_>,
        mut plans: Vec<(usize, Option<Plan>)>,
    ) -> Result<Option<Plan>> {
        let properties =
            (0..bean.len()).filter_map(|index| Some((index, bean.meta_property(index)?)));
        let mut flattened: Vec<_> = properties
            .filter(|(_, property)| is_inline(bean, property))
            .collect();
        flattened.order_by_key(|(_, property)| property.takes_the_rest());
        for (index, property) in flattened {
            let plan = self.flattened(bean, index, property)?;
            plans.extend(
                plan.filter(|_| !property.is_unread())
                    .map(|plan| (index, Some(plan))),
            );
        }
        plans.order_by_key(|(index, _)| *index);
        Ok(Some(Plan::Properties(plans, self.at)))
    }

    fn property(
        &self,
        bean: BeanView<'_>,
        index: usize,
        member: Option<&Node<'_>>,
        plans: &mut Vec<(usize, Option<Plan>)>,
    ) -> Result<()> {
        let plan = match (member, bean.meta_property(index)) {
            (None, _) => Ok(None),
            (Some(member), Some(property)) if property.member().adapter.is_some() => {
                self.adapted(property, member)
            }
            (Some(member), _) => Plan::of(member),
        };
        plan.map(|plan| plans.push((index, plan)))
    }

    fn adapted(&self, property: &MetaProperty, member: &Node<'_>) -> Result<Option<Plan>> {
        let new = New {
            through: property.member().adapter.read,
            copy: None,
            ..New::of(member, self.at)?
        };
        Ok(Some(if member.is_original {
            Plan::Remake(new)
        } else {
            Plan::Replace(new)
        }))
    }

    fn flattened(
        &mut self,
        bean: BeanView<'_>,
        index: usize,
        property: &MetaProperty,
    ) -> Result<Option<Plan>> {
        let (held, adapter) = (bean.get(index), property.member().adapter);
        let view = held.view();
        let is_made_whole = adapter.is_some()
            || matches!(view.model().structure(), Structure::Dynamic(_))
            || matches!(view.present(), Shape::Bean(inner) if has_adapter(inner))
            || has_function(view);
        let is_chosen = view.model().is_optional()
            || matches!(view.present(), Shape::Bean(inner) if inner.variant().is_some());
        let mut read = None;
        if is_made_whole || is_chosen {
            read = read_part(
                view.model(),
                adapter.read,
                bean.active_spec(),
                &object_text(self.members.in_order())?,
            );
        }
        let before = self.members.clone();
        let is_same = match &read {
            Some(part) => is_same_variant(view, &part.made),
            // A change in place meets the same fault, unless a part of an `Option` is all that is left.
            None => !view.model().is_optional(),
        };
        if !is_made_whole
            && is_same
            && let Some(plan) = self.in_place(view)?
        {
            // An `Option` that stays `None` may still take members, as it does in the reader.
            if let (Shape::None, Some(Part { left, .. })) = (view.present(), &read) {
                self.members
                    .retain(|key, member| member.is_untouched() || is_among(key, left));
            }
            return Ok(Some(plan).filter(|plan| !plan.is_empty()));
        }
        self.members = before;
        let visible = self
            .members
            .in_order()
            .filter(|(_, member)| is_made_whole || !member.is_hidden());
        let new = New {
            json: object_text(visible)?,
            copy: None,
            at: self.at,
            through: adapter.read,
            flattened_in: Some(bean.active_spec()),
        };
        // If it cannot be read, carrying out the plan meets the fault.
        let is_unchanged = read
            .as_ref()
            .and_then(|part| View::in_slot(&*part.made, view.model()))
            .is_some_and(|made| is_made_whole && made.to_value() == view.to_value());
        self.is_excused |= read.as_ref().is_some_and(|part| part.is_excused);
        let left = read.map(|part| part.left).unwrap_or_default();
        self.members.retain(|key, _| is_among(key, &left));
        Ok((!is_unchanged).then(|| {
            if is_made_whole {
                Plan::Remake(new)
            } else {
                Plan::Replace(new)
            }
        }))
    }

    /// The plan for a flattened value that stays what it is, unless it cannot.
    fn in_place(&mut self, view: View<'_>) -> Result<Option<Plan>> {
        let unchanged = Some(Plan::Properties(Vec::new(), self.at));
        let bean = match view.present() {
            Shape::Map(map) => return self.entries(map).map(Some),
            Shape::Bean(bean) => bean,
            _ => return Ok(unchanged),
        };
        match Outline::of(bean) {
            Outline::Object(object) => self.object(object),
            Outline::Property(bean, index) => self.in_place(bean.get(index).view()),
            Outline::Name(name) => Ok(self.members.take(name).and(unchanged)),
            Outline::Null => Ok(unchanged),
            _ => Ok(None),
        }
    }

    fn entries(&mut self, map: MapView<'_>) -> Result<Plan> {
        let (mut removed, mut changed) = (Vec::new(), Vec::new());
        for (key, _) in map.to_vec() {
            match key
                .key_scalar()
                .and_then(|text| self.members.take(&text.into_text()))
            {
                Some(member) => {
                    if let Some(plan) = Plan::of(member)? {
                        changed.push((key.copy()?, plan));
                    }
                }
                None => removed.push(key.copy()?),
            }
        }
        // What is untouched belonged to a value that has gone, and a secret goes with it.
        let is_secret = |member: &Node<'_>| {
            member.is_secret()
                || member
                    .source
                    .as_ref()
                    .is_none_or(|source| source.view().holds_secret())
        };
        let new = self
            .members
            .in_order()
            .filter(|(_, member)| !(member.is_untouched() && is_secret(member)));
        let added = new
            .map(|(key, member)| Ok((Key::Text(key.into()), New::of(member, self.at)?)))
            .collect::<Result<_>>()?;
        self.members.retain(|_, _| false);
        Ok(Plan::Entries {
            removed,
            added,
            changed,
        })
    }
}

impl Plan {
    /// Whether it changes nothing, so that the place need not be entered.
    fn is_empty(&self) -> bool {
        match self {
            Self::Properties(plans, _) => plans.is_empty(),
            Self::Entries {
                removed,
                added,
                changed,
            } => removed.is_empty() && added.is_empty() && changed.is_empty(),
            _ => false,
        }
    }
}

fn is_among(key: &str, sorted: &[String]) -> bool {
    sorted.binary_search_by(|own| own.as_str().cmp(key)).is_ok()
}
