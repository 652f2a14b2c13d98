//! Pairs the parts of the two sides.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::{self, Vec};
use core::cmp::Ordering;

use super::align::{Elements, Link, align};
use super::repeated_ids::RepeatedIds;
use super::twins::Twins;
use super::{Diff, DiffKind};
use crate::model::{BeanView, Flags, MapView, Mismatch, Order, Ref, Shape, Structure, Style, View};
use crate::ops::Comparison;
use crate::path::Step;
use crate::sort::Sort;

/// Where a diff stands in its parent.
#[derive(Clone)]
pub(crate) enum ChildAddress<'a> {
    Root,
    /// A bean that has the property, and the property's place in it.
    Property(Ref<'a>, usize),
    Derived(&'static str),
    Element {
        old: Option<usize>,
        new: Option<usize>,
        moved: bool,
    },
    /// The key or member.
    Entry(Ref<'a>),
}

impl ChildAddress<'_> {
    #[inline]
    pub(crate) fn step(&self) -> Option<Step<'static>> {
        match self {
            Self::Root => None,
            Self::Property(owner, index) => owner.view().as_bean()?.step(*index),
            Self::Derived(name) => Some(Step::of_property(name)),
            Self::Element { old, new, .. } => new.or(*old).map(Step::Index),
            Self::Entry(key) => Some(key.view().key_step()),
        }
    }
}

/// Which parts are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    All,
    /// Without most of those that are unchanged. A property that has no compiled comparison is
    /// left in.
    Changed,
}

/// The diffs of the parts of a diff.
pub(crate) struct Parts<'a> {
    source: Source<'a>,
    /// Whether they lie inside a secret.
    pub(super) secret: bool,
}

enum Source<'a> {
    Twins(Twins<'a>),
    Elements {
        lists: [Elements<'a>; 2],
        links: vec::IntoIter<Link>,
        repeated: Option<Rc<RepeatedIds<'a>>>,
    },
    Other(Box<dyn Iterator<Item = Diff<'a>> + 'a>),
    Nothing,
}

impl<'a> Parts<'a> {
    /// Whether they may be the one value of a variant.
    pub(super) fn may_be_payload(&self) -> bool {
        match &self.source {
            Source::Twins(twins) => twins.active.style() == Style::Newtype,
            source => matches!(source, Source::Other(_)),
        }
    }

    /// Those of the list, if they are elements.
    pub(crate) fn repeated_ids(&mut self) -> Option<&Rc<RepeatedIds<'a>>> {
        let Source::Elements {
            lists, repeated, ..
        } = &mut self.source
        else {
            return None;
        };
        Some(repeated.get_or_insert_with(|| Rc::new(RepeatedIds::new(lists.clone()))))
    }

    /// Whether they are those of a [`DiffKind::Simple`].
    pub(super) fn is_nothing(&self) -> bool {
        matches!(self.source, Source::Nothing)
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Diff<'a>;

    #[inline]
    fn next(&mut self) -> Option<Diff<'a>> {
        match &mut self.source {
            Source::Twins(twins) => twins.next_diff(self.secret),
            Source::Elements {
                lists: [left, right],
                links,
                ..
            } => {
                let Link {
                    old,
                    new,
                    moved,
                    mismatch,
                    ..
                } = match links.as_mut_slice().first_mut()? {
                    run if run.len > 1 => run.split_first(),
                    _ => links.next()?,
                };
                Some(Diff {
                    left: old.map(|old| left.part(old)),
                    right: new.map(|new| right.part(new)),
                    place: ChildAddress::Element { old, new, moved },
                    secret: self.secret,
                    order: None,
                    mismatch,
                })
            }
            Source::Other(parts) => parts.next(),
            Source::Nothing => None,
        }
    }
}

/// A key and what stands under it.
type Entry<'a> = (Ref<'a>, Ref<'a>);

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

    /// Both sides, if they are borrowed and go by their models.
    #[inline]
    fn borrowed(&self) -> Option<[View<'a>; 2]> {
        let (left, right) = (self.left.as_ref()?, self.right.as_ref()?);
        Some([left.borrowed()?, right.borrowed()?]).filter(|_| self.order.is_none())
    }

    #[inline]
    fn twins(&self) -> Option<Twins<'a>> {
        let [left, right] = self.borrowed()?;
        Twins::of(left, right, self.mismatch)
    }

    /// Whether it is known to be two leaves that differ, which most changes are.
    #[inline]
    pub(super) fn is_changed_leaf(&self) -> bool {
        let is_leaf = |left: View<'_>| matches!(left.model.structure(), Structure::Leaf(_));
        self.mismatch.is_found()
            && self
                .left
                .as_ref()
                .and_then(Ref::borrowed)
                .is_some_and(is_leaf)
    }

    /// The kind, where the one value of a variant counts as a property.
    #[inline]
    pub(crate) fn own_kind(&self) -> DiffKind {
        match self
            .borrowed()
            .map(|[a, b]| (a.model.structure(), b.model.structure()))
        {
            Some((Structure::Leaf(_), _)) => DiffKind::Simple,
            Some((Structure::List(_), Structure::List(_))) => DiffKind::List,
            _ => self.kind_by_shapes(),
        }
    }

    fn kind_by_shapes(&self) -> DiffKind {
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
        self.payloads().unwrap_or_else(|| self.clone())
    }

    /// As [`contents`](Self::contents), if that is another diff.
    pub(super) fn payloads(&self) -> Option<Self> {
        let holds_one = |side: &Ref<'_>| side.view().as_bean().is_some_and(BeanView::has_payload);
        let is_held = self.left.as_ref().is_none_or(holds_one)
            && self.right.as_ref().is_none_or(holds_one)
            && self.own_kind() == DiffKind::Bean;
        let mut payloads = is_held.then(|| self.property(Some(0), Some(0)))?;
        payloads.mismatch = self.mismatch.step().unwrap_or_default().1;
        payloads.payloads().or(Some(payloads))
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
            mismatch: Mismatch::NONE,
        }
    }

    /// The parts that [`own_kind`](Self::own_kind) promises.
    pub(crate) fn parts(&self, scope: Scope) -> Parts<'a> {
        let source = match self.twins() {
            Some(twins) if scope == Scope::Changed => Source::Twins(twins),
            _ => match self.own_kind() {
                DiffKind::Simple => Source::Nothing,
                DiffKind::Bean => self.clone().properties(),
                DiffKind::List => {
                    let left = Elements::of(self.left.as_ref());
                    let right = Elements::of(self.right.as_ref());
                    let links = align(&left, &right, self.mismatch, scope);
                    Source::Elements {
                        lists: [left, right],
                        links: links.into_iter(),
                        repeated: None,
                    }
                }
                DiffKind::Map => Source::Other(Box::new(self.entries(scope).into_iter())),
            },
        };
        let secret = self.secret;
        Parts { source, secret }
    }

    #[inline(never)]
    fn properties(self) -> Source<'a> {
        let (Shape::Bean(a), Shape::Bean(b)) = self.shapes() else {
            return Source::Nothing;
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
        Source::Other(Box::new(
            places.map(move |(left, right)| self.property(left, right)),
        ))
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

    #[inline(never)]
    fn entries(&self, scope: Scope) -> Vec<Self> {
        let (left, right) = match [&self.left, &self.right].map(borrowed_map) {
            [Some(left), Some(right)] if scope == Scope::Changed => {
                match self.typed_entries(left, right) {
                    Some(entries) => return entries,
                    None => unshared(left, right),
                }
            }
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

    /// The entries that differ, if both maps are of one type that can find them itself.
    fn typed_entries(&self, left: MapView<'a>, right: MapView<'a>) -> Option<Vec<Self>> {
        let (mut entries, maps) = (Vec::new(), [left.value, right.value]);
        let mut visit = |[old, new]: [Option<_>; 2], mismatch| {
            let old = old.map(|old| entry(left, left.views(old)));
            let new = new.map(|new| entry(right, right.views(new)));
            if let Some((key, _)) = old.as_ref().or(new.as_ref()) {
                let place = ChildAddress::Entry(key.clone());
                let child = self.child(place, old.map(|old| old.1), new.map(|new| new.1));
                entries.push(Self { mismatch, ..child });
            }
        };
        let is_done = left.map.ops.each_unshared(maps, self.mismatch, &mut visit);
        if left.order() != Order::Sorted {
            entries.order_by(|a: &Self, b| match (&a.place, &b.place) {
                (ChildAddress::Entry(a), ChildAddress::Entry(b)) => a.view().compare(b.view()),
                _ => Ordering::Equal,
            });
        }
        is_done.then_some(entries)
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
    let parts = side.present().parts();
    let entries = parts.chunks_exact(width);
    entries
        .map(|entry| (entry[0].clone(), entry[width - 1].clone()))
        .collect()
}

fn entry<'a>(map: MapView<'a>, (key, value): (View<'a>, View<'a>)) -> Entry<'a> {
    (key.into(), if map.is_set() { key } else { value }.into())
}

/// The entries of each map that the other's own lookup does not find equal.
fn unshared<'a>(left: MapView<'a>, right: MapView<'a>) -> (Vec<Entry<'a>>, Vec<Entry<'a>>) {
    // Mostly the smaller has no key of its own, and so needs no pass.
    let is_turned = left.len() < right.len();
    let (larger, smaller) = if is_turned {
        (right, left)
    } else {
        (left, right)
    };
    let (mut of_larger, mut of_smaller, mut unseen) = (Vec::new(), Vec::new(), smaller.len());
    larger.each_unordered(|key, value| {
        let peer = smaller.get(key.any());
        if peer.is_some() {
            unseen = unseen.saturating_sub(1);
        }
        if !peer.is_some_and(|peer| key.equal(peer.0) && value.equal(peer.1)) {
            of_larger.push(entry(larger, (key, value)));
            of_smaller.extend(peer.map(|peer| entry(smaller, peer)));
        }
    });
    if unseen > 0 {
        smaller.each_unordered(|key, value| {
            if larger.get(key.any()).is_none() {
                of_smaller.push(entry(smaller, (key, value)));
            }
        });
    }
    match is_turned {
        true => (of_smaller, of_larger),
        false => (of_larger, of_smaller),
    }
}
