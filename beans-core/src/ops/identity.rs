//! What a bean is recognised by.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;

use crate::model::{BeanView, Comparator, Flags, MetaProperty, Ref, Shape, Style, View};
use crate::path::Step;

/// A bean that has an id.
#[derive(Clone, Copy)]
pub(crate) struct Identity<'a> {
    bean: BeanView<'a>,
    /// Whether the way to it leads through a secret.
    is_secret: bool,
    /// Its one id, if that is a field with no `compare_with` and no other property has a say.
    only: Option<View<'a>>,
}

/// One of the properties that make an id. Its bean may be flattened into the one that it identifies.
#[derive(Clone, Copy)]
pub(crate) struct IdProperty<'a> {
    pub(crate) bean: BeanView<'a>,
    pub(crate) at: usize,
    pub(crate) is_secret: bool,
}

impl<'a> Identity<'a> {
    /// Looks through pointers, `Some` and variants that hold one value.
    #[inline]
    pub(crate) fn of(value: View<'a>) -> Option<Self> {
        let bean = value.as_bean()?;
        match Self::own(bean) {
            None if bean.style() == Style::Newtype => Self::of_payload(bean),
            own => own,
        }
    }

    /// Whether it is worth asking for [that](Self::of).
    #[inline]
    pub(crate) fn may_be_in(value: View<'_>) -> bool {
        value
            .as_bean()
            .is_some_and(|bean| !is_nameless(bean) || bean.style() == Style::Newtype)
    }

    fn of_payload(mut bean: BeanView<'a>) -> Option<Self> {
        let mut is_secret = false;
        loop {
            let payload = bean.payload()?;
            if bean.flags(0).has(Flags::IGNORE) || bean.comparator(0).is_some() {
                return None;
            }
            is_secret |= bean.flags(0).has(Flags::SECRET);
            bean = payload.as_bean()?;
            if let Some(identity) = Self::own(bean) {
                return Some(Self {
                    is_secret,
                    ..identity
                });
            }
        }
    }

    /// That of this very bean. An id that is `None` has not been given yet, and identifies nothing.
    #[inline]
    pub(crate) fn own(bean: BeanView<'a>) -> Option<Self> {
        if is_nameless(bean) {
            None
        } else {
            Self::if_given(bean)
        }
    }

    fn if_given(bean: BeanView<'a>) -> Option<Self> {
        let mut identity = Self {
            bean,
            is_secret: false,
            only: None,
        };
        if let BeanView::Typed { value, active, .. } = bean {
            let mut candidates = active.stored().iter().filter(|own| own.may_identify());
            let first = candidates.next()?;
            let is_plain = first.is_id() && !first.is_ignored() && first.spec.compare.is_none();
            if is_plain && candidates.next().is_none() {
                identity.only = first.field(value);
            }
        }
        let is_given = |id: View<'_>| !matches!(id.shape(), Shape::None);
        match identity.only {
            Some(id) => is_given(id),
            None => identity.properties().any(|id| is_given(id.value().view())),
        }
        .then_some(identity)
    }

    /// The properties that make the id, with those of flattened beans.
    pub(crate) fn properties(self) -> impl Iterator<Item = IdProperty<'a>> + use<'a> {
        let (mut here, mut next, mut outer) = (self, 0, Vec::new());
        iter::from_fn(move || {
            loop {
                let (bean, at) = (here.bean, next);
                if at == bean.len() {
                    (here, next) = outer.pop()?;
                    continue;
                }
                next += 1;
                let flags = bean.flags(at);
                let is_secret = here.is_secret || flags.has(Flags::SECRET);
                if flags.has(Flags::IGNORE) {
                    continue;
                } else if flags.has(Flags::ID) {
                    return Some(IdProperty {
                        bean,
                        at,
                        is_secret,
                    });
                } else if (flags.has(Flags::FLATTEN) || (!outer.is_empty() && bean.has_payload()))
                    && bean.comparator(at).is_none()
                    && let Some(bean) = bean.get(at).borrowed().and_then(View::as_bean)
                {
                    outer.push((here, next));
                    (here, next) = (
                        Self {
                            bean,
                            is_secret,
                            only: None,
                        },
                        0,
                    );
                }
            }
        })
    }

    /// The step that selects it in a list, unless the id is composite or secret or has no text.
    pub(crate) fn step(self) -> Option<Step<'static>> {
        let mut properties = self.properties();
        let only = properties.next().filter(|_| properties.next().is_none())?;
        step_by_id(only.name_in_paths()?, only.value().view())
    }

    pub(crate) fn hash(self) -> u64 {
        if let Some(id) = self.only {
            return id.hash();
        }
        self.properties()
            .filter(|id| id.order().is_none())
            .fold(0, |hash: u64, id| {
                hash.rotate_left(23) ^ id.value().view().hash()
            })
    }

    pub(crate) fn compare(self, other: Identity<'_>) -> Ordering {
        let by_values = |order: Option<Comparator>, a: View<'_>, b: View<'_>| match order {
            None if a.equal(b) => Ordering::Equal,
            _ => a.compare_by(order, b),
        };
        if let (Some(a), Some(b)) = (self.only, other.only) {
            return by_values(None, a, b);
        }
        let (mut mine, mut theirs) = (self.properties(), other.properties());
        loop {
            let order = match (mine.next(), theirs.next()) {
                (Some(a), Some(b)) => {
                    by_values(b.order().and(a.order()), a.value().view(), b.value().view())
                }
                (a, b) => return a.is_some().cmp(&b.is_some()),
            };
            if order.is_ne() {
                return order;
            }
        }
    }
}

/// Whether its type has no property that could make an id.
#[inline]
fn is_nameless(bean: BeanView<'_>) -> bool {
    matches!(bean, BeanView::Typed { active, .. } if !active.flags.has(Flags::IDENTIFYING))
}

impl<'a> IdProperty<'a> {
    pub(crate) fn name(self) -> &'a str {
        self.bean.name(self.at)
    }

    /// Its name, if a path may select by it.
    pub(crate) fn name_in_paths(self) -> Option<&'a str> {
        (!self.is_secret && !self.bean.has_payload()).then(|| self.name())
    }

    pub(crate) fn value(self) -> Ref<'a> {
        self.bean.get(self.at)
    }

    pub(crate) fn order(self) -> Option<Comparator> {
        self.bean.comparator(self.at)
    }
}

impl<'a> View<'a> {
    /// The properties that make its id, each with its value. There are none if it has no id, or if
    /// that is a secret, which no client may learn by naming it.
    pub fn open_id(self) -> Vec<(&'a MetaProperty, Ref<'a>)> {
        let ids = Identity::of(self)
            .into_iter()
            .flat_map(Identity::properties);
        let open = |id: IdProperty<'a>| {
            let property = id.bean.meta_property(id.at)?;
            (!id.is_secret && !property.model().holds_secret()).then(|| (property, id.value()))
        };
        ids.map(open).collect::<Option<_>>().unwrap_or_default()
    }
}

/// `[name=value]`, if the value has a text.
pub(crate) fn step_by_id(name: &str, value: View<'_>) -> Option<Step<'static>> {
    let text = value.text()?.into_owned();
    Some(Step::Where(name.to_string().into(), text.into()))
}
