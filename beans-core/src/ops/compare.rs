//! The total order on values, and the equality that follows from it.

use alloc::vec::Vec;
use core::cmp::Ordering::{self, Equal, Greater, Less};

use crate::model::{
    BeanView, Comparator, Flags, ListView, MapView, Readable, Ref, Scalar, Shape, Shared, View,
};

/// Whether two values have the same contents: whether [`compare`] gives `Equal`.
///
/// ```
/// assert!(beans::equal(&vec![f64::NAN], &vec![f64::NAN]));
/// ```
#[inline]
pub fn equal<T: Readable + ?Sized>(a: &T, b: &T) -> bool {
    a.__view().equal(b.__view())
}

/// Orders two values: properties in definition order, lists element by element, maps and sets by
/// their sorted entries, variants in definition order. `None` comes first. Floats use their total
/// order, with every NaN equal to every other and last.
///
/// ```
/// assert!(beans::compare(&(1, None), &(1, Some(0.5))).is_lt());
/// ```
pub fn compare<T: Readable + ?Sized>(a: &T, b: &T) -> Ordering {
    a.__view().compare(b.__view())
}

impl View<'_> {
    /// See [`equal`].
    #[inline]
    pub fn equal(self, other: View<'_>) -> bool {
        match (self.model.same, other.model.same) {
            (Some(same), Some(_)) if self.model.type_id() == other.model.type_id() => {
                same(self.value, other.value)
            }
            _ => self.compare(other).is_eq(),
        }
    }

    /// As [`compare`](Self::compare), for a property that may have `compare_with`.
    pub(crate) fn compare_by(self, order: Option<Comparator>, other: View<'_>) -> Ordering {
        match order {
            Some(order) if self.model.type_id() == other.model.type_id() => {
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
        match (self.present(), other.present()) {
            (Shape::Some(a), Shape::Some(b)) => a.compare(b),
            (Shape::Leaf(a), Shape::Leaf(b)) => {
                let own = a.leaf.ops.compare(a.value, b.value);
                own.unwrap_or_else(|| a.scalar().compare(&b.scalar()))
            }
            (Shape::List(a), Shape::List(b)) => lists(a, b),
            (Shape::Map(a), Shape::Map(b)) if a.is_set() == b.is_set() => maps(a, b),
            (Shape::Bean(a), Shape::Bean(b)) => beans(a, b),
            (Shape::Bean(a), Shape::Map(b)) if !b.is_set() => bean_and_map(a, b),
            (Shape::Map(a), Shape::Bean(b)) if !a.is_set() => bean_and_map(b, a).reverse(),
            (a, b) => rank(a).cmp(&rank(b)),
        }
    }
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

fn lists(a: ListView<'_>, b: ListView<'_>) -> Ordering {
    // A list that was modeled by hand has no quick way to an index.
    let collected = matches!(b.list.ops, Shared::Counted(_)).then(|| b.to_vec());
    let difference = a.try_each(|index, mine| {
        let theirs = match &collected {
            Some(elements) => elements.get(index).copied(),
            None => b.get(index),
        };
        match theirs.map_or(Greater, |theirs| mine.compare(theirs)) {
            Equal => Ok(()),
            order => Err(order),
        }
    });
    difference.err().unwrap_or_else(|| a.len().cmp(&b.len()))
}

fn maps(a: MapView<'_>, b: MapView<'_>) -> Ordering {
    let (a, b) = (a.sorted(), b.sorted());
    let entries = a.iter().zip(&b);
    first_difference(entries.map(|(a, b)| a.0.compare(b.0).then_with(|| a.1.compare(b.1))))
        .then(a.len().cmp(&b.len()))
}

fn beans(a: BeanView<'_>, b: BeanView<'_>) -> Ordering {
    let identity = a.compare_identity(b);
    if identity.is_ne() {
        return identity;
    }
    if a.lines_up_with(b) {
        let order = |at| {
            a.get(at)
                .view()
                .compare_by(a.comparator(at), b.get(at).view())
        };
        return first_difference(a.compared().map(order));
    }
    let (a, b) = (by_name(a), by_name(b));
    let properties = a.iter().zip(&b);
    first_difference(
        properties.map(|(a, b)| a.0.cmp(b.0).then_with(|| a.1.view().compare(b.1.view()))),
    )
    .then(a.len().cmp(&b.len()))
}

/// JSON does not tell an object from a map, so an unnamed bean equals the map of its properties.
fn bean_and_map(bean: BeanView<'_>, map: MapView<'_>) -> Ordering {
    if !bean.type_name().is_empty() || bean.variant().is_some() {
        return Greater;
    }
    let (properties, entries) = (by_name(bean), map.sorted());
    let pairs = properties
        .iter()
        .zip(&entries)
        .map(|((name, mine), (key, theirs))| {
            let by_key = match key.present() {
                Shape::Leaf(key) => Scalar::Text((*name).into()).compare(&key.scalar()),
                Shape::None | Shape::Some(_) => Greater,
                _ => Less,
            };
            by_key.then_with(|| mine.view().compare(*theirs))
        });
    first_difference(pairs).then(properties.len().cmp(&entries.len()))
}

fn by_name(bean: BeanView<'_>) -> Vec<(&str, Ref<'_>)> {
    let mut properties: Vec<_> = bean
        .compared()
        .map(|index| (bean.name(index), bean.get(index)))
        .collect();
    properties.sort_by_key(|(name, _)| *name);
    properties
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
