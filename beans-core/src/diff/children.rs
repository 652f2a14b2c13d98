//! Pairs the parts of the two sides.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;

use super::align::{Elements, Link, align};
use super::twins::Twins;
use super::{Diff, DiffKind};
use crate::model::{BeanView, Flags, MapView, Ref, Shape, Structure, Style, View};
use crate::ops::Comparison;
use crate::path::Step;

/// Where a diff stands in its parent.
#[derive(Clone)]
pub(crate) enum ChildAddress<'a> {
    Root,
    /// A bean that has the property, and the property's place in it.
    Property(Ref<'a>, usize),
    Derived(Step<'static>),
    Element {
        old: Option<usize>,
        new: Option<usize>,
        moved: bool,
    },
    /// The key or member.
    Entry(Ref<'a>),
}

impl ChildAddress<'_> {
    pub(crate) fn step(&self) -> Option<Step<'static>> {
        match self {
            Self::Root => None,
            Self::Property(owner, index) => owner.view().as_bean()?.step(*index),
            Self::Derived(step) => Some(step.clone()),
            Self::Element { old, new, .. } => new.or(*old).map(Step::Index),
            Self::Entry(key) => Some(key.view().key_step()),
        }
    }
}

/// Which parts are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    All,
    /// Without the elements and entries that are unchanged. Only small properties are compared yet,
    /// since the others would be gone through once for each bean above them.
    Changed,
}

pub(crate) type Parts<'a> = Box<dyn Iterator<Item = Diff<'a>> + 'a>;

/// A key and what stands under it.
type Entry<'a> = (Ref<'a>, Ref<'a>);

impl<'a> Ref<'a> {
    /// The parts of what any `Some` around it holds.
    pub(super) fn present_parts(&self) -> Vec<Ref<'a>> {
        let parts = self.parts();
        match (self.view().shape(), parts.first()) {
            (Shape::Some(_), Some(inner)) => inner.present_parts(),
            _ => parts,
        }
    }
}

impl<'a> Diff<'a> {
    /// The shapes of both sides. A side that is not there has the other's.
    pub(crate) fn shapes(&self) -> (Shape<'_>, Shape<'_>) {
        match (&self.left, &self.right) {
            (Some(left), Some(right)) => (left.view().present(), right.view().present()),
            (Some(only), None) | (None, Some(only)) => {
                let shape = only.view().present();
                (shape, shape)
            }
            (None, None) => (Shape::None, Shape::None),
        }
    }

    /// Both sides, if they are borrowed, have the one model of their type, and go by that.
    #[inline]
    pub(super) fn borrowed_alike(&self) -> Option<[View<'a>; 2]> {
        let (left, right) = (
            self.left.as_ref()?.borrowed()?,
            self.right.as_ref()?.borrowed()?,
        );
        let is_alike = left.model.is_own && core::ptr::eq(left.model, right.model);
        (is_alike && self.order.is_none()).then_some([left, right])
    }

    /// The kind, where the one value of a variant counts as a property.
    pub(crate) fn own_kind(&self) -> DiffKind {
        if let Some([left, _]) = self.borrowed_alike() {
            match left.model.structure() {
                Structure::Leaf(_) => return DiffKind::Simple,
                Structure::List(_) => return DiffKind::List,
                Structure::Bean(meta) if meta.style() == Style::Named => return DiffKind::Bean,
                _ => {}
            }
        }
        match self.shapes() {
            _ if self.order.is_some() => DiffKind::Simple,
            (Shape::List(_), Shape::List(_)) => DiffKind::List,
            (Shape::Map(a), Shape::Map(b)) if a.is_set() == b.is_set() => DiffKind::Map,
            (Shape::Bean(a), Shape::Bean(b)) if have_parts_to_pair(a, b) => DiffKind::Bean,
            _ => DiffKind::Simple,
        }
    }

    /// The diff of the one value that the variant on both sides holds, or else this diff.
    pub(crate) fn contents(&self) -> Self {
        let mut diff = self.clone();
        while diff.has_payloads() {
            diff = diff.property(Some(0), Some(0));
        }
        diff
    }

    fn has_payloads(&self) -> bool {
        let holds_one = |side: &Ref<'_>| side.view().as_bean().is_some_and(BeanView::has_payload);
        self.left.iter().chain(&self.right).all(holds_one) && self.own_kind() == DiffKind::Bean
    }

    pub(crate) fn child(
        &self,
        place: ChildAddress<'a>,
        left: Option<Ref<'a>>,
        right: Option<Ref<'a>>,
    ) -> Self {
        Self {
            left,
            right,
            place,
            secret: self.secret,
            order: None,
        }
    }

    /// The parts that [`own_kind`](Self::own_kind) promises.
    pub(crate) fn parts(self, scope: Scope) -> Parts<'a> {
        match self.own_kind() {
            DiffKind::Simple => Box::new(iter::empty()),
            DiffKind::Bean => self.properties(scope),
            DiffKind::List => self.elements(scope),
            DiffKind::Map => Box::new(self.entries(scope).into_iter()),
        }
    }

    fn properties(self, scope: Scope) -> Parts<'a> {
        if scope == Scope::Changed
            && let Some(twins) = Twins::of(&self)
        {
            return Box::new(twins);
        }
        let (Shape::Bean(a), Shape::Bean(b)) = self.shapes() else {
            return Box::new(iter::empty());
        };
        let places: Vec<_> = if a.lines_up_with(b) {
            a.compared().map(|at| (Some(at), Some(at))).collect()
        } else {
            let added = b.compared().filter(|at| a.position(b.name(*at)).is_none());
            a.compared()
                .map(|at| (Some(at), b.position(a.name(at))))
                .chain(added.map(|at| (None, Some(at))))
                .collect()
        };
        let places = places.into_iter();
        Box::new(places.map(move |(left, right)| self.property(left, right)))
    }

    /// The diff of the property that has these places in the two beans.
    pub(super) fn property(&self, left: Option<usize>, right: Option<usize>) -> Self {
        let mut child = self.child(ChildAddress::Root, None, None);
        let sides = [
            (&self.left, left, &mut child.left),
            (&self.right, right, &mut child.right),
        ];
        for (owner, index, value) in sides {
            if let (Some(owner), Some(index)) = (owner, index)
                && let Some(bean) = owner.view().as_bean()
            {
                *value = owner.project(move |view| Some(view.as_bean()?.get(index)));
                child.place = ChildAddress::Property(owner.clone(), index);
                child.secret |= bean.flags(index).has(Flags::SECRET);
                child.order = match bean.flags(index).has(Flags::IGNORE) {
                    true => Some(|_, _| Ordering::Equal),
                    false => bean.comparator(index),
                };
            }
        }
        child
    }

    fn elements(self, scope: Scope) -> Parts<'a> {
        let [left, right] = [&self.left, &self.right].map(|side| Elements::of(side.as_ref()));
        let links = align(&left, &right).into_iter();
        let places = links.flat_map(move |link| {
            let (old, new, moved, len) = match link {
                Link::Same { .. } if scope == Scope::Changed => (None, None, false, 0),
                Link::Same { old, new, len } => (Some(old), Some(new), false, len),
                Link::Paired { old, new, moved } => (Some(old), Some(new), moved, 1),
                Link::Removed(old) => (Some(old), None, false, 1),
                Link::Added(new) => (None, Some(new), false, 1),
            };
            (0..len).map(move |n| (old.map(|old| old + n), new.map(|new| new + n), moved))
        });
        Box::new(places.map(move |(old, new, moved)| {
            self.child(
                ChildAddress::Element { old, new, moved },
                old.map(|old| left.part(old)),
                new.map(|new| right.part(new)),
            )
        }))
    }

    fn entries(&self, scope: Scope) -> Vec<Self> {
        let (left, right) = match [&self.left, &self.right].map(borrowed_map) {
            [Some(left), Some(right)] if scope == Scope::Changed => unshared(left, right),
            _ => (all_entries(&self.left), all_entries(&self.right)),
        };
        if left.is_empty() && right.is_empty() {
            return Vec::new();
        }
        // Only the order by name puts equal keys in the same place, whatever they came from.
        let mut by_name = Comparison::by_name();
        let [mut left, mut right] = [&left, &right].map(|side| {
            let sorted = by_name.sort(side.iter().collect(), |order, a: &Entry<'_>, b| {
                order.entries((a.0.view(), a.1.view()), (b.0.view(), b.1.view()))
            });
            sorted.into_iter().peekable()
        });
        let mut pairs = Vec::new();
        loop {
            let order = match (left.peek(), right.peek()) {
                (Some(a), Some(b)) => by_name.views(a.0.view(), b.0.view()),
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let old = left.next_if(|_| order.is_le());
            let new = right.next_if(|_| order.is_ge());
            let Some((key, _)) = old.or(new) else { break };
            pairs.push((key, [old, new]));
        }
        let has_parts = |key: &Ref<'_>| !matches!(key.view().present(), Shape::Leaf(_));
        if pairs.iter().any(|(key, _)| has_parts(key)) {
            pairs = Comparison::default()
                .sort(pairs, |order, a, b| order.views(a.0.view(), b.0.view()));
        }
        let children = pairs.into_iter().map(|(key, sides)| {
            let [old, new] = sides.map(|entry| entry.map(|(_, value)| value.clone()));
            self.child(ChildAddress::Entry(key.clone()), old, new)
        });
        children.collect()
    }
}

fn have_parts_to_pair(a: BeanView<'_>, b: BeanView<'_>) -> bool {
    // Only a `Value` can ignore a property that its peer compares.
    let ignores_alike = |at| {
        let ignored = |bean: BeanView<'_>, at| bean.flags(at).has(Flags::IGNORE);
        b.position(a.name(at))
            .is_none_or(|other| ignored(a, at) == ignored(b, other))
    };
    a.style() != Style::Unit
        && a.compare_identity(b).is_eq()
        && (a.lines_up_with(b) || (0..a.len()).all(ignores_alike))
}

fn borrowed_map<'a>(side: &Option<Ref<'a>>) -> Option<MapView<'a>> {
    match side.as_ref()?.borrowed()?.present() {
        Shape::Map(map) => Some(map),
        _ => None,
    }
}

fn all_entries<'a>(side: &Option<Ref<'a>>) -> Vec<Entry<'a>> {
    let Some(side) = side else { return Vec::new() };
    let is_set = matches!(side.view().present(), Shape::Map(map) if map.is_set());
    let width = if is_set { 1 } else { 2 };
    let parts = side.present_parts();
    let entries = parts.chunks_exact(width);
    entries
        .map(|entry| (entry[0].clone(), entry[width - 1].clone()))
        .collect()
}

/// The entries of each map that the other's own lookup does not find equal.
fn unshared<'a>(left: MapView<'a>, right: MapView<'a>) -> (Vec<Entry<'a>>, Vec<Entry<'a>>) {
    let entry = |key: View<'a>, value: View<'a>| {
        let value = if left.is_set() { key } else { value };
        (key.into(), value.into())
    };
    let (mut old, mut new, mut found) = (Vec::new(), Vec::new(), 0);
    let maps = [left.value, right.value];
    let is_done = left.map.ops.each_unshared(maps, &mut |pairs| {
        let sides = [(left, &mut old), (right, &mut new)];
        for ((map, found), pair) in sides.into_iter().zip(pairs) {
            found.extend(
                pair.map(|pair| map.views(pair))
                    .map(|(key, value)| entry(key, value)),
            );
        }
    });
    if is_done {
        return (old, new);
    }
    left.each_unordered(|key, value| {
        let peer = right.get(key.any());
        found += usize::from(peer.is_some());
        if !peer.is_some_and(|peer| key.equal(peer.0) && value.equal(peer.1)) {
            old.push(entry(key, value));
            new.extend(peer.map(|(key, value)| entry(key, value)));
        }
    });
    if found < right.len() {
        right.each_unordered(|key, value| {
            if left.get(key.any()).is_none() {
                new.push(entry(key, value));
            }
        });
    }
    (old, new)
}
