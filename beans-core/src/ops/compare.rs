//! The total order on values, and the equality that follows from it.

use alloc::vec::Vec;
use core::cmp::Ordering::{self, Equal, Greater, Less};

use super::sort::Sorts;
use crate::model::{
    BeanView, Comparator, Flags, ListView, MapView, Mismatch, Readable, Ref, Scalar, Shape, Shared,
    View,
};
use crate::sort::Sort;

/// Whether two values have the same contents: whether [`compare`] gives `Equal`.
///
/// ```
/// assert!(beans::equal(&vec![f64::NAN], &vec![f64::NAN]));
/// ```
#[inline]
#[must_use]
pub fn equal<T: Readable + ?Sized>(a: &T, b: &T) -> bool {
    a.__view().equal(b.__view())
}

/// Orders two values: properties in definition order, lists element by element, maps and sets by
/// their sorted entries, variants in definition order. `None` comes first. Floats use their total
/// order, with every NaN equal to every other and last.
///
/// A bean that a [`Value`](crate::Value) has from a document has no definition order, and goes by
/// the names of its properties. To sort such values together with those of `Value::of`, use
/// `Value`'s own `Ord`.
///
/// ```
/// assert!(beans::compare(&(1, None), &(1, Some(0.5))).is_lt());
/// ```
#[inline]
#[must_use]
pub fn compare<T: Readable + ?Sized>(a: &T, b: &T) -> Ordering {
    let b = b.__view();
    a.__compare(b.value)
        .unwrap_or_else(|| a.__view().compare(b))
}

impl View<'_> {
    /// See [`equal`].
    #[inline]
    pub fn equal(self, other: View<'_>) -> bool {
        !self.mismatch(other).is_found()
    }

    /// Where the two first differ, if they do.
    #[inline]
    pub(crate) fn mismatch(self, other: View<'_>) -> Mismatch {
        match (self.model.same, other.model.same) {
            (Some(same), Some(_))
                if self.model.described_type() == other.model.described_type() =>
            {
                same(self.value, other.value)
            }
            _ => Mismatch::unless(self.compare(other).is_eq()),
        }
    }

    /// As [`compare`](Self::compare), for a property that may have `compare_with`.
    pub fn compare_by(self, order: Option<Comparator>, other: View<'_>) -> Ordering {
        match order {
            Some(order) if self.model.described_type() == other.model.described_type() => {
                order(self.value, other.value)
            }
            _ => self.compare(other),
        }
    }

    /// As [`equal`](Self::equal), for a property that may have `compare_with`.
    #[cfg(feature = "diff")]
    pub(crate) fn equal_by(self, order: Option<Comparator>, other: View<'_>) -> bool {
        match order {
            Some(_) => self.compare_by(order, other).is_eq(),
            None => self.equal(other),
        }
    }

    /// See [`compare`].
    pub fn compare(self, other: View<'_>) -> Ordering {
        let mut comparison = Comparison::default();
        let order = comparison.views(self, other);
        // Equal sets come out in two orders if the beans of only one have a definition order.
        let is_in_doubt = order.is_ne() && comparison.has_sorted_records;
        match is_in_doubt && Comparison::by_name().views(self, other).is_eq() {
            true => Equal,
            false => order,
        }
    }
}

/// Compares any number of values that are borrowed for `'a`.
#[derive(Default)]
pub(crate) struct Comparison<'a> {
    /// Whether properties and variants go by their names, and not by their definition order.
    pub(super) by_name: bool,
    /// Whether a bean of a `Value` has had a say in the order of a map's entries.
    has_sorted_records: bool,
    pub(super) sorts: Sorts<'a>,
}

/// Orders the different shapes that a `Value` can have.
fn rank(shape: Shape<'_>) -> u8 {
    match shape {
        Shape::None => 0,
        Shape::Some(_) => 1,
        Shape::Leaf(_) => 2,
        Shape::List(_) => 3,
        Shape::Map(set) if set.is_set() => 4,
        Shape::Map(_) | Shape::Bean(_) => 5,
    }
}

fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
    orders.find(|order| order.is_ne()).unwrap_or(Equal)
}

impl<'a> Comparison<'a> {
    /// An order with the equality of [`compare`], which is total over beans from any source.
    pub(crate) fn by_name() -> Self {
        Self {
            by_name: true,
            ..Self::default()
        }
    }

    pub(crate) fn views(&mut self, a: View<'a>, b: View<'a>) -> Ordering {
        match (a.present(), b.present()) {
            (Shape::Some(a), Shape::Some(b)) => self.views(a, b),
            (Shape::Leaf(a), Shape::Leaf(b)) => {
                let own = a.leaf.ops.compare(a.value, b.value);
                own.unwrap_or_else(|| a.scalar().compare(&b.scalar()))
            }
            (Shape::List(a), Shape::List(b)) => self.lists(a, b),
            (Shape::Map(a), Shape::Map(b)) if a.is_set() == b.is_set() => self.maps(a, b),
            (Shape::Bean(a), Shape::Bean(b)) => self.beans(a, b),
            (Shape::Bean(a), Shape::Map(b)) if !b.is_set() => self.bean_and_map(a, b),
            (Shape::Map(a), Shape::Bean(b)) if !a.is_set() => self.bean_and_map(b, a).reverse(),
            (a, b) => rank(a).cmp(&rank(b)),
        }
    }

    /// By key and then by value, since keys can tie, through `ignore` or `compare_with`.
    pub(crate) fn entries(&mut self, a: (View<'a>, View<'a>), b: (View<'a>, View<'a>)) -> Ordering {
        match self.views(a.0, b.0) {
            Equal => self.views(a.1, b.1),
            order => order,
        }
    }

    /// The values of a property, which may have `compare_with` and may be computed.
    #[inline]
    fn properties(&mut self, order: Option<Comparator>, a: &Ref<'a>, b: &Ref<'a>) -> Ordering {
        match (order, a.borrowed(), b.borrowed()) {
            (None, Some(a), Some(b)) => self.views(a, b),
            (None, ..) if self.by_name => Comparison::by_name().views(a.view(), b.view()),
            _ => a.view().compare_by(order, b.view()),
        }
    }

    fn lists(&mut self, a: ListView<'a>, b: ListView<'a>) -> Ordering {
        // A list that was modeled by hand has no quick way to an index.
        let collected = matches!(b.list.ops, Shared::Counted(_)).then(|| b.to_vec());
        let difference = a.try_each(|index, mine| {
            let theirs = match &collected {
                Some(elements) => elements.get(index).copied(),
                None => b.get(index),
            };
            match theirs.map_or(Greater, |theirs| self.views(mine, theirs)) {
                Equal => Ok(()),
                order => Err(order),
            }
        });
        difference.err().unwrap_or_else(|| a.len().cmp(&b.len()))
    }

    fn maps(&mut self, a: MapView<'a>, b: MapView<'a>) -> Ordering {
        let (mine, theirs) = (self.take_sorted(a), self.take_sorted(b));
        let entries = mine.iter().zip(&theirs);
        let order = first_difference(entries.map(|(a, b)| self.entries(*a, *b)))
            .then(mine.len().cmp(&theirs.len()));
        self.sorts.keep(a, mine);
        self.sorts.keep(b, theirs);
        order
    }

    fn beans(&mut self, a: BeanView<'a>, b: BeanView<'a>) -> Ordering {
        self.has_sorted_records |= self.sorts.is_under_way && matches!(a, BeanView::Dynamic(_));
        let names = |bean: BeanView<'a>| (bean.type_name(), bean.variant().map(|own| own.name));
        let identity = match self.by_name {
            true => names(a).cmp(&names(b)),
            false => a.compare_identity(b),
        };
        if identity.is_ne() {
            return identity;
        }
        let lines_up = a.lines_up_with(b);
        if lines_up && !self.by_name {
            let order = |at| self.properties(a.comparator(at), &a.get(at), &b.get(at));
            return first_difference(a.compared().map(order));
        }
        let (mine, theirs) = (places_by_name(a), places_by_name(b));
        let orders = mine.iter().zip(&theirs).map(|(&(name, i), &(other, j))| {
            let order = a.comparator(i).filter(|_| lines_up);
            name.cmp(other)
                .then_with(|| self.properties(order, &a.get(i), &b.get(j)))
        });
        first_difference(orders).then(mine.len().cmp(&theirs.len()))
    }

    /// JSON does not tell an object from a map, so an unnamed bean equals the map of its properties.
    fn bean_and_map(&mut self, bean: BeanView<'a>, map: MapView<'a>) -> Ordering {
        if !bean.type_name().is_empty() || bean.variant().is_some() {
            return Greater;
        }
        let (places, entries) = (places_by_name(bean), self.take_sorted(map));
        let pairs = places.iter().zip(&entries);
        let orders = pairs.map(|(&(name, at), &(key, value))| {
            let by_key = match key.present() {
                Shape::Leaf(key) => Scalar::Text(name.into()).compare(&key.scalar()),
                Shape::None | Shape::Some(_) => Greater,
                _ => Less,
            };
            by_key.then_with(|| self.properties(None, &bean.get(at), &value.into()))
        });
        let order = first_difference(orders).then(places.len().cmp(&entries.len()));
        self.sorts.keep(map, entries);
        order
    }
}

fn places_by_name(bean: BeanView<'_>) -> Vec<(&str, usize)> {
    let mut places: Vec<_> = bean.compared().map(|at| (bean.name(at), at)).collect();
    places.order();
    places
}

impl BeanView<'_> {
    /// Orders beans by type and variant alone.
    pub(crate) fn compare_identity(self, other: BeanView<'_>) -> Ordering {
        let variants = match (self.variant(), other.variant()) {
            (Some(a), Some(b)) if a.name != b.name => {
                (a.position, a.name).cmp(&(b.position, b.name))
            }
            (a, b) => a.is_some().cmp(&b.is_some()),
        };
        self.type_name().cmp(other.type_name()).then(variants)
    }

    /// Whether both have the same properties in definition order. Those of a `Value` that was
    /// read from a document can come in any order, and are matched by name.
    pub(crate) fn lines_up_with(self, other: BeanView<'_>) -> bool {
        let declared = |bean: BeanView<'_>| match bean {
            BeanView::Typed { .. } => true,
            BeanView::Dynamic(record) => record.header().declared,
        };
        match (self, other) {
            (BeanView::Typed { active: a, .. }, BeanView::Typed { active: b, .. })
                if core::ptr::eq(a, b) =>
            {
                true
            }
            (a, b) => {
                let alike = |i| {
                    a.name(i) == b.name(i)
                        && a.flags(i).has(Flags::IGNORE) == b.flags(i).has(Flags::IGNORE)
                };
                declared(a) && declared(b) && a.len() == b.len() && (0..a.len()).all(alike)
            }
        }
    }
}
