//! What an element is recognised by.

use core::cmp::Ordering;

use crate::model::{BeanView, Flags, Shape, View};

/// A bean that has an id.
#[derive(Clone, Copy)]
pub(crate) struct Identity<'a> {
    pub(crate) bean: BeanView<'a>,
    /// Whether the way to it leads through a secret.
    pub(crate) secret: bool,
}

impl<'a> Identity<'a> {
    /// Looks through pointers, `Some` and variants that hold one value. An id that is `None` has
    /// not been given yet, and identifies nothing.
    pub(crate) fn of(element: View<'a>) -> Option<Self> {
        let (mut bean, mut secret) = (element.as_bean()?, false);
        loop {
            let identity = Self { bean, secret };
            let is_given = |at| !matches!(bean.get(at).view().shape(), Shape::None);
            if identity.places().any(is_given) {
                return Some(identity);
            }
            let payload = bean.payload()?;
            if bean.flags(0).has(Flags::IGNORE) || bean.comparator(0).is_some() {
                return None;
            }
            secret |= bean.flags(0).has(Flags::SECRET);
            bean = payload.as_bean()?;
        }
    }

    /// The places of the properties that make the id.
    pub(crate) fn places(self) -> impl Iterator<Item = usize> + use<'a> {
        self.bean
            .compared()
            .filter(move |at| self.bean.flags(*at).has(Flags::ID))
    }

    pub(super) fn hash(self) -> u64 {
        self.places()
            .filter(|at| self.bean.comparator(*at).is_none())
            .fold(0, |hash: u64, at| {
                hash.rotate_left(23) ^ self.bean.get(at).view().hash()
            })
    }

    pub(crate) fn compare(self, other: Identity<'_>) -> Ordering {
        let mut orders = self.places().zip(other.places()).map(|(mine, theirs)| {
            let (a, b) = (self.bean.get(mine), other.bean.get(theirs));
            let order = other
                .bean
                .comparator(theirs)
                .and(self.bean.comparator(mine));
            a.view().compare_by(order, b.view())
        });
        let by_count = || self.places().count().cmp(&other.places().count());
        orders.find(|order| order.is_ne()).unwrap_or_else(by_count)
    }
}
